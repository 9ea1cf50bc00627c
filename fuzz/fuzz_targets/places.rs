//! Lists of places, with their angles, services and demands.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    fleetbound_fuzz::read_problem(&[b"lat", data].concat());
});
