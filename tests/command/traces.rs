//! A trace of Algorithm 1 and a solution of LP (1), each checked from its saved file.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, from_value, json};

use crate::paper::generated;
use crate::support::Folder;

/// Each arc, with its units and the cost of one.
#[derive(Clone, Default, Debug, PartialEq)]
struct Flow(BTreeMap<(u64, u64), (u64, u64)>);

impl Flow {
    fn of(arcs: &Value) -> Self {
        let arcs: Vec<[u64; 4]> = from_value(arcs.clone()).unwrap();
        Self(arcs.into_iter().map(|[from, to, units, cost]| ((from, to), (units, cost))).collect())
    }

    fn plus(mut self, other: &Self, times: u64) -> Self {
        for (&arc, &(units, cost)) in other.0.iter().filter(|_| times > 0) {
            self.0.entry(arc).or_insert((0, cost)).0 += units * times;
        }
        self
    }

    fn cost(&self) -> u64 {
        self.0.values().map(|(units, cost)| units * cost).sum()
    }

    /// What enters a vertex, and what leaves it.
    fn through(&self, vertex: u64) -> [u64; 2] {
        let sum = |side: fn(&(u64, u64)) -> u64| {
            self.0.iter().filter(|(arc, _)| side(arc) == vertex).map(|(_, it)| it.0).sum()
        };
        [sum(|arc| arc.1), sum(|arc| arc.0)]
    }

    fn vertices(&self) -> BTreeSet<u64> {
        self.0.keys().flat_map(|&(from, to)| [from, to]).collect()
    }

    fn is_within(&self, other: &Self) -> bool {
        self.0.iter().all(|(arc, it)| other.0.get(arc).is_some_and(|room| it.0 <= room.0))
    }

    /// The vertices that one arc or more lead to from `root`.
    fn reached(&self, root: u64) -> BTreeSet<u64> {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![root]);
        while let Some(from) = waiting.pop() {
            let heads = self.0.range((from, 0)..(from + 1, 0)).map(|(arc, _)| arc.1);
            waiting.extend(heads.filter(|&to| reached.insert(to)));
        }
        reached
    }

    fn is_acyclic(&self) -> bool {
        self.vertices().into_iter().all(|vertex| !self.reached(vertex).contains(&vertex))
    }
}

/// Returns γ.
fn check_lemmas(trace: &Value) -> u64 {
    let [n, k, b, l, s, t, gamma, k_prime, repeats] =
        ["n", "k", "b", "L", "s", "t", "gamma", "k_prime", "repeats"]
            .map(|it| trace[it].as_u64().unwrap());
    let assert_flow = |flow: &Flow, value: u64, carried: &BTreeMap<u64, u64>| {
        assert_eq!([flow.through(s), flow.through(t)], [[0, value], [value, 0]]);
        assert!(carried.iter().all(|(&vertex, &units)| flow.through(vertex) == [units; 2]));
        assert_eq!(flow.vertices().len(), carried.values().filter(|&&it| it > 0).count() + 2);
    };
    let each = |labels: &BTreeMap<u64, u64>, units: &dyn Fn(u64) -> u64| {
        labels.iter().map(|(&vertex, &label)| (vertex, units(label))).collect()
    };
    let rounds = trace["rounds"].as_array().unwrap();
    assert_eq!((l, l), ((b + 1) * u64::from(n.ilog2()), rounds.len() as u64 + repeats));
    let all = &Flow::of(&rounds[0]["cover"]).vertices() - &BTreeSet::from([s, t]);
    let unlabelled: BTreeMap<u64, u64> = all.iter().map(|&vertex| (vertex, 0)).collect();
    let (mut labels, mut spent) = (unlabelled.clone(), 0);
    let [mut flow, mut grafts, mut cover] = [(); 3].map(|()| Flow::default());
    for (number, round) in (1..).zip(rounds) {
        let cycles = Flow::of(&round["H"]);
        cover = Flow::of(&round["cover"]);
        assert_flow(&cover, k, &each(&labels, &|_| 1)); // Definition 2.1
        assert_eq!(round["cover_cost"], cover.cost());
        assert!(cycles.is_within(&flow.plus(&cover, 1)));

        // Lines 10 to 16: of each component of H one vertex stays, and no other has a lower label.
        let [kept, raised] =
            ["W", "labels"].map(|it| from_value::<Vec<u64>>(round[it].clone()).unwrap());
        let after: BTreeMap<u64, u64> = kept.into_iter().zip(raised).collect();
        for (&vertex, &label) in &labels {
            let ([entering, leaving], mut component) =
                (cycles.through(vertex), cycles.reached(vertex));
            component.insert(vertex);
            let keepers = Vec::from_iter(component.iter().filter_map(|it| after.get(it)));
            assert!(entering == leaving && keepers.len() == 1 && *keepers[0] <= label + leaving);
            assert!(after.get(&vertex).is_none_or(|&new| new == label + leaving));
        }
        (labels, flow, grafts) = (after, Flow::of(&round["F"]), grafts.plus(&cycles, 1));
        assert!(labels.values().all(|&label| label <= n.ilog2().into())); // Lemma 2.5
        assert_flow(&flow, k * number, &each(&labels, &|label| number - label)); // Lemma 2.6
        spent += cover.cost();
        assert!(flow.is_acyclic() && flow.cost() + grafts.cost() <= spent); // Theorem 2.3
        assert!(number < rounds.len() as u64 || repeats == 0 || cycles.0.is_empty());
    }
    let [level, paths, result] = ["level_F", "P", "result"].map(|it| Flow::of(&trace[it]));
    assert_eq!(gamma, labels.values().copied().max().unwrap_or(0));
    assert_flow(&level, k * l, &each(&labels, &|_| l - gamma)); // Lemma 2.7
    assert!(level.is_acyclic() && level.cost() <= flow.plus(&cover, repeats).cost());
    assert_flow(&paths, k_prime, &each(&labels, &|_| 1)); // Corollary 2.10
    assert!((k..=k + k / b).contains(&k_prime) && paths.is_within(&level));
    assert!(paths.clone().plus(&grafts, 1).reached(s).is_superset(&all)); // Lemma 2.2
    assert_flow(&result, k_prime, &each(&unlabelled, &|_| 1)); // Theorem 2.3
    assert!(result.is_acyclic() && result.cost() <= paths.cost() + grafts.cost());
    assert_eq!(
        (&trace["P_cost"], &trace["result_cost"]),
        (&paths.cost().into(), &result.cost().into())
    );
    gamma
}

