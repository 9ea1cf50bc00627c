//! The keywords that say how to solve, and until when.

use std::sync::Arc;

use super::keywords::{Keywords, label, one_or_more, typed};
use crate::formats::typed::{duration, percent};
use crate::formats::typed_conditions;
use crate::model::{Error, Options, Problem, StatedPlan};

/// What each call takes of them.
#[cfg(feature = "python")]
pub(crate) const BOUND: &[&str] = &["time_limit", "seed", "threads", "lp_solution"];
pub(crate) const SWEEP: &[&str] =
    &["time_limit", "seed", "threads", "gap", "iterations", "initial", "best_vehicles"];
pub(crate) const SOLVE: &[&str] = &[
    "time_limit",
    "seed",
    "threads",
    "gap",
    "iterations",
    "initial",
    "method",
    "algorithm",
    "b",
    "extra_routes",
    "trace",
    "certificate",
    "keep",
    "change_cost",
    "now",
    "without",
];

pub(crate) fn read(
    keywords: &Keywords,
    base: Options,
    initial: Option<StatedPlan>,
) -> Result<Options, Error> {
    let options = Options {
        time_limit: keywords.get("time_limit", typed(duration))?,
        seed: keywords.get("seed", |it| it.whole())?.unwrap_or(0),
        threads: keywords.get("threads", |it| it.count())?,
        gap_percent: keywords.get("gap", typed(percent))?,
        iterations: keywords.get("iterations", |it| it.count().map(|count| count as u64))?,
        initial: initial.map(Arc::new),
        method: keywords.get("method", |it| it.keyword())?,
        algorithm: keywords.get("algorithm", |it| it.keyword())?,
        b: keywords.get("b", |it| it.whole())?,
        extra_routes: keywords.get("extra_routes", |it| it.count())?,
        trace: keywords.get("trace", |it| it.flag())?.unwrap_or(false),
        certificate: keywords.get("certificate", |it| it.flag())?.unwrap_or(false),
        best_vehicles: keywords.get("best_vehicles", |it| it.flag())?.unwrap_or(false),
        keep: keywords.get("keep", |it| it.keyword())?,
        without: keywords.get("without", one_or_more(label))?.unwrap_or_default(),
        ..base
    };
    options.check().map(|()| options)
}

/// Adds those that are in the units of the `problem`.
pub(crate) fn in_units(
    options: Options,
    keywords: &Keywords,
    problem: &Problem,
) -> Result<Options, Error> {
    let (change_cost, now) = (keywords.get("change_cost", label)?, keywords.get("now", label)?);
    typed_conditions(options, problem, [change_cost.as_deref(), now.as_deref()])
}
