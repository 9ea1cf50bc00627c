//! The limits that a fleet's columns set.

use super::super::cells::{flag, items};
use super::super::day::Setting;
use super::super::times;
use super::super::{Sheet, skills};
use super::place;
use crate::formats::table::{Cell, Names, Value};
use crate::model::{Break, Error, Limits, Place, Rates, Reload, RestRule, Unit, Window};

impl Sheet {
    pub(super) fn limits(&self, known: &Names, setting: &Setting) -> Vec<Limits> {
        let (timeline, mut all) = (&setting.timeline, vec![Limits::default(); self.rows.len()]);
        macro_rules! set {
            ($($key:ident: $values:expr),+ $(,)?) => {
                $(all.iter_mut().zip($values).for_each(|(limits, value)| limits.$key = value);)+
            };
        }
        let count =
            |role| self.each_limit(self.column(role), |column, cell| self.count(column, cell));
        let hours = timeline.all_windows(
            self,
            ["hours", "opens", "closes"].map(|role| self.all(role)),
            &[],
        );
        for row in (0..hours.len()).filter(|&row| hours[row].len() > 1) {
            let error = Error::bad_input("a vehicle has one span of hours")
                .fix("give it a break, or a row for each shift");
            self.fault_at(row, self.column("hours").unwrap_or(0), error);
        }
        let product = |factors: Vec<Option<f64>>, divisors: Vec<Option<f64>>| -> Vec<Option<f64>> {
            let each = factors.into_iter().zip(divisors);
            each.map(|(factor, divisor)| {
                factor.or(divisor).map(|_| factor.unwrap_or(1.0) / divisor.unwrap_or(1.0))
            })
            .collect()
        };
        let speeds = setting
            .speeds
            .iter()
            .map(|own| own.zip(setting.speed).map(|(own, base)| own / base))
            .collect();
        set! {
            min_stops: count("min_stops"),
            max_stops: count("max_stops"),
            capacity: setting.loads.capacities(self),
            max_route: self.costs("max_route", setting.unit, true),
            max_duration: self.ceilings("shift", timeline.unit, setting),
            max_distance: self.ceilings("max_distance", setting.length_unit, setting),
            fixed_cost: self.costs("fixed_cost", setting.unit, false),
            hours: hours.iter().map(|all| all.first().copied()),
            leave_by: timeline.moments(self, "leave_by", true, &[]),
            breaks: self.breaks(setting),
            max_driving: self.ceilings("max_driving", timeline.unit, setting),
            rest: self.rests(setting),
            reload: self.reloads(known, timeline.unit),
            skills: skills::read(self, &setting.skills),
            first: self.named("first", &setting.stops),
            profile: if setting.profiles.is_empty() { self.labels("profile") } else { setting.profiles.clone() },
            stays_if_idle: self.flags(self.column("stays_if_idle")),
            travel_factor: product(product(self.factors("travel_factor"), self.factors("travel_speed")), speeds),
            service_factor: product(self.factors("service_factor"), self.factors("work_speed")),
            rates: self.money_rates(setting),
        }
        if self.has_sizes() && setting.profiles.is_empty() {
            self.fault(
                self.at_header(
                    Error::bad_input(
                        "a vehicle's size says which roads it may use, but there is no map",
                    )
                    .fix("add --osm"),
                ),
            );
        }
        all
    }

    /// Limits on a route's time or length, whose table is in `unit`.
    fn ceilings(&self, role: &str, unit: Option<Unit>, setting: &Setting) -> Vec<Option<f64>> {
        let column = self.column(role).filter(|&column| self.is_filled(column));
        if let (Some(column), None, Some(other)) = (column, unit, setting.unit) {
            let cause =
                format!("{} cannot bind costs that are in {}", self.title(column), other.name());
            self.fault_of(
                column,
                Error::bad_input(cause)
                    .fix("choose other costs with --cost, or give distances and a --speed"),
            );
            return vec![None; self.rows.len()];
        }
        let bare = self.bare_unit(column, unit, Some((Unit::Hours, 24.0)));
        self.each_limit(column, |column, cell| self.quantity((column, cell), &bare, unit))
    }

    fn money_rates(&self, setting: &Setting) -> Vec<Option<Rates>> {
        let per_length =
            if setting.length_unit == Some(Unit::Miles) { Unit::Miles } else { Unit::Kilometres };
        let distance =
            self.rates("cost_per_distance", setting.unit, [setting.length_unit, Some(per_length)]);
        let duration =
            self.rates("cost_per_hour", setting.unit, [setting.timeline.unit, Some(Unit::Hours)]);
        let is_money = self.has(&["cost_per_distance", "cost_per_hour"]);
        if distance.iter().zip(&duration).any(|(one, other)| is_money && one.or(*other).is_none()) {
            self.guess("a vehicle without a cost per km or per hour drives for nothing");
        }
        let rates = |(distance, duration)| {
            is_money.then_some(Rates { cost: Some(0.0), service: Some(0.0), distance, duration })
        };
        distance.into_iter().zip(duration).map(rates).collect()
    }

