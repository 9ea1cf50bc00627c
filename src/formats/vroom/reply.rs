//! A reply. Its figures and its violations follow from the request, and from when each step begins.

use std::collections::{BTreeMap, HashMap};

use serde_json::{Map, Value, json};

use super::day::Day;
use super::request::{Kind, Point, Vehicle, Window};
use crate::model::{Costs, Location, Plan, Role};

/// The figures that a route adds up, and the summary again.
const SUMS: [&str; 7] =
    ["cost", "setup", "service", "duration", "waiting_time", "priority", "distance"];
/// In the order in which they are listed.
const CAUSES: [&str; 10] = [
    "lead_time",
    "delay",
    "load",
    "max_tasks",
    "skills",
    "precedence",
    "missing_break",
    "max_travel_time",
    "max_load",
    "max_distance",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum What {
    Start,
    Task(usize),
    /// Its place among its vehicle's.
    Break(usize),
    End,
}

/// From its start to its end, open or not, with the time at which each step begins.
pub(crate) struct Route {
    pub(super) vehicle: usize,
    pub(super) steps: Vec<(What, f64)>,
}

/// What a step asks.
pub(super) struct Demands {
    pub(super) row: Option<usize>,
    /// From the last step that has a place.
    pub(super) leg: Option<[usize; 2]>,
    pub(super) travel: f64,
    pub(super) setup: f64,
    pub(super) service: f64,
    pub(super) windows: Vec<Window>,
}

/// By how much `time` is early, if below 0, or late for the nearest of the `windows`.
pub(super) fn miss(windows: &[Window], time: f64) -> f64 {
    let each = windows.iter().map(|it| time - time.clamp(it[0].into(), it[1].into()));
    each.min_by(|one, other| one.abs().total_cmp(&other.abs())).unwrap_or(0.0)
}

fn read(table: &Costs, leg: Option<[usize; 2]>) -> f64 {
    leg.filter(|it| it[0] != it[1]).map_or(0.0, |[from, to]| table.between(from, to))
}

impl Day {
    pub(super) fn demands(&self, index: usize, steps: impl Iterator<Item = What>) -> Vec<Demands> {
        let (vehicle, mut last) = (&self.vehicles[index], None);
        let [opens, closes] = vehicle.time_window.unwrap_or([0, u32::MAX]);
        let of = |what: What| {
            let (row, [setup, service], windows) = match what {
                What::Start => (self.sides[index][0], [0; 2], Some(vec![[opens, u32::MAX]])),
                What::End => (self.sides[index][1], [0; 2], Some(vec![[0, closes]])),
                What::Break(at) => {
                    (None, [0, vehicle.breaks[at].service], vehicle.breaks[at].time_windows.clone())
                }
                What::Task(at) => (
                    Some(self.tasks[at].row),
                    self.tasks[at].job.times(vehicle),
                    self.tasks[at].job.time_windows.clone(),
                ),
            };
            let (leg, setup) =
                (last.zip(row).map(<[usize; 2]>::from), if last == row { 0 } else { setup });
            last = row.or(last);
            let travel =
                read(&self.tables[vehicle.profile()].roads.durations, leg) * vehicle.slowness();
            Demands {
                row,
                leg,
                travel,
                setup: setup.into(),
                service: service.into(),
                windows: windows.unwrap_or_default(),
            }
        };
        steps.map(of).collect()
    }

    fn identity(&self, task: usize) -> Map<String, Value> {
        let (kind, job) = (self.tasks[task].kind, &self.tasks[task].job);
        given(
            json!({"type": kind, "id": job.id, "description": job.description, "location": job.location, "location_index": job.location_index}),
        )
    }
}

fn given(object: Value) -> Map<String, Value> {
    let Value::Object(entries) = object else { unreachable!("it is one") };
    entries.into_iter().filter(|it| !it.1.is_null()).collect()
}

pub(crate) fn routes_of(day: &Day, plan: &Plan) -> Vec<Route> {
    let tasks: HashMap<_, _> = (0..day.tasks.len())
        .map(|it| ((day.name(it), day.tasks[it].kind == Kind::Delivery), it))
        .collect();
    let route = |(vehicle, route): (usize, &crate::model::Route)| {
        let mut steps = Vec::from_iter(route.visits.iter().map(|it| {
            Some((What::Task(tasks[&(it.name.clone()?, it.role == Role::Delivery)]), it.begin()?))
        }));
        for (number, rest) in route.rests.iter().enumerate().rev() {
            steps.insert(rest.before, Some((What::Break(number), rest.timing.begin.to_f64())));
        }
        let [leaves, ends] = route.span().filter(|_| !route.is_idle())?.map(|it| it.to_f64());
        let steps = [(What::Start, leaves)]
            .into_iter()
            .chain(steps.into_iter().flatten())
            .chain([(What::End, ends)]);
        Some(Route { vehicle, steps: steps.collect() })
    };
    plan.routes.iter().enumerate().filter_map(route).collect()
}

/// By cause, for how many seconds.
#[derive(Default)]
struct Violations(BTreeMap<usize, u64>);

impl Violations {
    fn add(&mut self, cause: &str, seconds: u64) {
        *self
            .0
            .entry(CAUSES.iter().position(|it| *it == cause).expect("it is one"))
            .or_default() += seconds;
    }

    fn take_in(&mut self, other: &Self) -> Value {
        other.0.iter().for_each(|(&cause, &seconds)| self.add(CAUSES[cause], seconds));
        other
            .0
            .iter()
            .map(|(&cause, &seconds)| {
                Value::from(given(
                    json!({"cause": CAUSES[cause], "duration": (cause < 2).then_some(seconds)}),
                ))
            })
            .collect()
    }
}

pub(crate) fn write(day: &Day, routes: &[Route]) -> Value {
    let (mut all, mut is_served) = (Violations::default(), vec![false; day.tasks.len()]);
    let written = Vec::from_iter(routes.iter().map(|route| write_route(day, route, &mut all)));
    routes.iter().flat_map(tasks_of).for_each(|task| is_served[task] = true);
    let unassigned = Vec::from_iter(
        (0..day.tasks.len()).filter(|&it| !is_served[it]).map(|it| day.identity(it)),
    );
    let mut summary = given(
        json!({"routes": routes.len(), "unassigned": unassigned.len(), "violations": Violations::default().take_in(&all)}),
    );
    let has_distances = day.tables.values().all(|it| it.roads.distances.is_some());
    for key in SUMS.into_iter().filter(|&key| key != "distance" || has_distances) {
        summary.insert(
            key.into(),
            written
                .iter()
                .filter_map(|it| it.get(key)?.as_u64())
                .fold(0, u64::saturating_add)
                .into(),
        );
    }
    summary.extend(amounts(day, &Vec::from_iter(routes.iter().flat_map(tasks_of))));
    json!({"code": 0, "summary": summary, "unassigned": unassigned, "routes": written})
}

fn tasks_of(route: &Route) -> impl Iterator<Item = usize> + Clone {
    route.steps.iter().filter_map(|it| if let What::Task(task) = it.0 { Some(task) } else { None })
}

/// What the `tasks` deliver, or else pick up.
fn sum(day: &Day, tasks: impl Iterator<Item = usize> + Clone, is_delivered: bool) -> Vec<i128> {
    let loads = tasks.filter_map(|it| {
        if is_delivered { &day.tasks[it].job.delivery } else { &day.tasks[it].job.pickup }.as_ref()
    });
    (0..day.kinds_of_load).map(|kind| loads.clone().map(|it| i128::from(it[kind])).sum()).collect()
}

fn listed(loads: &[i128]) -> Option<Vec<i64>> {
    (!loads.is_empty()).then(|| {
        loads.iter().map(|&it| it.clamp(i64::MIN.into(), i64::MAX.into()) as i64).collect()
    })
}

fn amounts(day: &Day, tasks: &[usize]) -> Map<String, Value> {
    let [delivery, pickup] = [true, false].map(|it| listed(&sum(day, tasks.iter().copied(), it)));
    given(json!({"delivery": delivery, "amount": delivery, "pickup": pickup}))
}

/// How far a vehicle has come along its route.
#[derive(Default)]
struct Progress {
    /// When it can leave its last step.
    free: f64,
    /// The seconds of the leg that it drove before a break.
    ahead: f64,
    driven: f64,
    distance: f64,
    waiting: u64,
    load: Vec<i128>,
    served: Vec<usize>,
}

impl Progress {
    /// Drives towards the `next` place, over a leg of this `length`, and gives the time of arrival.
    /// A break stops it at that break's beginning.
    fn drive(&mut self, next: &Demands, length: f64, break_begins: Option<f64>) -> u64 {
        let (left, is_break) = (next.travel - self.ahead, break_begins.is_some());
        let stretch = break_begins.map_or(left, |begin| left.min(begin - self.free)).max(0.0);
        let share = if next.travel > 0.0 { stretch / next.travel } else { f64::from(!is_break) };
        self.distance += share * length;
        self.driven += stretch;
        self.ahead = if is_break { self.ahead + stretch } else { 0.0 };
        whole(self.free + stretch)
    }

    fn serve(&mut self, day: &Day, task: usize) {
        let [off, on] = [true, false].map(|it| sum(day, [task].into_iter(), it));
        (0..self.load.len()).for_each(|kind| self.load[kind] += on[kind] - off[kind]);
        self.served.push(task);
    }

    /// The rules, other than its windows, that the step just taken breaks. The route has these `tasks`.
    fn faults(&self, day: &Day, vehicle: &Vehicle, what: What, tasks: &[usize]) -> Violations {
        let mut faults = Violations::default();
        let mut check = |cause, is_broken: bool| is_broken.then(|| faults.add(cause, 0));
        let exceeds = |most: &Option<Vec<u64>>| {
            self.load
                .iter()
                .zip(most.iter().flatten())
                .any(|(load, most)| *load > i128::from(*most))
        };
        if let What::Break(at) = what {
            check("max_load", exceeds(&vehicle.breaks[at].max_load));
        } else if let What::Task(at) = what {
            let (task, served) = (&day.tasks[at], &self.served);
            let is_out_of_turn = match task.kind {
                Kind::Delivery => !served.contains(&(at - 1)),
                Kind::Pickup => served.contains(&(at + 1)) || !tasks.contains(&(at + 1)),
                _ => false,
            };
            check("skills", task.job.skills.iter().any(|it| !vehicle.skills.contains(it)));
            check("max_tasks", vehicle.max_tasks.is_some_and(|most| served.len() > most));
            check("precedence", is_out_of_turn);
        }
        let is_above = |figure, most: Option<u32>| most.is_some_and(|it| whole(figure) > it.into());
        check("load", exceeds(&vehicle.capacity));
        check("max_travel_time", is_above(self.driven, vehicle.max_travel_time));
        check("max_distance", is_above(self.distance, vehicle.max_distance));
        faults
    }
}

/// The keys that say which step it is.
fn step_identity(day: &Day, vehicle: &Vehicle, what: What) -> Map<String, Value> {
    let side = |kind: Kind, point: Option<Point>, index: Option<usize>| {
        given(json!({"type": kind, "location": point, "location_index": index}))
    };
    match what {
        What::Start => side(Kind::Start, vehicle.start, vehicle.start_index),
        What::End => side(Kind::End, vehicle.end, vehicle.end_index),
        What::Break(at) => {
            let pause = &vehicle.breaks[at];
            given(json!({"type": Kind::Break, "id": pause.id, "description": pause.description}))
        }
        What::Task(at) => {
            let mut step = day.identity(at);
            step.insert("job".into(), day.tasks[at].job.id.into());
            step
        }
    }
}

fn write_route(day: &Day, route: &Route, all: &mut Violations) -> Map<String, Value> {
    let (vehicle, tasks) = (&day.vehicles[route.vehicle], Vec::from_iter(tasks_of(route)));
    let tables = &day.tables[vehicle.profile()];
    let distances = tables.roads.distances.as_ref();
    let demands = day.demands(route.vehicle, route.steps.iter().map(|it| it.0));
    let load = sum(day, tasks.iter().copied().filter(|&it| day.tasks[it].kind == Kind::Job), true);
    let mut so_far = Progress { free: route.steps[0].1, load, ..Progress::default() };
    let (mut violations, mut steps) = (Violations::default(), Vec::new());
    let is_break = |place: usize| matches!(route.steps[place].0, What::Break(_));
    for (place, (&(what, begin), own)) in route.steps.iter().zip(&demands).enumerate() {
        let next = (place..demands.len()).find(|&it| !is_break(it)).map_or(own, |it| &demands[it]);
        let length = distances.map_or(0.0, |it| read(it, next.leg));
        let arrival = so_far.drive(next, length, is_break(place).then_some(begin));
        let wait = whole(begin).saturating_sub(arrival);
        so_far.waiting += wait;
        so_far.free = begin + own.setup + own.service;
        if let What::Task(task) = what {
            so_far.serve(day, task);
        }
        let (mut faults, missed) =
            (so_far.faults(day, vehicle, what, &tasks), miss(&own.windows, begin));
        if whole(missed.abs()) > 0 {
            faults.add(if missed > 0.0 { "delay" } else { "lead_time" }, whole(missed.abs()));
        }
        let mut step = step_identity(day, vehicle, what);
        step.extend(given(json!({
            "arrival": arrival, "duration": whole(so_far.driven), "waiting_time": wait,
            "setup": whole(own.setup), "service": whole(own.service), "load": listed(&so_far.load),
            "distance": distances.map(|_| whole(so_far.distance)),
            "violations": violations.take_in(&faults),
        })));
        steps.push(step);
    }
    if steps.len() - tasks.len() - 2 < vehicle.breaks.len() {
        violations.add("missing_break", 0);
    }
    let Progress { driven, distance, waiting, .. } = so_far;
    let total = |of: &dyn Fn(&Demands) -> f64| demands.iter().map(of).sum::<f64>();
    let (prices, work) = (&vehicle.costs, total(&|it| it.setup + it.service));
    let by_metrics = whole(driven) as f64 * f64::from(prices.per_hour.unwrap_or(3600)) / 3600.0
        + distance * f64::from(prices.per_km) / 1000.0;
    let travel = tables.costs.as_ref().map_or(by_metrics, |costs| total(&|it| read(costs, it.leg)));
    let cost = f64::from(prices.fixed)
        + travel.round()
        + (work * f64::from(prices.per_task_hour) / 3600.0).floor();
    let mut written = given(json!({
        "vehicle": vehicle.id, "description": vehicle.description, "cost": whole(cost),
        "setup": whole(total(&|it| it.setup)), "service": whole(total(&|it| it.service)),
        "duration": whole(driven), "waiting_time": waiting, "steps": steps,
        "priority": tasks.iter().map(|&it| u64::from(day.tasks[it].job.priority)).sum::<u64>(),
        "violations": all.take_in(&violations), "distance": distances.map(|_| whole(distance)),
        "geometry": day.wants_geometry.then(|| geometry(day, route, &demands)),
    }));
    written.extend(amounts(day, &tasks));
    written
}

fn whole(figure: f64) -> u64 {
    figure.round() as u64
}

/// As an encoded polyline of precision 5.
fn geometry(day: &Day, route: &Route, demands: &[Demands]) -> String {
    let (places, streets) = (
        day.positions.as_deref().unwrap_or_default(),
        &day.tables[day.vehicles[route.vehicle].profile()].roads.streets,
    );
    let path = Vec::from_iter(demands.iter().filter_map(|it| it.row).map(Location::new));
    let legs = streets.iter().flat_map(|it| it.legs(&path)).zip(path.windows(2));
    let line = legs
        .flat_map(|(line, ends)| line.unwrap_or_else(|| vec![places[ends[0]], places[ends[1]]]));
    let mut line = Vec::from_iter(
        line.map(|it| [it.lat, it.lon].map(|degrees| (degrees * 1e5).round() as i64)),
    );
    line.dedup();
    let (mut text, mut last) = (String::new(), [0; 2]);
    for point in line {
        for step in [point[0] - last[0], point[1] - last[1]] {
            let mut bits = (step << 1) ^ (step >> 63);
            while bits >= 32 {
                text.push(char::from((bits & 31) as u8 + 95));
                bits >>= 5;
            }
            text.push(char::from(bits as u8 + 63));
        }
        last = point;
    }
    text
}
