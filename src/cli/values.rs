//! Parsers for the values of flags.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::formats::Keyword;
pub(super) use crate::formats::typed::{duration, percent};

pub(super) fn keyword<K: Keyword + Send + Sync>() -> impl TypedValueParser<Value = K> {
    PossibleValuesParser::new(K::words()).try_map(|word| K::from_word(&word).ok_or("unknown word"))
}

pub(super) fn count<Count: std::str::FromStr>(text: &str) -> Result<Count, &'static str> {
    text.parse().map_err(|_| {
        match !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
            true => "the number is too large",
            false => "expected a whole number that is not negative",
        }
    })
}
