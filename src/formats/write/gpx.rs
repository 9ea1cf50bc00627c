//! A plan as GPX 1.1: a waypoint for each place, a route for each vehicle for a navigator to
//! follow, and a track where the streets are known.

use std::collections::HashSet;
use std::io::{self, Write};

use super::degrees;
use crate::model::wording::markup;
use crate::model::{Call, LatLon, Plan};

const OSM_COPYRIGHT: &str = "<copyright author=\"OpenStreetMap contributors\">\
    <license>https://www.openstreetmap.org/copyright</license></copyright>";

pub(crate) fn gpx(plan: &Plan, places: &[LatLon], out: &mut dyn Write) -> io::Result<()> {
    let has_streets = plan.context.streets.is_some();
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <gpx version=\"1.1\" creator=\"fleetbound\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n  \
         <metadata><desc>{}</desc>{}</metadata>",
        markup(&plan.verdict()),
        if has_streets { OSM_COPYRIGHT } else { "" },
    )?;
    let driven = plan.routes.iter().enumerate();
    let driven = driven.filter(|(_, route)| !route.is_idle() || route.cost() > 0.0);
    let driven: Vec<_> = driven.map(|(index, route)| (route, plan.calls(index))).collect();
    let point = |tag: &str, title: &str, call: &Call| {
        let (at, name) = (attributes(places[call.visit.row]), markup(&call.title()));
        format!("<{tag} {at}><name>{name}</name>{}</{tag}>", description(plan, title, call))
    };

    let mut listed = HashSet::new();
    for (route, calls) in &driven {
        for call in calls.iter().filter(|call| listed.insert((call.visit.row, call.name))) {
            writeln!(out, "  {}", point("wpt", &route.title(), call))?;
        }
    }
    for (work, row) in plan.unserved.iter().filter_map(|work| Some((work, work.row?))) {
        let (at, name, why) = (attributes(places[row]), markup(work.name()), markup(work.reason()));
        writeln!(out, "  <wpt {at}><name>{name}</name><desc>Unserved: {why}</desc></wpt>")?;
    }
    for (route, calls) in &driven {
        let (title, figures) = (route.title(), markup(&plan.figures(route)));
        writeln!(out, "  <rte><name>{}</name><desc>{figures}</desc>", markup(&title))?;
        calls.iter().try_for_each(|call| writeln!(out, "    {}", point("rtept", &title, call)))?;
        writeln!(out, "  </rte>")?;
    }
    for (route, _) in driven.iter().filter(|_| has_streets) {
        writeln!(out, "  <trk><name>{}</name><trkseg>", markup(&route.title()))?;
        for place in plan.course(route, places).line {
            writeln!(out, "    <trkpt {}/>", attributes(place))?;
        }
        writeln!(out, "  </trkseg></trk>")?;
    }
    writeln!(out, "</gpx>")
}

fn attributes(place: LatLon) -> String {
    // GPX has -180°, but not 180°.
    let lon = Some(degrees(place.lon)).filter(|&lon| lon < 180.0).unwrap_or(-180.0);
    format!("lat=\"{}\" lon=\"{lon}\"", degrees(place.lat))
}

/// Whose stop it is and when, and what the list says of it.
fn description(plan: &Plan, title: &str, call: &Call) -> String {
    let when = call.arrival().map(|arrival| format!(", at {arrival}")).unwrap_or_default();
    let turn = call.role.is_task().then(|| format!("{title}, stop {}{when}", call.order));
    let details = plan.context.details(call.visit).map(|(what, text)| format!("{what}: {text}"));
    let parts: Vec<String> = turn.into_iter().chain(details).collect();
    if parts.is_empty() { "".into() } else { format!("<desc>{}</desc>", markup(&parts.join("; "))) }
}
