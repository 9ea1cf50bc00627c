//! The words that stand for the model's choices, in files and on the command line.

use crate::model::{Algorithm, Ends, Measure, Method, Objective, Role, Status, StoppedBy, Unit};

pub(crate) trait Keyword: Copy + PartialEq + 'static {
    /// Every value, with its word.
    const WORDS: &'static [(&'static str, Self)];

    fn word(self) -> &'static str {
        let entry = Self::WORDS.iter().find(|(_, value)| *value == self);
        entry.expect("every value has a word").0
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(known, _)| *known == word).map(|&(_, value)| value)
    }

    fn words() -> impl Iterator<Item = &'static str> + Clone {
        Self::WORDS.iter().map(|&(word, _)| word)
    }
}

impl Keyword for Objective {
    const WORDS: &[(&str, Self)] = &[("total", Self::Total), ("longest", Self::Longest)];
}

impl Keyword for Ends {
    const WORDS: &[(&str, Self)] = &[("paired", Self::Paired), ("unpaired", Self::Unpaired)];
}

impl Keyword for Status {
    const WORDS: &[(&str, Self)] = &[("optimal", Self::Optimal), ("feasible", Self::Feasible)];
}

impl Keyword for StoppedBy {
    const WORDS: &[(&str, Self)] = &[
        ("proof", Self::Proof),
        ("time", Self::Time),
        ("gap", Self::Gap),
        ("iterations", Self::Iterations),
        ("stagnation", Self::Stagnation),
        ("interrupt", Self::Interrupt),
        ("done", Self::Done),
    ];
}

impl Keyword for Measure {
    const WORDS: &[(&str, Self)] = &[("time", Self::Time), ("distance", Self::Distance)];
}

impl Keyword for Role {
    const WORDS: &[(&str, Self)] = &[
        ("start", Self::Start),
        ("stop", Self::Stop),
        ("pickup", Self::Pickup),
        ("delivery", Self::Delivery),
        ("reload", Self::Reload),
        ("break", Self::Break),
        ("end", Self::End),
    ];
}

macro_rules! keywords_by_name {
    ($type:ty: $($variant:ident),+) => {
        impl Keyword for $type {
            const WORDS: &[(&str, Self)] = &[$((Self::$variant.name(), Self::$variant)),+];
        }
    };
}

keywords_by_name!(Unit: Seconds, Minutes, Hours, Metres, Kilometres, Miles, Money);
keywords_by_name!(Method: Auto, Approx, Orienteering, Stroll, Regret, Split);
keywords_by_name!(
    Algorithm: PathCovers, Splice, DoubledForest, CycleCovers, Orienteering, OrienteeringFreeEnd, Stroll,
    Regret, Split
);

impl Keyword for crate::model::Keep {
    const WORDS: &[(&str, Self)] = &[("vehicles", Self::Vehicles), ("order", Self::Order)];
}
