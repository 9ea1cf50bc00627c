//! Puts each place on the nearest road of one network: that to which most of them are nearest.

use rayon::prelude::*;
use rstar::{AABB, Envelope, PointDistance, RTree, RTreeObject};

use super::connected::{NO_NETWORK, networks};
use super::map::{Edge, Map};
use super::point::{Point, piece_lengths, squared_gap};
use super::rules::{Direction, Frontage, Gate};
use super::turns::Turns;
use crate::model::{Error, LatLon};
use crate::roads::Request;
use crate::roads::far::{self, Reason};

/// A place whose nearest point is this many metres from a junction is at the junction.
const AT_JUNCTION: f64 = 0.2;

/// No map is true to this many metres. Within them, the road with the better frontage wins.
const AS_NEAR: f64 = 0.5;

/// A network other than the largest needs this many metres of road to count as one, as on an
/// island with a town of its own. Fewer do where the places are too far from any such.
const LEAST_NETWORK: [f64; 2] = [20_000.0, 1.0];

/// A point on an open edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub(super) edge: Edge,
    /// How much of the edge lies before it.
    pub(super) share: f64,
}

pub(super) struct Snapped {
    /// For each place, all the ways to be there.
    pub(super) anchors: Vec<Vec<Anchor>>,
    pub(super) notes: Vec<String>,
}

/// `None` if there is no road to stop on.
pub(super) fn snap(map: &Map, turns: &Turns, request: &Request) -> Result<Option<Snapped>, Error> {
    let on = |least| snap_to(map, &networks(map, turns, least), request);
    on(LEAST_NETWORK[0])
        .or_else(|error| on(LEAST_NETWORK[1]).ok().filter(Option::is_some).ok_or(error))
}

fn snap_to(map: &Map, networks: &[u32], request: &Request) -> Result<Option<Snapped>, Error> {
    request.watch.check()?;
    let frontage = |link: usize| map.links[link].rule.frontage;
    let worst = if request.snaps_to_streets { Frontage::BackWay } else { Frontage::NoDoors };
    let stoppable = (0..map.links.len()).into_par_iter().filter(|&it| frontage(it) <= worst);
    let tree = RTree::bulk_load(stoppable.map(|link| Road::new(map, link)).collect());
    let nearest = |place: LatLon, accepts: &dyn Fn(u32) -> bool| {
        let roads = tree.nearest_neighbor_iter_with_distance_2(place.in_space());
        let roads = roads.filter(|(road, _)| accepts(networks[road.link]));
        let mut roads = roads.map(|(road, squared)| (road, over_ground(squared.sqrt()))).peekable();
        let first = *roads.peek()?;
        let as_near = roads.take_while(|(_, gap)| *gap <= first.1 + AS_NEAR);
        as_near.min_by_key(|(road, _)| frontage(road.link))
    };

    let network_near =
        |&place: &LatLon| Some(networks[nearest(place, &|it| it != NO_NETWORK)?.0.link]);
    let Some(votes) = request.places.par_iter().map(network_near).collect() else {
        return Ok(None);
    };
    let chosen = commonest(votes);
    let usable = |place: LatLon| nearest(place, &|network| network == chosen);
    let found: Vec<_> = request.places.par_iter().filter_map(|&place| usable(place)).collect();
    let is_barred = |row: usize| request.bars_far && found[row].1 > request.max_snap;
    let gaps =
        Vec::from_iter((0..found.len()).map(|row| if is_barred(row) { 0.0 } else { found[row].1 }));
    let barred = request.name_all((0..found.len()).filter(|&row| is_barred(row)));
    let barred =
        barred.map(|names| format!("no road for a {} comes near {names}", request.profile.name()));

    let reason = |place: LatLon| match nearest(place, &|_| true) {
        Some((_, gap)) if gap <= request.max_snap => Reason::Island(gap),
        _ if lies_outside(map, place) => Reason::OutsideExtract,
        _ => Reason::Unknown,
    };
    far::refuse(request, &gaps, |place| Some(usable(place)?.1), reason)?;
    let side = |row: usize| request.kerbside.contains(&row).then_some(request.drives_on_left);
    let anchors = (0..found.len())
        .map(|row| {
            if is_barred(row) {
                Vec::new()
            } else {
                anchors_on(map, found[row].0, request.places[row], side(row))
            }
        })
        .collect();
    let side = if request.drives_on_left { "left" } else { "right" };
    let kerbs = (!request.kerbside.is_empty())
        .then(|| format!("kerbside stops are on the {side} (else --drive-on)"));
    let doorless = (0..found.len()).filter(|&row| frontage(found[row].0.link) == Frontage::NoDoors);
    let doorless = request.name_all(doorless).map(|names| {
        format!(
            "the nearest road is a motorway or a tunnel for {names}; --snap-to-streets avoids those"
        )
    });
    let notes =
        far::note(request, &gaps).into_iter().chain(doorless).chain(kerbs).chain(barred).collect();
    Ok(Some(Snapped { anchors, notes }))
}

