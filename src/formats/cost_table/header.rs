//! Gives the columns of a table their locations by the names above them.

use super::frame::{Frame, SQUARE, Shape, is_sum, not_square};
use super::outline::{Line, Outline, is_word, suits_diagonal};
use crate::formats::table::{Cell, Names, Row};
use crate::model::Error;
use crate::model::wording::quoted;

impl Frame {
    pub(super) fn follow_header(
        &mut self,
        outline: &Outline,
        header: &Row,
        row_names: Option<Names>,
        guesses: &mut Vec<String>,
    ) -> Result<(), Error> {
        let (table, body) = (outline.table, &outline.lines[self.lines.clone()]);
        let mut labels: Vec<(usize, &Cell)> = header.filled().collect();
        // R writes no corner, and blanks leave no trace of an empty one.
        let lacks_corner = labels[0].0 < self.left && table.is_text() && {
            let is_a_name = row_names
                .as_ref()
                .is_some_and(|names| names.find(&table.text_of(labels[0].1)).is_some());
            let is_overhung = body.iter().any(|line| line.last.0 > labels[labels.len() - 1].0);
            labels.len() == self.size && (is_a_name || is_overhung)
        };
        let shift = usize::from(lacks_corner);
        labels.retain(|(column, _)| column + shift >= self.left);
        let first_line = self.lines.start;
        let is_aside = |(column, cell): &mut (usize, &Cell)| {
            let has_no_row = |names: &Names| names.find(&table.text_of(cell)).is_none();
            let mut cells =
                outline.top.iter().skip(first_line).map(|row| row.cell(*column + shift));
            row_names.as_ref().is_none_or(has_no_row)
                && (is_sum(cell) || cells.all(|cell| cell.is_empty() || is_word(cell)))
        };
        while labels.len() > self.size + usize::from(row_names.is_none())
            && let Some((column, cell)) = labels.pop_if(is_aside)
        {
            guesses.push(format!("skipped the column {}", cell.shown()));
            self.asides.push(column + shift);
        }
        let mut column_names = Names::default();
        for &(column, cell) in &labels {
            column_names.push(table, cell, header.number, column)?;
        }
        let places = match &row_names {
            Some(rows) => self.match_names(outline, (header, &labels), rows, guesses)?,
            None => (0..labels.len()).collect(),
        };
        self.columns = labels.iter().map(|(column, _)| column + shift).zip(places).collect();
        self.shape = self.shape_under(body, table.is_spaced());
        let lacks_a_row = row_names.is_none() && labels.len() == self.size + 1;
        if labels.len() != self.size && !(lacks_a_row && self.add_empty_row(body)) {
            return Err(table.at_row(header.number, not_square(self.size, labels.len())));
        }
        self.names = Some(row_names.unwrap_or(column_names).into_vec());
        Ok(())
    }

    /// A triangle without its diagonal has one empty row, of which a file keeps no trace.
    fn add_empty_row(&mut self, body: &[Line]) -> bool {
        let reaches = || body.iter().map(|line| self.reach(line));
        let starts = body.iter().map(|line| line.first.0);
        let (first_row, shape) = if reaches().eq(1..=self.size) {
            (1, Shape::Triangle)
        } else if reaches().rev().eq(1..=self.size) {
            (0, Shape::PushedLeft)
        } else if starts.eq(self.columns[1..].iter().map(|it| it.0)) {
            (0, Shape::Square)
        } else {
            return false;
        };
        let edge =
            |line: &Line| suits_diagonal(if first_row == 1 { &line.last.1 } else { &line.first.1 });
        if body.iter().all(edge) {
            return false;
        }
        (self.size, self.first_row, self.shape) = (self.size + 1, first_row, shape);
        true
    }

    /// The row of each column's name.
    fn match_names(
        &self,
        outline: &Outline,
        (header, labels): (&Row, &[(usize, &Cell)]),
        rows: &Names,
        guesses: &mut Vec<String>,
    ) -> Result<Vec<usize>, Error> {
        let table = outline.table;
        let places: Vec<_> =
            labels.iter().map(|(_, cell)| rows.find(&table.text_of(cell))).collect();
        let mut diagonal = outline.top.iter().skip(self.lines.start).zip(labels);
        if places.iter().all(Option::is_none)
            && diagonal.all(|(row, label)| suits_diagonal(row.cell(label.0)))
        {
            guesses.push(
                "the columns are named unlike the rows, and are read in the same order".into(),
            );
            return Ok((0..labels.len()).collect());
        }
        let usual_fix = match table.is_spaced() {
            true => "give each location a row and a column, with quotes around a name with spaces",
            false => SQUARE,
        };
        let mut is_taken = vec![false; self.size];
        for (&(column, cell), place) in labels.iter().zip(&places) {
            let name = table.text_of(cell);
            let error = match place {
                Some(row) if !std::mem::replace(&mut is_taken[*row], true) => continue,
                Some(_) => {
                    Error::bad_input(format!("two columns are named {}", quoted(&name))).fix(SQUARE)
                }
                None => Error::bad_input(format!("the column {} has no row", quoted(&name)))
                    .fix(rows.suggestion(&name).unwrap_or(usual_fix.into())),
            };
            return Err(table.at_cell(header.number, column, error));
        }
        if let Some(row) = is_taken.iter().position(|taken| !taken) {
            let line = &outline.lines[self.lines.start + row];
            let error = Error::bad_input(format!("the row {} has no column", line.first.1.shown()));
            return Err(table.at_row(line.number, error.fix(SQUARE)));
        }
        Ok(places.into_iter().flatten().collect())
    }
}
