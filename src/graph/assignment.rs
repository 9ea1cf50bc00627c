//! The cheapest permutation of a dense table, found on a sparse one: shortest augmenting paths.
//!
//! Each column has a *column dual*, the negative of its dual, which only rises. Each row lists its few
//! cheapest arcs, column duals included, and a *horizon* below which no other arc lies. As column duals only
//! rise a horizon stays true, so a row is read again only when a search reaches its horizon.
//! The duals are feasible for the whole table at every moment, and so always give a lower bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::scan::{self, ABSENT};
use crate::model::{Advice, Budget, Cost, FORBIDDEN, Network, Node};

/// The arcs that a row lists at first: slower searches, against reading rows again.
const FIRST_ARCS_PER_ROW: usize = 24;
const FIRST_ARCS_AT_GOOD_DUALS: usize = 10;

/// A square table that is read a row at a time.
pub(crate) trait CostRows {
    fn size(&self) -> usize;
    /// Writes the costs out of `from`, with [`FORBIDDEN`] where there is no arc.
    fn fill_row(&self, from: Node, row: &mut [Cost]);
}

impl CostRows for Network<'_> {
    fn size(&self) -> usize {
        self.node_count()
    }

    fn fill_row(&self, from: Node, row: &mut [Cost]) {
        Network::fill_row(self, from, row);
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Unsolved {
    /// The budget ran out. The duals still give a bound.
    Halted,
    /// No permutation exists: the arcs out of these rows reach fewer columns than they number.
    Blocked(Vec<Node>),
}

/// What a search may do next. At equal distance the order here holds: a free column ends it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    FreeColumn(Node),
    TakenColumn(Node),
    Horizon(Node),
}

#[derive(Clone, Default)]
struct Row {
    dual: Cost,
    arcs: Vec<(Node, Cost)>,
    /// `None` until the row is first read.
    horizon: Option<Cost>,
    /// The distance at which the current search reached it.
    distance: Cost,
    is_removed: bool,
}

pub(crate) struct Assignment {
    rows: Vec<Row>,
    /// Empty until the first pass over the table is complete.
    column_duals: Vec<Cost>,
    successors: Vec<Node>,
    predecessors: Vec<Node>,
    first_arcs: usize,
    search: Search,
    dense_row: Vec<Cost>,
}

/// The scratch space of one search for an augmenting path.
#[derive(Default)]
struct Search {
    queue: BinaryHeap<Reverse<(Cost, Step)>>,
    /// For each column, its distance and the row that it is reached from.
    labels: Vec<(Cost, Node)>,
    labelled: Vec<Node>,
    reached_rows: Vec<Node>,
    nearest_free: Cost,
}

impl Assignment {
    pub(crate) fn new(size: usize) -> Self {
        Self {
            rows: vec![Row::default(); size],
            column_duals: Vec::new(),
            successors: vec![Node::NONE; size],
            predecessors: vec![Node::NONE; size],
            first_arcs: FIRST_ARCS_PER_ROW,
            search: Search { labels: vec![(ABSENT, Node::NONE); size], ..Search::default() },
            dense_row: vec![0; size],
        }
    }

    /// For a network. Its first duals level the [potentials](Network::potentials), which keeps augmenting
    /// paths short.
    pub(crate) fn of(network: &Network) -> Self {
        let mut assignment = Self::new(network.node_count());
        for (row, potential) in assignment.rows.iter_mut().zip(network.potentials()) {
            row.dual = -potential;
        }
        assignment
    }

    /// Any first column duals will do. Good ones save a pass, and let rows list fewer arcs.
    pub(crate) fn from_column_duals(column_duals: Vec<Cost>) -> Self {
        let empty = Self::new(column_duals.len());
        Self { column_duals, first_arcs: FIRST_ARCS_AT_GOOD_DUALS, ..empty }
    }

    /// Assigns every row that is not yet assigned, going on from the last call on the same table.
    pub(crate) fn solve(&mut self, table: &impl CostRows, budget: &Budget) -> Result<(), Unsolved> {
        self.list_arcs(table, budget)?;
        for from in (0..table.size()).map(Node::new) {
            if self.successors[from] == Node::NONE && !self.rows[from].is_removed {
                check(budget)?;
                self.augment(table, from, budget)?;
            }
        }
        Ok(())
    }

    /// The first two passes over the table, which give the first duals and each row's arcs.
    pub(crate) fn list_arcs(
        &mut self,
        table: &impl CostRows,
        budget: &Budget,
    ) -> Result<(), Unsolved> {
        let nodes = (0..table.size()).map(Node::new);
        if self.column_duals.is_empty() {
            let mut minima = vec![FORBIDDEN; table.size()];
            for from in nodes.clone() {
                check(budget)?;
                table.fill_row(from, &mut self.dense_row);
                scan::lower_minima(&mut minima, &self.dense_row, -self.rows[from].dual);
            }
            self.column_duals =
                minima.iter().map(|&least| if least >= ABSENT { 0 } else { -least }).collect();
        }
        for from in nodes {
            if self.rows[from].horizon.is_none() {
                check(budget)?;
                self.rows[from].dual = self.read_row(table, from, self.first_arcs).unwrap_or(0);
            }
        }
        Ok(())
    }

