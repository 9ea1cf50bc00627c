//! Walks through the cases of a bound from whole routes, and prices every route anew in each.

use std::collections::BTreeSet;

use super::labels::Pricing;
use super::require;
use crate::model::certificate::{Resource, RoutePrices, RouteProof, RouteStep, Tally};
use crate::model::{Cost, Error, Legs, Objective, UNLIMITED};
use crate::proof::route_relaxation::{HIGHEST_PRICE, MOST_REMEMBERED, Needs, RouteRelaxation};
use crate::proof::{Fate, rejected};

/// With more prices than this in one case, their sums could overflow.
const MOST_PRICED_TALLIES: usize = 8000;

pub(super) fn bound(legs: &Legs, proof: &RouteProof) -> Result<Cost, Error> {
    let fates = Vec::from_iter(legs.problem.jobs().iter().map(Fate::of));
    let relaxed = RouteRelaxation::new(legs, &fates)
        .ok_or_else(|| rejected("the problem is too large for prices"))?;
    let needs = Needs::of(&relaxed);
    check_terms(&relaxed, proof)?;
    let mut case = Vec::from_iter(proof.tallies.iter().map(|it| relaxed.range(&needs, it)));
    // The splits above the current case: each tally, its range before, and the least of its other side if that is to come.
    let (mut above, mut steps, mut total) = (Vec::new(), proof.steps.iter(), UNLIMITED);
    loop {
        match steps.next().ok_or_else(|| rejected("a case is left open"))? {
            &RouteStep::Split { tally, most } => {
                let [low, high] =
                    *case.get(tally).ok_or_else(|| rejected("a split names no tally"))?;
                require(most <= relaxed.vehicles() + relaxed.size, "a split is out of its range")?;
                above.push((tally, [low, high], Some(most + 1)));
                case[tally] = [low, high.min(most)];
            }
            RouteStep::Close(prices) => {
                check_prices(&relaxed, &needs, case.len(), prices)?;
                let least = Pricing::new(&relaxed, proof, prices).least_by_last_task(&needs)?;
                total = total.min(relaxed.total(prices, &case, &least));
                while let Some((tally, range, _)) = above.pop_if(|it| it.2.is_none()) {
                    case[tally] = range;
                }
                let Some((tally, [low, high], least)) = above.last_mut() else { break };
                case[*tally] = [least.take().unwrap_or(0).max(*low), *high];
            }
        }
    }
    require(steps.next().is_none(), "it has steps after its last case")?;
    Ok(relaxed.bound(proof.resource, total))
}

fn check_terms(relaxed: &RouteRelaxation, proof: &RouteProof) -> Result<(), Error> {
    let is_known = match proof.resource {
        Resource::Cost(cap) => relaxed.problem.objective == Objective::Longest && cap > 0,
        resource => relaxed.resources().contains(&resource),
    };
    require(is_known, "it needs one of the problem's resources")?;
    let are_leads = |list: &[usize]| {
        list.iter().all(|&it| it < relaxed.size && relaxed.leads[it] == it)
            && BTreeSet::from_iter(list).len() == list.len()
    };
    let are_sound = proof.memories.iter().all(|it| it.len() <= MOST_REMEMBERED && are_leads(it));
    require(
        are_sound && proof.memories.len() == relaxed.places.len(),
        "each site needs a short list of distinct tasks",
    )?;
    let is_sound = |tally: &Tally| match tally {
        Tally::Routes => true,
        Tally::RoutesOf(kind) => *kind < relaxed.kinds.len(),
        Tally::Entries(leads) => are_leads(leads),
    };
    require(
        proof.tallies.iter().all(is_sound),
        "a tally needs a kind of vehicle, or distinct tasks",
    )
}

fn check_prices(
    relaxed: &RouteRelaxation,
    needs: &Needs,
    tallies: usize,
    prices: &RoutePrices,
) -> Result<(), Error> {
    let is_within = |prices: &[Cost], lowest: Cost, caps: Vec<Cost>| {
        prices.len() == caps.len()
            && prices.iter().zip(caps).all(|(price, cap)| (lowest..=cap).contains(price))
    };
    require(
        is_within(&prices.tasks, -HIGHEST_PRICE, relaxed.caps.clone()),
        "a task's price is missing, or is above its prize",
    )?;
    let idle = relaxed.kinds.iter().map(|it| it.idle).collect();
    require(
        is_within(&prices.kinds, -HIGHEST_PRICE, idle),
        "a vehicle's price is missing, or is above its idle drive",
    )?;
    let mut tolls = prices.tolls.iter().zip(&needs.rooms);
    let are_sound =
        tolls.all(|(tolls, rooms)| is_within(tolls, 0, vec![HIGHEST_PRICE; rooms.len()]));
    require(
        are_sound && prices.tolls.len() == needs.rooms.len(),
        "a toll is missing, or is negative",
    )?;
    let is_sound = |(tally, price): &(usize, Cost)| {
        *tally < tallies && (-HIGHEST_PRICE..=HIGHEST_PRICE).contains(price)
    };
    require(
        prices.tallies.len() <= MOST_PRICED_TALLIES && prices.tallies.iter().all(is_sound),
        "a tally's price is out of its range",
    )
}
