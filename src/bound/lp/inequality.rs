//! Cuts and branches alike say how often a plan enters some regions.

use std::collections::HashMap;
use std::sync::Arc;

use crate::model::Node;

/// An arc enters a region if its head is one of `heads` and its tail is none of `tails`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Region {
    /// Both ascend.
    pub(super) tails: Vec<Node>,
    pub(super) heads: Vec<Node>,
}

impl Region {
    pub(super) fn new(mut tails: Vec<Node>, mut heads: Vec<Node>) -> Self {
        tails.sort_unstable();
        heads.sort_unstable();
        Self { tails, heads }
    }

    pub(super) fn around(nodes: Vec<Node>) -> Self {
        Self::new(nodes.clone(), nodes)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// Stops must be reached from a start, and paired ends from their own.
    Reach,
    /// The first region is a handle, and the others are its teeth.
    Comb,
    /// Routes must leave a set of stops that is too small for any of them.
    MinStops,
    /// The limits ask for several routes into a set of stops.
    ViolatedCut,
    /// A route that followed some stops would break a limit. Each region is a link of that path.
    BrokenPath,
    /// The two sides of a branch. These hold only within their subtree.
    AtLeast,
    AtMost,
}

/// The entries into all `regions` number at least `times`, or for [`Kind::AtMost`] at most.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Inequality {
    pub(super) kind: Kind,
    pub(super) regions: Vec<Region>,
    pub(super) times: usize,
}

impl Inequality {
    pub(super) fn new(kind: Kind, region: Region, times: usize) -> Self {
        Self { kind, regions: vec![region], times }
    }

    /// So many `routes` must serve these stops.
    pub(super) fn around(stops: Vec<Node>, routes: usize) -> Self {
        let kind = if routes > 1 { Kind::ViolatedCut } else { Kind::Reach };
        Self::new(kind, Region::around(stops), routes)
    }

    /// The factor on both sides that makes it read "at least".
    pub(super) fn sign(&self) -> i8 {
        if self.kind == Kind::AtMost { -1 } else { 1 }
    }

    pub(super) fn is_branch(&self) -> bool {
        matches!(self.kind, Kind::AtLeast | Kind::AtMost)
    }
}

/// A place in the [`Pool`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct InequalityId(u32);

/// Every inequality that was ever used, once.
#[derive(Default)]
pub(super) struct Pool {
    inequalities: Vec<Arc<Inequality>>,
    ids: HashMap<Arc<Inequality>, InequalityId>,
    node_entries: usize,
}

impl Pool {
    pub(super) fn id_of(&mut self, inequality: Inequality) -> InequalityId {
        *self.ids.entry(Arc::new(inequality)).or_insert_with_key(|inequality| {
            let sizes = inequality.regions.iter().map(|part| part.tails.len() + part.heads.len());
            self.node_entries += sizes.sum::<usize>();
            self.inequalities.push(Arc::clone(inequality));
            InequalityId(self.inequalities.len() as u32 - 1)
        })
    }

    /// The sets of stops that some cut says must be entered, the earliest first.
    pub(super) fn sets_to_reach(&self) -> impl Iterator<Item = &Region> {
        let cuts = self.inequalities.iter().filter(|cut| cut.kind == Kind::Reach);
        cuts.map(|cut| &cut.regions[0]).filter(|region| region.tails == region.heads)
    }

    pub(super) fn bytes(&self) -> usize {
        self.node_entries * size_of::<Node>()
    }
}

impl std::ops::Index<InequalityId> for Pool {
    type Output = Inequality;
    fn index(&self, id: InequalityId) -> &Inequality {
        &self.inequalities[id.0 as usize]
    }
}
