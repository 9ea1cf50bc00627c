//! A hash of all that a bound depends on. It tells problems apart, but is no defence against
//! forgery, and the checker needs none. Saved certificates hold it, so each form of it stays.

use crate::model::{Costs, Ends, Keys, Location, Problem, RouteLimits};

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
        if self.rules().are_on_arcs() {
            return Vec::new();
        }
        // Only the keys that are given, so that a new one changes no other problem's words.
        let hashed = |values: Vec<Vec<u64>>| {
            let given = values.into_iter().zip(0..).filter(|(value, _)| !value.is_empty());
            given.flat_map(|(value, key)| [key, value.into_iter().fold(0, mix)]).fold(0, mix)
        };
        let text = |text: &str| text.bytes().map(u64::from).fold(0, mix);
        let (rules, jobs, mut words) =
            (self.rules(), self.jobs(), vec![self.departure().to_bits()]);
        for vehicle in &self.vehicles {
            words.push(hashed(vehicle.limits.words()));
            let names = vehicle.family.iter().chain([&vehicle.name]);
            words.extend(names.filter(|_| rules.of_tasks.vehicles).map(|name| text(name)));
        }
        for task in self.each_stop() {
            words.extend([self.service(task).to_bits(), hashed(self.terms(task).words())]);
            words.extend([self.role(task) as u64, jobs[self.job_of(task)].left_out().tasks]);
            words.extend(
                (rules.of_tasks.after || rules.of_vehicles.first)
                    .then(|| text(self.stop_name(task))),
            );
        }
        words.extend(self.apart().iter().flatten().map(|label| text(label)));
        let table = |table: &Costs| {
            let pairs =
                (0..table.size()).flat_map(|from| (0..table.size()).map(move |to| (from, to)));
            pairs.map(|(from, to)| table.between(from, to).to_bits()).fold(1, mix)
        };
        let profiles = self.profiles.iter().flat_map(|(_, tables)| tables.each());
        let tables = [self.durations.as_ref(), self.distances.as_ref()].into_iter().chain(profiles);
        words.extend(tables.map(|it| it.map_or(0, table)));
        words.extend(self.profiles.iter().map(|(name, _)| text(name)));
        words.push(self.tariff(&self.vehicles[0]).measure as u64);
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
