//! Squares, triangles and lists of arcs, with their separators, code pages, numbers and times.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    fleetbound_fuzz::read_problem(data);
});
