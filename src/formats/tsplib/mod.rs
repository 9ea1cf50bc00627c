//! TSPLIB 95 and its extensions for vehicle routing: problems, and tours.

mod coordinates;
mod display;
mod fleet;
mod labels;
mod ordering;
mod problem;
mod routing;
mod scanner;
mod sections;
mod tour;
mod towns;
mod weights;

pub(super) use coordinates::LARGEST_COORDINATE;
pub(super) use labels::Labels;
pub(super) use problem::read as read_problem;
pub(super) use scanner::Scanner;
pub(super) use sections::figure;
#[cfg(feature = "cli")]
pub(super) use tour::check_is_tour;
pub(super) use tour::{read as read_tour, write as write_tour};
pub(super) use weights::read_full as read_full_table;

/// Keywords that bind no route, so that their line can be skipped.
const REMARKS: [&str; 9] = [
    "NAME",
    "COMMENT",
    "DISPLAY_DATA_TYPE",
    "NODE_COORD_TYPE",
    "OPTIMAL",
    "OPTIMUM",
    "OPTIMAL_VALUE",
    "BEST_KNOWN",
    "AUTHOR",
];
