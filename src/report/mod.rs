//! A plan as one web page that needs no network. The page is whole without its scripts, which
//! only add the moving map and the legend's clicks. The templates escape users' text.

mod chart;
mod map;
mod page;
mod phone;
mod projection;
mod quality;
mod stop_lists;
mod style;
mod sweep;
mod timeline;
#[cfg(feature = "cli")]
mod view;

use askama::Template;

use self::page::{Page, unbroken};
use self::quality::Quality;
use self::stop_lists::Lists;
use self::style::Style;
use self::timeline::Timeline;
#[cfg(feature = "cli")]
pub(crate) use self::view::ground;
use crate::model::wording::counted;
use crate::model::{Plan, Route, Totals};

#[derive(Template)]
#[template(path = "plan.html")]
struct Report<'a> {
    plan: &'a Plan,
    notes: Vec<&'a String>,
    fleet: String,
    quality: Quality,
    totals: Option<Totals>,
    lists: Lists,
    /// These are HTML.
    map: Option<String>,
    timeline: String,
}

impl Report<'_> {
    fn routes(&self) -> impl Iterator<Item = (Style, &Route)> {
        (0..).map(Style).zip(&self.plan.routes)
    }

    fn percent_of_longest(&self, route: &Route) -> f64 {
        100.0 * route.cost() / self.plan.longest().max(f64::MIN_POSITIVE)
    }
}

impl Plan {
    /// The plan as one HTML page that works offline: a map where the locations have coordinates,
    /// a timeline, the routes' figures, how good the plan is, and a stop list for each driver.
    ///
    /// It is a whole document. A notebook can show it in an `<iframe>`.
    pub fn to_html(&self) -> String {
        let map = map::figure(self);
        let timeline =
            (map.is_none() || self.context.shows_times()).then(|| Timeline::new(self)).flatten();
        let mut notes = Vec::from_iter(self.context.notes.iter().chain(&self.notes));
        let mut seen = std::collections::HashSet::new();
        notes.retain(|note| seen.insert(*note));
        let body = Report {
            plan: self,
            notes,
            fleet: counted(
                self.routes.len(),
                if self.has_extra_routes() { "route" } else { "vehicle" },
            ),
            quality: Quality::new(self),
            totals: self.totals(),
            lists: Lists::new(self),
            map,
            timeline: timeline.map(|it| it.to_string()).unwrap_or_default(),
        };
        Page {
            title: self.verdict(),
            subtitle: subtitle(self),
            body: body.to_string(),
            has_routes: true,
            uses_osm: self.context.streets.is_some(),
        }
        .to_string()
    }
}

fn subtitle(plan: &Plan) -> String {
    let stops = plan.stop_count();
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
