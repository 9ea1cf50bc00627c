//! The files that a problem's costs are saved to.

use std::path::Path;

use crate::formats::Output;
use crate::formats::write::{SquareTable, mark_as_unicode};
use crate::model::{Error, Problem};

#[derive(Clone, Copy)]
enum Format {
    Csv,
    Json,
    Npy,
    Tsplib,
}

const EXTENSIONS: &[(&str, Format)] = &[
    ("csv", Format::Csv),
    ("json", Format::Json),
    ("npy", Format::Npy),
    ("atsp", Format::Tsplib),
    ("tsp", Format::Tsplib),
];

pub(crate) struct CostsFile {
    pub(crate) output: Output,
    format: Format,
}

impl CostsFile {
    pub(crate) fn new(path: &Path) -> Result<Self, Error> {
        Ok(Self { format: super::format_of(path, EXTENSIONS)?, output: Output::new(path) })
    }

    pub(crate) fn write(&self, table: &SquareTable) -> Result<(), Error> {
        self.output.write(|out| match self.format {
            Format::Csv => {
                mark_as_unicode(table.names.iter().copied(), out)?;
                table.csv(|name| name.into(), out)
            }
            Format::Json => table.json(out),
            Format::Npy => table.npy(out),
            Format::Tsplib => table.tsplib(&self.output.file_name(), out),
        })
    }

    /// Notes on where the format falls short of `table`.
    #[cfg(feature = "cli")]
    pub(crate) fn caveats(&self, table: &SquareTable) -> Vec<String> {
        let has_names = || table.names.iter().zip(0usize..).any(|(it, row)| *it != row.to_string());
        let caveats =
            match self.format {
                Format::Csv | Format::Json => vec![],
                Format::Npy => vec![
                    has_names().then(|| "an array holds no names: its rows count from 0".into()),
                    table.unit.map(|unit| {
                        format!("an array holds no unit: read it with --unit {}", unit.symbol())
                    }),
                ],
                Format::Tsplib => vec![
                    table.tsplib_no_way().map(|cost| {
                        format!("TSPLIB has no forbidden arcs: other programs see a cost of {cost}")
                    }),
                    table.cells().flatten().any(|cost| cost.to_f64().fract() != 0.0).then(|| {
                        "the costs have decimals, which some TSPLIB programs refuse".into()
                    }),
                ],
            };
        let in_file = |caveat: String| format!("{}: {caveat}", self.output.name());
        caveats.into_iter().flatten().map(in_file).collect()
    }
}

impl Problem {
    /// Writes the travel costs, with the names and the unit, in the format of the path's extension:
    /// `.csv`, `.json`, TSPLIB's `.atsp`, or NumPy's `.npy`, which holds only the numbers. The fleet
    /// and the limits are not written. If writing fails, a file that was there stays whole.
    ///
    /// # Errors
    /// If the extension is unknown, there are more than 30,000 locations, or the file cannot be
    /// written.
    pub fn save_costs(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        CostsFile::new(path.as_ref())?.write(&SquareTable::of(self)?)
    }
}
