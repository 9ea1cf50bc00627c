//! The nodes, ways and relations of one block, whether the extract is PBF or XML.

use osmpbf::{PrimitiveBlock, RelMemberType};
use rayon::prelude::*;

use super::point::Point;
use super::rules::Tags;

pub(super) type Id = i64;

/// A way's nodes, each with its position where the way carries that.
pub(super) type Steps<'a> = dyn Iterator<Item = (Id, Option<Point>)> + 'a;

#[derive(Clone)]
pub(super) struct Member {
    pub(super) kind: RelMemberType,
    pub(super) id: Id,
    pub(super) role: String,
}

/// As XML states it.
pub(super) struct Element {
    pub(super) id: Id,
    pub(super) tags: Vec<(String, String)>,
    pub(super) shape: Shape,
}

pub(super) enum Shape {
    Node(Option<Point>),
    Way(Vec<(Id, Option<Point>)>),
    Relation(Vec<Member>),
}

pub(super) enum Block<'a> {
    /// With its strings. The library's own look-up drops all tags after one that is not UTF-8.
    Packed(&'a PrimitiveBlock, Vec<&'a str>),
    Written(&'a [Element]),
}

impl Element {
    fn tags(&self) -> impl Iterator<Item = (&str, &str)> {
        self.tags.iter().map(|(key, value)| (&**key, &**value))
    }
}

fn tag<'a>(strings: &[&'a str], (key, value): (u32, u32)) -> (&'a str, &'a str) {
    let text = |index: u32| strings.get(index as usize).copied().unwrap_or("");
    (text(key), text(value))
}

impl<'a> Block<'a> {
    pub(super) fn packed(block: &'a PrimitiveBlock) -> Self {
        let strings = block.raw_stringtable().iter().map(|it| str::from_utf8(it).unwrap_or(""));
        Self::Packed(block, strings.collect())
    }

    pub(super) fn has_nodes(&self) -> bool {
        match self {
            Self::Packed(block, _) => {
                block.groups().any(|it| it.nodes().len() + it.dense_nodes().len() > 0)
            }
            Self::Written(all) => all.iter().any(|it| matches!(it.shape, Shape::Node(_))),
        }
    }

    /// Or relations.
    pub(super) fn has_ways(&self) -> bool {
        match self {
            Self::Packed(block, _) => {
                block.groups().any(|it| it.ways().len() + it.relations().len() > 0)
            }
            Self::Written(all) => all.iter().any(|it| !matches!(it.shape, Shape::Node(_))),
        }
    }

    pub(super) fn nodes(
        &self,
        mut wants: impl FnMut(Id, Point) -> bool,
        mut take: impl FnMut(Id, Point, &Tags),
    ) {
        let mut tags = Tags::default();
        let mut add =
            |id, point: Option<Point>, own: &mut dyn Iterator<Item = (&'a str, &'a str)>| {
                if let Some(point) = point.filter(|&point| wants(id, point)) {
                    tags.refill(own);
                    take(id, point, &tags);
                }
            };
        match self {
            Self::Packed(block, strings) => {
                for group in block.groups() {
                    for node in group.dense_nodes() {
                        let mut own = node
                            .raw_tags()
                            .map(|(key, value)| tag(strings, (key as u32, value as u32)));
                        add(
                            node.id(),
                            Point::from_nanodegrees(node.nano_lat(), node.nano_lon()),
                            &mut own,
                        );
                    }
                    for node in group.nodes() {
                        let mut own = node.raw_tags().map(|it| tag(strings, it));
                        add(
                            node.id(),
                            Point::from_nanodegrees(node.nano_lat(), node.nano_lon()),
                            &mut own,
                        );
                    }
                }
            }
            Self::Written(all) => {
                for element in *all {
                    if let Shape::Node(point) = element.shape {
                        add(element.id, point, &mut element.tags());
                    }
                }
            }
        }
    }

    pub(super) fn ways(&self, mut take: impl FnMut(Id, &Tags, &mut Steps)) {
        let mut tags = Tags::default();
        match self {
            Self::Packed(block, strings) => {
                for way in block.groups().flat_map(|group| group.ways()) {
                    tags.refill(way.raw_tags().map(|it| tag(strings, it)));
                    let mut points = way
                        .node_locations()
                        .map(|it| Point::from_nanodegrees(it.nano_lat(), it.nano_lon()));
                    take(way.id(), &tags, &mut way.refs().map(|id| (id, points.next().flatten())));
                }
            }
            Self::Written(all) => {
                for element in *all {
                    if let Shape::Way(steps) = &element.shape {
                        tags.refill(element.tags());
                        take(element.id, &tags, &mut steps.iter().copied());
                    }
                }
            }
        }
    }

    pub(super) fn relations(&self, mut take: impl FnMut(&Tags, &mut dyn Iterator<Item = Member>)) {
        let mut tags = Tags::default();
        match self {
            Self::Packed(block, strings) => {
                for relation in block.groups().flat_map(|group| group.relations()) {
                    tags.refill(relation.raw_tags().map(|it| tag(strings, it)));
                    let member = |it: osmpbf::RelMember| Member {
                        role: it.role().unwrap_or("").into(),
                        kind: it.member_type,
                        id: it.member_id,
                    };
                    take(&tags, &mut relation.members().map(member));
                }
            }
            Self::Written(all) => {
                for element in *all {
                    if let Shape::Relation(members) = &element.shape {
                        tags.refill(element.tags());
                        take(&tags, &mut members.iter().cloned());
                    }
                }
            }
        }
    }
}

/// Each once, as a [`Cursor`] wants them.
pub(super) fn sorted(mut ids: Vec<Id>) -> Vec<Id> {
    ids.par_sort_unstable();
    ids.dedup();
    ids
}

/// Looks ids up in a sorted list, at no cost while they come in rising order.
pub(super) struct Cursor<'a> {
    ids: &'a [Id],
    next: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(ids: &'a [Id]) -> Self {
        Self { ids, next: 0 }
    }

    pub(super) fn holds(&mut self, id: Id) -> bool {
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
