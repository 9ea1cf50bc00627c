//! Matches the loads of the stops to the capacities of the fleet, by what they count. Units are
//! converted or refused, never dropped.

use super::Sheet;
use crate::formats::table::{Cell, Value, split_unit};
use crate::model::wording::{column_flag, quoted};
use crate::model::{Error, Loads, check_figure, rated};

const WEIGHT: &str = "weight";
const VOLUME: &str = "volume";

/// What it measures, its size in kilograms or litres, and its spellings. Tons and gallons differ by country.
const UNITS: [(&str, f64, &str); 9] = [
    (WEIGHT, 1.0, "kg kgs kilo kilos kilogram kilograms"),
    (WEIGHT, 1000.0, "t tonne tonnes mt"),
    (WEIGHT, 0.001, "g gram grams"),
    (WEIGHT, 0.453_592_37, "lb lbs pound pounds"),
    (WEIGHT, f64::NAN, "tons ton"),
    (VOLUME, 1.0, "l litre litres liter liters ltr"),
    (VOLUME, 1000.0, "m3 m³ cbm cubicmetres cubicmeters cum"),
    (VOLUME, 28.316_846_592, "ft3 ft³ cuft cubicfeet"),
    (VOLUME, f64::NAN, "gal gallon gallons"),
];

/// The first word of each stands for the others.
const THINGS: [&str; 5] = [
    "weight mass wt gewicht poids peso",
    "volume vol cube volumen",
    "seat passenger rider pupil student people person pax children",
    "parcel package",
    "pallet plt palette paletten",
];

/// Words that say nothing of what is counted.
const FILLERS: &str = "max maximum capacity cap limit total demand demands load payload quantity qty amount unit units \
    pcs pieces number no num of in vehicle van truck order delivery pickup pickups return returns backhaul collect \
    collection gross net spaces places count";

#[derive(Clone, Copy, PartialEq)]
struct LoadUnit {
    thing: &'static str,
    symbol: &'static str,
    /// In billionths of a kilogram or a litre, which makes it comparable. 0 where it is unclear.
    size: u64,
}

fn load_unit(word: &str) -> Option<LoadUnit> {
    let word = word.to_lowercase().replace([' ', '.', '^'], "");
    let (thing, size, all) = UNITS.iter().find(|it| it.2.split(' ').any(|it| it == word))?;
    Some(LoadUnit { thing, symbol: all.split(' ').next()?, size: (size * 1e9).round() as u64 })
}

/// The number and the unit of `12 kg` or `1.5 m3`.
fn split(text: &str) -> (&str, &str) {
    let (number, _) = split_unit(
        text.strip_suffix(['3', '³']).filter(|it| it.ends_with(['m', 't'])).unwrap_or(text),
    );
    (number, text[number.len()..].trim())
}

/// What a column counts.
#[derive(Clone, Default)]
pub(super) struct Kind {
    /// `None` for a bare `demand` or `capacity`.
    thing: Option<String>,
    unit: Option<LoadUnit>,
}

impl Kind {
    pub(super) fn of(sheet: &Sheet, column: usize) -> Self {
        let heading = sheet.heading(column);
        let (main, aside) = (heading.main_words(), heading.aside_words());
        let in_cell = sheet.texts(column).find_map(|text| {
            load_unit(split(&text).1).filter(|_| text.starts_with(char::is_numeric))
        });
        let pairs = main.windows(2).map(|pair| pair.concat());
        let words = [aside.concat()]
            .into_iter()
            .chain(pairs)
            .chain(aside.clone())
            .chain(main.iter().rev().cloned());
        let unit = words.filter_map(|word| load_unit(&word)).next().or(in_cell);
        let telling = main
            .iter()
            .chain(&aside)
            .filter(|word| !FILLERS.split_whitespace().any(|it| it == *word));
        let known = |word: &String| {
            let single = word
                .strip_suffix("es")
                .filter(|it| it.ends_with('x'))
                .or(word.strip_suffix('s'))
                .unwrap_or(word);
            let all = THINGS.iter().find(|all| all.split(' ').any(|it| it == single || it == word));
            all.and_then(|all| all.split(' ').next()).unwrap_or(single).to_owned()
        };
        let thing = telling.map(known).reduce(|all, one| all + " " + &one);
        Self { thing: unit.map(|unit| unit.thing.into()).or(thing), unit }
    }

