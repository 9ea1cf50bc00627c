//! Today's stops, beside a saved table.

use serde_json::{Value, json};

use crate::support::{Folder, Run};

const TABLE: &str = "minutes,yard,Mill Lane,\"Smith, J.\",007\n\
    yard,0,4,9,7\nMill Lane,6,0,2,8\n\"Smith, J.\",5,3,0,1\n007,2,9,6,0";

fn solve(table: &str, stops: &str, flags: &str) -> Run {
    let folder = Folder::with(table);
    folder.write("stops", stops);
    let run = folder.solve(&format!("--stops stops --json {flags}"));
    if run.code == Some(0) {
        assert_eq!(folder.price(&run.stdout, "--stops stops"), run.json()["value"]);
    }
    run
}

fn route(run: Run) -> (Value, Value) {
    let mut plan = run.succeeds().json();
    (plan["routes"][0]["names"].take(), plan["value"].take())
}

#[test]
fn only_the_listed_stops_are_visited() {
    for stops in [
        "Mill Lane\nSmith, J.",
        "name\nSmith, J.\nmill  lane",
        "Today\n\nCustomer,Phone\nyard,\n\"Smith, J.\",01\nMill Lane,02",
        "name,\nMill Lane,\n\"Smith, J.\",",
        "order;Kunde\n17;Mill Lane\n18;Smith, J.",
        r#"[{"name": "Mill Lane"}, {"name": "Smith, J."}]"#,
    ] {
        let expected = (json!(["yard", "Mill Lane", "Smith, J.", "yard"]), json!(11));
        assert_eq!(route(solve(TABLE, stops, "")), expected, "{stops}");
    }
    assert_eq!(
        route(solve(TABLE, "Mill Lane", "--start 007")),
        (json!(["007", "Mill Lane", "007"]), json!(17))
    );
}

#[test]
fn a_list_brings_its_services_demands_and_columns() {
    let stops = "name,service,demand,phone\n007,1h,3,555 01\nMill Lane,5,4,555 02";
    let plan = solve(TABLE, stops, "").exits(0, "'service' is read as minutes").json();
    assert_eq!((&plan["value"], &plan["routes"][0]["load"]), (&json!(14 + 65), &json!(7)));
    let folder = Folder::with(TABLE);
    folder.write("stops", stops);
    folder.solve("--stops stops -o plan.csv").succeeds();
    assert!(folder.read("plan.csv").lines().any(|it| it.contains("007") && it.contains("555 01")));
}

#[test]
fn a_list_names_a_table_that_has_no_names() {
    let table = "0,4,9\n6,0,2\n5,3,0";
    let run = solve(table, "name\na\nb\nc", "").exits(0, "taken in the list's order");
    assert_eq!(route(run), (json!(["a", "b", "c", "a"]), json!(11)));
    assert_eq!(route(solve(table, "2", "")), (json!(["0", "2", "0"]), json!(14)));
    solve(table, "name\na\nb", "").refuses("the table has no names, and 3 rows for the list's 2");
}

#[test]
fn unknown_and_repeated_stops_are_refused() {
    for (stops, message) in [
        (
            "name\nMill Lnae",
            "stops: line 2, column 1: no location is named 'Mill Lnae'; did you mean 'Mill Lane'?",
        ),
        ("harbour\nyard", "line 1, column 1: no location is named 'harbour'"),
        ("name\n7", "did you mean '007'?"),
        ("name\nyard\nYard", "'Yard' is listed twice"),
        ("name,latest\nyard,9:75", "line 2, column 2: expected a time"),
        ("name,demand\nyard,2 kg\n007,3 l", "line 3, column 2: l cannot be turned into kg"),
        ("name,demand\nyard,-1", "line 2, column 2: -1 is negative"),
    ] {
        solve(TABLE, stops, "").refuses(message);
    }
    solve("0,1\n1,0", "name,service\n1,5 min", "").refuses("say theirs with --unit");
}

#[test]
fn a_service_that_is_left_out_gets_a_note() {
    let stops = "name,service (min)\n007,5\nMill Lane,n/a";
    let run = solve(TABLE, stops, "").exits(0, "the service is 0 in 1 empty cell");
    assert_eq!(run.json()["value"], 14 + 5);
}
