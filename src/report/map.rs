//! The routes on their streets, or on a plain plot.

use std::collections::BTreeSet;

use super::page::OSM_CREDIT;
use super::projection::{Mercator, SIDE, Spot, Square, trace};
use super::style::Style;
use crate::model::wording::markup;
use crate::model::{LatLon, Plan, Positions, Route, Street, Streets, Unit};

/// A map of places at one address still shows some 300 m around it.
const LEAST_SIDE_DEGREES: f64 = 0.003;

/// Streets reach this many times the routes' square from its centre, to fill a wide window.
const STREET_REACH: f64 = 0.95;

/// Above this many points, side streets are left out: detail, against the size of the page.
const MOST_STREET_POINTS: usize = 400_000;

/// In the drawing's units.
const STREET_TOLERANCE: i64 = 12;

/// Until a script sees what fits, or where none runs, only this many stops get their numbers.
const MOST_NUMBERED: usize = 200;

/// How many pixels wide the map is taken to be, until a script measures it.
const LIKELY_WIDTH: f64 = 700.0;

/// Depots' names are cut short after this many characters.
const LONGEST_LABEL: usize = 24;

struct Drawing {
    square: Square,
    /// One for each location.
    spots: Vec<Spot>,
    /// One for each route.
    lines: Vec<Vec<Spot>>,
    /// As HTML.
    streets: String,
    metres_per_unit: Option<f64>,
    cuts_across: bool,
}

/// `None` where the locations have no coordinates.
pub(super) fn figure(plan: &Plan) -> Option<String> {
    let drawing = match plan.context.sites.positions.as_ref()? {
        Positions::Earth(places) => on_earth(plan, places),
        Positions::Plane(points) => {
            let line = |route: &Route| {
                route.walk().unwrap_or(&route.path).iter().map(|&row| points[row]).collect()
            };
            Drawing::new(points, plan.routes.iter().map(line).collect(), f64::MIN_POSITIVE)
        }
    };
    let [width, height] = drawing.square.extent.map(|it| (it / drawing.square.side + 0.1) * SIDE);
    let (left, top) = ((SIDE - width) / 2.0, (SIDE - height) / 2.0);
    let miles = if plan.context.unit == Some(Unit::Miles) { " data-miles" } else { "" };
    let scale = drawing.metres_per_unit.map(|metres| {
        format!("<div class=\"scale\" data-metres=\"{metres}\"{miles} hidden></div>")
    });
    let (ground, credit, caption) = match plan.context.streets {
        Some(_) => (
            "on-streets",
            format!("<div class=\"credit\">{OSM_CREDIT}</div>"),
            "Legs whose streets could not be found are straight lines.",
        ),
        None => ("plain", String::new(), "Stops are joined by straight lines."),
    };
    let caption = drawing.cuts_across.then(|| format!("<figcaption>{caption}</figcaption>"));
    Some(format!(
        r#"<figure class="map"><div class="frame" style="--aspect:{:.2}">
<svg id="map" class="{ground}" role="img" aria-label="A map of the routes" data-side="{SIDE}" viewBox="{left:.0} {top:.0} {width:.0} {height:.0}" style="--pixel:{:.0}">
{}<g>
{}</g>
{}</svg>
<div class="zoom" hidden><button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-out" aria-label="Zoom out">−</button><button id="zoom-fit" aria-label="Fit the routes">Fit</button></div>
{}{credit}</div>{}</figure>
"#,
        height / width,
        SIDE / LIKELY_WIDTH,
        drawing.streets,
        drawing.lines.iter().enumerate().map(route_line).collect::<String>(),
        pins(plan, &drawing.spots),
        scale.unwrap_or_default(),
        caption.unwrap_or_default(),
    ))
}

impl Drawing {
    fn new(points: &[[f64; 2]], lines: Vec<Vec<[f64; 2]>>, least_side: f64) -> Self {
        let square = Square::around(lines.iter().flatten().copied(), least_side);
        let spots = |points: &[[f64; 2]]| points.iter().map(|&point| square.spot(point)).collect();
        let (spots, lines) = (spots(points), lines.iter().map(|line| spots(line)).collect());
        Self {
            square,
            spots,
            lines,
            streets: String::new(),
            metres_per_unit: None,
            cuts_across: true,
        }
    }
}

