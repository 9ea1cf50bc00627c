//! The roads of one profile, cut into links that meet only at their ends.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;

use super::area::Area;
use super::extract::{Extract, Id, Node, Way};
use super::paths::Lists;
use super::point::{Point, piece_lengths};
use super::rules::{Direction, NodeRule, Passage, WayRule};

/// A link in one direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge(pub(super) u32);

impl Edge {
    pub(super) fn new(link: usize, direction: Direction) -> Self {
        Self(2 * link as u32 + direction as u32)
    }

    pub(super) fn link(self) -> usize {
        self.0 as usize / 2
    }

    pub(super) fn direction(self) -> Direction {
        Direction::BOTH[self.0 as usize % 2]
    }

    pub(super) fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A stretch of one way, with no junction, barrier or signal inside it.
pub(super) struct Link {
    pub(super) way: Id,
    pub(super) rule: WayRule,
    pub(super) metres: f32,
    points: Range<u32>,
    /// The junction where an edge in each direction begins.
    ends: [u32; 2],
    /// The bearing in which it leaves that junction.
    bearings: [f32; 2],
}

pub(super) struct Junction {
    pub(super) node: Id,
    pub(super) rule: NodeRule,
}

pub(super) struct Map {
    pub(super) links: Vec<Link>,
    pub(super) junctions: Vec<Junction>,
    /// The junctions from which roads lead out of the area that it was cut to.
    pub(super) border: Vec<u32>,
    points: Vec<Point>,
    /// For each junction, the edges that begin there, closed ones too.
    leaving: Lists<Edge>,
}

impl Map {
    pub(super) fn new(extract: &Extract, area: Area) -> Self {
        let within =
            || extract.nodes.iter().filter(|it| area.holds(it.point.degrees())).copied().collect();
        let nodes: &[Node] = &if area == Area::WHOLE {
            Cow::Borrowed(&extract.nodes[..])
        } else {
            Cow::Owned(within())
        };
        let ways = extract.ways.par_iter().filter(|way| way.bounds.meets(area));
        let mut runs: Vec<_> = ways.flat_map_iter(|way| runs_of(way, nodes)).collect();
        let cut_runs =
            runs.iter().filter(|(way, run)| area != Area::WHOLE && run.len() < way.nodes.len());
        let at_border: Vec<u32> =
            cut_runs.flat_map(|(way, run)| loose_ends(way, run, nodes)).collect();
        runs.retain(|(_, run)| run.len() > 1);
        // Searches are quicker where neighbours on the ground are neighbours in memory.
        runs.par_sort_by_cached_key(|(_, run)| nodes[run[0] as usize].point.z_order());

        let mut uses = vec![0u8; nodes.len()];
        at_border.iter().for_each(|&node| uses[node as usize] = 2);
        for (_, run) in &runs {
            for &node in run.iter().chain([&run[0], &run[run.len() - 1]]) {
                uses[node as usize] = uses[node as usize].saturating_add(1);
            }
        }
        let is_junction =
            |node: u32| uses[node as usize] > 1 || nodes[node as usize].rule != NodeRule::default();

        let (mut links, mut junctions, mut points) = (Vec::new(), Vec::new(), Vec::new());
        let mut numbers = vec![u32::MAX; nodes.len()];
        let mut junction_at = |node: u32| {
            let (number, node) = (&mut numbers[node as usize], &nodes[node as usize]);
            if *number == u32::MAX {
                *number = junctions.len() as u32;
                junctions.push(Junction { node: node.id, rule: node.rule });
            }
            *number
        };
        for (way, run) in &runs {
            let first = points.len();
            points.extend(run.iter().map(|&node| nodes[node as usize].point));
            let rule = timed(way, &points[first..]);
            let mut start = 0;
            for end in (1..run.len()).filter(|&index| is_junction(run[index])) {
                let ends = [junction_at(run[start]), junction_at(run[end])];
                let points = (first + start) as u32..(first + end + 1) as u32;
                links.push(Link {
                    way: way.id,
                    rule,
                    metres: 0.0,
                    points,
                    ends,
                    bearings: [0.0; 2],
                });
                start = end;
            }
        }
        links.par_iter_mut().for_each(|link| link.measure(&points));
        let edges = (0..2 * links.len() as u32).map(Edge);
        let start = |edge: Edge| links[edge.link()].ends[edge.direction() as usize];
        let leaving = Lists::grouping(junctions.len(), edges.map(|edge| (start(edge), edge)));
        let border =
            at_border.iter().map(|&node| numbers[node as usize]).filter(|&it| it != u32::MAX);
        Self { links, junctions, border: border.collect(), points, leaving }
    }

