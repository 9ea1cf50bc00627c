//! The few arcs and inequalities that the simplex method sees, with their last basis.
//!
//! The columns are the arcs and then one *escape*, which meets every row by itself at the cost of
//! a cutoff. So the program always has an optimum, and a branch that is infeasible or too dear ends
//! with ordinary duals that reach the cutoff. The rows are "one arc out" and "one arc in" for each
//! node, and then the inequalities. A team's leader has the arcs of all its depots.

use super::clp::{Program, Solution, UNLIMITED};
use super::inequality::{Inequality, InequalityId, Pool, Region};
use super::setting::Setting;
use crate::bound::teams::Teams;
use crate::model::Node;

/// Arcs with a smaller value are unused, and those this close to 1 are whole.
pub(super) const NOISE: f64 = 1e-6;
/// A cut leaves after so many solves in a row that had no use for it: small programs, against
/// finding it again.
const MOST_IDLE_SOLVES: u8 = 3;

/// Arcs with their values in a solution.
pub(super) type Support = Vec<(Node, Node, f64)>;

pub(super) fn is_fractional(value: f64) -> bool {
    (value - value.round()).abs() >= NOISE
}

#[derive(Clone, Copy)]
struct Column {
    from: Node,
    to: Node,
    is_basic: bool,
}

#[derive(Clone, Copy)]
struct Row {
    id: InequalityId,
    is_basic: bool,
    idle_solves: u8,
}

#[derive(Clone)]
pub(super) struct Core {
    /// In order of head, and then of tail.
    columns: Vec<Column>,
    /// For the escape, and then the rows for arcs out and in.
    fixed_basis: Vec<bool>,
    rows: Vec<Row>,
}

impl Core {
    pub(super) fn new(node_count: usize) -> Self {
        let fixed_basis = (0..=2 * node_count).map(|place| place > 0).collect();
        Self { columns: Vec::new(), fixed_basis, rows: Vec::new() }
    }

    fn node_count(&self) -> usize {
        self.fixed_basis.len() / 2
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.columns[..]) + self.fixed_basis.len() + size_of_val(&self.rows[..])
    }

    pub(super) fn arcs(&self) -> impl ExactSizeIterator<Item = (Node, Node)> + '_ {
        self.columns.iter().map(|column| (column.from, column.to))
    }

    pub(super) fn inequalities(&self) -> impl ExactSizeIterator<Item = InequalityId> + '_ {
        self.rows.iter().map(|row| row.id)
    }

    pub(super) fn add_arcs(&mut self, arcs: impl IntoIterator<Item = (Node, Node)>) {
        self.columns.extend(arcs.into_iter().map(|(from, to)| Column {
            from,
            to,
            is_basic: false,
        }));
        self.columns.sort_by_key(|column| (column.to, column.from));
        self.columns.dedup_by_key(|column| (column.to, column.from));
    }

    /// Drops the arcs that are not wanted, by their place, unless the basis needs them.
    pub(super) fn keep_arcs(&mut self, is_wanted: impl Fn(usize) -> bool) {
        let columns = self.columns.iter().enumerate();
        let kept = columns.filter(|&(place, column)| column.is_basic || is_wanted(place));
        self.columns = kept.map(|(_, &column)| column).collect();
    }

    /// Returns whether it is new here.
    pub(super) fn add_inequality(&mut self, id: InequalityId) -> bool {
        let is_new = self.rows.iter().all(|row| row.id != id);
        self.rows.extend(is_new.then_some(Row { id, is_basic: true, idle_solves: 0 }));
        is_new
    }

    pub(super) fn drop_idle_cuts(&mut self, pool: &Pool) {
        self.rows.retain(|row| row.idle_solves < MOST_IDLE_SOLVES || pool[row.id].is_branch());
    }

    pub(super) fn basis(&self) -> Vec<bool> {
        let columns = self.columns.iter().map(|column| column.is_basic);
        let rows = self.rows.iter().map(|row| row.is_basic);
        columns.chain(self.fixed_basis.iter().copied()).chain(rows).collect()
    }

    pub(super) fn forget_basis(&mut self) {
        self.columns.iter_mut().for_each(|column| column.is_basic = false);
        self.fixed_basis = Self::new(self.node_count()).fixed_basis;
        self.rows.iter_mut().for_each(|row| row.is_basic = true);
    }

    pub(super) fn adopt_basis(&mut self, solution: &Solution) {
        let (columns, rest) = solution.is_basic.split_at(self.columns.len());
        let (fixed, rows) = rest.split_at(self.fixed_basis.len());
        self.columns.iter_mut().zip(columns).for_each(|(column, &flag)| column.is_basic = flag);
        self.fixed_basis.copy_from_slice(fixed);
        for (row, &is_basic) in self.rows.iter_mut().zip(rows) {
            row.is_basic = is_basic;
            row.idle_solves = if is_basic { row.idle_solves.saturating_add(1) } else { 0 };
        }
    }

    /// `None` if the solution took the escape.
    pub(super) fn support(&self, solution: &Solution) -> Option<Support> {
        let used = self.arcs().zip(&solution.values).filter(|&(_, &value)| value > NOISE);
        (solution.values[self.columns.len()] < NOISE)
            .then(|| used.map(|((from, to), &value)| (from, to, value)).collect())
    }

    /// The program, with `extra` as its last rows.
    pub(super) fn program(&self, setting: &Setting, extra: &[Inequality]) -> Program {
        let Setting { network, teams, units, pool, .. } = setting;
        let costs = self.arcs().map(|(from, to)| units.arc_cost(from, to));
        let mut program = Program::new(costs.chain([units.cutoff]).collect());
        let mut writer = RowWriter::new(self, teams);
        let mut leaving = vec![Vec::new(); self.node_count()];
        self.arcs().enumerate().for_each(|(place, (from, _))| leaving[from].push(place));
        let entering = writer.firsts.windows(2).map(|ends| (ends[0]..ends[1]).collect());
        for (arcs, node) in leaving.into_iter().chain(entering).zip(network.nodes().cycle()) {
            let (entries, degree) =
                (arcs.into_iter().map(|it| (it, 1.0)), teams.led_by(node) as f64);
            program.add_row(entries.chain([(self.columns.len(), degree)]), degree, degree);
        }
        for inequality in self.inequalities().map(|id| &pool[id]).chain(extra) {
            writer.write(inequality, &mut program);
        }
        program
    }
}

