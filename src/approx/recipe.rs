//! Which of the paper's results fits a problem, and what it promises.

use super::longest::{regret, split};
use super::metric::Metric;
use super::reduction::{added_nodes, shares_end, shares_start};
use super::{cycle_covers, doubled_forest, insertion, longest, path_covers, premises, splice};
use crate::graph::triangle::{Detour, Triangles};
use crate::model::{
    Algorithm, Budget, Cost, Ends, Error, Factor, Guarantee, Method, Network, NodeRoute, Objective,
    Options, Trace,
};

/// What [`Method::Approx`] chooses from. Of equal factors the first wins.
const APPROXIMATIONS: [Algorithm; 4] =
    [Algorithm::PathCovers, Algorithm::CycleCovers, Algorithm::DoubledForest, Algorithm::Splice];

/// An algorithm that fits a problem, ready to run.
#[derive(Clone, Copy)]
pub(crate) struct Recipe<'a> {
    network: &'a Network<'a>,
    /// `None` for a paired fleet that no theorem covers.
    algorithm: Option<Algorithm>,
    b: u64,
    extra_routes: usize,
    is_traced: bool,
}

/// What an algorithm made.
pub(crate) struct Run {
    /// One per depot, then any extra ones. They may take forbidden arcs and have too few stops.
    pub(crate) routes: Vec<NodeRoute>,
    pub(crate) trace: Option<Trace>,
    most_routes: usize,
}

impl<'a> Recipe<'a> {
    fn new(network: &'a Network<'a>, algorithm: Option<Algorithm>) -> Self {
        let (b, extra_routes) = (path_covers::b_for_whole_fleet(network), network.vehicle_count());
        Self { network, algorithm, b, extra_routes, is_traced: false }
    }

    /// The approximation of the best factor for exactly k routes.
    pub(crate) fn best(network: &'a Network<'a>, budget: &Budget) -> Self {
        let mut fitting = Vec::from(APPROXIMATIONS);
        fitting.retain(|&one| misfit(network, one, budget).is_none());
        fitting.sort_by_key(|&one| Self::new(network, None).factor(one));
        // The next one needs fewer triangles to hold.
        if let [Algorithm::DoubledForest, _, ..] = fitting[..]
            && doubled_forest::backward_triangles(Metric::new(network), budget) != Triangles::Hold
        {
            fitting.remove(0);
        }
        Self::new(network, fitting.first().copied())
    }

    /// # Errors
    /// If the options ask for an algorithm that does not fit the problem.
    pub(crate) fn choose(
        network: &'a Network<'a>,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let Some(algorithm) = options.chosen_algorithm() else {
            return Ok(Self::best(network, budget));
        };
        let Some(reason) = misfit(network, algorithm, budget) else {
            let default = Self::new(network, Some(algorithm));
            return Ok(Self {
                b: options.b.unwrap_or(default.b),
                extra_routes: options.extra_routes.unwrap_or(default.extra_routes),
                is_traced: options.trace,
                ..default
            });
        };
        let fix = match Self::best(network, budget).algorithm {
            Some(fitting) => format!("--algorithm {} fits", fitting.name()),
            None => "--method approx fits, without a guarantee".to_owned(),
        };
        Err(Error::bad_input(format!("the algorithm {} {reason}", algorithm.name()))
            .fix(format!("{fix}, and so does the default method")))
    }

