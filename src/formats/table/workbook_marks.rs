//! What a workbook knows of its cells besides their values: errors, formulas that were never
//! worked out, and rows that a filter hides.

use std::collections::HashMap;
use std::io::{self, BufReader, Cursor, Read, Write};

use quick_xml::events::{BytesStart, BytesText, Event};
use quick_xml::{Reader, Writer};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::value::UNSAVED_FORMULA;
use super::workbook_sizes::{damaged, each_tag};
use crate::model::Error;

#[derive(Default)]
pub(super) struct Marks {
    /// By part, the numbers of the rows that are hidden.
    pub(super) hidden: HashMap<String, Vec<usize>>,
    /// The parts that have formulas or errors.
    pub(super) to_mend: Vec<String>,
}

pub(super) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    let own = all.with_checks(false).flatten().find(|it| it.key.local_name().as_ref() == name)?;
    quick_xml::escape::unescape(&own.value).ok().map(Into::into)
}

impl Marks {
    /// Takes note of one opening tag of a sheet's `part`.
    pub(super) fn observe(&mut self, part: &str, tag: &BytesStart) {
        let is =
            |name, values: &[&str]| attribute(tag, name).is_some_and(|it| values.contains(&&*it));
        let needs_mending = match tag.local_name().as_ref() {
            "row" if is("hidden", &["1", "true"]) => {
                let number = attribute(tag, "r").and_then(|it| it.parse::<usize>().ok());
                return self.hidden.entry(part.into()).or_default().extend(number);
            }
            "c" => tag.attributes_raw().contains("\"e\"") && is("t", &["e"]),
            name => name == "f",
        };
        if needs_mending && self.to_mend.last().is_none_or(|last| last != part) {
            self.to_mend.push(part.into());
        }
    }

    /// Puts the sheets' names in place of their parts. Gives the xlsx file anew if a sheet has
    /// errors or formulas without a value: those are then texts, which calamine keeps.
    pub(super) fn settle(&mut self, bytes: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        if self.hidden.is_empty() && self.to_mend.is_empty() {
            return Ok(None);
        }
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let (mut ids, mut targets, mut is_uncalculated) = (Vec::new(), HashMap::new(), false);
        for name in ["xl/workbook.xml", "xl/_rels/workbook.xml.rels"] {
            let Ok(mut part) = archive.by_name(name) else { continue };
            each_tag(&mut part, &mut |tag| {
                let both = |one, other| attribute(tag, one).zip(attribute(tag, other));
                match tag.local_name().as_ref() {
                    "sheet" => ids.extend(both("name", "id")),
                    "Relationship" => targets.extend(both("Id", "Target")),
                    "calcPr" => {
                        is_uncalculated =
                            attribute(tag, "fullCalcOnLoad").is_some_and(|it| it != "0")
                    }
                    _ => {}
                }
                Ok(true)
            })?;
        }
        let hidden = ids.into_iter().filter_map(|(name, id)| {
            let target = targets.get(&id)?.to_lowercase();
            let own = self
                .hidden
                .iter()
                .find(|(part, _)| part.ends_with(target.trim_start_matches('/')))?;
            Some((name, own.1.clone()))
        });
        self.hidden = hidden.collect();
        if self.to_mend.is_empty() {
            return Ok(None);
        }
        let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
        for index in 0..archive.len() {
            let mut part = archive.by_index(index).map_err(damaged)?;
            let name = String::from_utf8_lossy(part.name_raw()).into_owned();
            if !self.to_mend.contains(&name.to_lowercase()) {
                copy.raw_copy_file(part).map_err(damaged)?;
                continue;
            }
            let mut xml = Vec::new();
            part.read_to_end(&mut xml).map_err(damaged)?;
            // Some writers save 0 for every formula, and leave the rest to whoever opens the file.
            let zeros_are_void = is_uncalculated && !mend(&mut &xml[..], false, &mut io::sink())?;
            let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
            copy.start_file(name, stored).map_err(damaged)?;
            mend(&mut &xml[..], zeros_are_void, &mut copy)?;
        }
        Ok(Some(copy.finish().map_err(damaged)?.into_inner()))
    }
}

/// Copies a sheet. Says whether any formula has a value other than 0.
fn mend(xml: &mut dyn Read, zeros_are_void: bool, out: &mut dyn Write) -> Result<bool, Error> {
    let (mut reader, mut writer) = (Reader::from_reader(BufReader::new(xml)), Writer::new(out));
    let (mut buffer, mut cell, mut has_values) = (Vec::new(), Vec::<Event>::new(), false);
    let is = |event: &Event, name: &str| matches!(event, Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == name);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(has_values),
            Event::End(end) if end.local_name().as_ref() == "c" => {
                let Some(Event::Start(start)) = cell.first() else { continue };
                let value = cell.windows(2).find_map(|pair| match &pair[1] {
                    Event::Text(text) if is(&pair[0], "v") => Some(text.to_string()),
                    _ => None,
                });
                let (kind, is_formula) = (attribute(start, "t"), cell.iter().any(|it| is(it, "f")));
                has_values |= is_formula && value.as_ref().is_some_and(|it| it != "0");
                let text = match (kind.as_deref(), value) {
                    (Some("e"), Some(error)) => Some(error),
                    (None | Some("n"), None) if is_formula => Some(UNSAVED_FORMULA.into()),
                    (_, Some(zero)) if is_formula && zeros_are_void && zero == "0" => {
                        Some(UNSAVED_FORMULA.into())
                    }
                    _ => None,
                };
                let written = match text {
                    Some(text) => {
                        let address = attribute(start, "r");
                        let own = address.iter().map(|it| ("r", it.as_str())).chain([("t", "str")]);
                        let value = |it: &mut Writer<_>| {
                            it.create_element("v")
                                .write_text_content(BytesText::new(&text))
                                .map(drop)
                        };
                        writer
                            .create_element("c")
                            .with_attributes(own)
                            .write_inner_content(value)
                            .map(drop)
                    }
                    None => cell
                        .iter()
                        .cloned()
                        .chain([Event::End(end)])
                        .try_for_each(|it| writer.write_event(it)),
                };
                written.map_err(damaged)?;
                cell.clear();
            }
            event if !cell.is_empty() || matches!(event, Event::Start(_)) && is(&event, "c") => {
                cell.push(event.into_owned())
            }
            event => writer.write_event(event).map_err(damaged)?,
        }
    }
}
