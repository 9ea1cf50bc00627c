//! Counts for Prometheus, and the log. Neither holds anything that a caller sent.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::Server;

/// In seconds.
const BUCKETS: [f64; 8] = [0.005, 0.025, 0.1, 0.5, 2.0, 10.0, 60.0, f64::INFINITY];
/// The status for a caller who has left, as nginx has it.
const ABANDONED: u16 = 499;

/// By route and status: the count in each bucket, and the seconds in all.
#[derive(Default)]
pub(super) struct Metrics(Mutex<BTreeMap<(&'static str, u16), Times>>);

type Times = ([u64; BUCKETS.len()], f64);

/// Counts and logs a request when it is dropped, as it also is when its caller leaves.
pub(super) struct Entry<'a> {
    server: &'a Server,
    route: &'static str,
    began: Instant,
    pub(super) status: u16,
    pub(super) bytes: usize,
}

impl<'a> Entry<'a> {
    pub(super) fn new(server: &'a Server, route: &'static str) -> Self {
        Self { server, route, began: Instant::now(), status: ABANDONED, bytes: 0 }
    }
}

impl Drop for Entry<'_> {
    fn drop(&mut self) {
        let (Self { server, route, status, bytes, .. }, seconds) =
            (&*self, self.began.elapsed().as_secs_f64());
        let mut counts = server.metrics.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (buckets, sum) = counts.entry((route, *status)).or_default();
        buckets
            .iter_mut()
            .zip(BUCKETS)
            .for_each(|(count, most)| *count += u64::from(seconds <= most));
        *sum += seconds;
        drop(counts);
        (server.settings.log)(&format!(
            "time={:.3} route={route} status={status} bytes={bytes} seconds={seconds:.4}\n",
            jiff::Timestamp::now()
        ));
    }
}

pub(super) fn text(server: &Server) -> String {
    let settings = &server.settings;
    let running = settings.runs - server.running.available_permits();
    let waiting = (settings.runs + settings.queue - server.admitted.available_permits())
        .saturating_sub(running);
    let mut text = String::new();
    for (name, about, value) in
        [("running", "Requests at work", running), ("waiting", "Requests in the queue", waiting)]
    {
        text += &format!(
            "# HELP fleetbound_{name} {about}.\n# TYPE fleetbound_{name} gauge\nfleetbound_{name} {value}\n"
        );
    }
    text += "# HELP fleetbound_request_seconds The time until a reply begins.\n# TYPE fleetbound_request_seconds histogram\n";
    for ((route, status), (buckets, sum)) in
        server.metrics.0.lock().unwrap_or_else(PoisonError::into_inner).iter()
    {
        let (labels, all) =
            (format!("route=\"{route}\",status=\"{status}\""), buckets[BUCKETS.len() - 1]);
        for (count, most) in buckets.iter().zip(BUCKETS) {
            text += &format!(
                "fleetbound_request_seconds_bucket{{{labels},le=\"{}\"}} {count}\n",
                most.to_string().replace("inf", "+Inf")
            );
        }
        text += &format!(
            "fleetbound_request_seconds_sum{{{labels}}} {sum}\nfleetbound_request_seconds_count{{{labels}}} {all}\n"
        );
    }
    text
}
