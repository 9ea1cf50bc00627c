//! How a plan differs from the one that it started from.

use crate::model::notation::worded;
use crate::model::wording::{counted, listed};
use crate::model::{Amount, Plan};

/// Each list holds the names of stops and shipments.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Changes {
    pub(crate) added: Vec<String>,
    pub(crate) dropped: Vec<String>,
    pub(crate) moved: Vec<Move>,
    pub(crate) shifted: Vec<Shift>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Move {
    pub(crate) name: String,
    pub(crate) from: String,
    pub(crate) to: String,
}

/// The service begins so much later, or below 0 sooner.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shift {
    pub(crate) name: String,
    pub(crate) by: f64,
}

impl Plan {
    /// One line for each kind of change, where the run had an initial plan.
    pub(crate) fn what_changed(&self) -> Vec<String> {
        let Some(Changes { added, dropped, moved, shifted }) = &self.changes else {
            return Vec::new();
        };
        let moves = moved.iter().map(|Move { name, from, to }| format!("{name} ({from} to {to})"));
        let mut shifted = Vec::from_iter(shifted);
        shifted.sort_by(|one, other| other.by.abs().total_cmp(&one.by.abs()));
        let shifts = shifted.iter().map(|Shift { name, by }| {
            let time = worded(Amount::Real(by.abs()), self.context.duration_unit);
            format!("{name} ({time} {})", if *by > 0.0 { "later" } else { "sooner" })
        });
        let kinds: [(_, Vec<String>); 4] = [
            ("Added", added.clone()),
            ("Dropped", dropped.clone()),
            ("Moved", moves.collect()),
            ("Shifted", shifts.collect()),
        ];
        let lines = kinds.into_iter().filter(|(_, names)| !names.is_empty());
        let lines = Vec::from_iter(lines.map(|(what, names)| {
            format!("{what} {}: {}.", counted(names.len(), "stop"), listed(names, "and"))
        }));
        if lines.is_empty() { vec!["No stop was added, dropped or moved.".into()] } else { lines }
    }
}
