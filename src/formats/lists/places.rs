//! Lists of places: a name and, where given, a position, a service and a demand.

use super::constraints::{self, OF_PLACES};
use super::figures::Figures;
use super::naming::{NAMES, name_column};
use super::positions::{self, Axes};
use super::work::{Work, is_work};
use crate::formats::ceilings::check_place_count;
use crate::formats::reading::Reading;
use crate::formats::table::{Heading, List, Names, Row, Table, Value};

use crate::model::{Column, Error, Sites, Unit};

const ADDRESSES: [&str; 6] = ["address", "street", "postcode", "zip", "adresse", "addr"];

pub(crate) struct PlaceList {
    pub(crate) names: Vec<String>,
    /// Where each name stands, for an error.
    pub(crate) cells: Vec<String>,
    pub(crate) sites: Sites,
    /// Of x and y.
    pub(crate) unit: Option<Unit>,
    pub(crate) services: Option<Figures>,
    pub(crate) demands: Option<Vec<f64>>,
    pub(crate) guesses: Vec<String>,
}

/// The places, unless the table is of another kind.
pub(in crate::formats) fn read(
    table: &Table,
    reading: &Reading,
) -> Result<Option<PlaceList>, Error> {
    let is_header = |headings: &[Heading]| {
        positions::are_in(headings)
            && filled(headings) > 1
            && !headings.iter().any(Heading::is_amount)
    };

    match List::find(table, is_header).filter(|list| !list.heads_a_square()) {
        Some(list) => of_list(list, None, reading).map(Some),
        None => refuse_addresses(table).map(|()| None),
    }
}

/// Fails if the table is a list of addresses.
fn refuse_addresses(table: &Table) -> Result<(), Error> {
    let is_address = |heading: &Heading| {
        heading.has_word(&ADDRESSES)
            && heading.words.iter().all(|it| !it.contains(char::is_numeric))
    };
    let is_plain = |heading: &Heading| heading.is(&ADDRESSES) || heading.is(&NAMES);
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
    let Some(list) = list.filter(|list| !list.heads_a_square() && has_text(list)) else {
        return Ok(());
    };
    let error = Error::bad_input("the list has addresses, but no coordinates").fix(
        "geocode them first, into the columns lat and lon, \
         or give the list as --stops beside a table of costs",
    );
    Err(table.at_row(list.header, error))
}

fn filled(headings: &[Heading]) -> usize {
    headings.iter().filter(|heading| !heading.text.is_empty()).count()
}

/// A list that needs no positions, and may be bare names. `known` are the locations it may name.
pub(in crate::formats) fn read_stops(
    table: &mut Table,
    known: &Names,
    reading: &Reading,
) -> Result<PlaceList, Error> {
    let is_header = |headings: &[Heading]| {
        let is_ours = |it: &Heading| it.is(&NAMES) || is_work(it) || it.is(&ADDRESSES);
        (headings.iter().any(is_ours) || positions::are_in(headings))
            && headings.iter().all(|it| known.find(&it.text).is_none())
    };
    // A lone column may hold names with spaces and commas.
    table.unsplit_if(|table| {
        let is_known = |row: &Row| known.find(&table.text_of(row.cell(0))).is_some();
        2 * table.rows().filter(is_known).count() >= table.rows().count()
    });
    if let Some(list) = List::find(table, is_header) {
        return of_list(list, Some(known), reading);
    }
    let first = table.rows().next().ok_or_else(|| Error::bad_input("the list is empty"))?;
    let has_known =
        |row: &Row| row.filled().any(|(_, cell)| known.find(&table.text_of(cell)).is_some());
    let is_slip = first.filled().any(|(_, cell)| known.suggestion(&table.text_of(cell)).is_some());
    let list = match has_known(&first) || is_slip || first.filled().count() == 1 {
        true => Some(List::without_header(table, 0, first.cells.len())),
        false => List::find(table, |_| true),
    };
    of_list(
        list.ok_or_else(|| Error::bad_input("the list has too many columns"))?,
        Some(known),
        reading,
    )
}

fn of_list(mut list: List, known: Option<&Names>, reading: &Reading) -> Result<PlaceList, Error> {
    let (table, mut guesses) = (list.table, list.guesses());
    let ignored = list.ignore(&reading.ignored);
    let axes = Axes::find(&list)?;
    let mut rows = Vec::new();
    for row in list.records() {
        rows.push(row?);
        check_place_count(rows.len())?;
    }
    let is_known = |row: &Row| {
        known.is_some_and(|known| row.filled().any(|(_, it)| known.find(&it.text()).is_some()))
    };
    if !rows.last().is_some_and(is_known) {
        List::drop_sums(&mut rows, axes.map(|axes| axes.columns()[0]), &mut guesses);
    }
    if rows.is_empty() {
        return Err(table.at_row(list.header, Error::bad_input("no place follows the header")));
    }
    let records = (&list, &rows[..]);
    let positions = axes.map(|axes| axes.read(records, reading, &mut guesses)).transpose()?;
    let work = Work::read(records, known.is_none(), reading, &mut guesses)?;

    let taken: Vec<usize> =
        work.columns.into_iter().chain(axes.iter().flat_map(|it| it.columns())).collect();
    let is_used = |&column: &usize| {
        !taken.contains(&column)
            && (!list.headings[column].text.is_empty()
                || rows.iter().any(|it| !it.cell(column).is_empty()))
    };
    let mut others: Vec<usize> = (0..list.headings.len()).filter(is_used).collect();
    let name = name_column(records, &others, known, &mut guesses);
    others.retain(|&column| Some(column) != name);
    let heeded: Vec<usize> = others.iter().copied().filter(|it| !ignored.contains(it)).collect();
    constraints::check(
        records,
        &heeded,
        &OF_PLACES,
        "only copied to the stop lists, and binding nothing",
        &mut guesses,
    )?;

    let mut names = Names::default();
    match name {
        Some(column) => rows
            .iter()
            .try_for_each(|row| names.push(table, row.cell(column), row.number, column))?,
        None => names = Names::of((0..rows.len()).map(|row| row.to_string())),
    }
    let column = |&column: &usize| Column {
        heading: list.headings[column].text.clone(),
        cells: rows.iter().map(|row| table.text_of(row.cell(column))).collect(),
    };
    let cell = |row: &Row| table.cell_name(row.number, name.unwrap_or(0));
    Ok(PlaceList {
        names: names.into_vec(),
        cells: if known.is_some() { rows.iter().map(cell).collect() } else { Vec::new() },
        sites: Sites { positions, columns: others.iter().map(column).collect() },
        unit: axes.and_then(|axes| axes.unit(&list)),
        services: work.services,
        demands: work.demands,
        guesses,
    })
}
