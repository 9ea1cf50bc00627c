//! A problem's costs as a table: CSV, JSON, NumPy or TSPLIB. Each is streamed row by row.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};

use super::guard::cell;
use crate::formats::ceilings::check_table_size;
use crate::formats::json::Json;
use crate::formats::table::marked;
use crate::formats::tsplib::Labels;
use crate::model::wording::printable;
use crate::model::{Amount, Costs, Error, Location, Problem, Unit};

/// The costs between the locations that a problem does not leave out.
pub(crate) struct SquareTable<'a> {
    costs: &'a Costs,
    locations: Vec<Location>,
    pub(crate) names: Vec<&'a str>,
    pub(crate) unit: Option<Unit>,
}

impl<'a> SquareTable<'a> {
    /// It refuses a table that is too large to read back. Coordinates can ask for terabytes.
    pub(crate) fn of(problem: &'a Problem) -> Result<Self, Error> {
        let all = (0..problem.names.len()).map(Location::new);
        let locations: Vec<_> =
            all.filter(|it| problem.left_out.binary_search(it).is_err()).collect();
        check_table_size(locations.len()).map_err(|error| {
            error
                .fix("solve needs no table for coordinates; to save a part, choose it with --stops")
        })?;
        let names = locations.iter().map(|&location| problem.names[location].as_str()).collect();
        Ok(Self { costs: &problem.costs, locations, names, unit: problem.context.unit })
    }

    /// The corner holds the unit. `shown` gives the text that stands for a name.
    pub(crate) fn csv(
        &self,
        shown: fn(&str) -> Cow<'_, str>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let names = marked(self.names.iter().copied());
        let labels: Vec<String> = names.iter().map(|name| cell(&shown(name)).into()).collect();
        writeln!(out, "{},{}", self.unit.map_or("name", Unit::name), labels.join(","))?;
        let mut rows = labels.iter().zip(self.lines(",", "inf"));
        rows.try_for_each(|(label, line)| writeln!(out, "{label},{line}"))
    }

    /// A problem in fleetbound's own format.
    pub(crate) fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{{\n  \"names\": {},", Json::list(self.names.iter().copied()))?;
        if let Some(unit) = self.unit {
            writeln!(out, "  \"unit\": {},", Json::from(unit.name()))?;
        }
        write!(out, "  \"costs\": [")?;
        for (index, line) in self.lines(", ", "null").enumerate() {
            write!(out, "{}\n    [{line}]", if index == 0 { "" } else { "," })?;
        }
        writeln!(out, "\n  ]\n}}")
    }

    /// Every cost came in as a 64-bit float, so one holds it exactly.
    pub(crate) fn npy(&self, out: &mut dyn Write) -> io::Result<()> {
        let cells = self.cells().map(|cost| cost.map_or(f64::INFINITY, Amount::to_f64));
        super::npy("<f8", self.names.len(), cells.map(f64::to_le_bytes), out)
    }

    pub(crate) fn tsplib(&self, name: &str, out: &mut dyn Write) -> io::Result<()> {
        let (size, no_way) = (self.names.len(), self.tsplib_no_way());
        let labels = Labels::new(&self.names, self.unit, no_way);
        writeln!(
            out,
            "NAME : {}\nTYPE : ATSP\n{labels}DIMENSION : {size}\nEDGE_WEIGHT_TYPE : EXPLICIT\n\
             EDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION",
            printable(name)
        )?;
        let no_way = no_way.unwrap_or_default().to_string();
        self.lines(" ", &no_way).try_for_each(|line| writeln!(out, "{line}"))?;
        writeln!(out, "EOF")
    }

    /// The number that stands for a forbidden arc in TSPLIB, if there is such an arc. It is a power
    /// of ten above the cost of any tour without one.
    pub(crate) fn tsplib_no_way(&self) -> Option<f64> {
        self.cells().find(Option::is_none)?;
        let largest = self.cells().flatten().map(Amount::to_f64).fold(0.0, f64::max);
        let dearest_tour = largest * self.names.len() as f64;
        (1..).map(|digits| 10f64.powi(digits)).find(|&power| power > dearest_tour)
    }

    /// Every cost in reading order. `None` is a forbidden arc.
    pub(crate) fn cells(&self) -> impl Iterator<Item = Option<Amount>> {
        self.locations.iter().flat_map(|&from| self.row(from))
    }

    fn row(&self, from: Location) -> impl Iterator<Item = Option<Amount>> {
        self.locations.iter().map(move |&to| self.costs.original(from, to))
    }

    fn lines(&self, separator: &str, no_way: &str) -> impl Iterator<Item = String> {
        self.locations.iter().map(move |&from| {
            let mut line = String::new();
            for (index, cost) in self.row(from).enumerate() {
                line.push_str(if index == 0 { "" } else { separator });
                match cost {
                    Some(cost) => write!(line, "{cost}").expect("a string takes any text"),
                    None => line.push_str(no_way),
                }
            }
            line
        })
    }
}
