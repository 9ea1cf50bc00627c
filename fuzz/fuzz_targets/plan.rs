//! Plans in every format, and the checker on what they state.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(plan) = fleetbound::read_plan(fleetbound_fuzz::file("plan", data)) {
        let _ = fleetbound::verify(&fleetbound_fuzz::PROBLEM, &plan);
    }
});
