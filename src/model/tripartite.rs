//! A graph to pack with triangles, as the paper's Definition 3.4 has it.

/// Three parts U, V and W of one size, and edges only between parts.
pub(crate) struct Tripartite {
    /// Those of U, then of V, then of W. Never empty.
    pub(crate) names: Vec<String>,
    /// Places in `names`.
    pub(crate) edges: Vec<[usize; 2]>,
}

impl Tripartite {
    pub(crate) fn part_size(&self) -> usize {
        self.names.len() / 3
    }
}
