//! Road costs from an OpenStreetMap extract.

mod area;
mod bans;
mod blocks;
mod border;
mod connected;
mod doors;
mod elements;
mod extract;
mod map;
mod network;
mod paths;
mod point;
mod region;
mod rules;
mod snap;
#[cfg(test)]
mod tests;
mod turns;
mod xml;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::addresses::Addresses;
use super::{Bulk, Profile, Request, Roads, RowSink, Watch};
use crate::model::{Error, ErrorKind, Found, Measure};
use area::Area;
use blocks::Blocks;
use map::Map;
use network::Network;
pub(crate) use region::PreparedMap;
use region::Region;
use snap::Snapped;
use turns::{Gauge, Turns};

const MOST_PREPARED: usize = 8;

/// Of an extract of more bytes, only the area around the places is read.
const LARGEST_READ_WHOLE: u64 = 8 << 20;

/// The first map reaches so many of the places' radii beyond them, and at least so many metres. A
/// small map is quick, against having to make a larger one.
const FIRST_MARGIN: (f64, f64) = (1.0, 3_000.0);

/// So much is read for it: memory, against reading the extract again.
const READ_MARGIN: (f64, f64) = (4.0, 25_000.0);

/// How many places near the centre may show that a map is large enough.
const MOST_HUBS: usize = 4;

/// An extract, and what has been made of it.
pub(crate) struct Atlas {
    pub(crate) path: PathBuf,
    saved: Option<PreparedMap>,
    is_large: bool,
    /// `None` until the saved ones are read.
    regions: Mutex<Option<Vec<Arc<Region>>>>,
    prepared: Mutex<Vec<Arc<Prepared>>>,
    addresses: Mutex<Option<Arc<Addresses>>>,
}

/// The roads of one profile.
struct Prepared {
    profile: Profile,
    bulk: Bulk,
    area: Area,
    map: Arc<Map>,
    bans: bans::Bans,
    /// By whether they are for distances, and whether they read the other measure.
    turns: [[OnceLock<Arc<Turns>>; 2]; 2],
}

impl Prepared {
    fn turns(&self, gauge: Gauge) -> Arc<Turns> {
        let own = &self.turns[usize::from(gauge.measure == Measure::Distance)]
            [usize::from(gauge.reads_other)];
        // Not `get_or_init`: a thread of the pool could take up other work that waits for it.
        own.get().cloned().unwrap_or_else(|| {
            let turns = Arc::new(Turns::new(&self.map, &self.bans, self.profile, gauge));
            Arc::clone(own.get_or_init(|| turns))
        })
    }
}

impl Atlas {
    pub(crate) fn new(path: &Path, saved: Option<PreparedMap>) -> Self {
        let is_large = path.metadata().is_ok_and(|file| file.len() > LARGEST_READ_WHOLE);
        let (regions, prepared, addresses) = Default::default();
        Self { path: path.into(), saved, is_large, regions, prepared, addresses }
    }

    /// A large extract waits for the places.
    pub(crate) fn prepare(&self, profile: Profile, watch: &Watch) -> Result<(), Error> {
        on_threads(watch, || match self.is_large {
            true => Blocks::open(&self.path).map(drop).map_err(|error| self.in_extract(error)),
            false => self.roads((profile, Bulk::of(profile)), [Area::WHOLE; 2], watch).map(drop),
        })
    }

    pub(crate) fn costs(&self, request: &Request, take: &mut RowSink) -> Result<Roads, Error> {
        on_threads(request.watch, || costs(self, request, take))
    }

    pub(crate) fn find(&self, typed: &[String], watch: &Watch) -> Result<Vec<Found>, Error> {
        use rayon::prelude::*;
        on_threads(watch, || {
            let mut known = self.addresses.lock().unwrap_or_else(PoisonError::into_inner);
            let read = || self.addresses_for(typed, watch).map(Arc::new);
            let addresses =
                known.clone().map_or_else(read, Ok).map_err(|error| self.in_extract(error))?;
            *known = (!self.is_large).then(|| Arc::clone(&addresses));
            drop(known);
            Ok(typed.par_iter().map(|it| addresses.find(it)).collect())
        })
    }

    /// Of a large extract, only the doors on the streets that are `typed`.
    fn addresses_for(&self, typed: &[String], watch: &Watch) -> Result<Addresses, Error> {
        let blocks = Blocks::open(&self.path)?;
        if !self.is_large {
            return doors::read(&blocks, |_| true, watch).map(Addresses::new);
        }
        let mut doors = doors::names(&blocks, watch)?;
        let meant = Addresses::streets_meant(&doors, typed);
        doors.extend(doors::read(&blocks, |street| meant.contains(street), watch)?);
        Ok(Addresses::new(doors))
    }

