//! What a set of prices asks of each route, and what it proves.

use super::{Arc, HIGHEST_PRICE, Needs, RouteRelaxation};
use crate::model::certificate::{Resource, RoutePrices, Tally};
use crate::model::{Cost, UNLIMITED};

/// By tally, the least and the most that it is in the plans that are left to bound.
pub(crate) type TallyRanges = Vec<[usize; 2]>;

/// What a route of one kind collects, besides the prices of the sets that it enters.
pub(crate) struct Charges {
    pub(crate) own: Cost,
    pub(crate) by_site: Vec<Cost>,
    /// The toll on a vehicle's time: its share for each unit, times 2 to the power of [`RATE_BITS`].
    rate: i128,
}

const RATE_BITS: u32 = 24;

impl Charges {
    /// What `arc` costs with that toll.
    #[inline(always)]
    pub(crate) fn along(&self, arc: Arc) -> Cost {
        arc.cost
            + ((self.rate * i128::from(arc.time)) >> RATE_BITS).min(HIGHEST_PRICE.into()) as Cost
    }
}

impl RouteRelaxation<'_> {
    /// The least and the most that `tally` is in any plan. A set's leads must be distinct.
    pub(crate) fn range(&self, needs: &Needs, tally: &Tally) -> [usize; 2] {
        match tally {
            Tally::Routes => [needs.fewest_routes(), self.vehicles()],
            Tally::RoutesOf(kind) => [0, self.kinds[*kind].count],
            Tally::Entries(leads) => {
                let mut used = needs.nothing();
                leads.iter().for_each(|&lead| needs.add(&mut used, lead));
                [needs.trips(&used), leads.len()]
            }
        }
    }

    pub(crate) fn vehicles(&self) -> usize {
        self.kinds.iter().map(|it| it.count).sum()
    }

    /// For the kind of vehicle at `index`. Each of its trips collects the tolls, and pays them back by the shares of
    /// its room that it uses.
    pub(crate) fn charges(
        &self,
        needs: &Needs,
        index: usize,
        tallies: &[Tally],
        prices: &RoutePrices,
    ) -> Charges {
        let is_counted =
            |it: usize| tallies[it] == Tally::Routes || tallies[it] == Tally::RoutesOf(index);
        let counts = prices.tallies.iter().filter(|it| is_counted(it.0)).map(|it| it.1);
        let (mut own, mut rate) = (prices.kinds[index] + counts.sum::<Cost>(), 0);
        let mut by_site = Vec::from_iter(
            self.leads.iter().map(|&lead| prices.tasks.get(lead).copied().unwrap_or(0)),
        );
        for (room, &toll) in
            needs.rooms[index].iter().zip(&prices.tolls[index]).filter(|it| *it.1 > 0)
        {
            own += toll;
            by_site
                .iter_mut()
                .zip(&room.uses)
                .for_each(|(charge, &used)| *charge -= room.share(used, toll));
            if room.resource == Resource::Work {
                rate = (i128::from(toll) << RATE_BITS) / i128::from(room.size.max(1));
            }
            if self.kinds[index].is_renewed(room.resource) {
                by_site[self.size..].iter_mut().for_each(|charge| *charge += toll);
            }
        }
        Charges { own, by_site, rate }
    }

    /// The least total within the `ranges`, in the problem's units. `least` has by task the least that a route which ends
    /// with it costs beyond what it collects. No two routes of a plan end with the same task.
    pub(crate) fn total(&self, prices: &RoutePrices, ranges: &TallyRanges, least: &[Cost]) -> Cost {
        let mut gains = Vec::from_iter(least.iter().map(|&it| it.min(0)));
        gains.sort_unstable();
        let gains = gains.into_iter().take(self.vehicles()).map(|it| (1, it));
        let of_tasks =
            (0..self.size).filter(|&it| self.leads[it] == it).map(|it| (1, prices.tasks[it]));
        let of_kinds = self.kinds.iter().map(|it| it.count).zip(prices.kinds.iter().copied());
        let of_tallies =
            prices.tallies.iter().map(|&(it, price)| (ranges[it][usize::from(price < 0)], price));
        let terms = of_tasks.chain(of_kinds).chain(of_tallies).chain(gains);
        let sum =
            terms.map(|(count, price)| count as i128 * i128::from(price)).sum::<i128>().max(0);
        // A plan's total is a whole number of units.
        let units = if self.shift > 0 {
            (sum + (1 << self.shift) - 1) >> self.shift
        } else {
            sum.min(UNLIMITED.into()) << -self.shift
        };
        units.min(UNLIMITED.into()) as Cost
    }

    /// What it says of the objective that the plans which keep to `resource` have at least this `total`.
    pub(crate) fn bound(&self, resource: Resource, total: Cost) -> Cost {
        let longest = (total as u64).div_ceil(self.vehicles() as u64) as Cost;
        match resource {
            Resource::Cost(cap) => longest.min(cap),
            _ => self.problem.objective.choose(total, longest),
        }
    }
}
