//! Runs the command in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_fleetbound");
pub const PROBLEM_V1: &str = include_str!("../fixtures/problem-v1.json");
pub const PLAN_V1: &str = include_str!("../fixtures/plan-v1.json");

/// A folder that holds a problem under the name `problem`.
pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(problem: impl AsRef<[u8]>) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("problem", problem);
        folder
    }

    pub fn with_json(problem: &Value) -> Self {
        Self::with(problem.to_string())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are split at spaces.
    pub fn run(&self, arguments: &str) -> Run {
        self.run_with_stdin(arguments, [])
    }

    pub fn run_with_stdin(&self, arguments: &str, stdin: impl Into<Vec<u8>>) -> Run {
        let mut command = assert_cmd::Command::new(BINARY);
        command.current_dir(&self.0).args(arguments.split_whitespace()).write_stdin(stdin);
        command.timeout(Duration::from_secs(120)).output().unwrap().into()
    }

    pub fn solve(&self, flags: &str) -> Run {
        self.run(&format!("solve problem {flags}"))
    }

    pub fn plan(&self, flags: &str) -> Value {
        self.solve(&format!("--json {flags}")).succeeds().json()
    }

    pub fn verify(&self, plan: impl ToString, flags: &str) -> Run {
        self.write("plan", plan.to_string());
        self.run(&format!("verify problem plan --json {flags}"))
    }

    /// The value of a valid plan.
    pub fn price(&self, plan: impl ToString, flags: &str) -> f64 {
        self.verify(plan, flags).succeeds().json()["value"].as_f64().unwrap()
    }
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), stdout, stderr }
    }
}

impl Run {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        self.exits(0, "")
    }

    #[track_caller]
    pub fn exits(self, code: i32, message: &str) -> Self {
        assert!(
            self.code == Some(code) && self.stderr.contains(message),
            "expected {code} and {message:?}: {self:#?}"
        );
        self
    }

    /// Bad input: one message, and no result.
    #[track_caller]
    pub fn refuses(self, message: &str) {
        let run = self.exits(2, message);
        assert!(run.stdout.is_empty() || run.json()["error"]["code"] == "bad_input", "{run:#?}");
    }

    #[track_caller]
    pub fn rejects(self, reason: &str) {
        let verdict = self.exits(1, reason).json();
        assert_eq!((&verdict["valid"], &verdict["value"]), (&json!(false), &Value::Null));
        assert!(verdict["reason"].as_str().unwrap().contains(reason));
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// A plan that states nothing but its paths.
pub fn bare_plan(paths: Value) -> Value {
    let routes = paths.as_array().unwrap().iter().map(|path| json!({"path": path}));
    json!({"routes": routes.collect::<Value>()})
}

pub fn paths(plan: &Value) -> Value {
    plan["routes"].as_array().unwrap().iter().map(|route| route["path"].clone()).collect()
}

/// Seeded asymmetric costs from 1 to 999.
pub fn random_costs(size: usize) -> Value {
    let mut rng = fastrand::Rng::with_seed(size as u64);
    (0..size).map(|_| (0..size).map(|_| rng.u32(1..1000)).collect::<Value>()).collect()
}

/// A TSPLIB problem of three nodes, whose best tour is 1, 2, 3 at a cost of 6. `extra` lines come
/// before the costs.
pub fn small_tsplib(extra: &str) -> String {
    format!(
        "NAME : small\nTYPE : ATSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EXPLICIT\n\
         EDGE_WEIGHT_FORMAT : FULL_MATRIX\n{extra}EDGE_WEIGHT_SECTION\n0 1 9\n8 0 2\n3 7 0\nEOF\n"
    )
}
