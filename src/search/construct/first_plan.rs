//! A plan at once, so that even a run that is stopped early has one to give.

use super::split::split;
use crate::graph::boxes::Boxes;
use crate::graph::scan::{self, ABSENT};
use crate::model::{Budget, Evaluator, Network, Node, NodeRoute, Objective, greedy_routes};

/// This many cells are read even past the deadline, a few milliseconds' work: without them the
/// plan would be the order of the file.
const CELLS_ON_CREDIT: usize = 16_000_000;
/// Places at which the stops are tried for a first cut into routes.
const ROTATIONS: usize = 4;

/// Each vehicle in turn drives to the nearest stop that is left, until it has its share. Under
/// limits, the stops are then cut into routes anew.
pub(crate) fn first_plan(network: &Network, budget: &Budget) -> Vec<NodeRoute> {
    let routes = match Boxes::new(network) {
        Some(boxes) => share_out(network, boxes.taker()),
        None => share_out(network, nearest_in_table(network, budget)),
    };
    if !network.has_route_limits() {
        return routes;
    }
    let evaluator = Evaluator::new(network);
    let cut = split(evaluator, &routes, ROTATIONS, budget, &mut fastrand::Rng::with_seed(0));
    // Cuts pack large demands too loosely for an unlimited fleet, which has the greedy plan's size and a margin.
    let is_short = network.problem().auto_vehicles && evaluator.score(&cut).faults > 0;
    is_short.then(|| greedy_plan(network)).flatten().unwrap_or(cut)
}

/// `None` if the vehicles are too few for it.
fn greedy_plan(network: &Network) -> Option<Vec<NodeRoute>> {
    let mut routes = greedy_routes(network).into_iter();
    let route =
        |depot| NodeRoute { start: depot, stops: routes.next().unwrap_or_default(), end: depot };
    let plan = network.depots().map(route).collect();
    routes.next().is_none().then_some(plan)
}

/// Takes the nearest stop that is left, by reading a row of costs.
fn nearest_in_table(network: &Network, budget: &Budget) -> impl FnMut(Node) -> Option<Node> {
    let mut column_duals = vec![0; network.node_count()];
    network.depots().for_each(|depot| column_duals[depot] = ABSENT);
    let (mut row, mut nearest) = (vec![0; network.node_count()], Vec::new());
    let mut in_file_order = network.stops();
    let mut cells_read = 0;
    move |at| {
        nearest.clear();
        cells_read += row.len();
        if cells_read <= CELLS_ON_CREDIT || !budget.is_halted() {
            network.fill_row(at, &mut row);
            scan::cheapest(&row, &column_duals, 0, 1, &mut nearest);
        }
        let next = nearest.first().map(|&(_, stop)| stop);
        let next = next.or_else(|| in_file_order.find(|&stop| column_duals[stop] == 0))?;
        column_duals[next] = ABSENT;
        Some(next)
    }
}

fn share_out(
    network: &Network,
    mut next_after: impl FnMut(Node) -> Option<Node>,
) -> Vec<NodeRoute> {
    let mut left = network.stop_count();
    let mut routes = Vec::new();
    for depot in network.depots() {
        let later_vehicles = network.vehicle_count() - routes.len() - 1;
        let share = match network.objective() {
            Objective::Total => left - later_vehicles * network.min_stops(),
            Objective::Longest => left.div_ceil(later_vehicles + 1),
        };
        left -= share;
        let mut at = depot;
        let stops = (0..share).map_while(|_| next_after(at).inspect(|&next| at = next)).collect();
        routes.push(NodeRoute { start: depot, stops, end: depot });
    }
    routes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Costs, Distance, Points, Problem};
    use crate::testing::unlimited;

    #[test]
    fn an_unlimited_fleet_has_a_valid_first_plan_however_badly_its_demands_cut() {
        let mut rng = fastrand::Rng::with_seed(3);
        let points = (0..1600).map(|_| [rng.f64() * 1e4, rng.f64() * 1e4, 0.0]).collect();
        let points = Points::new(points, Distance::Euclidean, true);
        // Each full load ends a stretch of small ones, which the greedy plan would gather.
        let demands = (0..1600).map(|at| if at == 0 { 0 } else { [1, 12][rng.usize(..2)] });
        let builder = Problem::builder(Costs::from_points(points, false).unwrap());
        let problem = builder.demands(demands).capacity(12.0).auto_vehicles().build().unwrap();
        let network = Network::new(&problem);
        let evaluator = Evaluator::new(&network);

        let tour = share_out(&network, Boxes::new(&network).unwrap().taker());
        assert!(
            evaluator.score(&split(evaluator, &tour, ROTATIONS, &unlimited(), &mut rng)).faults > 0
        );
        assert_eq!(evaluator.score(&first_plan(&network, &unlimited())).faults, 0);
    }
}
