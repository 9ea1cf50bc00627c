//! The keys and values of one node, way or relation.

#[derive(Default)]
pub(in crate::roads) struct Tags<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Tags<'a> {
    /// Takes the next element's tags, and keeps the memory.
    pub(in crate::roads) fn refill(&mut self, tags: impl Iterator<Item = (&'a str, &'a str)>) {
        self.0.clear();
        self.0.extend(tags);
    }

    pub(in crate::roads) fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }

    /// The value of `key:suffix`.
    pub(super) fn get_suffixed(&self, key: &str, suffix: &str) -> Option<&'a str> {
        let is_it = |whole: &str| {
            whole.len() == key.len() + 1 + suffix.len()
                && whole.strip_prefix(key).and_then(|rest| rest.strip_prefix(':')) == Some(suffix)
        };
        self.0.iter().find(|tag| is_it(tag.0)).map(|tag| tag.1)
    }

    pub(super) fn is_any(&self, key: &str, values: &[&str]) -> bool {
        self.get(key).is_some_and(|value| values.contains(&value))
    }
}

/// The parts of a value such as `bus; bicycle`.
pub(super) fn parts(value: &str) -> impl Iterator<Item = &str> {
    value.split(';').map(str::trim)
}

/// The positive number that `value` begins with, and the unit after it.
pub(super) fn quantity(value: &str) -> Option<(f32, &str)> {
    let unit = value.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.');
    let number: f32 = value[..value.len() - unit.len()].parse().ok()?;
    (number > 0.0 && number.is_finite()).then_some((number, unit.trim()))
}
