//! Finds a list of places or stops in a table, and gives its columns their roles.

use super::naming::is_name;
use super::orders::Type;
use super::positions::{self, is_angle};
use super::roles::OF_STOPS;
use super::sheet::Records;
use super::{Sheet, times};
use crate::formats::reading::Reading;
use crate::formats::table::{Heading, List, Names, Numbers, Row, SKIPPED_SUMS, Table, Value};
use crate::model::Error;

const ADDRESSES: [&str; 6] = ["address", "street", "postcode", "zip", "adresse", "addr"];
pub(super) const PICKUP_SIDE: [&str; 6] =
    ["pickup", "pick", "from", "origin", "collection", "collect"];

/// The places, or else the table, which is of another kind.
pub(in crate::formats) fn find(
    table: Table,
    reading: &Reading,
) -> Result<Result<Sheet, Table>, Error> {
    let is_said = |heading: &Heading| {
        let is_axis =
            |role: &String| ["lat", "position", "x"].iter().any(|it| role.starts_with(it));
        reading.columns.iter().any(|(role, text)| is_axis(role) && heading.is_written(text))
    };
    let is_header = |headings: &[Heading]| {
        (positions::are_in(headings) || headings.iter().any(is_said))
            && headings.iter().filter(|heading| !heading.text.is_empty()).count() > 1
            && !headings.iter().any(Heading::is_amount)
    };
    let has_addresses = |headings: &[Heading]| {
        let is_said = |it: &Heading| {
            reading.columns.iter().any(|(role, text)| role == "address" && it.is_written(text))
        };
        let is_title = headings.iter().filter(|it| !it.text.is_empty()).count() == 1
            && table.rows().take(5).any(|it| it.filled().count() > 1)
            && !table.is_text();
        reading.geocoder.is_some()
            && !is_title
            && (super::addresses::are_in(headings) || headings.iter().any(is_said))
    };
    let list = List::find(&table, is_header)
        .or_else(|| List::find(&table, has_addresses))
        .filter(|list| !list.heads_a_square());
    match list.map(|list| Records::of(&list)).transpose()? {
        Some(records) => sheet(table, records, None, reading).map(Ok),
        None => refuse_other_lists(&table).map(|()| Err(table)),
    }
}

/// Fails if the table is a list of addresses, or of angles without a header.
fn refuse_other_lists(table: &Table) -> Result<(), Error> {
    let is_address = |heading: &Heading| {
        heading.has_word(&ADDRESSES)
            && heading.words.iter().all(|it| !it.contains(char::is_numeric))
    };
    let is_plain = |heading: &Heading| heading.is(&ADDRESSES) || is_name(heading);
    let list = List::find(table, |headings| {
        headings.iter().any(is_address) && headings.iter().any(is_plain)
    });
    let has_text = |list: &List| {
        let first = list.records().next().and_then(Result::ok);
        let is_text = |column: usize| {
            first.as_ref().is_some_and(|it| Value::of(it.cell(column)) == Value::Word)
        };
        list.headings
            .iter()
            .enumerate()
            .any(|(column, it)| is_address(it) && (is_text(column) || it.is(&ADDRESSES)))
    };
    let top: Vec<Row> = table.rows().take(5).collect();
    let all_have = |fits: &dyn Fn(&Row) -> bool| {
        top.len() > 2 && top.iter().all(|row| row.cells.len() < 12 && fits(row))
    };
    let is_street = |text: &str| {
        text.contains(' ') && text.contains(char::is_numeric) && text.contains(char::is_alphabetic)
    };
    let has_street = |row: &Row| {
        let words = row.filled().filter(|(_, cell)| Value::of(cell) == Value::Word);
        2 * words.clone().count() > row.filled().count()
            && words.skip(1).any(|(_, cell)| is_street(&cell.text()))
    };
    if all_have(&|row| row.filled().filter(|(_, cell)| is_angle(cell)).count() == 2) {
        let error =
            Error::bad_input("the list has positions, but no header to say which is the latitude");
        return Err(table.at_row(top[0].number, error.fix("add a first row such as name,lat,lon")));
    }
    let header =
        list.filter(|list| !list.heads_a_square() && has_text(list)).map(|list| list.header);
    let Some(row) = header.or(all_have(&has_street).then(|| top[0].number)) else { return Ok(()) };
    let error = Error::bad_input("the list has addresses, but no coordinates").fix(
        "to geocode them, head their column address and add --osm with a map, or give the list as --stops beside a table of costs",
    );
    Err(table.at_row(row, error))
}

