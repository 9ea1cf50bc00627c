//! Theorems A.5 and A.6: covering the stops with short routes from s to t, one route at a time.
//!
//! Both may use more than k routes. Each route comes from an *oracle*, which the paper only cites.
//! Small problems get an exact one (α = 1), and larger ones a local search, which has no α.
//! [`regret`] and [`split`] reach the two corollaries of these theorems without any oracle.

#[cfg(test)]
mod corollary_tests;
mod course;
mod exact;
mod local_search;
pub(super) mod regret;
pub(super) mod split;

use self::course::Course;
use self::exact::ExactOracle;
use self::local_search::LocalSearch;
use super::metric::Metric;
use crate::model::{Budget, Cost, Network, Node, NodeRoute};

/// The exact oracle takes 2ⁿ·n² steps: a guarantee for more stops, against time and memory.
pub(super) const MOST_EXACT_STOPS: usize = 18;

/// With a local search, the guess is refined to one part in this many: a shorter longest route,
/// against one more cover for each doubling.
const GUESS_PRECISION: Cost = 200;

/// Directed Orienteering. `None` if the budget ran out.
trait OrienteeringOracle {
    /// A path through as many of `stops` as it can find, which costs at most `limit` unless empty.
    fn most_stops(&self, stops: &[Node], limit: Cost, budget: &Budget) -> Option<Vec<Node>>;
}

/// Directed k-Stroll. `None` if the budget ran out.
trait StrollOracle {
    /// As cheap a path as it can find through at least `count` of `stops`.
    fn cheapest(&self, stops: &[Node], count: usize, budget: &Budget) -> Option<Vec<Node>>;
}

pub(super) fn has_exact_oracles(network: &Network) -> bool {
    network.stop_count() <= MOST_EXACT_STOPS
}

/// With α = 1 each route takes a k-th of the m stops that are left, so this many cover them all.
pub(super) fn most_routes(network: &Network) -> usize {
    let (k, m) = (network.vehicle_count(), network.stop_count().max(1));
    k.max((k as f64 * (m as f64).ln()) as usize + 1)
}

/// Theorem A.5. An oracle that fixes both ends keeps every route within the optimum. One that
/// leaves the end free keeps it within twice that, since the last drive to t comes on top.
pub(super) fn by_orienteering(
    metric: Metric,
    fixes_end: bool,
    budget: &Budget,
) -> Option<Vec<NodeRoute>> {
    let course = Course::new(metric, fixes_end);
    let paths = match has_exact_oracles(metric.network) {
        true => bisect_guess(course, &ExactOracle::new(course, budget)?, Cost::MAX, budget),
        false => bisect_guess(course, &LocalSearch::new(course), GUESS_PRECISION, budget),
    };
    Some(course.routes(paths?))
}

/// Theorem A.6.
pub(super) fn by_strolls(metric: Metric, budget: &Budget) -> Option<Vec<NodeRoute>> {
    let course = Course::new(metric, true);
    let paths = match has_exact_oracles(metric.network) {
        true => cover_by_strolls(course, &ExactOracle::new(course, budget)?, budget),
        false => cover_by_strolls(course, &LocalSearch::new(course), budget),
    };
    Some(course.routes(paths?))
}

/// The cover for the least guess B that succeeds, to one part in `precision`. With an exact oracle
/// only guesses below the optimum fail. If the budget runs out, the best cover so far.
fn bisect_guess(
    course: Course,
    oracle: &impl OrienteeringOracle,
    precision: Cost,
    budget: &Budget,
) -> Option<Vec<Vec<Node>>> {
    let cover_within = |guess| cover(course, |stops| oracle.most_stops(stops, guess, budget));
    let dearest = |paths: &[Vec<Node>]| paths.iter().map(|path| course.length(path)).max();
    let mut best = cover_within(Cost::MAX)?;
    let mut failed = -1;
    while let Some(met) = dearest(&best).filter(|met| met - failed > (met / precision).max(1)) {
        let guess = failed + (met - failed) / 2;
        match cover_within(guess) {
            Some(paths) => best = paths,
            None if budget.is_halted() => break,
            None => failed = guess,
        }
    }
    Some(best)
}

