//! Finds a number along the streets that an address may mean.

use super::words::{folded, is_number, leading, words};
use super::{Door, spaced};
use crate::model::{Found, LatLon, Match};

/// Points with one address are one house if all lie within so many metres of one of them.
const ONE_HOUSE: f64 = 100.0;
/// A house is put between two others that are no more numbers apart, and metres.
const NEIGHBOURS: (u32, f64) = (24, 150.0);
/// Parts of a street that are so many metres apart may be in two towns.
const ONE_STREET: f64 = 5000.0;

/// What an address says besides its street and its number.
#[derive(Clone, Copy)]
pub(super) struct Locality<'a> {
    /// With a space on either side of each.
    pub(super) words: &'a str,
    /// Whether they name a town of the map.
    pub(super) names_town: bool,
}

pub(super) struct House {
    door: Door,
    /// Those that it lists, without spaces.
    numbers: Vec<String>,
}

impl House {
    pub(super) fn new(mut door: Door) -> Self {
        door.other_names = Vec::new();
        let numbers = folded(&door.number).replace(' ', "");
        Self {
            numbers: numbers
                .split([';', ','])
                .filter(|it| !it.is_empty())
                .map(Into::into)
                .collect(),
            door,
        }
    }

    fn number(&self) -> Option<u32> {
        leading(self.numbers.first()?)
    }

    /// As `12a` and `10-14` hold 12.
    fn holds(&self, number: u32) -> bool {
        self.numbers.iter().any(|own| {
            let (first, last) = (leading(own), own.split_once('-').and_then(|it| leading(it.1)));
            first == Some(number)
                || first.zip(last).is_some_and(|(first, last)| {
                    (first..=last.min(first.saturating_add(NEIGHBOURS.0))).contains(&number)
                        && (first % 2 == number % 2 || number == last)
                })
        })
    }

    fn candidate(&self, number: &str, at: LatLon) -> (String, LatLon) {
        let Door { street, postcode, town, .. } = &self.door;
        let comes_first = words(street).iter().any(|it| super::is_kind(&it.text));
        let line =
            if comes_first { format!("{number} {street}") } else { format!("{street} {number}") };
        let parts = [line, format!("{postcode} {town}")];
        (
            Vec::from_iter(parts.iter().map(|it| it.trim()).filter(|it| !it.is_empty())).join(", "),
            at,
        )
    }

    /// How well the `rest` of an address speaks for it. Below 0, it is somewhere else.
    fn support(&self, Locality { words: rest, names_town }: Locality) -> i8 {
        let [postcode, town] = [&self.door.postcode, &self.door.town]
            .map(|it| Some(spaced(&words(it))).filter(|it| it.len() > 1));
        let district = |code: &str| code.trim().chars().take(3).collect::<String>();
        let mut codes = rest.split(' ').filter(|it| it.len() >= 5 && is_number(it)).peekable();
        let is_elsewhere = codes.peek().is_some()
            && postcode.as_ref().is_some_and(|own| codes.all(|it| district(it) != district(own)));
        match [postcode, town].map(|it| it.map(|it| rest.contains(&it))) {
            [Some(true), _] => 2,
            [_, Some(true)] => 1,
            [_, Some(false)] if names_town => -1,
            _ => -i8::from(is_elsewhere),
        }
    }
}

fn metres(one: LatLon, other: LatLon) -> f64 {
    one.in_space()
        .iter()
        .zip(other.in_space())
        .map(|(one, other)| (one - other).powi(2))
        .sum::<f64>()
        .sqrt()
}

/// That of the `houses` from which the farthest is nearest, and how far that is.
fn middle<'a>(houses: &[&'a House]) -> Option<(&'a House, f64)> {
    let reach = |one: &House| {
        houses.iter().map(|other| metres(one.door.at, other.door.at)).fold(0.0, f64::max)
    };
    houses
        .iter()
        .step_by(houses.len().div_ceil(32).max(1))
        .map(|&it| (it, reach(it)))
        .min_by(|one, other| one.1.total_cmp(&other.1))
}

