//! Standard output and standard error. Unlike `println!`, nothing here panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::formats::failure_json;
use crate::model::wording::printable;
use crate::model::{Error, ErrorKind};

/// Standard output gets one result at most.
static HAS_PRINTED: AtomicBool = AtomicBool::new(false);

/// Prints a result on standard output. A reader that has left, as `head` does, is no fault.
pub(super) fn print(result: impl Display) -> Result<(), Error> {
    stream(|out| writeln!(out, "{result}"))
}

/// Prints what `fill` writes, as [`print`] does.
pub(super) fn stream(fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    HAS_PRINTED.store(true, Relaxed);
    let mut stdout = io::BufWriter::new(io::stdout().lock());
    match fill(&mut stdout).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::bad_input(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints one line on standard error.
pub(super) fn remark(label: &str, text: &str) {
    write_to_stderr(&format!("{label}: {}\n", printable(text)));
}

pub(super) fn notes(notes: &[String]) {
    notes.iter().for_each(|note| remark("note", note));
}

pub(super) fn write_to_stderr(text: &str) {
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Under `--json`, a run that ends without a plan still answers on standard output.
pub(super) fn print_status(error: &Error, json: bool) {
    if json && error.kind() != ErrorKind::Rejected && !HAS_PRINTED.load(Relaxed) {
        // The exit code and standard error tell the same, should this fail.
        let _ = print(failure_json(error, error.kind().code()));
    }
}

/// Tells the user of `error`, and gives its exit code.
pub(super) fn report(error: &Error) -> u8 {
    let (label, code) = match error.kind() {
        ErrorKind::Rejected => ("invalid plan", 1),
        ErrorKind::Internal => ("internal error", 1),
        ErrorKind::BadInput => ("error", 2),
        ErrorKind::Impossible => ("impossible", 3),
        ErrorKind::NoPlanFound => ("no plan", 4),
    };
    remark(label, &error.to_string());
    code
}