/// Whether most rows of `table` name one of the `known` locations.
pub(in crate::formats) fn names_most(table: &Table, known: &Names) -> bool {
    let names_one = |row: &Row| {
        row.filled().any(|(_, cell)| {
            Value::of(cell) == Value::Word && known.find(&table.text_of(cell)).is_some()
        })
    };
    2 * table.rows().filter(names_one).count() >= table.rows().count()
}

/// A list that needs no positions, and may be bare names. `known` are the locations it may name.
pub(crate) fn find_stops(
    mut table: Table,
    known: &Names,
    reading: &Reading,
) -> Result<Sheet, Error> {
    let is_header = |headings: &[Heading]| {
        let is_ours = |it: &Heading| {
            is_name(it)
                || it.is(&ADDRESSES)
                || reading.names(it)
                || OF_STOPS.iter().any(|role| role.rank(it).is_some())
        };
        (headings.iter().any(is_ours) || positions::are_in(headings))
            && headings.iter().all(|it| known.find(&it.text).is_none())
    };
    // A lone column may hold names with spaces and commas.
    table.unsplit_if(|table| {
        let is_known = |row: &Row| known.find(&table.text_of(row.cell(0))).is_some();
        2 * table.rows().filter(is_known).count() >= table.rows().count()
    });
    let list =
        List::find(&table, is_header).map_or_else(|| without_known_header(&table, known), Ok)?;
    let records = Records::of(&list)?;
    sheet(table, records, Some(known), reading)
}

fn without_known_header<'a>(table: &'a Table, known: &Names) -> Result<List<'a>, Error> {
    let first = table.rows().next().ok_or_else(|| Error::bad_input("the list is empty"))?;
    let has_known =
        |row: &Row| row.filled().any(|(_, cell)| known.find(&table.text_of(cell)).is_some());
    let is_slip = first.filled().any(|(_, cell)| known.suggestion(&table.text_of(cell)).is_some());
    let is_word = |row: &Row, column: usize| Value::of(row.cell(column)) == Value::Word;
    let heads_numbers = table.rows().nth(1).is_some_and(|next| {
        first.filled().any(|(it, _)| is_word(&first, it) && Value::of(next.cell(it)).is_amount())
    });
    match has_known(&first) || is_slip && !heads_numbers || first.filled().count() == 1 {
        true => Ok(List::without_header(table, 0, first.cells.len())),
        false => List::find(table, |_| true)
            .ok_or_else(|| Error::bad_input("the list has too many columns")),
    }
}

fn sheet(
    table: Table,
    records: Records,
    known: Option<&Names>,
    reading: &Reading,
) -> Result<Sheet, Error> {
    let mut sheet = Sheet::new(table, records, OF_STOPS, reading);
    sheet.assign_positions(["", "pickup_"], &PICKUP_SIDE, true);
    drop_sums(&mut sheet, known);
    if sheet.rows.is_empty() {
        return Err(sheet.at_header(Error::bad_input("no place follows the header")));
    }
    sheet.assign_by_spelling(|sheet, role, column| match role {
        // A column such as `service` may as well say which product is delivered.
        "service" | "demand" | "pickup" => sheet.holds_amounts(column),
        _ if !sheet.is_filled(column) => true,
        "setup" => sheet.holds_amounts(column),
        "window" | "pickup_window" => true,
        "optional" => sheet.holds_flags(column),
        "release" => sheet.holds_times(column),
        _ if times::OF_STOPS.contains(&role) => {
            sheet.holds_amounts(column) && !names_places(sheet, column, known)
        }
        _ => true,
    });
    assign_by_cells(&mut sheet, known, reading);
    let has_rules = sheet.has_further_rules();
    sheet.assign_names(known, has_rules);
    Ok(sheet)
}

