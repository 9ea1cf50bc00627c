//! The sheets of xlsx and ods workbooks. They are zipped here, since no mutation keeps a checksum.
#![no_main]

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

fn parts(data: &[u8]) -> Vec<(&str, Vec<u8>)> {
    let relation = |kind: &str, target: &str| {
        format!(r#"<Relationships><Relationship Id="r" Type="{RELATIONS}/{kind}" Target="{target}"/></Relationships>"#).into()
    };
    match data.starts_with(b"<w") {
        true => vec![
            ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
            (
                "xl/workbook.xml",
                r#"<workbook><sheets><sheet name="a" r:id="r"/></sheets></workbook>"#.into(),
            ),
            ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/a.xml")),
            ("xl/worksheets/a.xml", data.into()),
        ],
        false => vec![
            ("mimetype", "application/vnd.oasis.opendocument.spreadsheet".into()),
            ("META-INF/manifest.xml", "<manifest/>".into()),
            ("content.xml", data.into()),
        ],
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut book = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts(data) {
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        book.start_file(name, stored).unwrap();
        book.write_all(&content).unwrap();
    }
    fleetbound_fuzz::read_problem(&book.finish().unwrap().into_inner());
});
