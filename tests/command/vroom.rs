//! VROOM's format. The interop tests hold the replies to VROOM's own check.

use serde_json::{Value, json};

use crate::support::Folder;

pub const REQUEST: &str = include_str!("../../examples/vroom.json");

fn reply(request: &Value, flags: &str) -> Value {
    Folder::with("")
        .run_with_stdin(&format!("vroom {flags}"), request.to_string())
        .succeeds()
        .json()
}

fn of_steps(reply: &Value, key: &str) -> Value {
    reply["routes"][0]["steps"].as_array().unwrap().iter().map(|step| step[key].clone()).collect()
}

#[test]
fn a_request_is_answered_in_its_own_terms_and_solved_as_a_problem() {
    let folder = Folder::with(REQUEST);
    let reply = folder.run("vroom -i problem").succeeds().json();
    assert_eq!(
        of_steps(&reply, "location_index")
            .as_array()
            .unwrap()
            .iter()
            .filter_map(Value::as_u64)
            .collect::<Vec<_>>(),
        [0, 2, 3, 3, 1, 1, 0]
    );
    assert_eq!(
        [
            &reply["summary"]["cost"],
            &reply["fleetbound"]["lower_bound"],
            &reply["summary"]["unassigned"]
        ],
        [&json!(3660), &json!(3660.0), &json!(0)]
    );
    assert_eq!(folder.plan("")["value"], 3660);
}

#[test]
fn times_go_by_type_and_a_break_waits_for_a_light_load_even_after_the_last_task() {
    let job = json!({"id": 1, "location_index": 1, "service": 5, "service_per_type": {"slow": 50}, "setup_per_type": {"slow": 7}, "delivery": [3], "colour": "red"});
    let pause = json!({"id": 9, "service": 10, "time_windows": [[0, 500]], "max_load": [0]});
    let van = json!({"id": 1, "type": "slow", "start_index": 0, "capacity": [3], "breaks": [pause], "speed_factor": 0.5});
    let mut request = json!({"jobs": [job], "vehicles": [van], "matrix": [[0, 20], [20, 0]]});
    let answer = reply(&request, "");
    assert_eq!(
        [of_steps(&answer, "type"), of_steps(&answer, "arrival")],
        [json!(["start", "job", "break", "end"]), json!([0, 40, 97, 107])]
    );
    assert!(answer["fleetbound"]["notes"].to_string().contains("'colour'"));
    request["vehicles"][0]["max_travel_time"] = 39.into();
    assert_eq!(
        reply(&request, "")["unassigned"],
        json!([{"id": 1, "type": "job", "location_index": 1}])
    );
}

#[test]
fn plan_mode_keeps_the_steps_and_names_what_they_violate() {
    let mut request: Value = serde_json::from_str(REQUEST).unwrap();
    let step = |kind: &str, id: u32| json!({"type": kind, "id": id});
    request["vehicles"][0]["steps"] =
        json!([step("job", 11), step("delivery", 22), step("job", 13), step("job", 12)]);
    let answer = reply(&request, "-c");
    let missed = answer["summary"]["violations"].as_array().unwrap();
    let causes =
        Vec::from_iter(missed.iter().filter(|it| it["duration"].is_null()).map(|it| &it["cause"]));
    assert_eq!(
        (causes, missed.iter().filter_map(|it| it["duration"].as_u64()).sum()),
        (vec![&json!("precedence"), &json!("missing_break")], 1100u64)
    );
    let refused =
        Folder::with("").run_with_stdin("vroom", request.to_string()).exits(2, "the steps").json();
    assert_eq!(refused["code"], 2);
}

#[test]
fn each_fault_has_its_code_and_its_place() {
    let folder = Folder::with("");
    for (from, to, message) in [
        ("[4]", "[4, 1]", "vehicles[1]"),
        ("\"service\": 120", "\"service\": -1", "jobs[2].service"),
        ("\"id\": 13", "\"id\": 12", "duplicate"),
    ] {
        folder.run_with_stdin("vroom", REQUEST.replace(from, to)).exits(2, message);
    }
    let on_roads = json!({"vehicles": [{"id": 1, "start": [8.0, 47.0]}], "jobs": [{"id": 1, "location": [8.1, 47.0]}]});
    assert_eq!(
        folder.run_with_stdin("vroom --osm problem", on_roads.to_string()).exits(3, "roads").json()
            ["code"],
        3
    );
}
