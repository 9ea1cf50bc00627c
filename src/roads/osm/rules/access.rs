//! Who may use a way.

use super::tags::{parts, quantity};
use super::{Class, Direction, Tags};
use crate::roads::Profile;

/// The size of a car in metres, against `maxheight` and `maxwidth`.
const CAR_HEIGHT: f32 = 2.0;
const CAR_WIDTH: f32 = 1.9;

/// From the least freedom to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Access {
    No,
    /// Only to reach or leave a place there.
    Local,
    /// A bicycle is pushed.
    Dismount,
    Yes,
}

/// The modes of transport that a profile belongs to, the narrowest first.
pub(super) fn modes(profile: Profile) -> &'static [&'static str] {
    match profile {
        Profile::Car => &["motorcar", "motor_vehicle", "vehicle"],
        Profile::Bicycle => &["bicycle", "vehicle"],
        Profile::Foot => &["foot"],
    }
}

/// Of several values, the most generous counts. An unknown one says nothing.
fn meaning(value: &str) -> Option<Access> {
    let of_part = |part| match part {
        "yes" | "permissive" | "designated" | "official" | "public" => Some(Access::Yes),
        "dismount" => Some(Access::Dismount),
        "destination" | "delivery" | "customers" | "private" | "permit" | "residents"
        | "use_sidepath" | "discouraged" => Some(Access::Local),
        "no" | "agricultural" | "forestry" | "emergency" | "military" | "psv" | "bus" | "taxi"
        | "restricted" => Some(Access::No),
        _ => None,
    };
    parts(value).filter_map(of_part).max()
}

/// What the narrowest key that is present says, with that key and its value.
pub(super) fn stated<'a>(
    tags: &Tags<'a>,
    profile: Profile,
    direction: Option<Direction>,
) -> Option<(Access, &'static str, &'a str)> {
    modes(profile).iter().chain(&["access"]).find_map(|&key| {
        let directed = direction.and_then(|direction| tags.get_suffixed(key, direction.word()));
        let value = directed.or_else(|| tags.get(key))?;
        Some((meaning(value)?, key, value))
    })
}

pub(super) fn on_way(tags: &Tags, class: Class, profile: Profile, direction: Direction) -> Access {
    let usual = usual(tags, class, profile);
    let Some((access, key, value)) = stated(tags, profile, Some(direction)) else { return usual };
    match (key, class) {
        // Somebody's own drive or yard: the van stops at the street.
        (_, Class::Service | Class::Track) if value == "private" && profile == Profile::Car => {
            Access::No
        }
        (_, Class::Steps) => access.min(usual),
        ("vehicle", Class::Motorway) => access.min(usual),
        // A blanket `access=yes` lets no car onto a footway.
        ("access", _) if usual == Access::No => Access::No,
        ("access", _) if access == Access::Yes && usual == Access::Dismount => usual,
        _ => access,
    }
}

/// What holds where no access is tagged.
fn usual(tags: &Tags, class: Class, profile: Profile) -> Access {
    let is_motor_road = class == Class::Motorway || tags.get("motorroad") == Some("yes");
    match (profile, class) {
        (_, Class::Busway) => Access::No,
        (Profile::Car, Class::Service) if tags.is_any("service", &["emergency_access", "bus"]) => {
            Access::No
        }
        (Profile::Car, Class::Track) => Access::Local,
        (Profile::Car, _) if class <= Class::Service => Access::Yes,
        // A ferry takes cars only where it says so.
        (Profile::Car, _) => Access::No,
        _ if is_motor_road => Access::No,
        (Profile::Bicycle, Class::Bridleway | Class::Footway | Class::Steps) => {
            if tags.get("foot") == Some("no") { Access::No } else { Access::Dismount }
        }
        _ => Access::Yes,
    }
}

/// Whether the way cannot be used, whatever the law says.
pub(super) fn is_impassable(tags: &Tags, profile: Profile) -> bool {
    let is_too_rough = profile != Profile::Foot && tags.get("smoothness") == Some("impassable");
    // The outline of a square is no road, though one can walk along it.
    let is_no_road = profile == Profile::Car && tags.get("area") == Some("yes");
    is_too_rough
        || is_no_road
        || tags.get("impassable") == Some("yes")
        || is_too_tight(tags, profile)
}

pub(super) fn is_too_tight(tags: &Tags, profile: Profile) -> bool {
    let is_below = |key, size| tags.get(key).and_then(metres).is_some_and(|limit| limit < size);
    profile == Profile::Car
        && (is_below("maxheight", CAR_HEIGHT) || is_below("maxwidth", CAR_WIDTH))
}

/// From `1.8`, `1.8 m` or `6'2"`.
fn metres(value: &str) -> Option<f32> {
    match quantity(value)? {
        (metres, "" | "m") => Some(metres),
        (feet, rest) => {
            let inches = quantity(rest.strip_prefix('\'')?.trim()).map_or(0.0, |inches| inches.0);
            Some((12.0 * feet + inches) * 0.0254)
        }
    }
}
