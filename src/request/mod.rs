//! What the command, Python and the service share: settings by name, and VROOM's requests.

mod envelope;
pub(crate) mod keywords;
pub(crate) mod options;
pub(crate) mod reading;
pub(crate) mod settings;
pub(crate) mod vroom;

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::model::{Error, ErrorKind};
pub(crate) use envelope::{Envelope, Files};
pub(crate) use keywords::Keywords;

/// The keys of `options`. Those that give files, lists of work or a trace have no meaning here.
pub(crate) fn option_keys() -> Vec<&'static str> {
    let mut keys = [
        reading::KEYS,
        settings::PROBLEM,
        &settings::limits(),
        options::SOLVE,
        options::SWEEP,
        &["sizes"],
    ]
    .concat();
    keys.retain(|key| !["shipments", "trace"].contains(key));
    keys.sort_unstable();
    keys.dedup();
    keys
}

/// Turns a panic into an error.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(panicked()))
}

pub(crate) fn panicked() -> Error {
    Error::new(ErrorKind::Internal, "fleetbound met a fault of its own")
        .fix("please report this, with the problem and the options")
}
