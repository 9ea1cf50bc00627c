//! How fast a way is.

use super::{STREET, Sketch, shortcut};

/// The km/h along a straight 10 km, each way.
fn speeds(tags: &str, profile: &str) -> [f64; 2] {
    let mut sketch = Sketch::default();
    sketch.way(&[[0.0, 0.0], [10_200.0, 0.0]], tags);
    let seconds = sketch.costs([[100.0, 0.0], [10_100.0, 0.0]], &format!("--profile {profile}"));
    seconds.map(|seconds| 36_000.0 / seconds)
}

#[track_caller]
fn check(profile: &str, kind: &str, cases: &[(&str, f64)]) {
    for &(tags, expected) in cases {
        let [speed, _] = speeds(&format!("{kind}{tags}"), profile);
        assert!(
            (speed / expected - 1.0).abs() < 0.003,
            "{profile}, {tags}: {speed}, not {expected}"
        );
    }
}

#[test]
fn a_car_keeps_up_four_fifths_of_the_limit() {
    let mph = 1.609_344;
    let limits = [
        ("maxspeed=50", 50.0),
        ("maxspeed=45 km/h", 45.0),
        ("maxspeed=50 mph", 50.0 * mph),
        ("maxspeed=25mph", 25.0 * mph),
        ("maxspeed=10 knots", 18.52),
        ("maxspeed=60;40", 40.0),
        ("maxspeed=none", 140.0),
        ("maxspeed=walk", 7.0),
        ("maxspeed=DE:urban", 50.0),
        ("maxspeed=RU:urban", 60.0),
        ("maxspeed=DE:rural", 100.0),
        ("maxspeed=RO:rural", 90.0),
        ("maxspeed=DE:zone:20", 20.0),
        ("maxspeed=GB:zone20", 20.0 * mph),
        ("maxspeed:type=GB:nsl_single", 60.0 * mph),
        ("source:maxspeed=FR:rural", 80.0),
        ("zone:maxspeed=DE:20", 20.0),
        ("maxspeed=70, source:maxspeed=DE:urban", 70.0),
        ("maxspeed=70, maxspeed:advisory=40", 40.0),
    ];
    check("car", "highway=residential, ", &limits.map(|(tags, limit)| (tags, 0.8 * limit)));
}

#[test]
fn a_limit_can_differ_by_direction() {
    let speeds = speeds("highway=primary, maxspeed=50, maxspeed:backward=100", "car");
    assert_eq!(speeds.map(f64::round), [40.0, 80.0]);
}

#[test]
fn with_no_usable_limit_the_kind_of_road_decides() {
    check(
        "car",
        "highway=",
        &[
            ("motorway", 95.0),
            ("primary", 60.0),
            ("primary_link", 33.0),
            ("residential", 24.0),
            ("service", 14.0),
            ("primary, oneway=alternating", 30.0),
            ("primary, maxspeed=signals", 60.0),
            ("primary, maxspeed=0", 60.0),
            ("primary, maxspeed=-5", 60.0),
            ("primary, maxspeed=9999", 120.0),
            ("primary, maxspeed=0.001", 3.0),
        ],
    );
}

#[test]
fn rough_ground_slows_wheels() {
    check(
        "car",
        "highway=primary, ",
        &[
            ("surface=asphalt", 60.0),
            ("surface=sett", 45.0),
            ("surface=gravel, maxspeed=100", 30.0),
            ("tracktype=grade5", 18.0),
            ("surface=asphalt, smoothness=very_bad", 30.0),
        ],
    );
    check("bicycle", "highway=", &[("path", 16.0), ("path, surface=sand", 7.0), ("track", 10.0)]);
    check("foot", "highway=", &[("path, surface=sand", 4.8), ("steps", 2.0)]);
}

#[test]
fn a_bicycle_is_pushed_where_it_may_not_be_ridden() {
    check(
        "bicycle",
        "highway=",
        &[
            ("primary, maxspeed=100", 16.0),
            ("residential, maxspeed=10", 10.0),
            ("residential, bicycle=dismount", 4.0),
            ("footway", 4.0),
            ("footway, access=yes", 4.0),
            ("footway, bicycle=yes", 9.6),
            ("steps", 2.0),
        ],
    );
}

#[test]
fn a_ferry_takes_as_long_as_it_says() {
    let cases = [
        ("", 360.0),
        ("duration=soon", 360.0),
        ("duration=20", 1200.0),
        ("duration=01:10", 4200.0),
        ("duration=0:02:30", 150.0),
        ("duration=PT1H5M", 3900.0),
    ];
    for (tags, seconds) in cases {
        let mut sketch = Sketch::default();
        sketch.way(&[[-200.0, 0.0], [0.0, 0.0]], STREET);
        sketch.way(
            &[[0.0, 0.0], [400.0, 0.0], [1000.0, 0.0]],
            &format!("route=ferry, motorcar=yes, {tags}"),
        );
        sketch.way(&[[1000.0, 0.0], [1200.0, 0.0]], STREET);
        assert_eq!(sketch.costs([super::WEST, super::EAST], ""), [seconds + 30.0; 2], "{tags}");
    }
}

#[test]
fn time_takes_the_quickest_way_and_distance_the_shortest() {
    let (sketch, places) =
        (shortcut("highway=residential, maxspeed=5"), [super::WEST, super::EAST]);
    // 2,200 m at 24 km/h, and two right angles.
    assert_eq!(sketch.costs(places, ""), [330.0 + 8.0; 2]);
    assert_eq!(sketch.costs(places, "--cost distance"), [1200.0; 2]);
    assert_eq!(sketch.costs(places, "--unit min"), [5.63; 2]);
    assert_eq!(sketch.costs(places, "--unit km"), [1.2; 2]);
    assert_eq!(sketch.costs(places, "--speed 18"), [240.0; 2]);
    sketch.run(&places, "--cost time --unit km").refuses("cannot be given in kilometres");
}