    /// The duals so far, with no arcs.
    pub(crate) fn advice(&self) -> Advice {
        let row_duals = self.rows.iter().map(|row| row.dual).collect();
        Advice { row_duals, column_duals: self.column_duals.clone(), ..Advice::default() }
    }

    /// The arcs that a row lists, with their reduced costs.
    pub(crate) fn listed_arcs(&self, from: Node) -> impl Iterator<Item = (Cost, Node)> + '_ {
        let row = &self.rows[from];
        row.arcs.iter().map(move |&(to, cost)| (cost + self.column_duals[to] - row.dual, to))
    }

    /// The share of the rows whose cheapest arc leads to one that lists the way back. Where it is
    /// high the cover falls into cycles of two, and says little about any plan.
    pub(crate) fn mutual_share(&self) -> f64 {
        let is_mutual = |&(from, row): &(usize, &Row)| {
            let back = row.arcs.first().map_or(&[][..], |&(to, _)| &self.rows[to].arcs);
            back.iter().any(|&(to, _)| to.index() == from)
        };
        self.rows.iter().enumerate().filter(is_mutual).count() as f64 / self.rows.len() as f64
    }

    /// Takes a node's row and column out of a solved table. The next `solve` starts warm.
    pub(crate) fn remove(&mut self, node: Node) {
        let to = std::mem::replace(&mut self.successors[node], Node::NONE);
        if to != Node::NONE {
            self.predecessors[to] = Node::NONE;
        }
        let from = std::mem::replace(&mut self.predecessors[node], Node::NONE);
        if from != Node::NONE {
            self.successors[from] = Node::NONE;
        }
        self.rows[node].is_removed = true;
        self.column_duals[node] = ABSENT + ABSENT / 2;
    }

    pub(crate) fn is_solved(&self) -> bool {
        self.rows.iter().zip(&self.successors).all(|(row, &to)| row.is_removed || to != Node::NONE)
    }

    /// Each row's column, or `Node::NONE` where it is removed or not yet assigned.
    pub(crate) fn successors(&self) -> &[Node] {
        &self.successors
    }

    /// An arc's reduced cost is its cost, less this for its tail, plus the column dual of its head.
    pub(crate) fn row_dual(&self, from: Node) -> Cost {
        self.rows[from].dual
    }

    /// Empty if the first `solve` was halted at once.
    pub(crate) fn column_duals(&self) -> &[Cost] {
        &self.column_duals
    }

    /// No permutation costs less. Once solved, this is the cost of the one found.
    pub(crate) fn lower_bound(&self) -> Cost {
        let present = self.rows.iter().zip(&self.column_duals).filter(|(row, _)| !row.is_removed);
        let sum: i128 = present.map(|(row, &column_dual)| i128::from(row.dual - column_dual)).sum();
        sum.clamp(0, ABSENT.into()) as Cost
    }

    /// Lists the `count` cheapest arcs of a row, and returns the least cost plus column dual.
    fn read_row(&mut self, table: &impl CostRows, from: Node, count: usize) -> Option<Cost> {
        table.fill_row(from, &mut self.dense_row);
        let mut found = Vec::with_capacity(3 * count);
        scan::cheapest(&self.dense_row, &self.column_duals, from.index(), count, &mut found);
        let row = &mut self.rows[from];
        row.horizon = Some(found.get(count - 1).map_or(ABSENT, |&(sum, _)| sum));
        row.arcs = found.iter().map(|&(_, to)| (to, self.dense_row[to])).collect();
        found.first().map(|&(sum, _)| sum)
    }

    /// Dijkstra's search by reduced costs, from an unassigned row to the nearest free column.
    fn augment(
        &mut self,
        table: &impl CostRows,
        root: Node,
        budget: &Budget,
    ) -> Result<(), Unsolved> {
        self.search.clear();
        self.reach(root, 0);
        while let Some(Reverse((distance, step))) = self.search.queue.pop() {
            match step {
                Step::FreeColumn(column) => {
                    self.raise_duals(distance);
                    self.flip_path(column);
                    return Ok(());
                }
                Step::TakenColumn(column) if distance == self.search.labels[column].0 => {
                    self.reach(self.predecessors[column], distance);
                }
                Step::TakenColumn(_) => {}
                Step::Horizon(_) if budget.is_halted() => return Err(Unsolved::Halted),
                Step::Horizon(from) => {
                    self.read_row(table, from, self.rows[from].arcs.len() * 3);
                    self.relax(from);
                }
            }
        }
        Err(Unsolved::Blocked(self.search.reached_rows.clone()))
    }

    fn reach(&mut self, from: Node, distance: Cost) {
        self.rows[from].distance = distance;
        self.search.reached_rows.push(from);
        self.relax(from);
    }

    fn relax(&mut self, from: Node) {
        let (row, search) = (&self.rows[from], &mut self.search);
        let base = row.distance - row.dual;
        for &(to, cost) in &row.arcs {
            let distance = base + cost + self.column_duals[to];
            if distance >= search.labels[to].0.min(search.nearest_free) {
                continue;
            }
            if search.labels[to].0 == ABSENT {
                search.labelled.push(to);
            }
            search.labels[to] = (distance, from);
            let step = if self.predecessors[to] == Node::NONE {
                search.nearest_free = distance;
                Step::FreeColumn(to)
            } else {
                Step::TakenColumn(to)
            };
            search.queue.push(Reverse((distance, step)));
        }
        let horizon =
            row.horizon.filter(|&horizon| horizon != ABSENT).map(|horizon| base + horizon);
        if let Some(distance) = horizon.filter(|&distance| distance < search.nearest_free) {
            search.queue.push(Reverse((distance, Step::Horizon(from))));
        }
    }

    /// Makes the path's arcs tight, and keeps every reduced cost at 0 or more.
    fn raise_duals(&mut self, path_length: Cost) {
        for &from in &self.search.reached_rows {
            let rise = path_length - self.rows[from].distance;
            self.rows[from].dual += rise;
            if self.successors[from] != Node::NONE {
                self.column_duals[self.successors[from]] += rise;
            }
        }
    }

    fn flip_path(&mut self, mut column: Node) {
        while column != Node::NONE {
            let from = self.search.labels[column].1;
            self.predecessors[column] = from;
            column = std::mem::replace(&mut self.successors[from], column);
        }
    }
}

