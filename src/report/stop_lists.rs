//! A table of stops for each driver.

use super::page::unbroken;
use super::style::Style;
use crate::model::notation::worded;
use crate::model::wording::markup;
use crate::model::{Amount, Call, Context, Line, Measure, PerStop, Plan, Role, Unit};

/// Lists are folded at first where the plan has several, and more stops than this.
const MOST_UNFOLDED: usize = 150;

pub(super) fn section(plan: &Plan) -> String {
    let stops: usize = plan.routes.iter().map(|route| route.stop_count).sum();
    let is_unfolded = stops <= MOST_UNFOLDED || plan.routes.len() == 1;
    let (is_timed, has_loads) =
        (plan.context.shows_times(), plan.has_loads() || plan.kinds_on_board() > 0);
    // A list of several pages says on each whose it is.
    let head = |title: &str| {
        format!(
            "<thead><tr><th class=\"order\">No.</th><th class=\"place\">Stop\
         <span class=\"owner\"> · {title}</span></th>{}\
         <th class=\"leg\">Leg</th><th class=\"running\">So far</th>{}\
         <th class=\"tick\">Done</th></tr></thead>",
            if is_timed { "<th class=\"arrival\">Time</th>" } else { "" },
            match (has_loads, plan.kinds_on_board()) {
                (false, _) => "",
                (_, 0) => "<th>Load</th>",
                _ => "<th>On board</th>",
            },
        )
    };
    let lists = plan.routes.iter().enumerate().map(|(index, route)| {
        let (style, stays) = (Style(index), route.is_idle() && route.cost() == 0.0);
        let (lines, service) =
            (plan.lines(index), shared_service(plan).filter(|_| !route.is_idle()));
        let rows = lines.iter().enumerate().map(|(place, line)| match line {
            Line::Call(call) => row(plan, call, place, has_loads),
            Line::Break([_, begin, end]) => format!(
                "<tr class=\"terminal\"><td class=\"order\"></td><td class=\"place\"><b>Break</b><small>{}</small></td>\
                 <td class=\"arrival\">{begin}</td><td class=\"leg\"></td><td class=\"running\"></td>{}<td class=\"tick\"></td></tr>\n",
                detail("until", &end.to_string()),
                if has_loads { "<td></td>" } else { "" },
            ),
        });
        format!(
            "<details {}{}><summary>{}<h2>{}</h2><span class=\"soft\">{}</span></summary>\n\
             <table{}>{}<tbody>\n{}</tbody></table></details>\n",
            style.attributes(if stays { "list idle" } else { "list" }),
            if is_unfolded && !stays { " open" } else { "" },
            style.swatch(),
            markup(&route.title()),
            [plan.figures(route)].into_iter().chain(service).collect::<Vec<_>>().join(" · "),
            if is_timed { " class=\"timed\"" } else { "" },
            head(&markup(&route.title())),
            rows.collect::<String>(),
        )
    });
    format!(
        "{}<section class=\"lists\">\n{}</section>\n",
        unserved(plan),
        lists.collect::<String>()
    )
}

/// The work that is left out, by its reason.
fn unserved(plan: &Plan) -> String {
    let item = |(reason, names): (&str, Vec<String>)| {
        format!("<li><b>{}</b>: {}</li>\n", markup(&names.join(", ")), markup(reason))
    };
    match plan.unserved.len() {
        0 => String::new(),
        count => {
            let items: String = plan.unserved_by_reason().into_iter().map(item).collect();
            format!(
                "<section class=\"unserved\"><h2>Not served: {count}</h2><ul>\n{items}</ul></section>\n"
            )
        }
    }
}

/// The call at `place` in its route, from 0.
fn row(plan: &Plan, call: &Call, place: usize, has_loads: bool) -> String {
    let (visit, context) = (call.visit, &plan.context);
    let order = match call.role {
        Role::Start => "Start".into(),
        Role::End => "End".into(),
        Role::Reload | Role::Break => String::new(),
        _ if context.sites.positions.is_some() => {
            format!("<button class=\"locate\" title=\"Show on the map\">{}</button>", call.order)
        }
        _ => call.order.to_string(),
    };
    let arrival = call.arrival().map(|arrival| arrival.to_string()).unwrap_or_default();
    let arrival = context.shows_times().then(|| format!("<td class=\"arrival\">{arrival}</td>"));
    let is_stop = call.role.is_task();
    let loads =
        if visit.on_board.is_empty() && is_stop { &[visit.load][..] } else { &visit.on_board };
    let load = loads.iter().map(|&load| worded(load, None)).collect::<Vec<_>>().join(" / ");
    format!(
        "<tr{} data-place=\"{}\"><td class=\"order\">{order}</td>\
         <td class=\"place\"><b>{}</b>{}</td>{}<td class=\"leg\">{}</td>\
         <td class=\"running\">{}</td>{}<td class=\"tick\"></td></tr>\n",
        if is_stop { "" } else { " class=\"terminal\"" },
        visit.row,
        markup(&call.title()),
        details(plan, call),
        arrival.unwrap_or_default(),
        if place > 0 { brief(context, visit.leg) } else { String::new() },
        if place > 0 || is_stop { brief(context, visit.cost_on_leaving) } else { String::new() },
        if has_loads { format!("<td>{load}</td>") } else { String::new() },
    )
}

