//! What can be said of a problem's files without planning: how each column was read, the work
//! against the fleet, what no vehicle can serve, and every fault.

use std::fmt;

use super::Source;
use crate::formats::{ColumnFinding, Finding, Json};
use crate::model::notation::worded;
use crate::model::wording::{counted, printable, quoted};
use crate::model::{Amount, Error, Problem, ProblemBuilder, Unit};

pub(crate) struct Inspection {
    lists: Vec<Finding>,
    /// Those of stops, shipments and vehicles.
    counts: Option<[usize; 3]>,
    totals: Vec<Total>,
    /// Each name, and why.
    unservable: Vec<(String, String)>,
    notes: Vec<String>,
    pub(crate) faults: Vec<Error>,
}

struct Total {
    what: String,
    work: f64,
    /// `None` is unlimited.
    fleet: Option<f64>,
    unit: Option<Unit>,
}

impl Inspection {
    /// `finish` lays the other settings over the files.
    pub(crate) fn new(
        source: Source,
        finish: impl FnOnce(ProblemBuilder) -> Result<ProblemBuilder, Error>,
    ) -> Self {
        let (builder, lists, mut faults) = source.inspect();
        let mut notes = builder.as_ref().map(|it| it.notes.clone()).unwrap_or_default();
        let problem = builder.map(|builder| finish(builder)?.allow_unserved(true).build());
        // After other faults, this one may only follow from them.
        let has_faults = !faults.is_empty();
        let problem = problem
            .and_then(|it| it.map_err(|error| faults.extend((!has_faults).then_some(error))).ok());
        let unservable = problem.as_ref().filter(|_| !has_faults).map(crate::solve::unservable);
        let unservable = unservable
            .and_then(|it| it.map_err(|error| faults.push(error)).ok())
            .unwrap_or_default();
        let counts = problem.as_ref().map(|problem| {
            notes.clone_from(&problem.notes);
            let stops = problem.listed.as_ref().map_or(problem.stops.len(), |it| it.stop_count);
            [stops, (problem.stops.len() - stops) / 2, problem.vehicles.len()]
        });
        Self {
            lists,
            counts,
            totals: problem.as_ref().map(totals).unwrap_or_default(),
            unservable,
            notes,
            faults,
        }
    }

    /// With the text of each note and each fault changed.
    pub(crate) fn reworded(self, reword: fn(&str) -> String) -> Self {
        let notes = self.notes.iter().map(|it| reword(it)).collect();
        Self {
            notes,
            faults: self.faults.into_iter().map(|it| it.reworded(reword)).collect(),
            ..self
        }
    }

    pub(crate) fn json(&self) -> Json {
        let list = |list: &Finding| {
            let column = |ColumnFinding { heading, role, how, .. }: &ColumnFinding| {
                Json::object([
                    ("heading", heading.as_str().into()),
                    ("role", (*role).into()),
                    ("read_as", how.as_str().into()),
                ])
            };
            Json::object([
                ("of", if list.is_fleet { "vehicles" } else { "stops" }.into()),
                ("file", list.file.as_deref().into()),
                ("sheet", list.sheet.as_deref().into()),
                ("rows", list.rows.into()),
                ("columns", Json::list(list.columns.iter().map(column))),
            ])
        };
        let total = |it: &Total| {
            let unit = it.unit.map(Unit::name).into();
            Json::object([
                ("of", it.what.as_str().into()),
                ("work", it.work.into()),
                ("fleet", it.fleet.into()),
                ("unit", unit),
            ])
        };
        let unservable = |(name, why): &(String, String)| {
            Json::object([("name", name.as_str().into()), ("reason", why.as_str().into())])
        };
        let count = |place: usize| self.counts.map(|counts| counts[place]).into();
        Json::object([
            ("lists", Json::list(self.lists.iter().map(list))),
            ("stops", count(0)),
            ("shipments", count(1)),
            ("vehicles", count(2)),
            ("totals", Json::list(self.totals.iter().map(total))),
            ("unservable", Json::list(self.unservable.iter().map(unservable))),
            ("notes", Json::list(self.notes.iter().map(String::as_str))),
            (
                "faults",
                Json::list(
                    self.faults.iter().map(|it| crate::formats::error_json(it, it.kind().code())),
                ),
            ),
        ])
    }
}