    /// One that covers the `needed` area. If it has to be read, it covers the `ample` one.
    fn region(
        &self,
        traveller: (Profile, Bulk),
        [needed, ample]: [Area; 2],
        watch: &Watch,
    ) -> Result<Arc<Region>, Error> {
        let mut regions = self.regions.lock().unwrap_or_else(PoisonError::into_inner);
        if regions.is_none() {
            *regions = self.saved.as_ref().map(|it| it.read(&self.path)).transpose()?;
        }
        let regions = regions.get_or_insert_default();
        if let Some(known) = regions.iter().find(|it| it.serves(traveller, needed)) {
            return Ok(Arc::clone(known));
        }
        let extract =
            Blocks::open(&self.path).and_then(|it| extract::read(&it, traveller, ample, watch));
        let region =
            Arc::new(Region::new(traveller, ample, extract.map_err(|it| self.in_extract(it))?));
        if self.is_large || self.saved.is_some() {
            regions.insert(0, Arc::clone(&region));
            regions.truncate(MOST_PREPARED / 2);
        }
        self.saved.iter().try_for_each(|saved| saved.save(&self.path, regions)).map(|()| region)
    }

    fn roads(
        &self,
        (profile, bulk): (Profile, Bulk),
        areas: [Area; 2],
        watch: &Watch,
    ) -> Result<Arc<Prepared>, Error> {
        let (mut prepared, area) =
            (self.prepared.lock().unwrap_or_else(PoisonError::into_inner), areas[0]);
        let serves =
            |it: &&Arc<Prepared>| (it.profile, it.bulk) == (profile, bulk) && it.area.covers(area);
        if let Some(known) = prepared.iter().rev().find(serves) {
            return Ok(Arc::clone(known));
        }
        let region = self.region((profile, bulk), areas, watch)?;
        watch.step("joining the roads", 0, 3)?;
        let map = Map::new(&region.extract, area);
        let bans = bans::resolve(&region.extract.restrictions, &map);
        let roads = Arc::new(Prepared {
            profile,
            bulk,
            area,
            map: map.into(),
            bans,
            turns: Default::default(),
        });
        prepared.retain(|it| (it.profile, it.bulk) != (profile, bulk) || !area.covers(it.area));
        // A service may be asked for any number of sizes.
        if prepared.len() >= MOST_PREPARED {
            prepared.remove(1);
        }
        prepared.push(Arc::clone(&roads));
        Ok(roads)
    }

    fn in_extract(&self, error: Error) -> Error {
        error.in_file(self.path.display().to_string())
    }
}

// A panic leaves it with nothing half made.
impl std::panic::RefUnwindSafe for Atlas {}

fn on_threads<T: Send>(
    watch: &Watch,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(watch.threads.unwrap_or(0));
    let pool = pool.build().map_err(|error| {
        Error::new(ErrorKind::Internal, format!("cannot start threads: {error}"))
    })?;
    pool.install(work)
}

/// The places on a map that holds the shortest ways between them, and notes on where they lie.
fn network(
    atlas: &Atlas,
    request: &Request,
) -> Result<(Arc<Prepared>, Network, Vec<String>), Error> {
    let &Request { profile, bulk, measure, places, watch, .. } = request;
    let own = places.iter().copied().fold(Area::NONE, Area::with);
    let [mut margin, ample] =
        [FIRST_MARGIN, READ_MARGIN].map(|(radii, least)| (radii * own.radius()).max(least));
    // The nearest road of each place must be on the map too.
    margin = if atlas.is_large { margin.max(2.0 * request.max_snap) } else { f64::INFINITY };
    let (mut hubs, centre) = (Vec::from_iter(0..places.len()), own.centre().in_space());
    hubs.sort_by_cached_key(|&row| point::squared_gap(places[row].in_space(), centre).to_bits());
    hubs.truncate(MOST_HUBS);
    loop {
        let areas = [margin, ample.max(2.0 * margin)].map(|metres| own.grown(metres));
        let roads = atlas.roads((profile, bulk), areas, watch)?;
        watch.step("joining the roads", 1, 3)?;
        let turns = roads.turns(Gauge { measure, reads_other: false });
        watch.step("joining the roads", 2, 3)?;
        match snap::snap(&roads.map, &turns, request)? {
            Some(Snapped { anchors, notes }) => {
                let network = Network::new(Arc::clone(&roads.map), turns, anchors);
                if network.is_large_enough(&hubs) {
                    return Ok((roads, network, notes));
                }
            }
            None if margin > ample => {
                let near = if atlas.is_large { " near the places" } else { "" };
                let cause =
                    format!("the extract holds no road for the profile '{}'{near}", profile.name());
                let fix = "use a whole extract, with its ways and their nodes";
                return Err(atlas.in_extract(Error::bad_input(cause).fix(fix)));
            }
            None => {}
        }
        margin *= 2.0;
    }
}

fn costs(atlas: &Atlas, request: &Request, take: &mut RowSink) -> Result<Roads, Error> {
    let &Request { measure, watch, .. } = request;
    let (roads, network, notes) = network(atlas, request)?;
    let network = Arc::new(network);
    let behind_gates = network.table(watch, take)?;
    let gates_note = request.name_all(behind_gates).map(|names| {
        format!("a gate, or a road that is not for through traffic, lies on the way to {names}")
    });
    let notes = notes.into_iter().chain(gates_note).collect();
    let (first, watch) = (Arc::clone(&network), watch.clone());
    let other = Box::new(move |take: &mut RowSink| {
        on_threads(&watch, || {
            let turns = roads.turns(Gauge { measure, reads_other: true });
            let second = Network::new(Arc::clone(&first.map), turns, first.anchors.clone());
            second.table(&watch, take).map(drop)
        })
    });
    Ok(Roads { streets: network, notes, other })
}
