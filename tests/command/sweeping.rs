//! `fleetbound sweep`.

use serde_json::{Value, json};

use crate::limits::road;
use crate::support::{Folder, random_costs};

fn column(sweep: &Value, key: &str) -> Value {
    sweep["rows"].as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn each_size_has_a_row_and_an_impossible_one_its_reason() {
    let folder = road(json!({"demand": [0, 1, 4, 3], "capacity": 4, "service": 5}));
    let run =
        folder.run("sweep problem -k 1..4 --objective longest --json -o rows.json -o rows.txt");
    let sweep = run.succeeds().json();
    assert_eq!(column(&sweep, "vehicles"), json!([1, 2, 3, 4]));
    assert_eq!(column(&sweep, "status"), json!(["impossible", "optimal", "optimal", "optimal"]));
    for key in ["value", "lower_bound", "longest"] {
        assert_eq!(column(&sweep, key), json!([null, 70, 65, 65]));
    }
    assert_eq!(column(&sweep, "total"), json!([null, 115, 135, 135]));
    assert_eq!(column(&sweep, "working"), json!([null, 2, 3, 3]));
    assert_eq!(serde_json::from_str::<Value>(&folder.read("rows.json")).unwrap(), sweep);

    let (table, reason) = (folder.read("rows.txt"), sweep["rows"][0]["reason"].as_str().unwrap());
    let expected = format!(
        "vehicles  longest  bound      gap  total  working\n       1  impossible: {reason}\n       \
         2       70     70  optimal    115        2\n"
    );
    assert!(table.starts_with(&expected), "{table}");
    assert!(
        table.ends_with("It takes 2 vehicles. The longest route is shortest with 3 vehicles.\n")
    );
}

#[test]
fn another_vehicle_never_makes_it_worse_however_short_the_search() {
    let folder = Folder::with_json(&json!({"costs": random_costs(50)}));
    for limit in ["--iterations 1", "-t 0"] {
        let run = folder
            .run(&format!("sweep problem -k 1..9 --objective longest --threads 1 --json {limit}"));
        let values: Vec<u32> =
            serde_json::from_value(column(&run.succeeds().json(), "value")).unwrap();
        assert!(
            values.len() == 9 && values.is_sorted_by(|fewer, more| fewer >= more),
            "{values:?}"
        );
    }
}

#[test]
fn a_large_problem_takes_up_no_size_after_the_deadline() {
    let places: String = (0..2000).map(|it| format!("{},{}\n", it % 50, it / 50)).collect();
    let folder = Folder::with(format!("x,y\n{places}"));
    let sweep =
        folder.run("sweep problem -k 1..9 --objective longest -t 0 --json").succeeds().json();
    let rows = sweep["rows"].as_array().unwrap();
    assert_eq!((rows.len(), &rows[0]["status"]), (9, &json!("feasible")));
    for row in &rows[1..] {
        assert_eq!(row["status"], "unknown");
        assert!(row["reason"].as_str().unwrap().starts_with("the time ended before this size"));
    }
}

#[test]
fn a_range_without_any_plan_is_impossible() {
    let run = road(json!({})).run("sweep problem -k 1..2 --max-stops 1 --json");
    assert_eq!(
        column(&run.exits(3, "no size").json(), "status"),
        json!(["impossible", "impossible"])
    );
}

#[test]
fn bad_ranges_and_destinations_are_refused() {
    let folder = road(json!({"vehicles": [{"start": 0}, {"start": 1}]}));
    for (flags, message) in [
        ("", "--vehicles"),
        ("-k auto", "give a range"),
        ("-k 2..", "both ends"),
        ("-k 2..1", "no size from 2 to 1"),
        ("-k 0..2", "cannot have 0 vehicles"),
        ("-k 1..18446744073709551615", "up to 200 sizes"),
        ("-k 1..3", "the 2 listed are unlike"),
        ("-k 1..2 -o rows.tour", "names no output format"),
    ] {
        folder.run(&format!("sweep problem {flags}")).refuses(message);
    }
}

#[test]
fn the_best_vehicles_of_an_unlike_fleet_are_chosen_on_request() {
    let fleet = json!([{"name": "bike", "capacity": 1}, {"name": "cart", "capacity": 1}, {"name": "van", "capacity": 9}]);
    let costs = json!([[0, 1, 1, 1], [1, 0, 1, 1], [1, 1, 0, 1], [1, 1, 1, 0]]);
    let folder = Folder::with_json(&json!({"costs": costs, "demand": 1, "vehicles": fleet}));
    let first = folder.run("sweep problem -k 1..3 --json").exits(0, "takes the first").json();
    assert_eq!(
        [&first["rows"][1]["status"], &first["rows"][2]["working_names"]],
        [&json!("impossible"), &json!(["van"])]
    );
    let best =
        &folder.run("sweep problem -k 1..3 --json --best-vehicles").succeeds().json()["rows"][0];
    assert_eq!(
        [&best["status"], &best["value"], &best["working_names"]],
        [&json!("optimal"), &json!(4), &json!(["van"])]
    );
}
