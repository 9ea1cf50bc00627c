//! How to solve: the method, when to stop, and who is told.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use crate::model::{Algorithm, Amount, Error, StatedPlan};

/// More threads than any machine that fleetbound is tuned for has cores.
const MOST_THREADS: usize = 1024;

/// Which algorithm plans the routes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Search, bound and proof together. It gives the best plans.
    #[default]
    Auto,
    /// The approximation algorithm from Friggstad's paper that fits the fleet, and nothing after
    /// it. It gives a [`Guarantee`](crate::Guarantee) where the costs obey the triangle inequality.
    Approx,
    /// The paper's cover for the longest route by orienteering. It may add routes to the fleet's.
    Orienteering,
    /// The paper's cover for the longest route by k-strolls. It may add routes to the fleet's.
    Stroll,
    /// The paper's Corollary 4.1, at any size: no route above the optimum, with routes added.
    Regret,
    /// The paper's Corollary 4.2, at any size: a few [added routes](Options::extra_routes), and a
    /// factor that falls with their number.
    Split,
}

impl Method {
    /// As the command takes it.
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Approx => "approx",
            Self::Orienteering => "orienteering",
            Self::Stroll => "stroll",
            Self::Regret => "regret",
            Self::Split => "split",
        }
    }
}

/// The state of a run, at a moment when its plan or its bound improved.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Time since the run began.
    pub elapsed: Duration,
    /// The objective's value for the best plan, once there is one.
    pub value: Option<f64>,
    /// No plan has a lower value than this.
    pub lower_bound: f64,
}

/// What a stop keeps of an [initial](Options::initial) plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keep {
    /// Its vehicle.
    Vehicles,
    /// Its vehicle, and its order among that vehicle's stops.
    Order,
}

type ProgressSink = Arc<dyn Fn(Progress) + Send + Sync>;

