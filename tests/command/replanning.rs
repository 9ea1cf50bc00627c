//! `--initial`: yesterday's plan on today's problem.

use serde_json::{Value, json};

use crate::limits::of_routes;
use crate::support::{Folder, PLAN_V1, PROBLEM_V1, bare_plan, paths, random_costs, small_tsplib};

/// No time at all, so that the result is the initial plan as it was carried over.
const AT_ONCE: &str = "--initial old -t 0";

/// Those `kept` of 60 places on a hillside, each under the same name wherever its row is.
fn day(kept: impl Iterator<Item = usize>) -> Folder {
    let (mut rng, kept) = (fastrand::Rng::with_seed(1), kept.collect::<Vec<_>>());
    let at: Vec<[u32; 2]> = (0..60).map(|_| [rng.u32(..1000), rng.u32(..1000)]).collect();
    let cost =
        |from: [u32; 2], to: [u32; 2]| from[0].abs_diff(to[0]) + 2 * to[1].saturating_sub(from[1]);
    let row = |&from: &usize| kept.iter().map(|&to| cost(at[from], at[to])).collect::<Value>();
    let names: Vec<_> = kept.iter().map(|row| format!("p{row}")).collect();
    Folder::with_json(&json!({"names": names, "costs": kept.iter().map(row).collect::<Value>()}))
}

fn good_plan(folder: &Folder, flags: &str) -> Value {
    folder.plan(&format!("--iterations 3000 --threads 1 {flags}"))
}

fn names(plan: &Value) -> Vec<Vec<String>> {
    serde_json::from_value(of_routes(plan, "names")).unwrap()
}

#[test]
fn the_result_is_never_worse_than_a_valid_plan() {
    let folder = day(0..40);
    for flags in [
        "",
        "-k 3 --objective longest",
        "--start p1 --start p2 --end p3 --end p4 --unpaired --min-stops 5",
        "-k auto --max-stops 7 --open-end",
    ] {
        let old = good_plan(&folder, flags);
        folder.write("old", old.to_string());
        for limit in ["-t 0", "--iterations 1 --threads 1"] {
            let run = folder.solve(&format!("--initial old --json {limit} {flags}")).succeeds();
            assert!(run.json()["value"].as_f64() <= old["value"].as_f64(), "{flags} {limit}");
            assert_eq!(run.stderr, "");
        }
    }
}

#[test]
fn stops_are_matched_by_name_dropped_and_placed() {
    let old = good_plan(&day(0..40), "");
    let today = day([0].into_iter().chain((3..42).rev()));
    today.write("old", old.to_string());
    let run = today.solve(&format!("{AT_ONCE} --json")).exits(0, "2 locations are gone");
    let run = run.exits(0, "2 stops are new since the initial plan, and placed: 'p41' and 'p40'");
    let shared = |plan: &Value| {
        let mut route = names(plan).remove(0);
        route.retain(|name| !["p1", "p2", "p40", "p41"].contains(&name.as_str()));
        route
    };
    assert_eq!(shared(&run.json()), shared(&old));
    assert_eq!(names(&run.json())[0].len(), 41);
}

#[test]
fn a_changed_fleet_takes_the_routes_over() {
    let folder = day(0..40);
    folder.write("old", good_plan(&folder, "-k 4 --max-stops 12").to_string());
    for (flags, note) in [
        ("-k 3 --max-stops 13", "no vehicle for 1 route"),
        ("-k 6 --max-stops 7", "so it was repaired"),
        ("-k 6 --min-stops 6", "so it was repaired"),
        ("-k 4 --start p5", "'p0'"),
    ] {
        let plan = folder.solve(&format!("{AT_ONCE} --json {flags}")).exits(0, note).json();
        assert_eq!(plan["value"], folder.price(&plan, flags));
    }
}

#[test]
fn an_unlimited_fleet_takes_a_plan_of_any_size_and_keeps_its_certificate() {
    let folder = day(0..40);
    folder.write("old", bare_plan((1..40).map(|stop| json!([0, stop, 0])).collect()).to_string());
    let flags = "-k auto --initial old --iterations 500 --threads 1 --certificate proof --json";
    let run = folder.solve(flags).succeeds();
    assert_eq!(run.stderr, "");
    let verdict = folder.verify(run.json(), "--certificate proof").succeeds().json();
    assert_eq!(verdict["confirmed_bound"], run.json()["lower_bound"]);
}

