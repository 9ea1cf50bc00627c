//! Reads a list with one `from, to, cost` row per arc.

use std::collections::HashSet;

use super::grid::without_noise;
use super::outline::{is_word, suits_diagonal};
use super::spellings::Spellings;
use super::square::checked;
use super::{CostTable, agreed_unit, network};
use crate::formats::lists::is_coordinate;
use crate::formats::reading::Reading;
use crate::formats::table::{
    Habits, Heading, List, MOST_TITLE_ROWS, Numbers, Row, SKIPPED_SUMS, Table, Value,
};
use crate::model::wording::{listed, quoted};
use crate::model::{ArcList, Error, Measure, Unit};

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
    /// The distances beside times, or the times beside distances.
    second: Option<usize>,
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
    let is_second = |&column: &usize| {
        let heading = &list.headings[column];
        let measures = [heading, &list.headings[cost]].map(measure);
        matches!(
            measures,
            [Some(Measure::Time), Some(Measure::Distance)]
                | [Some(Measure::Distance), Some(Measure::Time)]
        ) && ![from, to].contains(&column)
            && !heading.is_among(&reading.ignored)
    };
    let seconds: Vec<_> = (0..list.headings.len()).filter(is_second).collect();
    let second = seconds.first().copied().filter(|_| seconds.len() == 1 && reverse.is_none());
    Ok(Some(Arcs { list, ends: [from, to], cost, reverse, second, guesses }))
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
        second: None,
        guesses,
    })
}

/// A column's way of writing numbers, and its unit.
type Style = (Numbers, Option<Unit>);

/// How the costs, the second column and the names are written, and each record's two spellings.
type Survey = ([Habits; 2], Spellings, Vec<[u32; 2]>);

