//! Plan mode: each vehicle's steps stay as they are, at the times that miss their windows least.
//!
//! Less the travel and the service before it, a step's begin never falls along a route. Some best times
//! have each such *level* at the edge of a window, so a dynamic program over those edges finds them.

use super::day::Day;
use super::reply::{Demands, Route, What, miss};
use super::request::{Kind, Step};
use crate::model::Error;

/// The program takes cubic time at worst.
const MOST_STEPS: usize = 500;

/// The time by which forced times and then windows are missed, the duration, and the sum of the begins.
type Price = [f64; 4];

fn plus(one: Price, other: Price) -> Price {
    std::array::from_fn(|it| one[it] + other[it])
}

pub(crate) fn routes(day: &Day) -> Result<Vec<Route>, Error> {
    let each =
        day.tasks_of_steps()?.into_iter().enumerate().filter(|it| it.1.iter().any(Option::is_some));
    each.map(|(vehicle, tasks)| {
        route(day, vehicle, &tasks).map_err(|error| error.at(format!("vehicles[{vehicle}].steps")))
    })
    .collect()
}

fn route(day: &Day, vehicle: usize, tasks: &[Option<usize>]) -> Result<Route, Error> {
    let (own, free) = (&day.vehicles[vehicle], Step::default());
    let side = |kind| own.steps.iter().find(|it| it.r#type == kind).unwrap_or(&free);
    let mut steps = vec![(What::Start, side(Kind::Start))];
    for (step, task) in
        own.steps.iter().zip(tasks).filter(|it| !matches!(it.0.r#type, Kind::Start | Kind::End))
    {
        let pause = || {
            own.breaks
                .iter()
                .position(|it| Some(it.id) == step.id)
                .map(What::Break)
                .filter(|it| steps.iter().all(|old| old.0 != *it))
        };
        steps.push((
            task.map(What::Task)
                .or_else(pause)
                .ok_or(Error::bad_input("a step names no break of its vehicle, or one twice"))?,
            step,
        ));
    }
    steps.push((What::End, side(Kind::End)));
    let demands = day.demands(vehicle, steps.iter().map(|it| it.0));
    if steps.len() > MOST_STEPS || demands.iter().any(|it| it.travel.is_infinite()) {
        return Err(Error::bad_input(format!(
            "there are over {MOST_STEPS}, or no road joins two of them"
        )));
    }
    let forced = |step: &Step| {
        [
            step.service_at.max(step.service_after).unwrap_or(0),
            step.service_at.into_iter().chain(step.service_before).min().unwrap_or(u32::MAX),
        ]
    };
    let forced = Vec::from_iter(steps.iter().map(|it| forced(it.1).map(f64::from)));
    let is_break = Vec::from_iter(steps.iter().map(|it| matches!(it.0, What::Break(_))));
    let begins = Chain { demands: &demands, forced: &forced, is_break: &is_break }.best();
    let begins = begins
        .ok_or(Error::bad_input("no times keep to service_at, service_after and service_before"))?;
    Ok(Route { vehicle, steps: steps.iter().map(|it| it.0).zip(begins).collect() })
}

struct Chain<'a> {
    demands: &'a [Demands],
    forced: &'a [[f64; 2]],
    is_break: &'a [bool],
}

impl Chain<'_> {
    fn price(&self, step: usize, begin: f64) -> Price {
        let [after, before] = self.forced[step];
        [
            (after - begin).max(begin - before).max(0.0),
            miss(&self.demands[step].windows, begin).abs(),
            0.0,
            begin,
        ]
    }

    fn edges(&self, step: usize) -> impl Iterator<Item = f64> {
        let edges = self.demands[step]
            .windows
            .iter()
            .flatten()
            .map(|&it| f64::from(it))
            .chain(self.forced[step]);
        edges.filter(|&it| it < u32::MAX.into())
    }

    /// The best begins of the `breaks` of one leg, each in its turn, between two times.
    fn pauses(
        &self,
        breaks: std::ops::Range<usize>,
        [mut free, until]: [f64; 2],
    ) -> impl Iterator<Item = (f64, Price)> {
        breaks.clone().map(move |step| {
            let latest = (until
                - (step..breaks.end).map(|it| self.demands[it].service).sum::<f64>())
            .max(free);
            let tries = self
                .edges(step)
                .chain([free])
                .map(|it| it.clamp(free, latest))
                .map(|it| (it, self.price(step, it)));
            let best = tries
                .reduce(|best, it| if it.1 < best.1 { it } else { best })
                .expect("there is one");
            free = best.0 + self.demands[step].service;
            best
        })
    }

    fn best(&self) -> Option<Vec<f64>> {
        let (count, work) =
            (self.demands.len(), |it: usize| self.demands[it].setup + self.demands[it].service);
        let mut offsets = vec![0.0; count];
        (1..count)
            .for_each(|it| offsets[it] = offsets[it - 1] + work(it - 1) + self.demands[it].travel);
        let places = Vec::from_iter((0..count).filter(|&it| !self.is_break[it]));
        // A break may come at either end of its leg.
        let slack = |step: usize| {
            (step..count)
                .find(|&it| !self.is_break[it])
                .filter(|_| self.is_break[step])
                .map_or(0.0, |it| self.demands[it].travel)
        };
        let mut levels = Vec::new();
        (0..count).for_each(|step| {
            levels.extend(
                self.edges(step)
                    .flat_map(|edge| [edge - offsets[step], edge - offsets[step] - slack(step)]),
            )
        });
        levels.retain(|&level| level >= 0.0);
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        let between = |[from, to]: [usize; 2], [low, high]: [f64; 2]| {
            self.pauses(from + 1..to, [low + offsets[from] + work(from), high + offsets[to]])
        };
        // By place and level, the least price so far and the level before.
        let mut table = vec![Vec::from_iter(
            levels.iter().map(|&level| (plus(self.price(0, level), [0.0, 0.0, -level, 0.0]), 0)),
        )];
        for leg in places.windows(2).map(|it| [it[0], it[1]]) {
            let (before, mut least) = (&table[table.len() - 1], None);
            let lower =
                |best: (Price, usize), it: (Price, usize)| if it.0 < best.0 { it } else { best };
            let row = levels.iter().enumerate().map(|(high, &level)| {
                let from = |low: usize| {
                    (
                        between(leg, [levels[low], level])
                            .fold(before[low].0, |sum, it| plus(sum, it.1)),
                        low,
                    )
                };
                let known = least.filter(|_| leg[0] + 1 == leg[1]);
                let best = known.map_or_else(
                    || (0..high).map(from).fold(from(high), lower),
                    |known| lower(known, from(high)),
                );
                least = Some(best);
                let last = if leg[1] + 1 == count { level } else { 0.0 };
                (
                    plus(
                        plus(best.0, self.price(leg[1], level + offsets[leg[1]])),
                        [0.0, 0.0, last, 0.0],
                    ),
                    best.1,
                )
            });
            table.push(row.collect());
        }
        let last = table.last()?;
        let mut level = (0..levels.len())
            .reduce(|best, it| if last[it].0 < last[best].0 { it } else { best })
            .filter(|&it| last[it].0[0] < 0.5)?;
        let mut begins = vec![0.0; count];
        for (place, &step) in places.iter().enumerate().rev() {
            let low = table[place][level].1;
            begins[step] = levels[level] + offsets[step];
            let from = places[place.saturating_sub(1)];
            between([from, step], [levels[low], levels[level]])
                .zip(from + 1..)
                .for_each(|((begin, _), at)| begins[at] = begin);
            level = low;
        }
        Some(begins)
    }
}