fn totals(problem: &Problem) -> Vec<Total> {
    let fleet = |own: &dyn Fn(&crate::model::FleetVehicle) -> Option<f64>| {
        problem.vehicles.iter().map(own).sum::<Option<f64>>().filter(|_| !problem.auto_vehicles)
    };
    let mut totals = Vec::new();
    for kind in 0..problem.kinds_of_load {
        let label =
            problem.context.loads.get(kind).filter(|it| !it.is_empty()).map_or("load", |it| it);
        let handlings = || problem.each_stop().map(|task| problem.handling(task, kind));
        let sums = [
            ("to deliver", handlings().map(|it| it.brought).sum()),
            ("to pick up", handlings().map(|it| it.on).sum()),
        ];
        let capacity = fleet(&|vehicle| vehicle.limits.capacity(kind));
        let sums = sums.into_iter().filter(|&(_, work): &(_, f64)| work > 0.0);
        totals.extend(sums.map(|(what, work)| Total {
            what: format!("{label} {what}"),
            work,
            fleet: capacity,
            unit: None,
        }));
    }
    let day = |vehicle: &crate::model::FleetVehicle| {
        let hours = problem.hours(vehicle);
        let span = hours.closes.zip(hours.opens).map(|(closes, opens)| closes - opens);
        let is_timed_by_costs = problem.rules().are_on_arcs();
        [span, vehicle.limits.max_duration, vehicle.limits.max_route.filter(|_| is_timed_by_costs)]
            .into_iter()
            .flatten()
            .reduce(f64::min)
    };
    let work: f64 = problem.services.iter().sum();
    let unit = problem.context.duration_unit.or(problem.context.unit);
    totals.extend((work > 0.0).then(|| Total {
        what: "service".into(),
        work,
        fleet: fleet(&day),
        unit,
    }));
    totals
}

/// Rows of cells, in columns.
fn aligned(out: &mut fmt::Formatter<'_>, rows: &[[String; 3]]) -> fmt::Result {
    let width = |column: usize| {
        rows.iter().map(|row| printable(&row[column]).chars().count()).max().unwrap_or(0)
    };
    let (one, other) = (width(0), width(1));
    rows.iter().try_for_each(|row| {
        let [first, second, third] = row.each_ref().map(|cell| printable(cell));
        writeln!(out, "{}", format!("  {first:one$}  {second:other$}  {third}").trim_end())
    })
}

fn write_list(out: &mut fmt::Formatter<'_>, list: &Finding) -> fmt::Result {
    let (title, unread) =
        if list.is_fleet { ("Vehicles", "not read") } else { ("Stops", "only copied") };
    let sheet = list.sheet.as_ref().map(|it| format!("sheet {}", quoted(it)));
    let source = list.file.iter().chain(&sheet).map(|it| format!(", in {}", printable(it)));
    writeln!(out, "{title}: {}{}", counted(list.rows, "row"), String::from_iter(source))?;
    let row = |ColumnFinding { heading, role, how, is_address }: &ColumnFinding| match role
        .or(is_address.then_some(how))
    {
        Some(role) if role == how => [heading.clone(), role.into(), String::new()],
        role => [heading.clone(), role.unwrap_or(unread).into(), how.clone()],
    };
    let columns = list.columns.iter().filter(|it| !it.heading.is_empty() || it.role.is_some());
    aligned(out, &Vec::from_iter(columns.map(row)))?;
    writeln!(out)
}

impl fmt::Display for Inspection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lists.iter().try_for_each(|list| write_list(out, list))?;
        if let Some([stops, shipments, vehicles]) = self.counts {
            let shipments =
                (shipments > 0).then(|| format!(" and {}", counted(shipments, "shipment")));
            writeln!(
                out,
                "{}{}, for {}",
                counted(stops, "stop"),
                shipments.unwrap_or_default(),
                counted(vehicles, "vehicle")
            )?;
            let row = |it: &Total| {
                let shown = |figure: f64| worded(Amount::Real(figure), it.unit);
                let share = |fleet: f64| {
                    format!("of the fleet's {} ({:.0}%)", shown(fleet), 100.0 * it.work / fleet)
                };
                [
                    it.what.clone(),
                    shown(it.work),
                    it.fleet.filter(|&it| it > 0.0).map_or("with no limit".into(), share),
                ]
            };
            aligned(out, &Vec::from_iter(self.totals.iter().map(row)))?;
            writeln!(out)?;
        }
        let unservable =
            Vec::from_iter(self.unservable.iter().map(|(name, why)| format!("{name}: {why}")));
        let faults = Vec::from_iter(self.faults.iter().map(Error::to_string));
        for (title, lines) in
            [("No vehicle can serve", &unservable), ("Notes", &self.notes), ("Faults", &faults)]
        {
            if !lines.is_empty() {
                writeln!(out, "{title}")?;
                lines.iter().try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
                writeln!(out)?;
            }
        }
        out.write_str(if faults.is_empty() {
            "No fault was found."
        } else {
            "Mend those, and look again."
        })
    }
}
