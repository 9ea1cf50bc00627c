//! A plan as a screen shows it: in words, and with the lines of its routes.

use serde_json::{Value, json};

use crate::model::{Amount, Call, Context, LatLon, Line, Plan, Positions, Route};

/// Streets are given for so many degrees around the places.
const MARGIN: f64 = 0.01;
/// Above so many points, side streets are left out.
const MOST_POINTS: usize = 300_000;

fn pairs(line: &[LatLon]) -> Value {
    line.iter().map(|it| json!([it.lat, it.lon].map(|angle| (angle * 1e6).round() / 1e6))).collect()
}

/// North and then east, for each location.
fn positions(context: &Context) -> Value {
    match &context.sites.positions {
        Some(Positions::Earth(places)) => pairs(places),
        Some(Positions::Plane(points)) => points.iter().map(|[x, y]| json!([y, x])).collect(),
        None => json!([]),
    }
}

/// What lies under the routes.
pub(crate) fn ground(context: &Context) -> Value {
    let (mut streets, is_on_earth) =
        (Vec::new(), matches!(context.sites.positions, Some(Positions::Earth(_))));
    if let (Some(Positions::Earth(places)), Some(known)) =
        (&context.sites.positions, &context.streets)
    {
        let corner = |pick: fn(f64, f64) -> f64, margin: f64| {
            let side = |axis: fn(&LatLon) -> f64| {
                places.iter().map(axis).reduce(pick).unwrap_or(0.0) + margin
            };
            LatLon { lat: side(|it| it.lat), lon: side(|it| it.lon) }
        };
        streets = known.within(corner(f64::min, -MARGIN), corner(f64::max, MARGIN));
    }
    let has_room = streets.iter().map(|it| it.line.len()).sum::<usize>() <= MOST_POINTS;
    let lines = |is_main: bool| {
        Value::from_iter(
            streets
                .iter()
                .filter(|it| it.is_main == is_main && (is_main || has_room))
                .map(|it| pairs(&it.line)),
        )
    };
    json!({"on_earth": is_on_earth, "positions": positions(context), "main_streets": lines(true), "side_streets": lines(false)})
}

impl Plan {
    pub(crate) fn view(&self) -> Value {
        let unserved =
            self.unserved.iter().map(|it| json!({"name": it.name(), "reason": it.reason()}));
        json!({
            "headline": crate::model::sentences::headline(self.solved_with.objective, Amount::of(self.value()), self.context.unit),
            "verdict": self.verdict(),
            "summary": super::subtitle(self),
            "changes": self.what_changed(),
            "positions": positions(&self.context),
            "routes": Value::from_iter(self.routes.iter().enumerate().map(|(index, route)| self.route_view(index, route))),
            "unserved": Value::from_iter(unserved),
        })
    }

    fn route_view(&self, index: usize, route: &Route) -> Value {
        let limits = self
            .solved_with
            .vehicles
            .iter()
            .find(|it| it.name == route.vehicle)
            .map(|it| &it.limits);
        let loads = (0..self.kinds_on_board().max(usize::from(self.has_loads()))).map(|kind| {
            let most = route.visits.iter().filter_map(|it| route.carried(it).get(kind).map(|it| it.to_f64())).fold(0.0, f64::max);
            json!({"of": self.context.loads.get(kind), "most": most, "capacity": limits.and_then(|it| it.capacity(kind))})
        });
        let (mut steps, mut rests) = (Vec::new(), Vec::new());
        let mut spans =
            route.rests.iter().map(|it| [it.timing.begin, it.timing.departure].map(Amount::to_f64));
        for line in self.lines(index) {
            match line {
                Line::Call(call) => steps.push(self.step_view(&call)),
                Line::Break(times) => rests.push(json!({"before": steps.len(), "time": times[1].to_string(), "span": spans.next()})),
            }
        }
        json!({
            "vehicle": route.vehicle,
            "title": route.title(),
            "figures": self.figures(route),
            "hours": self.span(route).map(|[from, to]| format!("{from}–{to}")),
            "loads": Value::from_iter(loads),
            "line": self.places().map(|places| pairs(&self.course(route, places).line)),
            "steps": steps,
            "rests": rests,
        })
    }

    fn step_view(&self, call: &Call) -> Value {
        let (visit, costs) = (
            call.visit,
            [call.visit.cost_on_arrival, call.visit.cost_on_leaving].map(Amount::to_f64),
        );
        json!({
            "kind": format!("{:?}", call.role).to_lowercase(),
            "name": call.name,
            "title": call.title(),
            "at": visit.row,
            "is_work": call.role.is_task(),
            "time": call.times.map(|times| times[1].to_string()),
            "span": visit.begin().zip(visit.departure()).map_or(costs, Into::into),
            "window": self.window(visit),
            "late": self.lateness(visit),
            "details": Vec::from_iter(self.context.details(visit).map(|it| it.1)).join(" · "),
        })
    }
}
