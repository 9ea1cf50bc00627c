//! Reads a tripartite graph from a list with one edge per row.
//!
//! Finding three parts is as hard as colouring, so the names must tell them: in sorted order, each
//! third is a part. That suits u1, v1, w1 and so on, and vertices that are numbered part by part.

use std::collections::BTreeSet;

use super::Origin;
use super::input::Syntax;
use super::table::{Heading, List, Row, SheetChoice, Table};
use crate::model::wording::{counted, listed, quoted, steers_terminal};
use crate::model::{Error, Tripartite};

const HEADINGS: [[&str; 5]; 2] =
    [["from", "source", "src", "node1", "vertex1"], ["to", "target", "dst", "node2", "vertex2"]];

const FORM: &str = "give one edge per row, such as u1,v1, under no header or under from,to";

/// A row's number, and the names of its two vertices.
type Edge = (usize, [String; 2]);

/// The graph, and what was guessed.
pub(crate) fn read_graph(file: &Origin) -> Result<(Tripartite, Vec<String>), Error> {
    let read = file.open().and_then(|input| {
        if !matches!(input.syntax, Syntax::Table | Syntax::Workbook) {
            return Err(Error::bad_input("the file is no list of edges").fix(FORM));
        }
        let table = Table::read(input, SheetChoice::default())?;
        let (edges, guesses) = edges(&table)?;
        Ok((in_parts(&table, &edges)?, guesses))
    });
    read.map_err(|error| error.in_file(file.name()))
}

fn edges(table: &Table) -> Result<(Vec<Edge>, Vec<String>), Error> {
    let is_header = |found: &[Heading]| HEADINGS.iter().all(|it| found.iter().any(|h| h.is(it)));
    let Some(list) = List::find(table, is_header) else {
        let is_title = |row: &Row| is_comment(row) || row.filled().count() == 1;
        let list = List::without_header(table, table.rows().take_while(is_title).count(), 2);
        let rows = table.rows().skip_while(is_title).filter(|row| !is_comment(row));
        // NetworkX ends each line with the edge's attributes.
        let filled =
            |row: &Row| row.filled().filter(|(_, it)| it.text() != "{}").map(|it| it.0).collect();
        let edges = rows.map(|row| edge(table, &row, filled(&row)));
        return Ok((edges.collect::<Result<_, _>>()?, list.guesses()));
    };
    let columns = Vec::from_iter(
        [list.column(&HEADINGS[0])?, list.column(&HEADINGS[1])?].into_iter().flatten(),
    );
    let rows = list.records().filter(|row| !row.as_ref().is_ok_and(is_comment));
    let edges = rows.map(|row| edge(table, &row?, columns.clone())).collect::<Result<_, _>>()?;
    let headings = list.headings.iter().enumerate();
    let others = headings.filter(|(column, it)| !columns.contains(column) && !it.text.is_empty());
    let others = listed(others.map(|(_, heading)| quoted(&heading.text)), "and");
    let ignored = (!others.is_empty()).then(|| format!("an edge has no use for {others}"));
    Ok((edges, list.guesses().into_iter().chain(ignored).collect()))
}

fn is_comment(row: &Row) -> bool {
    row.filled().next().is_some_and(|(_, cell)| cell.text().starts_with('#'))
}

fn edge(table: &Table, row: &Row, columns: Vec<usize>) -> Result<Edge, Error> {
    let names = columns.into_iter().map(|column| table.text_of(row.cell(column)));
    let names: Vec<String> = names.filter(|name| !name.is_empty()).collect();
    let error = match <[String; 2]>::try_from(names) {
        Ok(names) if !names.concat().contains(steers_terminal) => return Ok((row.number, names)),
        Ok(_) => Error::bad_input("a name holds a control character").fix("remove it"),
        Err(names) => {
            let cause = format!("the row has {}, but an edge has 2", counted(names.len(), "name"));
            Error::bad_input(cause).fix(FORM)
        }
    };
    Err(table.at_row(row.number, error))
}

/// Sorts u2 before u10.
fn rank(name: &str) -> (&str, usize, &str) {
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    (stem, name.len(), name)
}

fn in_parts(table: &Table, edges: &[Edge]) -> Result<Tripartite, Error> {
    let ranks: BTreeSet<_> = edges.iter().flat_map(|(_, ends)| ends).map(|it| rank(it)).collect();
    let (ranks, part_size) = (Vec::from_iter(&ranks), ranks.len() / 3);
    if ranks.is_empty() {
        return Err(table.in_sheet(Error::bad_input("the list has no edge").fix(FORM)));
    }
    if ranks.len() != 3 * part_size {
        let names = listed(ranks.iter().map(|it| quoted(it.2)), "and");
        let cause =
            format!("three parts of one size cannot hold {} vertices ({names})", ranks.len());
        let fix = format!("every vertex needs an edge; {FORM}");
        return Err(table.in_sheet(Error::bad_input(cause).fix(fix)));
    }
    let located = |(row, ends): &Edge| {
        let places = ends.each_ref().map(|name| ranks.partition_point(|&&it| it < rank(name)));
        if places[0] / part_size != places[1] / part_size {
            return Ok(places);
        }
        let cause = format!("{} and {} are in the same part", quoted(&ends[0]), quoted(&ends[1]));
        let fix = "each third of the sorted names is a part, so name them u1, v1, w1 and so on";
        Err(table.at_row(*row, Error::bad_input(cause).fix(fix)))
    };
    Ok(Tripartite {
        edges: edges.iter().map(located).collect::<Result<_, _>>()?,
        names: ranks.iter().map(|it| it.2.into()).collect(),
    })
}
