//! Keeps the files that a command writes off those that it reads, and off each other.

use std::path::{Path, PathBuf};

use super::console;
use crate::formats::{Output, is_stdin};
use crate::model::Error;

/// Refuses each of the `outputs` that cannot be written, or is the same file as another or as one
/// of the `inputs`. The first of those is the problem.
pub(super) fn check_outputs<'a>(
    outputs: impl IntoIterator<Item = &'a Output>,
    inputs: &[&Path],
) -> Result<(), Error> {
    let outputs: Vec<_> = outputs.into_iter().collect();
    let check = |(place, output): (usize, &&Output)| {
        let twin = outputs[..place].iter().find(|other| other.collides_with(output));
        let cause = match (inputs.iter().position(|input| output.replaces(input)), twin) {
            (Some(0), _) => "the output would overwrite the problem".into(),
            (Some(input), _) => format!(
                "the output would overwrite a file that this run reads ({})",
                inputs[input].display()
            ),
            (_, Some(twin)) => {
                format!("the output needs a file of its own, but {} is the same", twin.name())
            }
            _ if is_stdin(output.name().as_ref()) => "the output needs a file of its own".into(),
            _ => return output.try_out(),
        };
        Err(Error::bad_input(cause).in_file(output.name()).fix("choose another name"))
    };
    every(outputs.iter().enumerate().map(check)).map(drop)
}

/// What `new` makes of each of the `paths`. One that is given twice counts once.
pub(super) fn files_at<File>(
    paths: &[PathBuf],
    new: fn(&Path) -> Result<File, Error>,
) -> Result<Vec<File>, Error> {
    let distinct = paths.iter().enumerate().filter(|&(place, path)| !paths[..place].contains(path));
    every(distinct.map(|(_, path)| new(path)))
}

/// Goes through all the `attempts`, so that one that fails costs the user none of the others. It
/// gives the last error, and reports those before it.
pub(super) fn every<T>(
    attempts: impl IntoIterator<Item = Result<T, Error>>,
) -> Result<Vec<T>, Error> {
    let (mut results, mut errors) = (Vec::new(), Vec::new());
    for attempt in attempts {
        match attempt {
            Ok(result) => results.push(result),
            Err(error) => errors.push(error),
        }
    }
    let Some(last) = errors.pop() else { return Ok(results) };
    for error in &errors {
        console::report(error);
    }
    Err(last)
}
