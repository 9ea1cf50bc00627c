//! Limits at their very edge, and plans that try to talk their way past them.

use serde_json::json;

use crate::support::{Folder, bare_plan};

#[test]
fn a_cover_cannot_add_vehicles_under_limits() {
    let costs = [[0, 1, 1], [1, 0, 1], [1, 1, 0]];
    let mut cover = bare_plan(json!([[0, 1, 0], [0, 2, 0]]));
    cover["guarantee"] = json!(null);
    assert_eq!(Folder::with_json(&json!({"costs": costs})).price(&cover, ""), 4.0);
    let limited = json!({"costs": costs, "demand": [0, 1, 1], "capacity": 1, "vehicles": [{}]});
    Folder::with_json(&limited).verify(&cover, "").rejects("2 routes for 1 vehicle");
}

#[test]
fn a_plan_cannot_move_the_depot_of_a_file_with_demands() {
    let folder = Folder::with(
        "TYPE: CVRP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nCAPACITY: 10\nNODE_COORD_SECTION\n\
         1 0 0\n2 100 0\n3 101 0\nDEMAND_SECTION\n1 0\n2 8\n3 8\nDEPOT_SECTION\n1\n-1\nEOF\n",
    );
    let moved = folder.plan("--start 2");
    folder.verify(&moved, "").rejects("must begin at '1'");
    assert_eq!(folder.price(&moved, "--start 2"), 202.0);
    assert_eq!(folder.price(folder.plan(""), ""), 402.0);
}

#[test]
fn an_excess_in_the_last_digit_is_seen() {
    let within =
        |most| Folder::with_json(&json!({"costs": [[0, 1e11], [1e-6, 0]], "max_route": most}));
    let plan = bare_plan(json!([[0, 1, 0]]));
    within(1e11).verify(&plan, "").rejects("it costs 100000000000.000001");
    within(1e11 + 0.5).verify(&plan, "").succeeds();
}

#[test]
fn a_limit_may_be_met_exactly_on_rounded_shortest_paths() {
    let costs = [[0, 1, 9], [9, 0, 1], [1, 9, 0]];
    let fleet = json!([{"max_route": 3.0 + 2.0 / 3.0}, {"max_route": 0}]);
    let folder =
        Folder::with_json(&json!({"costs": costs, "service": 1.0 / 3.0, "vehicles": fleet}));
    assert_eq!(folder.plan("--revisit")["routes"][0]["walk"], json!([0, 1, 2, 0]));
}

#[test]
fn a_stand_in_for_no_way_does_not_shrink_an_unlimited_fleet() {
    let mut costs = vec![vec![10; 21]; 21];
    costs[0][7] = 999_999;
    let folder = Folder::with_json(&json!({"costs": costs, "objective": "longest"}));
    assert_eq!(folder.plan("-k auto --iterations 5000 --threads 1")["value"], 30);
}
