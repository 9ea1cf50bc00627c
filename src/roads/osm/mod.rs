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

use super::{Request, Roads, RowSink};
use crate::model::{Error, ErrorKind};
use blocks::Blocks;
use map::Map;
use network::Network;
use turns::Turns;

pub(crate) fn costs(path: &Path, request: &Request, take: &mut RowSink) -> Result<Roads, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(request.watch.threads.unwrap_or(0));
    let pool = pool.build().map_err(|error| {
        Error::new(ErrorKind::Internal, format!("cannot start threads: {error}"))
    })?;
    pool.install(|| costs_on_this_pool(path, request, take))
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
    let turns = Turns::new(&map, &bans, profile, measure);
    joining(2)?;
    let snapped = snap::snap(&map, &turns, request)?.ok_or_else(|| {
        let cause = format!("the extract holds no road for the profile '{}'", profile.name());
        in_extract(
            Error::bad_input(cause).fix("use a whole extract, with its ways and their nodes"),
        )
    })?;

    let network = Network::new(map, turns, snapped.anchors);
    let behind_gates = network.table(watch, take)?;
    let gates_note = request.name_all(behind_gates).map(|names| {
        format!("a gate, or a road that is not for through traffic, lies on the way to {names}")
    });
    let notes = snapped.notes.into_iter().chain(gates_note).collect();
    Ok(Roads { streets: Arc::new(network), notes })
}
