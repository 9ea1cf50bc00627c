//! Checks the sizes that a workbook declares, before calamine sets memory aside for them.

use std::fmt::Display;
use std::io::{self, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::workbook_marks::Marks;
use crate::formats::ceilings::{MOST_HELD_BYTES, check_bytes};
use crate::formats::syntax::{KNOWN_FORMATS, ZIP_MAGIC};
use crate::model::Error;

/// A table of 5,000 locations, at 40 bytes a cell in memory.
const MOST_CELLS: u64 = 25_100_000;

/// No cell that holds anything takes less room in xlsx.
const SHORTEST_CELL: &str = "<c><v>1</v></c>";

/// As in Excel and LibreOffice.
pub(super) const MOST_COLUMNS: usize = 16_384;

pub(super) enum Kind {
    Xlsx,
    Xls,
    Ods,
}

pub(super) fn check_cell_count(cells: u64) -> Result<(), Error> {
    if cells <= MOST_CELLS {
        return Ok(());
    }
    Err(Error::bad_input(format!("the workbook spans more than the limit of {MOST_CELLS} cells"))
        .fix("remove stray cells far from the table, or save it as CSV"))
}

pub(super) fn check(bytes: &[u8]) -> Result<(Kind, Marks), Error> {
    let mut marks = Marks::default();
    if !bytes.starts_with(ZIP_MAGIC) {
        return check_xls(bytes).map(|()| (Kind::Xls, marks));
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut names, mut unpacked) = (Vec::new(), 0u64);
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(damaged)?;
        unpacked = unpacked.saturating_add(part.size());
        names.push(String::from_utf8_lossy(part.name_raw()).to_lowercase());
    }
    check_bytes(unpacked, MOST_HELD_BYTES)?;
    let kind = kind_of(&names)?;
    for (index, name) in names.iter().enumerate().filter(|(_, name)| !name.contains("media/")) {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = part.size();
        let mut part = part.take(size + 1);
        if name.ends_with("sharedstrings.xml") {
            check_strings(&mut part, size)?;
        } else if name == "content.xml" {
            check_repeats(&mut part)?;
        } else if name.contains("sheet") && name.ends_with(".xml") {
            check_sheet(&mut part, size, |tag| marks.observe(name, tag))?;
        }
        io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        if part.limit() == 0 {
            return Err(damaged("a part is larger than it declares"));
        }
    }
    Ok((kind, marks))
}

fn kind_of(names: &[String]) -> Result<Kind, Error> {
    let has = |end: &str| names.iter().any(|name| name.ends_with(end));
    if names.iter().any(|name| name == "content.xml") {
        Ok(Kind::Ods)
    } else if has("workbook.bin") {
        Err(Error::bad_input("the workbook is in the xlsb format").fix("save it as xlsx or CSV"))
    } else if names.iter().any(|name| name.contains("workbook")) {
        Ok(Kind::Xlsx)
    } else if has(".npy") {
        Err(Error::bad_input("the file is a NumPy archive").fix("save one array with numpy.save"))
    } else {
        Err(Error::bad_input("the file is a zip archive, but no workbook")
            .fix(format!("unpack it: {KNOWN_FORMATS}")))
    }
}

/// Looks for the record that gives a sheet's rows and columns, of which xls has 65,536 and 256.
fn check_xls(bytes: &[u8]) -> Result<(), Error> {
    let is_false = |record: &[u8]| {
        let [0, 2, 14, 0, sizes @ .., 0, 0] = record else { return false };
        let row = |at: usize| u32::from_le_bytes([0, 1, 2, 3].map(|byte| sizes[at + byte]));
        let columns = u16::from_le_bytes([sizes[10], sizes[11]]);
        (1..=256).contains(&columns) && (row(4) > 1 << 16 || row(4) > 0 && row(0) > row(4))
    };
    match bytes.windows(18).any(is_false) {
        true => Err(damaged("a sheet claims more rows than the format has")),
        false => Ok(()),
    }
}

