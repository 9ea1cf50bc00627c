//! Finds typed addresses among those of a map. A wrong door is worse than none, so whatever leaves a
//! doubt gives candidates.

mod houses;
mod streets;
mod words;

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use self::houses::{House, Locality};
use self::streets::{Likeness, Streets};
use self::words::{Word, is_kind, is_number, is_storey, is_unit, words};
use crate::model::{Found, LatLon, Match};

const MOST_CANDIDATES: usize = 5;
/// Of an address.
const MOST_WORDS: usize = 40;
const MOST_WORDS_OF_STREET: usize = 8;

/// An address as the map has it. Without a number it is a point on its street.
#[derive(Clone, Debug, Default)]
pub(super) struct Door {
    pub(super) street: String,
    /// Those of the street.
    pub(super) other_names: Vec<String>,
    pub(super) number: String,
    pub(super) postcode: String,
    pub(super) town: String,
    pub(super) at: LatLon,
    /// Whether it only tells that its street and its town exist.
    pub(super) is_only_name: bool,
}

pub(super) struct Addresses {
    streets: Streets,
    /// By street.
    houses: Vec<Vec<House>>,
    towns: HashSet<String>,
}

/// One way to take an address apart.
struct Reading {
    streets: Vec<usize>,
    /// The likeliest first, as `12b` and `12`.
    numbers: Vec<String>,
    /// The words that are neither, each after a space.
    rest: String,
    rank: Rank,
}

/// Less is better, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    lacks_number: bool,
    likeness: Likeness,
    name_length: Reverse<usize>,
    /// How unusual the number's place is: across a comma, or on the wrong side of its street.
    oddity: u8,
}

impl Addresses {
    pub(super) fn new(doors: Vec<Door>) -> Self {
        let mut by_name = BTreeMap::<String, Vec<Door>>::new();
        doors
            .into_iter()
            .for_each(|door| by_name.entry(door.street.clone()).or_default().push(door));
        let (mut streets, mut houses, mut towns) =
            (Streets::default(), Vec::<Vec<House>>::new(), HashSet::new());
        for (name, doors) in by_name {
            let street = streets.add(&name);
            houses.resize_with(houses.len().max(street + 1), Vec::new);
            doors
                .iter()
                .flat_map(|it| &it.other_names)
                .for_each(|other| streets.add_name(other, street));
            towns.extend(doors.iter().map(|it| it.town.clone()));
            houses[street].extend(doors.into_iter().filter(|it| !it.is_only_name).map(House::new));
        }
        let towns = towns
            .iter()
            .map(|it| spaced(&words(it)))
            .filter(|it| it.contains(char::is_alphabetic))
            .collect();
        Self { streets, houses, towns }
    }

    pub(super) fn find(&self, address: &str) -> Found {
        let mut found = self.reading(address).map(|it| self.door(&it)).unwrap_or_default();
        found.candidates.truncate(MOST_CANDIDATES);
        found
    }

    /// Those of the `names` whose doors the `typed` addresses could be.
    pub(super) fn streets_meant(names: &[Door], typed: &[String]) -> HashSet<String> {
        let all = Self::new(names.to_vec());
        let meant: HashSet<_> =
            typed.iter().filter_map(|it| all.reading(it)).flat_map(|it| it.streets).collect();
        let streets = HashSet::<_>::from_iter(names.iter().map(|door| &door.street)).into_iter();
        streets
            .filter(|it| all.streets.number(it).is_some_and(|it| meant.contains(&it)))
            .cloned()
            .collect()
    }

    fn reading(&self, address: &str) -> Option<Reading> {
        let mut words = words(address);
        words.truncate(MOST_WORDS);
        let best = |may_slip| self.readings(&words, may_slip).min_by_key(|it| it.rank);
        match best(false) {
            Some(sure) if !sure.rank.lacks_number && sure.rank.likeness != Likeness::Unlike => {
                Some(sure)
            }
            _ => best(true),
        }
    }

