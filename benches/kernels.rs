//! Times the dense kernels beside their plain forms, and beside the speed of the memory.

use std::hint::black_box;
use std::time::Instant;

// The kernels are private to the crate, so they are compiled here again.
#[path = "../src/graph/scan/kernels.rs"]
mod kernels;
#[path = "../src/graph/scan/plain.rs"]
mod plain;

#[allow(dead_code)]
#[path = "../src/model/index.rs"]
mod index;

mod model {
    pub(crate) use crate::index::Node;
    pub(crate) type Cost = i64;
    pub(crate) const FORBIDDEN: Cost = 1 << 62;
}

const ROW: usize = 4096;
/// Tables that fit the processor's cache, and that are far too large for it.
const TABLE_BYTES: [usize; 2] = [1 << 18, 1 << 28];
const REPEATS: usize = 5;

/// Gigabytes a second on either table, at the best of some repeats.
fn speeds<Cell: From<u16>>(mut pass: impl FnMut(&mut [Cell])) -> [f64; 2] {
    TABLE_BYTES.map(|bytes| {
        let mut rng = fastrand::Rng::with_seed(0);
        let cells = 0..bytes / size_of::<Cell>();
        let mut table: Vec<Cell> = cells.map(|_| rng.u16(1000..30_000).into()).collect();
        let seconds = (0..REPEATS).map(|_| {
            let began = Instant::now();
            for _ in 0..TABLE_BYTES[1] / bytes {
                table.chunks_mut(ROW).for_each(|row| pass(black_box(row)));
            }
            began.elapsed().as_secs_f64()
        });
        TABLE_BYTES[1] as f64 / 1e9 / seconds.fold(f64::INFINITY, f64::min)
    })
}

fn compare<Cell: From<u16>>(
    name: &str,
    vector: impl FnMut(&mut [Cell]),
    plain: impl FnMut(&mut [Cell]),
) {
    let ([near, far], [plain_near, plain_far]) = (speeds(vector), speeds(plain));
    println!("| {name} | {near:.1} | {plain_near:.1} | {far:.1} | {plain_far:.1} |");
}

fn main() {
    println!("| GB/s | in cache | plain | from memory | plain |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    let [near, far] = speeds(|row: &mut [i64]| _ = black_box(row.iter().sum::<i64>()));
    println!("| adding up, for comparison | | {near:.1} | | {far:.1} |");

    let (zeros, limits) = (black_box(vec![0; ROW]), black_box(vec![1030; ROW]));
    let [mut ours, mut theirs] = [(); 2].map(|()| vec![i64::MAX; ROW]);
    compare(
        "column minima",
        |row| kernels::lower_minima(&mut ours, row, 1),
        |row| plain::lower_minima(&mut theirs, row, 1),
    );
    compare(
        "reduced costs",
        |row| kernels::reduce(row, black_box(0), black_box(0), &zeros),
        |row| plain::reduce(row, black_box(0), black_box(0), &zeros),
    );
    let (mut found, mut columns) = (Vec::new(), Vec::new());
    compare(
        "candidates",
        |row| kernels::cheapest(row, &zeros, 0, 7, black_box(&mut found)),
        |row| _ = black_box(plain::cheapest(row, &zeros, 0, 7)),
    );
    compare(
        "pricing",
        |row| kernels::below_limits(row, &limits, black_box(&mut columns)),
        |row| _ = black_box(plain::below_limits(row, &limits)),
    );
    compare(
        "pricing under a ceiling",
        |row| kernels::sums_below(row, &zeros, 1600, black_box(&mut columns)),
        |row| _ = black_box(plain::sums_below(row, &zeros, 1600)),
    );
    let [mut ours, mut theirs] = [(); 2].map(|()| vec![i32::MAX; ROW]);
    compare(
        "shortest paths",
        |onward| kernels::shorten_through(1, onward, &mut ours),
        |onward| plain::shorten_through(1, onward, &mut theirs),
    );
    let direct = black_box(vec![1000_u16; ROW]);
    compare(
        "the metric check",
        |onward| _ = black_box(kernels::first_undercut(&direct, 1, onward)),
        |onward| _ = black_box(plain::first_undercut(&direct, 1, onward)),
    );
}
