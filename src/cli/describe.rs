//! `fleetbound schema` and `fleetbound completions`: what editors and shells need to know.

use clap::CommandFactory;
use clap_complete::Shell;

use super::console;
use crate::formats::schema;
use crate::model::Error;

const COMPLETION_EXAMPLES: &str = "\
Examples:
  fleetbound completions bash > ~/.local/share/bash-completion/completions/fleetbound
  fleetbound completions fish > ~/.config/fish/completions/fleetbound.fish
  source <(fleetbound completions zsh)";

#[derive(clap::Args)]
pub(super) struct SchemaArguments {
    /// Which kind of file to describe
    document: Document,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Document {
    Problem,
    Plan,
}

#[derive(clap::Args)]
#[command(after_help = COMPLETION_EXAMPLES)]
pub(super) struct CompletionArguments {
    /// The shell to write the script for
    shell: Shell,
}

pub(super) fn schema(arguments: &SchemaArguments) -> Result<(), Error> {
    console::print(match arguments.document {
        Document::Problem => schema::problem(),
        Document::Plan => schema::plan(),
    })
}

pub(super) fn completions(arguments: &CompletionArguments) -> Result<(), Error> {
    // The generator panics where it cannot write, as on a closed pipe.
    let (mut command, mut script) = (super::Arguments::command(), Vec::new());
    clap_complete::generate(arguments.shell, &mut command, "fleetbound", &mut script);
    console::stream(|out| out.write_all(&script))
}
