//! Seeded random problems, and a brute force that shares nothing with the solvers.

use fastrand::Rng;

use crate::model::certificate::{Argument, Duals, Step, Tree};
use crate::model::{Budget, Certificate, Cost, FORBIDDEN, FleetVehicle, Limits, Location, Node};
use crate::{Costs, Ends, Objective, Options, Place, Problem, Vehicle};

pub(crate) fn unlimited() -> Budget {
    Budget::new(&Options::new().iterations(u64::MAX))
}

/// Integer costs of a random kind: with ties, large, clustered, symmetric or with forbidden arcs.
pub(crate) fn random_rows(rng: &mut Rng, size: usize) -> Vec<Vec<f64>> {
    let points: Vec<[f64; 2]> =
        (0..size).map(|_| [(); 2].map(|()| f64::from(rng.u8(..6) * 20))).collect();
    let kind = rng.u8(..6);
    let mut cost = |from: [f64; 2], to: [f64; 2]| {
        let distance = (from[0] - to[0]).hypot(from[1] - to[1]).ceil();
        match kind {
            0 => f64::from(rng.u8(..3)),
            1 => rng.u64(..1_000_000_000_000) as f64,
            2 => distance,
            3 => distance + (to[1] - from[1]).max(0.0) + f64::from(rng.u8(..10)),
            4 if rng.u8(..3) == 0 => f64::INFINITY,
            _ => f64::from(rng.u8(..100)),
        }
    };
    points.iter().map(|&from| points.iter().map(|&to| cost(from, to)).collect()).collect()
}

/// Vehicles of a random shape whose starts and ends are among the first `places` locations.
pub(crate) fn random_fleet(rng: &mut Rng, vehicles: usize, places: usize) -> Vec<Vehicle> {
    let mut side = || -> Vec<Place> {
        let (shape, common) = (rng.u8(..5), rng.usize(..places));
        let place = |_| match shape {
            0 => Place::Open,
            1 => Place::Row(common),
            2 if rng.bool() => Place::Open,
            _ => Place::Row(rng.usize(..places)),
        };
        (0..vehicles).map(place).collect()
    };
    let (starts, ends) = (side(), side());
    let ends = if rng.u8(..4) == 0 { starts.clone() } else { ends };
    starts.into_iter().zip(ends).map(|(start, end)| Vehicle::new().start(start).end(end)).collect()
}

/// A problem of any fleet shape, objective and kind of cost, on `size` locations.
pub(crate) fn random_problem(rng: &mut Rng, size: usize, most_vehicles: usize) -> Problem {
    let vehicles = rng.usize(1..=most_vehicles);
    Problem::builder(Costs::from_rows(&random_rows(rng, size)).unwrap())
        .fleet(random_fleet(rng, vehicles, size.min(2 * vehicles)))
        .ends([Ends::Paired, Ends::Paired, Ends::Unpaired][rng.usize(..3)])
        .objective([Objective::Total, Objective::Longest][rng.usize(..2)])
        .min_stops([0, 0, 0, 1, 1, 2][rng.usize(..6)])
        .build()
        .unwrap()
}

/// The same with a random mix of limits that are likely to bind, on like or unlike vehicles, or on
/// an unlimited fleet that has fewer depots than it could use.
pub(crate) fn random_limited_problem(rng: &mut Rng, size: usize, most_vehicles: usize) -> Problem {
    let rows = random_rows(rng, size);
    with_random_limits(rng, &rows, most_vehicles, &rows, 1.0, false)
}

