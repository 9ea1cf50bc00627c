//! Settles what only all the times of a day's lists can tell: what a bare number counts, whether
//! the day or the month comes first, and which midnight is 0.

use jiff::{ToSpan, civil};

use super::Sheet;
use super::moments::{self, Day, NOON, Span, Time, When};
use crate::formats::calendar::{Calendar, Date};
use crate::formats::reading::Reading;
use crate::formats::table::Value;
use crate::model::{Error, Measure, Unit, Window, check_figure};

/// The roles whose cells are moments, or spans between them.
pub(super) const OF_STOPS: [&str; 10] = [
    "window",
    "opens",
    "closes",
    "appointment",
    "date",
    "due",
    "release",
    "pickup_window",
    "pickup_opens",
    "pickup_closes",
];
pub(super) const OF_VEHICLES: [&str; 7] =
    ["hours", "opens", "closes", "leave_by", "break_window", "break_opens", "break_closes"];

/// Days as spreadsheets count them, from 1954 to 2064.
const SERIAL_DATES: std::ops::Range<f64> = 20_000.0..60_000.0;

/// What a bare number counts.
#[derive(Clone, Copy, PartialEq)]
enum Bare {
    Units,
    Hours,
    /// 8.30 is half past eight.
    HoursAndMinutes,
    /// So is 830.
    Digits,
    Days,
}

pub(super) struct Timeline {
    /// That of the travel times.
    pub(super) unit: Option<Unit>,
    pub(super) calendar: Calendar,
    bare: Bare,
    is_month_first: bool,
}

impl Sheet {
    fn spans(&self, column: Option<usize>) -> Vec<Option<Vec<Span>>> {
        self.each_given(column, |column, cell| {
            match (moments::spans(&cell.text()), Value::of(cell)) {
                (None, Value::Infinite) => Ok(None),
                (None, _)
                    if ["any", "anytime", "any time", "all day"]
                        .contains(&&*cell.text().to_lowercase()) =>
                {
                    Ok(None)
                }
                (None, _) => Err(self.mismatch(
                    column,
                    cell,
                    "a time such as 08:00, 8-12 or 2027-01-04 08:00",
                )),
                (spans, _) => Ok(spans),
            }
        })
    }

    /// Whether its cells are times of day or dates, which no name or amount could be.
    pub(super) fn holds_times(&self, column: usize) -> bool {
        let is_typed = |text: String| {
            let is_plain = |it: &When| matches!(it, When::Local(None, Some(Time::Bare(..))));
            let has_digits = text.contains([':', '-', '/', '.'])
                || text.to_lowercase().ends_with(['m']) && text.len() < 6;
            has_digits
                && moments::spans(&text)
                    .is_some_and(|all| all.iter().flatten().flatten().any(|it| !is_plain(it)))
        };
        self.is_filled(column)
            && 2 * self.texts(column).filter(|it| is_typed(it.clone())).count()
                > self.texts(column).count()
    }

    /// Whether its cells run from one time to another.
    pub(super) fn holds_spans(&self, column: usize) -> bool {
        self.texts(column)
            .any(|text| moments::when(&text).is_none() && moments::spans(&text).is_some())
    }
}

