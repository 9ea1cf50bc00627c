//! A plan in little memory. A sweep holds up to 200, and most are only asked for their figures.

use std::mem::take;
use std::sync::{Arc, OnceLock};

use crate::model::{Amount, PerStop, Plan, Sites, Visit};

#[derive(Clone, Debug)]
pub(crate) struct PackedPlan {
    /// The plan without its [`Ground`], and without its routes' names and visits.
    outline: Plan,
    /// The travel to each location of each route.
    legs: Vec<Vec<Amount>>,
    ground: Arc<Ground>,
    whole: OnceLock<Box<Plan>>,
}

/// What a plan says of each location, whatever its routes are.
#[derive(Debug, PartialEq)]
struct Ground {
    names: Vec<String>,
    sites: Sites,
    service: Option<PerStop>,
    demand: Option<PerStop>,
    /// `None` where no route calls.
    work: Vec<Option<Work>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Work {
    is_stop: bool,
    service: Amount,
    demand: Amount,
}

impl PackedPlan {
    /// It shares what it has in common with `other`.
    pub(crate) fn new(mut plan: Plan, other: Option<&Self>) -> Self {
        let (mut work, mut legs) = (vec![None; plan.location_names.len()], Vec::new());
        // Under further rules, a visit is more than its location and its leg tell.
        for route in plan.routes.iter_mut().filter(|_| !plan.solved_with.has_further_rules) {
            let visits = take(&mut route.visits);
            route.names = Vec::new();
            legs.push(visits.iter().map(|visit| visit.leg).collect());
            for Visit { row, is_stop, service, demand, .. } in visits {
                work[row] = Some(Work { is_stop, service, demand });
            }
        }
        let ground = Ground {
            names: take(&mut plan.location_names),
            sites: take(&mut plan.context.sites),
            service: plan.solved_with.service.take(),
            demand: plan.solved_with.demand.take(),
            work,
        };
        let shared = other.map(|other| &other.ground).filter(|shared| ***shared == ground);
        let ground = shared.map_or_else(|| Arc::new(ground), Arc::clone);
        Self { outline: plan, legs, ground, whole: OnceLock::new() }
    }

    /// Only the figures of the plan, and of each route as a whole, are there.
    pub(crate) fn outline(&self) -> &Plan {
        &self.outline
    }

    /// Unpacks the plan once, and keeps it.
    pub(crate) fn whole(&self) -> &Plan {
        self.whole.get_or_init(|| self.unpacked().into())
    }

    pub(crate) fn unpacked(&self) -> Plan {
        let (mut plan, ground) = (self.outline.clone(), &*self.ground);
        for (route, legs) in plan.routes.iter_mut().zip(&self.legs) {
            for (&row, &leg) in route.path.iter().zip(legs) {
                let Work { is_stop, service, demand } = ground.work[row].expect("it was packed");
                let visit = Visit::after(route.visits.last(), row, leg, [service, demand]);
                route.visits.push(Visit { is_stop, ..visit });
                route.names.push(ground.names[row].clone());
            }
        }
        (plan.location_names, plan.context.sites) = (ground.names.clone(), ground.sites.clone());
        plan.solved_with.service = ground.service.clone();
        plan.solved_with.demand = ground.demand.clone();
        if !plan.solved_with.has_further_rules {
            plan.mark_sides();
            plan.time_by_costs();
        }
        plan
    }
}

impl PartialEq for PackedPlan {
    fn eq(&self, other: &Self) -> bool {
        (&self.outline, &self.legs, &self.ground) == (&other.outline, &other.legs, &other.ground)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_rows, with_random_limits};
    use crate::{Options, read_problem, solve};

    #[test]
    fn every_plan_comes_back_as_it_was() {
        let (mut rng, mut plans) = (fastrand::Rng::with_seed(5), 0);
        for _ in 0..300 {
            let (size, revisit) = (rng.usize(1..9), rng.bool());
            let (rows, divisor) = (random_rows(&mut rng, size), [1.0, 100.0, 7.0][rng.usize(..3)]);
            let divided = |row: &Vec<f64>| row.iter().map(|cost| cost / divisor).collect();
            let costs: Vec<_> = rows.iter().map(divided).collect();
            let problem = with_random_limits(&mut rng, &rows, 3, &costs, divisor, revisit);
            let Ok(plan) = solve(&problem, &Options::new().threads(1)) else { continue };
            assert_eq!(PackedPlan::new(plan.clone(), None).unpacked(), plan);
            plans += 1;
        }
        assert!(plans > 100, "{plans}");
    }

    #[test]
    fn a_sweep_holds_its_locations_once_and_unpacks_no_plan_unasked() {
        let places = read_problem("examples/stops.csv").unwrap().service(2.0);
        let sweep = crate::sweep(&places, 1..=4, &Options::new().threads(1).iterations(0)).unwrap();
        drop((sweep.to_string(), sweep.to_json(), sweep.to_html()));
        for (_, plan) in sweep.packed_plans() {
            assert_eq!((Arc::strong_count(&plan.ground), plan.whole.get()), (4, None));
        }
        assert_eq!(
            sweep.rows()[3].plan().unwrap().routes()[0].names()[0],
            places.location_names()[0]
        );
    }
}
