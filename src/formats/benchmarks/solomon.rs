//! Solomon's text format: a name, the fleet under `VEHICLE`, and a row for each `CUSTOMER`, of which
//! the first is the depot.

use super::{check_end, check_fleet, check_node, from_depot, in_plane, row};
use crate::formats::ceilings::check_place_count;
use crate::formats::tsplib::Scanner;
use crate::model::{Error, ProblemBuilder, Stop};

const COLUMNS: &str = "its number, x, y, demand, ready time, due date and service time";

/// Whether the first `lines` have the two headings.
pub(super) fn is_one(lines: &[&[u8]]) -> bool {
    let has = |it: &&str| lines.iter().take(6).any(|line| line.eq_ignore_ascii_case(it.as_bytes()));
    ["VEHICLE", "CUSTOMER"].iter().all(has)
}

pub(super) fn read(scanner: &mut Scanner) -> Result<ProblemBuilder, Error> {
    skip_heading(scanner, "VEHICLE")?;
    let [count, capacity] = row(scanner, "the number of vehicles and their capacity")?
        .ok_or_else(|| cut_short(scanner))?;
    let count = check_fleet(count, capacity).map_err(|error| scanner.locate(error))?;
    skip_heading(scanner, "CUSTOMER")?;

    let (mut names, mut points, mut stops, mut hours) = (Vec::new(), Vec::new(), Vec::new(), None);
    while let Some([number, x, y, demand, opens, closes, service]) = row(scanner, COLUMNS)? {
        check_node([x, y], [opens, closes], [demand, service])
            .and(check_place_count(names.len() + 1))
            .map_err(|error| scanner.locate(error.at(format!("customer {number}"))))?;
        let stop = Stop::at(names.len()).window(opens, closes).demand(demand).service(service);
        stops.extend(hours.map(|_| stop));
        hours.get_or_insert([opens, closes]);
        names.push(number.to_string());
        points.push([x, y]);
    }
    let hours = hours.ok_or_else(|| cut_short(scanner))?;
    check_end(scanner, "a customer's row", COLUMNS)?;
    let builder = in_plane(points).names(names).stops(stops).default_vehicles(count);
    Ok(from_depot(builder, hours, Some(capacity)))
}

/// Passes over all up to `heading`, and the line of column names below it.
fn skip_heading(scanner: &mut Scanner, heading: &str) -> Result<(), Error> {
    let mut is_past = false;
    while let Some(word) = scanner.keyword()? {
        scanner.rest_of_line()?;
        if is_past && !word.is_empty() {
            return Ok(());
        } else if is_past || word.is_empty() && heading == "CUSTOMER" {
            let cause = format!("expected {heading} and the names of its columns, found numbers");
            return Err(scanner.locate(
                Error::bad_input(cause).fix("give the fleet one line, and each table its headings"),
            ));
        }
        is_past = word == heading;
    }
    Err(cut_short(scanner))
}

fn cut_short(scanner: &Scanner) -> Error {
    scanner.locate(
        Error::bad_input("the file has no fleet or no customers").fix("it may be cut short"),
    )
}
