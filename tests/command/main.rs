//! The command, run as a user runs it.

mod bad_input;
mod benchmark_files;
mod bounding;
#[cfg(unix)]
mod browser;
mod certificates;
mod cvrplib;
mod describing;
mod encodings;
mod fleets;
mod graphs;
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
mod played_days;
mod reading;
mod replanning;
mod revisit;
mod roads;
mod rules;
#[cfg(unix)]
mod serving;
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
mod vroom;
mod window_files;
