//! A plan as one web page that needs no network. The page is whole without its scripts, which
//! only add the moving map and the legend's clicks. Users' text enters it through `markup` alone.

mod chart;
mod legend;
mod map;
mod page;
mod projection;
mod quality;
mod stop_lists;
mod style;
mod sweep;

use crate::model::Plan;
use crate::model::wording::counted;
use page::{Page, unbroken};

impl Plan {
    /// The plan as one HTML page that works offline: a map where the locations have coordinates,
    /// the routes' costs, how good the plan is, and a stop list for each driver.
    ///
    /// It is a whole document. A notebook can show it in an `<iframe>`.
    pub fn to_html(&self) -> String {
        let map = map::figure(self);
        let body = format!(
            "{}<div class=\"overview{}\">\n{}<div class=\"side\">\n{}{}</div>\n</div>\n{}",
            style::SHAPES,
            if map.is_some() { "" } else { " no-map" },
            map.as_deref().unwrap_or_default(),
            legend::section(self),
            quality::section(self),
            stop_lists::section(self),
        );
        Page {
            title: self.verdict(),
            subtitle: subtitle(self),
            body,
            has_routes: true,
            uses_osm: self.context.streets.is_some(),
        }
        .to_string()
    }
}

fn subtitle(plan: &Plan) -> String {
    let stops = plan.routes.iter().map(|route| route.stop_count).sum();
    let working = plan.working_vehicles();
    let [total, longest] = [plan.total, plan.longest].map(|cost| plan.context.worded(cost));
    let other = plan
        .solved_with
        .objective
        .choose(format!("longest route {longest}"), format!("total {total}"));
    let parts = [
        Some(format!("{} on {}", counted(stops, "stop"), counted(working, "route"))),
        (working > 1).then_some(other),
        plan.context.departure_time().map(|time| format!("leaving at {time}")),
    ];
    parts.into_iter().flatten().map(|part| unbroken(&part)).collect::<Vec<_>>().join(" · ")
}
