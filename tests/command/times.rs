//! Listed stops, windows and hours, from the file to what people are shown.

use serde_json::{Value, json};

use crate::support::{Folder, PROBLEM_V1, bare_plan, random_costs};

const DAY: &str = include_str!("../../examples/windows.json");

fn day_with(edit: impl FnOnce(&mut Value)) -> Folder {
    let mut day: Value = serde_json::from_str(DAY).unwrap();
    edit(&mut day);
    Folder::with_json(&day)
}

#[test]
fn a_plan_has_each_visit_with_its_times_and_load() {
    let plan = Folder::with(DAY).plan("");
    assert_eq!((&plan["value"], &plan["status"]), (&json!(177), &json!("optimal")));
    let routes = plan["routes"].as_array().unwrap();
    let route = routes.iter().find(|route| route["path"] == json!([0, 1, 2, 0])).unwrap();
    assert_eq!(
        route["visits"],
        json!([
            {"kind": "start", "at": 0, "arrival": 496, "begin": 496, "departure": 496, "on_board": 420},
            {"kind": "stop", "name": "flour", "at": 1, "arrival": 510, "begin": 510, "departure": 520, "on_board": 120},
            {"kind": "stop", "name": "lunches", "at": 2, "arrival": 532, "begin": 660, "departure": 675, "on_board": 0},
            {"kind": "end", "at": 0, "arrival": 690, "begin": 690, "departure": 690, "on_board": 0},
        ])
    );
    let spent = ["duration", "travel_time", "service_time", "waiting"].map(|key| &route[key]);
    assert_eq!(spent, [194, 41, 25, 128]);
    assert_eq!(
        (&routes[2]["vehicle"], &routes[2]["visits"][1]["arrival"]),
        (&json!("van 3"), &json!(0))
    );
}

#[test]
fn open_sides_are_visits_too_and_lengths_have_no_times() {
    let folder = Folder::with_json(&json!({"costs": [[0, 4], [9, 0]], "service": 1}));
    let visits =
        &folder.plan("--open-start --open-end --unit min --depart 01:00")["routes"][0]["visits"];
    let seen =
        |key: &str| visits.as_array().unwrap().iter().map(|it| it[key].clone()).collect::<Value>();
    assert_eq!(
        (seen("at"), seen("departure")),
        (json!([null, 0, 1, null]), json!([60, 61, 66, 66]))
    );
    let route = &folder.plan("--unit km")["routes"][0];
    assert_eq!(
        (&route["distance"], &route["visits"][1]),
        (&json!(13), &json!({"kind": "stop", "name": "1", "at": 1}))
    );
}