impl Arcs<'_> {
    pub(super) fn read(self, reading: &Reading) -> Result<CostTable, Error> {
        let (table, mut guesses) = (self.list.table, self.guesses.clone());
        let ([habits, second_habits], spellings, mut ends) = self.survey(&mut guesses)?;
        let (names, locations) = spellings.settle(&mut guesses);
        if names.is_empty() {
            let error = Error::bad_input("no arc follows the header");
            return Err(table.at_row(self.list.header, error));
        }
        ends.as_flattened_mut().iter_mut().for_each(|end| *end = locations[*end as usize]);
        let style = self.style(self.cost, (habits, reading.unit), reading, &mut guesses)?;
        // A second column that cannot be read is one that is not wanted.
        let second = self.second.and_then(|column| {
            Some((
                column,
                self.style(column, (second_habits, None), reading, &mut Vec::new()).ok()?,
            ))
        });
        // In a network, two streets may join the same corners.
        let is_network = reading.revisits
            || self.reverse.is_some()
            || self.list.headings.iter().any(|it| it.is(&["key"]));
        let (mut arcs, rows) = self.arcs(ends, &style, second.as_ref(), is_network)?;
        arcs.nodes = names.len();
        // Infinity counts as given, so mirroring does not undo it.
        let missing = arcs.columns[0].iter_mut().filter(|cost| cost.is_nan());
        if missing.map(|cost| *cost = f64::INFINITY).count() > 0 {
            guesses.push("an arc with no cost is read as no way".into());
        }
        if !is_network {
            refuse_clash(&arcs, &rows, &names, table)?;
        }
        guesses.extend(
            (arcs.tidy() && is_network).then(|| "of parallel arcs, the cheapest counts".into()),
        );
        let second = second
            .filter(|_| arcs.columns.len() > 1)
            .and_then(|(column, (_, unit))| Some((measure(&self.list.headings[column])?, unit)));
        let make = if reading.revisits { network::as_graph } else { network::as_table };
        Ok(CostTable { unit: style.1, ..make((arcs, names), second, reading.directed, guesses)? })
    }

    fn style(
        &self,
        column: usize,
        (habits, given): (Habits, Option<Unit>),
        reading: &Reading,
        guesses: &mut Vec<String>,
    ) -> Result<Style, Error> {
        let (table, heading) = (self.list.table, &self.list.headings[column]);
        let stated = measure(heading).and_then(|measure| Unit::spelled(&heading.unit, measure));
        let numbers = habits.numbers(table, reading.decimal_comma, guesses)?;
        let unit =
            habits.unit(table, (agreed_unit(stated, given)?, heading.is_mm_ss()), guesses)?;
        Ok((numbers.in_mm_ss(heading.is_mm_ss()), unit))
    }

    /// The arcs between the records' `ends` and, unless it `is_network`, the row of each.
    fn arcs(
        &self,
        ends: Vec<[u32; 2]>,
        style: &Style,
        mut second: Option<&(usize, Style)>,
        is_network: bool,
    ) -> Result<(ArcList, Vec<usize>), Error> {
        let figure = |row: &Row, column: usize, (numbers, unit): &Style| {
            numbers.cost(row.cell(column), Value::of(row.cell(column)), *unit).map(without_noise)
        };
        let (mut arcs, [mut costs, mut seconds], mut rows) =
            <(ArcList, [Vec<f64>; 2], Vec<usize>)>::default();
        let records =
            self.list.records().filter(|row| !row.as_ref().is_ok_and(|it| self.holds_sums(it)));
        for (row, [from, to]) in records.zip(ends).filter(|(_, [from, to])| from != to) {
            let row = row?;
            for (ends, column) in
                [([from, to], self.cost)].into_iter().chain(self.reverse.map(|it| ([to, from], it)))
            {
                let cost = figure(&row, column, style).and_then(|it| {
                    if it < 0.0 && self.reverse.is_some() { Ok(f64::INFINITY) } else { checked(it) }
                });
                let cost =
                    cost.map_err(|error| self.list.table.at_cell(row.number, column, error))?;
                if let Some((column, style)) = second {
                    let own = figure(&row, *column, style)
                        .and_then(checked)
                        .ok()
                        .filter(|it| it.is_finite());
                    seconds.extend(own.or((!cost.is_finite()).then_some(f64::INFINITY)));
                    second = second.filter(|_| seconds.len() > costs.len());
                }
                arcs.ends.push(ends);
                costs.push(cost.abs());
                rows.extend((!is_network).then_some(row.number));
            }
        }
        arcs.columns = [costs].into_iter().chain(second.map(|_| seconds)).collect();
        Ok((arcs, rows))
    }

    fn survey(&self, guesses: &mut Vec<String>) -> Result<Survey, Error> {
        let (table, mut has_sums) = (self.list.table, false);
        let (mut habits, mut spellings, mut ends) = Survey::default();
        for row in self.list.records() {
            let row = row?;
            if self.holds_sums(&row) {
                has_sums = true;
                continue;
            }
            for (kind, column) in [(0, Some(self.cost)), (0, self.reverse), (1, self.second)] {
                if let Some(it) = column {
                    habits[kind].observe(row.cell(it), row.number, it);
                }
            }
            let [from, to] = self.ends.map(|end| {
                let added = spellings.add(table.text_of(row.cell(end)));
                added.map_err(|error| table.at_cell(row.number, end, error))
            });
            ends.push([from?, to?]);
        }
        guesses.extend(has_sums.then(|| SKIPPED_SUMS.into()));
        Ok((habits, spellings, ends))
    }

    /// A location may be named `Total` too, but its arcs have both their ends.
    fn holds_sums(&self, row: &Row) -> bool {
        self.ends.iter().any(|&end| row.cell(end).is_empty()) && row.is_of_sums()
    }
}

/// It is an error if one of the `arcs` comes again at another cost.
fn refuse_clash(
    arcs: &ArcList,
    rows: &[usize],
    names: &[String],
    table: &Table,
) -> Result<(), Error> {
    let (order, costs) = (arcs.order(), &arcs.columns[0]);
    let mut pairs =
        order.windows(2).map(|it| [it[0].min(it[1]), it[0].max(it[1])].map(|it| it as usize));
    let is_clash = |&[one, other]: &[usize; 2]| {
        arcs.ends[one] == arcs.ends[other] && costs[one] != costs[other]
    };
    let Some([first, second]) = pairs.find(is_clash) else { return Ok(()) };
    let [from, to] = arcs.ends[first].map(|end| quoted(&names[end as usize]));
    let cause = format!(
        "the arc from {from} to {to} costs {}, but {} in {}",
        costs[second],
        costs[first],
        table.row_name(rows[first])
    );
    let fix = "keep one or, if both are streets of a network, add --revisit";
    Err(table.at_row(rows[second], Error::bad_input(cause).fix(fix)))
}