    /// Whether it names a load that people commonly count.
    pub(super) fn is_known(&self) -> bool {
        self.thing
            .as_ref()
            .is_some_and(|thing| THINGS.iter().any(|all| all.split(' ').next() == Some(thing)))
    }

    fn is_measured(&self) -> bool {
        matches!(self.thing.as_deref(), Some(WEIGHT | VOLUME))
    }

    fn is_like(&self, other: &Self) -> bool {
        self.thing.is_some() && self.thing == other.thing
    }

    fn label(&self) -> String {
        match (self.unit, &self.thing) {
            (Some(unit), _) => unit.symbol.into(),
            (_, Some(thing)) if self.is_known() && !self.is_measured() => format!("{thing}s"),
            (_, thing) => thing.clone().unwrap_or_default(),
        }
    }
}

/// One kind of load, with its columns.
#[derive(Default)]
struct Load {
    kind: Kind,
    capacity: Option<usize>,
    /// By list of stops.
    demands: Vec<Option<usize>>,
    pickups: Vec<Option<usize>>,
}

pub(super) struct Matching {
    loads: Vec<Load>,
}

impl Matching {
    /// Takes its role from each column that has no partner, and gives one to each that has.
    pub(super) fn new(stops: &mut [Sheet], mut fleet: Option<&mut Sheet>) -> Self {
        let mut loads = Vec::new();
        if let Some(fleet) = &fleet {
            let mut columns = fleet.all("capacity");
            columns.retain(|&column| fleet.is_filled(column));
            columns.sort_by_key(|&column| (fleet.rank(column), column));
            let load = |column| Load {
                kind: Kind::of(fleet, column),
                capacity: Some(column),
                ..Load::default()
            };
            loads.extend(columns.into_iter().map(load));
        }
        let is_said = |load: &Load| {
            fleet.as_ref().zip(load.capacity).is_some_and(|(it, column)| it.columns[column].is_said)
        };
        let said: Vec<bool> = loads.iter().map(is_said).collect();
        let mut left_over = None;
        for (list, sheet) in stops.iter_mut().enumerate() {
            let unmatched = match_demands(&mut loads, &said, list, sheet);
            left_over =
                left_over.or(unmatched.first().map(|&column| sheet.heading(column).text.clone()));
            match_pickups(&mut loads, list, sheet);
            for column in [sheet.all("demand"), sheet.all("pickup")].concat() {
                let is_used = loads
                    .iter()
                    .any(|it| [it.demands[list], it.pickups[list]].contains(&Some(column)));
                sheet.columns[column].role.take_if(|_| !is_used);
            }
        }
        let has_work = |load: &Load| load.demands.iter().chain(&load.pickups).any(Option::is_some);
        let has_any = loads.iter().any(has_work);
        let mut is_first = true;
        loads.retain(|load| {
            let (Some(fleet), Some(column), false) = (&mut fleet, load.capacity, has_work(load)) else {
                return true;
            };
            let (title, own) = (fleet.title(column), column_flag("capacity", &fleet.heading(column).text));
            match &left_over {
                Some(other) if !has_any => {
                    let cause = format!("{title} and the stops' {} do not count the same thing", quoted(other));
                    let fix = format!("add the column that is missing or, if they do, add --column {own} --column {}", column_flag("demand", other));
                    fleet.fault_of(column, Error::bad_input(cause).fix(fix));
                }
                // The problem's own file may have the demands.
                None if !has_any && std::mem::take(&mut is_first) => return true,
                _ => fleet.guess(format!("{title} has nothing to bind, since the stops have no such load (else --column {own} --column demand=HEADING)")),
            }
            fleet.explain(column, "binds nothing");
            false
        });
        Self { loads }
    }

    pub(super) fn len(&self) -> usize {
        self.loads.len()
    }

    pub(super) fn labels(&self) -> Vec<String> {
        self.loads.iter().map(|load| load.kind.label()).collect()
    }

    /// By row, the `demand` and the `pickup` of a `list` that has such columns.
    pub(super) fn of_stops(&self, list: usize, sheet: &Sheet) -> [Vec<Option<Loads>>; 2] {
        let read = |columns: Vec<Option<usize>>| {
            let kinds = self.loads.iter().zip(&columns).map(|(load, &column)| {
                let own =
                    column.map(|column| sheet.conversion(column, &load.kind)).unwrap_or_default();
                sheet.each_given(column, |column, cell| sheet.load(column, cell, &own).map(Some))
            });
            gathered(kinds.collect(), sheet.rows.len(), columns.iter().any(Option::is_some), 0.0)
        };
        [|it: &Load, list: usize| it.demands[list], |it: &Load, list: usize| it.pickups[list]]
            .map(|column| read(self.loads.iter().map(|load| column(load, list)).collect()))
    }

