//! One function for each of the commands.

use pyo3::exceptions::{PyKeyboardInterrupt, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::job::{Caller, Failure, Flag};
use super::keywords::{self, GivenPlan};
use super::objects::{Certificate, Plan, Problem, Sweep};
use super::request::{Request, keys_with};
use crate::formats::verdict::{Verdict, mismatch};
use crate::request::options;

/// A result as JSON, and in a sentence.
type Answer = (String, String);

/// For the test that holds the package's type hints to these lists.
#[pyfunction]
pub(super) fn keywords_of(call: &str) -> PyResult<Vec<&'static str>> {
    let others = match call {
        "problem" => &[],
        "bound" => options::BOUND,
        "sweep" => options::SWEEP,
        "solve" => options::SOLVE,
        _ => return Err(PyValueError::new_err(call.to_owned())),
    };
    Ok(keys_with(others))
}

#[pyfunction]
pub(super) fn check_solve_keywords(keys: Vec<String>) -> PyResult<()> {
    let known = keys_with(options::SOLVE);
    keys.iter().try_for_each(|key| keywords::check(key, &known))
}

#[pyfunction]
pub(super) fn read(
    py: Python,
    costs: &Bound<PyAny>,
    settings: &Bound<PyDict>,
) -> PyResult<Problem> {
    let request = Request::new(costs, settings, &[])?;
    Ok(Caller::default().run(py, move |line| {
        let builder = request.read(&line.options)?;
        let built = builder.clone().build()?;
        request.tell(line, &built.notes);
        Ok(Problem::new(builder, &built))
    })?)
}

/// Ctrl-C leaves the best plan so far in `rescued`.
#[pyfunction]
pub(super) fn solve(
    costs: &Bound<PyAny>,
    settings: &Bound<PyDict>,
    progress: Option<&Bound<PyAny>>,
    flag: Option<&Flag>,
    rescued: &Bound<pyo3::types::PyList>,
) -> PyResult<Plan> {
    let (py, request) = (costs.py(), Request::new(costs, settings, options::SOLVE)?);
    let solved = Caller { progress, flag }.run(py, move |line| {
        let options = request.keywords.options(line)?;
        let problem = request.read(&options)?.build()?;
        request.tell(line, &problem.notes);
        let options = options::in_units(options, &request.keywords, &problem)?;
        let plan = crate::solve(&problem, &options).map_err(|it| it.with_fleet_advice(&problem))?;
        line.tell(&plan.notes);
        Ok(Plan::with_notes(plan, &problem.notes))
    });
    match solved {
        Err(Failure(exception, Some(plan)))
            if exception.is_instance_of::<PyKeyboardInterrupt>(py) =>
        {
            rescued.append(plan).and(Err(exception))
        }
        solved => Ok(solved?),
    }
}

/// The LP's solution comes beside the answer, if it is wanted.
#[pyfunction]
pub(super) fn bound(
    py: Python,
    costs: &Bound<PyAny>,
    settings: &Bound<PyDict>,
) -> PyResult<(Answer, Option<String>)> {
    let request = Request::new(costs, settings, options::BOUND)?;
    Ok(Caller::default().run(py, move |line| {
        let options = request.keywords.options(line)?;
        let problem = request.read(&options)?.build()?;
        request.tell(line, &problem.notes);
        let wants_solution = request.keywords.get("lp_solution", |it| it.flag())? == Some(true);
        let bound =
            crate::lower_bound(&problem, &options).map_err(|it| it.with_fleet_advice(&problem))?;
        let answer = (bound.to_json().to_string(), bound.summary(problem.context.unit));
        Ok((answer, wants_solution.then(|| bound.lp_solution_json()).flatten()))
    })?)
}

#[pyfunction]
pub(super) fn sweep(
    costs: &Bound<PyAny>,
    first: usize,
    last: usize,
    settings: &Bound<PyDict>,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Sweep> {
    let request = Request::new(costs, settings, options::SWEEP)?;
    Ok(Caller { progress, flag: None }.run(costs.py(), move |line| {
        let options = request.keywords.options(line)?;
        let sweep = crate::sweep(&request.read(&options)?, first..=last, &options)?;
        request.tell(line, &sweep.notes);
        Ok(Sweep(sweep))
    })?)
}

#[pyfunction]
pub(super) fn verify(
    costs: &Bound<PyAny>,
    plan: &Bound<PyAny>,
    certificate: Option<Py<Certificate>>,
    settings: &Bound<PyDict>,
) -> PyResult<Answer> {
    let (request, plan) = (Request::new(costs, settings, &[])?, GivenPlan::new(plan, "plan")?);
    Ok(Caller::default().run(costs.py(), move |line| {
        let plan = plan.read()?;
        let problem = request.read(&line.options)?.defaults_from(&plan).build()?;
        request.tell(line, &problem.notes);
        line.tell(&mismatch(&problem, &plan).filter(|_| !plan.by_name));
        let verdict = Verdict::new(&problem, &plan, certificate.as_ref().map(|it| &it.get().0));
        let sentence = verdict.summary().unwrap_or_else(|fault| format!("invalid plan: {fault}"));
        Ok((verdict.to_json().to_string(), sentence))
    })?)
}
