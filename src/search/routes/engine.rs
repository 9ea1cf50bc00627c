//! The annealing, compiled for one set of rules and one kind of table, behind a trait that knows
//! neither.

use std::marker::PhantomData;
use std::time::Duration;

use fastrand::Rng;

use super::annealing::Annealer;
use super::candidates::Candidates;
use super::first_plan::Obstacle;
use super::round::Round;
use super::solution::{Paths, Score};
use crate::eval::{Instance, Narrow, Rule, Table, Wide, WithRules};
use crate::model::{Budget, Node};

/// A copy of the legs takes at most this much: quick lookups, against memory.
const MOST_TABLE_BYTES: usize = 300 << 20;
/// And at most this share of the time left, at about so long for a leg of a table, and for one between coordinates.
const COPYING_SHARE: f64 = 0.2;
const COPYING_TIMES: [Duration; 2] = [Duration::from_nanos(10), Duration::from_nanos(40)];

pub(super) trait Engine: Sync {
    /// Places the stops that `paths` lack.
    fn complete(&self, paths: &Paths, budget: &Budget, rng: &mut Rng) -> (Score, Paths);

    /// For each job that `paths` lack, a rule that its best place would break, if any.
    fn obstacles(&self, paths: &Paths, rng: &mut Rng) -> Vec<Obstacle>;

    /// The best plan that it met, and the trials of one thread.
    fn anneal(&self, start: &Paths, round: &Round, rng: &mut Rng) -> ((Score, Paths), u64);
}

/// What [`Candidates::new`] takes.
pub(super) struct Build<'a, 'b> {
    pub(super) instance: &'a Instance<'a>,
    pub(super) among: Option<&'b [Vec<Node>]>,
    pub(super) budget: &'b Budget,
}

impl<'a> WithRules for Build<'a, '_> {
    type Output = Box<dyn Engine + Send + 'a>;

    fn run<R: Rule + 'static>(self) -> Self::Output {
        let (instance, size) = (self.instance, self.instance.places.len());
        let tables: Vec<_> = (0..instance.tariffs.len()).map(|it| instance.table(it)).collect();
        let legs = size * size * tables.len();
        let is_computed = instance.legs.costs.coordinates().is_some();
        let time = COPYING_TIMES[usize::from(is_computed)].mul_f64(legs as f64 / COPYING_SHARE);
        let has_time =
            !self.budget.is_halted() && self.budget.time_left().is_none_or(|left| left >= time);
        let fits = |bytes: usize| has_time && legs * bytes <= MOST_TABLE_BYTES;
        // Each kind of table is one more copy of the search to compile, which a debug build is spared.
        if cfg!(not(debug_assertions))
            && fits(Narrow::MOST_BYTES_PER_LEG)
            && let Some(tables) = tables.iter().map(|it| Narrow::of(it, size)).collect()
        {
            self.on::<R, Narrow>(tables)
        } else if fits(Wide::MOST_BYTES_PER_FIGURE * instance.figures_of_a_leg()) {
            self.on::<R, _>(tables.iter().map(|it| Wide::of(it, size)).collect())
        } else {
            self.on::<R, _>(tables)
        }
    }
}

impl<'a> Build<'a, '_> {
    fn on<R: Rule + 'static, T: Table + Send + 'a>(
        &self,
        tables: Vec<T>,
    ) -> Box<dyn Engine + Send + 'a> {
        let near = Candidates::new(self.instance, &tables, self.among, self.budget);
        Box::new(Compiled::<R, T> { instance: self.instance, tables, near, rules: PhantomData })
    }
}

struct Compiled<'a, R, T> {
    instance: &'a Instance<'a>,
    tables: Vec<T>,
    near: Candidates,
    rules: PhantomData<R>,
}

impl<R: Rule, T: Table> Compiled<'_, R, T> {
    fn annealer(&self, paths: &Paths, budget: &Budget, rng: &mut Rng) -> Annealer<'_, R, T> {
        Annealer::new((self.instance, &self.tables, &self.near), paths, budget, rng)
    }
}

impl<R: Rule, T: Table> Engine for Compiled<'_, R, T> {
    fn complete(&self, paths: &Paths, budget: &Budget, rng: &mut Rng) -> (Score, Paths) {
        self.annealer(paths, budget, rng).best
    }

    fn obstacles(&self, paths: &Paths, rng: &mut Rng) -> Vec<Obstacle> {
        super::first_plan::obstacles::<R, T>((self.instance, &self.tables, &self.near), paths, rng)
    }

    fn anneal(&self, start: &Paths, round: &Round, rng: &mut Rng) -> ((Score, Paths), u64) {
        round.run(self.instance, |rng| self.annealer(start, round.budget, rng), rng)
    }
}
