//! Gives the roles and the names that one list has only beside the others.

use super::super::loads::Matching;
use super::super::orders::{self, Directory};
use super::super::{Sheet, skills};
use super::Lists;
use crate::formats::reading::Reading;
use crate::formats::table::Names;
use crate::model::wording::{did_you_mean, listed, quoted};
use crate::model::{Error, MOST_VEHICLES, ProblemBuilder, Vehicle};

impl Lists {
    /// Notes each `--column` that found no heading.
    pub(super) fn check_said(&mut self, reading: &Reading) {
        let misses = reading.columns.iter().filter_map(|(role, text)| self.miss(role, text));
        self.faults = misses.map(|error| error.at("--column")).collect();
    }

    /// Why no column that is headed `text` has got its `role`, if none has.
    fn miss(&self, role: &str, text: &str) -> Option<Error> {
        let columns = Vec::from_iter(self.sheets().flat_map(|sheet| &sheet.columns));
        let written = Vec::from_iter(columns.iter().filter(|it| it.heading.is_written(text)));
        if written.iter().any(|it| it.is_said && it.role.is_some()) {
            return None;
        } else if !written.is_empty() {
            let cause = format!("the list that has {} has no role {}", quoted(text), quoted(role));
            let fix = "fleetbound template --roles lists those of stops and of vehicles";
            return Some(Error::bad_input(cause).fix(fix));
        }
        let headings = columns.iter().map(|it| &*it.heading.text).filter(|it| !it.is_empty());
        let fix = did_you_mean(text, headings.clone()).unwrap_or_else(|| match columns.len() {
            0 => "it is for a list of stops or of vehicles".into(),
            _ => format!("the headings are {}", listed(headings.map(quoted), "and")),
        });
        Some(Error::bad_input(format!("no column is headed {}", quoted(text))).fix(fix))
    }

    /// A stop may name a vehicle, all those of one row, or a driver.
    pub(super) fn vehicle_names(&mut self, builder: &ProblemBuilder, known: &Names) -> Directory {
        let Some(fleet) = &mut self.fleet else {
            // More are refused later.
            let all =
                builder.fleet.listed.iter().flatten().flat_map(Vehicle::each).take(MOST_VEHICLES);
            let names = all.flat_map(|it| [it.name, it.family]).flatten();
            return Directory::new("vehicle", names.map(|it| (it.clone(), it)).collect());
        };
        fleet.drop_fleet_sums(known);
        let text = |role, row| {
            fleet.column(role).map(|it| fleet.text(row, it)).filter(|it| !it.is_empty())
        };
        let (mut names, mut drivers, mut number) = (Vec::new(), Vec::new(), 0);
        for row in 0..fleet.rows.len() {
            if number > MOST_VEHICLES {
                break;
            }
            let count =
                text("count", row).and_then(|it| it.parse::<u16>().ok()).map_or(1, usize::from);
            let name = text("name", row);
            names.extend(name.clone());
            match &name {
                Some(name) if count > 1 => {
                    names.extend((1..=count).map(|it| format!("{name} {it}")))
                }
                Some(_) => {}
                None => names.extend((1..=count).map(|it| (number + it).to_string())),
            }
            if let Some(driver) = text("driver", row) {
                drivers.push((driver, name.unwrap_or((number + 1).to_string())));
            }
            number += count;
        }
        let entries = names.into_iter().map(|it| (it.clone(), it)).chain(drivers);
        Directory::new("vehicle", entries.collect())
    }

    /// The roles that only another list can bear out.
    pub(super) fn assign_together(&mut self, vehicles: &Directory, reading: &Reading) -> Matching {
        for sheet in &mut self.stops {
            let names_machines = |&it: &usize| {
                sheet.heading(it).is(&["machines"])
                    && !vehicles.meanings.is_empty()
                    && sheet.texts(it).any(|it| vehicles.look_up(&it).is_ok())
            };
            if let Some(column) = sheet.free().into_iter().find(names_machines) {
                sheet.assign(column, "vehicles");
            }
        }
        if let Some(fleet) = &mut self.fleet {
            let is_processing = |sheet: &Sheet| {
                sheet
                    .column("service")
                    .is_some_and(|it| sheet.heading(it).has_word(&["processing"]))
            };
            fleet.settle_speed(self.stops.iter().any(is_processing));
            skills::assign(&mut self.stops, fleet);
            assign_capacities(&self.stops, fleet);
        }
        let loads = Matching::new(&mut self.stops, self.fleet.as_mut());
        self.stops.iter_mut().for_each(|sheet| sheet.settle_numbers(&orders::AMOUNTS, reading));
        loads
    }
}

/// `Max crates` is a capacity where the stops have a column of crates.
fn assign_capacities(stops: &[Sheet], fleet: &mut Sheet) {
    for column in fleet.free() {
        let [first, thing, ..] = &fleet.heading(column).words[..] else { continue };
        let mut others = stops.iter().flat_map(|sheet| &sheet.columns);
        if first.starts_with("max") && others.any(|it| it.heading.words.last() == Some(thing)) {
            fleet.assign(column, "capacity");
        }
    }
}
