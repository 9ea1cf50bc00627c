//! The one place that opens input: it unpacks gzip, decodes UTF-16 and tells the syntax.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::model::Error;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// How many bytes of text are looked at to tell the syntax.
const HEAD_BYTES: u64 = 4096;

pub(super) const KNOWN_FORMATS: &str = "fleetbound reads JSON and TSPLIB, plain or gzipped";

pub(super) type Stream = Box<dyn Read>;

pub(super) enum Syntax {
    Json,
    Tsplib,
    Table,
}

pub(super) struct Input {
    /// Without a byte-order mark. It is UTF-8, unless the file was in a legacy code page.
    pub(super) text: Stream,
    pub(super) syntax: Syntax,
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// What errors call the file.
pub(crate) fn name_of(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

impl Input {
    pub(super) fn open(path: &Path) -> Result<Self, Error> {
        let bytes: Stream = match is_stdin(path) {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(path).map_err(unreadable)?),
        };
        let (head, text) = peek(decode(unpack(bytes)?)?, HEAD_BYTES)?;
        if head.contains(&0) {
            return Err(Error::bad_input("the file is not text").fix(KNOWN_FORMATS));
        }
        let syntax = match head.trim_ascii_start().first() {
            // A comment is no JSON, but the JSON reader knows best what to say about it.
            Some(b'{' | b'[' | b'/') => Syntax::Json,
            None if (head.len() as u64) < HEAD_BYTES => {
                return Err(Error::bad_input("the file is empty"));
            }
            _ if head.starts_with(b"name,lat,lon") => Syntax::Table,
            _ => Syntax::Tsplib,
        };
        Ok(Self { text, syntax })
    }
}

fn unpack(bytes: Stream) -> Result<Stream, Error> {
    let (magic, bytes) = peek(bytes, 2)?;
    Ok(if magic == GZIP_MAGIC { Box::new(Gzip(MultiGzDecoder::new(bytes))) } else { bytes })
}

fn decode(bytes: Stream) -> Result<Stream, Error> {
    let (first, bytes) = peek(bytes, 2)?;
    // Both formats begin in ASCII, which gives away UTF-16 that has no byte-order mark.
    let unmarked = match first[..] {
        [1..0x80, 0] => Some(UTF_16LE),
        [0, 1..0x80] => Some(UTF_16BE),
        _ => None,
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok(Box::new(decoder.encoding(unmarked).utf8_passthru(true).strip_bom(true).build(bytes)))
}

/// The first bytes of `stream`, and the stream with those put back.
fn peek(mut stream: Stream, count: u64) -> Result<(Vec<u8>, Stream), Error> {
    let mut head = Vec::new();
    stream.by_ref().take(count).read_to_end(&mut head).map_err(unreadable)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

pub(super) fn unreadable(error: io::Error) -> Error {
    Error::bad_input(format!("cannot read the file: {error}"))
}

/// Says in its errors that the packing is at fault, and not the text.
struct Gzip(MultiGzDecoder<Stream>);

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| {
            let cause = format!("its gzip data is cut short or damaged ({error})");
            io::Error::new(error.kind(), cause)
        })
    }
}
