//! Barriers, signals and turn restrictions.

use super::pbf::Member::{Node, Way};
use super::{EAST, LONG, MIDDLE, SHORT, STREET, Sketch, Spot, WEST, shortcut};

fn shortcut_past(tags: &str) -> Sketch {
    let mut sketch = shortcut(STREET);
    sketch.tag(MIDDLE, tags);
    sketch
}

#[test]
fn a_barrier_stops_those_whom_it_is_meant_to() {
    // Whether a car, a bicycle and a walker pass.
    let cases = [
        ("barrier=bollard", [false, true, true]),
        ("barrier=bollard, access=yes", [false, true, true]),
        ("barrier=bollard, motor_vehicle=yes, bicycle=no", [true, false, true]),
        ("barrier=something_new", [false, true, true]),
        ("barrier=stile", [false, false, true]),
        ("barrier=wall", [false, false, false]),
        ("barrier=toll_booth", [true, true, true]),
        ("barrier=kerb", [true, true, true]),
        ("barrier=kerb, kerb=raised", [false, true, true]),
        ("barrier=height_restrictor, maxheight=1.7", [false, true, true]),
        ("barrier=gate", [false, true, true]),
        ("barrier=gate, access=yes", [true, true, true]),
        ("barrier=gate, access=no, foot=yes", [false, false, true]),
        ("barrier=gate, locked=yes", [false, false, false]),
    ];
    for (tags, passes) in cases {
        let metres =
            ["car", "bicycle", "foot"].map(|who| shortcut_past(tags).metres([WEST, EAST], who));
        assert_eq!(metres, passes.map(|passes| [if passes { SHORT } else { LONG }; 2]), "{tags}");
    }
}

#[test]
fn a_gate_opens_for_a_place_that_has_no_other_way() {
    let metres = |tags| {
        let mut sketch = Sketch::default();
        sketch.way(&[[-900.0, 0.0], MIDDLE, [900.0, 0.0]], STREET);
        sketch.tag(MIDDLE, tags);
        sketch.metres([WEST, [800.0, 0.0]], "car")
    };
    assert_eq!(metres("barrier=gate"), [900.0; 2]);
    assert_eq!(metres("barrier=bollard, bollard=rising"), [900.0; 2]);
    assert_eq!(metres("barrier=bollard"), [600.0; 2]);
}

#[test]
fn a_signal_delays_those_whom_it_faces() {
    let seconds = |tags, flags| shortcut_past(tags).costs([WEST, EAST], flags);
    assert_eq!(seconds("", ""), [180.0; 2]);
    assert_eq!(seconds("highway=traffic_signals", ""), [184.0; 2]);
    let one_sided = "highway=traffic_signals, traffic_signals:direction=backward";
    assert_eq!(seconds(one_sided, ""), [180.0, 184.0]);
    assert_eq!(seconds("crossing=traffic_signals", "--profile foot"), [904.0; 2]);
}

const CENTRE: Spot = [0.0, 0.0];
const ON_SOUTH_ARM: Spot = [0.0, -100.0];

/// Four arms from `CENTRE`, to the south, west, north and east. The southern one leads only in. The
/// others are dead ends of 300, 400 and 500 m, and a long road leads from the east to the south.
fn crossing() -> (Sketch, [i64; 4]) {
    let mut sketch = Sketch::default();
    let south = sketch.way(&[[0.0, -9000.0], CENTRE], "highway=residential, oneway=yes");
    let [west, north, east] =
        [[-300.0, 0.0], [0.0, 400.0], [500.0, 0.0]].map(|end| sketch.way(&[CENTRE, end], STREET));
    sketch
        .way(&[[500.0, 0.0], [500.0, -9000.0], [0.0, -9000.0]], "highway=residential, oneway=yes");
    (sketch, [south, west, north, east])
}

/// The metres from the southern arm to 100 m along the western, under a relation to arm `to`.
fn turning_left(to: usize, tags: &str, profile: &str) -> f64 {
    let (mut sketch, arms) = crossing();
    let members = [Way(arms[0], "from"), Node(sketch.node(CENTRE), "via"), Way(arms[to], "to")];
    sketch.extract.relation(&members, tags);
    sketch.metres([ON_SOUTH_ARM, WEST], profile)[0]
}

