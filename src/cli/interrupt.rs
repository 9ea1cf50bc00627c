//! Ctrl-C, SIGTERM and SIGHUP. Once the solver runs, each asks for the best plan so far. Before that
//! it ends the process, since a read from a pipe or a terminal may never return.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::console;
use crate::formats::without_drafts;
use crate::model::{Error, ErrorKind};

#[derive(Default)]
pub(super) struct Interrupt {
    /// The handler holds this lock while it ends the process, so the solver cannot start meanwhile.
    cancel: Arc<Mutex<Option<Arc<AtomicBool>>>>,
}

impl Interrupt {
    /// Until [`hand_over`](Self::hand_over), a signal ends the process as a run without a plan ends.
    pub(super) fn install(json: bool) -> Self {
        let interrupt = Self::default();
        let cancel = Arc::clone(&interrupt.cancel);
        system::listen(true, move |_| {
            match &*cancel.lock().unwrap_or_else(PoisonError::into_inner) {
                Some(flag) => flag.store(true, Relaxed),
                None => without_drafts(|| std::process::exit(give_up(json).into())),
            }
        });
        interrupt
    }

    /// The flag that a signal sets from now on.
    pub(super) fn hand_over(self) -> Arc<AtomicBool> {
        let mut cancel = self.cancel.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(cancel.insert(Arc::default()))
    }
}

/// For a command that has no result so far: a signal ends it as usual, but leaves no draft behind.
pub(super) fn end_tidily() {
    system::listen(false, |signal| without_drafts(|| system::end_by(signal)));
}

fn give_up(json: bool) -> u8 {
    let error = Error::new(ErrorKind::NoPlanFound, "interrupted while reading the problem");
    console::print_status(&error, json);
    console::report(&error)
}

/// Where no handler can be set, a signal still ends the process.
#[cfg(unix)]
mod system {
    use libc::{SIGHUP, SIGINT, SIGTERM};

    /// A signal that is ignored, as under `nohup`, stays so. Only a command that `solves` always
    /// takes SIGINT, which a shell ignores for its background jobs.
    pub(super) fn listen(solves: bool, handler: impl Fn(i32) + Send + 'static) {
        let is_heeded = move |&signal: &i32| solves && signal == SIGINT || !is_ignored(signal);
        let heeded = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(is_heeded);
        let (ready, wait) = std::sync::mpsc::channel::<()>();
        // The handlers are set on their own thread, so that there are none if it cannot start.
        let _ = std::thread::Builder::new().spawn(move || {
            let signals = signal_hook::iterator::Signals::new(heeded);
            drop(ready);
            signals.map(|mut signals| signals.forever().for_each(handler))
        });
        let _ = wait.recv();
    }

    fn is_ignored(signal: i32) -> bool {
        // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only fills it.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action);
            action.sa_sigaction == libc::SIG_IGN
        }
    }

    pub(super) fn end_by(signal: i32) {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}

#[cfg(not(unix))]
mod system {
    /// How Windows ends a process on Ctrl-C.
    const STATUS_CONTROL_C_EXIT: i32 = 0xc000_013a_u32 as i32;

    pub(super) fn listen(_: bool, handler: impl Fn(i32) + Send + 'static) {
        let _ = ctrlc::set_handler(move || handler(STATUS_CONTROL_C_EXIT));
    }

    pub(super) fn end_by(status: i32) {
        std::process::exit(status);
    }
}
