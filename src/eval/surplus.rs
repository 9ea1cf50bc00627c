//! What no segment of a fixed size can tell: the times under several windows, breaks, lateness,
//! releases, rides, rests or paid waiting, many kinds of load, and cargo. The segments relax those, and so pick the few
//! routes that are worth a walk.

use super::instance::Instance;
use super::segment::{Rule, Segment, Violation, Violations};
use super::sites::VehicleType;
use super::trips::Cargo;
use crate::model::{Appointment, Cost, Leg, Node, Ride, Scheduler};

/// By how much a route is dearer and worse than its segment says.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Surplus {
    pub(crate) cost: Cost,
    pub(crate) violations: Violations,
}

/// It keeps its lists from one route to the next.
#[derive(Default)]
pub(crate) struct Appraiser<'a> {
    scheduler: Scheduler,
    path: Vec<Appointment<'a>>,
    rides: Vec<(Ride, f64)>,
}

impl<'a> Appraiser<'a> {
    /// Of the route along `sites` and `legs`, whose segment is `whole`.
    #[inline(always)]
    pub(crate) fn surplus<R: Rule>(
        &mut self,
        (instance, vehicle): (&'a Instance, &VehicleType),
        (sites, legs): (&[Node], &[Leg]),
        whole: &Segment<R>,
    ) -> Surplus {
        if !instance.has_surplus() || sites.len() == 2 {
            return Surplus::default();
        }
        let (told, mut surplus) =
            (whole.violations(vehicle), self.walk(instance, vehicle, sites, legs));
        let (time, cost) = (Violation::Time as usize, Violation::Cost as usize);
        surplus.violations[time] = (surplus.violations[time] - told[time]).max(0);
        surplus.violations[cost] =
            (whole.cost + surplus.cost - vehicle.limits.max_cost - told[cost]).max(0);
        surplus
    }

    /// With all of the time warp.
    fn walk(
        &mut self,
        instance: &'a Instance,
        vehicle: &VehicleType,
        sites: &[Node],
        legs: &[Leg],
    ) -> Surplus {
        let mut surplus = Surplus::default();
        let capacities = vehicle.further_capacities.iter().rev();
        for (loads, capacity) in instance.walked_loads.iter().rev().zip(capacities) {
            for trip in sites.split(|&site| !instance.is_task(site)) {
                let cargo =
                    trip.iter().map(|&task| Cargo::<0>::of(loads[task])).reduce(Cargo::then);
                surplus.violations[Violation::FurtherLoad as usize] +=
                    cargo.map_or(0, |it| (it.peak - capacity).max(0));
            }
        }
        for trip in
            sites.split(|&site| !instance.is_task(site)).filter(|_| instance.rules.of_tasks.cargo)
        {
            surplus.violations[Violation::Company as usize] += instance.foes.on_trip(trip);
        }
        let Some(of_others) = instance.deadlines.last() else { return surplus };
        let (calls, has_setups) = (instance.calls(vehicle), instance.rules.of_tasks.setup);
        self.path.clear();
        self.path.extend(sites.windows(2).zip(legs).map(|(ends, leg)| {
            let setup =
                if has_setups { instance.setup(vehicle.tariff, ends[0], ends[1])[1] } else { 0 };
            let service = calls.get(ends[1].index()).map_or(0, |call| call.service) + setup;
            let deadlines = instance.deadlines.get(ends[1].index()).unwrap_or(of_others);
            deadlines.appointment((leg.time - setup) as f64, service as f64)
        }));
        let mut release = 0.0;
        if instance.rules.of_tasks.release {
            for (appointment, &site) in self.path.iter_mut().zip(&sites[1..]).rev() {
                match instance.is_task(site) {
                    true => release = instance.deadlines[site].release.max(release),
                    false => appointment.not_before = std::mem::take(&mut release),
                }
            }
        }
        let (problem, task_at) = (instance.legs.problem, |place: usize| {
            Some(sites[place]).filter(|&it| instance.is_task(it))
        });
        self.rides.clear();
        if instance.rules.of_tasks.max_ride {
            problem.each_ride(sites.len(), task_at, |ride| {
                self.rides.push((ride, instance.deadlines[ride.task].max_ride))
            });
        }
        if !vehicle.light_breaks.is_empty() {
            let barred = problem.barred_breaks(
                &vehicle.light_breaks,
                &Vec::from_iter((1..sites.len() - 1).map(task_at)),
            );
            self.path
                .iter_mut()
                .zip(barred)
                .for_each(|(appointment, bits)| appointment.barred = bits);
        }
        let best = self.scheduler.best_with_rides(
            &vehicle.shift,
            release,
            (&mut self.path, &self.rides),
            false,
        );
        surplus.cost = (best.cost + 0.5) as Cost;
        surplus.violations[Violation::Time as usize] = best.warp.ceil() as Cost;
        surplus
    }
}
