//! The evidence for a lower bound, in a form that whole-number arithmetic can check.
//!
//! Most evidence is an argument by contradiction. Suppose that some plan beats the claimed bound.
//! Its total is then at most a *ceiling*: one unit below the claim, and for `longest` that times
//! the number of vehicles. The evidence splits such plans into cases, and refutes each case by
//! duals.
//!
//! A tree speaks of the [`Network`](crate::model::Network)'s nodes, where a plan is a permutation. Under
//! paired ends, the route that leaves a depot is the one that returns to it. An unlimited fleet has
//! a depot for each stop.

use std::ops::Range;

use crate::model::{Amount, Cost, Location, Node};

/// A lower bound with its evidence, which [`verify_certificate`](crate::verify_certificate) can
/// check without trusting the solver.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub(crate) fingerprint: u64,
    /// The argument's bound in the user's numbers.
    pub(crate) lower_bound: Amount,
    pub(crate) argument: Argument,
}

impl Certificate {
    /// The bound that it claims.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound.to_f64()
    }
}

/// No plan has a value below `bound` units, and why.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Argument {
    pub(crate) bound: Cost,
    pub(crate) evidence: Evidence,
}

impl Argument {
    /// Whichever of the two has the higher bound, and `self` on a tie.
    pub(crate) fn or_stronger(self, other: Self) -> Self {
        if other.bound > self.bound { other } else { self }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Evidence {
    /// No cost is negative.
    #[default]
    Trivial,
    /// Some route must reach this stop, start or end.
    ForcedDrive(Location),
    /// The problem is small enough for the checker to solve it anew.
    Exhaustive,
    Tree(Tree),
    /// The checker counts the round trips that the loads need.
    Radial,
    Routes(RouteProof),
}

/// What a route uses up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resource {
    /// The time of day, within windows and hours.
    Time,
    /// The time of travel and service.
    Work,
    /// What it brings, and what it takes home, of one kind of load.
    Demand(usize),
    Pickup(usize),
    /// Both together, up to twice the capacity.
    Handled(usize),
    Stops,
    /// For `longest`: its cost, which stays below so many units.
    Cost(Cost),
}

/// Splits the plans into cases, and bounds each by prices.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RouteProof {
    /// The one that the routes keep to.
    pub(crate) resource: Resource,
    /// By site, the tasks that a route does not forget there.
    pub(crate) memories: Vec<Vec<usize>>,
    pub(crate) tallies: Vec<Tally>,
    /// The tree in preorder.
    pub(crate) steps: Vec<RouteStep>,
}

/// A whole number that each plan has.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tally {
    /// Its working vehicles, and those of one kind.
    Routes,
    RoutesOf(usize),
    /// Its arcs into this set of tasks from any other site or a start. Of a group, it names the first task.
    Entries(Vec<usize>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum RouteStep {
    /// First come the steps for the plans in which the tally is at most `most`, and then those for the others.
    Split {
        tally: usize,
        most: usize,
    },
    Close(RoutePrices),
}

/// A route collects the price of each task, that of its kind of vehicle, and those of what it adds to the tallies.
/// A plan costs at least all the prices, less what its routes collect beyond their costs.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RoutePrices {
    pub(crate) tasks: Vec<Cost>,
    pub(crate) kinds: Vec<Cost>,
    /// By kind of vehicle and summed resource, the price of one trip's room.
    pub(crate) tolls: Vec<Vec<Cost>>,
    /// Places among the tallies, each with its price.
    pub(crate) tallies: Vec<(usize, Cost)>,
}

/// Cases and their duals. A bound without branching is the two steps `Duals`, `Close`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tree {
    /// Lists of distinct stops. A cut's stops are a stretch of one list, so a whole family of
    /// nested sets needs only one.
    pub(crate) lists: Vec<Vec<Node>>,
    /// The pool that all duals draw on. Each cut holds for every plan, whatever the case.
    pub(crate) cuts: Vec<Cut>,
    /// For `longest`: why some of the cuts must be entered by several routes.
    pub(crate) workloads: Vec<Workload>,
    /// The tree in preorder. It ends with the `Close` of its last case.
    pub(crate) steps: Vec<Step>,
}

