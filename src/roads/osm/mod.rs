//! Road costs from an OpenStreetMap extract.

mod bans;
mod blocks;
mod connected;
mod extract;
mod map;
mod network;
mod paths;
mod point;
mod rules;
mod snap;
mod turns;

use std::path::Path;
use std::sync::Arc;

use super::{Request, Roads, RowSink, Watch};
use crate::model::{Error, ErrorKind};
use blocks::Blocks;
use map::Map;
use network::Network;
use turns::{Gauge, Turns};

pub(crate) fn costs(path: &Path, request: &Request, take: &mut RowSink) -> Result<Roads, Error> {
    on_threads(request.watch, || costs_on_this_pool(path, request, take))
}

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

fn costs_on_this_pool(path: &Path, request: &Request, take: &mut RowSink) -> Result<Roads, Error> {
    let &Request { profile, measure, watch, .. } = request;
    let in_extract = |error: Error| error.in_file(path.display().to_string());
    let joining = |done| watch.step("joining the roads", done, 3);

    let extract = Blocks::open(path).and_then(|blocks| extract::read(&blocks, profile, watch));
    let extract = extract.map_err(in_extract)?;
    joining(0)?;
    let map = Map::new(&extract.ways, &extract.nodes);
    let bans = bans::resolve(&extract.restrictions, &map);
    drop(extract);
    joining(1)?;
    let turns = Turns::new(&map, &bans, profile, Gauge { measure, reads_other: false });
    joining(2)?;
    let snapped = snap::snap(&map, &turns, request)?.ok_or_else(|| {
        let cause = format!("the extract holds no road for the profile '{}'", profile.name());
        in_extract(
            Error::bad_input(cause).fix("use a whole extract, with its ways and their nodes"),
        )
    })?;

    let network = Arc::new(Network::new(map.into(), turns, snapped.anchors));
    let behind_gates = network.table(watch, take)?;
    let gates_note = request.name_all(behind_gates).map(|names| {
        format!("a gate, or a road that is not for through traffic, lies on the way to {names}")
    });
    let notes = snapped.notes.into_iter().chain(gates_note).collect();
    let (first, watch) = (Arc::clone(&network), watch.clone());
    let other = Box::new(move |take: &mut RowSink| {
        on_threads(&watch, || {
            let turns =
                Turns::new(&first.map, &bans, profile, Gauge { measure, reads_other: true });
            let second = Network::new(Arc::clone(&first.map), turns, first.anchors.clone());
            second.table(&watch, take).map(drop)
        })
    });
    Ok(Roads { streets: network, notes, other })
}
