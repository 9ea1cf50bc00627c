//! Cells are trimmed when they are read, and an empty one holds no name. A name that this would
//! lose is written between quotation marks, which are part of the cell's text in any format.

use std::borrow::Cow;
use std::collections::HashMap;

use super::trimmed;
use crate::model::folded;

fn inside_marks(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

/// Whether a cell that holds just `name` is read as something else. A name that merely looks
/// marked counts too, so that the marks can always be taken off again.
fn is_fragile(name: &str) -> bool {
    let mut layers = std::iter::successors(Some(name), |text| inside_marks(text));
    layers.any(|text| text.is_empty() || trimmed(text) != text)
}

/// The name that a cell's `text` was written for.
pub(super) fn unmarked(text: String) -> String {
    inside_marks(&text).filter(|name| is_fragile(name)).map(String::from).unwrap_or(text)
}

/// What to write for each of the `names`. Spaces around a name that is like no other do no harm.
pub(crate) fn marked<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Vec<Cow<'a, str>> {
    let mut alike = HashMap::<_, usize>::new();
    if names.clone().any(is_fragile) {
        names.clone().for_each(|name| *alike.entry(folded(name)).or_default() += 1);
    }
    let is_lost = |name: &str| {
        is_fragile(name) && (is_fragile(name.trim_matches(' ')) || alike[&folded(name)] > 1)
    };
    names
        .map(|name| if is_lost(name) { format!("\"{name}\"").into() } else { name.into() })
        .collect()
}
