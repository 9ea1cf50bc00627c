//! Lists of vehicles.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    use fleetbound_fuzz::{TABLE, file, read};

    read(fleetbound::Source::new(&*TABLE).fleet(file("fleet", data)));
});
