//! For one who watches: a run that shows its plans as they improve.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::solve;
use crate::model::{Budget, Error, ErrorKind, Method, Options, Plan, Problem, Status, StoppedBy};

/// The first stage's time, and how much longer each is than the one before: early plans, against
/// the time that is left for the last and longest search.
const FIRST_STAGE: Duration = Duration::from_millis(150);
const GROWTH: u32 = 4;

/// Each stage starts from the best plan so far. `tell` hears of each better one before the last.
pub(crate) fn solve_in_stages(
    problem: &Problem,
    options: &Options,
    mut tell: impl FnMut(&Plan),
) -> Result<Plan, Error> {
    let (budget, mut best, mut stage) = (Budget::new(options), None::<Plan>, FIRST_STAGE);
    let whole = options
        .time_limit
        .or(options.time_cap)
        .filter(|_| options.iterations.is_none() && options.chosen_method() == Method::Auto);
    loop {
        let is_last =
            whole.is_none_or(|whole| whole.saturating_sub(budget.elapsed()) < stage * GROWTH);
        let own = match is_last {
            true => options.clone(),
            false => Options {
                time_limit: Some(stage),
                started: Some(Instant::now()),
                ..options.clone()
            },
        };
        let proven = best.as_ref().filter(|it| !it.is_conditional).map(|it| it.lower_bound);
        let mut plan = match solve(
            problem,
            &Options { warm: best.as_ref().map(|it| Arc::new(it.into())), proven, ..own },
        ) {
            Err(error)
                if error.kind() == ErrorKind::NoPlanFound
                    && !is_last
                    && budget.halt().is_none() =>
            {
                stage *= GROWTH;
                continue;
            }
            Err(error) => return best.ok_or(error),
            Ok(plan) => plan,
        };
        plan.seconds = budget.elapsed().as_secs_f64();
        let is_done = is_last
            || plan.status == Status::Optimal
            || matches!(plan.stopped_by, StoppedBy::Interrupt | StoppedBy::Gap);
        let rank = |it: &Plan| (it.left_out, it.value());
        let kept = best.take().filter(|best| {
            rank(best) < rank(&plan)
                && plan.status != Status::Optimal
                && options.change_cost.is_none()
        });
        if kept.is_none() && !is_done {
            tell(&plan);
        }
        best = Some(
            kept.map(|kept| Plan { stopped_by: plan.stopped_by, seconds: plan.seconds, ..kept })
                .unwrap_or(plan),
        );
        if is_done {
            return Ok(best.expect("it was just set"));
        }
        stage *= GROWTH;
    }
}