/// Settings for [`solve`](crate::solve()). With no time limit and no iteration count, a run stops
/// on proof or stagnation, and after 30 seconds at most.
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    pub(crate) method: Option<Method>,
    pub(crate) algorithm: Option<Algorithm>,
    pub(crate) b: Option<u64>,
    pub(crate) extra_routes: Option<usize>,
    pub(crate) trace: bool,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) gap_percent: Option<f64>,
    pub(crate) iterations: Option<u64>,
    pub(crate) seed: u64,
    pub(crate) keep: Option<Keep>,
    pub(crate) change_cost: Option<f64>,
    pub(crate) now: Option<f64>,
    pub(crate) without: Vec<String>,
    pub(crate) best_vehicles: bool,
    pub(crate) threads: Option<usize>,
    pub(crate) certificate: bool,
    pub(crate) initial: Option<Arc<StatedPlan>>,
    /// A second plan to start from, of which the user hears nothing.
    pub(crate) warm: Option<Arc<StatedPlan>>,
    /// In place of the default cap on a run that stops on stagnation.
    pub(crate) time_cap: Option<Duration>,
    /// A lower bound that another run has proven for the same problem.
    pub(crate) proven: Option<Amount>,
    /// Whether branch and cut is left to another run.
    pub(crate) leaves_proof: bool,
    /// Whether it only solves the relaxation of another run's problem.
    pub(crate) is_side_run: bool,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    pub(crate) on_progress: Option<ProgressSink>,
    /// When the clock began, if that was before the call: the command counts reading the file.
    pub(crate) started: Option<Instant>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The method. Default: [`Method::Auto`].
    pub fn method(mut self, method: Method) -> Self {
        self.method = Some(method);
        self
    }

    /// Forces one of the paper's algorithms, and with it its method. Default: the method's own
    /// choice, which for [`Method::Approx`] is the best factor that fits the problem.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = Some(algorithm);
        self
    }

    /// Selects the paper's Algorithm 1, which then plans up to k + k/`b` routes for k vehicles,
    /// within a factor of (`b` + 1)⌊log₂ n⌋. Its default, k + 1, gives exactly k routes.
    pub fn b(mut self, b: u64) -> Self {
        self.b = Some(b);
        self
    }

    /// Selects [`Method::Split`], which then plans up to 2k + `count` routes for k vehicles, within
    /// a factor of 1 + 2k⌊log₂ n⌋/(`count` + 1). Default: k.
    pub fn extra_routes(mut self, count: usize) -> Self {
        self.extra_routes = Some(count);
        self
    }

    /// Whether to keep the steps of Algorithm 1, as [`Plan::trace_json`](crate::Plan::trace_json).
    /// It selects that algorithm, unless [`Algorithm::Splice`] or [`Method::Split`] is chosen, which
    /// begin with it. Default: no.
    pub fn trace(mut self, wanted: bool) -> Self {
        self.trace = wanted;
        self
    }

    /// Wall-clock time for the whole run. It is used in full, unless the plan is proven optimal
    /// or another limit is met first.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Stops once the plan is proven to be within this many percent of the best possible.
    pub fn gap_percent(mut self, percent: f64) -> Self {
        self.gap_percent = Some(percent);
        self
    }

    /// Stops after this many trial changes. The same problem, seed and threads then give the
    /// same plan.
    pub fn iterations(mut self, iterations: u64) -> Self {
        self.iterations = Some(iterations);
        self
    }

    /// The seed of the search's random choices. Default: 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// How many threads work. Default: one per core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Whether to keep the evidence for the bound, as
    /// [`Plan::certificate`](crate::Plan::certificate). Default: no.
    pub fn certificate(mut self, wanted: bool) -> Self {
        self.certificate = wanted;
        self
    }

    /// Starts from an earlier plan: a [`&Plan`](crate::Plan), or one from
    /// [`read_plan`](crate::read_plan). It may be partial, or for other stops and another fleet.
    /// Stops are matched by name: those that are gone are dropped, and new ones are placed. The
    /// result is never worse than a plan that is valid as it stands.
    pub fn initial(mut self, plan: impl Into<StatedPlan>) -> Self {
        self.initial = Some(Arc::new(plan.into()));
        self
    }

    /// In a [`sweep`](crate::sweep()) of an unlike fleet, each size takes the best so many vehicles, and
    /// not the first. Default: no.
    pub fn best_vehicles(mut self, is_wanted: bool) -> Self {
        self.best_vehicles = is_wanted;
        self
    }

    /// Ends the run, with the best plan so far, once `flag` is set.
    pub fn cancel_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel = Some(flag);
        self
    }

    /// Calls `sink`, from any thread, whenever the plan or the bound improves.
    pub fn on_progress(mut self, sink: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.on_progress = Some(Arc::new(sink));
        self
    }

    /// The method that was asked for, or else the one that the other settings imply.
    pub(crate) fn chosen_method(&self) -> Method {
        self.method.or(self.chosen_algorithm().map(Algorithm::method)).unwrap_or_default()
    }

    /// The algorithm that the settings ask for or imply, unless they leave the choice open.
    pub(crate) fn chosen_algorithm(&self) -> Option<Algorithm> {
        let of_method = match self.method {
            Some(Method::Orienteering) => Some(Algorithm::Orienteering),
            Some(Method::Stroll) => Some(Algorithm::Stroll),
            Some(Method::Regret) => Some(Algorithm::Regret),
            Some(Method::Split) => Some(Algorithm::Split),
            Some(Method::Auto | Method::Approx) | None => None,
        };
        let of_parameter = self.parameters().next().map(|(_, owner)| owner);
        let of_trace = self.trace.then_some(Algorithm::PathCovers);
        self.algorithm.or(of_parameter).or(of_method).or(of_trace)
    }

    /// The settings that only one algorithm has, each with it.
    fn parameters(&self) -> impl Iterator<Item = (&'static str, Algorithm)> {
        let b = self.b.map(|_| ("b", Algorithm::PathCovers));
        b.into_iter().chain(self.extra_routes.map(|_| ("--extra-routes", Algorithm::Split)))
    }

    fn check_algorithm(&self) -> Result<(), Error> {
        let Some(algorithm) = self.chosen_algorithm() else { return Ok(()) };
        let (name, method) = (algorithm.name(), self.chosen_method());
        if self.b == Some(0) {
            return Err(Error::bad_input("b cannot be 0").fix("give 1 or more"));
        }
        let stray = self.parameters().find(|&(_, owner)| owner != algorithm);
        let contradiction = if let Some((parameter, owner)) = stray {
            format!("{parameter} belongs to the algorithm {}, not to {name}", owner.name())
        } else if self.trace && (method == Method::Auto || !algorithm.can_be_traced()) {
            let given = if method == Method::Auto { method.name() } else { name };
            format!("--trace follows Algorithm 1 in path-covers, splice or split, not in {given}")
        } else if method != algorithm.method() {
            let parameter = self.parameters().next().map(|(parameter, _)| parameter.into());
            let asked = parameter.unwrap_or_else(|| format!("the algorithm {name}"));
            let (own, given) = (algorithm.method().name(), method.name());
            format!("{asked} belongs to the method {own}, not to {given}")
        } else {
            return Ok(());
        };
        Err(Error::bad_input(contradiction).fix("leave one of the two out"))
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_algorithm()?;
        if self.initial.is_some() && self.chosen_method() != Method::Auto {
            return Err(Error::bad_input("the paper's methods cannot start from a plan")
                .fix("use the default method, --method auto, or leave out --initial"));
        }
        if let Some(threads) = self.threads.filter(|count| !(1..=MOST_THREADS).contains(count)) {
            return Err(Error::bad_input(format!("{threads} threads cannot be used"))
                .fix(format!("ask for 1 to {MOST_THREADS}")));
        }
        if let Some(gap) = self.gap_percent.filter(|gap| !(0.0..f64::INFINITY).contains(gap)) {
            return Err(Error::bad_input(format!("a gap of {gap}% cannot be met"))
                .fix("give a percentage of 0 or more"));
        }
        Ok(())
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Options")
            .field("method", &self.method)
            .field("algorithm", &self.algorithm)
            .field("b", &self.b)
            .field("extra_routes", &self.extra_routes)
            .field("trace", &self.trace)
            .field("time_limit", &self.time_limit)
            .field("gap_percent", &self.gap_percent)
            .field("iterations", &self.iterations)
            .field("seed", &self.seed)
            .field("threads", &self.threads)
            .field("certificate", &self.certificate)
            .finish_non_exhaustive()
    }
}

/// Re-planning, from an [initial](Self::initial) plan. The bound, and `optimal`, then speak of the
/// plans that meet these conditions.
impl Options {
    /// Each stop of the initial plan keeps its vehicle, or its order too. Default: neither.
    pub fn keep(mut self, keep: Keep) -> Self {
        self.keep = Some(keep);
        self
    }

    /// A stop of the initial plan changes vehicle only where that saves more than `cost`, which is
    /// no part of the plan's value.
    pub fn change_cost(mut self, cost: f64) -> Self {
        self.change_cost = Some(cost);
        self
    }

    /// The initial plan has been driven until `time`, in the unit of the travel times. Visits that
    /// have begun stay, and work that no longer fits is left out.
    pub fn now(mut self, time: f64) -> Self {
        self.now = Some(time);
        self
    }

    /// The vehicle of this name, or of this driver, does no more work. Each call adds one.
    pub fn without(mut self, vehicle: impl Into<String>) -> Self {
        self.without.push(vehicle.into());
        self
    }

    pub(crate) fn has_conditions(&self) -> bool {
        self.keep.is_some() || self.change_cost.or(self.now).is_some() || !self.without.is_empty()
    }
}
