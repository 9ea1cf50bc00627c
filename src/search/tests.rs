//! The search on problems too large for an exact oracle. Its own debug assertions recount every
//! move.

use fastrand::Rng;

use super::breeding::handover::hand_over;
use super::breeding::linked_routes::Routes;
use super::candidate_lists::CandidateLists;
use super::construct::draft::Draft;
use super::construct::patching::Patcher;
use super::construct::{initial_population, rounding};
use super::crossover::ab_cycles::AbCycles;
use super::crossover::half_edges::Likeness;
use super::crossover::layout::Layout;
use super::tour::descent::Descent;
use crate::model::{Advice, Cost, Network, Node, NodeRoute, Segment};
use crate::testing::{random_fleet, random_problem, random_rows, unlimited, with_random_limits};
use crate::{Costs, Ends, ErrorKind, Objective, Options, Problem, Vehicle, solve};

/// `solve` puts each plan through the checker, and reports a rejected one as an internal fault.
/// Where no arc is forbidden, any order of the stops is a plan, so only their count can forbid one.
#[test]
fn every_shape_gets_a_valid_plan_on_any_number_of_threads() {
    let (mut rng, mut unsolved) = (Rng::with_seed(8), 0);
    for case in 0..150 {
        let size = rng.usize(20..70);
        let problem = random_problem(&mut rng, size, 12);
        let options = Options::new().iterations(rng.u64(..3000)).threads(rng.usize(1..4));
        match solve(&problem, &options) {
            Ok(plan) => assert!(plan.lower_bound() <= plan.value(), "case {case}"),
            Err(error) => {
                let lacks_stops = problem.stops.len() < problem.min_stops * problem.vehicles.len();
                let lacks_arcs =
                    (0..size * size).any(|it| problem.cost(it / size, it % size).is_infinite());
                let is_excused = match error.kind() {
                    ErrorKind::Impossible => lacks_stops || lacks_arcs,
                    kind => kind == ErrorKind::NoPlanFound && lacks_arcs,
                };
                assert!(is_excused, "case {case}: {error}");
                unsolved += 1;
            }
        }
    }
    assert!(unsolved < 15, "{unsolved} got no plan");
}

/// Every arc costs at least 10. One plan takes no dearer arc, and many arcs tie with it.
#[test]
fn a_planted_optimum_is_found_for_every_shape() {
    let mut rng = Rng::with_seed(9);
    for case in 0..40 {
        let (size, vehicles) = (rng.usize(40..60), rng.usize(1..5));
        let fleet = random_fleet(&mut rng, vehicles, 2 * vehicles);
        let ends = [Ends::Paired, Ends::Unpaired][rng.usize(..2)];
        let state = |rows: &[Vec<u32>]| {
            let costs = Costs::from_rows(rows).unwrap();
            Problem::builder(costs).fleet(fleet.clone()).ends(ends).min_stops(1).build().unwrap()
        };
        let mut rows: Vec<Vec<u32>> =
            (0..size).map(|_| (0..size).map(|_| rng.u32(10..30)).collect()).collect();
        let shape = state(&rows);
        let mut stops = shape.stops.clone();
        rng.shuffle(&mut stops);
        let mut arcs = 0;
        for (place, vehicle) in shape.vehicles.iter().enumerate() {
            let own_stops = stops.iter().skip(place).step_by(vehicles).copied();
            let path: Vec<_> =
                vehicle.start.into_iter().chain(own_stops).chain(vehicle.end).collect();
            path.windows(2).for_each(|arc| rows[arc[0]][arc[1]] = 10);
            arcs += path.len() as u32 - 1;
        }
        let options = Options::new().iterations(100_000).threads(1);
        let plan = solve(&state(&rows), &options).unwrap();
        assert_eq!(plan.value(), f64::from(10 * arcs), "case {case}");
    }
}

/// Costs that may be the same both ways, under any mix of limits or none.
fn problem_of_any_kind(rng: &mut Rng, size: usize, most_vehicles: usize) -> Problem {
    let mut rows = random_rows(rng, size);
    if rng.bool() {
        (0..size).for_each(|from| (0..from).for_each(|to| rows[from][to] = rows[to][from]));
    }
    match rng.u8(..4) {
        0 => Problem::builder(Costs::from_rows(&rows).unwrap())
            .vehicles(rng.usize(1..=most_vehicles))
            .objective([Objective::Total, Objective::Longest][rng.usize(..2)])
            .build()
            .unwrap(),
        _ => with_random_limits(rng, &rows, most_vehicles, &rows, 1.0, false),
    }
}

