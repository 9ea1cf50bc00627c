//! Roads, map replies and speeds give both times and distances. The table that is not the costs
//! waits until a rule asks for it, so that a problem without such rules stays one of arcs alone.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, LazyLock};

use crate::model::{Costs, Error, Keys, Limits, Measure, ProblemBuilder, Unit};

/// Up to so many locations, a working day gets its spare table only to show it: the distances in a
/// report, against the time and the memory that they take.
const MOST_SHOWN: usize = 2000;

type Table = Result<Costs, Error>;
type Pending = LazyLock<Table, Box<dyn FnOnce() -> Table + Send>>;

#[derive(Clone)]
pub(crate) struct Spare {
    pub(crate) unit: Unit,
    table: Arc<AssertUnwindSafe<Pending>>,
}

impl Spare {
    pub(crate) fn new(unit: Unit, make: impl FnOnce() -> Table + Send + 'static) -> Self {
        Self { unit, table: Arc::new(AssertUnwindSafe(LazyLock::new(Box::new(make)))) }
    }
}

impl Spare {
    #[cfg(feature = "cli")]
    pub(crate) fn make(&self) -> Result<(), Error> {
        LazyLock::force(&self.table.0).as_ref().map(drop).map_err(Clone::clone)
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
        let Some(Spare { unit, table }) = self.spare.take_if(|it| it.unit.measure() == measure)
        else {
            return Ok(());
        };
        let (own, own_unit) = match measure {
            Measure::Time => (&mut self.durations, &mut self.context.duration_unit),
            _ => (&mut self.distances, &mut self.context.distance_unit),
        };
        if own.is_none() {
            (*own, *own_unit) = (Some(LazyLock::force(&table.0).clone()?), Some(unit));
        }
        Ok(())
    }

    /// Uses the spare table for a working day, unless that is large.
    pub(crate) fn show_spare(&mut self) -> Result<(), Error> {
        let measure = self.spare.as_ref().map(|spare| spare.unit.measure());
        let is_cheap = self.size() <= MOST_SHOWN && self.settings.revisit != Some(true);
        measure.filter(|_| is_cheap).map_or(Ok(()), |measure| self.use_spare(measure))
    }

    /// Uses the spare table if a rule needs it.
    pub(crate) fn settle_spare(&mut self) -> Result<(), Error> {
        let Some(measure) = self.spare.as_ref().map(|spare| spare.unit.measure()) else {
            return Ok(());
        };
        if self.needs(measure) { self.use_spare(measure) } else { Ok(()) }
    }

    fn needs(&self, measure: Measure) -> bool {
        let fleet = &self.fleet;
        let own = fleet.listed.iter().flatten().map(|vehicle| &vehicle.limits);
        let mut limits =
            own.chain([&fleet.limits, &fleet.default_limits]).chain(&fleet.recorded_limits);
        let rate = |limits: &Limits| limits.rates.unwrap_or_default();
        let ends = self.shipments.iter().flatten().flat_map(|it| [&it.pickup, &it.delivery]);
        match measure {
            Measure::Time => {
                self.context.departure.is_some()
                    || self.max_ride.is_some()
                    || limits.any(|it| !it.times().is_empty() || rate(it).duration > Some(0.0))
                    || self.stops.iter().flatten().chain(ends).any(|it| it.terms.speaks_of_time())
            }
            _ => limits.any(|it| it.max_distance.is_some() || rate(it).distance > Some(0.0)),
        }
    }

    /// Makes the costs money, which only the vehicles' rates then give. What the costs were stays,
    /// as the durations or the distances.
    pub(crate) fn count_in_money(&mut self) -> Result<(), Error> {
        let unit = self.context.unit.replace(Unit::Money);
        match unit.map(Unit::measure) {
            Some(Measure::Distance) if self.distances.is_none() => {
                (self.distances, self.context.distance_unit) = (Some(self.cost_table()?), unit);
            }
            Some(Measure::Time) | None if !self.has_durations() => {
                (self.durations, self.context.duration_unit) = (Some(self.cost_table()?), unit);
            }
            _ => {}
        }
        [Measure::Time, Measure::Distance].into_iter().try_for_each(|it| self.use_spare(it))
    }
}
