//! What the package's classes hold. Nothing that they show changes once they are made.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

use super::detached;
use super::job::log;
use crate::formats::{snapshot, write};
use crate::model::wording::counted;
use crate::model::{self, Error, ProblemBuilder};
use crate::save::CostsFile;

/// It stays a builder, so that a call's keywords can override it as flags override a file.
#[pyclass(frozen, module = "fleetbound._native")]
pub(super) struct Problem {
    pub(super) builder: ProblemBuilder,
    #[pyo3(get)]
    names: Vec<String>,
    #[pyo3(get)]
    pub(super) notes: Vec<String>,
    #[pyo3(get)]
    unit: Option<&'static str>,
    #[pyo3(get)]
    summary: String,
    /// The notes that calls on it have logged.
    logged: Mutex<HashSet<String>>,
}

impl Problem {
    pub(super) fn new(builder: ProblemBuilder, built: &model::Problem) -> Self {
        let fleet = match built.auto_vehicles {
            true => "any number of vehicles".into(),
            false => counted(built.vehicles.len(), "vehicle"),
        };
        let goal = built.objective.choose("least total", "shortest longest route");
        Self {
            notes: built.notes.clone(),
            unit: built.context.unit.map(model::Unit::name),
            summary: format!("{}, {fleet}, {goal}", counted(built.stops.len(), "stop")),
            ..Self::of_graph(builder)
        }
    }

    pub(super) fn of_graph(builder: ProblemBuilder) -> Self {
        Self {
            names: builder.location_names(),
            notes: builder.notes.clone(),
            unit: builder.context.unit.map(model::Unit::name),
            summary: builder.graph().map(model::Graph::summary).unwrap_or_default(),
            logged: Mutex::default(),
            // The limits of the call that made it are not those of later ones.
            builder: ProblemBuilder { watch: Default::default(), ..builder },
        }
    }

    /// It says so once at most, so that many calls on one problem or graph do not repeat a note.
    pub(super) fn is_news(&self, note: &String) -> bool {
        !self.notes.contains(note)
            && self.logged.lock().unwrap_or_else(PoisonError::into_inner).insert(note.clone())
    }

    pub(super) fn build(&self) -> Result<model::Problem, Error> {
        self.builder.clone().build()
    }
}

#[pymethods]
impl Problem {
    /// Every cost in reading order, as floats.
    fn cells<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyByteArray>> {
        let size = self.names.len();
        model::check_table_memory(size, 8).map_err(super::raised)?;
        let problem = detached(py, || self.builder.clone().revisit(false).build())?;
        PyByteArray::new_with(py, 8 * size * size, |bytes| {
            for (from, row) in bytes.as_chunks_mut().0.chunks_mut(size).enumerate() {
                let costs = (0..size).map(|to| problem.cost(from, to).to_ne_bytes());
                row.iter_mut().zip(costs).for_each(|(cell, cost)| *cell = cost);
                py.check_signals()?;
            }
            Ok(())
        })
    }

    fn save_costs(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let caveats = detached(py, || {
            let (file, problem) = (CostsFile::new(&path)?, self.build()?);
            // A graph's costs are shortest paths already.
            let problem = match problem.graph() {
                Some(_) => problem,
                None => crate::solve::with_shortest_paths(problem, &model::Options::new())?,
            };
            let table = write::SquareTable::of(&problem)?;
            file.write(&table).map(|()| file.caveats(&table))
        })?;
        caveats.iter().try_for_each(|note| log(py, note))
    }

    fn snapshot<'py>(&self, py: Python<'py>) -> PyResult<(String, Bound<'py, PyBytes>)> {
        let (text, cells) = detached(py, || Ok(snapshot::write_problem(&self.builder)))?;
        Ok((text, PyBytes::new(py, &cells)))
    }

    #[staticmethod]
    fn restore(py: Python, text: &str, cells: &[u8]) -> PyResult<Self> {
        detached(py, || {
            let builder = snapshot::read_problem(text, cells)?;
            builder.clone().build().map(|built| Self::new(builder, &built))
        })
    }
}

#[pyclass(frozen, eq, module = "fleetbound._native")]
#[derive(PartialEq)]
pub(super) struct Plan(pub(super) model::Plan);

impl Plan {
    /// A plan may travel without its problem, so it carries the problem's `notes` too.
    pub(super) fn with_notes(mut plan: model::Plan, notes: &[String]) -> Self {
        plan.notes.splice(..0, notes.iter().cloned());
        Self(plan)
    }
}

#[pymethods]
impl Plan {
    /// A plan that comes back from a worker has lost them.
    fn with_streets_of(&self, problem: &Problem) -> Self {
        let mut plan = self.0.clone();
        plan.context.streets.clone_from(&problem.builder.context.streets);
        Self(plan)
    }

    fn notes(&self) -> &[String] {
        &self.0.notes
    }

    fn idle(&self) -> Vec<bool> {
        self.0.routes.iter().map(model::Route::is_idle).collect()
    }

    fn certificate(&self) -> Option<Certificate> {
        self.0.certificate.clone().map(Certificate)
    }

    fn summary(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(self.0.verdict()))
    }

    fn text(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(self.0.to_string()))
    }

    fn json(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(self.0.to_json()))
    }

    fn trace(&self, py: Python) -> PyResult<Option<String>> {
        detached(py, || Ok(self.0.trace_json()))
    }

    fn html(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(self.0.to_html()))
    }

    fn stop_list(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(write::stop_list_json(&self.0).to_string()))
    }

    fn rows(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(write::rows_json(&self.0).to_string()))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        detached(py, || self.0.save(path))
    }

    fn snapshot(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(snapshot::write(&self.0)))
    }

    #[staticmethod]
    fn restore(py: Python, text: &str) -> PyResult<Self> {
        detached(py, || snapshot::read(text).map(Self))
    }
}

#[pyclass(frozen, module = "fleetbound._native")]
pub(super) struct Sweep(pub(super) model::Sweep);

#[pymethods]
impl Sweep {
    fn plans(&self) -> Vec<(usize, Plan)> {
        let own = |plan: &model::PackedPlan| Plan::with_notes(plan.unpacked(), &self.0.notes);
        self.0.packed_plans().map(|(size, plan)| (size, own(plan))).collect()
    }

    fn text(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(self.0.to_string()))
    }

    fn json(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(self.0.to_json()))
    }

    fn html(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(self.0.to_html()))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        detached(py, || self.0.save(path))
    }

    fn snapshot(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(snapshot::write(&self.0)))
    }

    #[staticmethod]
    fn restore(py: Python, text: &str) -> PyResult<Self> {
        detached(py, || snapshot::read(text).map(Self))
    }
}

#[pyclass(frozen, module = "fleetbound._native")]
pub(super) struct Certificate(pub(super) model::Certificate);

#[pymethods]
impl Certificate {
    /// With all its digits.
    fn lower_bound(&self) -> String {
        self.0.lower_bound.to_string()
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        detached(py, || self.0.save(path))
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf) -> PyResult<Self> {
        detached(py, || crate::read_certificate(path).map(Self))
    }

    fn snapshot(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(snapshot::write(&self.0)))
    }

    #[staticmethod]
    fn restore(py: Python, text: &str) -> PyResult<Self> {
        detached(py, || snapshot::read(text).map(Self))
    }
}
