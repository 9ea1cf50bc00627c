//! How fast each profile travels when the roads are clear, in km/h, and what turns cost it.

use super::class::is_slip_road;
use super::{Access, Class, Direction, Tags, speed_limit};
use crate::roads::Profile;

/// The share of the speed limit that a car keeps up between junctions.
const SHARE_OF_LIMIT: f32 = 0.8;
/// A slip road's speed, as a share of its main road's.
const SLIP_ROAD_SHARE: f32 = 0.55;
const CYCLING: f32 = 16.0;
const WALKING: f32 = 4.8;
const PUSHING: f32 = 4.0;
const ON_STEPS: f32 = 2.0;
/// For a ferry that states no `duration`.
const SAILING: f32 = 10.0;
/// Bounds on a car's speed, against slips in the data.
const CRAWLING: f32 = 3.0;
const FASTEST: f32 = 120.0;
const FASTEST_LORRY: f32 = 80.0;

pub(super) fn on_way(
    tags: &Tags,
    class: Class,
    profile: Profile,
    direction: Direction,
    access: Access,
) -> f32 {
    let limit = || speed_limit::on_way(tags, direction);
    match (profile, class) {
        (_, Class::Ferry) => SAILING,
        (_, Class::Steps) => ON_STEPS,
        (Profile::Foot, _) => WALKING,
        (Profile::Bicycle, _) if access == Access::Dismount => PUSHING,
        (Profile::Bicycle, _) => {
            let usual = if class == Class::Footway { 0.6 * CYCLING } else { CYCLING };
            usual.min(Ground::of(tags, class).cycling()).min(limit().unwrap_or(usual).max(PUSHING))
        }
        (Profile::Car | Profile::Lorry, _) => {
            let speed = limit().map_or_else(|| driving(tags, class), |it| SHARE_OF_LIMIT * it);
            // Traffic takes turns on a single lane.
            let share = if tags.get("oneway") == Some("alternating") { 0.5 } else { 1.0 };
            let fastest = if profile == Profile::Lorry { FASTEST_LORRY } else { FASTEST };
            (share * speed.min(Ground::of(tags, class).driving())).clamp(CRAWLING, fastest)
        }
    }
}

/// Where no limit is known.
fn driving(tags: &Tags, class: Class) -> f32 {
    let speed = match class {
        Class::Motorway => 95.0,
        Class::Trunk => 80.0,
        Class::Primary => 60.0,
        Class::Secondary => 50.0,
        Class::Tertiary => 40.0,
        Class::Unclassified => 30.0,
        Class::Residential => 24.0,
        Class::Service | Class::Track | Class::Busway => 14.0,
        _ => 9.0,
    };
    if is_slip_road(tags) { SLIP_ROAD_SHARE * speed } else { speed }
}

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ground {
    Smooth,
    Firm,
    Loose,
    Soft,
}

impl Ground {
    /// The worst that `surface`, `tracktype` and `smoothness` say.
    fn of(tags: &Tags, class: Class) -> Self {
        let meaning = |key| {
            Some(match tags.get(key)? {
                "sett" | "compacted" | "fine_gravel" | "grade2" | "bad" => Self::Firm,
                "cobblestone" | "unhewn_cobblestone" | "unpaved" | "gravel" | "pebblestone"
                | "grade3" | "very_bad" => Self::Loose,
                "dirt" | "earth" | "ground" | "grass" | "sand" | "mud" | "rock" | "grade4"
                | "grade5" | "horrible" | "very_horrible" => Self::Soft,
                _ => Self::Smooth,
            })
        };
        let usual = if class == Class::Track { Self::Loose } else { Self::Smooth };
        ["surface", "tracktype", "smoothness"]
            .into_iter()
            .filter_map(meaning)
            .max()
            .unwrap_or(usual)
    }

    fn driving(self) -> f32 {
        [FASTEST, 45.0, 30.0, 18.0][self as usize]
    }

    fn cycling(self) -> f32 {
        [CYCLING, 13.0, 10.0, 7.0][self as usize]
    }
}

/// A crossing's `duration`: `mm`, `hh:mm`, `hh:mm:ss`, or ISO 8601 such as `PT1H30M`.
pub(in crate::roads) fn ferry_seconds(tags: &Tags) -> Option<f32> {
    let value = tags.get("duration")?.trim();
    let number = |text: &str| text.parse::<f32>().ok();
    let seconds = if let Some(period) = value.strip_prefix("PT") {
        let part = |part: &str| {
            let units = [('H', 3600.0), ('M', 60.0), ('S', 1.0)];
            units.iter().find_map(|&(unit, size)| Some(number(part.strip_suffix(unit)?)? * size))
        };
        period.split_inclusive(['H', 'M', 'S']).map(part).sum::<Option<f32>>()?
    } else {
        match value.split(':').map(number).collect::<Option<Vec<_>>>()?[..] {
            [minutes] => 60.0 * minutes,
            [hours, minutes] => 3600.0 * hours + 60.0 * minutes,
            [hours, minutes, seconds] => 3600.0 * hours + 60.0 * minutes + seconds,
            _ => return None,
        }
    };
    (seconds > 0.0 && seconds.is_finite()).then_some(seconds)
}

/// In seconds.
#[derive(Clone, Copy)]
pub(in crate::roads) struct TurnTimes {
    /// The sharpest turn at a junction. A right angle costs half of it.
    pub(in crate::roads) sharpest: f32,
    pub(in crate::roads) turning_round: f32,
    pub(in crate::roads) signal: f32,
}

impl TurnTimes {
    pub(in crate::roads) fn of(profile: Profile) -> Self {
        match profile {
            Profile::Car => Self { sharpest: 8.0, turning_round: 25.0, signal: 4.0 },
            Profile::Lorry => Self { sharpest: 14.0, turning_round: 90.0, signal: 4.0 },
            Profile::Bicycle => Self { sharpest: 4.0, turning_round: 8.0, signal: 4.0 },
            Profile::Foot => Self { sharpest: 0.0, turning_round: 0.0, signal: 4.0 },
        }
    }
}
