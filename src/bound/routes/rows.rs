//! The rows of the linear program over routes: the tasks, the kinds of vehicle, their tolls, and then limits on tallies.

use super::master::{Entries, Row};
use super::params::{COUNT_PACE, FIRST_PRICE};
use super::route::Route;
use super::sets::Sets;
use crate::model::Cost;
use crate::model::certificate::{Resource, RoutePrices, Tally};
use crate::proof::route_relaxation::{HIGHEST_PRICE, NO_WAY, Needs, RouteRelaxation};

const HIGHEST: f64 = HIGHEST_PRICE as f64;

/// A tally is at least `need`, or at most.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Limit {
    pub(super) tally: usize,
    pub(super) is_most: bool,
    pub(super) need: usize,
}

pub(super) struct Rows<'a> {
    relaxed: &'a RouteRelaxation<'a>,
    needs: &'a Needs,
    /// The kinds of vehicle and their rooms that could bind.
    tolled: Vec<[usize; 2]>,
    /// All that have had a limit.
    pub(super) tallies: Vec<Tally>,
    pub(super) limits: Vec<Limit>,
    /// By limit.
    pub(super) sets: Sets,
    /// The limits on counts of routes.
    counts: Vec<usize>,
    /// A task's.
    mean_price: f64,
    /// The mean number of sites on a route.
    length: f64,
}

impl<'a> Rows<'a> {
    /// The routes keep to `resource`, and `plan` gives the first prices.
    pub(super) fn new(
        relaxed: &'a RouteRelaxation<'a>,
        needs: &'a Needs,
        resource: Resource,
        plan: &[Route],
    ) -> (Self, Vec<Row>) {
        let prices = first_prices(relaxed, resource, plan);
        let mean_price = (prices.iter().sum::<f64>()
            / prices.iter().filter(|&&it| it > 0.0).count().max(1) as f64)
            .max(1.0);
        let mut tolled = Vec::new();
        for (kind, rooms) in needs.rooms.iter().enumerate() {
            for (place, room) in rooms.iter().enumerate() {
                let is_kept =
                    room.resource == resource && !relaxed.kinds[kind].is_renewed(resource);
                let may_bind = match room.resource {
                    Resource::Work => room.size < NO_WAY / 2,
                    // Unless it is given, its limit follows from the others.
                    Resource::Stops => relaxed.kinds[kind].vehicle.limits.max_stops.is_some(),
                    _ => room.uses.iter().map(|&it| it as f64).sum::<f64>() > room.size as f64,
                };
                tolled.extend((may_bind && !is_kept).then_some([kind, place]));
            }
        }
        let of_tasks = prices.iter().enumerate().map(|(task, &price)| {
            let (need, cap) = (f64::from(relaxed.leads[task] == task), relaxed.caps[task] as f64);
            Row {
                price: price.min(cap),
                need,
                range: [-HIGHEST, cap],
                pace: price.midpoint(mean_price),
            }
        });
        let length = plan.iter().map(|it| it.sites.len()).sum::<usize>().max(1) as f64
            / plan.len().max(1) as f64;
        let pace = mean_price * length * COUNT_PACE;
        let of_kinds = relaxed.kinds.iter().map(|it| Row {
            price: it.idle_drive().unwrap_or(0) as f64,
            need: it.count as f64,
            range: [-HIGHEST, it.idle as f64],
            pace,
        });
        let of_tolls = tolled.iter().map(|_| Row {
            price: 0.0,
            need: 0.0,
            range: [0.0, HIGHEST],
            pace: mean_price * length,
        });
        let all = of_tasks.chain(of_kinds).chain(of_tolls).collect();
        let (tallies, limits, sets, counts) = Default::default();
        (Self { relaxed, needs, tolled, tallies, limits, sets, counts, mean_price, length }, all)
    }

    pub(super) fn first_limit(&self) -> usize {
        self.relaxed.size + self.relaxed.kinds.len() + self.tolled.len()
    }

    pub(super) fn place_of(&mut self, tally: Tally) -> usize {
        self.tallies.iter().position(|it| *it == tally).unwrap_or_else(|| {
            self.tallies.push(tally);
            self.tallies.len() - 1
        })
    }

    /// The least that any plan has.
    pub(super) fn least(&mut self, tally: Tally) -> Limit {
        let need = self.relaxed.range(self.needs, &tally)[0];
        Limit { tally: self.place_of(tally), is_most: false, need }
    }

