//! The paper's algorithms, by name.

use crate::model::Method;

/// An algorithm from Friggstad's *Multiple Traveling Salesmen in Asymmetric Metrics*. The factors
/// are for k vehicles and n locations, on costs that obey the triangle inequality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Algorithm 1, for ends that are shared, open or unpaired: (b + 1)⌊log₂ n⌋.
    PathCovers,
    /// Theorem 3.2, for two paired routes: 4⌊log₂ n⌋ + 1.
    Splice,
    /// Theorem A.1, for paired ends on symmetric costs: 3.
    DoubledForest,
    /// Theorem A.2, for routes that return to their own start: ⌊log₂ m⌋ + 1 for m stops.
    CycleCovers,
    /// Theorem A.5 with an oracle that fixes both ends: extra routes, none above the optimum.
    Orienteering,
    /// Theorem A.5 with an oracle that leaves the end free: extra routes, none above twice the
    /// optimum.
    OrienteeringFreeEnd,
    /// Theorem A.6: extra routes, none above the optimum.
    Stroll,
    /// Corollary 4.1: a polylogarithmic multiple of k routes, none above the optimum.
    Regret,
    /// Corollary 4.2: at most 2k + E routes, within 1 + 2k⌊log₂ n⌋/(E + 1).
    Split,
}

impl Algorithm {
    /// As the command takes it, and as a guarantee gives it.
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::PathCovers => "path-covers",
            Self::Splice => "splice",
            Self::DoubledForest => "doubled-forest",
            Self::CycleCovers => "cycle-covers",
            Self::Orienteering => "orienteering",
            Self::OrienteeringFreeEnd => "orienteering-free-end",
            Self::Stroll => "stroll",
            Self::Regret => "regret",
            Self::Split => "split",
        }
    }

    pub(crate) fn method(self) -> Method {
        match self {
            Self::PathCovers | Self::Splice | Self::DoubledForest | Self::CycleCovers => {
                Method::Approx
            }
            Self::Orienteering | Self::OrienteeringFreeEnd => Method::Orienteering,
            Self::Stroll => Method::Stroll,
            Self::Regret => Method::Regret,
            Self::Split => Method::Split,
        }
    }

    /// Whether it runs Algorithm 1 exactly once, so that a trace can follow it.
    pub(crate) fn can_be_traced(self) -> bool {
        matches!(self, Self::PathCovers | Self::Splice | Self::Split)
    }
}
