//! A request as one of our problems. A vehicle's `type` becomes a skill, by which tasks take longer.

use super::day::{Day, Task};
use super::request::{self, Kind};
use crate::model::{
    Break, Error, Extras, Limits, Loads, Place, Positions, Problem, ProblemBuilder, Rates, Role,
    Shipment, StatedPlan, StatedRoute, StatedVisit, Stop, Terms, Unit, Vehicle, Window,
};

const SECONDS_PER_HOUR: f64 = 3600.0;

fn loads(loads: &Option<Vec<u64>>) -> Option<Loads> {
    loads
        .as_ref()
        .filter(|it| !it.is_empty())
        .map(|it| Loads(it.iter().map(|&load| load as f64).collect()))
}

fn window([opens, closes]: request::Window) -> Window {
    Window::between(opens.into(), if closes == u32::MAX { f64::INFINITY } else { closes.into() })
}

fn type_skill(vehicle: &request::Vehicle) -> String {
    vehicle.r#type.as_ref().map_or("no type".into(), |name| format!("type {name}"))
}

impl Day {
    /// A shipment goes by its pickup's id.
    pub(super) fn name(&self, task: usize) -> String {
        match self.tasks[task].kind {
            Kind::Job => format!("job {}", self.tasks[task].job.id),
            kind => format!(
                "shipment {}",
                self.tasks[task - usize::from(kind == Kind::Delivery)].job.id
            ),
        }
    }

