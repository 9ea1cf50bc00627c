//! Saves results, each in the format that its file's extension names.

mod costs;
mod plan;
mod sweep;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::model::Error;
use crate::model::wording::listed;

#[cfg(feature = "cli")]
pub(crate) use {
    costs::CostsFile,
    plan::{PlanFile, plan_bytes},
    sweep::SweepFile,
};

/// The format whose extension `path` has, in any case.
fn format_of<Format: Copy>(path: &Path, known: &[(&str, Format)]) -> Result<Format, Error> {
    let extension = path.extension().unwrap_or_default();
    let found = known.iter().find(|(ending, _)| extension.eq_ignore_ascii_case(ending));
    found.map(|&(_, format)| format).ok_or_else(|| {
        let endings = listed(known.iter().map(|(ending, _)| format!(".{ending}")), "or");
        Error::bad_input("the extension names no output format")
            .in_file(path.display().to_string())
            .fix(format!("use {endings}"))
    })
}