/// A region of stops, starts and ends, which every plan must enter a number of times.
///
/// An arc enters if its tail is none of the stops and `starts`, and its head is one of the stops or
/// `ends`. The checker derives the number: the vehicles that must end inside and start outside,
/// and at least 1 if there is a stop and no start inside. With all starts and ends, and fewer stops
/// than a route needs, it is every vehicle. With no start inside, it is at least the routes that
/// the limits ask for those stops.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cut {
    /// The stops are `lists[list][places]`.
    pub(crate) list: usize,
    pub(crate) places: Range<usize>,
    /// Distinct depots.
    pub(crate) starts: Vec<Node>,
    pub(crate) ends: Vec<Node>,
    /// Places in the pool. They make it a *comb*, whose entries are those into its own region and
    /// into each tooth. All hold stops alone. The teeth are disjoint, odd in number, and each
    /// partly inside the region. With t teeth there are at least (3t + 1) / 2 entries.
    pub(crate) teeth: Vec<usize>,
    /// Makes it a *path* that would break a limit: from one of `starts`, through the stops in
    /// order, to one of `ends`. Without starts or ends, that side is free. An arc enters if it leads
    /// into the first stop from none of the starts, into a later stop from no earlier one, or into
    /// one of the ends from elsewhere than the place before. A plan that avoids the path enters once
    /// for each of the ends, and at least once.
    pub(crate) is_path: bool,
}

/// Shows how much work a cut's stops hold, and so how many routes it takes to serve them where
/// each must beat the claimed bound. That many enter the cut, and every other cut of its list that
/// holds all its stops and no start.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Workload {
    pub(crate) cut: usize,
    /// Each of its cuts holds one of those stops, and their duals add up to the work. No arc
    /// between stops has a reduced cost below minus the row dual of its head.
    pub(crate) duals: Duals,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    /// Refutes the current case, with all cases within it, or else drops from them every arc whose
    /// use would lift the total above the ceiling. A case may have any number of these.
    Duals(Duals),
    /// Splits the current case. First come the steps for plans that use an arc from one of `from`
    /// to one of `to`, and then those for plans that use none. In the first case a lone `from`
    /// loses its other outgoing arcs, and a lone `to` its other incoming ones.
    Split { from: Vec<Node>, to: Vec<Node> },
    /// Splits the current case. First come the steps for plans that enter the cut at most `most`
    /// times, and then those for plans that enter it more often.
    Count { cut: usize, most: usize },
    /// Ends the current case, which it or a case around it must have refuted.
    Close,
}

/// An arc's *reduced cost* is its cost times `scale`, less the row dual of its tail and the duals
/// of the cuts that it enters. A plan's total times `scale` is at least the sum of
///
/// - the row duals,
/// - each cut's dual times its fewest entries in the case, or its most if the dual is negative, and
/// - for each node, the least reduced cost among the arcs into it that the case still has.
///
/// The last term is the best that column duals could be, so none are stored. It also pays for
/// negative reduced costs and for forced arcs, unless an arc is forced to one of several heads:
/// that reduced cost belongs in the row dual of its tail.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Duals {
    /// Not negative. With 0, a sum above 0 shows that the case has no plan at any cost.
    pub(crate) scale: i64,
    /// One for each node.
    pub(crate) rows: Vec<i64>,
    /// Places in the pool, each with its dual.
    pub(crate) cuts: Vec<(usize, i64)>,
}

impl Tree {
    /// Ends the tree with a case that `duals` refute.
    pub(crate) fn closed_by(mut self, duals: Duals) -> Self {
        self.steps.extend([Step::Duals(duals), Step::Close]);
        self
    }

    /// Adds a cut with a list of its own, and returns its place in the pool.
    pub(crate) fn add_cut(
        &mut self,
        stops: Vec<Node>,
        starts: Vec<Node>,
        ends: Vec<Node>,
    ) -> usize {
        let (list, places) = (self.lists.len(), 0..stops.len());
        self.cuts.push(Cut { list, places, starts, ends, ..Cut::default() });
        self.lists.push(stops);
        self.cuts.len() - 1
    }
}
