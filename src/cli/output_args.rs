//! The arguments that say where a plan goes, and its way there.

use std::path::{Path, PathBuf};

use super::console;
use super::outputs::{check_outputs, every, files_at};
use crate::formats::Output;
use crate::model::{Error, Plan, Problem, ProblemBuilder};
use crate::save::PlanFile;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArguments {
    /// Print the plan as JSON
    #[arg(long)]
    pub(super) json: bool,

    /// Also save the plan: a report with a map (.html), the drivers' stop lists (.csv, .xlsx),
    /// .geojson, .gpx, .json, .txt, .sol or a TSPLIB .tour. Can be repeated
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Save the evidence for the lower bound, which verify --certificate checks
    #[arg(long, value_name = "FILE")]
    pub(super) certificate: Option<PathBuf>,

    /// Show no progress and no notes
    #[arg(short, long)]
    pub(super) quiet: bool,
}

/// Where a plan goes. Each path has been tried.
pub(super) struct Destinations<'a> {
    arguments: &'a OutputArguments,
    files: Vec<PlanFile>,
}

impl OutputArguments {
    /// Refuses a path that cannot be written, or is one of the files that the run reads. The first
    /// of `inputs` is the problem. Only a plan may replace the `initial` one. The run
    /// may `also` write another file.
    pub(super) fn destinations(
        &self,
        inputs: &[&Path],
        initial: Option<&Path>,
        also: Option<&Output>,
    ) -> Result<Destinations<'_>, Error> {
        let files = files_at(&self.files, PlanFile::new)?;
        let plans = files.iter().map(|file| &file.output);
        let kept = initial.filter(|initial| !plans.clone().any(|plan| plan.replaces(initial)));
        let certificate = self.certificate.as_deref().map(Output::new);
        check_outputs(plans.chain(&certificate).chain(also), &[inputs, kept.as_slice()].concat())?;
        Ok(Destinations { arguments: self, files })
    }
}

impl Destinations<'_> {
    /// Builds the problem, and refuses it if a destination cannot hold its plans.
    pub(super) fn build(&self, builder: ProblemBuilder) -> Result<Problem, Error> {
        let problem = builder.build()?;
        self.files.iter().try_for_each(|file| file.check_format(&problem))?;
        Ok(problem)
    }

    /// Saves and prints the plan.
    pub(super) fn deliver(&self, plan: &Plan) -> Result<(), Error> {
        let OutputArguments { json, certificate, .. } = self.arguments;
        let mut deliveries: Vec<_> = self.files.iter().map(|file| file.write(plan)).collect();
        let evidence = plan.certificate().zip(certificate.as_ref());
        deliveries.extend(evidence.map(|(certificate, path)| certificate.save(path)));
        deliveries.push(if *json { console::print(plan.to_json()) } else { console::print(plan) });
        every(deliveries).map(drop)
    }
}
