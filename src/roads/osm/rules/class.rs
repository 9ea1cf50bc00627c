//! The kinds of road.

use super::Tags;

/// A slip road has the class of the road that it serves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    Motorway,
    Trunk,
    Primary,
    Secondary,
    Tertiary,
    Unclassified,
    Residential,
    LivingStreet,
    Service,
    Track,
    Busway,
    Cycleway,
    Path,
    Bridleway,
    Footway,
    Steps,
    Ferry,
}

impl Class {
    /// `None` for all else, such as a road that is planned or being built.
    pub(super) fn of(tags: &Tags) -> Option<Self> {
        if tags.is_any("route", &["ferry", "shuttle_train"]) {
            return Some(Self::Ferry);
        }
        let Some(highway) = tags.get("highway") else {
            return (tags.get("man_made") == Some("pier")).then_some(Self::Footway);
        };
        Some(match highway.trim_end_matches("_link") {
            "motorway" => Self::Motorway,
            "trunk" => Self::Trunk,
            "primary" => Self::Primary,
            "secondary" => Self::Secondary,
            "tertiary" => Self::Tertiary,
            "unclassified" => Self::Unclassified,
            "residential" => Self::Residential,
            "living_street" => Self::LivingStreet,
            "service" => Self::Service,
            // `road` is a way of unknown kind, which may be no more than a track.
            "track" | "road" => Self::Track,
            "busway" => Self::Busway,
            "cycleway" => Self::Cycleway,
            "path" => Self::Path,
            "bridleway" => Self::Bridleway,
            "footway" | "pedestrian" | "platform" | "corridor" => Self::Footway,
            "steps" => Self::Steps,
            _ => return None,
        })
    }

    pub(super) fn is_main(self) -> bool {
        self <= Self::Tertiary
    }
}

pub(super) fn is_slip_road(tags: &Tags) -> bool {
    tags.get("highway").is_some_and(|highway| highway.ends_with("_link"))
}