fn check(budget: &Budget) -> Result<(), Unsolved> {
    if budget.is_halted() { Err(Unsolved::Halted) } else { Ok(()) }
}

impl Search {
    fn clear(&mut self) {
        self.labelled.drain(..).for_each(|column| self.labels[column].0 = ABSENT);
        self.queue.clear();
        self.reached_rows.clear();
        self.nearest_free = ABSENT;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::unlimited;

    impl CostRows for Vec<Vec<Cost>> {
        fn size(&self) -> usize {
            self.len()
        }

        fn fill_row(&self, from: Node, row: &mut [Cost]) {
            row.copy_from_slice(&self[from]);
        }
    }

    /// Column costs that dwarf the rest make every row want the same columns, past its horizon.
    fn random_table(rng: &mut fastrand::Rng, size: usize) -> Vec<Vec<Cost>> {
        let (spread, forbidden) = ([2, 50, 1 << 40][rng.usize(..3)], [0, 3, 9][rng.usize(..3)]);
        let slope = rng.i64(0..2);
        let mut cell = |from: Cost, to: Cost| match rng.u8(..10) < forbidden {
            true => FORBIDDEN,
            false => rng.i64(0..spread) + slope * from * to,
        };
        (0..size as Cost).map(|from| (0..size as Cost).map(|to| cell(from, to)).collect()).collect()
    }

    /// Checks the answer by its own certificate: duality, or Hall's condition.
    fn assert_certified(
        table: &[Vec<Cost>],
        present: &[Node],
        solved: &Assignment,
        result: Result<(), Unsolved>,
    ) {
        if let Err(Unsolved::Blocked(rows)) = result {
            let is_reached = |&&to: &&Node| rows.iter().any(|&from| table[from][to] != FORBIDDEN);
            assert!(present.iter().filter(is_reached).count() < rows.len());
            return;
        }
        assert_eq!(result, Ok(()));
        let mut columns: Vec<Node> =
            present.iter().map(|&from| solved.successors()[from]).collect();
        let cost: Cost = present.iter().zip(&columns).map(|(&from, &to)| table[from][to]).sum();
        assert_eq!(cost, solved.lower_bound());
        columns.sort();
        assert_eq!(columns, present);
        for &from in present {
            assert!(
                present
                    .iter()
                    .all(|&to| table[from][to] + solved.column_duals()[to] >= solved.row_dual(from))
            );
        }
    }

    #[test]
    fn cold_and_warm_answers_carry_their_proof() {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut blocked = 0;
        for _ in 0..400 {
            let size = rng.usize(1..70);
            let table = random_table(&mut rng, size);
            let mut present: Vec<Node> = (0..size).map(Node::new).collect();
            let mut assignment = Assignment::new(size);
            while !present.is_empty() {
                let result = assignment.solve(&table, &unlimited());
                blocked += usize::from(result.is_err());
                assert_certified(&table, &present, &assignment, result);
                present.retain(|&node| {
                    rng.bool() || {
                        assignment.remove(node);
                        false
                    }
                });
            }
        }
        assert!(blocked > 20, "the cases must include impossible ones");
    }
}
