//! Splits text into rows of cells.
//!
//! The `csv` crate would not do: people put a space before a quote, part cells by runs of blanks,
//! and end lines with a bare carriage return, after which its line numbers are wrong.

use std::borrow::Cow;

use super::{Cell, Row};
use crate::formats::syntax::is_line_end;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Separator {
    /// An ASCII character.
    Mark(u8),
    /// Any run of spaces and tabs.
    Blanks,
    /// A tab or several blanks, so that a name may hold single spaces.
    Gaps,
    None,
}

/// The rows that hold something. It cannot fail: a quote that does not enclose a cell is text.
pub(super) struct Lines<'a> {
    text: &'a str,
    separator: Separator,
    at: usize,
    line: usize,
    /// Of the last row, as a guess at the next.
    width: usize,
}

/// Whitespace, and the invisible characters that exports and pasting leave around a text.
pub(crate) fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|letter: char| {
            letter.is_whitespace() || matches!(letter, '\0' | '\x1a' | '\u{200b}' | '\u{feff}')
        }),
    }
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str, separator: Separator) -> Self {
        Self { text, separator, at: 0, line: 1, width: 0 }
    }

    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    /// The first place from `at` on that holds no blank, or holds the separator.
    #[inline]
    fn after_blanks(&self, mut at: usize) -> usize {
        while let Some(blank @ (b' ' | b'\t')) = self.byte(at)
            && self.separator != Separator::Mark(blank)
        {
            at += 1;
        }
        at
    }

    /// Where an unquoted cell that begins at `start` ends.
    #[inline]
    fn end_of_cell(&self, start: usize) -> usize {
        let rest = &self.text.as_bytes()[start..];
        let is_blank = |byte: u8| matches!(byte, b' ' | b'\t');
        let length = match self.separator {
            Separator::Mark(mark) => rest.iter().position(|&it| it == mark || is_line_end(it)),
            Separator::Blanks => rest.iter().position(|&it| is_blank(it) || is_line_end(it)),
            Separator::Gaps => (0..rest.len()).find(|&at| match rest[at..] {
                [b' ', next, ..] => is_blank(next),
                _ => rest[at] == b'\t' || is_line_end(rest[at]),
            }),
            Separator::None => rest.iter().position(|&it| is_line_end(it)),
        };
        start + length.unwrap_or(rest.len())
    }

    /// Takes the cell whose opening quote is at `start`, if a closing one ends it.
    fn quoted(&mut self, start: usize) -> Option<Cow<'a, str>> {
        let mut end = start + 1;
        loop {
            end += self.text[end..].find('"')?;
            match self.byte(end + 1) {
                Some(b'"') => end += 2,
                _ => break,
            }
        }
        let next = self.after_blanks(end + 1);
        let is_spaced = matches!(self.separator, Separator::Blanks | Separator::Gaps);
        let ends_cell = |byte| is_line_end(byte) || self.separator == Separator::Mark(byte);
        if !(self.byte(next).is_none_or(ends_cell) || is_spaced && next > end + 1) {
            return None;
        }
        let inside = &self.text[start + 1..end];
        if inside.contains(['\n', '\r']) {
            self.line += inside.matches(['\n', '\r']).count() - inside.matches("\r\n").count();
        }
        self.at = next;
        let inside = trimmed(inside);
        Some(if inside.contains('"') { inside.replace("\"\"", "\"").into() } else { inside.into() })
    }

    #[inline]
    fn cell(&mut self) -> Cell<'a> {
        let start = self.after_blanks(self.at);
        if self.byte(start) == Some(b'"')
            && let Some(text) = self.quoted(start)
        {
            return Cell::Text(text);
        }
        self.at = self.end_of_cell(start);
        Cell::Text(trimmed(&self.text[start..self.at]).into())
    }

    fn row(&mut self) -> Row<'a> {
        let mut row = Row { number: self.line, cells: Vec::with_capacity(self.width) };
        loop {
            row.cells.push(self.cell());
            self.at = self.after_blanks(self.at);
            match self.byte(self.at) {
                Some(byte) if self.separator == Separator::Mark(byte) => self.at += 1,
                Some(byte) if !is_line_end(byte) => {}
                end => {
                    let is_pair = end == Some(b'\r') && self.byte(self.at + 1) == Some(b'\n');
                    self.at += 1 + usize::from(is_pair);
                    (self.line, self.width) = (self.line + 1, row.cells.len());
                    return row;
                }
            }
        }
    }
}

/// Whether the row is empty, or only draws a line, as under the header of a Markdown table.
fn says_nothing(row: &Row) -> bool {
    row.filled().all(|(_, cell)| {
        let text = cell.text();
        text.len() >= 3 && text.bytes().all(|byte| b"-=:+".contains(&byte))
    })
}

impl<'a> Iterator for Lines<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        while self.at < self.text.len() {
            let row = self.row();
            if !says_nothing(&row) {
                return Some(row);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str, separator: Separator) -> String {
        let shown = |row: Row| {
            let cells: Vec<_> = row.cells.iter().map(Cell::text).collect();
            format!("{}:{}", row.number, cells.join("|"))
        };
        Lines::new(text, separator).map(shown).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn quotes_enclose_cells_or_else_are_text() {
        let commas = |text| split(text, Separator::Mark(b','));
        assert_eq!(commas(r#"a, "Smith, J." ,"5"" pipe",,"#), r#"1:a|Smith, J.|5" pipe||"#);
        assert_eq!(
            commas("\"Joe's\" bar,1\n\"open,2\n\"b\",3"),
            "1:\"Joe's\" bar|1 2:\"open|2 3:b|3"
        );
    }

    #[test]
    fn lines_are_counted_under_any_line_end() {
        let text = "a\tb\r\r\n\"c\r\nd\"\t\n\t\r\te\x1a";
        assert_eq!(split(text, Separator::Mark(b'\t')), "1:a|b 3:c\r\nd| 6:|e");
    }

    #[test]
    fn blanks_part_cells_in_runs() {
        assert_eq!(split("  \"a b\" 1 \t2 \nc d  3", Separator::Blanks), "1:a b|1|2 2:c|d|3");
        assert_eq!(split("c d  3\t4 ", Separator::Gaps), "1:c d|3|4");
    }
}
