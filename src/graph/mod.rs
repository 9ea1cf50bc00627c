//! Classic graph algorithms, which know nothing of plans or of who calls them.

mod arborescence;
mod assignment;
pub(crate) mod boxes;
mod euler;
mod flow;
mod max_flow;
mod min_cuts;
mod reduced_costs;
pub(crate) mod scan;
mod shortcut;
pub(crate) mod shortest_paths;
mod shortlist;
pub(crate) mod subset_paths;
pub(crate) mod triangle;

pub(crate) use arborescence::{Arborescence, InArcs};
pub(crate) use assignment::{Assignment, CostRows, Unsolved};
pub(crate) use euler::euler_circuit;
pub(crate) use flow::{Flow, Units};
pub(crate) use max_flow::MaxFlow;
pub(crate) use min_cuts::Contraction;
pub(crate) use reduced_costs::ReducedCosts;
pub(crate) use shortcut::shortcut_repeats;
pub(crate) use shortlist::{Shortlist, keep_cheapest};
