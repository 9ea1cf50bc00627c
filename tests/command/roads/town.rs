//! The made-up town in `examples/`.

use serde_json::Value;

use super::table;
use crate::support::Folder;

pub(super) const STOPS: &str = include_str!("../../../examples/stops.csv");

pub(super) fn town() -> Folder {
    let folder = Folder::with(STOPS);
    folder.write("town.osm.pbf", include_bytes!("../../../examples/town.osm.pbf"));
    folder
}

/// The metres along a GeoJSON line.
pub(super) fn length(line: &Value) -> f64 {
    let point = |point: &Value| [0, 1].map(|axis| point[axis].as_f64().unwrap().to_radians());
    let points: Vec<_> = line.as_array().unwrap().iter().map(point).collect();
    let angle =
        |it: &[[f64; 2]]| ((it[1][0] - it[0][0]) * it[0][1].cos()).hypot(it[1][1] - it[0][1]);
    points.windows(2).map(angle).sum::<f64>() * 6_371_008.8
}

/// The one route of a GeoJSON file.
pub(super) fn route_line(map: &str) -> Value {
    let map: Value = serde_json::from_str(map).unwrap();
    let mut shapes = map["features"].as_array().unwrap().iter().map(|feature| &feature["geometry"]);
    shapes.find(|shape| shape["type"] == "LineString").unwrap()["coordinates"].clone()
}

#[test]
fn a_cost_does_not_depend_on_the_other_places_or_the_threads() {
    let folder = town();
    let costs = |flags| {
        table(
            &folder
                .run(&format!("matrix problem --osm town.osm.pbf --json {flags}"))
                .succeeds()
                .json(),
        )
    };
    // Enough places for a hierarchy to be built, and then too few.
    let copies =
        (0..4).flat_map(|copy| STOPS.lines().skip(1).map(move |row| format!("{copy}{row}\n")));
    folder.write("problem", format!("name,lat,lon,address\n{}", copies.collect::<String>()));
    let all = costs("--threads 3");
    assert_eq!(all, costs("--threads 1"));
    assert!((0..61).any(|from| (0..61).any(|to| all[from][to] > all[to][from] + 30.0)));
    folder.write("problem", STOPS.lines().take(13).collect::<Vec<_>>().join("\n"));
    assert_eq!(costs(""), all[..12].iter().map(|row| &row[..12]).collect::<Vec<_>>());
}

#[test]
fn a_drawn_route_is_as_long_as_its_cost() {
    let folder = town();
    for profile in ["car", "bicycle", "foot"] {
        let flags = format!("--osm town.osm.pbf --profile {profile} --cost distance");
        let plan = folder.plan(&format!("{flags} --iterations 1 -o plan.geojson"));
        let cost = folder.price(&plan, &flags);
        // The drawing adds the way from the street to each door and back, of some 13 m.
        let mut line = route_line(&folder.read("plan.geojson"));
        let doors: Vec<[f64; 2]> = STOPS
            .lines()
            .skip(1)
            .map(|row| [2, 1].map(|it| row.split(',').nth(it).unwrap().parse().unwrap()))
            .collect();
        line.as_array_mut().unwrap().retain(|point| {
            !doors.iter().any(|door| {
                (0..2).all(|axis| (point[axis].as_f64().unwrap() - door[axis]).abs() < 1e-7)
            })
        });
        assert!((length(&line) - cost).abs() < 15.0, "{profile}: {} against {cost}", length(&line));
    }
}

#[test]
fn the_examples_plan_a_day_and_a_schools_morning_from_addresses() {
    let folder = town();
    let plan = |stops: &str, fleet: &str, flags: &str| {
        folder.write("problem", stops);
        folder.write("fleet.csv", fleet);
        folder.plan(&format!("--fleet fleet.csv --osm town.osm.pbf --iterations 2000 {flags}"))
    };
    assert_eq!(
        plan(
            include_str!("../../../examples/orders.csv"),
            include_str!("../../../examples/vans.csv"),
            ""
        )["unit"],
        "money"
    );
    let morning = plan(
        include_str!("../../../examples/pupils.csv"),
        include_str!("../../../examples/buses.csv"),
        "--max-ride 45m",
    );
    let visits = morning["routes"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|it| it["visits"].as_array().unwrap());
    let rides = Vec::from_iter(visits.filter_map(|it| it["ride"].as_f64()));
    assert!(rides.len() == 42 && rides.iter().all(|&it| it <= 2700.0), "{rides:?}");
}
