//! CVRPLIB's additions to TSPLIB.

use serde_json::json;

use crate::limits::of_routes;
use crate::support::{Folder, small_tsplib};

/// One round trip costs 6, and the two stops on their own 9 and 12.
fn routing(extra: &str) -> String {
    let demands = "DEMAND_SECTION\n3 4\n1 0\n2 2.5\nDEPOT_SECTION\n1\n-1\nEOF";
    small_tsplib(extra).replace("ATSP", "ACVRP").replace("EOF", demands)
}

#[test]
fn each_keyword_is_honoured() {
    for (extra, value, routes) in [
        ("CAPACITY : 6.5\n", 6, 1),
        ("CAPACITY : 6\n", 21, 2),
        ("CAPACITY : 7\nVEHICLES : 3\n", 6, 3),
        ("CAPACITY : 7\nSERVICE_TIME : 10\nDISTANCE : 26\n", 26, 1),
        ("CAPACITY : 7\nSERVICE_TIME : 10\nDISTANCE : 25\n", 41, 2),
        ("CAPACITY : 7\nSERVICE_TIME_SECTION\n1 0\n2 1\n3 2\n", 9, 1),
    ] {
        let folder = Folder::with(routing(extra));
        let plan = folder.plan("");
        assert_eq!(
            (&plan["value"], &plan["status"]),
            (&json!(value), &json!("optimal")),
            "{extra}"
        );
        assert_eq!(plan["routes"].as_array().unwrap().len(), routes, "{extra}");
        assert_eq!(folder.price(&plan, ""), f64::from(value));
    }
}

#[test]
fn flags_override_the_file() {
    let folder = Folder::with(routing("CAPACITY : 6\nVEHICLES : 1\n"));
    folder.solve("").exits(3, "");
    assert_eq!(of_routes(&folder.plan("--capacity 7"), "load"), json!([6.5]));
    assert_eq!(folder.plan("-k auto")["value"], 21);
}

#[test]
fn malformed_limits_name_their_line() {
    for (good, bad, message) in [
        (": 6\n", ": six\n", "line 6, CAPACITY: expected a number, found 'six'"),
        (": 6\n", ": nan\n", "CAPACITY: NaN is not a number"),
        (": 6\n", ": 6\nCAPACITY : 7\n", "CAPACITY comes twice"),
        (": 6\n", ": 6\nSERVICE_TIME : 1\nSERVICE_TIME_SECTION\n", "are both given"),
        ("3 4\n", "3 -4\n", "line 12, DEMAND_SECTION: -4 is negative"),
        ("3 4\n", "3 4 5\n", "line 12, DEMAND_SECTION: node 3 needs exactly one number"),
        ("3 4\n", "4 4\n", "there is no node 4"),
        ("3 4\n", "2 4\n", "line 14: node 2 is a duplicate of line 12"),
        ("3 4\n", "", "DEMAND_SECTION needs 3 nodes, but 'DEPOT_SECTION' comes after 2"),
        ("DEMAND_SECTION\n3 4\n1 0\n2 2.5\n", "", "the file has no DEMAND_SECTION"),
    ] {
        Folder::with(routing("CAPACITY : 6\n").replace(good, bad)).solve("").refuses(message);
    }
}

#[test]
fn decimal_services_are_exact_on_more_coordinates_than_a_table_holds() {
    let nodes: String = (1..=1600).map(|node| format!("{node} {node} 0\n")).collect();
    let head = "TYPE : TSP\nDIMENSION : 1600\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n";
    let folder = Folder::with(format!("{head}{nodes}"));
    let plan = folder.plan("--service 0.25 --iterations 1 --threads 1 --open-end");
    assert_eq!((&plan["value"], &plan["status"]), (&json!(1998.75), &json!("optimal")));
}
