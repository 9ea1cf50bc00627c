//! Squares and triangles, with and without names.

use super::{check, read_with, reads, refuses};
use crate::support::Folder;

const COSTS: &str = "0 4 9 | 6 0 2 | 5 3 0";
const MIRRORED: &str = "0 4 9 7 | 4 0 2 8 | 9 2 0 1 | 7 8 1 0";

#[test]
fn names_may_be_on_either_side_or_both() {
    for (text, names, note) in [
        ("0,4,9\n6,0,2\n5,3,0", "0 1 2", ""),
        (",a,b,c\na,0,4,9\nb,6,0,2\nc,5,3,0", "a b c", ""),
        ("from/to,a,b,c\na,0,4,9\nb,6,0,2\nc,5,3,0", "a b c", ""),
        ("a,b,c\na,0,4,9\nb,6,0,2\nc,5,3,0", "a b c", ""),
        ("a,b,c\n0,4,9\n6,0,2\n5,3,0", "a b c", ""),
        ("a,0,4,9\nb,6,0,2\nc,5,3,0", "a b c", ""),
        ("  a b c\na 0 4 9\nb 6 0 2\nc 5 3 0", "a b c", ""),
        (",c,A,b\na,9,0,4\nb,2,6,0\nc,0,5,3", "a b c", ""),
        (",x,y,z\nx,0,4,9\ny,6,0,2\nz,5,3,0", "x y z", ""),
        (",to a,to b,to c\na,0,4,9\nb,6,0,2\nc,5,3,0", "a b c", "named unlike the rows"),
        ("| |a|b|c|\n|---|---|---|---|\n|a|0|4|9|\n|b|6|0|2|\n|c|5|3|0|", "a b c", ""),
        (",a,b,c,Total\na,0,4,9,13\nb,6,0,2,8\nc,5,3,0,8\nTotal,11,7,11,29", "a b c", "'Total'"),
        (",a,b,Total\na,0,4,9\nb,6,0,2\nTotal,5,3,0", "a b Total", ""),
        (
            ",a,b,c,Remarks\na,0,4,9,toll\nb,6,0,2,\nc,5,3,0,",
            "a b c",
            "skipped the column 'Remarks'",
        ),
        (",a,b,\u{fc}\na,0,4,9\nb,6,0,2\nu\u{308},5,3,0", "a b u\u{308}", ""),
        ("start,b,end\n0,4,9\n6,0,2\n5,3,0", "start b end", ""),
        ("x,y,z\n0,4,9\n6,0,2\n5,3,0", "x y z", ""),
        ("Da Lat,0,4,9\nb,6,0,2\nc,5,3,0", "Da Lat b c", ""),
        ("1,4,9\n6,2,2\n5,3,7", "0 1 2", "its diagonal is not 0"),
        ("id,name,a,b,c\n7,a,0,4,9\n8,b,6,0,2\n9,c,5,3,0", "a b c", "before the rows' names"),
        ("May\n,,To\n,,a,b,c\nFrom,a,0,4,9\n,b,6,0,2\n,c,5,3,0", "a b c", "before the rows' names"),
        ("# by car\n0 4 9\n6 0 2\n5 3 0", "0 1 2", "skipped 1 row above"),
        ("Times to the minute\n0 4 9\n6 0 2\n5 3 0", "0 1 2", "skipped 1 row above"),
        (",4,9\n6,,2\n5,3", "0 1 2", ""),
        ("3\n0 4 9\n6 0 2\n5 3 0", "0 1 2", "skipped 1 row above"),
    ] {
        reads(text, &format!("{names} | {COSTS}"), note);
    }
    reads("0", "0 | 0", "");
    reads(",a\na,0", "a | 0", "");
    reads(",a,b\na,0,4\nb,6,0", "a b | 0 4 | 6 0", "");
    reads("a,b\n0,4\n6,0", "a b | 0 4 | 6 0", "");
}