impl Timeline {
    /// `sheets` come with their roles of moments. The problem's own file may have set an `origin`.
    pub(super) fn new(
        sheets: &[(&Sheet, &[&str])],
        unit: Option<Unit>,
        origin: Option<&str>,
        reading: &Reading,
    ) -> Self {
        let mut all = Vec::new();
        for &(sheet, roles) in sheets {
            for column in roles.iter().flat_map(|role| sheet.all(role)) {
                let spans = sheet.texts(column).filter_map(|text| moments::spans(&text));
                all.extend(spans.flatten().flatten().flatten().map(|when| (sheet, column, when)));
            }
        }
        let days =
            all.iter().filter_map(|it| if let When::Local(day, _) = it.2 { day } else { None });
        let days: Vec<Day> = days.chain(reading.date.map(Day::Known)).collect();
        let spread = |order: usize| {
            let dates = days.iter().map(|day| day.read(order == 1));
            dates.clone().max().zip(dates.min()).map(|(last, first)| last.duration_since(first))
        };
        let is_month_first = reading.is_month_first.unwrap_or(spread(1) < spread(0));
        let is_open = |it: &&(_, _, When)| matches!(it.2, When::Local(Some(Day::Either(_)), _));
        if let Some((sheet, column, _)) =
            all.iter().find(is_open).filter(|_| reading.is_month_first.is_none())
        {
            let [own, other] = if is_month_first { ["month", "dmy"] } else { ["day", "mdy"] };
            sheet.guess(format!(
                "{} is read with the {own} first (else --dates {other})",
                sheet.title(*column)
            ));
        }

        let is_unlabelled = |it: &&(&Sheet, usize, When)| {
            it.0.heading(it.1).unit.is_empty() || it.0.heading(it.1).words.is_empty()
        };
        let times =
            all.iter().filter(is_unlabelled).filter_map(|&(sheet, column, when)| match when {
                When::Local(_, Some(Time::Bare(number, digits)))
                    if !sheet.is_serial(column, number) =>
                {
                    Some((sheet, column, number, digits))
                }
                _ => None,
            });
        let times: Vec<_> = times.collect();
        let bare = Bare::of(times.iter().map(|it| (it.2, it.3)), unit);
        if let Some(((sheet, column, ..), unit)) = times.iter().find(|it| it.2 > 0.0).zip(unit) {
            let (title, meaning) = (sheet.title(*column), bare.meaning(unit));
            sheet.guess(format!(
                "bare numbers under {title} are read as {meaning} (else write them like 08:30)"
            ));
        }

        let timeline = Self { unit, calendar: Calendar::default(), bare, is_month_first };
        let dates =
            all.iter().filter_map(|&(sheet, column, when)| timeline.date(sheet, column, when));
        let dates = dates.chain(reading.date.map(|date| Date::on(date, None)));
        Self { calendar: Calendar::of_dates(dates.collect(), origin), ..timeline }
    }

    /// In seconds. `None` for a number in the travel times' unit.
    fn seconds(&self, sheet: &Sheet, column: usize, time: Time) -> Option<f64> {
        let heading = sheet.heading(column);
        let stated =
            Unit::spelled(&heading.unit, Measure::Time).filter(|_| !heading.words.is_empty());
        match (time, stated, self.bare) {
            (Time::Clock(seconds), ..) => Some(seconds),
            (Time::Bare(number, _), Some(unit), _) => Some(number * unit.size()),
            (_, _, Bare::Units) => None,
            (Time::Bare(hours, _), _, Bare::Hours) => Some((hours * 3600.0).round()),
            (Time::Bare(days, _), _, Bare::Days) => Some((days * 2.0 * NOON).round()),
            (Time::Bare(number, _), _, form) => {
                let digits = (number * if form == Bare::Digits { 1.0 } else { 100.0 }).round();
                Some((digits / 100.0).floor() * 3600.0 + digits % 100.0 * 60.0)
            }
        }
    }

    fn date(&self, sheet: &Sheet, column: usize, when: When) -> Option<Date> {
        match when {
            When::Zoned(date) => Some(date),
            When::Local(Some(day), time) => {
                let seconds = time.map(|time| match time {
                    Time::Bare(hours, _) => {
                        self.seconds(sheet, column, time).unwrap_or(hours * 3600.0)
                    }
                    Time::Clock(seconds) => seconds,
                });
                Some(Date::on(day.read(self.is_month_first), seconds))
            }
            When::Local(None, Some(Time::Bare(days, _))) if sheet.is_serial(column, days) => {
                let date = civil::date(1899, 12, 30).saturating_add((days as i64).days());
                Some(Date::on(
                    date,
                    Some((days.fract() * 2.0 * NOON).round()).filter(|&it| it > 0.0),
                ))
            }
            When::Local(..) => None,
        }
    }

    /// In the travel times' unit, and whether it is a time of any day.
    fn figure(
        &self,
        (sheet, column): (&Sheet, usize),
        when: When,
        closes: bool,
    ) -> Result<(f64, bool), Error> {
        let (seconds, is_daily) = match (self.date(sheet, column, when), when) {
            (Some(date), _) => (self.calendar.seconds(date, "the time", closes)?, false),
            (None, When::Local(_, Some(time))) => match (self.seconds(sheet, column, time), time) {
                (None, Time::Bare(number, _)) => {
                    return check_figure(number).map(|()| (number, false));
                }
                (seconds, _) => (seconds.unwrap_or(0.0), true),
            },
            _ => unreachable!("it has a day or a time"),
        };
        let unit = self.unit.ok_or_else(|| {
            Error::bad_input("it is a time, but the travel costs are no times of a known unit")
                .fix("say their unit with --unit, or turn distances into times with --speed")
        })?;
        sheet.explain(column, if is_daily { "time of day" } else { "date" });
        check_figure(seconds).map(|()| (seconds / unit.size(), is_daily))
    }

