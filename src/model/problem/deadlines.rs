//! What tasks and vehicles ask of the time, in the terms of the scheduler.

use super::compiled::to_fifteen_digits;
use crate::model::plan::rests::Stamina;
use crate::model::plan::schedule::{Pause, Span};
use crate::model::{
    Appointment, Break, FleetVehicle, Loads, Node, Problem, Role, Rounding, Shift, Tariff, Terms,
    UNLIMITED, Window,
};

/// Turns the user's times into the scheduler's.
#[derive(Clone, Copy)]
pub(crate) enum Ruler<'a> {
    /// Into the problem's whole units, rounded against the plan.
    Units(&'a Problem),
    /// As they are, with each limit raised by this share.
    Floats(f64),
}

impl Ruler<'_> {
    pub(crate) fn spent(self, time: f64) -> f64 {
        match self {
            Self::Units(problem) => problem.time_units(time, Rounding::Strict) as f64,
            Self::Floats(_) => time,
        }
    }

    fn allowed(self, limit: Option<f64>) -> f64 {
        match (self, limit) {
            (_, None) => f64::INFINITY,
            (Self::Units(problem), _) => {
                problem.time_scale().allowed(limit, Rounding::Strict) as f64
            }
            (Self::Floats(share), Some(limit)) => limit * (1.0 + share),
        }
    }

    fn span(self, window: Window) -> Span {
        [self.spent(window.opens.unwrap_or(0.0)), self.allowed(window.closes)]
    }

    /// A cost for each unit of time.
    fn rate(self, rate: f64) -> f64 {
        match self {
            Self::Units(problem) => rate * problem.costs.scale().one() / problem.time_scale().one(),
            Self::Floats(_) => rate,
        }
    }
}

impl Terms {
    /// The time that it may miss, if there is one: `due`, or else the close of its last window.
    pub(crate) fn soft_limit(&self) -> Option<f64> {
        let is_soft = self.late_cost.is_some() || self.max_late.is_some();
        self.due.or_else(|| self.windows().last()?.closes).filter(|_| is_soft)
    }

    /// The windows and the due time that cannot be missed.
    pub(crate) fn hard_limits(&self) -> (Vec<Window>, Option<f64>) {
        let (mut windows, mut due) = (self.windows().to_vec(), self.due);
        if let Some(limit) = self.soft_limit() {
            let hard = self.max_late.map(|late| to_fifteen_digits(limit + late));
            match &mut windows[..] {
                [.., last] if due.is_none() => last.closes = hard,
                _ => due = hard,
            }
        }
        (windows, due)
    }
}

/// Those of one task, or with the default those of a reload or an end.
#[derive(Clone, Debug)]
pub(crate) struct Deadlines {
    /// Never empty.
    windows: Vec<Span>,
    due: f64,
    soft_limit: f64,
    /// Whether the soft limit is on the end of the service.
    is_soft_on_end: bool,
    late_cost: f64,
    pub(crate) release: f64,
    pub(crate) max_ride: f64,
}

impl Deadlines {
    pub(crate) fn new(terms: &Terms, ruler: Ruler) -> Self {
        let (mut windows, due) = terms.hard_limits();
        windows.resize(windows.len().max(1), Window::default());
        Self {
            windows: windows.into_iter().map(|window| ruler.span(window)).collect(),
            due: ruler.allowed(due),
            soft_limit: terms.soft_limit().map_or(f64::INFINITY, |limit| ruler.spent(limit)),
            is_soft_on_end: terms.due.is_some(),
            late_cost: ruler.rate(terms.late_cost.unwrap_or(0.0)),
            release: ruler.spent(terms.release.unwrap_or(0.0)),
            max_ride: ruler.allowed(terms.max_ride),
        }
    }

    #[inline]
    pub(crate) fn appointment(&self, travel: f64, service: f64) -> Appointment<'_> {
        Appointment {
            travel,
            service,
            windows: &self.windows,
            not_before: 0.0,
            not_after: self.due - service,
            late_after: self.soft_limit - if self.is_soft_on_end { service } else { 0.0 },
            late_cost: self.late_cost,
            barred: 0,
        }
    }
}

