//! Shares tasks out among vehicles, by dynamic programming over sets, once each vehicle's cheapest route
//! through each set is known.

use std::collections::BTreeMap;

use crate::graph::subset_paths::{StopSet, subsets};
use crate::model::{Budget, Cost, FORBIDDEN, LeftOut, Objective};

/// About a tenth of a second: proofs for more stops, against a late plan.
const MOST_STEPS: f64 = 6e7;
/// The table holds no more entries than this, which bounds its memory.
const MOST_ENTRIES: f64 = 2e6;

/// Vehicles are known by their places, and an end by the vehicle that it is listed for.
pub(super) struct Sharing {
    pub(super) tasks: usize,
    pub(super) objective: Objective,
    /// By vehicle.
    pub(super) fixed_costs: Vec<Cost>,
    /// Where they are unpaired, the ends by location. Else empty.
    pub(super) ends: Vec<Vec<usize>>,
}

/// For a vehicle and an end, the cheapest valid route through each set, or [`FORBIDDEN`].
pub(super) type Routes<'a> = &'a dyn Fn(usize, usize) -> Vec<Cost>;

/// For a set that may be all that is served, what is left out and the prizes that are lost.
pub(super) type Absences<'a> = &'a dyn Fn(StopSet) -> Option<(LeftOut, Cost)>;

/// By vehicle, its set and its end.
type Shares = Vec<(StopSet, usize)>;

/// How many ends of each kind are taken.
type Usage = Vec<usize>;

/// For each usage of the ends, and each set served by the vehicles so far, the best value.
type Layer = BTreeMap<Usage, Vec<Cost>>;

impl Sharing {
    /// Whether it is quick, after so many steps of `routing`. Unless tasks `may_be_left`, the last
    /// vehicle takes all that is left.
    pub(super) fn is_small(&self, routing: f64, may_be_left: bool) -> bool {
        let (tasks, vehicles) = (self.tasks as f64, self.fixed_costs.len() as f64);
        let usages =
            self.ends.iter().map(|ends| ends.len() as f64 + 1.0).product::<f64>().max(vehicles);
        let sets = 2f64.powf(tasks);
        // The first vehicle has nothing to share with.
        let splits =
            if vehicles > if may_be_left { 1.0 } else { 2.0 } { 3f64.powf(tasks) } else { sets };
        let sharing = usages * self.ends.len().max(1) as f64 * (splits + sets * tasks);
        routing + sharing <= MOST_STEPS && sets * usages.max(tasks) <= MOST_ENTRIES
    }

    /// The best plan and, for `longest`, the one of least total among the best, or none. Without
    /// `absences` it serves all. `None` if the budget ran out.
    pub(super) fn best(
        &self,
        routes: Routes,
        absences: Option<Absences>,
        budget: &Budget,
    ) -> Option<Option<Shares>> {
        let cap = match self.objective {
            Objective::Total => FORBIDDEN,
            Objective::Longest => {
                let layers = self.layers(routes, Cost::max, absences.is_none(), budget)?;
                let Some((_, longest)) = self.served(&layers, absences) else { return Some(None) };
                longest
            }
        };
        let priced = |vehicle: usize, end: usize| {
            let price = |(set, cost): (StopSet, Cost)| match cost <= cap && cost != FORBIDDEN {
                true => cost + if set == 0 { 0 } else { self.fixed_costs[vehicle] },
                false => FORBIDDEN,
            };
            routes(vehicle, end).into_iter().enumerate().map(price).collect()
        };
        let layers =
            self.layers(&priced, |before, route| before + route, absences.is_none(), budget)?;
        Some(
            self.served(&layers, absences)
                .and_then(|(set, _)| self.trace_back(&layers, &priced, set)),
        )
    }

    /// The set that the best plan serves, and its value.
    fn served(&self, layers: &[Layer], absences: Option<Absences>) -> Option<(StopSet, Cost)> {
        let (values, everything) = (layers.last()?.values().next()?, (1 << self.tasks) - 1);
        let ranked = |set: StopSet| {
            let (left_out, prizes) =
                absences.map_or((set == everything).then(Default::default), |it| it(set))?;
            Some((left_out, values[set] + prizes, set))
        };
        let best = (0..=everything).filter(|&set| values[set] < FORBIDDEN).filter_map(ranked).min();
        best.map(|(_, value, set)| (set, value))
    }

    /// The ends that `vehicle` may take, each with the usage that follows.
    fn choices(&self, vehicle: usize, usage: &Usage) -> Vec<(usize, Usage)> {
        if self.ends.is_empty() {
            return vec![(vehicle, Usage::new())];
        }
        let take = |(kind, ends): (usize, &Vec<usize>)| {
            let mut after = usage.clone();
            after[kind] += 1;
            Some((*ends.get(usage[kind])?, after))
        };
        self.ends.iter().enumerate().filter_map(take).collect()
    }

    /// One before each vehicle, and one after all, of the least `join` of the routes' costs.
    fn layers(
        &self,
        routes: Routes,
        join: impl Fn(Cost, Cost) -> Cost,
        serves_all: bool,
        budget: &Budget,
    ) -> Option<Vec<Layer>> {
        let everything = (1 << self.tasks) - 1;
        let mut nothing_served = vec![FORBIDDEN; everything + 1];
        nothing_served[0] = 0;
        let mut layers = vec![Layer::from([(vec![0; self.ends.len()], nothing_served)])];
        for vehicle in 0..self.fixed_costs.len() {
            let takes_rest = serves_all && vehicle + 1 == self.fixed_costs.len();
            let mut layer = Layer::new();
            for (usage, before) in &layers[vehicle] {
                for (end, usage) in self.choices(vehicle, usage) {
                    let routes = routes(vehicle, end);
                    let after =
                        layer.entry(usage).or_insert_with(|| vec![FORBIDDEN; everything + 1]);
                    for served in (0..=everything).filter(|&served| before[served] != FORBIDDEN) {
                        if served % 1024 == 1023 && budget.is_halted() {
                            return None;
                        }
                        for part in subsets(everything ^ served).take(if takes_rest {
                            1
                        } else {
                            usize::MAX
                        }) {
                            after[served | part] =
                                after[served | part].min(join(before[served], routes[part]));
                        }
                    }
                }
            }
            layers.push(layer);
        }
        Some(layers)
    }

    /// Through `layers` of sums.
    fn trace_back(&self, layers: &[Layer], routes: Routes, mut served: StopSet) -> Option<Shares> {
        let (mut usage, mut shares) = (layers.last()?.keys().next()?, Vec::new());
        for vehicle in (0..self.fixed_costs.len()).rev() {
            let value = layers[vehicle + 1][usage][served];
            let (earlier, part, end) = layers[vehicle].iter().find_map(|(earlier, before)| {
                let (end, _) =
                    self.choices(vehicle, earlier).into_iter().find(|(_, after)| after == usage)?;
                let routes = routes(vehicle, end);
                let fits = |&part: &StopSet| {
                    before[served ^ part] != FORBIDDEN
                        && before[served ^ part] + routes[part] == value
                };
                Some((earlier, subsets(served).find(fits)?, end))
            })?;
            shares.push((part, end));
            (usage, served) = (earlier, served ^ part);
        }
        shares.reverse();
        Some(shares)
    }
}

/// The places of equal `ends`.
pub(super) fn grouped<End: Ord>(ends: impl Iterator<Item = End>) -> Vec<Vec<usize>> {
    let mut kinds = BTreeMap::<_, Vec<usize>>::new();
    ends.enumerate().for_each(|(place, end)| kinds.entry(end).or_default().push(place));
    kinds.into_values().collect()
}
