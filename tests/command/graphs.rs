//! Lists of arcs under `--revisit`, against Floyd and Warshall's method on the same arcs.

use std::fmt::Write;

use serde_json::{Value, json};

use crate::support::{Folder, bare_plan, paths};

/// A time and a distance, in tenths.
type Way = Option<(u32, u32)>;

struct Network {
    arcs: Vec<Vec<Way>>,
    shortest: Vec<Vec<Way>>,
    folder: Folder,
}

/// With free, parallel and one-way arcs, and a loop at every node. Its nodes are its rows.
fn network(rng: &mut fastrand::Rng, size: usize) -> Network {
    let (mut arcs, mut text) = (vec![vec![None; size]; size], "from,to,time,distance\n".to_owned());
    let drawn: Vec<_> = (0..4 * size).map(|_| (rng.usize(..size), rng.usize(..size))).collect();
    for (from, to) in (0..size).map(|node| (node, node)).chain(drawn) {
        let (time, distance) = (rng.u32(..4) * rng.u32(..4), rng.u32(..90));
        writeln!(text, "{from},{to},{},{}", f64::from(time) / 10.0, f64::from(distance) / 10.0)
            .unwrap();
        let own: &mut Way = &mut arcs[from][to];
        *own =
            own.iter().copied().chain([if from == to { (0, 0) } else { (time, distance) }]).min();
    }
    let mut shortest = arcs.clone();
    for (via, from, to) in
        (0..size.pow(3)).map(|it| (it / size / size, it / size % size, it % size))
    {
        let through =
            shortest[from][via].zip(shortest[via][to]).map(|(a, b)| (a.0 + b.0, a.1 + b.1));
        shortest[from][to] = shortest[from][to].into_iter().chain(through).min();
    }
    Network { arcs, shortest, folder: Folder::with(text) }
}

fn along(table: &[Vec<Way>], rows: &[usize]) -> Way {
    rows.windows(2)
        .try_fold((0, 0), |sum, leg| table[leg[0]][leg[1]].map(|it| (sum.0 + it.0, sum.1 + it.1)))
}

fn rows(value: &Value) -> Vec<usize> {
    serde_json::from_value(value.clone()).unwrap()
}

fn tenths(value: &Value) -> u32 {
    (10.0 * value.as_f64().unwrap()).round() as u32
}

#[test]
fn plans_are_optimal_and_walks_follow_the_arcs_and_add_up() {
    let (mut rng, mut plans) = (fastrand::Rng::with_seed(26), 0);
    for round in 0..60 {
        let size = rng.usize(6..25);
        let Network { arcs, shortest, folder } = network(&mut rng, size);
        let picked = rng.choose_multiple(0..size, 4);
        let (start, [a, b, c]) = (picked[0], [picked[1], picked[2], picked[3]]);
        folder.write("picks.csv", format!("name\n{a}\n{b}\n{c}\n"));
        folder.write("van.csv", "name,max_distance\nvan,1000\n");
        let orders = [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]];
        let tours = orders.map(|it| along(&shortest, &[&[start], &it[..], &[start]].concat()));
        let limit = ["", "--fleet van.csv"][round % 2];
        let flags = format!("--stops picks.csv --revisit --directed --start {start} {limit}");
        let Some((optimum, _)) = tours.into_iter().flatten().min() else {
            folder.solve(&flags).exits(3, "");
            continue;
        };
        let plan = folder.plan(&format!("{flags} --certificate proof.json"));
        let route = &plan["routes"][0];
        let (path, walk) = (rows(&route["path"]), rows(&route["walk"]));
        assert_eq!((tenths(&plan["value"]), &plan["status"]), (optimum, &json!("optimal")));
        assert_eq!(along(&arcs, &walk).unwrap().0, optimum);
        assert_eq!(route["walk_names"], json!(Vec::from_iter(walk.iter().map(usize::to_string))));
        if !limit.is_empty() {
            let distance = along(&shortest, &path).unwrap().1;
            assert_eq!([tenths(&route["distance"]), along(&arcs, &walk).unwrap().1], [distance; 2]);
        }
        let checked = folder.verify(&plan, &format!("{flags} --certificate proof.json")).succeeds();
        assert!(!checked.stderr.contains("another"), "{}", checked.stderr);
        assert_eq!(tenths(&json!(folder.price(bare_plan(paths(&plan)), &flags))), optimum);
        plans += 1;
    }
    assert!(plans > 30, "{plans}");
}

const WAVE: &str = "--stops picks.csv --revisit";

fn warehouse() -> Folder {
    let folder = Folder::with(include_str!("../../examples/aisles.csv"));
    folder.write("picks.csv", include_str!("../../examples/picks.csv"));
    folder.write("bays.csv", include_str!("../../examples/bays.csv"));
    folder
}

#[test]
fn a_plan_and_a_certificate_made_on_the_whole_table_still_hold_and_are_made_alike() {
    let (folder, old) = (warehouse(), include_str!("../fixtures/plan-v1-graph.json"));
    folder.write("proof.json", include_str!("../fixtures/certificate-v1-graph.json"));
    let checked = folder.verify(old, &format!("{WAVE} --certificate proof.json")).succeeds();
    assert_eq!(checked.json()["confirmed_bound"], 266, "{}", checked.stdout);
    let old: Value = serde_json::from_str(old).unwrap();
    let new = folder.plan(&format!("{WAVE} --start C-front -k 2 --max-stops 4"));
    assert_eq!((&new["value"], &new["solved_with"]), (&old["value"], &old["solved_with"]));
}

