//! Why no plan exists, on problems too large to search in full.

use serde_json::{Value, json};

use crate::support::{Folder, random_costs};

const PAIRS: &str = "--start 0 --start 1 --end 2 --end 3";

#[track_caller]
fn assert_impossible(is_forbidden: impl Fn(usize, usize) -> bool, flags: &str, reason: &str) {
    let mut costs = random_costs(60);
    for (from, to) in (0..60).flat_map(|from| (0..60).map(move |to| (from, to))) {
        if from != to && is_forbidden(from, to) {
            costs[from][to] = Value::Null;
        }
    }
    let folder = Folder::with_json(&json!({"costs": costs}));
    for objective in ["total", "longest"] {
        let run = folder.solve(&format!("--json -t 20 --objective {objective} {flags}"));
        assert_eq!(run.exits(3, reason).json()["status"], "impossible");
    }
}

#[test]
fn stops_that_are_cut_off_are_named() {
    assert_impossible(|_, to| to == 7, "", "no way leads to '7'");
    assert_impossible(|from, _| from == 7, "--revisit", "no way leads from '7' to an end");
    let island = "these 10 stops ('50', '51', '52', '53', '54', 5 more)";
    assert_impossible(
        |from, to| from < 50 && to >= 50,
        "-k 3",
        &format!("no way leads to {island}"),
    );
    assert_impossible(|from, to| from >= 50 && to < 50, "", &format!("no way leads from {island}"));
}

#[test]
fn a_bottleneck_is_named() {
    let reason = "these 3 stops ('5', '6', '7') can be left towards only 2 places";
    assert_impossible(|from, to| (5..8).contains(&from) && !(8..10).contains(&to), "", reason);
}

#[test]
fn paired_ends_that_cannot_be_kept_are_named() {
    // Two towns with no road between them, and each vehicle's end in the other one.
    let town = |at: usize| at < 30 && at != 1 && at != 2;
    assert_impossible(
        |from, to| town(from) != town(to),
        PAIRS,
        "vehicle '1' has no way from '0' to '2'",
    );
    let only_between = |from, to| (to == 9 && from != 0) || (from == 9 && to != 3);
    assert_impossible(
        only_between,
        PAIRS,
        "no vehicle can both reach '9' and go on to its own end",
    );
}

#[test]
fn a_lone_vehicle_that_cannot_do_the_work_is_told_of_the_unlimited_fleet() {
    const ADVICE: &str = "-k auto takes as many as the limits need";
    let folder = Folder::with(r#"{"costs": [[0, 4, 4], [4, 0, 4], [4, 4, 0]], "demand": 3}"#);
    for limit in ["--capacity 5", "--max-stops 1", "--max-route 8"] {
        folder.solve(limit).exits(3, ADVICE);
        assert_eq!(folder.plan(&format!("{limit} -k auto"))["value"], 16);
    }
    folder.run("bound problem --capacity 5").exits(3, ADVICE);
    assert!(!folder.solve("--capacity 2").exits(3, "no vehicle holds").stderr.contains(ADVICE));
}
