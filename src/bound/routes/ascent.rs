//! Raises the bound of one node of the tree, until it stands still or the time is up.

use std::time::Duration;

use super::generation::{Generation, Priced};
use super::params::{
    AT_REST, CALM_LOSS, CALM_RISE, FIRST_ROUNDS, FIRST_STEP, LAST_CHANCE, LAST_SHARE, LEAST_STEP,
    LEAST_TIME, LEAST_WORK, MOST_RESTING_ROUNDS, MOST_STEP, PASS_LENGTHS, PASS_RESERVES,
    PASS_SHARES, QUICK_PASS, SPELL, STEP_GROWTH, STEP_SHRINKAGE, WORK_PER_ITERATION,
};
use super::pricing::Pass;
use crate::model::{Budget, Cost};

/// The time that there is, or else the work.
#[derive(Clone, Copy)]
pub(super) struct Meter<'a> {
    budget: &'a Budget,
    began: Duration,
    time: Option<Duration>,
    work: u64,
}

impl<'a> Meter<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        let work = budget.iterations_left().unwrap_or(0).saturating_mul(WORK_PER_ITERATION);
        Self { budget, began: budget.elapsed(), time: budget.time_left(), work }
    }

    /// Whether there is enough for a relaxation with so many `arcs`.
    pub(super) fn suffices_for(&self, arcs: usize) -> bool {
        match self.time {
            Some(time) => time > LEAST_TIME.mul_f64(arcs as f64),
            None => self.work > LEAST_WORK * arcs as u64,
        }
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

pub(super) struct DualAscent<'a> {
    pub(super) generation: Generation<'a>,
    meter: Meter<'a>,
    /// A total that is proven otherwise.
    known: Cost,
    records: [Record; 4],
    step: f64,
    rounds: usize,
    /// It could not pass the bound that is known.
    has_given_up: bool,
    /// The most that is proven of the current node.
    best: Option<Priced>,
}

impl<'a> DualAscent<'a> {
    pub(super) fn new(generation: Generation<'a>, known: Cost, meter: Meter<'a>) -> Self {
        Self {
            generation,
            meter,
            known,
            records: Default::default(),
            step: FIRST_STEP,
            rounds: 0,
            has_given_up: false,
            best: None,
        }
    }

    /// The share of the time. None is left once it has given up.
    pub(super) fn used(&self) -> f64 {
        if self.has_given_up { f64::INFINITY } else { self.meter.share(self.generation.work()) }
    }

    /// Moves the prices until they prove `aim`, a total, or have had so many calm spells in a row. Says whether the
    /// time was enough for that.
    pub(super) fn rise(&mut self, aim: Cost, patience: usize) -> bool {
        let (mut before, mut calm, mut needs_proof) = (self.promise(), 0, false);
        loop {
            let (mut mean, mut loss) = (0.0, 0.0);
            for turn in 0..SPELL {
                let reserve: f64 =
                    Pass::ALL.map(|it| PASS_RESERVES[it as usize] * self.time(it)).iter().sum();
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
            calm =
                if rise.abs() < CALM_RISE * gap && loss < CALM_LOSS * gap { calm + 1 } else { 0 };
            if mean < self.known as f64 && self.used() > LAST_CHANCE {
                self.has_given_up = true;
                return false;
            } else if calm == patience {
                return true;
            }
            let factor = if loss < rise {
                STEP_GROWTH
            } else if rise < 0.0 {
                STEP_SHRINKAGE
            } else {
                1.0
            };
            self.step = (self.step * factor).clamp(LEAST_STEP, MOST_STEP);
            self.generation.tighten(self.time(Pass::Near) < QUICK_PASS);
        }
    }

    /// Brings the prices to rest, and ends the node with the most that is proven of it.
    pub(super) fn settle(&mut self, aim: Cost) -> Option<Priced> {
        let (mut step, mut is_at_rest) = (self.step / 10.0, false);
        for turn in 0..MOST_RESTING_ROUNDS {
            let (quick, whole) = ([Pass::Wide, Pass::Near][turn % 2], self.time(Pass::Whole));
            let is_pressed = 1.0 - self.used()
                < (PASS_RESERVES[Pass::Whole as usize] + 0.3) * whole + self.time(quick);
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
        let guess = self.records[Pass::Rough as usize].time * PASS_LENGTHS[pass as usize];
        Some(self.records[pass as usize].time).filter(|&it| it > 0.0).unwrap_or(guess)
    }

    /// One that has had less than its share of the time, or else the one that finds most for its time.
    fn next_pass(&self) -> Pass {
        let all: f64 = self.records.iter().map(|it| it.spent).sum();
        let is_due = |&it: &Pass| {
            self.records[it as usize].spent + self.time(it) < PASS_SHARES[it as usize] * all
        };
        let gain =
            |&it: &Pass| self.records[it as usize].loss / (self.time(it) + f64::EPSILON).sqrt();
        let mut passes = Pass::ALL.into_iter().rev();
        let best = passes.clone().max_by(|one, other| gain(one).total_cmp(&gain(other)));
        passes.find(is_due).or(best).expect("there are passes")
    }
}
