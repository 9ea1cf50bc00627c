//! A problem's work and fleet as lists again, from which a changed problem is made on the same tables.

use crate::model::{
    Absence, CostSource, Error, FleetVehicle, Keys, Loads, Node, Problem, ProblemBuilder, Role,
    Settings, Shipment, Stop, Terms, Vehicle,
};

/// Tasks are numbered as a problem's are: the stops, and then each shipment's two ends.
#[derive(Clone, Default)]
pub(crate) struct Work {
    pub(crate) stops: Vec<Stop>,
    pub(crate) shipments: Vec<Shipment>,
    pub(crate) vehicles: Vec<Vehicle>,
    pub(crate) apart: Vec<[String; 2]>,
}

/// What re-planning asks beyond the rules. Only the route search heeds it: bounds hold without.
#[derive(Clone, Debug, Default)]
pub(crate) struct Steadiness {
    /// The tasks of each keep their order, as far as they are served.
    pub(crate) sequences: Vec<Vec<Node>>,
    /// By task: what it adds to the search's value on any vehicle but that at this place.
    pub(crate) charges: Vec<Option<(usize, f64)>>,
    /// So many of the last kinds of load are not the user's.
    pub(crate) kinds_of_its_own: usize,
}

impl Steadiness {
    pub(crate) fn charge(&self, task: Node, vehicle: usize) -> f64 {
        let charge = self.charges.get(task.index()).copied().flatten();
        charge.filter(|&(own, _)| own != vehicle).map_or(0.0, |(_, cost)| cost)
    }
}

impl Problem {
    /// Nothing in it is left to a default.
    pub(crate) fn work(&self) -> Work {
        let (jobs, kinds) = (self.jobs(), self.kinds_of_load);
        let task = |task: Node| {
            let loads = |each: &dyn Fn(usize) -> f64| {
                (kinds > 0).then(|| Loads((0..kinds).map(each).collect()))
            };
            let is_stop = self.role(task) == Role::Stop;
            let terms = Terms {
                service: Some(self.service(task)),
                demand: loads(&|kind| self.handling(task, kind).brought).filter(|_| is_stop),
                optional: Some(matches!(jobs[self.job_of(task)].absence, Absence::Optional { .. })),
                ..self.terms(task).clone()
            };
            let kept =
                if kinds > 0 { terms } else { Terms { pickup: None, amount: None, ..terms } };
            Stop { terms: kept, ..Stop::at(self.stops[task].index()).name(self.stop_name(task)) }
        };
        let (stops, ends): (Vec<_>, Vec<_>) =
            self.each_stop().partition(|&it| self.role(it) == Role::Stop);
        let shipment = |ends: &[Node]| {
            let (whole, end) = (task(ends[0]), |it: Stop| Stop {
                name: None,
                terms: it.terms.only(Terms::OF_END),
                ..it
            });
            Shipment {
                name: whole.name,
                terms: whole.terms.only(Terms::OF_SHIPMENT),
                pickup: end(task(ends[0])),
                delivery: end(task(ends[1])),
            }
        };
        let vehicle = |own: &FleetVehicle| {
            let mut vehicle = Vehicle { family: own.family.clone(), ..own.into() };
            vehicle.limits.capacity.take_if(|_| kinds == 0);
            vehicle
        };
        Work {
            stops: stops.into_iter().map(task).collect(),
            shipments: ends.chunks(2).map(shipment).collect(),
            vehicles: self.vehicles.iter().map(vehicle).collect(),
            apart: self.apart().to_vec(),
        }
    }

    pub(crate) fn restated(&self, work: Work) -> Result<Self, Error> {
        let mut builder = ProblemBuilder::new(CostSource::Table(self.costs.clone()));
        (builder.durations, builder.distances) = (self.durations.clone(), self.distances.clone());
        (builder.profiles, builder.context) = (self.profiles.clone(), self.context.clone());
        builder.apart = work.apart;
        builder.settings = Settings {
            ends: Some(self.ends),
            objective: Some(self.objective),
            revisit: Some(self.revisit),
            depart: self.stated_departure(),
            ..Settings::default()
        };
        let builder = builder.names(self.names.clone()).stops(work.stops).shipments(work.shipments);
        let problem = builder.fleet(work.vehicles).build()?;
        Ok(Self { rounding: self.rounding, step: self.step, notes: self.notes.clone(), ..problem })
    }
}
