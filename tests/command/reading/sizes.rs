//! What is too large is refused before it takes time or memory.

use super::arrays::npy;
use super::refuses;
use crate::support::Folder;

const TOO_MANY: &str = "more than 30000 locations";

#[test]
fn declared_sizes_are_not_believed() {
    refuses(npy("'<f8'", "False", "(4000000000, 4000000000)", &[]), TOO_MANY);
    let claim = npy("'<f8'", "False", "(30000, 30000)", &[0; 64]);
    refuses(&claim, "the file holds fewer");
    Folder::with("").run_with_stdin("solve -", claim).refuses("the file holds fewer");
    refuses(r#"[{"originIndex": 1e12, "duration": "1s"}]"#, TOO_MANY);
    refuses(
        r#"[{"originIndex": 29999, "destinationIndex": 29999, "duration": "1s"}]"#,
        "is missing",
    );
}

#[test]
fn a_stream_is_refused_where_it_passes_a_limit() {
    let row = "1,".repeat(40_000);
    for start in ["", "[[", r#"{"costs": [["#, r#"{"durations": [["#] {
        refuses(format!("{start}{row}"), TOO_MANY);
    }
    refuses("1,2\n".repeat(40_000), TOO_MANY);
    refuses("1".repeat(6 << 20), "line 1: the line is longer than the limit of 4 MiB");
    for start in ["[", r#"{"code": "Ok", "sources": "#] {
        refuses(format!("{start}{}", "[".repeat(100_000)), "limit of 127 levels");
    }
}

#[test]
fn the_limits_on_a_line_and_on_nesting_are_exact_and_named() {
    let list = |length: usize| {
        Folder::with(format!("name,x,y\r\n{},3,4\r\na,0,0\r\n", "n".repeat(length - 4)))
    };
    assert_eq!(list(4 << 20).plan("")["value"], 10);
    list((4 << 20) + 1).solve("").refuses("line 2: the line is longer than the limit of 4 MiB");

    let reply = |levels: usize| {
        let [open, close] = ["[", "]"].map(|bracket| bracket.repeat(levels - 1));
        Folder::with(format!(r#"{{"durations": [[0, 4], [6, 0]], "extra": {open}{close}}}"#))
    };
    assert_eq!(reply(127).plan("")["value"], 10);
    reply(128).solve("").refuses("nested deeper than the limit of 127 levels");
}

#[test]
#[cfg(unix)]
fn a_huge_file_is_refused_by_its_size() {
    for (gibibytes, message) in [(3, "limit of 2 GiB"), (9, "limit of 8 GiB")] {
        let folder = Folder::with("1,2\n".repeat(40_000));
        let file = std::fs::File::options().write(true).open(folder.path("problem")).unwrap();
        file.set_len(gibibytes << 30).unwrap();
        folder.solve("").refuses(message);
    }
}

/// Solves `problem` in a process that has 200 MB of addresses.
#[cfg(target_os = "linux")]
fn solve_in_little_memory(folder: &Folder) -> crate::support::Run {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", r#"ulimit -v 200000 && exec "$0" solve "$1""#, crate::support::BINARY]);
    // Else each thread may set 64 MB of addresses aside.
    shell.env("MALLOC_ARENA_MAX", "1").arg(folder.path("problem")).output().unwrap().into()
}

#[test]
#[cfg(target_os = "linux")]
fn a_table_that_the_memory_cannot_hold_is_refused_at_its_first_row() {
    let tsplib = |size: usize, layout: &str, costs: &str| {
        format!("DIMENSION: {size}\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{costs}")
    };
    let chain: String = (0..11_999).map(|from| format!("{from},{},1\n", from + 1)).collect();
    for (problem, need) in [
        (tsplib(12_000, "FULL_MATRIX", "0 1"), "12000 locations needs 288 MB"),
        (tsplib(7_500, "FULL_MATRIX", "0 1 70000"), "7500 locations needs 225 MB"),
        (tsplib(6_000, "UPPER_ROW", "1 0.1234567"), "6000 locations needs 288 MB"),
        (format!("from,to,cost\n{chain}"), "12000 locations needs 288 MB"),
        (format!(r#"{{"costs": [{:?}]}}"#, [1; 12_000]), "12000 locations needs 288 MB"),
    ] {
        solve_in_little_memory(&Folder::with(problem)).refuses(need);
    }
    for (start, need) in [
        (npy("'<i2'", "False", "(12000, 12000)", &[]), "12000 locations needs 288 MB"),
        ("1,2\n".repeat(40_000).into(), "the text needs 300 MB"),
    ] {
        let folder = Folder::with(start);
        let file = std::fs::File::options().write(true).open(folder.path("problem")).unwrap();
        file.set_len(300_000_000).unwrap();
        solve_in_little_memory(&folder).refuses(need);
    }
}

#[test]
fn many_coordinates_are_never_made_into_a_table() {
    let places: String = (0..30_001).map(|x| format!("{x},0\n")).collect();
    let folder = Folder::with(format!("x,y\n{places}"));
    folder.run("matrix problem").refuses(TOO_MANY);
    folder.solve("--revisit").refuses("up to 5000 locations");
    folder.write("stops", "name\n0\n30000\n");
    let part = folder.run("matrix problem --stops stops").succeeds();
    assert_eq!(part.stdout, "name,0,30000\n0,0,30000\n30000,30000,0\n");
}
