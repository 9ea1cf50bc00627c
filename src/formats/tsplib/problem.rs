//! Reads a problem keyword by keyword. Each is honoured, known to bind no route, or refused.

use super::REMARKS;
use super::coordinates::{self, WeightType};
use super::display;
use super::labels::Labels;
use super::limits::{self, RoutingParts};
use super::scanner::Scanner;
use super::weights::{self, Layout};
use crate::formats::ceilings::{check_place_count, check_table_size};
use crate::formats::input::{KNOWN_FORMATS, Stream};
use crate::formats::keyword::Keyword;
use crate::model::wording::{did_you_mean, listed, quoted};
use crate::model::{CostSource, Error, Location, ProblemBuilder, check_fleet_size};

const HONOURED: [&str; 11] = [
    "TYPE",
    "DIMENSION",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "VEHICLES",
    "SALESMEN",
    "EDGE_WEIGHT_SECTION",
    "NODE_COORD_SECTION",
    "DISPLAY_DATA_SECTION",
    "DEPOT_SECTION",
    "EOF",
];

/// Keywords of TSPLIB and its common extensions that bind routes in ways we do not honour.
const CONSTRAINTS: [(&str, &str); 5] = [
    ("PICKUP_AND_DELIVERY_SECTION", "pickups and deliveries"),
    ("FIXED_EDGES_SECTION", "fixed edges"),
    ("FIXED_EDGES", "fixed edges"),
    ("EDGE_DATA_FORMAT", "a list of allowed edges"),
    ("EDGE_DATA_SECTION", "a list of allowed edges"),
];

#[derive(Default)]
struct Parts {
    /// The honoured keywords so far.
    seen: Vec<String>,
    size: Option<usize>,
    weight_type: Option<WeightType>,
    layout: Option<Layout>,
    vehicles: Option<usize>,
    depot: Option<Location>,
    costs: Option<CostSource>,
    routing: RoutingParts,
    labels: Labels,
    shown: Option<Vec<[f64; 2]>>,
}

pub(in crate::formats) fn read(text: Stream) -> Result<ProblemBuilder, Error> {
    let (mut scanner, mut parts, mut is_first) = (Scanner::new(text), Parts::default(), true);
    while let Some(keyword) = scanner.keyword()?.filter(|keyword| keyword != "EOF") {
        if REMARKS.contains(&keyword.as_str()) {
            parts.labels.read(&scanner.rest_of_line()?).map_err(|error| scanner.locate(error))?;
        } else if honoured().any(|known| known == keyword) {
            parts.read(&mut scanner, keyword)?;
        } else {
            return Err(refuse_keyword(&mut scanner, &keyword, is_first)?);
        }
        is_first = false;
    }
    let has_more = scanner.drain()?;
    let builder = parts.finish()?;
    Ok(if has_more {
        builder.note("the text after EOF is not part of the problem")
    } else {
        builder
    })
}

impl Parts {
    fn read(&mut self, scanner: &mut Scanner, keyword: String) -> Result<(), Error> {
        if self.seen.contains(&keyword) {
            return Err(
                scanner.locate(Error::bad_input(format!("{keyword} comes twice")).fix("keep one"))
            );
        }
        match keyword.as_str() {
            "TYPE" => (self.routing.is_capacitated, self.routing.is_timed) = read_type(scanner)?,
            "EDGE_WEIGHT_SECTION" => self.read_weights(scanner)?,
            "NODE_COORD_SECTION" => self.read_coordinates(scanner)?,
            "DISPLAY_DATA_SECTION" => self.shown = display::read(scanner)?,
            "DEPOT_SECTION" => self.read_depot(scanner)?,
            known if limits::KEYWORDS.contains(&known) => {
                let size = self.size;
                self.routing.read(scanner, known, |scanner| needed(scanner, size, "DIMENSION"))?
            }
            _ => {
                let value = scanner.rest_of_line()?;
                self.set(&keyword, &value).map_err(|error| scanner.locate(error.at(&keyword)))?;
            }
        }
        self.seen.push(keyword);
        Ok(())
    }

