//! Lists of stops, beside a table.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    use fleetbound_fuzz::{TABLE, file, read};

    read(fleetbound::Source::new(&*TABLE).stops(file("stops", data)));
});