    /// Gives the `rows` these `limits`, each with its price.
    pub(super) fn set_limits(&mut self, limits: Vec<(Limit, f64)>, rows: &mut Vec<Row>) {
        rows.truncate(self.first_limit());
        rows.extend(limits.iter().map(|&(Limit { is_most, need, tally }, price)| {
            let range = if is_most { [-HIGHEST, 0.0] } else { [0.0, HIGHEST] };
            let pace = match &self.tallies[tally] {
                Tally::Entries(leads) => {
                    COUNT_PACE * (leads.len() as f64 / need.max(1) as f64).sqrt()
                }
                _ => self.length * COUNT_PACE,
            };
            Row { price, need: need as f64, range, pace: self.mean_price * pace }
        }));
        self.limits = limits.into_iter().map(|it| it.0).collect();
        let tallies = Vec::from_iter(self.limits.iter().map(|it| &self.tallies[it.tally]));
        self.counts =
            (0..tallies.len()).filter(|&it| !matches!(tallies[it], Tally::Entries(_))).collect();
        self.sets = Sets::new(self.relaxed, &tallies);
    }

    pub(super) fn entries(&self, route: &Route) -> Entries {
        let (Route { kind, sites }, relaxed, first_limit) =
            (route, self.relaxed, self.first_limit());
        let tasks = || sites.iter().map(|&it| it as usize).filter(|&it| it < relaxed.size);
        let mut rows =
            Vec::from_iter(tasks().map(|it| relaxed.leads[it]).chain([relaxed.size + kind]));
        let counts = |&&place: &&usize| {
            [Tally::Routes, Tally::RoutesOf(*kind)]
                .contains(&self.tallies[self.limits[place].tally])
        };
        rows.extend(self.counts.iter().filter(counts).map(|place| first_limit + place));
        sites.iter().fold(relaxed.places.len(), |from, &to| {
            self.sets.entered([from, to as usize], |place| rows.push(first_limit + place));
            to as usize
        });
        rows.sort_unstable();
        let mut entries = Vec::from_iter(
            rows.chunk_by(usize::eq).map(|same| (same[0] as u32, same.len() as f32)),
        );
        for (row, &[_, place]) in
            (relaxed.size + relaxed.kinds.len()..).zip(&self.tolled).filter(|it| it.1[0] == *kind)
        {
            let room = &self.needs.rooms[*kind][place];
            let reloads = if relaxed.kinds[*kind].is_renewed(room.resource) {
                sites.len() - tasks().count()
            } else {
                0
            };
            let legs =
                route.arcs(relaxed).map(|it| it.time).filter(|_| room.resource == Resource::Work);
            let used: f64 = sites
                .iter()
                .map(|&it| room.uses[it as usize])
                .chain(legs)
                .map(|it| it as f64)
                .sum();
            entries
                .push((row as u32, (1.0 + reloads as f64 - used / room.size.max(1) as f64) as f32));
        }
        entries
    }

    /// Those of the `rows`, in whole numbers.
    pub(super) fn prices(&self, rows: &[Row]) -> RoutePrices {
        let mut all = rows.iter().map(|it| it.price.floor() as Cost);
        let tasks = all.by_ref().take(self.relaxed.size).collect();
        let kinds = all.by_ref().take(self.relaxed.kinds.len()).collect();
        let mut tolls = Vec::from_iter(self.needs.rooms.iter().map(|rooms| vec![0; rooms.len()]));
        self.tolled
            .iter()
            .zip(&mut all)
            .for_each(|(&[kind, place], toll)| tolls[kind][place] = toll);
        RoutePrices {
            tasks,
            kinds,
            tolls,
            tallies: self.limits.iter().map(|it| it.tally).zip(all).collect(),
        }
    }
}

/// Each route's cost is shared out by the arcs beside its tasks, and by what they use.
fn first_prices(relaxed: &RouteRelaxation, resource: Resource, plan: &[Route]) -> Vec<f64> {
    let (mut prices, gauge) =
        (vec![0.0; relaxed.places.len()], relaxed.gauge(&relaxed.kinds[0], resource));
    for route in plan {
        let costs = Vec::from_iter(route.arcs(relaxed).map(|it| it.cost as f64));
        let own = |site: u32| gauge.by_site[site as usize].own as f64 + 1.0;
        let (outer, all) = (
            costs[0] + costs[costs.len() - 1]
                - relaxed.kinds[route.kind].idle_drive().unwrap_or(0) as f64,
            route.sites.iter().map(|&it| own(it)).sum::<f64>(),
        );
        let inner = |place: usize| {
            if place == 0 || place + 1 == costs.len() { 0.0 } else { costs[place] / 2.0 }
        };
        for (place, &site) in route.sites.iter().enumerate() {
            prices[relaxed.leads[site as usize]] =
                FIRST_PRICE * (inner(place) + inner(place + 1) + outer * own(site) / all).max(0.0);
        }
    }
    prices.truncate(relaxed.size);
    prices
}