    fn set(&mut self, keyword: &str, value: &str) -> Result<(), Error> {
        match keyword {
            "DIMENSION" => self.size = Some(count(value)?),
            "EDGE_WEIGHT_TYPE" => self.weight_type = Some(choice(value)?),
            "EDGE_WEIGHT_FORMAT" => self.layout = Some(choice(value)?),
            _ => {
                let size = check_fleet_size(count(value)?)?;
                if self.vehicles.replace(size).is_some_and(|other| other != size) {
                    return Err(Error::bad_input("VEHICLES and SALESMEN disagree").fix("keep one"));
                }
            }
        }
        Ok(())
    }

    fn read_weights(&mut self, scanner: &mut Scanner) -> Result<(), Error> {
        let size = needed(scanner, self.size, "DIMENSION")?;
        check_table_size(size).map_err(|error| scanner.locate(error))?;
        let layout = self.layout.filter(|&layout| layout != Layout::Function);
        let layout = needed(scanner, layout, "an EDGE_WEIGHT_FORMAT such as FULL_MATRIX")?;
        self.costs =
            Some(CostSource::Table(weights::read(scanner, layout, size, self.labels.no_way)?));
        Ok(())
    }

    fn read_coordinates(&mut self, scanner: &mut Scanner) -> Result<(), Error> {
        match needed(scanner, self.weight_type, "EDGE_WEIGHT_TYPE")? {
            // Beside a table, coordinates are only for drawing.
            WeightType::Explicit => display::read(scanner).map(|shown| self.shown = shown),
            WeightType::Function(distance, axes) => {
                let size = needed(scanner, self.size, "DIMENSION")?;
                check_place_count(size).map_err(|error| scanner.locate(error))?;
                self.costs = Some(CostSource::Coordinates(
                    coordinates::read(scanner, axes, size)?,
                    distance,
                ));
                Ok(())
            }
        }
    }

