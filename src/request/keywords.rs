//! Settings by name, as Python's keywords and the service's options give them.

use crate::formats::{Field, Json, Origin};
use crate::model::Error;
use crate::model::wording::quoted;

/// One that is `null` counts as not given.
#[derive(Default)]
pub(crate) struct Keywords {
    /// What stands before each key in an error.
    pub(crate) prefix: &'static str,
    pub(crate) values: Vec<(String, Json)>,
    pub(crate) files: Vec<(String, Origin)>,
}

impl Keywords {
    /// Reads the value of `key`, if it is given.
    pub(crate) fn get<T>(
        &self,
        key: &str,
        read: impl FnOnce(Field) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.field(key).map(read).transpose()
    }

    pub(crate) fn field(&self, key: &str) -> Option<Field<'_>> {
        let own =
            self.values.iter().find(|(name, value)| name == key && !matches!(value, Json::Null));
        own.map(|(_, value)| Field::named(&format!("{}{key}", self.prefix), value))
    }

    pub(crate) fn file(&self, key: &str) -> Option<Origin> {
        self.files.iter().find(|(name, _)| name == key).map(|(_, file)| file.clone())
    }
}

/// Reads text, or a number, as the command reads the value of a flag.
pub(crate) fn typed<T>(
    parse: impl Fn(&str) -> Result<T, &'static str>,
) -> impl Fn(Field) -> Result<T, Error> {
    move |field| {
        let text = match field.value {
            Json::Text(text) => text.clone(),
            other => other.to_string(),
        };
        parse(&text).map_err(|cause| field.locate(Error::bad_input(cause)))
    }
}

/// One value for all, or a list.
pub(crate) fn one_or_more<T>(
    read: impl Fn(Field) -> Result<T, Error>,
) -> impl Fn(Field) -> Result<Vec<T>, Error> {
    move |field| match field.value {
        Json::List(items) if items.is_empty() => {
            Err(field.locate(Error::bad_input("the list is empty")))
        }
        Json::List(_) => field.list(&read),
        _ => read(field).map(|one| vec![one]),
    }
}

/// Text, or a number that stands for it.
pub(crate) fn label(field: Field) -> Result<String, Error> {
    match field.value {
        Json::Text(text) => Ok(text.clone()),
        Json::Number(number) => Ok(number.to_string()),
        _ => Err(field.mismatch("a name")),
    }
}

/// The choice that one of the `words` stands for.
pub(crate) fn choice<T: Copy>(field: Field, words: &[(&str, T)]) -> Result<T, Error> {
    let is_given = |word: &str| matches!(field.value, Json::Text(text) if text == word);
    words.iter().find(|(word, _)| is_given(word)).map(|&(_, choice)| choice).ok_or_else(|| {
        field.mismatch(&crate::model::wording::listed(words.iter().map(|it| quoted(it.0)), "or"))
    })
}
