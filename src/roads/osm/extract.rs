//! Reads from an extract what one profile needs: its ways, their nodes, and turn restrictions.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use osmpbf::RelMemberType;
use rayon::prelude::*;

use super::area::Area;
use super::blocks::Blocks;
use super::elements::{Block, Cursor, Member, sorted};
use super::point::Point;
use super::rules::{Command, NodeRule, WayRule, ferry_seconds};
use crate::model::Error;
use crate::roads::{Bulk, Profile, Watch};

pub(super) use super::elements::Id;

/// Fewer blocks that are read twice, against threads that wait for each other.
const BLOCKS_PER_THREAD: usize = 16;

#[derive(serde::Serialize, serde::Deserialize)]
pub(super) struct Way {
    pub(super) id: Id,
    pub(super) nodes: Vec<Id>,
    pub(super) rule: WayRule,
    /// How long a ferry takes from end to end.
    pub(super) seconds: Option<f32>,
    /// It holds those of its nodes that were read.
    pub(super) bounds: Area,
}

#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub(super) struct Node {
    pub(super) id: Id,
    pub(super) point: Point,
    pub(super) rule: NodeRule,
}

#[derive(serde::Serialize, serde::Deserialize)]
pub(super) struct Restriction {
    pub(super) command: Command,
    pub(super) from: Vec<Id>,
    pub(super) via_node: Option<Id>,
    pub(super) via_ways: Vec<Id>,
    pub(super) to: Vec<Id>,
}

#[derive(Default, serde::Serialize, serde::Deserialize)]
pub(super) struct Extract {
    /// Ordered by id.
    pub(super) ways: Vec<Way>,
    /// Ordered by id. A way that leaves the extract may name others.
    pub(super) nodes: Vec<Node>,
    pub(super) restrictions: Vec<Restriction>,
    /// The nodes whose positions the ways carry.
    #[serde(skip)]
    carried: Vec<(Id, Point)>,
}

/// The ways that have a node in the `area`, and their nodes there.
pub(super) fn read(
    blocks: &Blocks,
    (profile, bulk): (Profile, Bulk),
    area: Area,
    watch: &Watch,
) -> Result<Extract, Error> {
    let reader = Reader { blocks, profile, bulk, area, watch, done: AtomicUsize::new(0) };
    let mut extract = if area == Area::WHOLE { read_whole(&reader) } else { read_within(&reader) }?;
    extract.ways.par_sort_by_key(|way| way.id);
    extract.ways.dedup_by_key(|way| way.id);
    Ok(extract)
}

/// Which nodes are needed is known only from the ways, which follow them in nearly every file. So
/// the blocks are read from the end, up to the first of nodes alone.
fn read_whole(reader: &Reader) -> Result<Extract, Error> {
    let blocks = reader.blocks;
    let mut extract = Extract::default();
    let (mut unread, mut node_blocks) = (blocks.len(), Vec::new());
    while unread > 0 && node_blocks.is_empty() {
        let batch = unread.saturating_sub(2 * rayon::current_num_threads())..unread;
        unread = batch.start;
        node_blocks = reader.add_ways(batch, &mut extract)?;
    }
    node_blocks.extend(0..unread);
    let last_with_ways = reader.set_nodes(&node_blocks, unread, &mut extract)?;
    if let Some(last) = last_with_ways {
        reader.add_ways(0..last + 1, &mut extract)?;
        reader.set_nodes(&node_blocks, 0, &mut extract)?;
    }
    Ok(extract)
}

