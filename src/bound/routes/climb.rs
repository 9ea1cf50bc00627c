//! Raises the bound of one case, until it stands still or the time is up.

use std::time::Duration;

use super::generation::{Generation, Priced};
use super::pricing::Pass;
use crate::model::{Budget, Cost};

/// How far the prices move in a round, as a share of themselves: at first, and at least and at most.
const FIRST_STEP: f64 = 0.1;
const STEPS: [f64; 2] = [0.03, 2.0];
/// It grows by the first while the prices rise unhindered, and shrinks by the second where they fall.
const STEP_FACTORS: [f64; 2] = [1.5, 0.8];
/// It takes so many rounds to get there, since prices far too high make slow passes. It fades over the last share of
/// the time.
const FIRST_ROUNDS: f64 = 12.0;
const LAST_SHARE: f64 = 0.3;
/// The rounds between two tightenings.
const SPELL: usize = 6;
/// A spell is calm if it closes less than the first share of the gap, and routes gain less than the second.
const CALM: [f64; 2] = [0.005, 0.3];
/// The prices are at rest if they gain less than this.
const AT_REST: f64 = 0.02;
const MOST_RESTING_ROUNDS: usize = 60;
/// By pass: its least share of the time, about how long it takes beside a rough one, and how many must fit at the end.
const SHARES: [f64; 4] = [0.1, 0.25, 0.15, 0.1];
const LENGTHS: [f64; 4] = [1.0, 2.0, 3.0, 6.0];
const RESERVES: [f64; 4] = [0.0, 0.0, 5.0, 2.0];
/// Routes remember more only while a pass on near arcs takes less than this share of the time.
const QUICK_PASS: f64 = 0.02;

/// It gives up if its prices promise less than a known bound after this share.
const LAST_CHANCE: f64 = 0.4;
/// In a counted run, the work that takes about as long as one of the search's iterations.
const WORK_PER_ITERATION: u64 = 500;

/// The time that there is, or else the work.
#[derive(Clone, Copy)]
pub(super) struct Meter<'a> {
    budget: &'a Budget,
    began: Duration,
    pub(super) time: Option<Duration>,
    pub(super) work: u64,
}

impl<'a> Meter<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        let work = budget.iterations_left().unwrap_or(0).saturating_mul(WORK_PER_ITERATION);
        Self { budget, began: budget.elapsed(), time: budget.time_left(), work }
    }

    /// How much is used up.
    fn share(&self, work: u64) -> f64 {
        match self.time {
            _ if self.budget.is_halted() => f64::INFINITY,
            Some(time) => (self.budget.elapsed() - self.began).div_duration_f64(time),
            None => work as f64 / self.work as f64,
        }
    }
}

/// What is known of one kind of pass. Times are shares of all that there is.
#[derive(Clone, Copy, Default)]
struct Record {
    time: f64,
    spent: f64,
    /// By how much the routes of the last beat the prices.
    loss: f64,
}

pub(super) struct Climb<'a> {
    pub(super) generation: Generation<'a>,
    meter: Meter<'a>,
    /// A total that is proven otherwise.
    known: Cost,
    records: [Record; 4],
    step: f64,
    rounds: usize,
    /// The most that is proven of the current case.
    best: Option<Priced>,
}

impl<'a> Climb<'a> {
    pub(super) fn new(generation: Generation<'a>, known: Cost, meter: Meter<'a>) -> Self {
        Self {
            generation,
            meter,
            known,
            records: Default::default(),
            step: FIRST_STEP,
            rounds: 0,
            best: None,
        }
    }

    /// The share of the time.
    pub(super) fn used(&self) -> f64 {
        self.meter.share(self.generation.work())
    }

