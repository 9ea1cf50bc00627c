//! Places and flags that do not fit the roads.

use super::{EAST, STREET, WEST, degrees, shortcut};
use crate::support::PROBLEM_V1;

#[test]
fn a_place_far_from_any_road_is_named_with_its_distance() {
    let (sketch, places) = (shortcut(STREET), [WEST, [500.0, 240.0], [400.0, 230.0]]);
    let run = sketch.run(&places, "--max-snap 200").exits(2, "problem: 'p1' (latitude 0.002");
    run.refuses("lies 240 m from the nearest usable road. Also too far: 'p2' (230 m); correct");
    sketch.run(&places, "--max-snap 0.3km").exits(0, "2 places: 'p1' (240 m) and 'p2' (230 m)");
    sketch.run(&places, "--max-snap 5h").refuses("expected a length");
}

#[test]
fn a_place_outside_the_extract_is_named_with_its_distance() {
    let run = shortcut(STREET).run(&[WEST, [13_200.0, 0.0]], "").exits(2, "'p1'");
    run.refuses("lies outside the extract, 12.0 km from the nearest usable road; correct");
}

#[test]
fn swapped_coordinates_are_pointed_out() {
    let (folder, [lat, lon]) = (shortcut(STREET).folder(&[]), degrees(EAST));
    folder.write("problem", format!("name,lat,lon\nyard,{lat},{lon}\nmill,{lon},{lat}\n"));
    let run = folder.solve("--osm map").exits(2, "'mill'");
    run.refuses(
        "km from the nearest usable road; it would fit with latitude and longitude swapped",
    );
}

#[test]
fn a_flag_for_roads_is_never_dropped_in_silence() {
    let folder = shortcut(STREET).folder(&[WEST, EAST]);
    folder.solve("--profile foot").refuses("add --osm or --osrm");
    folder.solve("--max-snap 9").refuses("add --osm or --osrm");
    folder.solve("--snap-to-streets").refuses("--osm");
    folder.solve("--osm map --osrm nowhere").refuses("cannot be used with");
    folder.solve("--osm map --osrm-timeout 3").refuses("--osrm");
    for costs in [PROBLEM_V1, "from,a,b\na,0,1\nb,2,0\n"] {
        folder.write("problem", costs);
        folder.solve("--osm map").refuses("road costs need a list of places");
    }
    folder.write("problem", "name,x,y\na,0,0\nb,3,4\n");
    folder.solve("--osm map").refuses("need each place's latitude and longitude");
}
