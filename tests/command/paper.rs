//! The paper's methods, through their flags.

use serde_json::{Value, json};

use crate::support::Folder;

pub fn generated(flags: &str) -> Folder {
    Folder::with(Folder::with("").run(&format!("generate {flags}")).succeeds().stdout)
}

#[test]
fn each_algorithm_gives_a_valid_plan_and_its_guarantee() {
    let folder = generated("hills -n 16");
    let longest = "-k 3 --objective longest";
    let pairs = "--start 0 --start 1 --end 2 --end 3";
    for (fleet, method, algorithm, factor, against, most_routes) in [
        ("-k 3 --end 1", "--method approx", "path-covers", "20", "lp", 3),
        ("-k 3 --end 1", "-b 1", "path-covers", "8", "lp", 6),
        ("-k 3 --end 1 --objective longest", "-b 1", "path-covers", "24", "optimum", 6),
        ("-k 3 --open-start --open-end", "-b 2", "path-covers", "12", "optimum", 4),
        (pairs, "--method approx", "splice", "17", "optimum", 2),
        ("--start 0 --start 1", "--method approx", "cycle-covers", "4", "optimum", 2),
        (longest, "--method orienteering", "orienteering", "1", "optimum", 9),
        (longest, "--algorithm orienteering-free-end", "orienteering-free-end", "2", "optimum", 9),
        (longest, "--method stroll", "stroll", "1", "optimum", 9),
        (longest, "--method regret", "regret", "1", "optimum", 15),
        (longest, "--method split", "split", "7", "optimum", 9),
        (longest, "--extra-routes 6", "split", "4.4286", "optimum", 12),
    ] {
        let plan = folder.plan(&format!("{fleet} {method}"));
        let factor: Value = factor.parse().unwrap();
        let promised = json!({
            "algorithm": algorithm, "factor": factor, "against": against, "most_routes": most_routes
        });
        assert_eq!(plan["guarantee"], promised, "{fleet} {method}");
        assert_eq!(plan["stopped_by"], "done");
        assert_eq!(plan["value"], folder.price(&plan, fleet), "{fleet} {method}");
    }
}

#[test]
fn a_plan_with_extra_routes_may_beat_the_bound_and_is_never_optimal() {
    let plan =
        generated("second-vehicle -n 8").plan("-k 1 --objective longest --method orienteering");
    assert_eq!(plan["routes"].as_array().unwrap().len(), 2);
    assert_eq!((&plan["value"], &plan["lower_bound"]), (&json!(0), &json!(1)));
    assert_eq!((&plan["status"], &plan["gap"]), (&json!("feasible"), &Value::Null));
}

#[test]
fn costs_that_are_no_metric_get_no_guarantee_but_a_hint() {
    let folder = Folder::with_json(&json!({"costs": [[0, 1, 9], [1, 0, 1], [9, 1, 0]]}));
    let plan = folder.solve("--method approx --json").exits(0, "--revisit restores it").json();
    assert_eq!(plan.get("guarantee"), Some(&Value::Null));
    assert_eq!(folder.plan("--method approx --revisit")["guarantee"]["factor"], 2);
}

#[test]
fn arcs_into_the_start_and_out_of_the_end_may_be_anything() {
    for none in [Value::Null, json!(999_999)] {
        let costs = json!([[0, 1, 2, 3], [none, 0, 1, 2], [none, 1, 0, 1], [none, none, none, 0]]);
        let plan = Folder::with_json(&json!({"costs": costs})).plan("-k 2 --end 3 --method approx");
        assert_eq!((&plan["value"], &plan["guarantee"]["factor"]), (&json!(6), &json!(3)));
    }
}

#[test]
fn the_lp_is_shown_with_the_ratio_and_raises_a_bound_that_its_certificate_confirms() {
    let folder = generated("streets -n 60 -k 2");
    for (objective, share) in [("total", 1.0), ("longest", 0.5)] {
        let fleet = format!("--end 1 --objective {objective}");
        let plan = folder.plan(&format!("{fleet} -b 3 --certificate proof.json"));
        let bound = folder.run(&format!("bound problem {fleet} --json")).succeeds().json();
        let [lp, value] = ["lp", "value"].map(|key| plan[key].as_f64().unwrap());
        assert!((lp - bound["lp"].as_f64().unwrap()).abs() < 1e-3);
        assert_eq!(plan["lp_ratio"], value / (share * lp));
        assert_eq!(plan["lower_bound"], (share * lp).ceil());
        let verdict = folder.verify(&plan, &format!("{fleet} --certificate proof.json"));
        assert_eq!(verdict.succeeds().json()["confirmed_bound"], plan["lower_bound"]);
        let text = folder.solve(&format!("{fleet} -b 3")).succeeds().stdout;
        let ratio = format!("is {:.3} times that.", value / (share * lp));
        assert!(text.contains(&format!("The LP bound is {lp}")) && text.contains(&ratio), "{text}");
    }
}

#[test]
fn flags_that_contradict_or_do_not_fit_are_refused() {
    let folder = generated("metric -n 8");
    folder.solve("-b 0").refuses("b cannot be 0");
    folder.solve("-b -1").refuses("not negative");
    folder.solve("-b 2 --method auto").refuses("b belongs to the method approx");
    folder.solve("--algorithm best").refuses("cycle-covers");
    folder.solve("--method stroll").refuses("--objective longest");
    folder.solve("-b 2 --start 0 --start 1").refuses("--algorithm cycle-covers fits");
}

