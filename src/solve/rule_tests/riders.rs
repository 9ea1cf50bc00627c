//! Rides, rests and company, against a brute force that tries every minute of every route.

use std::collections::HashSet;

use fastrand::Rng;

use crate::model::{Break, Loads, Window};
use crate::{Costs, ErrorKind, Options, Problem, Shipment, Status, Stop, Vehicle, solve};

const DAY_ENDS: i32 = 44;
const NO_LIMIT: i32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Demand,
    Collected,
    Pickup,
    /// It follows its pickup in the list.
    Delivery,
}

#[derive(Clone, Copy, Debug)]
struct Task {
    kind: Kind,
    at: usize,
    service: i32,
    window: [i32; 2],
    max_ride: i32,
    is_in_party: bool,
    cargo: usize,
}

#[derive(Debug)]
struct Day {
    times: Vec<Vec<i32>>,
    tasks: Vec<Task>,
    /// After driving, after working, and the duration.
    rest: [i32; 3],
    max_driving: i32,
    /// Its window, its duration and its most load. It is always taken.
    pause: Option<([i32; 2], i32, i32)>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct State {
    now: i32,
    served: usize,
    /// Of the leg to the next place.
    left: i32,
    spent: [i32; 2],
    has_paused: bool,
    /// The departure, and then the end of each service, where a ride with a limit began.
    boarded: [i32; 5],
}

impl Day {
    fn new(rng: &mut Rng) -> Self {
        let [has_rides, has_rest, has_pause, has_company] =
            [2, 2, 4, 3].map(|odds| rng.u8(..odds) == 0);
        let times = (0..4)
            .map(|from| (0..4).map(|to| if from == to { 0 } else { rng.i32(1..8) }).collect())
            .collect();
        let mut tasks = Vec::new();
        for kind in [
            [Kind::Demand, Kind::Collected][rng.usize(..2)],
            Kind::Demand,
            Kind::Pickup,
            Kind::Delivery,
        ] {
            let (opens, max_ride) = (
                rng.i32(0..25),
                if has_rides && rng.u8(..4) > 0 { rng.i32(5..18) } else { NO_LIMIT },
            );
            let window = if rng.bool() { [opens, opens + rng.i32(0..12)] } else { [0, DAY_ENDS] };
            let own = Task {
                kind,
                at: rng.usize(1..4),
                service: rng.i32(0..4),
                window,
                max_ride,
                is_in_party: has_company && rng.bool(),
                cargo: if has_company { rng.usize(..4) } else { 0 },
            };
            tasks.push(if kind == Kind::Delivery {
                Task { kind, at: own.at, service: own.service, window, ..tasks[2] }
            } else {
                own
            });
        }
        let limit = |rng: &mut Rng| if rng.bool() { rng.i32(4..14) } else { NO_LIMIT };
        let rest =
            if has_rest { [rng.i32(4..14), limit(rng), rng.i32(2..6)] } else { [NO_LIMIT; 3] };
        let opens = rng.i32(0..25);
        let pause =
            has_pause.then(|| ([opens, opens + rng.i32(0..10)], rng.i32(1..6), rng.i32(0..3)));
        Self {
            times,
            tasks,
            rest,
            max_driving: if rng.u8(..5) == 0 { rng.i32(10..20) } else { NO_LIMIT },
            pause,
        }
    }

    fn problem(&self) -> Problem {
        let rows = Vec::from_iter(
            self.times.iter().map(|row| Vec::from_iter(row.iter().map(|&it| f64::from(it)))),
        );
        let given = |limit: i32| (limit < NO_LIMIT).then_some(f64::from(limit));
        let end = |it: &Task| {
            Stop::at(it.at)
                .service(it.service.into())
                .window(it.window[0].into(), it.window[1].into())
        };
        let job = |it: &Task| {
            let mut terms = Stop::at(0).cargo(it.cargo.to_string()).terms;
            (terms.max_ride, terms.together) =
                (given(it.max_ride), it.is_in_party.then(|| "party".into()));
            terms
        };
        let stop = |it: &Task| {
            let stop =
                if it.kind == Kind::Demand { end(it).demand(1.0) } else { end(it).pickups([1.0]) };
            Stop { terms: stop.terms.or(&job(it)), ..stop }
        };
        let shipment = Shipment {
            terms: job(&self.tasks[2]),
            ..Shipment::new(end(&self.tasks[2]), end(&self.tasks[3]))
        }
        .amount([1.0]);
        let mut van = Vehicle::new()
            .hours(0.0, DAY_ENDS.into())
            .service_rate(0.0)
            .max_driving(given(self.max_driving).unwrap_or(f64::INFINITY));
        van = given(self.rest[2]).into_iter().fold(van, |van, duration| {
            van.rest(duration, given(self.rest[0]), given(self.rest[1]))
        });
        van.limits.breaks = self.pause.map(|([opens, closes], duration, most)| {
            vec![Break {
                duration: duration.into(),
                windows: vec![Window::between(opens.into(), closes.into())],
                max_load: Some(Loads::from(f64::from(most))),
                always: true,
            }]
        });
        let builder = Problem::builder(Costs::from_rows(&rows).unwrap())
            .stops(self.tasks[..2].iter().map(stop))
            .shipments([shipment]);
        builder.fleet([van.clone(), van]).apart("1", "2").build().unwrap()
    }

