//! Reads from an extract what one profile needs: its ways, their nodes, and turn restrictions.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use osmpbf::RelMemberType;
use rayon::prelude::*;

use super::blocks::Blocks;
use super::elements::{Block, Cursor, Member};
use super::point::Point;
use super::rules::{Command, NodeRule, WayRule, ferry_seconds};
use crate::model::Error;
use crate::roads::{Bulk, Profile, Watch};

pub(super) use super::elements::Id;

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
    /// The nodes whose positions the ways carry.
    carried: Vec<(Id, Point)>,
}

/// Which nodes are needed is known only from the ways, which follow them in nearly every file. So
/// the blocks are read from the end, up to the first of nodes alone.
pub(super) fn read(
    blocks: &Blocks,
    (profile, bulk): (Profile, Bulk),
    watch: &Watch,
) -> Result<Extract, Error> {
    let reader = Reader { blocks, profile, bulk, watch, done: AtomicUsize::new(0) };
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
    bulk: Bulk,
    watch: &'a Watch,
    done: AtomicUsize,
}

impl Reader<'_> {
    fn read<T>(&self, index: usize, take: impl FnOnce(&Block) -> T) -> Result<T, Error> {
        let (done, all) = (self.done.fetch_add(1, Relaxed), self.blocks.len());
        self.watch.step("reading the extract", done.min(all), all)?;
        self.blocks.read(index, take)
    }

    /// Gives those of the blocks that hold nodes.
    fn add_ways(&self, indices: Range<usize>, extract: &mut Extract) -> Result<Vec<usize>, Error> {
        let take = |block: &Block| (self.ways_in(block), block.has_nodes());
        let parts = indices.clone().into_par_iter().map(|index| self.read(index, take));
        let mut node_blocks = Vec::new();
        for (index, (part, has_nodes)) in indices.zip(parts.collect::<Result<Vec<_>, _>>()?) {
            extract.ways.extend(part.ways);
            extract.restrictions.extend(part.restrictions);
            extract.carried.extend(part.carried);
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
                let missed = (index < unread && block.has_ways()).then_some(index);
                (self.nodes_in(block, &wanted), missed)
            })
        });
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        let last_missed = parts.iter().filter_map(|part| part.1).max();
        extract.nodes = Vec::with_capacity(wanted.len());
        extract.nodes.extend(parts.into_iter().flat_map(|part| part.0));
        let bare = |&(id, point): &(Id, Point)| Node { id, point, rule: NodeRule::default() };
        extract.nodes.extend(extract.carried.iter().map(bare));
        extract.nodes.par_sort_by_key(|node| node.id);
        extract.nodes.dedup_by_key(|node| node.id);
        Ok(last_missed)
    }

    fn ways_in(&self, block: &Block) -> Extract {
        let mut part = Extract::default();
        block.ways(|id, tags, steps| {
            let Some(rule) = WayRule::of(tags, self.profile, self.bulk) else { return };
            let seconds = rule.is_ferry().then(|| ferry_seconds(tags)).flatten();
            let steps =
                steps.inspect(|&(id, point)| part.carried.extend(point.map(|point| (id, point))));
            let mut nodes: Vec<Id> = steps.map(|step| step.0).collect();
            nodes.dedup();
            part.ways.push(Way { id, nodes, rule, seconds });
        });
        block.relations(|tags, members| {
            let command = Command::of(tags, self.profile);
            part.restrictions
                .extend(command.map(|command| restriction(&Vec::from_iter(members), command)));
        });
        part
    }

    fn nodes_in(&self, block: &Block, wanted: &[Id]) -> Vec<Node> {
        let (mut wanted, mut nodes) = (Cursor::new(wanted), Vec::new());
        block.nodes(
            |id| wanted.holds(id),
            |id, point, tags| {
                nodes.push(Node { id, point, rule: NodeRule::of(tags, self.profile, self.bulk) })
            },
        );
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