/// Limits that suit the whole numbers in `rows`, for `costs`, which are about those over `divisor`.
pub(crate) fn with_random_limits(
    rng: &mut Rng,
    rows: &[Vec<f64>],
    most_vehicles: usize,
    costs: &[Vec<f64>],
    divisor: f64,
    revisit: bool,
) -> Problem {
    let (size, is_auto) = (rows.len(), rng.u8(..5) == 0);
    let count = if is_auto { 1 } else { rng.usize(1..=most_vehicles).max(rng.usize(1..=2)) };
    let per_route = size.div_ceil(if is_auto { 3 } else { count });
    let allowed = || rows.iter().flatten().filter(|cost| cost.is_finite());
    let mean_arc = (allowed().sum::<f64>() / allowed().count().max(1) as f64) as usize + 1;
    let up_to = |rng: &mut Rng, most: usize| rng.usize(..=most) as f64 / divisor;
    let [has_min, has_max, has_shift, has_load, has_fixed_cost, has_service] =
        [5, 3, 2, 2, 3, 2].map(|odds| rng.u8(..odds) == 0);
    let limited = |rng: &mut Rng, mut vehicle: Vehicle| {
        let route = mean_arc * (per_route + 1);
        vehicle.limits = Limits {
            min_stops: (has_min && !is_auto).then(|| rng.usize(..3)),
            max_stops: has_max.then(|| rng.usize(per_route - 1..per_route + 2)),
            max_route: has_shift.then(|| (route / 2) as f64 / divisor + up_to(rng, route)),
            capacity: has_load
                .then(|| (4 * per_route) as f64 / divisor + up_to(rng, 3 * per_route))
                .map(Into::into),
            fixed_cost: has_fixed_cost.then(|| up_to(rng, 2 * mean_arc)),
            ..Limits::default()
        };
        if rng.u8(..20) == 0 { Vehicle { limits: Limits::default(), ..vehicle } } else { vehicle }
    };
    let (kinds, seed) = (rng.u64(1..4), rng.u64(..u64::MAX / 2));
    let fleet = random_fleet(rng, count, (size / 2).clamp(1, 2 * count));
    let of_kind = |vehicle| limited(&mut Rng::with_seed(seed + rng.u64(..kinds)), vehicle);
    let builder = Problem::builder(Costs::from_rows(costs).unwrap())
        .fleet(fleet.into_iter().map(of_kind).collect::<Vec<_>>())
        .ends([Ends::Paired, Ends::Paired, Ends::Unpaired][rng.usize(..3)])
        .objective([Objective::Total, Objective::Total, Objective::Longest][rng.usize(..3)])
        .revisit(revisit)
        .services(Vec::from_iter(
            (0..size).map(|_| up_to(rng, usize::from(has_service) * mean_arc / 2)),
        ))
        .demands(Vec::from_iter((0..size).map(|_| up_to(rng, 10))));
    let mut problem = if is_auto { builder.auto_vehicles() } else { builder }.build().unwrap();
    if is_auto && problem.stops.len() > 2 {
        problem.resize_fleet(rng.usize(2..=problem.stops.len()));
    }
    problem
}

/// The optimum, and the least total that goes with it, by trying every plan. It does not revisit,
/// and all figures are whole numbers.
pub(crate) fn brute_force(problem: &Problem) -> Option<(Cost, Cost)> {
    let fleet = match problem.auto_vehicles {
        true => vec![problem.vehicles[0].clone(); problem.stops.len().max(1)],
        false => problem.vehicles.clone(),
    };
    let ends: Vec<_> = fleet.iter().map(|vehicle| vehicle.end).collect();
    let mut trial =
        Trial { problem, fleet: &fleet, unvisited: problem.stops.clone(), ends, best: None };
    trial.begin(0, (0, 0));
    trial.best
}

struct Trial<'a> {
    problem: &'a Problem,
    fleet: &'a [FleetVehicle],
    unvisited: Vec<Location>,
    /// Those from the current vehicle's place on are unused.
    ends: Vec<Option<Location>>,
    best: Option<(Cost, Cost)>,
}

#[derive(Clone, Copy, Default)]
struct SoFar {
    stops: usize,
    cost: Cost,
    load: f64,
}

impl Trial<'_> {
    /// `done` is the value and the total of the vehicles before this one.
    fn begin(&mut self, vehicle: usize, done: (Cost, Cost)) {
        let is_last = vehicle == self.fleet.len();
        if self.unvisited.is_empty() && (is_last || self.problem.auto_vehicles) {
            self.best = Some(self.best.map_or(done, |best| best.min(done)));
        } else if !is_last {
            self.extend(vehicle, self.fleet[vehicle].start, SoFar::default(), done);
        }
    }

    fn extend(&mut self, vehicle: usize, at: Option<Location>, route: SoFar, done: (Cost, Cost)) {
        let (problem, limits) = (self.problem, &self.fleet[vehicle].limits);
        let reach = |to: Option<Location>| {
            let leg = at.zip(to).map_or(0, |(from, to)| problem.costs.matrix().get(from, to));
            let is_in_time = limits.max_route.is_none_or(|most| (route.cost + leg) as f64 <= most);
            (leg != FORBIDDEN && is_in_time).then(|| route.cost + leg)
        };
        if limits.max_stops.is_some_and(|most| route.stops > most)
            || limits.capacity(0).is_some_and(|most| route.load > most)
        {
            return;
        }
        for place in 0..self.unvisited.len() {
            let stop = self.unvisited.remove(place);
            let figure = |figures: &[f64]| {
                figures.get(problem.stop_at(stop).unwrap().index()).copied().unwrap_or(0.0)
            };
            if let Some(cost) = reach(Some(stop)) {
                let (cost, load) = (
                    cost + figure(&problem.services) as Cost,
                    route.load + figure(&problem.demands),
                );
                self.extend(
                    vehicle,
                    Some(stop),
                    SoFar { stops: route.stops + 1, cost, load },
                    done,
                );
            }
            self.unvisited.insert(place, stop);
        }
        // The vehicles of an unlimited fleet are alike, so those that work come first.
        let least_stops = limits.min_stops.unwrap_or(0).max(problem.auto_vehicles.into());
        let has_choice = problem.ends == Ends::Unpaired && !problem.auto_vehicles;
        let last_end = if has_choice { self.ends.len() - 1 } else { vehicle };
        for end in (vehicle..=last_end).filter(|_| route.stops >= least_stops) {
            let Some(cost) = reach(self.ends[end]) else { continue };
            let fixed_cost = limits.fixed_cost.filter(|_| route.stops > 0).unwrap_or(0.0);
            let total = done.1 + cost + fixed_cost as Cost;
            self.ends.swap(vehicle, end);
            self.begin(vehicle + 1, (problem.objective.choose(total, done.0.max(cost)), total));
            self.ends.swap(vehicle, end);
        }
    }
}