/// States inequalities over the core's arcs.
struct RowWriter<'a> {
    columns: &'a [Column],
    teams: &'a Teams,
    /// Where the arcs into each node begin, and then their count.
    firsts: Vec<usize>,
    is_inside: Vec<bool>,
    entering: Vec<usize>,
    staying: Vec<usize>,
    entries: Vec<(usize, f64)>,
}

impl<'a> RowWriter<'a> {
    fn new(core: &'a Core, teams: &'a Teams) -> Self {
        let first_into = |node| core.columns.partition_point(|column| column.to.index() < node);
        Self {
            columns: &core.columns,
            teams,
            firsts: (0..=core.node_count()).map(first_into).collect(),
            is_inside: vec![false; core.node_count()],
            entering: Vec::new(),
            staying: Vec::new(),
            entries: Vec::new(),
        }
    }

    /// Each head has one arc in, so a region's entries are also its heads less the arcs that stay
    /// inside. Whichever is shorter is written. That changes only the duals of "one arc in".
    fn write(&mut self, inequality: &Inequality, program: &mut Program) {
        let sign = f64::from(inequality.sign());
        let mut lower = sign * inequality.times as f64;
        self.entries.clear();
        for region in &inequality.regions {
            self.sort_arcs_into(region);
            if self.entering.len() <= self.staying.len() {
                self.entries.extend(self.entering.iter().map(|&column| (column, sign)));
            } else {
                self.entries.extend(self.staying.iter().map(|&column| (column, -sign)));
                let arcs_in: usize = region.heads.iter().map(|&head| self.teams.led_by(head)).sum();
                lower -= sign * arcs_in as f64;
            }
        }
        self.entries.sort_by_key(|&(column, _)| column);
        let by_column = self.entries.chunk_by(|one, other| one.0 == other.0);
        let sums = by_column.map(|same| (same[0].0, same.iter().map(|entry| entry.1).sum()));
        program.add_row(sums.chain([(self.columns.len(), lower)]), lower, UNLIMITED);
    }

    fn sort_arcs_into(&mut self, region: &Region) {
        self.entering.clear();
        self.staying.clear();
        region.tails.iter().for_each(|&tail| self.is_inside[tail] = true);
        for &head in &region.heads {
            for column in self.firsts[head]..self.firsts[head.index() + 1] {
                match self.is_inside[self.columns[column].from] {
                    true => self.staying.push(column),
                    false => self.entering.push(column),
                }
            }
        }
        region.tails.iter().for_each(|&tail| self.is_inside[tail] = false);
    }
}
