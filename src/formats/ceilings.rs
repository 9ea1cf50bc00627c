//! How large an input may be. Each ceiling is far above what people bring, and keeps a damaged or
//! endless input from taking all the memory. Below them, the memory that is free decides.

use std::io::{self, Read};

use crate::model::Error;

/// A table takes memory in the square of its locations: 1.8 GB here, at two bytes a cost.
pub(crate) const MOST_TABLE_LOCATIONS: usize = 30_000;

/// For coordinates, which need no table.
pub(super) const MOST_PLACES: usize = 2_000_000;

/// For a graph, which stays sparse.
pub(super) const MOST_NODES: usize = 50_000_000;

/// For any input, before and after it is unpacked.
pub(super) const MOST_BYTES: u64 = 8 << 30;

/// For CSV and workbooks, which are held in memory while they are read.
pub(super) const MOST_HELD_BYTES: u64 = 2 << 30;

pub(super) const MOST_LINE_BYTES: usize = 4 << 20;

/// How deep lists and objects may nest. The JSON parser sets this, and we only tell of it.
pub(super) const MOST_JSON_LEVELS: usize = 127;

pub(crate) fn check_table_size(locations: usize) -> Result<usize, Error> {
    if locations <= MOST_TABLE_LOCATIONS { Ok(locations) } else { Err(too_many_locations()) }
}

pub(super) fn too_many_locations() -> Error {
    Error::bad_input(format!("the table has more than {MOST_TABLE_LOCATIONS} locations"))
        .fix("split the problem, or give coordinates instead")
}

pub(super) fn check_place_count(places: usize) -> Result<usize, Error> {
    if places <= MOST_PLACES {
        return Ok(places);
    }
    Err(Error::bad_input(format!("there are more than {MOST_PLACES} places"))
        .fix("split the problem"))
}

pub(super) fn check_bytes(bytes: u64, most: u64) -> Result<(), Error> {
    if bytes <= most { Ok(()) } else { Err(Error::bad_input(too_large(most))) }
}

fn too_large(most: u64) -> String {
    format!("the content is larger than the limit of {} GiB; split the problem", most >> 30)
}

/// Fails as soon as more than its ceiling has come through.
pub(super) struct Capped<R> {
    bytes: R,
    count: u64,
    most: u64,
}

impl<R> Capped<R> {
    pub(super) fn new(bytes: R, most: u64) -> Self {
        Self { bytes, count: 0, most }
    }
}

impl<R: Read> Read for Capped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.count += count as u64;
        if self.count > self.most { Err(io::Error::other(too_large(self.most))) } else { Ok(count) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_stream_stops_just_past_the_ceiling() {
        let mut endless = Capped::new(io::repeat(b'1'), 1 << 20);
        let error = io::copy(&mut endless, &mut io::sink()).unwrap_err();
        assert!(error.to_string().contains("larger than the limit") && endless.count < 2 << 20);
        let mut exact = Capped::new(io::repeat(b'1').take(100), 100);
        assert_eq!(io::copy(&mut exact, &mut io::sink()).unwrap(), 100);
    }
}
