//! The routes side by side, each with its cost as a bar. A click on one isolates it.

use super::style::Style;
use crate::model::Plan;
use crate::model::wording::{counted, markup};

pub(super) fn section(plan: &Plan) -> String {
    let entries = plan.routes.iter().enumerate().map(|(index, route)| {
        let style = Style(index);
        format!(
            "<li><button {} aria-pressed=\"false\">{}\
             <span class=\"who\"><b>{}</b> <span class=\"soft\">{}</span></span>\
             <span class=\"cost\">{}</span>\
             <span class=\"bar\"><span style=\"width:{:.1}%\"></span></span></button></li>\n",
            style.attributes("entry"),
            style.swatch(),
            markup(&route.title()),
            route.work(),
            plan.context.worded(route.cost),
            100.0 * route.cost() / plan.longest().max(f64::MIN_POSITIVE),
        )
    });
    let hint = "<p class=\"soft hint\">Choose a route to see or print it alone.</p>\n";
    let usage = plan.fleet_use().unwrap_or_default();
    let remarks = usage.lines().map(|line| format!("<p class=\"soft\">{}</p>\n", markup(line)));
    format!(
        "<section>\n<div class=\"heading\"><h2>{}</h2>\
         <button id=\"show-all\" hidden>Show all routes</button></div>\n\
         <ul class=\"legend\">\n{}</ul>\n{}{}</section>\n",
        counted(plan.routes.len(), if plan.has_extra_routes() { "route" } else { "vehicle" }),
        entries.collect::<String>(),
        if plan.routes.len() > 1 { hint } else { "" },
        remarks.collect::<String>(),
    )
}
