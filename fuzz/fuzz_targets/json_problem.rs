//! Problems in fleetbound's own JSON.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    fleetbound_fuzz::read_problem(&[br#"{"costs":"#, data].concat());
});
