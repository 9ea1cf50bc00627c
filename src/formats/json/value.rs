//! A JSON value. Unlike `serde_json`'s, it keeps duplicate keys, so that they can be refused, and
//! prints a cost with all its digits.

use std::fmt::{self, Write};

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::model::Amount;
use crate::model::wording::steers_terminal;

#[derive(Clone, Debug)]
pub(crate) enum Json {
    Null,
    Bool(bool),
    Number(Amount),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    pub(crate) fn object<'a>(entries: impl IntoIterator<Item = (&'a str, Json)>) -> Self {
        Self::Object(entries.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    pub(crate) fn list(items: impl IntoIterator<Item = impl Into<Json>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    /// Objects within this many levels of the top, lists of objects, and objects that hold
    /// such a list get a line per entry.
    const SPREAD_LEVELS: usize = 2;

    fn write(&self, out: &mut fmt::Formatter<'_>, level: usize) -> fmt::Result {
        match self {
            Self::Null => out.write_str("null"),
            Self::Bool(value) => write!(out, "{value}"),
            Self::Number(amount) => write!(out, "{amount}"),
            Self::Text(text) => write_text(out, text),
            Self::List(items) => {
                let spread = matches!(items.first(), Some(Self::Object(_)));
                write_entries(out, ['[', ']'], items.iter().map(|item| (None, item)), level, spread)
            }
            Self::Object(entries) => {
                let has_objects = |(_, value): &(_, Self)| matches!(value, Self::List(items) if matches!(items.first(), Some(Self::Object(_))));
                let spread = level < Self::SPREAD_LEVELS || entries.iter().any(has_objects);
                let entries = entries.iter().map(|(key, value)| (Some(key.as_str()), value));
                write_entries(out, ['{', '}'], entries, level, spread)
            }
        }
    }
}

fn write_entries<'a>(
    out: &mut fmt::Formatter<'_>,
    [open, close]: [char; 2],
    entries: impl Iterator<Item = (Option<&'a str>, &'a Json)>,
    level: usize,
    spread: bool,
) -> fmt::Result {
    let new_line = |level| if spread { format!("\n{}", "  ".repeat(level)) } else { String::new() };
    let separator = if spread { format!(",{}", new_line(level + 1)) } else { ", ".into() };
    write!(out, "{open}{}", new_line(level + 1))?;
    for (index, (key, value)) in entries.enumerate() {
        if index > 0 {
            out.write_str(&separator)?;
        }
        if let Some(key) = key {
            write_text(out, key)?;
            out.write_str(": ")?;
        }
        value.write(out, level + 1)?;
    }
    write!(out, "{}{close}", new_line(level))
}

/// Escapes more than JSON asks for, since the output often goes to a terminal.
fn write_text(out: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    out.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(out, "\\{character}")?,
            _ if steers_terminal(character) => write!(out, "\\u{:04x}", u32::from(character))?,
            _ => out.write_char(character)?,
        }
    }
    out.write_char('"')
}

impl fmt::Display for Json {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(out, 0)
    }
}

impl From<bool> for Json {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<Amount> for Json {
    fn from(amount: Amount) -> Self {
        Self::Number(amount)
    }
}

impl From<f64> for Json {
    fn from(value: f64) -> Self {
        Self::Number(Amount::Real(value))
    }
}

impl From<u64> for Json {
    fn from(value: u64) -> Self {
        Self::Number(Amount::Exact { units: value.into(), decimals: 0 })
    }
}

impl From<i64> for Json {
    fn from(value: i64) -> Self {
        Self::Number(Amount::Exact { units: value.into(), decimals: 0 })
    }
}

impl From<u128> for Json {
    fn from(value: u128) -> Self {
        let exact = |units| Amount::Exact { units, decimals: 0 };
        Self::Number(value.try_into().map_or(Amount::Real(value as f64), exact))
    }
}

impl From<usize> for Json {
    fn from(value: usize) -> Self {
        Self::from(value as u64)
    }
}

impl From<&str> for Json {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Json>> From<Option<T>> for Json {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyValue)
    }
}

struct AnyValue;

impl<'de> Visitor<'de> for AnyValue {
    type Value = Json;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json, E> {
        Ok(value.into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Json::Object)
    }
}
