//! Chooses prices that no known route beats. It is the dual of the set-partitioning program, solved by
//! proximal steps, each of which is a projection by Hildreth's method. Nothing rests on its accuracy.

use std::collections::HashSet;

/// A column that has had no use for so many steps is dropped.
const LONGEST_IDLE: u8 = 6;

struct Column {
    /// With repeats.
    rows: Vec<u32>,
    cost: f64,
    /// The sum of the rows' steps, by the square of their counts.
    stiffness: f64,
    share: f64,
    idle: u8,
}

/// One price, with what the plan needs of its row.
pub(super) struct Row {
    pub(super) price: f64,
    pub(super) need: f64,
    pub(super) range: [f64; 2],
    /// How far the price moves for each unit that is lacking, at a step of 1.
    pub(super) pace: f64,
}

pub(super) struct Master {
    rows: Vec<Row>,
    /// By row: the price before it is kept within its range, the range, and its step.
    free: Vec<[f64; 4]>,
    columns: Vec<Column>,
    known: HashSet<Vec<u32>>,
    pub(super) work: u64,
}

impl Master {
    pub(super) fn new(rows: Vec<Row>) -> Self {
        Self { rows, free: Vec::new(), columns: Vec::new(), known: HashSet::new(), work: 0 }
    }

    pub(super) fn prices(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().map(|row| row.price)
    }

    /// What the prices would prove if no other route beat them.
    pub(super) fn promise(&self) -> f64 {
        self.rows.iter().map(|row| row.price * row.need).sum()
    }

    pub(super) fn add(&mut self, rows: Vec<u32>, cost: f64) {
        if self.known.insert(rows.clone()) {
            let mut sorted = rows.clone();
            sorted.sort_unstable();
            let stiffness = sorted
                .chunk_by(u32::eq)
                .map(|same| self.rows[same[0] as usize].pace * (same.len() as f64).powi(2))
                .sum();
            self.columns.push(Column { rows, cost, stiffness, share: 0.0, idle: 0 });
        }
    }

    /// Moves the prices by `step`, and back to where no column beats them.
    pub(super) fn step(&mut self, step: f64, sweeps: usize, rng: &mut fastrand::Rng) {
        let (free, columns) = (&mut self.free, &mut self.columns);
        *free = self
            .rows
            .iter()
            .map(|it| {
                [it.price + step * it.pace * it.need, it.range[0], it.range[1], step * it.pace]
            })
            .collect();
        let take = |free: &mut [[f64; 4]], rows: &[u32], share: f64| {
            rows.iter().for_each(|&row| free[row as usize][0] -= free[row as usize][3] * share)
        };
        columns.iter().filter(|it| it.share > 0.0).for_each(|it| take(free, &it.rows, it.share));
        let mut active = Vec::new();
        for sweep in 0..sweeps {
            // Most columns have no share, and need only a look now and then.
            if sweep % 8 == 0 {
                active = Vec::from_iter(0..columns.len());
                rng.shuffle(&mut active);
            }
            active.retain(|&index| {
                let column = &mut columns[index];
                let collected: f64 = column
                    .rows
                    .iter()
                    .map(|&row| &free[row as usize])
                    .map(|it| it[0].max(it[1]).min(it[2]))
                    .sum();
                let change =
                    ((collected - column.cost) / (step * column.stiffness)).max(-column.share);
                self.work += column.rows.len() as u64 / 4;
                if change != 0.0 {
                    column.share += change;
                    take(free, &column.rows, change);
                }
                change != 0.0
            });
        }
        self.rows
            .iter_mut()
            .zip(&*free)
            .for_each(|(row, it)| row.price = it[0].max(it[1]).min(it[2]));
        columns.iter_mut().for_each(|it| it.idle = if it.share > 0.0 { 0 } else { it.idle + 1 });
        columns.retain(|it| it.idle <= LONGEST_IDLE || !self.known.remove(&it.rows));
    }
}
