//! One row per arc.

use fleetbound::Measure;

use super::{check, read_with, reads, refuses};
use crate::support::Folder;

const BOTH_WAYS: &str = "a b c | 0 4 9 | 4 0 2 | 9 2 0";

#[test]
fn headers_are_optional_and_spelled_in_many_ways() {
    for header in ["from,to,cost\n", "Origin ID,Destination ID,Minutes\n", "von,nach,Kosten\n", ""]
    {
        reads(format!("{header}a,b,4\na,c,9\nb,c,2"), BOTH_WAYS, "both ways");
    }
    reads("cost;to;from\n4;b;a\n9;c;a\n2;c;b\n0;c;c", BOTH_WAYS, "both ways");
    reads(
        "10 2 6\n2 10 4\n2 3 1\n3 10 5",
        "2 3 10 | 0 1 4 | inf 0 5 | 6 inf 0",
        "2 unlisted arcs are read as no way",
    );
    let records = r#"[{"from": "a", "to": "b", "cost": 4}, {"from": "b", "to": "a", "cost": 6}]"#;
    reads(records, "a b | 0 4 | 6 0", "");
}

#[test]
fn one_way_arcs_are_kept_by_the_flag_or_by_one_pair() {
    let ring = "from,to,cost\na,b,4\nb,c,2\nc,a,5\n";
    check(
        read_with(ring, |it| it.directed(true)),
        "a b c | 0 4 inf | inf 0 2 | 5 inf 0",
        "3 unlisted",
        ring,
    );
    reads(format!("{ring}b,a,6\nb,a,6"), "a b c | 0 4 inf | 6 0 2 | 5 inf 0", "2 unlisted");
    reads(
        format!("{ring}b,a,"),
        "a b c | 0 4 inf | inf 0 2 | 5 inf 0",
        "no cost is read as no way",
    );
}

#[test]
fn arcs_that_lead_everywhere_as_they_are_stay_one_way() {
    let (ring, one_way) =
        ("from,to,cost\na,b,4\nb,c,2\nc,a,9\n", "a b c | 0 4 inf | inf 0 2 | 9 inf 0");
    let folder = Folder::with(ring);
    folder.write("picks", "name\nb\n");
    assert_eq!(folder.plan("--stops picks --revisit")["value"], 15);
    assert_eq!(folder.plan("--stops picks --revisit --undirected")["value"], 8);
    folder.solve("--directed --undirected").refuses("cannot be used with");

    for text in [ring, ",a,b,c\na,0,4,\nb,,0,2\nc,9,,0\n"] {
        reads(text, one_way, "each is one-way (else --undirected)");
        check(read_with(text, |it| it.directed(false)), BOTH_WAYS, "both ways", text);
    }
    // No way leads to a, or none from it.
    reads("from,to,cost\na,b,4\nb,c,2\nc,a,inf", "a b c | 0 4 inf | 4 0 2 | inf 2 0", "both ways");
    reads("from,to,cost\n1,0,4\n2,0,9\n2,1,2", "0 1 2 | 0 4 9 | 4 0 2 | 9 2 0", "both ways");
    let mixed = Folder::with(format!("{ring}b,a,6"));
    mixed.solve("--undirected").exits(0, "so no cost is mirrored");
}

#[test]
fn the_cost_is_chosen_among_several_columns() {
    let text = "from,to,distance_km,time (min)\na,b,1.5,4\nb,a,2.5,6";
    reads(text, "a b | 0 4 | 6 0", "the costs are 'time (min)', not 'distance_km'");
    check(
        read_with(text, |it| it.cost(Measure::Distance)),
        "a b | 0 1.5 | 2.5 0",
        "the costs are",
        text,
    );
    let unclear = "from,to,car,bike\na,b,1,4\nb,a,2,6";
    refuses(unclear, "the costs may be 'car' or 'bike'; leave out the others with --ignore");
    check(read_with(unclear, |it| it.ignore("Car")), "a b | 0 4 | 6 0", "", unclear);
}

#[test]
fn a_slip_in_a_name_adds_no_location_in_silence() {
    let with = |name: &str| format!("from,to,cost\nyard,b,4\nb,{name},6");
    reads(with("YARD"), "yard b | 0 4 | 6 0", "read as one location: 'yard' and 'YARD'");
    let apart = "yard b yard. | 0 4 inf | 4 0 6 | inf 6 0";
    reads(with("yard."), apart, "read as two locations: 'yard' and 'yard.'");
    reads(with("B"), &apart.replace("yard.", "B"), "both ways");
}

#[test]
fn bad_arcs_name_their_line() {
    for (rows, message) in [
        (
            "a,b,4\nb,a,1\na,b,5",
            "line 4: the arc from 'a' to 'b' costs 5, but 4 in line 2; keep one",
        ),
        ("a,,4", "line 2, column 2: the name is missing"),
        ("a,b,far", "line 2, column 3: expected a cost, found 'far'"),
        ("a,b,4,5", "line 2, column 4: the row has 4 cells"),
        ("", "no arc follows the header"),
    ] {
        refuses(format!("from,to,cost\n{rows}"), message);
    }
}
