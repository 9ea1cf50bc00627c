//! A problem's costs as a table: CSV, JSON, NumPy or TSPLIB. Each is streamed row by row.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};

use npyz::WriterBuilder;

use super::guard::guarded;
use crate::formats::json::Json;
use crate::formats::tsplib::Labels;
use crate::model::wording::printable;
use crate::model::{Amount, Location, Problem, Unit};

/// Every cost in reading order. `None` is a forbidden arc.
fn cells(problem: &Problem) -> impl Iterator<Item = Option<Amount>> {
    (0..problem.names.len()).flat_map(|from| row(problem, from))
}

fn row(problem: &Problem, from: usize) -> impl Iterator<Item = Option<Amount>> {
    let cost = move |to| problem.costs.original(Location::new(from), Location::new(to));
    (0..problem.names.len()).map(cost)
}

fn joined_row(problem: &Problem, from: usize, separator: &str, no_way: &str) -> String {
    let mut line = String::new();
    for (to, cost) in row(problem, from).enumerate() {
        line.push_str(if to == 0 { "" } else { separator });
        match cost {
            Some(cost) => write!(line, "{cost}").expect("a string takes any text"),
            None => line.push_str(no_way),
        }
    }
    line
}

/// The corner holds the unit. `shown` gives the text that stands for a name.
pub(crate) fn csv(
    problem: &Problem,
    shown: fn(&str) -> Cow<'_, str>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    let labels: Vec<String> =
        problem.names.iter().map(|name| guarded(&shown(name)).into()).collect();
    table.write_field(problem.context.unit.map_or("name", Unit::name))?;
    table.write_record(&labels)?;
    for (from, label) in labels.iter().enumerate() {
        table.write_field(label)?;
        table.write_record(joined_row(problem, from, ",", "inf").split(','))?;
    }
    table.flush()
}

/// A problem in fleetbound's own format.
pub(crate) fn json(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{{\n  \"names\": {},", Json::list(problem.names.iter().map(String::as_str)))?;
    if let Some(unit) = problem.context.unit {
        writeln!(out, "  \"unit\": {},", Json::from(unit.name()))?;
    }
    write!(out, "  \"costs\": [")?;
    for from in 0..problem.names.len() {
        let comma = if from == 0 { "" } else { "," };
        write!(out, "{comma}\n    [{}]", joined_row(problem, from, ", ", "null"))?;
    }
    writeln!(out, "\n  ]\n}}")
}

/// Every cost came in as a 64-bit float, so one holds it exactly.
pub(crate) fn npy(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    let shape = [problem.names.len() as u64; 2];
    let mut array =
        npyz::WriteOptions::<f64>::new().default_dtype().shape(&shape).writer(out).begin_nd()?;
    array.extend(cells(problem).map(|cost| cost.map_or(f64::INFINITY, Amount::to_f64)))?;
    array.finish()
}

/// The number that stands for a forbidden arc in TSPLIB, if there is such an arc. It is a power of
/// ten above the cost of any tour without one.
pub(crate) fn tsplib_no_way(problem: &Problem) -> Option<f64> {
    cells(problem).find(Option::is_none)?;
    let largest = cells(problem).flatten().map(Amount::to_f64).fold(0.0, f64::max);
    let dearest_tour = largest * problem.names.len() as f64;
    (1..).map(|digits| 10f64.powi(digits)).find(|&power| power > dearest_tour)
}

#[cfg(feature = "cli")]
pub(crate) fn has_fractions(problem: &Problem) -> bool {
    cells(problem).flatten().any(|cost| cost.to_f64().fract() != 0.0)
}

pub(crate) fn tsplib(problem: &Problem, name: &str, out: &mut dyn Write) -> io::Result<()> {
    let (size, no_way) = (problem.names.len(), tsplib_no_way(problem));
    let labels = Labels::new(&problem.names, problem.context.unit, no_way);
    writeln!(
        out,
        "NAME : {}\nTYPE : ATSP\n{labels}DIMENSION : {size}\nEDGE_WEIGHT_TYPE : EXPLICIT\n\
         EDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION",
        printable(name)
    )?;
    let no_way = no_way.unwrap_or_default().to_string();
    for from in 0..size {
        writeln!(out, "{}", joined_row(problem, from, " ", &no_way))?;
    }
    writeln!(out, "EOF")
}