#[test]
fn a_named_vehicle_keeps_its_route() {
    let fleet = |names: [&str; 2]| {
        let vehicles = names.map(|name| json!({"name": name, "min_stops": 10}));
        Folder::with_json(&json!({"costs": random_costs(40), "vehicles": vehicles}))
    };
    let (old, today) = (good_plan(&fleet(["ann", "bo"]), ""), fleet(["bo", "ann"]));
    today.write("old", old.to_string());
    assert_eq!(paths(&today.plan(AT_ONCE)), json!([paths(&old)[1], paths(&old)[0]]));
}

#[test]
fn tours_partial_plans_and_plans_of_the_first_release_will_do() {
    let folder = day(0..40);
    let old = good_plan(&folder, "-o best.tour");
    assert_eq!(paths(&folder.plan("--initial best.tour -t 0")), paths(&old));

    let folder = Folder::with(small_tsplib(""));
    folder.write("old", r#"{"routes": [{"path": [0, 2, 2, 9]}]}"#);
    let run = folder.solve("--initial old --json").exits(0, "row 9").exits(0, "a repeat");
    assert_eq!(run.json()["value"], 6);
    folder.write("old", PLAN_V1);
    folder.solve("--initial old").exits(0, "none of the problem's stops");

    let folder = Folder::with(PROBLEM_V1);
    folder.write("old.json", PLAN_V1);
    assert_eq!(folder.solve("--initial old.json -o old.json").succeeds().stderr, "");
}

#[test]
fn what_cannot_start_a_search_is_refused() {
    let folder = Folder::with(PROBLEM_V1);
    folder.write("old", PLAN_V1);
    folder.solve("--initial missing.json").refuses("missing.json");
    folder.solve("--initial old --method approx").refuses("cannot start from a plan");
    folder.run("solve - --initial -").refuses("cannot both be standard input");
    folder.solve("--stops - --initial -").refuses("cannot both be standard input");
}

/// Arcs cost 50, but 1 along the `routes`.
fn planted(size: usize, routes: &[Vec<usize>]) -> Value {
    let mut costs = vec![vec![50; size]; size];
    routes.iter().flat_map(|route| route.windows(2)).for_each(|arc| costs[arc[0]][arc[1]] = 1);
    json!(costs)
}

fn round_trip(stops: impl Iterator<Item = usize>) -> Vec<usize> {
    [0].into_iter().chain(stops).chain([0]).collect()
}

#[test]
fn a_stop_list_goes_to_the_vehicle_that_it_names() {
    let costs = planted(31, &[round_trip((1..31).rev())]);
    let folder =
        Folder::with_json(&json!({"costs": costs, "vehicles": [{"fixed_cost": 1000}, {}]}));
    let rows: Vec<_> = (1..31).rev().map(|stop| format!("2,{stop}")).collect();
    folder.write("old", format!("vehicle,name\n{}\n", rows.join("\n")));
    assert_eq!(folder.plan(AT_ONCE)["value"], 31);
}

#[test]
fn a_sweep_offers_the_plan_to_every_size() {
    let routes: Vec<_> = (0..3).map(|van| round_trip((1..31).rev().skip(van).step_by(3))).collect();
    let folder = Folder::with_json(&json!({"costs": planted(31, &routes), "objective": "longest"}));
    folder.write("old", bare_plan(json!(routes)).to_string());
    let sweep = folder.run(&format!("sweep problem -k 1..3 --json {AT_ONCE}")).succeeds().json();
    assert_eq!(sweep["rows"][2]["value"], 11);
}

#[test]
fn a_name_that_was_typed_anew_is_the_same_stop() {
    let folder = day(0..40);
    let old = good_plan(&folder, "");
    folder.write("old", old.to_string().replace("\"p7\"", "\" P7\""));
    let run = folder.solve(&format!("--json {AT_ONCE}")).succeeds();
    assert_eq!((run.stderr.as_str(), &run.json()["value"]), ("", &old["value"]));
}

#[test]
fn a_lost_vehicle_is_no_remedy_for_the_work_that_it_leaves() {
    let stops = ["a", "b"].map(|name| json!({"name": name, "at": 1, "demand": 4}));
    let vans = ["red", "blue"].map(|name| json!({"name": name, "capacity": 5}));
    let folder =
        Folder::with_json(&json!({"costs": [[0, 1], [1, 0]], "stops": stops, "vehicles": vans}));
    folder.solve("-o old.json").succeeds();
    let reason = |flags: &str| {
        let plan = folder.plan(&format!("--initial old.json --without red {flags}"));
        plan["unserved"][0]["reason"].as_str().unwrap().to_owned()
    };
    let (of_one, of_both) = (reason(""), reason("--without blue"));
    assert!(of_one.contains("fits blue") && !of_one.contains("red"), "{of_one}");
    assert!(!of_both.contains("fits") && !of_both.contains("search"), "{of_both}");
}
