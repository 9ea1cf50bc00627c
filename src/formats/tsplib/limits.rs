//! What CVRPLIB adds to TSPLIB: demands, a capacity, service times, a limit on each route, and
//! time windows.

use super::coordinates::node;
use super::scanner::Scanner;
use crate::model::wording::quoted;
use crate::model::{Error, Limits, PerStop, ProblemBuilder, Rates, Stop, Window, check_figure};

pub(super) const KEYWORDS: [&str; 6] = [
    "CAPACITY",
    "DISTANCE",
    "SERVICE_TIME",
    "DEMAND_SECTION",
    "SERVICE_TIME_SECTION",
    "TIME_WINDOW_SECTION",
];

#[derive(Default)]
pub(super) struct RoutingParts {
    /// Whether the `TYPE` promises demands and a capacity.
    pub(super) is_capacitated: bool,
    /// Whether it promises windows.
    pub(super) is_timed: bool,
    pub(super) limits: Limits,
    pub(super) service: Option<PerStop>,
    pub(super) demand: Option<PerStop>,
    /// By node.
    pub(super) windows: Option<Vec<[f64; 2]>>,
}

impl RoutingParts {
    /// `keyword` is one of [`KEYWORDS`], and `size` gives the `DIMENSION`.
    pub(super) fn read(
        &mut self,
        scanner: &mut Scanner,
        keyword: &str,
        size: impl Fn(&Scanner) -> Result<usize, Error>,
    ) -> Result<(), Error> {
        if keyword.starts_with("SERVICE_TIME") && self.service.is_some() {
            let error = Error::bad_input("SERVICE_TIME and SERVICE_TIME_SECTION are both given");
            return Err(scanner.locate(error.fix("keep one")));
        }
        let each = |scanner: &mut Scanner| {
            section::<1>(size(scanner)?, scanner, keyword)
                .map(|it| Some(PerStop::Each(it.into_flattened())))
        };
        match keyword {
            "CAPACITY" => self.limits.capacity = Some(figure(scanner, keyword)?.into()),
            "DISTANCE" => self.limits.max_route = Some(figure(scanner, keyword)?),
            "SERVICE_TIME" => self.service = Some(PerStop::All(figure(scanner, keyword)?)),
            "DEMAND_SECTION" => self.demand = each(scanner)?,
            "TIME_WINDOW_SECTION" => {
                self.windows = Some(section(size(scanner)?, scanner, keyword)?)
            }
            _ => self.service = each(scanner)?,
        }
        Ok(())
    }

    pub(super) fn apply(self, builder: ProblemBuilder) -> Result<ProblemBuilder, Error> {
        if self.is_capacitated && self.demand.is_none() {
            return Err(Error::bad_input("the file has no DEMAND_SECTION")
                .fix("it may be cut short; without demands, make its TYPE ATSP"));
        }
        let builder = match self.is_capacitated && self.limits.capacity.is_none() {
            true => builder.note("the file has demands, but no CAPACITY"),
            false => builder,
        };
        let builder = builder.per_stop(self.service, self.demand).default_limits(self.limits);
        match self.windows {
            Some(windows) => Ok(with_windows(builder, &windows)),
            None if self.is_timed => Err(Error::bad_input("the file has no TIME_WINDOW_SECTION")
                .fix("it may be cut short; without windows, make its TYPE CVRP")),
            None => Ok(builder),
        }
    }
}

/// As the literature counts: the depot's window is the vehicles' hours, only travel costs, and idle
/// vehicles stay at home.
fn with_windows(builder: ProblemBuilder, windows: &[[f64; 2]]) -> ProblemBuilder {
    let depot = builder.fleet.depot.unwrap_or_default().index();
    let stop = |(row, &[opens, closes]): (usize, &[f64; 2])| Stop::at(row).window(opens, closes);
    let stops = windows.iter().enumerate().filter(|&(row, _)| row != depot).map(stop);
    builder.stops(stops).default_limits(Limits {
        hours: Some(Window::between(windows[depot][0], windows[depot][1])),
        stays_if_idle: Some(true),
        rates: Some(Rates { service: Some(0.0), ..Rates::default() }),
        ..Limits::default()
    })
}

fn figure(scanner: &mut Scanner, keyword: &str) -> Result<f64, Error> {
    let text = scanner.rest_of_line()?;
    let malformed = |_| {
        Error::bad_input(format!("expected a number, found {}", quoted(&text)))
            .fix("write one number, like 12 or 3.5")
    };
    let figure = text.parse().map_err(malformed).and_then(|it| check_figure(it).map(|()| it));
    figure.map_err(|error| scanner.locate(error.at(keyword)))
}

/// So many figures per node, whatever the order of the lines. Memory grows with the lines that are read.
fn section<const N: usize>(
    size: usize,
    scanner: &mut Scanner,
    keyword: &str,
) -> Result<Vec<[f64; N]>, Error> {
    let mut figures = std::collections::BTreeMap::new();
    while let Some(number) = scanner.number()? {
        let (line, (needed, figures_are)) = (
            scanner.numbers_in_line(N + 1)?,
            if N == 1 {
                ("one number", "its figure")
            } else {
                ("two numbers", "when it opens and closes")
            },
        );
        let entry = node(number, size).and_then(|location| match <[f64; N]>::try_from(line) {
            Ok(own) => own.into_iter().try_for_each(check_figure).map(|()| (location, own)),
            _ => Err(Error::bad_input(format!("node {number} needs exactly {needed}"))
                .fix(format!("give each node a line: its number, then {figures_are}"))),
        });
        let (location, figure) = entry.map_err(|error| scanner.locate(error.at(keyword)))?;
        if let Some((_, first)) = figures.insert(location, (figure, scanner.line())) {
            let cause = format!("node {number} is a duplicate of line {first}");
            return Err(scanner.locate(Error::bad_input(cause).fix("list each node once")));
        }
    }
    if figures.len() < size {
        let (count, next) = (figures.len(), scanner.upcoming());
        let cause = format!("{keyword} needs {size} nodes, but {next} comes after {count}");
        return Err(scanner.locate(Error::bad_input(cause).fix("list the depot too, with 0")));
    }
    Ok(figures.into_values().map(|(figure, _)| figure).collect())
}
