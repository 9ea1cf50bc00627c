//! What the targets share. They go through the public interface, as a user's files do.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use fleetbound::{ErrorKind, Problem, Source};
use tempfile::TempDir;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

/// A table for stops, fleets and plans to refer to.
pub static TABLE: LazyLock<PathBuf> = LazyLock::new(|| {
    file(
        "table",
        b"minutes,yard,mill,007,dock\nyard,0,4,9,7\nmill,6,0,2,8\n007,5,3,0,1\ndock,2,inf,6,0",
    )
});

pub static PROBLEM: LazyLock<Problem> = LazyLock::new(|| read(Source::new(&*TABLE)).unwrap());

pub fn file(name: &str, content: &[u8]) -> PathBuf {
    let path = FOLDER.path().join(name);
    std::fs::write(&path, content).unwrap();
    path
}

/// A refusal must blame the input, in a line that is safe to print.
pub fn read(source: Source) -> Option<Problem> {
    let problem = source.read().and_then(|builder| builder.build());
    problem
        .inspect_err(|error| {
            assert_eq!(error.kind(), ErrorKind::BadInput, "{error}");
            assert!(!error.to_string().contains(char::is_control), "{error:?}");
        })
        .ok()
}

/// Reads `content` as a problem. Its length picks the settings, so that any file can be a seed.
pub fn read_problem(content: &[u8]) {
    let path: &Path = &file("problem", content);
    read(match content.len() % 8 {
        0 => Source::new(path).directed(true).labels(true),
        1 => Source::new(path).decimal_comma(true).labels(false),
        2 => Source::new(path).speed(40.0),
        _ => Source::new(path),
    });
}