#[test]
fn numbers_are_names_where_the_table_shows_it() {
    for (text, names, note) in [
        (",0,1,2\n0,0,4,9\n1,6,0,2\n2,5,3,0", "0 1 2", ""),
        ("id,30,10,20\n10,9,0,4\n20,2,6,0\n30,0,5,3", "10 20 30", ""),
        (",1,2,3\n1,,4,9\n2,6,,2\n3,5,3,", "1 2 3", "read as names"),
        ("1 2 3\n1 0 4 9\n2 6 0 2\n3 5 3 0", "1 2 3", ""),
        ("0,1,2\n0,4,9\n6,0,2\n5,3,0", "0 1 2", "the first row is read as names"),
        ("7,0,4,9\n8,6,0,2\n9,5,3,0", "7 8 9", "the first column is read as names"),
    ] {
        reads(text, &format!("{names} | {COSTS}"), note);
    }
    reads("0,4,9,7\n4,0,2,8\n9,2,0,1\n7,8,1,0", &format!("0 1 2 3 | {MIRRORED}"), "");
    reads("-,4,9,7\n4,-,2,8\n9,2,-,1\n7,8,1,-", &format!("0 1 2 3 | {MIRRORED}"), "");
    reads(",4,9,7\n4,,2,8\n9,2,,1\n7,8,1,", &format!("0 1 2 3 | {MIRRORED}"), "--labels yes");

    let unclear = ",10,20,40\n10,,4,9\n20,6,,2\n40,5,3,";
    refuses(
        unclear,
        "line 1: the first row and column may be names or costs; say which with --labels",
    );
    check(read_with(unclear, |it| it.labels(true)), &format!("10 20 40 | {COSTS}"), "", "yes");
    let as_costs = "0 1 2 3 | 0 10 20 40 | 10 0 4 9 | 20 6 0 2 | 40 5 3 0";
    check(read_with(unclear, |it| it.labels(false)), as_costs, "", "no");
}

/// Each way to write a triangle: which half, with the diagonal or not, padded or not, named or not.
#[test]
fn every_triangle_is_mirrored() {
    let costs = [[0, 4, 9, 7], [4, 0, 2, 8], [9, 2, 0, 1], [7, 8, 1, 0]];
    for form in 0..64 {
        let [upper, diagonal, padded, header, side, spaced] =
            [0, 1, 2, 3, 4, 5].map(|bit| form >> bit & 1 == 1);
        if padded && spaced {
            continue;
        }
        let mut lines =
            Vec::from_iter(header.then(|| if side { ",a,b,c,d" } else { "a,b,c,d" }.to_owned()));
        for (from, name) in ["a", "b", "c", "d"].into_iter().enumerate() {
            let cell = |to: usize| match if to == from { diagonal } else { (to > from) == upper } {
                true => Some(costs[from][to].to_string()),
                false => padded.then(String::new),
            };
            lines.push(
                side.then(|| name.to_owned())
                    .into_iter()
                    .chain((0..4).filter_map(cell))
                    .collect::<Vec<_>>()
                    .join(","),
            );
        }
        let text = lines.join("\n").replace(',', if spaced { " " } else { "," });
        let names = if header || side { "a b c d" } else { "0 1 2 3" };
        reads(text, &format!("{names} | {MIRRORED}"), "both ways (else --directed)");
    }
}

#[test]
fn one_way_costs_stay_so_when_asked_or_spelled_out() {
    let one_way = "0 1 2 | 0 4 9 | inf 0 2 | inf inf 0";
    check(
        read_with("0,4,9\n,0,2\n,,0", |it| it.directed(true)),
        one_way,
        "3 empty cells",
        "directed",
    );
    reads("0,4,9\ninf,0,2\ninf,inf,0", one_way, "");
    reads(
        "0,4,9\n0,0,2\n0,0,0",
        "0 1 2 | 0 4 9 | 0 0 2 | 0 0 0",
        "every cost below the diagonal is 0",
    );
}

