//! A TSPLIB tour: one closed route, as node numbers from 1.

use super::REMARKS;
use super::scanner::Scanner;
use crate::formats::input::Stream;
use crate::model::wording::{printable, quoted};
use crate::model::{Error, FleetVehicle, Location, Plan, StatedPlan, StatedRoute};

const END_OF_TOUR: f64 = -1.0;

/// Refuses a fleet whose plans are not one round trip through every location.
pub(in crate::formats) fn check_is_tour(
    fleet: &[FleetVehicle],
    left_out: &[Location],
) -> Result<(), Error> {
    let obstacle = match fleet {
        [only] if !only.is_round_trip() => "this route does not return to its start".into(),
        [_] if !left_out.is_empty() => "this route leaves out some locations".into(),
        [_] => return Ok(()),
        _ => format!("the fleet has {} vehicles", fleet.len()),
    };
    Err(not_a_tour(&obstacle))
}

fn not_a_tour(obstacle: &str) -> Error {
    Error::bad_input(format!(
        "a TSPLIB tour is one closed route through all locations, but {obstacle}"
    ))
    .fix("save the plan as .json or .txt")
}

pub(in crate::formats) fn write(plan: &Plan, name: &str) -> Result<String, Error> {
    check_is_tour(&plan.solved_with.vehicles, &plan.solved_with.left_out)?;
    let [route] = plan.routes() else { return Err(not_a_tour("the plan has several routes")) };
    let rows = &route.path[..route.path.len() - 1];
    if rows.iter().collect::<std::collections::HashSet<_>>().len()
        != rows.len().max(plan.location_names.len())
    {
        return Err(not_a_tour("this route leaves out some locations, or comes back to one"));
    }
    let nodes: String = rows.iter().map(|row| format!("{}\n", row + 1)).collect();
    Ok(format!(
        "NAME : {}\nCOMMENT : Length = {}\nTYPE : TOUR\nDIMENSION : {}\n\
         TOUR_SECTION\n{nodes}{END_OF_TOUR}\nEOF",
        printable(name),
        route.cost,
        rows.len(),
    ))
}

pub(in crate::formats) fn read(text: Stream) -> Result<StatedPlan, Error> {
    const PLANS: &str = "a plan is JSON or a TSPLIB tour, and is named after the problem";
    let (mut scanner, mut tour) = (Scanner::new(text), None);
    while let Some(keyword) = scanner.keyword()?.filter(|keyword| keyword != "EOF") {
        if keyword == "TOUR_SECTION" && tour.is_none() {
            tour = Some(read_nodes(&mut scanner)?);
            continue;
        }
        let value = scanner.rest_of_line()?;
        match keyword.as_str() {
            "TYPE" if value.eq_ignore_ascii_case("TOUR") => {}
            // The checker compares the tour itself with the problem.
            "DIMENSION" => {}
            remark if REMARKS.contains(&remark) => {}
            _ => {
                let line = quoted(format!("{keyword} {value}").trim());
                return Err(scanner
                    .locate(Error::bad_input(format!("{line} is not part of a tour")).fix(PLANS)));
            }
        }
    }
    scanner.drain()?;
    let path = tour.ok_or_else(|| Error::bad_input("the file has no TOUR_SECTION").fix(PLANS))?;
    let routes = vec![StatedRoute { path, ..StatedRoute::default() }];
    Ok(StatedPlan { routes, is_tour: true, ..StatedPlan::default() })
}

fn read_nodes(scanner: &mut Scanner) -> Result<Vec<usize>, Error> {
    let mut rows = Vec::new();
    while let Some(number) = scanner.number()?.filter(|&number| number != END_OF_TOUR) {
        if number < 1.0 || number.fract() != 0.0 {
            let error = Error::bad_input(format!("there is no node {number}"));
            return Err(scanner.locate(error.fix("nodes count from 1")));
        }
        rows.push(number as usize - 1);
    }
    // The specification ends the section with a second -1, which most files omit.
    if scanner.number()?.is_some_and(|number| number != END_OF_TOUR) {
        return Err(
            scanner.locate(Error::bad_input("the file holds several tours").fix("keep one"))
        );
    }
    Ok(rows)
}
