//! An arborescence's nested sets of stops, laid out so that each is a stretch of one list.

use std::ops::Range;

use crate::graph::Arborescence;
use crate::model::certificate::{Cut, Tree};
use crate::model::{Cost, Network, Node};

pub(in crate::bound) struct Moats {
    pub(in crate::bound) order: Vec<Node>,
    /// The sets of several stops whose duals are above 0, each before those around it.
    pub(in crate::bound) sets: Vec<(Range<usize>, Cost)>,
}

impl Moats {
    pub(in crate::bound) fn new(tree: &Arborescence, network: &Network) -> Self {
        let (sets, stops, nodes) = (tree.sets(), network.stop_count(), network.node_count());
        let mut sizes: Vec<usize> = (0..sets.len()).map(|set| usize::from(set < stops)).collect();
        for (place, set) in sets.iter().enumerate() {
            if let Some(parent) = set.parent() {
                sizes[parent] += sizes[place];
            }
        }
        let mut moats = Self { order: vec![Node::NONE; stops], sets: Vec::new() };
        // The next free place within each set, and last within none.
        let mut free_places = vec![0; sets.len() + 1];
        for (index, set) in sets.iter().enumerate().rev() {
            let free = &mut free_places[set.parent().unwrap_or(sets.len())];
            let places = *free..*free + sizes[index];
            (*free, free_places[index]) = (places.end, places.start);
            if index < stops {
                moats.order[places.start] = Node::new(index);
            } else if index >= nodes && set.dual > 0 {
                moats.sets.push((places, set.dual));
            }
        }
        moats.sets.reverse();
        moats
    }

    /// Adds the sets to the pool of `evidence`, and returns their places there with their duals.
    pub(in crate::bound) fn add_to(&self, evidence: &mut Tree) -> Vec<(usize, Cost)> {
        let (list, first) = (evidence.lists.len(), evidence.cuts.len());
        evidence.lists.push(self.order.clone());
        let cut = |(places, _): &(Range<usize>, _)| Cut {
            list,
            places: places.clone(),
            ..Cut::default()
        };
        evidence.cuts.extend(self.sets.iter().map(cut));
        (first..).zip(self.sets.iter().map(|&(_, dual)| dual)).collect()
    }
}