    /// By row. One that has none at all keeps the problem's own.
    pub(super) fn capacities(&self, fleet: &Sheet) -> Vec<Option<Loads>> {
        let kinds = self.loads.iter().map(|load| {
            let own = load
                .capacity
                .map(|column| fleet.conversion(column, &load.kind))
                .unwrap_or_default();
            fleet.each_limit(load.capacity, |column, cell| fleet.load(column, cell, &own))
        });
        let all = gathered(kinds.collect(), fleet.rows.len(), true, f64::INFINITY);
        all.into_iter()
            .map(|it| it.filter(|loads| loads.0.iter().any(|it| it.is_finite())))
            .collect()
    }
}

fn gathered(
    kinds: Vec<Vec<Option<f64>>>,
    rows: usize,
    is_given: bool,
    filler: f64,
) -> Vec<Option<Loads>> {
    let row = |row: usize| Loads(kinds.iter().map(|kind| kind[row].unwrap_or(filler)).collect());
    (0..rows).map(|it| is_given.then(|| row(it))).collect()
}

/// Gives the columns of demands that are left over. `said` tells the capacities that the user named.
fn match_demands(
    loads: &mut Vec<Load>,
    said: &[bool],
    list: usize,
    sheet: &mut Sheet,
) -> Vec<usize> {
    let mut columns = sheet.all("demand");
    columns.retain(|&column| sheet.is_filled(column));
    columns.sort_by_key(|&column| sheet.rank(column));
    if said.is_empty() {
        let wanted = columns
            .iter()
            .filter(|&&it| sheet.columns[it].is_said)
            .count()
            .max(1)
            .min(columns.len());
        let new = columns.iter().take(wanted).skip(loads.len());
        loads.extend(new.map(|&column| Load { kind: Kind::of(sheet, column), ..Load::default() }));
    }
    loads.iter_mut().for_each(|load| load.demands.resize(list + 1, None));
    let is_pickup = |column: usize| sheet.heading(column).has_word(&PICKUP_WORDS);
    let others = sheet.free().into_iter().filter(|&it| sheet.holds_amounts(it) && !is_pickup(it));
    let mut kinds: Vec<_> =
        columns.iter().copied().chain(others).map(|it| (it, Kind::of(sheet, it))).collect();
    kinds.sort_by_key(|(column, _)| !sheet.columns[*column].is_said);
    // What counts the same thing, and then what could.
    for is_loose in [false, true] {
        for place in 0..loads.len() {
            let (load, is_alone) =
                (&loads[place], loads.iter().all(|it| it.demands[list].is_none()));
            let fits = |(column, kind): &(usize, Kind)| {
                let (is_said, own) = (sheet.columns[*column].is_said, &load.kind);
                let are_counts = !kind.is_measured() && !own.is_measured();
                let could = own.thing.is_none()
                    || is_said
                        && (said.get(place) == Some(&true)
                            || !kind.is_measured()
                            || own.thing.is_none())
                    || said.get(place) == Some(&true) && !(kind.is_measured() && own.is_measured())
                    || is_alone && (kind.thing.is_none() || are_counts);
                // What the user named is matched before anything that a heading suggests.
                let waits = !is_said && own.thing.is_none();
                if is_loose {
                    columns.contains(column) && could
                } else {
                    kind.is_like(own) && !waits
                }
            };
            let Some(found) = kinds.iter().position(fits).filter(|_| load.demands[list].is_none())
            else {
                continue;
            };
            let ((column, kind), load) = (kinds.remove(found), &mut loads[place]);
            // Loads keep the unit in which the stops have them.
            if load.demands.iter().all(Option::is_none) {
                let own = std::mem::take(&mut load.kind);
                load.kind = Kind { thing: kind.thing.or(own.thing), unit: kind.unit.or(own.unit) };
            }
            load.demands[list] = Some(column);
        }
    }
    loads
        .iter()
        .filter_map(|load| load.demands[list])
        .for_each(|column| sheet.assign(column, "demand"));
    kinds.into_iter().map(|(column, _)| column).filter(|column| columns.contains(column)).collect()
}

