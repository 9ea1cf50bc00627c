//! Reads from an extract what one profile needs: its ways, their nodes, and turn restrictions.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use osmpbf::{PrimitiveBlock, RelMemberType, Relation};
use rayon::prelude::*;

use super::blocks::Blocks;
use super::point::Point;
use super::rules::{Command, NodeRule, Tags, WayRule, ferry_seconds};
use crate::model::Error;
use crate::roads::{Profile, Watch};

pub(super) type Id = i64;

pub(super) struct Way {
    pub(super) id: Id,
    pub(super) nodes: Vec<Id>,
    pub(super) rule: WayRule,
    /// How long a ferry takes from end to end.
    pub(super) seconds: Option<f32>,
}

pub(super) struct Node {
    pub(super) id: Id,
    pub(super) point: Point,
    pub(super) rule: NodeRule,
}

pub(super) struct Restriction {
    pub(super) command: Command,
    pub(super) from: Vec<Id>,
    pub(super) via_node: Option<Id>,
    pub(super) via_ways: Vec<Id>,
    pub(super) to: Vec<Id>,
}

#[derive(Default)]
pub(super) struct Extract {
    /// Ordered by id.
    pub(super) ways: Vec<Way>,
    /// Ordered by id. A way that leaves the extract may name others.
    pub(super) nodes: Vec<Node>,
    pub(super) restrictions: Vec<Restriction>,
}

/// Which nodes are needed is known only from the ways, which follow them in nearly every file. So
/// the blocks are read from the end, up to the first of nodes alone.
pub(super) fn read(blocks: &Blocks, profile: Profile, watch: &Watch) -> Result<Extract, Error> {
    let reader = Reader { blocks, profile, watch, done: AtomicUsize::new(0) };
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
    extract.ways.par_sort_by_key(|way| way.id);
    extract.ways.dedup_by_key(|way| way.id);
    Ok(extract)
}

struct Reader<'a> {
    blocks: &'a Blocks<'a>,
    profile: Profile,
    watch: &'a Watch,
    done: AtomicUsize,
}

impl Reader<'_> {
    fn read<T>(&self, index: usize, take: impl FnOnce(&PrimitiveBlock) -> T) -> Result<T, Error> {
        let (done, all) = (self.done.fetch_add(1, Relaxed), self.blocks.len());
        self.watch.step("reading the extract", done.min(all), all)?;
        self.blocks.read(index, take)
    }

    /// Gives those of the blocks that hold nodes.
    fn add_ways(&self, indices: Range<usize>, extract: &mut Extract) -> Result<Vec<usize>, Error> {
        let take = |block: &PrimitiveBlock| (ways_in(block, self.profile), has_nodes(block));
        let parts = indices.clone().into_par_iter().map(|index| self.read(index, take));
        let mut node_blocks = Vec::new();
        for (index, (part, has_nodes)) in indices.zip(parts.collect::<Result<Vec<_>, _>>()?) {
            extract.ways.extend(part.ways);
            extract.restrictions.extend(part.restrictions);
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
        let mut wanted: Vec<Id> = extract.ways.iter().flat_map(|way| &way.nodes).copied().collect();
        wanted.par_sort_unstable();
        wanted.dedup();
        let parts = indices.par_iter().map(|&index| {
            self.read(index, |block| {
                let missed = (index < unread && has_ways(block)).then_some(index);
                (nodes_in(block, &wanted, self.profile), missed)
            })
        });
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        let last_missed = parts.iter().filter_map(|part| part.1).max();
        extract.nodes = Vec::with_capacity(wanted.len());
        extract.nodes.extend(parts.into_iter().flat_map(|part| part.0));
        extract.nodes.par_sort_by_key(|node| node.id);
        extract.nodes.dedup_by_key(|node| node.id);
        Ok(last_missed)
    }
}

fn has_nodes(block: &PrimitiveBlock) -> bool {
    block.groups().any(|group| group.nodes().len() + group.dense_nodes().len() > 0)
}

fn has_ways(block: &PrimitiveBlock) -> bool {
    block.groups().any(|group| group.ways().len() + group.relations().len() > 0)
}

/// A block's strings. The library's own look-up drops all tags after one that is not UTF-8.
struct Strings<'a>(Vec<&'a str>);

impl<'a> Strings<'a> {
    fn of(block: &'a PrimitiveBlock) -> Self {
        Self(block.raw_stringtable().iter().map(|it| str::from_utf8(it).unwrap_or("")).collect())
    }

    fn tag(&self, (key, value): (u32, u32)) -> (&'a str, &'a str) {
        let text = |index: u32| self.0.get(index as usize).copied().unwrap_or("");
        (text(key), text(value))
    }
}

fn ways_in(block: &PrimitiveBlock, profile: Profile) -> Extract {
    let (strings, mut tags, mut part) = (Strings::of(block), Tags::default(), Extract::default());
    for group in block.groups() {
        for way in group.ways() {
            tags.refill(way.raw_tags().map(|tag| strings.tag(tag)));
            if let Some(rule) = WayRule::of(&tags, profile) {
                let seconds = rule.is_ferry().then(|| ferry_seconds(&tags)).flatten();
                let mut nodes: Vec<Id> = way.refs().collect();
                nodes.dedup();
                part.ways.push(Way { id: way.id(), nodes, rule, seconds });
            }
        }
        for relation in group.relations() {
            tags.refill(relation.raw_tags().map(|tag| strings.tag(tag)));
            let command = Command::of(&tags, profile);
            part.restrictions.extend(command.map(|command| restriction(&relation, command)));
        }
    }
    part
}

fn restriction(relation: &Relation, command: Command) -> Restriction {
    let members = |role: &str, kind: RelMemberType| {
        let fitting = relation.members().filter(|it| it.member_type == kind);
        fitting.filter(|it| it.role().is_ok_and(|it| it == role)).map(|it| it.member_id).collect()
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

fn nodes_in(block: &PrimitiveBlock, wanted: &[Id], profile: Profile) -> Vec<Node> {
    let (strings, mut tags, mut nodes) = (Strings::of(block), Tags::default(), Vec::new());
    let mut wanted = Cursor { ids: wanted, next: 0 };
    let mut add = |id, lat, lon, raw_tags: &mut dyn Iterator<Item = (u32, u32)>| {
        if let Some(point) = Point::from_nanodegrees(lat, lon) {
            tags.refill(raw_tags.map(|tag| strings.tag(tag)));
            nodes.push(Node { id, point, rule: NodeRule::of(&tags, profile) });
        }
    };
    for group in block.groups() {
        for node in group.dense_nodes().filter(|node| wanted.holds(node.id())) {
            let mut raw_tags = node.raw_tags().map(|(key, value)| (key as u32, value as u32));
            add(node.id(), node.nano_lat(), node.nano_lon(), &mut raw_tags);
        }
        for node in group.nodes().filter(|node| wanted.holds(node.id())) {
            add(node.id(), node.nano_lat(), node.nano_lon(), &mut node.raw_tags());
        }
    }
    nodes
}

/// Looks ids up in a sorted list, at no cost while they come in rising order.
struct Cursor<'a> {
    ids: &'a [Id],
    next: usize,
}

impl Cursor<'_> {
    fn holds(&mut self, id: Id) -> bool {
        let is_in_place = (self.next == 0 || self.ids[self.next - 1] < id)
            && self.ids.get(self.next).is_none_or(|&next| id <= next);
        if !is_in_place {
            self.next = self.ids.partition_point(|&other| other < id);
        }
        let is_held = self.ids.get(self.next) == Some(&id);
        self.next += usize::from(is_held);
        is_held
    }
}
