//! Where the bytes of an input come from.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::input::{Input, is_stdin, name_of};
use crate::model::Error;

#[derive(Clone, Debug, Hash)]
pub(crate) enum Origin {
    Path(PathBuf),
    /// What errors call it, and its content.
    #[cfg_attr(not(any(test, feature = "cli")), expect(dead_code))]
    Memory(String, Arc<[u8]>),
}

impl Origin {
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Path(path) => name_of(path),
            Self::Memory(name, _) => name.clone(),
        }
    }

    pub(crate) fn is_stdin(&self) -> bool {
        matches!(self, Self::Path(path) if is_stdin(path))
    }

    /// All of its text.
    #[cfg(feature = "cli")]
    pub(crate) fn bytes(&self) -> Result<Vec<u8>, Error> {
        self.open()?.bytes().map_err(|error| error.in_file(self.name()))
    }

    pub(super) fn open(&self) -> Result<Input, Error> {
        match self {
            Self::Path(path) => Input::open(path),
            Self::Memory(_, bytes) => {
                Input::new(Box::new(Cursor::new(Arc::clone(bytes))), Some(bytes.len() as u64))
            }
        }
    }
}

/// A path that does not exist may be `FILE#SHEET`.
pub(super) fn file_and_sheet(path: &Path) -> (&Path, Option<&str>) {
    let parts = path.to_str().filter(|_| !path.exists()).and_then(|it| it.rsplit_once('#'));
    parts.map_or((path, None), |(file, sheet)| (file.as_ref(), Some(sheet)))
}
