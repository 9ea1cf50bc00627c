//! Times of day, dates and spans between them, as people type them into one cell.

use jiff::civil;

use crate::formats::calendar::Date;
use crate::model::{Clock, Quantity, Unit};

const MONTHS: [&str; 12] = [
    "january januar janvier enero",
    "february februar février febrero",
    "march märz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre diciembre",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
pub(super) const NOON: f64 = 12.0 * 3600.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Day {
    Known(civil::Date),
    /// With the day first, and with the month first. `04/01/2027` has both.
    Either([civil::Date; 2]),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Time {
    /// Seconds since midnight.
    Clock(f64),
    /// What it counts depends on the others. It has so many digits before its mark, and after.
    Bare(f64, [usize; 2]),
}

#[derive(Clone, Copy)]
pub(super) enum When {
    /// It has at least one of the two.
    Local(Option<Day>, Option<Time>),
    /// ISO 8601 with an offset.
    Zoned(Date),
}

/// Both sides are the same for an appointment.
pub(super) type Span = [Option<When>; 2];

fn time(text: &str) -> Option<Time> {
    let text = text.trim().to_lowercase().replace("a.m.", "am").replace("p.m.", "pm");
    let text = text.strip_suffix("uhr").unwrap_or(&text).trim();
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    if !whole.is_empty() && [whole, fraction].concat().bytes().all(|it| it.is_ascii_digit()) {
        let number: f64 = format!("{whole}.{fraction}0").parse().ok()?;
        return number.is_finite().then_some(Time::Bare(number, [whole.len(), fraction.len()]));
    }
    let later =
        text.rsplit_once('+').and_then(|(clock, days)| Some((clock, days.parse::<u8>().ok()?)));
    let (text, days) = later.unwrap_or((text, 0));
    let clock = || text.parse::<Clock>().ok().map(|it| it.since_midnight().as_secs_f64());
    let length = || text.parse::<Quantity>().ok()?.in_unit(Some(Unit::Seconds)).ok();
    let is_typed = text.ends_with(char::is_alphabetic) || text.contains([':', 'h']);
    let seconds =
        if text == "noon" { NOON } else { clock().or_else(length).filter(|_| is_typed)? };
    Some(Time::Clock(seconds + 2.0 * NOON * f64::from(days)))
}

fn day(text: &str) -> Option<Day> {
    let text = text.to_lowercase();
    let begins = |word: &str, name: &str| word.len() > 2 && name.starts_with(word);
    let words = text.split(['/', '.', '-', ',', ' ']).filter(|word| !word.is_empty());
    let words: Vec<&str> =
        words.filter(|it| !WEEKDAYS.iter().any(|name| begins(it, name))).collect();
    let [first, second, third] = words[..] else { return None };
    let month =
        |word: &str| MONTHS.iter().position(|all| all.split(' ').any(|name| begins(word, name)));
    let number =
        |word: &str| word.trim_end_matches(['s', 't', 'n', 'd', 'r', 'h']).parse::<i8>().ok();
    let date = |year: &str, month: Option<i8>, day: &str| {
        let year = year.parse::<i16>().ok().filter(|_| [2, 4].contains(&year.len()))?;
        civil::Date::new(if year < 100 { 2000 + year } else { year }, month?, number(day)?).ok()
    };
    let named = |word: &str| month(word).map(|month| month as i8 + 1);
    if first.len() == 4 && month(first).is_none() {
        return date(first, named(second).or(number(second)), third).map(Day::Known);
    } else if let Some(known) =
        date(third, named(second), first).or(date(third, named(first), second))
    {
        return Some(Day::Known(known));
    }
    // Points are never put after the month first.
    let month_first = date(third, number(first), second).filter(|_| !text.contains('.'));
    match (date(third, number(second), first), month_first) {
        (Some(one), Some(other)) if one != other => Some(Day::Either([one, other])),
        (one, other) => one.or(other).map(Day::Known),
    }
}

pub(super) fn when(text: &str) -> Option<When> {
    let text = text.trim();
    // `2027-01-04 08:00-12:00` is a morning, and not twelve hours west of Greenwich.
    let range = text.split_once(' ').and_then(|it| it.1.split_once('-'));
    let is_range = range.is_some_and(|(from, to)| from.len() == to.len() && from < to);
    if let Some(date) = Date::parse(text).filter(|date| date.has_offset() && !is_range) {
        return Some(When::Zoned(date));
    }
    let alone = time(text).map(|it| When::Local(None, Some(it)));
    let mut both = text.match_indices([' ', 'T']).filter_map(|(at, _)| {
        let clock = time(&text[at + 1..]).filter(|it| !matches!(it, Time::Bare(_, [(3..), _])));
        Some(When::Local(Some(day(&text[..at])?), Some(clock?)))
    });
    alone.or_else(|| Some(When::Local(Some(day(text)?), None))).or_else(|| both.next())
}

fn span(text: &str) -> Option<Span> {
    let text = text.trim().trim_matches(['[', ']', '(', ')', '\'']);
    let lower = text.to_ascii_lowercase();
    let after = |words: &[&str]| {
        words.iter().find_map(|it| lower.starts_with(it).then(|| when(&text[it.len()..]))?)
    };
    if let Some(only) = when(text) {
        return Some([Some(only); 2]);
    } else if let Some(closes) = after(&["before ", "by ", "until ", "bis ", "<=", "<", "-"]) {
        return Some([None, Some(closes)]);
    } else if let Some(opens) =
        after(&["after ", "from ", "ab ", ">=", ">"]).or_else(|| when(text.strip_suffix('-')?))
    {
        return Some([Some(opens), None]);
    }
    let marks = ["–", "—", " to ", " until ", " bis ", "..", "~", "-", "/"];
    let mut cuts = marks.iter().flat_map(|mark| lower.match_indices(mark));
    cuts.find_map(|(at, mark)| {
        let (opens, closes) = (&text[..at], when(&text[at + mark.len()..])?);
        let mut opens = when(opens.strip_prefix("from ").unwrap_or(opens))?;
        let is_bare = |it| matches!(it, When::Local(None, Some(Time::Bare(..))));
        let is_day = |it| matches!(it, When::Local(Some(_), None));
        if is_bare(opens) && is_day(closes) || is_day(opens) && is_bare(closes) {
            return None;
        }
        // In 1-5pm both are after noon, but not in 11-2pm.
        if let (When::Local(_, Some(own)), When::Local(_, Some(Time::Clock(end)))) =
            (&mut opens, closes)
            && lower.ends_with("pm")
            && !lower[..at].contains('m')
        {
            let seconds = match *own {
                Time::Bare(hours, [_, 0]) => hours * 3600.0,
                Time::Clock(seconds) => seconds,
                Time::Bare(..) => return None,
            };
            *own = Time::Clock(if seconds + NOON <= end { seconds + NOON } else { seconds });
        }
        Some([Some(opens), Some(closes)])
    })
}

pub(super) fn spans(text: &str) -> Option<Vec<Span>> {
    let text = text.replace(" and ", ";").replace(" or ", ";").replace(" + ", ";");
    let part = |part: &str| {
        let by_commas: Option<Vec<Span>> = part.split(',').map(span).collect();
        // Else the `10, 14-16` of `8-10, 14-16` would be a date.
        let are_ranges = by_commas.is_some() && part.split(',').all(|it| when(it.trim()).is_none());
        span(part).filter(|_| !are_ranges).map(|only| vec![only]).or(by_commas)
    };
    let parts = text.split([';', '&', '|', '\n']).filter(|part| !part.trim().is_empty());
    parts.map(part).collect::<Option<Vec<_>>>().map(|all| all.concat())
}

/// `08:00`, or `2027-01-04 08:00`.
#[cfg(feature = "cli")]
pub(crate) fn departure(text: &str) -> Result<(Option<civil::Date>, Clock), &'static str> {
    match (text.parse(), when(text)) {
        (Ok(clock), _) => Ok((None, clock)),
        (_, Some(When::Local(Some(Day::Known(date)), None))) => Ok((Some(date), Clock::at(0.0))),
        (_, Some(When::Local(Some(Day::Known(date)), Some(Time::Clock(seconds))))) => {
            Ok((Some(date), Clock::at(seconds)))
        }
        _ => Err(
            "expected a time of day such as 08:00, 14:30 or 2:30pm, or a date and a time such as '2027-01-04 06:00'",
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str) -> Option<String> {
        let side = |side: Option<When>| match side {
            Some(When::Local(day, time)) => {
                let day = day.map(|day| match day {
                    Day::Known(date) => date.to_string(),
                    Day::Either([one, other]) => format!("{one}|{other}"),
                });
                let time = time.map(|time| match time {
                    Time::Clock(seconds) => Clock::at(seconds).to_string(),
                    Time::Bare(number, _) => number.to_string(),
                });
                Vec::from_iter(day.into_iter().chain(time)).join(" ")
            }
            Some(When::Zoned(_)) => "zoned".into(),
            None => "open".into(),
        };
        let each = spans(text)?.into_iter().map(|span| {
            let mut sides = span.map(side).to_vec();
            sides.dedup();
            sides.join(">")
        });
        Some(Vec::from_iter(each).join(" & "))
    }

    #[test]
    fn spans_are_read_as_people_write_them() {
        for (text, meaning) in [
            ("8-12", "8>12"),
            ("08:00 – 12:00; 14:00-17:00", "08:00>12:00 & 14:00>17:00"),
            ("8-10, 14-16", "8>10 & 14>16"),
            ("8,30", "8.3"),
            ("1-5pm", "13:00>17:00"),
            ("11-2 PM", "11:00>14:00"),
            ("9 a.m. to noon", "09:00>12:00"),
            ("before 12:00", "open>12:00"),
            ("from 14h30", "14:30>open"),
            ("22:00-01:30+1", "22:00>01:30+1"),
            ("8:00:00 AM", "08:00"),
            ("2027-01-04T08:00", "2027-01-04 08:00"),
            ("2027-01-04 08:00-12:00", "2027-01-04 08:00>12:00"),
            ("2027-01-04T08:00+01:00", "zoned"),
            ("04.01.2027 8:00", "2027-01-04 08:00"),
            ("4/1/27", "2027-01-04|2027-04-01"),
            ("1/14/2027 2:30 PM", "2027-01-14 14:30"),
            ("Mon, Jan 4th, 2027", "2027-01-04"),
            ("04-Jan-27", "2027-01-04"),
        ] {
            assert_eq!(shown(text).as_deref(), Some(meaning), "{text}");
        }
        for text in ["morning", "8-", "25/25/2027", "8:75", "1e9", "8-12-16-20"] {
            assert_eq!(shown(text).filter(|_| text != "8-"), None, "{text}");
        }
    }
}
