//! Finds the names around a table of costs, and the titles above it.

use std::collections::HashSet;

use super::outline::{Line, Outline, is_word, suits_diagonal};
use crate::formats::table::{Cell, Row, Value};
use crate::model::{Error, folded};

/// Where the names are.
#[derive(Clone, Copy)]
pub(super) struct Margins {
    /// How many lines come before the costs, the header included.
    pub(super) skipped: usize,
    /// Whether the last of those names the columns.
    pub(super) has_header: bool,
    /// Whether each row begins with its name.
    pub(super) has_row_names: bool,
}

/// `said` is whether the user says that numbers in the margins are names.
pub(super) fn find(
    outline: &Outline,
    said: Option<bool>,
    guesses: &mut Vec<String>,
) -> Result<Margins, Error> {
    for (index, row) in outline.top.iter().enumerate() {
        if names_the_rows(row, &outline.lines[index + 1..])
            && (has_words_inside(row) || are_numbers_names(outline, index, said, guesses)?)
        {
            return Ok(Margins { skipped: index + 1, has_header: true, has_row_names: true });
        }
        if row.filled().count() > 1 && !row.filled().any(|(_, cell)| is_word(cell)) {
            break;
        }
    }
    let skipped = (0..outline.top.len()).take_while(|&index| is_title(outline, index)).count();
    let body = &outline.lines[skipped..];
    let has_row_names = 2 * body.iter().filter(|line| line.begins_with_word()).count() > body.len();
    let widest = body.iter().map(|line| line.filled - usize::from(has_row_names)).max();
    let is_whole = |line: Option<&Line>| line.is_some_and(|line| line.filled == body.len());
    let has_header = skipped.checked_sub(1).is_some_and(|header| {
        let (names, is_comment) =
            (outline.lines[header].filled, outline.lines[header].first.1.text() == "#");
        // One name more is a corner, or belongs to a triangle's empty row.
        let spare = usize::from(has_row_names || !is_whole(body.first()) || !is_whole(body.last()));
        let fits = |count: usize| (count..=count + spare).contains(&names);
        names > 1
            && (fits(body.len()) || widest.is_some_and(fits))
            && !(is_comment && outline.table.is_spaced())
    });
    let margins = Margins { skipped, has_header, has_row_names };
    Ok(if said == Some(false) {
        margins
    } else {
        with_numbered_side(outline, margins, said, guesses)
    })
}

fn has_words_inside(row: &Row) -> bool {
    row.filled().skip(1).any(|(_, cell)| is_word(cell))
}

/// Whether most of the row's cells begin one of the lines below it.
fn names_the_rows(row: &Row, below: &[Line]) -> bool {
    let names: HashSet<String> = below.iter().map(|line| folded(&line.first.1.name())).collect();
    let cells: HashSet<String> = row.filled().map(|(_, cell)| folded(&cell.name())).collect();
    let shared = cells.intersection(&names).count();
    shared > 0
        && 2 * shared >= row.filled().count()
        && 2 * shared >= below.len().min(cells.len() + 1)
}

/// The first row of a symmetric table repeats its first column too, so the corner must tell.
fn are_numbers_names(
    outline: &Outline,
    index: usize,
    said: Option<bool>,
    guesses: &mut Vec<String>,
) -> Result<bool, Error> {
    let (header, below) = (&outline.top[index], &outline.lines[index + 1..]);
    let side = below[0].first.0;
    let is_short = header.filled().count() < below[0].filled;
    let corner = if is_short { &Cell::EMPTY } else { header.cell(side) };
    let labels = header.filled().skip(usize::from(!corner.is_empty()));
    let labels: Vec<&Cell> = labels.map(|(_, cell)| cell).collect();
    if is_word(corner) {
        return Ok(!below.iter().all(Line::begins_with_word) || labels.len() == 1);
    } else if let Some(said) = said {
        return Ok(said);
    } else if corner.is_empty()
        && !are_distinct(labels.iter().copied())
        && below[0].second.as_ref().is_some_and(|it| it.0 == side + 1)
        && labels.iter().map(|it| it.text()).eq(below.iter().map(|it| it.first.1.text()))
    {
        // The diagonal is filled, so these are names, of which some repeat.
        return Ok(true);
    } else if !are_distinct(labels.iter().copied()) || below.iter().any(|it| it.first.0 != side) {
        return Ok(false);
    }
    let numbers: Vec<f64> = labels.iter().filter_map(|cell| whole(cell)).collect();
    if !corner.is_empty() {
        if labels.len() > 2 && counts_up(&numbers, labels.len()) {
            guesses.push("the first row and column are read as costs (else --labels yes)".into());
        }
        return Ok(false);
    }
    // An empty corner is either above the names, or the start of an empty diagonal.
    let next = outline.top.get(index + 1).map_or(&Cell::EMPTY, |row| row.cell(side + 1));
    let is_padded = |cell: &&Cell| cell.text().len() > 1 && cell.text().starts_with('0');
    if !next.is_empty() || numbers.len() == labels.len() && labels.iter().any(is_padded) {
        return Ok(true);
    }
    let repeats = labels.iter().map(|it| it.text()).eq(below.iter().map(|it| it.first.1.text()));
    if labels.len() > 1 && counts_up(&numbers, labels.len()) && repeats {
        guesses.push("the first row and column are read as names (else --labels no)".into());
        Ok(true)
    } else if numbers.len() == labels.len() && numbers.len() > 2 && numbers.is_sorted() {
        let error = Error::bad_input("the first row and column may be names or costs");
        Err(outline.table.at_row(header.number, error.fix("say which with --labels yes or no")))
    } else {
        if numbers.len() == labels.len() {
            guesses.push("the first row and column are read as costs (else --labels yes)".into());
        }
        Ok(false)
    }
}

