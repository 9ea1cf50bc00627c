//! How long legs and services take for one vehicle, and what they cost it, in the user's numbers.

use super::checks::check_count;
use super::tasks::unknown;
use crate::model::text::wording::{counted, quoted};
use crate::model::{Amount, Costs, Error, Extras, FleetVehicle, Location, Measure, Node, Problem};

const MOST_PROFILES: usize = 100;

/// Those of a profile.
#[derive(Clone, Debug)]
pub(crate) struct Tables {
    pub(crate) costs: Costs,
    pub(crate) durations: Option<Costs>,
    pub(crate) distances: Option<Costs>,
}

impl Tables {
    pub(crate) const KEYS: [&str; 3] = ["costs", "durations", "distances"];

    pub(crate) fn each(&self) -> [Option<&Costs>; 3] {
        [Some(&self.costs), self.durations.as_ref(), self.distances.as_ref()]
    }
}

/// Refuses any of the `tables`, by [key](Tables::KEYS), that has not `size` rows.
pub(super) fn check_sizes(tables: [Option<&Costs>; 3], size: usize) -> Result<(), Error> {
    let mut tables =
        Tables::KEYS.into_iter().zip(tables).filter_map(|(key, it)| Some((key, it?.size())));
    tables.find(|&(_, rows)| rows != size).map_or(Ok(()), |(key, rows)| {
        Err(Error::bad_input(format!("{key} has {}, but costs has {size}", counted(rows, "row")))
            .fix("give all tables the same locations"))
    })
}

#[derive(Clone, Copy)]
pub(crate) struct Tariff<'a> {
    /// Its place among the problem's profiles.
    pub(crate) profile: Option<usize>,
    pub(crate) costs: &'a Costs,
    pub(crate) durations: Option<&'a Costs>,
    pub(crate) distances: Option<&'a Costs>,
    /// Of the costs.
    pub(crate) measure: Measure,
    pub(crate) travel_factor: f64,
    pub(crate) service_factor: f64,
    /// The vehicle's, where some task takes longer by them.
    pub(crate) skills: &'a [String],
    /// With the travel factor, where the costs are the times.
    pub(crate) cost_rate: f64,
    pub(crate) distance_rate: f64,
    pub(crate) service_rate: f64,
    pub(crate) duration_rate: f64,
    /// Whether each leg costs and takes just the units that the problem's own table has.
    pub(super) is_bare: bool,
}

/// One leg of a route.
#[derive(Clone, Copy)]
pub(crate) struct Drive {
    /// Without what its time costs.
    pub(crate) cost: Amount,
    pub(crate) time: Amount,
    pub(crate) distance: Amount,
}

impl<'a> Tariff<'a> {
    /// Before the travel factor.
    pub(crate) fn time_table(&self) -> Option<&'a Costs> {
        self.durations.or(Some(self.costs).filter(|_| self.measure == Measure::Time))
    }

    pub(crate) fn distance_table(&self) -> Option<&'a Costs> {
        self.distances.or(Some(self.costs).filter(|_| self.measure == Measure::Distance))
    }

    /// Whether a leg costs just what the problem's own table says.
    pub(crate) fn is_plain(&self) -> bool {
        self.profile.is_none()
            && [self.cost_rate, self.distance_rate, self.duration_rate] == [1.0, 0.0, 0.0]
    }

    fn work(&self, time: Option<f64>, extras: &Option<Extras>) -> Amount {
        let own = extras
            .iter()
            .flatten()
            .filter(|it| self.skills.contains(it.0))
            .map(|it| Amount::of(*it.1));
        own.fold(Amount::of(time.unwrap_or(0.0)), Amount::plus).times(self.service_factor)
    }

    /// Equal for tariffs whose legs are.
    pub(crate) fn key(&self) -> (Option<usize>, [u64; 4]) {
        let figures = [self.travel_factor, self.cost_rate, self.distance_rate, self.duration_rate];
        (self.profile, figures.map(f64::to_bits))
    }

    /// The allowed leg for which its table of costs has `cost`.
    pub(crate) fn drive(&self, from: Location, to: Location, cost: Amount) -> Drive {
        let own = |table: Option<&Costs>| table.and_then(|table| table.original(from, to));
        let if_costs_are = |measure| if self.measure == measure { cost } else { Amount::ZERO };
        let time = own(self.durations).unwrap_or(if_costs_are(Measure::Time));
        let distance = own(self.distances).unwrap_or(if_costs_are(Measure::Distance));
        let mut cost = cost.times(self.cost_rate);
        if self.distance_rate > 0.0 {
            cost = cost.plus(distance.times(self.distance_rate));
        }
        Drive { cost, time: time.times(self.travel_factor), distance }
    }
}

