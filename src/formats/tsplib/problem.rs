//! Reads a problem keyword by keyword. Each is honoured, known to bind no route, or refused.

use super::coordinates::{self, WeightType};
use super::labels::Labels;
use super::ordering::{self, Precedence};
use super::routing::{self, RoutingParts};
use super::scanner::Scanner;
use super::sections::{Numbering, needed};
use super::towns::{self, Towns};
use super::weights::{self, Layout};
use super::{REMARKS, display, fleet};
use crate::formats::ceilings::{check_place_count, check_table_size};
use crate::formats::input::{KNOWN_FORMATS, Stream};
use crate::formats::keyword::Keyword;
use crate::model::wording::{did_you_mean, listed, quoted};
use crate::model::{CostSource, Error, Measure, ProblemBuilder, Unit, check_fleet_size};

const HONOURED: [&str; 11] = [
    "TYPE",
    "DIMENSION",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "EDGE_WEIGHT_UNIT_OF_MEASUREMENT",
    "VEHICLES",
    "SALESMEN",
    "EDGE_WEIGHT_SECTION",
    "NODE_COORD_SECTION",
    "DISPLAY_DATA_SECTION",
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
    /// Whether distances are not rounded.
    is_exact: bool,
    layout: Option<Layout>,
    vehicles: Option<usize>,
    nodes: Option<Numbering>,
    /// The nodes' own, where they do not count from 1.
    numbers: Option<Vec<f64>>,
    name: String,
    /// Only OptaPlanner's files have these two.
    unit: Option<Unit>,
    towns: Option<Towns>,
    precedence: Option<Precedence>,
    costs: Option<CostSource>,
    routing: RoutingParts,
    labels: Labels,
    shown: Option<Vec<[f64; 2]>>,
}

