//! Settles which cell of a square or a triangle is the cost of which arc.

use super::labels::Margins;
use super::outline::{Line, Outline, is_word, suits_diagonal};
use crate::formats::ceilings::check_table_size;
use crate::formats::table::{Cell, Heading, Names};
use crate::model::Error;
use crate::model::wording::counted;

pub(super) const SQUARE: &str = "give one row and one column per location";

/// How a row's costs lie under the columns.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Square,
    /// Each under its column, and rows may end early.
    Triangle,
    /// An upper triangle whose rows all begin in the first column.
    PushedLeft,
    /// Blanks part the cells, so an empty diagonal left no trace.
    NoDiagonal,
}

pub(super) struct Frame {
    pub(super) size: usize,
    pub(super) names: Option<Vec<String>>,
    pub(super) shape: Shape,
    /// The lines that hold costs.
    pub(super) lines: std::ops::Range<usize>,
    /// The location of the first of them: 1 in a lower triangle without its diagonal.
    pub(super) first_row: usize,
    /// Each column of costs with its location, from left to right.
    pub(super) columns: Vec<(usize, usize)>,
    /// The first column past the rows' names.
    pub(super) left: usize,
    /// Columns of sums or remarks, which are no part of the table.
    pub(super) asides: Vec<usize>,
    /// Whether a row may end before its diagonal without having been cut short.
    pub(super) has_blank_diagonal: bool,
}

pub(super) fn is_sum(cell: &Cell) -> bool {
    is_word(cell) && Heading::new(cell).is_sum() || cell.text() == "All"
}

impl Frame {
    pub(super) fn of(
        outline: &Outline,
        margins: Margins,
        guesses: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let header = margins.has_header.then(|| &outline.top[margins.skipped - 1]);
        let is_labelled = |line: &Line| header.is_some_and(|row| row.cells.contains(&line.first.1));
        let is_remark = |line: &&Line| {
            let is_text = line.begins_with_word()
                && is_word(&line.last.1)
                && line.filled <= 2 + usize::from(outline.table.is_spaced()) * 20;
            let ends_triangle = margins.has_row_names
                && header.is_none()
                && line.filled == 1
                && outline.lines[margins.skipped].filled == outline.lines.len() - margins.skipped;
            is_sum(&line.first.1) && !suits_diagonal(&line.last.1)
                || is_text && !is_labelled(line) && !ends_triangle
        };
        let remarks = outline.lines[margins.skipped..].iter().rev().take_while(is_remark).count();
        let lines = margins.skipped..outline.lines.len() - remarks;
        let body = &outline.lines[lines.clone()];
        if body.is_empty() {
            return Err(outline.table.in_sheet(no_table()));
        } else if remarks > 0 {
            guesses.push(format!("skipped {} below the table", counted(remarks, "row")));
        }
        let side = body.iter().map(|line| line.first.0).min().unwrap_or(0);
        let left = if margins.has_row_names { side + 1 } else { 0 };
        let size = check_table_size(body.len())?;
        let mut frame = Self {
            size,
            names: None,
            shape: Shape::Square,
            lines,
            first_row: 0,
            columns: Vec::new(),
            left,
            asides: Vec::new(),
            has_blank_diagonal: false,
        };
        let mut row_names = None;
        if margins.has_row_names {
            let names = row_names.insert(Names::default());
            for line in body {
                let name = if line.first.0 == side { &line.first.1 } else { &Cell::EMPTY };
                names.push(outline.table, name, line.number, side)?;
            }
        }
        match header {
            Some(header) => frame.follow_header(outline, header, row_names, guesses)?,
            None => {
                frame.names = row_names.map(Names::into_vec);
                frame.follow_costs(outline)?;
            }
        }
        let corner =
            frame.columns.iter().find(|&&(_, to)| to == 0).zip(outline.top.get(frame.lines.start));
        frame.has_blank_diagonal =
            corner.is_some_and(|(&(column, _), row)| row.cell(column).is_empty());
        Ok(frame)
    }

    /// How many of the columns a line reaches.
    pub(super) fn reach(&self, line: &Line) -> usize {
        self.columns.partition_point(|&(column, _)| column <= line.last.0)
    }