/// Whether the checker finds that `argument` shows its bound.
pub(crate) fn is_confirmed(problem: &Problem, argument: Argument) -> bool {
    let (fingerprint, lower_bound) = (problem.fingerprint(), problem.costs.amount(argument.bound));
    crate::verify_certificate(problem, &Certificate { fingerprint, lower_bound, argument }).is_ok()
}

/// Changes one part of `tree`, by a little or to an extreme.
pub(crate) fn mutate(rng: &mut Rng, tree: &mut Tree) {
    fn number(rng: &mut Rng, old: i64) -> i64 {
        let near = old.saturating_add(rng.i64(-2..3));
        [near, old.saturating_mul(2), old / 2, old.saturating_neg(), 0, i64::MAX, i64::MIN]
            [rng.usize(..7)]
    }
    fn nodes(rng: &mut Rng, nodes: &mut Vec<Node>) {
        match rng.bool() {
            true => nodes.push(Node::new(rng.usize(..12))),
            false => nodes.truncate(rng.usize(..=nodes.len())),
        }
    }
    fn duals(rng: &mut Rng, duals: &mut Duals) {
        match (rng.u8(..8), rng.choice(&mut duals.rows), rng.choice(&mut duals.cuts)) {
            (0, ..) => duals.scale = number(rng, duals.scale),
            (1, ..) => duals.cuts.push((rng.usize(..12), rng.i64(0..1 << 20))),
            (2, _, Some((cut, _))) => *cut = rng.usize(..12),
            (3 | 4, _, Some((_, dual))) | (5 | 6, Some(dual), _) => *dual = number(rng, *dual),
            _ if rng.u8(..8) == 0 => duals.rows.push(0),
            _ => {}
        }
    }
    let (step, cut) = (rng.usize(..tree.steps.len().max(1)), rng.choice(&mut tree.cuts));
    match (rng.u8(..13), cut, rng.choice(&mut tree.workloads), tree.steps.get_mut(step)) {
        (0, Some(cut), ..) => cut.places = rng.usize(..4)..rng.usize(..8),
        (1, Some(cut), ..) => nodes(rng, &mut cut.starts),
        (2, Some(cut), ..) => nodes(rng, &mut cut.ends),
        (3, Some(cut), ..) if cut.list < tree.lists.len() => nodes(rng, &mut tree.lists[cut.list]),
        (4, Some(cut), ..) => cut.list = rng.usize(..3),
        (5, _, Some(workload), _) => workload.cut = rng.usize(..12),
        (6 | 7, _, Some(workload), _) => duals(rng, &mut workload.duals),
        (9, Some(cut), ..) if rng.bool() => cut.teeth.push(rng.usize(..12)),
        (9, Some(cut), ..) => drop(cut.teeth.pop()),
        (10, Some(cut), ..) => cut.is_path = !cut.is_path,
        (8, .., Some(_)) => drop(tree.steps.remove(step)),
        (.., Some(Step::Duals(own))) => duals(rng, own),
        (.., Some(Step::Split { from, to })) => {
            let side = if rng.bool() { from } else { to };
            nodes(rng, side);
        }
        (.., Some(Step::Count { cut, most })) => {
            *if rng.bool() { cut } else { most } = rng.usize(..4)
        }
        _ => tree.steps.insert(step, Step::Close),
    }
}
