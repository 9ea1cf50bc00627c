//! One request to a server, with time-outs and a few retries.

use std::io::Read;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use ureq::Agent;
use ureq::tls::TlsConfig;

use super::address::Address;
use crate::model::wording::quoted;
use crate::model::{Error, LatLon};
use crate::roads::Watch;

/// The pause before each retry.
const PAUSES: [Duration; 2] = [Duration::from_millis(250), Duration::from_secs(1)];
/// The longest `Retry-After` that is waited for.
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
/// Unpacked. Far above any answer to what is asked.
const LARGEST_ANSWER: u64 = 64 << 20;

pub(super) enum Failure {
    /// The same may be asked in smaller parts.
    TooBig,
    /// A place has no road near it.
    NoSegment,
    Final(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}

/// What one attempt came to.
enum Attempt {
    Ended(Result<Vec<u8>, Failure>),
    /// Worth another, after at least this pause.
    Failed(Error, Duration),
    TimedOut,
}

#[derive(Deserialize)]
struct Verdict {
    code: String,
    message: Option<String>,
}

pub(super) struct Client {
    pub(super) address: Address,
    timeout: Duration,
    agent: Agent,
    /// The least time between two requests.
    pub(super) pace: Duration,
    last_request: std::sync::Mutex<Option<Instant>>,
    pub(super) is_geocoder: bool,
}

impl Client {
    pub(super) fn new(address: Address, timeout: Duration) -> Self {
        #[allow(deprecated, reason = "the provider that succeeds it may need cmake to build")]
        let cryptography = Arc::new(rustls::crypto::ring::default_provider());
        // With no proxy and no redirect, the places go to the named server alone.
        let config = Agent::config_builder()
            .proxy(None)
            .max_redirects(0)
            .http_status_as_error(false)
            .user_agent(concat!("fleetbound/", env!("CARGO_PKG_VERSION")))
            .tls_config(
                TlsConfig::builder().unversioned_rustls_crypto_provider(cryptography).build(),
            );
        Self {
            address,
            timeout,
            agent: config.build().new_agent(),
            pace: Duration::ZERO,
            last_request: Default::default(),
            is_geocoder: false,
        }
    }

    pub(super) fn paced(self, pace: Duration) -> Self {
        Self { pace, ..self }
    }

    fn check_url(&self) -> String {
        format!(
            "check that the URL names {} server",
            if self.is_geocoder { "a Nominatim" } else { "an OSRM" }
        )
    }

    pub(super) fn ask<T: DeserializeOwned>(
        &self,
        service: &str,
        places: &[LatLon],
        query: &str,
        watch: &Watch,
    ) -> Result<T, Failure> {
        let coordinates: Vec<_> =
            places.iter().map(|it| format!("{:.6},{:.6}", it.lon, it.lat)).collect();
        let url = self.address.url(service, &coordinates.join(";"), query);
        let body = self.fetch(&url, watch)?;
        let misshapen =
            |_| self.nonsense(&format!("it is no answer of the {service} service")).into();
        serde_json::from_slice(&body).map_err(misshapen)
    }

    pub(super) fn error(&self, cause: impl Into<String>) -> Error {
        Error::bad_input(cause).in_file(&self.address.shown)
    }

    pub(super) fn nonsense(&self, why: &str) -> Error {
        self.error(format!("the server's answer makes no sense: {why}")).fix(self.check_url())
    }

    pub(super) fn fetch(&self, url: &str, watch: &Watch) -> Result<Vec<u8>, Failure> {
        let (mut pauses, mut has_timed_out) = (PAUSES.into_iter(), false);
        loop {
            let mut last =
                self.last_request.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            last.map_or(Ok(()), |last| wait(self.pace.saturating_sub(last.elapsed()), watch))?;
            *last = Some(Instant::now());
            drop(last);
            let timeout = watch.time_left().map_or(self.timeout, |left| left.min(self.timeout));
            let (error, least_pause) = match self.attempt(url, timeout) {
                Attempt::Ended(outcome) => return outcome,
                Attempt::Failed(error, least_pause) => (error, least_pause),
                Attempt::TimedOut => {
                    // A slow server is asked only once more, since each try takes so long.
                    if std::mem::replace(&mut has_timed_out, true) {
                        pauses.by_ref().for_each(drop);
                    }
                    let cause = format!("the server timed out: no answer in {:?}", self.timeout);
                    (self.error(cause).fix("try later, or raise --osrm-timeout"), Duration::ZERO)
                }
            };
            watch.check()?;
            let pause = pauses.next().filter(|_| least_pause <= LONGEST_PAUSE).ok_or(error)?;
            wait(pause.max(least_pause), watch)?;
        }
    }

