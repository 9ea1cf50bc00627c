//! The command, run as a user runs it.

mod bad_input;
mod bounding;
#[cfg(unix)]
mod browser;
mod certificates;
mod cvrplib;
mod describing;
mod encodings;
mod fleets;
mod huge_costs;
mod impossible;
mod limit_checks;
mod limits;
mod maps;
mod matrix;
mod output;
mod outside_data;
mod overwriting;
mod packings;
mod paper;
mod reading;
mod replanning;
mod revisit;
mod roads;
mod signals;
mod solving;
mod stop_lists;
mod stopping;
mod support;
mod sweeping;
mod times;
mod traces;
mod tsplib;
mod units;
mod verifying;
mod window_files;
