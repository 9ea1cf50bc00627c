//! A request that has its turn: its body, what its query asks for, and the limits of its run.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::Server;
use super::reply::JSON;
use super::stream::Stream;
use crate::model::wording::{listed, quoted};
use crate::model::{Error, Options};
use crate::request::{Envelope, option_keys, options};

/// A run without a limit ends by then, as the command's does.
const USUAL_CAP: Duration = Duration::from_secs(30);

/// One in which a plan can be had.
pub(super) struct Format {
    pub(super) name: &'static str,
    pub(super) media: &'static str,
}

const fn format(name: &'static str, media: &'static str) -> Format {
    Format { name, media }
}

pub(super) const FORMATS: &[Format] = &[
    format("json", JSON),
    format("view", JSON),
    format("html", "text/html; charset=utf-8"),
    format("csv", "text/csv; charset=utf-8"),
    format("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    format("geojson", "application/geo+json"),
    format("gpx", "application/gpx+xml"),
    format("txt", "text/plain; charset=utf-8"),
    format("sol", "text/plain; charset=utf-8"),
    format("tour", "text/plain; charset=utf-8"),
];

pub(super) struct Call {
    pub(super) server: Arc<Server>,
    pub(super) body: Vec<u8>,
    pub(super) format: &'static Format,
    /// Only if the query asks for one.
    pub(super) stream: Option<Stream>,
    /// The clock and the cancel flag.
    pub(super) options: Options,
}

impl Call {
    pub(super) fn new(
        server: Arc<Server>,
        query: &str,
        body: Vec<u8>,
        cancel: Arc<AtomicBool>,
        stream: Stream,
    ) -> Result<Self, Error> {
        let given =
            |key: &str| query.split('&').find_map(|it| it.strip_prefix(key)?.strip_prefix('='));
        let name = given("format").unwrap_or("json");
        let Some(format) = FORMATS.iter().find(|it| it.name == name) else {
            let names = listed(FORMATS.iter().map(|it| quoted(it.name)), "or");
            return Err(Error::bad_input("there is no such format")
                .at("format")
                .fix(format!("give {names}")));
        };
        let stream = (given("stream") == Some("true")).then_some(stream);
        if stream.is_some() && format.media != JSON {
            return Err(Error::bad_input("a stream is of JSON")
                .at("format")
                .fix("leave out one of the two"));
        }
        let options = Options { started: Some(Instant::now()), ..Options::new() }.cancel_on(cancel);
        Ok(Self { server, body, format, stream, options })
    }

    pub(super) fn open(&self) -> Result<(Envelope, Options), Error> {
        let envelope = Envelope::read(&self.body, &option_keys())?;
        let mut options =
            options::read(&envelope.options, self.options.clone(), envelope.initial()?)?;
        if let Some(stream) = &self.stream {
            options = options.on_progress(stream.progress_sink());
        }
        Ok((envelope, self.fitted(options)))
    }

    /// Within the server's limits. By default, the runs of the moment share the cores.
    pub(super) fn fitted(&self, options: Options) -> Options {
        let (settings, cores) =
            (&self.server.settings, std::thread::available_parallelism().map_or(1, usize::from));
        let share =
            (cores / (settings.runs - self.server.running.available_permits()).max(1)).max(1);
        let time_limit = options
            .time_limit
            .or(options.iterations.map(|_| settings.most_time))
            .map(|it| it.min(settings.most_time));
        let time_cap = Some(options.time_cap.unwrap_or(USUAL_CAP).min(settings.most_time));
        Options {
            threads: Some(options.threads.map_or(share, |it| it.min(cores))),
            time_limit,
            time_cap,
            ..options
        }
    }
}