/// What a driver needs besides the name. It goes beneath it, where a phone has room.
fn details(plan: &Plan, call: &Call) -> String {
    let (visit, context) = (call.visit, &plan.context);
    let mut details: Vec<_> = context.details(visit).map(|(what, it)| detail(what, it)).collect();
    let position = plan.places().map(|places| {
        let (lat, lon) = (places[visit.row].lat, places[visit.row].lon);
        let link = format!("href=\"geo:{lat:.6},{lon:.6}?q={lat:.6},{lon:.6}\"");
        match details.is_empty() {
            true => format!("<a {link}>{lat:.5}, {lon:.5}</a>"),
            false => format!("<a class=\"navigate\" {link}>navigate</a>"),
        }
    });
    let service = match visit.timing.filter(|_| context.has_timetable) {
        Some(timing) => (timing.departure.minus(timing.begin), context.duration_unit),
        None => (visit.service, context.unit),
    };
    let has_own_service = service.0.to_f64() > 0.0 && shared_service(plan).is_none();
    let ours = [
        call.place.map(|place| detail("at", place)),
        plan.window(visit).map(|window| detail("window", &window)),
        plan.due(visit).map(|due| detail("due", &due.to_string())),
        plan.lateness(visit).map(|lateness| detail("late by", &lateness)),
        call.waits_until().map(|begin| detail("wait until", &begin.to_string())),
        (visit.demand.to_f64() > 0.0).then(|| detail("demand", &worded(visit.demand, None))),
        has_own_service.then(|| detail("service", &worded(service.0, service.1))),
        (!call.via.is_empty()).then(|| detail("via", &plan.via(call))),
        position,
    ];
    details.extend(ours.into_iter().flatten());
    if details.is_empty() { "".into() } else { format!("<small>{}</small>", details.join(" ")) }
}

/// An address and a phone number show by themselves what they are.
fn detail(what: &str, text: &str) -> String {
    let heading = what.to_lowercase();
    let is_phone = ["phone", "tel", "telephone", "mobile", "phone number"].contains(&&*heading);
    let number = text.replace([' ', '-', '(', ')', '.'], "");
    // The 0 of "+44 (0)20" is not dialled.
    let is_dialable =
        number.strip_prefix('+').unwrap_or(&number).parse::<u64>().is_ok() && !text.contains("(0)");
    match heading.as_str() {
        _ if is_phone && is_dialable => format!("<a href=\"tel:{number}\">{}</a>", markup(text)),
        "address" => format!("<span><span>{}</span></span>", markup(text)),
        _ => format!("<span>{} <span>{}</span></span>", markup(what), markup(text)),
    }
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

/// From a minute on, a driver has no use for seconds.
fn brief(context: &Context, cost: Amount) -> String {
    let time = context.unit.filter(|unit| unit.measure() == Measure::Time);
    match time.map(|unit| cost.to_f64() * unit.size() / Unit::Minutes.size()) {
        Some(minutes @ 1.0..) => worded(Amount::Real(minutes.round()), Some(Unit::Minutes)),
        _ => context.worded(cost),
    }
}

#[cfg(test)]
mod tests {
    use super::detail;

    #[test]
    fn only_a_plain_phone_number_becomes_a_link() {
        let link = r#"<a href="tel:+14105550100">+1 (410) 555-0100</a>"#;
        assert_eq!(detail("Phone", "+1 (410) 555-0100"), link);
        for (what, text) in [("Phone", "1\" onclick=\"x"), ("Tel", "+44 (0)20 1"), ("Order", "12")]
        {
            assert!(!detail(what, text).contains("href"), "{text}");
        }
    }
}
