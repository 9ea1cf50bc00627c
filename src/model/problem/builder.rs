//! The one description of a problem. Files, flags, keywords and pickles all fill it.

use super::fleet_request::{FleetRequest, MOST_VEHICLES, Size};
use crate::model::places::names::Directory;
use crate::model::{
    Context, Costs, Distance, Ends, Graph, Limits, Location, Objective, Place, Selection, Settings,
    Shipment, Spare, StatedPlan, Step, Stop, Tables, Vehicle, Watch,
};

/// Coordinates wait for [`ProblemBuilder::build`], when it is known whether to round.
#[derive(Clone, Debug)]
pub(crate) enum CostSource {
    Table(Costs),
    Coordinates(Vec<[f64; 3]>, Distance),
    Graph(Graph),
}

impl CostSource {
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Table(costs) => costs.size(),
            Self::Coordinates(coordinates, _) => coordinates.len(),
            Self::Graph(graph) => graph.size(),
        }
    }
}

/// A problem that is still being stated. [`build`](Self::build) checks it.
///
/// A setting replaces what a file, or an earlier call, said of it. [`vehicles`](Self::vehicles),
/// [`start_at`](Self::start_at) and [`end_at`](Self::end_at) override the [`fleet`](Self::fleet),
/// in whatever order they are called.
#[derive(Clone, Debug)]
#[must_use]
pub struct ProblemBuilder {
    pub(crate) source: CostSource,
    pub(crate) file: Option<String>,
    pub(crate) names: Option<Vec<String>>,
    pub(crate) selection: Option<Selection>,
    pub(crate) stops: Option<Vec<Stop>>,
    pub(crate) shipments: Option<Vec<Shipment>>,
    /// The places of those `stops` that are none if a vehicle starts, ends or reloads there.
    pub(crate) possible_depots: Vec<usize>,
    /// Those of them that are none in any case.
    pub(crate) sure_depots: Vec<usize>,
    /// Whether work may be left out that does not say.
    pub(crate) allows_unserved: bool,
    pub(crate) max_ride: Option<f64>,
    pub(crate) apart: Vec<[String; 2]>,
    pub(crate) durations: Option<Costs>,
    pub(crate) distances: Option<Costs>,
    pub(crate) spare: Option<Spare>,
    /// A table that only forbids arcs, for a file whose rules do.
    pub(crate) no_ways: Option<Costs>,
    pub(crate) profiles: Vec<(String, Tables)>,
    /// Whether the source only stands in for the profiles, so that each vehicle needs one.
    pub(crate) needs_profiles: bool,
    pub(crate) fleet: FleetRequest,
    pub(crate) settings: Settings,
    pub(crate) context: Context,
    pub(crate) notes: Vec<String>,
    /// Over the search for a graph's shortest paths.
    pub(crate) watch: Watch,
}

impl ProblemBuilder {
    pub(crate) fn new(source: CostSource) -> Self {
        let (fleet, settings, context) = Default::default();
        Self {
            source,
            file: None,
            names: None,
            selection: None,
            stops: None,
            shipments: None,
            possible_depots: Vec::new(),
            sure_depots: Vec::new(),
            allows_unserved: false,
            max_ride: None,
            apart: Vec::new(),
            durations: None,
            distances: None,
            spare: None,
            no_ways: None,
            profiles: Vec::new(),
            needs_profiles: false,
            fleet,
            settings,
            context,
            notes: Vec::new(),
            watch: Watch::default(),
        }
    }

