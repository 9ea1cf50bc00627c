//! Files in version 1 of the formats, which every later release must open. Never save them anew.

use fleetbound::{
    Options, Problem, read_certificate, read_plan, read_problem, solve, verify, verify_certificate,
};

/// Each set's name and its optimum: without limits; with unlike vehicles, every limit and a unit;
/// and with an unlimited fleet, whose certificate has paths and counts.
const SETS: [(&str, f64); 3] = [("v1", 19.5), ("v1-limits", 152.5), ("v1-auto", 151.5)];

fn path(kind: &str, set: &str) -> String {
    format!("tests/fixtures/{kind}-{set}.json")
}

fn problem(set: &str) -> Problem {
    read_problem(path("problem", set)).unwrap().build().unwrap()
}

#[test]
fn saved_plans_and_certificates_prove_what_they_did() {
    for (set, optimum) in SETS {
        let (problem, plan) = (problem(set), read_plan(path("plan", set)).unwrap());
        let certificate = read_certificate(path("certificate", set)).unwrap();
        assert_eq!(verify(&problem, &plan).unwrap().value(), optimum, "{set}");
        assert_eq!(verify_certificate(&problem, &certificate), Ok(optimum), "{set}");
    }
}

#[test]
fn the_settings_in_a_saved_plan_restore_its_problem() {
    let folder = tempfile::tempdir().unwrap();
    let costs = folder.path().join("costs.json");
    for (set, optimum) in SETS {
        problem(set).save_costs(&costs).unwrap();
        let plan = read_plan(path("plan", set)).unwrap();
        let restored = read_problem(&costs).unwrap().defaults_from(&plan).build().unwrap();
        // A certificate fits only the very problem that it was made for.
        let certificate = read_certificate(path("certificate", set)).unwrap();
        assert_eq!(verify_certificate(&restored, &certificate), Ok(optimum), "{set}");
    }
}

#[test]
fn a_saved_problem_keeps_its_unit() {
    let plan = solve(&problem("v1-limits"), &Options::new()).unwrap();
    assert!(plan.to_string().ends_with("Total 2 h 33 min, proven optimal"), "{plan}");
}
