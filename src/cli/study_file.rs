//! A JSON file beside a command's result, which only a run that gets far enough can fill.

use std::path::Path;

use super::console;
use crate::formats::Output;
use crate::model::Error;

pub(super) struct StudyFile {
    /// What it holds, such as "the trace".
    content: &'static str,
    pub(super) output: Output,
}

impl StudyFile {
    pub(super) fn new(content: &'static str, path: &Path) -> Self {
        Self { content, output: Output::new(path) }
    }

    /// Even a quiet run says if there is nothing to write, since an older file may be there.
    pub(super) fn write(&self, json: Option<String>) -> Result<(), Error> {
        let Some(json) = json else {
            let (name, content) = (self.output.name(), self.content);
            console::notes(&[format!("{name} was not written: the run ended without {content}")]);
            return Ok(());
        };
        self.output.write_text(json)
    }
}
