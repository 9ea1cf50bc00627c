//! The formats of public benchmark sets beyond windows. In each file one rule changes the optimum.

use std::fs;

use serde_json::json;

use crate::outside_data::data;
use crate::support::{Folder, paths};

/// Four nodes on a line, at 0, 10, 20 and 40, of which the first is the depot.
fn vrplib(kind: &str, rest: &str) -> String {
    format!(
        "TYPE: {kind}\nDIMENSION: 4\nVEHICLES: 2\nEDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION\n1 0 0\n2 10 0\n3 20 0\n4 40 0\n{rest}\nEOF\n"
    )
}

const DEMANDS: &str = "DEMAND_SECTION\n1 0\n2 5\n3 5\n4 5\n";

const LI_AND_LIM: &str = "2\t10\t1\n0 0 0 0 0 200 0 0 0\n1 10 0 8 0 200 5 0 3\n2 20 0 8 0 200 5 0 4
3 30 0 -8 0 200 5 1 0\n4 40 0 -8 0 200 5 2 0\n";

const SARTORI: &str =
    "NAME: two\nTYPE: PDPTW\nSIZE: 3\nROUTE-TIME: 60\nTIME-WINDOW: 60\nCAPACITY: 9
NODES\n0 41.3 2.1 0 0 60 0 0 0\n1 41.4 2.1 -3 0 60 5 2 0\n2 41.3 2.2 3 0 60 5 0 1
EDGES\n0 1 9\n8 0 2\n3 7 0\nEOF\n";

const TOUR: &str = "3\n0 1 9\n8 0 2\n3 7 0\n0 99\n12 30\n0 10\n# Sum of service times: 0\n";

const ORDERING: &str = "TYPE: SOP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n4\n0 1 5 99\n-1 0 -1 6\n-1 7 0 1\n-1 -1 -1 0\nEOF";

const TOWNS: &str = "NAME: land-tw-d2-n4-k2\nTYPE: CVRPTW\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_UNIT_OF_MEASUREMENT: sec\nCAPACITY: 9
NODE_COORD_SECTION\n70 50.1 4.1 NORTH\n0 50.2 4.2 SOUTH\n15 50.3 4.3 MILL TOWN\n8 50.4 4.4 PORT
EDGE_WEIGHT_SECTION\n0 9 1 5\n9 0 5 2\n1 5 0 1\n5 2 1 0
DEMAND_SECTION\n70 0 0 99 0\n0 0 0 99 0\n15 5 0 50 3\n8 5 0 50 3\nDEPOT_SECTION\n70\n0\n-1\nEOF";

#[test]
fn each_section_of_vrplib_is_honoured() {
    let windows = "TIME_WINDOW_SECTION\n1 0 500\n2 0 10\n3 0 500\n4 0 500\n";
    let reloads = "CAPACITY: 5\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2";
    for (kind, rest, value) in [
        ("MDVRP", "DEPOT_SECTION\n1\n4\nVEHICLES_DEPOT_SECTION\n1 4\n2 4".into(), 60),
        ("CVRP", "CAPACITY_SECTION\n1 5\n2 10".into(), 100),
        ("CVRP", "VEHICLES_FIXED_COST_SECTION\n1 7\n2 3".into(), 83),
        ("CVRP", "VEHICLES_UNIT_DISTANCE_COST_SECTION\n1 3\n2 2".into(), 160),
        ("CVRP", "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 4\n2 3".into(), 120),
        ("CVRP", "SERVICE_TIME: 5\nVEHICLES_MAX_DURATION: 90".into(), 100),
        (
            "CVRP",
            "VEHICLES_MAX_DISTANCE_SECTION\n1 79\n2 80\nVEHICLES_FIXED_COST_SECTION\n1 0\n2 99"
                .into(),
            179,
        ),
        ("CVRP", "PRIZE_SECTION\n1 0\n2 1\n3 0\n4 39".into(), 79),
        ("GVRP", "MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 3 4".into(), 40),
        ("MTVRP", reloads.into(), 140),
        ("CVRP", format!("{windows}RELEASE_TIME_SECTION\n1 0\n2 0\n3 0\n4 1"), 100),
    ] {
        let folder = Folder::with(vrplib(kind, &format!("{DEMANDS}{rest}")));
        let plan = folder.plan("-o plan.sol");
        assert_eq!((&plan["value"], &plan["status"]), (&json!(value), &json!("optimal")), "{rest}");
        assert_eq!(folder.price(folder.read("plan.sol"), ""), f64::from(value), "{rest}");
    }
    let once = vrplib("MTVRP", &format!("{DEMANDS}{reloads}\nVEHICLES_MAX_RELOADS: 0"));
    Folder::with(once).solve("").exits(3, "");
}

