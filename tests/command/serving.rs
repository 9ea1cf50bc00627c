//! `fleetbound serve`, on a port of its own.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{BINARY, Folder, PROBLEM_V1, random_costs};

pub struct Server {
    process: Child,
    pub address: String,
}

#[derive(Debug)]
struct Answer {
    status: u16,
    head: String,
    body: String,
}

impl Answer {
    fn of(mut stream: TcpStream) -> Self {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Self { status: head[9..12].parse().unwrap(), head: head.to_lowercase(), body: body.into() }
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }

    fn fault(&self) -> (u16, Value) {
        (self.status, self.json()["error"]["code"].clone())
    }
}

impl Server {
    pub fn start(flags: &str, token: &str) -> Self {
        let mut command = Command::new(BINARY);
        command
            .arg("serve")
            .args(flags.split_whitespace())
            .args((!flags.contains("--port")).then_some("--port=0"))
            .env("FLEETBOUND_TOKEN", token);
        let (mut process, mut line) =
            (command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap(), String::new());
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Self { process, address: line.split('/').nth(2).unwrap().into() }
    }

    /// In HTTP/1.0, whose streams have no chunks.
    fn send(&self, target: &str, headers: &str, body: &str) -> TcpStream {
        let (mut stream, host) =
            (TcpStream::connect(&self.address).unwrap(), format!("Host: {}\r\n", self.address));
        let host = if headers.contains("Host") { "" } else { &host };
        write!(
            stream,
            "{target} HTTP/1.0\r\n{host}{headers}Content-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
        stream
    }

    fn post(&self, path: &str, body: &Value) -> Answer {
        Answer::of(self.send(&format!("POST {path}"), "", &body.to_string()))
    }

    fn get(&self, path: &str) -> Answer {
        Answer::of(self.send(&format!("GET {path}"), "", ""))
    }

    fn wait_for(&self, metric: &str) {
        let is_there = |_: &u32| {
            self.get("/metrics").body.contains(metric) || {
                std::thread::sleep(Duration::from_millis(50));
                false
            }
        };
        assert!((0..1200).any(|it| is_there(&it)), "{metric}");
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

fn problem(options: Value) -> Value {
    let mut problem: Value = serde_json::from_str(PROBLEM_V1).unwrap();
    problem["options"] = options;
    problem
}

/// No run proves it, so it takes all its time.
fn endless(seconds: f64) -> String {
    json!({"costs": random_costs(120), "vehicles": 7, "objective": "longest", "options": {"time_limit": seconds, "threads": 1}}).to_string()
}

#[test]
fn each_route_answers_as_the_command_does() {
    let (server, folder) =
        (Server::start("--osm examples/town.osm.pbf", ""), Folder::with(PROBLEM_V1));
    let mut request = problem(json!({"certificate": true}));
    let plan = server.post("/v1/solve", &request).json();
    assert_eq!(plan["routes"], folder.plan("")["routes"]);
    (request["certificate"], request["plan"]) = (plan["certificate"].clone(), plan.clone());
    assert_eq!(server.post("/v1/verify", &request).json()["confirmed_bound"], plan["lower_bound"]);
    assert_eq!(server.post("/v1/price", &request).json()["value"], plan["value"]);
    assert_eq!(
        server.post("/v1/solve", &problem(json!({"initial": plan, "keep": "order"}))).json()["changes"]
            ["moved"],
        json!([])
    );
    assert!(server.post("/v1/solve?format=csv", &request).body.starts_with("vehicle,order"));

    let file =
        |name: &str| json!({"text": std::fs::read_to_string(format!("examples/{name}")).unwrap()});
    let lists = json!({"files": {"problem": file("stops.csv")}, "options": {"sizes": [1, 2], "iterations": 10}});
    assert_eq!(server.post("/v1/sweep", &lists).json()["rows"][1]["vehicles"], 2);
    assert!(server.post("/v1/sweep?format=csv", &lists).body.contains("vehicles,"));
    assert_eq!(server.post("/v1/sweep?format=gpx", &lists).status, 400);
    let mut under_way = lists.clone();
    under_way["options"]["now"] = json!("10:00");
    assert!(server.post("/v1/sweep", &under_way).body.contains("plans the whole day anew"));
    assert_eq!(server.post("/v1/matrix", &lists).json()["unit"], "seconds");
    assert_eq!(server.post("/v1/inspect", &lists).json()["faults"], json!([]));
    assert_eq!(
        server.post("/", &serde_json::from_str(crate::vroom::REQUEST).unwrap()).json()["summary"]["cost"],
        3660
    );
    assert_eq!(
        (server.get("/health").status, &server.get("/openapi.json").json()["openapi"]),
        (200, &json!("3.1.0"))
    );
}

#[test]
fn a_matrix_under_revisit_holds_the_shortest_paths() {
    let request = json!({"costs": [[0, 1, 9], [1, 0, 1], [9, 1, 0]], "options": {"revisit": true}});
    let costs = &Server::start("", "").post("/v1/matrix", &request).json()["costs"];
    assert_eq!(costs, &json!([[0, 1, 2], [1, 0, 1], [2, 1, 0]]));
}

#[test]
fn an_error_has_a_code_a_path_and_no_flag() {
    let server = Server::start("--max-body 1 --max-tasks 50", "");
    let answer = server
        .post("/v1/solve", &json!({"costs": [[0, 1], [1, 0]], "vehicles": [{"start": "nowhere"}]}));
    assert_eq!(
        (answer.fault(), &answer.json()["error"]["path"]),
        ((400, json!("bad_input")), &json!("vehicles[0].start"))
    );
    let impossible = server.post("/v1/solve", &problem(json!({"max_route": 1})));
    assert_eq!(impossible.fault(), (422, json!("impossible")));
    assert!(
        impossible.body.contains("options.allow_unserved") && !impossible.body.contains("--"),
        "{impossible:?}"
    );
    for key in ["osm", "osrm", "stops", "fleet", "initial"] {
        assert_eq!(
            server.post("/v1/solve", &problem(json!({key: "examples/town.json"}))).status,
            400,
            "{key}"
        );
    }
    assert!(
        server
            .post("/v1/solve", &json!({"costs": random_costs(51)}))
            .body
            .contains("this server takes 50")
    );
    assert_eq!(
        server.post("/v1/solve", &json!({"costs": random_costs(600)})).fault(),
        (413, json!("too_large"))
    );
    assert_eq!(
        [
            server.get("/v1/solve").status,
            server.get("/nothing").status,
            server.post("/", &json!({})).status
        ],
        [405, 404, 400]
    );
    let refused = Folder::with("{\"costs\": 3}").solve("--json").exits(2, "costs").json();
    assert_eq!(refused["error"]["code"], "bad_input");
}

#[test]
fn only_those_who_may_call_are_answered() {
    Folder::with("").run("serve --host 0.0.0.0 --port 0").refuses("FLEETBOUND_TOKEN");
    let server = Server::start("--allow-origin https://friend.example", "sesame");
    let ask = |headers: &str| Answer::of(server.send("POST /v1/solve", headers, PROBLEM_V1));
    let token = "Authorization: Bearer sesame\r\n";
    let others =
        ["Origin: https://other.example\r\n", "Origin: null\r\n", "Host: other.example\r\n"]
            .map(|it| ask(&format!("{token}{it}")).status);
    assert_eq!(
        (others, ["", "Authorization: Bearer sesam\r\n", token].map(|it| ask(it).status)),
        ([403; 3], [401, 401, 200])
    );
    assert!(
        ask(&format!("{token}Origin: https://friend.example\r\n"))
            .head
            .contains("access-control-allow-origin: https://friend.example")
    );
    assert_eq!([server.get("/health").status, server.get("/metrics").status], [200, 401]);
}

#[test]
fn a_full_server_refuses_a_dropped_call_ends_and_a_signal_gives_the_best_plan() {
    let mut server = Server::start("--max-runs 1 --queue 0 --max-time 1000 --client-timeout 2", "");
    let abandoned = server.send("POST /v1/solve", "", &endless(1000.0));
    server.wait_for("fleetbound_running 1");
    let refused = server.post("/v1/solve", &problem(Value::Null));
    assert!(
        refused.fault() == (429, json!("busy")) && refused.head.contains("retry-after"),
        "{refused:?}"
    );
    drop(abandoned);
    server.wait_for("fleetbound_running 0");
    assert_eq!(
        TcpStream::connect(&server.address).unwrap().read(&mut [0; 1]).unwrap(),
        0,
        "an idle client is let go"
    );

    let mut lines = BufReader::new(server.send("POST /v1/solve?stream=true", "", &endless(1000.0)))
        .lines()
        .map(Result::unwrap);
    let first: Value =
        serde_json::from_str(&lines.find(|line| line.starts_with("{\"plan\"")).unwrap()).unwrap();
    assert!(Command::new("kill").arg(server.process.id().to_string()).status().unwrap().success());
    let last: Value = serde_json::from_str(&lines.last().unwrap()).unwrap();
    assert!(
        last["result"]["stopped_by"] == "interrupt"
            && last["result"]["value"].as_f64() <= first["plan"]["value"].as_f64(),
        "{last}"
    );
    assert!(server.process.wait().unwrap().success());
}
