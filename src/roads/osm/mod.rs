//! Road costs from an OpenStreetMap extract.

mod bans;
mod blocks;
mod connected;
mod doors;
mod elements;
mod extract;
mod map;
mod network;
mod paths;
mod point;
mod rules;
mod snap;
mod turns;
mod xml;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::addresses::Addresses;
use super::{Bulk, Profile, Request, Roads, RowSink, Watch};
use crate::model::{Error, ErrorKind, Found, Measure};
use blocks::Blocks;
use map::Map;
use network::Network;
use turns::{Gauge, Turns};

const MOST_PREPARED: usize = 8;

/// An extract, and what has been made of it.
pub(crate) struct Atlas {
    pub(crate) path: PathBuf,
    prepared: Mutex<Vec<Arc<Prepared>>>,
    addresses: Mutex<Option<Arc<Addresses>>>,
}

/// The roads of one profile.
struct Prepared {
    profile: Profile,
    bulk: Bulk,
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
    pub(crate) fn new(path: &Path) -> Self {
        Self { path: path.into(), prepared: Mutex::default(), addresses: Mutex::default() }
    }

    pub(crate) fn prepare(&self, profile: Profile, watch: &Watch) -> Result<(), Error> {
        on_threads(watch, || self.roads((profile, Bulk::of(profile)), watch).map(drop))
    }

    pub(crate) fn costs(&self, request: &Request, take: &mut RowSink) -> Result<Roads, Error> {
        on_threads(request.watch, || costs(self, request, take))
    }

    pub(crate) fn find(&self, typed: &[String], watch: &Watch) -> Result<Vec<Found>, Error> {
        use rayon::prelude::*;
        on_threads(watch, || {
            let mut known = self.addresses.lock().unwrap_or_else(PoisonError::into_inner);
            let read =
                || Ok(Arc::new(Addresses::new(doors::read(&Blocks::open(&self.path)?, watch)?)));
            let addresses =
                known.clone().map_or_else(read, Ok).map_err(|error| self.in_extract(error))?;
            *known = Some(Arc::clone(&addresses));
            drop(known);
            Ok(typed.par_iter().map(|it| addresses.find(it)).collect())
        })
    }

    fn roads(
        &self,
        (profile, bulk): (Profile, Bulk),
        watch: &Watch,
    ) -> Result<Arc<Prepared>, Error> {
        let mut prepared = self.prepared.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = prepared.iter().find(|it| (it.profile, it.bulk) == (profile, bulk)) {
            return Ok(Arc::clone(known));
        }
        let extract = Blocks::open(&self.path)
            .and_then(|blocks| extract::read(&blocks, (profile, bulk), watch));
        let extract = extract.map_err(|error| self.in_extract(error))?;
        watch.step("joining the roads", 0, 3)?;
        let map = Map::new(&extract.ways, &extract.nodes);
        let bans = bans::resolve(&extract.restrictions, &map);
        let roads =
            Arc::new(Prepared { profile, bulk, map: map.into(), bans, turns: Default::default() });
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

fn costs(atlas: &Atlas, request: &Request, take: &mut RowSink) -> Result<Roads, Error> {
    let &Request { profile, measure, watch, .. } = request;
    let roads = atlas.roads((profile, request.bulk), watch)?;
    watch.step("joining the roads", 1, 3)?;
    let turns = roads.turns(Gauge { measure, reads_other: false });
    watch.step("joining the roads", 2, 3)?;
    let snapped = snap::snap(&roads.map, &turns, request)?.ok_or_else(|| {
        let cause = format!("the extract holds no road for the profile '{}'", profile.name());
        atlas.in_extract(
            Error::bad_input(cause).fix("use a whole extract, with its ways and their nodes"),
        )
    })?;

    let network = Arc::new(Network::new(Arc::clone(&roads.map), turns, snapped.anchors));
    let behind_gates = network.table(watch, take)?;
    let gates_note = request.name_all(behind_gates).map(|names| {
        format!("a gate, or a road that is not for through traffic, lies on the way to {names}")
    });
    let notes = snapped.notes.into_iter().chain(gates_note).collect();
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
