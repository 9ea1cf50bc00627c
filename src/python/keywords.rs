//! Keyword arguments, copied out of Python so that they can be read without it.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDate, PyDelta, PyDict, PyList, PyMapping, PyString, PyTime};

use super::costs::Table;
use super::objects;
use super::values::{misfit, origin};
use crate::formats::{Json, Origin, read_plan_from};
use crate::model::wording::{did_you_mean, quoted};
use crate::model::{Error, Options, StatedPlan, Tables};
use crate::request::{self, options};

/// The windows of a vehicle's breaks are the deepest value. It also ends a list that holds itself.
const MOST_LEVELS: usize = 7;

/// These take a file, or its content.
const FILES: [&str; 7] =
    ["stops", "fleet", "nodes", "osm", "prepared_map", "address_book", "edges"];

/// A keyword that is `None` counts as not given.
#[derive(Default)]
pub(super) struct Keywords {
    plain: request::Keywords,
    pub(super) initial: Option<GivenPlan>,
    pub(super) durations: Option<Table>,
    pub(super) distances: Option<Table>,
    /// Each with its tables by [key](Tables::KEYS).
    pub(super) profiles: Vec<(String, [Option<Table>; 3])>,
}

impl Keywords {
    pub(super) fn new(given: &Bound<PyDict>, known: &[&str]) -> PyResult<Self> {
        let mut keywords = Self::default();
        for (key, value) in given {
            let key: String = key.extract()?;
            check(&key, known)?;
            match &*key {
                _ if value.is_none() => {}
                "initial" => keywords.initial = Some(GivenPlan::new(&value, &key)?),
                "durations" => keywords.durations = Some(Table::new(&value, &key)?),
                "distances" => keywords.distances = Some(Table::new(&value, &key)?),
                "profiles" => keywords.profiles = profiles(&value)?,
                file if FILES.contains(&file)
                    && !(file == "stops" && value.is_instance_of::<PyList>()) =>
                {
                    keywords.plain.files.push((key.clone(), origin(&value, &key)?))
                }
                _ => keywords.plain.values.push((key.clone(), copied(&value, &key, MOST_LEVELS)?)),
            }
        }
        Ok(keywords)
    }

    /// Those that say how to solve.
    pub(super) fn options(&self, line: &super::job::Line) -> Result<Options, Error> {
        options::read(
            self,
            line.options.clone(),
            self.initial.as_ref().map(GivenPlan::read).transpose()?,
        )
    }
}

impl std::ops::Deref for Keywords {
    type Target = request::Keywords;

    fn deref(&self) -> &Self::Target {
        &self.plain
    }
}

fn profiles(given: &Bound<PyAny>) -> PyResult<Vec<(String, [Option<Table>; 3])>> {
    fn entries<'py>(
        value: &Bound<'py, PyAny>,
        place: &str,
    ) -> PyResult<Vec<(String, Bound<'py, PyAny>)>> {
        let mapping = value.cast::<PyMapping>().map_err(|_| misfit(value, place, "a mapping"))?;
        mapping
            .items()?
            .into_iter()
            .map(|pair| Ok((pair.get_item(0)?.str()?.extract()?, pair.get_item(1)?)))
            .collect()
    }
    let profile = |(name, own): (String, Bound<PyAny>)| {
        let (place, mut tables) = (format!("profiles.{name}"), [None, None, None]);
        for (key, table) in entries(&own, &place)? {
            check(&key, &Tables::KEYS)?;
            let slot = tables
                .iter_mut()
                .zip(Tables::KEYS)
                .find(|(_, own)| *own == key)
                .expect("it is known");
            *slot.0 = Some(Table::new(&table, &format!("{place}.{key}"))?);
        }
        Ok((name, tables))
    };
    entries(given, "profiles")?.into_iter().map(profile).collect()
}

pub(super) fn check(key: &str, known: &[&str]) -> PyResult<()> {
    let known = known.iter().copied();
    if known.clone().any(|name| name == key) {
        return Ok(());
    }
    let hint = did_you_mean(key, known).map(|hint| format!("; {hint}")).unwrap_or_default();
    Err(PyTypeError::new_err(format!("unexpected keyword argument {}{hint}", quoted(key))))
}

/// A plan that was solved here, or one that is still to be read.
pub(super) enum GivenPlan {
    Solved(Py<objects::Plan>),
    Written(Origin),
}

impl GivenPlan {
    pub(super) fn new(value: &Bound<PyAny>, key: &str) -> PyResult<Self> {
        match value.cast::<objects::Plan>() {
            Ok(plan) => Ok(Self::Solved(plan.clone().unbind())),
            Err(_) => origin(value, key).map(Self::Written),
        }
    }

    pub(super) fn read(&self) -> Result<StatedPlan, Error> {
        match self {
            Self::Solved(plan) => Ok((&plan.get().0).into()),
            Self::Written(origin) => read_plan_from(origin),
        }
    }
}

/// A length of time becomes text such as `90s`, a time of day `08:00:00`, and a date ISO 8601.
fn copied(value: &Bound<PyAny>, key: &str, levels: usize) -> PyResult<Json> {
    let inner = |item: Bound<PyAny>| match levels.checked_sub(1) {
        Some(levels) => copied(&item, key, levels),
        None => Err(misfit(&item, key, "fewer levels")),
    };
    if value.is_none() {
        Ok(Json::Null)
    } else if value.is_instance_of::<PyString>() {
        value.extract().map(Json::Text)
    } else if let Ok(flag) = value.extract::<bool>() {
        Ok(flag.into())
    } else if let Ok(count) = value.extract::<u64>() {
        Ok(count.into())
    } else if value.is_instance_of::<PyDelta>() {
        Ok(Json::Text(format!("{}s", value.call_method0("total_seconds")?.extract::<f64>()?)))
    } else if value.get_type().name()? == "timedelta64" {
        inner(value.call_method1("astype", ("timedelta64[us]",))?.call_method0("item")?)
    } else if value.is_instance_of::<PyTime>() || value.is_instance_of::<PyDate>() {
        Ok(Json::Text(value.str()?.extract()?))
    } else if let Ok(mapping) = value.cast::<PyMapping>() {
        let entry = |pair: Bound<PyAny>| {
            Ok((pair.get_item(0)?.str()?.extract()?, inner(pair.get_item(1)?)?))
        };
        mapping.items()?.into_iter().map(entry).collect::<PyResult<_>>().map(Json::Object)
    } else if let (Ok(items), false) = (value.try_iter(), value.is_instance_of::<PyBytes>()) {
        items.map(|item| inner(item?)).collect::<PyResult<_>>().map(Json::List)
    } else {
        let number = value.extract::<f64>().map(Json::from);
        number.map_err(|_| misfit(value, key, "a number, text or a list"))
    }
}
