//! A speed as people write it.

use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Speed {
    /// Kilometres an hour or, on distances of no known unit, that unit per unit of time.
    Bare(f64),
    MetresPerSecond(f64),
}

const KILOMETRES_PER_HOUR: f64 = 1000.0 / 3600.0;

impl Speed {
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
