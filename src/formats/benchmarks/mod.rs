//! The text formats of benchmark sets that are not TSPLIB's. Their files have no telling extension.

mod shipments;
mod solomon;
mod tour_windows;

use super::input::Input;
use super::syntax;
use super::tsplib::{LARGEST_COORDINATE, Scanner};
use crate::model::{
    CostSource, Distance, Error, Limits, Positions, ProblemBuilder, Rates, Window, check_figure,
    check_fleet_size,
};

/// `None` if `input` is in none of these formats. It can then still be read from its start.
pub(super) fn read(input: &mut Input) -> Result<Option<ProblemBuilder>, Error> {
    let first: Vec<_> = syntax::lines(&input.head).take(20).collect();
    let reader = match &first[..] {
        lines if solomon::is_one(lines) => solomon::read,
        lines if shipments::is_li_and_lim(lines) => shipments::read_li_and_lim,
        lines if shipments::is_sartori(lines) => shipments::read_sartori,
        lines if is_cordeau(lines) => {
            return Err(Error::bad_input(
                "the file is in Cordeau's format, which fleetbound does not read",
            )
            .fix("take the same instance in VRPLIB's format, or state it in JSON"));
        }
        lines if tour_windows::may_be_one(lines) => return tour_windows::read(input),
        _ => return Ok(None),
    };
    reader(&mut Scanner::new(input.take_text())).map(Some)
}

/// A line of a type and its counts, a duration and a capacity for each day or depot, and then the nodes.
fn is_cordeau(lines: &[&[u8]]) -> bool {
    let Some(lines) = lines.iter().map(|line| numbers(line)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let Some(&[0.0..=7.0, _, .., count @ 1.0..18.0]) =
        lines.first().filter(|it| it.len() < 5).map(Vec::as_slice)
    else {
        return false;
    };
    let (limits, nodes) = lines[1..].split_at((count as usize).min(lines.len() - 1));
    limits.iter().all(|line| line.len() == 2)
        && !nodes.is_empty()
        && nodes.iter().all(|line| line.len() >= 7)
}

/// As the literature counts: only travel costs, and idle vehicles stay at home.
pub(super) fn as_published(builder: ProblemBuilder) -> ProblemBuilder {
    builder.default_limits(Limits {
        stays_if_idle: Some(true),
        rates: Some(Rates { service: Some(0.0), ..Rates::default() }),
        ..Limits::default()
    })
}

/// The same for vehicles that all start at the first location, whose window is their hours.
fn from_depot(builder: ProblemBuilder, hours: [f64; 2], capacity: Option<f64>) -> ProblemBuilder {
    let (hours, capacity) = (Some(Window::between(hours[0], hours[1])), capacity.map(Into::into));
    let limits = Limits { hours, capacity, ..Limits::default() };
    as_published(builder.depot(Some(Default::default())).default_limits(limits))
}

/// The distances between `points` are not rounded.
fn in_plane(points: Vec<[f64; 2]>) -> ProblemBuilder {
    let in_space = points.iter().map(|&[x, y]| [x, y, 0.0]).collect();
    let mut builder =
        ProblemBuilder::new(CostSource::Coordinates(in_space, Distance::Euclidean)).rounding(false);
    builder.context.sites.positions = Some(Positions::Plane(points));
    builder
}

/// Checks what every format says of a node.
fn check_node(point: [f64; 2], window: [f64; 2], figures: [f64; 2]) -> Result<(), Error> {
    if !point.iter().all(|part| part.abs() <= LARGEST_COORDINATE) {
        return Err(Error::bad_input("a coordinate is out of range"));
    }
    figures.into_iter().try_for_each(check_figure)?;
    Window::between(window[0], window[1]).check()
}

/// Gives the number of vehicles.
fn check_fleet(count: f64, capacity: f64) -> Result<usize, Error> {
    check_figure(capacity)?;
    check_fleet_size(if count.fract() == 0.0 { count as usize } else { 0 })
}

/// Those of a line that has nothing else.
fn numbers(line: &[u8]) -> Option<Vec<f64>> {
    let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    words.map(|word| fast_float2::parse(word).ok()).collect()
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

/// Refuses all but `EOF`, where more of what is `expected` could come.
fn check_end(scanner: &mut Scanner, expected: &str, columns: &str) -> Result<(), Error> {
    match scanner.keyword()?.is_some_and(|word| word != "EOF") || scanner.drain()? {
        true => Err(scanner.locate(
            Error::bad_input(format!("expected {expected}")).fix(format!("give {columns}")),
        )),
        false => Ok(()),
    }
}
