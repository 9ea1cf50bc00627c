//! Bad input exits 2, with the place and the cause.

use crate::support::{Folder, PLAN_V1, PROBLEM_V1, small_tsplib};

#[test]
fn bad_costs_name_their_cell() {
    for (costs, message) in [
        ("[[0,1],\n[-2,0]]", "problem: line 2, column 5, costs[1][0]: the cost -2 is negative"),
        ("[[0,1e16],[1,0]]", "costs[0][1]: the cost 1e16 is above the limit"),
        ("[[0,99999999999999999999999],[1,0]]", "costs[0][1]: the cost 1e23 is above the limit"),
        ("[[0,1e999],[1,0]]", "costs[0][1]: malformed JSON: number out of range"),
        ("[[0,NaN],[1,0]]", "costs[0][1]: malformed JSON: expected value; JSON has no NaN"),
        ("[[0,1],[nan,0]]", "JSON has no NaN"),
        ("[[0,1],[Infinity,0]]", "write null for a forbidden arc"),
        ("[[0,1],[-Infinity,0]]", "write null for a forbidden arc"),
        (r#"[[0,"1"],[1,0]]"#, "costs[0][1]: invalid type: string \"1\", expected a number"),
        ("[[0,true],[1,0]]", "costs[0][1]: invalid type: boolean"),
        ("[[0,1],[1]]", "costs[1]: the row has 1 cost, but the first row has 2"),
        ("[[0,1],[1,0,2]]", "costs[1]: the row has 3 costs"),
        ("[[0,1],[1,0],[1,1]]", "costs[2]: the table is not square"),
        ("[[0,1,2],[1,0,2]]", "costs: the table is not square: 2 rows of 3 costs"),
        ("[]", "costs: the table has no rows"),
        ("[[]]", "not square"),
        ("[0,1,1,0]", "expected a row of costs"),
        ("null", "expected a list of rows"),
    ] {
        Folder::with(format!(r#"{{"costs":{costs}}}"#)).solve("--json").refuses(message);
    }
}

#[test]
fn bad_settings_name_their_key() {
    for (setting, message) in [
        (r#""time_windows": []"#, "unknown key 'time_windows'; the keys here are costs, names"),
        (r#""vehicle": []"#, "unknown key 'vehicle'; did you mean 'vehicles'?"),
        (r#""costs": [[0]]"#, "duplicate key 'costs'"),
        (r#""ends": "paired", "ends": "unpaired""#, "duplicate key 'ends'"),
        (r#""vehicles": [{"start": 0, "start": 1}]"#, "vehicles[0]: duplicate key 'start'"),
        (r#""vehicles": [{}, {"colour": 3}]"#, "vehicles[1]: unknown key 'colour'"),
        (r#""vehicles": [[0, 1]]"#, "vehicles[0]: expected an object, found a list"),
        (r#""vehicles": []"#, "vehicles: a fleet cannot have 0 vehicles"),
        (r#""vehicles": 0"#, "vehicles: a fleet cannot have 0 vehicles"),
        (r#""vehicles": "two""#, "vehicles: expected a list of vehicles"),
        (r#""vehicles": [{"end": 2}]"#, "problem: vehicles[0].end: there is no row 2"),
        (r#""vehicles": [{"start": -1}]"#, "vehicles[0].start: expected a row number"),
        (r#""vehicles": [{"start": 0.5}]"#, "vehicles[0].start: expected a row number"),
        (r#""vehicles": [{"start": "x"}]"#, "no location is named 'x'; the names run from 0 to 1"),
        (r#""names": ["a"]"#, "names: 1 name for 2 rows"),
        (r#""names": ["a", "a"]"#, "names[1]: the name 'a' is a duplicate of names[0]"),
        (r#""names": ["a", 7]"#, "names[1]: expected text"),
        (r#""objective": "shortest""#, "objective: expected 'total' or 'longest'"),
        (r#""ends": true"#, "ends: expected 'paired' or 'unpaired'"),
        (r#""min_stops": -1"#, "min_stops: expected a whole number"),
        ("", "trailing comma"),
    ] {
        Folder::with(format!(r#"{{"costs": [[0,1],[1,0]], {setting}}}"#))
            .solve("")
            .refuses(message);
    }
}

#[test]
fn files_that_are_no_problem_say_what_they_are() {
    let nested = format!(r#"{{"names": {}"#, "[".repeat(100_000));
    for (content, message) in [
        (&b""[..], "the file is empty"),
        (b" \n", "the file is empty"),
        (b"{}", "the key 'costs' is missing"),
        (b"[0,1,1,0]", "expected a row of costs"),
        (br#"{"costs": [[0,1],[1"#, "cut short"),
        (br#"{"costs": [[0]]} {}"#, "trailing characters"),
        (b"{\"names\": [\"Caf\xe9\"]}", "save the file as UTF-8"),
        (b"Dear Ann,\nsee you soon\n", "found neither costs nor places"),
        (b"PK\x03\x04\x14\0\0\0", "cannot read the workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        (nested.as_bytes(), "limit of 127 levels"),
        (PLAN_V1.as_bytes(), "unknown key 'version'"),
    ] {
        Folder::with(content).solve("").refuses(message);
    }
    Folder::with("").run("solve missing.json").refuses("missing.json: cannot read the file");
    Folder::with("").run("solve .").refuses("cannot read the file");
}

#[test]
fn bad_flags_are_refused() {
    let folder = Folder::with(PROBLEM_V1);
    for (flags, message) in [
        ("-k 0", "a fleet cannot have 0 vehicles"),
        ("-k 10001", "at most 10000"),
        ("-k -1", "not negative"),
        ("-k 99999999999999999999999", "too large"),
        ("--start yrad", "start: no location is named 'yrad'; did you mean 'yard'?"),
        ("--end 1", "end: no location is named '1'; row 1 is named 'mill'"),
        ("--start yard --open-start", "cannot be used with"),
        ("--end yard --open-end", "cannot be used with"),
        ("-k 3 --start yard --start mill", "2 starts are given for 3 vehicles"),
        ("-k 1 --end yard --end mill", "2 ends are given for 1 vehicle"),
        ("--start yard --start mill --end dock --end dock --end farm", "2 starts are given for 3"),
        ("--objective shortest", "possible values: total, longest"),
        ("-t -1", "between 0 and a year"),
        ("-t soon", "expected a time"),
        ("--gap nan", "expected a percentage"),
        ("--threads 0", "0 threads cannot be used"),
    ] {
        folder.solve(flags).refuses(message);
    }
    Folder::with(small_tsplib("")).solve("--start 0").refuses("the names run from 1 to 3");
}

#[test]
fn constraints_that_are_not_honoured_are_refused_by_name() {
    for keyword in [
        "TIME_WINDOW_SECTION",
        "FIXED_EDGES_SECTION",
        "EDGE_DATA_SECTION",
        "MTSP_MAX_SIZE",
        "DRAFT_LIMIT_SECTION",
    ] {
        Folder::with(small_tsplib(&format!("{keyword} : 5\n"))).solve("").refuses(keyword);
        Folder::with(small_tsplib("").replace("EOF", &format!("{keyword}\n1 2\n-1")))
            .solve("")
            .refuses(keyword);
    }
    let windows =
        small_tsplib("CAPACITY : 5\nTIME_WINDOW_SECTION\n1 0 9\n").replace("ATSP", "VRPTW");
    Folder::with(windows).solve("").refuses("TIME_WINDOW_SECTION needs 3 nodes");
}

#[test]
fn malformed_tables_name_their_line() {
    for (good, bad, message) in [
        ("8 0 2", "-8 0 2", "line 8, node 2 to node 1: the cost -8 is negative"),
        ("8 0 2", "8 0 nan", "line 8, node 2 to node 3: the cost is NaN"),
        ("8 0 2", "8 0 1e999", "above the limit"),
        ("8 0 2", "8 0 2,5", "line 8: expected a number, found '2,5'"),
        ("8 0 2", "8 0", "needs 9 numbers for DIMENSION 3, but 'EOF' comes after 8"),
        ("8 0 2", "8 0 2 2", "it holds more"),
        (": 3", ": 30000", "needs 900000000 numbers"),
        (": 3", ": 4000000000", "more than 30000 locations"),
        (": 3", ": 0", "line 3, DIMENSION: expected a whole number"),
        ("DIMENSION : 3\n", "", "needs DIMENSION before it"),
        ("DIMENSION", "DIMENSON", "did you mean 'DIMENSION'?"),
        ("NAME : small", "DIMENSION : 3", "DIMENSION comes twice"),
        ("NAME : small", "VEHICLES : 2\nSALESMEN : 3", "disagree"),
        ("EXPLICIT", "SPECIAL", "'SPECIAL' is not supported"),
        ("EXPLICIT", "EUC_2D", "contradicts the EDGE_WEIGHT_SECTION"),
        ("FULL_MATRIX", "FUNCTION", "needs an EDGE_WEIGHT_FORMAT"),
        ("ATSP", "HCP", "TYPE 'HCP'"),
        ("EOF", "DEPOT_SECTION\n1\n2\n-1", "several depots"),
        ("EOF", "DEPOT_SECTION\n4\n-1", "there is no node 4"),
        ("EDGE_WEIGHT_SECTION", "EOF", "the file has no EDGE_WEIGHT_SECTION"),
    ] {
        Folder::with(small_tsplib("").replace(good, bad)).solve("").refuses(message);
    }
}

#[test]
fn malformed_coordinates_name_their_line() {
    let file = |size: u32, nodes: &str| {
        Folder::with(format!(
            "DIMENSION: {size}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{nodes}"
        ))
    };
    for (size, nodes, message) in [
        (2, "1 0 0\n1 3 4", "line 5: node 1 is a duplicate of line 4"),
        (2, "-1 0 0\n1 3 4", "line 4: there is no node -1"),
        (2, "1 0 0\n2 3", "line 5: the EDGE_WEIGHT_TYPE takes 2 coordinates, but the node has 1"),
        (2, "1 0 0 0\n2 3 4 5", "but the node has 3"),
        (2, "1 0 0\n2 3 north", "line 5: expected a number, found 'north'"),
        (2, "1 0 0\n2 3 nan", "out of range"),
        (2, "1 0 0\n2 3 1e20", "lie more than 1e15 apart"),
        (2_000_000, "1 0 0\n2000000 3 4", "needs 2000000 nodes"),
        (4_000_000_000, "1 0 0\n4000000000 3 4", "more than 2000000 places"),
    ] {
        file(size, nodes).solve("").refuses(message);
    }
    let many: String = (1..=5001).map(|node| format!("{node} {node} 0\n")).collect();
    file(5001, &many).solve("--revisit").refuses("up to 5000 locations");
}

#[test]
fn unreadable_plans_exit_2() {
    let folder = Folder::with(PROBLEM_V1);
    for (plan, message) in [
        ("", "plan: the file is empty"),
        ("TYPE : TOUR", "no TOUR_SECTION"),
        ("{", "malformed JSON"),
        ("{}", "the key 'routes' is missing"),
        (PROBLEM_V1, "this looks like a problem"),
        (&small_tsplib(""), "'TYPE ATSP' is not part of a tour"),
        (r#"{"version": 2, "tours": []}"#, "version 2 of the format"),
        (r#"{"routes": [{}]}"#, "routes[0]: the key 'path' is missing"),
        (r#"{"routes": [{"path": [0, "mill"]}]}"#, "routes[0].path[1]: expected a whole number"),
        (r#"{"routes": [], "value": 1, "value": 2}"#, "duplicate key 'value'"),
        (r#"{"routes": [], "solved_with": {"deadline": 5}}"#, "unknown key 'deadline'"),
        ("TOUR_SECTION\n0 1 2 -1", "nodes count from 1"),
        ("TOUR_SECTION\n1 2 -1 2 1 -1", "several tours"),
    ] {
        folder.verify(plan, "").refuses(message);
    }
    folder.run("verify - -").refuses("cannot both be standard input");
}