    fn readings<'a>(
        &'a self,
        words: &'a [Word],
        may_slip: bool,
    ) -> impl Iterator<Item = Reading> + 'a {
        let ends = move |first: usize| {
            (first + 1..=words.len().min(first + MOST_WORDS_OF_STREET))
                .take_while(move |&end| end == first + 1 || !words[end - 1].follows_comma)
        };
        let spans = (0..words.len()).flat_map(move |first| ends(first).map(move |end| first..end));
        spans.filter_map(move |span| {
            let name = Vec::from_iter(words[span.clone()].iter().map(|it| &*it.text));
            let before = words[..span.start]
                .last()
                .filter(|_| !words[span.start].follows_comma)
                .map(|it| &*it.text);
            let after = words.get(span.end).filter(|it| !it.follows_comma).map(|it| &*it.text);
            let sides = [number_before(words, span.start), number_after(words, span.end)];
            // Where streets end in `Road` or begin with `Rue`, the number comes first.
            let comes_first =
                name.iter().any(|it| is_kind(it) && !["calle", "via", "allee"].contains(it));
            let sides = sides.into_iter().zip([!comes_first, comes_first]);
            let number = sides
                .filter_map(|(side, is_odd)| {
                    side.map(|it| (2 * u8::from(it.1) + u8::from(is_odd), it.0))
                })
                .min();
            let neighbours =
                [before, after].map(|word| word.filter(|it| !is_number(it) && !is_unit(it)));
            let (likeness, streets) =
                self.streets.find(&name, neighbours, may_slip && number.is_some())?;
            let rest = spaced(&[&words[..span.start], &words[span.end..]].concat());
            // A town may be named as a street is.
            let is_town = number.is_none() && self.towns.contains(&spaced(&words[span.clone()]));
            let (oddity, numbers) = number.unwrap_or_default();
            let name_length = Reverse(name.concat().len());
            let rank = Rank { lacks_number: numbers.is_empty(), likeness, name_length, oddity };
            (!is_town).then_some(Reading { streets, numbers, rest, rank })
        })
    }

    fn door(&self, reading: &Reading) -> Found {
        let streets = Vec::from_iter(reading.streets.iter().map(|&it| &self.houses[it][..]));
        let names_town = self.towns.iter().any(|town| reading.rest.contains(town));
        let rest = Locality { words: &reading.rest, names_town };
        let mut found = houses::find(&streets, &reading.numbers, rest);
        if reading.rank.likeness == Likeness::Unlike {
            found.quality = found.quality.max(Match::Ambiguous);
        }
        found
    }
}

/// With a space on either side of each.
fn spaced(words: &[Word]) -> String {
    words.iter().fold(" ".into(), |all, word| all + &word.text + " ")
}

/// The ways to read the number that is at `place`.
fn numbers_at(words: &[Word], place: usize, end: usize) -> Option<Vec<String>> {
    let text = |place: usize| words.get(place).map_or("", |it| &*it.text);
    let is_flat = place > 0 && is_unit(text(place - 1)) && !words[place].follows_comma;
    let is_floor = is_storey(text(place + 1))
        && !words[place + 1].follows_comma
        && !is_number(text(place + 2));
    let suffix =
        words[..end].get(place + 1).filter(|it| !it.follows_comma).and_then(|it| suffix(&it.text));
    let number = Some(text(place)).filter(|it| is_number(it) && !is_flat && !is_floor)?;
    let all = [
        suffix.map(|it| format!("{number}{it}")),
        Some(number.into()),
        words::whole(number).map(|it| it.to_string()),
    ];
    Some(all.into_iter().flatten().collect())
}

/// As the `b` of `12 b`. A lone `e` was taken for `east`.
fn suffix(word: &str) -> Option<&str> {
    match word {
        "east" => Some("e"),
        "bis" | "1/2" => Some(word),
        _ => (word.len() == 1 && word != "#" && !is_number(word)).then_some(word),
    }
}

/// With whether a comma parts it from the street that begins at `first`.
fn number_before(words: &[Word], first: usize) -> Option<(Vec<String>, bool)> {
    let last = first.checked_sub(1)?;
    let has_suffix = last > 0 && words[last].text != "east" && suffix(&words[last].text).is_some();
    Some((numbers_at(words, last - usize::from(has_suffix), first)?, words[first].follows_comma))
}

fn number_after(words: &[Word], end: usize) -> Option<(Vec<String>, bool)> {
    let skips = ["no", "nr", "nro", "north"].contains(&&*words.get(end)?.text);
    // Five digits are a postcode.
    let numbers = numbers_at(words, end + usize::from(skips), words.len())
        .filter(|it| it[it.len() - 1].len() < 5)?;
    Some((numbers, words[end].follows_comma))
}

#[cfg(test)]
mod tests;
