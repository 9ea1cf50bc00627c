//! `fleetbound bound`, and the proofs of `solve` beyond the smallest problems.

use serde_json::{Value, json};

use crate::support::{Folder, random_costs};

fn bound(folder: &Folder, flags: &str) -> Value {
    folder.run(&format!("bound problem --json {flags}")).succeeds().json()
}

/// Two triangles whose corners are joined in pairs for nothing. A tour takes two of those ways and
/// four sides, but LP (1) takes all three, and half of each side.
fn prism() -> Value {
    let cost = |from: usize, to: usize| match (from % 3 == to % 3, from / 3 == to / 3) {
        (true, _) => 0.0,
        (false, true) => 1.5,
        (false, false) => 100.0,
    };
    let row = |from| (0..6).map(|to| cost(from, to)).collect::<Vec<_>>();
    json!({"costs": (0..6).map(row).collect::<Vec<_>>()})
}

#[test]
fn the_lp_is_the_papers_and_the_bound_may_be_higher() {
    let folder = Folder::with_json(&prism());
    let found = bound(&folder, "");
    assert_eq!((&found["lp"], &found["lower_bound"]), (&json!(4.5), &json!(6)));

    let cut_short = bound(&folder, "-t 0.000001");
    assert_eq!(cut_short.get("lp"), None);
    assert!(cut_short["lower_bound"].as_f64().unwrap() <= 6.0);
}

#[test]
fn the_lp_leaves_ends_unpaired() {
    let costs = json!([[0, 0, 9, 1], [0, 0, 1, 9], [0, 0, 0, 0], [0, 0, 0, 0]]);
    let fleet = json!([{"start": 0, "end": 2}, {"start": 1, "end": 3}]);
    let found = bound(&Folder::with_json(&json!({"costs": costs, "vehicles": fleet})), "");
    assert_eq!((&found["lp"], &found["lower_bound"]), (&json!(2), &json!(18)));
}

#[test]
fn an_impossible_problem_has_no_bound() {
    let folder = Folder::with_json(&json!({"costs": [[0, null], [1, 0]]}));
    assert_eq!(folder.run("bound problem --json").exits(3, "").json()["status"], "impossible");
}

#[test]
fn a_middling_problem_is_proven_on_any_number_of_threads() {
    let folder = Folder::with_json(&json!({"costs": random_costs(60)}));
    let fleet = "--start 0 --start 1 --start 2 --min-stops 2";
    let flags = format!("{fleet} --iterations 100000000");
    let plans = [1, 3].map(|threads| folder.plan(&format!("{flags} --threads {threads}")));
    assert!(plans.iter().all(|plan| plan["status"] == "optimal"), "{plans:?}");
    assert_eq!(plans[0]["value"], plans[1]["value"]);
    assert!(bound(&folder, fleet)["lower_bound"].as_f64() <= plans[0]["value"].as_f64());
}
