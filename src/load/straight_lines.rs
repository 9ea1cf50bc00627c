//! Costs as the crow flies, for places with no table and no roads.

use super::Speed;
use crate::model::{CostSource, Distance, Error, Positions, ProblemBuilder, Unit};

pub(super) fn between(
    positions: &Positions,
    speed: Option<Speed>,
    unit: Option<Unit>,
) -> Result<ProblemBuilder, Error> {
    let pace = speed.map_or(1.0, |speed| speed.metres_per_second().recip());
    let (points, distance, unit) = match positions {
        Positions::Earth(places) => {
            let unit = if speed.is_some() { Unit::Seconds } else { Unit::Metres };
            let points = places.iter().map(|place| place.in_space().map(|metres| metres * pace));
            (points.collect(), Distance::GreatCircle, Some(unit))
        }
        Positions::Plane(places) => {
            (places.iter().map(|&[x, y]| [x, y, 0.0]).collect(), Distance::Euclidean, unit)
        }
    };
    let mut builder = ProblemBuilder::new(CostSource::Coordinates(points, distance));
    builder.context.unit = unit;
    Ok(builder.note("the costs are straight lines"))
}
