//! What is left of a vehicle's limits, and the stop that marks where it stands.

use super::super::past::Standing;
use super::RestOfDay;
use crate::model::{Amount, Limits, Loads, Node, Place, Role, Stop, Vehicle, Window};

impl RestOfDay<'_> {
    /// What the vehicle at `index` may still do, and the stop that marks where it stands. It has so
    /// many `pinned` pickups there.
    pub(super) fn vehicle(
        &self,
        index: usize,
        mut vehicle: Vehicle,
        ballast: &[Node],
        (seal, pinned): (Option<f64>, usize),
    ) -> (Vehicle, Option<Stop>) {
        let (day, own, limits) = (self.day, &self.past.vehicles[index], &mut vehicle.limits);
        if let Some(seal) = seal {
            limits
                .capacity
                .get_or_insert_with(|| Loads(vec![f64::INFINITY; day.kinds_of_load]))
                .0
                .push(seal);
        }
        let (hours, now) = (day.hours(&day.vehicles[index]), self.now.unwrap_or(0.0));
        let closed = |vehicle: Vehicle| {
            let Limits { capacity, profile, .. } = vehicle.limits;
            let limits = Limits {
                capacity,
                profile,
                max_stops: Some(0),
                stays_if_idle: Some(true),
                ..Limits::default()
            };
            (Vehicle { limits, ..vehicle }, None)
        };
        let Some(Standing { at, from, is_ahead }) = own.standing.filter(|_| !own.is_lost) else {
            let is_late = self.now.is_some()
                && limits.leave_by.into_iter().chain(hours.closes).any(|it| it < now);
            if own.is_lost || is_late {
                return closed(vehicle);
            } else if self.now.is_some() {
                limits.hours =
                    Some(Window { opens: hours.opens.map(|opens| opens.max(now)), ..hours });
                limits.stays_if_idle = Some(true);
            }
            return (vehicle, None);
        };
        let (halts, timings) =
            (&own.halts[..=own.fixed + usize::from(is_ahead)], &own.timetable.timings);
        let until = hours
            .closes
            .into_iter()
            .chain(limits.max_duration.map(|most| timings[0].departure.to_f64() + most))
            .reduce(f64::min);
        let is_home = is_ahead && own.fixed == own.calls.len()
            || vehicle.end == Some(Place::Open) && own.fixed == own.calls.len();
        if is_home && until.is_some_and(|until| until <= from) {
            return closed(vehicle);
        }
        // A day that has slipped must still let it get home.
        let way_home = own.halts[own.fixed + 1..]
            .iter()
            .map(|it| it.drive.time.to_f64() + it.service.to_f64())
            .sum::<f64>();
        let must_slip = self.past.is_reported && (pinned > 0 || own.fixed == own.calls.len());
        let direct = day.vehicles[index].end.map_or(0.0, |end| {
            day.tariff(&day.vehicles[index])
                .time_table()
                .map_or(0.0, |it| it.between(at.index(), end.index()))
        });
        let needed = if must_slip {
            way_home
        } else if self.past.is_reported {
            direct * limits.travel_factor.unwrap_or(1.0)
        } else {
            0.0
        };
        limits.hours = Some(Window {
            opens: Some(from),
            closes: until.map(|until| until.max(from + needed)),
            is_daily: false,
        });
        (limits.leave_by, limits.max_duration) = (Some(from), None);
        let rests = &own.timetable.rests;
        let is_taken = |pause: &crate::model::Break| {
            rests
                .iter()
                .any(|rest| pause.windows.iter().any(|it| it.holds(rest.timing.begin.to_f64())))
        };
        let mut taken = rests.len();
        limits.breaks.iter_mut().for_each(|all| {
            all.retain(|pause| {
                let is_done = taken > 0 && is_taken(pause);
                taken -= usize::from(is_done);
                !is_done && pause.close() >= from
            })
        });
        // To leave as a window closes excuses no break of a day that began earlier.
        limits.breaks.iter_mut().flatten().for_each(|pause| pause.always |= pause.close() == from);
        let tasks = halts.iter().filter(|it| it.task.is_some()).count();
        let less = |limit: Option<usize>| limit.map(|it| it.saturating_sub(tasks) + 1 + pinned);
        (limits.min_stops, limits.max_stops) = (less(limits.min_stops), less(limits.max_stops));
        let reloads = halts[..=own.fixed].iter().filter(|it| it.role == Role::Reload).count();
        limits
            .reload
            .iter_mut()
            .for_each(|it| it.most = it.most.map(|most| most.saturating_sub(reloads)));
        let distance = halts.iter().map(|it| it.drive.distance).fold(Amount::ZERO, Amount::plus);
        let left =
            |limit: Option<f64>, used: Amount| limit.map(|it| Amount::of(it).minus(used).to_f64());
        (limits.max_distance, limits.max_route) =
            (left(limits.max_distance, distance), left(limits.max_route, self.spent(index)));
        let [done, _] = own.trip();
        let on_board = |kind: usize| {
            let collected = done
                .iter()
                .filter(|&&it| day.role(it) == Role::Stop)
                .map(|&it| day.handling(it, kind).on);
            let stranded = ballast
                .iter()
                .filter(|it| self.carriers[it] == index)
                .map(|&it| day.handling(it, kind).brought);
            collected.chain(stranded).map(Amount::of).fold(Amount::ZERO, Amount::plus).to_f64()
        };
        let mut marker = Stop::at(at.index())
            .name(format!("where {} stands", day.vehicles[index].name))
            .optional(false);
        if day.kinds_of_load > 0 {
            marker = marker.pickups((0..day.kinds_of_load).map(on_board).chain(seal.map(|_| 0.0)));
            marker = marker.demands(vec![0.0; day.kinds_of_load].into_iter().chain(seal));
        }
        (vehicle.start(at.index()), Some(marker))
    }
}
