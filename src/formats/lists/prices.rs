//! Columns of costs. Money is never added to times or lengths: either the fleet has rates in money,
//! and all costs are money, or none is.

use super::Sheet;
use crate::formats::table::{Cell, Heading, Value};
use crate::model::{Error, Measure, Unit, check_figure, rated};

/// Each sign with the codes that are as good.
const CURRENCIES: [(&str, &[&str]); 5] = [
    ("$", &["usd", "cad", "aud", "nzd"]),
    ("€", &["eur"]),
    ("£", &["gbp"]),
    ("¥", &["jpy", "cny"]),
    ("chf", &["chf"]),
];

fn currency(text: &str) -> Option<&'static str> {
    let text = text.to_lowercase();
    let has = |code: &&str| text.split(|it: char| !it.is_alphabetic()).any(|word| word == *code);
    let is_in = |(sign, codes): &&(&str, &[&str])| {
        !sign.contains(char::is_alphabetic) && text.contains(sign) || codes.iter().any(has)
    };
    CURRENCIES.iter().find(is_in).map(|(sign, _)| *sign)
}

/// The role of a heading such as `Cost per km` or `€/h`.
pub(super) fn rate_in(heading: &Heading) -> Option<&'static str> {
    let is_price = heading.has_word(&["cost", "costs", "price", "rate", "wage", "pay"])
        || currency(&heading.text).is_some();
    let is_rate =
        heading.has_word(&["per"]) || heading.text.contains('/') || heading.has_word(&["rate"]);
    let role = match per(heading)?.measure() {
        Measure::Time => "cost_per_hour",
        _ => "cost_per_distance",
    };
    (is_price && is_rate).then_some(role)
}

/// The unit that a heading ends in.
fn per(heading: &Heading) -> Option<Unit> {
    let text = heading.text.to_lowercase();
    let mut words = text.rsplit(|it: char| !it.is_alphabetic());
    words.find_map(|word| {
        Unit::spelled(word, Measure::Distance).or(Unit::spelled(word, Measure::Time))
    })
}

impl Sheet {
    /// The currencies that a column names, in its heading or its cells.
    pub(super) fn currencies(&self, column: usize) -> impl Iterator<Item = &'static str> {
        let texts = [self.heading(column).text.clone()].into_iter().chain(self.texts(column));
        texts.filter_map(|text| currency(&text))
    }

    fn money(&self, column: usize, cell: &Cell) -> Result<f64, Error> {
        let text = cell.text();
        let bare = match currency(&text) {
            Some(_) => {
                Value::of_text(text.trim_matches(|it: char| it.is_alphabetic() || it == ' '))
            }
            None => Value::of(cell),
        };
        let figure = self.numbers.bare(bare);
        let figure = figure.ok_or_else(|| self.mismatch(column, cell, "an amount of money"))?;
        check_figure(figure).map(|()| figure)
    }

    /// Notes a fault if the column is of money, but the costs are not.
    fn is_money_astray(&self, column: usize, unit: Option<Unit>) -> bool {
        let is_daily = self.heading(column).has_word(&["day", "daily"]);
        let is_money = self.currencies(column).next().is_some()
            || is_daily && self.heading(column).unit.is_empty();
        let Some(unit) =
            unit.filter(|&unit| is_money && unit != Unit::Money && self.is_filled(column))
        else {
            return false;
        };
        let cause = format!(
            "{} is money, which cannot be added to costs in {}",
            self.title(column),
            unit.name()
        );
        let fix = "give the vehicles a cost per km or a cost per hour too, and the plan makes money small";
        self.fault_of(column, Error::bad_input(cause).fix(fix));
        true
    }

    /// In the `unit` of the costs. A limit may be lifted.
    pub(super) fn costs(&self, role: &str, unit: Option<Unit>, is_limit: bool) -> Vec<Option<f64>> {
        let column = self.column(role).filter(|&column| !self.is_money_astray(column, unit));
        let bare = self.bare_unit(column, unit, None);
        let read = |column, cell: &Cell| match unit {
            Some(Unit::Money) if bare.is_empty() => self.money(column, cell),
            _ => self.quantity((column, cell), &bare, unit),
        };
        match is_limit {
            true => self.each_limit(column, read),
            false => self.each_given(column, |column, cell| read(column, cell).map(Some)),
        }
    }

    /// Costs in `unit` for each `step` of a table. The heading may name another step than `usual`.
    pub(super) fn rates(
        &self,
        role: &str,
        unit: Option<Unit>,
        [step, usual]: [Option<Unit>; 2],
    ) -> Vec<Option<f64>> {
        let column =
            self.column(role).filter(|&it| self.is_filled(it) && !self.is_money_astray(it, unit));
        let stated = column.and_then(|column| per(self.heading(column))).or(usual);
        let share = match (column, stated, step) {
            (Some(_), Some(stated), Some(step)) if stated.measure() == step.measure() => {
                step.size() / stated.size()
            }
            (Some(column), Some(stated), _) => {
                let (lacking, fix) = match stated.measure() {
                    Measure::Time => {
                        ("travel times of a known unit", "give them with --speed, --unit or roads")
                    }
                    _ => ("distances", "give places, roads, or a table of distances with --speed"),
                };
                let cause = format!("{} needs {lacking}, and there are none", self.title(column));
                self.fault_of(column, Error::bad_input(cause).fix(fix));
                1.0
            }
            _ => 1.0,
        };
        if let Some((column, each)) = column.zip(stated.or(step)) {
            self.explain(column, format!("per {}", each.symbol()));
            if per(self.heading(column)).is_none() && !self.heading(column).has_word(&["hourly"]) {
                self.guess(format!(
                    "{} is read as a cost per {}",
                    self.title(column),
                    each.symbol()
                ));
            }
        }
        self.each_given(column, |column, cell| Ok(Some(rated(self.money(column, cell)?, share))))
    }
}
