//! Chooses the column that names the places of a list.

use std::collections::HashSet;

use crate::formats::table::{List, Names, Row, Value};
use crate::model::wording::quoted;

/// An earlier spelling wins.
pub(super) const NAMES: [&str; 29] = [
    "name",
    "stopname",
    "customername",
    "locationname",
    "placename",
    "sitename",
    "stop",
    "customer",
    "client",
    "location",
    "place",
    "site",
    "label",
    "title",
    "nom",
    "nombre",
    "naam",
    "id",
    "stopid",
    "customerid",
    "locationid",
    "custno",
    "node",
    "code",
    "city",
    "town",
    "no",
    "nr",
    "number",
];

/// The last of those are names only where no cell repeats: several stops may be in one town.
const WEAK_NAMES: usize = 5;

const NUMBERED: &str = "no column holds names, so the places are numbered from 0";

/// The column with the most `known` names, or else the likeliest by its heading.
pub(super) fn name_column(
    (list, rows): (&List, &[Row]),
    columns: &[usize],
    known: Option<&Names>,
    guesses: &mut Vec<String>,
) -> Option<usize> {
    let texts = |column: usize| rows.iter().map(move |row| list.table.text_of(row.cell(column)));
    let rank = |column: usize| NAMES.iter().position(|it| list.headings[column].is(&[it]));
    let mut columns = columns.to_vec();
    columns.sort_by_key(|&column| rank(column).unwrap_or(NAMES.len()));
    let Some(&likeliest) = columns.first() else {
        guesses.push(NUMBERED.into());
        return None;
    };
    let matches = |column: usize| {
        known.map_or(0, |known| texts(column).filter(|it| known.find(it).is_some()).count())
    };
    let is_distinct = |&column: &usize| {
        let mut seen = HashSet::new();
        texts(column).all(|text| !text.is_empty() && seen.insert(text))
    };
    let is_named = |column: usize| rank(column).is_some() || list.headings[column].text.is_empty();
    let best = columns.iter().copied().rev().max_by_key(|&column| matches(column))?;
    let is_text =
        |&column: &usize| rows.iter().all(|row| Value::of(row.cell(column)) == Value::Word);
    let chosen = match 2 * matches(best) > rows.len()
        && (is_named(best) || is_text(&best) || rank(likeliest).is_none())
    {
        true => Some(best),
        false if rank(likeliest).is_some_and(|rank| rank < NAMES.len() - WEAK_NAMES) => {
            Some(likeliest)
        }
        false => {
            columns.iter().copied().filter(|it| is_named(*it) || is_text(it)).find(is_distinct)
        }
    };
    match chosen.map(|column| (column, &list.headings[column].text)) {
        Some((column, text))
            if !text.is_empty() && (column != likeliest || rank(column).is_none()) =>
        {
            guesses.push(format!("the names are read from {}", quoted(text)));
        }
        None => guesses.push(NUMBERED.into()),
        _ => {}
    }
    chosen
}
