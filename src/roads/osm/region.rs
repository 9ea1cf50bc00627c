//! The part of an extract that one profile needs in one area, and the file that keeps such parts.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::area::Area;
use super::extract::Extract;
use crate::model::Error;
use crate::roads::{Bulk, Profile};

const SIGNATURE: &[u8] = b"fleetbound prepared map\n";

/// It rises whenever the layout changes, or what a tag means.
const FORMAT: u32 = 2;

#[derive(Serialize, Deserialize)]
pub(super) struct Region {
    profile: String,
    bulk: Bulk,
    area: Area,
    pub(super) extract: Extract,
}

impl Region {
    pub(super) fn new((profile, bulk): (Profile, Bulk), area: Area, extract: Extract) -> Self {
        Self { profile: profile.name().into(), bulk, area, extract }
    }

    pub(super) fn serves(&self, (profile, bulk): (Profile, Bulk), area: Area) -> bool {
        self.profile == profile.name() && self.bulk == bulk && self.area.covers(area)
    }
}

/// Where regions are kept from one run to the next.
#[derive(Clone)]
pub(crate) struct PreparedMap {
    pub(crate) path: PathBuf,
    /// Replaces the file whole, or not at all.
    pub(crate) write: fn(&Path, &[u8]) -> Result<(), Error>,
}

/// What must not have changed since a map was prepared.
type Stamp = (u32, String, u64, Option<SystemTime>);

fn stamp(extract: &Path) -> Option<Stamp> {
    let file = extract.metadata().ok()?;
    Some((FORMAT, env!("CARGO_PKG_VERSION").into(), file.len(), file.modified().ok()))
}

fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut sum = flate2::Crc::new();
    sum.update(bytes);
    sum.sum().to_le_bytes()
}

impl PreparedMap {
    /// Empty if it is missing, stale or damaged. A file of another kind is refused, since it would be replaced.
    pub(super) fn read(&self, extract: &Path) -> Result<Vec<Arc<Region>>, Error> {
        let is_file = self.path.metadata().is_ok_and(|it| it.is_file() && it.len() > 0);
        let Some(bytes) = is_file.then(|| std::fs::read(&self.path)) else { return Ok(Vec::new()) };
        let refusal =
            |cause: String| Error::bad_input(cause).in_file(self.path.display().to_string());
        let bytes =
            bytes.map_err(|error| refusal(format!("cannot read the prepared map: {error}")))?;
        let content = bytes.strip_prefix(SIGNATURE).ok_or_else(|| {
            refusal("this is no prepared map".into()).fix("name a new file, such as town.map")
        })?;
        let regions = || {
            let (sum, content) = content.split_first_chunk()?;
            let (then, content) = postcard::take_from_bytes::<Stamp>(content).ok()?;
            (Some(then) == stamp(extract) && *sum == checksum(content))
                .then(|| postcard::from_bytes::<Vec<Region>>(content).ok())?
        };
        Ok(regions().into_iter().flatten().map(Arc::new).collect())
    }

    pub(super) fn save(&self, extract: &Path, regions: &[Arc<Region>]) -> Result<(), Error> {
        let regions = Vec::from_iter(regions.iter().map(|region| &**region));
        let content = postcard::to_allocvec(&regions).expect("it holds only plain figures");
        let stamp =
            stamp(extract).and_then(|it| postcard::to_allocvec(&it).ok()).unwrap_or_default();
        (self.write)(&self.path, &[SIGNATURE, &checksum(&content), &stamp, &content].concat())
    }
}