/// Here the nodes tell which ways are needed. Where they come first, nearly every block is read once.
fn read_within(reader: &Reader) -> Result<Extract, Error> {
    let (all, mut near) = (Vec::from_iter(0..reader.blocks.len()), Near::default());
    let nodes =
        |block: &Block| reader.nodes_in(block, |_, point| reader.area.holds(point.degrees()));
    let mut with_ways = Vec::new();
    let mut batches = all.chunks(BLOCKS_PER_THREAD * rayon::current_num_threads());
    while with_ways.is_empty()
        && let Some(batch) = batches.next()
    {
        for (&index, (own, has_ways)) in
            batch.iter().zip(reader.each(batch, |it| (nodes(it), it.has_ways()))?)
        {
            near.nodes.extend(own);
            with_ways.extend(has_ways.then_some(index));
        }
    }
    let unread = batches.flatten().next().map_or(all.len(), |&index| index);
    with_ways.extend(unread..all.len());
    near.get_ready();
    let ways = |near: &Near| {
        reader.each(&with_ways, |it| (reader.ways_in(it, |id| near.point(id)), nodes(it)))
    };
    let (mut parts, known) = (ways(&near)?, near.nodes.len());
    let late = parts.iter().zip(&with_ways).filter(|(_, index)| **index >= unread);
    near.nodes.extend(late.flat_map(|((_, nodes), _)| nodes));
    if near.nodes.len() > known {
        near.get_ready();
        parts = ways(&near)?;
    }
    let mut extract = Extract::default();
    parts.into_iter().for_each(|(part, _)| extract.add(part));
    let wanted = extract.wanted();
    let mut is_wanted = Cursor::new(&wanted);
    near.nodes.retain(|node| is_wanted.holds(node.id));
    extract.set_nodes(near.nodes);
    let kept = std::collections::HashSet::<_>::from_iter(extract.ways.iter().map(|way| way.id));
    extract.restrictions.retain(|it| it.from.iter().any(|way| kept.contains(way)));
    Ok(extract)
}

fn sort(nodes: &mut [Node]) {
    nodes.par_sort_by_key(|node| node.id);
}

/// The nodes of an area. Nearly all that are asked for lie elsewhere, which one bit tells.
#[derive(Default)]
struct Near {
    nodes: Vec<Node>,
    /// By the low bits of their ids.
    marks: Vec<u64>,
}

impl Near {
    const WORDS: usize = 1 << 22;

    fn mark(id: Id) -> (usize, u64) {
        (id as usize / 64 % Self::WORDS, 1 << (id as usize % 64))
    }

    fn get_ready(&mut self) {
        sort(&mut self.nodes);
        self.marks = vec![0; Self::WORDS];
        let marks = self.nodes.iter().map(|node| Self::mark(node.id));
        marks.for_each(|(word, bit)| self.marks[word] |= bit);
    }

    #[inline]
    fn point(&self, id: Id) -> Option<Point> {
        let (word, bit) = Self::mark(id);
        let find = || self.nodes.binary_search_by_key(&id, |node| node.id).ok();
        (self.marks[word] & bit != 0).then(find)?.map(|place| self.nodes[place].point)
    }
}

impl Extract {
    fn add(&mut self, part: Self) {
        self.ways.extend(part.ways);
        self.restrictions.extend(part.restrictions);
        self.carried.extend(part.carried);
    }

    /// The ids of its ways' nodes, in rising order.
    fn wanted(&self) -> Vec<Id> {
        sorted(self.ways.iter().flat_map(|way| &way.nodes).copied().collect())
    }

    fn set_nodes(&mut self, nodes: Vec<Node>) {
        let bare = |&(id, point): &(Id, Point)| Node { id, point, rule: NodeRule::default() };
        self.nodes = nodes;
        self.nodes.extend(self.carried.iter().map(bare));
        sort(&mut self.nodes);
        self.nodes.dedup_by_key(|node| node.id);
    }
}

struct Reader<'a> {
    blocks: &'a Blocks<'a>,
    profile: Profile,
    bulk: Bulk,
    area: Area,
    watch: &'a Watch,
    done: AtomicUsize,
}

