//! The part of the asymmetry that is a matter of potential: a place is dearer to reach than to leave,
//! by the same amount from everywhere. Hills are like that, and so are one-way pockets of a town.

use crate::model::{Cost, Network, Node};

/// The stops that each node is compared with: a steadier mean, against reading more cells.
const LANDMARKS: usize = 24;

/// For each node, half of what the way to it costs more than the way back, on average.
pub(in crate::model) fn potentials(network: &Network) -> Vec<Cost> {
    if network.matrix().coordinates().is_some() {
        return vec![0; network.node_count()];
    }
    let stride = network.stop_count().div_ceil(LANDMARKS).max(1);
    let landmarks: Vec<Node> = network.stops().step_by(stride).collect();
    let potential = |node: Node| {
        let rise = |landmark| match landmark == node {
            true => Some(0),
            false => Some(network.cost(landmark, node)? - network.cost(node, landmark)?),
        };
        let rises = landmarks.iter().copied().filter_map(rise);
        let (sum, count) = rises.fold((0, 0), |(sum, count), rise| (sum + rise, count + 1));
        sum / (2 * count.max(1))
    };
    network.nodes().map(potential).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Costs, Problem};

    #[test]
    fn on_a_hillside_they_make_the_way_back_cost_the_same() {
        let mut rng = fastrand::Rng::with_seed(1);
        let sites: Vec<[u32; 2]> = (0..70).map(|_| [rng.u32(..900), rng.u32(..50)]).collect();
        let cost = |from: &[u32; 2], to: &[u32; 2]| {
            from[0].abs_diff(to[0]) + 8 * to[1].saturating_sub(from[1])
        };
        let rows: Vec<Vec<u32>> =
            sites.iter().map(|from| sites.iter().map(|to| cost(from, to)).collect()).collect();
        let problem = Problem::builder(Costs::from_rows(&rows).unwrap()).build().unwrap();
        let network = Network::new(&problem);
        let potentials = potentials(&network);
        let level = |from, to| Some(network.cost(from, to)? + potentials[from] - potentials[to]);
        for (from, to) in network.nodes().zip(network.nodes().skip(1)) {
            // Each potential is rounded.
            assert!((level(from, to).unwrap() - level(to, from).unwrap()).abs() < 4);
        }
    }
}
