use super::Source;
use crate::formats::{Origin, all_roles};
use crate::model::{Costs, Limits, ProblemBuilder, Stop, Unit, Vehicle};

fn source(problem: &str, fleet: &str) -> Source {
    let file = |text: &str| Origin::Memory("list".into(), text.as_bytes().into());
    Source::of(file(problem)).fleet_in(file(fleet))
}

/// Those of the one vehicle of `fleet`, on costs in `unit`, after a `change`.
fn ceilings(unit: &str, fleet: &str, change: fn(ProblemBuilder) -> ProblemBuilder) -> [f64; 3] {
    let table = format!("{unit},d,a\nd,0,100\na,100,0\n");
    let problem = change(source(&table, fleet).read().unwrap()).build().unwrap();
    let limits = &problem.vehicles[0].limits;
    [limits.max_route, limits.max_duration, limits.max_distance].map(|it| it.unwrap_or(0.0))
}

fn other_table() -> Costs {
    Costs::from_rows(&[[0, 7], [7, 0]]).unwrap()
}

#[test]
fn a_shift_holds_whatever_is_laid_over_it() {
    let after = |change| ceilings("minutes", "name,max duration (min)\nVan,310\n", change);
    let (as_cost, as_time) = ([310.0, 0.0, 0.0], [0.0, 310.0, 0.0]);
    assert_eq!(after(|it| it), as_cost);
    assert_eq!(after(|it| it.depart_at(std::time::Duration::from_secs(3600))), as_cost);
    assert_eq!(after(|it| it.max_route(400.0)), as_cost);
    assert_eq!(after(|it| it.max_route(250.0)), [250.0, 0.0, 0.0]);
    assert_eq!(after(|it| it.max_duration(400.0)), [0.0, 400.0, 0.0]);
    assert_eq!(
        after(|it| it.default_limits(Limits { max_route: Some(250.0), ..Limits::default() })),
        [250.0, 0.0, 0.0]
    );
    assert_eq!(after(|it| it.durations(other_table())), as_time);
    assert_eq!(after(|it| it.service_rate(0.0)), as_time);
    assert_eq!(after(|it| it.stops([Stop::at(1).release(500.0)])), as_time);
    let with_rest = |mut builder: ProblemBuilder| {
        builder.fleet.limits = Vehicle::new().rest(45.0, Some(120.0), None).limits;
        builder
    };
    assert_eq!(after(with_rest), as_time);
}

#[test]
fn a_limit_on_distance_holds_whatever_is_laid_over_it() {
    let after = |change| ceilings("kilometres", "name,max km\nVan,310\n", change);
    assert_eq!(after(|it| it.max_route(400.0)), [310.0, 0.0, 0.0]);
    assert_eq!(after(|it| it.distances(other_table())), [0.0, 0.0, 310.0]);
    assert_eq!(after(|it| it.service(5.0)), [0.0, 0.0, 310.0]);
}

#[test]
fn no_role_is_dropped_in_silence() {
    // These label a place that has its position, and bind nothing.
    const LABELS: [&str; 2] = ["at", "address"];
    for (list, roles) in all_roles() {
        for role in roles.iter().map(|it| it.key).filter(|key| !LABELS.contains(key)) {
            let read = |cell: &str| {
                let [of_stops, of_fleet] = match list {
                    "stops" => [["zz", cell], ["note", ""]],
                    _ => [["note", ""], ["zz", cell]],
                };
                let [heading, own] = of_stops;
                let stops = format!(
                    "name,x,y,type,demand,{heading}\nYard,0,0,depot,,\nMill,10,0,delivery,1,{own}\n"
                );
                let fleet = format!("name,max stops,{}\nVan,9,{}\n", of_fleet[0], of_fleet[1]);
                let it = source(&stops, &fleet).unit(Unit::Minutes).column(role, "zz").read()?;
                let said = (it.stops, it.shipments, it.fleet, it.context.done, it.notes);
                Ok::<_, crate::Error>(format!("{said:?}"))
            };
            let filled = read("3");
            assert!(filled.is_err() || filled != read(""), "{role} of the {list} has no reader");
        }
    }
}
