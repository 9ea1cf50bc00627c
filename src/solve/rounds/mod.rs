//! One problem on many workers: rounds of seeded searches, each of which starts from the best plan
//! and the best bound of all those before. Who runs the searches, and where, is not decided here.
//!
//! A bound that any search proves holds for every plan, so the highest is kept.

use std::sync::Arc;
use std::time::Duration;

use super::assemble::{REAL_TOLERANCE, checked, weaker_certificate};
use crate::model::wording::counted;
use crate::model::{
    Amount, Budget, Certificate, Error, ErrorKind, LeftOut, Method, Options, Plan, Problem,
    Progress, Status, StoppedBy,
};

/// Each round takes one part in so many of the time or the iterations that are left. Searches
/// start afresh in each, so this trades sharing early against a long last round.
const PARTS: [usize; 3] = [8, 3, 1];

/// How long a search may be overdue before the run goes on without it.
const GRACE: Duration = Duration::from_millis(500);

const MOST_WORKERS: usize = 10_000;

pub(crate) struct Rounds {
    problem: Problem,
    options: Options,
    budget: Budget,
    workers: usize,
    seeds: fastrand::Rng,
    round: Round,
    /// With the round and the place of its search, which break ties whoever is quicker.
    best: Option<(Plan, (usize, usize))>,
    bound: Amount,
    certificate: Option<Certificate>,
    history: Vec<Progress>,
    /// What the first round says of the user's initial plan.
    first_notes: Option<Vec<String>>,
    failure: Option<Error>,
    lost: Vec<String>,
    is_interrupted: bool,
}

#[derive(Default)]
struct Round {
    /// From 1.
    number: usize,
    began: Duration,
    time: Option<Duration>,
    /// What the slowest answer took besides its search.
    delay: Duration,
    has_improved: bool,
}

impl Rounds {
    pub(crate) fn new(problem: Problem, options: Options, workers: usize) -> Result<Self, Error> {
        options.check()?;
        if options.chosen_method() != Method::Auto {
            return Err(Error::bad_input(
                "the paper's methods have no search for workers to share",
            )
            .fix("use the default method, or leave out the executor"));
        }
        if options.has_conditions() {
            return Err(Error::bad_input("workers cannot share a re-planning")
                .fix("leave out the executor"));
        }
        if !(1..=MOST_WORKERS).contains(&workers) {
            return Err(Error::bad_input(format!("{workers} workers cannot be used"))
                .fix(format!("ask for 1 to {MOST_WORKERS}")));
        }
        Ok(Self {
            budget: Budget::new(&options),
            seeds: fastrand::Rng::with_seed(options.seed),
            bound: problem.costs.amount(0),
            problem,
            options,
            workers,
            round: Round::default(),
            best: None,
            certificate: None,
            history: Vec::new(),
            first_notes: None,
            failure: None,
            lost: Vec::new(),
            is_interrupted: false,
        })
    }

    /// The options for each search of the next round. There are none once the run is over.
    pub(crate) fn begin(&mut self) -> Vec<Options> {
        if self.round.number > 0 && self.verdict().is_some() {
            return Vec::new();
        }
        let (number, is_timed) = (self.round.number + 1, self.is_timed());
        let parts = PARTS[number.min(PARTS.len()) - 1];
        let mut shared = self.budget.options_for_one_of(if is_timed { parts } else { 1 });
        if is_timed && parts == 1 {
            shared.time_limit = shared.time_limit.map(|it| it - self.round.delay.min(it / 2));
        }
        shared.iterations = self.budget.iterations_left().map(|left| left / parts as u64);
        self.budget.spend(shared.iterations.unwrap_or(0));
        shared.threads = shared.threads.or(Some(1));
        if let Some((plan, _)) = &self.best {
            (shared.initial, shared.proven) = (Some(Arc::new(plan.into())), Some(self.bound));
        }
        let (began, time) = (self.budget.elapsed(), shared.time_limit.or(shared.time_cap));
        self.round = Round { number, began, time, ..Round::default() };
        // Every tree would prove the same, so only one search grows it.
        let search =
            |place| Options { seed: self.seeds.u64(..), leaves_proof: place > 0, ..shared.clone() };
        (0..self.workers).map(search).collect()
    }

    /// How much longer this round's searches are worth waiting for. `None` is without end.
    pub(crate) fn patience(&self) -> Option<Duration> {
        let is_counted = self.options.iterations.is_some();
        if self.is_interrupted || self.is_refused() || (self.success().is_some() && !is_counted) {
            return Some(Duration::ZERO);
        }
        // A late plan beats none.
        let due = self.round.began + self.round.time.filter(|_| self.best.is_some())?;
        Some((due + GRACE).saturating_sub(self.budget.elapsed()))
    }

    /// Takes what the search at `place` found. Gives the run's state, if that improved.
    pub(crate) fn take(&mut self, place: usize, outcome: Result<Plan, Error>) -> Option<Progress> {
        let mut plan = match outcome {
            Ok(plan) => plan,
            Err(error) => {
                self.failure = self.failure.take().filter(is_final).or(Some(error));
                return None;
            }
        };
        let own_time = self.round.began + Duration::from_secs_f64(plan.seconds);
        self.round.delay = self.round.delay.max(self.budget.elapsed().saturating_sub(own_time));
        if let Some(certificate) = plan.certificate.take() {
            plan.notes.retain(|note| *note != weaker_certificate(certificate.lower_bound));
            let is_stronger = |old: &Certificate| certificate.argument.bound > old.argument.bound;
            if self.certificate.as_ref().is_none_or(is_stronger) {
                self.certificate = Some(certificate);
            }
        }
        if self.options.initial.is_some() {
            self.first_notes.get_or_insert_with(|| plan.notes.clone());
        }
        let before = self.state();
        self.bound = self.bound.max(plan.lower_bound);
        let (turn, rank) = ((self.round.number, place), rank(&plan));
        let rival = self.best.as_ref().map(|(best, turn)| (self::rank(best), *turn));
        self.round.has_improved |= rival.is_none_or(|(rival, _)| rank < rival);
        if rival.is_none_or(|rival| (rank, turn) < rival) {
            self.best = Some((plan, turn));
        }
        let now = self.state();
        let has_moved = (now.value, now.lower_bound) != (before.value, before.lower_bound);
        has_moved.then(|| self.history.push(now)).map(|()| now)
    }

