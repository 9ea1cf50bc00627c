//! The files that people have give the costs that they meant, or an error that names the cause.

mod arcs;
mod arrays;
mod days;
mod fleets;
mod forms;
mod places;
mod replies;
mod samples;
mod sizes;
mod stops;
mod tables;
pub mod workbooks;

use fleetbound::{Problem, Source};

use crate::support::Folder;

/// `settings` adjusts how `content` is read.
fn read_with(
    content: impl AsRef<[u8]>,
    settings: impl FnOnce(Source) -> Source,
) -> Result<Problem, String> {
    let folder = Folder::with(content);
    let problem = settings(Source::new(folder.path("problem"))).read().and_then(|it| it.build());
    problem.map_err(|error| error.to_string())
}

/// The names and the costs, as `a b | 0 4 | 6 0`.
fn shown(problem: &Problem) -> String {
    let size = problem.names().len();
    let row =
        |from| (0..size).map(|to| problem.cost(from, to).to_string()).collect::<Vec<_>>().join(" ");
    [problem.names().join(" ")]
        .into_iter()
        .chain((0..size).map(row))
        .collect::<Vec<_>>()
        .join(" | ")
}

/// Whether `problem` has the `expected` costs, and one note with `note` in it or, if that is
/// empty, none.
#[track_caller]
fn check(problem: Result<Problem, String>, expected: &str, note: &str, case: &str) {
    let problem = problem.unwrap_or_else(|error| panic!("{case:?}: {error}"));
    let notes = problem.notes();
    assert_eq!(shown(&problem), expected, "{case:?}: {notes:?}");
    assert_eq!(notes.len(), usize::from(!note.is_empty()), "{case:?}: {notes:?}");
    assert!(notes.concat().contains(note), "{case:?}: {notes:?}");
}

#[track_caller]
fn reads(content: impl AsRef<[u8]>, expected: &str, note: &str) {
    check(read_with(&content, |it| it), expected, note, &String::from_utf8_lossy(content.as_ref()));
}

#[track_caller]
fn refuses(content: impl AsRef<[u8]>, message: &str) {
    let case = String::from_utf8_lossy(content.as_ref());
    match read_with(&content, |it| it) {
        Ok(problem) => panic!("{case:?} was read as {}", shown(&problem)),
        Err(error) => assert!(error.contains(message), "{case:?}: {error}"),
    }
}
