//! When the ascent and whole routes raise the bound, between the rounds of the search or beside them,
//! and what each tells the other.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use super::whole_routes;
use crate::bound::{self, Ascent, Effort};
use crate::model::certificate::Argument;
use crate::model::{Budget, Cost, Error, Network, Node, Options};
use crate::search::Search;

#[derive(Clone, Copy)]
enum Turn {
    Subgradient(Run),
    WholeRoutes,
}

#[derive(Clone, Copy)]
enum Run {
    Plain(Effort),
    UnderLimits(Effort),
    CountRoutes,
}

/// Each with the round that it comes before. The first pays for itself in better plans. The others
/// only tighten the bound.
const RUNS: [(usize, Run); 5] = [
    (0, Run::Plain(Effort { steps: 72, share: 0.45 })),
    (1, Run::CountRoutes),
    (1, Run::UnderLimits(Effort { steps: 2000, share: 0.12 })),
    (2, Run::Plain(Effort { steps: 300, share: 0.1 })),
    (5, Run::UnderLimits(Effort { steps: 8000, share: 0.1 })),
];
/// From so many stops on, branch and cut does not make up for a lead of whole routes. Nor do further
/// subgradient runs, once the bound is this share of an early plan: time for the search, against a
/// tighter bound.
const FEWEST_STOPS_TO_KEEP_LEAD: usize = 100;
const CLOSE_ROUTES: f64 = 0.92;

/// What a subgradient run needs to know of the search's best plan.
struct Incumbent {
    /// Its permutation, if it breaks nothing but the limits on whole routes.
    successors: Option<Vec<Node>>,
    /// Its value, if it is valid.
    value: Option<Cost>,
}

pub(super) struct Schedule<'a> {
    pub(super) ascent: Ascent<'a>,
    /// The strongest bound so far from arcs, and that from whole routes.
    pub(super) on_arcs: Argument,
    pub(super) on_routes: Argument,
    /// Whether whole routes have a lead that branch and cut would not make up for.
    pub(super) routes_lead: bool,
    /// Each with the round that it comes before.
    pending: Vec<(usize, Turn)>,
    /// What the last plain run took.
    last_run: Duration,
    network: &'a Network<'a>,
    options: &'a Options,
    budget: &'a Budget,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(
        network: &'a Network<'a>,
        ascent: Ascent<'a>,
        on_arcs: Argument,
        options: &'a Options,
        budget: &'a Budget,
    ) -> Self {
        Self {
            ascent,
            on_arcs,
            on_routes: Argument::default(),
            routes_lead: false,
            pending: RUNS.map(|(due, run)| (due, Turn::Subgradient(run))).to_vec(),
            last_run: Duration::ZERO,
            network,
            options,
            budget,
        }
    }

    /// Short routes go before the subgradient runs, which they pass. Long ones must know what they
    /// have to pass.
    pub(super) fn add_whole_routes(&mut self) {
        let network = self.network;
        if whole_routes::are_wanted(&network.legs(), self.options) {
            let are_short =
                network.stop_count() < whole_routes::QUICK_ROUTE * network.vehicle_count();
            let place = if are_short { 0 } else { self.pending.len() };
            self.pending.insert(place, (1, Turn::WholeRoutes));
        }
    }

    /// Takes the turns that are due before `round`. One that lacks a plan to start from waits.
    ///
    /// # Errors
    /// If a bound shows that no plan keeps the limits.
    pub(super) fn catch_up(&mut self, round: usize, search: &mut Search) -> Result<(), Error> {
        while search.verdict().is_none()
            && let Some(place) = self.next_ready(round, search)
        {
            match self.pending.remove(place) {
                (due, Turn::Subgradient(run)) => self.by_subgradients(run, due > 0, search)?,
                (_, Turn::WholeRoutes) => self.by_whole_routes(search)?,
            }
        }
        Ok(())
    }

    fn next_ready(&self, round: usize, search: &Search) -> Option<usize> {
        self.pending.iter().position(|&(due, turn)| match turn {
            Turn::Subgradient(run) => due <= round && Incumbent::of(search).is_enough_for(run),
            Turn::WholeRoutes => {
                (due <= round || search.is_last_round_next())
                    && whole_routes::can_start(self.network, search)
            }
        })
    }

    fn by_whole_routes(&mut self, search: &mut Search) -> Result<(), Error> {
        self.on_routes = whole_routes::for_search(self.network, search, self.options, self.budget)?;
        let bound = self.on_routes.bound;
        self.routes_lead = bound > 0
            && bound >= search.lower_bound()
            && self.network.stop_count() >= FEWEST_STOPS_TO_KEEP_LEAD;
        if self.routes_lead && whole_routes::reaches(search, CLOSE_ROUTES, bound) {
            self.pending.retain(|&(due, _)| due == 0);
        }
        Ok(())
    }

    fn by_subgradients(
        &mut self,
        run: Run,
        may_overlap: bool,
        search: &mut Search,
    ) -> Result<(), Error> {
        let best = Incumbent::of(search);
        // A counted run has no way to share work out by the clock.
        match may_overlap && self.options.thread_count() > 1 && self.budget.time_left().is_some() {
            true => beside_rounds(search, || self.make(run, &best))?,
            false => self.make(run, &best)?,
        }
        if let Run::Plain(_) = run {
            search.take_advice(self.ascent.advice());
        }
        search.raise_bounds(self.on_arcs.bound, self.ascent.lower_bound());
        Ok(())
    }

    fn make(&mut self, run: Run, best: &Incumbent) -> Result<(), Error> {
        let (ascent, budget) = (&mut self.ascent, self.budget);
        let found = match (run, best.successors.as_deref(), best.value) {
            (Run::Plain(effort), Some(plan), _) => {
                // A run first leaves the best multipliers, and a hurried one does not find them again.
                if effort.time(budget).is_some_and(|time| time < self.last_run) {
                    return Ok(());
                }
                let began = budget.elapsed();
                ascent.run(plan, effort, budget);
                self.last_run = budget.elapsed() - began;
                ascent.argument()
            }
            (Run::UnderLimits(effort), plan, value) => {
                ascent.heed_limits(value.and(plan), effort, budget)?;
                ascent.argument()
            }
            (Run::CountRoutes, _, Some(value)) => {
                bound::count_routes(ascent, self.on_arcs.bound, value, budget).unwrap_or_default()
            }
            _ => return Ok(()),
        };
        self.on_arcs = std::mem::take(&mut self.on_arcs).or_stronger(found);
        Ok(())
    }
}

impl Incumbent {
    fn of(search: &Search) -> Self {
        let value = search.valid_score().map(|score| score.value);
        Self { successors: search.plan_of_allowed_arcs(), value }
    }

    fn is_enough_for(&self, run: Run) -> bool {
        match run {
            Run::Plain(_) => self.successors.is_some(),
            Run::UnderLimits(_) => true,
            Run::CountRoutes => self.value.is_some(),
        }
    }
}

/// Does `work` on one thread, while the others go on with the search.
fn beside_rounds<T: Send>(search: &mut Search, work: impl FnOnce() -> T + Send) -> T {
    let is_done = AtomicBool::new(false);
    let (outcome, ()) = rayon::join(
        || {
            let outcome = work();
            is_done.store(true, Relaxed);
            outcome
        },
        || {
            while !is_done.load(Relaxed) && search.verdict().is_none() {
                search.round();
            }
        },
    );
    outcome
}