#[test]
fn limits_and_symmetric_costs_get_valid_plans_too() {
    let mut rng = Rng::with_seed(10);
    let mut solved = 0;
    for case in 0..120 {
        let size = rng.usize(20..60);
        let problem = problem_of_any_kind(&mut rng, size, 12);
        let options = Options::new().iterations(rng.u64(..6000)).threads(rng.usize(1..4));
        match solve(&problem, &options) {
            Ok(plan) => {
                assert!(plan.lower_bound() <= plan.value(), "case {case}");
                solved += 1;
            }
            Err(error) => assert!(
                matches!(error.kind(), ErrorKind::Impossible | ErrorKind::NoPlanFound),
                "case {case}: {error}"
            ),
        }
    }
    assert!(solved > 80, "only {solved} were solved");
}

/// A guide with no advice but a few arbitrary arcs, so that far patches are needed too.
fn poor_lists<'a>(network: &'a Network<'a>, rng: &mut Rng) -> CandidateLists<'a> {
    let mut any_node = || Node::new(rng.usize(..network.node_count()));
    let arcs = (0..2 * network.node_count()).map(|_| (any_node(), any_node()));
    let arcs = arcs.filter(|&(from, to)| network.cost(from, to).is_some()).collect();
    let zeros = vec![0; network.node_count()];
    let advice =
        Advice { row_duals: zeros.clone(), column_duals: zeros.clone(), arcs, ..Advice::default() };
    let mut lists = CandidateLists::new(network, Likeness::new(network), advice);
    lists.trees.multipliers = zeros;
    lists
}

fn random_layout(lists: &CandidateLists, rng: &mut Rng) -> Layout {
    let mut cover: Vec<Node> = lists.network.nodes().collect();
    rng.shuffle(&mut cover);
    Layout::of_trips(lists, &initial_population::patched(lists, &cover, &unlimited()).unwrap())
}

#[test]
fn every_child_is_a_plan_whose_routes_are_as_predicted() {
    let mut rng = Rng::with_seed(11);
    let (mut children, mut undirected) = (0, 0);
    for _ in 0..400 {
        let size = rng.usize(4..30);
        let problem = problem_of_any_kind(&mut rng, size, 5);
        let network = Network::new(&problem);
        let lists = poor_lists(&network, &mut rng);
        let [mother, father] = [(); 2].map(|()| random_layout(&lists, &mut rng));
        let (mut draft, mut patcher) = (Draft::new(&lists, &mother), Patcher::new(&lists));
        for cycle in AbCycles::new(&lists, [&mother, &father], usize::MAX, &mut rng).cycles() {
            cycle.iter().for_each(|&link| draft.link(link));
            assert!(patcher.mend(&mut draft, None, |_| false));
            let mut predicted = mother.routes.clone();
            draft.changes().for_each(|(vehicle, _, after)| predicted[vehicle] = after);
            let mut child = mother.clone();
            child.relink(&lists, draft.links());
            draft.reset();

            let node_routes = child.routes(&lists);
            let mut nodes = network.successors(&node_routes);
            nodes.sort_unstable();
            assert!(nodes.into_iter().eq(network.nodes()));
            assert!(
                node_routes
                    .iter()
                    .all(|node_route| network.may_end_at(node_route.start, node_route.end))
            );
            let recount = |node_route: &NodeRoute| Segment {
                cost: node_route
                    .arcs()
                    .map(|(from, to)| lists.price(from, to) + network.service(to))
                    .sum(),
                ..lists.evaluator.segment(node_route)
            };
            let mut recounted: Vec<_> = node_routes.iter().map(recount).collect();
            if lists.likeness.terminals_are_alike {
                for routes in [&mut predicted, &mut recounted] {
                    routes.sort_by_key(|route| (route.cost, route.stops, route.load));
                }
            }
            assert_eq!(predicted, recounted);
            children += 1;
            undirected += usize::from(lists.likeness.is_undirected);
        }
    }
    assert!(children > 1000 && undirected > 300, "{children} children, {undirected} undirected");
}

#[test]
fn plans_that_differ_only_in_names_and_direction_have_nothing_to_cross() {
    let mut rng = Rng::with_seed(12);
    let cost = |from: u32, to: u32| from.abs_diff(to) + from * to % 7;
    let rows: Vec<Vec<u32>> =
        (0..30).map(|from| (0..30).map(|to| cost(from, to)).collect()).collect();
    let problem = Problem::builder(Costs::from_rows(&rows).unwrap()).vehicles(4).min_stops(1);
    let problem = problem.build().unwrap();
    let network = Network::new(&problem);
    let lists = poor_lists(&network, &mut rng);
    let mother = random_layout(&lists, &mut rng);
    let mut stops: Vec<_> = mother.routes(&lists).into_iter().map(|route| route.stops).collect();
    stops.rotate_left(1);
    stops[2].reverse();
    let route = |(start, stops)| NodeRoute { start, stops, end: start };
    let father = Layout::of_trips(&lists, &Vec::from_iter(network.depots().zip(stops).map(route)));
    assert_eq!(AbCycles::new(&lists, [&mother, &father], 9, &mut rng).cycles().len(), 0);
}