/// Calls `visit` with each opening tag, for as long as it returns true.
pub(super) fn each_tag(
    xml: &mut dyn Read,
    visit: &mut dyn FnMut(&BytesStart) -> Result<bool, Error>,
) -> Result<(), Error> {
    let (mut reader, mut buffer) =
        (quick_xml::Reader::from_reader(BufReader::new(xml)), Vec::new());
    let mut depth = 0;
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        depth +=
            i64::from(matches!(event, Event::Start(_))) - i64::from(matches!(event, Event::End(_)));
        match event {
            Event::Start(tag) | Event::Empty(tag) if !visit(&tag)? => return Ok(()),
            Event::Eof if depth > 0 => return Err(damaged("a part is cut short")),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn count(tag: &BytesStart, attribute: &str) -> u64 {
    let value = tag.try_get_attribute(attribute).ok().flatten();
    value.and_then(|value| value.value.parse().ok()).unwrap_or(1)
}

fn check_strings(xml: &mut dyn Read, size: u64) -> Result<(), Error> {
    each_tag(xml, &mut |tag| match count(tag, "uniqueCount") > size {
        true => Err(damaged("it claims more texts than it holds")),
        false => Ok(tag.local_name().as_ref() != "sst"),
    })
}

/// Programs declare sheets far larger than they fill, so that counts only where the part's `size`
/// bears it out. An address past a sheet's last cell would wrap round in calamine, to another cell.
fn check_sheet(
    xml: &mut dyn Read,
    size: u64,
    mut observe: impl FnMut(&BytesStart),
) -> Result<(), Error> {
    let is_beyond = |address: &str| {
        let letters = address.bytes().filter(u8::is_ascii_alphabetic).count();
        letters > "XFD".len()
            || address.bytes().filter(u8::is_ascii_digit).count() > "1048576".len()
    };
    let mut filled = 0;
    each_tag(xml, &mut |tag| {
        observe(tag);
        match tag.local_name().as_ref() {
            "dimension" => check_cell_count(span(tag).min(size / SHORTEST_CELL.len() as u64))?,
            "v" | "is" => filled += 1,
            _ => {}
        }
        check_cell_count(filled)?;
        let has_address = matches!(tag.local_name().as_ref(), "row" | "c" | "dimension" | "f");
        let mut attributes = tag.attributes();
        let own = attributes.with_checks(false).flatten().filter(|_| has_address);
        let mut addresses = own.filter(|it| matches!(it.key.as_ref(), "r" | "ref"));
        match addresses.any(|it| it.value.split(':').any(is_beyond)) {
            true => Err(damaged("a cell's address lies beyond the sheet")),
            false => Ok(true),
        }
    })
}

/// How many cells lie between the corners that `dimension` names, such as `A1:C9`.
fn span(dimension: &BytesStart) -> u64 {
    let corner = |address: &str| {
        let (letters, digits) = address.split_at(address.find(|it: char| it.is_ascii_digit())?);
        let column = letters.chars().try_fold(0u64, |column, letter| {
            column.checked_mul(26)?.checked_add((letter.to_digit(36)?.checked_sub(9)?).into())
        });
        column.zip(digits.parse::<u64>().ok())
    };
    let cells = || {
        let range = dimension.try_get_attribute("ref").ok()??.value;
        let (first, last) = range.split_once(':')?;
        let ((left, top), (right, bottom)) = corner(first).zip(corner(last))?;
        let side = |one: u64, other| one.abs_diff(other).saturating_add(1);
        Some(side(left, right).saturating_mul(side(top, bottom)))
    };
    cells().unwrap_or(0)
}

/// An ods file states a run of equal cells, rows or spaces once, with its length.
fn check_repeats(xml: &mut dyn Read) -> Result<(), Error> {
    let (mut rows, mut column, mut height, mut width) = (0u64, 0u64, 0, 0);
    let (mut earlier_sheets, mut spaces) = (0u64, 0u64);
    each_tag(xml, &mut |tag| {
        match tag.name().as_ref() {
            "table:table" => {
                earlier_sheets += height * width;
                (rows, height, width) = (0, 0, 0);
            }
            "table:table-row" => {
                (rows, column) = (rows.saturating_add(count(tag, "table:number-rows-repeated")), 0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                column = column.saturating_add(count(tag, "table:number-columns-repeated"));
                if tag.attributes().flatten().any(|it| it.key.as_ref().starts_with("office:")) {
                    (height, width) = (rows, width.max(column));
                }
            }
            "text:s" => spaces = spaces.saturating_add(count(tag, "text:c")),
            _ => {}
        }
        let cells = height.saturating_mul(width).saturating_add(earlier_sheets);
        check_cell_count(cells.max(spaces)).map(|()| true)
    })
}

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::bad_input(format!("cannot read the workbook: {cause}"))
        .fix("save it again, without a password, as xlsx or CSV")
}