#[test]
fn backhauls_come_last_and_never_alone() {
    let loads =
        "CAPACITY: 9\nDEMAND_SECTION\n1 0\n2 4\n3 0\n4 4\nBACKHAUL_SECTION\n1 0\n2 0\n3 5\n4 0";
    let folder = Folder::with(vrplib("VRPB", loads));
    assert_eq!(folder.price("Route 1: 1 3 2", ""), 80.0);
    folder.verify("Route 1: 1 2 3", "").rejects("forbidden");
    folder.verify("Route 1: 1 3\nRoute 2: 2", "").rejects("forbidden");
    folder.solve("--revisit").refuses("backhaul before a delivery");
    assert_eq!(Folder::with(vrplib("VRPSPD", loads)).price("Route 1: 1 2 3", ""), 80.0);
}

#[test]
fn the_other_formats_keep_their_rules() {
    for (file, value, first) in [
        (LI_AND_LIM, 100, json!([0, 1, 3, 2, 4, 0])),
        (SARTORI, 24, json!([0, 2, 1, 0])),
        (TOUR, 24, json!([0, 2, 1, 0])),
        (ORDERING, 18, json!([0, 2, 1, 3])),
        (TOWNS, 6, json!([0, 2, 0])),
    ] {
        let plan = Folder::with(file).plan("");
        assert_eq!((&plan["value"], &paths(&plan)[0]), (&json!(value), &first), "{file}");
    }
    Folder::with(TOWNS).solve("").exits(0, "2 vehicles, which take the depots in turn");
    assert_eq!(Folder::with(TOWNS).plan("")["routes"][0]["names"][1], "MILL TOWN");
}

#[test]
fn faults_name_their_place() {
    let with = |rest: &str| vrplib("CVRP", &format!("{DEMANDS}{rest}"));
    for (file, message) in [
        (with("CAPACITY_SECTION\n1 5"), "CAPACITY_SECTION needs 2 vehicles"),
        (with("CAPACITY_SECTION\n1 5\n3 5"), "line 17, CAPACITY_SECTION: there is no vehicle 3"),
        (with("CAPACITY: 5\nCAPACITY_SECTION\n1 5\n2 5"), "are both given"),
        (with("CAPACITY_SECTION\n1 5\n2 5").replace("VEHICLES: 2\n", ""), "needs VEHICLES before"),
        (with("VEHICLES_DEPOT_SECTION\n1 1\n2 3"), "node 3, which is no depot"),
        (with("VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 9\n2"), "there is no node 9"),
        (with("MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2 3\n2 3"), "node 3 is in a group already"),
        (vrplib("VRPB", DEMANDS), "the file has no BACKHAUL_SECTION"),
        (LI_AND_LIM.replace("-8 0 200 5 2", "-7 0 200 5 2"), "line 4: node 2 has no delivery"),
        (LI_AND_LIM.replace("10\t1", "10\t2"), "the speed is 2"),
        (LI_AND_LIM.replace("\n3 30", "\n5 30"), "node 3 should come here"),
        (SARTORI.replace("3 7 0\n", ""), "needs 9 numbers"),
        (SARTORI.replace("SIZE", "BREAKS"), "unknown keyword 'BREAKS'"),
        (TOUR.replace("12 30", "30 12"), "the window of node 1"),
        (ORDERING.replace("-1 7 0", "-1 -1 0"), "circle"),
        (ORDERING.replace("-1 7 0 1", "-1 7 0 -1"), "after the last"),
        (TOWNS.replace("15 5 0", "16 5 0"), "there is no node 16"),
    ] {
        Folder::with(file).solve("").refuses(message);
    }
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn each_public_file_opens_and_each_published_plan_is_valid_at_its_reference() {
    let (table, mut count) = (fs::read_to_string(data("public.csv")).unwrap(), 0);
    for line in table.lines().skip(1) {
        let cells: Vec<_> = line.split(',').collect();
        let [file, flags, reference, solution] = [2, 4, 5, 7].map(|column| cells[column]);
        let folder = Folder::with(fs::read(data(file)).unwrap());
        if solution.is_empty() {
            folder.verify("Route 1:", flags).exits(1, "");
            continue;
        }
        // A reference is rounded to the places that it shows.
        let places = reference.split_once('.').map_or(0, |it| it.1.len());
        let value =
            folder.price(String::from_utf8_lossy(&fs::read(data(solution)).unwrap()), flags);
        assert_eq!(format!("{value:.places$}"), reference, "{file}");
        count += 1;
    }
    assert!(count > 0);
    for file in data("public/dialects").read_dir().unwrap() {
        Folder::with(fs::read(file.unwrap().path()).unwrap()).plan("--iterations 2000 --threads 1");
    }
}