impl Reader<'_> {
    fn each<T: Send + Sync>(
        &self,
        indices: &[usize],
        take: impl Fn(&Block) -> T + Sync,
    ) -> Result<Vec<T>, Error> {
        let all = self.blocks.len();
        let step = || {
            self.watch.step("reading the extract", self.done.fetch_add(1, Relaxed).min(all), all)
        };
        self.blocks.each(indices, &step, take)
    }

    /// Gives those of the blocks that hold nodes.
    fn add_ways(&self, indices: Range<usize>, extract: &mut Extract) -> Result<Vec<usize>, Error> {
        let take = |block: &Block| (self.ways_in(block, |_| None), block.has_nodes());
        let parts = self.each(&Vec::from_iter(indices.clone()), take)?;
        let mut node_blocks = Vec::new();
        for (index, (part, has_nodes)) in indices.zip(parts) {
            extract.add(part);
            node_blocks.extend(has_nodes.then_some(index));
        }
        Ok(node_blocks)
    }

    /// Gives the last block before `unread` that turns out to hold ways or relations.
    fn set_nodes(
        &self,
        indices: &[usize],
        unread: usize,
        extract: &mut Extract,
    ) -> Result<Option<usize>, Error> {
        let wanted = extract.wanted();
        let parts = self.each(indices, |block| {
            let mut wanted = Cursor::new(&wanted);
            (self.nodes_in(block, |id, _| wanted.holds(id)), block.has_ways())
        })?;
        let with_ways = indices.iter().zip(&parts).filter(|(_, (_, has_ways))| *has_ways);
        let last_missed = with_ways.map(|(&index, _)| index).filter(|&index| index < unread).max();
        let mut nodes = Vec::with_capacity(wanted.len());
        nodes.extend(parts.into_iter().flat_map(|part| part.0));
        extract.set_nodes(nodes);
        Ok(last_missed)
    }

    /// In a part of the extract, `near` has the position of each node there.
    fn ways_in(&self, block: &Block, near: impl Fn(Id) -> Option<Point>) -> Extract {
        let (mut part, mut own) = (Extract::default(), Vec::new());
        block.ways(|id, tags, steps| {
            own.clear();
            own.extend(steps);
            let carried = own.iter().filter_map(|&(id, point)| Some((id, point?)));
            let carried = carried.filter(|(_, point)| self.area.holds(point.degrees()));
            let points =
                own.iter().filter_map(|step| near(step.0)).chain(carried.clone().map(|it| it.1));
            let bounds = match self.area {
                Area::WHOLE => Area::WHOLE,
                _ => points.map(Point::degrees).fold(Area::NONE, Area::with),
            };
            let rule = (bounds != Area::NONE).then(|| WayRule::of(tags, self.profile, self.bulk));
            let Some(rule) = rule.flatten() else { return };
            let seconds = rule.is_ferry().then(|| ferry_seconds(tags)).flatten();
            part.carried.extend(carried);
            let mut nodes: Vec<Id> = own.iter().map(|step| step.0).collect();
            nodes.dedup();
            part.ways.push(Way { id, nodes, rule, seconds, bounds });
        });
        block.relations(|tags, members| {
            let command = Command::of(tags, self.profile);
            part.restrictions
                .extend(command.map(|command| restriction(&Vec::from_iter(members), command)));
        });
        part
    }

    fn nodes_in(&self, block: &Block, wants: impl FnMut(Id, Point) -> bool) -> Vec<Node> {
        let mut nodes = Vec::new();
        block.nodes(wants, |id, point, tags| {
            nodes.push(Node { id, point, rule: NodeRule::of(tags, self.profile, self.bulk) })
        });
        nodes
    }
}

fn restriction(members: &[Member], command: Command) -> Restriction {
    let members = |role: &str, kind: RelMemberType| {
        members.iter().filter(|it| it.kind == kind && it.role == role).map(|it| it.id).collect()
    };
    let via_nodes: Vec<Id> = members("via", RelMemberType::Node);
    Restriction {
        command,
        from: members("from", RelMemberType::Way),
        via_node: via_nodes.first().copied(),
        via_ways: members("via", RelMemberType::Way),
        to: members("to", RelMemberType::Way),
    }
}
