//! Costs that follow from a few numbers per location.
//!
//! Each is a sum or a maximum of terms that obey the triangle inequality, and so obeys it too. The
//! arithmetic is in integers, so a seed gives the same costs everywhere.

use fastrand::Rng;

use super::{Instance, Rows};

fn rows_between<Site: 'static>(sites: Vec<Site>, cost: fn(&Site, &Site) -> u32) -> Rows {
    Box::new(move |from| sites.iter().map(|to| cost(&sites[from], to)).collect())
}

/// The largest rise in any of several random scores. Every asymmetric metric has this form, given
/// enough scores.
pub(super) fn random_metric(rng: &mut Rng, size: usize) -> Rows {
    /// Costs with less structure, against costs that are all much alike.
    const SCORES: usize = 8;
    const HIGHEST_SCORE: u32 = 1000;
    let sites = (0..size).map(|_| [(); SCORES].map(|()| rng.u32(..=HIGHEST_SCORE))).collect();
    rows_between(sites, |from, to| {
        from.iter().zip(to).map(|(&from, &to)| to.saturating_sub(from)).fold(0, u32::max)
    })
}

/// Metres across a square of round hills, by Naismith's rule for the climb. Descent is free.
pub(super) fn hills(rng: &mut Rng, size: usize) -> Rows {
    const SIDE: u32 = 10_000;
    const HILLS: usize = 6;
    const HILL_RADIUS: u32 = 3000;
    const METRES_PER_METRE_CLIMBED: u32 = 8;
    let summits = [(); HILLS].map(|()| ([rng.u32(..SIDE), rng.u32(..SIDE)], rng.u32(100..600)));
    let site = |_| {
        let place = [rng.u32(..SIDE), rng.u32(..SIDE)];
        let rise = |(summit, height): ([u32; 2], u32)| {
            height * HILL_RADIUS.saturating_sub(distance_rounded_up(place, summit)) / HILL_RADIUS
        };
        (place, summits.into_iter().map(rise).sum::<u32>())
    };
    rows_between((0..size).map(site).collect(), |&(from, from_height), &(to, to_height)| {
        let climb = to_height.saturating_sub(from_height);
        distance_rounded_up(from, to) + METRES_PER_METRE_CLIMBED * climb
    })
}

/// Rounding to the nearest would break the triangle inequality.
fn distance_rounded_up(from: [u32; 2], to: [u32; 2]) -> u32 {
    let square = from[0].abs_diff(to[0]).pow(2) + from[1].abs_diff(to[1]).pow(2);
    square.checked_sub(1).map_or(0, |below| below.isqrt() + 1)
}

#[derive(Clone, Copy, PartialEq)]
struct Mould {
    number: usize,
    fitting: u32,
    removal: u32,
}

struct Job {
    mould: Mould,
    temperature: u32,
    /// Higher is darker.
    shade: u32,
}

/// Minutes to reset a moulding machine between jobs: change the mould, heat or cool, and purge
/// for a lighter colour.
pub(super) fn changeovers(rng: &mut Rng, size: usize) -> Rows {
    const MINUTES_PER_DEGREE_WARMER: u32 = 1;
    const MINUTES_PER_DEGREE_COOLER: u32 = 3;
    const MINUTES_PER_SHADE_LIGHTER: u32 = 10;
    let mould = |number| Mould { number, fitting: rng.u32(20..90), removal: rng.u32(10..40) };
    let moulds: Vec<Mould> = (0..size.isqrt()).map(mould).collect();
    let job = |_| Job {
        mould: moulds[rng.usize(..moulds.len())],
        temperature: rng.u32(180..240),
        shade: rng.u32(..12),
    };
    rows_between((0..size).map(job).collect(), |from, to| {
        u32::from(from.mould != to.mould) * (from.mould.removal + to.mould.fitting)
            + MINUTES_PER_DEGREE_WARMER * to.temperature.saturating_sub(from.temperature)
            + MINUTES_PER_DEGREE_COOLER * from.temperature.saturating_sub(to.temperature)
            + MINUTES_PER_SHADE_LIGHTER * from.shade.saturating_sub(to.shade)
    })
}

/// The paper's Figure 1, for any fleet: one chain of stops per vehicle from the first location to
/// the second. Going forward along a chain is free and all else costs 1, so only the whole fleet
/// drives free.
pub(super) fn free_chains(rng: &mut Rng, size: usize, vehicles: usize) -> Instance {
    let (source, sink) = (0, 1);
    let mut ranks: Vec<usize> = (0..size).collect();
    rng.shuffle(&mut ranks[2..]);
    let is_free = move |from: usize, to: usize| {
        let is_on_chain = from > sink && ranks[from] % vehicles == ranks[to] % vehicles;
        from == to || from == source || to == sink || (is_on_chain && ranks[from] < ranks[to])
    };
    let rows = Box::new(move |from| (0..size).map(|to| u32::from(!is_free(from, to))).collect());
    Instance::new(size, vec![(source, sink); vehicles], rows)
}

/// Shows Theorem 1.1's trade: Algorithm 1 plans k + ⌊k/b⌋ routes at a total of k − ⌊k/b⌋.
///
/// Each vehicle has a lone stop and a crowd of stops at one spot. From the lone stop to its crowd
/// costs 1, and any other change of spot 2. Leaving the start and reaching the end are free. The
/// first cover leaves the crowds on cycles, and the later ones join them to their lone stops. So F
/// holds both ways to serve each crowd, and every extra path in P saves one join.
pub(super) fn costly_joins(rng: &mut Rng, size: usize, vehicles: usize) -> Instance {
    let (source, sink) = (0, 1);
    // The owner of each stop, and whether it is the lone one.
    let mut spots: Vec<_> = (0..size - 2).map(|rank| (rank % vehicles, rank < vehicles)).collect();
    rng.shuffle(&mut spots);
    let cost = move |from: usize, to: usize| match (from, to) {
        _ if from == to || from == source || to == sink => 0,
        _ if from == sink || to == source => 2,
        _ => match (spots[from - 2], spots[to - 2]) {
            (here, there) if here == there => 0,
            ((owner, true), (same, false)) if owner == same => 1,
            _ => 2,
        },
    };
    let rows = Box::new(move |from| (0..size).map(|to| cost(from, to)).collect());
    Instance::new(size, vec![(source, sink); vehicles], rows)
}
