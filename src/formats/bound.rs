//! A lower bound, as JSON and in a sentence.

use super::{Json, Keyword};
use crate::model::notation::worded_bound;
use crate::model::{Amount, Bound, Unit};

impl Bound {
    pub(crate) fn to_json(&self) -> Json {
        let objective = ("objective", self.objective.word().into());
        let entries = [objective, ("lower_bound", self.lower_bound.into())].into_iter();
        let lp = self.lp.map(|lp| ("lp", lp.into()));
        Json::object(entries.chain(lp).chain([("seconds", self.seconds.into())]))
    }

    pub(crate) fn summary(&self, unit: Option<Unit>) -> String {
        let subject = self.objective.choose("total", "longest route");
        let lp = match self.lp {
            Some(lp) => format!(
                "The paper's LP bounds the total by {}.",
                worded_bound(Amount::Real(lp), unit)
            ),
            None => "The paper's LP was not solved in the time.".into(),
        };
        format!("No plan has a {subject} below {}. {lp}", worded_bound(self.lower_bound, unit))
    }
}
