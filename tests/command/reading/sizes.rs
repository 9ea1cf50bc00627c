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
    refuses("1".repeat(6 << 20), "a line is longer than 4 MiB");
    for start in ["[", r#"{"code": "Ok", "sources": "#] {
        refuses(format!("{start}{}", "[".repeat(100_000)), "recursion limit");
    }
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
