//! The Python package's extension module. As `main.rs` does, it only opens a door: to the binding,
//! and to the command that the wheel installs.

use std::ffi::OsString;

use pyo3::prelude::*;

#[pymodule(name = "_native")]
fn native(module: &Bound<PyModule>) -> PyResult<()> {
    crate::python::register(module)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}

#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::run(arguments))
}
