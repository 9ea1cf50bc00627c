//! The town's streets. They are planned on a grid of blocks, which is then bent to follow the
//! river. Rows 0 and 1 are the quays, and the river runs between them.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use crate::pbf::{Extract, Member};

/// A column and a row of the grid.
type Spot = [f64; 2];

/// In the open Atlantic, so that nobody takes the town for a real one.
const CENTRE: [f64; 2] = [47.0, -20.0];
const METRES_PER_DEGREE: f64 = 111_195.0;
const BLOCK_METRES: f64 = 105.0;
/// The ring road's half axes, in blocks.
const RING: Spot = [15.6, 11.2];
const BRIDGE_COLUMNS: [i32; 2] = [-5, 6];
const MAIN_ROWS: [i32; 2] = [-5, 6];
/// Each park's centre, and its radius.
const PARKS: [(Spot, f64); 3] = [([-9.0, 3.5], 1.7), ([1.5, -3.0], 1.6), ([10.0, -2.5], 1.2)];

const NAMES: [&str; 31] = [
    "Abbey", "Anchor", "Barley", "Beacon", "Birch", "Canal", "Castle", "Cedar", "Chapel", "Clover",
    "Cooper", "Dyer", "Fountain", "Garden", "Granary", "Harbour", "Hazel", "Kiln", "Linden",
    "Maple", "Market", "Mill", "Orchard", "Pottery", "Rope", "Salt", "Spring", "Tanner", "Tower",
    "Vine", "Weaver",
];

pub struct Door {
    pub position: [f64; 2],
    pub address: String,
}

pub struct Town {
    pub extract: Extract,
    pub depot: Door,
    pub doors: Vec<Door>,
}

#[derive(Default)]
struct Planner {
    extract: Extract,
    doors: Vec<Door>,
    /// The node at each spot, by thousandths of a block.
    nodes: HashMap<[i64; 2], i64>,
    /// The way that leads east (0) or north (1) from each crossing.
    blocks: HashMap<([i32; 2], usize), i64>,
}

pub fn lay_out(rng: &mut Rng) -> Town {
    let mut planner = Planner::default();
    for crossing in (-15..=15).flat_map(|column| (-11..=12).map(move |row| [column, row])) {
        (0..2).for_each(|axis| planner.block(crossing, axis, rng));
    }
    planner.ring_road();
    planner.parks();
    planner.main_crossings();
    let depot = Door { position: on_earth([0.4, 1.14]), address: "1 North Quay".into() };
    for Door { position, address } in planner.doors.iter().chain([&depot]) {
        let (number, street) = address.split_once(' ').expect("it has both");
        planner
            .extract
            .node(*position, &format!("addr:housenumber={number}, addr:street={street}"));
    }
    Town { extract: planner.extract, depot, doors: planner.doors }
}

/// Latitude and longitude.
fn on_earth([column, row]: Spot) -> [f64; 2] {
    let side = row - 0.5;
    let river = 1.7 * (column / 4.2 + 0.6).sin() * (-(side / 8.0).powi(2)).exp() + 0.09 * column;
    let north = side + 0.45 * (4.0 * side).tanh() + river + 0.05 * side * (column / 2.6).cos();
    let east = column + 0.9 * (side / 3.4 + column / 7.0).sin() + 0.35 * (column / 1.7).sin();
    let degrees = |blocks: f64| blocks * BLOCK_METRES / METRES_PER_DEGREE;
    [CENTRE[0] + degrees(north), CENTRE[1] + degrees(east) / CENTRE[0].to_radians().cos()]
}

/// 0 at the centre, and 1 on the ring road.
fn remoteness([column, row]: Spot) -> f64 {
    (column / RING[0]).hypot((row - 0.5) / RING[1])
}

fn is_built_up(spot: Spot) -> bool {
    let is_in =
        |(centre, radius): &(Spot, f64)| (spot[0] - centre[0]).hypot(spot[1] - centre[1]) < *radius;
    let edge = 0.86 + 0.06 * (5.0 * spot[1].atan2(spot[0])).sin();
    remoteness(spot) < edge && !PARKS.iter().any(is_in)
}