pub(in crate::formats) fn read(text: Stream) -> Result<ProblemBuilder, Error> {
    let (mut scanner, mut parts, mut is_first) = (Scanner::new(text), Parts::default(), true);
    while let Some(keyword) = scanner.keyword()?.filter(|keyword| keyword != "EOF") {
        if keyword.is_empty() && scanner.upcoming().starts_with("'#") {
            scanner.rest_of_line()?;
            continue;
        } else if REMARKS.contains(&keyword.as_str()) {
            let remark = scanner.rest_of_line()?;
            parts.labels.read(&remark).map_err(|error| scanner.locate(error))?;
            parts.name = if keyword == "NAME" { remark } else { parts.name };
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
            "TYPE" => self.routing.kind = read_type(scanner)?,
            "EDGE_WEIGHT_SECTION" => self.read_weights(scanner)?,
            "NODE_COORD_SECTION" => self.read_coordinates(scanner)?,
            "DISPLAY_DATA_SECTION" => self.shown = display::read(scanner)?,
            known if routing::KEYWORDS.contains(&known) => {
                self.routing.read((scanner, known), self.nodes.as_ref())?
            }
            known if fleet::KEYWORDS.contains(&known) => {
                self.routing.fleet.read((scanner, known), (self.vehicles, self.nodes.as_ref()))?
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
            "DIMENSION" => {
                let size = count(value)?;
                (self.size, self.nodes) = (Some(size), Some(Numbering::Nodes(size)));
            }
            "EDGE_WEIGHT_UNIT_OF_MEASUREMENT" => {
                let spelled = |measure| Unit::spelled(value, measure);
                let unit = spelled(Measure::Distance).or(spelled(Measure::Time)).ok_or_else(|| {
                    Error::bad_input(format!("{} is no unit", quoted(value))).fix("use sec or km")
                });
                self.unit = Some(unit?);
            }
            "EDGE_WEIGHT_TYPE"
                if ["EXACT_2D", "FLOAT_2D"].contains(&&*value.to_ascii_uppercase()) =>
            {
                (self.weight_type, self.is_exact) = (Some(choice("EUC_2D")?), true);
            }
            "EDGE_WEIGHT_TYPE" => self.weight_type = Some(choice(value)?),
            "EDGE_WEIGHT_FORMAT" => {
                let layout = choice(value)?;
                if self.layout.replace(layout).is_some_and(|assumed| assumed != layout) {
                    return Err(Error::bad_input("the section before it is a whole table")
                        .fix("make it FULL_MATRIX"));
                }
            }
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
        // A whole table is told by its count of numbers, so its format may come later.
        let is_assumed = self.layout.is_none();
        let layout =
            Some(*self.layout.get_or_insert(Layout::Full)).filter(|&it| it != Layout::Function);
        let layout = needed(scanner, layout, "an EDGE_WEIGHT_FORMAT such as FULL_MATRIX")?;
        let costs = match self.routing.kind {
            "SOP" => {
                let (costs, precedence) = ordering::read(scanner, size)?;
                self.precedence = Some(precedence);
                costs
            }
            _ => weights::read(scanner, layout, size, self.labels.no_way).map_err(|error| {
                match is_assumed {
                    true => error
                        .and("Any EDGE_WEIGHT_FORMAT but FULL_MATRIX must come before its section"),
                    false => error,
                }
            })?,
        };
        self.costs = Some(CostSource::Table(costs));
        Ok(())
    }

    fn read_coordinates(&mut self, scanner: &mut Scanner) -> Result<(), Error> {
        match needed(scanner, self.weight_type, "EDGE_WEIGHT_TYPE")? {
            WeightType::Explicit if self.unit.is_some() => {
                let size = needed(scanner, self.size, "DIMENSION")?;
                let (towns, nodes) = towns::read(scanner, size)?;
                (self.towns, self.nodes, self.routing.has_towns) = (Some(towns), Some(nodes), true);
                Ok(())
            }
            // Beside a table, coordinates are only for drawing.
            WeightType::Explicit => display::read(scanner).map(|shown| self.shown = shown),
            WeightType::Function(distance, axes) => {
                let size = needed(scanner, self.size, "DIMENSION")?;
                check_place_count(size).map_err(|error| scanner.locate(error))?;
                let (numbers, points) = coordinates::read(scanner, axes, size)?;
                if !numbers.iter().copied().eq((1..=size).map(|it| it as f64)) {
                    self.nodes = Some(Numbering::Listed(
                        numbers.iter().map(|it| it.to_bits()).zip(0..).collect(),
                    ));
                    self.numbers = Some(numbers);
                }
                self.costs = Some(CostSource::Coordinates(points, distance));
                Ok(())
            }
        }
    }

    /// Refuses a file that lacks what its `TYPE` promises.
    fn check_promises(&self) -> Result<(), Error> {
        let kind = self.routing.kind;
        let has = |section: &&str| {
            self.seen.iter().any(|it| it == section)
                || *section == routing::WINDOWS && self.routing.has_windows()
        };
        let mut promised = routing::TYPES.iter().filter(|it| it.0 == kind).flat_map(|it| it.1);
        if let Some(section) = promised.find(|section| !has(section)) {
            return Err(Error::bad_input(format!("the file has no {section}"))
                .fix(format!("it may be cut short; without one, its TYPE is not {kind}")));
        }
        let is_routing = |it: &&String| {
            [&routing::KEYWORDS[..], &fleet::KEYWORDS].concat().contains(&it.as_str())
        };
        match self.seen.iter().find(is_routing) {
            Some(keyword) if kind == "SOP" => {
                Err(Error::bad_input(format!("a sequential ordering problem has no {keyword}"))
                    .fix("remove it, or state the problem in JSON"))
            }
            _ if kind == "SOP" && self.costs.is_some() && self.precedence.is_none() => {
                Err(Error::bad_input("TYPE SOP needs an EDGE_WEIGHT_SECTION after it"))
            }
            _ => Ok(()),
        }
    }

    fn finish(mut self) -> Result<ProblemBuilder, Error> {
        let has_table = self.seen.iter().any(|keyword| keyword == "EDGE_WEIGHT_SECTION");
        if let Some(function @ WeightType::Function(..)) = self.weight_type.filter(|_| has_table) {
            let cause =
                format!("EDGE_WEIGHT_TYPE {} contradicts the EDGE_WEIGHT_SECTION", function.word());
            return Err(Error::bad_input(cause).fix("make it EXPLICIT, or remove the section"));
        }
        let promises = self.check_promises();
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
        promises?;
        let numbers = self.numbers.unwrap_or_else(|| (1..=size).map(|it| it as f64).collect());
        let names = numbers.iter().map(f64::to_string);
        let positions = display::positions(&costs, self.shown, size);
        let mut builder = self.labels.apply(ProblemBuilder::new(costs).names(names), size)?;
        builder.context.sites.positions = positions;
        builder.settings.rounding = self.is_exact.then_some(false);
        builder.context.unit = self.unit.or(builder.context.unit);
        if let Some(precedence) = self.precedence {
            return Ok(precedence.apply(builder));
        }
        if let Some(towns) = self.towns {
            builder = towns.apply(builder);
            if let (None, Some(count)) = (self.vehicles, towns::fleet_size(&self.name)) {
                let depots = &self.routing.depots;
                let homes = depots.iter().copied().cycle().take(check_fleet_size(count)?);
                self.routing.fleet.homes = (depots.len() > 1).then(|| homes.collect());
                let turns = if depots.len() > 1 { ", which take the depots in turn" } else { "" };
                builder = builder.note(format!("its NAME gives it {count} vehicles{turns}"));
                self.vehicles = Some(count);
            }
        }
        self.routing.apply(builder, self.vehicles)
    }
}

fn honoured() -> impl Iterator<Item = &'static str> {
    HONOURED.into_iter().chain(routing::KEYWORDS).chain(fleet::KEYWORDS)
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

fn read_type(scanner: &mut Scanner) -> Result<&'static str, Error> {
    let value = scanner.rest_of_line()?.to_ascii_uppercase();
    // Some files add their author after the type.
    let (word, types) =
        (value.split_whitespace().next().unwrap_or_default(), routing::TYPES.map(|it| it.0));
    match types.into_iter().find(|known| *known == word) {
        Some(known) => Ok(known),
        None if word == "TOUR" => {
            Err(scanner.locate(Error::bad_input("the file is a tour, not a problem")))
        }
        None => {
            let fix = format!("it reads the types {}", types.join(", "));
            Err(refuse_constraints(scanner, format!("TYPE {}", quoted(word)))?.fix(fix))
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
