//! The names in a list of arcs. Each is typed many times, and a slip would add a location.

use std::collections::HashMap;

use crate::formats::ceilings::check_table_size;
use crate::model::wording::{listed, quoted};
use crate::model::{Error, folded};

/// Shorter names that differ only in case, such as `a` and `A`, are meant to.
const SHORTEST_WORD: usize = 3;

#[derive(Default)]
pub(super) struct Spellings {
    all: Vec<String>,
    locations: HashMap<String, u32>,
}

impl Spellings {
    pub(super) fn add(&mut self, name: String) -> Result<(), Error> {
        if name.is_empty() {
            return Err(Error::bad_input("the name is missing").fix("give each arc both its ends"));
        } else if !self.locations.contains_key(&name) {
            self.locations.insert(name.clone(), 0);
            self.all.push(name);
        }
        check_table_size(self.all.len()).map(drop)
    }

    /// The names, and the location of each spelling. They come as they first appeared or, if all
    /// are whole numbers, in their order.
    pub(super) fn settle(
        mut self,
        guesses: &mut Vec<String>,
    ) -> (Vec<String>, HashMap<String, u32>) {
        if self.all.iter().all(|name| name.parse::<u64>().is_ok()) {
            self.all.sort_by_key(|name| name.parse::<u64>().ok());
        }
        let (mut names, mut by_word, mut by_letters) =
            (Vec::<String>::new(), HashMap::new(), HashMap::new());
        let (mut joined, mut apart) = (Vec::new(), Vec::new());
        for name in self.all {
            let word =
                if name.chars().count() < SHORTEST_WORD { name.clone() } else { folded(&name) };
            let letters = word.trim_end_matches(['.', ',']).to_owned();
            let location = *by_word.entry(word).or_insert(names.len());
            let likeness = *by_letters.entry(letters).or_insert(location);
            let pair = |other: usize| format!("{} and {}", quoted(&names[other]), quoted(&name));
            if location < names.len() {
                joined.push(pair(location));
            } else {
                apart.extend((likeness != location).then(|| pair(likeness)));
                names.push(name.clone());
            }
            self.locations.insert(name, location as u32);
        }
        for (pairs, verdict) in [(joined, "one location"), (apart, "two locations")] {
            guesses.extend(
                (!pairs.is_empty()).then(|| format!("read as {verdict}: {}", listed(pairs, "and"))),
            );
        }
        (names, self.locations)
    }
}