#[test]
fn a_damaged_table_names_the_place_and_the_cause() {
    for (text, message) in [
        ("0,4,9\n6,0,2", "line 1: the table is not square: it has 2 rows and 3 columns"),
        ("0,4,9\n6,0\n5,3,0", "line 2: the row has 2 costs, but the table has 3 locations"),
        ("0,4,9\n6,0,2\n5,3", "line 3: the row has 2 costs"),
        ("0,4,9\n6,0,2\n5,3,0\n\n0,1,1\n1,0,1\n1,1,0", "not square"),
        ("New York Salem\nNew York 0 4\nSalem 6 0", "quotes around a name with spaces"),
        ("0 4 9\n6 2\n5 3 0", "line 2: the row has 2 costs"),
        ("0,4,9\n6,0,2,5\n5,3,0", "line 2: the row has 4 costs"),
        ("0,4,9\n6,0,two\n5,3,0", "line 2, column 3: expected a cost, found 'two'"),
        ("0,4,nine\n6,0,2\n5,3,0", "line 1, column 3: expected a cost, found 'nine'"),
        ("0,-4,9\n6,0,2\n5,3,0", "line 1, column 2: the cost -4 is negative"),
        ("0,1e999\n1,0", "above the limit"),
        (",a,b\na,0,4,5\nb,6,0", "line 2, column 4: the row has 3 costs"),
        (",a,b,c\na,0,4,9\nb,6,0,2", "column 4: the column 'c' has no row"),
        (",a,b\na,0,4\nb,6,0\nc,5,3", "line 4: the row 'c' has no column"),
        (
            ",yard,mill,dock\nyard,0,4,9\nmlil,6,0,2\ndock,5,3,0",
            "'mill' has no row; did you mean 'mlil'?",
        ),
        (
            ",a,b,c\na,0,4,9\na,6,0,2\nc,5,3,0",
            "line 3, column 1: the name 'a' is a duplicate of line 2",
        ),
        (",a,b,b\na,0,4,9\nb,6,0,2\nc,5,3,0", "line 1, column 4: the name 'b' is a duplicate"),
        (",p,q\na,3,4\nb,6,7", "the column 'p' has no row"),
        ("a,43.7,7.4\nb,43.8,7.5\nc,43.6,7.3", "give it a header: name,lat,lon"),
        ("1,20,30\n2,40,50\n3,60,10\n4,5,5", "give it a header"),
    ] {
        refuses(text, message);
    }
}

#[test]
fn a_plan_that_uses_a_stand_in_says_so() {
    let note = "from 'a' to 'b' at a cost of 999999, which looks like a stand-in for no way";
    Folder::with(",a,b\na,0,999999\nb,6,0").solve("").exits(0, note);
    for avoided_or_ordinary in ["0,4,999999\n6,0,2\n5,3,0", "0,999\n870,0"] {
        assert_eq!(Folder::with(avoided_or_ordinary).solve("").succeeds().stderr, "");
    }
}

#[test]
fn distances_become_times_at_a_speed() {
    let kilometres = "km,a,b\na,0,4\nb,6,0";
    check(read_with(kilometres, |it| it.speed(40.0)), "a b | 0 360 | 540 0", "", "km");
    check(read_with("0,4\n6,0", |it| it.speed(40.0)), "0 1 | 0 0.1 | 0.15 0", "", "no unit");
    Folder::with(kilometres)
        .solve("--unit mi")
        .refuses("the costs are in kilometres, not in miles");
    Folder::with(kilometres).solve("--cost time").refuses("add --speed");
    Folder::with("0,4\n6,0").solve("--speed 25mph").refuses("say theirs with --unit");
    Folder::with("0,4\n6,0").solve("--speed 25 --unit min").refuses("--speed needs distances");
}