#[test]
fn people_see_times_windows_and_waits_in_every_output() {
    let folder = Folder::with(DAY);
    let text = folder.solve("-o plan.csv -o plan.html -o plan.xlsx").succeeds().stdout;
    assert!(
        text.contains("  08:52  lunches (at school; waits until 11:00; window 11:00 to 11:30)\n"),
        "{text}"
    );
    let list = folder.read("plan.csv");
    assert!(
        list.contains("stop,lunches,school,08:52,11:00,11:15,11:00,11:30,")
            && !list.contains("00:00"),
        "{list}"
    );
    assert!(folder.read("plan.html").contains(r#"wait until</bdi> <span dir="auto">11:00<"#));
    for list in ["plan.csv", "plan.xlsx"] {
        assert_eq!(
            folder.run(&format!("verify problem {list} --json")).succeeds().json()["value"],
            177
        );
        assert_eq!(folder.solve(&format!("--initial {list}")).succeeds().stderr, "");
    }
    folder.solve("-o plan.sol").refuses("share a location");
}

#[test]
fn verify_checks_stated_times_and_finds_them_where_none_are() {
    let (folder, visits) = (Folder::with(DAY), |names: &[&str]| {
        Value::from_iter(names.iter().map(|it| json!({"name": it})))
    });
    let plan = |first: &[&str]| json!({"routes": [{"visits": visits(first)}, {"visits": visits(&["feed", "milk", "rope"])}, {"visits": []}]});
    assert_eq!(folder.price(plan(&["flour", "lunches"]), ""), 177.0);
    folder
        .verify(plan(&["lunches", "flour"]), "")
        .rejects("reaches 'flour' at 688 at the earliest, but its window closes at 510");
    folder.verify(plan(&["flour", "lunch"]), "").rejects("did you mean 'lunches'?");
    folder
        .verify(bare_plan(json!([[0, 1, 2, 0], [0, 4, 2, 3, 0], [0, 0]])), "")
        .rejects("several stops");

    let solved = folder.plan("");
    let route =
        solved["routes"].as_array().unwrap().iter().position(|it| it["cost"] == 66).unwrap();
    for (pointer, value, reason) in [
        ("visits/1/arrival", 509, "cannot be before 510"),
        ("visits/2/begin", 640, "cannot be before 660"),
        ("visits/2/departure", 674, "cannot be before 675"),
        ("visits/0/arrival", 400, "cannot be before 420"),
        ("visits/3/departure", 700, "duration is 194"),
        ("visits/1/on_board", 100, "load on board"),
        ("waiting", 100, "waiting"),
    ] {
        let mut plan = solved.clone();
        *plan.pointer_mut(&format!("/routes/{route}/{pointer}")).unwrap() = json!(value);
        folder.verify(plan, "").rejects(reason);
    }
    let mut late = plan(&["flour", "lunches"]);
    late["routes"][0]["visits"][0]["begin"] = json!(511);
    folder.verify(late, "").rejects("at 511, which is after 510");
}

#[test]
fn without_such_rules_a_path_overrules_its_visits() {
    let folder = Folder::with_json(&json!({"costs": [[0, 1, 9], [8, 0, 2], [3, 7, 0]]}));
    let mut route = folder.plan("")["routes"][0].take();
    route["path"] = json!([0, 2, 1, 0]);
    route.as_object_mut().unwrap().retain(|key, _| key != "names" && key != "cost");
    assert_eq!(folder.price(json!({"routes": [route]}), ""), 24.0);
    assert!(Folder::with(PROBLEM_V1).plan("")["routes"][0]["visits"].is_array());
}

#[test]
fn a_stop_that_cannot_be_reached_in_time_is_named_with_its_earliest_arrival() {
    let reason = "reach 'feed' in time: its window opens at 07:00 (420) and closes at 07:20 (440), and the earliest arrival is 07:26 (446)";
    let folder = day_with(|day| day["stops"][4]["windows"] = json!([[420, 440]]));
    folder.solve("").exits(3, reason);
    folder.run("bound problem").exits(3, reason);
    day_with(|day| day["stops"][2]["windows"] = json!([[740, 800]]))
        .solve("")
        .exits(3, "serve 'lunches' and be at its end");
    day_with(|day| {
        day["stops"].as_array_mut().unwrap().extend(vec![json!({"at": 3, "service": 250}); 4])
    })
    .solve("")
    .exits(3, "add up to 990 min");
    // The direct arc is too slow, but the way through another stop is not.
    let stops = json!([{"at": 1}, {"at": 2, "windows": [[0, 2]]}]);
    assert_eq!(
        Folder::with_json(&json!({"costs": [[0, 1, 50], [1, 0, 1], [1, 1, 0]], "stops": stops}))
            .plan("")["value"],
        3
    );
}

#[test]
fn bad_times_are_refused_by_name() {
    for (pointer, value, message) in [
        (
            "/stops/0/windows",
            json!([[510, 480]]),
            "stops[0].windows of 'flour': it closes at 480, before it opens at 510",
        ),
        ("/stops/0/windows", json!([[-5, 480]]), "of 'flour': -5 is negative"),
        (
            "/stops/0/windows",
            json!([480, 510]),
            "stops[0].windows[0] of 'flour': expected a pair of times",
        ),
        ("/stops/0/windows", json!([[3, 4], [1, 2]]), "window 2 opens before window 1 closes"),
        ("/stops/0/windows", json!([["noon", 4]]), "expected a time"),
        ("/stops/0/service", json!("3 km"), "is a length"),
        ("/stops/0/at", json!("mil"), "at of 'flour': no location is named 'mil'"),
        ("/stops/0/name", json!("milk"), "duplicate"),
        ("/vehicles/0/hours", json!([900, 800]), "vehicles[0].hours of 'van'"),
        ("/vehicles/0/count", json!(1e9), "cannot have"),
        ("/unit", json!(null), "the travel times have none"),
    ] {
        day_with(|day| *day.pointer_mut(pointer).unwrap() = value).solve("").refuses(message);
    }
    Folder::with(DAY).solve("--method approx").refuses("cannot keep to times");
    let costs = json!([[0, 1], [1, 0]]);
    Folder::with_json(&json!({"costs": costs, "unit": "metres", "hours": [0, 9]}))
        .solve("")
        .refuses("hours need travel times");
    Folder::with_json(&json!({"costs": costs, "durations": [[0]]}))
        .solve("")
        .refuses("durations has 1 row");
    Folder::with_json(
        &json!({"profiles": {"van": {"costs": costs}}, "vehicles": [{"profile": "van"}]}),
    )
    .solve("--revisit")
    .refuses("cannot revisit");
}

#[test]
fn times_may_pass_midnight_follow_a_departure_or_count_from_1970() {
    let costs = json!([[0, 30], [30, 0]]);
    let begin = |mut problem: Value, flags: &str| {
        problem["costs"] = costs.clone();
        let (folder, plan) = (Folder::with_json(&problem), Folder::with_json(&problem).plan(flags));
        assert_eq!(folder.price(&plan, ""), 60.0);
        plan["routes"][0]["visits"][1]["begin"].clone()
    };
    let night = json!({"unit": "minutes", "hours": ["22:00", "06:00"], "stops": [{"at": 1, "windows": [["01:30+1", null]]}]});
    assert_eq!(begin(night, ""), 1530);
    assert_eq!(begin(json!({"unit": "minutes", "hours": [null, 600]}), "--depart 08:00"), 510);
    let start = 1_800_000_000;
    let epoch = json!({"unit": "seconds", "hours": [start, 4_294_967_295u64], "stops": [{"at": 1, "windows": [[start as f64 + 99.5, null]]}]});
    assert_eq!(begin(epoch, ""), start as f64 + 99.5);
}

#[test]
fn durations_time_the_plan_and_may_stand_for_the_costs() {
    let stops = json!([{"at": 1, "service": 5, "windows": [[0, 10]]}, {"at": 2}]);
    let (costs, durations) =
        (json!([[0, 9, 1], [1, 0, 9], [9, 1, 0]]), json!([[0, 10, 10], [10, 0, 10], [10, 10, 0]]));
    let plan = Folder::with_json(&json!({"costs": costs, "durations": durations, "stops": stops}))
        .plan("");
    assert_eq!((&plan["value"], &plan["routes"][0]["duration"]), (&json!(27), &json!(35)));

    // The stops come after more of the table than tells a file's kind.
    let large =
        |rest: &str| Folder::with(format!(r#"{{"durations": {}, {rest}}}"#, random_costs(200)));
    assert_eq!(large(r#""stops": [{"at": 7}]"#).plan("")["routes"][0]["path"], json!([0, 7, 0]));
    large(r#""stops": [], "distances": [[0]]"#).solve("").refuses("problem: distances has 1 row");
}

#[test]
fn a_window_is_met_to_the_moment_though_other_legs_have_no_exact_unit() {
    let places = [[0, 0], [3, 4], [3, 4], [4, 5]].map(|[x, y]| json!({"x": x, "y": y}));
    let mut stops = vec![json!({"at": 1, "service": 2, "windows": [[0, 5]]}), json!({"at": 3})];
    stops.push(json!({"at": 2, "windows": [[7, 7]]}));
    let plan =
        Folder::with_json(&json!({"locations": places, "stops": stops, "vehicles": 2})).plan("");
    assert_eq!(plan["routes"][0]["path"], json!([0, 1, 2, 3, 0]));
}

#[test]
fn unnamed_stops_take_their_location_s_name_and_come_back_from_an_initial_plan() {
    let stops =
        |count: usize| json!({"costs": random_costs(4), "stops": vec![json!({"at": 2}); count]});
    let plan = Folder::with_json(&stops(3)).plan("");
    let mut names: Vec<_> =
        (1..4).map(|place| plan["routes"][0]["visits"][place]["name"].as_str().unwrap()).collect();
    names.sort_unstable();
    assert_eq!(names, ["2", "2 2", "2 3"]);
    let folder = Folder::with_json(&stops(2));
    folder.write("before", plan.to_string());
    folder
        .solve("--initial before")
        .exits(0, "1 stop is gone since the initial plan, and dropped: '2 3'");
}
