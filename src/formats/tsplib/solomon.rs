//! Solomon's text format: a name, the fleet under `VEHICLE`, and a row for each `CUSTOMER`, of which
//! the first is the depot.

use super::coordinates::LARGEST_COORDINATE;
use super::limits::RoutingParts;
use super::scanner::Scanner;
use crate::formats::ceilings::check_place_count;
use crate::formats::input::Stream;
use crate::model::{
    CostSource, Distance, Error, Limits, PerStop, Positions, ProblemBuilder, Window, check_figure,
    check_fleet_size,
};

const COLUMNS: &str = "its number, x, y, demand, ready time, due date and service time";

/// Whether the text that begins with `head` has the two headings, each on a line of its own.
pub(in crate::formats) fn is_one(head: &[u8]) -> bool {
    let lines = head.split(|byte| matches!(byte, b'\n' | b'\r')).map(<[u8]>::trim_ascii);
    let first: Vec<_> = lines.filter(|line| !line.is_empty()).take(6).collect();
    ["VEHICLE", "CUSTOMER"]
        .iter()
        .all(|it| first.iter().any(|line| line.eq_ignore_ascii_case(it.as_bytes())))
}

pub(in crate::formats) fn read(text: Stream) -> Result<ProblemBuilder, Error> {
    let scanner = &mut Scanner::new(text);
    skip_heading(scanner, "VEHICLE")?;
    let [count, capacity] = row(scanner, "the number of vehicles and their capacity")?
        .ok_or_else(|| cut_short(scanner))?;
    let count = if count.fract() == 0.0 { count as usize } else { 0 };
    check_fleet_size(count).and(check_figure(capacity)).map_err(|error| scanner.locate(error))?;
    skip_heading(scanner, "CUSTOMER")?;

    let (mut names, mut points, mut demands, mut windows, mut services) =
        <(Vec<_>, Vec<_>, Vec<_>, Vec<_>, Vec<_>)>::default();
    while let Some([number, x, y, demand, opens, closes, service]) = row(scanner, COLUMNS)? {
        let is_near = [x, y].iter().all(|part| part.abs() <= LARGEST_COORDINATE);
        let checked =
            is_near.then_some(()).ok_or_else(|| Error::bad_input("a coordinate is out of range"));
        let checked = checked.and([demand, service].into_iter().try_for_each(check_figure));
        let checked = checked
            .and(Window::between(opens, closes).check())
            .and(check_place_count(names.len() + 1));
        checked.map_err(|error| scanner.locate(error.at(format!("customer {number}"))))?;
        names.push(number.to_string());
        points.push([x, y]);
        demands.push(demand);
        windows.push([opens, closes]);
        services.push(service);
    }
    if names.is_empty()
        || scanner.keyword()?.is_some_and(|word| word != "EOF")
        || scanner.drain()?
    {
        return Err(scanner
            .locate(Error::bad_input("expected a customer's row").fix(format!("give {COLUMNS}"))));
    }
    let source = CostSource::Coordinates(
        points.iter().map(|&[x, y]| [x, y, 0.0]).collect(),
        Distance::Euclidean,
    );
    let mut builder =
        ProblemBuilder::new(source).names(names).rounding(false).default_vehicles(count);
    builder.context.sites.positions = Some(Positions::Plane(points));
    let parts = RoutingParts {
        limits: Limits { capacity: Some(capacity.into()), ..Limits::default() },
        service: Some(PerStop::Each(services)),
        demand: Some(PerStop::Each(demands)),
        windows: Some(windows),
        ..RoutingParts::default()
    };
    parts.apply(builder.depot(Some(Default::default())))
}

/// Passes over all up to `heading`, and the line of column names below it.
fn skip_heading(scanner: &mut Scanner, heading: &str) -> Result<(), Error> {
    let mut is_past = false;
    while let Some(word) = scanner.keyword()? {
        scanner.rest_of_line()?;
        if is_past && !word.is_empty() {
            return Ok(());
        } else if is_past || word.is_empty() && heading == "CUSTOMER" {
            let cause = format!("expected {heading} and the names of its columns, found numbers");
            return Err(scanner.locate(
                Error::bad_input(cause).fix("give the fleet one line, and each table its headings"),
            ));
        }
        is_past = word == heading;
    }
    Err(cut_short(scanner))
}

fn cut_short(scanner: &Scanner) -> Error {
    scanner.locate(
        Error::bad_input("the file has no fleet or no customers").fix("it may be cut short"),
    )
}

/// `None` where no number comes next.
fn row<const N: usize>(scanner: &mut Scanner, columns: &str) -> Result<Option<[f64; N]>, Error> {
    let Some(first) = scanner.number()? else { return Ok(None) };
    let numbers = [vec![first], scanner.numbers_in_line(N)?].concat();
    let misfit = |_| {
        scanner.locate(
            Error::bad_input(format!("the line needs {N} numbers")).fix(format!("give {columns}")),
        )
    };
    numbers.try_into().map(Some).map_err(misfit)
}
