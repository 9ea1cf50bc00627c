//! Reads the addresses of an extract, and the names of its streets.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use osmpbf::RelMemberType;
use rayon::prelude::*;

use super::blocks::Blocks;
use super::elements::{Block, Cursor, Id, Steps, sorted};
use super::point::Point;
use super::rules::Tags;
use crate::model::{Error, LatLon};
use crate::roads::Watch;
use crate::roads::addresses::Door;

/// A building stands at the mean of up to so many of its corners.
const CORNERS: usize = 12;

/// A door whose position is still to be found.
struct Outline {
    door: Door,
    corners: Vec<(Id, Option<Point>)>,
    /// Those of a building with courtyards.
    ways: Vec<Id>,
}

/// A door with no position for each name of a street, and for each town.
pub(super) fn names(blocks: &Blocks, watch: &Watch) -> Result<Vec<Door>, Error> {
    let key = |Outline { door, .. }| (door.street, door.other_names, door.town);
    let all = Vec::from_iter(0..blocks.len());
    let parts =
        each(blocks, &all, watch, |it| BTreeSet::from_iter(outlines(it).into_iter().map(key)))?;
    let bare = |(street, other_names, town)| Door {
        street,
        other_names,
        town,
        is_only_name: true,
        ..Door::default()
    };
    Ok(BTreeSet::from_iter(parts.into_iter().flatten()).into_iter().map(bare).collect())
}

/// The doors on the streets that it `wants`.
pub(super) fn read(
    blocks: &Blocks,
    wants: impl Fn(&str) -> bool + Sync,
    watch: &Watch,
) -> Result<Vec<Door>, Error> {
    let own = |block: &Block| {
        outlines(block).into_iter().filter(|it| wants(&it.door.street)).collect::<Box<[_]>>()
    };
    let all = Vec::from_iter(0..blocks.len());
    let parts =
        each(blocks, &all, watch, |block| (own(block), block.has_nodes(), block.has_ways()))?;
    let with_nodes = Vec::from_iter(all.iter().copied().filter(|&it| parts[it].1));
    let with_ways = Vec::from_iter(all.iter().copied().filter(|&it| parts[it].2));
    let mut outlines = Vec::from_iter(parts.into_iter().flat_map(|part| part.0));

    let wanted = sorted(outlines.iter().flat_map(|it| &it.ways).copied().collect());
    let ways = each(blocks, if wanted.is_empty() { &[] } else { &with_ways }, watch, |block| {
        let (mut found, mut wanted) = (Vec::new(), Cursor::new(&wanted));
        block.ways(|id, _, steps| found.extend(wanted.holds(id).then(|| (id, corners(steps)))));
        found
    })?;
    let ways: std::collections::HashMap<_, _> = ways.into_iter().flatten().collect();
    for Outline { corners, ways: own, .. } in &mut outlines {
        corners.extend(own.iter().filter_map(|id| ways.get(id)).flatten());
    }

    let unplaced = outlines.iter().flat_map(|it| &it.corners).filter(|it| it.1.is_none());
    let wanted = sorted(unplaced.map(|it| it.0).collect());
    let mut nodes = each(blocks, &with_nodes, watch, |block| {
        let (mut found, mut wanted) = (Vec::new(), Cursor::new(&wanted));
        block.nodes(|id, _| wanted.holds(id), |id, point, _| found.push((id, point)));
        found
    })?
    .concat();
    nodes.par_sort_unstable_by_key(|node| node.0);
    let placed = outlines.into_par_iter().filter_map(|Outline { door, corners, .. }| {
        let look_up =
            |id| nodes.binary_search_by_key(&id, |node| node.0).ok().map(|it| nodes[it].1);
        let points = Vec::from_iter(
            corners
                .iter()
                .filter_map(|&(id, point)| point.or_else(|| look_up(id)))
                .map(Point::degrees),
        );
        let mean =
            |axis: fn(&LatLon) -> f64| points.iter().map(axis).sum::<f64>() / points.len() as f64;
        (!points.is_empty())
            .then(|| Door { at: LatLon { lat: mean(|it| it.lat), lon: mean(|it| it.lon) }, ..door })
    });
    Ok(placed.collect())
}

fn each<T: Send + Sync>(
    blocks: &Blocks,
    indices: &[usize],
    watch: &Watch,
    take: impl Fn(&Block) -> T + Sync,
) -> Result<Vec<T>, Error> {
    let done = AtomicUsize::new(0);
    let step = || watch.step("reading the addresses", done.fetch_add(1, Relaxed), indices.len());
    blocks.each(indices, &step, take)
}

fn corners(steps: &mut Steps) -> Vec<(Id, Option<Point>)> {
    let mut all = Vec::from_iter(steps);
    if all.len() > 1 && all[0] == all[all.len() - 1] {
        all.pop();
    }
    all.iter().copied().step_by(all.len().div_ceil(CORNERS).max(1)).collect()
}

fn outlines(block: &Block) -> Vec<Outline> {
    let mut all = Vec::new();
    let on = |corners| move |door| Outline { door, corners, ways: Vec::new() };
    block.nodes(
        |_, _| true,
        |id, point, tags| all.extend(house(tags).map(|door| on(vec![(id, Some(point))])(door))),
    );
    block.ways(|_, tags, steps| match (house(tags), tags.get("highway").and(tags.get("name"))) {
        (Some(door), _) => all.push(on(corners(steps))(door)),
        (None, Some(name)) => {
            let steps = Vec::from_iter(steps);
            let others = ["alt_name", "official_name", "name:en", "name:sv", "name:fr", "name:nl"]
                .into_iter()
                .filter_map(|key| tags.get(key));
            let door = Door {
                street: name.into(),
                other_names: others.filter(|it| *it != name).map(Into::into).collect(),
                ..Door::default()
            };
            all.push(on(Vec::from_iter(steps.get(steps.len() / 2).copied()))(door));
        }
        _ => {}
    });
    block.relations(|tags, members| {
        let ways = members
            .filter(|it| it.kind == RelMemberType::Way && it.role != "inner")
            .map(|it| it.id);
        all.extend(house(tags).map(|door| Outline {
            door,
            corners: Vec::new(),
            ways: ways.collect(),
        }));
    });
    all
}

fn house(tags: &Tags) -> Option<Door> {
    let (number, text) = (tags.get("addr:housenumber")?, |key| tags.get(key).unwrap_or("").into());
    let street = tags.get("addr:street").or(tags.get("addr:place"))?.into();
    Some(Door {
        street,
        number: number.into(),
        postcode: text("addr:postcode"),
        town: text("addr:city"),
        ..Door::default()
    })
}
