//! The columns of a fleet that say which roads a vehicle may use.

use super::Sheet;
use crate::formats::table::Cell;

/// Each profile, and the words for it.
const PROFILES: [(&str, &str); 4] = [
    ("bicycle", "bicycle bike cargobike ebike cycling"),
    ("foot", "foot walk walking walker pedestrian"),
    ("lorry", "lorry truck hgv lkw"),
    ("car", "car van driving auto"),
];
/// Each role of a size, and its headings.
const SIZES: [(&str, &[&str]); 4] = [
    ("height", &["height", "vehicleheight"]),
    ("width", &["width", "vehiclewidth"]),
    ("length", &["length", "vehiclelength"]),
    ("gross_weight", &["grossweight", "gross", "gvw", "gvwr", "vehicleweight"]),
];
/// In metres or tonnes.
const UNITS: [(&str, f64); 12] = [
    ("m", 1.0),
    ("metres", 1.0),
    ("meters", 1.0),
    ("cm", 0.01),
    ("mm", 0.001),
    ("ft", 0.3048),
    ("feet", 0.3048),
    ("t", 1.0),
    ("tonnes", 1.0),
    ("kg", 0.001),
    ("lb", 0.000_453_6),
    ("lbs", 0.000_453_6),
];
/// No road vehicle has more metres or tonnes.
const LARGEST: [f64; 4] = [6.0, 5.0, 60.0, 200.0];
/// A vehicle of more tonnes is a lorry.
const HEAVIEST_VAN: f64 = 3.5;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Traveller {
    /// `None` is that of the whole run.
    pub(crate) profile: Option<&'static str>,
    /// Its height, width and length in metres, and its weight in tonnes.
    pub(crate) size: [Option<f64>; 4],
}

impl Traveller {
    /// That of its tables.
    pub(crate) fn name(&self) -> String {
        let sizes = self.size.iter().zip(["m high", "m wide", "m long", "t"]);
        let sizes = sizes.filter_map(|(size, unit)| {
            Some(format!(", {} {unit}", (size.as_ref()? * 100.0).round() / 100.0))
        });
        sizes.fold(self.profile.unwrap_or("vehicle").into(), |name, size| name + &size)
    }
}

impl Sheet {
    /// For a run on a map, where they mean something.
    pub(super) fn assign_sizes(&mut self) {
        for (role, spellings) in SIZES {
            let fits = |&it: &usize| self.heading(it).is(spellings);
            if let Some(column) = self.free().into_iter().find(fits) {
                self.assign(column, role);
            }
        }
    }

    pub(super) fn has_sizes(&self) -> bool {
        self.has(&SIZES.map(|it| it.0))
    }

    /// By row. One that says nothing has none.
    pub(super) fn travellers(&self) -> Vec<Option<Traveller>> {
        let profiles = self.each_given(self.column("profile"), |column, cell| {
            let word = cell.text().to_lowercase().replace([' ', '-'], "");
            let profile = PROFILES.iter().find(|it| it.1.split(' ').any(|it| it == word));
            profile
                .map(|it| Some(it.0))
                .ok_or_else(|| self.mismatch(column, cell, "car, lorry, bicycle or foot"))
        });
        let sizes = [0, 1, 2, 3].map(|which| {
            let expected =
                if which == 3 { "a weight such as 7.5 t" } else { "a length such as 3.2 m" };
            self.each_given(self.column(SIZES[which].0), |column, cell| {
                let size = self.size(column, cell).filter(|&it| it > 0.0 && it <= LARGEST[which]);
                size.map(Some).ok_or_else(|| self.mismatch(column, cell, expected))
            })
        });
        let traveller = |(row, profile): (usize, Option<&'static str>)| {
            let size = [0, 1, 2, 3].map(|which| sizes[which][row]);
            let profile = profile.or((size[3] > Some(HEAVIEST_VAN)).then_some("lorry"));
            (profile.is_some() || size != [None; 4]).then_some(Traveller { profile, size })
        };
        profiles.into_iter().enumerate().map(traveller).collect()
    }

    fn size(&self, column: usize, cell: &Cell) -> Option<f64> {
        let text = cell.text().to_lowercase();
        let number = text.trim_end_matches(char::is_alphabetic);
        let heading = self.heading(column).text.to_lowercase();
        let size = |unit: &str| UNITS.iter().find(|it| it.0 == unit).map(|it| it.1);
        let unit = match &text[number.len()..] {
            "" => heading.split(|it: char| !it.is_alphabetic()).find_map(size).unwrap_or(1.0),
            own => size(own)?,
        };
        Some(self.numbers.bare(crate::formats::table::Value::of_text(number.trim()))? * unit)
    }
}
