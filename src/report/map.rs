//! The routes on their streets, or on a plain plot.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::page::OSM_CREDIT;
use super::projection::{Mercator, SIDE, Spot, Square, trace};
use super::style::Style;
use crate::model::wording::markup;
use crate::model::{Call, Graph, LatLon, Plan, Positions, Route, Street, Streets, Unit};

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

/// In pixels, between the pins of stops that share a spot.
const PIN_PITCH: f64 = 22.0;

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
            let lines = plan.routes.iter().map(line).collect();
            let drawing = Drawing::new(plan, points, lines, f64::MIN_POSITIVE);
            match plan.context.graph.as_ref().and_then(|it| Some((it, it.positions.as_deref()?))) {
                Some((graph, Positions::Plane(nodes))) => drawing.over(graph, |node| nodes[node]),
                _ => drawing,
            }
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
    fn new(plan: &Plan, points: &[[f64; 2]], lines: Vec<Vec<[f64; 2]>>, least_side: f64) -> Self {
        let unserved = plan.unserved.iter().filter_map(|it| Some(points[it.row?]));
        let square = Square::around(lines.iter().flatten().copied().chain(unserved), least_side);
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

    /// With the arcs of `graph` beneath the routes, as far as they are in sight.
    fn over(self, graph: &Graph, point: impl Fn(usize) -> [f64; 2]) -> Self {
        let Square { centre, side, .. } = self.square;
        let is_near = |&node: &usize| {
            (0..2).all(|axis| (point(node)[axis] - centre[axis]).abs() <= STREET_REACH * side)
        };
        let is_drawn = |&[from, to]: &[usize; 2]| from < to || graph.arc(to, from).is_none();
        let arcs = || graph.ends().filter(is_drawn).filter(|ends| ends.iter().any(is_near));
        let mut path = String::new();
        if 2 * arcs().count() <= MOST_STREET_POINTS {
            arcs().for_each(|ends| {
                trace(ends.map(|node| self.square.spot(point(node))), 0, &mut path)
            });
        }
        Self {
            streets: format!("<path class=\"street arc\" d=\"{path}\"/>\n"),
            cuts_across: false,
            ..self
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
    let mut drawing = Drawing::new(plan, &points, lines, LEAST_SIDE_DEGREES);
    drawing.cuts_across = courses.iter().any(|course| course.cuts_across);
    let square = &drawing.square;
    drawing.metres_per_unit = Some(mercator.metres(square.centre) * square.side / SIDE);
    if let Some(streets) = &plan.context.streets {
        drawing.streets = street_lines(streets.as_ref(), mercator, square);
    }
    match plan.context.graph.as_ref().and_then(|it| Some((it, it.positions.as_deref()?))) {
        Some((graph, Positions::Earth(nodes))) => {
            drawing.over(graph, |node| mercator.flatten(nodes[node]))
        }
        _ => drawing,
    }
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

/// What ties a call's row in its list to its pin.
pub(super) fn pin_of(route: usize, call: &Call) -> String {
    if call.role.is_task() { format!("{route}-{}", call.order) } else { call.visit.row.to_string() }
}

/// Each route's numbered stops, the work that is left out, and above them the starts and ends.
fn pins(plan: &Plan, spots: &[Spot]) -> String {
    let calls: Vec<_> = (0..plan.routes.len()).map(|index| plan.calls(index)).collect();
    let depots = BTreeMap::from_iter(
        calls.iter().flatten().filter(|it| !it.role.is_task()).map(|it| (it.visit.row, it)),
    );
    let mut crowds = HashMap::<Spot, [usize; 2]>::new();
    let tasks = calls.iter().flatten().filter(|it| it.role.is_task()).map(|it| it.visit.row);
    tasks
        .chain(plan.unserved.iter().filter_map(|it| it.row))
        .for_each(|row| crowds.entry(spots[row]).or_default()[0] += 1);
    let depot_spots = HashSet::<Spot>::from_iter(depots.keys().map(|&row| spots[row]));
    // Pins on one spot stand in a block around it, or above it if a depot is there.
    let mut aside = |row: usize| {
        let [count, placed] = crowds.entry(spots[row]).or_default();
        let columns = (*count as f64).sqrt().ceil();
        let (rows, place) = ((*count as f64 / columns).ceil(), *placed as f64);
        *placed += 1;
        let top = if depot_spots.contains(&spots[row]) { rows } else { (rows - 1.0) / 2.0 };
        match [place % columns - (columns - 1.0) / 2.0, (place / columns).floor() - top]
            .map(|it| it * PIN_PITCH)
        {
            [0.0, 0.0] => String::new(),
            [east, south] => format!(" style=\"--dx:{east}px;--dy:{south}px\""),
        }
    };
    let pin = |class: &str, more: String, row: usize, name: &str, content: String| {
        let ([x, y], name) = (spots[row], markup(name));
        format!(
            "<g class=\"pin{class}\"{more} transform=\"translate({x} {y})\"><title>{name}</title>{content}</g>\n"
        )
    };
    let dot = if plan.stop_count() > MOST_NUMBERED { " dot" } else { "" };
    let mut groups = String::new();
    for (style, calls) in (0..).map(Style).zip(&calls) {
        groups += &format!("<g {}>\n", style.attributes("stops"));
        for call in calls.iter().filter(|it| it.role.is_task()) {
            let (wide, row) = (if call.order > 99 { " wide" } else { "" }, call.visit.row);
            let content = format!("{}<text y=\"4\">{}</text>", style.shape(), call.order);
            let more = format!(" data-pin=\"{}\"{}", pin_of(style.0, call), aside(row));
            groups += &pin(&format!("{wide}{dot}"), more, row, &call.title(), content);
        }
        groups += "</g>\n";
    }
    let unserved = plan.unserved.iter().filter_map(|it| {
        let name = format!("Not served: {}, since {}", it.name, it.reason);
        Some(pin(" missed", aside(it.row?), it.row?, &name, "<use href=\"#shape-missed\"/>".into()))
    });
    let depots = depots.iter().map(|(&row, call)| {
        let name = &plan.location_names[row];
        let label = match name.char_indices().nth(LONGEST_LABEL) {
            Some((end, _)) => format!("{}…", &name[..end]),
            None => name.clone(),
        };
        let content =
            format!("<use href=\"#shape-depot\"/><text y=\"24\">{}</text>", markup(&label));
        pin(" depot", format!(" data-pin=\"{}\"", pin_of(0, call)), row, name, content)
    });
    format!(
        "{groups}<g class=\"numbers\"></g>\n<g class=\"left-out\">\n{}</g>\n<g class=\"depots\">\n{}</g>\n",
        unserved.collect::<String>(),
        depots.collect::<String>()
    )
}