#[test]
fn a_walk_against_an_arc_is_rejected_and_a_detour_is_priced() {
    let folder = Folder::with("from,to,cost\n0,1,1\n1,2,2\n2,0,4\n1,3,8\n3,2,16\n");
    folder.write("picks.csv", "name\n2\n");
    let walking = |walk: Value| json!({"routes": [{"path": [0, 2, 0], "walk": walk}]});
    assert_eq!(folder.price(walking(json!([0, 1, 3, 2, 0])), WAVE), 29.0);
    folder.verify(walking(json!([0, 1, 2, 1, 0])), WAVE).rejects("no arc leads from '2' to '1'");
    folder.verify(walking(json!([0, 9, 2, 0])), WAVE).rejects("there is no row 9");
    folder.verify(bare_plan(json!([[0, 3, 2, 0]])), WAVE).rejects("'3' is no stop, start or end");
}

#[test]
fn a_graph_too_large_for_a_table_is_planned_under_rules_and_planned_again() {
    let size = 40_000;
    let ring: String = (0..size).map(|it| format!("n{it},n{},1\n", (it + 1) % size)).collect();
    let folder = Folder::with(format!("from,to,time (s)\n{ring}"));
    folder.write("picks.csv", "name,demand,closes\nn30000,1,23:00\nn100,1,01:00\n");
    let flags = format!("{WAVE} -k 2 --capacity 1");
    let plan = folder.plan(&flags);
    assert_eq!(plan["value"], 2 * size);
    assert!(
        [json!([[0, 100, 0], [0, 30000, 0]]), json!([[0, 30000, 0], [0, 100, 0]])]
            .contains(&paths(&plan))
    );
    folder.write("morning.json", plan.to_string());
    folder.write("picks.csv", "name,demand,closes\nn30000,1,23:00\nn7,1,01:00\n");
    let again = folder.plan(&format!("{flags} --initial morning.json --keep vehicles"));
    assert_eq!(
        (&again["changes"]["added"], &again["changes"]["moved"]),
        (&json!(["n7"]), &json!([]))
    );
    folder.solve("--revisit").refuses("say which to visit with --stops");
    folder.solve("").refuses("add --revisit and --stops");
}

#[test]
fn the_report_draws_the_graph_and_lists_the_way() {
    let folder = warehouse();
    folder.solve(&format!("{WAVE} --nodes bays.csv -o plan.html -o plan.csv")).succeeds();
    assert!(folder.read("plan.html").contains("class=\"street arc\" d=\"M"));
    assert!(folder.read("plan.csv").contains("A-front"));
    folder.write("bays.csv", "name,x,y\ndock,0,0\n");
    folder.solve(&format!("{WAVE} --nodes bays.csv")).refuses("lacks the node 'A-front'");
}

#[test]
fn the_papers_methods_keep_their_guarantee_and_a_sweep_its_values() {
    let folder = warehouse();
    for method in ["--method approx", "--method regret --objective longest -k 2"] {
        assert!(folder.plan(&format!("{WAVE} {method}"))["guarantee"].is_object(), "{method}");
    }
    let sweep = folder.run(&format!("sweep problem {WAVE} -k 1..2 --json")).succeeds();
    assert_eq!(sweep.json()["rows"][0]["value"], folder.plan(WAVE)["value"]);
}

#[test]
fn what_is_wrong_with_a_graph_is_named() {
    let folder = Folder::with("from,to,cost\na,b,1\nb,a,1\nb,trap,1\nsource,a,1\n");
    for (stop, code, message) in
        [("trap", 3, "'trap'"), ("source", 3, "'source'"), ("tarp", 2, "did you mean 'trap'")]
    {
        folder.write("picks.csv", format!("name\n{stop}\n"));
        assert!(!folder.solve(WAVE).exits(code, message).stderr.contains("let routes revisit"));
    }
    Folder::with("from,to,cost\na,b,1\nb,a,-1\n").solve("--revisit").refuses("negative");
}

#[test]
fn tables_beside_the_costs_follow_the_cheapest_way() {
    let folder = Folder::with_json(&json!({
        "costs": [[0, 1, 9], [1, 0, 1], [9, 1, 0]],
        "durations": [[0, 10, 1], [20, 0, 30], [1, 40, 0]],
        "distances": [[0, 5, 1], [6, 0, 7], [1, 8, 0]],
        "stops": [{"at": 2}],
    }));
    let plan = folder.plan("--revisit");
    let route = &plan["routes"][0];
    assert_eq!(
        json!([route["walk"], route["cost"], route["duration"], route["distance"]]),
        json!([[0, 1, 2, 1, 0], 4, 100, 26])
    );
    folder.verify(&plan, "").succeeds();
    let direct = json!({"routes": [{"path": [0, 2, 0], "walk": [0, 2, 0]}]});
    folder.verify(direct, "--revisit").rejects("is not the cheapest");
}
