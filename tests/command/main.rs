//! The command, run as a user runs it.

mod bad_input;
mod bounding;
#[cfg(unix)]
mod browser;
mod certificates;
mod encodings;
mod fleets;
mod impossible;
mod maps;
mod matrix;
mod output;
mod outside_data;
mod paper;
mod revisit;
mod signals;
mod solving;
mod stopping;
mod support;
mod tsplib;
mod units;
mod verifying;
