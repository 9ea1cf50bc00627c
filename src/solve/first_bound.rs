//! The default method's first bound: the assignment problem, solved or only begun.

use std::time::Duration;

use crate::bound::{self, Ascent, Relaxation};
use crate::graph::{Assignment, Shortlist};
use crate::model::{Advice, Budget, Error, Network};
use crate::search::Search;

/// From so many nodes on the assignment takes long enough that a sketch of a plan comes first, from
/// so many arcs of each node. The assignment then has at most this share of the time.
const FEWEST_NODES_FOR_SKETCH: usize = 800;
const SKETCH_WIDTH: usize = 6;
const RELAXATION_SHARE: f64 = 0.7;
/// The assignment is left unsolved with less time than this for each cell of the matrix, at least
/// this [share of mutual arcs](Assignment::mutual_share), and so many nodes for each vehicle. The
/// second time holds where whole routes matter, since annealing gains more from its duals.
const AMPLE_TIME_FOR_TOURS: Duration = Duration::from_nanos(600);
const AMPLE_TIME_FOR_ROUTES: Duration = Duration::from_nanos(180);
const LEAST_MUTUAL_SHARE: f64 = 0.6;
const LEAST_NODES_PER_VEHICLE: usize = 100;

/// What the ascent starts from.
pub(super) enum Footing {
    Assignment,
    /// The assignment is left unsolved by choice.
    ListedArcs,
}

impl Footing {
    /// A solved `cover` also advises the search, and is patched into a plan. `None` if the budget ran out.
    pub(super) fn ascent<'a>(
        self,
        network: &'a Network<'a>,
        cover: &'a Assignment,
        search: &mut Search,
        budget: &Budget,
    ) -> Option<Ascent<'a>> {
        if let Self::ListedArcs = self {
            return Some(Ascent::of_listed(network, cover));
        }
        let ascent = Ascent::new(network, cover, budget)?;
        search.take_advice(ascent.advice());
        search.patch(cover.successors());
        Some(ascent)
    }
}

/// On a large problem the search gets a sketch of a plan before it.
pub(super) fn relax(
    network: &Network,
    search: &mut Search,
    budget: &Budget,
) -> Result<(Relaxation, Footing), Error> {
    let mut cover = Assignment::of(network);
    if network.node_count() < FEWEST_NODES_FOR_SKETCH || cover.list_arcs(network, budget).is_err() {
        return Ok((bound::relax_from(cover, network, budget)?, Footing::Assignment));
    }
    if !search.has_advice() {
        let arcs = Shortlist::of_listed(&cover, SKETCH_WIDTH).arcs(SKETCH_WIDTH).collect();
        search.sketch(Advice { arcs, ..cover.advice() });
    }
    let own = budget.share(RELAXATION_SHARE);
    Ok(match is_better_unsolved(network, &cover, search, budget) {
        true => (bound::relaxation_of(cover, network, &own)?, Footing::ListedArcs),
        false => (bound::relax_from(cover, network, &own)?, Footing::Assignment),
    })
}

/// Whether to go straight to the ascent: time is short, the assignment would say little, and the
/// sketch shows that a plan exists.
fn is_better_unsolved(
    network: &Network,
    cover: &Assignment,
    search: &Search,
    budget: &Budget,
) -> bool {
    let per_arc =
        if search.heeds_whole_routes() { AMPLE_TIME_FOR_ROUTES } else { AMPLE_TIME_FOR_TOURS };
    let ample = per_arc.mul_f64((network.node_count() as f64).powi(2));
    budget.time_left().is_some_and(|left| left < ample)
        && !network.has_route_limits()
        && network.node_count() >= LEAST_NODES_PER_VEHICLE * network.vehicle_count()
        && search.valid_score().is_some()
        && cover.mutual_share() >= LEAST_MUTUAL_SHARE
}
