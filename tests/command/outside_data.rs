//! Checks on data that is not ours to ship. They read the folder that `FLEETBOUND_DATA` names:
//! `cargo test --test command -- --ignored`.

use std::fs;
use std::path::PathBuf;

use serde_json::Value;

use crate::support::Folder;

pub fn data(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("FLEETBOUND_DATA").expect("FLEETBOUND_DATA is not set"))
        .join(name)
}

fn tour_in_order(size: usize) -> String {
    (1..=size).fold("TOUR_SECTION\n".into(), |tour, node| tour + &format!("{node}\n"))
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn every_small_case_reaches_its_optimum() {
    let cases = fs::read_to_string(data("small-cases.jsonl")).unwrap();
    assert!(cases.lines().count() > 0);
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let (name, folder) = (&case["name"], Folder::with_json(&case["problem"]));
        let Some(optimum) = case["optimum"].as_f64() else {
            assert_eq!(
                folder.solve("--json").exits(3, "").json()["status"],
                "impossible",
                "{name}"
            );
            continue;
        };
        let plan = folder.plan("");
        // The recorded optima are sums of floats.
        let noise = 1e-12 * optimum;
        assert!((folder.price(&plan, "") - optimum).abs() <= noise, "{name}: {plan}");
        assert!(plan["lower_bound"].as_f64().unwrap() <= optimum + noise, "{name}: {plan}");
        assert_eq!(plan["status"], "optimal", "{name}");
    }
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn published_tours_cost_what_is_published() {
    let table = fs::read_to_string(data("tsplib-formats/optima.csv")).unwrap();
    let mut checked = 0;
    for line in table.lines().skip(1) {
        let [name, size, _, _, optimum, canonical] = line.split(',').collect::<Vec<_>>()[..] else {
            panic!("unexpected columns: {line}");
        };
        let folder = Folder::with(fs::read(data(&format!("tsplib-formats/{name}.tsp"))).unwrap());
        let optimum: f64 = optimum.parse().unwrap();
        let in_order = folder.price(tour_in_order(size.parse().unwrap()), "");
        assert!(in_order >= optimum, "{name}");
        if !canonical.is_empty() {
            assert_eq!(in_order.to_string(), canonical, "{name}");
        }
        if let Ok(best) = fs::read_to_string(data(&format!("tsplib-formats/{name}.opt.tour"))) {
            assert_eq!(folder.price(best, ""), optimum, "{name}");
            checked += 1;
        }
    }
    assert!(checked > 0);
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn demands_and_a_fleet_size_are_honoured() {
    let folder = |name: &str| Folder::with(fs::read(data("tsplib-formats").join(name)).unwrap());
    for (name, optimum) in [("eil13.vrp", 290.0), ("eil31.vrp", 379.0)] {
        let plan = folder(name).plan("--iterations 200000 --threads 1");
        assert_eq!(folder(name).price(&plan, ""), optimum);
        assert!(plan["lower_bound"].as_f64().unwrap() <= optimum);
    }
    assert_eq!(folder("whizzkids96.atsp").plan("-t 0.1")["routes"].as_array().unwrap().len(), 4);
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn the_lp_of_every_small_case_is_matched() {
    let cases = fs::read_to_string(data("small-cases.jsonl")).unwrap();
    let cases = cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let with_lp: Vec<Value> = cases.filter(|case| case["lp"].is_number()).collect();
    assert!(!with_lp.is_empty());
    for case in with_lp {
        let found =
            Folder::with_json(&case["problem"]).run("bound problem --json").succeeds().json();
        let error = found["lp"].as_f64().unwrap() - case["lp"].as_f64().unwrap();
        assert!(error.abs() <= 0.01, "{}: {found}", case["name"]);
    }
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn published_optima_are_proven_and_confirmed() {
    for (name, optimum) in [("p43", 5620), ("ry48p", 14422), ("ftv70", 1950), ("rbg323", 1326)] {
        let folder = Folder::with(fs::read(data(&format!("atsp/{name}.atsp"))).unwrap());
        let plan = folder.plan("-t 60 --certificate proof.json");
        assert_eq!((&plan["status"], &plan["value"]), (&"optimal".into(), &optimum.into()));
        let verdict = folder.verify(&plan, "--certificate proof.json").succeeds().json();
        assert_eq!(verdict["confirmed_bound"], optimum, "{name}");
    }
}

/// Most splits of p43 leave one side's bound as it was.
#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn a_proof_among_many_ties_comes_soon_for_any_seed() {
    let folder = Folder::with(fs::read(data("atsp/p43.atsp")).unwrap());
    for seed in 0..8 {
        let plan = folder.plan(&format!("--iterations 100000 --threads 1 --seed {seed}"));
        assert_eq!(plan["status"], "optimal", "seed {seed}");
    }
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn the_saved_records_are_valid_and_beat_the_published_ones() {
    let table = fs::read_to_string(data("benchmarks.csv")).unwrap();
    let mut checked = 0;
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/benchmarks/records")).unwrap() {
        let file = file.unwrap().path();
        let (name, size) = file.file_stem().unwrap().to_str().unwrap().split_once('-').unwrap();
        let row =
            table.lines().find(|row| row.starts_with(&format!("minmax,{name}/depot-{size}/")));
        let published: f64 = row.unwrap().split(',').nth(8).unwrap().parse().unwrap();
        let folder = Folder::with(fs::read(data(&format!("minmax/{name}.tsp"))).unwrap());
        let plan = fs::read_to_string(&file).unwrap();
        assert!(folder.price(plan, &format!("-k {size} --no-rounding")) < published, "{name}");
        checked += 1;
    }
    assert!(checked > 0);
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn real_addresses_are_found_and_made_up_ones_are_not() {
    for town in ["baltimore", "helsinki"] {
        let folder = Folder::with(fs::read(data(&format!("addresses/{town}.csv"))).unwrap());
        folder.write("map", fs::read(data(&format!("osm/{town}.osm.pbf"))).unwrap());
        let (out, truth) = (
            folder.run("geocode problem --osm map").succeeds().stdout,
            fs::read_to_string(data(&format!("addresses/{town}-truth.csv"))).unwrap(),
        );
        let position = |cells: &str| {
            let mut angles = cells.rsplit(',').map(|it| it.trim().parse::<f64>().ok());
            angles.next()?.zip(angles.next()?)
        };
        let (mut real, mut found) = (0, 0);
        for (line, truth) in out.lines().zip(truth.lines()).skip(1) {
            real += usize::from(position(truth).is_some());
            if let Some((lon, lat)) = line.split_once(",house,").and_then(|it| position(it.0)) {
                let (true_lon, true_lat) = position(truth).expect(line);
                assert!(
                    (lat - true_lat).hypot((lon - true_lon) * lat.to_radians().cos()) * 111_195.0
                        <= 100.0,
                    "{line}"
                );
                found += 1;
            }
        }
        assert!(real > 0 && 100 * found >= 97 * real, "{found} of {real} in {town}");
    }
}