fn cover_by_strolls(
    course: Course,
    oracle: &impl StrollOracle,
    budget: &Budget,
) -> Option<Vec<Vec<Node>>> {
    let vehicles = course.metric.network.vehicle_count();
    cover(course, |stops| oracle.cheapest(stops, stops.len().div_ceil(vehicles), budget))
}

/// Asks for one path after another through the stops that are left. `None` if a path is missing
/// or empty, or it takes more than [`most_routes`].
fn cover(
    course: Course,
    next_path: impl Fn(&[Node]) -> Option<Vec<Node>>,
) -> Option<Vec<Vec<Node>>> {
    let network = course.metric.network;
    let mut left: Vec<Node> = network.stops().collect();
    let mut is_covered = vec![false; left.len()];
    let mut paths = Vec::new();
    while !left.is_empty() && paths.len() < most_routes(network) {
        let path = next_path(&left).filter(|path| !path.is_empty())?;
        path.iter().for_each(|&stop| is_covered[stop] = true);
        left.retain(|&stop| !is_covered[stop]);
        paths.push(path);
    }
    left.is_empty().then_some(paths)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::approx::tests::{problem, random_metric};
    use crate::model::{Ends, Objective, Vehicle};
    use crate::testing::unlimited;

    /// The least cost of a path through each number of `stops`, by trying every order.
    fn least_lengths(course: Course, stops: &[Node], path: &mut Vec<Node>, least: &mut [Cost]) {
        least[path.len()] = least[path.len()].min(course.length(path));
        for &stop in stops {
            if !path.contains(&stop) {
                path.push(stop);
                least_lengths(course, stops, path, least);
                path.pop();
            }
        }
    }

    #[test]
    fn the_exact_oracles_are_exact_and_the_fast_ones_valid_and_mostly_as_good() {
        const CASES: usize = 400;
        let (mut rng, budget) = (fastrand::Rng::with_seed(12), unlimited());
        let mut as_good = 0;
        for _ in 0..CASES {
            let fleet = vec![Vehicle::new().start(0).end(1)];
            let rows = random_metric(&mut rng, 9, false);
            let problem = problem(&rows, fleet, Ends::Paired, Objective::Longest);
            let network = Network::new(&problem);
            let course = Course::new(Metric::new(&network), rng.bool());
            let skipped = Node::new(rng.usize(..network.stop_count()));
            let stops: Vec<Node> = network.stops().filter(|&stop| stop != skipped).collect();
            let mut least = vec![Cost::MAX; stops.len() + 1];
            least_lengths(course, &stops, &mut Vec::new(), &mut least);
            let count = rng.usize(1..=stops.len());
            let limit = least[count];
            let reachable = least.iter().rposition(|&length| length <= limit).unwrap();

            let exact = ExactOracle::new(course, &budget).unwrap();
            let fast = LocalSearch::new(course);
            let fullest =
                [exact.most_stops(&stops, limit, &budget), fast.most_stops(&stops, limit, &budget)]
                    .map(Option::unwrap);
            let cheapest =
                [exact.cheapest(&stops, count, &budget), fast.cheapest(&stops, count, &budget)]
                    .map(Option::unwrap);
            assert!(fullest.iter().all(|path| path.is_empty() || course.length(path) <= limit));
            assert!(cheapest.iter().all(|path| path.len() >= count));
            assert!(fullest.iter().chain(&cheapest).all(|path| !path.contains(&skipped)));
            assert_eq!((fullest[0].len(), course.length(&cheapest[0])), (reachable, limit));
            as_good +=
                usize::from(fullest[1].len() == reachable && course.length(&cheapest[1]) == limit);
        }
        assert!(as_good > CASES * 3 / 4, "{as_good} of {CASES}");
    }
}
