//! What is said of the lists once they are read.

use std::collections::HashSet;

use super::Lists;
use crate::formats::reading::one_line;
use crate::model::Error;
use crate::model::wording::quoted;

impl Lists {
    /// Each names its file, unless that is the problem's own.
    pub(crate) fn faults(&self) -> Vec<Error> {
        let mut faults = self.faults.clone();
        for sheet in self.sheets() {
            let in_file = |fault: &Error| sheet.file.iter().fold(fault.clone(), Error::in_file);
            faults.extend(sheet.log.borrow().faults.iter().map(in_file));
        }
        let mut seen = HashSet::new();
        faults.retain(|fault| seen.insert(fault.to_string()));
        faults
    }

    /// One line for each list. `first` goes before those of the problem's own.
    pub(crate) fn notes(&self, mut first: Vec<String>) -> Vec<String> {
        let mut others = Vec::new();
        for sheet in self.sheets() {
            let guesses = &sheet.log.borrow().guesses;
            let title = sheet.file.clone().or(sheet
                .table
                .sheet_name()
                .filter(|_| self.sheets().count() > 1)
                .map(|it| format!("sheet {}", quoted(it))));
            match title {
                Some(title) => {
                    others.extend(one_line(guesses).map(|line| format!("{title}: {line}")))
                }
                None => first.extend(guesses.iter().cloned()),
            }
        }
        one_line(&first).into_iter().chain(others).collect()
    }

    #[cfg(feature = "cli")]
    pub(crate) fn findings(&self) -> Vec<Finding> {
        let column = |it: &super::super::sheet::Column| ColumnFinding {
            heading: it.heading.text.clone(),
            role: it.role,
            how: it.how.borrow().clone(),
            is_address: it.is_address.get(),
        };
        let finding = |(place, sheet): (usize, &super::Sheet)| Finding {
            file: sheet.file.clone(),
            sheet: sheet.table.sheet_name().map(Into::into),
            is_fleet: place == self.stops.len(),
            rows: sheet.rows.len(),
            columns: sheet.columns.iter().map(column).collect(),
        };
        self.sheets().enumerate().map(finding).collect()
    }
}

/// How one list was read.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) struct Finding {
    pub(crate) file: Option<String>,
    pub(crate) sheet: Option<String>,
    pub(crate) is_fleet: bool,
    pub(crate) rows: usize,
    pub(crate) columns: Vec<ColumnFinding>,
}

#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) struct ColumnFinding {
    pub(crate) heading: String,
    pub(crate) role: Option<&'static str>,
    /// Its unit, or the like.
    pub(crate) how: String,
    /// The parts of an address are read without a role.
    pub(crate) is_address: bool,
}
