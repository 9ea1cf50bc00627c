//! Vehicles that may use other roads than a car, and stops at the kerb.

use super::{EAST, LONG, MIDDLE, SHORT, STREET, WEST, list, shortcut};

#[test]
fn a_lorry_keeps_off_what_its_tags_forbid_and_a_car_does_not() {
    for tags in [
        "hgv=no",
        "hgv=delivery",
        "maxweight=7.5",
        "maxweight=10 st",
        "maxweight=12000 kg",
        "maxweightrating:hgv=12",
        "maxheight=12'0\"",
        "maxheight:physical=3.5 m",
        "maxwidth=230 cm",
        "maxlength=8",
    ] {
        let sketch = shortcut(&format!("{STREET}, {tags}"));
        assert_eq!(
            ["lorry", "car"].map(|it| sketch.metres([WEST, EAST], it)[0]),
            [LONG, SHORT],
            "{tags}"
        );
    }
    assert_eq!(
        shortcut(&format!("{STREET}, maxweight=40, maxheight=default"))
            .metres([WEST, EAST], "lorry")[0],
        SHORT
    );
}

#[test]
fn a_node_closes_a_road_only_where_it_speaks_of_the_road() {
    for (tags, metres) in [
        ("barrier=lift_gate", SHORT),
        ("barrier=chain, access=permissive", SHORT),
        ("highway=crossing, barrier=kerb, kerb=raised", SHORT),
        ("motor_vehicle=no", LONG),
        ("maxheight=1.8", LONG),
    ] {
        let mut sketch = shortcut(STREET);
        sketch.tag(MIDDLE, tags);
        assert_eq!(sketch.metres([WEST, EAST], "car")[0], metres, "{tags}");
    }
}

#[test]
fn each_vehicle_is_priced_and_drawn_on_its_own_roads() {
    let folder = shortcut(&format!("{STREET}, maxheight=3")).folder(&[WEST, EAST]);
    for (row, metres) in [
        ("van,2.6,", SHORT),
        ("van,3.2,", LONG),
        (",,18000", LONG),
        ("lorry,2.9,", SHORT),
        ("bike,,", SHORT),
    ] {
        folder
            .write("fleet.csv", format!("name,profile,height (m),gross weight (kg)\nours,{row}\n"));
        assert_eq!(
            folder.plan("--osm map --cost distance --fleet fleet.csv --open-end -o plan.geojson")["value"],
            metres,
            "{row}"
        );
        let plan: serde_json::Value = serde_json::from_str(&folder.read("plan.geojson")).unwrap();
        let line = plan["features"]
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["geometry"]["type"] == "LineString")
            .unwrap();
        assert!(
            (super::town::length(&line["geometry"]["coordinates"]) - metres).abs() < 2.0,
            "{row}"
        );
    }
}

#[test]
fn a_stop_that_no_car_can_reach_goes_to_the_bicycle() {
    let (mut sketch, kiosk) = (shortcut(STREET), [500.0, -900.0]);
    sketch.way(&[MIDDLE, kiosk], "highway=cycleway");
    let folder = sketch.folder(&[WEST, EAST, kiosk]);
    folder.write("fleet.csv", "name,profile,max stops\nvan,car,2\nbike,bicycle,1\n");
    let plan = folder.plan("--osm map --fleet fleet.csv");
    assert_eq!([0, 1].map(|it| plan["routes"][it]["names"][1].clone()), ["p1", "p2"]);
}

#[test]
fn a_bus_comes_with_a_kerbside_stop_on_its_own_side() {
    let (sketch, north_of_road) = (shortcut(STREET), [300.0, 9.0]);
    let folder = sketch.folder(&[]);
    let rows =
        list(&[WEST, north_of_road]).replace("lon\n", "lon,kerbside\n").replace("\np1", ",no\np1");
    folder.write("problem", format!("{},yes\n", rows.trim_end()));
    let metres = |side: &str| {
        folder.plan(&format!("--osm map --cost distance --open-end --drive-on {side}"))["value"]
            .as_f64()
            .unwrap()
    };
    assert!(metres("left") == 400.0 && metres("right") > 1000.0);
}

#[test]
fn xml_is_read_without_what_an_editor_has_deleted() {
    let folder = shortcut(STREET).folder(&[[0.0, 0.0], [1000.0, 0.0]]);
    let node = |id, spot| {
        super::degrees(spot)
            .map(|it| it.to_string())
            .into_iter()
            .zip(["lat", "lon"])
            .fold(format!("<node id='{id}'"), |tag, (angle, key)| format!("{tag} {key}='{angle}'"))
            + "/>"
    };
    let way = |start: &str, nodes: &[i32]| {
        format!(
            "<way {start}>{}<tag k='highway' v='residential'/></way>",
            String::from_iter(nodes.iter().map(|it| format!("<nd ref='{it}'/>")))
        )
    };
    let parts = [
        node(-1, [0.0, 0.0]),
        node(-2, [1000.0, 0.0]),
        node(-3, [500.0, 1200.0]),
        way("id='1'", &[-1, -3, -2]),
        way("id='2' action='delete'", &[-1, -2]),
    ];
    folder
        .write("map", format!("<?xml version='1.0'?><osm version='0.6'>{}</osm>", parts.concat()));
    assert_eq!(folder.plan("--osm map --cost distance --open-end")["value"], 2600);
}
