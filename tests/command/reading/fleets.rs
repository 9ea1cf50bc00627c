//! A list of vehicles.

use serde_json::json;

use crate::support::{Folder, Run};

fn solve(fleet: &str, flags: &str) -> Run {
    let folder = Folder::with("minutes,yard,mill,dock\nyard,0,4,9\nmill,6,0,2\ndock,5,3,0");
    folder.write("fleet", fleet);
    folder.solve(&format!("--fleet fleet --json {flags}"))
}

#[test]
fn each_row_is_a_vehicle_with_its_limits() {
    let fleet = "Vehicle;Start;End;Capacity (kg);Shift;Max. stops;min_stops;Fixed cost;Count\n\
                 van;yard;;1200,5;8h;12;;;2\nbike;Dock;open;inf;0:45;;1;3;";
    let van = |name| json!({"name": name, "start": 0, "end": 0, "capacity": 1200.5, "max_route": 480, "max_stops": 12});
    let bike = json!({"name": "bike", "start": 2, "end": null, "max_route": 45, "min_stops": 1, "fixed_cost": 3});
    let plan = solve(fleet, "").succeeds().json();
    assert_eq!(plan["solved_with"]["vehicles"], json!([van("van 1"), van("van 2"), bike]));
    assert_eq!(plan["value"], 6);
}

#[test]
fn what_is_not_honoured_is_refused_or_named() {
    for (fleet, message) in [
        (
            "name,start\nvan,yrad",
            "fleet: line 2, column 2: no location is named 'yrad'; did you mean 'yard'?",
        ),
        ("name,max height\nvan,3", "'max height' may state a rule"),
        ("name,cost per km\nvan,2", "'cost per km' needs distances"),
        ("name,lunch (min)\nvan,30", "the break does not say by when it must begin"),
        ("name,max distance\nvan,200", "'max distance' cannot bind costs that are in minutes"),
        ("name,max stops\nvan,2.5", "line 2, column 2: expected a whole number"),
        ("name,count\nvan,1e9", "at most 10000"),
        ("name,start\nvan,yard\nvan,mill", "'van' is a duplicate of line 2"),
        ("yard,mill", "has no header"),
    ] {
        solve(fleet, "").refuses(message);
    }
    solve("name,capacity,max volume\nvan,2,3", "").exits(0, "'max volume' has nothing to bind");
    solve("name,speed\nbike,15", "--ignore speed").succeeds();
    solve("name,colour\nvan,red", "").exits(0, "fleet: not read, and binding nothing: 'colour'");
}

#[test]
fn a_row_of_sums_is_no_vehicle() {
    let size = |run: Run| run.json()["routes"].as_array().unwrap().len();
    let fleet = "name,start,max stops,count\nvan,yard,3,2\nbike,yard,1,1\n";
    assert_eq!(size(solve(&format!("{fleet}Total,,4,3"), "").exits(0, "the row of sums")), 3);
    assert_eq!(size(solve(&format!("{fleet}Total,yard,4,3"), "").succeeds()), 6);
}
