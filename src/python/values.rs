//! What both keywords and costs can be given as.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyBytes;

use super::raised;
use crate::formats::Origin;
use crate::model::Error;

/// A path, or the bytes of a file. Errors call those by `key`.
pub(super) fn origin(value: &Bound<PyAny>, key: &str) -> PyResult<Origin> {
    match value.cast::<PyBytes>() {
        Ok(bytes) => Ok(Origin::Memory(key.into(), bytes.as_bytes().into())),
        Err(_) => {
            value.extract::<PathBuf>().map(Origin::Path).map_err(|_| misfit(value, key, "a path"))
        }
    }
}

pub(super) fn misfit(value: &Bound<PyAny>, place: &str, expected: &str) -> PyErr {
    let kind = value.get_type().name().map(|name| name.to_string()).unwrap_or_default();
    raised(Error::bad_input(format!("expected {expected}, found a value of type {kind}")).at(place))
}
