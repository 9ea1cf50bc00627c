//! A table of stops for each driver.

use askama::Template;

use super::page::unbroken;
use super::style::Style;
use super::{map, phone};
use crate::model::notation::{brief, worded};
use crate::model::{Amount, Call, Line, PerStop, Plan, Role};

/// Lists are folded at first where the plan has several, and more stops than this.
const MOST_UNFOLDED: usize = 150;

#[derive(Template)]
#[template(path = "lists.html")]
pub(super) struct Lists {
    lists: Vec<List>,
    is_timed: bool,
    is_money: bool,
    has_loads: bool,
    has_map: bool,
}

struct List {
    style: Style,
    class: &'static str,
    is_open: bool,
    title: String,
    figures: String,
    capacity: Option<String>,
    rows: Vec<Row>,
}

#[derive(Default)]
struct Row {
    is_task: bool,
    pin: Option<String>,
    order: String,
    title: String,
    details: Vec<Detail>,
    arrival: String,
    window: Option<String>,
    leg: String,
    running: String,
    on_board: String,
}

#[derive(Default)]
struct Detail {
    what: String,
    text: String,
    link: Option<String>,
    is_for_screens: bool,
}

impl Detail {
    fn new(what: &str, text: impl ToString) -> Self {
        Self { what: what.into(), text: text.to_string(), ..Self::default() }
    }
}

impl Lists {
    pub(super) fn new(plan: &Plan) -> Self {
        let is_unfolded = plan.stop_count() <= MOST_UNFOLDED || plan.routes.len() == 1;
        let list = |index: usize| {
            let route = &plan.routes[index];
            let (stays, service) = (
                route.is_idle() && route.cost() == 0.0,
                shared_service(plan).filter(|_| !route.is_idle()),
            );
            let row = |(place, line): (usize, &Line)| match line {
                Line::Call(call) => row(plan, index, call, place),
                Line::Break([_, begin, end]) => Row {
                    title: "Break".into(),
                    details: vec![Detail::new("until", end)],
                    arrival: begin.to_string(),
                    ..Row::default()
                },
            };
            List {
                style: Style(index),
                class: if stays { "list idle" } else { "list" },
                is_open: is_unfolded && !stays,
                title: route.title(),
                figures: [plan.figures(route)]
                    .into_iter()
                    .chain(service)
                    .collect::<Vec<_>>()
                    .join(" · "),
                capacity: plan.worded_capacity(index),
                rows: plan.lines(index).iter().enumerate().map(row).collect(),
            }
        };
        Self {
            lists: (0..plan.routes.len()).map(list).collect(),
            is_timed: plan.context.shows_times(),
            is_money: plan.context.unit == Some(crate::model::Unit::Money),
            has_loads: plan.carries_loads(),
            has_map: plan.context.sites.positions.is_some(),
        }
    }
}

/// The call at `place`, from 0, in the route at `index`.
fn row(plan: &Plan, index: usize, call: &Call, place: usize) -> Row {
    let (visit, context, is_task) = (call.visit, &plan.context, call.role.is_task());
    let on_board = plan.routes[index].carried(visit).into_iter().map(|load| worded(load, None));
    Row {
        is_task,
        pin: Some(map::pin_of(index, call)),
        order: match call.role {
            Role::Start => "Start".into(),
            Role::End => "End".into(),
            Role::Reload | Role::Break => String::new(),
            _ => call.order.to_string(),
        },
        title: call.title(),
        details: details(plan, call),
        arrival: call.arrival().map(|arrival| arrival.to_string()).unwrap_or_default(),
        window: plan.window(visit).or_else(|| Some(format!("due {}", plan.due(visit)?))),
        leg: if place > 0 { brief(visit.leg, context.unit) } else { String::new() },
        running: if place > 0 || is_task {
            brief(visit.cost_on_leaving, context.unit)
        } else {
            String::new()
        },
        on_board: on_board.collect::<Vec<_>>().join(" / "),
    }
}

/// What a driver needs besides the name. It goes beneath it, where a phone has room.
fn details(plan: &Plan, call: &Call) -> Vec<Detail> {
    let (visit, context) = (call.visit, &plan.context);
    let (mut details, mut has_address) = (Vec::new(), false);
    for (heading, text) in context.details(visit) {
        if phone::is_heading(heading) {
            details.extend(
                phone::numbers(text)
                    .into_iter()
                    .map(|(text, link)| Detail { link, ..Detail::new(heading, text) }),
            );
        } else if heading.to_lowercase().contains("address") && !has_address && !text.contains('@')
        {
            has_address = true;
            details.insert(0, Detail::new("", text));
        } else {
            details.push(Detail::new(heading, text));
        }
    }
    let service = match visit.timing.filter(|_| context.has_timetable) {
        Some(timing) => (timing.departure.minus(timing.begin), context.duration_unit),
        None => (visit.service, context.unit),
    };
    let has_own_service = service.0.to_f64() > 0.0 && shared_service(plan).is_none();
    let is_nameless =
        |place: &&str| plan.places().is_none() || place.chars().any(char::is_alphabetic);
    let ours = [
        call.place.filter(is_nameless).map(|place| Detail::new("at", place)),
        plan.due(visit).filter(|_| plan.window(visit).is_some()).map(|due| Detail::new("due", due)),
        plan.ride(visit).map(|ride| Detail::new("ride", ride)),
        plan.lateness(visit).map(|lateness| Detail::new("late by", lateness)),
        call.waits_until().map(|begin| Detail::new("wait until", begin)),
        (visit.demand.to_f64() > 0.0).then(|| Detail::new("demand", worded(visit.demand, None))),
        has_own_service.then(|| Detail::new("service", worded(service.0, service.1))),
        (!call.via.is_empty()).then(|| Detail::new("via", plan.via(call))),
    ];
    details.extend(ours.into_iter().flatten());
    if let Some(place) = plan.places().map(|places| places[visit.row]) {
        let at = format!("{:.6},{:.6}", place.lat, place.lon);
        let text = if has_address {
            "navigate".into()
        } else {
            format!("{:.5}, {:.5}", place.lat, place.lon)
        };
        details.push(Detail {
            text,
            link: Some(format!("geo:{at}?q={at}")),
            is_for_screens: has_address,
            ..Detail::default()
        });
        // An iPhone opens no geo: link.
        let link = Some(format!("https://maps.apple.com/?daddr={at}"));
        details.push(Detail { link, is_for_screens: true, ..Detail::new("", "Apple Maps") });
    }
    details
}

/// The service, in words, where every stop has the same.
fn shared_service(plan: &Plan) -> Option<String> {
    let Some(PerStop::All(service @ f64::MIN_POSITIVE..)) =
        plan.solved_with.service.as_ref().filter(|_| !plan.solved_with.has_further_rules)
    else {
        return None;
    };
    Some(unbroken(&format!("{} at each stop", plan.context.worded(Amount::Real(*service)))))
}
