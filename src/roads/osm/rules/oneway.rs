//! In which directions a way may be travelled.

use super::access::modes;
use super::class::is_slip_road;
use super::{Class, Direction, Tags};
use crate::roads::Profile;

/// By [`Direction`].
type Open = [bool; 2];

const BOTH_WAYS: Open = [true, true];
const FORWARD_ONLY: Open = [true, false];

pub(super) fn allows(tags: &Tags, class: Class, profile: Profile, direction: Direction) -> bool {
    let own = modes(profile).iter().find_map(|mode| meaning(tags.get_suffixed("oneway", mode)?));
    let open = own.unwrap_or_else(|| match profile {
        Profile::Car | Profile::Lorry => for_vehicles(tags, class),
        Profile::Bicycle => with_cycle_lanes(tags, for_vehicles(tags, class)),
        Profile::Foot if class == Class::Ferry => for_vehicles(tags, class),
        Profile::Foot => BOTH_WAYS,
    });
    open[direction as usize]
}

fn meaning(value: &str) -> Option<Open> {
    match value {
        "yes" | "true" | "1" => Some(FORWARD_ONLY),
        "-1" | "reverse" => Some([false, true]),
        "no" | "false" | "0" | "alternating" => Some(BOTH_WAYS),
        // The direction changes by the hour, so neither can be counted on.
        "reversible" => Some([false, false]),
        _ => None,
    }
}

fn for_vehicles(tags: &Tags, class: Class) -> Open {
    let is_implied = (class == Class::Motorway && !is_slip_road(tags))
        || tags.is_any("junction", &["roundabout", "circular"]);
    tags.get("oneway").and_then(meaning).unwrap_or(if is_implied {
        FORWARD_ONLY
    } else {
        BOTH_WAYS
    })
}

/// A lane against the flow opens a one-way street to bicycles.
fn with_cycle_lanes(tags: &Tags, mut open: Open) -> Open {
    for key in ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"] {
        match tags.get(key) {
            None | Some("no" | "none" | "separate") => {}
            Some(lane) if lane.starts_with("opposite") => return BOTH_WAYS,
            Some(_) => {
                let lane = tags.get_suffixed(key, "oneway").and_then(meaning).unwrap_or_default();
                open = [open[0] || lane[0], open[1] || lane[1]];
            }
        }
    }
    open
}
