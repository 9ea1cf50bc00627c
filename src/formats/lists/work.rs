//! The columns that say how much work each place of a list is: its service and its demand.

use super::figures::{Amounts, Figures};
use crate::formats::reading::Reading;
use crate::formats::table::{Heading, List, Row, Value};
use crate::model::Error;
use crate::model::wording::{counted, quoted};

/// In each list of spellings, an earlier one wins.
const SERVICES: [&str; 11] = [
    "service",
    "servicetime",
    "serviceduration",
    "stoptime",
    "stopduration",
    "dwell",
    "dwelltime",
    "timeonsite",
    "visitduration",
    "unloadingtime",
    "duration",
];
const DEMANDS: [&str; 13] = [
    "demand", "demands", "load", "quantity", "qty", "weight", "volume", "pallets", "parcels",
    "packages", "boxes", "units", "kg",
];

pub(super) fn is_work(heading: &Heading) -> bool {
    heading.is(&SERVICES) || heading.is(&DEMANDS)
}

pub(super) struct Work {
    pub(super) services: Option<Figures>,
    pub(super) demands: Option<Vec<f64>>,
    /// Those that were read.
    pub(super) columns: Vec<usize>,
}

impl Work {
    /// `begins_with_depot` spares the first row's empty cells a note.
    pub(super) fn read(
        (list, rows): (&List, &[Row]),
        begins_with_depot: bool,
        reading: &Reading,
        guesses: &mut Vec<String>,
    ) -> Result<Self, Error> {
        // A column such as `service` may as well say which product is delivered.
        let has_amounts = |&column: &usize| {
            rows.iter().any(|row| row.cell(column).text().contains(char::is_numeric))
        };
        let service = list.column(&SERVICES)?.filter(has_amounts);
        let demand = list.column(&DEMANDS)?.filter(has_amounts);
        let columns: Vec<usize> = service.into_iter().chain(demand).collect();
        let amounts = Amounts::new((list, rows), &columns, reading, guesses)?;
        let services = service.map(|column| amounts.costs(column)).transpose()?;
        let demands = demand.map(|column| amounts.loads(column)).transpose()?;

        for (column, role) in [(service, "service"), (demand, "demand")] {
            let Some(column) = column else { continue };
            let is_empty =
                |row: &&Row| matches!(Value::of(row.cell(column)), Value::Empty | Value::Missing);
            let empty = rows.iter().skip(begins_with_depot.into()).filter(is_empty).count();
            if empty > 0 {
                guesses.push(format!("the {role} is 0 in {}", counted(empty, "empty cell")));
            }
            let heading = &list.headings[column];
            if !heading.key().starts_with(role) {
                let heading = quoted(&heading.text);
                guesses.push(format!("{heading} is read as the {role} (else --ignore)"));
            }
        }
        let demands = demands.map(|it| it.into_iter().map(Option::unwrap_or_default).collect());
        Ok(Self { services, demands, columns })
    }
}
