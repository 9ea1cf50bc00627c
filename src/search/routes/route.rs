//! One vehicle's route, with the segment before and after each of its legs.

use crate::eval::{
    Appraiser, Instance, Penalties, Rule, Segment, Surplus, Table, VehicleType, Violations,
};
use crate::model::{Cost, Leg, Node};

pub(super) struct Route<R> {
    /// The vehicle's type.
    pub(super) kind: usize,
    /// The start, the tasks and reloads, and the end.
    pub(super) sites: Vec<Node>,
    /// From each site to the next.
    pub(super) legs: Vec<Leg>,
    /// For each leg, all that comes before it.
    pub(super) heads: Vec<Segment<R>>,
    /// For each leg from the last to the first, all that comes after it. So a change at one place
    /// leaves the front of both lists as it is.
    pub(super) tails: Vec<Segment<R>>,
    pub(super) whole: Segment<R>,
    surplus: Surplus,
    /// With penalties and the fixed cost.
    pub(super) price: f64,
    /// The same without the surplus.
    pub(super) estimate: f64,
}

/// What a route adds to its plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tally {
    /// With the fixed cost.
    pub(super) total: Cost,
    pub(super) violations: Violations,
    /// The routes that have each.
    pub(super) broken: Violations,
}

impl<R: Rule> Route<R> {
    /// It is to be [rebuilt](Self::rebuild).
    pub(super) fn new(instance: &Instance, kind: usize, sites: Vec<Node>) -> Self {
        let whole = Segment::end(&instance.types[kind]);
        let (legs, heads, tails, surplus) = Default::default();
        Self { kind, sites, legs, heads, tails, whole, surplus, price: 0.0, estimate: 0.0 }
    }

    /// As `clone_from` would, without allocating.
    pub(super) fn copy(&mut self, other: &Self) {
        self.sites.clone_from(&other.sites);
        self.legs.clone_from(&other.legs);
        self.heads.clone_from(&other.heads);
        self.tails.clone_from(&other.tails);
        (self.kind, self.whole, self.price) = (other.kind, other.whole, other.price);
        (self.surplus, self.estimate) = (other.surplus, other.estimate);
    }

    pub(super) fn stops(&self) -> &[Node] {
        &self.sites[1..self.sites.len() - 1]
    }

    /// All that comes after the leg at `place`.
    #[inline(always)]
    pub(super) fn tail(&self, place: usize) -> Segment<R> {
        self.tails[self.legs.len() - 1 - place]
    }

    /// Among its sites, which must hold `task`.
    #[inline]
    pub(super) fn place_of(&self, task: Node) -> usize {
        self.sites.iter().position(|&site| site == task).expect("it is on its route")
    }

    #[inline(always)]
    pub(super) fn is_idle(&self) -> bool {
        self.sites.len() == 2
    }

    /// Looks up every leg, after any change to the sites.
    pub(super) fn rebuild(&mut self, instance: &Instance, table: &impl Table) {
        self.legs.clear();
        self.legs.extend(self.sites.windows(2).map(|leg| table.leg(leg[0], leg[1])));
        self.rejoin(instance, 0, 0);
    }

    /// Puts `stop` into the leg at `place`.
    #[inline]
    pub(super) fn insert(
        &mut self,
        place: usize,
        stop: Node,
        instance: &Instance,
        table: &impl Table,
    ) {
        let later = self.legs.len() - 1 - place;
        self.legs[place] = table.out_of(stop)(self.sites[place + 1]);
        self.legs.insert(place, table.towards(stop)(self.sites[place]));
        self.sites.insert(place + 1, stop);
        self.rejoin(instance, place, later);
    }

    /// Takes out the stops that `leaves` picks.
    pub(super) fn remove(
        &mut self,
        mut leaves: impl FnMut(usize, Node) -> bool,
        instance: &Instance,
        table: &impl Table,
    ) {
        let last = self.legs.len();
        let (mut kept, mut previous, mut earlier, mut later) = (0, 0, last, 0);
        for place in 1..=last {
            let site = self.sites[place];
            if place < last && leaves(place - 1, site) {
                (earlier, later) = (earlier.min(place - 1), last - 1 - place);
                continue;
            }
            self.legs[kept] = match previous + 1 == place {
                true => self.legs[previous],
                false => table.leg(self.sites[kept], site),
            };
            (kept, previous) = (kept + 1, place);
            self.sites[kept] = site;
        }
        self.sites.truncate(kept + 1);
        self.legs.truncate(kept);
        self.rejoin(instance, earlier.min(kept - 1), later);
    }

