//! Benchmark files with windows: VRPLIB, Solomon's format, `.sol`, and rounding to a step.

use serde_json::{Value, json};

use crate::support::{Folder, paths};

const SOLOMON: &str = "T3\r\n\r\nVEHICLE\r\nNUMBER     CAPACITY\r\n  3         20\r\n\r\nCUSTOMER\r
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME\r\n \r
    0      0      0      0      0     100      0\r
    1      1      2      5     20      22     10\r
    2      3      1      5      0       5     10\r
    3      2      5      5     20      22     10\r\n";

const VRPLIB: &str = "NAME : T3\nTYPE : VRPTW\nDIMENSION : 4\nVEHICLES : 3\nCAPACITY : 20
SERVICE_TIME : 10\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 2\n3 3 1\n4 2 5
DEMAND_SECTION\n1 0\n2 5\n3 5\n4 5\nTIME_WINDOW_SECTION\n1 0 100\n2 20 22\n3 0 5\n4 20 22
DEPOT_SECTION\n1\n-1\nEOF\n";

#[test]
fn both_formats_count_travel_alone_rounded_as_asked() {
    // Stops 1 and 3 need a vehicle each, and 2 goes before 3.
    let exact = 2.0 * 5f64.sqrt() + 10f64.sqrt() + 17f64.sqrt() + 29f64.sqrt();
    let value = |file, flags| Folder::with(file).plan(flags)["value"].as_f64().unwrap();
    assert!((value(SOLOMON, "") - exact).abs() < 1e-12);
    assert_eq!(value(VRPLIB, ""), 16.0);
    for file in [SOLOMON, VRPLIB] {
        assert_eq!(value(file, "--truncate-to 0.1"), 16.9);
        assert_eq!(value(file, "--round-to 0.25"), 17.25);
    }
    Folder::with(VRPLIB).solve("--round-to 0").refuses("cannot be a step");
}

#[test]
fn many_places_keep_every_step_exact_without_a_table() {
    let rows: String = (0..1600)
        .map(|row| format!("{row},{},0\n", f64::from(row) * 0.29 + 1e-9 * f64::from(row)))
        .collect();
    let folder = Folder::with(format!("name,x,y\n{rows}"));
    let plan = json!({"routes": [{"path": Value::from_iter((0..1600).chain([0]))}]});
    assert_eq!(folder.price(plan, "--truncate-to 0.01"), 927.42);
}

#[test]
fn sol_files_are_written_checked_and_started_from() {
    let folder = Folder::with(VRPLIB);
    let plan = folder.plan("--truncate-to 0.1 -o best.sol");
    assert!(
        folder.read("best.sol").ends_with("\nCost 16.9\n")
            && folder.read("best.sol").lines().count() == 3
    );
    assert_eq!(folder.price(folder.read("best.sol"), "--truncate-to 0.1"), 16.9);
    // The plan's own record brings the step back.
    assert_eq!(folder.price(&plan, ""), 16.9);
    assert_eq!(
        paths(&folder.plan("--truncate-to 0.1 --initial best.sol")).as_array().unwrap().len(),
        3
    );
    assert_eq!(folder.price("Route 1 : 2 1\nRoute #2:\nRoute #3: 3\nCost: 1", ""), 17.0);
    folder.verify("Route #1: 1 2\nRoute #2: 3", "").rejects("window closes at 5");
    folder.verify("Route #1: 2 1", "").rejects("no route visits '4'");
    folder.verify("Route #1: 2 1.5", "").refuses("line 1: there is no row");
}

#[test]
fn a_file_that_is_cut_short_or_reversed_is_refused() {
    Folder::with(VRPLIB.replace("2 20 22", "2 22 20")).solve("").refuses("of '2': it closes at 20");
    Folder::with(VRPLIB.replace("3 0 5\n", "3 0\n"))
        .solve("")
        .refuses("node 3 needs exactly two numbers");
    Folder::with(VRPLIB.split("TIME_WINDOW").next().unwrap())
        .solve("")
        .refuses("no TIME_WINDOW_SECTION");
    Folder::with(SOLOMON.replace("0       5     10", "0"))
        .solve("")
        .refuses("line 12: the line needs 7 numbers");
    Folder::with(format!("{SOLOMON}Depot 2\n")).solve("").refuses("expected a customer's row");
}