fn commonest(mut votes: Vec<u32>) -> u32 {
    votes.sort_unstable();
    votes.chunk_by(u32::eq).max_by_key(|same| same.len()).map_or(NO_NETWORK, |same| same[0])
}

fn over_ground(chord: f64) -> f64 {
    let radius = LatLon { lat: 0.0, lon: 0.0 }.in_space()[0];
    2.0 * radius * (chord / (2.0 * radius)).min(1.0).asin()
}

/// Whether all roads lie to one side of `place`.
fn lies_outside(map: &Map, place: LatLon) -> bool {
    let points = || (0..map.links.len()).flat_map(|link| map.line(link)).map(|it| it.degrees());
    let is_between = |axis: fn(LatLon) -> f64| {
        points().any(|it| axis(it) <= axis(place)) && points().any(|it| axis(it) >= axis(place))
    };
    !(is_between(|it| it.lat) && is_between(|it| it.lon))
}

/// A place at the kerb has one: that which has it `on_left`, or on the right, unless the road is one-way.
fn anchors_on(map: &Map, road: &Road, place: LatLon, on_left: Option<bool>) -> Vec<Anchor> {
    let (_, piece, share) = road.nearest(place.in_space());
    let lengths: Vec<f64> = piece_lengths(road.line).collect();
    let before = lengths[..piece].iter().sum::<f64>() + share * lengths[piece];
    let whole = lengths.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let both_ways = |edge: Edge, share: f64| {
        [Anchor { edge, share }, Anchor { edge: edge.reversed(), share: 1.0 - share }]
    };
    let forward = Edge::new(road.link, Direction::Forward);
    let here = both_ways(forward, (before / whole).min(1.0));
    if let Some(on_left) = on_left {
        let [from, to] = [piece, piece + 1].map(|it| road.line[it].degrees());
        let is_left = (to.lon - from.lon) * (place.lat - from.lat)
            > (to.lat - from.lat) * (place.lon - from.lon);
        let [best, other] = if is_left == on_left { here } else { [here[1], here[0]] };
        return vec![if map.passage(best.edge).is_some() { best } else { other }];
    }
    let junction =
        here.iter().find(|it| it.share * whole <= AT_JUNCTION).map(|it| map.start(it.edge));
    let mut anchors = match junction {
        // A stop must not lead through a barrier.
        Some(junction) if map.junctions[junction as usize].rule.gate == Gate::Open => {
            map.leaving(junction).iter().flat_map(|&edge| both_ways(edge, 0.0)).collect()
        }
        _ => here.to_vec(),
    };
    anchors.retain(|anchor| map.passage(anchor.edge).is_some());
    anchors
}

/// A link in space, where longitudes neither shrink nor wrap round.
struct Road<'a> {
    link: usize,
    line: &'a [Point],
    bounds: AABB<[f64; 3]>,
}

impl<'a> Road<'a> {
    fn new(map: &'a Map, link: usize) -> Self {
        let line = map.line(link);
        let boxes = line.iter().map(|point| AABB::from_point(point.in_space()));
        Self { link, line, bounds: boxes.fold(AABB::new_empty(), |all, one| all.merged(&one)) }
    }

    /// The squared gap to `place`, the piece that is nearest, and the share along that piece.
    fn nearest(&self, place: [f64; 3]) -> (f64, usize, f64) {
        let (mut best, mut from) = ((f64::INFINITY, 0, 0.0), self.line[0].in_space());
        for (piece, to) in self.line[1..].iter().map(|point| point.in_space()).enumerate() {
            let along: f64 = (0..3).map(|it| (place[it] - from[it]) * (to[it] - from[it])).sum();
            let share = (along / squared_gap(from, to).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            let gap =
                squared_gap(place, [0, 1, 2].map(|it| from[it] + share * (to[it] - from[it])));
            if gap < best.0 {
                best = (gap, piece, share);
            }
            from = to;
        }
        best
    }
}

impl RTreeObject for Road<'_> {
    type Envelope = AABB<[f64; 3]>;

    fn envelope(&self) -> Self::Envelope {
        self.bounds
    }
}

impl PointDistance for Road<'_> {
    fn distance_2(&self, place: &[f64; 3]) -> f64 {
        self.nearest(*place).0
    }
}