    /// Renews the segments, where only the first `earlier` and the last `later` stops are as before.
    #[inline]
    fn rejoin(&mut self, instance: &Instance, earlier: usize, later: usize) {
        let (vehicle, count) = (&instance.types[self.kind], self.legs.len());
        let (terminal, task) = (Segment::end(vehicle), instance.segments(vehicle));
        let (stops, legs) = (&self.sites[1..count], &self.legs[..]);
        self.heads.resize(count, terminal);
        self.tails.resize(count, terminal);
        (self.heads[0], self.tails[0]) = (Segment::start(vehicle), terminal);
        let mut head = self.heads[earlier];
        let onward = stops[earlier..].iter().zip(&legs[earlier..]);
        for (slot, (&stop, &leg)) in self.heads[earlier + 1..].iter_mut().zip(onward) {
            head = head.join(leg, task(stop));
            *slot = head;
        }
        let mut tail = self.tails[later];
        let back = stops[..count - 1 - later].iter().zip(&legs[1..count - later]).rev();
        for (slot, (&stop, &leg)) in self.tails[later + 1..].iter_mut().zip(back) {
            tail = task(stop).join(leg, tail);
            *slot = tail;
        }
        let stays = count == 1 && vehicle.stays_if_idle;
        self.whole = head.join(if stays { Leg::default() } else { legs[count - 1] }, terminal);
    }

    #[inline]
    pub(super) fn reprice(&mut self, instance: &Instance, penalties: &Penalties) {
        let vehicle = &instance.types[self.kind];
        let charge = if self.is_idle() { 0.0 } else { penalties.charge(vehicle) };
        self.estimate = penalties.price(&self.whole, vehicle) + charge;
        self.price = self.estimate;
        if instance.has_surplus() {
            self.price += penalties.of_surplus(self.whole.cost, &self.surplus);
        }
    }

    /// Prices it after a change.
    #[inline]
    pub(super) fn appraise<'a>(
        &mut self,
        instance: &'a Instance,
        appraiser: &mut Appraiser<'a>,
        penalties: &Penalties,
    ) {
        if instance.has_surplus() {
            let vehicle = &instance.types[self.kind];
            self.surplus =
                appraiser.surplus((instance, vehicle), (&self.sites, &self.legs), &self.whole);
        }
        self.reprice(instance, penalties);
    }

    pub(super) fn cost(&self) -> Cost {
        self.whole.cost + self.surplus.cost
    }

    /// Whether a full recount agrees with what the changes left, from either end.
    pub(super) fn is_as_rebuilt(&self, instance: &Instance, table: &impl Table) -> bool {
        let (mut anew, vehicle) =
            (Self::new(instance, self.kind, self.sites.clone()), &instance.types[self.kind]);
        anew.rebuild(instance, table);
        anew.surplus = self.surplus;
        let tally = anew.tally(vehicle);
        let mut joins = self.heads.iter().zip(&self.legs).zip(self.tails.iter().rev());
        let agrees = |((head, &leg), &tail): ((&Segment<R>, _), _)| {
            anew.whole = head.join(leg, tail);
            anew.tally(vehicle) == tally
        };
        self.tally(vehicle) == tally && (self.is_idle() || joins.all(agrees))
    }

    pub(super) fn tally(&self, vehicle: &VehicleType) -> Tally {
        let fixed_cost = if self.is_idle() { 0 } else { vehicle.limits.fixed_cost };
        let mut violations = self.surplus.violations;
        self.whole.rules.judge(vehicle, &mut |kind, amount| violations[kind as usize] += amount);
        Tally { total: self.cost() + fixed_cost, violations, broken: violations.map(Cost::signum) }
    }
}

impl Tally {
    /// Counts a route in, with a `sign` of 1, or out again.
    pub(super) fn add(&mut self, sign: Cost, route: Self) {
        self.total += sign * route.total;
        for kind in 0..self.violations.len() {
            self.violations[kind] += sign * route.violations[kind];
            self.broken[kind] += sign * route.broken[kind];
        }
    }

    pub(super) fn is_valid(&self) -> bool {
        self.violations == Violations::default()
    }
}