const PICKUP_WORDS: [&str; 6] =
    ["pickup", "return", "returns", "backhaul", "collect", "collection"];

fn match_pickups(loads: &mut Vec<Load>, list: usize, sheet: &mut Sheet) {
    let mut own = sheet.all("pickup");
    own.retain(|&column| sheet.is_filled(column));
    let is_likely =
        |&it: &usize| sheet.heading(it).has_word(&PICKUP_WORDS) && sheet.holds_amounts(it);
    let others: Vec<usize> = sheet.free().into_iter().filter(is_likely).collect();
    if let ([], Some(&column)) = (&loads[..], own.first()) {
        loads.push(Load {
            kind: Kind::of(sheet, column),
            demands: vec![None; list + 1],
            ..Load::default()
        });
    }
    loads.iter_mut().for_each(|load| load.pickups.resize(list + 1, None));
    for &column in own.iter().chain(&others) {
        let (kind, is_only) = (Kind::of(sheet, column), loads.len() == 1 && own.contains(&column));
        let fits = |load: &&mut Load| {
            load.pickups[list].is_none() && (kind.is_like(&load.kind) || is_only)
        };
        match loads.iter_mut().find(fits) {
            Some(load) => {
                load.pickups[list] = Some(column);
                sheet.assign(column, "pickup");
            }
            None if own.contains(&column) => {
                let error = Error::bad_input(format!(
                    "{} does not say which load it is of",
                    sheet.title(column)
                ));
                sheet.fault_of(column, error.fix("head it like 'pickup (kg)' or 'pickup pallets'"));
            }
            None => {}
        }
    }
}

/// From a column's bare numbers to the unit of its kind of load.
#[derive(Default)]
struct Conversion {
    own: Option<LoadUnit>,
    wanted: Option<LoadUnit>,
    /// What follows the numbers in its cells, if that is no unit.
    word: String,
}

impl Sheet {
    fn conversion(&self, column: usize, wanted: &Kind) -> Conversion {
        let own = Kind::of(self, column);
        let word = self
            .texts(column)
            .filter(|it| it.starts_with(char::is_numeric))
            .map(|it| split(&it).1.to_lowercase());
        let word = word.into_iter().find(|word| word.len() > 1).unwrap_or_default();
        self.explain(
            column,
            match (own.unit, wanted.unit) {
                (Some(own), Some(wanted)) if own != wanted => {
                    format!("{}, as {}", own.symbol, wanted.symbol)
                }
                _ => wanted.label(),
            },
        );
        if let (None, Some(unit)) = (own.unit, wanted.unit) {
            self.guess(format!("{} is read as {}", self.title(column), unit.symbol));
        }
        Conversion { own: own.unit, wanted: wanted.unit, word }
    }

    fn load(&self, column: usize, cell: &Cell, conversion: &Conversion) -> Result<f64, Error> {
        let text = cell.text();
        let (number, word) = split(&text);
        let named = load_unit(word).filter(|_| !word.is_empty());
        let is_sound = word.is_empty()
            || named.is_some()
            || word.to_lowercase().trim_end_matches('s') == conversion.word.trim_end_matches('s');
        let value = if word.is_empty() { Value::of(cell) } else { Value::of_text(number) };
        let is_unclear =
            !word.is_empty() && matches!(value, Value::Either(..)) && !self.table.is_comma_parted();
        let load = self.numbers.bare(value).filter(|_| is_sound && !is_unclear);
        let load = load.ok_or_else(|| self.mismatch(column, cell, "a number"))?;
        check_figure(load)?;
        match (named.or(conversion.own), conversion.wanted) {
            (Some(own), Some(wanted))
                if own.thing != wanted.thing || own != wanted && own.size.min(wanted.size) == 0 =>
            {
                let fix = match own.thing == wanted.thing {
                    true => "tons and gallons differ by country: write t, kg, lb or litres",
                    false => "give the stops and the vehicles the same kind of load",
                };
                Err(Error::bad_input(format!(
                    "{} cannot be turned into {}",
                    own.symbol, wanted.symbol
                ))
                .fix(fix))
            }
            (Some(own), Some(wanted)) if own != wanted => {
                Ok(rated(load, own.size as f64 / wanted.size as f64))
            }
            _ => Ok(load),
        }
    }
}
