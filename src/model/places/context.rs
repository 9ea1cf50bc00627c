//! What a problem carries for the people who read its plan. No solver looks at it.

use std::sync::Arc;
use std::time::Duration;

use crate::model::problem::compiled::to_fifteen_digits;
use crate::model::text::notation::worded;
use crate::model::text::wording::listed;
use crate::model::{
    Amount, Clock, CostSource, Error, Graph, Measure, Moment, Nodes, ProblemBuilder, Sites,
    Streets, Unit, Visit,
};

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
