//! Re-planning: carries an earlier plan over to today's stops and fleet.

use std::borrow::Cow;

use crate::model::wording::{counted, listed, quoted};
use crate::model::{
    Absence, Budget, Directory, Ends, Evaluator, FleetVehicle, Job, Location, Network, Node,
    NodeRoute, Options, Problem, Role, StatedPlan, StatedRoute, TaskNames,
};
use crate::search;

/// The plans that a run starts from: the user's, and one of which the user hears nothing.
pub(super) struct Starts<'a> {
    initial: Option<Initial<'a>>,
    warm: Option<Initial<'a>>,
}

impl<'a> Starts<'a> {
    pub(super) fn new(problem: &'a Problem, options: &Options) -> Self {
        let read = |plan: &StatedPlan| {
            // Stop lists are read as the checker reads them, where they fit the problem.
            let located = plan.in_rows_of(problem).ok();
            Initial::new(problem, located.as_deref().unwrap_or(plan))
        };
        Self {
            initial: options.initial.as_deref().map(read),
            warm: options.warm.as_deref().map(read),
        }
    }

    /// Gives an unlimited fleet a vehicle for each route of the user's, if it has fewer.
    pub(super) fn widen(&self, problem: &mut Cow<Problem>) {
        let routes = self.initial.as_ref().map_or(0, Initial::working_routes);
        if problem.auto_vehicles && routes > problem.vehicles.len() {
            problem.to_mut().resize_fleet(routes);
        }
    }

    /// The better one as a whole plan, and notes on what had to change.
    pub(super) fn best_on(
        self,
        network: &Network,
        budget: &Budget,
    ) -> (Option<Vec<NodeRoute>>, Vec<String>) {
        let (initial, notes) = self.initial.map(|it| it.carry_over(network, budget)).unzip();
        let starts =
            initial.into_iter().chain(self.warm.map(|it| it.carry_over(network, budget).0));
        (
            starts.min_by_key(|routes| Evaluator::new(network).score(routes)),
            notes.unwrap_or_default(),
        )
    }

    /// Each way to read them, as routes in fleet order that may lack stops, and the notes.
    pub(super) fn drafts(self) -> (Vec<Vec<NodeRoute>>, Vec<String>) {
        let drafts = |initial: Initial| {
            let problem = initial.problem;
            let size = if problem.auto_vehicles { initial.routes.len() } else { 0 };
            let fleet = problem.like_vehicles(size.max(problem.vehicles.len()));
            let (drafts, note) = initial.drafts(&fleet);
            (drafts, [initial.notes, Vec::from_iter(note)].concat())
        };
        let (initial, notes) = self.initial.map(drafts).unzip();
        let all = initial.into_iter().chain(self.warm.map(|warm| drafts(warm).0));
        (all.flatten().collect(), notes.unwrap_or_default())
    }
}

/// For each vehicle, its route in `plan` as far as the problem still has its stops, and as it is stated.
pub(super) fn earlier_routes(
    problem: &Problem,
    plan: Option<&StatedPlan>,
) -> Vec<(NodeRoute, Option<StatedRoute>)> {
    let none = StatedPlan::default();
    let located = plan.and_then(|plan| plan.in_rows_of(problem).ok());
    let plan = located.as_deref().or(plan).unwrap_or(&none);
    let initial = Initial::new(problem, plan);
    let drivers = initial.drivers(&problem.vehicles);
    let stated = drivers.iter().map(|old| Some(plan.routes[(*old)?.place].clone()));
    routes(problem, &problem.vehicles, &drivers).into_iter().zip(stated).collect()
}

/// An earlier plan, as far as it applies to a problem.
struct Initial<'a> {
    problem: &'a Problem,
    routes: Vec<OldRoute>,
    notes: Vec<String>,
}

struct OldRoute {
    /// Among the plan's.
    place: usize,
    label: Option<String>,
    /// Those of its locations that the problem still has.
    path: Vec<Location>,
    stops: Vec<Node>,
}

