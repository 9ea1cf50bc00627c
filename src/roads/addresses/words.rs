//! An address as words, apart from its case, its accents and its abbreviations.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Each word, and then the ways to shorten it. `St` is a street or a saint, so both become it.
const KINDS: &str = "st street saint sankt|avenue ave av avenida avda avn|road rd|boulevard blvd bd boul|drive dr doctor|lane ln|court ct|\
    place pl plaza|square sq|terrace ter terr|parkway pkwy pky|highway hwy|circle cir|alley aly|way wy|close|crescent cres|trail trl|\
    gardens gdns|quay|expressway expy|rue|calle|via|chemin|route rte|impasse imp|allee";
const DIRECTIONS: &str =
    "north n|south s|east e|west w|northeast ne|northwest nw|southeast se|southwest sw";
const OTHERS: &str = "mount mt|fort ft|heights hts|point pt|sainte ste|str strasse straat|junior jr|1st first|2nd second|3rd third|\
    4th fourth|5th fifth|6th sixth|7th seventh|8th eighth|9th ninth|10th tenth";
/// The number after one of these is no house's.
const UNITS: &str = "# apt apartment appt app unit suite sainte flat floor fl room rm bldg building box as whg top etage piso lgh";
/// Nor is that before one of these.
const STOREYS: &str = "krs kerros floor og stock etage piso tr";

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) follows_comma: bool,
}

fn usual(groups: &'static str, word: &str) -> Option<&'static str> {
    groups.split('|').find(|group| group.split(' ').any(|it| it == word))?.split(' ').next()
}

pub(super) fn is_kind(word: &str) -> bool {
    usual(KINDS, word).is_some()
}

pub(super) fn is_direction(word: &str) -> bool {
    usual(DIRECTIONS, word).is_some()
}

pub(super) fn is_unit(word: &str) -> bool {
    UNITS.split(' ').any(|it| it == word)
}

pub(super) fn is_storey(word: &str) -> bool {
    STOREYS.split(' ').any(|it| it == word)
}

pub(super) fn folded(text: &str) -> String {
    let mut plain = String::new();
    for letter in text.to_lowercase().nfkd().filter(|&it| !is_combining_mark(it)) {
        let spelled = [
            ('ß', "ss"),
            ('æ', "a"),
            ('œ', "o"),
            ('ø', "o"),
            ('ł', "l"),
            ('đ', "d"),
            ('ı', "i"),
            ('⁄', "/"),
            ('–', "-"),
            ('\'', ""),
            ('’', ""),
            ('#', " # "),
        ];
        match spelled.iter().find(|it| it.0 == letter) {
            Some((_, letters)) => plain.push_str(letters),
            None => plain.push(letter),
        }
    }
    plain
}

/// `12-14` and `1/2` stay whole.
pub(super) fn words(text: &str) -> Vec<Word> {
    let (letters, mut all) = (Vec::from_iter(folded(text).chars().chain([' '])), Vec::new());
    let (mut word, mut follows_comma) = (String::new(), false);
    for (place, &letter) in letters.iter().enumerate() {
        let joins_numbers =
            "-/".contains(letter) && is_number(&word) && letters[place + 1].is_ascii_digit();
        // As in `Hauptstr12`.
        let is_glued =
            letter.is_ascii_digit() && word.len() > 2 && word.chars().all(char::is_alphabetic);
        if (is_glued || !(letter.is_alphanumeric() || letter == '#' || joins_numbers))
            && !word.is_empty()
        {
            all.push(Word {
                text: spelled_out(std::mem::take(&mut word)),
                follows_comma: std::mem::take(&mut follows_comma),
            });
        }
        word.extend((letter.is_alphanumeric() || letter == '#' || joins_numbers).then_some(letter));
        follows_comma |= ",;()\n|".contains(letter);
    }
    all
}

fn spelled_out(word: String) -> String {
    if let Some(usual) =
        [KINDS, DIRECTIONS, OTHERS].into_iter().find_map(|groups| usual(groups, &word))
    {
        return usual.into();
    }
    let stem = ["strasse", "straat"].into_iter().find_map(|it| word.strip_suffix(it));
    stem.map_or_else(|| word.clone(), |stem| format!("{stem}str"))
}

/// Whether it begins as a house's number does, and is no `45th`.
pub(super) fn is_number(word: &str) -> bool {
    word.starts_with(|it: char| it.is_ascii_digit())
        && !["st", "nd", "rd", "th"].iter().any(|it| word.ends_with(it))
}

/// The whole number with which it begins.
pub(super) fn leading(number: &str) -> Option<u32> {
    number.split(|it: char| !it.is_ascii_digit()).next()?.parse().ok()
}

/// The 12 of `12b`, `12a5` and `12-14`. In `12/5` and `12-300`, either part may be a flat's.
pub(super) fn whole(number: &str) -> Option<u32> {
    let (first, rest) =
        (leading(number)?, number.trim_start_matches(|it: char| it.is_ascii_digit()));
    let is_range = |last: u32| last > first && last - first <= 10 && last % 2 == first % 2;
    let is_part = matches!(
        rest.trim_end_matches(|it: char| it.is_ascii_digit()).as_bytes(),
        b"" | b"bis" | [b'a'..=b'h']
    );
    (is_part || rest.strip_prefix('-').and_then(leading).is_some_and(is_range)).then_some(first)
}

/// What tells streets apart. Spaces do not, nor whether `ö` is typed as `oe`, or `45th` as `45`.
pub(super) fn key<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let bare = |word: &'a str| match leading(word) {
        Some(_) if !is_number(word) => &word[..word.len() - 2],
        _ => word,
    };
    words
        .into_iter()
        .map(bare)
        .collect::<String>()
        .replace("ae", "a")
        .replace("oe", "o")
        .replace("ue", "u")
}
