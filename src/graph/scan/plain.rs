//! Each kernel as one would first write it, for tests and benchmarks to compare with.

use std::collections::BinaryHeap;
use std::ops::Add;

use crate::model::{Cost, FORBIDDEN, Node};

pub(crate) fn lower_minima(minima: &mut [Cost], row: &[Cost], multiplier: Cost) {
    for column in 0..row.len() {
        minima[column] = minima[column].min(row[column] + multiplier);
    }
}

pub(crate) fn cheapest(
    row: &[Cost],
    column_duals: &[Cost],
    first: usize,
    count: usize,
) -> Vec<(Cost, Node)> {
    let mut best = BinaryHeap::new();
    for (turn, column) in (first..row.len()).chain(0..first).enumerate() {
        let entry = (row[column] + column_duals[column], turn, Node::new(column));
        if row[column] != FORBIDDEN && (best.len() < count || best.peek() > Some(&entry)) {
            best.push(entry);
            if best.len() > count {
                best.pop();
            }
        }
    }
    best.into_sorted_vec().into_iter().map(|(sum, _, column)| (sum, column)).collect()
}

pub(crate) fn reduce(row: &mut [Cost], shift: u32, multiplier: Cost, column_duals: &[Cost]) {
    for column in 0..row.len() {
        if row[column] != FORBIDDEN {
            row[column] = row[column] * (1 << shift) + multiplier + column_duals[column];
        }
    }
}

pub(crate) fn below_limits(row: &[Cost], limits: &[Cost]) -> Vec<Node> {
    (0..row.len()).filter(|&column| row[column] < limits[column]).map(Node::new).collect()
}

pub(crate) fn sums_below(row: &[Cost], column_duals: &[Cost], limit: Cost) -> Vec<Node> {
    (0..row.len())
        .filter(|&column| row[column] + column_duals[column] < limit)
        .map(Node::new)
        .collect()
}

pub(crate) fn first_undercut<Cell>(
    direct: &[Cell],
    first_leg: Cell,
    onward: &[Cell],
) -> Option<usize>
where
    Cell: Copy + Ord + Add<Output = Cell>,
{
    (0..direct.len()).find(|&column| first_leg + onward[column] < direct[column])
}

pub(crate) fn shorten_through<Cell>(to_pivot: Cell, onward: &[Cell], row: &mut [Cell])
where
    Cell: Copy + Ord + Add<Output = Cell>,
{
    for column in 0..row.len() {
        if to_pivot + onward[column] < row[column] {
            row[column] = to_pivot + onward[column];
        }
    }
}
