//! Every mix of limits against a brute force that knows only the numbers that a user gives.

use fastrand::Rng;

use super::{DefaultMethod, auto, solve, solve_by};
use crate::model::{StatedPlan, StatedRoute};
use crate::{Costs, Ends, ErrorKind, Objective, Options, Place, Problem, Vehicle, verify};

const NO_WAY: u32 = 1_000_000;

#[derive(Clone, Copy, Debug)]
struct Van {
    start: Option<usize>,
    end: Option<usize>,
    min_stops: usize,
    max_stops: Option<usize>,
    max_route: Option<u32>,
    capacity: Option<u32>,
    fixed_cost: u32,
}

/// In whole numbers. The problem has them divided, so that they are decimals or endless.
#[derive(Debug)]
struct Case {
    costs: Vec<Vec<u32>>,
    services: Vec<u32>,
    demands: Vec<u32>,
    /// An unlimited fleet has one for each stop.
    vans: Vec<Van>,
    stops: Vec<usize>,
    is_auto: bool,
    ends: Ends,
    objective: Objective,
    revisit: bool,
    divisor: f64,
}

/// Each van's stops, and whose end it takes.
type Attempt = Vec<(Vec<usize>, usize)>;

fn random_van(rng: &mut Rng) -> Van {
    let mut side = || Some(rng.usize(..2)).filter(|_| rng.u8(..5) > 0);
    Van {
        start: side(),
        end: side(),
        min_stops: [0, 0, 0, 0, 1, 2][rng.usize(..6)],
        max_stops: (rng.u8(..3) == 0).then(|| rng.usize(..5)),
        max_route: rng.bool().then(|| rng.u32(10..70)),
        capacity: rng.bool().then(|| rng.u32(3..14)),
        fixed_cost: if rng.bool() { rng.u32(..20) } else { 0 },
    }
}

impl Case {
    fn random(rng: &mut Rng) -> Self {
        let (size, is_auto, are_alike) = (rng.usize(2..7), rng.u8(..4) == 0, rng.bool());
        let first = random_van(rng);
        let van = |_| if are_alike || is_auto { first } else { random_van(rng) };
        let mut vans: Vec<Van> = (0..1 + size % 3).map(van).collect();
        let is_stop =
            |&at: &usize| vans.iter().all(|van| van.start != Some(at) && van.end != Some(at));
        let stops: Vec<usize> = (0..size).filter(is_stop).take(5).collect();
        let size = size.min(stops.last().map_or(2, |&last| last + 1).max(2));
        if is_auto {
            vans = vec![Van { min_stops: 0, ..first }; stops.len().max(1)];
        }
        let (has_gaps, most_service) = (rng.u8(..4) == 0, rng.u32(1..3).pow(3));
        let mut cost = |from, to| match from == to {
            true => 0,
            false if has_gaps && rng.u8(..4) == 0 => NO_WAY,
            false => rng.u32(..20),
        };
        Self {
            costs: (0..size).map(|from| (0..size).map(|to| cost(from, to)).collect()).collect(),
            services: (0..size).map(|_| rng.u32(..most_service)).collect(),
            demands: (0..size).map(|_| rng.u32(..6)).collect(),
            ends: if !is_auto && rng.u8(..3) == 0 { Ends::Unpaired } else { Ends::Paired },
            objective: if rng.bool() { Objective::Total } else { Objective::Longest },
            revisit: rng.u8(..4) == 0,
            divisor: [1.0, 1.0, 100.0, 7.0][rng.usize(..4)],
            vans,
            stops,
            is_auto,
        }
    }

