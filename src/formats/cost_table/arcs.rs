//! Reads a list with one `from, to, cost` row per arc.

use std::collections::HashSet;

use super::outline::{is_word, suits_diagonal};
use super::spellings::Spellings;
use super::square::checked;
use super::{CostTable, Grid, agreed_unit};
use crate::formats::lists::is_coordinate;
use crate::formats::reading::Reading;
use crate::formats::table::{
    Habits, Heading, List, MOST_TITLE_ROWS, Row, SKIPPED_SUMS, Table, Value,
};
use crate::model::wording::{listed, quoted};
use crate::model::{Error, Measure, Unit};

const FROM: [&str; 10] =
    ["u", "from", "origin", "source", "src", "orig", "start", "input", "tail", "i"];
const TO: [&str; 10] =
    ["v", "to", "destination", "target", "dest", "dst", "end", "head", "sink", "j"];
const TIMES: [&str; 4] = ["time", "duration", "durations", "traveltime"];
const DISTANCES: [&str; 4] = ["distance", "distances", "dist", "length"];
const COSTS: [&str; 5] = ["cost", "costs", "weight", "value", "price"];

/// Words that may follow `from` or `to` in the heading of a name.
const NAMING: [&str; 9] =
    ["id", "name", "node", "stop", "location", "place", "index", "city", "no"];

pub(super) struct Arcs<'a> {
    list: List<'a>,
    ends: [usize; 2],
    cost: usize,
    /// That of the way back, as pgRouting has it. A negative cost is then no way.
    reverse: Option<usize>,
    guesses: Vec<String>,
}

fn is_end(heading: &Heading, words: &[&str]) -> bool {
    matches!(&heading.words[..], [first, rest @ ..]
        if words.contains(&first.as_str()) && rest.iter().all(|it| NAMING.contains(&it.as_str())))
}

fn measure(heading: &Heading) -> Option<Measure> {
    match (heading.has_word(&TIMES), heading.has_word(&DISTANCES)) {
        (true, _) => Some(Measure::Time),
        (_, true) => Some(Measure::Distance),
        _ => heading.cost_unit().map(Unit::measure),
    }
}

pub(super) fn under_header<'a>(
    table: &'a Table,
    reading: &Reading,
) -> Result<Option<Arcs<'a>>, Error> {
    let has = |headings: &[Heading], words: &[&str]| headings.iter().any(|it| is_end(it, words));
    // In a list of places, from and to are times.
    let is_position = |heading: &Heading| heading.words.len() == 1 && is_coordinate(heading);
    let list = List::find(table, |headings| {
        has(headings, &FROM) && has(headings, &TO) && !headings.iter().any(is_position)
    });
    let Some(list) = list.filter(|list| !list.heads_a_square()) else {
        return Ok(None);
    };
    let from = list.only(|heading| is_end(heading, &FROM))?.unwrap_or(0);
    let to = list.only(|heading| is_end(heading, &TO))?.unwrap_or(0);
    let mut guesses = list.guesses();
    let is_reverse = |it: &Heading| {
        it.has_word(&["reverse", "backward", "back"]) && !it.is_among(&reading.ignored)
    };
    let reverse =
        list.only(|it| is_reverse(it) && (it.has_word(&COSTS) || measure(it).is_some()))?;
    let cost = cost_column(&list, [from, to, reverse.unwrap_or(to)], reading, &mut guesses)?;
    Ok(Some(Arcs { list, ends: [from, to], cost, reverse, guesses }))
}