pub(super) fn find(streets: &[&[House]], numbers: &[String], rest: Locality) -> Found {
    let (all, whole) =
        (|| streets.iter().copied().flatten(), numbers.last().and_then(|it| it.parse().ok()));
    let exact = numbers
        .iter()
        .map(|number| Vec::from_iter(all().filter(|it| it.numbers.contains(number))))
        .find(|it| !it.is_empty());
    let mut houses = exact
        .unwrap_or_else(|| all().filter(|it| whole.is_some_and(|whole| it.holds(whole))).collect());
    let between =
        Vec::from_iter(streets.iter().filter_map(|street| interpolated(street, whole?, rest)));
    let Some(support) = houses.iter().map(|it| it.support(rest)).max() else {
        return match between.len() {
            0 => along(streets, whole, rest),
            count => Found {
                quality: if count == 1 { Match::Interpolated } else { Match::Ambiguous },
                candidates: between,
            },
        };
    };
    houses.retain(|it| it.support(rest) == support);
    let (best, reach) = middle(&houses).expect("it has the most support");
    let mut candidates = vec![best.candidate(&best.door.number, best.door.at)];
    let others = houses.iter().map(|it| it.candidate(&it.door.number, it.door.at));
    // The map may lack the house that is meant, in a street of much the same name.
    for other in
        others.chain(between.into_iter().filter(|_| streets.len() > 1 && support < 2)).take(100)
    {
        if candidates.iter().all(|it| metres(it.1, other.1) > ONE_HOUSE) {
            candidates.push(other);
        }
    }
    let is_sure = support >= 0 && reach <= ONE_HOUSE && candidates.len() == 1;
    Found { quality: if is_sure { Match::House } else { Match::Ambiguous }, candidates }
}

fn interpolated(street: &[House], number: u32, rest: Locality) -> Option<(String, LatLon)> {
    let same_side = || {
        street.iter().filter_map(|it| Some((it.number()?, it))).filter(|it| {
            it.0 % 2 == number % 2
                && it.0.abs_diff(number) <= NEIGHBOURS.0
                && it.1.support(rest) >= 0
        })
    };
    let (below, above) = (
        same_side().filter(|it| it.0 < number).max_by_key(|it| it.0)?,
        same_side().filter(|it| it.0 > number).min_by_key(|it| it.0)?,
    );
    let (from, to, share) = (
        below.1.door.at,
        above.1.door.at,
        f64::from(number - below.0) / f64::from(above.0 - below.0),
    );
    let is_alone = same_side().all(|it| metres(it.1.door.at, from) <= ONE_STREET / 5.0);
    let at = LatLon {
        lat: from.lat + share * (to.lat - from.lat),
        lon: from.lon + share * (to.lon - from.lon),
    };
    (is_alone && above.0 - below.0 <= NEIGHBOURS.0 && metres(from, to) <= NEIGHBOURS.1)
        .then(|| below.1.candidate(&number.to_string(), at))
}

/// A point of each street: by the nearest number, or else in its middle.
fn along(streets: &[&[House]], number: Option<u32>, rest: Locality) -> Found {
    let points = streets.iter().filter_map(|street| {
        let support = street.iter().map(|it| it.support(rest)).max()?;
        let houses = Vec::from_iter(street.iter().filter(|it| it.support(rest) == support));
        let (middle, reach) = middle(&houses)?;
        let nearest = houses
            .iter()
            .filter_map(|&it| Some((it.number()?.abs_diff(number?), it)))
            .min_by_key(|it| it.0);
        let house = nearest.map_or(middle, |it| it.1);
        Some((house.candidate("", house.door.at), support >= 0 && reach <= ONE_STREET))
    });
    let (candidates, are_sure): (Vec<_>, Vec<_>) = points.unzip();
    Found { quality: if are_sure == [true] { Match::Street } else { Match::Ambiguous }, candidates }
}