    /// The locations' names, one per row and all different. Default: the row numbers, from 0.
    pub fn names(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.names = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Exactly these are the work. A location may then hold many stops or none, and be a start
    /// too. Default: a stop at each location that is no start or end.
    pub fn stops(mut self, stops: impl IntoIterator<Item = Stop>) -> Self {
        self.stops = Some(stops.into_iter().collect());
        self
    }

    /// Goods to take from one place to another. With them, as with [`stops`](Self::stops), a
    /// location is only a place.
    pub fn shipments(mut self, shipments: impl IntoIterator<Item = Shipment>) -> Self {
        self.shipments = Some(shipments.into_iter().collect());
        self
    }

    /// Whether a stop or shipment that does not say may be left out where it does not fit.
    /// Default: no.
    pub fn allow_unserved(mut self, allow: bool) -> Self {
        self.allows_unserved = allow;
        self
    }

    /// For `max_distance` and distance rates. An arc that they forbid is forbidden. Default: the
    /// costs, if their unit is a length.
    pub fn distances(mut self, distances: Costs) -> Self {
        self.distances = Some(distances);
        self
    }

    /// The tables of the vehicles of this [`profile`](Vehicle::profile). One that is `None` is not
    /// taken from the problem's own.
    pub fn profile(
        mut self,
        name: impl Into<String>,
        costs: Costs,
        durations: Option<Costs>,
        distances: Option<Costs>,
    ) -> Self {
        let name = name.into();
        self.profiles.retain(|(other, _)| *other != name);
        self.profiles.push((name, Tables { costs, durations, distances }));
        self
    }

    /// Travel times, for windows and hours. An arc that they forbid is forbidden. Default: the
    /// costs are the times, unless their unit is a length.
    pub fn durations(mut self, durations: Costs) -> Self {
        self.durations = Some(durations);
        self
    }

    /// The vehicles, one by one.
    pub fn fleet(mut self, vehicles: impl IntoIterator<Item = Vehicle>) -> Self {
        self.fleet.listed = Some(vehicles.into_iter().collect());
        self.fleet.may_fold_limits = false;
        self
    }

    /// The size of the fleet. Default: what the other settings imply, or else 1.
    ///
    /// Of a list of unlike vehicles it takes the first `count`. The starts and ends of the others
    /// are then left out of the problem: they do not become stops.
    pub fn vehicles(mut self, count: usize) -> Self {
        self.fleet.size = Some(Size::Count(count));
        self
    }

    /// Where the vehicles start: one place for all, or one for each. Default: a file's depot, or
    /// else the first location.
    pub fn start_at(mut self, places: impl IntoIterator<Item = impl Into<Place>>) -> Self {
        self.fleet.starts = places.into_iter().map(Into::into).collect();
        self
    }

    /// Where the vehicles end: one place for all, or one for each. Default: each at its start or,
    /// where [`start_at`](Self::start_at) opens that, where it would have started.
    pub fn end_at(mut self, places: impl IntoIterator<Item = impl Into<Place>>) -> Self {
        self.fleet.ends = places.into_iter().map(Into::into).collect();
        self
    }

    /// Whether each vehicle must finish at its own end. Default: it must.
    pub fn ends(mut self, ends: Ends) -> Self {
        self.settings.ends = Some(ends);
        self
    }

    /// What to make small. Default: the total.
    pub fn objective(mut self, objective: Objective) -> Self {
        self.settings.objective = Some(objective);
        self
    }

    /// Whether routes may pass through any location on their way. Default: no.
    pub fn revisit(mut self, revisit: bool) -> Self {
        self.settings.revisit = Some(revisit);
        self
    }

    /// Whether distances between a TSPLIB file's coordinates are rounded to integers, as its
    /// specification says. Default: they are.
    pub fn rounding(mut self, rounding: bool) -> Self {
        self.settings.rounding = Some(rounding);
        self
    }

    /// Distances between coordinates are rounded to the nearest multiple of `step`.
    pub fn round_to(mut self, step: f64) -> Self {
        self.settings.step = Some(Step::Nearest(step));
        self
    }

    /// Distances between coordinates are rounded down to a multiple of `step`.
    pub fn truncate_to(mut self, step: f64) -> Self {
        self.settings.step = Some(Step::Down(step));
        self
    }

    /// Takes the fleet and each other setting that `plan` records, unless it is given already.
    pub fn defaults_from(mut self, plan: &StatedPlan) -> Self {
        // A plan that began its routes at the customers would have nothing to deliver.
        let keeps_depot = self.fleet.depot.is_some() && self.settings.demand.is_some();
        self.settings = self.settings.or(&plan.settings);
        self.fleet.recorded_limits = vec![plan.limits.recorded()];
        let Some(fleet) = &plan.fleet else { return self };
        let limits = fleet.iter().map(|vehicle| vehicle.limits.clone().or(&plan.limits).recorded());
        if limits.clone().any(|own| own != self.fleet.recorded_limits[0]) {
            self.fleet.recorded_limits = limits.collect();
        }
        let size = if plan.auto_vehicles { Size::Auto } else { Size::Count(fleet.len()) };
        // The checker says what is wrong with a fleet that this problem cannot have.
        let fleet =
            if plan.auto_vehicles { &fleet[..fleet.len().min(MOST_VEHICLES)] } else { fleet };
        if self.fleet.leaves_room_for(size) && self.can_have(fleet) {
            // As a vehicle's own, recorded limits would override the file's.
            let bare = |vehicle: &Vehicle| match keeps_depot {
                true => {
                    Vehicle { start: None, end: None, limits: Limits::default(), ..vehicle.clone() }
                }
                false => Vehicle { limits: Limits::default(), ..vehicle.clone() },
            };
            self.fleet.listed = Some(fleet.iter().map(bare).collect());
            self.fleet.size = plan.auto_vehicles.then_some(Size::Auto);
        }
        self
    }

    fn can_have(&self, fleet: &[Vehicle]) -> bool {
        let names = self.location_names();
        let mut places = fleet.iter().flat_map(|vehicle| vehicle.start.iter().chain(&vehicle.end));
        fleet.len() <= MOST_VEHICLES
            && Directory::new(&names, self.size())
                .is_ok_and(|directory| places.all(|place| directory.locate(place).is_ok()))
    }

    /// Those that were given, or else the row numbers.
    pub(crate) fn location_names(&self) -> Vec<String> {
        self.names.clone().unwrap_or_else(|| row_numbers(self.size()))
    }

    #[cfg(feature = "cli")]
    pub(crate) fn chosen_objective(&self) -> Objective {
        self.settings.objective.unwrap_or_default()
    }

    /// The default start.
    pub(crate) fn depot(mut self, depot: Option<Location>) -> Self {
        self.fleet.depot = depot;
        self
    }

    /// The size of the fleet, unless another setting implies one.
    pub(crate) fn default_vehicles(mut self, count: usize) -> Self {
        self.fleet.default_size = Some(Size::Count(count));
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub(crate) fn size(&self) -> usize {
        self.source.size()
    }
}

pub(super) fn row_numbers(size: usize) -> Vec<String> {
    (0..size).map(|row| row.to_string()).collect()
}
