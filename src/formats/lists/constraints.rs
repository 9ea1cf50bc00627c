//! Tells the columns that bind routes in ways that we do not honour from those that only inform.

use crate::formats::table::{Heading, List, Row};
use crate::model::Error;
use crate::model::wording::{listed, quoted};

/// What a column stands for, the words that give it away, and whole headings that do.
type Constraint = (&'static str, &'static [&'static str], &'static [&'static str]);

const TIME_WINDOWS: Constraint = (
    "time windows",
    &[
        "window",
        "windows",
        "timewindow",
        "tw",
        "earliest",
        "latest",
        "deadline",
        "appointment",
        "slot",
        "timeslot",
    ],
    &[
        "from",
        "to",
        "until",
        "start",
        "end",
        "open",
        "opens",
        "close",
        "closes",
        "opening",
        "closing",
        "opentime",
        "closetime",
        "openingtime",
        "closingtime",
        "openinghours",
        "ready",
        "readytime",
        "due",
        "duedate",
        "duetime",
        "dueby",
        "starttime",
        "endtime",
        "timefrom",
        "timeto",
        "fromtime",
        "totime",
        "timestart",
        "timeend",
        "notbefore",
        "notafter",
        "deliverby",
        "arriveby",
        "twstart",
        "twend",
        "shiftstart",
        "shiftend",
        "availablefrom",
        "availableto",
        "availableuntil",
        "openfrom",
        "openuntil",
    ],
);
const SKILLS: Constraint = ("skills", &["skill", "skills"], &[]);

pub(super) const OF_PLACES: [Constraint; 5] = [
    TIME_WINDOWS,
    SKILLS,
    ("pickups", &["pickup", "pickups", "backhaul"], &["pickupamount"]),
    ("an order of stops", &["precedence", "predecessor", "successor"], &["before", "after"]),
    ("a choice of vehicle", &[], &["allowedvehicles", "requiredvehicle", "assignedvehicle"]),
];

pub(super) const OF_VEHICLES: [Constraint; 5] = [
    TIME_WINDOWS,
    SKILLS,
    ("breaks", &["break", "breaks", "lunch"], &[]),
    ("costs of a vehicle's own", &["speed", "per"], &["profile", "rate", "hourlyrate"]),
    ("a further limit", &["capacity", "max", "maximum", "limit", "range"], &[]),
];

/// Words that make a column mere text, whatever else its heading says: `pickup address`.
const ADDRESSES_AND_REMARKS: [&str; 25] = [
    "address",
    "street",
    "city",
    "town",
    "zip",
    "zipcode",
    "postcode",
    "postal",
    "country",
    "state",
    "county",
    "phone",
    "telephone",
    "tel",
    "mobile",
    "email",
    "mail",
    "contact",
    "note",
    "notes",
    "comment",
    "comments",
    "description",
    "remark",
    "remarks",
];
/// Words that only spare a column the note. A `skill id` is still a constraint.
const IDENTIFIERS: [&str; 11] = [
    "name",
    "id",
    "customer",
    "company",
    "reference",
    "ref",
    "url",
    "website",
    "plate",
    "registration",
    "label",
];

/// Refuses those of `columns` that state one of the `constraints`. Of the rest, a note says `fate`,
/// unless they plainly only inform.
pub(super) fn check(
    (list, rows): (&List, &[Row]),
    columns: &[usize],
    constraints: &[Constraint],
    fate: &str,
    guesses: &mut Vec<String>,
) -> Result<(), Error> {
    let meaning = |heading: &Heading| {
        let fits = |(_, words, keys): &&Constraint| heading.has_word(words) || heading.is(keys);
        constraints
            .iter()
            .find(fits)
            .filter(|_| !heading.has_word(&ADDRESSES_AND_REMARKS))
            .map(|it| it.0)
    };
    let filled =
        columns.iter().filter(|&&column| rows.iter().any(|it| !it.cell(column).is_empty()));
    let headings: Vec<_> = filled.map(|&column| (column, &list.headings[column])).collect();
    let refused: Vec<_> =
        headings.iter().filter_map(|&(column, it)| Some((column, it, meaning(it)?))).collect();
    if let Some(&(column, ..)) = refused.first() {
        let names =
            refused.iter().map(|(_, it, meaning)| format!("{} ({meaning})", quoted(&it.text)));
        let flags: Vec<_> =
            refused.iter().map(|it| format!("--ignore {}", quoted(&it.1.text))).collect();
        let error = Error::bad_input(format!("fleetbound does not honour {}", listed(names, "or")))
            .fix(format!("to plan without that, add {}", flags.join(" ")));
        return Err(list.table.at_cell(list.header, column, error));
    }
    let informs = |it: &Heading| it.has_word(&ADDRESSES_AND_REMARKS) || it.has_word(&IDENTIFIERS);
    let unclear = headings.iter().filter(|(_, it)| !informs(it));
    let shown = |&(column, it): &(usize, &Heading)| match it.text.is_empty() {
        true => format!("column {}", column + 1),
        false => quoted(&it.text),
    };
    let unclear: Vec<String> = unclear.map(shown).collect();
    guesses.extend((!unclear.is_empty()).then(|| format!("{fate}: {}", listed(unclear, "and"))));
    Ok(())
}
