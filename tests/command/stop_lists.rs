//! The drivers' stop lists: written, edited and read back.

use serde_json::json;

use crate::support::{Folder, PROBLEM_V1, random_costs};

fn deliveries() -> Folder {
    Folder::with_json(&json!({
        "names": ["yard", "=1+1", "Café, 2", "007"],
        "unit": "minutes",
        "costs": [[0, 4, 9, 9], [9, 0, 2.5, 9], [9, 9, 0, 3], [1, 9, 9, 0]],
        "service": [0, 5, 5, 10],
        "demand": [0, 2, 3, 4],
    }))
}

const LIST: &str = "\u{feff}\
vehicle,order,kind,name,arrival,leg (min),service (min),running cost (min),demand,load
1,0,start,yard,08:00,0,0,0,0,0
1,1,stop,'=1+1,08:04,4,5,9,2,2
1,2,stop,\"Café, 2\",08:12,2.5,5,16.5,3,5
1,3,stop,007,08:20,3,10,29.5,4,9
1,4,end,yard,08:31,1,0,30.5,0,9
";

#[test]
fn a_list_has_order_name_arrival_leg_running_cost_and_load() {
    let folder = deliveries();
    folder.solve("--depart 8:00 -o plan.csv").succeeds();
    assert_eq!(folder.read("plan.csv"), LIST);
}

#[test]
fn a_list_keeps_the_other_columns_of_the_places() {
    let folder = Folder::with("name,x,y,Phone,Order\nyard,0,0,,\nmill,3,4,+44 20,=A1\n");
    folder.solve("-o plan.csv").succeeds();
    let list = folder.read("plan.csv");
    let lines: Vec<_> = list.lines().collect();
    assert_eq!(lines[0], "vehicle,order,kind,name,leg,running cost,Phone,Order 2,x,y");
    assert_eq!(lines[2], "1,1,stop,mill,5,5,'+44 20,'=A1,3,4");
    assert_eq!(folder.price(list, ""), 10.0);
}

#[test]
fn lists_are_read_back_for_every_kind_of_fleet() {
    let table = || Folder::with_json(&json!({"costs": random_costs(7)}));
    let twins = json!({"costs": random_costs(6), "vehicles": [{"name": "a/b"}, {"name": "a/b"}]});
    for (folder, flags, repeated) in [
        (deliveries(), "", ""),
        (deliveries(), "-k 2 --min-stops 1 --capacity 9", "--capacity 9"),
        (deliveries(), "-k auto --fixed-cost 3", "-k auto --fixed-cost 3"),
        (Folder::with(PROBLEM_V1), "", ""),
        (Folder::with_json(&twins), "--min-stops 1", ""),
        (table(), "-k 3", ""),
        (table(), "-k 8 --open-start --open-end", ""),
        (table(), "-k 8 --open-start", ""),
        (table(), "--start 0 --start 1 --end 2 --end 3 --unpaired", ""),
        (table(), "-k 2 --revisit", "--revisit"),
    ] {
        let total = &folder.plan(&format!("{flags} -o plan.csv -o plan.xlsx"))["total"];
        for file in ["plan.csv", "plan.xlsx"] {
            let run = folder.run(&format!("verify problem {file} --json {repeated}")).succeeds();
            assert_eq!((&run.json()["total"], &*run.stderr), (total, ""), "{file} {flags}");
        }
    }
}

#[test]
fn lists_and_tables_are_read_back_whatever_the_names() {
    let names =
        ["a ", "", "a", " a", " ", "\"a \"", "\"\"", "\"b\"", "c;\t", "\u{200b}d", " =1", "e "];
    let vehicles = ["v", "", "v "].map(|name| json!({"name": name}));
    let costs = random_costs(names.len());
    let folder = Folder::with_json(&json!({"names": names, "costs": costs, "vehicles": vehicles}));
    for flags in ["--min-stops 1", "--min-stops 1 --open-start"] {
        let value = &folder.plan(&format!("{flags} -o plan.csv -o plan.xlsx"))["value"];
        for file in ["plan.csv", "plan.xlsx"] {
            let run = folder.run(&format!("verify problem {file} --json {flags}")).succeeds();
            assert_eq!(&run.json()["value"], value, "{file} {flags}");
            let again = folder.solve(&format!("{flags} --initial {file}"));
            assert_eq!(again.succeeds().stderr, "", "{file} {flags}");
        }
    }
    assert!(folder.read("plan.csv").contains(",e ,"), "a name that is like no other stays bare");
    folder.run("matrix problem -o costs.csv").succeeds();
    let table = folder.run("matrix costs.csv --json").succeeds().json();
    assert_eq!(table["names"].as_array().unwrap()[..10], names[..10]);
}

