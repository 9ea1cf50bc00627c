//! The arguments that size the fleet and bind its routes.

use std::ops::RangeInclusive;

use super::values;
use crate::model::{Error, ProblemBuilder, Quantity, check_figure};

/// The value of `-k`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum FleetSize {
    Count(usize),
    Auto,
    /// For `sweep`.
    Range(RangeInclusive<usize>),
}

impl FleetSize {
    pub(super) fn parse(text: &str) -> Result<Self, &'static str> {
        match text.split_once("..") {
            _ if text.eq_ignore_ascii_case("auto") => Ok(Self::Auto),
            Some((first, last)) => {
                let ends =
                    values::count(first).ok().zip(values::count(last.trim_start_matches('=')).ok());
                let (first, last) = ends.ok_or("expected a range with both ends, such as 1..8")?;
                Ok(Self::Range(first..=last))
            }
            None => values::count(text).map(Self::Count),
        }
    }

    pub(super) fn applied_to(&self, builder: ProblemBuilder) -> Result<ProblemBuilder, Error> {
        match self {
            Self::Count(count) => Ok(builder.vehicles(*count)),
            Self::Auto => Ok(builder.auto_vehicles()),
            Self::Range(_) => Err(Error::bad_input("only sweep takes a range of fleet sizes")
                .at("-k")
                .fix("give one size, or run fleetbound sweep")),
        }
    }
}

#[derive(clap::Args)]
#[command(
    next_help_heading = "Limits, for every vehicle (a COST may be 8h, 5m or 50km where the unit is known)"
)]
pub(super) struct LimitArguments {
    /// The fewest stops on each route: 1 makes every vehicle work [default: 0]
    #[arg(long, value_name = "N", value_parser = values::count::<usize>)]
    min_stops: Option<usize>,

    /// The most stops on each route
    #[arg(long, value_name = "N", value_parser = values::count::<usize>)]
    max_stops: Option<usize>,

    /// The most that each route may cost, in travel and service
    #[arg(long, value_name = "COST")]
    max_route: Option<Quantity>,

    /// The most time that each route may take from leaving to arriving, with its waiting
    #[arg(long, value_name = "TIME")]
    pub(super) max_duration: Option<Quantity>,

    /// The longest time on board, for each shipment and each stop with a load that does not say
    #[arg(long, value_name = "TIME")]
    pub(super) max_ride: Option<Quantity>,

    /// Two labels of cargo that never share a trip, such as food,chemicals (repeatable)
    #[arg(long, value_name = "ONE,OTHER", value_parser = pair)]
    apart: Vec<(String, String)>,

    /// What every stop adds to its route's cost
    #[arg(long, value_name = "COST")]
    service: Option<Quantity>,

    /// The most that the demands on each route may add up to
    #[arg(long, value_name = "Q", value_parser = load)]
    capacity: Option<f64>,

    /// What each vehicle with a stop adds to the total
    #[arg(long, value_name = "COST")]
    fixed_cost: Option<Quantity>,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (one, other) = text.split_once(',').ok_or("expected two labels with a comma between")?;
    Ok((one.trim().into(), other.trim().into()))
}

fn load(text: &str) -> Result<f64, &'static str> {
    match text.trim().parse() {
        Ok(load @ 0.0..f64::INFINITY) => Ok(load),
        _ => Err("expected a number of 0 or more, in the unit of the demands"),
    }
}

impl LimitArguments {
    pub(super) fn applied_to(&self, mut builder: ProblemBuilder) -> Result<ProblemBuilder, Error> {
        type Setter = fn(ProblemBuilder, f64) -> ProblemBuilder;
        let is_timed = builder.has_durations();
        // Each with whether it is a time, whatever the costs measure.
        let figures: [(_, _, _, Setter); 5] = [
            ("--max-ride", &self.max_ride, true, ProblemBuilder::max_ride),
            ("--max-duration", &self.max_duration, true, ProblemBuilder::max_duration),
            ("--max-route", &self.max_route, false, ProblemBuilder::max_route),
            ("--service", &self.service, is_timed, ProblemBuilder::service),
            ("--fixed-cost", &self.fixed_cost, false, ProblemBuilder::fixed_cost),
        ];
        let (unit, time_unit) = (builder.context.unit, builder.time_unit());
        let are_distances = unit.is_some() && builder.length_unit() == unit;
        for (flag, quantity, is_time, set) in figures {
            let Some(quantity) = quantity else { continue };
            if quantity.has_two_readings() && are_distances && !is_time {
                builder.notes.push(format!(
                    "the m of {flag} is read as metres, since the costs are distances \
                     (for minutes, add --speed)"
                ));
            }
            let figure = if is_time { quantity.as_time(time_unit) } else { quantity.in_unit(unit) };
            let figure = figure.and_then(|figure| check_figure(figure).map(|()| figure));
            builder = set(builder, figure.map_err(|error| error.at(flag))?);
        }
        builder =
            self.apart.iter().fold(builder, |builder, (one, other)| builder.apart(one, other));
        builder = self.min_stops.into_iter().fold(builder, ProblemBuilder::min_stops);
        builder = self.max_stops.into_iter().fold(builder, ProblemBuilder::max_stops);
        Ok(self.capacity.into_iter().fold(builder, ProblemBuilder::capacity))
    }
}
