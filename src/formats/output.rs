//! Files that results are saved to. A file is replaced whole or not at all.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::draft::Draft;
use crate::model::Error;

type Sink<'a> = io::BufWriter<&'a File>;

/// As many in a row as Linux follows.
const MOST_LINKS: usize = 40;

pub(crate) struct Output {
    /// As the user gave it.
    name: String,
    /// With links followed, so that a link stays one.
    target: PathBuf,
}

impl Output {
    pub(crate) fn new(path: &Path) -> Self {
        // A link may lead to a file that is yet to be written.
        let follow = |link: &PathBuf| Some(link.with_file_name(fs::read_link(link).ok()?));
        let last = std::iter::successors(Some(path.into()), follow).take(MOST_LINKS).last();
        let target = fs::canonicalize(path).ok().or(last).unwrap_or_default();
        Self { name: path.display().to_string(), target }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The name without its folder.
    pub(crate) fn file_name(&self) -> String {
        self.target.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Whether both name one file, which need not exist yet.
    #[cfg(feature = "cli")]
    pub(crate) fn collides_with(&self, other: &Self) -> bool {
        let folder = |output: &Self| fs::canonicalize(output.target.with_file_name(".")).ok();
        self.target.file_name() == other.target.file_name() && folder(self) == folder(other)
            || self.replaces(&other.target)
    }

    /// Whether it is the file that `input` reads, by any name or link, or as standard input.
    #[cfg(feature = "cli")]
    pub(crate) fn replaces(&self, input: &Path) -> bool {
        use same_file::Handle;
        // Opening a named pipe would wait for a writer, or take what it writes.
        let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let read = match super::is_stdin(input) {
            true => Handle::stdin().ok(),
            false => open(super::origin::file_and_sheet(input).0),
        };
        read.is_some() && read == open(&self.target)
    }

    /// Finds now what would make [`write`](Self::write) fail.
    #[cfg(feature = "cli")]
    pub(crate) fn try_out(&self) -> Result<(), Error> {
        self.create_draft().map(drop).map_err(|error| self.unwritable(error))
    }

    /// Streams `content` and a line end into the file.
    pub(crate) fn write_text(&self, content: impl Display) -> Result<(), Error> {
        self.write(|out| writeln!(out, "{content}"))
    }

    /// Streams what `fill` writes into the file.
    pub(crate) fn write(
        &self,
        fill: impl FnOnce(&mut Sink) -> io::Result<()>,
    ) -> Result<(), Error> {
        self.replace_with(fill).map_err(|error| match self.target.is_file() {
            true => self.unwritable(error).fix("it still holds what it held before this run"),
            false => self.unwritable(error),
        })
    }

    fn replace_with(&self, fill: impl FnOnce(&mut Sink) -> io::Result<()>) -> io::Result<()> {
        let draft = self.create_draft()?;
        if let Ok(old) = fs::metadata(&self.target) {
            // Some file systems have no permissions to keep.
            let _ = draft.file.set_permissions(old.permissions());
        }
        let mut out = io::BufWriter::new(&draft.file);
        fill(&mut out).and_then(|()| out.flush())?;
        drop(out);
        draft.replace(&self.target)
    }

    fn create_draft(&self) -> io::Result<Draft> {
        let names_folder = self.target.to_string_lossy().ends_with(std::path::is_separator);
        match fs::metadata(&self.target) {
            Ok(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
            Ok(old) if old.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            Err(error) if names_folder || error.kind() != io::ErrorKind::NotFound => {
                return Err(error);
            }
            _ => {}
        }
        Draft::beside(&self.target)
    }

    fn unwritable(&self, error: io::Error) -> Error {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "its folder does not exist".into(),
            _ => error.to_string(),
        };
        Error::bad_input(format!("cannot write the file: {cause}")).in_file(&self.name)
    }
}
