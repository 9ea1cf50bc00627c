//! Keeps text in a CSV file from becoming a formula when a spreadsheet opens it.

use std::borrow::Cow;
use std::io::{self, Write};

use unicode_normalization::UnicodeNormalization;

use crate::formats::table::trimmed;

/// Spreadsheets take a cell that begins with this for text.
const GUARD: char = '\'';

/// A spreadsheet that does not split at commas may begin a cell after any of these. Quotes do not
/// stop it, since to it they stand in the midst of a cell.
const BREAKS: [char; 4] = [';', '\t', '\r', '\n'];

/// Text that merely looks guarded counts too, so that every guard can be taken off again.
fn needs_guard(part: &str) -> bool {
    let bare = part.trim_start_matches(GUARD);
    let is_number = || bare.parse::<f64>().is_ok_and(f64::is_finite);
    // Full-width and small signs count as the plain ones.
    match trimmed(trimmed(bare).trim_start_matches('"')).nfkc().next() {
        Some('=' | '+' | '@' | '\u{2212}') => true,
        Some('-') => !is_number(),
        _ => bare.starts_with(['\t', '\r']),
    }
}

fn guarded(text: &str) -> Cow<'_, str> {
    let parts = text.split_inclusive(BREAKS);
    if !parts.clone().any(needs_guard) {
        return text.into();
    }
    let guard = |part| if needs_guard(part) { format!("{GUARD}{part}") } else { part.into() };
    parts.map(guard).collect()
}

/// The text that `cell` was written for.
pub(crate) fn unguarded(cell: &str) -> String {
    let parts = cell.split_inclusive(BREAKS);
    parts
        .map(|part| part.strip_prefix(GUARD).filter(|it| needs_guard(it)).unwrap_or(part))
        .collect()
}

/// `text` as a cell of CSV. The `csv` crate would put no quotes around a semicolon or a tab.
pub(super) fn cell(text: &str) -> Cow<'_, str> {
    match guarded(text) {
        text if text.contains(BREAKS) || text.contains([',', '"']) => {
            format!("\"{}\"", text.replace('"', "\"\"")).into()
        }
        text => text,
    }
}

pub(crate) fn write_row(texts: &[impl AsRef<str>], out: &mut dyn Write) -> io::Result<()> {
    let cells: Vec<_> = texts.iter().map(|text| cell(text.as_ref())).collect();
    writeln!(out, "{}", cells.join(","))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_guarded_and_come_back() {
        let plain = ["=1+1", " =1", "+4412345", "-a", "@SUM(A1)", "\tx", "'=1", "''-", "-inf"];
        for text in plain.into_iter().chain(["＝1", "＋1", "－a", "＠a", "﹦1", "\u{200b}=1"])
        {
            assert_eq!(guarded(text), format!("'{text}"));
            assert_eq!(unguarded(&guarded(text)), text);
        }
        for text in ["", "'", "'s-Hertogenbosch", "-76.6", "'-1", "a=b", "007", "a;b", "≠"] {
            assert_eq!((guarded(text).as_ref(), &*unguarded(text)), (text, text));
        }
    }

    #[test]
    fn so_are_those_that_another_separator_would_lay_bare() {
        for (text, written) in [
            ("a;=1+1;", r#""a;'=1+1;""#),
            ("a;'=1", r#""a;''=1""#),
            ("a;\"=1\"", r#""a;'""=1""""#),
            ("a\t@b\r\n+c", "\"a\t'@b\r\n'+c\""),
        ] {
            assert_eq!((&*cell(text), &*unguarded(&guarded(text))), (written, text));
        }
    }
}
