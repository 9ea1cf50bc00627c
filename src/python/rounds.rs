//! Rounds of searches on an executor. Python only carries text between these and the workers.

use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::detached;
use super::job::{Caller, Flag, log, state};
use super::objects::{Plan, Problem};
use super::request::Request;
use crate::formats::snapshot;
use crate::model::Options;
use crate::request::options;
use crate::solve;

#[pyclass(module = "fleetbound._native")]
pub(super) struct Rounds {
    rounds: solve::Rounds,
    /// What the workers need.
    #[pyo3(get)]
    problem: Py<Problem>,
}

#[pymethods]
impl Rounds {
    #[new]
    fn new(costs: &Bound<PyAny>, settings: &Bound<PyDict>, workers: usize) -> PyResult<Self> {
        let (py, request) = (costs.py(), Request::new(costs, settings, options::SOLVE)?);
        let (problem, rounds) = Caller::default().run(py, move |line| {
            let options = request.keywords.options(line)?;
            let builder = request.read(&options)?;
            let built = builder.clone().build()?;
            let options = options::in_units(options, &request.keywords, &built)?;
            request.tell(line, &built.notes);
            Ok((Problem::new(builder, &built), solve::Rounds::new(built, options, workers)?))
        })?;
        Ok(Self { rounds, problem: Py::new(py, problem)? })
    }

    fn begin(&mut self, py: Python) -> PyResult<Vec<String>> {
        detached(py, || Ok(self.rounds.begin().iter().map(snapshot::write).collect()))
    }

    /// In seconds.
    fn patience(&self) -> Option<f64> {
        self.rounds.patience().map(|time| time.as_secs_f64())
    }

    fn take(
        &mut self,
        py: Python,
        place: usize,
        answer: &str,
    ) -> PyResult<Option<(f64, Option<f64>, f64)>> {
        detached(py, || Ok(self.rounds.take(place, snapshot::read(answer)?).map(state)))
    }

    fn lose(&mut self, reason: String) {
        self.rounds.lose(reason);
    }

    fn interrupt(&mut self) {
        self.rounds.interrupt();
    }

    fn has_answer(&self) -> bool {
        self.rounds.has_answer()
    }

    fn finish(&self, py: Python) -> PyResult<Plan> {
        let plan = detached(py, || self.rounds.finish())?;
        plan.notes.iter().try_for_each(|note| log(py, note))?;
        Ok(Plan::with_notes(plan, &self.problem.get().notes))
    }
}

/// Does one of the tasks that [`Rounds::begin`] gave, and gives the answer for [`Rounds::take`].
#[pyfunction]
pub(super) fn search(
    py: Python,
    problem: Py<Problem>,
    task: String,
    flag: &Flag,
) -> PyResult<String> {
    Ok(Caller { progress: None, flag: Some(flag) }.run(py, move |line| {
        let Options { cancel, started, .. } = line.options.clone();
        let options = Options { cancel, started, ..snapshot::read(&task)? };
        Ok(snapshot::write(&crate::solve(&problem.get().build()?, &options)))
    })?)
}