    /// Counts a search that gave no answer, as when its worker died.
    pub(crate) fn lose(&mut self, reason: String) {
        self.lost.push(reason);
    }

    pub(crate) fn interrupt(&mut self) {
        self.is_interrupted = true;
    }

    /// Whether any search gave a plan, or a reason why it has none.
    pub(crate) fn has_answer(&self) -> bool {
        self.best.is_some() || self.failure.is_some()
    }

    /// The best plan, with the best bound.
    pub(crate) fn finish(&self) -> Result<Plan, Error> {
        let Some((best, _)) = self.best.as_ref().filter(|_| !self.is_refused()) else {
            let silence = || Error::new(ErrorKind::NoPlanFound, "no search gave an answer");
            return Err(self.failure.clone().unwrap_or_else(silence));
        };
        let mut plan = Plan {
            status: if self.is_optimal() { Status::Optimal } else { Status::Feasible },
            stopped_by: self.verdict().unwrap_or(StoppedBy::Interrupt),
            lower_bound: if self.is_optimal() { best.exact_value() } else { self.bound },
            seconds: self.budget.elapsed().as_secs_f64(),
            certificate: self.certificate.clone(),
            context: self.problem.context.clone(),
            history: self.history.clone(),
            ..best.clone()
        };
        let first_notes = self.first_notes.iter().flatten();
        plan.notes.splice(..0, first_notes.filter(|it| !best.notes.contains(it)).cloned());
        let shown = self.certificate.as_ref().map(|certificate| certificate.lower_bound);
        plan.notes.extend(shown.filter(|&it| !meets(it, self.bound)).map(weaker_certificate));
        if let Some(first) = self.lost.first() {
            plan.notes.push(format!("{} failed: {first}", counted(self.lost.len(), "task")));
        }
        checked(&self.problem, plan)
    }

    fn state(&self) -> Progress {
        let value = self.best.as_ref().map(|(plan, _)| plan.value());
        let lower_bound = self.bound.to_f64().min(value.unwrap_or(f64::INFINITY));
        Progress { elapsed: self.budget.elapsed(), value, lower_bound }
    }

    fn is_timed(&self) -> bool {
        self.options.time_limit.is_some() && self.options.iterations.is_none()
    }

    fn is_refused(&self) -> bool {
        self.failure.as_ref().is_some_and(is_final)
    }

    fn is_optimal(&self) -> bool {
        let meets_bound = |plan: &Plan| meets(self.bound, plan.exact_value());
        self.best.as_ref().is_some_and(|(plan, _)| serves_most(plan) && meets_bound(plan))
    }

    fn success(&self) -> Option<StoppedBy> {
        let Progress { value, lower_bound, .. } = self.state();
        let gap = crate::model::relative_gap(value?, lower_bound).zip(self.options.gap_percent);
        let is_close = gap.is_some_and(|(gap, wanted)| gap <= wanted / 100.0)
            && self.best.as_ref().is_some_and(|(plan, _)| serves_most(plan));
        self.is_optimal().then_some(StoppedBy::Proof).or(is_close.then_some(StoppedBy::Gap))
    }

    /// Why no round should follow this one, if none should.
    fn verdict(&self) -> Option<StoppedBy> {
        let was_last = self.round.number >= PARTS.len();
        let limit = match self.options.iterations {
            _ if self.is_interrupted || self.is_refused() => Some(StoppedBy::Interrupt),
            _ if self.budget.is_halted() => self.budget.halt(),
            Some(_) => was_last.then_some(StoppedBy::Iterations),
            None if self.is_timed() => was_last.then_some(StoppedBy::Time),
            None => (!self.round.has_improved).then_some(StoppedBy::Stagnation),
        };
        self.success().or(limit)
    }
}

/// Whether more searching cannot change it.
fn is_final(error: &Error) -> bool {
    error.kind() != ErrorKind::NoPlanFound
}

/// Whether it is known that no plan leaves out less. A search stops on proof or on its gap only then.
fn serves_most(plan: &Plan) -> bool {
    plan.left_out == LeftOut::default()
        || plan.status == Status::Optimal
        || plan.stopped_by == StoppedBy::Gap
}

/// Lower is better. Floats that are not negative are in the order of their bits.
fn rank(plan: &Plan) -> (LeftOut, [i128; 2]) {
    let costs = [plan.exact_value(), plan.total].map(|amount| match amount {
        Amount::Exact { units, .. } => units,
        Amount::Real(value) => value.abs().to_bits().into(),
    });
    (plan.left_out, costs)
}

/// Whether `bound` leaves no room below `value`. One above it is a fault, for the checker to find.
fn meets(bound: Amount, value: Amount) -> bool {
    match (bound, value) {
        (Amount::Real(bound), Amount::Real(value)) => {
            (value - bound).abs() <= REAL_TOLERANCE * value
        }
        _ => bound == value,
    }
}

#[cfg(test)]
mod tests;