    pub(crate) fn problem(&self) -> Result<ProblemBuilder, Error> {
        let each = self.tables.iter().map(|(name, own)| {
            let durations = own.roads.durations.clone();
            (
                name,
                own.costs.clone().unwrap_or(durations.clone()),
                own.costs.as_ref().map(|_| durations),
                own.roads.distances.clone(),
            )
        });
        let (_, costs, durations, distances) = each.clone().next().expect("there is a vehicle");
        let mut builder = Problem::builder(costs)
            .allow_unserved(true)
            .duration_unit(Unit::Seconds)
            .distance_unit(Unit::Metres);
        (builder.durations, builder.distances, builder.notes) =
            (durations, distances, self.notes.clone());
        builder = each.skip(1).fold(builder, |builder, (name, costs, durations, distances)| {
            builder.profile(name, costs, durations, distances)
        });
        builder.context.sites.positions = self.positions.clone().map(Positions::Earth);
        builder.context.streets = self
            .tables
            .values()
            .next()
            .filter(|_| self.tables.len() == 1)
            .and_then(|it| it.roads.streets.clone());
        let mut types = Vec::from_iter(&self.vehicles);
        types.sort_by_key(|it| &it.r#type);
        types.dedup_by_key(|it| it.r#type.clone());
        let of_kind = |kind| (0..self.tasks.len()).filter(move |&it| self.tasks[it].kind == kind);
        let stop = |at: usize| {
            let (task, end) = (&self.tasks[at], end(&self.tasks[at], &types));
            Stop {
                terms: Terms {
                    demand: loads(&task.job.delivery),
                    pickup: loads(&task.job.pickup),
                    ..end.terms.or(&wishes(task, 1))
                },
                ..end
            }
            .name(self.name(at))
        };
        let shipment = |at: usize| {
            let (pickup, delivery) = (&self.tasks[at], &self.tasks[at + 1]);
            // Both ends count for its priority.
            let terms = Terms { amount: loads(&pickup.job.pickup), ..wishes(pickup, 2) };
            Shipment {
                terms,
                ..Shipment::new(end(pickup, &types), end(delivery, &types)).name(self.name(at))
            }
        };
        let fleet = self.vehicles.iter().zip(&self.sides).map(|(own, sides)| {
            let [start, end] = sides.map(|side| side.map_or(Place::Open, Place::Row));
            let profile =
                Some(own.profile().to_owned()).filter(|it| Some(it) != self.tables.keys().next());
            Vehicle {
                limits: Limits { profile, ..limits(own) },
                ..Vehicle::new().name(own.id.to_string()).start(start).end(end)
            }
        });
        Ok(builder
            .stops(of_kind(Kind::Job).map(stop))
            .shipments(of_kind(Kind::Pickup).map(shipment))
            .fleet(fleet))
    }

    /// By vehicle, the task of each of its `steps` that names one.
    pub(super) fn tasks_of_steps(&self) -> Result<Vec<Vec<Option<usize>>>, Error> {
        let (by_id, mut seen) = (self.by_id(), std::collections::HashSet::new());
        let mut task = |step: &request::Step| match (
            step.r#type,
            step.id.and_then(|id| by_id.get(&(step.r#type, id))),
        ) {
            (Kind::Start | Kind::Break | Kind::End, _) => Ok(None),
            (_, Some(&task)) if seen.insert(task) => Ok(Some(task)),
            _ => Err(Error::bad_input("a step names no task, or one that an earlier step has")),
        };
        let each = self.vehicles.iter().enumerate();
        each.map(|(at, it)| {
            it.steps
                .iter()
                .map(&mut task)
                .collect::<Result<_, _>>()
                .map_err(|it| it.at(format!("vehicles[{at}].steps")))
        })
        .collect()
    }

    /// The plan to start from, if any vehicle has steps.
    pub(crate) fn steps(&self) -> Result<Option<StatedPlan>, Error> {
        let visit = |&task: &usize| {
            let role = match self.tasks[task].kind {
                Kind::Pickup => Role::Pickup,
                Kind::Delivery => Role::Delivery,
                _ => Role::Stop,
            };
            StatedVisit::new(role, Some(self.name(task)), None)
        };
        let all = self.tasks_of_steps()?;
        let routes = all.iter().map(|tasks| StatedRoute {
            visits: Some(tasks.iter().flatten().map(visit).collect()),
            ..StatedRoute::default()
        });
        Ok(all
            .iter()
            .flatten()
            .any(Option::is_some)
            .then(|| StatedPlan { routes: routes.collect(), ..StatedPlan::default() }))
    }
}

fn wishes(task: &Task, weight: usize) -> Terms {
    let skills = Some(task.job.skills.iter().map(u32::to_string).collect());
    Terms {
        skills,
        priority: Some(weight * usize::from(task.job.priority)).filter(|&it| it > 0),
        ..Terms::default()
    }
}

/// `types` has one vehicle of each.
fn end(task: &Task, types: &[&request::Vehicle]) -> Stop {
    let [(setup, extra_setup), (service, extra_service)] = [0, 1].map(|part| {
        let least = types.iter().map(|it| task.job.times(it)[part]).min().unwrap_or(0);
        let extras: Extras = types
            .iter()
            .map(|it| (type_skill(it), f64::from(task.job.times(it)[part] - least)))
            .collect();
        (Some(f64::from(least)).filter(|&it| it > 0.0), Some(extras))
    });
    let windows = Some(task.job.time_windows.iter().flatten().copied().map(window).collect());
    Stop {
        terms: Terms { setup, service, extra_setup, extra_service, windows, ..Terms::default() },
        ..Stop::at(task.row)
    }
}

fn limits(vehicle: &request::Vehicle) -> Limits {
    let (prices, mut latest) = (&vehicle.costs, vehicle.time_window.map_or(u32::MAX, |it| it[1]));
    // They are taken in order, so none begins after the next must.
    let mut breaks = Vec::from_iter(vehicle.breaks.iter().rev().map(|it| {
        let all = it.time_windows.as_deref().unwrap_or_default();
        let open = all.iter().filter(|it| it[0] <= latest).map(|it| [it[0], it[1].min(latest)]);
        let open = Some(Vec::from_iter(open)).filter(|it| !it.is_empty());
        latest = open.as_ref().map_or(latest, |all| all[all.len() - 1][1]);
        let windows = open?
            .into_iter()
            .map(|[opens, closes]| Window::between(opens.into(), closes.into()))
            .collect();
        Some(Break {
            duration: it.service.into(),
            windows,
            max_load: loads(&it.max_load),
            always: true,
        })
    }));
    breaks.reverse();
    let breaks: Option<Vec<Break>> = breaks.into_iter().collect();
    Limits {
        // One that cannot take its breaks cannot work.
        max_stops: if breaks.is_some() { vehicle.max_tasks } else { Some(0) },
        breaks,
        capacity: loads(&vehicle.capacity),
        skills: Some(
            vehicle.skills.iter().map(u32::to_string).chain([type_skill(vehicle)]).collect(),
        ),
        hours: vehicle.time_window.map(window),
        travel_factor: Some(vehicle.slowness()),
        max_driving: vehicle.max_travel_time.map(f64::from),
        max_distance: vehicle.max_distance.map(f64::from),
        // VROOM pays for breaks as for tasks.
        fixed_cost: Some(
            f64::from(prices.fixed)
                + vehicle.breaks.iter().map(|it| f64::from(it.service)).sum::<f64>()
                    * f64::from(prices.per_task_hour)
                    / SECONDS_PER_HOUR,
        ),
        stays_if_idle: Some(true),
        rates: Some(Rates {
            cost: prices.per_hour.map(|it| f64::from(it) / SECONDS_PER_HOUR),
            distance: Some(f64::from(prices.per_km) / 1000.0),
            service: Some(f64::from(prices.per_task_hour) / SECONDS_PER_HOUR),
            duration: None,
        }),
        ..Limits::default()
    }
}