    fn attempt(&self, url: &str, timeout: Duration) -> Attempt {
        let signed =
            |request: ureq::RequestBuilder<_>, value| request.header("authorization", value);
        let request = self
            .address
            .authorization
            .iter()
            .fold(self.agent.get(url), signed)
            .config()
            .timeout_global(Some(timeout))
            .build();
        let mut response = match request.call() {
            Ok(response) => response,
            Err(error) => return self.broken(error),
        };
        let mut body = Vec::new();
        let mut reader = response.body_mut().as_reader().take(LARGEST_ANSWER);
        if let Err(error) = reader.read_to_end(&mut body) {
            return self.broken(error.into());
        }
        let status = response.status();
        let refusal = |fix: &str| self.error(format!("the server answered HTTP {status}")).fix(fix);
        let error = match (status.as_u16(), serde_json::from_slice::<Verdict>(&body)) {
            (408 | 429 | 500..=599, _) => {
                let header = response.headers().get("retry-after");
                let pause = header.and_then(|it| retry_after(it.to_str().ok()?));
                return Attempt::Failed(refusal("try later"), pause.unwrap_or_default());
            }
            (413 | 414 | 431, _) => return Attempt::Ended(Err(Failure::TooBig)),
            (401 | 403, _) => refusal("check the name and password, or the key, in the URL"),
            (300..=399, _) => refusal("no redirect is followed: give the URL that it leads to"),
            (200, _) if self.is_geocoder => return Attempt::Ended(Ok(body)),
            (200, Ok(verdict)) if verdict.code == "Ok" => return Attempt::Ended(Ok(body)),
            (_, Ok(verdict)) => return Attempt::Ended(Err(self.refused(verdict))),
            (200, Err(_)) => self.nonsense("it is not OSRM's JSON"),
            (_, Err(_)) => refusal(&self.check_url()),
        };
        Attempt::Ended(Err(error.into()))
    }

    fn refused(&self, Verdict { code, message }: Verdict) -> Failure {
        match code.as_str() {
            "TooBig" => return Failure::TooBig,
            "NoSegment" => return Failure::NoSegment,
            _ => {}
        }
        // A server may repeat the request in its own words.
        let is_safe = !self.address.may_hold_secrets;
        let is_word = code.bytes().all(|letter| letter.is_ascii_alphabetic());
        let words = [Some(code).filter(|_| is_safe || is_word), message.filter(|_| is_safe)];
        let words: String = words.iter().flatten().map(|it| format!(": {}", quoted(it))).collect();
        self.error(format!("the server refused the request{words}")).fix(self.check_url()).into()
    }

    /// The library's own messages may hold the URL, so only those of the system and of TLS are shown.
    fn broken(&self, error: ureq::Error) -> Attempt {
        let unreachable = |why: &dyn std::fmt::Display| {
            self.error(format!("the connection to the server failed: {why}"))
                .fix("check the URL, and that the server is running")
        };
        let error = match error {
            ureq::Error::Timeout(_) => return Attempt::TimedOut,
            ureq::Error::Io(error) => return Attempt::Failed(unreachable(&error), Duration::ZERO),
            ureq::Error::HostNotFound => unreachable(&"its name is unknown"),
            ureq::Error::ConnectionFailed => unreachable(&"it does not answer"),
            ureq::Error::Rustls(error) => unreachable(&error),
            _ => self.nonsense("it is not well-formed HTTP"),
        };
        Attempt::Ended(Err(error.into()))
    }
}

fn wait(pause: Duration, watch: &Watch) -> Result<(), Error> {
    let began = Instant::now();
    while began.elapsed() < pause {
        std::thread::sleep(Duration::from_millis(25));
        watch.check()?;
    }
    Ok(())
}

/// From seconds, or from a date.
fn retry_after(header: &str) -> Option<Duration> {
    let until = || {
        let date = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(header).ok()?;
        Duration::from_secs(date.as_second().try_into().ok()?)
            .checked_sub(std::time::UNIX_EPOCH.elapsed().ok()?)
    };
    header.parse().ok().map(Duration::from_secs).or_else(until)
}
