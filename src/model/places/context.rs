//! What a problem carries for the people who read its plan. No solver looks at it.

use std::sync::Arc;
use std::time::Duration;

use crate::model::problem::compiled::to_fifteen_digits;
use crate::model::text::notation::worded;
use crate::model::text::wording::listed;
use crate::model::{Amount, Clock, Graph, Moment, Nodes, Sites, Streets, Unit, Visit};

#[derive(Clone, Debug, Default)]
pub(crate) struct Context {
    pub(crate) sites: Sites,
    pub(crate) unit: Option<Unit>,
    /// That of the travel times. In a built problem it is also set where those are the costs.
    pub(crate) duration_unit: Option<Unit>,
    /// That of the distances. In a built problem it is also set where those are the costs.
    pub(crate) distance_unit: Option<Unit>,
    /// Where times were given as dates, the midnight that is 0, in ISO 8601.
    pub(crate) origin: Option<String>,
    /// When the vehicles leave, from midnight.
    pub(crate) departure: Option<Duration>,
    /// Whether the problem speaks of times, other than by a departure.
    pub(crate) has_timetable: bool,
    /// What each kind of load counts, such as `kg`, where a list says.
    pub(crate) loads: Vec<String>,
    /// Where a list says which visits are really done.
    pub(crate) done: Option<Vec<Done>>,
    /// The rows whose costs are those of a stop at the kerb.
    pub(crate) kerbside: Vec<usize>,
    /// The notes on how the problem was understood. Only a plan has them.
    pub(crate) notes: Vec<String>,
    pub(crate) streets: Option<Arc<dyn Streets>>,
    /// Where the costs are the shortest paths of a graph.
    pub(crate) nodes: Option<Nodes>,
    pub(crate) graph: Option<Graph>,
}

#[derive(Clone, Debug)]
pub(crate) struct Done {
    pub(crate) name: String,
    /// Whether it is only a shipment's pickup.
    pub(crate) is_pickup: bool,
    /// When the vehicle left, if that is known.
    pub(crate) at: Option<f64>,
}

/// The streets and the graph only illustrate the costs.
impl PartialEq for Context {
    fn eq(&self, other: &Self) -> bool {
        let settings = |it: &Self| (it.unit, it.duration_unit, it.departure, it.has_timetable);
        (&self.sites, &self.nodes, &self.origin, self.distance_unit, settings(self))
            == (&other.sites, &other.nodes, &other.origin, other.distance_unit, settings(other))
    }
}

impl Context {
    pub(crate) fn worded(&self, cost: Amount) -> String {
        worded(cost, self.unit)
    }

    /// Whether people are shown when each stop is reached.
    pub(crate) fn shows_times(&self) -> bool {
        self.has_timetable || self.departure.is_some()
    }

    /// The departure of all vehicles, where they have one.
    pub(crate) fn departure_time(&self) -> Option<Clock> {
        Some(Clock::at(self.departure.filter(|_| !self.has_timetable)?.as_secs_f64()))
    }

    pub(crate) fn departure_in_unit(&self) -> Option<f64> {
        Some(to_fifteen_digits(self.departure?.as_secs_f64() / self.duration_unit?.size()))
    }

    pub(crate) fn moment(&self, time: Amount) -> Moment {
        Moment::new(time, self.duration_unit)
    }

    /// "30", or "300 kg and 2 pallets".
    pub(crate) fn worded_loads(&self, loads: impl IntoIterator<Item = Amount>) -> String {
        let loads: Vec<_> = loads.into_iter().map(|load| worded(load, None)).collect();
        let named = |(kind, load): (usize, &String)| match self.loads.get(kind) {
            Some(label) if loads.len() > 1 && !label.is_empty() => format!("{load} {label}"),
            _ => load.clone(),
        };
        listed(loads.iter().enumerate().map(named), "and")
    }

    /// What the lists say of a visit: each filled cell, after its heading.
    pub(crate) fn details(&self, visit: &Visit) -> impl Iterator<Item = (&str, &str)> {
        let cells = self.sites.columns.iter().map(|it| (&*it.heading, self.sites.cell(it, visit)));
        Vec::from_iter(cells.filter(|(_, cell)| !cell.is_empty())).into_iter()
    }
}
