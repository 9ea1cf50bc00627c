//! Shortest paths in a large sparse graph. Nothing here knows about roads.

mod components;
mod contraction;
mod corridor;
mod search;
mod table;
#[cfg(test)]
mod tests;

pub(super) use components::strong_components;
pub(super) use search::between;
pub(super) use table::table;

pub(super) use crate::model::{Lists, Search, Weight};

/// Packed, since arcs are most of the memory.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub(super) struct Arc {
    /// The other end.
    pub(super) vertex: u32,
    pub(super) weight: Weight,
}

/// The arcs that leave each vertex. All weigh more than 0.
pub(super) type Graph = Lists<Arc>;

impl Graph {
    pub(super) fn reversed(&self) -> Self {
        let arcs = (0..self.len() as u32).flat_map(|tail| {
            self.of(tail).iter().map(move |arc| (arc.vertex, Arc { vertex: tail, ..*arc }))
        });
        Self::grouping(self.len(), arcs)
    }
}