    pub(crate) fn name(self) -> &'static str {
        self.algorithm.map_or("approx", Algorithm::name)
    }

    /// Whether a higher bound on the optimum lets it plan fewer routes.
    pub(crate) fn gains_from_bound(self) -> bool {
        matches!(self.algorithm, Some(Algorithm::Regret | Algorithm::Split))
    }

    /// No plan for the fleet has a value below `proven`. `None` if the budget ran out.
    pub(crate) fn run(self, proven: Cost, budget: &Budget) -> Option<Run> {
        let (network, metric) = (self.network, Metric::new(self.network));
        let mut trace = self.is_traced.then(Trace::default);
        let of_fleet = |routes| (routes, network.vehicle_count());
        let of_oracle = |routes| (routes, longest::most_routes(network));
        let (routes, most_routes) = match self.algorithm {
            Some(Algorithm::PathCovers) => (
                path_covers::plan(metric, self.b, trace.as_mut(), budget)?,
                path_covers::most_routes(network, self.b),
            ),
            Some(Algorithm::Splice) => of_fleet(splice::plan(metric, trace.as_mut(), budget)?),
            Some(Algorithm::DoubledForest) => of_fleet(doubled_forest::plan(metric, budget)?),
            Some(Algorithm::CycleCovers) => of_fleet(cycle_covers::plan(metric, budget)?),
            Some(one @ (Algorithm::Orienteering | Algorithm::OrienteeringFreeEnd)) => {
                of_oracle(longest::by_orienteering(metric, one == Algorithm::Orienteering, budget)?)
            }
            Some(Algorithm::Stroll) => of_oracle(longest::by_strolls(metric, budget)?),
            Some(Algorithm::Regret) => regret::plan(metric, proven, budget)?,
            Some(Algorithm::Split) => (
                split::plan(metric, self.extra_routes, proven, trace.as_mut(), budget)?,
                split::most_routes(network, self.extra_routes),
            ),
            None => {
                // Covers suit strongly asymmetric costs, and insertion suits roads.
                let spliced = splice::plan(metric, None, budget)?;
                let spliced = insertion::relocate(metric, spliced, budget);
                let plans = [spliced].into_iter().chain(insertion::construct(metric, budget));
                of_fleet(plans.min_by_key(|routes| metric.evaluator.score(routes))?)
            }
        };
        assert!(routes.len() <= most_routes, "the theorem's number of routes");
        Some(Run { routes, trace, most_routes })
    }

    /// What holds of the routes of `run` if they are valid and the costs pass
    /// [`check_costs`](Self::check_costs), or why nothing does.
    pub(crate) fn promise(self, run: &Run) -> Result<Guarantee, String> {
        let network = self.network;
        let algorithm = self.algorithm.ok_or(
            "no factor is known for three or more paired routes, unless the costs are symmetric \
             with no open end, or each route returns to its start",
        )?;
        let has_oracle = matches!(algorithm.method(), Method::Orienteering | Method::Stroll);
        if has_oracle && !longest::has_exact_oracles(network) {
            return Err(format!(
                "above {} stops the oracle is a local search, with no factor; --method regret and \
                 --method split have one at any size",
                longest::MOST_EXACT_STOPS
            ));
        }
        let is_total = network.objective() == Objective::Total;
        Ok(Guarantee {
            algorithm: algorithm.name(),
            factor: self.factor(algorithm),
            against_lp: is_total && algorithm == Algorithm::PathCovers && added_nodes(network) == 0,
            most_routes: Some(run.most_routes),
        })
    }

    /// Tests the triangles that the algorithm's proof rests on, and says why not if they fail.
    pub(crate) fn check_costs(self, budget: &Budget) -> Result<(), String> {
        let explain = |verdict, remark: &str| match verdict {
            Triangles::Hold => Ok(()),
            Triangles::Unchecked => {
                Err("the run ended before the triangle inequality was checked".into())
            }
            Triangles::BrokenBy(Detour { from, via, to }) => {
                let names = &self.network.problem().names;
                let [from, via, to] = [from, via, to].map(|at| names[at].escape_debug());
                Err(format!(
                    "the costs break the triangle inequality ('{from}' to '{to}' is cheaper \
                     through '{via}'){remark}"
                ))
            }
        };
        explain(premises::triangles(self.network, budget), "; --revisit restores it")?;
        if self.algorithm != Some(Algorithm::DoubledForest) {
            return Ok(());
        }
        let backward = doubled_forest::backward_triangles(Metric::new(self.network), budget);
        explain(backward, " once arcs at starts and ends count in both directions")
    }

    /// The factor on the problem's objective.
    fn factor(self, algorithm: Algorithm) -> Factor {
        let network = self.network;
        // Section 4: no route costs more than the total, which is at most k times the longest.
        let times = network.objective().choose(1, network.vehicle_count() as u128);
        Factor::whole(match algorithm {
            Algorithm::PathCovers => times * path_covers::factor(network, self.b),
            Algorithm::Splice => times * splice::factor(network),
            Algorithm::DoubledForest => times * doubled_forest::FACTOR,
            Algorithm::CycleCovers => times * cycle_covers::factor(network),
            Algorithm::Orienteering | Algorithm::Stroll | Algorithm::Regret => 1,
            Algorithm::OrienteeringFreeEnd => 2,
            Algorithm::Split => return split::factor(network, self.extra_routes),
        })
    }
}

/// Why an algorithm's theorem does not cover the problem, as words to follow its name.
fn misfit(network: &Network, algorithm: Algorithm, budget: &Budget) -> Option<String> {
    let (problem, fleet) = (network.problem(), &network.problem().vehicles);
    let is_closed = fleet.iter().all(|vehicle| vehicle.start.and(vehicle.end).is_some());
    let returns_home = is_closed && fleet.iter().all(|vehicle| vehicle.start == vehicle.end);
    // Whether some best plan takes each vehicle to its own end, or that drive is free.
    let keeps_own_ends = problem.ends == Ends::Paired
        || shares_start(network)
        || shares_end(network)
        || returns_home;
    let reason = match algorithm {
        Algorithm::PathCovers if network.is_paired() => "cannot keep each vehicle to its own end",
        Algorithm::Splice if fleet.len() != 2 => "needs exactly two vehicles",
        Algorithm::CycleCovers if !returns_home => "needs each route to return to its start",
        Algorithm::DoubledForest if !is_closed => "needs every start and end to be fixed",
        Algorithm::DoubledForest if !keeps_own_ends => "needs paired ends",
        Algorithm::DoubledForest => {
            let pair = premises::asymmetric_pair(network, budget)?;
            let [from, to] = pair.map(|location| problem.names[location].escape_debug());
            return Some(format!(
                "needs symmetric costs, but '{from}' to '{to}' differs from the way back"
            ));
        }
        _ if algorithm.method() == Method::Approx => return None,
        _ if problem.objective != Objective::Longest => "is only for --objective longest",
        _ if !shares_start(network) || !shares_end(network) => {
            "needs all vehicles to share one start and one end"
        }
        _ => return None,
    };
    Some(reason.to_owned())
}
