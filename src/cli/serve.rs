//! `fleetbound serve`.

use std::net::{IpAddr, TcpListener};
use std::time::Duration;

use super::interrupt::Interrupt;
use super::road_args::RoadArguments;
use super::{console, values};
use crate::load::Source;
use crate::model::{Error, Options};
use crate::serve::{self, Settings};

/// Not a flag, since other users of the machine can read those.
const TOKEN: &str = "FLEETBOUND_TOKEN";

const EXAMPLES: &str = "\
Examples:
  fleetbound serve --osm examples/town.osm.pbf --open
  FLEETBOUND_TOKEN=secret fleetbound serve --host 0.0.0.0 --port 3000

GET /openapi.json describes the routes. On Ctrl-C or SIGTERM, each running request gets its best plan.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// 0 takes any that is free
    #[arg(long, default_value_t = 3000)]
    port: u16,

    /// The address to listen on. Any but the loopback needs FLEETBOUND_TOKEN to be set
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    host: IpAddr,

    /// Show the planner in the browser
    #[arg(long)]
    open: bool,

    /// Answer all who can reach the address, without a token
    #[arg(long)]
    no_token: bool,

    /// Let the pages of this site call, such as https://example.com, or * for all (repeatable)
    #[arg(long, value_name = "ORIGIN")]
    allow_origin: Vec<String>,

    /// On the loopback, also answer to this name, as a proxy passes it on (repeatable)
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,

    /// The largest body, in megabytes
    #[arg(long, value_name = "MB", default_value_t = 32, help_heading = "Limits")]
    max_body: u16,

    /// The most places, tasks or vehicles of a problem
    #[arg(long, value_name = "N", default_value_t = 3000, help_heading = "Limits")]
    max_tasks: usize,

    /// The longest run
    #[arg(long, value_name = "TIME", default_value = "60", value_parser = values::duration, help_heading = "Limits")]
    max_time: Duration,

    /// How many requests run at once [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..), help_heading = "Limits")]
    max_runs: Option<u16>,

    /// How many more wait, before the answer is 429 [default: four for each run]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    queue: Option<u16>,

    /// How long a client may take over its headers, and over its body
    #[arg(long, value_name = "TIME", default_value = "30", value_parser = values::duration, help_heading = "Limits")]
    client_timeout: Duration,

    #[command(flatten)]
    roads: RoadArguments,
}

pub(super) fn run(arguments: Arguments) -> Result<(), Error> {
    const DAY: Duration = Duration::from_secs(86_400);
    let Arguments { host, port, .. } = arguments;
    let token = std::env::var(TOKEN).ok().filter(|it| !it.is_empty());
    if !host.is_loopback() && token.is_none() && !arguments.no_token {
        return Err(Error::bad_input(format!("others can reach {host}, and there is no token"))
            .fix(format!("set {TOKEN}, or add --no-token")));
    }
    let taken = |error| {
        Error::bad_input(format!("cannot listen on port {port} of {host}: {error}"))
            .fix("choose another with --port")
    };
    let listener = TcpListener::bind((host, port)).map_err(taken)?;
    let source = arguments.roads.applied_to(Source::new(""), &Options::new(), false);
    source.prepare_roads()?;
    let runs = arguments
        .max_runs
        .map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from);
    let settings = Settings {
        source,
        token,
        origins: arguments.allow_origin,
        hosts: arguments.allow_host,
        most_bytes: usize::from(arguments.max_body) << 20,
        most_tasks: arguments.max_tasks,
        most_time: arguments.max_time.min(DAY),
        runs,
        queue: arguments.queue.map_or(4 * runs, usize::from),
        patience: arguments.client_timeout.min(DAY),
        log: console::write_to_stderr,
    };
    let (stop, url) = (
        Interrupt::install(false).hand_over(),
        format!("http://{}/", listener.local_addr().map_err(taken)?),
    );
    console::print(format!("Listening on {url}"))?;
    if arguments.open && open(&url).is_err() {
        console::remark("note", "no browser could be started: open that address in one");
    }
    serve::run(listener, settings, &stop)
}

fn open(url: &str) -> std::io::Result<()> {
    let program = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    let mut browser = std::process::Command::new(program).arg(url).spawn()?;
    std::thread::Builder::new().spawn(move || browser.wait()).map(drop)
}