#[test]
fn any_arborescence_rounds_to_cycles_that_each_hold_a_depot_and_a_plan_to_itself() {
    let mut rng = Rng::with_seed(13);
    for _ in 0..400 {
        let size = rng.usize(4..40);
        let problem = problem_of_any_kind(&mut rng, size, 5);
        let network = Network::new(&problem);
        let lists = poor_lists(&network, &mut rng);
        let size = network.node_count();
        let tail =
            |to: Node| rng.usize(if network.is_depot(to) { 0 } else { to.index() + 1 }..size);
        let mut tails: Vec<Node> = network.nodes().map(tail).map(Node::new).collect();
        let rounded = rounding::round(&lists, &tails, &unlimited(), &mut rng).unwrap();
        let mut heads = rounded.clone();
        heads.sort_unstable();
        assert!(heads.into_iter().eq(network.nodes()));
        assert_eq!(network.successors(&network.routes(&rounded)), rounded);

        network.nodes().for_each(|from| tails[rounded[from]] = from);
        assert_eq!(rounding::round(&lists, &tails, &unlimited(), &mut rng), Some(rounded));
    }
}

#[test]
fn chains_of_swaps_gain_where_single_ones_cannot() {
    let mut rng = Rng::with_seed(14);
    let mut gained = 0;
    for _ in 0..100 {
        let rows: Vec<Vec<u32>> =
            (0..60).map(|_| (0..60).map(|_| rng.u32(..999)).collect()).collect();
        let vehicles = rng.usize(1..4);
        let fleet = random_fleet(&mut rng, vehicles, 6);
        let problem =
            Problem::builder(Costs::from_rows(&rows).unwrap()).fleet(fleet).build().unwrap();
        let network = Network::new(&problem);
        let all = network.nodes().flat_map(|from| network.nodes().map(move |to| (from, to)));
        let arcs = all.filter(|&(from, to)| network.cost(from, to).is_some()).collect();
        let zeros = vec![0; network.node_count()];
        let advice =
            Advice { row_duals: zeros.clone(), column_duals: zeros, arcs, ..Advice::default() };
        let lists = CandidateLists::new(&network, Likeness::new(&network), advice);
        let descended = |mut descent: Descent| -> (Cost, Vec<NodeRoute>) {
            descent.descend(&unlimited());
            let score = lists.evaluator.score(&descent.routes());
            assert_eq!((score.faults, score.total), (0, descent.price()));
            (score.total, descent.routes())
        };
        let mut routes = random_layout(&lists, &mut rng).routes(&lists);
        let mut shallow = Cost::MAX;
        while let (total, better) = descended(Descent::of_single_swaps(&lists, &routes))
            && total < shallow
        {
            (shallow, routes) = (total, better);
        }
        let (deep, _) = descended(Descent::new(&lists, &routes));
        assert!(deep <= shallow);
        gained += usize::from(deep < shallow);
    }
    assert!(gained > 80, "only {gained} gained");
}

/// Each depot has one stop beside it, and all stops begin on the first vehicle's route.
#[test]
fn a_handover_loses_no_stop_and_prefers_a_vehicle_that_lies_near() {
    const VEHICLES: usize = 40;
    let places: Vec<usize> = (0..2 * VEHICLES).map(|row| 100 * (row % VEHICLES) + row).collect();
    let row = |from: &usize| places.iter().map(|&to| from.abs_diff(to) as u32).collect();
    let costs = Costs::from_rows(&places.iter().map(row).collect::<Vec<Vec<u32>>>()).unwrap();
    let fleet = (0..VEHICLES).map(|row| Vehicle::new().start(row).end(row));
    let problem = Problem::builder(costs).fleet(fleet).build().unwrap();
    let (network, mut rng) = (Network::new(&problem), Rng::with_seed(10));
    let lists = poor_lists(&network, &mut rng);
    let idle = |start| NodeRoute { start, stops: Vec::new(), end: start };
    let mut node_routes: Vec<NodeRoute> = network.depots().map(idle).collect();
    node_routes[0].stops.extend(network.stops());

    let (mut routes, mut distances) = (Routes::new(&lists, &node_routes), 0);
    for _ in 0..200 {
        let mut removed = Vec::new();
        let [.., stop] = hand_over(&lists, 0, &mut routes, &mut removed, &mut rng).unwrap();
        assert_ne!(routes.route_of(stop), 0);
        distances += routes.route_of(stop).abs_diff(stop.index());
        for (start, &segment) in network.depots().zip(routes.segments()) {
            let stops = routes.stops(network.vehicle_of(start)).collect();
            let route = NodeRoute { stops, ..idle(start) };
            assert_eq!(lists.evaluator.segment(&route), segment);
            removed.extend(route.stops);
        }
        removed.sort_unstable();
        assert!(removed.into_iter().eq(network.stops()));
        routes.take_back();
        assert_eq!(routes.successors(), network.successors(&node_routes));
    }
    // A taker drawn blindly would be over 13 depots away on average.
    assert!(distances < 200 * 4, "{distances}");
}
