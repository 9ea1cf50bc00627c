//! The depots' part in an ascent, for fleets of any size.
//!
//! In an arborescence each depot takes its cheapest arc, so like vehicles all come home from one
//! stop and the subgradient is mostly noise. Here the vehicles of one end take different stops, and
//! those of one start share a multiplier. Spare vehicles count only in the bound: they would add noise.

use super::core::Core;
use crate::bound::teams::{Teams, last_depot};
use crate::model::{Cost, Network, Node};

/// The stops that an end chooses among, beyond twice its vehicles.
const MORE_CHOICES: usize = 12;

pub(in crate::bound) struct DepotSubproblem<'a> {
    network: &'a Network<'a>,
    scale: Cost,
    pub(in crate::bound) starts: Teams,
    ends: Vec<End>,
}

/// The vehicles of one end. Arcs are tails with their scaled costs.
struct End {
    depot: Node,
    vehicles: usize,
    from_stops: Vec<(Node, Cost)>,
    idle_drives: Vec<(Node, Cost)>,
}

impl<'a> DepotSubproblem<'a> {
    /// Its ends have no stops to choose among until the first [`settle`](Self::settle).
    pub(in crate::bound) fn new(core: &Core<'a>) -> Self {
        let (network, scale) = (core.network, core.scale);
        let starts = Teams::by(network, |depot| (network.origin(depot), network.charge(depot)));
        let alike = Teams::alike(network);
        let end = |team: &Vec<Node>| {
            let drive = |from| Some((starts.leader(from), network.cost(from, team[0])? * scale));
            let idle_drives = alike.of_depots().iter().filter_map(|from| drive(from[0])).collect();
            End { depot: team[0], vehicles: team.len(), from_stops: Vec::new(), idle_drives }
        };
        let by_end = Teams::by(network, |depot| network.destination(depot));
        let ends = by_end.of_depots().iter().map(end).collect();
        Self { network, scale, starts, ends }
    }

    /// Gives the vehicles of a start their leader's multiplier. Then raises those of the stops that
    /// each end takes until they tie, so that its vehicles' cheapest arcs add up to what they take.
    pub(in crate::bound) fn settle(&mut self, multipliers: &mut [Cost]) {
        let network = self.network;
        for depot in network.depots() {
            multipliers[depot] = multipliers[self.starts.leader(depot)];
        }
        for end in &mut self.ends {
            let arc = |stop| Some((stop, network.cost(stop, end.depot)? * self.scale));
            end.from_stops = network.stops().filter_map(arc).collect();
            let taken = end.choose(end.vehicles + network.spare_vehicles(), multipliers);
            end.cheapest_first(2 * end.vehicles + MORE_CHOICES, multipliers);
            end.from_stops.truncate(2 * end.vehicles + MORE_CHOICES);
            let dearest = taken.iter().map(|&(from, cost)| cost + multipliers[from]).max();
            for (from, cost) in taken.into_iter().filter(|arc| !network.is_depot(arc.0)) {
                multipliers[from] = dearest.unwrap_or(0) - cost;
            }
        }
    }

    /// The arcs of the arborescence in `core` into the stops, and the ends' own.
    pub(in crate::bound) fn arcs(
        &mut self,
        core: &Core,
        multipliers: &[Cost],
    ) -> Vec<(Node, Node)> {
        let mut arcs: Vec<_> = core.chosen().take(self.network.stop_count()).collect();
        for end in &mut self.ends {
            arcs.extend(
                end.choose(end.vehicles, multipliers)
                    .into_iter()
                    .map(|(from, _)| (from, end.depot)),
            );
        }
        arcs
    }

    /// Each node's outgoing `arcs`, less those that it should have. A start's is scaled to the
    /// size of a stop's.
    pub(in crate::bound) fn gradient(&self, arcs: &[(Node, Node)]) -> Vec<f64> {
        let (mut gradient, mut working) = (vec![-1.0; self.network.node_count()], 1.0);
        for &(from, to) in arcs {
            gradient[from] += 1.0;
            working += f64::from(self.network.is_depot(from) && !self.network.is_depot(to));
        }
        for team in self.starts.of_depots() {
            let surplus = team.iter().map(|&depot| gradient[depot]).sum::<f64>();
            let share = surplus / f64::min(team.len() as f64, working);
            team.iter().for_each(|&depot| gradient[depot] = share);
        }
        gradient
    }
}

/// What the spare vehicles add to a bound whose least reduced cost into the last depot is `least`.
pub(in crate::bound) fn paid_by_spares(core: &Core, multipliers: &[Cost], least: Cost) -> i128 {
    let last = last_depot(core.network);
    let each = core.tree.sets()[last].dual + least - multipliers[last];
    core.network.spare_vehicles() as i128 * i128::from(each)
}

impl End {
    /// Brings the `count` cheapest arcs from stops to the front, in any order.
    fn cheapest_first(&mut self, count: usize, multipliers: &[Cost]) {
        if count < self.from_stops.len() {
            let weight = |&(from, cost): &(Node, Cost)| cost + multipliers[from];
            self.from_stops.select_nth_unstable_by_key(count, weight);
        }
    }

    /// An arc for each of so many vehicles, as far as there are any.
    fn choose(&mut self, vehicles: usize, multipliers: &[Cost]) -> Vec<(Node, Cost)> {
        self.cheapest_first(vehicles, multipliers);
        let weight = |&(from, cost): &(Node, Cost)| cost + multipliers[from];
        let idle = self.idle_drives.iter().copied().min_by_key(weight);
        let beats_idling = |arc: &(Node, Cost)| idle.is_none_or(|idle| weight(arc) < weight(&idle));
        let working = self.from_stops.iter().take(vehicles).copied().filter(beats_idling);
        working.chain(idle.into_iter().cycle()).take(vehicles).collect()
    }
}
