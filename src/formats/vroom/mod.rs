//! VROOM's requests and replies.

#![cfg_attr(not(feature = "cli"), allow(dead_code))]

#[cfg(feature = "cli")]
pub(crate) mod check;
mod day;
mod problem;
#[cfg(feature = "cli")]
pub(crate) mod reply;
mod request;

pub(crate) use day::{Day, Roads};
pub(crate) use request::Request;

/// Whether the JSON that begins with `head` and these `keys` is a request. No problem of ours has an `id`.
pub(super) fn is_one(head: &[u8], keys: &[String]) -> bool {
    let has = |known: &[&str]| keys.iter().any(|key| known.contains(&&**key));
    let says = |word: &[u8]| head.windows(word.len()).any(|it| it == word);
    let has_places = says(b"\"start") || says(b"\"end") || says(b"\"location");
    has(&["matrices"])
        || has(&["vehicles", "shipments", "jobs"])
            && says(b"\"id\"")
            && has_places
            && !has(&["costs", "durations", "locations", "profiles", "stops"])
}
