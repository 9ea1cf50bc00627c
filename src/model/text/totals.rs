//! How each route, and the whole plan, spends time, distance and money.

use super::notation::{brief, worded};
use crate::model::{Amount, Measure, Plan, Route, TimeSpent, Unit};

/// A row for each vehicle that works, and a last one for all.
pub(crate) struct Totals {
    pub(crate) headings: Vec<&'static str>,
    pub(crate) rows: Vec<(String, Vec<String>)>,
}

impl Plan {
    /// By heading, a figure for each route and its unit. Those that are 0 throughout are left out.
    fn spending(&self) -> Vec<(&'static str, Vec<Amount>, Option<Unit>)> {
        let context = &self.context;
        let each = |of: &dyn Fn(&Route) -> Option<Amount>| {
            Vec::from_iter(self.routes.iter().map(|it| of(it).unwrap_or(Amount::ZERO)))
        };
        let time = |what, of: fn(TimeSpent) -> Amount| {
            (what, each(&|it| it.time_spent().map(of)), context.duration_unit)
        };
        let are_lengths = context.unit.is_some_and(|unit| unit.measure() == Measure::Distance);
        let legs = |route: &Route| {
            route.visits.iter().map(|it| it.leg).reduce(Amount::plus).filter(|_| are_lengths)
        };
        let money = |route: &Route| {
            Some(route.cost.plus(route.fixed_cost)).filter(|_| context.unit == Some(Unit::Money))
        };
        let all = [
            time("Travel", |it| it.travel),
            time("Service", |it| it.service),
            time("Waiting", |it| it.waiting),
            time("Breaks", |it| it.breaks),
            ("Distance", each(&|it| it.distance.or_else(|| legs(it))), context.distance_unit),
            ("Money", each(&money), Some(Unit::Money)),
        ];
        all.into_iter().filter(|it| it.1.iter().any(|figure| figure.to_f64() > 1e-9)).collect()
    }

    /// "In all: travel 5 h 10 min, waiting 20 min, distance 120 km.", for a working day.
    pub(crate) fn in_all(&self) -> Option<String> {
        let spending = Some(self.spending())
            .filter(|it| it.len() > 1 && self.solved_with.has_further_rules)?;
        let part = |(what, each, unit): (&str, Vec<Amount>, _)| {
            format!("{} {}", what.to_lowercase(), brief(each.into_iter().sum(), unit))
        };
        Some(format!("In all: {}.", spending.into_iter().map(part).collect::<Vec<_>>().join(", ")))
    }

    /// `None` where they would only repeat the costs.
    pub(crate) fn totals(&self) -> Option<Totals> {
        let spending = Some(self.spending()).filter(|it| it.len() > 1 || self.carries_loads())?;
        let is_timed = self.context.shows_times();
        let mut headings = vec!["Stops"];
        headings.extend(is_timed.then_some(["Leaves", "Done"]).into_iter().flatten());
        headings.extend(
            spending.iter().map(|it| it.0).chain(self.carries_loads().then_some("Most on board")),
        );
        let row = |routes: &[usize], own: Option<usize>| {
            let stops =
                routes.iter().map(|&it| self.routes[it].stop_count).sum::<usize>().to_string();
            let span = own
                .and_then(|it| self.span(&self.routes[it]))
                .map(|span| span.map(|it| it.to_string()))
                .unwrap_or_default();
            let sum = |each: &[Amount]| routes.iter().map(|&it| each[it]).sum();
            let figures = spending.iter().map(|(_, each, unit)| brief(sum(each), *unit));
            let load =
                self.carries_loads().then(|| own.map(|it| self.fullest(it)).unwrap_or_default());
            [stops]
                .into_iter()
                .chain(span.into_iter().filter(|_| is_timed))
                .chain(figures)
                .chain(load)
                .collect()
        };
        let all = Vec::from_iter(0..self.routes.len());
        let working = all.iter().filter(|&&it| !self.routes[it].is_idle());
        let rows = working.map(|&it| (self.routes[it].title(), row(&[it], Some(it))));
        Some(Totals { headings, rows: rows.chain([("In all".into(), row(&all, None))]).collect() })
    }

    /// "820 / 5 of 1000 / 6".
    fn fullest(&self, index: usize) -> String {
        let route = &self.routes[index];
        let first =
            if route.first_load.is_empty() { vec![route.load] } else { route.first_load.clone() };
        let higher = |most: Vec<Amount>, own: Vec<Amount>| {
            most.into_iter().zip(own).map(|(one, other)| one.max(other)).collect()
        };
        let most = route.visits.iter().map(|it| route.carried(it)).fold(first, higher);
        let most = most.into_iter().map(|it| worded(it, None)).collect::<Vec<_>>().join(" / ");
        self.worded_capacity(index).map(|capacity| format!("{most} of {capacity}")).unwrap_or(most)
    }

    /// Of the vehicle of the route at `index`, for each kind of load.
    pub(crate) fn worded_capacity(&self, index: usize) -> Option<String> {
        let limits = &self.solved_with.vehicles.get(index)?.limits;
        let each =
            Vec::from_iter((0..self.kinds_on_board().max(1)).map(|kind| limits.capacity(kind)));
        let text = each.iter().map(|it| it.map_or("any".into(), |it| worded(Amount::of(it), None)));
        each.iter().any(Option::is_some).then(|| text.collect::<Vec<_>>().join(" / "))
    }
}
