//! Finds what parts the cells of a text.

use super::split::{Lines, Separator};
use super::{Cell, Heading, Row, Value};
use crate::formats::syntax::is_line_end;

/// How much is split in each way: time, against the chance that titles fill the sample.
const SAMPLE_BYTES: usize = 1 << 17;
const SAMPLE_ROWS: usize = 60;

/// A comma comes last, since numbers and names hold it too.
const MARKS: [u8; 4] = *b"\t;|,";

/// Takes Excel's `sep=` line out of `text`, if it has one.
pub(super) fn find(text: &mut String) -> Separator {
    take_declared(text).unwrap_or_else(|| {
        // A long line that is cut short may show none of its separators.
        let rest = text.bytes().skip(SAMPLE_BYTES).position(is_line_end);
        guess(&text[..rest.map_or(text.len(), |rest| SAMPLE_BYTES + rest)])
    })
}

fn take_declared(text: &mut String) -> Option<Separator> {
    let line = text.split(['\n', '\r']).next()?;
    let (key, rest) = line.trim_start_matches('"').split_at_checked("sep=".len())?;
    let mark = *rest.as_bytes().first().filter(|_| key.eq_ignore_ascii_case("sep="))?;
    let separator = match mark {
        b' ' => Separator::Blanks,
        b'"' | 0x80.. => return None,
        _ => Separator::Mark(mark),
    };
    // The line end stays, so that lines keep their numbers.
    text.drain(..line.len());
    Some(separator)
}

fn guess(text: &str) -> Separator {
    let blanks = Trial::new(text, Separator::Blanks);
    let trials = MARKS.into_iter().map(|mark| Trial::new(text, Separator::Mark(mark)));
    // A list within a cell may hold a mark that the header lacks.
    let is_headed = |trial: &Trial| trial.splits_most_rows() && trial.has_header();
    let splitting = trials.clone().find(Trial::splits_most_rows);
    let splitting = splitting.map(|first| match first.is_ragged_below_one_cell() {
        true => trials.clone().find(is_headed).unwrap_or(first),
        false => first,
    });
    match splitting.or_else(|| trials.clone().find(Trial::is_padded_column)) {
        // The blanks may then be those of phone numbers.
        Some(marked) if marked.has_header() && !marked.has_lone_heading() => {
            return marked.separator;
        }
        // As in "0 1,5 2,5", where the commas are decimal.
        Some(marked) if blanks.scraps < marked.scraps && blanks.is_mostly_values() => {}
        Some(marked) if !marked.has_lone_heading() => return marked.separator,
        None if !blanks.has_lone_heading() => {}
        _ => return Separator::None,
    }
    let gaps = Trial::new(text, Separator::Gaps);
    let is_tidier = gaps.scraps <= blanks.scraps && gaps.raggedness() < blanks.raggedness();
    if gaps.splits_most_rows() && is_tidier { Separator::Gaps } else { Separator::Blanks }
}

/// The first rows, split in one way.
struct Trial<'a> {
    separator: Separator,
    rows: Vec<Row<'a>>,
    values: usize,
    /// Cells that are neither a value nor a word, such as `1,` or `4 5`.
    scraps: usize,
}

impl<'a> Trial<'a> {
    fn new(text: &'a str, separator: Separator) -> Self {
        let rows: Vec<Row> = Lines::new(text, separator).take(SAMPLE_ROWS).collect();
        let (mut values, mut scraps) = (0, 0);
        for (_, cell) in rows.iter().flat_map(Row::filled) {
            match Value::of(cell) {
                Value::Word => scraps += usize::from(!cell.text().contains(char::is_alphabetic)),
                _ => values += 1,
            }
        }
        Self { separator, rows, values, scraps }
    }

    fn widths(&self) -> impl Iterator<Item = usize> + Clone {
        self.rows.iter().map(|row| row.cells.len()).filter(|&width| width > 1)
    }

    /// Titles above a short table may outnumber its rows, so they do not count.
    fn splits_most_rows(&self) -> bool {
        let below_titles = self.rows.iter().skip_while(|row| row.cells.len() == 1).count();
        let split = self.widths().count();
        // A stray tab at the end of each line parts nothing.
        self.rows.iter().any(|row| row.filled().count() > 1)
            && 3 * split >= 2 * below_titles
            && (split > 1 || 2 * split >= self.rows.len())
    }

