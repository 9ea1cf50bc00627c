//! The one error type: what went wrong, where, and what would fix it.

use std::fmt;

use crate::model::text::wording::printable;

/// Why a call gave no result. Each kind has its own exit code in the command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The problem, a file or an option is malformed or contradicts another.
    BadInput,
    /// It is proven that no plan exists.
    Impossible,
    /// No plan was found within the limits, though one may exist.
    NoPlanFound,
    /// A plan failed verification.
    Rejected,
    /// A fault in fleetbound itself.
    Internal,
}

impl ErrorKind {
    /// As programs are told it.
    #[cfg(feature = "cli")]
    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::BadInput => "bad_input",
            Self::Impossible => "impossible",
            Self::NoPlanFound => "no_plan_found",
            Self::Rejected => "invalid_plan",
            Self::Internal => "internal",
        }
    }
}

/// A failure. Its `Display` form names the file, the place, the cause and the fix, where known,
/// on one line that is safe to print on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// Boxed, so that a `Result` stays small where one is returned for every cell of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    place: Option<String>,
    cause: String,
    fix: Option<String>,
}

impl Error {
    /// Which kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, file: None, place: None, cause: cause.into(), fix: None }))
    }

    pub(crate) fn bad_input(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::BadInput, cause)
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: impl Into<String>) -> Self {
        self.0.file =
            self.0.file.take().or_else(|| Some(file.into()).filter(|name| !name.is_empty()));
        self
    }

    /// Names the place, in front of any narrower place that is named already.
    pub(crate) fn at(mut self, place: impl Into<String>) -> Self {
        let place = place.into();
        self.0.place = Some(match self.0.place.take() {
            Some(narrower) => format!("{place}, {narrower}"),
            None => place,
        });
        self
    }

    /// Says whose the place is.
    pub(crate) fn of(mut self, owner: &str) -> Self {
        self.0.place.iter_mut().for_each(|place| *place += &format!(" of {owner}"));
        self
    }

    pub(crate) fn fix(mut self, fix: impl Into<String>) -> Self {
        self.0.fix = Some(fix.into());
        self
    }

    /// Adds a sentence after the fix.
    pub(crate) fn and(mut self, more: impl fmt::Display) -> Self {
        self.0.fix =
            Some(self.0.fix.take().map_or(more.to_string(), |fix| format!("{fix}. {more}")));
        self
    }

    /// With each of its texts but the file's name changed.
    #[cfg(feature = "cli")]
    pub(crate) fn reworded(mut self, reword: impl Fn(&str) -> String) -> Self {
        let Details { place, cause, fix, .. } = &mut *self.0;
        place.iter_mut().chain([cause]).chain(fix).for_each(|text| *text = reword(text));
        self
    }

    /// The file, the place, the cause and the fix.
    #[cfg(feature = "cli")]
    pub(crate) fn parts(&self) -> [Option<&str>; 4] {
        let Details { file, place, cause, fix, .. } = &*self.0;
        [file.as_deref(), place.as_deref(), Some(cause), fix.as_deref()]
    }

    /// Where the fix is to add vehicles to a fleet of one, which is the default, it says how.
    #[cfg(feature = "cli")]
    pub(crate) fn with_fleet_advice(mut self, problem: &crate::model::Problem) -> Self {
        let asks_for_more =
            |fix: &&mut String| fix.contains("add vehicles") || fix.contains("add a vehicle");
        if let Some(fix) = self.0.fix.as_mut().filter(asks_for_more)
            && problem.vehicles.len() == 1
            && !problem.auto_vehicles
        {
            fix.push_str(". There is one vehicle: -k auto takes as many as the limits need");
        }
        let is_required = |job: &crate::model::Job| job.absence == crate::model::Absence::Refused;
        if matches!(self.0.kind, ErrorKind::Impossible | ErrorKind::NoPlanFound)
            && !problem.rules().of_tasks.optional
            && problem.jobs().iter().any(is_required)
        {
            return self.and("--allow-unserved plans what fits, and lists the rest");
        }
        self
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for context in [&self.0.file, &self.0.place].into_iter().flatten() {
            write!(out, "{}: ", printable(context))?;
        }
        out.write_str(&printable(&self.0.cause))?;
        self.0.fix.iter().try_for_each(|fix| write!(out, "; {}", printable(fix)))
    }
}