    /// Moves the prices until they prove `aim`, a total, or have had so many calm spells in a row. Says whether the
    /// time was enough for that.
    pub(super) fn rise(&mut self, aim: Cost, patience: usize) -> bool {
        let (mut before, mut calm, mut needs_proof) = (self.promise(), 0, false);
        loop {
            let (mut mean, mut loss) = (0.0, 0.0);
            for turn in 0..SPELL {
                let reserve: f64 =
                    Pass::ALL.map(|it| RESERVES[it as usize] * self.time(it)).iter().sum();
                let left = 1.0 - self.used() - reserve.min(0.5);
                let pace =
                    (self.rounds as f64 / FIRST_ROUNDS).min(left / LAST_SHARE).clamp(0.1, 1.0);
                // Quick passes miss routes, so a calm that they find is in doubt.
                let pass = if needs_proof || calm + 1 == patience && turn == 0 {
                    Pass::Whole
                } else {
                    self.next_pass()
                };
                let Some(total) =
                    (left > 0.0).then(|| self.round(self.step * pace, pass)).flatten()
                else {
                    return false;
                };
                if self.has_proven(aim) {
                    return true;
                }
                needs_proof = total >= aim && pass != Pass::Whole;
                mean += self.promise() / SPELL as f64;
                loss += self.records[pass as usize].loss / SPELL as f64;
            }
            let (gap, rise) =
                ((aim as f64 - mean).abs().max(1.0), mean - std::mem::replace(&mut before, mean));
            calm = if rise.abs() < CALM[0] * gap && loss < CALM[1] * gap { calm + 1 } else { 0 };
            if mean < self.known as f64 && self.used() > LAST_CHANCE {
                self.meter = Meter { time: None, work: 0, ..self.meter };
                return false;
            } else if calm == patience {
                return true;
            }
            let factor = if loss < rise {
                STEP_FACTORS[0]
            } else if rise < 0.0 {
                STEP_FACTORS[1]
            } else {
                1.0
            };
            self.step = (self.step * factor).clamp(STEPS[0], STEPS[1]);
            self.generation.tighten(self.time(Pass::Near) < QUICK_PASS);
        }
    }

    /// Brings the prices to rest, and ends the case with the most that is proven of it.
    pub(super) fn settle(&mut self, aim: Cost) -> Option<Priced> {
        let (mut step, mut is_at_rest) = (self.step / 10.0, false);
        for turn in 0..MOST_RESTING_ROUNDS {
            let (quick, whole) = ([Pass::Wide, Pass::Near][turn % 2], self.time(Pass::Whole));
            let is_pressed = 1.0 - self.used()
                < (RESERVES[Pass::Whole as usize] + 0.3) * whole + self.time(quick);
            let is_due =
                is_at_rest && turn % 2 == 0 || is_pressed || whole < 1.5 * self.time(quick);
            let pass = if is_due { Pass::Whole } else { quick };
            if self.has_proven(aim) || self.round(step, pass).is_none() {
                break;
            }
            is_at_rest =
                self.records[pass as usize].loss < AT_REST * (aim as f64 - self.promise()).abs();
            if is_due && (is_at_rest || 1.0 - self.used() < self.time(pass)) {
                break;
            }
            step /= 2.0;
        }
        self.best.take()
    }

    /// Gives the total that the pass finds. `None` if the time runs out.
    fn round(&mut self, step: f64, pass: Pass) -> Option<Cost> {
        let (began, meter) = (Some(self.used()).filter(|&it| it < 1.0)?, self.meter);
        self.generation.step(step);
        let priced = self.generation.price(pass, &|work| meter.share(work) > 1.0)?;
        let (total, time) = (priced.total, self.used() - began);
        let (spent, loss) =
            (self.records[pass as usize].spent + time, (self.promise() - total as f64).max(0.0));
        (self.records[pass as usize], self.rounds) =
            (Record { time, spent, loss }, self.rounds + 1);
        if priced.is_proven && !self.has_proven(total) {
            self.best = Some(priced);
        }
        Some(total)
    }

    pub(super) fn has_proven(&self, total: Cost) -> bool {
        self.best.as_ref().is_some_and(|it| it.total >= total)
    }

    /// In the problem's units.
    fn promise(&self) -> f64 {
        self.generation.master.promise() / self.generation.relaxed.unit()
    }

    /// What the next such pass may take.
    fn time(&self, pass: Pass) -> f64 {
        let guess = self.records[Pass::Rough as usize].time * LENGTHS[pass as usize];
        Some(self.records[pass as usize].time).filter(|&it| it > 0.0).unwrap_or(guess)
    }

    /// One that has had less than its share of the time, or else the one that finds most for its time.
    fn next_pass(&self) -> Pass {
        let all: f64 = self.records.iter().map(|it| it.spent).sum();
        let is_due = |&it: &Pass| {
            self.records[it as usize].spent + self.time(it) < SHARES[it as usize] * all
        };
        let gain =
            |&it: &Pass| self.records[it as usize].loss / (self.time(it) + f64::EPSILON).sqrt();
        let mut passes = Pass::ALL.into_iter().rev();
        let best = passes.clone().max_by(|one, other| gain(one).total_cmp(&gain(other)));
        passes.find(is_due).or(best).expect("there are passes")
    }
}