impl Problem {
    pub(crate) fn tariff<'a>(&'a self, vehicle: &'a FleetVehicle) -> Tariff<'a> {
        let limits = &vehicle.limits;
        let profile =
            self.profiles.iter().position(|(name, _)| Some(name) == limits.profile.as_ref());
        let (costs, durations, distances) = match profile.map(|place| &self.profiles[place].1) {
            Some(own) => (&own.costs, own.durations.as_ref(), own.distances.as_ref()),
            None => (&self.costs, self.durations.as_ref(), self.distances.as_ref()),
        };
        let measure = self.context.unit.map_or(Measure::Time, |unit| unit.measure());
        let (rates, travel_factor) =
            (limits.rates.unwrap_or_default(), limits.travel_factor.unwrap_or(1.0));
        let factor =
            if durations.is_none() && measure == Measure::Time { travel_factor } else { 1.0 };
        let tariff = Tariff {
            profile,
            costs,
            durations,
            distances,
            measure,
            travel_factor,
            service_factor: limits.service_factor.unwrap_or(1.0),
            skills: limits
                .skills
                .as_deref()
                .filter(|_| {
                    self.listed
                        .as_ref()
                        .is_some_and(|it| it.rules.extra_service || it.rules.extra_setup)
                })
                .unwrap_or_default(),
            cost_rate: super::compiled::rated(rates.cost.unwrap_or(1.0), factor),
            distance_rate: rates.distance.unwrap_or(0.0),
            service_rate: rates.service.unwrap_or(if durations.is_some() { 0.0 } else { 1.0 }),
            duration_rate: rates.duration.unwrap_or(0.0),
            is_bare: false,
        };
        let is_bare = tariff.is_plain()
            && (durations.or(distances).is_none() && travel_factor == 1.0)
            && (costs.is_exact() && !costs.reaches_cap(costs.largest_units()) && !self.revisit)
            && self.times.as_ref().is_none_or(|times| times.scale == costs.scale());
        Tariff { is_bare, ..tariff }
    }

    /// Those of the fleet that differ.
    pub(crate) fn tariffs(&self) -> Vec<Tariff<'_>> {
        let key = |it: &Tariff| (it.key(), [it.service_factor, it.service_rate].map(f64::to_bits));
        let mut tariffs: Vec<_> = self.vehicles.iter().map(|it| self.tariff(it)).collect();
        tariffs.sort_by_key(key);
        tariffs.dedup_by_key(|it| key(it));
        tariffs
    }

    /// The time that `task` takes, with its setup if the vehicle `has_moved`.
    pub(crate) fn work_time(&self, task: Node, tariff: &Tariff, has_moved: bool) -> Amount {
        let service = tariff.work(Some(self.service(task)), &self.terms(task).extra_service);
        if has_moved { service.plus(self.setup_time(task, tariff)) } else { service }
    }

    pub(crate) fn setup_time(&self, task: Node, tariff: &Tariff) -> Amount {
        tariff.work(self.terms(task).setup, &self.terms(task).extra_setup)
    }

    /// Drops the profiles that no vehicle has, and refuses a rule whose table is missing.
    pub(super) fn settle_profiles(&mut self, needs_profiles: bool) -> Result<(), Error> {
        check_count(self.profiles.len(), MOST_PROFILES, "profiles")?;
        for vehicle in &self.vehicles {
            let (limits, tariff) = (&vehicle.limits, self.tariff(vehicle));
            let refuse = |key: &str, error: Error| {
                Err(error.at(format!("{key} of vehicle {}", quoted(&vehicle.name))))
            };
            let on_distance = [
                ("max_distance", limits.max_distance.is_some()),
                ("rates.distance", tariff.distance_rate > 0.0),
            ];
            match (&limits.profile, on_distance.into_iter().find(|it| it.1)) {
                (Some(name), _) if tariff.profile.is_none() => {
                    return refuse(
                        "profile",
                        unknown("profile", name, self.profiles.iter().map(|it| &*it.0)),
                    );
                }
                (None, _) if needs_profiles => {
                    let error =
                        Error::bad_input("it has none, and the problem has no costs of its own");
                    return refuse("profile", error.fix("give it a profile, or add costs"));
                }
                (_, Some((key, _))) if tariff.distance_table().is_none() => {
                    let error = Error::bad_input("it needs distances, and its tables have none");
                    return refuse(
                        key,
                        error.fix("add a table of distances, or give a length as the unit"),
                    );
                }
                _ => {}
            }
        }
        let vehicles = &self.vehicles;
        self.profiles
            .retain(|(name, _)| vehicles.iter().any(|it| it.limits.profile.as_ref() == Some(name)));
        Ok(())
    }
}
