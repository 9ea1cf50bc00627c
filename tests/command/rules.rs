//! The rules of a working day, as a user states them and reads of them.

use std::io::Read;

use serde_json::{Value, json};

use crate::outside_data::data;
use crate::support::{Folder, random_costs};

const DAY: &str = include_str!("../../examples/day.json");

/// The example, with the value at `pointer` replaced or added.
fn day_with(pointer: &str, value: Value) -> Folder {
    let (mut day, (parent, key)) =
        (serde_json::from_str::<Value>(DAY).unwrap(), pointer.rsplit_once('/').unwrap());
    day.pointer_mut(parent).unwrap()[key] = value;
    Folder::with_json(&day)
}

#[test]
fn every_output_shows_reloads_breaks_and_unserved_work_and_reads_back() {
    let folder = Folder::with(DAY);
    let plan = folder.plan("-o plan.csv -o plan.xlsx -o plan.html -o plan.txt");
    let visits = plan["routes"][0]["visits"].as_array().unwrap();
    for kind in ["start", "stop", "pickup", "delivery", "reload", "break", "end"] {
        assert!(visits.iter().any(|visit| visit["kind"] == kind), "{kind}");
    }
    assert_eq!(
        (&plan["status"], &plan["unserved"][0]["name"]),
        (&json!("optimal"), &json!("timber"))
    );
    for file in ["plan.csv", "plan.html", "plan.txt"] {
        let text = folder.read(file);
        assert!(["reload", "break", "timber"].iter().all(|word| text.contains(word)), "{text}");
    }
    for file in ["plan.csv", "plan.xlsx"] {
        let verdict = folder.run(&format!("verify problem {file} --json")).succeeds().json();
        assert_eq!((&verdict["value"], &verdict["unserved"]), (&plan["value"], &json!(["timber"])));
        assert_eq!(folder.plan(&format!("--initial {file}"))["value"], plan["value"]);
    }
}

#[test]
fn work_that_does_not_fit_is_named_and_only_the_user_can_excuse_it() {
    let folder = day_with("/stops/5/optional", json!(false));
    folder.solve("").exits(3, "'timber'").exits(3, "capacity").exits(3, "--allow-unserved");
    let folder = day_with("/stops/5/optional", Value::Null);
    let plan = folder.plan("--allow-unserved");
    assert_eq!(plan["unserved"].as_array().unwrap().len(), 1);
    folder.verify(&plan, "").rejects("no route visits 'timber'");
    folder.verify(&plan, "--allow-unserved").succeeds();
}

#[test]
fn a_sweep_and_an_unlimited_fleet_keep_the_rules() {
    let van = json!({"capacity": [1000, 6], "skills": ["chilled"], "hours": ["07:00", "15:00"]});
    let folder = day_with("/vehicles", json!([van]));
    let (sweep, auto) =
        (folder.run("sweep problem -k 1..3 --json").succeeds().json(), folder.plan("-k auto"));
    let values = sweep["rows"].as_array().unwrap().iter().map(|row| row["value"].clone());
    assert_eq!(Value::from_iter(values), json!([null, auto["value"], auto["value"]]));
    assert_eq!(auto["routes"].as_array().unwrap().len(), 2);
}

/// Bounds take such a fleet for an unlimited one, with the most room and the least fixed cost.
#[test]
fn a_fleet_with_many_spare_vehicles_gets_a_bound_that_holds() {
    let mut rng = fastrand::Rng::with_seed(1);
    for case in 0..12 {
        let stops = (1..7).map(|at| json!({"at": at, "demand": rng.u8(1..6), "due": 2500}));
        let mut problem = json!({"costs": random_costs(7), "stops": Value::from_iter(stops)});
        problem["objective"] = ["total", "longest"][case % 2].into();
        let kinds = [(); 2].map(|()| (rng.u8(5..15), rng.u32(..900), rng.usize(1..6)));
        let mut with = |count: usize| {
            let kind = |(room, cost, most): (u8, u32, usize)| json!({"count": count, "capacity": room, "fixed_cost": cost, "max_stops": most});
            problem["vehicles"] = Value::from_iter(kinds.map(kind));
            Folder::with_json(&problem)
        };
        // No plan uses more than six of a kind, so both fleets have one optimum.
        let (best, many) = (with(6).plan(""), with(60));
        assert_eq!(best["status"], "optimal");
        let plan = many.plan("--iterations 2000 --threads 1 --certificate proof");
        let verdict = many.verify(&plan, "--certificate proof").succeeds().json();
        let bound = verdict["confirmed_bound"].as_f64().unwrap();
        assert!(0.0 < bound && bound <= best["value"].as_f64().unwrap(), "case {case}: {bound}");
    }
}

