//! `fleetbound vroom`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::console;
use super::interrupt::Interrupt;
use super::outputs::check_outputs;
use crate::formats::vroom::Request;
use crate::formats::{Origin, Output};
use crate::load::Source;
use crate::model::{Error, Options};
use crate::request::guarded;
use crate::request::vroom::{Fault, answer, failure};

const EXAMPLES: &str = "\
Examples:
  fleetbound vroom -i examples/vroom.json -l 1

The exit code is the reply's code: 0, or 1 for an internal fault, 2 for bad input and 3 for the router.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The request itself [default: standard input]
    json: Option<String>,

    /// Read the request from this file
    #[arg(short, long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// Write the reply to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Stop after so many seconds
    #[arg(short, long, value_name = "SECONDS")]
    limit: Option<f64>,

    /// How many threads search [default: one per core]
    #[arg(short, long, value_name = "N")]
    threads: Option<usize>,

    /// Without a limit, how long to search: from 0 to 5 [default: 5]
    #[arg(short = 'x', long, value_name = "LEVEL")]
    explore: Option<usize>,

    /// Add each route's line and distances
    #[arg(short, long)]
    geometry: bool,

    /// Keep the vehicles' steps, choose their times, and list what they violate
    #[arg(short = 'c', long)]
    choose_eta: bool,

    /// The kind of router
    #[arg(short, long, value_parser = ["osrm"])]
    router: Option<String>,

    /// The router's host for a profile, which may carry a path [default: car:127.0.0.1]
    #[arg(short = 'a', long, value_name = "PROFILE:HOST")]
    host: Vec<String>,

    /// Its port [default: car:5000]
    #[arg(short, long, value_name = "PROFILE:PORT")]
    port: Vec<String>,

    /// Take the roads from an OpenStreetMap extract instead
    #[arg(long, value_name = "FILE", conflicts_with_all = ["host", "port", "router"])]
    osm: Option<PathBuf>,
}

impl Arguments {
    /// By profile, its server's URL.
    fn routers(&self) -> Vec<(String, String)> {
        fn split(text: &str) -> (&str, &str) {
            text.split_once(':').unwrap_or(("car", text))
        }
        let usual = self.osm.is_none().then_some("car");
        let url = |profile: &str| {
            let [host, port] = [&self.host, &self.port].map(|all| {
                all.iter().rev().map(|it| split(it)).find(|it| it.0 == profile).map(|it| it.1)
            });
            let (host, port) = (host.unwrap_or("127.0.0.1"), port.unwrap_or("5000"));
            let (host, path) = host.split_once('/').unwrap_or((host, ""));
            (
                profile.to_owned(),
                format!("http{}://{host}:{port}/{path}", if port == "443" { "s" } else { "" }),
            )
        };
        self.host.iter().chain(&self.port).map(|it| split(it).0).chain(usual).map(url).collect()
    }

    fn files(&self) -> Vec<&Path> {
        let request = self.input.as_deref().unwrap_or(Path::new("-"));
        [request].into_iter().chain(self.osm.as_deref()).collect()
    }

    fn request(&self) -> Result<Request, Error> {
        let output = self.output.as_deref().map(Output::new);
        check_outputs(&output, &self.files())?;
        let mut request = match (&self.input, &self.json) {
            (None, Some(json)) => Request::read(json.as_bytes()),
            (file, _) => Request::read(&Origin::Path(file.clone().unwrap_or("-".into())).bytes()?),
        }?;
        let flags = &mut request.options;
        flags.g = Some(self.geometry);
        flags.c = Some(self.choose_eta);
        flags.l = self.limit;
        flags.t = self.threads;
        flags.x = self.explore;
        Ok(request)
    }
}

/// Gives the exit code.
pub(super) fn run(arguments: &Arguments, started: Instant) -> u8 {
    let interrupt = Interrupt::install(false);
    let source = arguments.osm.iter().fold(Source::new(""), Source::osm);
    let answered = guarded(|| {
        let request = arguments.request()?;
        let options =
            Options { started: Some(started), ..Options::new() }.cancel_on(interrupt.hand_over());
        answer(request, source, &arguments.routers(), options, &|it| it)
    });
    let (code, reply) = match answered {
        Ok(reply) => (0, reply),
        Err(error) => {
            let (code, message) = (Fault::of(&error) as u8, error.to_string());
            console::remark("error", &message);
            (code, failure(code, &message))
        }
    };
    // The refusal may be that the output is one of the inputs.
    let file = arguments
        .output
        .as_deref()
        .map(Output::new)
        .filter(|it| !arguments.files().iter().any(|input| it.replaces(input)));
    file.map_or_else(|| console::print(&reply), |file| file.write_text(&reply))
        .map_or_else(|error| console::report(&error), |()| code)
}
