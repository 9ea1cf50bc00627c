//! A day that the planner saved, in place of a problem's file.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::load::Source;
use crate::model::{Error, ProblemBuilder};
use crate::request::{Envelope, Keywords, option_keys, reading, settings};

/// Its first key.
const MARK: &[u8] = b"\"fleetbound_day\"";

pub(super) struct SavedDay {
    pub(super) source: Source,
    pub(super) options: Keywords,
}

impl SavedDay {
    /// `None` if the file is anything else. The `flags` override its options, and replace those of
    /// the keys `replaced`.
    pub(super) fn open(
        file: &Path,
        flags: &Source,
        replaced: &[&str],
    ) -> Option<Result<Self, Error>> {
        let day = Envelope::read(&content_if_marked(file)?, &option_keys());
        Some(day.and_then(|Envelope { problem, mut options, .. }| {
            options.values.retain(|(key, _)| !replaced.contains(&key.as_str()));
            let source = reading::apply(&options, flags.served(problem, usize::MAX))?;
            Ok(Self { source: source.overridden_by(flags), options })
        }))
    }

    pub(super) fn read(self) -> Result<ProblemBuilder, Error> {
        settings::apply(&self.options, self.source.read()?)
    }
}

fn content_if_marked(path: &Path) -> Option<Vec<u8>> {
    // What is read from a pipe would be lost to the problem's own reader.
    let mut file = path.is_file().then(|| File::open(path))?.ok()?;
    let mut bytes = Vec::new();
    (&mut file).take(64).read_to_end(&mut bytes).ok()?;
    if !bytes.windows(MARK.len()).any(|it| it == MARK) {
        return None;
    }
    file.read_to_end(&mut bytes).ok()?;
    Some(bytes)
}
