//! What a node of the tree is split on: the number of routes, that of one kind of vehicle, or whether two tasks are neighbours.

use super::generation::Generation;
use super::params::LEAST_FRACTION;
use super::rows::Limit;
use super::sets::Flow;
use crate::model::certificate::Tally;
use crate::proof::route_relaxation::HIGHEST_PRICE;

/// The tally whose fraction seems to be worth most, with the whole number below it.
pub(super) fn split(generation: &mut Generation) -> Option<Limit> {
    let relaxed = generation.relaxed;
    let mut counts = vec![0.0; relaxed.kinds.len()];
    generation.master.shares().for_each(|(route, share)| counts[route.kind] += share);
    // A vehicle costs at least its way out and back.
    let cost = |kind: usize| {
        let trips = relaxed.kinds[kind]
            .starts
            .iter()
            .zip(&relaxed.kinds[kind].ends)
            .map(|(out, back)| out.cost + back.cost);
        trips.fold(HIGHEST_PRICE, i64::min) as f64
    };
    // Each tally with its value, and what one more would cost.
    let mut all = vec![(
        Tally::Routes,
        counts.iter().sum(),
        2.0 * (0..counts.len()).map(cost).fold(f64::MAX, f64::min),
    )];
    all.extend(
        (0..counts.len())
            .filter(|_| counts.len() > 1)
            .map(|it| (Tally::RoutesOf(it), counts[it], cost(it))),
    );
    let flow = Flow::of(relaxed, generation.master.shares());
    let is_served = |lead: usize| relaxed.caps.get(lead) == Some(&HIGHEST_PRICE);
    let leg = |from: usize, to: usize| {
        relaxed.arcs(&relaxed.kinds[0], from)[to].cost.min(HIGHEST_PRICE) as f64
    };
    for (one, others) in flow.neighbours.iter().enumerate().filter(|it| is_served(it.0)) {
        for &(other, share) in
            others.iter().filter(|it| it.0 > one && is_served(it.0) && it.1 < 1.0)
        {
            all.push((
                Tally::Entries(vec![one, other]),
                2.0 - share,
                leg(one, other).min(leg(other, one)),
            ));
        }
    }
    let rows = &generation.rows;
    let is_open = |tally: &Tally, most: usize| {
        let mut own = rows.limits.iter().filter(|it| rows.tallies[it.tally] == *tally);
        own.all(|it| if it.is_most { it.need > most } else { it.need <= most })
    };
    let fraction = |value: f64| (value - value.round()).abs();
    let worth = |it: &(Tally, f64, f64)| fraction(it.1) * (it.2 + 1.0);
    let open = all.into_iter().filter(|it| {
        fraction(it.1) > LEAST_FRACTION
            && it.1 < relaxed.size as f64
            && is_open(&it.0, it.1 as usize)
    });
    let (tally, value, _) = open.max_by(|one, other| worth(one).total_cmp(&worth(other)))?;
    Some(Limit { tally: generation.rows.place_of(tally), is_most: true, need: value as usize })
}
