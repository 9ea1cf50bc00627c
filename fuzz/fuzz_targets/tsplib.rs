//! TSPLIB and CVRPLIB problems.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    fleetbound_fuzz::read_problem(&[b"DIMENSION", data].concat());
});
