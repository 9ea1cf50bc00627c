//! The rules that no search may break even for a while: who may serve a task, which tasks share a
//! route, and in which order.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::model::{Absence, FleetVehicle, Node, Problem, Role};

const NONE: u32 = u32::MAX;

pub(crate) struct Ties {
    /// For each way in which vehicles differ in it, by task, whether they may serve it. Empty if all may.
    permits: Vec<Vec<bool>>,
    is_restricted: bool,
    /// The stops that `after`, `first` and `together` keep on one route, and by task its place among those.
    bundles: Vec<Vec<Node>>,
    bundle_of: Vec<u32>,
    /// For a task of a bundle: its place in that, and one bit for each that comes before it.
    earlier: Vec<(usize, Vec<u64>)>,
    is_first: Vec<bool>,
    /// Those of a bundle or a shipment add up to 0, and no others do but by rare chance.
    tags: Vec<u64>,
    /// The tasks from here on are pickups and deliveries in turn.
    first_pickup: usize,
    task_count: usize,
}

/// Which of the permits a vehicle has, by all that decides it.
pub(super) type Permits = BTreeMap<[Vec<String>; 3], usize>;

impl Ties {
    pub(super) fn new(problem: &Problem) -> Self {
        let (rules, task_count) = (problem.rules(), problem.stops.len());
        let mut ties = Self {
            permits: Vec::new(),
            is_restricted: rules.of_tasks.skills
                || rules.of_tasks.vehicles
                || rules.of_vehicles.first,
            bundles: Vec::new(),
            bundle_of: Vec::new(),
            earlier: Vec::new(),
            is_first: Vec::new(),
            tags: Vec::new(),
            first_pickup: problem
                .each_stop()
                .take_while(|&it| problem.role(it) == Role::Stop)
                .count(),
            task_count,
        };
        if rules.of_tasks.after
            || rules.of_vehicles.first
            || rules.of_tasks.together
            || !problem.steadiness.sequences.is_empty()
        {
            ties.set_order(problem);
        }
        if rules.shipments || ties.has_order() {
            let (mut rng, mut tags) = (fastrand::Rng::with_seed(0), vec![0u64; task_count]);
            let pairs = (ties.first_pickup..task_count)
                .step_by(2)
                .map(|it| vec![Node::new(it), Node::new(it + 1)]);
            for tied in pairs.chain(ties.bundles.iter().cloned()) {
                for &task in &tied[1..] {
                    let tag = rng.u64(..);
                    tags[task] = tags[task].wrapping_add(tag);
                    tags[tied[0]] = tags[tied[0]].wrapping_sub(tag);
                }
            }
            ties.tags = tags;
        }
        ties
    }

    fn set_order(&mut self, problem: &Problem) {
        let mut links = vec![Vec::new(); self.task_count];
        self.is_first = vec![false; self.task_count];
        let firsts: Vec<Vec<Node>> =
            problem.vehicles.iter().map(|it| problem.first(it).collect()).collect();
        firsts.iter().flatten().for_each(|&stop| self.is_first[stop] = true);
        let (sequences, parties) = (&problem.steadiness.sequences, problem.parties());
        let afters =
            problem.each_stop().flat_map(|task| problem.after(task).map(move |it| [it, task]));
        for [one, other] in afters.chain(
            firsts
                .iter()
                .chain(sequences)
                .chain(parties.values())
                .flat_map(|it| it.iter().map(|&stop| [it[0], stop])),
        ) {
            links[one].push(other);
            links[other].push(one);
        }
        (self.bundle_of, self.earlier) =
            (vec![NONE; self.task_count], vec![Default::default(); self.task_count]);
        for root in problem.each_stop().filter(|&task| !links[task].is_empty()) {
            let (mut bundle, mut waiting) = (Vec::new(), vec![root]);
            while let Some(task) = waiting.pop() {
                if self.bundle_of[task] == NONE {
                    (self.bundle_of[task], self.earlier[task].0) =
                        (self.bundles.len() as u32, bundle.len());
                    bundle.push(task);
                    waiting.extend(&links[task]);
                }
            }
            bundle
                .iter()
                .for_each(|&task| self.earlier[task].1 = vec![0; bundle.len().div_ceil(64)]);
            self.bundles.extend((!bundle.is_empty()).then_some(bundle));
        }
        let in_firsts = firsts
            .iter()
            .chain(sequences)
            .flat_map(|it| it.windows(2).map(|pair| (pair[0], pair[1])));
        let in_afters = problem
            .in_order()
            .into_iter()
            .flat_map(|task| problem.after(task).map(move |it| (it, task)));
        for (before, task) in in_firsts.chain(in_afters) {
            let (place, mut bits) = self.earlier[before].clone();
            bits[place / 64] |= 1 << (place % 64);
            self.earlier[task].1.iter_mut().zip(bits).for_each(|(own, bit)| *own |= bit);
        }
    }

