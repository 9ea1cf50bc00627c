//! The arguments that hold a plan to the one before it.

use super::values;
use crate::formats::typed_conditions;
use crate::model::{Error, Keep, Options, Problem};

#[derive(clap::Args)]
#[command(next_help_heading = "Re-planning")]
pub(super) struct ReplanArguments {
    /// Each stop of the initial plan stays with its vehicle, or in its order too
    #[arg(long, value_name = "WHAT", requires = "initial", value_parser = values::keyword::<Keep>())]
    keep: Option<Keep>,

    /// A stop of the initial plan changes vehicle only where that saves more than this
    #[arg(long, value_name = "COST", requires = "initial")]
    change_cost: Option<String>,

    /// The initial plan has been driven until this time, such as 09:30. What has begun stays, and
    /// each vehicle goes on from where it is, with the goods that it carries
    #[arg(long, value_name = "TIME", requires = "initial")]
    pub(super) now: Option<String>,

    /// This vehicle, or that of this driver, does no more work (repeatable)
    #[arg(long, value_name = "VEHICLE")]
    without: Vec<String>,
}

impl ReplanArguments {
    pub(super) fn applied_to(&self, options: Options, problem: &Problem) -> Result<Options, Error> {
        let options = Options { keep: self.keep, without: self.without.clone(), ..options };
        typed_conditions(options, problem, [self.change_cost.as_deref(), self.now.as_deref()])
    }
}
