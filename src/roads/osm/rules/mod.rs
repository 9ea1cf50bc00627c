//! What OpenStreetMap's tags mean to each profile.

mod access;
mod barrier;
mod class;
mod oneway;
mod restriction;
mod speed;
mod speed_limit;
mod tags;

use crate::roads::{Bulk, Profile};
use access::Access;
use class::Class;

pub(super) use barrier::{Gate, NodeRule};
pub(super) use restriction::Command;
pub(super) use speed::{TurnTimes, ferry_seconds};
pub(super) use tags::Tags;

/// Along a way's nodes, or against them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub(super) const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    /// As it ends a key.
    fn word(self) -> &'static str {
        match self {
            Self::Forward => "forward",
            Self::Backward => "backward",
        }
    }
}

/// How a way may be travelled in one direction.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct Passage {
    pub(super) metres_per_second: f32,
    /// Not for through traffic.
    pub(super) is_local: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct WayRule {
    /// By [`Direction`].
    pub(super) passages: [Option<Passage>; 2],
    pub(super) is_main: bool,
    pub(super) frontage: Frontage,
}

/// How fit a way is for serving a place beside it, from the best to the worst.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
pub(super) enum Frontage {
    Street,
    /// An alley, a drive or a path, which seldom gives a building its address.
    BackWay,
    /// A motorway or a tunnel.
    NoDoors,
    Water,
}

impl WayRule {
    pub(super) fn is_ferry(&self) -> bool {
        self.frontage == Frontage::Water
    }

    /// `None` for a way that is no road, or is closed both ways.
    pub(super) fn of(tags: &Tags, profile: Profile, bulk: Bulk) -> Option<Self> {
        let class = Class::of(tags)?;
        if access::is_impassable(tags, profile, bulk) {
            return None;
        }
        let passages = Direction::BOTH.map(|direction| {
            let access = access::on_way(tags, class, profile, direction);
            let is_open = access != Access::No && oneway::allows(tags, class, profile, direction);
            is_open.then(|| Passage {
                metres_per_second: speed::on_way(tags, class, profile, direction, access) / 3.6,
                is_local: access == Access::Local,
            })
        });
        let frontage = match class {
            Class::Ferry => Frontage::Water,
            _ if class == Class::Motorway || tags.get("tunnel") == Some("yes") => Frontage::NoDoors,
            _ if class >= Class::Service => Frontage::BackWay,
            _ => Frontage::Street,
        };
        let rule = Self { passages, is_main: class.is_main(), frontage };
        passages.iter().any(Option::is_some).then_some(rule)
    }
}
