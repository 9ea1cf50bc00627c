//! What a [`ProblemBuilder`]'s tables measure, and in which units.

use std::time::Duration;

use crate::model::{CostSource, Error, Measure, ProblemBuilder, Unit};

impl ProblemBuilder {
    pub(crate) fn has_durations(&self) -> bool {
        self.durations.is_some()
            || self.profiles.iter().any(|(_, it)| it.durations.is_some())
            || matches!(&self.source, CostSource::Graph(graph) if graph.beside[0].is_some())
    }

    pub(crate) fn has_distances(&self) -> bool {
        self.distances.is_some()
            || matches!(&self.source, CostSource::Graph(graph) if graph.beside[1].is_some())
    }

    /// The unit of the distances, as far as it is known yet.
    pub(crate) fn length_unit(&self) -> Option<Unit> {
        let of_costs = self.context.unit.filter(|_| !self.has_distances());
        self.unit_of(Measure::Distance, self.context.distance_unit.or(of_costs))
    }

    /// `own`, or else that of the spare table.
    fn unit_of(&self, measure: Measure, own: Option<Unit>) -> Option<Unit> {
        let spare = self.spare.as_ref().and_then(|spare| spare.unit);
        own.into_iter().chain(spare).find(|unit| unit.measure() == measure)
    }

    /// The unit of the [`distances`](Self::distances). It converts nothing.
    pub fn distance_unit(mut self, unit: Unit) -> Self {
        self.context.distance_unit = Some(unit);
        self
    }

    /// The unit of the travel times, as far as it is known yet.
    pub(crate) fn time_unit(&self) -> Option<Unit> {
        let of_costs = self.context.unit.filter(|_| !self.has_durations());
        self.unit_of(Measure::Time, self.context.duration_unit.or(of_costs))
    }

    /// Gives the departure in that unit, if there is one.
    pub(in crate::model) fn settle_time_unit(&mut self) -> Result<Option<f64>, Error> {
        let (has_durations, context) = (self.has_durations(), &mut self.context);
        if let Some(unit) = context.duration_unit {
            let own = if has_durations { unit } else { *context.unit.get_or_insert(unit) };
            let (cause, fix) = match unit.measure() {
                Measure::Distance | Measure::Money => {
                    (format!("{} are no times", unit.name()), "give seconds, minutes or hours")
                }
                _ => (
                    format!("there are no durations, and the costs are in {}", own.name()),
                    "leave it out",
                ),
            };
            if unit.measure() != Measure::Time || own != unit {
                return Err(Error::bad_input(cause).at("duration_unit").fix(fix));
            }
        }
        self.context.duration_unit = self.time_unit();
        if self.context.departure.is_none() {
            return Ok(self.settings.depart);
        }
        let (needed, found, fix) = match (self.context.duration_unit, self.context.unit) {
            (Some(_), _) => return Ok(self.context.departure_in_unit()),
            _ if has_durations => {
                ("durations", "have no unit".into(), "say theirs as duration_unit")
            }
            (_, None) => ("costs", "have no unit".into(), "say theirs with --unit s, min or h"),
            (_, Some(unit)) => (
                "costs",
                format!("are in {}", unit.name()),
                "turn them into times with --speed, or choose times with --cost",
            ),
        };
        let cause = format!("arrival times need {needed} that are times, but these {found}");
        Err(Error::bad_input(cause).fix(fix))
    }

    /// The unit of the [`durations`](Self::durations), and so of windows, hours and service. It
    /// converts nothing: it lets a plan show times of day.
    pub fn duration_unit(mut self, unit: Unit) -> Self {
        self.context.duration_unit = Some(unit);
        self
    }

    /// The unit of the costs and of the limits on them. It converts nothing: it lets a plan say
    /// `1 h 12 min` or `14.2 km`.
    pub fn unit(mut self, unit: Unit) -> Self {
        self.context.unit = Some(unit);
        self
    }

    /// When the vehicles may leave, from midnight, unless their hours say. A plan then gives times
    /// of day, so the travel times need a unit.
    pub fn depart_at(mut self, time: Duration) -> Self {
        self.context.departure = Some(time);
        self
    }
}
