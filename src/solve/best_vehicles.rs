//! Which so many vehicles of an unlike fleet make the best plan.

use super::solve;
use crate::model::{
    Amount, Budget, Error, ErrorKind, FleetVehicle, Options, Plan, ProblemBuilder, Status, Vehicle,
};

/// Up to so many choices of one size are all tried. Beyond that, the best of the size before grows by one.
const MOST_CHOICES: usize = 24;

pub(super) struct Choice<'a> {
    problem: &'a ProblemBuilder,
    /// Like vehicles, each with its place in the fleet.
    kinds: Vec<Vec<(usize, Vehicle)>>,
    /// How many of each kind the last size took.
    taken: Vec<usize>,
    is_greedy: bool,
}

impl<'a> Choice<'a> {
    /// `None` where the vehicles are alike.
    pub(super) fn of(problem: &'a ProblemBuilder) -> Option<Self> {
        let mut whole = problem.clone();
        whole.fleet.size = None;
        let whole = whole.build().ok()?;
        let is_like = |one: &FleetVehicle, other: &FleetVehicle| {
            (one.start, one.end, &one.limits) == (other.start, other.end, &other.limits)
                && whole
                    .each_stop()
                    .all(|task| whole.may_serve(task, one) == whole.may_serve(task, other))
        };
        let mut kinds = Vec::<Vec<(usize, Vehicle)>>::new();
        for (place, own) in whole.vehicles.iter().enumerate() {
            let entry = (place, Vehicle { family: own.family.clone(), ..own.into() });
            match kinds.iter_mut().find(|kind| is_like(&whole.vehicles[kind[0].0], own)) {
                Some(kind) => kind.push(entry),
                None => kinds.push(vec![entry]),
            }
        }
        (kinds.len() > 1).then(|| Self {
            problem,
            taken: vec![0; kinds.len()],
            kinds,
            is_greedy: false,
        })
    }

    pub(super) fn note(&self) -> Option<String> {
        let note = "some sizes have too many choices of vehicles to try all, so they have no bound";
        self.is_greedy.then(|| note.into())
    }

    /// The ways to take `size` vehicles of the kinds from `first` on, up to one more than are tried.
    fn choices(&self, first: usize, size: usize) -> Vec<Vec<usize>> {
        let Some(kind) = self.kinds.get(first) else { return vec![Vec::new()] };
        let others: usize = self.kinds[first + 1..].iter().map(Vec::len).sum();
        let with = |count: usize| {
            self.choices(first + 1, size - count)
                .into_iter()
                .map(move |rest| [vec![count], rest].concat())
        };
        (size.saturating_sub(others)..=size.min(kind.len()))
            .rev()
            .flat_map(with)
            .take(MOST_CHOICES + 1)
            .collect()
    }

    /// Those that add one vehicle to the last choice, which is first filled up in fleet order.
    fn grown(&self, size: usize) -> Vec<Vec<usize>> {
        let has_room = |taken: &[usize], kind: usize| taken[kind] < self.kinds[kind].len();
        let mut taken = self.taken.clone();
        while let Some(kind) = (0..taken.len())
            .find(|&kind| has_room(&taken, kind) && taken.iter().sum::<usize>() + 1 < size)
        {
            taken[kind] += 1;
        }
        let with = |kind: usize| {
            Vec::from_iter(
                taken.iter().enumerate().map(|(at, count)| count + usize::from(at == kind)),
            )
        };
        (0..taken.len()).filter(|&kind| has_room(&taken, kind)).map(with).collect()
    }

    fn problem_with(&self, counts: &[usize]) -> ProblemBuilder {
        let each = self.kinds.iter().zip(counts).flat_map(|(kind, &count)| {
            kind.iter().enumerate().map(move |(at, it)| (at >= count, it))
        });
        let mut fleet: Vec<_> = each.collect();
        fleet.sort_by_key(|(is_spare, it)| (*is_spare, it.0));
        let mut problem = self.problem.clone().fleet(fleet.into_iter().map(|(_, it)| it.1.clone()));
        (problem.fleet.starts, problem.fleet.ends) = Default::default();
        // Each vehicle has its own by now, which its shift may have lowered.
        (problem.fleet.limits.max_route, problem.fleet.default_limits.max_route) = (None, None);
        problem.vehicles(counts.iter().sum())
    }

    /// Its bound holds for every choice of `size` vehicles.
    pub(super) fn best_plan(&mut self, size: usize, options: &Options) -> Result<Plan, Error> {
        let all = Some(self.choices(0, size)).filter(|all| all.len() <= MOST_CHOICES);
        let (is_whole, budget) = (all.is_some(), Budget::new(options));
        let choices = all.unwrap_or_else(|| self.grown(size));
        self.is_greedy |= !is_whole;
        let (mut plans, mut failure) = (Vec::new(), None::<Error>);
        for (tried, counts) in choices.iter().enumerate() {
            let own = Options {
                warm: options.warm.clone(),
                ..budget.options_for_one_of(choices.len() - tried)
            };
            match solve(&self.problem_with(counts).build()?, &own) {
                Ok(plan) => plans.push((plan, counts)),
                Err(error) if error.kind() == ErrorKind::Impossible => {
                    _ = failure.get_or_insert(error)
                }
                Err(error) if error.kind() == ErrorKind::NoPlanFound => failure = Some(error),
                Err(error) => return Err(error),
            }
        }
        let is_settled =
            is_whole && failure.as_ref().is_none_or(|it| it.kind() == ErrorKind::Impossible);
        plans.sort_by(|(one, _), (other, _)| {
            one.left_out.cmp(&other.left_out).then(one.value().total_cmp(&other.value()))
        });
        let Some((best, counts)) = plans.first() else {
            return Err(failure.filter(|_| is_settled).unwrap_or(Error::new(
                ErrorKind::NoPlanFound,
                "none was found for any choice of vehicles",
            )));
        };
        let rivals = plans.iter().map(|it| &it.0).filter(|it| it.status != Status::Optimal);
        let open = rivals
            .map(|it| it.lower_bound)
            .chain((!is_settled).then_some(Amount::ZERO))
            .reduce(Amount::min);
        let lower_bound = open.map_or(best.lower_bound, |open| open.min(best.lower_bound));
        let is_beaten = |it: &Plan| {
            it.status == Status::Optimal
                || best.left_out.tasks == 0 && it.lower_bound() >= best.value()
        };
        let is_proven =
            is_settled && best.status == Status::Optimal && plans.iter().all(|it| is_beaten(&it.0));
        self.taken.clone_from(counts);
        Ok(Plan {
            lower_bound,
            status: if is_proven { Status::Optimal } else { Status::Feasible },
            ..best.clone()
        })
    }
}
