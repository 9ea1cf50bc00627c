//! Roads, map replies and speeds give both times and distances. The table that is not the costs
//! waits until a rule asks for it, so that a problem without such rules stays one of arcs alone.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, LazyLock};

use crate::model::{
    CostSource, Costs, Error, Keys, Limits, Measure, ProblemBuilder, Rates, Terms, Unit,
};

/// Up to so many locations, a working day gets its spare table only to show it: the distances in a
/// report, against the time and the memory that they take.
const MOST_SHOWN: usize = 2000;

type Table = Result<Costs, Error>;
type Pending = LazyLock<Table, Box<dyn FnOnce() -> Table + Send>>;

#[derive(Clone)]
pub(crate) struct Spare {
    measure: Measure,
    pub(crate) unit: Option<Unit>,
    /// A graph has weights instead.
    table: Option<Arc<AssertUnwindSafe<Pending>>>,
}

impl Spare {
    pub(crate) fn new(unit: Unit, make: impl FnOnce() -> Table + Send + 'static) -> Self {
        Self::of_graph(unit.measure(), Some(unit)).made_by(make)
    }

    pub(crate) fn of_graph(measure: Measure, unit: Option<Unit>) -> Self {
        Self { measure, unit, table: None }
    }

    pub(crate) fn made_by(self, make: impl FnOnce() -> Table + Send + 'static) -> Self {
        Self { table: Some(Arc::new(AssertUnwindSafe(LazyLock::new(Box::new(make))))), ..self }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn make(&self) -> Result<(), Error> {
        let force = |it: &Pending| LazyLock::force(it).as_ref().map(drop).map_err(Clone::clone);
        self.table.iter().try_for_each(|table| force(&table.0))
    }
}

impl fmt::Debug for Spare {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Spare").field("unit", &self.unit).finish_non_exhaustive()
    }
}

impl ProblemBuilder {
    /// Sets the spare table beside the costs, if it is of this `measure` and has no rival.
    pub(crate) fn use_spare(&mut self, measure: Measure) -> Result<(), Error> {
        let Some(Spare { unit, table, .. }) = self.spare.take_if(|it| it.measure == measure) else {
            return Ok(());
        };
        let (own, own_unit) = match measure {
            Measure::Time => (&mut self.durations, &mut self.context.duration_unit),
            _ => (&mut self.distances, &mut self.context.distance_unit),
        };
        match (&mut self.source, table) {
            _ if own.is_some() => return Ok(()),
            (CostSource::Graph(graph), _) => {
                graph.beside[usize::from(measure != Measure::Time)] =
                    graph.spare.take().map(|it| it.2)
            }
            (_, table) => *own = table.map(|it| LazyLock::force(&it.0).clone()).transpose()?,
        }
        *own_unit = unit.or(*own_unit);
        Ok(())
    }

    /// Uses the spare table for a working day, unless that is large.
    pub(crate) fn show_spare(&mut self) -> Result<(), Error> {
        let measure = self.spare.as_ref().map(|spare| spare.measure);
        let is_cheap = matches!(self.source, CostSource::Graph(_))
            || self.size() <= MOST_SHOWN && self.settings.revisit != Some(true);
        measure.filter(|_| is_cheap).map_or(Ok(()), |measure| self.use_spare(measure))
    }

    /// Uses the spare table if a rule needs it.
    pub(crate) fn settle_spare(&mut self) -> Result<(), Error> {
        let Some(measure) = self.spare.as_ref().map(|spare| spare.measure) else {
            return Ok(());
        };
        if self.needs(measure) { self.use_spare(measure) } else { Ok(()) }
    }

    fn needs(&self, measure: Measure) -> bool {
        fn rates(limits: &Limits) -> Rates {
            limits.rates.unwrap_or_default()
        }
        match measure {
            Measure::Time => {
                self.context.departure.is_some()
                    || self.max_ride.is_some()
                    || self
                        .any_limits(|it| !it.times().is_empty() || rates(it).duration > Some(0.0))
                    || self.any_terms(Terms::speaks_of_time)
            }
            _ => self.any_limits(|it| it.max_distance.is_some() || rates(it).distance > Some(0.0)),
        }
    }

    /// Makes the costs money, which only the vehicles' rates then give. What the costs were stays,
    /// as the durations or the distances.
    pub(crate) fn count_in_money(&mut self) -> Result<(), Error> {
        let unit = self.context.unit.replace(Unit::Money);
        let (kind, own_unit) = match unit.map(Unit::measure) {
            Some(Measure::Distance) if !self.has_distances() => {
                (1, &mut self.context.distance_unit)
            }
            Some(Measure::Time) | None if !self.has_durations() => {
                (0, &mut self.context.duration_unit)
            }
            _ => return self.use_either_spare(),
        };
        *own_unit = unit;
        match &mut self.source {
            CostSource::Graph(graph) => graph.beside[kind] = Some(graph.costs.clone()),
            _ => {
                let table = self.cost_table()?;
                *[&mut self.durations, &mut self.distances][kind] = Some(table);
            }
        }
        self.use_either_spare()
    }

    fn use_either_spare(&mut self) -> Result<(), Error> {
        [Measure::Time, Measure::Distance].into_iter().try_for_each(|it| self.use_spare(it))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Problem, Shipment, Stop};

    #[test]
    fn a_limit_on_the_ride_of_a_shipment_asks_for_the_spare_times() {
        let has_times = |shipment| {
            let table = || Costs::from_rows(&[[0, 10], [10, 0]]);
            let mut builder = Problem::builder(table().unwrap()).unit(Unit::Metres);
            builder.spare = Some(Spare::new(Unit::Seconds, table));
            builder.shipments([shipment]).build().unwrap().durations.is_some()
        };
        let shipment = Shipment::new(Stop::at(0), Stop::at(1));
        assert!(!has_times(shipment.clone()));
        assert!(has_times(shipment.max_ride(60.0)));
    }
}