fn whole(cell: &Cell) -> Option<f64> {
    match Value::of(cell) {
        Value::Number(number, None) if number.fract() == 0.0 => Some(number),
        _ => None,
    }
}

fn counts_up(numbers: &[f64], count: usize) -> bool {
    numbers.len() == count && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}

fn are_distinct<'a>(mut cells: impl Iterator<Item = &'a Cell<'a>>) -> bool {
    let mut seen = HashSet::new();
    cells.all(|cell| seen.insert(cell.text()))
}

/// Whether the line at `index` holds no costs, given that those above it hold none.
fn is_title(outline: &Outline, index: usize) -> bool {
    let (row, line, below) =
        (&outline.top[index], &outline.lines[index], &outline.lines[index + 1..]);
    let Some(next) = below.first() else { return false };
    let is_named_row = |line: &Line| {
        line.begins_with_word() && line.second.as_ref().is_some_and(|it| !is_word(&it.1))
    };
    if line.filled == 1 {
        let tops_triangle = below.iter().enumerate().all(|(row, line)| line.filled == row + 2);
        return match line.begins_with_word() {
            true => !(tops_triangle && is_named_row(next) && !suits_diagonal(&next.last.1)),
            // Some files begin with their size.
            false => !tops_triangle && whole(&line.first.1) == Some(below.len() as f64),
        };
    }
    let words = row.filled().skip(1).filter(|(_, cell)| is_word(cell)).count();
    let is_remark = line.begins_with_word() && !below[below.len() / 2].begins_with_word();
    2 * words >= line.filled
        || line.begins_with_word() && 2 * words + 1 >= line.filled
        || is_remark && line.filled < next.filled
}

/// A table that is square but for one row or column of numbers, as pandas writes without an index
/// or without a header. The diagonal shows that the rest is the table, and not a damaged one.
fn with_numbered_side(
    outline: &Outline,
    mut margins: Margins,
    said: Option<bool>,
    guesses: &mut Vec<String>,
) -> Margins {
    let Margins { skipped, has_header, has_row_names } = margins;
    let (body, columns) = (&outline.lines[skipped..], outline.columns_from(skipped));
    let costs = &columns[usize::from(has_row_names).min(columns.len())..];
    let has_diagonal = |rows: usize, columns: &[usize]| {
        let mut cells = outline.top.iter().skip(rows).zip(columns);
        said == Some(true) || cells.all(|(row, &column)| suits_diagonal(row.cell(column)))
    };
    let is_full = |line: &Line| line.filled == columns.len();
    let Some(first) = outline.top.get(skipped) else { return margins };
    if !has_header
        && !has_row_names
        && body.len() == costs.len() + 1
        && first.filled().count() >= costs.len()
        && are_distinct(first.filled().map(|(_, cell)| cell))
        && has_diagonal(skipped + 1, costs)
    {
        (margins.skipped, margins.has_header) = (skipped + 1, true);
        guesses.push("the first row is read as names".into());
    } else if !has_row_names
        && costs.len() == body.len() + 1
        && body.iter().all(|line| line.first.0 == costs[0])
        && (has_header || body.iter().any(is_full))
        && are_distinct(body.iter().map(|line| &line.first.1))
        && has_diagonal(skipped, &costs[1..])
    {
        margins.has_row_names = true;
        guesses.push("the first column is read as names".into());
    }
    margins
}
