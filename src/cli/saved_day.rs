//! A day that the planner saved, in place of a problem's file.

use std::io::Read;
use std::path::Path;

use crate::load::Source;
use crate::model::{Error, ProblemBuilder};
use crate::request::{Envelope, option_keys, reading, settings};

/// Its first key.
const MARK: &[u8] = b"\"fleetbound_day\"";

/// `None` if the file is anything else. Of `source` it keeps the flags.
pub(super) fn read(file: &Path, source: &Source) -> Option<Result<ProblemBuilder, Error>> {
    let mut start = Vec::new();
    file.is_file()
        .then(|| std::fs::File::open(file).ok())??
        .take(64)
        .read_to_end(&mut start)
        .ok()?;
    let text =
        start.windows(MARK.len()).any(|it| it == MARK).then(|| std::fs::read(file).ok())??;
    let problem = Envelope::read(&text, &option_keys()).and_then(|day| {
        let source = reading::apply(&day.options, source.served(day.problem.clone(), usize::MAX))?;
        settings::apply(&day.options, source.read()?)
    });
    Some(problem.map_err(|error| error.in_file(file.display().to_string())))
}