    fn problem(&self) -> Problem {
        let real = |whole: u32| match whole {
            NO_WAY => f64::INFINITY,
            _ => f64::from(whole) / self.divisor,
        };
        let reals = |wholes: &[u32]| wholes.iter().copied().map(real).collect::<Vec<_>>();
        let place = |side: Option<usize>| side.map_or(Place::Open, Place::Row);
        let vehicle = |van: &Van| {
            let vehicle = Vehicle::new().start(place(van.start)).end(place(van.end));
            (van.max_stops.into_iter().fold(vehicle, Vehicle::max_stops))
                .min_stops(van.min_stops)
                .max_route(real(van.max_route.unwrap_or(NO_WAY)))
                .capacity(real(van.capacity.unwrap_or(NO_WAY)))
                .fixed_cost(real(van.fixed_cost))
        };
        let rows: Vec<_> = self.costs.iter().map(|row| reals(row)).collect();
        let builder = Problem::builder(Costs::from_rows(&rows).unwrap())
            .fleet(self.vans.iter().map(vehicle))
            .services(reals(&self.services))
            .demands(reals(&self.demands))
            .ends(self.ends)
            .objective(self.objective)
            .revisit(self.revisit);
        if self.is_auto { builder.auto_vehicles() } else { builder }.build().unwrap()
    }

    fn legs(&self) -> Vec<Vec<u32>> {
        let (mut legs, size) = (self.costs.clone(), self.costs.len());
        for via in (0..size).filter(|_| self.revisit) {
            for (from, to) in (0..size * size).map(|cell| (cell / size, cell % size)) {
                legs[from][to] = legs[from][to].min(legs[from][via] + legs[via][to]);
            }
        }
        legs
    }

    fn path(&self, van: &Van, (stops, end): &(Vec<usize>, usize)) -> Vec<usize> {
        van.start.into_iter().chain(stops.iter().copied()).chain(self.vans[*end].end).collect()
    }

    /// `None` if the attempt breaks a rule.
    fn value(&self, legs: &[Vec<u32>], attempt: &Attempt) -> Option<f64> {
        let (mut total, mut longest) = (0, 0);
        for (van, route @ (stops, _)) in self.vans.iter().zip(attempt) {
            if self.is_auto && stops.is_empty() {
                continue;
            }
            let sum = |figures: &[u32]| stops.iter().map(|&stop| figures[stop]).sum::<u32>();
            let travel: u32 =
                self.path(van, route).windows(2).map(|leg| legs[leg[0]][leg[1]]).sum();
            let cost = travel + sum(&self.services);
            let keeps_limits = cost <= van.max_route.unwrap_or(NO_WAY - 1)
                && sum(&self.demands) <= van.capacity.unwrap_or(u32::MAX)
                && (van.min_stops..=van.max_stops.unwrap_or(usize::MAX)).contains(&stops.len());
            keeps_limits.then_some(())?;
            total += cost + if stops.is_empty() { 0 } else { van.fixed_cost };
            longest = longest.max(cost);
        }
        Some(f64::from(self.objective.choose(total, longest)) / self.divisor)
    }

    fn attempts(&self) -> Vec<Attempt> {
        let mut attempts: Vec<Attempt> =
            vec![(0..self.vans.len()).map(|own| (Vec::new(), own)).collect()];
        for van in (1..self.vans.len()).filter(|_| self.ends == Ends::Unpaired) {
            for (mut attempt, other) in attempts
                .clone()
                .into_iter()
                .flat_map(|it| (0..van).map(move |other| (it.clone(), other)))
            {
                (attempt[van].1, attempt[other].1) = (attempt[other].1, attempt[van].1);
                attempts.push(attempt);
            }
        }
        for &stop in &self.stops {
            let mut longer = Vec::new();
            for attempt in &attempts {
                for (van, (stops, _)) in attempt.iter().enumerate() {
                    for gap in 0..=stops.len() {
                        longer.push(attempt.clone());
                        longer.last_mut().unwrap()[van].0.insert(gap, stop);
                    }
                    if self.is_auto && stops.is_empty() {
                        break;
                    }
                }
            }
            attempts = longer;
        }
        attempts
    }

    fn stated(&self, attempt: &Attempt) -> StatedPlan {
        let route =
            |(van, route)| StatedRoute { path: self.path(van, route), ..Default::default() };
        StatedPlan {
            routes: self.vans.iter().zip(attempt).map(route).collect(),
            ..Default::default()
        }
    }
}

