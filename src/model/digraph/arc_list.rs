//! Arcs as they are given, on their way into a graph.

use super::Lists;

/// An infinite cost is an arc that is listed as no way.
#[derive(Clone, Debug, Default)]
pub(crate) struct ArcList {
    pub(crate) nodes: usize,
    pub(crate) ends: Vec<[u32; 2]>,
    /// One figure for each arc: first the costs, and then any times or distances.
    pub(crate) columns: Vec<Vec<f64>>,
}

impl ArcList {
    /// From the ends of all arcs in four bytes each, and then each column as floats, little-endian.
    #[cfg(any(test, feature = "python"))]
    pub(crate) fn unpacked(nodes: usize, columns: usize, bytes: &[u8]) -> Option<Self> {
        let (words, rest) = bytes.as_chunks::<8>();
        let count = words.len() / (1 + columns);
        let halves =
            |word: &[u8; 8]| [0, 32].map(|shift| (u64::from_le_bytes(*word) >> shift) as u32);
        let ends: Vec<_> = words[..count].iter().map(halves).collect();
        let fits = rest.is_empty()
            && words.len() == count * (1 + columns)
            && ends.as_flattened().iter().all(|&node| (node as usize) < nodes);
        let column = |place: usize| {
            words[place * count..][..count].iter().copied().map(f64::from_le_bytes).collect()
        };
        fits.then(|| Self { nodes, ends, columns: (1..=columns).map(column).collect() })
    }

    /// The arcs' places in the list, by their ends and then by their figures.
    pub(crate) fn order(&self) -> Vec<u32> {
        let by_tail = self.ends.iter().zip(0..).map(|(ends, place)| (ends[0], place));
        let mut order = Lists::grouping(self.nodes, by_tail).into_items();
        let ends = |place: &u32| self.ends[*place as usize];
        let figures =
            |&place: &u32| self.columns.iter().map(move |it| it[place as usize].to_bits());
        for own in order.chunk_by_mut(|one, other| ends(one)[0] == ends(other)[0]) {
            own.sort_by(|one, other| {
                ends(one).cmp(&ends(other)).then_with(|| figures(one).cmp(figures(other)))
            });
        }
        order
    }

    /// Sorts the arcs, and keeps the cheapest of parallel ones. Says whether there were any.
    pub(crate) fn tidy(&mut self) -> bool {
        let mut order = self.order();
        order.dedup_by_key(|place| self.ends[*place as usize]);
        let has_parallels = order.len() < self.ends.len();
        self.keep(&order);
        has_parallels
    }

    pub(super) fn keep(&mut self, places: &[u32]) {
        self.ends = places.iter().map(|&place| self.ends[place as usize]).collect();
        for column in &mut self.columns {
            *column = places.iter().map(|&place| column[place as usize]).collect();
        }
    }

    /// Whether a tidy list has some pair in both directions.
    pub(crate) fn has_way_back(&self) -> bool {
        self.ends.iter().any(|&[from, to]| self.ends.binary_search(&[to, from]).is_ok())
    }

    /// Adds each arc's way back.
    pub(crate) fn mirror(&mut self) {
        self.ends.extend_from_within(..);
        let half = self.ends.len() / 2;
        self.ends[half..].iter_mut().for_each(|ends| ends.reverse());
        self.columns.iter_mut().for_each(|column| column.extend_from_within(..));
    }

    /// Whether there is a way from each node to each other one.
    pub(crate) fn leads_everywhere(&self) -> bool {
        let reaches_all = |near: usize| {
            let open = self.ends.iter().zip(&self.columns[0]).filter(|(_, it)| it.is_finite());
            let onward = Lists::grouping(self.nodes, open.map(|(it, _)| (it[near], it[1 - near])));
            let (mut is_reached, mut waiting) = (vec![false; self.nodes], vec![0]);
            while let Some(node) = waiting.pop() {
                if !std::mem::replace(&mut is_reached[node as usize], true) {
                    waiting.extend(onward.of(node));
                }
            }
            !is_reached.contains(&false)
        };
        reaches_all(0) && reaches_all(1)
    }
}