#[test]
fn every_kind_is_generated_from_defaults_alone_and_pipes_into_solve() {
    let folder = Folder::with("");
    let kinds = "metric streets hills changeovers packing-yes packing-no second-vehicle trade-off";
    for kind in kinds.split(' ') {
        let problem = folder.run(&format!("generate {kind}")).succeeds().stdout;
        folder.run(&format!("generate {kind} -o saved.json")).succeeds();
        assert_eq!(folder.read("saved.json"), problem);
        folder.run_with_stdin("solve - --method approx", problem).succeeds();
    }
}

#[test]
fn generate_refuses_what_cannot_be_made() {
    let folder = Folder::with("");
    folder.run("generate maze").refuses("streets");
    folder.run("generate hills -n 0").refuses("at least 1");
    folder.run("generate hills -k 0").refuses("the fleet is empty");
    folder.run("generate hills -n 99999999999").refuses("at most");
    folder.run("generate packing-no -k 3 -n 11").refuses("at least 12");
    folder.run("generate hills -o hills.tsp").refuses(".json");
}

#[test]
fn the_default_method_solves_yes_instances_at_no_cost() {
    for vehicles in [1, 2, 5, 10, 20, 30] {
        let folder = generated(&format!("packing-yes -k {vehicles}"));
        for objective in ["total", "longest"] {
            let plan = folder.plan(&format!("--objective {objective} -t 60"));
            assert_eq!(plan["value"], 0, "k = {vehicles}, {objective}");
        }
    }
}

#[test]
fn the_default_method_is_no_worse_than_approx_even_with_no_search() {
    for kind in ["metric", "streets", "changeovers"] {
        let folder = generated(&format!("{kind} -n 60"));
        for fleet in ["-k 3 --end 1", "--start 0 --start 1", "--start 0 --start 1 --end 2 --end 3"]
        {
            let value = |method: &str| folder.plan(&format!("{fleet} {method}"))["value"].as_f64();
            assert!(value("--iterations 0") <= value("--method approx"), "{kind} {fleet}");
        }
    }
}

/// Checks a plan against a case's recorded optimum and LP. Returns whether it has a guarantee.
fn keeps_its_promise(case: &Value, folder: &Folder, plan: &Value) -> bool {
    // The recorded values are floats.
    let recorded = |key: &str| case[key].as_f64().map(|value| value * (1.0 + 1e-9));
    let (name, optimum, guarantee) =
        (&case["name"], recorded("optimum").unwrap(), &plan["guarantee"]);
    assert!(plan["lower_bound"].as_f64().unwrap() <= optimum, "{name}: {plan}");
    let value = folder.price(plan, "");
    let Some(factor) = guarantee["factor"].as_f64() else { return false };
    let yardstick = recorded("lp").filter(|_| guarantee["against"] == "lp").unwrap_or(optimum);
    assert!(value <= factor * yardstick, "{name}: {plan}");
    true
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn every_small_case_that_a_theorem_covers_reports_a_guarantee_and_keeps_it() {
    let cases = std::fs::read_to_string(crate::outside_data::data("small-cases.jsonl")).unwrap();
    let (mut covered, mut with_lp, mut by_cover) = (0, 0, 0);
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let (name, problem) = (case["name"].as_str().unwrap(), &case["problem"]);
        let folder = Folder::with_json(problem);
        let run = folder.solve("--method approx --json");
        let lacks_arc = problem["costs"].to_string().contains("null") && run.code != Some(0);
        if lacks_arc || problem["min_stops"].as_u64() > Some(0) {
            run.exits(2, "--method auto");
            continue;
        }
        let has_no_theorem =
            ["no factor is known", "in both directions"].iter().any(|it| run.stderr.contains(it));
        let has_guarantee = keeps_its_promise(&case, &folder, &run.succeeds().json());
        if case["metric"] != true {
            continue;
        }
        let vehicles = problem["vehicles"].as_array().unwrap().len();
        assert!(has_guarantee || (has_no_theorem && vehicles >= 3), "{name}");
        covered += usize::from(has_guarantee);

        if name.starts_with("s-t/") {
            for b in 1..=vehicles + 1 {
                assert!(
                    keeps_its_promise(&case, &folder, &folder.plan(&format!("-b {b}"))),
                    "{name}"
                );
            }
            with_lp += usize::from(case["lp"].is_number());
        }
        if name.starts_with("s-t/") && problem["objective"] == "longest" {
            for method in ["orienteering", "stroll", "regret", "split"] {
                let plan = folder.plan(&format!("--method {method}"));
                assert!(keeps_its_promise(&case, &folder, &plan), "{name}");
                assert!(plan["guarantee"]["factor"] == 1 || method == "split", "{name}");
            }
            by_cover += 1;
        }
    }
    println!("{covered} cases with a guarantee, {with_lp} with an LP, {by_cover} by the covers");
    assert!(covered > 0 && with_lp > 0 && by_cover > 0);
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn both_corollaries_give_a_guarantee_on_large_road_networks() {
    for name in ["monaco-1000", "baltimore-2000"] {
        let file = crate::outside_data::data(&format!("roads/{name}.atsp.gz"));
        let folder = Folder::with(std::fs::read(file).unwrap());
        for method in ["regret", "split"] {
            let plan =
                folder.plan(&format!("-k 4 --objective longest --revisit --method {method}"));
            let (guarantee, routes) = (&plan["guarantee"], plan["routes"].as_array().unwrap());
            assert_eq!(guarantee["algorithm"], method, "{name}");
            assert!(Some(routes.len() as u64) <= guarantee["most_routes"].as_u64());
            let allowed = guarantee["factor"].as_f64().zip(plan["lower_bound"].as_f64());
            assert!(Some(folder.price(&plan, "-k 4")) <= allowed.map(|(it, bound)| it * bound));
        }
    }
}