fn on_earth(plan: &Plan, places: &[LatLon]) -> Drawing {
    let first = plan.routes.iter().find_map(|route| route.path.first());
    let mercator = Mercator { meridian: first.map_or(0.0, |&row| places[row].lon) };
    let flat = |line: &[LatLon]| line.iter().map(|&place| mercator.flatten(place)).collect();
    let courses: Vec<_> = plan.routes.iter().map(|route| plan.course(route, places)).collect();
    let lines = courses.iter().map(|course| flat(&course.line)).collect();
    let points: Vec<_> = flat(places);
    let mut drawing = Drawing::new(&points, lines, LEAST_SIDE_DEGREES);
    drawing.cuts_across = courses.iter().any(|course| course.cuts_across);
    let square = &drawing.square;
    drawing.metres_per_unit = Some(mercator.metres(square.centre) * square.side / SIDE);
    if let Some(streets) = &plan.context.streets {
        drawing.streets = street_lines(streets.as_ref(), mercator, square);
    }
    drawing
}

fn street_lines(streets: &dyn Streets, mercator: Mercator, square: &Square) -> String {
    let [south_west, north_east] = [-STREET_REACH, STREET_REACH]
        .map(|reach| mercator.place(square.centre.map(|middle| middle + reach * square.side)));
    let streets = streets.within(south_west, north_east);
    let layer = |is_main: bool| {
        let mut path = String::new();
        for Street { line, .. } in streets.iter().filter(|street| street.is_main == is_main) {
            let spots = line.iter().map(|&place| square.spot(mercator.flatten(place)));
            trace(spots, STREET_TOLERANCE, &mut path);
        }
        format!("<path class=\"street{}\" d=\"{path}\"/>\n", if is_main { " main" } else { "" })
    };
    match streets.iter().map(|street| street.line.len()).sum::<usize>() > MOST_STREET_POINTS {
        true => layer(true),
        false => layer(false) + &layer(true),
    }
}

fn route_line((index, line): (usize, &Vec<Spot>)) -> String {
    let mut path = String::new();
    trace(line.iter().copied(), 0, &mut path);
    format!(
        "<g {}><path class=\"casing\" d=\"{path}\"/><path class=\"line\" d=\"{path}\"/>\
         <path class=\"arrows\"/></g>\n",
        Style(index).attributes("route")
    )
}

/// Each route's numbered stops, and above them the starts and ends.
fn pins(plan: &Plan, spots: &[Spot]) -> String {
    let pin = |class: &str, row: usize, content: String| {
        let ([x, y], name) = (spots[row], markup(&plan.location_names[row]));
        format!(
            "<g class=\"pin{class}\" data-place=\"{row}\" transform=\"translate({x} {y})\">\
             <title>{name}</title>{content}</g>\n"
        )
    };
    let is_crowded = plan.routes.iter().map(|it| it.stop_count).sum::<usize>() > MOST_NUMBERED;
    let dot = if is_crowded { " dot" } else { "" };
    let (mut groups, mut depots) = (String::new(), BTreeSet::new());
    for style in (0..plan.routes.len()).map(Style) {
        groups += &format!("<g {}>\n", style.attributes("stops"));
        for call in plan.calls(style.0) {
            if !call.role.is_task() {
                depots.insert(call.visit.row);
                continue;
            }
            let wide = if call.order > 99 { " wide" } else { "" };
            let content = format!("{}<text y=\"4\">{}</text>", style.shape(), call.order);
            groups += &pin(&format!("{wide}{dot}"), call.visit.row, content);
        }
        groups += "</g>\n";
    }
    let depots = depots.into_iter().map(|row| {
        let name = &plan.location_names[row];
        let label = match name.char_indices().nth(LONGEST_LABEL) {
            Some((end, _)) => format!("{}…", &name[..end]),
            None => name.clone(),
        };
        let content =
            format!("<use href=\"#shape-depot\"/><text y=\"24\">{}</text>", markup(&label));
        pin(" depot", row, content)
    });
    format!(
        "{groups}<g class=\"numbers\"></g>\n<g class=\"depots\">\n{}</g>\n",
        depots.collect::<String>()
    )
}
