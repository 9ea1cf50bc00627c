//! Finds the streets that a name may mean.

use std::collections::{HashMap, HashSet};

use super::words::{is_direction, is_kind, key, words};

/// Names of so many letters may have one slip, or two.
const SLIPS_FROM: [usize; 2] = [6, 15];

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Same,
    /// It lacks its `East` or its `Street`.
    Shortened,
    Slip,
    /// An avenue where the map has a street, or the like. That is only a candidate.
    Unlike,
}

struct Name {
    street: usize,
    whole: String,
    /// Without its direction and its kind.
    core: String,
    direction: Option<String>,
    kind: Option<String>,
    /// A bit for each letter that the whole has, and each that the core has.
    letters: [u32; 2],
}

#[derive(Default)]
pub(super) struct Streets {
    names: Vec<Name>,
    own_names: HashMap<String, usize>,
    by_core: HashMap<String, Vec<usize>>,
    by_whole: HashMap<String, Vec<usize>>,
    /// The first words of the names that have several, and the last.
    outer_words: [HashSet<String>; 2],
}

impl Name {
    fn new(mut words: &[&str], street: usize) -> Self {
        let whole = key(words.iter().copied());
        let mut take = |is_first: bool, fits: fn(&str) -> bool| {
            let (&word, rest) = if is_first { words.split_first() } else { words.split_last() }?;
            if !fits(word) || rest.iter().all(|it| is_kind(it)) {
                return None;
            }
            words = rest;
            Some(word.to_owned())
        };
        let direction = take(true, is_direction).or_else(|| take(false, is_direction));
        let kind = take(false, is_kind);
        let core = key(words.iter().copied());
        let letters = [&whole, &core].map(|it| it.bytes().fold(0, |all, it| all | 1 << (it % 32)));
        Self { street, whole, core, direction, kind, letters }
    }

    /// Whether what is `typed` beside its core is this one's too.
    fn agrees(&self, typed: &Self) -> bool {
        [(&self.direction, &typed.direction), (&self.kind, &typed.kind)]
            .iter()
            .all(|(own, typed)| typed.is_none() || own == typed)
    }

    /// How many slips part them, if it can be a slip at all.
    fn slips(&self, typed: &Self) -> Option<usize> {
        let apart = |side: usize, own: &str, other: &str| {
            let most =
                SLIPS_FROM.iter().filter(|&&it| own.len().max(other.len()) + side >= it).count();
            let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
            let is_near = own.len().abs_diff(other.len()) <= most
                && (self.letters[side] ^ typed.letters[side]).count_ones() as usize <= 2 * most;
            is_near
                .then(|| strsim::osa_distance(own, other))
                .filter(|&it| it <= most && digits(own) == digits(other))
        };
        let in_core = self.agrees(typed).then(|| apart(1, &self.core, &typed.core)).flatten();
        // As in `Stret`, which is then no known kind.
        let spelled = self
            .whole
            .strip_suffix("st")
            .filter(|_| typed.kind.is_none())
            .map(|stem| strsim::osa_distance(&format!("{stem}street"), &typed.whole));
        let beside_core = || {
            apart(0, &self.whole, &typed.whole)
                .filter(|_| typed.whole.contains(&self.core) && self.agrees(typed))
        };
        in_core.or_else(beside_core).or(spelled.filter(|&it| it == 1))
    }
}

fn whole_key(name: &str) -> String {
    key(words(name).iter().map(|it| &*it.text))
}

impl Streets {
    pub(super) fn number(&self, name: &str) -> Option<usize> {
        self.own_names.get(&whole_key(name)).copied()
    }

    /// Gives its number, which all its spellings share.
    pub(super) fn add(&mut self, name: &str) -> usize {
        let count = self.own_names.len();
        let street = *self.own_names.entry(whole_key(name)).or_insert(count);
        self.add_name(name, street);
        street
    }

    pub(super) fn add_name(&mut self, name: &str, street: usize) {
        let words = words(name);
        let words = Vec::from_iter(words.iter().map(|it| &*it.text));
        let name = Name::new(&words, street);
        let same = self.by_whole.entry(name.whole.clone()).or_default();
        if same.contains(&street) {
            return;
        }
        same.push(street);
        if let [first, .., last] = words[..] {
            self.outer_words[0].insert(first.into());
            self.outer_words[1].insert(last.into());
        }
        self.by_core.entry(name.core.clone()).or_default().push(self.names.len());
        self.names.push(name);
    }

    /// `neighbours` are the words before and after it, which may show it to be a part of a longer name.
    pub(super) fn find(
        &self,
        words: &[&str],
        neighbours: [Option<&str>; 2],
        may_slip: bool,
    ) -> Option<(Likeness, Vec<usize>)> {
        let typed = Name::new(words, 0);
        let is_part = (0..2).any(|side| {
            neighbours[side].is_some_and(|it| {
                is_direction(it)
                    || is_kind(it)
                    || self.outer_words[side].contains(it) && typed.kind.is_none()
            })
        });
        if is_part || !typed.whole.contains(char::is_alphabetic) {
            return None;
        }
        let of_core =
            || self.by_core.get(&typed.core).into_iter().flatten().map(|&it| &self.names[it]);
        let streets = |likeness, mut all: Vec<usize>| {
            all.sort_unstable();
            all.dedup();
            (!all.is_empty()).then_some((likeness, all))
        };
        let agreeing = Vec::from_iter(of_core().filter(|it| it.agrees(&typed)).map(|it| it.street));
        if let Some(same) = self.by_whole.get(&typed.whole) {
            // Where the map has a `Main Street` and an `East Main Street`, people write either for the second.
            return streets(Likeness::Same, [&same[..], &agreeing].concat());
        }
        // Without its kind, a name must stand apart from other words.
        if neighbours[1].is_some() && typed.kind.is_none() {
            return None;
        }
        let slipped = || {
            let fits = |it: &&Name| {
                it.whole.len().abs_diff(typed.whole.len()) <= 5
                    && (it.letters[0] & !typed.letters[0]).count_ones() <= 2
                    || it.core.len().abs_diff(typed.core.len()) <= 2
            };
            let near = Vec::from_iter(
                self.names
                    .iter()
                    .filter(fits)
                    .filter_map(|it| Some((it.slips(&typed)?, it.street))),
            );
            let least = near.iter().map(|it| it.0).min();
            streets(
                Likeness::Slip,
                near.iter().filter(|it| Some(it.0) == least).map(|it| it.1).collect(),
            )
        };
        streets(Likeness::Shortened, agreeing)
            .or_else(|| streets(Likeness::Unlike, of_core().map(|it| it.street).collect()))
            .or_else(|| (may_slip && neighbours[0].is_none()).then(slipped)?)
    }
}
