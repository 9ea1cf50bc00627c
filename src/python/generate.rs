//! Made problems, and the triangles of a packing.

use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::job::Caller;
use super::keywords::{GivenPlan, Keywords};
use super::objects::Problem;
use crate::formats::read_graph;
use crate::generate;
use crate::model::Error;

const KEYWORDS: &[&str] = &["kind", "size", "vehicles", "seed", "edges"];

#[pyfunction(name = "generate")]
pub(super) fn make(py: Python, settings: &Bound<PyDict>) -> PyResult<Problem> {
    let keywords = Keywords::new(settings, KEYWORDS)?;
    Ok(Caller::default().run(py, move |line| {
        let (graph, notes) = keywords.file("edges").as_ref().map(read_graph).transpose()?.unzip();
        line.tell(notes.iter().flatten());
        let kind = keywords.get("kind", |it| it.keyword())?;
        let instance = generate::generate(
            kind.ok_or_else(|| Error::bad_input("the kind is missing").fix("try 'metric'"))?,
            keywords.get("size", |it| it.count())?,
            keywords.get("vehicles", |it| it.count())?,
            keywords.get("seed", |it| it.whole())?.unwrap_or(0),
            graph,
        )?;
        let builder = instance.problem()?;
        builder.clone().build().map(|built| Problem::new(builder, &built))
    })?)
}

#[pyfunction]
pub(super) fn triangles(
    py: Python,
    problem: Py<Problem>,
    plan: &Bound<PyAny>,
) -> PyResult<Vec<(String, String, String)>> {
    let plan = GivenPlan::new(plan, "plan")?;
    Ok(Caller::default().run(py, move |_| {
        let found = generate::triangles(&problem.get().build()?, &plan.read()?)?;
        Ok(found.into_iter().map(Into::into).collect())
    })?)
}
