//! Who may use a way, and in which direction. Each rule decides between a shortcut and a detour.

use super::{EAST, LONG, MIDDLE, SHORT, STREET, WEST, shortcut};

const OPEN: [f64; 2] = [SHORT, SHORT];
const CLOSED: [f64; 2] = [LONG, LONG];
const FORWARD: [f64; 2] = [SHORT, LONG];
const BACKWARD: [f64; 2] = [LONG, SHORT];

/// Tags that name no kind of way are on a residential street.
#[track_caller]
fn check(profile: &str, cases: &[(&str, [f64; 2])]) {
    for &(tags, expected) in cases {
        let has_kind = ["highway", "route", "man_made"].iter().any(|key| tags.starts_with(key));
        let tags = if has_kind { tags.into() } else { format!("{STREET}, {tags}") };
        assert_eq!(shortcut(&tags).metres([WEST, EAST], profile), expected, "{profile}: {tags}");
    }
}

#[test]
fn cars_keep_to_one_way_streets() {
    check(
        "car",
        &[
            ("", OPEN),
            ("oneway=yes", FORWARD),
            ("oneway=true", FORWARD),
            ("oneway=1", FORWARD),
            ("oneway=-1", BACKWARD),
            ("oneway=reverse", BACKWARD),
            ("oneway=reversible", CLOSED),
            ("oneway=alternating", OPEN),
            ("junction=roundabout", FORWARD),
            ("junction=circular", FORWARD),
            ("junction=roundabout, oneway=no", OPEN),
            ("highway=motorway", FORWARD),
            ("highway=motorway, oneway=no", OPEN),
            ("highway=motorway, oneway=-1", BACKWARD),
            ("highway=motorway_link", OPEN),
            ("oneway:motor_vehicle=yes", FORWARD),
            ("oneway=yes, oneway:motorcar=no", OPEN),
            ("oneway=yes, oneway:bicycle=no, cycleway=opposite", FORWARD),
            ("motor_vehicle:backward=no", FORWARD),
            ("access:forward=no", BACKWARD),
        ],
    );
}

#[test]
fn bicycles_have_exceptions_to_one_way_streets() {
    check(
        "bicycle",
        &[
            ("oneway=yes", FORWARD),
            ("junction=roundabout", FORWARD),
            ("oneway=yes, oneway:bicycle=no", OPEN),
            ("oneway:bicycle=yes", FORWARD),
            ("oneway=yes, oneway:bicycle=-1", BACKWARD),
            ("oneway:motor_vehicle=yes", OPEN),
            ("oneway=yes, cycleway=opposite", OPEN),
            ("oneway=-1, cycleway:left=opposite_lane", OPEN),
            ("oneway=yes, cycleway:left=lane", FORWARD),
            ("oneway=yes, cycleway:left=lane, cycleway:left:oneway=-1", OPEN),
            ("oneway=yes, cycleway:right=track, cycleway:right:oneway=no", OPEN),
            ("oneway=yes, cycleway:right=separate, cycleway:right:oneway=no", FORWARD),
        ],
    );
}

#[test]
fn walkers_keep_only_to_their_own_one_way_signs() {
    check(
        "foot",
        &[("oneway=yes", OPEN), ("junction=roundabout", OPEN), ("oneway:foot=yes", FORWARD)],
    );
}

#[test]
fn each_kind_of_way_has_its_users() {
    check(
        "car",
        &[
            ("highway=living_street", OPEN),
            ("highway=service", OPEN),
            ("highway=service, service=emergency_access", CLOSED),
            ("highway=track", CLOSED),
            ("highway=road", CLOSED),
            ("highway=busway", CLOSED),
            ("highway=cycleway", CLOSED),
            ("highway=pedestrian", CLOSED),
            ("highway=construction", CLOSED),
            ("highway=proposed, motorcar=yes", CLOSED),
            ("route=ferry", CLOSED),
            ("route=ferry, motor_vehicle=yes", OPEN),
            ("area=yes", CLOSED),
        ],
    );
    check(
        "bicycle",
        &[
            ("highway=cycleway", OPEN),
            ("highway=path", OPEN),
            ("highway=footway, foot=no", CLOSED),
            ("highway=motorway", CLOSED),
            ("highway=trunk", OPEN),
            ("highway=trunk, motorroad=yes", CLOSED),
            ("highway=motorway, bicycle=yes", FORWARD),
            ("route=ferry", OPEN),
        ],
    );
    check(
        "foot",
        &[
            ("highway=steps", OPEN),
            ("man_made=pier", OPEN),
            ("highway=pedestrian, area=yes", OPEN),
            ("highway=motorway_link", CLOSED),
            ("highway=primary, motorroad=yes", CLOSED),
        ],
    );
}

#[test]
fn the_narrowest_access_key_decides() {
    check(
        "car",
        &[
            ("access=no", CLOSED),
            ("vehicle=no", CLOSED),
            ("motor_vehicle=no", CLOSED),
            ("motorcar=no", CLOSED),
            ("access=no, vehicle=yes", OPEN),
            ("vehicle=no, motor_vehicle=permissive", OPEN),
            ("motor_vehicle=no, motorcar=designated", OPEN),
            ("access=yes, motorcar=no", CLOSED),
            ("access=no, motorcar=unknown", CLOSED),
            ("access=agricultural", CLOSED),
            ("access=forestry; yes", OPEN),
            ("bicycle=no, foot=no, hgv=no", OPEN),
            ("highway=footway, access=yes", CLOSED),
            ("highway=pedestrian, motor_vehicle=yes", OPEN),
            ("highway=track, motorcar=yes", OPEN),
            ("highway=steps, motorcar=yes", CLOSED),
        ],
    );
    check(
        "bicycle",
        &[
            ("bicycle=no", CLOSED),
            ("vehicle=no", CLOSED),
            ("motor_vehicle=no", OPEN),
            ("access=no, bicycle=yes", OPEN),
            ("bicycle=use_sidepath", CLOSED),
        ],
    );
    check(
        "foot",
        &[
            ("foot=no", CLOSED),
            ("access=no", CLOSED),
            ("vehicle=no", OPEN),
            ("access=no, foot=yes", OPEN),
        ],
    );
}

#[test]
fn a_way_can_be_too_tight_or_too_rough() {
    check(
        "car",
        &[
            ("maxheight=1.8", CLOSED),
            ("maxheight=6'2\"", CLOSED),
            ("maxheight=6'9\"", OPEN),
            ("maxheight=default", OPEN),
            ("maxwidth=1.5 m", CLOSED),
            ("smoothness=impassable", CLOSED),
        ],
    );
    check("foot", &[("maxheight=1.8, smoothness=impassable", OPEN), ("impassable=yes", CLOSED)]);
}

#[test]
fn a_local_road_serves_its_places_but_no_through_traffic() {
    for access in ["destination", "delivery", "customers", "private"] {
        let sketch = shortcut(&format!("{STREET}, access={access}"));
        assert_eq!(sketch.metres([WEST, EAST], "car"), CLOSED, "{access}");
        assert_eq!(sketch.metres([WEST, MIDDLE], "car"), [600.0; 2], "{access}");
        sketch
            .run(&[WEST, MIDDLE], "")
            .exits(0, "not for through traffic, lies on the way to 'p1'");
    }
}

#[test]
fn a_van_stops_at_the_street_and_not_on_a_private_drive() {
    let metres = |tags| shortcut(tags).metres([WEST, [300.0, 0.0]], "car");
    assert_eq!(metres("highway=service"), [400.0; 2]);
    assert_eq!(metres("highway=service, access=private"), [100.0; 2]);
}
