//! Proves a problem impossible by counting stops and adding up demands, without reading a cost.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::bound::infeasible::reasons::{impossible, in_words, vehicle_named};
use crate::model::wording::{counted, quoted};
use crate::model::{Cost, Error, Node, Problem, RouteLimits, UNLIMITED};

const MORE_ROOM: &str = "add vehicles or capacity";

/// Refuses a fleet that needs more stops than there are, or cannot hold them all.
pub(crate) fn check_counts(problem: &Problem) -> Result<(), Error> {
    let fleet: Vec<_> = problem.whole_fleet().map(|it| problem.route_limits(it)).collect();
    check_stops(problem, &fleet)?;
    if fleet.iter().all(|limits| limits.capacity == UNLIMITED) {
        return Ok(());
    }
    let loads = Loads::new(problem, &fleet);
    loads.check_heaviest()?;
    loads.check_lightest(&fleet)?;
    (1..=problem.stops.len()).rev().try_for_each(|count| loads.check_packing(count))
}

fn check_stops(problem: &Problem, fleet: &[RouteLimits]) -> Result<(), Error> {
    let stops = problem.stops.len();
    if let Some(vehicle) = fleet.iter().position(|it| it.min_stops > it.max_stops) {
        let RouteLimits { min_stops, max_stops, .. } = fleet[vehicle];
        let (name, least) = (vehicle_named(problem, vehicle), counted(min_stops, "stop"));
        return Err(impossible(format!("{name} needs {least}, but may make only {max_stops}"))
            .fix("lower the minimum of stops or raise the maximum"));
    }
    let sum = |limit: fn(&RouteLimits) -> usize, word: &str| {
        let is_shared = fleet.iter().all(|it| limit(it) == limit(&fleet[0]));
        let each = is_shared.then(|| format!(", at {word} {} per vehicle", limit(&fleet[0])));
        (fleet.iter().map(limit).fold(0, usize::saturating_add), each.unwrap_or_default())
    };
    let (needed, each) = sum(|it| it.min_stops, "least");
    if needed > stops {
        let reason = format!("the fleet needs {needed} stops{each}, but the problem has {stops}");
        return Err(impossible(reason).fix("use fewer vehicles or a lower minimum of stops"));
    }
    let (room, each) = sum(|it| it.max_stops, "most");
    if room < stops {
        let room = counted(room, "stop");
        let reason = format!("the fleet can make {room}{each}, but the problem has {stops}");
        return Err(impossible(reason).fix("add vehicles or raise the maximum of stops"));
    }
    Ok(())
}

struct Loads<'a> {
    problem: &'a Problem,
    /// The heaviest first, and the sums of the first few.
    stops: Vec<(Cost, Node)>,
    sums: Vec<i128>,
    /// How many of the vehicles that may work have each capacity and maximum of stops.
    kinds: BTreeMap<(Cost, usize), usize>,
}

impl<'a> Loads<'a> {
    fn new(problem: &'a Problem, fleet: &[RouteLimits]) -> Self {
        let mut stops: Vec<_> =
            problem.each_stop().map(|stop| (problem.demand_units(stop), stop)).collect();
        stops.sort_by_key(|&(demand, _)| Reverse(demand));
        let mut sums = vec![0];
        stops.iter().for_each(|stop| sums.push(sums[sums.len() - 1] + i128::from(stop.0)));
        let mut kinds = BTreeMap::new();
        for limits in fleet.iter().filter(|it| it.max_stops > 0) {
            *kinds.entry((limits.capacity, limits.max_stops)).or_default() += 1;
        }
        Self { problem, stops, sums, kinds }
    }

    fn shown(&self, units: impl Into<i128>) -> String {
        in_words(self.problem.load_scale, units.into())
    }

    fn largest_capacity(&self) -> Cost {
        self.kinds.keys().last().map_or(0, |kind| kind.0)
    }

    fn check_heaviest(&self) -> Result<(), Error> {
        let largest = self.largest_capacity();
        let Some(&(demand, stop)) = self.stops.first().filter(|it| it.0 > largest) else {
            return Ok(());
        };
        let (name, demand, most) =
            (quoted(self.problem.stop_name(stop)), self.shown(demand), self.shown(largest));
        Err(impossible(format!(
            "{name} has demand {demand}, but no vehicle holds more than {most}"
        ))
        .fix("raise the capacity, or split the stop in two"))
    }

    fn check_lightest(&self, fleet: &[RouteLimits]) -> Result<(), Error> {
        let count = self.stops.len();
        for (vehicle, limits) in fleet.iter().enumerate() {
            let least = self.sums[count] - self.sums[count - limits.min_stops];
            if least > limits.capacity.into() {
                return Err(impossible(format!(
                    "{} needs {} and holds {}, but even the lightest have demand {}",
                    vehicle_named(self.problem, vehicle),
                    counted(limits.min_stops, "stop"),
                    self.shown(limits.capacity),
                    self.shown(least),
                ))
                .fix("raise the capacity or lower the minimum of stops"));
            }
        }
        Ok(())
    }

    /// Three bin-packing arguments, on the `count` heaviest stops.
    fn check_packing(&self, count: usize) -> Result<(), Error> {
        let (lightest, is_all) = (self.stops[count - 1].0, count == self.stops.len());
        let able = || self.kinds.iter().filter(|((capacity, _), _)| *capacity >= lightest);
        let these = || format!("{count} stops have demand {} or more", self.shown(lightest));
        let refuse = |reason: String| Err(impossible(reason).fix(MORE_ROOM));

        let room: i128 = able().map(|(kind, &many)| i128::from(kind.0) * many as i128).sum();
        if self.sums[count] > room {
            let whole = self.kinds.iter().map(|(kind, &many)| i128::from(kind.0) * many as i128);
            let (demand, whole) = (self.shown(self.sums[count]), whole.sum::<i128>());
            return refuse(match is_all && self.sums[count] > whole {
                true => format!("demand {demand} exceeds the fleet's {}", self.shown(whole)),
                false => format!(
                    "{}, {demand} in all, but the vehicles that are large enough hold {}",
                    these(),
                    self.shown(room)
                ),
            });
        }

        let fitting = |capacity: Cost| {
            let is_too_much = |&sum: &i128| self.sums[count] - sum > capacity.into();
            count - self.sums[..count].partition_point(is_too_much)
        };
        let places: usize = able().map(|(kind, many)| fitting(kind.0).min(kind.1) * many).sum();
        if places < count {
            return refuse(format!("{}, but the fleet has room for {places} of them", these()));
        }

        // Martello and Toth's: a stop that leaves no room for the lightest takes a whole vehicle.
        let beside = self.largest_capacity() - lightest;
        let lone = self.stops[..count].partition_point(|stop| stop.0 > beside);
        let (mut taken, mut left) = (lone, 0);
        for (kind, &many) in able() {
            left += i128::from(kind.0) * many.saturating_sub(taken) as i128;
            taken = taken.saturating_sub(many);
        }
        let rest = self.sums[count] - self.sums[lone];
        if rest > left {
            return refuse(format!(
                "{}. {lone} of them can share a vehicle with no other, and the rest have demand \
                 {}, but the other vehicles hold {}",
                these(),
                self.shown(rest),
                self.shown(left)
            ));
        }
        Ok(())
    }
}
