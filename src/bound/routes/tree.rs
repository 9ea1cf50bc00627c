//! Branch and price: splits the node with the lowest bound, for as long as that pays.

use std::rc::Rc;

use super::RouteBound;
use super::ascent::DualAscent;
use super::generation::Snapshot;
use super::params::{LEAST_CLOSED, NODE_PATIENCE, ROOT_PATIENCE, TREE_GROWTH, WHOLE_PATIENCE};
use super::route::Rounded;
use super::rows::Limit;
use super::splits::split;
use crate::model::Cost;
use crate::model::certificate::{RoutePrices, RouteStep};

struct TreeNode {
    limits: Vec<Limit>,
    /// What the `prices` prove of its plans.
    total: Cost,
    prices: Rc<RoutePrices>,
    state: State,
}

enum State {
    /// It has only the prices of the node around it.
    New(Option<Rc<Snapshot>>),
    Bounded(Rc<Snapshot>, Option<Limit>),
    /// By this limit, into the node at this place and the next.
    Split(Limit, usize),
}

pub(super) struct Tree {
    nodes: Vec<TreeNode>,
    /// No bound can be higher.
    aim: Cost,
    best: Option<Rounded>,
}

impl Tree {
    /// For the total, where some plan has this `value`.
    pub(super) fn bound(ascent: &mut DualAscent, value: Cost) -> RouteBound {
        let limits = ascent.generation.rows.limits.clone();
        let root = TreeNode { limits, total: 0, prices: Rc::default(), state: State::New(None) };
        let mut tree = Self { nodes: vec![root], aim: value, best: None };
        tree.solve(0, ascent);
        // How many nodes there were when it last took stock, and their bound.
        let mut stock = (TREE_GROWTH, tree.nodes[0].total);
        let total = loop {
            let open =
                tree.nodes.iter().enumerate().filter(|it| !matches!(it.1.state, State::Split(..)));
            let (total, place) =
                open.map(|(place, node)| (node.total, place)).min().expect("a tree has a leaf");
            let is_due = tree.nodes.len() > TREE_GROWTH * stock.0;
            let has_stalled =
                is_due && ((total - stock.1) as f64) < LEAST_CLOSED * (tree.aim - stock.1) as f64;
            stock = if is_due { (tree.nodes.len(), total) } else { stock };
            if total >= tree.aim
                || total == 0
                || has_stalled
                || ascent.used() >= 1.0
                || !tree.advance(place, ascent)
            {
                break total;
            }
        };
        let argument = (total > 0).then(|| ascent.generation.argument(total, tree.steps(total)));
        let plan = tree
            .best
            .filter(|it| it.total < value as f64)
            .map(|it| it.into_plan(ascent.generation.relaxed));
        RouteBound { argument: argument.unwrap_or_default(), plan }
    }

    /// Says whether it could.
    fn advance(&mut self, place: usize, ascent: &mut DualAscent) -> bool {
        let node = &self.nodes[place];
        let &State::Bounded(ref snapshot, limit) = &node.state else {
            return self.solve(place, ascent);
        };
        let Some(limit) = limit else { return false };
        let sides = [limit, Limit { is_most: false, need: limit.need + 1, ..limit }].map(|limit| {
            TreeNode {
                limits: [&node.limits[..], &[limit]].concat(),
                total: node.total,
                prices: node.prices.clone(),
                state: State::New(Some(snapshot.clone())),
            }
        });
        self.nodes[place].state = State::Split(limit, self.nodes.len());
        self.nodes.extend(sides);
        true
    }

    /// Says whether there was time for that.
    fn solve(&mut self, place: usize, ascent: &mut DualAscent) -> bool {
        let node = &mut self.nodes[place];
        if let State::New(Some(around)) = &node.state {
            ascent.generation.enter_node(&node.limits, Some(around));
        }
        let has_time =
            ascent.rise(self.aim, if place == 0 { ROOT_PATIENCE } else { NODE_PATIENCE });
        let mut limit = has_time.then(|| split(&mut ascent.generation)).flatten();
        let rounded = Rounded::of(ascent.generation.relaxed, ascent.generation.master.shares());
        if has_time && limit.is_none() && !ascent.has_proven(self.aim) {
            // Its routes look whole. If they are, no bound passes their cost, and the prices must meet it exactly.
            let aim =
                rounded.as_ref().map_or(self.aim, |it| self.aim.min(it.total.round() as Cost));
            limit =
                ascent.rise(aim, WHOLE_PATIENCE).then(|| split(&mut ascent.generation)).flatten();
        }
        self.best = self
            .best
            .take()
            .into_iter()
            .chain(rounded)
            .min_by(|one, other| one.total.total_cmp(&other.total));
        node.state = State::Bounded(Rc::new(ascent.generation.snapshot()), limit);
        let Some(priced) = ascent.settle(self.aim) else { return false };
        if priced.total > node.total {
            (node.total, node.prices) = (priced.total, Rc::new(priced.prices));
        }
        true
    }

    /// In preorder, as far down as it takes to prove `total`.
    fn steps(&self, total: Cost) -> Vec<RouteStep> {
        let (mut steps, mut open) = (Vec::new(), vec![0]);
        while let Some(node) = open.pop().map(|place| &self.nodes[place]) {
            steps.push(match node.state {
                State::Split(Limit { tally, need, .. }, first) if node.total < total => {
                    open.extend([first + 1, first]);
                    RouteStep::Split { tally, most: need }
                }
                _ => RouteStep::Close(RoutePrices::clone(&node.prices)),
            });
        }
        steps
    }
}