fn between(from: Spot, to: Spot, share: f64) -> Spot {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

impl Planner {
    fn node(&mut self, spot: Spot) -> i64 {
        let key = spot.map(|blocks| (1000.0 * blocks).round() as i64);
        *self.nodes.entry(key).or_insert_with(|| self.extract.node(on_earth(spot), ""))
    }

    /// A way along `line`, which takes shares from 0 to 1.
    fn curve(&mut self, pieces: u32, line: impl Fn(f64) -> Spot, tags: &str) -> i64 {
        let shares = (0..=pieces).map(|piece| f64::from(piece) / f64::from(pieces));
        let nodes: Vec<i64> = shares.map(|share| self.node(line(share))).collect();
        self.extract.way(&nodes, tags)
    }

    /// The street from `crossing` to the next along `axis`, if there is one.
    fn block(&mut self, crossing: [i32; 2], axis: usize, rng: &mut Rng) {
        let (line, along) = (crossing[1 - axis], crossing[axis]);
        let from = crossing.map(f64::from);
        let mut to = from;
        to[axis] += 1.0;
        let middle = between(from, to, 0.5);
        let is_main = [MAIN_ROWS, BRIDGE_COLUMNS][axis].contains(&line);
        let is_quay = axis == 0 && (0..=1).contains(&line);
        let is_bridge = axis == 1 && along == 0;
        let name = match (is_quay, line) {
            (true, 0) => "South Quay".into(),
            (true, _) => "North Quay".into(),
            _ => format!("{} {}", NAMES[(line + 15) as usize], ["Street", "Lane"][axis]),
        };

        let mut length = 1.0;
        let kind = if is_main || is_quay {
            if remoteness(from).max(remoteness(to)) >= 1.0 {
                return;
            }
            match (is_quay, is_bridge) {
                (true, _) => "highway=tertiary, maxspeed=40",
                (_, true) => "highway=secondary, maxspeed=50, bridge=yes",
                _ => "highway=secondary, maxspeed=50",
            }
        } else if is_bridge && line == 1 {
            "highway=footway, bridge=yes"
        } else if is_bridge || ![from, to].into_iter().all(is_built_up) {
            return;
        } else if (-4..=5).contains(&crossing[0]) && (1..=5).contains(&crossing[1]) {
            // The old town, where streets run each way in turn.
            match line % 2 {
                0 => "highway=residential, maxspeed=30, oneway=yes, oneway:bicycle=no",
                _ => "highway=residential, maxspeed=30, oneway=-1, oneway:bicycle=no",
            }
        } else if axis == 1 && rng.f64() < 0.62 * remoteness(middle) {
            // Further out, blocks are longer, and some lanes end half way.
            if rng.bool() {
                return;
            }
            length = 0.6;
            "highway=residential"
        } else if axis == 0 && (-4..=-1).contains(&line) && (-13..-5).contains(&along) {
            ["highway=residential, oneway=yes", "highway=residential, oneway=-1"]
                [(line & 1) as usize]
        } else {
            "highway=residential"
        };
        let way = self.curve(
            4,
            |share| between(from, to, length * share),
            &format!("{kind}, name={name}"),
        );
        self.blocks.insert((crossing, axis), way);
        if axis == 0 && is_built_up(middle) {
            let position = on_earth([
                from[0] + 0.25 + 0.5 * rng.f64(),
                from[1] + 0.12 * (from[1] - 0.5).signum(),
            ]);
            self.doors.push(Door {
                position,
                address: format!("{} {name}", 4 * (along + 16) + rng.i32(0..4)),
            });
        }
        let outward = [middle[0], middle[1] + (middle[1] - 0.5).signum()];
        if axis == 0 && is_built_up(middle) && !is_built_up(outward) && !is_main && along % 2 == 0 {
            let bulge = 0.7 * (outward[1] - middle[1]);
            let crescent = |share: f64| {
                [middle[0] - 0.5 * (PI * share).cos(), from[1] + bulge * (PI * share).sin()]
            };
            self.curve(10, crescent, "highway=living_street");
        }
    }

    /// The ring, and the last stretch of each main street out to it.
    fn ring_road(&mut self) {
        let on_ring = |angle: f64| [RING[0] * angle.cos(), 0.5 + RING[1] * angle.sin()];
        let mut angles: Vec<f64> = (0..240).map(|step| TAU * f64::from(step) / 240.0).collect();
        let rows = MAIN_ROWS.into_iter().chain([0, 1]).flat_map(|row| {
            let angle = ((f64::from(row) - 0.5) / RING[1]).asin();
            [(0, angle), (0, PI - angle)]
        });
        let columns = BRIDGE_COLUMNS.into_iter().flat_map(|column| {
            let angle = (f64::from(column) / RING[0]).acos();
            [(1, angle), (1, -angle)]
        });
        for (axis, angle) in rows.chain(columns) {
            let end = on_ring(angle);
            let mut start = end;
            start[axis] = end[axis].trunc();
            self.curve(2, |share| between(start, end, share), "highway=secondary, maxspeed=50");
            angles.push(angle.rem_euclid(TAU));
        }
        angles.sort_by(f64::total_cmp);
        let ring: Vec<i64> =
            angles.iter().chain([&0.0]).map(|&angle| self.node(on_ring(angle))).collect();
        self.extract.way(&ring, "highway=primary, maxspeed=70, name=Ring Road");
    }

    fn parks(&mut self) {
        for ([column, row], radius) in PARKS {
            let reach = (radius + 0.6).ceil();
            let ends = [-reach, reach].map(|side| [(column + side).round(), row.round()]);
            let path = |share: f64| {
                let [column, row] = between(ends[0], ends[1], share);
                [column, row + 0.4 * (TAU * share).sin()]
            };
            self.curve(16, path, "highway=path");
        }
    }

    /// Signals where main streets meet, and no left turn off a bridge.
    fn main_crossings(&mut self) {
        for column in BRIDGE_COLUMNS {
            for row in MAIN_ROWS.into_iter().chain([0, 1]) {
                let node = self.node([column, row].map(f64::from));
                self.extract.tag_node(node, "highway=traffic_signals");
            }
            let members = [
                Member::Way(self.blocks[&([column, 0], 1)], "from"),
                Member::Node(self.node([f64::from(column), 1.0]), "via"),
                Member::Way(self.blocks[&([column - 1, 1], 0)], "to"),
            ];
            self.extract
                .relation(&members, "type=restriction, restriction=no_left_turn, except=bicycle");
        }
    }
}
