//! The way from one place to the next, in whole units: the arc itself or, where routes may revisit,
//! the shortest path.

use crate::model::{Cost, Costs, FORBIDDEN, Location, Matrix, Problem, Rounding, Scale, Tariff};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Leg {
    /// With what its time and its distance cost, and rounded down.
    pub(crate) cost: Cost,
    /// 0 where the problem has no times.
    pub(crate) time: Cost,
    /// 0 unless a rule limits it.
    pub(crate) distance: Cost,
}

#[derive(Clone, Copy)]
pub(crate) struct Legs<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) costs: &'a Matrix,
    /// No allowed leg of `costs` costs more.
    pub(crate) largest_cost: Cost,
}

/// What a table has for a leg: so many units, and fewer than `lost` more.
#[derive(Clone, Copy)]
struct Entry<'a> {
    table: &'a Costs,
    units: Cost,
    lost: Cost,
    /// Unless the leg is a shortest path.
    arc: Option<(Location, Location)>,
}

impl<'a> Entry<'a> {
    #[inline]
    fn of(table: &'a Costs, from: Location, to: Location) -> Self {
        let (units, lost) = (table.matrix().get(from, to), (!table.is_exact()).into());
        Self { table, units, lost, arc: Some((from, to)) }
    }

    /// Times `factor`, in the units of `scale`.
    #[inline]
    fn scaled(self, factor: f64, scale: Scale, rounding: Rounding) -> Cost {
        const SLIP: f64 = 4.0 * f64::EPSILON;
        let own = self.table.scale();
        let product = |units: Cost| units as f64 * factor * scale.one() / own.one();
        match rounding {
            _ if factor == 1.0 && own == scale && own.is_exact() => self.units,
            // The scale was chosen to hold the product.
            _ if scale.is_exact() => (product(self.units) + 0.5) as Cost,
            Rounding::Lenient if factor == 1.0 && own == scale => self.units,
            Rounding::Lenient => (product(self.units) * (1.0 - SLIP)) as Cost,
            // A leg that the units hold, such as one of no length, must gain none: a window can
            // be met to the moment.
            Rounding::Strict => match self.arc.and_then(|(from, to)| self.table.original(from, to))
            {
                Some(figure) => scale.spent(figure.to_f64() * factor, rounding),
                None => (product(self.units + self.lost) * (1.0 + SLIP)).ceil() as Cost,
            },
        }
    }
}

impl<'a> Legs<'a> {
    pub(crate) fn direct(problem: &'a Problem) -> Self {
        Self { problem, costs: problem.costs.matrix(), largest_cost: problem.costs.largest_units() }
    }

    /// No allowed leg costs any vehicle more.
    pub(crate) fn dearest(&self) -> Cost {
        self.largest_cost.max(self.problem.costs.scale().at_least(self.problem.dearest_leg))
    }

    /// The most units that rounding has taken from a leg of the problem's own costs.
    pub(crate) fn most_lost(&self) -> Cost {
        let arcs = if self.problem.revisit { self.costs.size() as Cost } else { 1 };
        if self.problem.costs.is_exact() { 0 } else { arcs }
    }

    /// `None` if it is forbidden or, for a plan, if a table has capped it. An open side is at no
    /// distance. With a scale of `distances` it has one.
    #[inline(always)]
    pub(crate) fn between(
        &self,
        tariff: &Tariff,
        (from, to): (Option<Location>, Option<Location>),
        (rounding, distances): (Rounding, Option<Scale>),
    ) -> Option<Leg> {
        let Some((from, to)) = from.zip(to).filter(|(from, to)| from != to) else {
            return Some(Leg::default());
        };
        if tariff.is_bare && distances.is_none() {
            let cost = self.costs.get(from, to);
            let time = if self.problem.times.is_some() { cost } else { 0 };
            return (cost != FORBIDDEN).then_some(Leg { cost, time, distance: 0 });
        }
        self.by_tariff(tariff, (from, to), (rounding, distances))
    }

    fn by_tariff(
        &self,
        tariff: &Tariff,
        (from, to): (Location, Location),
        (rounding, distances): (Rounding, Option<Scale>),
    ) -> Option<Leg> {
        let problem = self.problem;
        let is_allowed = |entry: &Entry| {
            entry.units != FORBIDDEN
                && !(rounding == Rounding::Strict && entry.table.reaches_cap(entry.units))
        };
        let costs = match tariff.profile {
            Some(_) => Entry::of(tariff.costs, from, to),
            None => Entry {
                table: tariff.costs,
                units: self.costs.get(from, to),
                lost: self.most_lost(),
                arc: (!problem.revisit).then_some((from, to)),
            },
        };
        let beside = |table| {
            Some(Option::map_or(table, costs, |it| Entry::of(it, from, to))).filter(is_allowed)
        };
        let costs = Some(costs).filter(is_allowed)?;
        let (time, distance) = (beside(tariff.durations)?, beside(tariff.distances)?);
        let mut cost = costs.units;
        if !tariff.is_plain() {
            let rated = |(entry, rate): (Entry, f64)| {
                entry.scaled(rate, problem.costs.scale(), Rounding::Lenient)
            };
            let time_rate = tariff.duration_rate * tariff.travel_factor;
            cost = [(costs, tariff.cost_rate), (distance, tariff.distance_rate), (time, time_rate)]
                .map(rated)
                .iter()
                .sum();
        }
        Some(Leg {
            cost,
            time: problem
                .times
                .as_ref()
                .map_or(0, |it| time.scaled(tariff.travel_factor, it.scale, rounding)),
            distance: distances.map_or(0, |scale| distance.scaled(1.0, scale, rounding)),
        })
    }

    /// The least cost and the least time that any of the `tariffs` has, in the plans' favour.
    #[inline]
    pub(crate) fn least(
        &self,
        tariffs: &[Tariff],
        from: Option<Location>,
        to: Option<Location>,
    ) -> Leg {
        let none = Leg { cost: FORBIDDEN, time: FORBIDDEN, distance: 0 };
        let legs =
            tariffs.iter().filter_map(|it| self.between(it, (from, to), (Rounding::Lenient, None)));
        legs.fold(none, |least, leg| Leg {
            cost: least.cost.min(leg.cost),
            time: least.time.min(leg.time),
            ..least
        })
    }
}