fn saved(folder: &Folder) -> Value {
    folder.read("saved.json").parse().unwrap()
}

#[test]
fn a_trace_keeps_the_papers_lemmas() {
    let mut highest_gamma = 0;
    for kind in ["hills -n 40", "streets -n 60", "changeovers -n 40", "trade-off -k 3"] {
        let folder = generated(kind);
        for flags in [
            "-k 3 --end 1 -b 1",
            "-k 3 -b 2",
            "-k 2 --open-start --open-end",
            "-k 2 --start 0 --start 1 --end 2 --end 3 --unpaired -b 1",
        ] {
            let (plan, trace) =
                (folder.plan(&format!("{flags} --trace saved.json")), saved(&folder));
            highest_gamma = highest_gamma.max(check_lemmas(&trace));
            assert_eq!(
                (&trace["result_cost"], &trace["L"]),
                (&plan["total"], &plan["guarantee"]["factor"])
            );
            for round in trace["rounds"].as_array().unwrap() {
                assert!(round["cover_cost"].as_f64() <= plan["lp"].as_f64()); // Lemmas 2.11 and 2.12
            }
        }
        for flags in
            ["--algorithm splice -k 2 --start 0 --start 2", "--method split --objective longest"]
        {
            folder.plan(&format!("{flags} --trace saved.json"));
            check_lemmas(&saved(&folder));
        }
    }
    assert!(highest_gamma >= 2, "{highest_gamma}");
}

#[test]
fn neither_file_replaces_another_or_goes_missing_in_silence() {
    let folder = generated("hills -n 30");
    folder.solve("--trace problem").refuses("would overwrite the problem");
    folder.solve("--trace a.json -o a.json").refuses("needs a file of its own");
    folder.solve("--trace a.json --certificate ./a.json").refuses("a file of its own");
    folder.solve("--trace a.json -t 0.000001 -q").exits(0, "a.json was not written");
    folder.run("bound problem --lp-solution problem").refuses("would overwrite the problem");
    folder.run("bound problem --lp-solution a.json -t 0.000001").exits(0, "a.json was not written");
    assert!(!folder.path("a.json").exists());
}

#[test]
fn the_saved_solution_of_the_lp_meets_every_cut_and_costs_its_optimum() {
    let (mut fractional, mut whole, mut cuts) = (0, 0, 0);
    for seed in 0..12 {
        let folder = generated(&format!("hills -n 13 --seed {seed}"));
        let costs = folder.read("problem").parse::<Value>().unwrap()["costs"].take();
        let (k, flags) = [(2, "-k 2 --end 1"), (1, "--end 1")][seed % 2];
        let bound = folder.run(&format!("bound problem {flags} --lp-solution saved.json --json"));
        let solution = saved(&folder);
        let read = |arc: &Value| from_value(json!([arc["from"], arc["to"], arc["x"]])).unwrap();
        let arcs: Vec<(usize, usize, f64)> =
            solution["arcs"].as_array().unwrap().iter().map(read).collect();
        let crossing = |tails: usize, heads: usize| -> f64 {
            arcs.iter()
                .filter(|arc| tails >> arc.0 & heads >> arc.1 & 1 == 1)
                .map(|arc| arc.2)
                .sum()
        };
        let is_near = |one: f64, other: f64| (one - other).abs() < 1e-3;
        let cost = arcs.iter().map(|&(from, to, x)| costs[from][to].as_f64().unwrap() * x).sum();
        assert_eq!(solution["lp"], bound.succeeds().json()["lp"]);
        assert!(is_near(cost, solution["lp"].as_f64().unwrap()));
        for (row, degrees) in [[0, k], [k, 0]].into_iter().chain([[1, 1]; 11]).enumerate() {
            let found = [crossing(!0, 1 << row), crossing(1 << row, !0)];
            assert!(is_near(found[0], degrees[0].into()) && is_near(found[1], degrees[1].into()));
        }
        assert!((1..1 << 11).all(|set| crossing(!(set << 2), set << 2) > 1.0 - 1e-3));
        for cut in solution["cuts"].as_array().unwrap() {
            let set = cut["stops"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| 1 << it.as_u64().unwrap())
                .sum::<usize>();
            assert!(cut["dual"].as_f64() > Some(0.0) && is_near(crossing(!set, set), 1.0));
            cuts += 1;
        }
        *(if arcs.iter().any(|arc| arc.2 < 0.99) { &mut fractional } else { &mut whole }) += 1;
    }
    assert!(fractional > 0 && whole > 0 && cuts > 0, "{fractional} {whole} {cuts}");
}
