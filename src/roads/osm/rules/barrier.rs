//! What stands on a road's node: a barrier, a signal, or room to turn.

use super::access::{self, Access};
use super::{Direction, Tags};
use crate::roads::{Bulk, Profile};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(in crate::roads) enum Gate {
    #[default]
    Open,
    /// Not for through traffic.
    Local,
    Shut,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(in crate::roads) struct NodeRule {
    pub(in crate::roads) gate: Gate,
    /// Whether a signal faces those who arrive in each [`Direction`] of their way.
    pub(in crate::roads) signals: [bool; 2],
    pub(in crate::roads) has_room_to_turn: bool,
}

impl NodeRule {
    pub(in crate::roads) fn of(tags: &Tags, profile: Profile, bulk: Bulk) -> Self {
        let has_signal = match profile {
            Profile::Foot => tags.get("crossing") == Some("traffic_signals"),
            _ => tags.get("highway") == Some("traffic_signals"),
        };
        let faces = |direction: Direction| match tags.get("traffic_signals:direction") {
            Some(facing @ ("forward" | "backward")) => facing == direction.word(),
            _ => true,
        };
        Self {
            gate: gate(tags, profile, bulk),
            signals: Direction::BOTH.map(|direction| has_signal && faces(direction)),
            has_room_to_turn: tags
                .is_any("highway", &["turning_circle", "turning_loop", "mini_roundabout"]),
        }
    }
}

fn gate(tags: &Tags, profile: Profile, bulk: Bulk) -> Gate {
    let stated = access::stated(tags, profile, None);
    let is_named = stated.is_some_and(|(_, key, _)| key != "access");
    // At a crossing or a door, such tags speak of the path that meets the road.
    let is_of_path = tags.get("highway") == Some("crossing")
        || ["crossing", "entrance", "railway"].iter().any(|it| tags.get(it).is_some());
    let barrier = match tags.get("barrier") {
        None | Some("kerb") if is_of_path => return Gate::Open,
        barrier => barrier.unwrap_or("no"),
    };
    if access::is_too_tight(tags, profile, bulk) || (tags.get("locked") == Some("yes") && !is_named)
    {
        return Gate::Shut;
    }
    let usual = usual(tags, barrier, profile);
    match stated.map(|stated| stated.0) {
        // A blanket `access` gets no car past a bollard.
        Some(_)
            if usual == Gate::Shut && !is_named && !["yes", "chain", "rope"].contains(&barrier) =>
        {
            Gate::Shut
        }
        Some(Access::Yes | Access::Dismount) => Gate::Open,
        Some(Access::Local) => Gate::Local,
        Some(Access::No) => Gate::Shut,
        None => usual,
    }
}

/// What holds where no access is tagged.
fn usual(tags: &Tags, barrier: &str, profile: Profile) -> Gate {
    match (barrier, profile) {
        ("wall" | "fence" | "hedge" | "retaining_wall" | "ditch", _) => Gate::Shut,
        ("stile" | "turnstile" | "full-height_turnstile" | "kissing_gate", Profile::Bicycle) => {
            Gate::Shut
        }
        (_, Profile::Bicycle | Profile::Foot) => Gate::Open,
        ("kerb", _) if tags.get("kerb") != Some("raised") => Gate::Open,
        (
            "no" | "entrance" | "cattle_grid" | "toll_booth" | "border_control" | "sally_port"
            | "lift_gate" | "height_restrictor" | "bump_gate" | "arch",
            _,
        ) => Gate::Open,
        ("gate" | "swing_gate" | "sliding_gate" | "hampshire_gate", _) => Gate::Local,
        ("bollard", _) if tags.get("bollard") == Some("rising") => Gate::Local,
        _ => Gate::Shut,
    }
}