    /// Each side comes with its column. A side that has no day is on that of the side before, or `on`.
    fn window(
        &self,
        sheet: &Sheet,
        sides: [Option<(usize, When)>; 2],
        mut on: Option<Day>,
    ) -> Result<Window, Error> {
        let (mut figures, mut is_daily) = ([None; 2], true);
        let has_own_day = matches!(sides[1], Some((_, When::Local(Some(_), _) | When::Zoned(_))));
        for (side, (column, mut when)) in
            sides.iter().enumerate().filter_map(|(at, it)| Some((at, (*it)?)))
        {
            if let When::Local(day, _) = &mut when {
                on = day.or(on);
                *day = on;
            }
            let (figure, daily) = self.figure((sheet, column), when, side == 1)?;
            (figures[side], is_daily) = (Some(figure), is_daily && daily);
        }
        let ([opens, mut closes], noon) = (figures, NOON / self.unit.map_or(1.0, Unit::size));
        let are_clocks = !has_own_day && (is_daily || on.is_some());
        if let (Some((opens, closes)), true) =
            (opens.zip(closes.as_mut()).filter(|it| *it.1 < it.0), are_clocks)
        {
            let is_short =
                matches!(sides[1], Some((_, When::Local(_, Some(Time::Bare(..=12.0, [1, _]))))));
            let is_afternoon = is_short && *closes + noon > opens && opens % (2.0 * noon) <= noon;
            *closes += if is_afternoon { noon } else { 2.0 * noon };
            sheet.guess(match is_afternoon {
                true => "a span such as 9-5 ends in the afternoon",
                false => "a span that ends before it begins runs past midnight",
            });
        }
        let window = Window {
            opens,
            closes,
            is_daily: is_daily && closes.is_some() && opens < Some(2.0 * noon),
        };
        window.check().map(|()| window)
    }

    /// By row, whether the column of this `role` says that it is done, and when.
    pub(super) fn done(&self, sheet: &Sheet, role: &str) -> Vec<Option<Option<f64>>> {
        sheet.each_given(sheet.column(role), |column, cell| {
            match (super::cells::flag(&cell.text()), moments::when(&cell.text())) {
                (Some(is_done), _) => Ok(is_done.then_some(None)),
                (_, Some(when)) => {
                    self.figure((sheet, column), when, false).map(|(time, _)| Some(Some(time)))
                }
                _ if cell.text().eq_ignore_ascii_case("done") => Ok(Some(None)),
                _ => Err(sheet.mismatch(column, cell, "yes, no or a time")),
            }
        })
    }

    /// By row, the day of its times.
    pub(super) fn days(&self, sheet: &Sheet, column: Option<usize>) -> Vec<Option<Day>> {
        sheet.each_given(column, |column, cell| {
            let date = moments::when(&cell.text()).and_then(|when| self.date(sheet, column, when));
            date.map(|date| Some(Day::Known(date.day())))
                .ok_or_else(|| sheet.mismatch(column, cell, "a date"))
        })
    }

    /// By row. A date alone `closes` at its end.
    pub(super) fn moments(
        &self,
        sheet: &Sheet,
        role: &str,
        closes: bool,
        days: &[Option<Day>],
    ) -> Vec<Option<f64>> {
        let column = sheet.column(role);
        let each = self.sides(sheet, column).into_iter().enumerate().map(|(row, side)| {
            let sides = if closes { [None, Some(side?)] } else { [Some(side?), None] };
            let window = self.window(sheet, sides, days.get(row).copied().flatten());
            let window = window
                .map_err(|error| column.map(|column| sheet.fault_at(row, column, error)))
                .ok()?;
            window.opens.or(window.closes)
        });
        each.collect()
    }

    fn sides(&self, sheet: &Sheet, column: Option<usize>) -> Vec<Option<(usize, When)>> {
        sheet.each_given(column, |column, cell| {
            match (moments::when(&cell.text()), Value::of(cell)) {
                (None, Value::Infinite) => Ok(None),
                (None, _) => Err(sheet.mismatch(column, cell, "a time such as 08:00, or a date")),
                (Some(when), _) => Ok(Some((column, when))),
            }
        })
    }

