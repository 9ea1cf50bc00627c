//! The one place that opens input: it unpacks gzip, decodes UTF-16 and tells the syntax.

use std::fs::{File, Metadata};
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::ceilings::{Capped, MOST_BYTES, check_bytes};
pub(super) use super::syntax::{KNOWN_FORMATS, Syntax};
use crate::model::Error;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// How many bytes are looked at to tell the format.
pub(super) const HEAD_BYTES: u64 = 1 << 16;

pub(super) type Stream = Box<dyn Read>;

pub(super) struct Input {
    /// Text has no byte-order mark, and is UTF-8 unless the file was in a legacy code page. The
    /// bytes of a binary format are untouched.
    pub(super) text: Stream,
    /// A copy of how `text` begins.
    pub(super) head: Vec<u8>,
    pub(super) syntax: Syntax,
    /// The file's size, where it is known and nothing had to be unpacked.
    pub(super) size: Option<u64>,
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// Standard input can be read only once. Each of `files` says whether it is standard input.
pub(crate) fn check_one_stdin(files: impl IntoIterator<Item = bool>) -> Result<(), Error> {
    if files.into_iter().filter(|&is_stdin| is_stdin).count() < 2 {
        return Ok(());
    }
    Err(Error::bad_input("two files cannot both be standard input").fix("name one of them"))
}

/// What errors call the file.
pub(crate) fn name_of(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

impl Input {
    pub(super) fn open(path: &Path) -> Result<Self, Error> {
        if is_stdin(path) {
            return Self::new(Box::new(io::stdin()), None);
        }
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().ok().filter(Metadata::is_file).map(|file| file.len());
        Self::new(Box::new(file), size)
    }

    pub(super) fn bytes(mut self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.text.read_to_end(&mut bytes).map_err(unreadable).map(|_| bytes)
    }

    pub(super) fn new(bytes: Stream, size: Option<u64>) -> Result<Self, Error> {
        check_bytes(size.unwrap_or(0), MOST_BYTES)?;
        let (magic, bytes) = peek(bytes, 2)?;
        let (bytes, size): (Stream, _) = match magic == GZIP_MAGIC {
            true => (Box::new(Gzip(MultiGzDecoder::new(bytes))), None),
            false => (bytes, size),
        };
        let (head, bytes) = peek(Box::new(Capped::new(bytes, MOST_BYTES)), HEAD_BYTES)?;
        if let Some(syntax) = Syntax::of_binary(&head) {
            return Ok(Self { text: bytes, head, syntax, size });
        }
        let (head, text) = peek(decode(&head, bytes), HEAD_BYTES)?;
        if head.trim_ascii().is_empty() && (head.len() as u64) < HEAD_BYTES {
            return Err(Error::bad_input("the file is empty"));
        }
        Ok(Self { text, syntax: Syntax::of_text(&head)?, head, size })
    }

    /// All that is still to be read.
    pub(super) fn take_text(&mut self) -> Stream {
        std::mem::replace(&mut self.text, Box::new(io::empty()))
    }
}

fn decode(head: &[u8], bytes: Stream) -> Stream {
    // Nearly every file begins in ASCII, which gives away UTF-16 that has no byte-order mark.
    let unmarked = match head {
        [1..0x80, 0, ..] => Some(UTF_16LE),
        [0, 1..0x80, ..] => Some(UTF_16BE),
        _ => None,
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    Box::new(decoder.encoding(unmarked).utf8_passthru(true).strip_bom(true).build(bytes))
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
