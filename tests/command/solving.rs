//! Ordinary problems, ordinary edge cases, and runs that end without a plan.

use serde_json::{Value, json};

use crate::support::{Folder, PLAN_V1, PROBLEM_V1, paths, random_costs};

#[test]
fn version_1_of_the_formats_stays_as_it_is() {
    let folder = Folder::with(PROBLEM_V1);
    let (mut plan, saved) = (folder.plan(""), serde_json::from_str::<Value>(PLAN_V1).unwrap());
    // Routes may gain keys.
    for route in plan["routes"].as_array_mut().unwrap() {
        route.as_object_mut().unwrap().retain(|key, _| saved["routes"][0].get(key).is_some());
    }
    for (key, value) in saved.as_object().unwrap().iter().filter(|(key, _)| *key != "seconds") {
        assert_eq!(&plan[key], value, "{key}");
    }
    assert_eq!(plan.get("guarantee"), None);
    assert_eq!(folder.price(PLAN_V1, ""), saved["value"]);
}

#[test]
fn the_examples_are_solved_and_verified() {
    for example in [
        include_str!("../../examples/tiny.json"),
        include_str!("../../examples/town.json"),
        include_str!("../../examples/changeovers.atsp"),
    ] {
        let folder = Folder::with(example);
        let plan =
            folder.plan("--iterations 200 --seed 3 --threads 1 --gap 0.5 -t 2m --method auto");
        assert_eq!(plan["value"], folder.price(&plan, ""));
    }
}

#[test]
fn ordinary_edge_cases_are_solved() {
    let one_address = [[0, 5, 5, 5], [7, 0, 0, 0], [7, 0, 0, 0], [7, 0, 0, 0]];
    for (case, costs, flags, value) in [
        ("no stop", json!([[0]]), "", 0),
        ("no stop, but a drive", json!([[0, 4], [6, 0]]), "--end 1 -k 2", 8),
        ("one stop", json!([[0, 4], [6, 0]]), "", 10),
        ("one stop and no depot", json!([[0]]), "--open-start --open-end", 0),
        ("more vehicles than stops", json!([[0, 4], [6, 0]]), "-k 50", 10),
        ("all costs zero", json!(vec![[0; 30]; 30]), "-k 3 --objective longest", 0),
        ("many stops at one address", json!(one_address), "-k 2", 12),
        ("any diagonal", json!([[-1, 4, 9], [9, 1e300, 2], [3, 9, null]]), "", 9),
    ] {
        let folder = Folder::with_json(&json!({"costs": costs}));
        let plan = folder.plan(flags);
        assert_eq!(
            (&plan["value"], &plan["status"], &plan["gap"]),
            (&json!(value), &json!("optimal"), &json!(0)),
            "{case}"
        );
        assert_eq!(folder.price(&plan, ""), f64::from(value), "{case}");
    }
}

#[test]
fn values_keep_every_digit() {
    let printed = |costs: Value| {
        Folder::with_json(&json!({"costs": costs})).solve("--json").succeeds().stdout
    };
    assert!(printed(json!([[0, 0.1], [0.2, 0]])).contains(r#""value": 0.3,"#));
    assert!(printed(json!([[0, 0.000001], [0, 0]])).contains(r#""value": 0.000001,"#));
    // The sum is odd and above 2^53, so no float holds it.
    let huge = json!(vec![[999_999_999_999_999u64; 11]; 11]);
    assert!(printed(huge).contains(r#""value": 10999999999999989,"#));
}

#[test]
fn idle_vehicles_have_routes_in_fleet_order() {
    let vehicles = json!([{"start": null}, {"end": null}, {"start": null, "end": 1}, {"start": 1}]);
    let plan =
        Folder::with_json(&json!({"costs": [[0, 4], [6, 0]], "vehicles": vehicles})).plan("");
    assert_eq!(paths(&plan), json!([[], [0], [1], [1, 1]]));
}

#[test]
fn an_impossible_problem_exits_3_with_its_reason() {
    let folder =
        Folder::with_json(&json!({"names": ["yard", "island"], "costs": [[0, null], [1, 0]]}));
    let answer = folder.solve("--json").exits(3, "island").json();
    assert_eq!(answer["status"], "impossible");
    assert!(answer["reason"].as_str().unwrap().contains("island"));
    assert_eq!(folder.solve("").exits(3, "island").stdout, "");
    Folder::with(PROBLEM_V1).solve("--min-stops 18446744073709551615").exits(3, "stops");
}

#[test]
fn a_spent_time_limit_still_gives_a_valid_plan() {
    let folder = Folder::with_json(&json!({"costs": random_costs(120)}));
    let plan = folder.plan("-t 0 -k 3");
    assert_eq!((&plan["stopped_by"], &plan["status"]), (&json!("time"), &json!("feasible")));
    assert_eq!(plan["value"], folder.price(&plan, ""));
}

#[test]
fn help_shows_examples_and_bare_use_shows_help() {
    let folder = Folder::with("");
    for arguments in ["--help", "solve --help", "verify --help"] {
        assert!(folder.run(arguments).succeeds().stdout.contains("Examples:\n  fleetbound "));
    }
    folder.run("").refuses("Usage:");
}