impl<'a> Initial<'a> {
    /// Stops and locations are matched by name, and by row where a route has no names.
    fn new(problem: &'a Problem, plan: &StatedPlan) -> Self {
        let directory =
            |names: &'a [String]| Directory::new(names, names.len()).expect("they are distinct");
        let (locations, own_names) =
            (directory(&problem.names), problem.listed.as_ref().map(|_| TaskNames::new(problem)));
        let mut stops_at =
            vec![Vec::new(); if own_names.is_some() { problem.names.len() } else { 0 }];
        let listed_stops = problem.each_stop().zip(&problem.stops).filter(|_| own_names.is_some());
        listed_stops.for_each(|(stop, &at)| stops_at[at].push(stop));
        let reloads = problem.vehicles.iter().flat_map(|vehicle| vehicle.limits.reload_places());
        let reloads = std::collections::BTreeSet::from_iter(reloads);
        let mut is_seen = vec![false; problem.stops.len()];
        let (mut routes, mut gone, mut repeated) = (Vec::new(), Vec::new(), Vec::new());
        for route in &plan.routes {
            let visits = own_names
                .as_ref()
                .zip(route.calls())
                .filter(|it| it.1.clone().all(|it| it.name.is_some() || it.role == Role::Reload));
            let mut unknown = Vec::new();
            let mut path = locate(
                route,
                &locations,
                problem.names.len(),
                if visits.is_some() { &mut unknown } else { &mut gone },
            );
            if plan.is_tour {
                let start = problem.vehicles[0].start;
                let first = path.iter().position(|&location| Some(location) == start);
                path.rotate_left(first.unwrap_or(0));
            }
            let mut stops = Vec::new();
            let reload = |at: &Location| {
                reloads.contains(at).then(|| Node::new(problem.stops.len() + at.index()))
            };
            let mut take = |call: Node, is_seen: &mut [bool]| match is_seen
                .get_mut(call.index())
                .is_some_and(|it| std::mem::replace(it, true))
            {
                true => repeated.push(quoted(problem.stop_name(call))),
                false => stops.push(call),
            };
            match visits {
                Some((names, visits)) => {
                    let mut ahead = path.iter().skip(1);
                    for visit in visits {
                        let call =
                            match visit.name.as_deref().filter(|_| visit.role != Role::Reload) {
                                Some(name) => names.find(visit.role, name).or_else(|| {
                                    gone.push(quoted(name));
                                    None
                                }),
                                None => ahead
                                    .find_map(reload)
                                    .or_else(|| reloads.first().and_then(reload)),
                            };
                        call.into_iter().for_each(|call| take(call, &mut is_seen));
                    }
                }
                None if own_names.is_some() => {
                    for (place, &at) in path.iter().enumerate() {
                        let next = stops_at[at].iter().copied().find(|&stop| !is_seen[stop]);
                        let is_side = place == 0 || place + 1 == path.len();
                        let call = next.or(reload(&at).filter(|_| !is_side));
                        call.into_iter().for_each(|call| take(call, &mut is_seen));
                    }
                }
                None => path
                    .iter()
                    .filter_map(|&at| problem.stop_at(at))
                    .for_each(|it| take(it, &mut is_seen)),
            }
            routes.push(OldRoute {
                place: routes.len(),
                label: route.vehicle.clone(),
                path,
                stops,
            });
        }
        // Work that may be left out need not be new.
        let jobs = problem.listed.as_ref().map(|_| problem.jobs());
        let is_missed =
            |job: &Job| job.absence == Absence::Refused && job.tasks.iter().all(|&it| !is_seen[it]);
        let unseen = problem.each_stop().filter(|&stop| {
            jobs.as_ref().map_or(!is_seen[stop], |jobs| is_missed(&jobs[problem.job_of(stop)]))
        });
        let new: Vec<_> = unseen.map(|stop| quoted(problem.stop_name(stop))).collect();
        let changes = [
            (
                gone,
                if own_names.is_some() { "stop" } else { "location" },
                "gone since the initial plan, and dropped",
            ),
            (repeated, "visit", "a repeat in the initial plan, and dropped"),
            (new, "stop", "new since the initial plan, and placed"),
        ];
        let notes = match is_seen.contains(&true) || is_seen.is_empty() {
            true => changes.into_iter().filter_map(note).collect(),
            false => vec!["the initial plan has none of the problem's stops, by name".into()],
        };
        Self { problem, routes, notes }
    }

    fn working_routes(&self) -> usize {
        self.routes.iter().filter(|route| !route.stops.is_empty()).count()
    }

    /// The routes on the `fleet` by their places, which is how the checker reads a plan, and by whom
    /// they suit. A note says if some are left over.
    fn drafts(&self, fleet: &[FleetVehicle]) -> ([Vec<NodeRoute>; 2], Option<String>) {
        let by_place = (0..fleet.len()).map(|place| self.routes.get(place)).collect();
        let drafts =
            [by_place, self.drivers(fleet)].map(|drivers| routes(self.problem, fleet, &drivers));
        let left_over =
            self.working_routes() - drafts[1].iter().filter(|it| !it.stops.is_empty()).count();
        let note = (left_over > 0).then(|| {
            let routes = counted(left_over, "route");
            format!(
                "the fleet has no vehicle for {routes} of the initial plan: the others take over"
            )
        });
        (drafts, note)
    }

