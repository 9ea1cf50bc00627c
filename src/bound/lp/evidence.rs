//! States the LP's duals, and the tree of branch and cut, as evidence that the checker can follow.

use std::collections::HashMap;

use super::inequality::{Inequality, Kind, Pool, Region};
use super::tree::{BranchAndCut, ROOT};
use super::units::WholeDuals;
use crate::bound::teams::with_spares;
use crate::model::certificate::{Argument, Duals, Evidence, Step, Tree};
use crate::model::{Network, Node};

impl BranchAndCut<'_> {
    /// The bound on the total, with as much of the tree as it rests on.
    pub(crate) fn argument(&self) -> Argument {
        let bound = self.lower_bound();
        if bound == 0 {
            return Argument::default();
        }
        let mut writer = Writer::new(self.network, &self.pool);
        let mut unwritten = vec![ROOT];
        while let Some(place) = unwritten.pop() {
            let node = &self.nodes[place];
            let is_refuted = node.proof.as_ref().is_some_and(|proof| proof.bound() >= bound);
            // The root's duals also drop the arcs that no later duals were priced against.
            if let Some(proof) = node.proof.as_ref().filter(|_| is_refuted || place == ROOT) {
                let duals = writer.duals(&proof.duals);
                writer.tree.steps.push(Step::Duals(duals));
            }
            let step = match node.parts.filter(|_| !is_refuted) {
                Some([(first, at_most), (second, _)]) => {
                    unwritten.extend([second, first]);
                    writer.branch(&self.pool[at_most])
                }
                None => Step::Close,
            };
            writer.tree.steps.push(step);
        }
        Argument { bound, evidence: Evidence::Tree(with_spares(self.network, writer.tree)) }
    }
}

/// The evidence of `duals` that need no branching.
pub(super) fn without_branches(network: &Network, pool: &Pool, duals: &WholeDuals) -> Tree {
    let mut writer = Writer::new(network, pool);
    let duals = writer.duals(duals);
    writer.tree.closed_by(duals)
}

struct Writer<'a> {
    network: &'a Network<'a>,
    pool: &'a Pool,
    tree: Tree,
    /// Of the cuts written so far. A cut and the branches on its region share one.
    places: HashMap<&'a [Region], usize>,
    paths: HashMap<&'a [Region], usize>,
}

impl<'a> Writer<'a> {
    fn new(network: &'a Network<'a>, pool: &'a Pool) -> Self {
        Self { network, pool, tree: Tree::default(), places: HashMap::new(), paths: HashMap::new() }
    }

    /// A branch on an arc needs no dual, since the checker drops the arcs that it rules out.
    fn duals(&mut self, duals: &WholeDuals) -> Duals {
        let (network, pool) = (self.network, self.pool);
        let named = duals.inequalities.iter().map(|&(id, dual)| (&pool[id], dual));
        let cuts =
            named.filter(|(it, _)| branched_arc(network, it).is_none()).map(|(cut, dual)| {
                let place = match cut.kind {
                    Kind::BrokenPath => self.place_of_path(&cut.regions),
                    _ => self.place_of(&cut.regions),
                };
                (place, dual * i64::from(cut.sign()))
            });
        Duals { scale: duals.scale, rows: duals.rows.clone(), cuts: cuts.collect() }
    }

    fn branch(&mut self, at_most: &'a Inequality) -> Step {
        debug_assert_eq!(at_most.kind, Kind::AtMost);
        match branched_arc(self.network, at_most) {
            Some(arc) => Step::Split { from: arc.tails.clone(), to: arc.heads.clone() },
            None => Step::Count { cut: self.place_of(&at_most.regions), most: at_most.times },
        }
    }

    /// Regions after the first are its teeth.
    fn place_of(&mut self, regions: &'a [Region]) -> usize {
        if let Some(&place) = self.places.get(regions) {
            return place;
        }
        let teeth = regions[1..].chunks(1).map(|tooth| self.place_of(tooth)).collect();
        let (stops, ends) = stops_and_depots(self.network, &regions[0].heads);
        let (_, starts) = stops_and_depots(self.network, &regions[0].tails);
        let place = self.tree.add_cut(stops, starts, ends);
        self.tree.cuts[place].teeth = teeth;
        self.places.insert(regions, place);
        place
    }

    fn place_of_path(&mut self, links: &'a [Region]) -> usize {
        *self.paths.entry(links).or_insert_with(|| {
            let (mut stops, starts) = stops_and_depots(self.network, &links[0].tails);
            let heads: Vec<Node> = links.iter().flat_map(|link| link.heads.clone()).collect();
            let (later_stops, ends) = stops_and_depots(self.network, &heads);
            stops.extend(later_stops);
            let place = self.tree.add_cut(stops, starts, ends);
            self.tree.cuts[place].is_path = true;
            place
        })
    }
}

/// The region of a branch on an arc into a stop.
fn branched_arc<'a>(network: &Network, inequality: &'a Inequality) -> Option<&'a Region> {
    let region = &inequality.regions[0];
    let has_lone_stop = matches!(region.heads[..], [head] if !network.is_depot(head));
    (inequality.is_branch() && has_lone_stop).then_some(region)
}

fn stops_and_depots(network: &Network, nodes: &[Node]) -> (Vec<Node>, Vec<Node>) {
    nodes.iter().partition(|&&node| !network.is_depot(node))
}
