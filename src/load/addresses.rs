//! Where addresses are looked for: in the book, then on the map, and last on a server.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::Source;
use crate::formats::{Geocoded, Origin, Output, Reading, read_geocoded};
use crate::model::{Error, Found, Geocoder, folded};
use crate::roads::Step;

#[derive(Clone, Default)]
pub(super) struct AddressSettings {
    book: Option<PathBuf>,
    server: Option<String>,
}

/// A URL may hold a key.
impl std::fmt::Debug for AddressSettings {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("AddressSettings").field("book", &self.book).finish_non_exhaustive()
    }
}

#[derive(Debug)]
struct Search(AddressSettings, super::roads::RoadSettings);

// It changes nothing of its own.
impl std::panic::RefUnwindSafe for Search {}

impl Source {
    /// A CSV file with the columns `address`, `lat` and `lon`, which is asked before the map. What
    /// the map cannot settle is added to it, to be filled in.
    pub fn address_book(mut self, path: impl AsRef<std::path::Path>) -> Self {
        self.addresses.book = Some(path.as_ref().into());
        self
    }

    /// A server that speaks Nominatim's protocol, for the addresses that the map lacks.
    #[cfg(feature = "osrm")]
    pub fn geocoder(mut self, url: impl Into<String>) -> Self {
        self.addresses.server = Some(url.into());
        self
    }

    /// Whether the likeliest candidate is taken where a house is not found for sure. Default: no.
    pub fn loose_addresses(mut self, accepts_loose: bool) -> Self {
        self.reading.accepts_loose = accepts_loose;
        self
    }

    /// The same, with a reading that can find addresses, if anything can.
    pub(super) fn with_geocoder(&self) -> Self {
        let (mut source, AddressSettings { book, server }) = (self.clone(), &self.addresses);
        source.reading.has_map = self.roads.has_extract() && self.wants_roads();
        if book.is_some() || server.is_some() || self.roads.has_extract() {
            source.reading.geocoder =
                Some(Arc::new(Search(self.addresses.clone(), self.roads.clone())));
        }
        source
    }

    #[cfg(feature = "cli")]
    pub(crate) fn geocode(&self) -> Result<Geocoded, Error> {
        let reading = self.with_geocoder().reading;
        let geocoder = reading.geocoder.as_ref().ok_or_else(|| {
            Error::bad_input("there is no map to look in")
                .fix("add --osm with an extract, or --geocoder")
        })?;
        let mut list = read_geocoded(&self.file, &reading)?;
        list.fill(&**geocoder).map(|()| list)
    }
}

impl Geocoder for Search {
    #[cfg_attr(not(feature = "osrm"), expect(unused_mut, unused_variables))]
    fn find(&self, addresses: &[String]) -> Result<Vec<Found>, Error> {
        let Self(AddressSettings { book: path, server }, roads) = self;
        let is_begun = |path: &&PathBuf| path.metadata().is_ok_and(|it| it.len() > 0);
        let book = path
            .as_ref()
            .filter(is_begun)
            .map(|path| read_geocoded(&Origin::Path(path.clone()), &Reading::default()));
        let mut book: Geocoded = book.transpose()?.unwrap_or_default();
        let mut known: HashMap<_, _> =
            book.rows.iter().map(|it| (folded(&it.address), it.found.clone())).collect();
        let is_open = |it: &&String| {
            !it.is_empty() && known.get(&folded(it)).is_none_or(|it| !it.quality.is_sure())
        };
        let mut seen = std::collections::HashSet::new();
        let open = Vec::from_iter(
            addresses.iter().filter(is_open).filter(|it| seen.insert(folded(it))).cloned(),
        );

        let (on_map, entries, mut outcome) = (roads.find_on_map(&open), book.rows.len(), Ok(()));
        #[cfg(feature = "osrm")]
        let mut server = server
            .as_ref()
            .map(|url| crate::roads::Nominatim::new(url, &roads.watch))
            .transpose()?;
        for (address, mut found) in open.iter().zip(on_map?) {
            let is_new = !found.quality.is_sure() && !known.contains_key(&folded(address));
            #[cfg(feature = "osrm")]
            if let Some(server) = server.as_mut().filter(|_| is_new) {
                match server.find(address) {
                    Ok(other) => found = if other.quality < found.quality { other } else { found },
                    // What it has said so far is kept.
                    Err(error) => {
                        outcome = Err(error);
                        break;
                    }
                }
            }
            if is_new {
                book.add(address, found.clone());
            }
            known.insert(folded(address), found);
        }
        roads.watch.tell(Step::Ended);
        if let Some(path) = path.as_ref().filter(|_| book.rows.len() > entries) {
            Output::new(path).write(|out| book.csv(out))?;
        }
        outcome.map(|()| {
            addresses.iter().map(|it| known.get(&folded(it)).cloned().unwrap_or_default()).collect()
        })
    }
}