#[test]
fn bad_rules_name_their_owner_and_their_key() {
    let windows = Value::from_iter((0..5000).map(|it| json!([2 * it, 2 * it + 1])));
    for (pointer, value, words) in [
        ("/stops/0/at", json!("mil"), ["stops[0].at of 'flour'", "did you mean 'mill'"]),
        ("/stops/0/vehicles", json!(["vann"]), ["vehicles of 'flour'", "did you mean 'van'"]),
        ("/stops/0/vehicles", json!([]), ["vehicles of 'flour'", "empty"]),
        ("/stops/2/after", json!(["mlik"]), ["after of 'crates'", "no stop is named"]),
        ("/stops/1/after", json!(["crates"]), ["'milk'", "circle"]),
        ("/stops/1/optional", json!(true), ["'milk'", "optional"]),
        ("/vehicles/0/first", json!(["bread"]), ["first", "no stop is named 'bread'"]),
        ("/stops/0/demand", json!([1, 2, 3]), ["'flour'", "demand"]),
        ("/stops/0/windows", json!([[0, 9], [8, 20]]), ["windows of 'flour'", "overlap"]),
        ("/stops/0/windows", windows, ["windows of 'flour'", "up to"]),
        ("/stops/0/service", json!(-1), ["service", "negative"]),
        ("/vehicles/0/profile", json!("bike"), ["profile of vehicle 'van'", "'bike'"]),
        ("/vehicles/0/max_distance", json!(9), ["max_distance of vehicle 'van'", "distances"]),
        ("/vehicles/0/breaks/0/duration", json!(0), ["breaks of 'van'", "duration is 0"]),
        ("/shipments/0/pickup/demand", json!(1), ["shipments[0].pickup", "'demand'"]),
    ] {
        day_with(pointer, value).solve("").exits(2, words[0]).refuses(words[1]);
    }
    day_with("/stops/5/prize", json!(9)).solve("--objective longest").refuses("prize");
    Folder::with(DAY).solve("--method approx").refuses("leave out windows");
}

#[test]
fn dates_and_clock_times_share_one_line_of_time() {
    let plan = |windows: Value, hours: Value| {
        let stops = json!([{"at": 1, "windows": windows}]);
        let problem =
            json!({"unit": "minutes", "costs": [[0, 30], [30, 0]], "stops": stops, "hours": hours});
        let plan = Folder::with_json(&problem).plan("");
        (plan["routes"][0]["visits"][1]["begin"].clone(), plan["origin"].clone())
    };
    let night = json!(["22:00", "06:00"]);
    assert_eq!(plan(json!([["01:30+1", null]]), night.clone()), (json!(1530), Value::Null));
    assert_eq!(plan(json!([["01:30", "02:00"]]), night).0, 1530);
    let (begin, origin) =
        plan(json!([["2030-03-02", "2030-03-02"]]), json!(["2030-03-01T08:00", null]));
    assert!(
        begin == 1440 && origin.as_str().unwrap().starts_with("2030-03-01"),
        "{begin} {origin}"
    );
}

/// A case's plan ranks as its optimum does, and is proven to.
fn check_case(line: &str) {
    let case: Value = serde_json::from_str(line).unwrap();
    let (name, folder) = (&case["name"], Folder::with_json(&case["problem"]));
    if case["refusal"].is_string() {
        return folder.solve("").refuses("error");
    } else if case["optimum"].is_null() {
        return drop(folder.solve("").exits(3, ""));
    }
    let plan = folder.plan("");
    let verdict = folder.verify(&plan, "").succeeds().json();
    for key in ["unserved_priority", "unserved_tasks", "value"] {
        let [own, best] = [&verdict, &case["optimum"]].map(|it| it[key].as_f64().unwrap());
        assert!((own - best).abs() <= 1e-9 * best, "{name}: {key} is {own}, not {best}");
    }
    assert_eq!(plan["status"], "optimal", "{name}");
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn each_case_with_a_known_answer_gets_it() {
    let mut cases = String::new();
    let packed = std::fs::File::open(data("assembled.jsonl.gz")).unwrap();
    flate2::read::GzDecoder::new(packed).read_to_string(&mut cases).unwrap();
    cases.extend(
        ["rule-cases.jsonl", "pitfalls.jsonl"].map(|it| std::fs::read_to_string(data(it)).unwrap()),
    );
    assert!(cases.lines().map(check_case).count() > 0);
}