#[test]
fn no_separator_lays_bare_a_formula_in_any_csv() {
    let names = ["yard", "a;=1+1;", "＝1+1", "b\t@c", "d\n+e"];
    let folder = Folder::with_json(&json!({"names": names, "costs": random_costs(5)}));
    let value = folder.plan("-o plan.csv")["value"].clone();
    folder.run("matrix problem -o costs.csv").succeeds();
    // The reason for this row quotes a name.
    let cut_off = json!({"names": names[..2], "costs": [[0, null], [1, 0]]});
    folder.write("cut-off", cut_off.to_string());
    folder.run("sweep cut-off -k 1 -o rows.csv").exits(3, "");
    for text in ["plan.csv", "costs.csv", "rows.csv"].map(|file| folder.read(file)) {
        let mut cells = text.split([',', ';', '\t', '\n']).map(|it| it.trim_start_matches('"'));
        assert!(
            text.contains("=1+1") && !cells.any(|it| it.starts_with(['=', '＝', '@', '+'])),
            "{text}"
        );
    }
    assert_eq!(folder.run("verify costs.csv plan.csv --json").succeeds().json()["value"], value);
}

#[test]
fn a_list_starts_a_search() {
    let folder = Folder::with_json(&json!({"costs": random_costs(60)}));
    let flags = "-k 4 --objective longest --threads 1 --iterations";
    let value = |more: &str| folder.plan(&format!("{flags} {more}"))["value"].as_f64().unwrap();
    let good = value("3000 -o plan.csv -o plan.xlsx");
    assert!(value("1") > good);
    assert!(value("1 --initial plan.csv") <= good && value("1 --initial plan.xlsx") <= good);
}

#[test]
fn an_edited_list_is_priced_anew_or_its_fault_is_named() {
    let folder = deliveries();
    let mut rows: Vec<_> = LIST.lines().collect();
    rows.swap(2, 3);
    let moved = rows.join("\n");
    folder.verify(&moved, "").refuses("'Café, 2' (2) is above '=1+1' (1)");
    assert_eq!(folder.price(moved.replace("1,1,stop", "1,2.5,stop"), ""), 48.0);
    assert_eq!(folder.price(moved.replace("1,1,stop", ",,"), ""), 48.0);

    folder.verify(LIST.replace("Café", "Cafe"), "").rejects("did you mean 'Café, 2'?");
    folder.verify(LIST.replace("007", ""), "").rejects("no route visits '007'");
    folder.verify(LIST, "--capacity 8 -k 1").rejects("capacity");
    folder.verify(LIST.replace("1,3,", "1,last,"), "").refuses("line 5, column 2");
    folder.verify("a,b\n1,2\n", "").refuses("holds no stop list");
}

#[test]
fn a_dispatchers_own_list_needs_only_drivers_and_names() {
    let list = "Name;Driver;Seq\n007;Ann;1\nCafé, 2;Bo;2\n=1+1;Bo;1\n";
    // 9 + 1 for Ann, 4 + 2.5 + 9 for Bo, and 20 of service.
    assert_eq!(deliveries().price(list, ""), 45.5);
    assert_eq!(deliveries().price(list, "-k 3"), 45.5);
}

#[test]
fn names_and_drivers_are_matched_however_they_are_typed() {
    let list = "Name;Driver;Seq\n007;Ann;1\n=1+1;Bo;1\nCAFE\u{301},\u{a0}2;BO.;2\n;Total;4\n";
    let verdict = deliveries().verify(list, "-k 2").succeeds().json();
    assert_eq!(verdict["value"], 45.5);

    // The bike could not carry the van's load.
    let folder = deliveries();
    folder.write("fleet", "name,capacity\nBike,4\nVan,5\n");
    let list = "name,vehicle\n=1+1,VAN\n\"Café, 2\",van\n007,bike\n";
    assert_eq!(folder.price(list, "--fleet fleet"), 45.5);
}

#[test]
fn an_unknown_start_is_the_lists_fault() {
    deliveries().verify(LIST.replace("yard", "yrad"), "").rejects("did you mean 'yard'?");
}

#[test]
fn an_unlimited_fleet_is_read_back_at_any_size() {
    let stops = 1..=10_001;
    let places: String = stops.clone().map(|x| format!("{x},0\n")).collect();
    let folder = Folder::with(format!("x,y\n0,0\n{places}"));
    let routes: Vec<_> = stops.clone().map(|stop| json!({"path": [0, stop, 0]})).collect();
    let fleet = vec![json!({"start": 0, "end": 0}); routes.len()];
    let plan = json!({"routes": routes, "solved_with": {"vehicles": fleet, "auto_vehicles": true}});
    assert_eq!(folder.price(plan, ""), 10_001.0 * 10_002.0);
    let list: String = stops.map(|stop| format!("{stop},{stop}\n")).collect();
    assert_eq!(folder.price(format!("vehicle,name\n{list}"), "-k auto"), 10_001.0 * 10_002.0);
}
