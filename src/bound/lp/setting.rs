//! What the parts of branch and cut share.

use super::inequality::Pool;
use super::units::Units;
use crate::bound::limits::Needs;
use crate::bound::teams::Teams;
use crate::model::{Cost, Network, Node};

/// For each tail, the heads and costs of some of its arcs.
pub(super) type ArcLists = Vec<Vec<(Node, Cost)>>;

pub(super) struct Setting<'a> {
    pub(super) network: &'a Network<'a>,
    pub(super) teams: &'a Teams,
    /// Where limits cap the routes.
    pub(super) needs: Option<&'a Needs>,
    pub(super) units: Units<'a>,
    pub(super) pool: &'a mut Pool,
    /// The only arcs that still matter, once most are ruled out.
    pub(super) arcs: Option<&'a ArcLists>,
}
