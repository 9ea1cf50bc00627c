//! Runs the JSON parser over a stream, and puts its complaints in the user's terms.

use std::io::BufReader;
use std::marker::PhantomData;

use serde::de::{self, DeserializeSeed};

use super::Json;
use crate::formats::ceilings::MOST_JSON_LEVELS;
use crate::formats::input::{Stream, unreadable};
use crate::model::Error;

/// What a visitor knows of a failure. The parser's own errors carry only a line and a message.
#[derive(Default)]
pub(in crate::formats) struct Failure {
    error: Option<Error>,
    path: Option<String>,
}

impl Failure {
    /// Keeps `error`, and gives the visitor something to stop the parser with.
    pub(in crate::formats) fn raise<E: de::Error>(&mut self, error: Error) -> E {
        E::custom(self.error.insert(error))
    }

    /// Records the key path, unless a deeper visitor has done so.
    pub(in crate::formats) fn within(&mut self, path: String) {
        self.path.get_or_insert(path);
    }

    /// The error for a parse that ended in `complaint`.
    pub(in crate::formats) fn explain(self, complaint: serde_json::Error) -> Error {
        if complaint.is_io() {
            return unreadable(complaint.into());
        }
        let (line, column) = (complaint.line(), complaint.column());
        let message = complaint.to_string();
        let cause = message.trim_end_matches(&format!(" at line {line} column {column}"));
        let malformed = |fix| Error::bad_input(format!("malformed JSON: {cause}")).fix(fix);
        let is_in_costs = self.path.as_ref().is_some_and(|path| {
            ["costs[", "[", "durations[", "distances[", "times["]
                .iter()
                .any(|it| path.starts_with(it))
        });
        let error = self.error.unwrap_or_else(|| match cause {
            _ if complaint.is_data() => Error::bad_input(cause),
            _ if complaint.is_eof() => malformed("the file may be cut short, or lack a bracket"),
            "expected value" | "expected ident" | "invalid number" if is_in_costs => {
                malformed("JSON has no NaN or Infinity: write null for a forbidden arc")
            }
            "expected `,` or `]`" if self.path.as_ref().is_some_and(|it| it.starts_with('[')) => {
                malformed("if numpy printed it, save the array with numpy.save or numpy.savetxt")
            }
            "recursion limit exceeded" => Error::bad_input(format!(
                "the JSON is nested deeper than the limit of {MOST_JSON_LEVELS} levels"
            ))
            .fix("remove the entry, or check for brackets that are not closed"),
            "number out of range" => malformed("use a larger unit"),
            "invalid unicode code point" => malformed("save the file as UTF-8"),
            "trailing comma" => malformed("remove the comma"),
            _ => malformed("check for a missing comma, single quotes or a comment"),
        });
        // A value that was parsed earlier has no line.
        let line = (line > 0).then(|| format!("line {line}, column {column}"));
        self.path.into_iter().chain(line).fold(error, Error::at)
    }
}

/// For a document that is small enough to hold.
pub(super) fn parse_whole(text: Stream) -> Result<Json, Error> {
    parse(text, PhantomData).map_err(|complaint| Failure::default().explain(complaint))
}

/// Feeds the one value that `text` holds to `seed`.
pub(in crate::formats) fn parse<'de, S: DeserializeSeed<'de>>(
    text: Stream,
    seed: S,
) -> serde_json::Result<S::Value> {
    // The parser reads byte by byte, which is quick only from a `BufReader` that it owns.
    let mut parser = serde_json::Deserializer::from_reader(BufReader::new(text));
    let value = seed.deserialize(&mut parser)?;
    parser.end().map(|()| value)
}
