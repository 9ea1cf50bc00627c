//! The order in which jobs are placed. None of it depends on the rules' segments, so each sort is compiled once.

use fastrand::Rng;

use super::params::{Order, PARAMS};
use crate::eval::{Instance, Violation};
use crate::model::{Cost, Node};

/// In one of several orders, most of which begin with the jobs that are hard to place. `keyed` is room to work in.
pub(super) fn for_insertion(
    instance: &Instance,
    from_home: &dyn Fn(Node) -> Cost,
    has_absences: bool,
    (tasks, keyed): (&mut [Node], &mut Vec<(Cost, Node)>),
    rng: &mut Rng,
) {
    let calls = instance.calls(&instance.types[0]);
    rng.shuffle(tasks);
    let orders = &PARAMS.orders[..PARAMS.orders.len() - usize::from(!has_absences)];
    let mut pick = rng.u8(..orders.iter().map(|(_, odds)| odds).sum::<u8>());
    let is_picked =
        |&&(_, odds): &&(Order, u8)| pick.checked_sub(odds).map(|rest| pick = rest).is_none();
    let (order, _) = orders.iter().find(is_picked).expect("the odds add up");
    let worth =
        |kind: Violation, amount: Cost| instance.exchange_rates[kind as usize] * amount as f64;
    let key = |task: Node| {
        let (call, [opens, closes]) = (&calls[task], calls[task].window);
        let load = |kind: usize| call.loads[kind].brought.max(call.loads[kind].kept.abs());
        match order {
            Order::Random => 0,
            Order::Heaviest => -load(0),
            Order::Farthest => -from_home(task),
            Order::Nearest => from_home(task),
            Order::Narrowest => closes - opens,
            Order::FirstToOpen => opens,
            Order::LastToClose => -closes,
            Order::Smallest => {
                (worth(Violation::Time, call.service)
                    + worth(Violation::Load, load(0))
                    + worth(Violation::FurtherLoad, load(1))) as Cost
            }
        }
    };
    keyed.clear();
    keyed.extend(tasks.iter().map(|&task| (key(task), task)));
    keyed.sort_unstable_by_key(|it| it.0);
    tasks.iter_mut().zip(keyed).for_each(|(task, it)| *task = it.1);
    by_urgency(instance, tasks);
}

/// Puts first the jobs that must be served, and then the optional ones by priority.
pub(super) fn by_urgency(instance: &Instance, tasks: &mut [Node]) {
    if instance.rules.may_leave_out() {
        tasks.sort_by_key(|&task| {
            let absence = instance.absence(instance.job_of(task));
            let left_out = absence.left_out();
            std::cmp::Reverse((absence.required, left_out.priority, left_out.tasks.min(1)))
        });
    }
}

/// Tasks with the same `key` keep their order.
pub(super) fn highest_first(tasks: &mut [Node], key: &dyn Fn(Node) -> Cost) {
    tasks.sort_by_cached_key(|&task| -key(task));
}
