//! Costs as the crow flies, for places with no table and no roads.

use super::Speed;
use crate::model::{CostSource, Distance, Error, Measure, Positions, ProblemBuilder, Spare, Unit};

/// `unit` is that of x and y or, on Earth, the one to measure in. Metres and seconds on Earth are
/// whole numbers, and nothing else is rounded.
pub(super) fn between(
    positions: &Positions,
    speed: Option<Speed>,
    unit: Option<Unit>,
) -> Result<ProblemBuilder, Error> {
    let is_on_earth = matches!(positions, Positions::Earth(_));
    let length_unit = if is_on_earth { Some(Unit::Metres) } else { unit };
    let spare = length_unit.filter(|_| speed.is_some()).map(|unit| {
        let positions = positions.clone();
        Spare::new(unit, move || between(&positions, None, Some(unit))?.cost_table())
    });
    let (scale, unit) = match (is_on_earth, speed, unit) {
        (true, Some(speed), _) => {
            let unit = unit.filter(|unit| unit.measure() == Measure::Time).unwrap_or(Unit::Seconds);
            (speed.pace(Some(Unit::Metres))?.0 / unit.size(), Some(unit))
        }
        (true, None, Some(unit)) if unit.measure() == Measure::Time => {
            let cause = format!("straight lines are lengths, not {}", unit.name());
            return Err(Error::bad_input(cause).fix("turn them into times with --speed"));
        }
        (true, None, _) => (unit.map_or(1.0, Unit::size).recip(), unit.or(Some(Unit::Metres))),
        (false, Some(speed), _) => speed.pace(unit)?,
        (false, None, _) => (1.0, unit),
    };
    let (points, distance): (Vec<[f64; 3]>, _) = match positions {
        Positions::Earth(places) => {
            (places.iter().map(|it| it.in_space()).collect(), Distance::GreatCircle)
        }
        Positions::Plane(places) => {
            (places.iter().map(|&[x, y]| [x, y, 0.0]).collect(), Distance::Euclidean)
        }
    };
    let points = points.into_iter().map(|point| point.map(|part| part * scale)).collect();
    let mut builder = ProblemBuilder::new(CostSource::Coordinates(points, distance));
    (builder.context.unit, builder.spare) = (unit, spare);
    let is_whole = is_on_earth && matches!(unit, Some(Unit::Metres | Unit::Seconds));
    Ok(if is_whole { builder } else { builder.rounding(false) })
}

/// What a note says of them.
pub(super) fn remark(positions: &Positions) -> String {
    let roads =
        matches!(positions, Positions::Earth(_)).then_some(", not roads (else --osm or --osrm)");
    format!("the costs are straight lines{}", roads.unwrap_or_default())
}