fn names_places(sheet: &Sheet, column: usize, known: Option<&Names>) -> bool {
    let is_known = |text: String| {
        Value::of_text(&text) == Value::Word && known.is_some_and(|it| it.find(&text).is_some())
    };
    sheet.is_filled(column) && sheet.texts(column).all(is_known)
}

/// The roles that a heading suggests, where the cells or the other columns bear it out.
fn assign_by_cells(sheet: &mut Sheet, known: Option<&Names>, reading: &Reading) {
    // As Solomon's instances have it.
    let is_ready =
        sheet.column("opens").is_some_and(|it| sheet.heading(it).key().starts_with("ready"));
    if let (true, None, Some(due)) = (
        is_ready,
        sheet.column("closes"),
        sheet.column("due").filter(|&it| !sheet.columns[it].is_said),
    ) {
        sheet.columns[due].role = Some("closes");
    }
    for column in sheet.free() {
        let (key, texts) = (sheet.heading(column).key(), sheet.texts(column));
        let is_among = |spellings: &str| spellings.split(' ').any(|it| it == key);
        let types: Option<Vec<_>> = texts.map(|text| Type::of(&text)).collect();
        let says_much = |types: Vec<_>| {
            let is_usual =
                |(row, it): (usize, &Type)| *it == Type::Delivery || row == 0 && *it == Type::Depot;
            types.iter().any(|it| *it != types[0]) && !types.iter().enumerate().all(is_usual)
        };
        let has_depot = sheet.has_further_rules()
            && sheet.texts(column).any(|it| Type::of(&it) == Some(Type::Depot));
        let role = match () {
            () if is_among("type ordertype stoptype jobtype tasktype kind action activity")
                && types.is_some_and(|it| has_depot || says_much(it)) =>
            {
                "type"
            }
            () if is_among("date deliverydate visitdate servicedate day")
                && sheet.has(&times::OF_STOPS)
                && sheet.holds_times(column) =>
            {
                "date"
            }
            () if is_among("pickup from origin pickuplocation")
                && names_places(sheet, column, known) =>
            {
                "pickup_at"
            }
            () if reading.is_under_way
                && is_among("done doneat completed completedat delivered deliveredat finished") =>
            {
                "done"
            }
            () if reading.is_under_way && is_among("pickupdone pickedup pickedupat") => {
                "pickup_done"
            }
            _ => continue,
        };
        sheet.assign(column, role);
    }
    let is_label = |&it: &usize| {
        sheet.heading(it).is(&["shipment", "shipmentid", "shipmentno", "pair", "pairid"])
    };
    if let Some(column) =
        sheet.free().into_iter().find(is_label).filter(|_| sheet.column("type").is_some())
    {
        sheet.assign(column, "shipment");
    }
}

/// Drops each row that begins with a word such as `Total`. A place may be named so too, but it is
/// `known`, or has a coordinate of its own.
fn drop_sums(sheet: &mut Sheet, known: Option<&Names>) {
    let (axis, count) = (sheet.axes("").map(|(columns, _)| columns[0]), sheet.rows.len());
    let number = |row: &Row| Numbers::small(Value::of(row.cell(axis?)));
    let sum: f64 = sheet.rows.iter().filter(|row| !row.is_of_sums()).filter_map(number).sum();
    let is_place = |row: &Row| {
        let is_known = known.is_some_and(|known| {
            row.filled().next().is_some_and(|(_, it)| known.find(&it.text()).is_some())
        });
        let is_placed = axis.is_some_and(|axis| !row.cell(axis).is_empty());
        is_known
            || is_placed && (count < 3 || number(row).is_none_or(|own| (own - sum).abs() > 1e-3))
    };
    sheet.rows.retain(|row| !row.is_of_sums() || is_place(row));
    if sheet.rows.len() < count {
        sheet.guess(SKIPPED_SUMS);
    }
}
