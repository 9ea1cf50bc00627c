//! Branch and price: splits the case with the lowest bound, for as long as that pays.

use std::rc::Rc;

use super::RouteBound;
use super::climb::Climb;
use super::generation::Snapshot;
use super::route::Rounded;
use super::rows::Limit;
use super::splits::split;
use crate::model::Cost;
use crate::model::certificate::{RoutePrices, RouteStep};

/// The calm spells that end the climb of the first case, and of a later one.
pub(super) const PATIENCE: [usize; 2] = [5, 2];
/// It goes on while each time that the cases grow by this factor closes this share of the gap.
const GROWTH: usize = 4;
const LEAST_CLOSED: f64 = 0.03;

struct Case {
    limits: Vec<Limit>,
    /// What the `prices` prove of its plans.
    total: Cost,
    prices: Rc<RoutePrices>,
    state: State,
}

enum State {
    /// It has only the prices of the case around it.
    New(Option<Rc<Snapshot>>),
    Bounded(Rc<Snapshot>, Option<Limit>),
    /// By this limit, into the case at this place and the next.
    Split(Limit, usize),
}

pub(super) struct Cases {
    all: Vec<Case>,
    /// No bound can be higher.
    aim: Cost,
    best: Option<Rounded>,
}

impl Cases {
    /// For the total, where some plan has this `value`.
    pub(super) fn bound(climb: &mut Climb, value: Cost) -> RouteBound {
        let limits = climb.generation.rows.limits.clone();
        let root = Case { limits, total: 0, prices: Rc::default(), state: State::New(None) };
        let mut cases = Self { all: vec![root], aim: value, best: None };
        cases.solve(0, climb);
        // How many cases there were when it last took stock, and their bound.
        let mut stock = (GROWTH, cases.all[0].total);
        let total = loop {
            let open =
                cases.all.iter().enumerate().filter(|it| !matches!(it.1.state, State::Split(..)));
            let (total, place) =
                open.map(|(place, case)| (case.total, place)).min().expect("a tree has a leaf");
            let is_due = cases.all.len() > GROWTH * stock.0;
            let has_stalled =
                is_due && ((total - stock.1) as f64) < LEAST_CLOSED * (cases.aim - stock.1) as f64;
            stock = if is_due { (cases.all.len(), total) } else { stock };
            if total >= cases.aim
                || total == 0
                || has_stalled
                || climb.used() >= 1.0
                || !cases.advance(place, climb)
            {
                break total;
            }
        };
        let argument = (total > 0).then(|| climb.generation.argument(total, cases.steps(total)));
        let plan = cases
            .best
            .filter(|it| it.total < value as f64)
            .map(|it| it.into_plan(climb.generation.relaxed));
        RouteBound { argument: argument.unwrap_or_default(), plan }
    }

    /// Says whether it could.
    fn advance(&mut self, place: usize, climb: &mut Climb) -> bool {
        let case = &self.all[place];
        let &State::Bounded(ref snapshot, limit) = &case.state else {
            return self.solve(place, climb);
        };
        let Some(limit) = limit else { return false };
        let sides =
            [limit, Limit { is_most: false, need: limit.need + 1, ..limit }].map(|limit| Case {
                limits: [&case.limits[..], &[limit]].concat(),
                total: case.total,
                prices: case.prices.clone(),
                state: State::New(Some(snapshot.clone())),
            });
        self.all[place].state = State::Split(limit, self.all.len());
        self.all.extend(sides);
        true
    }

    /// Says whether there was time for that.
    fn solve(&mut self, place: usize, climb: &mut Climb) -> bool {
        let case = &mut self.all[place];
        if let State::New(Some(around)) = &case.state {
            climb.generation.enter_case(&case.limits, Some(around));
        }
        let has_time = climb.rise(self.aim, PATIENCE[usize::from(place > 0)]);
        let mut limit = has_time.then(|| split(&mut climb.generation)).flatten();
        let rounded = Rounded::of(climb.generation.relaxed, climb.generation.master.shares());
        if has_time && limit.is_none() && !climb.has_proven(self.aim) {
            // Its routes look whole. If they are, no bound passes their cost, and the prices must meet it exactly.
            let aim =
                rounded.as_ref().map_or(self.aim, |it| self.aim.min(it.total.round() as Cost));
            limit =
                climb.rise(aim, 4 * PATIENCE[0]).then(|| split(&mut climb.generation)).flatten();
        }
        self.best = self
            .best
            .take()
            .into_iter()
            .chain(rounded)
            .min_by(|one, other| one.total.total_cmp(&other.total));
        case.state = State::Bounded(Rc::new(climb.generation.snapshot()), limit);
        let Some(priced) = climb.settle(self.aim) else { return false };
        if priced.total > case.total {
            (case.total, case.prices) = (priced.total, Rc::new(priced.prices));
        }
        true
    }

    /// In preorder, as far down as it takes to prove `total`.
    fn steps(&self, total: Cost) -> Vec<RouteStep> {
        let (mut steps, mut open) = (Vec::new(), vec![0]);
        while let Some(case) = open.pop().map(|place| &self.all[place]) {
            steps.push(match case.state {
                State::Split(Limit { tally, need, .. }, first) if case.total < total => {
                    open.extend([first + 1, first]);
                    RouteStep::Split { tally, most: need }
                }
                _ => RouteStep::Close(RoutePrices::clone(&case.prices)),
            });
        }
        steps
    }
}
