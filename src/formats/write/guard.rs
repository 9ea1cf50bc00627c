//! Keeps text in a CSV file from becoming a formula when a spreadsheet opens it.

use std::borrow::Cow;

/// Spreadsheets take a cell that begins with this for text.
const GUARD: char = '\'';

/// Text that merely looks guarded counts too, so that every guard can be taken off again.
fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches(GUARD);
    let is_number = || bare.parse::<f64>().is_ok_and(f64::is_finite);
    let is_formula = bare.trim_start().starts_with(['=', '+', '-', '@']);
    bare.starts_with(['\t', '\r']) || (is_formula && (bare.starts_with('+') || !is_number()))
}

pub(super) fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("{GUARD}{text}").into() } else { text.into() }
}

/// The text that `cell` was written for.
pub(crate) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix(GUARD).filter(|text| needs_guard(text)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_guarded_and_come_back() {
        for text in ["=1+1", " =1", "+4412345", "-a", "@SUM(A1)", "\tx", "'=1", "''-", "-inf"] {
            assert_eq!(guarded(text), format!("'{text}"));
            assert_eq!(unguarded(&guarded(text)), text);
        }
        for text in ["", "'", "'s-Hertogenbosch", "-76.6", "'-1", "a=b", "007"] {
            assert_eq!((guarded(text).as_ref(), unguarded(text)), (text, text));
        }
    }
}
