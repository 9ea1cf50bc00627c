//! The places on their roads: the cost between any two, and the line that it follows.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::sync::{Arc as Shared, Mutex, PoisonError};

use super::border;
use super::map::{Edge, Map};
use super::paths::{self, Arc, Graph, Search, Weight};
use super::point::piece_lengths;
use super::rules::Direction;
use super::snap::Anchor;
use super::turns::Turns;
use crate::model::{Error, LatLon, Location, Street, Streets};
use crate::roads::{RowSink, Watch};

pub(super) struct Network {
    pub(super) map: Shared<Map>,
    turns: Shared<Turns>,
    reversed: Graph,
    pub(super) anchors: Vec<Vec<Anchor>>,
    /// The legs that were drawn. A plan that is changed by hand keeps most of them.
    lines: Mutex<HashMap<[Location; 2], Option<Vec<LatLon>>>>,
}

impl Network {
    pub(super) fn new(map: Shared<Map>, turns: Shared<Turns>, anchors: Vec<Vec<Anchor>>) -> Self {
        Self { map, reversed: turns.graph.reversed(), turns, anchors, lines: Mutex::default() }
    }

    /// The arcs out of each place, and those into it.
    fn ends(&self) -> [Vec<Vec<Arc>>; 2] {
        [Self::departures, Self::arrivals].map(|of| {
            let own = |anchors: &Vec<Anchor>| anchors.iter().flat_map(|&it| of(self, it)).collect();
            self.anchors.iter().map(own).collect()
        })
    }

    /// Whether no way between the places would be shorter on the map that this one was cut from. The
    /// `hubs` are places in their midst.
    pub(super) fn is_large_enough(&self, hubs: &[usize]) -> bool {
        if self.map.border.is_empty() {
            return true;
        }
        let ([sources, targets], crossings) =
            (self.ends(), border::crossings(&self.map, &self.turns));
        let edges =
            HashSet::<_>::from_iter(self.anchors.iter().flatten().map(|anchor| anchor.edge));
        let hubs = hubs.iter().filter_map(|&place| Some(sources[place].first()?.vertex));
        crossings.iter().flatten().all(|arc| !edges.contains(&self.turns.edge(arc.vertex)))
            && border::is_far_enough(
                [&self.turns.graph, &self.reversed],
                [&sources, &targets],
                &crossings,
                hubs,
            )
    }

    /// Hands over the rows, and gives the places that the first reaches only by local roads.
    pub(super) fn table(&self, watch: &Watch, take: &mut RowSink) -> Result<Vec<usize>, Error> {
        let places = 0..self.anchors.len();
        let [sources, targets] = self.ends();
        let mut on_edge: HashMap<Edge, Vec<(usize, Anchor)>> = HashMap::new();
        for place in places {
            for &anchor in &self.anchors[place] {
                on_edge.entry(anchor.edge).or_default().push((place, anchor));
            }
        }
        let (mut costs, mut behind_gates) = (Vec::new(), Vec::new());
        let graphs = [&self.turns.graph, &self.reversed];
        paths::table(graphs, &sources, &targets, watch, &mut |from, row| {
            for &start in &self.anchors[from] {
                for &(to, end) in &on_edge[&start.edge] {
                    row[to] = row[to].min(self.directly(start, end).unwrap_or(Weight::MAX));
                }
            }
            row[from] = 0;
            if from == 0 {
                let is_local =
                    |&to: &usize| (self.turns.gauge.local_entry()..Weight::MAX).contains(&row[to]);
                behind_gates = (0..row.len()).filter(is_local).collect();
            }
            costs.clear();
            costs.extend(row.iter().map(|&weight| self.turns.gauge.cost(weight)));
            take(&costs)
        })?;
        Ok(behind_gates)
    }

    fn before(&self, anchor: Anchor) -> Weight {
        self.turns.along(&self.map, anchor.edge, anchor.share)
    }

    /// The vertices that follow `anchor`, with the weight up to each.
    fn departures(&self, anchor: Anchor) -> Vec<Arc> {
        let rest = |arc: &Arc| Arc { weight: arc.weight - self.before(anchor), ..*arc };
        self.turns.graph.of(anchor.edge.0).iter().map(rest).collect()
    }

    /// The vertices that precede `anchor`, with the weight from each.
    fn arrivals(&self, anchor: Anchor) -> Vec<Arc> {
        let weight = self.before(anchor);
        self.turns.vertices(anchor.edge).map(|vertex| Arc { vertex, weight }).collect()
    }

    /// The weight where `end` lies ahead on the same edge.
    fn directly(&self, start: Anchor, end: Anchor) -> Option<Weight> {
        (start.edge == end.edge).then(|| self.before(end).checked_sub(self.before(start)))?
    }

