//! Theorem 3.2: two paired routes, from the unpaired solution and the cheapest splice.
//!
//! Lemma 3.1 guesses an arc or a single node on each path. A guess of a node puts it on both new
//! routes, and once the copy is shortcut the routes are those of a guess of the arc beside it.
//! So the cheapest pair of arcs is at least as cheap as every guess.

use super::insertion::arc_at;
use super::metric::Metric;
use super::path_covers;
use crate::model::{Budget, Network, NodeRoute, Trace};

/// The least b for which Algorithm 1 gives two vehicles exactly two routes.
const B: u64 = 3;

/// α + 1, where α is the factor for unpaired ends.
pub(super) fn factor(network: &Network) -> u128 {
    path_covers::factor(network, B) + 1
}

/// Algorithm 1, then one splice for each route that ends in the wrong place. That pairs any
/// number of vehicles, but only two have a factor. `None` if the budget ran out.
pub(super) fn plan(
    metric: Metric,
    trace: Option<&mut Trace>,
    budget: &Budget,
) -> Option<Vec<NodeRoute>> {
    let network = metric.network;
    let b = path_covers::b_for_whole_fleet(network).max(B);
    let mut routes = path_covers::plan(metric, b, trace, budget)?;
    let is_astray = |route: &NodeRoute| !network.may_end_at(route.start, route.end);
    let mut unchecked = &mut routes[..];
    while let Some((route, later)) = unchecked.split_first_mut() {
        if is_astray(route) {
            let holds_its_end = |other: &&mut NodeRoute| {
                is_astray(other) && network.may_end_at(route.start, other.end)
            };
            let other = later.iter_mut().find(holds_its_end).expect("each end is used once");
            swap_tails(metric, route, other, budget)?;
        }
        unchecked = later;
    }
    Some(routes)
}

/// Cuts one arc of each route and joins each head to the other's tail, where that costs least.
fn swap_tails(
    metric: Metric,
    first: &mut NodeRoute,
    second: &mut NodeRoute,
    budget: &Budget,
) -> Option<()> {
    let mut cheapest = None;
    for first_cut in 0..=first.stops.len() {
        if budget.is_halted() {
            return None;
        }
        let (u1, v2) = arc_at(first, first_cut);
        let splices = second.arcs().enumerate().map(|(second_cut, (v1, u2))| {
            let added = metric.cost(u1, u2) + metric.cost(v1, v2);
            (added - metric.cost(u1, v2) - metric.cost(v1, u2), first_cut, second_cut)
        });
        cheapest = splices.chain(cheapest).min();
    }
    let (_, first_cut, second_cut) = cheapest?;
    let first_tail = first.stops.split_off(first_cut);
    first.stops.extend(second.stops.splice(second_cut.., first_tail));
    std::mem::swap(&mut first.end, &mut second.end);
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::approx::tests::{problem, random_metric};
    use crate::model::{Cost, Ends, Objective, Vehicle};
    use crate::testing::{brute_force, unlimited};

    /// The lemma holds for any two crossed paths, however dear, so these are random.
    #[test]
    fn lemma_3_1_some_guess_adds_at_most_the_optimum_and_none_beats_the_splice() {
        let mut rng = fastrand::Rng::with_seed(11);
        for _ in 0..1000 {
            let size = rng.usize(4..10);
            let rows = random_metric(&mut rng, size, false);
            let fleet = vec![Vehicle::new().start(0).end(2), Vehicle::new().start(1).end(3)];
            let problem = problem(&rows, fleet, Ends::Paired, Objective::Total);
            let network = Network::new(&problem);
            let (depots, mut stops): (Vec<_>, Vec<_>) =
                (network.depots().collect(), network.stops().collect());
            rng.shuffle(&mut stops);
            let rest = stops.split_off(rng.usize(..=stops.len()));
            let mut first = NodeRoute { start: depots[0], stops, end: depots[1] };
            let mut second = NodeRoute { start: depots[1], stops: rest, end: depots[0] };

            let cost = |from, to| network.matrix().get(from, to);
            let length = |route| -> Cost {
                network.path(route).windows(2).map(|arc| cost(arc[0], arc[1])).sum()
            };
            let guesses = |route| {
                let path = network.path(route);
                let arcs = path.windows(2).map(|arc| (arc[0], arc[1]));
                arcs.chain(path.iter().map(|&node| (node, node))).collect::<Vec<_>>()
            };
            let (mut least_added, mut cheapest_guess) = (Cost::MAX, Cost::MAX);
            let crossed = length(&first) + length(&second);
            for (u1, v2) in guesses(&first) {
                for (v1, u2) in guesses(&second) {
                    let added = cost(u1, u2) + cost(v1, v2);
                    least_added = least_added.min(added);
                    cheapest_guess =
                        cheapest_guess.min(crossed + added - cost(u1, v2) - cost(v1, u2));
                }
            }
            assert!(least_added <= brute_force(&problem).unwrap().0);

            let metric = Metric::new(&network);
            swap_tails(metric, &mut first, &mut second, &unlimited()).unwrap();
            let spliced = metric.evaluator.score(&[first, second]);
            assert_eq!((spliced.faults, spliced.total), (0, cheapest_guess));
        }
    }
}
