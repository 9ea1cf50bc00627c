//! The names in a list of arcs. Each is typed many times, and a slip would add a location.

use crate::formats::ceilings::MOST_NODES;
use crate::formats::table::NameIndex;
use crate::model::wording::{listed, quoted};
use crate::model::{Error, folded};

/// Shorter names that differ only in case, such as `a` and `A`, are meant to.
const SHORTEST_WORD: usize = 3;

#[derive(Default)]
pub(super) struct Spellings {
    all: Vec<String>,
    index: NameIndex,
}

fn word(name: &str) -> String {
    if name.chars().count() < SHORTEST_WORD { name.into() } else { folded(name) }
}

fn letters(word: &str) -> &str {
    word.trim_end_matches(['.', ','])
}

impl Spellings {
    /// Gives the spelling's number.
    pub(super) fn add(&mut self, name: String) -> Result<u32, Error> {
        if name.is_empty() {
            return Err(Error::bad_input("the name is missing").fix("give each arc both its ends"));
        }
        let number = self.index.find_or_add(&name, self.all.len(), |it| self.all[it] == name);
        self.all.extend((number == self.all.len()).then_some(name));
        match self.all.len() > MOST_NODES {
            true => Err(Error::bad_input(format!("the arcs join more than {MOST_NODES} nodes"))
                .fix("split the problem")),
            false => Ok(number as u32),
        }
    }

    /// The names, and the location of each spelling. They come as they first appeared or, if all
    /// are whole numbers, in their order.
    pub(super) fn settle(self, guesses: &mut Vec<String>) -> (Vec<String>, Vec<u32>) {
        let Self { mut all, .. } = self;
        let (mut order, mut locations) = (Vec::from_iter(0..all.len()), vec![0; all.len()]);
        if let Ok(numbers) = all.iter().map(|name| name.parse()).collect::<Result<Vec<u64>, _>>() {
            order.sort_by_key(|&spelling| numbers[spelling]);
        }
        let (mut names, [mut by_word, mut by_letters]) = <(Vec<String>, [NameIndex; 2])>::default();
        let (mut joined, mut apart) = (Vec::new(), Vec::new());
        for spelling in order {
            let name = std::mem::take(&mut all[spelling]);
            let own = word(&name);
            let location = by_word.find_or_add(&own, names.len(), |it| word(&names[it]) == own);
            let is_like = |it: usize| letters(&word(&names[it])) == letters(&own);
            let likeness = by_letters.find_or_add(letters(&own), location, is_like);
            let pair = |other: usize| format!("{} and {}", quoted(&names[other]), quoted(&name));
            if location < names.len() {
                joined.push(pair(location));
            } else {
                apart.extend((likeness != location).then(|| pair(likeness)));
                names.push(name);
            }
            locations[spelling] = location as u32;
        }
        for (pairs, verdict) in [(joined, "one location"), (apart, "two locations")] {
            guesses.extend(
                (!pairs.is_empty()).then(|| format!("read as {verdict}: {}", listed(pairs, "and"))),
            );
        }
        (names, locations)
    }
}
