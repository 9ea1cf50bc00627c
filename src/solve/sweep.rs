//! Solves one problem for each size of its fleet.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::best_vehicles::Choice;
use super::{check_method, solve};
use crate::model::{
    Budget, Error, ErrorKind, Method, Options, PackedPlan, ProblemBuilder, StoppedBy, Sweep,
    SweepRow,
};

/// Each size keeps its plan in memory, and takes some time however little is left.
const MOST_SIZES: usize = 200;

/// Past the deadline, the sizes that are left still get a quick plan if they have at most so many
/// stops and vehicles in all: a whole table, against some hundredths of a second.
const NODES_ON_CREDIT: usize = 10_000;

/// Plans routes for each of the fleet `sizes`, each time starting from the plan before.
///
/// The time limit, or the default of 30 seconds, is for the whole run: each size gets an equal
/// share of what is left, and on a large problem the time may end before the last. The gap and the
/// iteration count are for each size.
///
/// ```
/// let problem = fleetbound::read_problem("examples/deliveries.json")?;
/// let sweep = fleetbound::sweep(&problem, 1..=4, &fleetbound::Options::new())?;
/// let enough = sweep.rows().iter().find(|row| row.plan().is_ok());
/// assert_eq!(enough.map(|row| row.vehicles()), Some(3));
/// # Ok::<(), fleetbound::Error>(())
/// ```
///
/// # Errors
/// If the range is empty or has over 200 sizes, or the problem or the options are refused for one
/// of them. A size without a plan is no error: its row has the reason.
pub fn sweep(
    problem: &ProblemBuilder,
    sizes: RangeInclusive<usize>,
    options: &Options,
) -> Result<Sweep, Error> {
    let (first, last) = (*sizes.start(), *sizes.end());
    if sizes.is_empty() {
        return Err(Error::bad_input(format!("there is no size from {first} to {last}"))
            .fix("give the smaller first"));
    }
    if last - first >= MOST_SIZES {
        return Err(Error::bad_input(format!("the range from {first} to {last} is too long"))
            .fix(format!("compare up to {MOST_SIZES} sizes at a time")));
    }
    options.check()?;
    let budget = Budget::new(options);
    let build = |size: usize| problem.clone().vehicles(size).build();
    // What is refused for any size is refused for the first or the last.
    let largest = build(last)?;
    check_method(&largest, options)?;
    let (objective, unit, mut notes) =
        (largest.objective, largest.context.unit, largest.notes.clone());
    let nodes = largest.stops.len() + last;
    drop(largest);
    let mut fleet = Choice::of(problem);
    let is_unlike = fleet.is_some();
    if fleet.take_if(|_| !options.best_vehicles).is_some() {
        notes.push("the vehicles are unlike, and each size takes the first so many: --best-vehicles chooses among all".into());
    }

    let (mut rows, mut warm, mut is_cut_short) = (Vec::<SweepRow>::new(), None, false);
    for size in sizes {
        let left = last - size + 1;
        let outcome = match budget.halt() {
            Some(StoppedBy::Interrupt) => {
                Err(Error::new(ErrorKind::NoPlanFound, "the run was interrupted before this size"))
            }
            Some(_) if size > first && (is_cut_short || left * nodes > NODES_ON_CREDIT) => {
                is_cut_short = true;
                Err(Error::new(ErrorKind::NoPlanFound, "the time ended before this size")
                    .fix("allow more, or compare fewer sizes"))
            }
            _ => {
                let options = Options { warm: warm.clone(), ..budget.options_for_one_of(left) };
                match &mut fleet {
                    Some(fleet) => fleet.best_plan(size, &options),
                    None => solve(&build(size)?, &options),
                }
            }
        };
        if let (Ok(plan), Method::Auto) = (&outcome, options.chosen_method()) {
            warm = Some(Arc::new(plan.into()));
        }
        let before = rows.iter().rev().find_map(|row| row.outcome.as_ref().ok());
        let outcome = outcome.map(|plan| PackedPlan::new(plan, before));
        match outcome {
            Err(error)
                if !matches!(error.kind(), ErrorKind::Impossible | ErrorKind::NoPlanFound) =>
            {
                return Err(error);
            }
            outcome => rows.push(SweepRow { vehicles: size, outcome }),
        }
    }
    notes.extend(fleet.and_then(|it| it.note()));
    Ok(Sweep { objective, unit, rows, is_unlike, seconds: budget.elapsed().as_secs_f64(), notes })
}