    /// A whole plan, which is valid if the earlier one is, and notes on what had to change.
    fn carry_over(self, network: &Network, budget: &Budget) -> (Vec<NodeRoute>, Vec<String>) {
        let evaluator = Evaluator::new(network);
        let ([as_it_stands, handed_out], left_over) =
            self.drafts(&self.problem.like_vehicles(network.vehicle_count()));
        let visits: usize = as_it_stands.iter().map(|route| route.stops.len()).sum();
        let completed = search::complete(network, handed_out, budget);

        // This keeps a valid plan from getting worse.
        let (own, adapted) = (evaluator.score(&as_it_stands), evaluator.score(&completed));
        let (is_whole, mut notes) = (visits == network.stop_count(), self.notes);
        if is_whole && own.faults == 0 && own < adapted {
            return (as_it_stands, notes);
        }
        let repaired = "the initial plan breaks a rule of this problem, so it was repaired";
        notes.extend(
            left_over.or((is_whole && own.faults > 0 && own != adapted).then(|| repaired.into())),
        );
        (completed, notes)
    }

    /// Each vehicle's route. It is that of its name, else one with its start and end, else one
    /// with either, else any. Where routes must be left over, they are the shortest.
    fn drivers(&self, fleet: &[FleetVehicle]) -> Vec<Option<&OldRoute>> {
        let mut waiting: Vec<_> =
            self.routes.iter().filter(|route| !route.stops.is_empty()).collect();
        waiting.sort_by_key(|route| std::cmp::Reverse(route.stops.len()));
        let numbers_hold = self.routes.len() <= fleet.len();
        let mut drivers = vec![None; fleet.len()];
        for wanted in (0..=3).rev() {
            waiting.retain(|&route| {
                let affinity = |vehicle: &FleetVehicle| {
                    let is_number = vehicle.name.bytes().all(|byte| byte.is_ascii_digit());
                    let starts =
                        vehicle.start.is_none_or(|start| route.path.first() == Some(&start));
                    let ends = vehicle.end.is_none_or(|end| route.path.last() == Some(&end));
                    match route.label.as_ref() == Some(&vehicle.name)
                        && (!is_number || (numbers_hold && starts))
                    {
                        true => 3,
                        false => u8::from(starts) + u8::from(ends),
                    }
                };
                let mut free = drivers.iter_mut().zip(fleet).filter(|(driven, _)| driven.is_none());
                let found = free.find(|(_, vehicle)| affinity(vehicle) >= wanted);
                found.map(|(driven, _)| *driven = Some(route)).is_none()
            });
        }
        drivers
    }
}

/// The route's locations in the problem. Those that it lacks are added to `gone`.
fn locate(
    route: &StatedRoute,
    directory: &Directory,
    size: usize,
    gone: &mut Vec<String>,
) -> Vec<Location> {
    let found: Vec<Result<usize, String>> = match &route.names {
        Some(names) => {
            names.iter().map(|name| directory.find(name).ok_or_else(|| quoted(name))).collect()
        }
        None => route
            .path
            .iter()
            .map(|&row| if row < size { Ok(row) } else { Err(format!("row {row}")) })
            .collect(),
    };
    gone.extend(found.iter().filter_map(|row| row.clone().err()));
    found.into_iter().flatten().map(Location::new).collect()
}

fn note((mut names, noun, fate): (Vec<String>, &str, &str)) -> Option<String> {
    let mut seen = std::collections::HashSet::new();
    names.retain(|name| seen.insert(name.clone()));
    let (count, verb) = (counted(names.len(), noun), if names.len() == 1 { "is" } else { "are" });
    (!names.is_empty()).then(|| format!("{count} {verb} {fate}: {}", listed(names, "and")))
}

/// Gives each vehicle its route's stops and, where ends are unpaired, its route's end if it can.
fn routes(
    problem: &Problem,
    fleet: &[FleetVehicle],
    drivers: &[Option<&OldRoute>],
) -> Vec<NodeRoute> {
    let node_route = |(vehicle, route): (usize, &Option<&OldRoute>)| NodeRoute {
        stops: route.map_or(Vec::new(), |it| it.stops.clone()),
        ..NodeRoute::idle(problem.stops.len() + vehicle)
    };
    let mut routes: Vec<NodeRoute> = drivers.iter().enumerate().map(node_route).collect();
    if problem.ends == Ends::Paired {
        return routes;
    }
    let mut free: Vec<_> = routes
        .iter()
        .zip(fleet)
        .map(|(node_route, vehicle)| (node_route.end, vehicle.end))
        .collect();
    let mut unserved = Vec::new();
    for ((node_route, route), vehicle) in routes.iter_mut().zip(drivers).zip(fleet) {
        let old_end = route.map(|route| {
            let after_start = route.path.iter().skip(usize::from(vehicle.start.is_some()));
            let is_end = |at: &Location| match problem.listed {
                Some(_) => after_start.len() > route.stops.len(),
                None => problem.stop_at(*at).is_none(),
            };
            after_start.clone().copied().next_back().filter(is_end)
        });
        match free.iter().position(|&(_, end)| Some(end) == old_end) {
            Some(place) => node_route.end = free.remove(place).0,
            None => unserved.push(node_route),
        }
    }
    unserved.into_iter().zip(free).for_each(|(node_route, (end, _))| node_route.end = end);
    routes
}
