//! The binding beneath the Python package in `python/`. It is not a public API: the package gives
//! it its documented form.

mod calls;
mod costs;
mod generate;
mod graph;
mod job;
mod keywords;
mod objects;
mod request;
mod rounds;
mod values;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::import_exception;
use pyo3::prelude::*;

use crate::model::{Error, ErrorKind};
// PyO3 would make a panic an exception that `except Exception` does not catch.
use crate::request::guarded;

import_exception!(fleetbound._errors, ImpossibleError);
import_exception!(fleetbound._errors, NoPlanError);

pub(crate) fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("version", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<job::Flag>()?;
    module.add_class::<objects::Certificate>()?;
    module.add_class::<objects::Plan>()?;
    module.add_class::<objects::Problem>()?;
    module.add_class::<objects::Sweep>()?;
    module.add_class::<rounds::Rounds>()?;
    module.add_function(wrap_pyfunction!(calls::bound, module)?)?;
    module.add_function(wrap_pyfunction!(calls::keywords_of, module)?)?;
    module.add_function(wrap_pyfunction!(calls::check_solve_keywords, module)?)?;
    module.add_function(wrap_pyfunction!(calls::read, module)?)?;
    module.add_function(wrap_pyfunction!(calls::solve, module)?)?;
    module.add_function(wrap_pyfunction!(calls::sweep, module)?)?;
    module.add_function(wrap_pyfunction!(calls::verify, module)?)?;
    module.add_function(wrap_pyfunction!(graph::graph, module)?)?;
    module.add_function(wrap_pyfunction!(graph::read_graph, module)?)?;
    module.add_function(wrap_pyfunction!(graph::restore_graph, module)?)?;
    module.add_function(wrap_pyfunction!(generate::make, module)?)?;
    module.add_function(wrap_pyfunction!(generate::triangles, module)?)?;
    module.add_function(wrap_pyfunction!(rounds::search, module)?)
}

fn raised(error: Error) -> PyErr {
    let message = error.to_string();
    let (exception, code) = match error.kind() {
        ErrorKind::BadInput | ErrorKind::Rejected => (PyValueError::new_err(message), "bad_input"),
        ErrorKind::Impossible => (ImpossibleError::new_err(message), "impossible"),
        ErrorKind::NoPlanFound => (NoPlanError::new_err(message), "no_plan_found"),
        ErrorKind::Internal => (PyRuntimeError::new_err(message), "internal"),
    };
    let mut fields = ["file", "place", "cause", "fix"].into_iter().zip(error.parts());
    let filled = Python::attach(|py| {
        fields.try_for_each(|(key, it)| exception.value(py).setattr(key, it))?;
        exception.value(py).setattr("code", code)
    });
    filled.err().unwrap_or(exception)
}

/// Does `work` on this thread, and lets other Python threads run meanwhile.
fn detached<T: Send>(py: Python, work: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
    py.detach(|| guarded(work)).map_err(raised)
}
