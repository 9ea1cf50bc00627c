//! Each vehicle's day as a row of bars.

use askama::Template;

use super::chart::Axis;
use super::style::Style;
use crate::model::{Amount, Moment, Plan, Role, Timing};

/// With more stops than this, a row only shows when its vehicle is out.
const MOST_DETAILED: usize = 3000;
/// In seconds: the steps between ticks that a clock suggests.
const CLOCK_STEPS: [f64; 10] =
    [60.0, 300.0, 900.0, 1800.0, 3600.0, 7200.0, 14_400.0, 21_600.0, 43_200.0, 86_400.0];
const MOST_TICKS: f64 = 13.0;
const KEY: [(&str, &str); 6] = [
    ("travel", "travel"),
    ("service", "service"),
    ("wait", "waiting"),
    ("rest", "break"),
    ("reload", "reload"),
    ("window", "window"),
];

#[derive(Template)]
#[template(path = "timeline.html")]
pub(super) struct Timeline {
    key: Vec<(&'static str, &'static str)>,
    ticks: Vec<(f64, String)>,
    lanes: Vec<Lane>,
}

struct Lane {
    style: Style,
    title: String,
    /// A lane that is shown alone has a row for each task.
    rows: usize,
    bars: Vec<Bar>,
}

/// Lengths are in percent.
#[derive(Default)]
struct Bar {
    class: &'static str,
    left: f64,
    width: f64,
    row: usize,
    label: String,
    title: String,
}

impl Timeline {
    /// `None` where the plan has no times.
    pub(super) fn new(plan: &Plan) -> Option<Self> {
        let working = || plan.routes.iter().enumerate().filter(|it| !it.1.is_idle());
        let spans = working().filter_map(|it| Some(it.1.span()?.map(Amount::to_f64)));
        let [from, until] = spans
            .reduce(|all, one| [all[0].min(one[0]), all[1].max(one[1])])
            .filter(|it| it[0] < it[1])?;
        let percent =
            |time: f64| (((time - from) / (until - from)).clamp(0.0, 1.0) * 1e4).round() / 100.0;
        let bar = |class, [begin, end]: [f64; 2], row: usize| {
            let width = ((percent(end) - percent(begin)) * 100.0).round() / 100.0;
            Bar { class, left: percent(begin), width, row: row.saturating_sub(1), ..Bar::default() }
        };
        let is_detailed = plan.stop_count() <= MOST_DETAILED;
        let lane = |index: usize| {
            let route = &plan.routes[index];
            let mut bars = vec![bar("travel", route.span()?.map(Amount::to_f64), 0)];
            let mut add = |class, timing: Timing, row, label: String| {
                let [arrival, begin, end] = [timing.arrival, timing.begin, timing.departure];
                let title = format!(
                    "{label}, {} to {}",
                    plan.context.moment(begin),
                    plan.context.moment(end)
                );
                let [arrival, begin, end] = [arrival, begin, end].map(Amount::to_f64);
                bars.extend((arrival < begin).then(|| bar("wait", [arrival, begin], row)));
                bars.push(Bar { title, label, ..bar(class, [begin, end], row) });
            };
            let calls = if is_detailed { plan.calls(index) } else { Vec::new() };
            for rest in route.rests.iter().filter(|_| is_detailed) {
                add(
                    "rest",
                    rest.timing,
                    calls
                        .get(rest.before)
                        .map_or(route.stop_count, |it| it.order.min(route.stop_count)),
                    "break".into(),
                );
            }
            let mut windows = Vec::new();
            for call in calls.iter().filter(|it| it.role.is_call()) {
                add(
                    if call.role == Role::Reload { "reload" } else { "service" },
                    call.visit.timing?,
                    call.order,
                    call.title(),
                );
                let own = call
                    .visit
                    .windows
                    .iter()
                    .map(|it| [it.opens.unwrap_or(from), it.closes.unwrap_or(until)]);
                windows.extend(own.map(|span| bar("window", span, call.order)));
            }
            // Each window follows its service, on which the pointer then shows it.
            bars.extend(windows);
            bars[1..].sort_by_key(|it| (it.row, it.class == "window", it.class == "service"));
            Some(Lane {
                style: Style(index),
                title: route.title(),
                rows: if is_detailed { route.stop_count } else { 1 },
                bars,
            })
        };
        let lanes: Vec<Lane> = working().filter_map(|it| lane(it.0)).collect();
        let is_used =
            |class: &str| lanes.iter().flat_map(|it| &it.bars).any(|it| it.class == class);
        let ticks = ticks(plan, from, until).into_iter().map(|(at, label)| (percent(at), label));
        Some(Self {
            key: KEY.into_iter().filter(|it| is_used(it.0)).collect(),
            ticks: ticks.collect(),
            lanes,
        })
    }
}

fn ticks(plan: &Plan, from: f64, until: f64) -> Vec<(f64, String)> {
    let (context, moment) = (&plan.context, |time| plan.context.moment(Amount::Real(time)));
    let unit = context
        .duration_unit
        .filter(|_| context.shows_times() && matches!(moment(until), Moment::Clock(_)));
    let step = unit.and_then(|unit| {
        CLOCK_STEPS
            .into_iter()
            .map(|it| it / unit.size())
            .find(|step| (until - from) / step <= MOST_TICKS)
    });
    match step {
        Some(step) => {
            let times = ((from / step).ceil() as i64..=(until / step) as i64)
                .map(|count| count as f64 * step);
            times.map(|time| (time, moment(time).to_string())).collect()
        }
        None => Axis::measuring(from, until, context.duration_unit).ticks(),
    }
}
