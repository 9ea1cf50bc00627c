//! Ctrl-C. Once the solver runs it asks for the best plan so far. Before that it ends the process,
//! since a read from a pipe or a terminal may never return.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::console;
use crate::model::{Error, ErrorKind};

#[derive(Default)]
pub(super) struct Interrupt {
    /// The handler holds this lock while it ends the process, so the solver cannot start meanwhile.
    cancel: Arc<Mutex<Option<Arc<AtomicBool>>>>,
}

impl Interrupt {
    /// Until [`hand_over`](Self::hand_over), Ctrl-C ends the process as a run without a plan ends.
    pub(super) fn install(json: bool) -> Self {
        let interrupt = Self::default();
        let cancel = Arc::clone(&interrupt.cancel);
        // Where no handler can be set, Ctrl-C still ends the process.
        let _ = ctrlc::set_handler(move || {
            match &*cancel.lock().unwrap_or_else(PoisonError::into_inner) {
                Some(flag) => flag.store(true, Relaxed),
                None => std::process::exit(give_up(json).into()),
            }
        });
        interrupt
    }

    /// The flag that Ctrl-C sets from now on.
    pub(super) fn hand_over(self) -> Arc<AtomicBool> {
        let mut cancel = self.cancel.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(cancel.insert(Arc::default()))
    }
}

fn give_up(json: bool) -> u8 {
    let error = Error::new(ErrorKind::NoPlanFound, "interrupted while reading the problem");
    console::print_status(&error, json);
    console::report(&error)
}
