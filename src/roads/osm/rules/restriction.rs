//! Whether a relation restricts a profile's turns.

use super::Tags;
use super::access::modes;
use super::tags::parts;
use crate::roads::Profile;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(in crate::roads) enum Command {
    /// The way that the relation traces is forbidden.
    Never,
    /// It is the only one allowed.
    Only,
}

impl Command {
    pub(in crate::roads) fn of(tags: &Tags, profile: Profile) -> Option<Self> {
        let modes = modes(profile);
        let binds_us = match tags.get("type")?.strip_prefix("restriction")? {
            "" => profile != Profile::Foot,
            suffix => suffix.strip_prefix(':').is_some_and(|mode| modes.contains(&mode)),
        };
        let is_excepted =
            tags.get("except").is_some_and(|list| parts(list).any(|mode| modes.contains(&mode)));
        let own = modes.iter().find_map(|mode| tags.get_suffixed("restriction", mode));
        match own.or_else(|| tags.get("restriction").filter(|_| binds_us && !is_excepted))? {
            // The turn itself is allowed, once the light is green.
            value if value.ends_with("_on_red") => None,
            value if value.starts_with("no_") => Some(Self::Never),
            value if value.starts_with("only_") => Some(Self::Only),
            _ => None,
        }
    }
}
