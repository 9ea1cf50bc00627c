//! `fleetbound template`.

use std::path::PathBuf;

use super::console;
use crate::formats::{Output, all_roles, template};
use crate::model::Error;
use crate::model::wording::printable;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The workbook to write. One that exists is never replaced
    #[arg(value_name = "FILE", default_value = "day.xlsx")]
    file: PathBuf,

    /// The same, as a flag
    #[arg(short = 'o', long = "output", value_name = "FILE", conflicts_with = "file")]
    output: Option<PathBuf>,

    /// List the roles that --column takes, and write nothing
    #[arg(long, conflicts_with_all = ["file", "output"])]
    roles: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    if arguments.roles {
        let lists = all_roles().map(|(list, roles)| {
            let lines = roles.iter().map(|role| format!("\n  {:19}{}", role.key, role.help));
            format!("Of {list}:{}", lines.collect::<String>())
        });
        return console::print(lists.join("\n\n"));
    }
    let path = arguments.output.as_ref().unwrap_or(&arguments.file);
    let output = Output::new(path);
    let refuse = |cause, fix| Err(Error::bad_input(cause).in_file(output.name()).fix(fix));
    if path.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("xlsx")) {
        return refuse("a template is a workbook", "end its name in .xlsx");
    } else if path.exists() {
        return refuse("the file exists, and may hold your work", "choose another name");
    }
    output.write(|out| template(out))?;
    console::print(format!(
        "Saved {0}. Fill it in, and run: fleetbound solve {0}",
        printable(output.name())
    ))
}
