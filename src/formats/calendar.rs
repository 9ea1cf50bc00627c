//! Dates as times. 0 is the midnight that begins the earliest date of a problem.

use jiff::civil::{DateTime, Time};
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use super::json::Json;
use crate::model::Error;
use crate::model::wording::quoted;

/// The keys whose values are moments, or lists of them.
const ON_MOMENTS: [&str; 5] = ["windows", "hours", "due", "release", "leave_by"];

/// An ISO 8601 date, perhaps with a time, and that perhaps with an offset.
#[derive(Clone, Copy)]
pub(super) struct Date {
    at: DateTime,
    has_time: bool,
    offset: Option<Offset>,
}

impl Date {
    pub(super) fn parse(text: &str) -> Option<Self> {
        // Eight digits are a date too, but here they would be a number.
        let pieces = Pieces::parse(text.trim()).ok().filter(|_| text.contains('-'))?;
        Some(Self {
            at: pieces.date().to_datetime(pieces.time().unwrap_or(Time::midnight())),
            has_time: pieces.time().is_some(),
            offset: pieces.to_numeric_offset(),
        })
    }

    /// So many `seconds` after its midnight, or the whole day.
    pub(super) fn on(day: jiff::civil::Date, seconds: Option<f64>) -> Self {
        let later =
            jiff::SignedDuration::try_from_secs_f64(seconds.unwrap_or(0.0)).unwrap_or_default();
        Self {
            at: day.to_datetime(Time::midnight()).saturating_add(later),
            has_time: seconds.is_some(),
            offset: None,
        }
    }

    pub(super) fn day(self) -> jiff::civil::Date {
        self.at.date()
    }

    pub(super) fn has_offset(self) -> bool {
        self.offset.is_some()
    }

    /// A date alone is in the offset of the `other`.
    fn seconds_since(self, other: Self) -> f64 {
        let shift =
            self.offset.zip(other.offset).map_or(0, |(own, its)| own.seconds() - its.seconds());
        self.at.duration_since(other.at).as_secs_f64() - f64::from(shift)
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Calendar {
    origin: Option<Date>,
}

impl Calendar {
    /// That of the dates among the `entries` and the `day` of departure, unless an `origin` is set already.
    pub(crate) fn of(
        entries: &[(String, Json)],
        day: Option<jiff::civil::Date>,
        origin: Option<&str>,
    ) -> Self {
        let mut dates = Vec::from_iter(day.map(|day| Date::on(day, None)));
        entries
            .iter()
            .for_each(|(key, value)| gather(value, ON_MOMENTS.contains(&&**key), &mut dates));
        Self::of_dates(dates, origin)
    }

    pub(super) fn of_dates(dates: Vec<Date>, origin: Option<&str>) -> Self {
        let offset = dates.iter().find_map(|date| date.offset);
        let earliest = dates
            .into_iter()
            .reduce(|one, other| if other.seconds_since(one) < 0.0 { other } else { one });
        let midnight = |it: Date| Date {
            at: it.at.start_of_day(),
            has_time: true,
            offset: it.offset.or(offset),
        };
        Self { origin: origin.and_then(Date::parse).or(earliest.map(midnight)) }
    }

    /// In ISO 8601.
    pub(crate) fn origin(&self) -> Option<String> {
        let Date { at, offset, .. } = self.origin?;
        Some(offset.into_iter().fold(Pieces::from(at), Pieces::with_offset).to_string())
    }

    /// From the `origin` of a problem to a time of day, on a `day` or else on the first.
    #[cfg(feature = "cli")]
    pub(crate) fn departure(
        origin: Option<&str>,
        (day, clock): (Option<jiff::civil::Date>, crate::model::Clock),
    ) -> std::time::Duration {
        let days = day
            .zip(origin.and_then(Date::parse))
            .map(|(day, origin)| day.duration_since(origin.day()));
        clock.since_midnight() + days.and_then(|it| it.try_into().ok()).unwrap_or_default()
    }

    /// A date alone `closes` at its end.
    pub(super) fn seconds(&self, date: Date, text: &str, closes: bool) -> Result<f64, Error> {
        const SECONDS_PER_DAY: f64 = 86_400.0;
        let refuse =
            |cause: &str, fix| Err(Error::bad_input(format!("{} {cause}", quoted(text))).fix(fix));
        match self.origin {
            None => refuse("is a date", "give a length of time"),
            Some(origin) if date.has_time && date.offset.is_some() != origin.offset.is_some() => {
                refuse(
                    "has no offset, but other times have one",
                    "give all times an offset, or none",
                )
            }
            Some(origin) => Ok(date.seconds_since(origin)
                + if closes && !date.has_time { SECONDS_PER_DAY } else { 0.0 }),
        }
    }
}

fn gather(value: &Json, is_moment: bool, dates: &mut Vec<Date>) {
    match value {
        Json::Text(text) if is_moment => dates.extend(Date::parse(text)),
        Json::List(items) => items.iter().for_each(|item| gather(item, is_moment, dates)),
        Json::Object(entries) => {
            entries.iter().for_each(|(key, it)| gather(it, ON_MOMENTS.contains(&&**key), dates))
        }
        _ => {}
    }
}
