//! What Python and the service share: settings by name, and VROOM's requests.

mod envelope;
pub(crate) mod keywords;
pub(crate) mod options;
pub(crate) mod reading;
pub(crate) mod settings;
pub(crate) mod vroom;

pub(crate) use envelope::{Envelope, Files};
pub(crate) use keywords::Keywords;