    /// By row, the windows of a column of spans, and that between two columns.
    pub(super) fn windows(
        &self,
        sheet: &Sheet,
        [spans, opens, closes]: [Option<usize>; 3],
        days: &[Option<Day>],
    ) -> Vec<Vec<Window>> {
        let pairs = self.sides(sheet, opens).into_iter().zip(self.sides(sheet, closes));
        let each = sheet.spans(spans);
        let has_day =
            |span: &Span| span.iter().flatten().any(|it| !matches!(it, When::Local(None, _)));
        let has_clocks = each.iter().flatten().flatten().any(|span| !has_day(span));
        let rows = each.into_iter().zip(pairs).enumerate().map(|(row, (own, (opens, closes)))| {
            let own = own.unwrap_or_default();
            if let (Some(column), [[Some(When::Local(Some(_), None)), _]], true) =
                (spans, &own[..], has_clocks)
            {
                let error = Error::bad_input("it is a date, among times of day");
                sheet.fault_at(
                    row,
                    column,
                    error.fix("a spreadsheet may have taken 8-12 for one: write 08:00-12:00"),
                );
            }
            let own = own.into_iter().map(|span| span.map(|side| spans.zip(side)));
            let all = own.chain(opens.or(closes).map(|_| [opens, closes]));
            let window = |sides: [Option<(usize, When)>; 2]| {
                let column = sides[1].or(sides[0])?.0;
                let window = self.window(sheet, sides, days.get(row).copied().flatten());
                window.map_err(|error| sheet.fault_at(row, column, error)).ok()
            };
            all.filter_map(window).collect()
        });
        rows.collect()
    }

    /// By row, the windows of the columns of these three roles, in order.
    pub(super) fn all_windows(
        &self,
        sheet: &Sheet,
        columns: [Vec<usize>; 3],
        days: &[Option<Day>],
    ) -> Vec<Vec<Window>> {
        let mut all = vec![Vec::new(); sheet.rows.len()];
        for place in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
            let own =
                self.windows(sheet, columns.each_ref().map(|it| it.get(place).copied()), days);
            all.iter_mut().zip(own).for_each(|(all, own)| all.extend(own));
        }
        for windows in &mut all {
            windows.sort_by(|one, other| {
                one.opens.unwrap_or(0.0).total_cmp(&other.opens.unwrap_or(0.0))
            });
            windows.dedup();
        }
        all
    }
}

impl Sheet {
    /// Whether `number` is a date that lost its format.
    fn is_serial(&self, column: usize, number: f64) -> bool {
        SERIAL_DATES.contains(&number)
            && self.heading(column).has_word(&["date"])
            && self.columns[column].role != Some("closes")
    }
}

impl Day {
    fn read(self, is_month_first: bool) -> civil::Date {
        match self {
            Self::Known(date) => date,
            Self::Either(dates) => dates[usize::from(is_month_first)],
        }
    }
}

impl Bare {
    /// Each of the `numbers` comes with its digits before and after its mark.
    fn of(numbers: impl Iterator<Item = (f64, [usize; 2])> + Clone, unit: Option<Unit>) -> Self {
        let all = |fits: &dyn Fn(f64, [usize; 2]) -> bool| {
            numbers.clone().all(|(it, digits)| fits(it, digits))
        };
        let is_padded = !all(&|number, [whole, _]| whole < 4 || number >= 1000.0);
        let are_digits = all(&|it, [whole, fraction]| {
            whole <= 4 && fraction == 0 && it <= 2400.0 && it % 100.0 < 60.0
        });
        // Minutes since midnight are multiples of 15, and 800 is none.
        let are_no_minutes =
            all(&|it, _| it % 100.0 % 15.0 == 0.0) && !all(&|it, _| it % 15.0 == 0.0);
        match unit {
            None => Self::Units,
            Some(_) if all(&|it, _| it <= 1.0) && !all(&|_, [_, fraction]| fraction < 3) => {
                Self::Days
            }
            Some(_) if all(&|it, _| it <= 24.0) => {
                let has_minutes =
                    |it: f64, fraction| fraction == 0 || fraction == 2 && it.fract() < 0.595;
                let is_typed = all(&|it, [_, fraction]| has_minutes(it, fraction))
                    && !all(&|it, _| it.fract() == 0.0);
                if is_typed && unit != Some(Unit::Hours) {
                    Self::HoursAndMinutes
                } else {
                    Self::Hours
                }
            }
            Some(_)
                if are_digits
                    && (is_padded || are_no_minutes && all(&|it, _| it == 0.0 || it >= 400.0)) =>
            {
                Self::Digits
            }
            Some(_) => Self::Units,
        }
    }

    fn meaning(self, unit: Unit) -> String {
        match self {
            Self::Units => format!("{} since midnight", unit.name()),
            Self::Hours => "hours of the day".into(),
            Self::HoursAndMinutes | Self::Digits => "hours and minutes".into(),
            Self::Days => "parts of a day".into(),
        }
    }
}
