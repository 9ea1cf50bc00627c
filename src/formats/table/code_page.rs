//! Reads a whole text, in UTF-8 or whatever code page it was saved in.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::WINDOWS_1252;

use crate::formats::ceilings::{Capped, MOST_HELD_BYTES, MOST_LINE_BYTES, check_bytes};
use crate::formats::input::{Input, unreadable};
use crate::formats::syntax::is_line_end;
use crate::model::{Error, check_memory};

/// How many words the code page is told from: time, against certainty.
const SAMPLE_WORDS: usize = 2000;
const CHUNK_BYTES: usize = MOST_LINE_BYTES / 4;

pub(super) fn read(input: Input, guesses: &mut Vec<String>) -> Result<String, Error> {
    check_bytes(input.size.unwrap_or(0), MOST_HELD_BYTES)?;
    check_memory(input.size.unwrap_or(0), || "the text".into())?;
    let mut bytes = Vec::with_capacity(input.size.unwrap_or(0) as usize + 1);
    let (mut text, mut line_start) = (Capped::new(input.text, MOST_HELD_BYTES), 0);
    loop {
        // The size of a stream is not known, so each doubling of its room is asked for.
        if input.size.is_none() && bytes.capacity() - bytes.len() < CHUNK_BYTES {
            check_memory(bytes.len() as u64, || "reading further".into())?;
            bytes.reserve(CHUNK_BYTES);
        }
        let (start, mut chunk) = (bytes.len(), text.by_ref().take(CHUNK_BYTES as u64));
        if chunk.read_to_end(&mut bytes).map_err(unreadable)? == 0 {
            break;
        }
        // Only the line that reaches into the chunk can be longer than it.
        let length =
            bytes[start..].iter().position(|&it| is_line_end(it)).unwrap_or(bytes.len() - start);
        if start + length - line_start > MOST_LINE_BYTES {
            return Err(too_long(&bytes[..line_start]));
        }
        let line_end = bytes[start..].iter().rposition(|&it| is_line_end(it));
        line_start = line_end.map_or(line_start, |at| start + at + 1);
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| decode(error.as_bytes(), guesses)))
}

/// For the line that follows `before`.
fn too_long(before: &[u8]) -> Error {
    let pairs = before.windows(2).filter(|pair| pair == b"\r\n").count();
    let line = 1 + before.iter().filter(|&&it| is_line_end(it)).count() - pairs;
    Error::bad_input(format!("the line is longer than the limit of {} MiB", MOST_LINE_BYTES >> 20))
        .at(format!("line {line}"))
        .fix("give each row of the table its own line")
}

fn decode(bytes: &[u8], guesses: &mut Vec<String>) -> String {
    let words = bytes.split(|byte| b",;\t\r\n".contains(byte)).filter(|word| !word.is_ascii());
    let words: Vec<&[u8]> = words.take(SAMPLE_WORDS).collect();
    if 2 * words.iter().filter(|word| str::from_utf8(word).is_ok()).count() >= words.len() {
        guesses.push("the bytes that are not UTF-8 are read as windows-1252".into());
        let mend = |chunk: std::str::Utf8Chunk| {
            chunk.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
        };
        return bytes.utf8_chunks().map(mend).collect();
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&[words.join(&b' '), vec![b' ']].concat(), true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    guesses.push(format!(
        "the text is not UTF-8, and is read as {} (else save it as UTF-8)",
        encoding.name()
    ));
    encoding.decode_without_bom_handling(bytes).0.into()
}
