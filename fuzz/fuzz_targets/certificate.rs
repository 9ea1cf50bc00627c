//! Certificates, and the checker on what they state.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(proof) = fleetbound::read_certificate(fleetbound_fuzz::file("proof", data)) {
        let _ = fleetbound::verify_certificate(&fleetbound_fuzz::PROBLEM, &proof);
    }
});
