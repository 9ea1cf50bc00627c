//! When each stop can be served at all, by any vehicle and over any way. A detour can be quicker
//! than the direct arc, so this goes over shortest paths. All of it is rounded in the plans' favour.

use super::course::Side;
use crate::model::{Cost, Ends, FORBIDDEN, Legs, Location, Node, Problem, Rounding, Tariff};

pub(crate) struct Reach {
    /// By stop: no vehicle is there sooner. [`FORBIDDEN`] where no way leads.
    pub(crate) earliest_arrival: Vec<Cost>,
    /// By stop: no service ends sooner.
    pub(crate) earliest_end: Vec<Cost>,
    /// By stop: no service begins later, within its window, and leaves time to reach an end.
    pub(crate) latest_begin: Vec<Cost>,
}

impl Reach {
    pub(crate) fn new(legs: &Legs) -> Self {
        let (problem, rounding) = (legs.problem, Rounding::Lenient);
        let (tariffs, mut places) = (problem.tariffs(), problem.stops.clone());
        let mut services: Vec<_> =
            problem.each_stop().map(|it| least_service(problem, &tariffs, it)).collect();
        let mut windows: Vec<_> = problem
            .each_stop()
            .map(|it| problem.outer_window(it, services[it], rounding))
            .collect();
        // A way may lead through a reload too.
        let reloads = problem.vehicles.iter().flat_map(|vehicle| vehicle.limits.reload_places());
        places.extend(reloads.collect::<std::collections::BTreeSet<_>>());
        services.resize(places.len(), 0);
        windows.resize(places.len(), [0, problem.horizon()]);
        let travel = |from, to| legs.least(&tariffs, from, to).time;
        let (mut starts, mut ends) = (Vec::new(), Vec::new());
        for (vehicle, [from, until]) in problem.vehicles.iter().zip(side_hours(problem)) {
            starts.push((vehicle.start, from));
            ends.push((vehicle.end, -until));
        }
        let outward = Walk { places: &places, windows: &windows, services: &services };
        let earliest_arrival = outward.arrivals(starts, travel);

        // Backwards in time, a stop is entered where its service ends.
        let mirror =
            |([opens, closes], service): (&[Cost; 2], &Cost)| [-closes - service, -opens - service];
        let mirrored: Vec<_> = windows.iter().zip(&services).map(mirror).collect();
        let inward = Walk { windows: &mirrored, ..outward };
        let latest_end = inward.arrivals(ends, |from, to| travel(to, from));
        Self {
            earliest_end: problem
                .each_stop()
                .map(|it| outward.departure(it, earliest_arrival[it]))
                .collect(),
            latest_begin: problem
                .each_stop()
                .map(|it| -inward.departure(it, latest_end[it]))
                .collect(),
            earliest_arrival,
        }
    }
}

/// By vehicle, when its start may be left and when its end must be reached. Where ends are unpaired,
/// any vehicle may go to that end, within its own hours.
pub(super) fn side_hours(problem: &Problem) -> impl Iterator<Item = [Cost; 2]> {
    let own = problem
        .vehicles
        .iter()
        .map(|it| problem.window_units(problem.hours(it), Rounding::Lenient));
    let last = own.clone().map(|it| it[1]).max().filter(|_| problem.ends == Ends::Unpaired);
    own.map(move |[from, until]| [from, last.unwrap_or(until)])
}

/// The time that `task` takes the quickest of the `tariffs`, without its setup.
pub(crate) fn least_service(problem: &Problem, tariffs: &[Tariff], task: Node) -> Cost {
    let times = tariffs.iter().map(|tariff| problem.work_time(task, tariff, false).to_f64());
    problem.time_units(times.fold(f64::INFINITY, f64::min), Rounding::Lenient)
}

#[derive(Clone, Copy)]
struct Walk<'a> {
    places: &'a [Location],
    windows: &'a [[Cost; 2]],
    services: &'a [Cost],
}

impl Walk<'_> {
    fn departure(&self, stop: Node, arrival: Cost) -> Cost {
        (arrival.max(self.windows[stop][0]) + self.services[stop]).min(FORBIDDEN)
    }

    /// Dijkstra's method, from `roots` that are left at the given times. A stop that is reached too
    /// late leads nowhere.
    fn arrivals(
        &self,
        mut roots: Vec<(Side, Cost)>,
        travel: impl Fn(Side, Side) -> Cost,
    ) -> Vec<Cost> {
        let mut arrivals = vec![FORBIDDEN; self.places.len()];
        let mut open: Vec<Node> = (0..self.places.len()).map(Node::new).collect();
        let leave = |arrivals: &mut [Cost], open: &[Node], (from, time): (Side, Cost)| {
            for &stop in open {
                let leg = travel(from, Some(self.places[stop]));
                arrivals[stop] =
                    arrivals[stop].min(if leg == FORBIDDEN { leg } else { time + leg });
            }
        };
        roots.sort_unstable();
        roots.dedup_by_key(|root| root.0);
        roots.into_iter().for_each(|root| leave(&mut arrivals, &open, root));
        while let Some(place) = (0..open.len()).min_by_key(|&place| arrivals[open[place]]) {
            let stop = open.swap_remove(place);
            if arrivals[stop] <= self.windows[stop][1] {
                let departure = self.departure(stop, arrivals[stop]);
                leave(&mut arrivals, &open, (Some(self.places[stop]), departure));
            }
        }
        arrivals
    }
}