    fn read_depot(&mut self, scanner: &mut Scanner) -> Result<(), Error> {
        let size = needed(scanner, self.size, "DIMENSION")?;
        while let Some(number) = scanner.number()?.filter(|&number| number != -1.0) {
            let depot = coordinates::node(number, size).map_err(|error| scanner.locate(error))?;
            if self.depot.replace(depot).is_some() {
                let error =
                    Error::bad_input("DEPOT_SECTION lists several depots, but not whose each is");
                return Err(scanner.locate(error.fix("remove it, and give each vehicle's start")));
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<ProblemBuilder, Error> {
        let has_table = self.seen.iter().any(|keyword| keyword == "EDGE_WEIGHT_SECTION");
        if let Some(function @ WeightType::Function(..)) = self.weight_type.filter(|_| has_table) {
            let cause =
                format!("EDGE_WEIGHT_TYPE {} contradicts the EDGE_WEIGHT_SECTION", function.word());
            return Err(Error::bad_input(cause).fix("make it EXPLICIT, or remove the section"));
        }
        let (Some(costs), Some(size)) = (self.costs, self.size) else {
            let section = match self.weight_type {
                Some(WeightType::Explicit) => "EDGE_WEIGHT_SECTION",
                Some(WeightType::Function(..)) => "NODE_COORD_SECTION",
                None => "EDGE_WEIGHT_SECTION or NODE_COORD_SECTION",
            };
            return Err(
                Error::bad_input(format!("the file has no {section}")).fix("it may be cut short")
            );
        };
        let names = (1..=size).map(|number| number.to_string());
        let positions = display::positions(&costs, self.shown, size);
        let builder = ProblemBuilder::new(costs).names(names).depot(self.depot);
        let mut builder = self.labels.apply(builder, size)?;
        builder.context.sites.positions = positions;
        self.routing
            .apply(self.vehicles.into_iter().fold(builder, ProblemBuilder::default_vehicles))
    }
}

fn honoured() -> impl Iterator<Item = &'static str> {
    HONOURED.into_iter().chain(limits::KEYWORDS)
}

fn needed<T>(scanner: &Scanner, value: Option<T>, what: &str) -> Result<T, Error> {
    value.ok_or_else(|| {
        scanner.locate(Error::bad_input(format!("this section needs {what} before it")))
    })
}

fn count(value: &str) -> Result<usize, Error> {
    match value.parse::<u32>() {
        Ok(count @ 1..) => Ok(count as usize),
        _ => Err(Error::bad_input(format!(
            "expected a whole number from 1 to {}, found {}",
            u32::MAX,
            quoted(value)
        ))),
    }
}

fn choice<K: Keyword>(value: &str) -> Result<K, Error> {
    K::from_word(&value.to_ascii_uppercase()).ok_or_else(|| {
        let known = K::words().collect::<Vec<_>>().join(", ");
        Error::bad_input(format!("{} is not supported", quoted(value)))
            .fix(format!("use one of {known}"))
    })
}

/// Whether the `TYPE` promises demands, and whether windows.
fn read_type(scanner: &mut Scanner) -> Result<(bool, bool), Error> {
    let value = scanner.rest_of_line()?.to_ascii_uppercase();
    // Some files add their author after the type.
    match value.split_whitespace().next().unwrap_or_default() {
        "ATSP" | "TSP" => Ok((false, false)),
        "CVRP" | "ACVRP" | "DCVRP" | "ADCVRP" => Ok((true, false)),
        "TSPTW" | "ATSPTW" | "VRPTW" => Ok((false, true)),
        "CVRPTW" => Ok((true, true)),
        "TOUR" => Err(scanner.locate(Error::bad_input("the file is a tour, not a problem"))),
        other => {
            let fix = "it reads the types ATSP, TSP, CVRP, ACVRP, VRPTW and TSPTW";
            Err(refuse_constraints(scanner, format!("TYPE {}", quoted(other)))?.fix(fix))
        }
    }
}

fn constraint(keyword: &str) -> Option<String> {
    let (_, meaning) = CONSTRAINTS.iter().find(|(known, _)| *known == keyword)?;
    Some(format!("{keyword} ({meaning})"))
}

/// The error for a keyword that is neither honoured nor a remark.
fn refuse_keyword(scanner: &mut Scanner, keyword: &str, is_first: bool) -> Result<Error, Error> {
    if let Some(constraint) = constraint(keyword) {
        return refuse_constraints(scanner, constraint);
    }
    let error = match did_you_mean(keyword, honoured().chain(REMARKS)) {
        None if is_first => {
            Error::bad_input("the file is neither JSON nor TSPLIB").fix(KNOWN_FORMATS)
        }
        _ if keyword.is_empty() => {
            Error::bad_input(format!("expected a keyword, found {}", scanner.upcoming()))
        }
        suggestion => Error::bad_input(format!("unknown keyword {}", quoted(keyword)))
            .fix(suggestion.unwrap_or_else(|| "if it binds no route, make it a COMMENT".into())),
    };
    Ok(scanner.locate(error))
}

/// Names `first` and the file's later constraints together, so that the user learns all at once.
fn refuse_constraints(scanner: &mut Scanner, first: String) -> Result<Error, Error> {
    let (place, mut refused) = (format!("line {}", scanner.line()), vec![first]);
    while let Some(keyword) = scanner.keyword()? {
        refused.extend(constraint(&keyword).filter(|constraint| !refused.contains(constraint)));
        scanner.rest_of_line()?;
    }
    Ok(Error::bad_input(format!("fleetbound does not honour {}", listed(refused, "or")))
        .at(place)
        .fix("to plan without that, remove it from the file"))
}
