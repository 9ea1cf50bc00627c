//! The benchmark sets' formats beyond TSPLIB and CVRPLIB.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| fleetbound_fuzz::read_problem(data));
