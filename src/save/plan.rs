//! The files that a plan is saved to.

use std::io::{self, Write};
use std::path::Path;

use crate::formats::{Output, write};
use crate::model::{Context, Error, LatLon, Plan, Positions};

#[derive(Clone, Copy)]
enum Format {
    Json,
    Text,
    Tour,
    Sol,
    Csv,
    #[cfg(feature = "spreadsheets")]
    Xlsx,
    Html,
    GeoJson,
    Gpx,
}

const EXTENSIONS: &[(&str, Format)] = &[
    ("html", Format::Html),
    ("csv", Format::Csv),
    #[cfg(feature = "spreadsheets")]
    ("xlsx", Format::Xlsx),
    ("geojson", Format::GeoJson),
    ("gpx", Format::Gpx),
    ("json", Format::Json),
    ("txt", Format::Text),
    ("sol", Format::Sol),
    ("tour", Format::Tour),
];

pub(crate) struct PlanFile {
    pub(crate) output: Output,
    format: Format,
}

impl PlanFile {
    pub(crate) fn new(path: &Path) -> Result<Self, Error> {
        Ok(Self { format: super::format_of(path, EXTENSIONS)?, output: Output::new(path) })
    }

    /// Finds now whether the format can hold the plans of `problem`.
    #[cfg(feature = "cli")]
    pub(crate) fn check_format(&self, problem: &crate::model::Problem) -> Result<(), Error> {
        let checked = match self.format {
            Format::Tour => write::check_tour(problem),
            Format::Sol => write::check_sol(problem),
            Format::GeoJson | Format::Gpx => places(&problem.context).map(drop),
            _ => Ok(()),
        };
        checked.map_err(|error| error.in_file(self.output.name()))
    }

    pub(crate) fn write(&self, plan: &Plan) -> Result<(), Error> {
        let output = &self.output;
        let written = self
            .format
            .writer(plan, &output.file_name())
            .and_then(|fill| output.write(|out| fill(out)));
        written.map_err(|error| error.in_file(output.name()))
    }
}

type Writer<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

impl Format {
    /// Some formats hold the `name` of their file.
    fn writer<'a>(self, plan: &'a Plan, name: &str) -> Result<Writer<'a>, Error> {
        let text = |text: String| -> Writer { Box::new(move |out| writeln!(out, "{text}")) };
        let on_earth = |write: fn(&Plan, &[LatLon], &mut dyn Write) -> io::Result<()>| {
            places(&plan.context)
                .map(|places| -> Writer { Box::new(move |out| write(plan, places, out)) })
        };
        match self {
            Self::Json => Ok(text(plan.to_json())),
            Self::Text => Ok(text(plan.to_string())),
            Self::Html => Ok(text(plan.to_html())),
            Self::Csv => Ok(Box::new(|out| write::csv(plan, out))),
            #[cfg(feature = "spreadsheets")]
            Self::Xlsx => Ok(Box::new(|out| write::xlsx(plan, out))),
            Self::GeoJson => on_earth(write::geojson),
            Self::Gpx => on_earth(write::gpx),
            Self::Sol => write::sol(plan).map(text),
            Self::Tour => write::tour(plan, name).map(text),
        }
    }
}

/// The content of a file with this `extension`.
#[cfg(feature = "cli")]
pub(crate) fn plan_bytes(plan: &Plan, extension: &str) -> Result<Vec<u8>, Error> {
    let (name, mut bytes) = (format!("plan.{extension}"), Vec::new());
    let fill = super::format_of(name.as_ref(), EXTENSIONS)?.writer(plan, &name)?;
    fill(&mut bytes)
        .map(|()| bytes)
        .map_err(|error| Error::bad_input(format!("cannot write the plan: {error}")))
}

fn places(context: &Context) -> Result<&[LatLon], Error> {
    let (found, fix) = match &context.sites.positions {
        Some(Positions::Earth(places)) => return Ok(places),
        Some(Positions::Plane(_)) => ("only x and y", "save the plan as .html, which plots them"),
        None => ("none", "attach a list that has them with --stops"),
    };
    let cause = format!("the format needs latitudes and longitudes, but the problem has {found}");
    Err(Error::bad_input(cause).fix(fix))
}

impl Plan {
    /// Writes the plan in the format of the path's extension: a report as `.html`, the drivers'
    /// stop lists as `.csv` or `.xlsx`, the routes as `.geojson` or `.gpx`, or else `.json`, `.txt`,
    /// CVRPLIB's `.sol` or TSPLIB's `.tour`. If that fails, a file that was there stays whole.
    ///
    /// # Errors
    /// If the extension is unknown, the format cannot hold the plan, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        PlanFile::new(path.as_ref())?.write(self)
    }
}