    fn breaks(&self, setting: &Setting) -> Vec<Option<Vec<Break>>> {
        let (timeline, mut all) = (&setting.timeline, vec![None; self.rows.len()]);
        let columns =
            ["break", "break_window", "break_opens", "break_closes"].map(|role| self.all(role));
        for place in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
            let [length, spans, opens, closes] =
                columns.each_ref().map(|it| it.get(place).copied());
            let (fixed, length) = if length.is_some_and(|it| self.holds_spans(it)) {
                (length, None)
            } else {
                (None, length)
            };
            let bare = self.bare_unit(length, timeline.unit, Some((Unit::Minutes, 120.0)));
            let lengths = self.each_given(length, |column, cell| match flag(&cell.text()) {
                Some(false) => Ok(Some(0.0)),
                _ => self.quantity((column, cell), &bare, timeline.unit).map(Some),
            });
            let windows = timeline.windows(self, [spans.or(fixed), opens, closes], &[]);
            for (row, (own, mut windows)) in lengths.into_iter().zip(windows).enumerate() {
                // Without a length, it lasts from one time to the other.
                let span =
                    |it: &Window| it.closes.zip(it.opens).map(|(closes, opens)| closes - opens);
                let Some(duration) =
                    own.or(windows.first().and_then(span).filter(|_| length.is_none()))
                else {
                    self.note_break(
                        row,
                        closes.or(opens).or(spans),
                        !windows.is_empty(),
                        "how long it is",
                    );
                    continue;
                };
                windows.iter_mut().filter(|_| own.is_none()).for_each(|it| it.closes = it.opens);
                let is_timed = windows.last().is_some_and(|last| last.closes.is_some());
                self.note_break(row, length, duration > 0.0 && !is_timed, "by when it must begin");
                if duration > 0.0 && is_timed {
                    all[row].get_or_insert_with(Vec::new).push(Break {
                        duration,
                        windows,
                        ..Break::default()
                    });
                }
            }
        }
        all
    }

    fn rests(&self, setting: &Setting) -> Vec<Option<RestRule>> {
        let [driving, working] = ["rest_after_driving", "rest_after_working"]
            .map(|role| self.ceilings(role, setting.timeline.unit, setting));
        let rule = |((after_driving, after_working), duration): (
            (Option<f64>, Option<f64>),
            Option<f64>,
        )| {
            duration.or(after_driving).or(after_working)?;
            Some(RestRule {
                after_driving,
                after_working,
                duration: duration.unwrap_or(0.0),
                ..RestRule::default()
            })
        };
        driving
            .into_iter()
            .zip(working)
            .zip(self.durations("rest", setting.timeline.unit))
            .map(rule)
            .collect()
    }

    fn note_break(&self, row: usize, column: Option<usize>, is_faulty: bool, lacking: &str) {
        if let Some(column) = column.filter(|_| is_faulty) {
            let error = Error::bad_input(format!("the break does not say {lacking}"));
            self.fault_at(
                row,
                column,
                error.fix("give it the columns break (min), break from and break by"),
            );
        }
    }

    fn reloads(&self, known: &Names, time: Option<Unit>) -> Vec<Option<Reload>> {
        let most = self.each(self.column("reload"), |column, cell: &Cell| {
            match (Value::of(cell), flag(&cell.text())) {
                (Value::Number(..), _) => self.count(column, cell).map(|most| Some(Some(most))),
                (Value::Infinite, _) | (_, Some(true)) => Ok(Some(None)),
                (Value::Missing, _) | (_, Some(false)) => Ok(Some(Some(0))),
                _ => Err(self.mismatch(column, cell, "yes, no or a number")),
            }
        });
        let places = self.each_given(self.column("reload_at"), |_, cell| {
            let text = self.table.text_of(cell);
            let names = if known.find(&text).is_some() { vec![text] } else { items(&text) };
            names.iter().map(|name| place(name, known)).collect::<Result<Vec<_>, _>>().map(Some)
        });
        let rows = most.into_iter().zip(places).zip(self.durations("reload_service", time));
        let says_all = self.column("reload").is_some();
        let reload = |((most, at), service): ((Option<_>, Option<Vec<Place>>), Option<f64>)| {
            let most =
                most.or((!says_all && (at.is_some() || service.is_some())).then_some(None))?;
            (most != Some(0)).then(|| Reload { at: at.unwrap_or_default(), service, most })
        };
        rows.map(reload).collect()
    }

    /// Whether it says more than a network holds.
    pub(in super::super) fn has_further_limits(&self) -> bool {
        let further = [
            "break",
            "rest",
            "reload",
            "reload_at",
            "skills",
            "first",
            "profile",
            "travel_speed",
            "work_speed",
            "travel_factor",
            "service_factor",
            "cost_per_distance",
            "cost_per_hour",
        ];
        let are_unlike =
            |column| self.texts(column).any(|it| Some(it) != self.texts(column).next());
        self.has(&further)
            || self.has_sizes()
            || self.has(&times::OF_VEHICLES)
            || self.column("speed").is_some_and(are_unlike)
    }
}