fn cost_column(
    list: &List,
    ends: [usize; 3],
    reading: &Reading,
    guesses: &mut Vec<String>,
) -> Result<usize, Error> {
    let others = list.headings.iter().enumerate().filter(|(column, heading)| {
        !ends.contains(column) && !heading.text.is_empty() && !heading.is_among(&reading.ignored)
    });
    let others: Vec<(usize, &Heading)> = others.collect();
    let those = |fits: &dyn Fn(&Heading) -> bool| -> Vec<(usize, &Heading)> {
        others.iter().copied().filter(|(_, heading)| fits(heading)).collect()
    };
    let of = |wanted| those(&|heading| measure(heading) == Some(wanted));
    let plain = those(&|heading| heading.has_word(&COSTS));
    let choices = match reading.cost {
        Some(wanted) => {
            vec![of(wanted), those(&|heading| measure(heading).is_none() && others.len() == 1)]
        }
        None => vec![plain, of(Measure::Time), of(Measure::Distance), others.clone()],
    };
    let shown =
        |columns: &[(usize, &Heading)]| listed(columns.iter().map(|it| quoted(&it.1.text)), "or");
    let error = match choices.into_iter().find(|choice| !choice.is_empty()).as_deref() {
        Some(&[(column, heading)]) => {
            let unused: Vec<_> = others.iter().copied().filter(|other| other.0 != column).collect();
            if !unused.is_empty() {
                guesses.push(format!(
                    "the costs are {}, not {} (else --cost or --ignore)",
                    quoted(&heading.text),
                    shown(&unused)
                ));
            }
            return Ok(column);
        }
        Some(several) => Error::bad_input(format!("the costs may be {}", shown(several)))
            .fix("leave out the others with --ignore COLUMN"),
        None if others.is_empty() => {
            Error::bad_input("the arcs have no costs").fix("add a column named cost")
        }
        None => Error::bad_input(format!("--cost does not fit {}", shown(&others)))
            .fix("leave it out, or name the column time or distance"),
    };
    Err(list.table.at_row(list.header, error))
}

/// Three columns, of which the first two hold names from one set.
pub(super) fn without_header(table: &Table) -> Option<Arcs<'_>> {
    let is_title = |row: &Row| row.filled().all(|(_, cell)| is_word(cell));
    let titles = table.rows().take(MOST_TITLE_ROWS).take_while(is_title).count();
    let first = table.rows().nth(titles)?;
    let [from, to, cost] = first.filled().map(|(column, _)| column).collect::<Vec<_>>()[..] else {
        return None;
    };
    let (mut sides, mut count, mut has_words) = ([HashSet::new(), HashSet::new()], 0, true);
    for row in table.rows().skip(titles) {
        let is_name = |column| match Value::of(row.cell(column)) {
            Value::Number(number, None) => number.fract() == 0.0,
            value => !value.is_amount() && value != Value::Empty,
        };
        if !is_name(from) || !is_name(to) || row.filled().count() > 3 {
            return None;
        }
        has_words &= !Value::of(row.cell(to)).is_amount();
        for (side, column) in sides.iter_mut().zip([from, to]) {
            side.insert(row.cell(column).text().into_owned());
        }
        count += 1;
    }
    // In `id x y`, the first column has no repeats.
    let shared = sides[0].intersection(&sides[1]).count();
    // Several small squares below each other are no arcs either.
    let mut diagonal = table.rows().skip(titles).zip([from, to, cost]);
    let is_square = diagonal.all(|(row, column)| suits_diagonal(row.cell(column)));
    let are_numbered =
        count > 3 && !is_square && sides[0].len() < count && 2 * shared >= sides[1].len();
    let has_words = has_words && (count > 2 || is_word(first.cell(to)));
    let list = List::without_header(table, titles, cost + 1);
    let mut guesses = list.guesses();
    guesses.push("the columns are read as from, to and cost".into());
    (has_words || are_numbered).then_some(Arcs {
        list,
        ends: [from, to],
        cost,
        reverse: None,
        guesses,
    })
}

struct Arc {
    ends: [u32; 2],
    cost: f64,
    row: usize,
}

