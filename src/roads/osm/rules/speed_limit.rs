//! Legal speed limits, in km/h.

use super::tags::{parts, quantity};
use super::{Direction, Tags};

const MPH: f32 = 1.609_344;
const KNOT: f32 = 1.852;
const WALKING_PACE: f32 = 7.0;
/// What is driven where there is no limit.
const UNLIMITED: f32 = 140.0;

/// Keys that may name the kind of zone in place of a number.
const ZONE_KEYS: [&str; 4] = ["maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic"];

pub(super) fn on_way(tags: &Tags, direction: Direction) -> Option<f32> {
    let signed = [tags.get_suffixed("maxspeed", direction.word()), tags.get("maxspeed")];
    let lowest = |value| parts(value).filter_map(limit).reduce(f32::min);
    let signed = signed.into_iter().flatten().find_map(lowest);
    let legal = signed.or_else(|| ZONE_KEYS.iter().find_map(|key| implicit(tags.get(key)?)));
    legal.into_iter().chain(tags.get("maxspeed:advisory").and_then(limit)).reduce(f32::min)
}

fn limit(value: &str) -> Option<f32> {
    match (value, quantity(value)) {
        ("none", _) => Some(UNLIMITED),
        ("walk", _) => Some(WALKING_PACE),
        (_, Some((speed, "" | "km/h" | "kmh" | "kph"))) => Some(speed),
        (_, Some((speed, "mph"))) => Some(speed * MPH),
        (_, Some((speed, "knots"))) => Some(speed * KNOT),
        _ => implicit(value),
    }
}

/// From a country and a kind of zone, such as `DE:urban` or `FR:zone30`. A country that is not
/// named here gets the commonest limit.
fn implicit(value: &str) -> Option<f32> {
    let (region, zone) = value.split_once(':')?;
    let country = region.split('-').next()?;
    let is_british = matches!(country, "GB" | "UK");
    if let Some((speed, "")) = quantity(zone.trim_start_matches("zone").trim_start_matches(':')) {
        return Some(if is_british || country == "US" { speed * MPH } else { speed });
    }
    Some(match (zone, country) {
        ("living_street", "DE" | "AT") | ("walk", _) => WALKING_PACE,
        ("living_street", _) => 20.0,
        ("bicycle_road" | "cyclestreet", _) => 30.0,
        ("urban" | "nsl_restricted", _) if is_british => 30.0 * MPH,
        ("rural" | "nsl_single", _) if is_british => 60.0 * MPH,
        ("motorway" | "nsl_dual", _) if is_british => 70.0 * MPH,
        ("urban", _) if region == "BE-BRU" => 30.0,
        ("rural", _) if ["BE-BRU", "BE-VLG"].contains(&region) => 70.0,
        ("urban", "RU" | "BY") => 60.0,
        ("urban", _) => 50.0,
        ("rural", "DE" | "AT") => 100.0,
        ("rural", "CH" | "DK" | "FI" | "FR" | "NL" | "NO") => 80.0,
        ("rural", "SE") => 70.0,
        ("rural", _) => 90.0,
        ("trunk" | "expressway" | "motorroad", _) => 100.0,
        ("motorway", "DE") => UNLIMITED,
        ("motorway", "RU" | "BY" | "SE") => 110.0,
        ("motorway", "BE" | "CH" | "ES" | "FI" | "PT") => 120.0,
        ("motorway", _) => 130.0,
        _ => return None,
    })
}
