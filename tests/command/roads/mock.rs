//! A stand-in for an OSRM server, on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use serde_json::{Value, json};

pub(super) struct Mock {
    port: u16,
    /// The head of each request.
    requests: Arc<Mutex<Vec<String>>>,
    thread: Option<JoinHandle<()>>,
}

impl Mock {
    /// `answer` gets a request's number and head. With `None` it leaves the client waiting.
    pub(super) fn start(answer: impl Fn(usize, &str) -> Option<String> + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        let requests = Arc::<Mutex<Vec<String>>>::default();
        let log = Arc::clone(&requests);
        let thread = thread::spawn(move || {
            let mut waiting = Vec::new();
            for (number, mut stream) in listener.incoming().map(Result::unwrap).enumerate() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head = lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
                if head == "STOP" {
                    return;
                }
                log.lock().unwrap().push(head.clone());
                match answer(number, &head) {
                    Some(answer) => drop(stream.write_all(answer.as_bytes())),
                    None => waiting.push(stream),
                }
            }
        });
        Self { port, requests, thread: Some(thread) }
    }

    pub(super) fn always(answer: String) -> Self {
        Self::start(move |_, _| Some(answer.clone()))
    }

    pub(super) fn host(&self) -> String {
        format!("127.0.0.1:{}", self.port)
    }

    pub(super) fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

impl Drop for Mock {
    fn drop(&mut self) {
        if TcpStream::connect(self.host()).and_then(|mut it| it.write_all(b"STOP\r\n\r\n")).is_ok()
        {
            let _ = self.thread.take().map(JoinHandle::join);
        }
    }
}

/// `status` may be followed by lines of the header.
pub(super) fn http(status: &str, body: impl ToString) -> String {
    let body = body.to_string();
    format!(
        "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}",
        body.len()
    )
}

/// The longitude and latitude of each place that a table request lists under `key`.
pub(super) fn places(head: &str, key: &str) -> Vec<[f64; 2]> {
    let (path, query) = head.split(' ').nth(1).unwrap().split_once('?').unwrap();
    let place =
        |text: &str| <[&str; 2]>::from(text.split_once(',').unwrap()).map(|it| it.parse().unwrap());
    let all: Vec<[f64; 2]> = path.rsplit('/').next().unwrap().split(';').map(place).collect();
    let list = query.split('&').find_map(|pair| pair.strip_prefix(key)?.strip_prefix('=')).unwrap();
    list.split(';').map(|index| all[index.parse::<usize>().unwrap()]).collect()
}

/// A place's number, where they lie 100 m apart from the origin eastward.
fn number(place: [f64; 2]) -> f64 {
    ((place[0] - 30.0) * 1111.95).round()
}

/// From place `from` to `to` takes 1000 `from` + `to` + 0.5 seconds, and is twice as many metres.
/// No way leads from 1 to 2. All roads are on the equator.
pub(super) fn table_answer(head: &str) -> String {
    let (sources, destinations) = (places(head, "sources"), places(head, "destinations"));
    let (key, factor) =
        if head.contains("=distance") { ("distances", 2.0) } else { ("durations", 1.0) };
    let cell = |from, to| {
        ((from, to) != (1.0, 2.0)).then(|| factor * (1000.0 * f64::abs(from) + f64::abs(to) + 0.5))
    };
    let row = |&from: &_| {
        destinations.iter().map(|&to| cell(number(from), number(to))).collect::<Value>()
    };
    let waypoints = destinations.iter().map(|to| json!({"distance": 111_195.0 * to[1].abs()}));
    let rows: Value = sources.iter().map(row).collect();
    http("200 OK", json!({"code": "Ok", key: rows, "destinations": waypoints.collect::<Value>()}))
}
