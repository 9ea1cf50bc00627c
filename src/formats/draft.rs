//! A file that is being written, and is gone unless it is put in its place.
//!
//! On Linux it has no name until then, so it goes with its process however that ends. Elsewhere,
//! and on file systems that cannot do this, it is on a list that a signal's handler clears away.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A draft gets and loses its name only while this is locked.
static NAMED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn named() -> MutexGuard<'static, Vec<PathBuf>> {
    NAMED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every draft that has a name, and lets none get one while `end` runs.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn without_drafts<T>(end: impl FnOnce() -> T) -> T {
    let mut named = named();
    named.drain(..).for_each(|path| drop(fs::remove_file(path)));
    end()
}

pub(super) struct Draft {
    pub(super) file: File,
    /// Its name, or the one that it will have on the way to its place.
    path: PathBuf,
    is_named: bool,
}

impl Draft {
    /// It lies beside `target`, since only a rename within one file system is atomic.
    pub(super) fn beside(target: &Path) -> io::Result<Self> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let name =
            format!(".fleetbound-{}-{}.tmp", std::process::id(), COUNT.fetch_add(1, Relaxed));
        let path = target.with_file_name(name);
        match nameless::create(&target.with_file_name(".")) {
            Some(file) => Ok(Self { file, path, is_named: false }),
            None => Self::named(path),
        }
    }

    fn named(path: PathBuf) -> io::Result<Self> {
        let mut named = named();
        let file = File::create_new(&path)?;
        named.push(path.clone());
        Ok(Self { file, path, is_named: true })
    }

    pub(super) fn replace(self, target: &Path) -> io::Result<()> {
        self.file.sync_all()?;
        let mut named = named();
        if !self.is_named {
            named.push(self.path.clone());
            nameless::link(&self.file, &self.path)?;
        }
        fs::rename(&self.path, target)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        named().extract_if(.., |path| *path == self.path).for_each(|it| drop(fs::remove_file(it)));
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::ffi::CString;
    use std::os::fd::AsRawFd;
    use std::os::unix::{ffi::OsStrExt, fs::OpenOptionsExt};

    use super::*;

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    pub(super) fn create(folder: &Path) -> Option<File> {
        let file = File::options().write(true).custom_flags(libc::O_TMPFILE).open(folder);
        file.ok().filter(|file| Path::new(&handle(file)).exists())
    }

    pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
        let (old, new) = (CString::new(handle(file))?, CString::new(path.as_os_str().as_bytes())?);
        let (here, follow) = (libc::AT_FDCWD, libc::AT_SYMLINK_FOLLOW);
        // SAFETY: both strings end in a zero, and outlive the call.
        if unsafe { libc::linkat(here, old.as_ptr(), here, new.as_ptr(), follow) } == 0 {
            return Ok(());
        }
        // Some sandboxes allow no links.
        let mut copy = File::create_new(path)?;
        copy.set_permissions(file.metadata()?.permissions())?;
        io::copy(&mut File::open(handle(file))?, &mut copy).and_then(|_| copy.sync_all())
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::*;

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// Elsewhere it would clear away the drafts of other tests.
#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_named_draft_is_put_in_place_or_dropped_or_cleared_away() {
        let folder = tempfile::tempdir().unwrap();
        let count = || folder.path().read_dir().unwrap().count();
        let [kept, dropped, _open] =
            ["a", "b", "c"].map(|name| Draft::named(folder.path().join(name)).unwrap());
        kept.replace(&folder.path().join("plan")).unwrap();
        drop(dropped);
        assert_eq!((count(), without_drafts(count)), (2, 1));
        assert!(folder.path().join("plan").exists());
    }
}