    pub(super) fn shape_under(&self, body: &[Line], is_spaced: bool) -> Shape {
        let all = |fits: &dyn Fn(usize, usize) -> bool| {
            body.iter().enumerate().all(|(row, line)| fits(row, self.reach(line)))
        };
        let size = self.size;
        let starts_free =
            |line: &Line| self.first_cost(line).is_some_and(|it| suits_diagonal(&it.1));
        if all(&|row, reach| reach == row) || all(&|row, reach| reach == row + 1) {
            Shape::Triangle
        } else if all(&|row, reach| reach == size - row) && body.iter().all(starts_free)
            || all(&|row, reach| reach == size - row - 1)
        {
            Shape::PushedLeft
        } else if is_spaced && all(&|_, reach| reach == size - 1) {
            Shape::NoDiagonal
        } else {
            Shape::Square
        }
    }

    fn first_cost<'a>(&self, line: &'a Line<'a>) -> Option<&'a (usize, Cell<'a>)> {
        if line.first.0 < self.left { line.second.as_ref() } else { Some(&line.first) }
    }

    /// Without a header, only where the costs lie can tell the columns.
    fn follow_costs(&mut self, outline: &Outline) -> Result<(), Error> {
        let body = &outline.lines[self.lines.clone()];
        let right = body.iter().map(|line| line.last.0).max().unwrap_or(0);
        let mut used = outline.columns_from(self.lines.start);
        used.retain(|column| (self.left..=right).contains(column));
        let first = *used.first().ok_or_else(|| outline.table.in_sheet(no_table()))?;
        if used.len() < self.size && right + 1 - first == self.size {
            used = (first..=right).collect();
        }
        self.columns = used.iter().copied().zip(0..).collect();
        let is_named = self.names.is_some();
        let first_costs = || body.iter().filter_map(|line| self.first_cost(line));
        let is_upper = first_costs().map(|it| it.0).eq(used.iter().copied())
            && body.iter().all(|line| line.last.0 == right || line.last.0 < self.left);
        let is_pushed = body.iter().rev().map(|line| self.reach(line)).eq(1..=self.size);
        let is_lower = body.iter().map(|line| self.reach(line)).eq(1..=self.size);
        // A triangle with costs along its long edge lacks the diagonal, and so a row and a column.
        let edge_has_costs = match is_lower {
            true => !body.iter().all(|line| suits_diagonal(&line.last.1)),
            false => !first_costs().all(|it| suits_diagonal(&it.1)),
        };
        self.shape = self.shape_under(body, false);
        if !is_named && self.size > 1 && (is_lower || is_upper || is_pushed) && edge_has_costs {
            (self.size, self.first_row) = (self.size + 1, usize::from(is_lower));
            self.shape = if is_pushed { Shape::PushedLeft } else { Shape::Triangle };
            self.columns.iter_mut().for_each(|(_, to)| *to += usize::from(!is_lower));
        } else if is_named
            && used.len() + 1 == self.size
            && (is_upper || self.shape != Shape::Square)
        {
            let is_lower = self.reach(&body[0]) == 0;
            self.shape = if is_upper && !is_lower { Shape::Triangle } else { self.shape };
            self.columns.iter_mut().for_each(|(_, to)| *to += usize::from(!is_lower));
        } else if used.len() != self.size {
            return Err(self.misfit(outline));
        }
        Ok(())
    }

    /// Blames the one row that is too long, if there is one.
    fn misfit(&self, outline: &Outline) -> Error {
        let (body, width) = (&outline.lines[self.lines.clone()], self.columns.len());
        let mut long = body.iter().filter(|line| self.reach(line) > self.size);
        if let (Some(line), None, 2..) = (long.next(), long.next(), self.size) {
            return outline.table.at_row(line.number, row_misfit(self.reach(line), self.size));
        }
        let error = match width {
            2 | 3 if self.size > width => not_square(self.size, width)
                .fix("if it is a list, give it a header: name,lat,lon or name,x,y or from,to,cost"),
            _ => not_square(self.size, width),
        };
        outline.table.at_row(body[0].number, error)
    }
}

fn no_table() -> Error {
    Error::bad_input("found neither costs nor places")
        .fix("give a square of costs, or a list with the header name,lat,lon or from,to,cost")
}

pub(super) fn not_square(rows: usize, columns: usize) -> Error {
    let (rows, columns) = (counted(rows, "row"), counted(columns, "column"));
    Error::bad_input(format!("the table is not square: it has {rows} and {columns} of costs"))
        .fix(SQUARE)
}

pub(super) fn row_misfit(cells: usize, size: usize) -> Error {
    let (cells, size) = (counted(cells, "cost"), counted(size, "location"));
    Error::bad_input(format!("the row has {cells}, but the table has {size}"))
        .fix("give each row one cell per location, with quotes around any that holds the separator")
}
