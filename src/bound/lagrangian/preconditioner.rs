//! Turns the subgradient of an ascent into a better direction.
//!
//! Where a whole cluster sends out one arc too many, all its multipliers must rise together. The
//! subgradient shows that at one node only, and its steps take hundreds of turns to pass it on. So
//! each node also follows the sum over every cluster around it, as in a multilevel preconditioner
//! (Bramble, Pasciak and Xu, 1990). Each of those has a pace of its own, which quickens while its
//! sum keeps its sign (Jacobs, 1988).

use super::core::Core;
use crate::model::{Cost, Node};

/// A cluster's first pace, against a node's: long ways, against noise.
const CLUSTER_PACE: f64 = 0.5;
/// Where stops are sparse, multipliers have further to go. Paces go by this power of the distance to
/// the nearest neighbour, which is counted in means, has a little added, and is capped.
const SPACING_POWER: f64 = 0.4;
const ADDED_SPACING: f64 = 0.1;
const MOST_SPACING: f64 = 10.0;
/// What a pace is multiplied by when the sum keeps its sign and when it turns, and the range of all
/// those factors together: long ways, against swings.
const QUICKENING: f64 = 1.055;
const SLOWING: f64 = 0.85;
const GAINS: [f64; 2] = [0.2, 8.0];

const NONE: usize = usize::MAX;

/// The nodes come first, and every cluster before the one around it.
pub(super) struct Preconditioner(Vec<Cluster>);

#[derive(Clone, Copy)]
struct Cluster {
    around: usize,
    first_pace: f64,
    gain: f64,
    /// The mean of its recent sums.
    trend: f64,
}

impl Preconditioner {
    /// In rounds along the arcs of `core`, each cluster joins its nearest neighbour (Borůvka).
    pub(in crate::bound) fn new(core: &Core) -> Self {
        let (network, potentials) = (core.network, core.network.potentials());
        let level = |(from, to, _): (Node, Node, f64)| {
            let length = network.cost(from, to)? + potentials[from] - potentials[to];
            Some((length.max(0), [from.index(), to.index()]))
        };
        // A depot's multiplier belongs to its start alone, and an open start lies nowhere.
        let shows_nearness = |&(from, to, _): &(Node, Node, f64)| {
            network.origin(from).is_some() && !network.is_depot(to)
        };
        let mut arcs: Vec<(Cost, [usize; 2])> =
            core.arcs().filter(shows_nearness).filter_map(level).collect();
        arcs.sort_unstable();
        let mut preconditioner = Self(vec![Cluster::of_pace(1.0); network.node_count()]);
        let mut first = 0;
        while !arcs.is_empty() {
            let end = preconditioner.0.len();
            preconditioner.join_nearest(first, &arcs);
            for (_, ends) in &mut arcs {
                *ends = ends.map(|end| preconditioner.0[end].around);
            }
            arcs.retain(|(_, [one, other])| one != other);
            first = end;
        }
        preconditioner
    }

    /// Joins the clusters from `first` on into new ones, along `arcs`, which ascend in length.
    fn join_nearest(&mut self, first: usize, arcs: &[(Cost, [usize; 2])]) {
        let mut spacings = vec![0.0; self.0.len() - first];
        for &(length, ends) in arcs {
            let around =
                ends.iter().fold(self.0.len(), |least, &end| least.min(self.0[end].around));
            if around == self.0.len() {
                self.0.push(Cluster::of_pace(CLUSTER_PACE));
            }
            for end in ends {
                if self.0[end].around == NONE {
                    (self.0[end].around, spacings[end - first]) = (around, length as f64);
                }
            }
        }
        let mean = (spacings.iter().sum::<f64>() / spacings.len() as f64).max(f64::EPSILON);
        for (cluster, spacing) in self.0[first..].iter_mut().zip(spacings) {
            let spacing = (ADDED_SPACING + spacing / mean).min(MOST_SPACING);
            cluster.first_pace *= spacing.powf(SPACING_POWER);
        }
    }

    /// The direction for the multipliers of `core`, whose subgradient is `parts`.
    pub(in crate::bound) fn direction(&mut self, core: &Core, mut parts: Vec<f64>) -> Vec<f64> {
        parts.resize(self.0.len(), 0.0);
        for (place, cluster) in self.0.iter().enumerate().filter(|it| it.1.around != NONE) {
            parts[cluster.around] += parts[place];
        }
        for (place, cluster) in self.0.iter_mut().enumerate().rev() {
            parts[place] = cluster.follow(parts[place]) + parts.get(cluster.around).unwrap_or(&0.0);
        }
        parts.truncate(core.network.node_count());
        core.level_starts(&mut parts);
        parts
    }
}

impl Cluster {
    fn of_pace(first_pace: f64) -> Self {
        Self { around: NONE, first_pace, gain: 1.0, trend: 0.0 }
    }

    fn follow(&mut self, sum: f64) -> f64 {
        let agreement = sum * self.trend;
        let factor = if agreement > 0.0 {
            QUICKENING
        } else if agreement < 0.0 {
            SLOWING
        } else {
            1.0
        };
        self.gain = (self.gain * factor).clamp(GAINS[0], GAINS[1]);
        self.trend = (self.trend + sum) / 2.0;
        sum * self.first_pace * self.gain
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Costs, Network, Problem};

    #[test]
    fn a_surplus_at_one_stop_moves_its_whole_village_and_its_neighbours_most() {
        let places: [u32; 9] = [500, 0, 1, 10, 11, 1000, 1001, 1010, 1011];
        let rows = places.map(|from| places.map(|to| from.abs_diff(to)).to_vec());
        let problem = Problem::builder(Costs::from_rows(&rows).unwrap()).build().unwrap();
        let network = Network::new(&problem);
        let mut core = Core::new(&network);
        let pairs = network.nodes().flat_map(|from| network.stops().map(move |to| (from, to)));
        core.add(pairs.filter(|(from, to)| from != to).collect());

        let mut gradient = vec![0.0; network.node_count()];
        (gradient[0], gradient[7]) = (1.0, -1.0);
        let direction = Preconditioner::new(&core).direction(&core, gradient);
        let [own, neighbour, villager, other_villager] = direction[..4] else { unreachable!() };
        assert!(own > neighbour && neighbour > villager && villager > 0.0, "{direction:?}");
        assert_eq!(villager, other_villager);
        assert!(direction[4..8].iter().all(|&part| part < 0.0), "{direction:?}");
    }
}
