//! Reads stop lists as a plan: ours, perhaps edited, or any list of names by vehicle. Only who
//! goes where counts. The lists' figures are passed over, since an edit leaves them stale.

use std::collections::HashMap;

use super::input::Input;
use super::keyword::Keyword;
use super::table::{Heading, List, Row, Table};
use crate::model::wording::quoted;
use crate::model::{Error, Place, Role, StatedPlan, StatedRoute, StatedVisit, Vehicle, folded};

const NAME: &[&str] = &["name", "stop", "location", "place", "customer", "id"];
const VEHICLE: &[&str] = &["vehicle", "driver", "route", "van", "truck"];
const ORDER: &[&str] = &["order", "sequence", "seq", "position"];

/// The kind of a row for work that is left out. It is a stop once it is given a vehicle.
pub(super) const UNSERVED: &str = "unserved";

struct Entry {
    name: String,
    role: Role,
    order: Option<f64>,
}

struct Listed {
    vehicle: String,
    entries: Vec<Entry>,
}

#[derive(Default)]
struct Lists {
    routes: Vec<Listed>,
    /// Each vehicle's place in `routes`.
    places: HashMap<String, usize>,
    /// Whether starts and ends are marked, as in the lists that we write.
    has_roles: bool,
}

pub(super) fn read(input: Input) -> Result<StatedPlan, Error> {
    let mut lists = Lists::default();
    for table in Table::read_all(input)? {
        let has = |headings: &[Heading], spellings| headings.iter().any(|it| it.is(spellings));
        let is_header = |it: &[Heading]| has(it, NAME) && (has(it, VEHICLE) || has(it, ORDER));
        List::find(&table, is_header).map_or(Ok(()), |list| lists.add(&list))?;
    }
    if lists.routes.is_empty() {
        return Err(Error::bad_input("the file holds no stop list").fix(
            "a plan is JSON, a TSPLIB tour, or a table with the columns vehicle and name, \
             and is named after the problem",
        ));
    }

    lists.routes.iter_mut().try_for_each(|route| route.put_in_order(lists.has_roles))?;

    let own = lists.routes.iter().filter(|route| !route.is_extra());
    let fleet: Vec<_> = own.map(|route| route.vehicle(lists.has_roles)).collect();
    Ok(StatedPlan {
        by_name: true,
        by_paper: fleet.len() < lists.routes.len(),
        fleet: (!fleet.is_empty()).then_some(fleet),
        routes: lists.routes.into_iter().map(Listed::stated).collect(),
        ..StatedPlan::default()
    })
}

impl Lists {
    fn add(&mut self, list: &List) -> Result<(), Error> {
        let (name, vehicle, order) =
            (list.column(NAME)?, list.column(VEHICLE)?, list.column(ORDER)?);
        let text = |row: &Row, column: Option<usize>| {
            column.map(|column| list.table.text_of(row.cell(column))).unwrap_or_default()
        };
        let is_filled =
            |row: &Row, column: Option<usize>| column.is_some_and(|it| !row.cell(it).is_empty());
        let rows: Vec<Row> = list.records().collect::<Result<_, _>>()?;
        let kind = list.column(&["kind"])?;
        let role = |row: &Row| Role::from_word(&text(row, kind).to_lowercase());
        // Another list's `kind` may be the kind of parcel.
        let is_ours = |role| matches!(role, Role::Start | Role::Stop | Role::End);
        self.has_roles |= rows.iter().filter_map(role).any(is_ours);
        let has_roles = self.has_roles;
        let role = |row: &Row| role(row).filter(|role| has_roles || role.is_task());

        let mut driver = String::from("1");
        for row in rows.iter().filter(|row| is_filled(row, name) || !row.is_of_sums()) {
            // A blank is the vehicle of the row above.
            if is_filled(row, vehicle) {
                driver = text(row, vehicle);
            } else if text(row, kind) == UNSERVED {
                continue;
            }
            let order = match (order, text(row, order)) {
                (Some(column), text) if !text.is_empty() => {
                    let number =
                        text.replace(',', ".").parse().ok().filter(|it: &f64| it.is_finite());
                    Some(number.ok_or_else(|| {
                        let cause = format!("expected a stop's number, found {}", quoted(&text));
                        let error = Error::bad_input(cause).fix("give a number, or empty the cell");
                        list.table.at_cell(row.number, column, error)
                    })?)
                }
                _ => None,
            };
            let entry =
                Entry { name: text(row, name), role: role(row).unwrap_or(Role::Stop), order };
            let entries = self.entries_of(&driver, entry.role);
            entries.extend((is_filled(row, name) && entry.role != Role::Break).then_some(entry));
        }
        Ok(())
    }