    /// A vehicle may serve a task of a bundle only if it may serve all that must be served, and their `first` is its own.
    pub(super) fn permit_of(
        &mut self,
        problem: &Problem,
        vehicle: &FleetVehicle,
        known: &mut Permits,
    ) -> usize {
        if !self.is_restricted {
            return 0;
        }
        let names = vehicle
            .family
            .iter()
            .chain([&vehicle.name])
            .filter(|_| problem.listed.as_ref().is_some_and(|it| it.names_vehicles()));
        let limits = &vehicle.limits;
        let key = [limits.skills.clone(), limits.first.clone(), Some(names.cloned().collect())]
            .map(Option::unwrap_or_default);
        *known.entry(key).or_insert_with(|| {
            let mut permit: Vec<bool> =
                problem.each_stop().map(|it| problem.may_serve(it, vehicle)).collect();
            let is_own =
                |stop: Node| !self.is_first[stop] || problem.first(vehicle).any(|own| own == stop);
            let jobs = problem.jobs();
            for bundle in &self.bundles {
                let mut required = bundle
                    .iter()
                    .filter(|&&it| jobs[problem.job_of(it)].absence == Absence::Refused);
                let is_allowed = required.all(|&stop| permit[stop] && is_own(stop));
                bundle.iter().for_each(|&stop| permit[stop] &= is_allowed);
            }
            self.permits.iter().position(|other| *other == permit).unwrap_or_else(|| {
                self.permits.push(permit);
                self.permits.len() - 1
            })
        })
    }

    #[inline(always)]
    pub(super) fn allows(&self, permit: usize, task: Node) -> bool {
        !self.is_restricted || self.permits[permit][task]
    }

    /// Whether any route of any stops is in order.
    #[inline(always)]
    pub(crate) fn are_none(&self) -> bool {
        !self.is_restricted && self.tags.is_empty()
    }

    #[inline(always)]
    pub(crate) fn has_order(&self) -> bool {
        !self.bundles.is_empty()
    }

    /// The stops that share a route with `task`, itself among them, or none.
    #[inline(always)]
    pub(crate) fn bundle(&self, task: Node) -> &[Node] {
        let place = self.bundle_of.get(task.index());
        place.and_then(|&place| self.bundles.get(place as usize)).map_or(&[], Vec::as_slice)
    }

    /// The other end of a shipment.
    #[inline(always)]
    pub(crate) fn partner(&self, site: Node) -> Option<Node> {
        let end = site
            .index()
            .checked_sub(self.first_pickup)
            .filter(|_| site.index() < self.task_count)?;
        Some(Node::new(self.first_pickup + (end ^ 1)))
    }

    /// The pickup of a shipment's end, and any other task itself.
    #[inline(always)]
    pub(crate) fn lead(&self, task: Node) -> Node {
        self.partner(task).map_or(task, |partner| partner.min(task))
    }

    /// 1 for a pickup, −1 for a delivery, and else 0.
    #[inline(always)]
    pub(crate) fn boards(&self, site: Node) -> i32 {
        self.partner(site).map_or(0, |partner| if site < partner { 1 } else { -1 })
    }

    /// Whether `sites` hold all or none of each shipment and bundle.
    #[inline]
    pub(crate) fn are_whole(&self, sites: &[Node]) -> bool {
        let tags = sites.iter().filter_map(|site| self.tags.get(site.index()));
        self.tags.is_empty() || tags.fold(0, |sum: u64, &tag| sum.wrapping_add(tag)) == 0
    }

    /// Whether of two tasks on one route, `one` must be the earlier.
    #[inline]
    pub(crate) fn precedes(&self, one: Node, other: Node) -> bool {
        let place = self.earlier[one].0;
        self.is_first[one] && !self.is_first[other]
            || self.bundle_of[one] != NONE
                && self.bundle_of[one] == self.bundle_of[other]
                && self.earlier[other].1[place / 64] >> (place % 64) & 1 == 1
    }

    /// Whether the `later` string of a route may go before the `earlier`.
    pub(crate) fn may_swap(&self, earlier: &[Node], later: &[Node]) -> bool {
        let is_task = |site: &&Node| site.index() < self.task_count;
        let is_held = |&task: &Node| {
            self.partner(task).is_some_and(|pickup| pickup < task && earlier.contains(&pickup))
                || self.has_order()
                    && earlier.iter().rev().filter(is_task).any(|&it| self.precedes(it, task))
        };
        self.tags.is_empty() || !later.iter().filter(is_task).any(is_held)
    }

    /// The legs of the route along `sites` into which `task` may go.
    #[inline(always)]
    pub(crate) fn legs_for(&self, task: Node, sites: &[Node]) -> Range<usize> {
        let mut legs = 0..sites.len() - 1;
        if self.has_order() {
            for (place, &other) in
                sites.iter().enumerate().filter(|(_, it)| it.index() < self.task_count)
            {
                if self.precedes(other, task) {
                    legs.start = place;
                }
                if self.precedes(task, other) {
                    legs.end = legs.end.min(place);
                }
            }
        }
        legs
    }
}
