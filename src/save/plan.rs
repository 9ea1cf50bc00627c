//! The files that a plan is saved to.

use std::path::Path;

use crate::formats::{Output, write};
use crate::model::{Error, Plan};

#[derive(Clone, Copy)]
enum Format {
    Json,
    Text,
    Tour,
}

const EXTENSIONS: &[(&str, Format)] =
    &[("json", Format::Json), ("txt", Format::Text), ("tour", Format::Tour)];

pub(crate) struct PlanFile {
    pub(crate) output: Output,
    format: Format,
}

impl PlanFile {
    pub(crate) fn new(path: &Path) -> Result<Self, Error> {
        Ok(Self { format: super::format_of(path, EXTENSIONS)?, output: Output::new(path) })
    }

    /// Finds now whether the format can hold the plans of `problem`.
    #[cfg(feature = "cli")]
    pub(crate) fn check_format(&self, problem: &crate::model::Problem) -> Result<(), Error> {
        let checked = match self.format {
            Format::Tour => write::check_tour(problem),
            Format::Json | Format::Text => Ok(()),
        };
        checked.map_err(|error| error.in_file(self.output.name()))
    }

    pub(crate) fn write(&self, plan: &Plan) -> Result<(), Error> {
        let output = &self.output;
        let written = match self.format {
            Format::Json => output.write_text(plan.to_json()),
            Format::Text => output.write_text(plan),
            Format::Tour => {
                write::tour(plan, &output.file_name()).and_then(|tour| output.write_text(tour))
            }
        };
        written.map_err(|error| error.in_file(output.name()))
    }
}

impl Plan {
    /// Writes the plan in the format of the path's extension: `.json`, `.txt` or TSPLIB's `.tour`.
    /// If that fails, a file that was there stays whole.
    ///
    /// # Errors
    /// If the extension is unknown, the format cannot hold the plan, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        PlanFile::new(path.as_ref())?.write(self)
    }
}
