//! What no figure and no list of a problem may be.

use crate::model::Error;
use crate::model::costs::digits::LARGEST_COST;

/// Refuses what cannot be a limit, a service, a demand or a fixed cost.
pub(crate) fn check_figure(figure: f64) -> Result<(), Error> {
    let (cause, fix) = match figure {
        0.0..=LARGEST_COST => return Ok(()),
        ..0.0 => (format!("{figure} is negative"), "give 0 or more"),
        _ if figure.is_nan() => ("NaN is not a number".into(), "give 0 or more"),
        _ => (format!("{figure:e} is above the limit of {LARGEST_COST:e}"), "use a larger unit"),
    };
    Err(Error::bad_input(cause).fix(fix))
}

/// Refuses a list of more than `most` `things`.
pub(super) fn check_count(count: usize, most: usize, things: &str) -> Result<(), Error> {
    match count > most {
        true => Err(Error::bad_input(format!("there can be up to {most} {things}, not {count}"))
            .fix("merge some, or split the problem")),
        false => Ok(()),
    }
}
