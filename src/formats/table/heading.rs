//! A column's heading, apart from its case, its punctuation and its unit.

use super::{Cell, Value};
use crate::model::{Measure, Unit, folded};

/// Units that change nothing for us.
const OTHER_UNITS: [&str; 17] = [
    "tonnes", "litres", "liters", "m3", "m³", "deg", "degrees", "dd", "wgs84", "kg", "lb", "lbs",
    "t", "l", "pcs", "units", "unit",
];

#[derive(Clone, Debug)]
pub(crate) struct Heading {
    /// As it was written.
    pub(crate) text: String,
    /// In lower case, without the unit and without what stands in brackets.
    pub(crate) words: Vec<String>,
    /// The `min` of `Service (min)` or `service_min`. Empty unless it is a time or a length.
    pub(crate) unit: String,
    aside: String,
}

fn is_cost_unit(word: &str) -> bool {
    [Measure::Time, Measure::Distance].iter().any(|&it| Unit::spelled(word, it).is_some())
}

/// Parts `serviceTime` as well as `service_time`.
fn words(text: &str) -> Vec<String> {
    let mut parted = String::new();
    for (letter, previous) in text.chars().zip(" ".chars().chain(text.chars())) {
        if letter.is_uppercase() && previous.is_lowercase() {
            parted.push(' ');
        }
        parted.extend(letter.to_lowercase());
    }
    let words = parted.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(Into::into).collect()
}

impl Heading {
    pub(crate) fn new(cell: &Cell) -> Self {
        let text = cell.name();
        let (main, bracketed) = text.split_once(['(', '[']).unwrap_or((&text, ""));
        let mut heading = Self {
            words: words(main),
            unit: String::new(),
            aside: String::new(),
            text: text.clone(),
        };
        heading.take_unit_from(bracketed);
        if heading.is_mm_ss() {
            heading.words.retain(|word| !["mm", "ss", "m"].contains(&&**word));
        } else if let Some(last) = heading.words.last() {
            if is_cost_unit(last) {
                heading.unit = heading.words.pop().unwrap_or_default();
            } else if heading.words.len() > 1 && OTHER_UNITS.contains(&last.as_str()) {
                heading.words.pop();
            }
            heading.words.pop_if(|word| word == "in");
        }
        heading
    }

    pub(super) fn take_unit_from(&mut self, text: &str) {
        self.aside += text;
        if let [.., last] = &words(text)[..]
            && is_cost_unit(last)
            // `h:mm:ss` and `km/h` name no unit of a bare number.
            && !text.contains([':', '/'])
        {
            self.unit.clone_from(last);
        }
    }

    /// Whether `text` would fit in a row of units below the header.
    pub(super) fn is_unit(text: &str) -> bool {
        words(text).iter().all(|word| is_cost_unit(word) || OTHER_UNITS.contains(&word.as_str()))
    }

    /// Its words, run together: the form in which spellings are listed.
    pub(crate) fn key(&self) -> String {
        self.words.concat()
    }

    pub(crate) fn is(&self, spellings: &[&str]) -> bool {
        spellings.contains(&self.key().as_str())
    }

    pub(crate) fn is_written(&self, text: &str) -> bool {
        folded(text) == folded(&self.text)
    }

    pub(crate) fn is_among(&self, texts: &[String]) -> bool {
        texts.iter().any(|text| self.is_written(text))
    }

    /// All those before any bracket, its unit included.
    pub(crate) fn main_words(&self) -> Vec<String> {
        words(self.text.split(['(', '[']).next().unwrap_or_default())
    }

    /// Those in its brackets, or in a row of units below it.
    pub(crate) fn aside_words(&self) -> Vec<String> {
        words(&self.aside)
    }

    pub(crate) fn is_mm_ss(&self) -> bool {
        let text = format!("{} {}", self.text, self.aside).to_lowercase();
        (text.contains("m:ss") || text.contains("min:s")) && !text.contains("h:m")
    }

    pub(crate) fn is_amount(&self) -> bool {
        Value::of_text(&self.text).is_amount()
    }

    pub(crate) fn is_sum(&self) -> bool {
        const SUMS: &str = "total totals sum grandtotal subtotal summe gesamt gesamtergebnis gesamtsumme totaal \
            eindtotaal totalgénéral totalgeneral totalgeral totale totalecomplessivo suma sumakońcowa итого 合计 総計";
        let is_subtotal = self.words.len() > 1
            && self.words.last().is_some_and(|it| ["total", "ergebnis"].contains(&&**it));
        is_subtotal || SUMS.split(' ').any(|it| it == self.key())
    }

    /// The unit that it names, unless that is a bare `m`, which may be minutes or metres.
    pub(crate) fn cost_unit(&self) -> Option<Unit> {
        let [time, length] =
            [Measure::Time, Measure::Distance].map(|it| Unit::spelled(&self.unit, it));
        time.xor(length)
    }

    pub(crate) fn has_word(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&word.as_str()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_a_heading_agree() {
        for (text, key, unit) in [
            ("Service Time (min)", "servicetime", "min"),
            ("service_time_in_seconds", "servicetime", "seconds"),
            ("serviceTime [h:mm]", "servicetime", ""),
            ("LAT_DEG", "lat", ""),
            ("km", "", "km"),
            ("Min. stops", "minstops", ""),
        ] {
            let heading = Heading::new(&Cell::Text(text.into()));
            assert_eq!((heading.key().as_str(), heading.unit.as_str()), (key, unit), "{text}");
        }
    }
}
