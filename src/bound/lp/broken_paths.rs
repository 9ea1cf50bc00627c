//! Finds paths that a solution of the LP follows, though a route on one would break a limit.
//!
//! These cuts are weak, but they reject every whole solution that breaks any limit. They are
//! Ascheuer, Fischetti and Grötschel's tournaments: an arc from any earlier stop counts as a link.

use super::core::Support;
use super::inequality::{Inequality, Kind, Region};
use super::setting::Setting;
use crate::bound::limits::Needs;
use crate::bound::teams::Teams;
use crate::model::{Cost, Network, Node, RouteLimits};

/// A path's links may lack up to this much in all: a tighter bound, against rounds that gain little.
const MOST_LACK: f64 = 0.9;
/// The links that the search from one arc may try beyond one for each stop.
const MOST_DETOURS: usize = 200;

pub(super) fn broken_paths(setting: &Setting, support: &Support) -> Vec<Inequality> {
    let (network, teams) = (setting.network, setting.teams);
    let Some(needs) = setting.needs else { return Vec::new() };
    let (mut leaving, mut entering) =
        (vec![Vec::new(); network.node_count()], vec![Vec::new(); network.node_count()]);
    for &(from, to, value) in support {
        leaving[from].push((to, value));
        entering[to].push((from, value));
    }
    let leaders: Vec<Node> = teams.of_depots().iter().map(|team| team[0]).collect();
    let graph = Graph { network, teams, needs, leaders, leaving, entering };
    let search = |start: Option<Node>, first: Node, lack: f64| {
        let mut path =
            Path { start, stops: Vec::new(), tries: network.stop_count() + MOST_DETOURS };
        let cost = start
            .map_or_else(|| graph.drive(&needs.outward, first), |it| network.travel(it, first));
        graph.arrive(&mut path, first, Walked { lack, cost, load: 0 })
    };
    let anywhere = network.stops().filter_map(|first| search(None, first, 0.0));
    let from_starts = support.iter().filter(|arc| network.is_depot(arc.0));
    let from_starts = from_starts.filter_map(|&(start, first, value)| {
        search(Some(start), first, if network.is_depot(first) { 0.0 } else { 1.0 - value })
    });
    anywhere.chain(from_starts).collect()
}

struct Graph<'a> {
    network: &'a Network<'a>,
    teams: &'a Teams,
    needs: &'a Needs,
    leaders: Vec<Node>,
    leaving: Vec<Vec<(Node, f64)>>,
    entering: Vec<Vec<(Node, f64)>>,
}

struct Path {
    /// `None` for a path within any route.
    start: Option<Node>,
    stops: Vec<Node>,
    tries: usize,
}

#[derive(Clone, Copy)]
struct Walked {
    lack: f64,
    cost: Cost,
    load: Cost,
}

impl Graph<'_> {
    /// The lists are empty where no cost has a limit.
    fn drive(&self, drives: &[Cost], stop: Node) -> Cost {
        drives.get(stop.index()).copied().unwrap_or(0)
    }

    /// The first cut that a depth-first search finds. `walked` includes the arc into `node`.
    fn arrive(&self, path: &mut Path, node: Node, mut walked: Walked) -> Option<Inequality> {
        let network = self.network;
        path.tries = path.tries.checked_sub(1).filter(|_| walked.lack < MOST_LACK)?;
        if network.is_depot(node) {
            return self.is_broken(path, walked, true).then(|| self.cut(path, Some(node)));
        }
        path.stops.push(node);
        walked.load += network.demand(node);
        let depot_subproblem = walked.cost.saturating_add(self.drive(&self.needs.inward, node));
        let has_link = path.start.is_some() || path.stops.len() > 1;
        if has_link && self.is_broken(path, Walked { cost: depot_subproblem, ..walked }, false) {
            return Some(self.cut(path, None));
        }
        for &(next, value) in &self.leaving[node] {
            if path.stops.contains(&next) {
                continue;
            }
            let from_path = self.entering[next].iter().filter(|arc| path.stops.contains(&arc.0));
            let link =
                if network.is_depot(next) { value } else { from_path.map(|arc| arc.1).sum() };
            let cost = walked.cost.saturating_add(network.travel(node, next));
            let further = Walked { lack: walked.lack + 1.0 - link, cost, ..walked };
            if let Some(cut) = self.arrive(path, next, further) {
                return Some(cut);
            }
        }
        path.stops.pop();
        None
    }

    fn is_broken(&self, path: &Path, walked: Walked, has_ended: bool) -> bool {
        let (stops, is_whole) = (path.stops.len(), has_ended && path.start.is_some());
        let breaks = |limits: RouteLimits| {
            (is_whole && stops < limits.min_stops)
                || stops > limits.max_stops
                || walked.load > limits.capacity
                || walked.cost > limits.max_cost
        };
        match path.start {
            Some(start) => breaks(self.network.limits(start)),
            None => self.leaders.iter().all(|&depot| breaks(self.network.limits(depot))),
        }
    }

    fn cut(&self, path: &Path, end: Option<Node>) -> Inequality {
        let (stops, team) = (&path.stops, |node| self.teams.of(node).to_vec());
        let first = path.start.zip(stops.first());
        let first = first.map(|(start, &stop)| Region::new(team(start), vec![stop]));
        let later = (1..stops.len()).map(|at| Region::new(stops[..at].to_vec(), vec![stops[at]]));
        let last = end.zip(stops.last().copied().or(path.start));
        let last = last.map(|(end, before)| Region::new(team(before), team(end)));
        Inequality {
            kind: Kind::BrokenPath,
            regions: first.into_iter().chain(later).chain(last).collect(),
            times: end.map_or(1, |end| self.teams.led_by(end)),
        }
    }
}