    fn leg(&self, from: usize, to: usize, searches: &mut [Search; 2]) -> Option<Vec<LatLon>> {
        let (starts, ends) = (&self.anchors[from], &self.anchors[to]);
        let sources: Vec<_> = starts.iter().flat_map(|&it| self.departures(it)).collect();
        let targets: Vec<_> = ends.iter().flat_map(|&it| self.arrivals(it)).collect();
        let pairs = starts.iter().flat_map(|&start| ends.iter().map(move |&end| (start, end)));
        let direct =
            pairs.filter_map(|(start, end)| Some((self.directly(start, end)?, start, end)));
        let direct = direct.min_by_key(|direct| direct.0);

        let graphs = [&self.turns.graph, &self.reversed];
        let below = direct.map_or(Weight::MAX, |direct| direct.0);
        let mut line = Vec::new();
        if let Some(path) = paths::between(graphs, [&sources, &targets], below, searches) {
            let (first, last) = (path[0], path[path.len() - 1]);
            let start = lightest(starts, first, |anchor| self.departures(anchor))?;
            let end = lightest(ends, last, |anchor| self.arrivals(anchor))?;
            self.trace(start.edge, start.share, 1.0, &mut line);
            for &vertex in &path[..path.len() - 1] {
                self.trace(self.turns.edge(vertex), 0.0, 1.0, &mut line);
            }
            self.trace(end.edge, 0.0, end.share, &mut line);
        } else {
            let (_, start, end) = direct?;
            self.trace(start.edge, start.share, end.share, &mut line);
        }
        line.dedup();
        // A line has two ends, even between places at one spot.
        line.resize(line.len().max(2), line[0]);
        Some(line)
    }

    /// Adds the part of `edge` between two shares of its length.
    fn trace(&self, edge: Edge, from: f64, to: f64, line: &mut Vec<LatLon>) {
        let mut points = self.map.line(edge.link()).to_vec();
        if edge.direction() == Direction::Backward {
            points.reverse();
        }
        let mut reached = vec![0.0];
        piece_lengths(&points).for_each(|it| reached.push(reached[reached.len() - 1] + it));
        let [from, to] = [from, to].map(|share| share * reached[reached.len() - 1]);
        let at = |metres: f64| match reached.partition_point(|&it| it <= metres) {
            next if next == points.len() => points[next - 1].degrees(),
            next => {
                let share = (metres - reached[next - 1]) / (reached[next] - reached[next - 1]);
                points[next - 1].towards(points[next], share)
            }
        };
        let between = points.iter().zip(&reached).filter(|&(_, &it)| from < it && it < to);
        line.extend([at(from)].into_iter().chain(between.map(|it| it.0.degrees())).chain([at(to)]));
    }
}

/// The anchor with the lightest of the arcs that touch `vertex`.
fn lightest(anchors: &[Anchor], vertex: u32, arcs: impl Fn(Anchor) -> Vec<Arc>) -> Option<Anchor> {
    let all =
        anchors.iter().flat_map(|&anchor| arcs(anchor).into_iter().map(move |it| (anchor, it)));
    all.filter(|(_, arc)| arc.vertex == vertex).min_by_key(|(_, arc)| arc.weight).map(|it| it.0)
}

impl Streets for Network {
    fn legs(&self, path: &[Location]) -> Vec<Option<Vec<LatLon>>> {
        const MOST_KEPT: usize = 50_000;
        let (mut lines, mut searches) =
            (self.lines.lock().unwrap_or_else(PoisonError::into_inner), None);
        if lines.len() > MOST_KEPT {
            lines.clear();
        }
        let mut draw = |[from, to]: [Location; 2]| {
            self.leg(
                from.index(),
                to.index(),
                searches.get_or_insert_with(|| [(); 2].map(|()| Search::new(self.reversed.len()))),
            )
        };
        path.windows(2)
            .map(|leg| lines.entry([leg[0], leg[1]]).or_insert_with_key(|&leg| draw(leg)).clone())
            .collect()
    }

    fn within(&self, south_west: LatLon, north_east: LatLon) -> Vec<Street> {
        let reaches_in = |line: &[LatLon]| {
            let overlaps = |axis: fn(&LatLon) -> f64| {
                line.iter().any(|it| axis(it) >= axis(&south_west))
                    && line.iter().any(|it| axis(it) <= axis(&north_east))
            };
            overlaps(|it| it.lat) && overlaps(|it| it.lon)
        };
        let (mut streets, mut last_way) = (Vec::<Street>::new(), None);
        for (index, link) in self.map.links.iter().enumerate().filter(|it| !it.1.rule.is_ferry()) {
            let line: Vec<_> = self.map.line(index).iter().map(|point| point.degrees()).collect();
            if !reaches_in(&line) {
                continue;
            }
            match streets.last_mut() {
                Some(street)
                    if last_way == Some(link.way) && street.line.last() == line.first() =>
                {
                    street.line.extend(&line[1..]);
                }
                _ => streets.push(Street { line, is_main: link.rule.is_main }),
            }
            last_way = Some(link.way);
        }
        streets
    }
}

impl fmt::Debug for Network {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Network").field("links", &self.map.links.len()).finish_non_exhaustive()
    }
}