impl Problem {
    pub(crate) fn shift(&self, vehicle: &FleetVehicle, ruler: Ruler) -> Shift {
        let (limits, [from, mut until]) = (&vehicle.limits, ruler.span(self.hours(vehicle)));
        if let Ruler::Units(_) = ruler {
            // A forbidden leg takes longer.
            until = until.min(self.horizon() as f64);
        }
        let unexcused = limits.breaks().iter().rposition(|it| it.always);
        let pauses = limits.breaks().iter().enumerate().map(|(number, it)| Pause {
            duration: ruler.spent(it.duration),
            windows: it.windows.iter().map(|&window| ruler.span(window)).collect(),
            excused_from: if Some(number) <= unexcused {
                f64::INFINITY
            } else {
                ruler.spent(it.close())
            },
        });
        Shift {
            departure: [from, ruler.allowed(limits.leave_by).min(until).max(from)],
            until,
            max_duration: ruler.allowed(limits.max_duration),
            duration_rate: ruler.rate(self.tariff(vehicle).duration_rate),
            pauses: pauses.collect(),
            max_driving: ruler.allowed(limits.max_driving),
            stamina: limits.rest.map(|it| Stamina {
                limits: [it.after_driving, it.after_working].map(|it| ruler.allowed(it)),
                spent: it.spent.map(|it| ruler.spent(it)),
                duration: ruler.spent(it.duration),
            }),
            grain: if let Ruler::Units(_) = ruler { 1.0 } else { 0.0 },
        }
    }

    /// For each leg of a route with these `calls`, a bit for each of the `breaks` that its load rules out.
    pub(crate) fn barred_breaks(&self, breaks: &[Break], calls: &[Option<Node>]) -> Vec<u64> {
        let mut barred = vec![0; calls.len() + 1];
        for kind in 0..self.kinds_of_load {
            for (bits, load) in barred.iter_mut().zip(self.on_board(calls, kind)) {
                for (number, pause) in breaks.iter().enumerate() {
                    let most = Loads::get(&pause.max_load, kind).unwrap_or(f64::INFINITY);
                    *bits |= u64::from(load.to_f64() > most) << number;
                }
            }
        }
        barred
    }

    /// No service of `task` begins outside this, if it takes at least `service`.
    pub(crate) fn outer_window(&self, task: Node, service: i64, rounding: Rounding) -> [i64; 2] {
        let terms = self.terms(task);
        let (windows, due) = terms.hard_limits();
        let opens = windows
            .first()
            .and_then(|it| it.opens)
            .into_iter()
            .chain(terms.release)
            .reduce(f64::max);
        let closes = windows.last().and_then(|last| last.closes);
        let [opens, closes] =
            self.window_units(Window { opens, closes, is_daily: false }, rounding);
        [opens, closes.min(self.time_scale().allowed(due, rounding) - service)]
    }

    /// When an end of a shipment can begin, by the other end's window and the longest ride.
    pub(crate) fn within_ride(
        &self,
        task: Node,
        tariff: &Tariff,
        rounding: Rounding,
    ) -> Option<[i64; 2]> {
        let (most, role) = (self.terms(task).max_ride?, self.role(task));
        let pickup = Node::new(task.index() - usize::from(role == Role::Delivery));
        let boarding =
            self.time_units(self.work_time(pickup, tariff, true).to_f64(), Rounding::Strict);
        // A lenient limit is for sums that were rounded down, and this one is subtracted too.
        let span = self.time_scale().allowed(Some(most), rounding)
            + boarding
            + i64::from(rounding == Rounding::Lenient);
        match role {
            Role::Pickup => Some([
                self.outer_window(Node::new(task.index() + 1), 0, rounding)[0] - span,
                UNLIMITED,
            ]),
            Role::Delivery => Some([0, self.outer_window(pickup, 0, rounding)[1] + span]),
            _ => None,
        }
    }
}
