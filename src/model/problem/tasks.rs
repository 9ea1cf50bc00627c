//! Listed stops and the ends of shipments, once they are located, named and checked.

use std::collections::{HashMap, HashSet};

use crate::model::places::names::Directory;
use crate::model::text::wording::{did_you_mean, listed, quoted};
use crate::model::{
    Error, FleetVehicle, Job, Keys, Location, Node, PerStop, Problem, Role, Shipment, Stop,
    TaskRules, Terms,
};

/// What only listed tasks have, by task.
#[derive(Clone, Debug, Default)]
pub(crate) struct ListedStops {
    /// Both ends of a shipment have its name.
    pub(crate) names: Vec<String>,
    /// Both ends of a shipment have its terms too.
    pub(crate) terms: Vec<Terms>,
    /// How many of the tasks are stops.
    pub(crate) stop_count: usize,
    /// The service and the demand of a stop that has none of its own.
    pub(crate) defaults: [Option<PerStop>; 2],
    pub(super) rules: TaskRules,
    pub(super) has_reloads: bool,
    pub(super) apart: Vec<[String; 2]>,
    pub(super) by_name: HashMap<String, Node>,
    pub(super) jobs: Vec<Job>,
    pub(super) job_of: Vec<usize>,
}

impl ListedStops {
    /// With each task's location. `max_ride` is the default. Jobs are settled once the problem stands.
    pub(super) fn new(
        stops: &[Stop],
        shipments: &[Shipment],
        max_ride: Option<f64>,
        directory: &Directory,
        places: &[String],
    ) -> Result<(Vec<Location>, Self), Error> {
        let ends =
            shipments.iter().flat_map(|it| [(&it.pickup, Some(it)), (&it.delivery, Some(it))]);
        let tasks: Vec<_> = stops.iter().map(|stop| (stop, None)).chain(ends).collect();
        let mut listed = Self { stop_count: stops.len(), ..Self::default() };
        let locate = |(task, (stop, shipment)): (usize, &(&Stop, Option<&Shipment>))| {
            let open = || Error::bad_input("a task needs a location").fix("give a row or a name");
            let location = directory.locate(&stop.at).and_then(|it| it.ok_or_else(open));
            let name = shipment.map_or(&stop.name, |it| &it.name).as_ref();
            let of = name.map(|name| format!(" of {}", quoted(name))).unwrap_or_default();
            location.map_err(|error| error.at(listed.path(Node::new(task), "at") + &of))
        };
        let locations: Vec<_> = tasks.iter().enumerate().map(locate).collect::<Result<_, _>>()?;
        let own =
            stops.iter().map(|it| it.name.as_ref()).zip(locations.iter().map(|&at| &*places[at]));
        listed.names = names("stops", own.collect())?;
        listed.by_name = listed.names.iter().cloned().zip((0..).map(Node::new)).collect();
        let numbers: Vec<_> = (1..=shipments.len()).map(|it| format!("shipment {it}")).collect();
        let own = shipments.iter().map(|it| it.name.as_ref()).zip(numbers.iter().map(|it| &**it));
        listed
            .names
            .extend(names("shipments", own.collect())?.into_iter().flat_map(|it| [it.clone(), it]));

        for (task, (stop, shipment)) in (0..).map(Node::new).zip(tasks) {
            let place = |key: &str| listed.place(task, key);
            let is_foreign = |key: &&str| !Terms::OF_END.contains(key);
            if let Some(key) =
                shipment.and_then(|_| stop.terms.given().into_iter().find(is_foreign))
            {
                let error = Error::bad_input(format!("an end of a shipment can have no {key}"));
                return Err(error.at(place("at")).fix("give it to the shipment, or leave it out"));
            }
            let mut terms = shipment.iter().map(|it| &it.terms).fold(stop.terms.clone(), Terms::or);
            terms.check(place)?;
            if terms.vehicles.as_ref().is_some_and(Vec::is_empty) {
                let error = Error::bad_input("the list is empty, so no vehicle could serve it");
                return Err(error
                    .at(place("vehicles"))
                    .fix("name a vehicle, or leave the key out"));
            }
            // Tidying drops an infinite limit, which must not bring back the one that it lifts.
            terms.max_ride = terms.max_ride.or(max_ride);
            if terms.max_late == Some(f64::INFINITY)
                && terms.soft_limit().is_some_and(f64::is_finite)
            {
                terms.late_cost.get_or_insert(0.0);
            }
            listed.terms.push(terms.tidied());
        }
        listed.rules = TaskRules::of(listed.terms.iter());
        listed.rules.setup |= listed.rules.extra_setup;
        Ok((locations, listed))
    }

    pub(crate) fn names_vehicles(&self) -> bool {
        self.rules.vehicles
    }

    pub(crate) fn role(&self, task: Node) -> Role {
        match task.index().checked_sub(self.stop_count) {
            None => Role::Stop,
            Some(end) => [Role::Pickup, Role::Delivery][end % 2],
        }
    }

    /// Such as `stops[3].due of 'flour'`.
    pub(super) fn place(&self, task: Node, key: &str) -> String {
        format!("{} of {}", self.path(task, key), quoted(&self.names[task]))
    }

