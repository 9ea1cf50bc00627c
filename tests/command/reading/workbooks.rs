//! xlsx, xls and ods.

use std::io::{Cursor, Read, Write};

use rust_xlsxwriter::{Format, Workbook};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::{check, read_with, reads, refuses};
use crate::support::Folder;

const MEANT: &str = "yard Mühle 007 | 0 4 90 | 6 0 2.5 | 5 inf 0";

/// Each sheet's cells are parted by commas. `t` before a number of minutes makes it a time, and
/// an apostrophe makes a number text.
pub fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    let (mut book, clock) = (Workbook::new(), Format::new().set_num_format("h:mm:ss"));
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            for (column, cell) in (0..).zip(line.split(',')) {
                match (cell.parse::<f64>(), cell.trim_start_matches('t').parse::<f64>()) {
                    (Ok(number), _) => sheet.write(row, column, number),
                    (_, Ok(minutes)) => {
                        sheet.write_with_format(row, column, minutes / 1440.0, &clock)
                    }
                    _ => sheet.write(row, column, cell.trim_start_matches('\'')),
                }
                .unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn every_kind_of_workbook_gives_numbers_and_times() {
    let clock =
        "Travel times\n\n,,yard,Mühle,'007\n,yard,t0,t4,t90\n,Mühle,t6,t0,t2.5\n,'007,t5,,t0";
    let made = xlsx(&[
        ("About", "Made for the tests"),
        ("Plain", &clock.replace(",t", ",")),
        ("Clock", clock),
    ]);
    for book in [
        &made[..],
        include_bytes!("../../fixtures/table.xls"),
        include_bytes!("../../fixtures/table.ods"),
    ] {
        reads(book, MEANT, "read the sheet 'Plain', not 'About' or 'Clock' (else --sheet)");
        for sheet in ["clock", "3"] {
            check(read_with(book, |it| it.sheet(sheet)), MEANT, "h:mm, in minutes", sheet);
        }
        Folder::with(book)
            .solve("--sheet Plian")
            .refuses("no sheet is named 'Plian'; did you mean 'Plain'?");
        refuses(&book[..book.len() / 3], "cannot read the workbook");
    }
}

#[test]
fn an_error_names_the_sheet_and_the_cell() {
    refuses(
        xlsx(&[("May", ",a,b\na,0,far\nb,6,0")]),
        "sheet 'May', cell C2: expected a cost, found 'far'",
    );
    Folder::with("0").solve("--sheet 1").refuses("no workbook");
}

#[test]
fn one_workbook_may_hold_costs_stops_and_fleet() {
    let folder = Folder::with(xlsx(&[
        ("Vans", "name,start\nAnn,2"),
        ("Stops", "id\n3"),
        ("Friday", "id\n1"),
        ("Costs", ",1,2,3\n1,0,4,9\n2,6,0,2\n3,5,3,0"),
    ]));
    assert_eq!(folder.plan("--stops problem --fleet problem")["value"], 5);
    assert_eq!(folder.plan("--stops problem#Friday --fleet problem")["value"], 10);
}

#[test]
fn an_address_beyond_the_sheet_does_not_wrap_round() {
    for tag in
        [r#"<row r="yyyyyyyy1"/>"#, r#"<c r="A4294967297"/>"#, r#"<dimension ref="A1:AAAAAAAA2"/>"#]
    {
        let mut book = ZipWriter::new(Cursor::new(Vec::new()));
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        book.start_file("xl/workbook.xml", stored).unwrap();
        book.start_file("xl/worksheets/sheet1.xml", stored).unwrap();
        write!(book, "<worksheet>{tag}</worksheet>").unwrap();
        refuses(book.finish().unwrap().into_inner(), "a cell's address lies beyond the sheet");
    }
}

#[test]
fn a_sheet_that_declares_too_many_cells_and_has_room_for_them_is_refused_unread() {
    let mut old = ZipArchive::new(Cursor::new(xlsx(&[("Costs", "0,4\n6,0")]))).unwrap();
    let (mut book, sheet) = (ZipWriter::new(Cursor::new(Vec::new())), "xl/worksheets/sheet1.xml");
    for index in 0..old.len() {
        let (mut part, mut text) = (old.by_index(index).unwrap(), String::new());
        part.read_to_string(&mut text).unwrap();
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        book.start_file(name, SimpleFileOptions::default()).unwrap();
        // 5,010 columns and as many rows.
        book.write_all(text.replace("A1:B2", "A1:GJR5010").as_bytes()).unwrap();
    }
    let mut book = book.finish().unwrap().into_inner();
    assert_eq!(Folder::with(&book).plan("")["value"], 10);

    // In the archive's directory, a part's unpacked size stands 22 bytes before its name.
    let size = book.windows(sheet.len()).rposition(|it| it == sheet.as_bytes()).unwrap() - 22;
    book[size..size + 4].copy_from_slice(&800_000_000u32.to_le_bytes());
    Folder::with(book).solve("").refuses("more than the limit of 25100000 cells");
}
