//! CVRPLIB's `.sol`: a line such as `Route #1: 5 3 7` for each vehicle, with its stops' rows from 0.
//! Its `Cost` is passed over, since published files scale it or leave out fixed costs.

use super::input::Stream;
use super::syntax::lines;
use super::tsplib::Scanner;
use crate::model::wording::quoted;
use crate::model::{Ends, Error, Location, Plan, Role, StatedPlan, StatedRoute};

pub(super) fn is_one(head: &[u8]) -> bool {
    lines(head).take(8).any(|line| {
        let (word, rest) = line.split_at(line.len().min("route".len()));
        let label = rest.iter().take_while(|byte| b" \t#".contains(byte) || byte.is_ascii_digit());
        word.eq_ignore_ascii_case(b"route")
            && rest.first().is_some_and(|it| b" \t#".contains(it))
            && rest.get(label.count()) == Some(&b':')
    })
}

pub(super) fn read(text: Stream) -> Result<StatedPlan, Error> {
    let (mut scanner, mut routes) = (Scanner::new(text), Vec::new());
    while let Some(word) = scanner.keyword()? {
        if word.is_empty() {
            let error = Error::bad_input(format!("expected a route, found {}", scanner.upcoming()));
            return Err(
                scanner.locate(error.fix("give each route one line, such as Route #1: 5 3 7"))
            );
        } else if word != "ROUTE" {
            scanner.rest_of_line()?;
            continue;
        }
        scanner.skip_past(b':')?;
        let row = |number: f64| match number >= 0.0 && number.fract() == 0.0 {
            true => Ok(number as usize),
            false => {
                Err(Error::bad_input(format!("there is no row {}", quoted(&number.to_string()))))
            }
        };
        let path =
            scanner.numbers_in_line(usize::MAX)?.into_iter().map(row).collect::<Result<_, _>>();
        routes.push(StatedRoute {
            path: path.map_err(|error| scanner.locate(error))?,
            ..Default::default()
        });
    }
    scanner.drain()?;
    Ok(StatedPlan { routes, by_name: true, ..StatedPlan::default() })
}

/// Refuses a problem whose routes their stops' rows do not tell.
pub(super) fn check(stops: impl Iterator<Item = Location>, ends: Ends) -> Result<(), Error> {
    let mut seen = std::collections::HashSet::new();
    let obstacle = match stops.into_iter().all(|at| seen.insert(at)) {
        false => "some stops share a location",
        true if ends == Ends::Unpaired => "the ends are unpaired",
        true => return Ok(()),
    };
    Err(Error::bad_input(format!("a .sol file lists only each route's locations, but {obstacle}"))
        .fix("save the plan as .json"))
}

/// Idle vehicles after the last that works are left out.
pub(super) fn write(plan: &Plan) -> Result<String, Error> {
    let stops = |index: usize| {
        plan.routes[index].visits.iter().filter(|visit| visit.role.is_call()).map(|visit| visit.row)
    };
    let visits = || plan.routes.iter().flat_map(|route| &route.visits);
    let reloads = std::collections::BTreeSet::from_iter(
        visits().filter(|it| it.role == Role::Reload).map(|it| it.row),
    );
    let all = visits().filter(|it| it.is_stop).map(|it| it.row).chain(reloads).map(Location::new);
    check(all, plan.solved_with.ends)?;
    let count = plan.routes.iter().rposition(|route| !route.is_idle()).unwrap_or(0) + 1;
    let line = |index| {
        format!(
            "Route #{}:{}\n",
            index + 1,
            String::from_iter(stops(index).map(|row| format!(" {row}")))
        )
    };
    Ok(format!("{}Cost {}", String::from_iter((0..count).map(line)), plan.exact_value()))
}
