//! TSPLIB 95: problems of the types `ATSP`, `TSP`, `CVRP` and `VRPTW`, and tours.
//! Solomon's older format for windows is read here too.

mod coordinates;
mod display;
mod labels;
mod limits;
mod problem;
mod scanner;
mod solomon;
mod tour;
mod weights;

pub(super) use labels::Labels;
pub(super) use problem::read as read_problem;
pub(super) use scanner::Scanner;
pub(super) use solomon::{is_one as is_solomon, read as read_solomon};
#[cfg(feature = "cli")]
pub(super) use tour::check_is_tour;
pub(super) use tour::{read as read_tour, write as write_tour};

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
