//! Seeded days in whole numbers, and their optimum by trying every plan at every departure.

use fastrand::Rng;

use crate::{Costs, Ends, Objective, Place, Problem, ProblemBuilder, Stop, Vehicle};

/// A limit that is not given, or a forbidden arc.
pub(super) const NEVER: i64 = 1 << 40;

#[derive(Clone, Debug)]
pub(super) struct Job {
    at: usize,
    pub(super) service: i64,
    demand: i64,
    pub(super) window: [i64; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Van {
    start: Option<usize>,
    pub(super) end: Option<usize>,
    pub(super) hours: [i64; 2],
    capacity: i64,
    max_route: i64,
    max_duration: i64,
    pub(super) min_stops: usize,
    fixed_cost: i64,
    stays_if_idle: bool,
    rate: Option<i64>,
}

#[derive(Clone, Debug)]
pub(super) struct Day {
    pub(super) costs: Vec<Vec<i64>>,
    pub(super) durations: Option<Vec<Vec<i64>>>,
    pub(super) jobs: Vec<Job>,
    pub(super) vans: Vec<Van>,
    pub(super) is_unpaired: bool,
    pub(super) is_unlimited: bool,
    pub(super) is_longest: bool,
    pub(super) revisit: bool,
}

fn one_in(rng: &mut Rng, odds: u8) -> bool {
    rng.u8(..odds) == 0
}

impl Day {
    /// Its costs break the triangle inequality, and its stops share locations.
    pub(super) fn random(rng: &mut Rng, most_jobs: usize) -> Self {
        let (size, has_gaps) = (rng.usize(1..6), one_in(rng, 4));
        let table = |rng: &mut Rng| -> Vec<Vec<i64>> {
            let mut cell = |is_same| {
                if is_same {
                    0
                } else if has_gaps && one_in(rng, 8) {
                    NEVER
                } else {
                    rng.i64(0..20)
                }
            };
            (0..size).map(|from| (0..size).map(|to| cell(from == to)).collect()).collect()
        };
        let (costs, durations) = (table(rng), one_in(rng, 3).then(|| table(rng)));
        let limit =
            |rng: &mut Rng, odds, range| if one_in(rng, odds) { rng.i64(range) } else { NEVER };
        let span = |rng: &mut Rng, latest: i64, lengths| {
            let opens = if rng.bool() { rng.i64(0..latest) } else { 0 };
            [opens, (opens + limit(rng, 2, lengths)).min(NEVER)]
        };
        let job = |rng: &mut Rng| Job {
            at: rng.usize(..size),
            service: rng.i64(0..6),
            demand: rng.i64(0..5),
            window: span(rng, 60, 0..40),
        };
        let side = |rng: &mut Rng| (!one_in(rng, 5)).then(|| rng.usize(..size));
        let van = |rng: &mut Rng| Van {
            start: side(rng),
            end: side(rng),
            hours: span(rng, 15, 30..110),
            capacity: limit(rng, 3, 4..14),
            max_route: limit(rng, 6, 20..70),
            max_duration: limit(rng, 4, 20..80),
            min_stops: usize::from(one_in(rng, 8)),
            fixed_cost: if one_in(rng, 4) { rng.i64(0..20) } else { 0 },
            stays_if_idle: rng.bool(),
            rate: one_in(rng, 4).then(|| rng.i64(0..3)),
        };
        let jobs = (0..rng.usize(..=most_jobs)).map(|_| job(rng)).collect();
        let mut vans: Vec<Van> = (0..rng.usize(1..4)).map(|_| van(rng)).collect();
        if one_in(rng, 3) {
            vans = vec![vans[0].clone(); vans.len()];
        }
        let revisit = durations.is_none() && one_in(rng, 5);
        let (is_unpaired, is_longest) = (one_in(rng, 4), one_in(rng, 4));
        Self { costs, durations, jobs, vans, is_unpaired, is_unlimited: false, is_longest, revisit }
    }

    /// A day whose windows are drawn around the times of some random routes, and their value.
    pub(super) fn planted(rng: &mut Rng, count: usize) -> (Self, i64) {
        let points: Vec<[i64; 2]> = (0..30).map(|_| [rng.i64(0..30), rng.i64(0..30)]).collect();
        let cost =
            |from: &[i64; 2], to: &[i64; 2]| (from[0] - to[0]).abs() + 2 * (to[1] - from[1]).max(0);
        let costs: Vec<Vec<i64>> =
            points.iter().map(|from| points.iter().map(|to| cost(from, to)).collect()).collect();
        let shape = Self::random(rng, 0);
        let mut day = Self { costs, durations: None, revisit: false, ..shape.clone() };
        let van = |van: &Van| Van {
            hours: [0, 2000],
            capacity: 40,
            max_route: NEVER,
            max_duration: NEVER,
            ..van.clone()
        };
        day.vans = shape.vans.iter().cycle().take(6).map(van).collect();
        let (mut routes, mut clocks) =
            (vec![Vec::new(); 6], Vec::from_iter(day.vans.iter().map(|it| (it.start, 0))));
        for stop in 0..count {
            let (at, service, (last, time)) = (rng.usize(..30), rng.i64(0..10), clocks[stop % 6]);
            let begin = time + day.leg(last, Some(at))[1];
            let window = [(begin - rng.i64(0..40)).max(0), begin + rng.i64(0..40)];
            day.jobs.push(Job { at, service, demand: rng.i64(0..5), window });
            routes[stop % 6].push(stop);
            clocks[stop % 6] = (Some(at), begin + service);
        }
        let value =
            day.value(&routes, &Vec::from_iter(day.vans.iter().map(|van| van.end))).unwrap();
        (day, value)
    }

    /// With all costs and times over `divisor`. A stop's name is its number.
    pub(super) fn builder(&self, divisor: f64) -> ProblemBuilder {
        let figure =
            |figure: i64| if figure >= NEVER { f64::INFINITY } else { figure as f64 / divisor };
        let table = |rows: &Vec<Vec<i64>>| {
            Costs::from_rows(&Vec::from_iter(
                rows.iter().map(|row| Vec::from_iter(row.iter().map(|&it| figure(it)))),
            ))
            .unwrap()
        };
        let stop = |(number, job): (usize, &Job)| {
            let stop = Stop::at(job.at).name(number.to_string()).service(figure(job.service));
            stop.demand(figure(job.demand)).window(figure(job.window[0]), figure(job.window[1]))
        };
        let vehicle = |van: &Van| {
            let [start, end] =
                [van.start, van.end].map(|side| side.map_or(Place::Open, Place::Row));
            let vehicle = Vehicle::new()
                .start(start)
                .end(end)
                .hours(figure(van.hours[0]), figure(van.hours[1]))
                .capacity(figure(van.capacity))
                .max_route(figure(van.max_route))
                .max_duration(figure(van.max_duration))
                .min_stops(van.min_stops)
                .fixed_cost(figure(van.fixed_cost))
                .stays_if_idle(van.stays_if_idle);
            van.rate.into_iter().fold(vehicle, |vehicle, rate| vehicle.service_rate(rate as f64))
        };
        let builder = Problem::builder(table(&self.costs))
            .stops(self.jobs.iter().enumerate().map(stop))
            .fleet(self.vans.iter().map(vehicle))
            .ends(if self.is_unpaired { Ends::Unpaired } else { Ends::Paired })
            .objective(if self.is_longest { Objective::Longest } else { Objective::Total })
            .revisit(self.revisit);
        let builder = self.durations.iter().map(table).fold(builder, ProblemBuilder::durations);
        if self.is_unlimited { builder.auto_vehicles() } else { builder }
    }

    /// Its cost and its time.
    fn leg(&self, from: Option<usize>, to: Option<usize>) -> [i64; 2] {
        let Some((from, to)) = from.zip(to) else { return [0; 2] };
        let mut reached = self.costs[from].clone();
        for _ in (0..reached.len()).filter(|_| self.revisit) {
            let through = |at: usize| {
                (0..reached.len()).map(|via| reached[via] + self.costs[via][at]).min().unwrap()
            };
            reached = (0..reached.len()).map(through).collect();
        }
        let time = self.durations.as_ref().map_or(reached[to], |durations| durations[from][to]);
        if time.max(reached[to]) >= NEVER { [NEVER; 2] } else { [reached[to], time] }
    }

    fn legs(&self, van: &Van, stops: &[usize], end: Option<usize>) -> Vec<[i64; 2]> {
        let places = Vec::from_iter(
            [van.start]
                .into_iter()
                .chain(stops.iter().map(|&it| Some(self.jobs[it].at)))
                .chain([end]),
        );
        places.windows(2).map(|leg| self.leg(leg[0], leg[1])).collect()
    }

    /// When it leaves and ends: the earliest end, and for that the latest departure.
    pub(super) fn best_times(
        &self,
        van: usize,
        stops: &[usize],
        end: Option<usize>,
    ) -> Option<(i64, i64)> {
        let (van, legs) = (&self.vans[van], self.legs(&self.vans[van], stops, end));
        let drive = |leaves: i64| {
            let mut time = leaves;
            for (job, leg) in stops.iter().map(|&stop| &self.jobs[stop]).zip(&legs) {
                time = Some((time + leg[1]).max(job.window[0]))
                    .filter(|&it| it <= job.window[1])?
                    + job.service;
            }
            let ends = time + legs[stops.len()][1];
            (ends <= van.hours[1] && ends < NEVER).then_some((leaves, ends))
        };
        let last_opening =
            stops.iter().map(|&stop| self.jobs[stop].window[0]).fold(van.hours[0], i64::max);
        (van.hours[0]..=last_opening).map_while(drive).min_by_key(|&(leaves, ends)| (ends, -leaves))
    }

    fn route_cost(&self, index: usize, stops: &[usize], end: Option<usize>) -> Option<i64> {
        let (van, jobs) = (&self.vans[index], stops.iter().map(|&stop| &self.jobs[stop]));
        if stops.is_empty() && van.stays_if_idle {
            return (van.min_stops == 0).then_some(0);
        }
        self.best_times(index, stops, end)
            .filter(|(leaves, ends)| ends - leaves <= van.max_duration)?;
        let rate = van.rate.unwrap_or(self.durations.is_none().into());
        let travel: i64 = self.legs(van, stops, end).iter().map(|leg| leg[0]).sum();
        let cost = travel + jobs.clone().map(|job| rate * job.service).sum::<i64>();
        let fits = jobs.map(|job| job.demand).sum::<i64>() <= van.capacity;
        (fits && cost <= van.max_route && stops.len() >= van.min_stops).then_some(cost)
    }

    pub(super) fn value(&self, routes: &[Vec<usize>], ends: &[Option<usize>]) -> Option<i64> {
        routes.iter().enumerate().try_fold(0, |value, (van, stops)| {
            let cost = self.route_cost(van, stops, ends[van])?;
            let fixed_cost = if stops.is_empty() { 0 } else { self.vans[van].fixed_cost };
            Some(if self.is_longest { cost.max(value) } else { value + cost + fixed_cost })
        })
    }

    pub(super) fn optimum(&self) -> Option<i64> {
        let mut pairings = vec![Vec::new()];
        for van in &self.vans {
            let places = |ends: &Vec<_>| {
                if self.is_unpaired { 0..=ends.len() } else { ends.len()..=ends.len() }
            };
            let with_end = |ends: Vec<_>| {
                places(&ends).map(move |at| [&ends[..at], &[van.end], &ends[at..]].concat())
            };
            pairings = pairings.into_iter().flat_map(with_end).collect();
        }
        pairings.sort();
        pairings.dedup();
        self.best_from(0, &mut vec![Vec::new(); self.vans.len()], &pairings)
    }

    fn best_from(
        &self,
        stop: usize,
        routes: &mut [Vec<usize>],
        pairings: &[Vec<Option<usize>>],
    ) -> Option<i64> {
        if stop == self.jobs.len() {
            return pairings.iter().filter_map(|ends| self.value(routes, ends)).min();
        }
        let mut best = None;
        for van in 0..routes.len() {
            for place in 0..=routes[van].len() {
                routes[van].insert(place, stop);
                best = self.best_from(stop + 1, routes, pairings).into_iter().chain(best).min();
                routes[van].remove(place);
            }
        }
        best
    }
}