#[test]
fn a_restriction_binds_those_whom_it_names() {
    // Whether it binds a car, a bicycle and a walker. Who is bound turns round in the north.
    let cases = [
        ("type=restriction, restriction=no_left_turn", [true, true, false]),
        ("type=restriction, restriction=no_left_turn, except=psv; bicycle", [true, false, false]),
        ("type=restriction, restriction=no_left_turn, except=motorcar", [false, true, false]),
        ("type=restriction, restriction:motorcar=no_left_turn", [true, false, false]),
        ("type=restriction, restriction:bicycle=no_left_turn", [false, true, false]),
        ("type=restriction, restriction:foot=no_left_turn", [false, false, true]),
        ("type=restriction, restriction:hgv=no_left_turn", [false; 3]),
        ("type=restriction:hgv, restriction=no_left_turn", [false; 3]),
        ("type=restriction:motorcar, restriction=no_left_turn", [true, false, false]),
        ("type=restriction, restriction=no_left_turn_on_red", [false; 3]),
    ];
    for (tags, binds) in cases {
        let metres = ["car", "bicycle", "foot"].map(|who| turning_left(1, tags, who));
        assert_eq!(metres, binds.map(|binds| if binds { 1000.0 } else { 200.0 }), "{tags}");
    }
}

#[test]
fn an_only_restriction_forbids_the_other_turns() {
    assert_eq!(turning_left(2, "type=restriction, restriction=only_straight_on", "car"), 1000.0);
    assert_eq!(turning_left(1, "type=restriction, restriction=only_left_turn", "car"), 200.0);
}

#[test]
fn no_entry_can_have_several_ways_from() {
    let (mut sketch, [south, west, north, _]) = crossing();
    sketch.tag([500.0, 0.0], "highway=turning_circle");
    let members =
        [Way(south, "from"), Way(north, "from"), Node(sketch.node(CENTRE), "via"), Way(west, "to")];
    sketch.extract.relation(&members, "type=restriction, restriction=no_entry");
    // Without the turning circle, the road that leads on would leave no place to turn round.
    assert_eq!(sketch.metres([ON_SOUTH_ARM, WEST], "car")[0], 1200.0);
}

#[test]
fn a_broken_restriction_binds_nobody() {
    let (mut sketch, [south, west, ..]) = crossing();
    let (centre, elsewhere) = (sketch.node(CENTRE), sketch.node([500.0, 0.0]));
    let broken: [&[_]; 4] = [
        &[Way(south, "from"), Node(centre, "via"), Way(999, "to")],
        &[Way(south, "from"), Node(elsewhere, "via"), Way(west, "to")],
        &[Way(south, "from"), Way(999, "via"), Way(west, "to")],
        &[Way(south, "from"), Way(west, "to")],
    ];
    for (members, command) in broken.into_iter().zip(["only", "no", "only", "no"]) {
        sketch
            .extract
            .relation(members, &format!("type=restriction, restriction={command}_left_turn"));
    }
    assert_eq!(sketch.metres([ON_SOUTH_ARM, WEST], "car")[0], 200.0);
}

#[test]
fn turns_take_time() {
    let (mut sketch, [south, west, ..]) = crossing();
    let seconds = |sketch: &Sketch, to| sketch.costs([ON_SOUTH_ARM, to], "")[0];
    assert_eq!([seconds(&sketch, [0.0, 100.0]), seconds(&sketch, WEST)], [30.0, 34.0]);
    let members = [Way(south, "from"), Node(sketch.node(CENTRE), "via"), Way(west, "to")];
    sketch.extract.relation(&members, "type=restriction, restriction=no_left_turn");
    assert_eq!(seconds(&sketch, WEST), 150.0 + 25.0 + 4.0);
}

