//! A hash of all that a bound depends on. It tells problems apart, but is no defence against
//! forgery, and the checker needs none. Saved certificates hold it, so each form of it stays.

use crate::model::{Ends, Location, Problem, RouteLimits, Rules, Window};

/// The odd number nearest to 2⁶⁴ over the golden ratio.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

const ROWS_OF_COORDINATES: usize = 2;

fn mix(hash: u64, word: u64) -> u64 {
    (hash ^ word).wrapping_mul(MULTIPLIER).rotate_left(32)
}

impl Problem {
    /// Where costs follow from coordinates it reads those, and a few rows for how they are measured.
    pub(crate) fn fingerprint(&self) -> u64 {
        let size = self.costs.size();
        let Some(coordinates) = self.costs.matrix().coordinates() else {
            return self.fingerprint_of_rows(size);
        };
        let words = coordinates.as_flattened().iter().map(|part| (part + 0.0).to_bits());
        words.fold(self.fingerprint_of_rows(ROWS_OF_COORDINATES), mix)
    }

    /// Certificates of version 1 may have read every row of coordinates too.
    pub(crate) fn has_fingerprint(&self, fingerprint: u64) -> bool {
        let has_coordinates = self.costs.matrix().coordinates().is_some();
        self.fingerprint() == fingerprint
            || has_coordinates && self.fingerprint_of_rows(self.costs.size()) == fingerprint
    }

    fn fingerprint_of_rows(&self, rows: usize) -> u64 {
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
        for from in (0..rows.min(size)).map(Location::new) {
            self.costs.matrix().fill_row(from, Location::new(0), &mut row);
            hash = row.iter().map(|&units| units as u64).fold(hash, mix);
        }
        self.limits_in_words().into_iter().chain(self.rules_in_words()).fold(hash, mix)
    }

    /// Empty for a problem that has only the rules of version 1.
    fn rules_in_words(&self) -> Vec<u64> {
        let rules = self.rules();
        // The keys of vehicles are all hashed, whatever they are.
        let Rules { listed_stops: _, durations, windows, on_arcs: _, of_vehicles: _ } = rules;
        if rules.are_on_arcs() {
            return Vec::new();
        }
        let mut words = vec![self.departure().to_bits()];
        for vehicle in self.whole_fleet() {
            // Only the keys that are given, so that a new one changes no other problem's words.
            let values = vehicle.limits.key().into_iter().flatten().zip(0..);
            words.extend(values.filter_map(|(value, key)| Some([key, value?])).flatten());
        }
        for stop in self.each_stop() {
            let Window { opens, closes } = self.window(stop);
            words.push(self.service(stop).to_bits());
            words.extend(
                [opens, closes]
                    .map(|it| it.map_or(u64::MAX, f64::to_bits))
                    .iter()
                    .filter(|_| windows),
            );
        }
        if let Some(table) = self.time_table().filter(|_| durations) {
            let pairs =
                (0..table.size()).flat_map(|from| (0..table.size()).map(move |to| (from, to)));
            words.push(pairs.map(|(from, to)| table.between(from, to).to_bits()).fold(0, mix));
        }
        words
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
            self.each_stop().flat_map(|stop| [self.service_units(stop), self.demand_units(stop)]);
        let words = of_vehicles.chain(of_stops).chain([self.auto_vehicles.into()]);
        words.map(|word| word as u64).collect()
    }
}
