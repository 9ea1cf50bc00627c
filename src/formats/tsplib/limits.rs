//! What CVRPLIB adds to TSPLIB: demands, a capacity, service times and a limit on each route.

use super::coordinates::node;
use super::scanner::Scanner;
use crate::model::wording::quoted;
use crate::model::{Error, Limits, PerStop, ProblemBuilder, check_figure};

pub(super) const KEYWORDS: [&str; 5] =
    ["CAPACITY", "DISTANCE", "SERVICE_TIME", "DEMAND_SECTION", "SERVICE_TIME_SECTION"];

#[derive(Default)]
pub(super) struct RoutingParts {
    /// Whether the `TYPE` promises demands and a capacity.
    pub(super) is_capacitated: bool,
    limits: Limits,
    service: Option<PerStop>,
    demand: Option<PerStop>,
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
        match keyword {
            "CAPACITY" => self.limits.capacity = Some(figure(scanner, keyword)?),
            "DISTANCE" => self.limits.max_route = Some(figure(scanner, keyword)?),
            "SERVICE_TIME" => self.service = Some(PerStop::All(figure(scanner, keyword)?)),
            "DEMAND_SECTION" => self.demand = Some(section(size(scanner)?, scanner, keyword)?),
            _ => self.service = Some(section(size(scanner)?, scanner, keyword)?),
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
        Ok(builder.per_stop(self.service, self.demand).default_limits(self.limits))
    }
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

/// One figure per node, whatever the order of the lines. Memory grows with the lines that are read.
fn section(size: usize, scanner: &mut Scanner, keyword: &str) -> Result<PerStop, Error> {
    let mut figures = std::collections::BTreeMap::new();
    while let Some(number) = scanner.number()? {
        let (figure, more) = (scanner.number_in_line()?, scanner.number_in_line()?);
        let entry = node(number, size).and_then(|location| match (figure, more) {
            (Some(figure), None) => check_figure(figure).map(|()| (location, figure)),
            _ => Err(Error::bad_input(format!("node {number} needs exactly one number"))
                .fix("give each node a line: its number, then its figure")),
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
    Ok(PerStop::Each(figures.into_values().map(|(figure, _)| figure).collect()))
}