#[test]
fn a_u_turn_at_a_junction_needs_a_sign() {
    let (mut sketch, [south, west, north, _]) = crossing();
    let end = [0.0, 400.0];
    sketch.way(&[end, [0.0, 700.0]], STREET);
    let members = [Way(south, "from"), Node(sketch.node(CENTRE), "via"), Way(west, "to")];
    sketch.extract.relation(&members, "type=restriction, restriction=no_left_turn");
    assert_eq!(sketch.metres([ON_SOUTH_ARM, WEST], "car")[0], 1600.0);
    let members = [Way(north, "from"), Node(sketch.node(end), "via"), Way(north, "to")];
    sketch.extract.relation(&members, "type=restriction, restriction=only_u_turn");
    assert_eq!(sketch.metres([ON_SOUTH_ARM, WEST], "car")[0], 1000.0);
}

/// A divided road, east along 0 and west along 100, with ends at ±1000. At 0 a street crosses it,
/// whose middle is two ways. Gives the ways of the U-turn there, and the street's northern arm.
fn divided_road() -> (Sketch, [i64; 5]) {
    let (mut sketch, one_way) = (Sketch::default(), "highway=residential, oneway=yes");
    let (near, far) = (CENTRE, [0.0, 100.0]);
    let from = sketch.way(&[[-1000.0, 0.0], near], one_way);
    sketch.way(&[near, [1000.0, 0.0], [1000.0, 100.0], far], one_way);
    let to = sketch.way(&[far, [-1000.0, 100.0], [-1000.0, 0.0]], one_way);
    let first = sketch.way(&[near, [0.0, 50.0]], STREET);
    let second = sketch.way(&[far, [0.0, 50.0]], STREET);
    let north = sketch.way(&[far, [0.0, 2000.0]], STREET);
    sketch.way(&[[0.0, -2000.0], near], STREET);
    (sketch, [from, first, second, to, north])
}

#[test]
fn a_restriction_over_ways_binds_only_those_who_come_that_way() {
    let (opposite, on_via) = ([-100.0, 100.0], [0.0, 70.0]);
    let (mut sketch, [from, first, second, to, _]) = divided_road();
    assert_eq!(sketch.metres([WEST, opposite], "car")[0], 300.0);
    let members = [Way(from, "from"), Way(second, "via"), Way(first, "via"), Way(to, "to")];
    sketch.extract.relation(&members, "type=restriction, restriction=no_u_turn");
    assert_eq!(sketch.metres([WEST, opposite], "car")[0], 2300.0);
    assert_eq!(sketch.metres([ON_SOUTH_ARM, opposite], "car")[0], 300.0);
    assert_eq!(sketch.metres([WEST, [0.0, 200.0]], "car")[0], 300.0);
    assert_eq!(sketch.metres([WEST, on_via], "car")[0], 170.0);
}

#[test]
fn an_only_restriction_over_ways_leads_to_its_end() {
    let (mut sketch, [from, first, second, _, north]) = divided_road();
    let members = [Way(from, "from"), Way(first, "via"), Way(second, "via"), Way(north, "to")];
    sketch.extract.relation(&members, "type=restriction, restriction=only_left_turn");
    assert_eq!(sketch.metres([WEST, [-100.0, 100.0]], "car")[0], 4100.0);
    assert_eq!(sketch.metres([WEST, [100.0, 0.0]], "car")[0], 4200.0);
    assert_eq!(sketch.metres([ON_SOUTH_ARM, [-100.0, 100.0]], "car")[0], 300.0);
}

#[test]
fn restrictions_that_overlap_all_hold() {
    let (mut sketch, [from, first, second, to, north]) = divided_road();
    let long = [Way(from, "from"), Way(first, "via"), Way(second, "via"), Way(to, "to")];
    sketch.extract.relation(&long, "type=restriction, restriction=no_u_turn");
    let short = [Way(first, "from"), Way(second, "via"), Way(north, "to")];
    sketch.extract.relation(&short, "type=restriction, restriction=no_straight_on");
    assert_eq!(sketch.metres([WEST, [0.0, 200.0]], "car")[0], 2300.0);
    assert_eq!(sketch.metres([WEST, [-100.0, 100.0]], "car")[0], 2300.0);
}
