//! Tells a file's syntax from its first bytes.

use crate::model::Error;

pub(super) const KNOWN_FORMATS: &str = "fleetbound reads CSV, xlsx, xls, ods, npy, JSON, GeoJSON, GPX, KML and TSPLIB, plain or gzipped";

pub(super) const NPY_MAGIC: &[u8] = b"\x93NUMPY";
pub(super) const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const XLS_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

/// One byte in ten of packed data is a control character, and next to none of a text.
const MOST_CONTROLS_PER_CENT: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Syntax {
    Json,
    Tsplib,
    /// Rows of cells, as text.
    Table,
    Workbook,
    Npy,
    /// GPX or KML.
    Waypoints,
}

impl Syntax {
    pub(super) fn of_binary(head: &[u8]) -> Option<Self> {
        let magic =
            [(NPY_MAGIC, Self::Npy), (ZIP_MAGIC, Self::Workbook), (XLS_MAGIC, Self::Workbook)];
        magic.into_iter().find(|(magic, _)| head.starts_with(magic)).map(|(_, syntax)| syntax)
    }

    pub(super) fn of_text(head: &[u8]) -> Result<Self, Error> {
        let text = head.trim_ascii_start();
        let begins_with = |start: &str| {
            text.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start.as_bytes()))
        };
        let controls = head.iter().filter(|byte| byte.is_ascii_control());
        let controls = controls.filter(|byte| !byte.is_ascii_whitespace()).count();
        if head.contains(&0) && 100 * controls > MOST_CONTROLS_PER_CENT * head.len() {
            Err(Error::bad_input("the file is not text").fix(KNOWN_FORMATS))
        } else if begins_with("%PDF") {
            Err(Error::bad_input("the file is a PDF").fix(KNOWN_FORMATS))
        } else if begins_with("<")
            && text.windows(4).take(2000).any(|it| it == b"<gpx" || it == b"<kml")
        {
            Ok(Self::Waypoints)
        } else if ["<?xml", "<!doctype", "<html", "<table"].into_iter().any(begins_with) {
            Err(Error::bad_input("the file is a web page or XML").fix(KNOWN_FORMATS))
        } else if begins_with("```") {
            Err(Error::bad_input("the file begins with a code fence")
                .fix("remove the lines that begin with ```"))
        } else if is_json(text) {
            Ok(Self::Json)
        } else {
            Ok(if is_tsplib(text) { Self::Tsplib } else { Self::Table })
        }
    }
}

#[inline]
pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Those that hold something, trimmed.
pub(super) fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    text.split(|&byte| is_line_end(byte)).map(<[u8]>::trim_ascii).filter(|line| !line.is_empty())
}

fn is_json(text: &[u8]) -> bool {
    match text {
        // A comment is no JSON, but the JSON reader knows best what to say about it.
        [b'{', ..] | [b'/', b'/' | b'*', ..] => true,
        // A table may have `[km]` in its corner.
        [b'[', rest @ ..] => !rest.first().is_some_and(u8::is_ascii_alphabetic),
        _ => false,
    }
}

/// Either a line has a keyword that no table would have, or every line has a keyword and a colon.
fn is_tsplib(text: &[u8]) -> bool {
    let mut entries = lines(text).map(|line| {
        let is_part = |byte: &&u8| byte.is_ascii_alphabetic() || **byte == b'_';
        let (word, rest) = line.split_at(line.iter().take_while(is_part).count());
        (word.to_ascii_uppercase(), rest.trim_ascii_start())
    });
    let is_telling = |(word, rest): (Vec<u8>, &[u8])| {
        let value = rest.strip_prefix(b":").unwrap_or(rest).trim_ascii_start();
        match &word[..] {
            b"DIMENSION" => !value.is_empty() && value.iter().all(u8::is_ascii_digit),
            b"EDGE_WEIGHT_TYPE" | b"EDGE_WEIGHT_SECTION" => true,
            b"NODE_COORD_SECTION" | b"TOUR_SECTION" => true,
            _ => false,
        }
    };
    entries.clone().any(is_telling)
        || entries.all(|(word, rest)| word == b"EOF" || !word.is_empty() && rest.starts_with(b":"))
}

#[cfg(test)]
mod tests {
    use super::Syntax::{self, *};

    #[test]
    fn titles_and_corners_do_not_hide_a_table() {
        for (text, syntax) in [
            ("Name: round 4\nDimension: km\n0 1\n2 0", Table),
            ("name,lat,lon\na,1,2", Table),
            ("[km],a,b\na,0,1\nb,1,0", Table),
            ("/,a,b\na,0,1\nb,1,0", Table),
            ("name : x\r\ndimension 2\r\n", Tsplib),
            ("NAME : cut\nTYPE : AT", Tsplib),
            ("TOUR_SECTION\n1\n-1", Tsplib),
            (" [\n[0]]", Json),
            ("// note\n{}", Json),
        ] {
            assert_eq!(Syntax::of_text(text.as_bytes()), Ok(syntax), "{text}");
        }
    }
}