    /// A second start begins a second route, since two vehicles may share a name.
    fn entries_of(&mut self, vehicle: &str, role: Role) -> &mut Vec<Entry> {
        let starts_again = |place: usize| {
            role == Role::Start && self.routes[place].entries.iter().any(|it| it.role == role)
        };
        // In a list that was typed, `Ann`, `ANN` and `Ann.` are one driver.
        let key =
            if self.has_roles { vehicle.into() } else { folded(vehicle.trim_end_matches('.')) };
        let place = self.places.get(&key).copied().filter(|&place| !starts_again(place));
        let place = place.unwrap_or_else(|| {
            self.places.insert(key, self.routes.len());
            self.routes.push(Listed { vehicle: vehicle.into(), entries: Vec::new() });
            self.routes.len() - 1
        });
        &mut self.routes[place].entries
    }
}

impl Listed {
    /// Where rows and numbers disagree in a list of ours, either may be what was edited.
    fn put_in_order(&mut self, is_ours: bool) -> Result<(), Error> {
        self.entries.sort_by_key(|entry| (entry.role != Role::Start, entry.role == Role::End));
        let stops = self.entries.iter().filter(|entry| entry.role.is_task());
        let numbered: Vec<_> = stops.filter_map(|it| Some((it.order?, &it.name))).collect();
        let Some(pair) = numbered.windows(2).find(|pair| pair[0].0 > pair[1].0) else {
            return Ok(());
        };
        if !is_ours && numbered.len() == self.entries.len() {
            self.entries.sort_by(|one, other| one.order.partial_cmp(&other.order).expect("finite"));
            return Ok(());
        }
        let [above, below] =
            [pair[0], pair[1]].map(|(it, name)| format!("{} ({it})", quoted(name)));
        Err(Error::bad_input(format!(
            "the rows and their order disagree: {above} is above {below}"
        ))
        .at(format!("vehicle {}", quoted(&self.vehicle)))
        .fix("sort the rows by order or, to keep them as they stand, empty that column"))
    }

    /// Whether one of the paper's methods added it to the fleet's.
    fn is_extra(&self) -> bool {
        self.vehicle.strip_prefix("extra ").is_some_and(|number| number.parse::<usize>().is_ok())
    }

    /// Without roles, its start and end are left to the problem.
    fn vehicle(&self, has_roles: bool) -> Vehicle {
        let side = |role| {
            let entry = self.entries.iter().find(|entry| entry.role == role);
            entry.map_or(Place::Open, |entry| entry.name.as_str().into())
        };
        let vehicle = Vehicle::new().name(&self.vehicle);
        if has_roles { vehicle.start(side(Role::Start)).end(side(Role::End)) } else { vehicle }
    }

    fn stated(self) -> StatedRoute {
        let names = Some(self.entries.iter().map(|entry| entry.name.clone()).collect());
        let visits =
            self.entries.into_iter().map(|it| StatedVisit::new(it.role, Some(it.name), None));
        StatedRoute {
            vehicle: Some(self.vehicle),
            names,
            visits: Some(visits.collect()),
            ..StatedRoute::default()
        }
    }
}
