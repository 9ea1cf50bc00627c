//! The formats that draw routes follow the streets, where those are known.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::model::{Costs, LatLon, Location, Options, Positions, Problem, Street, Streets};

const YARD: LatLon = LatLon { lat: 50.0, lon: 8.0 };
const MILL: LatLon = LatLon { lat: 50.01, lon: 8.01 };
const CORNER: LatLon = LatLon { lat: 50.0, lon: 8.01 };

/// The way out turns one corner. The way back is known only if the field says so.
#[derive(Debug)]
struct OneCorner(bool);

impl Streets for OneCorner {
    fn legs(&self, _: &[Location]) -> Vec<Option<Vec<LatLon>>> {
        vec![Some(vec![YARD, CORNER, MILL]), self.0.then(|| vec![MILL, CORNER, YARD])]
    }

    fn within(&self, south_west: LatLon, north_east: LatLon) -> Vec<Street> {
        assert!(south_west.lat < YARD.lat && south_west.lon < YARD.lon);
        assert!(north_east.lat > MILL.lat && north_east.lon > MILL.lon);
        vec![Street { line: vec![CORNER, MILL], is_main: true }]
    }
}

fn saved(streets: OneCorner, name: &str) -> String {
    let mut builder = Problem::builder(Costs::from_rows(&[[0, 1], [1, 0]]).unwrap());
    builder.context.sites.positions = Some(Positions::Earth(vec![YARD, MILL]));
    builder.context.streets = Some(Arc::new(streets));
    let plan = crate::solve(&builder.build().unwrap(), &Options::new()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    plan.save(folder.path().join(name)).unwrap();
    let text = std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(text.contains("OpenStreetMap"), "{name} gives no credit");
    text
}

#[test]
fn lines_follow_the_streets_and_else_go_straight() {
    let collection: Value = serde_json::from_str(&saved(OneCorner(false), "p.geojson")).unwrap();
    let line = json!([[8, 50], [8.01, 50], [8.01, 50.01], [8, 50]]);
    assert_eq!(collection["features"][0]["geometry"]["coordinates"], line);

    let gpx = saved(OneCorner(true), "p.gpx");
    assert_eq!(gpx.matches("<trkpt").count(), 5);
    assert_eq!(gpx.matches(r#"<trkpt lat="50" lon="8.01"/>"#).count(), 2);
}

#[test]
fn a_report_draws_the_streets_and_owns_up_to_straight_legs() {
    // At 50° north, a step east is 0.6427 times as long as one of as many degrees north.
    let page = saved(OneCorner(true), "p.html");
    assert!(page.contains(r#"class="line" d="M7146 40000l25708 0 0 -40000 0 40000 -25708 0""#));
    assert!(page.contains(r#"class="street main" d="M32854 40000l0 -40000""#));
    assert!(!page.contains("straight lines"));
    assert!(saved(OneCorner(false), "p.html").contains("straight lines"));
}