    /// Whether a row of headings has as many cells as most rows below it, and as any of them.
    fn has_header(&self) -> bool {
        let is_heading = |cell: &Cell| cell.text().starts_with(char::is_alphabetic);
        (0..self.rows.len()).any(|index| {
            let (header, below) = (&self.rows[index], &self.rows[index + 1..]);
            let widths = below.iter().map(|row| row.cells.len());
            header.filled().count() > 1
                && header.filled().all(|(_, cell)| is_heading(cell))
                && widths.clone().all(|width| width <= header.cells.len())
                && 2 * widths.filter(|&width| width == header.cells.len()).count() > below.len()
        })
    }

    /// Whether it splits no row that could be a header.
    fn is_ragged_below_one_cell(&self) -> bool {
        let is_list = |row: &Row| {
            row.cells.iter().any(|cell| {
                cell.text().matches(',').count() > 1
                    || cell.text().contains(',') && cell.text().contains(char::is_alphabetic)
            })
        };
        self.rows[0].cells.len() == 1 && self.rows.iter().all(is_list)
    }

    /// Whether it is one column between empty ones, as a spreadsheet saves it.
    fn is_padded_column(&self) -> bool {
        self.separator != Separator::Mark(b'\t')
            && self.scraps == 0
            && self.rows.iter().all(|row| row.cells.len() > 1 && row.filled().count() == 1)
    }

    fn is_mostly_values(&self) -> bool {
        2 * self.values > self.rows.iter().map(|row| row.cells.len()).sum()
    }

    /// Of all rows, and then of those below the first: a header that lacks its corner is one short.
    fn raggedness(&self) -> [usize; 2] {
        [0, 1].map(|skipped| {
            let widths = self.widths().skip(skipped);
            widths.clone().max().unwrap_or(0) - widths.min().unwrap_or(0)
        })
    }

    /// Whether it is one column under a heading such as `name`, whose cells may hold anything.
    fn has_lone_heading(&self) -> bool {
        let widths = || self.rows.iter().skip(1).map(|row| row.cells.len());
        let is_lone = |row: &Row| row.cells.len() == 1 && Heading::new(row.cell(0)).is(&["name"]);
        self.rows.first().is_some_and(is_lone) && (self.values == 0 || widths().all(|it| it < 3))
    }
}

#[cfg(test)]
mod tests {
    use super::Separator::*;
    use super::*;

    #[test]
    fn commas_in_numbers_and_spaces_in_names_do_not_mislead() {
        for (text, separator) in [
            ("0, 1, 2\n3, 0, 4\n", Mark(b',')),
            ("0;1,5\n2,5;0\n", Mark(b';')),
            ("0 1,5 2,5\n1,5 0 3,5\n", Blanks),
            ("0\t1 200\n1 300\t0\n", Mark(b'\t')),
            ("name,x,y\nUnit 1 2,3,4\nA; B,5,6\nC,7,8\n", Mark(b',')),
            ("Round 4, May\nBy Ann\nDraft\n\n;a;b\na;0;1\nb;2;0\n", Mark(b';')),
            ("Round 4, May\n0 1 2\n3 0 4\n5 6 0\n", Blanks),
            ("0\n5,0\n6,7,0\n", Mark(b',')),
            ("          Mill Lane  yard\nMill Lane  0  4\nyard  5  0\n", Gaps),
            ("Name\nSmith, J.\nJones, K.\n", None),
            ("name\tx\ty\tphone\na\t1\t2\t555 01\nb\t3\t4\t555 02\n", Mark(b'\t')),
            ("name,phone\na,+44 20 7946 0100\nb,+44 20 7946 0101\n", Mark(b',')),
            ("name;\nMill Lane;\n007;\n", Mark(b';')),
            ("sep=:\n0:1\n", Mark(b':')),
        ] {
            assert_eq!(find(&mut text.into()), separator, "{text}");
        }
    }
}
