//! A sweep for people: a table, and a sentence on how many vehicles it takes.

use std::fmt;

use crate::model::Sweep;

/// A line for each size, and a last one on the fewest vehicles that will do.
impl fmt::Display for Sweep {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heading = Vec::from_iter(self.headings().into_iter().map(String::from));
        let lines: Vec<_> = self.rows.iter().map(|row| self.cells(row)).collect();
        let width = |column: usize| {
            lines
                .iter()
                .flatten()
                .chain([&heading])
                .map(|cells| cells[column].len())
                .max()
                .unwrap_or(0)
        };
        let aligned = |cells: &[String]| -> String {
            (0..).zip(cells).map(|(column, cell)| format!("  {cell:>0$}", width(column))).collect()
        };
        writeln!(out, "vehicles{}", aligned(&heading))?;
        for (row, line) in self.rows.iter().zip(&lines) {
            match line {
                Ok(cells) => writeln!(out, "{:>8}{}", row.vehicles, aligned(cells))?,
                Err(reason) => {
                    writeln!(out, "{:>8}  {}: {reason}", row.vehicles, row.status_word())?
                }
            }
        }
        for (place, line) in self.particulars().iter().enumerate() {
            writeln!(
                out,
                "{}{}",
                if place == 0 { "\n" } else { "" },
                crate::model::wording::printable(line)
            )?;
        }
        write!(out, "\n{}", self.conclusion())
    }
}
