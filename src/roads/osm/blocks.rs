//! An extract as a list of blocks that can be read in any order, on any thread.

use std::fs::File;
use std::io::{BufReader, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::OnceLock;

use osmpbf::{BlobReader, BlobType, ByteOffset};
use rayon::prelude::*;

use super::elements::{Block, Element};
use crate::model::Error;
use crate::model::wording::quoted;

const FETCH_AGAIN: &str = "download or copy it again";
/// What a PBF file holds after the length of its first header.
const SIGNATURE: &[u8] = b"OSMHeader";
const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

/// Called before each block is read. An error ends the reading.
type Step<'a> = dyn Fn() -> Result<(), Error> + Sync + 'a;

pub(super) struct Blocks<'a> {
    path: &'a Path,
    offsets: Vec<ByteOffset>,
    /// XML is one block.
    written: Option<Vec<Element>>,
}

impl<'a> Blocks<'a> {
    /// Checks that the file is a whole PBF extract, as far as its frames show.
    pub(super) fn open(path: &'a Path) -> Result<Self, Error> {
        // Asked before opening, since that would wait for ever on a pipe with no writer.
        let metadata = path.metadata().map_err(unreadable)?;
        if !metadata.is_file() {
            return Err(Error::bad_input("the extract is a folder or a pipe")
                .fix("name an .osm.pbf file, which is read more than once"));
        }
        if let Some(text) = xml_in(path)? {
            let written = Some(super::xml::read(BufReader::new(text))?);
            return Ok(Self { path, offsets: vec![ByteOffset(0)], written });
        }
        let mut reader = reader(path)?;
        let (mut offsets, mut end) = (Vec::new(), 0);
        while end < metadata.len() {
            let start = ByteOffset(end);
            let cut_off = || {
                let cause = format!("the extract is cut off or damaged after byte {}", start.0);
                Error::bad_input(cause).fix(FETCH_AGAIN)
            };
            let (header, _) =
                reader.next_header_skip_blob().and_then(Result::ok).ok_or_else(cut_off)?;
            end = reader.seek_raw(std::io::SeekFrom::Current(0)).map_err(|_| cut_off())?;
            if header.get_blob_size() <= 0 || end > metadata.len() {
                return Err(cut_off());
            }
            match header.blob_type() {
                BlobType::OsmData => offsets.push(start),
                BlobType::OsmHeader => check_features(path, start)?,
                BlobType::Unknown(_) => {}
            }
        }
        Ok(Self { path, offsets, written: None })
    }

    pub(super) fn len(&self) -> usize {
        self.offsets.len()
    }

    /// What `take` makes of each of the blocks at `indices`, on all threads.
    pub(super) fn each<T: Send + Sync>(
        &self,
        indices: &[usize],
        step: &Step,
        take: impl Fn(&Block) -> T + Sync,
    ) -> Result<Vec<T>, Error> {
        let parts = Vec::from_iter(indices.iter().map(|_| OnceLock::new()));
        self.visit(indices, step, &|place, block| _ = parts[place].set(take(block)))?;
        Ok(parts.into_iter().filter_map(OnceLock::into_inner).collect())
    }

    /// Not generic, so that the parallel loop is compiled once.
    fn visit(
        &self,
        indices: &[usize],
        step: &Step,
        take: &(dyn Fn(usize, &Block) + Sync),
    ) -> Result<(), Error> {
        indices.par_iter().enumerate().try_for_each(|(place, &index)| {
            step()?;
            self.read(index, |block| take(place, block))
        })
    }

    fn read(&self, index: usize, take: impl FnOnce(&Block)) -> Result<(), Error> {
        if let Some(elements) = &self.written {
            take(&Block::Written(elements));
            return Ok(());
        }
        let offset = self.offsets[index];
        let blob = reader(self.path)?.blob_from_offset(offset);
        let block =
            blob.and_then(|blob| blob.to_primitiveblock()).map_err(|it| refusal(&it, offset))?;
        // The library panics on a member of no known type.
        catch_unwind(AssertUnwindSafe(|| take(&Block::packed(&block)))).map_err(|_| damaged(offset))
    }
}

fn reader(path: &Path) -> Result<BlobReader<BufReader<File>>, Error> {
    BlobReader::seekable_from_path(path).map_err(unreadable)
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    Error::bad_input(format!("cannot read the extract: {error}"))
}

fn damaged(offset: ByteOffset) -> Error {
    Error::bad_input(format!("the block at byte {} is damaged", offset.0)).fix(FETCH_AGAIN)
}

fn refusal(error: &osmpbf::Error, offset: ByteOffset) -> Error {
    match error.kind() {
        osmpbf::ErrorKind::Blob(osmpbf::BlobError::Empty) => {
            Error::bad_input(format!("the block at byte {} is not packed with zlib", offset.0))
                .fix("repack it: osmium cat FILE -o roads.osm.pbf")
        }
        _ => damaged(offset),
    }
}

/// `None` for PBF.
fn xml_in(path: &Path) -> Result<Option<Box<dyn Read>>, Error> {
    let open = |is_packed: bool| -> Result<_, Error> {
        let file = File::open(path).map_err(unreadable)?;
        Ok(if is_packed {
            Box::new(flate2::read::MultiGzDecoder::new(file)) as Box<dyn Read>
        } else {
            Box::new(file)
        })
    };
    let [start, unpacked] = [false, true].map(|is_packed| {
        let mut start = Vec::new();
        // What is not packed cannot be unpacked.
        let _ = open(is_packed)?.take(1024).read_to_end(&mut start);
        Ok::<_, Error>(start)
    });
    let (start, unpacked) = (start?, unpacked?);
    let has = |bytes: &[u8], text: &[u8]| bytes.windows(text.len()).any(|window| window == text);
    let holds = |text: &[u8]| has(&start, text);
    let (what, fix) = match start[..] {
        [0, 0, ..] if holds(SIGNATURE) => return Ok(None),
        [] => ("empty", FETCH_AGAIN),
        _ if has(&unpacked, b"<osm ") => return open(true).map(Some),
        [0x1f, 0x8b, ..] | [b'B', b'Z', b'h', ..] | [b'P', b'K', ..] => ("an archive", "unpack it"),
        _ if holds(b"<osm ") || holds(b"<osm>") => return open(false).map(Some),
        _ if holds(b"<html") || holds(b"<!DOCTYPE") => ("a web page", FETCH_AGAIN),
        _ => ("of another kind", "name an .osm.pbf or .osm file"),
    };
    Err(Error::bad_input(format!("this is no extract: the file is {what}")).fix(fix))
}

fn check_features(path: &Path, offset: ByteOffset) -> Result<(), Error> {
    let header = reader(path)?.blob_from_offset(offset).and_then(|blob| blob.to_headerblock());
    let header = header.map_err(|error| refusal(&error, offset))?;
    match header.required_features().iter().find(|it| !KNOWN_FEATURES.contains(&it.as_str())) {
        None => Ok(()),
        Some(feature) => Err(Error::bad_input(format!("the extract needs {}", quoted(feature)))
            .fix("use a plain extract of today's map, with no history")),
    }
}
