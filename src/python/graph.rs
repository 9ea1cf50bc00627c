//! A graph is a problem that has only its arcs so far.

use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::detached;
use super::job::Caller;
use super::objects::Problem;
use super::request::Request;
use crate::formats::typed::unit;
use crate::model::{ArcList, Directory, Error, Graph, LatLon, Measure, Positions};

/// `arcs` are [packed](ArcList::unpacked), with a column of distances if there are two `units`.
/// Each of the `points` is x and y, which `on_earth` are a longitude and a latitude.
#[pyfunction]
pub(super) fn graph(
    py: Python,
    names: Vec<String>,
    arcs: &[u8],
    units: Vec<Option<String>>,
    points: Option<Vec<[f64; 2]>>,
    on_earth: bool,
) -> PyResult<Problem> {
    detached(py, || {
        Directory::new(&names, names.len())?;
        let arcs = ArcList::unpacked(names.len(), units.len().max(1), arcs);
        let arcs = arcs.ok_or_else(|| Error::bad_input("an arc ends at no node"))?;
        let known = |place: usize| {
            let word = units.get(place).and_then(Option::as_deref);
            word.map(unit).transpose().map_err(|cause| Error::bad_input(cause).at("unit"))
        };
        let (mut graph, mut further) = Graph::new(arcs, names)?;
        let distance_unit = known(1)?;
        graph.spare = further.pop().map(|weights| (Measure::Distance, distance_unit, weights));
        graph.unit = known(0)?;
        let is_sound = |it: &Vec<[f64; 2]>| {
            it.len() == graph.size() && it.as_flattened().iter().all(|it| it.is_finite())
        };
        graph.positions = points.filter(is_sound).map(|points| match on_earth {
            true => {
                Positions::Earth(points.iter().map(|&[lon, lat]| LatLon { lat, lon }).collect())
                    .into()
            }
            false => Positions::Plane(points).into(),
        });
        Ok(Problem::of_graph(graph.into_builder().revisit(true)))
    })
}

/// The same from a list of arcs.
#[pyfunction]
pub(super) fn read_graph(arcs: &Bound<PyAny>, settings: &Bound<PyDict>) -> PyResult<Problem> {
    let request = Request::new(arcs, settings, &[])?;
    Ok(Caller::default().run(arcs.py(), move |line| {
        let builder = request.read(&line.options)?;
        builder.graph()?;
        request.tell(line, &builder.notes);
        Ok(Problem::of_graph(builder))
    })?)
}

#[pyfunction]
pub(super) fn restore_graph(py: Python, text: &str, arcs: &[u8]) -> PyResult<Problem> {
    detached(py, || crate::formats::snapshot::read_problem(text, arcs).map(Problem::of_graph))
}
