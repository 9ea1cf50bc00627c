//! A time of day, as people type and read it.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use super::notation::worded;
use crate::model::{Amount, Unit};

const MINUTES_PER_DAY: u64 = 24 * 60;

/// To the minute. It may lie days after the day of departure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Clock {
    minutes: u64,
}

impl Clock {
    /// The minute that is nearest to so many seconds after the first midnight.
    pub(crate) fn at(seconds: f64) -> Self {
        Self { minutes: (seconds / 60.0).round() as u64 }
    }

    #[cfg_attr(not(feature = "spreadsheets"), allow(dead_code))]
    pub(crate) fn since_midnight(self) -> Duration {
        Duration::from_secs(self.minutes.saturating_mul(60))
    }

    /// How many midnights have passed.
    pub(crate) fn day(self) -> u64 {
        self.minutes / MINUTES_PER_DAY
    }
}

/// A time as people are shown it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Moment {
    Clock(Clock),
    /// Where the unit is unknown, or times count from long ago.
    Number(Amount),
}

impl Moment {
    pub(crate) fn new(time: Amount, unit: Option<Unit>) -> Self {
        /// Seconds since 1970 are far above this, and no plan lasts as long.
        const LATEST_CLOCK: f64 = 1e8;
        match unit.map(|unit| time.to_f64() * unit.size()) {
            Some(seconds @ ..LATEST_CLOCK) => Self::Clock(Clock::at(seconds)),
            _ => Self::Number(time),
        }
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Clock(clock) => out.pad(&clock.to_string()),
            Self::Number(time) => out.pad(&worded(time, None)),
        }
    }
}

impl FromStr for Clock {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim().to_lowercase();
        let digits = text.trim_end_matches(['a', 'p', 'm', ' ']);
        let number = |digits: &str| digits.parse::<u64>().ok().filter(|_| !digits.starts_with('+'));
        let whole_minutes = digits.strip_suffix(":00").filter(|rest| rest.contains(':'));
        let digits_only = whole_minutes.unwrap_or(digits);
        let (hour, minute) = digits_only.split_once([':', '.', 'h']).unwrap_or((digits, "00"));
        let hour = match (number(hour), text[digits.len()..].trim()) {
            (Some(hour @ 0..24), "") => Some(hour),
            (Some(hour @ 1..=12), "am") => Some(hour % 12),
            (Some(hour @ 1..=12), "pm") => Some(hour % 12 + 12),
            _ => None,
        };
        // 8.5 may be five past or half past.
        let minute = number(minute).filter(|&value| value < 60 && minute.len() == 2);
        let minutes = hour.zip(minute).map(|(hour, minute)| 60 * hour + minute);
        let minutes = minutes.ok_or("expected a time of day such as 08:00, 14:30 or 2:30pm")?;
        Ok(Self { minutes })
    }
}

/// `08:05`, or `01:30+1` on the next day.
impl fmt::Display for Clock {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:02}:{:02}", self.minutes % MINUTES_PER_DAY / 60, self.minutes % 60)?;
        if self.day() > 0 { write!(out, "+{}", self.day()) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_of_day_are_read_as_people_write_them() {
        let read = |text: &str| text.parse::<Clock>().ok().map(|clock| clock.to_string());
        for (text, time) in [
            ("08:00", "08:00"),
            ("8", "08:00"),
            ("8.30", "08:30"),
            ("14h05", "14:05"),
            ("07:15:00", "07:15"),
            ("2:30 PM", "14:30"),
            ("12am", "00:00"),
            ("12pm", "12:00"),
        ] {
            assert_eq!(read(text).as_deref(), Some(time), "{text}");
        }
        for text in ["", "24:00", "8:60", "8.5", "13pm", "0am", "8m", "-1", "+8", "noon", "8:+1"] {
            assert_eq!(read(text), None, "{text}");
        }
    }

    #[test]
    fn later_days_are_counted() {
        let times = [29.0, 86_369.0, 86_371.0, 178_200.0].map(|at| Clock::at(at).to_string());
        assert_eq!(times, ["00:00", "23:59", "00:00+1", "01:30+2"]);
    }
}
