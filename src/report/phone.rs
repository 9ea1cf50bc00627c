//! The phone numbers in a cell, as links that dial them.

const HEADINGS: [&str; 12] = [
    "phone",
    "tel",
    "telephone",
    "telefon",
    "telefono",
    "teléfono",
    "téléphone",
    "tél",
    "mobile",
    "mobil",
    "cell",
    "handy",
];
/// Longer ones first.
const EXTENSIONS: [&str; 5] = ["extension", "ext", "poste", "x", "#"];
/// Of a number that can be dialled. The most is that of ITU E.164.
const DIGITS: std::ops::RangeInclusive<usize> = 5..=15;

pub(super) fn is_heading(heading: &str) -> bool {
    heading
        .to_lowercase()
        .split(|it: char| !it.is_alphabetic())
        .any(|word| HEADINGS.contains(&word) || word.ends_with("phone"))
}

/// Each part of the `cell`, with its link if it is a number.
pub(super) fn numbers(cell: &str) -> Vec<(&str, Option<String>)> {
    let parts = cell.split([',', ';', '\n', '|']).flat_map(|part| part.split(" or "));
    let parts = parts.flat_map(|part| {
        // In 030/1234567 the slash only follows the area code.
        let are_whole =
            part.split('/').all(|it| it.chars().filter(char::is_ascii_digit).count() >= 7);
        part.split(move |it| it == '/' && are_whole)
    });
    parts.map(str::trim).filter(|part| !part.is_empty()).map(|part| (part, link(part))).collect()
}

fn link(text: &str) -> Option<String> {
    let text = text.to_lowercase();
    let (number, extension) =
        EXTENSIONS.iter().find_map(|mark| text.split_once(mark)).unwrap_or((&text, ""));
    let (plus, number) =
        number.strip_prefix('+').map_or(("", number.into()), |rest| ("+", rest.replace("(0)", "")));
    let [number, extension] = [&*number, extension]
        .map(|it| it.replace([' ', '\u{a0}', '-', '–', '(', ')', '.', '/', ':'], ""));
    let is_number = DIGITS.contains(&number.len())
        && number.chars().chain(extension.chars()).all(|it| it.is_ascii_digit());
    // Phones dial what follows a comma after a pause.
    is_number.then(|| {
        format!("tel:{plus}{number}{}{extension}", if extension.is_empty() { "" } else { "," })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_number_is_dialled_as_its_owner_means_it() {
        for (cell, links) in [
            ("+1 (410) 555-0100", &["+14105550100"][..]),
            ("+44 (0)20 7946 0000", &["+442079460000"]),
            ("(0)20 7946 0000", &["02079460000"]),
            ("410.555.0100 ext. 12", &["4105550100,12"]),
            ("410-555-0100 x7", &["4105550100,7"]),
            ("410 555 0100 / 410 555 0101", &["4105550100", "4105550101"]),
            ("4105550100; 4105550101 or 4105550102", &["4105550100", "4105550101", "4105550102"]),
            ("030/1234567", &["0301234567"]),
            ("4105550100 4105550101", &[]),
            ("12345\" onclick=\"x", &[]),
            ("ask at the desk", &[]),
        ] {
            let found: Vec<_> = numbers(cell).into_iter().filter_map(|it| it.1).collect();
            assert_eq!(found, Vec::from_iter(links.iter().map(|it| format!("tel:{it}"))), "{cell}");
        }
        assert!(
            ["Mobile", "Tel.", "Contact phone", "cellphone"].map(is_heading) == [true; 4]
                && !is_heading("Hotel")
        );
    }
}
