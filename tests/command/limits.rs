//! Limits by flag and in JSON: plans keep them, record them, and are checked against them.

use serde_json::{Value, json};

use crate::support::{Folder, bare_plan, paths, random_costs};

/// A depot and three stops along a road, 10 apart. `more` adds keys.
pub fn road(more: Value) -> Folder {
    let mut problem = json!({
        "names": ["yard", "a", "b", "c"],
        "costs": [[0, 10, 20, 30], [10, 0, 10, 20], [20, 10, 0, 10], [30, 20, 10, 0]],
    });
    problem.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    Folder::with_json(&problem)
}

pub fn of_routes(plan: &Value, key: &str) -> Value {
    plan["routes"].as_array().unwrap().iter().map(|route| route[key].clone()).collect()
}

#[test]
fn each_limit_changes_the_optimum_by_flag_and_in_the_file() {
    for (key, flag, figure, value) in [
        ("max_stops", "--max-stops", json!(2), 92),
        ("max_route", "--max-route", json!(68), 92),
        ("capacity", "--capacity", json!(4), 112),
        ("fixed_cost", "--fixed-cost", json!(7), 79),
        ("service", "--service", json!(1), 63),
    ] {
        let base = json!({"vehicles": 2, "service": 4, "demand": [0, 1, 4, 3]});
        let mut in_file = base.clone();
        in_file[key] = figure.clone();
        for (folder, flags) in
            [(road(base), format!("{flag} {figure}")), (road(in_file), "".into())]
        {
            let plan = folder.plan(&flags);
            assert_eq!(
                (&plan["value"], &plan["status"]),
                (&json!(value), &json!("optimal")),
                "{key}"
            );
            assert_eq!(plan["solved_with"][key], figure);
            assert_eq!(folder.price(&plan, &flags), f64::from(value));
        }
    }
}

#[test]
fn a_vehicle_overrides_the_file_and_a_flag_overrides_both() {
    let fleet =
        json!([{"name": "bike", "capacity": 1, "min_stops": 1}, {"name": "van", "fixed_cost": 5}]);
    let folder = road(json!({"vehicles": fleet, "capacity": 7, "demand": [0, 4, 1, 3]}));
    let plan = folder.plan("");
    assert_eq!((&plan["value"], of_routes(&plan, "load")), (&json!(105), json!([1, 7])));
    assert_eq!(of_routes(&plan, "fixed_cost"), json!([null, 5]));
    assert_eq!(plan["solved_with"]["vehicles"][0]["capacity"], 1);
    assert_eq!(of_routes(&folder.plan("--capacity 8"), "load"), json!([8, 0]));
    folder.solve("-k 3").refuses("the 2 listed are unlike");
}

#[test]
fn fixed_costs_count_in_the_total_but_in_no_route() {
    let plan = road(json!({})).plan("-k 2 --objective longest --fixed-cost 100 --max-route 60");
    assert_eq!((&plan["value"], &plan["total"]), (&json!(60), &json!(160)));
}

#[test]
fn decimals_are_exact_and_a_limit_may_be_met_to_the_last_digit() {
    let folder =
        road(json!({"service": [0, 0.1, 0.2, 0], "demand": [0, 0.1, 0.2, 0], "vehicles": 1}));
    let plan = folder.plan("--max-route 60.3 --capacity 0.3 --fixed-cost 0.000001");
    assert_eq!((&plan["value"], &plan["routes"][0]["load"]), (&json!(60.300001), &json!(0.3)));
    folder.verify(&plan, "--max-route 60.2999999").rejects("it costs 60.3, but max_route is");
    folder.solve("--max-route 60.2999999").exits(3, "");
    folder.solve("--capacity 0.2999999").exits(3, "");
}

#[test]
fn rounded_costs_never_hide_a_broken_limit() {
    // The huge cost makes the units so coarse that every other arc rounds down to 0.
    let third = 1.0 / 3000.0;
    let folder = Folder::with_json(
        &json!({"costs": [[0, third, 1e15], [third, 0, third], [third, third, 0]]}),
    );
    assert_eq!(paths(&folder.plan("--max-route 0.001")), json!([[0, 1, 2, 0]]));
    let run = folder.solve("--max-route 0.0009 -t 0.1");
    assert!(matches!(run.code, Some(3 | 4)), "{run:?}");
}

