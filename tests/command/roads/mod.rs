//! Road costs, on extracts and servers that the tests make themselves.

mod addresses;
mod bad_input;
mod extracts;
mod junctions;
mod mock;
#[path = "../../../examples/make_town/pbf.rs"]
mod pbf;
mod real_server;
mod server;
mod snapping;
mod speeds;
mod town;
mod vehicles;
mod ways;

use serde_json::Value;

use crate::support::{Folder, Run};
use pbf::Extract;

/// Metres east and north of the tests' origin.
type Spot = [f64; 2];

const STREET: &str = "highway=residential";

/// Latitude and longitude. The origin is on the equator, where metres are the same both ways.
fn degrees([east, north]: Spot) -> [f64; 2] {
    [north / 111_195.08, 30.0 + east / 111_195.08]
}

/// Ways that meet wherever they share a spot.
#[derive(Default)]
struct Sketch {
    extract: Extract,
    spots: Vec<Spot>,
}

impl Sketch {
    fn node(&mut self, spot: Spot) -> i64 {
        let known = self.spots.iter().position(|&known| known == spot);
        known.map(|index| index as i64 + 1).unwrap_or_else(|| {
            self.spots.push(spot);
            self.extract.node(degrees(spot), "")
        })
    }

    fn tag(&mut self, spot: Spot, tags: &str) {
        let node = self.node(spot);
        self.extract.tag_node(node, tags);
    }

    fn way(&mut self, spots: &[Spot], tags: &str) -> i64 {
        let nodes: Vec<i64> = spots.iter().map(|&spot| self.node(spot)).collect();
        self.extract.way(&nodes, tags)
    }

    /// With the extract as `map`.
    fn folder(&self, places: &[Spot]) -> Folder {
        let folder = Folder::with(list(places));
        folder.write("map", self.extract.blocks().concat());
        folder
    }

    fn run(&self, places: &[Spot], flags: &str) -> Run {
        self.folder(places).run(&format!("matrix problem --osm map --json {flags}"))
    }

    /// From the first place to the second, and back.
    fn costs(&self, places: [Spot; 2], flags: &str) -> [f64; 2] {
        let table = table(&self.run(&places, flags).succeeds().json());
        [table[0][1], table[1][0]]
    }

    fn metres(&self, places: [Spot; 2], profile: &str) -> [f64; 2] {
        self.costs(places, &format!("--cost distance --profile {profile}"))
    }
}

/// The places are named p0, p1 and so on.
fn list(places: &[Spot]) -> String {
    let row = |(index, &spot): (usize, &Spot)| {
        let [lat, lon] = degrees(spot);
        format!("p{index},{lat:.8},{lon:.8}\n")
    };
    places.iter().enumerate().map(row).fold("name,lat,lon\n".into(), |list, row| list + &row)
}

/// A forbidden arc is infinite.
fn table(problem: &Value) -> Vec<Vec<f64>> {
    let row = |row: &Value| {
        row.as_array().unwrap().iter().map(|cell| cell.as_f64().unwrap_or(f64::INFINITY)).collect()
    };
    problem["costs"].as_array().unwrap().iter().map(row).collect()
}

const WEST: Spot = [-100.0, 0.0];
const MIDDLE: Spot = [500.0, 0.0];
const EAST: Spot = [1100.0, 0.0];
/// The metres between `WEST` and `EAST` by the shortcut, and by the detour.
const SHORT: f64 = 1200.0;
const LONG: f64 = 2200.0;

/// A shortcut with `tags` that runs east through `MIDDLE`, beside a plain detour.
fn shortcut(tags: &str) -> Sketch {
    let mut sketch = Sketch::default();
    let (fork, merge) = ([0.0, 0.0], [1000.0, 0.0]);
    sketch.way(&[fork, MIDDLE, merge], tags);
    let detour = [[-200.0, 0.0], fork, [0.0, 500.0], [1000.0, 500.0], merge, [1200.0, 0.0]];
    sketch.way(&detour, STREET);
    sketch
}
