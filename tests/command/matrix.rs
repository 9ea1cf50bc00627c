//! `matrix`: what it writes is read back.

use serde_json::{Value, json};

use crate::support::{Folder, PROBLEM_V1};

fn awkward_problem() -> Value {
    json!({
        "names": ["=1+1", "Smith, \"J.\"", "007", "'-Café", "é".repeat(400)],
        "unit": "minutes",
        "costs": [
            [0, 4, 9.25, null, 1],
            [6, 0, 0.000001, 8, 2],
            [5, 3, 0, 1.5, 3],
            [2, null, 999_999_999.5, 0, 4],
            [7, 8, 9, 10, 0],
        ],
    })
}

fn read_back(folder: &Folder, file: &str) -> Value {
    folder.run(&format!("matrix {file} --json")).succeeds().json()
}

#[test]
fn names_unit_forbidden_arcs_and_every_digit_come_back() {
    let mut long_decimals = awkward_problem();
    long_decimals["costs"][0][1] = json!(1.0 / 3.0);
    let unnamed = json!({"names": ["0", "1"], "costs": [[0, null], [3, 0]]});
    let like_headings =
        json!({"names": ["lat", "lon", "inf"], "costs": [[0, 1, 2], [3, 0, 4], [5, 6, 0]]});
    let alone = json!({"names": ["7"], "unit": "metres", "costs": [[0]]});
    for problem in [awkward_problem(), long_decimals, unnamed, like_headings, alone] {
        let folder = Folder::with_json(&problem);
        folder.run("matrix problem -o t.csv -o t.json -o t.atsp -o t.npy").succeeds();
        for file in ["t.csv", "t.json", "t.atsp"] {
            assert_eq!(read_back(&folder, file), problem, "{file}");
        }
        assert_eq!(read_back(&folder, "t.npy")["costs"], problem["costs"]);
    }
}

#[test]
fn the_table_is_printed_as_csv_in_which_no_name_is_a_formula() {
    let problem = json!({"names": ["=1+1", "a,\u{1b}"], "costs": [[0, null], [2.5, 0]]});
    let run = Folder::with_json(&problem).run("matrix problem --unit km").exits(0, "escapes");
    let expected = "kilometres,'=1+1,\"a,\\u{1b}\"\n'=1+1,0,inf\n\"a,\\u{1b}\",2.5,0\n";
    assert_eq!(run.stdout, expected);
}

#[test]
fn what_a_format_loses_is_said() {
    let folder = Folder::with_json(&awkward_problem());
    folder.run("matrix problem -o t.npy").exits(0, "no names").exits(0, "--unit min");
    folder.run("matrix problem -o t.atsp").exits(0, "a cost of 10000000000\n").exits(0, "decimals");
    assert_eq!(folder.run("matrix problem -o t.csv").succeeds().stderr, "");
    Folder::with(PROBLEM_V1).run("matrix problem").exits(0, "not the fleet");
}

#[test]
fn bad_destinations_are_found_before_reading() {
    let folder = Folder::with("");
    folder.write("stops.csv", "");
    folder.run("matrix problem -o t.html").refuses("use .csv, .json, .npy");
    folder.run("matrix problem -o nowhere/t.csv").refuses("its folder does not exist");
    folder.run("matrix stops.csv -o stops.csv").refuses("would overwrite the problem");
}

#[test]
fn damaged_labels_in_tsplib_are_refused() {
    let folder = Folder::with_json(&awkward_problem());
    folder.run("matrix problem -o t.atsp").succeeds();
    let text = folder.read("t.atsp");
    Folder::with(text.replace("name 2", "name 4")).solve("").refuses("out of order");
    Folder::with(text.replace("fleetbound.name 5", "")).solve("").refuses("name 4 nodes of 5");
}

#[test]
fn a_list_of_stops_cuts_the_table_down() {
    let folder = Folder::with("km,a,b,c\na,0,1,2\nb,3,0,4\nc,5,6,0\n");
    folder.write("today.csv", "name\na\nc\n");
    let table = folder.run("matrix problem --stops today.csv").succeeds().stdout;
    assert_eq!(table, "kilometres,a,c\na,0,2\nc,5,0\n");
}

#[test]
fn a_generated_array_holds_the_costs_of_the_json() {
    let folder = Folder::with("");
    let problem = folder.run("generate hills -n 9").succeeds().json();
    folder.run("generate hills -n 9 -o hills.npy").succeeds();
    assert_eq!(read_back(&folder, "hills.npy")["costs"], problem["costs"]);
    folder.run("generate hills -k 2 -o hills.npy").refuses("an array holds no fleet");
}

#[test]
fn with_revisits_the_table_holds_shortest_paths() {
    let folder = Folder::with("from,to,cost\na,b,1.5\nb,c,2\nc,a,4\na,c,9\n");
    let table = folder.run("matrix problem --revisit --json").succeeds().json();
    assert_eq!(table["costs"], serde_json::json!([[0, 1.5, 3.5], [6, 0, 2], [4, 5.5, 0]]));
}
