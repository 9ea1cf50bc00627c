//! Ctrl-C, other signals and closed pipes.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use serde_json::json;

use crate::support::{BINARY, Folder, PROBLEM_V1, Run, random_costs};

const SIGNALS: [&str; 3] = ["INT", "TERM", "HUP"];

/// A shell runs `prelude`, and then becomes the command.
fn spawn_after(prelude: &str, arguments: &str) -> Child {
    let mut command = Command::new("sh");
    command
        .args(["-c", &format!("{prelude}\nexec \"$0\" {arguments}"), BINARY])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn spawn(arguments: &str) -> Child {
    spawn_after("", arguments)
}

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

fn interrupt(signal: &str, child: Child) -> Run {
    send(signal, &child);
    child.wait_with_output().unwrap().into()
}

/// It writes more than a pipe holds, and so returns only once the command is reading.
fn wait_until_reading(child: &mut Child) -> std::process::ChildStdin {
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(&vec![b' '; 2 << 20]).unwrap();
    stdin
}

#[test]
fn a_signal_while_reading_exits_4() {
    for signal in SIGNALS {
        let mut child = spawn("solve - --json");
        let _open = wait_until_reading(&mut child);
        assert_eq!(interrupt(signal, child).exits(4, "interrupted").json()["status"], "unknown");
    }
}

#[test]
fn a_signal_while_solving_prints_and_saves_the_best_plan() {
    let problem = json!({"costs": random_costs(200)}).to_string();
    for signal in SIGNALS {
        let folder = Folder::with(&problem);
        let mut child = spawn_after(
            &format!("cd {:?}", folder.path("")),
            "solve problem --json -k 9 --objective longest -t 100 --threads 1 --no-rounding -o p.json",
        );
        // The note on the needless flag comes once the solver is in charge of signals.
        let mut note = String::new();
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut note).unwrap();
        assert!(note.starts_with("note: "), "{note}");

        let plan = interrupt(signal, child).succeeds().json();
        assert_eq!(plan["stopped_by"], "interrupt");
        assert_eq!(plan["value"], folder.price(folder.read("p.json"), ""));
    }
}

#[test]
fn a_hangup_that_was_ignored_stays_so() {
    let mut child = spawn_after("trap '' HUP", "solve - --json");
    let mut stdin = wait_until_reading(&mut child);
    send("HUP", &child);
    stdin.write_all(&vec![b' '; 2 << 20]).unwrap();
    drop(stdin);
    // It goes on to find that the file holds only blanks.
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn a_command_with_no_result_so_far_ends_by_the_signal() {
    let mut child = spawn("matrix -");
    let _open = wait_until_reading(&mut child);
    send("TERM", &child);
    assert_eq!(child.wait().unwrap().signal(), Some(15));
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_half_way_through_a_file_leaves_nothing_behind() {
    let folder = Folder::with_json(&json!({"costs": random_costs(200)}));
    // The signal for a file that grows too large comes in the midst of a write, and is not handled.
    let prelude = format!("cd {:?}; ulimit -c 0; ulimit -f 1", folder.path(""));
    for line in
        ["solve problem -t 0", "sweep problem -k 1..9 -t 0", "matrix problem", "generate hills"]
    {
        let run = spawn_after(&prelude, &format!("{line} -o out.json")).wait_with_output().unwrap();
        assert!(run.status.signal().is_some(), "{line}: {run:?}");
        assert_eq!(folder.path("").read_dir().unwrap().count(), 1, "{line}");
    }
}

#[test]
fn closed_pipes_change_no_exit_code() {
    for (problem, code) in [(PROBLEM_V1, 0), ("{", 2)] {
        let mut child = spawn("solve -");
        drop((child.stdout.take(), child.stderr.take()));
        child.stdin.take().unwrap().write_all(problem.as_bytes()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(code));
    }
}