    pub(super) fn edge_count(&self) -> usize {
        2 * self.links.len()
    }

    pub(super) fn line(&self, link: usize) -> &[Point] {
        self.links[link].line(&self.points)
    }

    pub(super) fn passage(&self, edge: Edge) -> Option<Passage> {
        self.links[edge.link()].rule.passages[edge.direction() as usize]
    }

    pub(super) fn start(&self, edge: Edge) -> u32 {
        self.links[edge.link()].ends[edge.direction() as usize]
    }

    pub(super) fn end(&self, edge: Edge) -> u32 {
        self.start(edge.reversed())
    }

    pub(super) fn leaving(&self, junction: u32) -> &[Edge] {
        self.leaving.of(junction)
    }

    /// 0 for straight on, a half for a right angle, and 1 for straight back.
    pub(super) fn sharpness(&self, from: Edge, to: Edge) -> f32 {
        let bearing = |edge: Edge| self.links[edge.link()].bearings[edge.direction() as usize];
        (1.0 + (bearing(from.reversed()) - bearing(to)).cos()) / 2.0
    }
}

impl Link {
    fn line<'a>(&self, points: &'a [Point]) -> &'a [Point] {
        &points[self.points.start as usize..self.points.end as usize]
    }

    fn measure(&mut self, points: &[Point]) {
        let line = self.line(points);
        let last = line.len() - 1;
        self.metres = piece_lengths(line).sum::<f64>() as f32;
        self.bearings = [line[0].bearing_to(line[1]), line[last].bearing_to(line[last - 1])];
    }
}

/// The stretches of a way that lie in the extract, as positions in `nodes`.
fn runs_of<'a>(way: &'a Way, nodes: &[Node]) -> Vec<(&'a Way, Vec<u32>)> {
    let mut last = 0;
    let mut position = |&id: &Id| {
        // A way's nodes were often made one after another.
        let is_next = nodes.get(last + 1).is_some_and(|node| node.id == id);
        last = if is_next { last + 1 } else { nodes.binary_search_by_key(&id, |it| it.id).ok()? };
        Some(last as u32)
    };
    let positions: Vec<Option<u32>> = way.nodes.iter().map(&mut position).collect();
    let runs = positions.split(Option::is_none).filter(|run| !run.is_empty());
    runs.map(|run| (way, run.iter().flatten().copied().collect())).collect()
}

/// The nodes of a `run` at which its way goes on outside. A ferry's time holds only for all of it.
fn loose_ends(way: &Way, run: &[u32], nodes: &[Node]) -> Vec<u32> {
    let ends = [(run.first(), way.nodes.first()), (run.last(), way.nodes.last())];
    let is_loose =
        |node: u32, end: Option<&Id>| run.len() == 1 || end != Some(&nodes[node as usize].id);
    match way.seconds {
        Some(_) => run.to_vec(),
        None => ends
            .into_iter()
            .filter_map(|(node, end)| node.copied().filter(|&it| is_loose(it, end)))
            .collect(),
    }
}

/// The way's rule, at the speed that its duration implies. That is for the whole way alone.
fn timed(way: &Way, line: &[Point]) -> WayRule {
    let mut rule = way.rule;
    if let Some(seconds) = way.seconds.filter(|_| line.len() == way.nodes.len()) {
        let speed = piece_lengths(line).sum::<f64>().max(1.0) as f32 / seconds;
        rule.passages.iter_mut().flatten().for_each(|passage| passage.metres_per_second = speed);
    }
    rule
}
