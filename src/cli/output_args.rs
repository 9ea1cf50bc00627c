//! The arguments that say where a plan goes, and its way there.

use std::path::{Path, PathBuf};

use super::console;
use crate::formats::{Output, is_stdin};
use crate::model::{Clock, Error, Plan, Problem, ProblemBuilder};
use crate::save::PlanFile;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArguments {
    /// Print the plan as JSON
    #[arg(long)]
    pub(super) json: bool,

    /// Also save the plan: a report with a map (.html), the drivers' stop lists (.csv, .xlsx),
    /// .geojson, .gpx, .json, .txt or a TSPLIB .tour. Can be repeated
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    files: Vec<PathBuf>,

    /// When the vehicles leave, such as 08:00. It adds times of arrival
    #[arg(long, value_name = "TIME")]
    depart: Option<Clock>,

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
    /// of `inputs` is the problem.
    pub(super) fn destinations(&self, inputs: &[&Path]) -> Result<Destinations<'_>, Error> {
        let files: Vec<_> =
            self.files.iter().map(|path| PlanFile::new(path)).collect::<Result<_, _>>()?;
        files.iter().try_for_each(|file| file.output.check_path(inputs))?;
        if let Some(path) = &self.certificate {
            let output = Output::new(path);
            output.check_path(inputs)?;
            if is_stdin(path) || files.iter().any(|file| file.output.collides_with(&output)) {
                return Err(Error::bad_input("the certificate needs a file of its own")
                    .in_file(output.name())
                    .fix("choose another name"));
            }
        }
        Ok(Destinations { arguments: self, files })
    }
}

impl Destinations<'_> {
    /// Builds the problem, and refuses it if a destination cannot hold its plans.
    pub(super) fn build(&self, builder: ProblemBuilder) -> Result<Problem, Error> {
        let departure = self.arguments.depart.map(Clock::since_midnight);
        let problem = departure.into_iter().fold(builder, ProblemBuilder::depart_at).build()?;
        self.files.iter().try_for_each(|file| file.check_format(&problem))?;
        Ok(problem)
    }

    /// Saves and prints the plan. One destination that fails does not cost the user the others.
    pub(super) fn deliver(&self, plan: &Plan) -> Result<(), Error> {
        let OutputArguments { json, certificate, .. } = self.arguments;
        let mut deliveries: Vec<_> = self.files.iter().map(|file| file.write(plan)).collect();
        let evidence = plan.certificate().zip(certificate.as_ref());
        deliveries.extend(evidence.map(|(certificate, path)| certificate.save(path)));
        deliveries.push(if *json { console::print(plan.to_json()) } else { console::print(plan) });
        deliveries.into_iter().collect()
    }
}
