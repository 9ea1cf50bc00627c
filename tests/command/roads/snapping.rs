//! Where on the roads a place is put.

use super::pbf::Extract;
use super::{EAST, MIDDLE, STREET, Sketch, WEST, shortcut, table};
use crate::support::Folder;

const ONE_WAY: &str = "highway=residential, oneway=yes";

#[test]
fn a_place_is_put_beside_itself_and_not_at_a_junction() {
    assert_eq!(shortcut(STREET).metres([[230.0, 40.0], [310.0, -25.0]], "car"), [80.0; 2]);
    assert_eq!(shortcut(STREET).metres([[230.0, 40.0], [230.0, -25.0]], "car"), [0.0; 2]);
}

#[test]
fn the_way_back_along_a_one_way_street_leads_round_the_block() {
    assert_eq!(shortcut(ONE_WAY).metres([[230.0, 9.0], [310.0, 9.0]], "car"), [80.0, 2920.0]);
}

#[test]
fn a_place_at_a_junction_may_take_any_of_its_roads() {
    let (fork, sketch) = ([0.0, 0.0], shortcut(ONE_WAY));
    assert_eq!(sketch.metres([fork, WEST], "car"), [100.0; 2]);
    assert_eq!(sketch.metres([fork, MIDDLE], "car"), [500.0, 2500.0]);
}

#[test]
fn a_stop_at_a_bollard_is_no_way_through_it() {
    let mut sketch = shortcut(STREET);
    sketch.tag(MIDDLE, "barrier=bollard");
    let costs = table(&sketch.run(&[WEST, MIDDLE, EAST], "--cost distance").succeeds().json());
    assert_eq!(costs[0][1] + costs[1][2], 3200.0);
}

#[test]
fn roads_that_cannot_be_both_reached_and_left_are_passed_over() {
    let place = [300.0, -100.0];
    let metres = |line: &[_], tags| {
        let mut sketch = shortcut(STREET);
        sketch.way(line, tags);
        sketch.metres([WEST, place], "car")
    };
    let (spur, island) =
        ([MIDDLE, [500.0, -100.0], [200.0, -100.0]], [[250.0, -100.0], [400.0, -100.0]]);
    assert_eq!(metres(&spur, STREET), [900.0; 2]);
    assert_eq!(metres(&island, STREET), [400.0; 2]);
    assert_eq!(metres(&spur, ONE_WAY), [400.0; 2]);
    assert_eq!(metres(&spur, "highway=residential, oneway=-1"), [400.0; 2]);
    assert_eq!(metres(&spur, "highway=footway"), [400.0; 2]);
    assert_eq!(metres(&spur, "route=ferry, motorcar=yes"), [400.0; 2]);
}

#[test]
fn places_on_a_large_island_stay_there() {
    let mut sketch = Sketch::default();
    sketch.way(&[[0.0, 0.0], [40_000.0, 0.0]], STREET);
    sketch.way(&[[0.0, 5000.0], [25_000.0, 5000.0]], STREET);
    let island = [[100.0, 5000.0], [400.0, 5000.0]];
    assert_eq!(sketch.metres(island, "car"), [300.0; 2]);
    let run = sketch.run(&[island[0], island[1], [100.0, 20.0]], "");
    run.refuses("lies 5.0 km from the nearest usable road: the one 20 m away is cut off");
}

#[test]
fn a_street_wins_over_an_alley_that_is_as_near() {
    let mut sketch = shortcut(STREET);
    sketch.way(&[MIDDLE, [500.0, -40.0], [200.0, -40.0]], "highway=service");
    assert_eq!(sketch.metres([WEST, [300.0, -20.1]], "car"), [400.0; 2]);
    assert_eq!(sketch.metres([WEST, [300.0, -21.0]], "car"), [840.0; 2]);
}

#[test]
fn a_place_on_a_motorway_or_in_a_tunnel_is_named_and_can_be_kept_off() {
    for tags in ["highway=motorway, oneway=no", "highway=primary, tunnel=yes"] {
        let (sketch, places) = (shortcut(tags), [WEST, [400.0, 200.0]]);
        sketch.run(&places, "").exits(0, "a motorway or a tunnel for 'p1'; --snap-to-streets");
        assert_eq!(sketch.costs(places, "--cost distance"), [500.0; 2]);
        assert_eq!(sketch.costs(places, "--cost distance --snap-to-streets"), [1000.0; 2]);
    }
}

#[test]
fn a_lone_one_way_street_forbids_the_way_back() {
    let mut sketch = Sketch::default();
    sketch.way(&[WEST, EAST], ONE_WAY);
    assert_eq!(sketch.metres([[0.0, 0.0], MIDDLE], "car"), [500.0, f64::INFINITY]);
}

#[test]
fn a_road_may_cross_the_date_line_far_north() {
    let mut extract = Extract::default();
    let nodes = [[60.0, 179.99], [60.0, -179.99]].map(|position| extract.node(position, ""));
    extract.way(&nodes, STREET);
    let folder = Folder::with("name,lat,lon\na,60.0001,179.995\nb,60.0001,-179.995\n");
    folder.write("map", extract.blocks().concat());
    let run = folder.run("matrix problem --osm map --json --cost distance");
    assert_eq!(table(&run.succeeds().json())[0][1], 556.0);
}
