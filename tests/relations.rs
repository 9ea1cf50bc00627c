//! Changes to a problem whose effect on the optimum is known. They need no oracle, so they reach
//! sizes that only the search and branch and cut can prove.

use fastrand::Rng;
use fleetbound::{Costs, Ends, Objective, Options, Place, Problem, Status, Vehicle, solve};

#[derive(Clone, Debug)]
struct Case {
    costs: Vec<Vec<f64>>,
    services: Vec<f64>,
    /// Each vehicle's start and end.
    sides: Vec<[Option<usize>; 2]>,
    fixed_cost: f64,
    ends: Ends,
    objective: Objective,
    revisit: bool,
}

impl Case {
    fn random(rng: &mut Rng) -> Self {
        let objective = [Objective::Total, Objective::Longest][rng.usize(..2)];
        let size = if objective == Objective::Total { rng.usize(6..32) } else { rng.usize(6..12) };
        let vehicles = rng.usize(1..4);
        let mut cost = |is_forbidden: u8| match rng.u8(..100) {
            drawn if drawn < is_forbidden => f64::INFINITY,
            _ => f64::from(rng.u8(..100)),
        };
        let costs = (0..size).map(|_| (0..size).map(|_| cost(5)).collect()).collect();
        let (services, fixed_cost) = ((0..size).map(|_| cost(0)).collect(), cost(0));
        let mut side = || Some(rng.usize(..3)).filter(|_| rng.u8(..4) > 0);
        Self {
            sides: (0..vehicles).map(|_| [side(), side()]).collect(),
            fixed_cost: if size < 12 { fixed_cost } else { 0.0 },
            ends: [Ends::Paired, Ends::Unpaired][rng.usize(..2)],
            revisit: rng.u8(..4) == 0,
            costs,
            services,
            objective,
        }
    }

    fn optimum(&self) -> f64 {
        let place = |side: Option<usize>| side.map_or(Place::Open, Place::Row);
        let vehicle = |&[start, end]: &[_; 2]| Vehicle::new().start(place(start)).end(place(end));
        let problem = Problem::builder(Costs::from_rows(&self.costs).unwrap())
            .fleet(self.sides.iter().map(vehicle))
            .services(self.services.clone())
            .fixed_cost(self.fixed_cost)
            .ends(self.ends)
            .objective(self.objective)
            .revisit(self.revisit);
        let options = Options::new().threads(1).iterations(1_000_000);
        let plan = solve(&problem.build().unwrap(), &options).unwrap();
        assert_eq!(plan.status(), Status::Optimal, "{self:?}");
        plan.value()
    }

    fn with_costs(&self, cost: impl Fn(usize, usize) -> f64) -> Self {
        let all = 0..self.costs.len();
        let costs = all.clone().map(|from| all.clone().map(|to| cost(from, to)).collect());
        Self { costs: costs.collect(), ..self.clone() }
    }
}

/// `change` gives a case, and the factor by which its optimum differs.
fn check(seed: u64, change: impl Fn(&Case, &mut Rng) -> (Case, f64)) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..60 {
        let case = Case::random(&mut rng);
        let (changed, factor) = change(&case, &mut rng);
        let (found, expected) = (changed.optimum(), factor * case.optimum());
        assert!((found - expected).abs() <= 1e-12 * expected, "{found} for {expected}: {case:?}");
    }
}

#[test]
fn relabelling_the_locations_and_the_vehicles_keeps_the_optimum() {
    check(1, |case, rng| {
        let mut old: Vec<usize> = (0..case.costs.len()).collect();
        rng.shuffle(&mut old);
        let new = |side: Option<usize>| old.iter().position(|&row| Some(row) == side);
        let mut changed = case.with_costs(|from, to| case.costs[old[from]][old[to]]);
        changed.services = old.iter().map(|&row| case.services[row]).collect();
        changed.sides = case.sides.iter().rev().map(|sides| sides.map(new)).collect();
        (changed, 1.0)
    });
}

#[test]
fn transposing_the_costs_and_swapping_starts_and_ends_keeps_the_optimum() {
    check(2, |case, _| {
        let mut changed = case.with_costs(|from, to| case.costs[to][from]);
        changed.sides.iter_mut().for_each(|sides| sides.reverse());
        (changed, 1.0)
    });
}

/// The factors lead to cells of each width, to decimals, and to costs that no decimal holds.
#[test]
fn scaling_the_costs_scales_the_optimum() {
    check(3, |case, rng| {
        let (times, over) =
            [(3.0, 1.0), (1e4, 1.0), (1e9, 1.0), (1.0, 100.0), (1.0, 7.0)][rng.usize(..5)];
        let scaled = |cost: f64| cost * times / over;
        let mut changed = case.with_costs(|from, to| scaled(case.costs[from][to]));
        changed.services = case.services.iter().copied().map(scaled).collect();
        changed.fixed_cost = scaled(case.fixed_cost);
        (changed, times / over)
    });
}
