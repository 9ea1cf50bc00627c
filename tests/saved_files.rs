//! Files in version 1 of the formats, which every later release must open. Never save them anew.

use fleetbound::{
    Objective, Options, Problem, read_certificate, read_plan, read_problem, solve, verify,
    verify_certificate,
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
fn plans_in_the_other_formats_keep_their_values() {
    let file = |set| read_problem(path("problem", set)).unwrap();
    let cases = [
        ("plan-v1-paper.json", file("v1").min_stops(0), 14.5),
        ("plan-v1.tour", file("v1-auto").vehicles(1).capacity(100.0).max_route(200.0), 132.5),
        ("stop-list-v1.csv", file("v1-limits"), 152.5),
        #[cfg(feature = "spreadsheets")]
        ("stop-list-v1.xlsx", file("v1-limits"), 152.5),
    ];
    for (name, builder, value) in cases {
        let plan = read_plan(format!("tests/fixtures/{name}")).unwrap();
        let problem = builder.defaults_from(&plan).build().unwrap();
        assert_eq!(verify(&problem, &plan).unwrap().value(), value, "{name}");
    }
}

#[test]
fn saved_costs_come_back_exactly() {
    let cells = |it: &Problem| (0..25).map(|cell| it.cost(cell / 5, cell % 5)).collect::<Vec<_>>();
    let original = problem("v1");
    for extension in ["csv", "json", "atsp", "npy"] {
        let saved = read_problem(format!("tests/fixtures/costs-v1.{extension}")).unwrap();
        let saved = saved.build().unwrap();
        assert_eq!(cells(&saved), cells(&original), "{extension}");
        assert!(extension == "npy" || saved.names() == original.names(), "{extension}");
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

#[test]
fn a_certificate_in_the_coarse_unit_of_a_huge_cost_still_holds() {
    let certificate = read_certificate(path("certificate", "v1-huge")).unwrap();
    let confirmed = verify_certificate(&problem("v1-huge"), &certificate);
    assert_eq!(confirmed, Ok(certificate.lower_bound()));
    assert!(certificate.lower_bound() > 0.0);
}

#[test]
fn a_certificate_for_many_places_is_made_without_all_their_pairs_and_the_old_kind_holds() {
    let folder = tempfile::tempdir().unwrap();
    let (list, saved) = (folder.path().join("places.csv"), folder.path().join("proof.json"));
    let places = |last_x: usize| {
        let x = |row: usize| if row == 1599 { last_x } else { row * 37 % 101 };
        let rows: String =
            (0..1600).map(|row| format!("{row},{},{}\n", x(row), row * 53 % 97)).collect();
        std::fs::write(&list, format!("name,x,y\n{rows}")).unwrap();
        read_problem(&list).unwrap().vehicles(400).objective(Objective::Longest).build().unwrap()
    };
    let (problem, moved) = (places(1599 * 37 % 101), places(0));
    let old = read_certificate(path("certificate", "v1-places")).unwrap();
    assert_eq!(verify_certificate(&problem, &old), Ok(old.lower_bound()));

    let options = Options::new().certificate(true).time_limit(std::time::Duration::ZERO);
    let plan = solve(&problem, &options).unwrap();
    let new = plan.certificate().unwrap();
    assert!(verify_certificate(&problem, new).is_ok());
    assert!(verify_certificate(&moved, new).is_err() && verify_certificate(&moved, &old).is_err());
    new.save(&saved).unwrap();
    let fingerprint = |file: &std::path::Path| {
        let text = std::fs::read_to_string(file).unwrap();
        text.lines().find(|line| line.contains("fingerprint")).unwrap().to_owned()
    };
    assert_ne!(fingerprint(&saved), fingerprint(path("certificate", "v1-places").as_ref()));
}

#[test]
fn a_day_under_further_rules_keeps_its_plans_and_its_certificate() {
    let problem = problem("v1-day");
    for file in [path("plan", "v1-day"), "tests/fixtures/stop-list-v1-day.csv".into()] {
        let verified = verify(&problem, &read_plan(file).unwrap()).unwrap();
        assert_eq!((verified.value(), verified.unserved()), (278.0, &["timber".into()][..]));
    }
    let certificate = read_certificate(path("certificate", "v1-day")).unwrap();
    assert_eq!(verify_certificate(&problem, &certificate), Ok(179.0));
}

#[test]
fn prices_of_whole_routes_keep_their_bound() {
    let certificate = read_certificate(path("certificate", "v1-routes")).unwrap();
    assert_eq!(verify_certificate(&problem("v1-routes"), &certificate), Ok(770.0));
}