fn is_close(one: f64, other: f64) -> bool {
    (one - other).abs() < 1e-9
}

/// Runs `check` on seeded cases, each with all its attempts and their values.
fn for_cases(count: u64, mut check: impl FnMut(&Case, &[(Attempt, Option<f64>)], &mut Rng)) {
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let case = Case::random(&mut rng);
        let legs = case.legs();
        let priced = case.attempts().into_iter().map(|it| (case.value(&legs, &it), it));
        check(&case, &priced.map(|(value, it)| (it, value)).collect::<Vec<_>>(), &mut rng);
    }
}

#[test]
fn the_checker_accepts_exactly_the_plans_that_keep_every_limit() {
    let mut verdicts = [0, 0];
    for_cases(1500, |case, attempts, rng| {
        let problem = case.problem();
        for (attempt, value) in rng.choose_multiple(attempts.iter(), 20) {
            match (verify(&problem, &case.stated(attempt)), value) {
                (Ok(verified), Some(value)) if is_close(verified.value(), *value) => {
                    verdicts[0] += 1
                }
                (Err(_), None) => verdicts[1] += 1,
                (verdict, _) => panic!("{verdict:?} for {value:?}: {attempt:?} of {case:?}"),
            }
        }
    });
    assert!(verdicts.iter().all(|&count| count > 3000), "{verdicts:?}");
}

#[test]
fn the_optimum_and_impossibility_agree_and_no_bound_exceeds_the_optimum() {
    let (mut verdicts, mut found) = ([0, 0], 0);
    for_cases(1500, |case, attempts, _| {
        let (problem, options) = (case.problem(), Options::new().threads(1).iterations(200));
        let optimum = attempts.iter().filter_map(|(_, value)| *value).reduce(f64::min);
        match (solve(&problem, &options), optimum) {
            (Ok(plan), Some(optimum))
                if is_close(plan.value(), optimum) && is_close(plan.lower_bound(), optimum) =>
            {
                verdicts[0] += 1
            }
            (Err(error), None) if error.kind() == ErrorKind::Impossible => verdicts[1] += 1,
            (solved, _) => panic!("{:?} for {optimum:?}: {case:?}", solved.map(|it| it.to_json())),
        }
        // What a large problem goes through.
        match (solve_by(auto::bound_and_search, &problem, &options), optimum) {
            (Ok(plan), Some(optimum)) if plan.lower_bound() <= optimum + 1e-9 => {
                found += usize::from(is_close(plan.value(), optimum))
            }
            (Err(error), _) if error.kind() == ErrorKind::NoPlanFound => {}
            (Err(error), None) if error.kind() == ErrorKind::Impossible => {}
            (solved, _) => panic!("{:?} for {optimum:?}: {case:?}", solved.map(|it| it.to_json())),
        }
    });
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
    // So short a search may miss an optimum, but seldom.
    assert!(found + 5 >= verdicts[0], "the search found {found} of {} optima", verdicts[0]);
}

#[test]
fn any_initial_plan_will_do_and_a_valid_one_is_never_made_worse() {
    let mut kept = 0;
    for_cases(1500, |case, attempts, rng| {
        let problem = case.problem();
        for (attempt, value) in rng.choose_multiple(attempts.iter(), 3) {
            let options = Options::new().threads(1).iterations(0).initial(case.stated(attempt));
            let at_once: DefaultMethod =
                |network, initial, _, budget| super::first_plan_only(network, initial, budget);
            match (solve_by(at_once, &problem, &options), value) {
                (Ok(plan), Some(value)) if plan.value() <= value + 1e-9 => kept += 1,
                (Ok(_), None) => {}
                (Err(error), None) if error.kind() != ErrorKind::Internal => {}
                (solved, _) => {
                    panic!("{:?} from {attempt:?}: {case:?}", solved.map(|it| it.to_json()))
                }
            }
        }
    });
    assert!(kept > 500, "{kept}");
}
