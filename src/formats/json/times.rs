//! Times and windows: numbers or, where their unit is known, text.

use super::Json;
use super::field::Field;
use crate::formats::calendar::{Calendar, Date};
use crate::model::{Error, Quantity, Unit, Window};

#[derive(Clone, Copy, Default)]
pub(crate) struct Times {
    pub(crate) unit: Option<Unit>,
    pub(crate) calendar: Calendar,
}

impl Times {
    /// A number, or text such as `25 min`, `08:00` or `01:30+1`.
    pub(crate) fn time(&self, field: Field) -> Result<f64, Error> {
        let Json::Text(text) = field.value else { return field.number() };
        let on_day = text
            .rsplit_once('+')
            .and_then(|(clock, days)| Some((clock, days.trim().parse::<u16>().ok()?)));
        let (text, days) = on_day.filter(|_| is_clock(&field)).unwrap_or((text, 0));
        let quantity = text
            .parse::<Quantity>()
            .map_err(|_| field.mismatch("a time, such as 480, 25 min or 08:00"))?;
        let time = quantity.as_time(self.unit).map_err(|error| field.locate(error))?;
        Ok(time + f64::from(days) * self.day())
    }

    /// The same, or a date. A date alone opens at its start, and `closes` at its end.
    pub(super) fn moment(&self, field: Field, closes: bool) -> Result<f64, Error> {
        let Json::Text(text) = field.value else { return field.number() };
        let Some(date) = Date::parse(text) else { return self.time(field) };
        let seconds =
            self.calendar.seconds(date, text, closes).map_err(|error| field.locate(error))?;
        let unit = self.unit.ok_or_else(|| {
            let error = Error::bad_input("it is a date, but the travel times have no unit");
            field.locate(error.fix("give theirs as unit or duration_unit"))
        })?;
        Ok(seconds / unit.size())
    }

    fn day(&self) -> f64 {
        24.0 * Unit::Hours.size() / self.unit.map_or(1.0, Unit::size)
    }

    /// `None` for an empty list. Two times of day, of which the second is the earlier, span midnight.
    pub(super) fn window(&self, field: Field) -> Result<Option<Window>, Error> {
        let misfit = || field.mismatch("a pair of times, such as [480, 570]");
        let sides = field.clone().list(Ok).map_err(|_| misfit())?;
        let time = |side: &Field, closes| {
            (!matches!(side.value, Json::Null))
                .then(|| self.moment(side.clone(), closes))
                .transpose()
        };
        let [first, second] = &sides[..] else {
            return if sides.is_empty() { Ok(None) } else { Err(misfit()) };
        };
        let (opens, closes) = (time(first, false)?, time(second, true)?);
        let are_clocks = is_clock(first) && is_clock(second);
        let closes =
            closes.map(|it| if are_clocks && closes < opens { it + self.day() } else { it });
        Ok(Some(Window { opens, closes, is_daily: are_clocks && opens < Some(self.day()) }))
    }

    pub(super) fn windows(&self, field: Field) -> Result<Vec<Window>, Error> {
        Ok(field.list(|it| self.window(it))?.into_iter().flatten().collect())
    }
}

fn is_clock(field: &Field) -> bool {
    matches!(field.value, Json::Text(text) if text.contains(':') && Date::parse(text).is_none())
}
