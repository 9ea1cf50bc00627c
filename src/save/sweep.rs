//! The files that a sweep is saved to.

use std::path::Path;

use crate::formats::{Output, write};
use crate::model::{Error, Sweep};

#[derive(Clone, Copy)]
enum Format {
    Json,
    Text,
    Csv,
    Html,
}

const EXTENSIONS: &[(&str, Format)] =
    &[("html", Format::Html), ("csv", Format::Csv), ("json", Format::Json), ("txt", Format::Text)];

pub(crate) struct SweepFile {
    pub(crate) output: Output,
    format: Format,
}

impl SweepFile {
    pub(crate) fn new(path: &Path) -> Result<Self, Error> {
        Ok(Self { format: super::format_of(path, EXTENSIONS)?, output: Output::new(path) })
    }

    pub(crate) fn write(&self, sweep: &Sweep) -> Result<(), Error> {
        match self.format {
            Format::Json => self.output.write_text(sweep.to_json()),
            Format::Text => self.output.write_text(sweep),
            Format::Csv => self.output.write(|out| write::sweep_csv(sweep, out)),
            Format::Html => self.output.write_text(sweep.to_html()),
        }
    }
}

impl Sweep {
    /// Writes the rows in the format of the path's extension: a curve as `.html`, or `.csv`, `.json`
    /// or `.txt`. If that fails, a file that was there stays whole.
    ///
    /// # Errors
    /// If the extension is unknown, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        SweepFile::new(path.as_ref())?.write(self)
    }
}
