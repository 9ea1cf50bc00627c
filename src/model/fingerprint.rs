//! A hash of all that a bound depends on. It tells problems apart, but is no defence against
//! forgery, and the checker needs none. Saved certificates hold it, so it must never change.

use super::{Ends, Location, Problem, RouteLimits};

/// The odd number nearest to 2⁶⁴ over the golden ratio.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

impl Problem {
    pub(crate) fn fingerprint(&self) -> u64 {
        let mix = |hash: u64, word: u64| (hash ^ word).wrapping_mul(MULTIPLIER).rotate_left(32);
        let place = |place: Option<Location>| place.map_or(0, |place| place.index() as u64 + 1);
        let size = self.costs.size();
        let settings = [
            size as u64,
            self.stops.len() as u64,
            self.whole_fleet().count() as u64,
            u64::from(self.ends == Ends::Unpaired),
            self.objective.choose(0, 1),
            self.min_stops as u64,
            u64::from(self.revisit),
            self.costs.amount(1).to_f64().to_bits(),
        ];
        let stops = self.stops.iter().map(|&stop| Some(stop));
        let sides = self.whole_fleet().flat_map(|vehicle| [vehicle.start, vehicle.end]);
        let mut hash = settings.into_iter().chain(stops.chain(sides).map(place)).fold(0, mix);
        let mut row = vec![0; size];
        for from in (0..size).map(Location::new) {
            self.costs.matrix().fill_row(from, Location::new(0), &mut row);
            hash = row.iter().map(|&units| units as u64).fold(hash, mix);
        }
        self.limits_in_words().into_iter().fold(hash, mix)
    }

    /// Empty where one minimum of stops is the only limit, as in the first certificates.
    fn limits_in_words(&self) -> Vec<u64> {
        let fleet: Vec<_> = self.whole_fleet().map(|vehicle| self.route_limits(vehicle)).collect();
        let binds = |it: &RouteLimits| {
            it.has_ceiling() || it.fixed_cost > 0 || it.min_stops != self.min_stops
        };
        if !self.auto_vehicles && self.services.is_empty() && !fleet.iter().any(binds) {
            return Vec::new();
        }
        let of_vehicles = fleet.iter().flat_map(|it| {
            [it.min_stops as i64, it.max_stops as i64, it.max_cost, it.capacity, it.fixed_cost]
        });
        let of_stops =
            self.stops.iter().flat_map(|&stop| [self.service_units(stop), self.demand_units(stop)]);
        let words = of_vehicles.chain(of_stops).chain([self.auto_vehicles.into()]);
        words.map(|word| word as u64).collect()
    }
}
