//! Map services' replies, GeoJSON and bare lists.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if data.starts_with(b"{") || data.starts_with(b"[") {
        fleetbound_fuzz::read_problem(data);
    }
});
