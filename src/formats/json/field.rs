//! Takes a parsed value apart, with its key path in every error.

use std::collections::HashSet;

use super::Json;
use crate::formats::keyword::Keyword;
use crate::model::wording::{did_you_mean, listed, quoted};
use crate::model::{Amount, Error};

/// A value and the way to it, such as `vehicles[2].start`.
#[derive(Clone)]
pub(crate) struct Field<'a> {
    pub(crate) value: &'a Json,
    path: String,
}

/// An object whose keys are all different.
pub(crate) struct Object<'a> {
    entries: &'a [(String, Json)],
    field: Field<'a>,
}

impl<'a> Field<'a> {
    pub(crate) fn root(value: &'a Json) -> Self {
        Self { value, path: String::new() }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn named(name: &str, value: &'a Json) -> Self {
        Self { value, path: name.into() }
    }

    pub(crate) fn locate(&self, error: Error) -> Error {
        if self.path.is_empty() { error } else { error.at(&self.path) }
    }

    pub(crate) fn mismatch(&self, expected: &str) -> Error {
        let found = match self.value {
            Json::Text(text) => format!("the text {}", quoted(text)),
            Json::List(_) => "a list".into(),
            Json::Object(_) => "an object".into(),
            plain => quoted(&plain.to_string()),
        };
        self.locate(Error::bad_input(format!("expected {expected}, found {found}")))
    }

    pub(crate) fn flag(self) -> Result<bool, Error> {
        match self.value {
            Json::Bool(value) => Ok(*value),
            _ => Err(self.mismatch("true or false")),
        }
    }

    pub(crate) fn number(self) -> Result<f64, Error> {
        match self.value {
            Json::Number(amount) => Ok(amount.to_f64()),
            _ => Err(self.mismatch("a number")),
        }
    }

    /// A whole number of 0 or more. `2.0` is one, as tables of floats write it.
    pub(crate) fn count(&self) -> Result<usize, Error> {
        let is_count =
            |number: f64| number.fract() == 0.0 && (0.0..usize::MAX as f64).contains(&number);
        match self.value {
            Json::Number(amount) if is_count(amount.to_f64()) => Ok(amount.to_f64() as usize),
            _ => Err(self.mismatch("a whole number of 0 or more")),
        }
    }

    /// With all its digits, which a count may lose.
    pub(crate) fn whole<Whole: TryFrom<i128>>(self) -> Result<Whole, Error> {
        let whole = match *self.value {
            Json::Number(Amount::Exact { units, decimals: 0 }) => units.try_into().ok(),
            _ => None,
        };
        whole.ok_or_else(|| self.mismatch("a whole number within the format's range"))
    }

    pub(crate) fn text(self) -> Result<String, Error> {
        match self.value {
            Json::Text(text) => Ok(text.clone()),
            _ => Err(self.mismatch("text in double quotes")),
        }
    }

    pub(crate) fn keyword<K: Keyword>(self) -> Result<K, Error> {
        let known = match self.value {
            Json::Text(word) => K::from_word(word),
            _ => None,
        };
        known.ok_or_else(|| self.mismatch(&listed(K::words().map(quoted), "or")))
    }

    pub(crate) fn list<T>(self, read: impl Fn(Self) -> Result<T, Error>) -> Result<Vec<T>, Error> {
        let items = self.items()?;
        let mut values = Vec::with_capacity(items.len());
        for (index, value) in items.iter().enumerate() {
            values.push(read(self.item(index, value))?);
        }
        Ok(values)
    }

    fn items(&self) -> Result<&'a [Json], Error> {
        if let Json::List(items) = self.value { Ok(items) } else { Err(self.mismatch("a list")) }
    }

    fn item(&self, index: usize, value: &'a Json) -> Self {
        Self { value, path: format!("{}[{index}]", self.path) }
    }

    pub(crate) fn object(self) -> Result<Object<'a>, Error> {
        let Json::Object(entries) = self.value else { return Err(self.mismatch("an object")) };
        let mut seen = HashSet::new();
        match entries.iter().find(|(key, _)| !seen.insert(key)) {
            Some((key, _)) => Err(self.locate(duplicate_key(key))),
            None => Ok(Object { entries, field: self }),
        }
    }
}

impl<'a> Object<'a> {
    /// Refuses every key but the `known` ones.
    pub(crate) fn only(self, known: &[&str]) -> Result<Self, Error> {
        let checked = self.entries.iter().try_for_each(|(key, _)| check_key(key, known));
        checked.map_err(|error| self.field.locate(error)).map(|()| self)
    }

    pub(crate) fn entries(&self) -> &'a [(String, Json)] {
        self.entries
    }

    pub(crate) fn get(&self, key: &str) -> Option<Field<'a>> {
        let (_, value) = self.entries.iter().find(|(name, _)| name == key)?;
        let dot = if self.field.path.is_empty() { "" } else { "." };
        Some(Field { value, path: format!("{}{dot}{key}", self.field.path) })
    }

    pub(crate) fn required(&self, key: &str) -> Result<Field<'a>, Error> {
        self.get(key).ok_or_else(|| self.field.locate(missing_key(key)))
    }

    /// Reads the value of `key`, unless it is absent or `null`.
    pub(crate) fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(Field<'a>) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.given(key).map(read).transpose()
    }

    fn given(&self, key: &str) -> Option<Field<'a>> {
        self.get(key).filter(|field| !matches!(field.value, Json::Null))
    }
}

pub(super) fn check_key(key: &str, known: &[&str]) -> Result<(), Error> {
    if known.contains(&key) {
        return Ok(());
    }
    let fix = did_you_mean(key, known.iter().copied())
        .unwrap_or_else(|| format!("the keys here are {}", listed(known.iter().copied(), "and")));
    Err(Error::bad_input(format!("unknown key {}", quoted(key))).fix(fix))
}

pub(in crate::formats) fn duplicate_key(key: &str) -> Error {
    Error::bad_input(format!("duplicate key {}", quoted(key))).fix("keep one")
}

pub(super) fn missing_key(key: &str) -> Error {
    Error::bad_input(format!("the key '{key}' is missing"))
}
