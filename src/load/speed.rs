//! A speed as people write it.

use std::str::FromStr;

use crate::model::{
    CostSource, CostsBuilder, Error, Measure, ProblemBuilder, Spare, Unit, Weights,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Speed {
    /// Kilometres an hour or, on distances of no known unit, that unit per unit of time.
    Bare(f64),
    MetresPerSecond(f64),
}

const KILOMETRES_PER_HOUR: f64 = 1000.0 / 3600.0;

impl Speed {
    pub(super) fn check(self) -> Result<(), Error> {
        match self.metres_per_second() {
            1e-9..1e9 => Ok(()),
            _ => {
                Err(Error::bad_input("the speed is out of range")
                    .fix("give one above 0, such as 40"))
            }
        }
    }

    /// The time per `unit` of length, and the unit of that time.
    pub(super) fn pace(self, unit: Option<Unit>) -> Result<(f64, Option<Unit>), Error> {
        match (self, unit) {
            (Self::Bare(speed), None) => Ok((speed.recip(), None)),
            (_, None) => Err(Error::bad_input("the speed has a unit, but the distances have none")
                .fix("say theirs with --unit")),
            (_, Some(unit)) if unit.measure() == Measure::Time => Err(Error::bad_input(format!(
                "--speed needs distances, but the costs are in {}",
                unit.name()
            ))
            .fix("leave it out, or choose distances with --cost or --unit")),
            (_, Some(unit)) => Ok((unit.size() / self.metres_per_second(), Some(Unit::Seconds))),
        }
    }

    /// To a tenth of a second or, without a unit, to six places, which keeps the costs exact.
    pub(super) fn turn_into_times(self, builder: &mut ProblemBuilder) -> Result<(), Error> {
        let (length_unit, size) = (builder.context.unit, builder.size());
        let (pace, unit) = match &builder.source {
            CostSource::Table(_) | CostSource::Graph(_)
                if !builder.has_durations() && builder.profiles.is_empty() =>
            {
                self.pace(length_unit)?
            }
            _ => {
                let error =
                    Error::bad_input("--speed is for a table of distances or a list of places");
                return Err(error.fix("leave it out"));
            }
        };
        let steps = if unit.is_some() { 10.0 } else { 1e6 };
        builder.context.unit = unit;
        match &mut builder.source {
            CostSource::Graph(graph) => {
                let times = graph.costs.figures().map(|it| (it * pace * steps).round() / steps);
                let times = Weights::new(&times.collect::<Vec<_>>());
                graph.spare = Some((
                    Measure::Distance,
                    length_unit,
                    std::mem::replace(&mut graph.costs, times),
                ));
                builder.spare = Some(Spare::of_graph(Measure::Distance, length_unit));
            }
            CostSource::Table(costs) => {
                let mut times = CostsBuilder::new(size);
                for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
                    times.push((costs.between(from, to) * pace * steps).round() / steps)?;
                }
                let lengths = std::mem::replace(costs, times.finish());
                builder.spare = length_unit.map(|unit| Spare::new(unit, || Ok(lengths)));
            }
            CostSource::Coordinates(..) => {}
        }
        Ok(())
    }

    pub(super) fn metres_per_second(self) -> f64 {
        match self {
            Self::Bare(speed) => speed * KILOMETRES_PER_HOUR,
            Self::MetresPerSecond(speed) => speed,
        }
    }
}

impl FromStr for Speed {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORMS: &str = "expected a speed above 0, such as 40, 40km/h, 25mph or 1.4m/s";
        let number =
            text.trim().trim_end_matches(|letter: char| letter.is_alphabetic() || letter == '/');
        let speed =
            number.trim().parse().ok().filter(|&speed: &f64| speed > 0.0 && speed.is_finite());
        let speed = speed.ok_or(FORMS)?;
        let unit = match text.trim()[number.len()..].to_lowercase().as_str() {
            "" => return Ok(Self::Bare(speed)),
            "km/h" | "kmh" | "kph" | "kmph" | "km/hr" => KILOMETRES_PER_HOUR,
            "mph" | "mi/h" => 1609.344 / 3600.0,
            "kn" | "kt" | "knots" => 1852.0 / 3600.0,
            "m/s" => 1.0,
            _ => return Err(FORMS),
        };
        Ok(Self::MetresPerSecond(speed * unit))
    }
}
