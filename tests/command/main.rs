//! The command, run as a user runs it.

mod bad_input;
mod bounding;
mod certificates;
mod encodings;
mod fleets;
mod impossible;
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
mod verifying;