    /// The travel of the route along the tasks of `order`, if some times keep every rule.
    fn route(&self, order: &[usize]) -> Option<i32> {
        let tasks = Vec::from_iter(order.iter().map(|&it| self.tasks[it]));
        let places = Vec::from_iter([0].into_iter().chain(tasks.iter().map(|it| it.at)).chain([0]));
        let legs = Vec::from_iter(places.windows(2).map(|it| self.times[it[0]][it[1]]));
        let [pickup, delivery] = [2, 3].map(|task| order.iter().position(|&it| it == task));
        let has = |cargo| tasks.iter().any(|it| it.cargo == cargo);
        if pickup > delivery
            || pickup.is_some() != delivery.is_some()
            || has(1) && has(2)
            || legs.iter().sum::<i32>() > self.max_driving
        {
            return None;
        }
        let load = |served: usize| {
            let is_on_board = |(place, it): &(usize, &Task)| match it.kind {
                Kind::Demand => *place >= served,
                Kind::Collected => *place < served,
                kind => kind == Kind::Pickup && *place < served && delivery >= Some(served),
            };
            tasks.iter().enumerate().filter(is_on_board).count() as i32
        };
        let leaving =
            |now| State { now, left: legs[0], boarded: [now, 0, 0, 0, 0], ..State::default() };
        let (mut open, mut seen) = (Vec::from_iter((0..=DAY_ENDS).map(leaving)), HashSet::new());
        while let Some(mut state) = open.pop() {
            let is_tired = state.spent[0] > self.rest[0] || state.spent[1] > self.rest[1];
            state.spent = if self.rest[2] == NO_LIMIT { [0; 2] } else { state.spent };
            // A ride that is too long stays so, and one that is over is forgotten.
            let mut is_late = tasks[state.served..].iter().any(|it| it.window[1] < state.now);
            for from in 0..=state.served {
                let limit = |(place, it): (usize, &Task)| match it.kind {
                    Kind::Demand => (from == 0 && place >= state.served).then_some(it.max_ride),
                    Kind::Collected => (from == place + 1).then_some(it.max_ride),
                    Kind::Pickup => {
                        (from == place + 1 && delivery >= Some(state.served)).then_some(it.max_ride)
                    }
                    Kind::Delivery => None,
                };
                let most = tasks.iter().enumerate().filter_map(limit).min().unwrap_or(NO_LIMIT);
                is_late |= state.now - state.boarded[from] > most;
                state.boarded[from] *= i32::from(most < NO_LIMIT);
            }
            if state.now > DAY_ENDS || is_tired || is_late || !seen.insert(state) {
                continue;
            }
            let State { now, served, left, spent, .. } = state;
            open.extend([
                State { now: now + 1, ..state },
                State { now: now + self.rest[2], spent: [0; 2], ..state },
            ]);
            open.extend((left > 0).then(|| State {
                now: now + 1,
                left: left - 1,
                spent: spent.map(|it| it + 1),
                ..state
            }));
            if let Some((_, duration, _)) = self.pause.filter(|it| {
                !state.has_paused && (it.0[0]..=it.0[1]).contains(&now) && load(served) <= it.2
            }) {
                open.push(State {
                    now: now + duration,
                    has_paused: true,
                    spent: if duration >= self.rest[2] { [0; 2] } else { spent },
                    ..state
                });
            }
            let Some(task) = tasks.get(served) else {
                if left == 0 && (state.has_paused || self.pause.is_none() || order.is_empty()) {
                    return Some(legs.iter().sum());
                }
                continue;
            };
            if left == 0 && (task.window[0]..=task.window[1]).contains(&now) {
                let mut next = State {
                    now: now + task.service,
                    served: served + 1,
                    left: legs[served + 1],
                    spent: [spent[0], spent[1] + task.service],
                    ..state
                };
                next.boarded[served + 1] = next.now;
                open.push(next);
            }
        }
        None
    }

    fn optimum(&self) -> Option<i32> {
        let orders = (0..256usize)
            .map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3))
            .filter(|it| (0..4).all(|task| it.contains(&task)));
        let mut known = std::collections::HashMap::new();
        let plans = orders.flat_map(|order| {
            (0..=2).map(move |cut| [order[..cut].to_vec(), order[cut..].to_vec()])
        });
        let is_split = |routes: &[Vec<usize>; 2]| {
            routes.iter().all(|it| it.iter().any(|&task| self.tasks[task].is_in_party))
        };
        let mut cost =
            |route: Vec<usize>| *known.entry(route).or_insert_with_key(|route| self.route(route));
        plans
            .filter(|it| !is_split(it))
            .filter_map(|[one, other]| Some(cost(one)? + cost(other)?))
            .min()
    }
}

#[test]
fn small_days_agree_with_a_search_through_every_minute() {
    let (mut rng, mut plans, mut proven, mut missed, mut rests) = (Rng::with_seed(27), 0, 0, 0, 0);
    for case in 0..300 {
        let day = Day::new(&mut rng);
        match (
            solve(&day.problem(), &Options::new().threads(1).iterations(1000).seed(case)),
            day.optimum().map(f64::from),
        ) {
            (Ok(plan), Some(optimum)) => {
                assert!(
                    plan.lower_bound() <= optimum && optimum <= plan.value(),
                    "{plan} {optimum} {day:?}"
                );
                (plans, proven) =
                    (plans + 1, proven + usize::from(plan.status() == Status::Optimal));
                missed += usize::from(plan.value() > optimum);
                rests += plan.routes().iter().flat_map(|it| it.breaks()).count();
            }
            (Ok(plan), None) => panic!("there is no plan, but: {plan} {day:?}"),
            (Err(error), optimum) => {
                assert!(
                    error.kind() == ErrorKind::NoPlanFound
                        || error.kind() == ErrorKind::Impossible && optimum.is_none(),
                    "{error} {day:?}"
                );
                missed += usize::from(optimum.is_some());
            }
        }
    }
    println!("{plans} plans, {proven} proven, {missed} missed");
    assert!(
        plans > 100 && 2 * proven > plans && 50 * missed <= plans && rests > 60,
        "{plans} {proven} {missed} {rests}"
    );
}
