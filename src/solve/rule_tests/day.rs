//! Seeded days in whole numbers, under any mix of rules.

use fastrand::Rng;

use crate::model::Role;
use crate::{Costs, Ends, Objective, Place, Problem, ProblemBuilder, Shipment, Stop, Vehicle};

/// A limit that is not given, or a forbidden arc.
pub(super) const NEVER: i64 = 1 << 40;

pub(super) type Span = [i64; 2];
type Table = Vec<Vec<i64>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Call {
    Task(usize),
    Reload,
}

/// A task. A pickup's delivery follows it, and they come after all stops.
#[derive(Clone, Debug, Default)]
pub(super) struct Task {
    /// For an end of a shipment, whether it is the pickup. Its amount is the `demand`.
    pub(super) boards: Option<bool>,
    pub(super) at: usize,
    pub(super) service: i64,
    pub(super) setup: i64,
    pub(super) demand: [i64; 3],
    pub(super) pickup: [i64; 3],
    pub(super) windows: Vec<Span>,
    pub(super) due: Option<i64>,
    /// Its cost, and the most of it.
    pub(super) lateness: Option<[i64; 2]>,
    pub(super) release: i64,
    pub(super) needs_skill: bool,
    pub(super) only_van: Option<usize>,
    pub(super) after: Option<usize>,
    pub(super) priority: Option<usize>,
    pub(super) prize: Option<i64>,
    pub(super) is_in_group: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Van {
    pub(super) start: Option<usize>,
    pub(super) end: Option<usize>,
    pub(super) hours: Span,
    pub(super) capacity: [i64; 3],
    pub(super) max_route: Option<i64>,
    pub(super) max_duration: Option<i64>,
    pub(super) max_distance: Option<i64>,
    pub(super) leave_by: Option<i64>,
    pub(super) min_stops: usize,
    pub(super) fixed_cost: i64,
    pub(super) stays_if_idle: bool,
    pub(super) service_rate: Option<i64>,
    /// For cost, distance and duration.
    pub(super) rates: Option<[i64; 3]>,
    /// For travel and service.
    pub(super) factors: Option<[i64; 2]>,
    pub(super) breaks: Vec<(i64, Vec<Span>)>,
    /// Where, for how long, and how often.
    pub(super) reload: Option<(usize, i64, Option<usize>)>,
    pub(super) has_skill: bool,
    pub(super) has_profile: bool,
    pub(super) first: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Day {
    pub(super) costs: Table,
    pub(super) durations: Option<Table>,
    pub(super) distances: Option<Table>,
    /// Its costs, which are its times.
    pub(super) profile: Option<Table>,
    pub(super) kinds_of_load: usize,
    pub(super) tasks: Vec<Task>,
    pub(super) vans: Vec<Van>,
    pub(super) is_unpaired: bool,
    pub(super) is_unlimited: bool,
    pub(super) is_longest: bool,
    pub(super) revisit: bool,
}

fn one_in(rng: &mut Rng, odds: u8) -> bool {
    rng.u8(..odds) == 0
}

fn maybe(rng: &mut Rng, odds: u8, range: std::ops::Range<i64>) -> Option<i64> {
    one_in(rng, odds).then(|| rng.i64(range))
}

fn span(rng: &mut Rng, latest: i64, lengths: std::ops::Range<i64>) -> Span {
    let opens = maybe(rng, 2, 0..latest).unwrap_or(0);
    [opens, maybe(rng, 2, lengths).map_or(NEVER, |length| opens + length)]
}

fn table(rng: &mut Rng, size: usize) -> Table {
    let has_gaps = one_in(rng, 5);
    let mut cell = |is_same| match is_same {
        true => 0,
        false if has_gaps && one_in(rng, 8) => NEVER,
        false => rng.i64(0..20),
    };
    (0..size).map(|from| (0..size).map(|to| cell(from == to)).collect()).collect()
}

impl Task {
    pub(super) fn role(&self) -> Role {
        self.boards.map_or(Role::Stop, |boards| if boards { Role::Pickup } else { Role::Delivery })
    }
}

impl Day {
    /// With one window a stop, and one kind of load. Its costs break the triangle inequality, and its
    /// stops share locations.
    pub(super) fn with_windows(rng: &mut Rng, most_tasks: usize) -> Self {
        let size = rng.usize(1..6);
        let (costs, durations) = (table(rng, size), one_in(rng, 3).then(|| table(rng, size)));
        let task = |rng: &mut Rng| Task {
            at: rng.usize(..size),
            service: rng.i64(0..6),
            demand: [(); 3].map(|()| rng.i64(0..5)),
            windows: vec![span(rng, 60, 0..40)],
            ..Task::default()
        };
        let side = |rng: &mut Rng| (!one_in(rng, 5)).then(|| rng.usize(..size));
        let van = |rng: &mut Rng| Van {
            start: side(rng),
            end: side(rng),
            hours: span(rng, 15, 30..110),
            capacity: [(); 3].map(|()| maybe(rng, 3, 4..14).unwrap_or(NEVER)),
            max_route: maybe(rng, 6, 20..70),
            max_duration: maybe(rng, 4, 20..80),
            min_stops: usize::from(one_in(rng, 8)),
            fixed_cost: maybe(rng, 4, 0..20).unwrap_or(0),
            stays_if_idle: rng.bool(),
            service_rate: maybe(rng, 4, 0..3),
            ..Van::default()
        };
        let tasks = (0..rng.usize(..=most_tasks)).map(|_| task(rng)).collect();
        let mut vans: Vec<Van> = (0..rng.usize(1..4)).map(|_| van(rng)).collect();
        if one_in(rng, 3) {
            vans = vec![vans[0].clone(); vans.len()];
        }
        let revisit = durations.is_none() && one_in(rng, 5);
        let (is_unpaired, is_longest) = (one_in(rng, 4), one_in(rng, 4));
        let day = Self { costs, durations, tasks, vans, kinds_of_load: 1, ..Self::default() };
        Self { is_unpaired, is_longest, revisit, ..day }
    }

    /// Each further rule is on in a quarter of these.
    pub(super) fn with_any_rules(rng: &mut Rng, most_tasks: usize) -> Self {
        let mut day = Self::with_windows(rng, most_tasks);
        day.kinds_of_load = [1, 1, 2, 3][rng.usize(..4)];
        day.add_to_tasks(rng);
        day.add_to_vans(rng);
        day.tie_tasks(rng);
        day.revisit &= day.distances.is_none() && day.profile.is_none();
        day
    }

    fn add_to_tasks(&mut self, rng: &mut Rng) {
        let rules: [fn(&mut Task, &mut Rng); 9] = [
            |it, rng| it.setup = rng.i64(1..6),
            |it, rng| it.pickup = [(); 3].map(|()| rng.i64(0..6)),
            |it, rng| it.due = Some(rng.i64(20..90)),
            |it, rng| it.release = rng.i64(0..30),
            |it, _| it.needs_skill = true,
            |it, rng| {
                let [opens, closes] =
                    [rng.i64(1..20), rng.i64(20..40)].map(|gap| it.windows[0][1] + gap);
                it.windows.extend((closes < NEVER).then_some([opens, closes]));
            },
            |it, rng| {
                let lateness = [rng.i64(0..3), maybe(rng, 2, 0..15).unwrap_or(NEVER)];
                let has_limit = it.due.is_some() || it.windows[0][1] < NEVER;
                it.lateness = has_limit.then_some(lateness);
            },
            |it, rng| it.priority = Some(rng.usize(..3)),
            |it, rng| it.prize = Some(rng.i64(0..30)),
        ];
        for rule in rules {
            for task in if one_in(rng, 4) { &mut self.tasks[..] } else { &mut [] } {
                rng.bool().then(|| rule(task, rng));
            }
        }
        for task in &mut self.tasks {
            task.prize = task.prize.filter(|_| !self.is_longest && task.priority.is_none());
            task.only_van = one_in(rng, 16).then(|| rng.usize(..self.vans.len()));
        }
    }

    fn add_to_vans(&mut self, rng: &mut Rng) {
        let size = self.costs.len();
        self.distances = one_in(rng, 4).then(|| table(rng, size));
        self.profile = (self.distances.is_none() && one_in(rng, 6)).then(|| table(rng, size));
        let is_on = [(); 5].map(|()| one_in(rng, 4));
        for van in &mut self.vans {
            let mut pause = |from: i64| {
                let [opens, closes] = [from + rng.i64(0..8), from + rng.i64(8..16)];
                let second = one_in(rng, 4).then_some([closes + 4, closes + 8]);
                (rng.i64(1..8), [[opens, closes]].into_iter().chain(second).collect())
            };
            van.breaks =
                [10, 40].map(&mut pause)[..if is_on[0] { rng.usize(..3) } else { 0 }].into();
            van.leave_by = maybe(rng, 2, 0..20).filter(|_| is_on[1]).map(|it| van.hours[0] + it);
            van.factors = is_on[2].then(|| [rng.i64(1..3), rng.i64(1..3)]);
            let per_distance = if self.distances.is_some() { rng.i64(0..3) } else { 0 };
            van.rates = is_on[3].then(|| [rng.i64(0..3), per_distance, rng.i64(0..3)]);
            van.max_distance = maybe(rng, 2, 15..50).filter(|_| self.distances.is_some());
            if is_on[4] {
                van.reload = Some((rng.usize(..size), rng.i64(0..4), rng.bool().then_some(1)));
                van.capacity[0] = rng.i64(4..7);
            }
            (van.has_skill, van.has_profile) =
                (!one_in(rng, 3), self.profile.is_some() && rng.bool());
        }
    }

    /// Makes shipments of the last tasks, and gives the first an order or a group.
    fn tie_tasks(&mut self, rng: &mut Rng) {
        let mut stops = self.tasks.len();
        while stops >= 2 && one_in(rng, 4) {
            stops -= 2;
            let (pickup, delivery) = (self.tasks[stops].clone(), self.tasks[stops + 1].clone());
            let Task { demand, needs_skill, only_van, priority, prize, .. } = pickup;
            for (side, end) in [pickup, delivery].into_iter().enumerate() {
                let end = Task { boards: Some(side == 0), pickup: [0; 3], release: 0, ..end };
                self.tasks[stops + side] =
                    Task { demand, needs_skill, only_van, priority, prize, ..end };
            }
        }
        let (tie, is_optional) = (rng.u8(..8), rng.bool());
        let Some(tied) = self.tasks[..stops].get_mut(..2).filter(|_| tie < 4) else { return };
        for task in tied.iter_mut() {
            (task.is_in_group, task.prize) = (tie < 2, None);
            task.priority = (tie < 2 && is_optional).then(|| rng.usize(..3));
        }
        tied[0].after = (tie == 2).then_some(1);
        self.vans[0].first = (tie == 3).then_some(0);
    }

    /// A day whose windows are drawn around the times of some random routes, and their value.
    pub(super) fn planted(rng: &mut Rng, count: usize) -> (Self, i64) {
        let points: Vec<[i64; 2]> = (0..30).map(|_| [rng.i64(0..30), rng.i64(0..30)]).collect();
        let cost =
            |from: &[i64; 2], to: &[i64; 2]| (from[0] - to[0]).abs() + 2 * (to[1] - from[1]).max(0);
        let costs: Table =
            points.iter().map(|from| points.iter().map(|to| cost(from, to)).collect()).collect();
        let shape = Self::with_windows(rng, 0);
        let mut day = Self { costs, durations: None, revisit: false, ..shape.clone() };
        let van = |van: &Van| Van {
            hours: [0, 2000],
            capacity: [40; 3],
            max_route: None,
            max_duration: None,
            ..van.clone()
        };
        day.vans = shape.vans.iter().cycle().take(6).map(van).collect();
        let (mut routes, mut clocks) =
            (vec![Vec::new(); 6], Vec::from_iter(day.vans.iter().map(|it| (it.start, 0))));
        for stop in 0..count {
            let (at, service, (last, time)) = (rng.usize(..30), rng.i64(0..10), clocks[stop % 6]);
            let begin = time + last.map_or(0, |last| day.costs[last][at]);
            let windows = vec![[(begin - rng.i64(0..40)).max(0), begin + rng.i64(0..40)]];
            let demand = [rng.i64(0..5); 3];
            day.tasks.push(Task { at, service, demand, windows, ..Task::default() });
            routes[stop % 6].push(Call::Task(stop));
            clocks[stop % 6] = (Some(at), begin + service);
        }
        let value = day.rank(&routes).unwrap()[2];
        (day, value)
    }

    /// With all costs, times and loads over `divisor`. A stop's or a shipment's name is the number
    /// of its first task.
    pub(super) fn builder(&self, divisor: f64) -> ProblemBuilder {
        let scale = Scale { divisor, kinds: self.kinds_of_load };
        let table = |rows: &Table| {
            let row = |row: &Vec<i64>| Vec::from_iter(row.iter().map(|&it| scale.of(it)));
            Costs::from_rows(&Vec::from_iter(rows.iter().map(row))).unwrap()
        };
        let tasks = |role| self.tasks.iter().enumerate().filter(move |it| it.1.role() == role);
        let stops = tasks(Role::Stop).map(|(it, task)| scale.stop(task).name(it.to_string()));
        let shipments = tasks(Role::Pickup).map(|(number, task)| {
            let mut shipment = Shipment::new(scale.end(task), scale.end(&self.tasks[number + 1]));
            shipment.terms = scale.job(Stop::at(0), task).terms;
            shipment.name(number.to_string()).amount(scale.loads(task.demand))
        });
        let vans = self.vans.iter().enumerate();
        let mut builder = Problem::builder(table(&self.costs))
            .stops(stops)
            .shipments(shipments)
            .fleet(vans.map(|(it, van)| scale.vehicle(van).name(format!("van {it}"))))
            .ends(if self.is_unpaired { Ends::Unpaired } else { Ends::Paired })
            .objective(if self.is_longest { Objective::Longest } else { Objective::Total })
            .revisit(self.revisit);
        builder = self.durations.iter().map(table).fold(builder, ProblemBuilder::durations);
        builder = self.distances.iter().map(table).fold(builder, ProblemBuilder::distances);
        builder =
            self.profile.iter().fold(builder, |it, own| it.profile("own", table(own), None, None));
        if self.is_unlimited {
            builder.fleet([scale.vehicle(&self.vans[0])]).auto_vehicles()
        } else {
            builder
        }
    }
}

#[derive(Clone, Copy)]
struct Scale {
    divisor: f64,
    kinds: usize,
}

impl Scale {
    fn of(self, figure: i64) -> f64 {
        if figure >= NEVER { f64::INFINITY } else { figure as f64 / self.divisor }
    }

    fn loads(self, loads: [i64; 3]) -> Vec<f64> {
        loads[..self.kinds].iter().map(|&load| self.of(load)).collect()
    }

    /// `None` for 0, so that the rule is not used.
    fn given(self, figure: i64) -> Option<f64> {
        (figure > 0).then(|| self.of(figure))
    }

    fn end(self, task: &Task) -> Stop {
        let window = |stop: Stop, it: &Span| stop.window(self.of(it[0]), self.of(it[1]));
        let mut stop = task.windows.iter().fold(Stop::at(task.at), window);
        (stop.terms.setup, stop.terms.due) =
            (self.given(task.setup), task.due.map(|it| self.of(it)));
        if let Some([cost, most]) = task.lateness {
            stop = stop.late_cost(cost as f64).max_late(self.of(most));
        }
        stop.service(self.of(task.service))
    }

    fn job(self, mut stop: Stop, task: &Task) -> Stop {
        stop = task.priority.iter().fold(stop, |it, &own| it.optional(true).priority(own));
        stop = task.only_van.iter().fold(stop, |it, van| it.vehicles([format!("van {van}")]));
        stop.terms.prize = task.prize.map(|prize| self.of(prize));
        stop.skills(task.needs_skill.then_some("cold"))
    }

    fn stop(self, task: &Task) -> Stop {
        let mut stop = self.job(self.end(task), task).demands(self.loads(task.demand));
        stop = if task.pickup == [0; 3] { stop } else { stop.pickups(self.loads(task.pickup)) };
        stop.terms.release = self.given(task.release);
        stop.terms.group = task.is_in_group.then(|| "either".into());
        stop.after(task.after.map(|it| it.to_string()))
    }

    fn vehicle(self, van: &Van) -> Vehicle {
        let [start, end] = [van.start, van.end].map(|side| side.map_or(Place::Open, Place::Row));
        let limit = |limit: Option<i64>| self.of(limit.unwrap_or(NEVER));
        let mut vehicle = Vehicle::new()
            .start(start)
            .end(end)
            .hours(self.of(van.hours[0]), self.of(van.hours[1]))
            .capacities(self.loads(van.capacity))
            .max_route(limit(van.max_route))
            .max_duration(limit(van.max_duration))
            .max_distance(limit(van.max_distance))
            .leave_by(limit(van.leave_by))
            .min_stops(van.min_stops)
            .fixed_cost(self.of(van.fixed_cost))
            .stays_if_idle(van.stays_if_idle)
            .skills(van.has_skill.then_some("cold"))
            .first(van.first.map(|it| it.to_string()));
        vehicle = van.service_rate.iter().fold(vehicle, |it, &rate| it.service_rate(rate as f64));
        vehicle.limits.profile = van.has_profile.then(|| "own".into());
        if let Some([cost, distance, duration]) = van.rates.map(|it| it.map(|it| it as f64)) {
            vehicle = vehicle.cost_rate(cost).distance_rate(distance).duration_rate(duration);
        }
        if let Some([travel, service]) = van.factors {
            vehicle = vehicle.travel_factor(travel as f64).service_factor(service as f64);
        }
        if let Some((at, time, most)) = van.reload {
            vehicle = vehicle.reload([at], self.of(time), most);
        }
        van.breaks.iter().fold(vehicle, |vehicle, (time, windows)| {
            vehicle.take_break(
                self.of(*time),
                windows.iter().map(|it| (self.of(it[0]), self.of(it[1]))),
            )
        })
    }
}
