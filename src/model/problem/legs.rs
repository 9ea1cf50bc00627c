//! The way from one place to the next, in whole units: the arc itself or, where routes may revisit,
//! the shortest path.

use crate::model::{Cost, FORBIDDEN, Location, Matrix, Problem, Rounding, Scale};

#[derive(Clone, Copy)]
pub(crate) struct Legs<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) costs: &'a Matrix,
    /// No allowed leg costs more.
    pub(crate) largest_cost: Cost,
}

impl<'a> Legs<'a> {
    pub(crate) fn direct(problem: &'a Problem) -> Self {
        Self { problem, costs: problem.costs.matrix(), largest_cost: problem.costs.largest_units() }
    }

    /// Rounded down, or [`FORBIDDEN`]. An open side costs nothing.
    #[inline]
    pub(crate) fn cost(&self, from: Option<Location>, to: Option<Location>) -> Cost {
        from.zip(to).map_or(0, |(from, to)| self.costs.get(from, to))
    }

    /// The most units that rounding has taken from a leg's cost.
    pub(crate) fn most_lost(&self) -> Cost {
        match self.problem.costs.is_exact() {
            true => 0,
            false => {
                if self.problem.revisit {
                    self.costs.size() as Cost
                } else {
                    1
                }
            }
        }
    }

    /// The time of a leg of this [`cost`](Self::cost), or [`FORBIDDEN`]. It is 0 where the problem
    /// has no times.
    #[inline]
    pub(crate) fn time(
        &self,
        (from, to): (Option<Location>, Option<Location>),
        cost: Cost,
        rounding: Rounding,
    ) -> Cost {
        let problem = self.problem;
        let (table, (from, to)) = match (problem.time_table(), from.zip(to)) {
            _ if cost == FORBIDDEN => return FORBIDDEN,
            (Some(table), Some((from, to))) if from != to => (table, (from, to)),
            _ => return 0,
        };
        let (units, lost) = match problem.has_durations() {
            true => (table.matrix().get(from, to), Cost::from(!table.is_exact())),
            false => (cost, self.most_lost()),
        };
        match (problem.time_scale(), table.scale(), rounding) {
            (.., Rounding::Strict) if table.reaches_cap(units) => FORBIDDEN,
            (Scale::Decimals(own), Scale::Decimals(its), _) => {
                units * 10i64.pow((own - its).into())
            }
            (own, its, Rounding::Strict) => own.spent(its.amount(units + lost).to_f64(), rounding),
            (own, its, Rounding::Lenient) => own.spent(its.amount(units).to_f64(), rounding),
        }
    }
}
