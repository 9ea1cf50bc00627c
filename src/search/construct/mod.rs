//! Plans from nothing, from a cover or a tree, or from a part of one.

pub(super) mod completion;
pub(super) mod draft;
pub(super) mod first_plan;
pub(super) mod initial_population;
pub(super) mod patching;
pub(super) mod rounding;
pub(super) mod split;
