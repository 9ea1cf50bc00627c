//! Plans and costs in the formats of other programs.

use super::tsplib;
use crate::model::{Error, Plan};

/// Finds whether the plans of `problem` are TSPLIB tours.
#[cfg(feature = "cli")]
pub(crate) fn check_tour(problem: &crate::model::Problem) -> Result<(), Error> {
    tsplib::check_is_tour(&problem.vehicles, &problem.left_out)
}

pub(crate) fn tour(plan: &Plan, name: &str) -> Result<String, Error> {
    tsplib::write_tour(plan, name)
}