impl Arcs<'_> {
    pub(super) fn read(self, reading: &Reading) -> Result<CostTable, Error> {
        let (table, mut guesses) = (self.list.table, self.guesses.clone());
        let (habits, spellings) = self.survey(&mut guesses)?;
        let (names, places) = spellings.settle(&mut guesses);
        if names.is_empty() {
            let error = Error::bad_input("no arc follows the header");
            return Err(table.at_row(self.list.header, error));
        }
        let heading = &self.list.headings[self.cost];
        let stated = measure(heading).and_then(|measure| Unit::spelled(&heading.unit, measure));
        let numbers = habits.numbers(table, reading.decimal_comma, &mut guesses)?;
        let numbers = numbers.in_mm_ss(heading.is_mm_ss());
        let unit = habits.unit(
            table,
            (agreed_unit(stated, reading.unit)?, heading.is_mm_ss()),
            &mut guesses,
        )?;

        let mut arcs = Vec::new();
        for row in self.list.records() {
            let row = row?;
            if self.holds_sums(&row) {
                continue;
            }
            let ends = self.ends.map(|end| places[&table.text_of(row.cell(end))]);
            let ways = [(ends, Some(self.cost)), ([ends[1], ends[0]], self.reverse)];
            for (ends, column) in ways
                .into_iter()
                .filter_map(|(ends, it)| Some((ends, it?)))
                .filter(|_| ends[0] != ends[1])
            {
                let cost = numbers.cost(row.cell(column), Value::of(row.cell(column)), unit);
                let cost = cost.and_then(|it| {
                    if it < 0.0 && self.reverse.is_some() { Ok(f64::INFINITY) } else { checked(it) }
                });
                let cost = cost.map_err(|error| table.at_cell(row.number, column, error))?;
                arcs.push(Arc { ends, cost, row: row.number });
            }
        }
        if arcs.iter().any(|arc| arc.cost.is_nan()) {
            guesses.push("an arc with no cost is read as no way".into());
            // Infinity counts as given, so mirroring does not undo it.
            arcs.iter_mut()
                .filter(|arc| arc.cost.is_nan())
                .for_each(|arc| arc.cost = f64::INFINITY);
        }
        // In a network, two streets may join the same corners.
        let is_network = reading.revisits
            || self.reverse.is_some()
            || self.list.headings.iter().any(|it| it.is(&["key"]));
        if is_network {
            arcs.sort_unstable_by(|one, other| {
                one.ends.cmp(&other.ends).then(one.cost.total_cmp(&other.cost))
            });
            let count = arcs.len();
            arcs.dedup_by_key(|arc| arc.ends);
            guesses.extend(
                (arcs.len() < count).then(|| "of parallel arcs, the cheapest counts".into()),
            );
        }
        let costs =
            grid(arcs, &names, table)?.finish(reading.directed, "unlisted arc", &mut guesses);
        Ok(CostTable { names: Some(names), unit, ..CostTable::new(costs, guesses) })
    }

    /// How the costs and the names are written.
    fn survey(&self, guesses: &mut Vec<String>) -> Result<(Habits, Spellings), Error> {
        let (table, mut has_sums) = (self.list.table, false);
        let (mut habits, mut spellings) = (Habits::default(), Spellings::default());
        for row in self.list.records() {
            let row = row?;
            if self.holds_sums(&row) {
                has_sums = true;
                continue;
            }
            for column in [self.cost].into_iter().chain(self.reverse) {
                habits.observe(row.cell(column), row.number, column);
            }
            for end in self.ends {
                let added = spellings.add(table.text_of(row.cell(end)));
                added.map_err(|error| table.at_cell(row.number, end, error))?;
            }
        }
        guesses.extend(has_sums.then(|| SKIPPED_SUMS.into()));
        Ok((habits, spellings))
    }

    /// A location may be named `Total` too, but its arcs have both their ends.
    fn holds_sums(&self, row: &Row) -> bool {
        self.ends.iter().any(|&end| row.cell(end).is_empty()) && row.is_of_sums()
    }
}

/// It is an error if one of the `arcs` comes again at another cost.
fn grid(mut arcs: Vec<Arc>, names: &[String], table: &Table) -> Result<Grid, Error> {
    arcs.sort_unstable_by_key(|arc| (arc.ends, arc.row));
    let is_clash = |pair: &&[Arc]| pair[0].ends == pair[1].ends && pair[0].cost != pair[1].cost;
    if let Some([first, second]) = arcs.windows(2).find(is_clash) {
        let [from, to] = first.ends.map(|end| quoted(&names[end as usize]));
        let cause = format!(
            "the arc from {from} to {to} costs {}, but {} in {}",
            second.cost,
            first.cost,
            table.row_name(first.row)
        );
        return Err(table.at_row(
            second.row,
            Error::bad_input(cause)
                .fix("keep one or, if both are streets of a network, add --revisit"),
        ));
    }
    arcs.dedup_by_key(|arc| arc.ends);
    let (mut grid, mut arcs) = (Grid::new(names.len()), arcs.into_iter().peekable());
    for from in 0..names.len() as u32 {
        for to in 0..names.len() as u32 {
            let arc = arcs.next_if(|arc| arc.ends == [from, to]);
            grid.push(arc.map_or(f64::NAN, |arc| arc.cost))?;
        }
    }
    Ok(grid)
}
