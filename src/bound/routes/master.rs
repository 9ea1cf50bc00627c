//! Chooses prices that no known column beats. It is the dual of a linear program, solved by proximal steps, each of
//! which is a projection by Hildreth's method. Nothing rests on its accuracy.

use std::collections::HashSet;
use std::hash::Hash;

use super::params::{COLUMNS_PER_ROW, FEWEST_IDLE_STEPS, MOST_IDLE_STEPS};

/// Rows, each with its factor.
pub(super) type Entries = Vec<(u32, f32)>;

struct Column<T> {
    name: T,
    entries: Entries,
    cost: f64,
    /// The sum of the rows' paces, by the square of their factors.
    stiffness: f64,
    share: f64,
    idle: u8,
}

/// One price, with what a solution needs of its row.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) price: f64,
    pub(super) need: f64,
    pub(super) range: [f64; 2],
    /// How far the price moves for each unit that is lacking, at a step of 1.
    pub(super) pace: f64,
}

pub(super) struct Master<T> {
    pub(super) rows: Vec<Row>,
    columns: Vec<Column<T>>,
    known: HashSet<T>,
    pub(super) work: u64,
}

impl<T: Clone + Eq + Hash> Master<T> {
    pub(super) fn new(rows: Vec<Row>) -> Self {
        Self { rows, columns: Vec::new(), known: HashSet::new(), work: 0 }
    }

    /// What the prices would prove if no other column beat them.
    pub(super) fn promise(&self) -> f64 {
        self.rows.iter().map(|row| row.price * row.need).sum()
    }

    /// The columns of a solution that roughly meets the needs.
    pub(super) fn shares(&self) -> impl Iterator<Item = (&T, f64)> {
        self.columns.iter().filter(|it| it.share > 0.0).map(|it| (&it.name, it.share))
    }

    /// Unless it is known. `stated` gives its cost and entries.
    pub(super) fn add(&mut self, name: T, stated: impl FnOnce(&T) -> (f64, Entries)) {
        if self.known.insert(name.clone()) {
            let (cost, entries) = stated(&name);
            let stiffness = stiffness(&self.rows, &entries);
            self.columns.push(Column { name, entries, cost, stiffness, share: 0.0, idle: 0 });
        }
    }

    /// After a change of the rows. A column without `entries` is dropped.
    pub(super) fn restate(&mut self, mut entries: impl FnMut(&T) -> Option<Entries>) {
        self.columns.retain_mut(|column| {
            let Some(entries) = entries(&column.name) else {
                return !self.known.remove(&column.name);
            };
            self.work += entries.len() as u64;
            (column.stiffness, column.entries) = (stiffness(&self.rows, &entries), entries);
            true
        });
    }

    /// Moves the prices by `step`, and back to where no column beats them.
    pub(super) fn step(&mut self, step: f64, sweeps: usize, rng: &mut fastrand::Rng) {
        // By row: the price before it is kept within its range, the range, and its step.
        let free = |it: &Row| {
            [it.price + step * it.pace * it.need, it.range[0], it.range[1], step * it.pace]
        };
        let (mut free, columns) = (Vec::from_iter(self.rows.iter().map(free)), &mut self.columns);
        let within = |it: &[f64; 4]| {
            let raised = if it[0] < it[1] { it[1] } else { it[0] };
            if raised > it[2] { it[2] } else { raised }
        };
        let take = |free: &mut [[f64; 4]], entries: &Entries, share: f64| {
            for &(row, factor) in entries {
                let row = &mut free[row as usize];
                row[0] -= row[3] * share * f64::from(factor);
            }
        };
        columns
            .iter()
            .filter(|it| it.share > 0.0)
            .for_each(|it| take(&mut free, &it.entries, it.share));
        let mut active = Vec::new();
        for sweep in 0..sweeps {
            // Most columns have no share, and need only a look now and then.
            if sweep % 8 == 0 {
                active = Vec::from_iter(0..columns.len());
            }
            rng.shuffle(&mut active);
            active.retain(|&index| {
                let column = &mut columns[index];
                let collect =
                    |&(row, factor): &(u32, f32)| within(&free[row as usize]) * f64::from(factor);
                let collected: f64 = column.entries.iter().map(collect).sum();
                let change =
                    ((collected - column.cost) / (step * column.stiffness)).max(-column.share);
                self.work += column.entries.len() as u64 / 4;
                if change != 0.0 {
                    column.share += change;
                    take(&mut free, &column.entries, change);
                }
                change != 0.0
            });
        }
        self.rows.iter_mut().zip(&free).for_each(|(row, it)| row.price = within(it));
        columns
            .iter_mut()
            .for_each(|it| it.idle = if it.share > 0.0 { 0 } else { it.idle.saturating_add(1) });
        let mut idle = Vec::from_iter(columns.iter().map(|it| it.idle));
        let room = COLUMNS_PER_ROW * self.rows.len();
        let longest = if idle.len() > room { *idle.select_nth_unstable(room).1 } else { u8::MAX };
        let longest = longest.clamp(FEWEST_IDLE_STEPS, MOST_IDLE_STEPS);
        columns.retain(|it| it.idle <= longest || !self.known.remove(&it.name));
    }
}

fn stiffness(rows: &[Row], entries: &Entries) -> f64 {
    entries.iter().map(|&(row, factor)| rows[row as usize].pace * f64::from(factor * factor)).sum()
}
