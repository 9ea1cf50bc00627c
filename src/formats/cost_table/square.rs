//! Reads a square or a triangle of costs.

use super::frame::{Frame, Shape, row_misfit};
use super::outline::{Outline, suits_diagonal};
use super::{CostTable, Grid, agreed_unit, labels};
use crate::formats::reading::Reading;
use crate::formats::table::{Cell, Habits, Heading, Numbers, Row, Table, Value, skipped_titles};
use crate::model::{Error, check_cost};

pub(super) fn read(table: &Table, reading: &Reading) -> Result<CostTable, Error> {
    let (outline, mut guesses) = (Outline::of(table)?, table.guesses.clone());
    guesses
        .extend((outline.margin > 0).then(|| "skipped what stands before the rows' names".into()));
    guesses.extend(
        (!outline.gap.is_empty())
            .then(|| "skipped what stands between the rows' names and the costs".into()),
    );
    let margins = labels::find(&outline, reading.labels, &mut guesses)?;
    let titles = margins.skipped - usize::from(margins.has_header);
    guesses.extend((titles > 0).then(|| skipped_titles(titles)));
    let frame = Frame::of(&outline, margins, &mut guesses)?;
    let header = outline.top.get(titles).filter(|_| margins.has_header && frame.left > 0);
    let corner =
        header.filter(|row| row.filled().count() > frame.size).map(|row| row.cell(frame.left - 1));
    let stated = corner.and_then(|corner| Heading::new(corner).cost_unit());
    let unit = agreed_unit(stated, reading.unit)?;
    let is_mm_ss = corner.is_some_and(|corner| Heading::new(corner).is_mm_ss());
    let is_by_columns = corner.is_some_and(|corner| says_to_first(&Heading::new(corner)));

    // Most tables hold only plain numbers, and need no second pass.
    let mut habits = Habits::default();
    let mut grid =
        fill(&outline, &frame, |cell, row, column| match habits.observe(cell, row, column) {
            Value::Number(number, _) => Ok(number),
            Value::Measured => Ok(0.0),
            value => Numbers::POINT.cost(cell, value, None),
        })?;
    let numbers = habits.numbers(table, reading.decimal_comma, &mut guesses)?.in_mm_ss(is_mm_ss);
    let unit = habits.unit(table, (unit, is_mm_ss), &mut guesses)?;
    if habits.need_second_look(numbers) {
        drop(grid);
        grid = fill(&outline, &frame, |cell, _, _| numbers.cost(cell, Value::of(cell), unit))?;
    }
    guesses.extend(
        has_costs_on_diagonal(&outline, &frame)
            .then(|| "the table is read as costs, although its diagonal is not 0".into()),
    );
    grid.by_columns = is_by_columns;
    guesses.extend(is_by_columns.then(|| {
        "the corner says that the columns are the origins, and the rows the destinations".into()
    }));
    let costs = grid.finish(reading.directed, "empty cell", &mut guesses);
    Ok(CostTable { names: frame.names, unit, ..CostTable::new(costs, guesses) })
}

/// Whether a corner such as `to\from` has the rows' side first. `to/from` is only a turn of phrase.
fn says_to_first(corner: &Heading) -> bool {
    let sides = corner.text.to_lowercase().replace(' ', "");
    let is = |side: &str, words: [&str; 3]| words.iter().any(|word| side.starts_with(word));
    sides.split_once('\\').is_some_and(|(rows, columns)| {
        is(rows, ["to", "dest", "nach"]) && is(columns, ["from", "orig", "von"])
    })
}

/// A short list with no header may be square by chance.
fn has_costs_on_diagonal(outline: &Outline, frame: &Frame) -> bool {
    let rows = &outline.top[frame.lines.start.min(outline.top.len())..];
    let is_cost = |&(column, to): &(usize, usize)| {
        rows.get(to).is_some_and(|row| !suits_diagonal(row.cell(column)))
    };
    frame.shape == Shape::Square && frame.columns.iter().any(is_cost)
}

/// `cost` is given each cell off the diagonal, with its row's number and its column.
fn fill(
    outline: &Outline,
    frame: &Frame,
    mut cost: impl FnMut(&Cell, usize, usize) -> Result<f64, Error>,
) -> Result<Grid, Error> {
    let (mut grid, mut costs) = (Grid::new(frame.size), vec![f64::NAN; frame.size]);
    let (table, mut rows) =
        (outline.table, outline.rows().skip(frame.lines.start).take(frame.lines.len()));
    for from in 0..frame.size {
        costs.fill(f64::NAN);
        if let Some(row) = (from >= frame.first_row).then(|| rows.next()).flatten() {
            let reach = check_width(table, frame, &row, from)?;
            let push =
                if frame.shape == Shape::PushedLeft { frame.columns.len() - reach } else { 0 };
            let mut places = frame.columns[push..].iter().map(|&(_, to)| to);
            for &(column, _) in &frame.columns[..reach] {
                let Some(to) = places.find(|&to| to != from || frame.shape != Shape::NoDiagonal)
                else {
                    break;
                };
                if to != from {
                    costs[to] = cost(row.cell(column), row.number, column)
                        .and_then(checked)
                        .map_err(|error| table.at_cell(row.number, column, error))?;
                }
            }
        }
        costs.iter().try_for_each(|&cost| grid.push(cost))?;
    }
    Ok(grid)
}

#[inline]
pub(super) fn checked(cost: f64) -> Result<f64, Error> {
    if cost.is_finite() { check_cost(cost).map(|()| cost) } else { Ok(cost) }
}

/// How many of the columns the row reaches. One of another length than the table may have slipped.
fn check_width(table: &Table, frame: &Frame, row: &Row, from: usize) -> Result<usize, Error> {
    let columns = &frame.columns;
    let is_outside = |column: usize| {
        column >= frame.left
            && !frame.asides.contains(&column)
            && columns.binary_search_by_key(&column, |it| it.0).is_err()
    };
    let (first, last) = (columns[0].0, columns[columns.len() - 1].0);
    let inside = if last - first < columns.len() { first..last + 1 } else { 0..0 };
    let mut others = (0..inside.start).chain(inside.end..row.cells.len());
    if let Some(column) = others.find(|&column| !row.cell(column).is_empty() && is_outside(column))
    {
        let error = match table.is_text() && column > last {
            true => row_misfit(
                columns.len() + row.filled().filter(|it| it.0 > last).count(),
                frame.size,
            ),
            false => Error::bad_input(format!(
                "{} is in a column with no name",
                row.cell(column).shown()
            ))
            .fix("name the column, or remove the cell"),
        };
        return Err(table.at_cell(row.number, column, error));
    }
    let written = columns.partition_point(|&(column, _)| column < row.cells.len());
    let lacks_only_diagonal =
        frame.has_blank_diagonal && columns[written..].iter().all(|&(_, to)| to == from);
    if table.is_text()
        && frame.shape == Shape::Square
        && written < columns.len()
        && !lacks_only_diagonal
    {
        return Err(table.at_row(row.number, row_misfit(written, frame.size)));
    }
    let end = row.filled().next_back().map_or(0, |(column, _)| column + 1);
    Ok(columns.partition_point(|&(column, _)| column < end))
}
