//! One random change to a plan: which kind, and where.

use fastrand::Rng;

use super::candidates::Candidates;
use super::params::PARAMS;
use super::recreate::Workspace;
use super::solution::Solution;
use crate::eval::{Instance, Rule, Table};
use crate::model::Node;

#[derive(Clone, Copy)]
enum Change {
    Ruin,
    Tails,
    /// The best swap of tails, however bad, and then a ruin there.
    TailsAndRuin,
    Strings,
    Cross,
    Vehicles,
    /// A ruin in two places, and any route for its jobs.
    Scatter,
    OpenRoute,
}

pub(super) struct Trials<'a, R> {
    pub(super) near: &'a Candidates,
    pub(super) workspace: Workspace<R>,
    /// Each that suits the problem, with its share of the trials. The rest are ruins.
    shares: Vec<(Change, f64)>,
    out: Vec<Node>,
    /// The share of the trials that are not given up half way, since a further call can lower a price.
    patient_share: f64,
}

impl<'a, R: Rule> Trials<'a, R> {
    pub(super) fn new(instance: &Instance, near: &'a Candidates) -> Self {
        let (rules, has_others) =
            (instance.rules, instance.is_unlimited || instance.fleet.len() > 1);
        let is_untied = !(rules.shipments || instance.ties.has_order());
        let shares = [
            (Change::Tails, PARAMS.tail_share, has_others),
            (Change::TailsAndRuin, PARAMS.tail_ruin_share, has_others),
            (Change::Strings, PARAMS.string_share, !has_others),
            (
                Change::Vehicles,
                PARAMS.trade_share,
                instance.types.len() > 1 || instance.has_unpaired_ends,
            ),
            (Change::Cross, PARAMS.cross_share, has_others && is_untied),
            (Change::Scatter, PARAMS.scatter_share, has_others),
            (Change::OpenRoute, PARAMS.opening_share, rules.of_tasks.prize),
        ];
        Self {
            near,
            workspace: Workspace::new(instance),
            shares: shares.into_iter().filter(|it| it.2).map(|it| (it.0, it.1)).collect(),
            out: Vec::new(),
            patient_share: match rules.of_vehicles.min_stops
                || rules.duration_rate && instance.has_surplus()
            {
                true => 1.0,
                false => PARAMS.daring_share * f64::from(rules.of_vehicles.reload),
            },
        }
    }

    /// Whether the trial gave a whole plan. It gives up once it has added more than is `allowed`.
    #[inline]
    pub(super) fn make<T: Table>(
        &mut self,
        solution: &mut Solution<R, T>,
        allowed: f64,
        rng: &mut Rng,
    ) -> bool {
        let (seed, mut pick) = (solution.any_task(rng), rng.f64());
        let mut change = Change::Ruin;
        for &(kind, share) in &self.shares {
            change = if (0.0..share).contains(&pick) { kind } else { change };
            pick -= share;
        }
        let Self { near, workspace, out, .. } = self;
        out.clear();
        match change {
            Change::Tails => return solution.swap_tails(seed, allowed, near),
            Change::Strings => return solution.swap_strings(seed, allowed, near),
            Change::Cross => return solution.exchange_strings(seed, allowed, near),
            Change::OpenRoute => return solution.open_route(seed, (near, workspace), out, rng),
            Change::Vehicles
                if solution.trade_vehicles(seed, near, rng) && solution.rise <= allowed =>
            {
                return true;
            }
            Change::TailsAndRuin => {
                solution.swap_tails(seed, f64::INFINITY, near);
                solution.ruin(seed, near, out, rng);
            }
            Change::Scatter => {
                solution.ruin(solution.task_at_fault(rng).unwrap_or(seed), near, out, rng);
                solution.ruin(solution.any_task(rng), near, out, rng);
            }
            Change::Ruin | Change::Vehicles => solution.ruin(seed, near, out, rng),
        }
        self.recreate(solution, allowed, matches!(change, Change::Scatter), rng)
    }

    #[inline]
    fn recreate<T: Table>(
        &mut self,
        solution: &mut Solution<R, T>,
        allowed: f64,
        everywhere: bool,
        rng: &mut Rng,
    ) -> bool {
        let (Self { near, workspace, out, patient_share, .. }, instance) =
            (self, solution.instance);
        solution.sort_for_insertion(out, workspace, rng);
        let everywhere = everywhere || rng.f64() < PARAMS.everywhere_share;
        let may_leave_out = instance.rules.may_leave_out();
        let is_daring = may_leave_out && rng.f64() < PARAMS.daring_share;
        let mut daring = if is_daring { rng.usize(1..=out.len().max(1)) } else { 0 };
        let is_patient = *patient_share > 0.0 && rng.f64() < *patient_share;
        for &task in out.iter() {
            let most = if is_patient { f64::INFINITY } else { allowed - solution.rise + 1.0 };
            let absence =
                may_leave_out.then(|| solution.absence_price(instance.job_of(task))).flatten();
            let is_daring = absence.is_some() && daring > 0;
            daring -= usize::from(is_daring);
            let worth = absence.filter(|_| !is_daring).unwrap_or(f64::INFINITY);
            if solution.place(task, (most.min(worth), everywhere), (near, workspace), rng) {
                continue;
            } else if absence.is_none_or(|price| price > most) {
                return false;
            }
            solution.leave_out(instance.job_of(task));
        }
        if instance.rules.of_vehicles.reload {
            solution.review_reloads(workspace, rng);
        }
        if may_leave_out {
            solution.settle_rise();
        }
        true
    }
}
