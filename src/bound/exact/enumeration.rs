//! Exact search for small problems under any rules: it lists every valid route, and then shares the
//! stops out among the cheapest.

use std::collections::BTreeMap;

use super::subsets::{CheapestRoutes, best_plan, is_small};
use crate::bound::infeasible::reasons::impossible;
use crate::eval::{Instance, Rule, Segment, VehicleType, Violation, WithRules};
use crate::graph::subset_paths::StopSet;
use crate::model::{Budget, Cost, Error, FORBIDDEN, Network, Node, NodeRoute};

/// The routes that are tried, in all, which take about a tenth of a second: proofs for more stops
/// and wider windows, against a late plan.
const MOST_STEPS: usize = 3_000_000;
/// A route's order is kept as one digit of four bits for each stop.
const MOST_STOPS: usize = 15;

/// The best plan. `network` is that of the instance's relaxation. `None` if the problem is too large
/// or is rounded, or the budget ran out, and an error if no plan exists.
pub(crate) fn solve_by_routes(
    instance: &Instance,
    network: &Network,
    budget: &Budget,
) -> Option<Result<Vec<NodeRoute>, Error>> {
    if network.stop_count() > MOST_STOPS || !is_small(network) || !instance.is_exact() {
        return None;
    }
    let routes = instance.with_rules(Listing { instance, budget })?;
    Some(best_plan(network, &routes, budget)?.ok_or_else(|| {
        impossible("every way to share out and order the stops is late, breaks a limit or takes a forbidden arc")
            .fix("add vehicles, or loosen the windows, hours or limits")
    }))
}

/// By set of stops.
struct Cheapest {
    costs: Vec<Cost>,
    orders: Vec<u64>,
}

struct Routes<'a> {
    instance: &'a Instance<'a>,
    /// By type of vehicle and end.
    cheapest: BTreeMap<(usize, Node), Cheapest>,
}

impl Routes<'_> {
    fn of(&self, start: Node, end: Node) -> &Cheapest {
        let vehicle =
            |depot: Node| self.instance.vehicle(depot.index() - self.instance.tasks.len());
        &self.cheapest[&(vehicle(start).kind, vehicle(end).end)]
    }
}

impl CheapestRoutes for Routes<'_> {
    fn costs(&self, start: Node, end: Node) -> &[Cost] {
        &self.of(start, end).costs
    }

    fn order(&self, start: Node, end: Node, set: StopSet) -> Vec<Node> {
        let digits = self.of(start, end).orders[set];
        (0..set.count_ones())
            .rev()
            .map(|place| Node::new((digits >> (4 * place)) as usize & 15))
            .collect()
    }
}

struct Listing<'a> {
    instance: &'a Instance<'a>,
    budget: &'a Budget,
}

impl<'a> WithRules for Listing<'a> {
    type Output = Option<Routes<'a>>;

    fn run<R: Rule>(self) -> Self::Output {
        let (instance, sets) = (self.instance, 1 << self.instance.tasks.len());
        let (mut cheapest, mut steps_left) = (BTreeMap::new(), MOST_STEPS);
        for (kind, vehicle) in instance.types.iter().enumerate() {
            let may_use =
                instance.fleet.iter().filter(|it| it.kind == kind || instance.has_unpaired_ends);
            let none = || Cheapest { costs: vec![FORBIDDEN; sets], orders: vec![0; sets] };
            let ends = may_use.map(|vehicle| (vehicle.end, none())).collect();
            let mut walk = Walk { instance, vehicle, ends, steps_left };
            walk.extend(Segment::<R>::terminal(vehicle), vehicle.start, 0, 0)
                .filter(|()| !self.budget.is_halted())?;
            steps_left = walk.steps_left;
            cheapest.extend(walk.ends.into_iter().map(|(end, routes)| ((kind, end), routes)));
        }
        Some(Routes { instance, cheapest })
    }
}

/// Depth first through the routes of one type of vehicle.
struct Walk<'a> {
    instance: &'a Instance<'a>,
    vehicle: &'a VehicleType,
    ends: BTreeMap<Node, Cheapest>,
    steps_left: usize,
}

impl Walk<'_> {
    /// `head` leads through `set` to `last`. `None` once the steps are used up.
    fn extend<R: Rule>(
        &mut self,
        head: Segment<R>,
        last: Node,
        set: StopSet,
        order: u64,
    ) -> Option<()> {
        let (instance, vehicle) = (self.instance, self.vehicle);
        // `best_plan` counts the stops. Every other violation only grows with the route.
        let is_valid = |segment: &Segment<R>| {
            let mut is_valid = true;
            segment.rules.judge(vehicle, &mut |kind, amount| {
                is_valid &= amount == 0 || kind == Violation::Stops
            });
            is_valid
        };
        for (&end, cheapest) in &mut self.ends {
            let leg = if set == 0 && vehicle.stays_if_idle {
                Default::default()
            } else {
                instance.measure(last, end)
            };
            let whole = head.join(leg, Segment::terminal(vehicle));
            if whole.cost < cheapest.costs[set] && is_valid(&whole) {
                (cheapest.costs[set], cheapest.orders[set]) = (whole.cost, order);
            }
        }
        for stop in instance.stops().filter(|stop| set >> stop.index() & 1 == 0) {
            self.steps_left = self.steps_left.checked_sub(1)?;
            let longer = head.join(instance.measure(last, stop), instance.tasks_for(vehicle)(stop));
            if is_valid(&longer) {
                self.extend(
                    longer,
                    stop,
                    set | 1 << stop.index(),
                    order << 4 | stop.index() as u64,
                )?;
            }
        }
        Some(())
    }
}
