//! The paper's LP (1), and branch and cut on top of it, for the least total.
//!
//! Vehicles that are alike share one depot, their [leader](Teams), which has an arc in and out for
//! each. So no node of the tree differs from another only in which of them drives a route.
//!
//! Clp only proposes duals. Each bound is what whole numbers near them prove when priced exactly,
//! so a numerical failure can cost tightness but never validity.

mod branching;
mod broken_paths;
mod clp;
mod combs;
mod core;
mod cutting;
mod evidence;
mod inequality;
mod pricing;
mod separation;
mod setting;
mod slice;
mod tree;
mod units;

#[cfg(test)]
mod tests;

use self::core::{Core, Support};
use self::cutting::{Cutting, Goal, Progress};
use self::inequality::{Inequality, Pool};
use self::setting::Setting;
use self::units::Units;
use super::argue;
use super::limits::{Needs, most_total};
use super::teams::{Teams, fleet_size};
use crate::graph::Assignment;
use crate::model::certificate::Argument;
use crate::model::{Budget, Cost, Network, Node};

pub(crate) use slice::Slice;
pub(crate) use tree::BranchAndCut;

/// LP (1) counts as equal to a plan's total within so many units. That ends degenerate problems,
/// where cuts could go on for minutes without raising the objective.
const MARGIN_BELOW_PLAN: f64 = 1e-4;

/// What a solve of the LP begins with.
pub(crate) struct Start<'a> {
    pub(crate) network: &'a Network<'a>,
    /// Solved, on that network.
    pub(crate) cover: &'a Assignment,
    /// Allowed arcs that the LP is likely to use.
    pub(crate) arcs: Vec<(Node, Node)>,
    /// Sets of stops whose cuts are likely to bind.
    pub(crate) sets: Vec<Vec<Node>>,
    /// The total of a valid plan.
    pub(crate) total: Option<Cost>,
}

impl Start<'_> {
    /// Only totals below this are of interest.
    fn cutoff(&self) -> Cost {
        self.total.unwrap_or_else(|| above_any_total(self.network))
    }

    /// With `needs`, its cuts heed the limits.
    fn core(&self, pool: &mut Pool, teams: &Teams, needs: Option<&Needs>) -> Core {
        let mut core = Core::new(self.network.node_count());
        let cover = self.network.nodes().zip(self.cover.successors().iter().copied());
        let arcs = cover.chain(self.arcs.iter().copied());
        core.add_arcs(arcs.map(|(from, to)| (teams.leader(from), teams.leader(to))));
        for set in &self.sets {
            let cut = Inequality::around(set.clone(), needs.map_or(1, |needs| needs.of(set)));
            core.add_inequality(pool.id_of(cut));
        }
        core
    }
}

fn above_any_total(network: &Network) -> Cost {
    network.largest_cost() * (network.stop_count() + fleet_size(network)) as Cost + 1
}

/// The same, as far as the limits on the routes' costs tell.
fn above_any_valid_total(network: &Network) -> Cost {
    above_any_total(network).min(most_total(network).saturating_add(1))
}

/// How far a solve of LP (1) got.
#[derive(Default)]
pub(crate) struct PaperLp {
    /// No plan has a lower total.
    pub(crate) lower_bound: Cost,
    /// In units. `None` if it has none, or the solve did not finish.
    pub(crate) optimum: Option<f64>,
    /// The bound on the objective that follows from `lower_bound`.
    pub(crate) argument: Argument,
    /// The arcs of the optimum. Empty if there is none, or the start's plan is one.
    pub(crate) support: Support,
    /// The sets of stops whose cuts have a dual above 0, each with it in units.
    pub(crate) cuts: Vec<(Vec<Node>, f64)>,
}

/// Solves LP (1) on the network's arcs, whether or not its ends are paired.
pub(crate) fn paper_lp(start: &Start, budget: &Budget) -> PaperLp {
    let units = Units::new(start.network, start.cover, start.cutoff(), MARGIN_BELOW_PLAN);
    let (network, teams, pool) =
        (start.network, &Teams::alike(start.network), &mut Pool::default());
    let mut setting = Setting { network, teams, needs: None, units, pool, arcs: None };
    let mut cutting = Cutting::new(start.core(setting.pool, teams, None), Goal::PaperLp);
    let mut progress = Progress::Unfinished;
    while matches!(progress, Progress::Unfinished) && !budget.is_halted() {
        progress = cutting.step(&mut setting, &mut Slice::whole(budget));
    }
    let Some(proof) = cutting.proof else { return PaperLp::default() };
    let (optimum, support) = match progress {
        Progress::Solved(support, _) => (Some(proof.unrounded().max(0.0)), support),
        Progress::CutOff => (start.total.map(|total| total as f64), Vec::new()),
        Progress::Unfinished | Progress::Failed => (None, Vec::new()),
    };
    let (lower_bound, duals) = (proof.bound(), &proof.duals);
    let cut = |&(id, dual): &(_, i64)| {
        (pool[id].regions[0].heads.clone(), dual as f64 / duals.scale as f64)
    };
    PaperLp {
        lower_bound,
        optimum,
        argument: argue(network, lower_bound, evidence::without_branches(network, pool, duals)),
        support,
        cuts: duals.inequalities.iter().map(cut).collect(),
    }
}
