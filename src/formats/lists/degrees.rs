//! An angle as people write it: `51.5`, `51,5`, `51.5° N` or `51°30'00"N`.

use crate::formats::table::{Cell, Numbers, Value};
use crate::model::Error;

#[derive(Clone, Copy)]
pub(super) struct Axis {
    name: &'static str,
    most: f64,
    /// The letters of the positive and the negative half.
    halves: [char; 2],
}

pub(super) const LATITUDE: Axis = Axis { name: "latitude", most: 90.0, halves: ['N', 'S'] };
pub(super) const LONGITUDE: Axis = Axis { name: "longitude", most: 180.0, halves: ['E', 'W'] };

impl Axis {
    pub(super) fn read(self, cell: &Cell) -> Result<f64, Error> {
        let (name, value) = (self.name, Value::of(cell));
        if matches!(value, Value::Empty | Value::Missing) {
            return Err(Error::bad_input(format!("the {name} is missing"))
                .fix("geocode the place, or remove it"));
        }
        let degrees =
            Numbers::small(value).or_else(|| self.spelled(&cell.text())).ok_or_else(|| {
                Error::bad_input(format!("expected a {name}, found {}", cell.shown()))
                    .fix("write degrees, such as 43.7384 or -7.4246")
            })?;
        self.check(degrees)
    }

    fn check(self, degrees: f64) -> Result<f64, Error> {
        let Self { name, most, .. } = self;
        let fix = match degrees.abs() {
            size if size <= most => return Ok(degrees),
            ..=180.0 => "latitude and longitude may be swapped",
            _ => "give degrees, with their decimal mark, or name the columns x and y",
        };
        Err(Error::bad_input(format!("the {name} {degrees} is beyond {most}°")).fix(fix))
    }

    fn spelled(self, text: &str) -> Option<f64> {
        let text = text.to_uppercase();
        let without = |marks: &[char]| text.strip_suffix(marks).or(text.strip_prefix(marks));
        let (sign, rest) = match (without(&self.halves[..1]), without(&self.halves[1..])) {
            (Some(rest), _) => (1.0, rest),
            (_, Some(rest)) => (-1.0, rest),
            _ => text.strip_prefix(['-', '−']).map_or((1.0, &text[..]), |rest| (-1.0, rest)),
        };
        let parts = rest.split(['°', 'º', '\'', '′', '’', '"', '″', '”', ' ']);
        let parts =
            parts.filter(|part| !part.is_empty()).map(|it| Numbers::small(Value::of_text(it)));
        let parts: Vec<f64> = parts.collect::<Option<_>>()?;
        let (last, front) = parts.split_last()?;
        let is_sound = parts.len() <= 3
            && *last >= 0.0
            && front.iter().all(|part| *part >= 0.0 && part.fract() == 0.0)
            && parts[1..].iter().all(|part| *part < 60.0);
        is_sound.then(|| sign * parts.iter().rfold(0.0, |finer, part| part + finer / 60.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_an_angle_agree() {
        let read = |text: &str| LATITUDE.read(&Cell::Text(text.into())).ok();
        for text in ["-51.500", "-51,500", "51.5 S", "s 51,5°", "51°30'00\"S", "−51° 30′"] {
            assert_eq!(read(text), Some(-51.5), "{text}");
        }
        for text in ["51.5 E", "-51.5 S", "51°75'", "51.5 7.4", "N", "91", "51.5.1"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