#[test]
fn times_take_units_where_the_costs_have_one() {
    let folder = road(json!({}));
    let plan = folder.plan("-k 2 --unit min --max-route 1h10 --service 5m");
    assert_eq!((&plan["value"], &plan["solved_with"]["max_route"]), (&json!(95), &json!(70)));
    folder.solve("--max-route 8h").refuses("--max-route: '8h' has a unit, but the costs have none");
}

#[test]
fn passing_a_stop_again_costs_no_second_service() {
    let spokes = json!({"costs": [[0, 1, null], [1, 0, 1], [null, 1, 0]], "service": [0, 10, 20]});
    let folder = Folder::with_json(&spokes);
    assert_eq!(folder.plan("--revisit --max-route 34")["value"], 34);
    let plan = folder.plan("--revisit --max-route 33 -k 2");
    assert_eq!((&plan["value"], folder.price(&plan, "")), (&json!(36), 36.0));
}

#[test]
fn verify_names_each_broken_limit() {
    let folder = road(json!({"vehicles": 2, "demand": [0, 1, 4, 3]}));
    let plan = bare_plan(json!([[0, 1, 2, 3, 0], [0, 0]]));
    assert_eq!(folder.price(&plan, "--max-stops 3 --max-route 63 --capacity 8 --service 1"), 63.0);
    for (flags, reason) in [
        ("--max-stops 2", "route 1: it has 3 stops, but max_stops is 2"),
        ("--max-route 62 --service 1", "route 1: it costs 63, but max_route is 62"),
        ("--capacity 7.5", "route 1: its load is 8, but the capacity is 7.5"),
    ] {
        folder.verify(&plan, flags).rejects(reason);
    }
    let mut claim = plan;
    claim["routes"][0]["load"] = json!(7);
    folder.verify(&claim, "").rejects("the stated load is 7, but it comes to 8");
    let idle_drive = bare_plan(json!([[0, 3], [0, 1, 2, 3]]));
    folder.verify(idle_drive, "--end c --max-route 29").rejects("route 1: it costs 30");
}

#[test]
fn a_plan_brings_its_limits_but_cannot_loosen_the_files() {
    let folder = road(json!({"demand": [0, 1, 4, 3]}));
    let mut plan = folder.plan("-k 2 --max-stops 2 --service 2.5");
    assert_eq!((folder.price(&plan, ""), folder.price(&plan, "-k 2")), (87.5, 87.5));
    folder.write("plan", plan.to_string());
    let summary = folder.run("verify problem plan").succeeds().stdout;
    assert!(summary.contains("with at most 2 stops each and service at stops"), "{summary}");
    plan["solved_with"]["max_stops"] = json!(1);
    folder.verify(&plan, "").rejects("max_stops is 1");

    let mut excuse = bare_plan(json!([[0, 1, 2, 3, 0]]));
    excuse["solved_with"] = json!({"vehicles": [{"capacity": 99}], "demand": 0});
    let run = road(json!({"demand": [0, 1, 4, 3], "capacity": 7})).verify(excuse, "");
    run.exits(1, "solved with another fleet, capacity and demand").rejects("the capacity is 7");
}

#[test]
fn an_unlimited_fleet_lists_only_the_vehicles_that_work() {
    let folder = road(json!({"demand": [0, 1, 4, 3], "capacity": 4}));
    let plan = folder.plan("");
    assert_eq!((&plan["value"], of_routes(&plan, "vehicle")), (&json!(100), json!(["1", "2"])));
    assert_eq!(folder.price(&plan, ""), 100.0);
    let wasteful = bare_plan(json!([[0, 1, 0], [0, 0], [0, 2, 0], [0, 0], [0, 3, 0]]));
    assert_eq!(folder.price(wasteful, ""), 120.0);
    folder.solve("-k 1").exits(3, "");

    // Those that are not needed do not drive to the end either.
    let folder = road(json!({}));
    let plan = folder.plan("-k auto --end c");
    assert_eq!((paths(&plan), folder.price(&plan, "")), (json!([[0, 1, 2, 3]]), 30.0));
    folder.solve("-k auto --start a --start b").refuses("one kind of vehicle");
    folder.solve("-k auto --min-stops 2").refuses("cannot keep a minimum of 2 stops");
}