    fn path(&self, task: Node, key: &str) -> String {
        let Some(end) = task.index().checked_sub(self.stop_count) else {
            return format!("stops[{}].{key}", task.index());
        };
        let side =
            if Terms::OF_SHIPMENT.contains(&key) { "" } else { ["pickup.", "delivery."][end % 2] };
        format!("shipments[{}].{side}{key}", end / 2)
    }

    /// The stop of this very name.
    pub(super) fn stop(&self, name: &str) -> Result<Node, Error> {
        let known = self.names[..self.stop_count].iter().map(String::as_str);
        self.by_name.get(name).copied().ok_or_else(|| unknown("stop", name, known))
    }
}

pub(super) fn unknown<'a>(
    thing: &str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Error {
    let fix = did_you_mean(name, known.clone()).unwrap_or_else(|| match known.clone().next() {
        Some(_) => format!("the names are {}", listed(known.map(quoted), "and")),
        None => format!("the problem lists no {thing}"),
    });
    Error::bad_input(format!("no {thing} is named {}", quoted(name))).fix(fix)
}

/// Each item has its own name, or else the one beside it, with a number after it if that is taken.
fn names(list: &str, items: Vec<(Option<&String>, &str)>) -> Result<Vec<String>, Error> {
    let mut taken = HashSet::new();
    for (index, name) in items.iter().enumerate().filter_map(|(at, it)| Some((at, it.0?))) {
        if !taken.insert(name.clone()) {
            return Err(Error::bad_input(format!("the name {} is a duplicate", quoted(name)))
                .at(format!("{list}[{index}].name"))
                .fix(format!("give each {} a name of its own", list.trim_end_matches('s'))));
        }
    }
    let mut counts = HashMap::new();
    let mut borrow = |stem| loop {
        let name = match counts.entry(stem).and_modify(|count| *count += 1).or_insert(1) {
            1 => String::from(stem),
            number => format!("{stem} {number}"),
        };
        if taken.insert(name.clone()) {
            break name;
        }
    };
    Ok(items.into_iter().map(|(own, stem)| own.cloned().unwrap_or_else(|| borrow(stem))).collect())
}

impl Problem {
    pub(crate) fn terms(&self, task: Node) -> &Terms {
        static NONE: std::sync::LazyLock<Terms> = std::sync::LazyLock::new(Terms::default);
        self.listed.as_ref().map_or(&NONE, |listed| &listed.terms[task])
    }

    pub(crate) fn role(&self, task: Node) -> Role {
        self.listed.as_ref().map_or(Role::Stop, |listed| listed.role(task))
    }

    /// "'flour'", or "the pickup of 'pump'".
    pub(crate) fn task_title(&self, task: Node) -> String {
        let name = quoted(self.stop_name(task));
        match self.role(task) {
            Role::Pickup => format!("the pickup of {name}"),
            Role::Delivery => format!("the delivery of {name}"),
            _ => name,
        }
    }

    /// The stops that come before `task` on its route.
    pub(crate) fn after(&self, task: Node) -> impl Iterator<Item = Node> {
        self.stops_named(&self.terms(task).after)
    }

    /// The stops with which the route of `vehicle` begins.
    pub(crate) fn first<'a>(&'a self, vehicle: &'a FleetVehicle) -> impl Iterator<Item = Node> {
        self.stops_named(&vehicle.limits.first)
    }

    fn stops_named<'a>(&'a self, names: &'a Option<Vec<String>>) -> impl Iterator<Item = Node> {
        names.iter().flatten().filter_map(|name| self.listed.as_ref()?.by_name.get(name).copied())
    }

    /// A skill that `task` needs and `vehicle` lacks.
    pub(crate) fn missing_skill(&self, task: Node, vehicle: &FleetVehicle) -> Option<&String> {
        let has = |skill: &String| vehicle.limits.skills.iter().any(|own| own.contains(skill));
        self.terms(task).skills.iter().flatten().find(|skill| !has(skill))
    }

    /// By its skills and its name.
    pub(crate) fn may_serve(&self, task: Node, vehicle: &FleetVehicle) -> bool {
        let is_named = |names: &Vec<String>| names.iter().any(|name| vehicle.answers_to(name));
        self.missing_skill(task, vehicle).is_none()
            && self.terms(task).vehicles.iter().all(is_named)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Costs, Options, Problem, ProblemBuilder, Stop, solve};

    #[test]
    fn an_infinite_limit_lifts_the_finite_one_behind_it() {
        let with =
            |stop| Problem::builder(Costs::from_rows(&[[0, 10], [10, 0]]).unwrap()).stops([stop]);
        let value = |builder: ProblemBuilder| {
            solve(&builder.build().unwrap(), &Options::new().threads(1)).ok().map(|it| it.value())
        };
        for (limit, expected) in [(1.0, None), (1000.0, Some(20.0)), (f64::INFINITY, Some(20.0))] {
            assert_eq!(value(with(Stop::at(1).due(5.0).max_late(limit))), expected);
            assert_eq!(
                value(with(Stop::at(1).demand(1.0).max_ride(limit)).max_ride(5.0)),
                expected
            );
        }
    }
}
