//! Dijkstra's method, one step at a time, in memory that is used again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// `Weight::MAX` stands for no way.
pub(crate) type Weight = u64;

pub(crate) struct Search {
    /// Inverted, so that fresh pages of zeros mean "not reached" and cost nothing until touched.
    inverted: Vec<Weight>,
    reached: Vec<u32>,
    /// The weight above the vertex, so that one comparison orders two entries.
    queue: BinaryHeap<Reverse<u128>>,
}

impl Search {
    pub(crate) fn new(vertices: usize) -> Self {
        Self { inverted: vec![0; vertices], reached: Vec::new(), queue: BinaryHeap::new() }
    }

    pub(crate) fn forget(&mut self) {
        self.reached.drain(..).for_each(|vertex| self.inverted[vertex as usize] = 0);
        self.queue.clear();
    }

    /// The weight of the best way found so far.
    #[inline]
    pub(crate) fn weight(&self, vertex: u32) -> Weight {
        !self.inverted[vertex as usize]
    }

    #[cfg(feature = "osm")]
    pub(crate) fn reached(&self) -> &[u32] {
        &self.reached
    }

    /// Says whether that is the best way so far.
    #[inline]
    pub(crate) fn offer(&mut self, vertex: u32, weight: Weight) -> bool {
        let known = self.weight(vertex);
        if weight < known {
            if known == Weight::MAX {
                self.reached.push(vertex);
            }
            self.inverted[vertex as usize] = !weight;
            self.enqueue(vertex);
        }
        weight < known
    }

    /// Has `vertex` settled, or settled once more.
    #[inline]
    pub(super) fn enqueue(&mut self, vertex: u32) {
        self.queue.push(Reverse(u128::from(self.weight(vertex)) << 64 | u128::from(vertex)));
    }

    /// The nearest vertex that is not yet settled, and its final weight.
    #[inline]
    pub(crate) fn settle(&mut self) -> Option<(u32, Weight)> {
        loop {
            let Reverse(entry) = self.queue.pop()?;
            let (vertex, weight) = (entry as u32, (entry >> 64) as Weight);
            if weight == self.weight(vertex) {
                return Some((vertex, weight));
            }
        }
    }
}