#[test]
fn an_unlimited_fleet_of_many_stops_keeps_its_limits() {
    let folder = Folder::with_json(&json!({"costs": random_costs(41)}));
    let plan = folder.plan("-k auto --max-stops 3 --iterations 2000 --threads 1");
    assert!(plan["routes"].as_array().unwrap().len() >= 14);
    assert_eq!(plan["value"], folder.price(&plan, "-k auto --max-stops 3"));
}

#[test]
fn a_run_without_a_plan_names_the_hardest_limit() {
    // The best tour keeps the limit, but there is no time to find it.
    let folder = Folder::with_json(&json!({"costs": random_costs(42)}));
    let [best, quick] =
        ["--threads 1", "-t 0"].map(|it| folder.plan(it)["value"].as_u64().unwrap());
    let run = folder.solve(&format!("--max-route {best} --max-stops 50 -t 0 --json"));
    let run = run.exits(4, "The hardest to meet is max_route: the nearest plan misses it by ");
    assert!(quick > best && run.stderr.contains(&format!("whose limit is {best})")), "{run:?}");
    assert_eq!(run.json()["status"], "unknown");
}

#[test]
fn the_papers_methods_refuse_what_they_would_drop() {
    let folder = road(json!({"demand": 1}));
    for flag in [
        "--max-stops 9",
        "--max-route 99",
        "--capacity 9",
        "--service 1",
        "--fixed-cost 1",
        "-k auto",
    ] {
        let name = flag.split(' ').next().unwrap();
        folder.solve(&format!("--method approx {flag}")).refuses(&format!("leave out {name}"));
    }
    assert_eq!(folder.plan("--method approx")["routes"][0]["load"], 3);
}

#[test]
fn bad_limits_name_their_place() {
    for (keys, message) in [
        (json!({"capacity": -1}), "problem: capacity: -1 is negative"),
        (json!({"max_route": "8h"}), "max_route: expected a number"),
        (json!({"max_stops": 1.5}), "max_stops: expected a whole number"),
        (json!({"demand": [0, 1]}), "problem: demand: 2 numbers for 4 locations"),
        (json!({"service": [0, 1, 1e16, 1]}), "service[2]: 1e16 is above the limit"),
        (json!({"demands": 1}), "did you mean 'demand'?"),
        (json!({"vehicles": [{"fixed_cost": -2}]}), "vehicles[0].fixed_cost: -2 is negative"),
        (json!({"vehicles": "many"}), "their number, or \"auto\""),
    ] {
        road(keys).solve("").refuses(message);
    }
    for (flags, message) in [
        ("--service -1", "0 or more"),
        ("--capacity 3t", "0 or more"),
        ("--fixed-cost 1e99", "--fixed-cost: 1e99 is above"),
        ("-k 1..3", "only sweep"),
    ] {
        road(json!({})).solve(flags).refuses(message);
    }
    Folder::with_json(&json!({"costs": random_costs(300)}))
        .solve("--service 1e15")
        .refuses("could overflow");
}

#[test]
fn figures_that_bind_nothing_get_a_note() {
    road(json!({"demand": [5, 1, 1, 1]})).solve("").exits(0, "that of 'yard' is not counted");
    road(json!({})).solve("--capacity 3").exits(0, "the capacity binds nothing");
}

#[test]
fn the_plan_says_what_the_loads_prove_of_the_fleet() {
    let stops = [4, 4, 3, 3, 9].map(|demand| json!({"at": 1, "demand": demand}));
    let folder = Folder::with_json(&json!({"costs": [[0, 1], [1, 0]], "stops": stops}));
    assert_eq!(folder.plan("-k 5 --capacity 10")["fewest_vehicles"], 3);
    let text = folder.solve("-k 5 --capacity 10").succeeds().stdout;
    assert!(text.contains("At least 3 vehicles are needed."), "{text}");
    let text = folder.solve("--capacity 10 --allow-unserved").succeeds().stdout;
    assert!(text.contains("No plan can serve more than 3 stops."), "{text}");
}
