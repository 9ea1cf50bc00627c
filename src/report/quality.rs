//! How good the plan is, in plain words, and how value and bound came to meet.

use super::chart::{Axis, Chart, Series};
use super::page::unbroken;
use crate::model::notation::{worded, worded_bound};
use crate::model::{Amount, Plan, Status, StoppedBy, Unit};

/// The chart's height is set by what happened after this share of the run. Else a poor first
/// plan would flatten all that follows.
const OPENING: f64 = 0.02;

pub(super) struct Quality {
    pub(super) remarks: Vec<String>,
    pub(super) chart: Option<Chart>,
    pub(super) ending: String,
}

impl Quality {
    pub(super) fn new(plan: &Plan) -> Self {
        let scope = match (plan.is_conditional, plan.left_out.tasks) {
            (true, _) => Some(
                "That holds among the plans that meet the conditions of this re-planning.".into(),
            ),
            (_, 1..) => Some("That holds among the plans that leave out no more work.".into()),
            _ => None,
        };
        let remarks = [
            Some(explanation(plan)),
            scope,
            plan.fixed_costs(),
            plan.promise(),
            plan.lp_comparison(),
        ];
        Self {
            remarks: remarks.into_iter().flatten().collect(),
            chart: chart(plan),
            ending: ending(plan),
        }
    }
}

fn explanation(plan: &Plan) -> String {
    let objective = plan.solved_with.objective;
    if plan.status == Status::Optimal {
        let better = objective.choose("a lower total", "a shorter longest route");
        return format!("It is the best there is. It is proven that no plan has {better}.");
    }
    let subject = objective.choose("total", "longest route");
    let bound = match (plan.lower_bound, plan.context.unit) {
        (Amount::Real(bound @ 1.0..), None) => ((bound * 100.0).floor() / 100.0).to_string(),
        (bound, unit) => unbroken(&worded_bound(bound, unit)),
    };
    let floor = format!("no plan for this fleet has a {subject} below {bound}");
    match plan.gap_percent() {
        Some(percent) => format!(
            "It is at most {percent}% above the best possible, and may be closer. \
             It is proven that {floor}."
        ),
        None if plan.has_extra_routes() => {
            format!("It has more routes than the fleet has vehicles. It is proven that {floor}.")
        }
        None => "It keeps every rule, but no bound above 0 was found to compare it with.".into(),
    }
}

fn ending(plan: &Plan) -> String {
    let why = match plan.stopped_by {
        StoppedBy::Proof => "with the proof",
        StoppedBy::Time => "at its time limit",
        StoppedBy::Gap => "once the plan was as close as was asked for",
        StoppedBy::Iterations => "at its count of iterations",
        StoppedBy::Stagnation => "when it found no more to gain",
        StoppedBy::Interrupt => "when it was interrupted",
        StoppedBy::Done => "when its method was done",
    };
    let time = worded(Amount::Real(plan.seconds), Some(Unit::Seconds));
    format!("The run ended after {time}, {why}.")
}

/// `None` where the method told of no plan before its last.
fn chart(plan: &Plan) -> Option<Chart> {
    let moments = plan.history.iter().filter(|_| !plan.is_conditional);
    let moments = moments.map(|moment| (moment.elapsed.as_secs_f64(), moment));
    let end = plan.seconds;
    let mut values: Vec<_> = moments.clone().filter_map(|(at, it)| Some([at, it.value?])).collect();
    let began = values.first()?[0];
    let mut bounds: Vec<_> = moments.map(|(at, moment)| [at, moment.lower_bound]).collect();
    values.push([end, plan.value()]);
    bounds.push([end, plan.lower_bound()]);

    let after_opening = |line: &[[f64; 2]]| {
        let opened = line.iter().rfind(|[at, _]| *at <= began + OPENING * (end - began));
        opened.unwrap_or(&line[0])[1]
    };
    let first_bound = bounds.iter().position(|[_, bound]| *bound > 0.0).unwrap_or(0);
    let low = after_opening(&bounds[first_bound..]).min(plan.lower_bound());
    let high = after_opening(&values).max(plan.value());
    Some(Chart {
        summary: "The best plan's value and the proven bound over the time of the run",
        size: [340.0, 180.0],
        across: Axis::measuring(0.0, end, Some(Unit::Seconds)),
        up: Axis::measuring(low, high, plan.context.unit).widened(),
        value: Series { label: "best plan so far", points: values },
        bound: Series { label: "proven bound", points: bounds },
        is_stepped: true,
    })
}
