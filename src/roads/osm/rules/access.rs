//! Who may use a way.

use super::tags::{parts, quantity};
use super::{Class, Direction, Tags};
use crate::roads::{Bulk, Profile};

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
        Profile::Lorry => &["hgv", "motor_vehicle", "vehicle"],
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
    // A road that is shut to cars is shut to lorries.
    let of_cars = (profile == Profile::Lorry).then_some(&"motorcar");
    let (own, wider) = modes(profile).split_at(1);
    own.iter().chain(of_cars).chain(wider).chain(&["access"]).find_map(|&key| {
        let directed = direction.and_then(|direction| tags.get_suffixed(key, direction.word()));
        let value = directed.or_else(|| tags.get(key))?;
        Some((meaning(value)?, key, value))
    })
}

pub(super) fn on_way(tags: &Tags, class: Class, profile: Profile, direction: Direction) -> Access {
    let usual = usual(tags, class, profile);
    // A driver is alone.
    let is_for_pools =
        |key| tags.get(key).is_some_and(|lanes| lanes.split('|').all(|it| it == "designated"));
    if profile.is_motor() && ["hov", "hov:lanes"].into_iter().any(is_for_pools) {
        return Access::No;
    }
    let Some((access, key, value)) = stated(tags, profile, Some(direction)) else { return usual };
    match (key, class) {
        // Somebody's own drive or yard: the van stops at the street.
        (_, Class::Service | Class::Track) if value == "private" && profile.is_motor() => {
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
        (Profile::Car | Profile::Lorry, Class::Service)
            if tags.is_any("service", &["emergency_access", "bus"]) =>
        {
            Access::No
        }
        (Profile::Car | Profile::Lorry, Class::Track) => Access::Local,
        (Profile::Car | Profile::Lorry, _) if class <= Class::Service => Access::Yes,
        // A ferry takes cars only where it says so.
        (Profile::Car | Profile::Lorry, _) => Access::No,
        _ if is_motor_road => Access::No,
        (Profile::Bicycle, Class::Bridleway | Class::Footway | Class::Steps) => {
            if tags.get("foot") == Some("no") { Access::No } else { Access::Dismount }
        }
        _ => Access::Yes,
    }
}

/// Whether the way cannot be used, whatever the law says.
pub(super) fn is_impassable(tags: &Tags, profile: Profile, bulk: Bulk) -> bool {
    let is_too_rough = profile != Profile::Foot && tags.get("smoothness") == Some("impassable");
    // The outline of a square is no road, though one can walk along it.
    let is_no_road = profile.is_motor() && tags.get("area") == Some("yes");
    is_too_rough
        || is_no_road
        || tags.get("impassable") == Some("yes")
        || is_too_tight(tags, profile, bulk)
}

/// A limit for one direction is taken for both.
pub(super) fn is_too_tight(tags: &Tags, profile: Profile, bulk: Bulk) -> bool {
    let limits = [
        ("maxheight", metres as fn(&str) -> Option<f32>, bulk.height),
        ("maxwidth", metres, bulk.width),
        ("maxlength", metres, bulk.length),
        ("maxweight", tonnes, bulk.tonnes),
        ("maxweightrating", tonnes, bulk.tonnes),
    ];
    profile.is_motor()
        && limits.into_iter().any(|(key, read, size)| {
            let narrower = ["physical", "forward", "backward", modes(profile)[0]]
                .into_iter()
                .map(|it| tags.get_suffixed(key, it));
            let values = narrower.chain([tags.get(key)]).flatten().flat_map(parts);
            values.filter_map(|it| read(&it.replace(',', "."))).any(|limit| limit < size)
        })
}

/// From `1.8`, `1.8 m`, `180 cm`, `6 ft` or `6'2"`.
fn metres(value: &str) -> Option<f32> {
    match quantity(value)? {
        (metres, "" | "m" | "meters" | "metres") => Some(metres),
        (centimetres, "cm") => Some(centimetres / 100.0),
        (feet, rest) => {
            let rest =
                ["'", "’", "′", "feet", "ft"].into_iter().find_map(|it| rest.strip_prefix(it))?;
            Some((12.0 * feet + quantity(rest.trim()).map_or(0.0, |inches| inches.0)) * 0.0254)
        }
    }
}

/// From `7.5`, `7.5 t`, `3500 kg`, `10 st` or `10000 lbs`.
fn tonnes(value: &str) -> Option<f32> {
    let (weight, unit) = quantity(value)?;
    // In kilograms and pounds, a mark before three digits parts thousands.
    let decimals =
        value.split_once('.').map(|it| it.1.bytes().take_while(u8::is_ascii_digit).count());
    let grouped = if decimals == Some(3) { 1000.0 } else { 1.0 };
    match &*unit.to_lowercase() {
        "" | "t" | "tonnes" => Some(weight),
        "st" | "ton" | "tons" => Some(weight * 0.907),
        "kg" => Some(grouped * weight / 1000.0),
        "lb" | "lbs" => Some(grouped * weight * 0.000_453_6),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_weight_with_a_mark_for_thousands_bars_a_lorry_and_no_car() {
        for limit in ["7,500 kg", "7.500 kg", "12,000 kg", "16,500 lbs", "7,5", "7.500 t"] {
            let mut tags = Tags::default();
            tags.refill([("maxweight", limit)].into_iter());
            let bars = |profile| is_too_tight(&tags, profile, Bulk::of(profile));
            assert_eq!([Profile::Car, Profile::Lorry].map(bars), [false, true], "{limit}");
        }
    }
}
