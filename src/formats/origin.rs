//! Where the bytes of an input come from.

use std::io::Cursor;
use std::path::PathBuf;
use std::sync::Arc;

use super::input::{Input, is_stdin, name_of};
use crate::model::Error;

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Path(PathBuf),
    /// What errors call it, and its content.
    #[cfg_attr(not(feature = "python"), expect(dead_code))]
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

    pub(super) fn open(&self) -> Result<Input, Error> {
        match self {
            Self::Path(path) => Input::open(path),
            Self::Memory(_, bytes) => {
                Input::new(Box::new(Cursor::new(Arc::clone(bytes))), Some(bytes.len() as u64))
            }
        }
    }
}
