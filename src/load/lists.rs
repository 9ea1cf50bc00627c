//! Lays what a list says of the places over a problem.

use crate::formats::{Names, PlaceList};
use crate::model::wording::{counted, listed, quoted};
use crate::model::{Column, Error, Measure, Positions, ProblemBuilder, Selection, Unit};

/// Matches `list` to the locations by name, and leaves out the others. If the locations are
/// `nameless` and just as many, it names them in order.
pub(super) fn select(
    mut builder: ProblemBuilder,
    known: &Names,
    nameless: bool,
    list: &mut PlaceList,
) -> Result<(ProblemBuilder, Vec<usize>), Error> {
    let size = builder.size();
    let found: Vec<Option<usize>> = list.names.iter().map(|name| known.find(name)).collect();
    let is_stranger = |row: &Option<usize>| row.is_none();
    let are_own = match builder.names {
        Some(_) => found.iter().all(is_stranger),
        None => found.iter().any(is_stranger),
    };
    if nameless && are_own && found.len() == size {
        list.guesses
            .push("the table has no such names, so its rows are taken in the list's order".into());
        return Ok((builder.names(list.names.clone()), (0..size).collect()));
    }
    let mut is_listed = vec![false; size];
    for ((name, cell), row) in list.names.iter().zip(&list.cells).zip(&found) {
        let error = match row {
            Some(row) if !std::mem::replace(&mut is_listed[*row], true) => continue,
            Some(_) => {
                Error::bad_input(format!("{} is listed twice", quoted(name))).fix("keep one")
            }
            None if nameless && are_own => {
                let cause = format!(
                    "the table has no names, and {} for the list's {}",
                    counted(size, "row"),
                    found.len()
                );
                Error::bad_input(cause)
                    .fix("list all its places in order, or some by their rows from 0")
            }
            None => {
                let all = || {
                    format!(
                        "the names are {}",
                        listed(known.as_slice().iter().map(|it| quoted(it)), "and")
                    )
                };
                Error::bad_input(format!("no location is named {}", quoted(name)))
                    .fix(known.suggestion(name).unwrap_or_else(all))
            }
        };
        return Err(error.at(cell));
    }
    if found.len() < size {
        list.guesses.push(format!("it lists {} of the {size} locations", found.len()));
        let lacks_positions =
            list.sites.positions.is_some() && builder.context.sites.positions.is_none();
        builder = builder.select(Selection { is_listed, lacks_positions });
    }
    Ok((builder, found.into_iter().flatten().collect()))
}

/// One value per location: each of `values` in its row, and `filler` in the others.
fn spread<T: Clone>(values: Vec<T>, rows: &[usize], size: usize, filler: T) -> Vec<T> {
    let mut all = vec![filler; size];
    rows.iter().zip(values).for_each(|(&row, value)| all[row] = value);
    all
}

/// `rows` holds the location of each place of `list`. What was guessed is added to `guesses`.
pub(super) fn attach(
    mut builder: ProblemBuilder,
    list: PlaceList,
    rows: &[usize],
    guesses: &mut Vec<String>,
) -> Result<ProblemBuilder, Error> {
    let (size, unit, sites) = (builder.size(), builder.context.unit, &mut builder.context.sites);
    guesses.extend(list.guesses);
    sites.positions =
        sites.positions.take().or(list.sites.positions.map(|positions| match positions {
            Positions::Earth(places) => {
                Positions::Earth(spread(places.clone(), rows, size, places[0]))
            }
            Positions::Plane(places) => {
                Positions::Plane(spread(places.clone(), rows, size, places[0]))
            }
        }));
    sites
        .columns
        .retain(|own| list.sites.columns.iter().all(|column| column.heading != own.heading));
    let column = |Column { heading, cells }| Column {
        heading,
        cells: spread(cells, rows, size, String::new()),
    };
    sites.columns.extend(list.sites.columns.into_iter().map(column));

    if let Some(demands) = list.demands {
        builder = builder.demands(spread(demands, rows, size, 0.0));
    }
    let Some(services) = list.services else { return Ok(builder) };
    let heading = quoted(&services.heading);
    if unit.map(Unit::measure) == Some(Measure::Distance) && !services.are_lengths() {
        guesses.push(format!(
            "{heading} does not count, since the costs are distances (else --speed or --cost time)"
        ));
        return Ok(builder);
    }
    if let Some(unit) = unit.filter(|_| services.has_bare) {
        guesses.push(format!(
            "{heading} is read as {} (else head it like 'service (min)')",
            unit.name()
        ));
    }
    let services = services.in_unit(unit)?.into_iter().map(Option::unwrap_or_default).collect();
    Ok(builder.services(spread(services, rows, size, 0.0)))
}
