//! Places that are given by their addresses.

use serde_json::json;

use super::mock::{Mock, http};
use super::town::{STOPS, town};
use super::{STREET, degrees, shortcut};
use crate::support::Folder;

/// High Street has 2, 10 and 90.
fn street(list: &str) -> Folder {
    let mut sketch = shortcut(&format!("{STREET}, name=High Street"));
    for (number, east) in [(2, 100.0), (10, 200.0), (90, 900.0)] {
        let corners = [
            [east - 5.0, 10.0],
            [east + 5.0, 10.0],
            [east + 5.0, 20.0],
            [east - 5.0, 20.0],
            [east - 5.0, 10.0],
        ];
        sketch.way(
            &corners,
            &format!("building=yes, addr:housenumber={number}, addr:street=High Street"),
        );
    }
    let folder = sketch.folder(&[]);
    folder.write("problem", list);
    folder
}

fn metres(folder: &Folder, flags: &str) -> serde_json::Value {
    folder
        .run(&format!("matrix problem --osm map --cost distance --json {flags}"))
        .succeeds()
        .json()["costs"][0]
        .clone()
}

#[test]
fn the_towns_addresses_give_the_costs_of_its_positions() {
    let folder = town();
    let costs =
        || super::table(&folder.run("matrix problem --osm town.osm.pbf --json").succeeds().json());
    let placed = costs();
    folder.write(
        "problem",
        String::from_iter(
            STOPS
                .lines()
                .map(|it| format!("{}\n", it.split(',').step_by(3).collect::<Vec<_>>().join(","))),
        ),
    );
    assert!(
        costs().concat().iter().zip(placed.concat()).all(|(one, other)| (one - other).abs() <= 1.0)
    );
}

#[test]
fn a_list_gets_a_position_only_where_the_door_is_sure() {
    let folder = street(
        "Who;Street;No;Note\na;high st;2;=1+1\nb;High Street;6;\nc;High Street;50;\nd;Low Road;2;\n",
    );
    folder.run("geocode problem --osm map -o out.csv").exits(0, "");
    let out = folder.read("out.csv");
    let lines = Vec::from_iter(out.lines());
    assert_eq!(
        lines[..2],
        [
            "Who,Street,No,Note,lat,lon,match,matched",
            "a,high st,2,'=1+1,0.0001349,30.0008994,house,2 High Street"
        ]
    );
    assert!(
        lines[2].ends_with("interpolated,6 High Street")
            && lines[3].contains(",,,street,")
            && lines[4].ends_with(",,,none,"),
        "{out}"
    );
    assert_eq!(folder.run("geocode out.csv --osm map").succeeds().stdout, out);
    folder.run("geocode problem --osm map -o problem").exits(2, "problem");
}

#[test]
fn a_doubt_needs_a_flag_or_a_correction_and_a_given_position_wins() {
    let folder = street("name,address\nyard,2 High Street\nshop,49 High Street\n");
    folder
        .solve("--osm map")
        .refuses("line 3, column 2: the map has the street of '49 High Street', but not the house");
    assert_eq!(metres(&folder, "--loose-addresses"), json!([0, 100]));
    folder.solve("--osm map --address-book book.csv").refuses("--address-book");
    let [lat, lon] = degrees([500.0, 0.0]);
    assert!(folder.read("book.csv").contains("\n49 High Street,,,street,"));
    folder.write(
        "book.csv",
        folder.read("book.csv").replace(",,,street", &format!(",{lat},{lon},street")),
    );
    assert_eq!(metres(&folder, "--address-book book.csv"), json!([0, 400]));
    folder.write(
        "problem",
        format!("name,address,lat,lon\nyard,2 High Street,,\nshop,90 High Street,{lat},{lon}\n"),
    );
    assert_eq!(metres(&folder, ""), json!([0, 400]));
}

#[test]
fn vehicles_and_shipments_have_addresses_too() {
    let folder =
        street("name,pickup address,delivery address\nbox,10 High Street,90 High Street\n");
    for fleet in ["name,home address\nvan,2 High St\n", "name,start\nvan,2 High St\n"] {
        folder.write("fleet.csv", fleet);
        let plan = folder.plan("--osm map --cost distance --fleet fleet.csv --open-end");
        assert_eq!(plan["value"], 800, "{plan}");
    }
}

#[test]
fn a_geocoder_is_asked_once_for_what_the_map_lacks_and_not_trusted_with_another_house() {
    let [lat, lon] = degrees([700.0, 0.0]).map(|it| it.to_string());
    let mock = Mock::always(http(
        "200 OK",
        json!([{"lat": lat, "lon": lon, "display_name": "7 Mews", "address": {"house_number": "7", "road": "Mews"}}]),
    ));
    let (folder, flags) = (
        street("name,address\nyard,2 High Street\nshop,7 Mews & Co\n"),
        format!("--geocoder http://me:p%40ss@{} --address-book book.csv", mock.host()),
    );
    assert_eq!(
        [metres(&folder, &flags), metres(&folder, &flags)],
        [json!([0, 600]), json!([0, 600])]
    );
    let [request] = &mock.requests()[..] else { panic!("{:?}", mock.requests()) };
    assert!(
        ["GET /search?q=7%20Mews%20%26%20Co&", "fleetbound/", "Basic bWU6cEBzcw=="]
            .iter()
            .all(|it| request.contains(it)),
        "{request}"
    );
    folder.write("problem", "name,address\nyard,2 High Street\nshop,9 Mews\n");
    folder.solve(&format!("--osm map {flags}")).refuses("but not the house");
}
