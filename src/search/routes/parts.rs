//! Sets of neighbouring routes are problems of their own (Taillard, 1993). Each fits in the cache and has
//! penalties to suit it, and threads can anneal them side by side.

use fastrand::Rng;

use super::params::PARAMS;
use super::route::Route;
use super::solution::{Paths, Solution};
use crate::eval::{Penalties, Rule, Table};
use crate::model::{Cost, Node};

impl<R: Rule, T: Table> Solution<'_, R, T> {
    /// As many parts for each of the `threads`, unless they would be too small.
    pub(super) fn part_count(&self, threads: usize) -> Option<usize> {
        let [most, wanted] = (PARAMS.part_tasks)
            .map(|size| (self.tasks.len() / size).min(self.working / PARAMS.part_routes));
        Some((wanted / threads).max(1) * threads).filter(|count| (2..=most).contains(count))
    }

    /// The vehicles of each of `count` parts, which have about as many tasks. Each part has some.
    pub(super) fn divide(&self, count: usize, rng: &mut Rng) -> Vec<Vec<usize>> {
        let routes = self.routes.iter().map(Route::stops).enumerate();
        let mut working: Vec<_> = routes.filter(|(_, stops)| !stops.is_empty()).collect();
        let cost = |from: Node, to: Node| self.tables[0].leg(from, to).cost;
        let mut parts = bisect(&mut working, count, &cost, rng);
        rng.shuffle(&mut parts);
        for (turn, &idle) in self.idle.iter().flatten().enumerate() {
            parts[turn % count].push(idle);
        }
        parts
    }
}

/// `count` parts of these `routes`, each a vehicle with its stops. They go by which of two random stops they are nearer to.
fn bisect(
    routes: &mut [(usize, &[Node])],
    count: usize,
    cost: &dyn Fn(Node, Node) -> Cost,
    rng: &mut Rng,
) -> Vec<Vec<usize>> {
    if count == 1 {
        return vec![routes.iter().map(|it| it.0).collect()];
    }
    let [one, other] = [(); 2].map(|()| {
        let (_, stops) = routes[rng.usize(..routes.len())];
        stops[rng.usize(..stops.len())]
    });
    routes.sort_by_cached_key(|(_, stops)| {
        let leanings = stops.iter().map(|&it| i128::from(cost(one, it) - cost(other, it)));
        leanings.sum::<i128>() / stops.len() as i128
    });
    let (first, mut so_far) = (count / 2, 0);
    let share = routes.iter().map(|(_, stops)| stops.len()).sum::<usize>() * first / count;
    let is_within = |(_, stops): &&(usize, &[Node])| {
        so_far += stops.len();
        so_far - stops.len() / 2 <= share
    };
    let border = routes.iter().take_while(is_within).count();
    let (near, far) = routes.split_at_mut(border.clamp(first, routes.len() - (count - first)));
    [bisect(near, first, cost, rng), bisect(far, count - first, cost, rng)].concat()
}

/// The plan that has the `plans` of the parts of this `division`. Vehicles that a part has added come last.
pub(super) fn united(division: &[Vec<usize>], plans: impl Iterator<Item = Paths>) -> Paths {
    let mut whole = vec![Vec::new(); division.iter().map(Vec::len).sum()];
    for (vehicles, mut plan) in division.iter().zip(plans) {
        whole.extend(plan.drain(vehicles.len()..).filter(|path| path.len() > 2));
        vehicles.iter().zip(plan).for_each(|(&vehicle, path)| whole[vehicle] = path);
    }
    whole
}

/// The first, with the geometric mean of all their weights.
pub(super) fn mean_penalties(mut each: impl Iterator<Item = Penalties>) -> Penalties {
    let mut mean = each.next().expect("there are parts");
    for (count, next) in (2..).zip(each) {
        for (weight, its) in mean.weights.iter_mut().zip(next.weights) {
            *weight *= (its / *weight).powf(1.0 / f64::from(count));
        }
    }
    mean
}
