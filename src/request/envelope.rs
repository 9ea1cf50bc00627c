//! A JSON problem with more keys beside its own: `options`, and the `files` that may stand for it.

use base64::Engine;
use serde::Deserialize;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use super::Keywords;
use crate::formats::{Field, Json, Origin, read_plan_from};
use crate::model::{Error, StatedPlan};

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
/// That of a saved day. It rises only when an older reader would misread one.
const VERSION: usize = 1;
/// The planner keeps its own things under the last.
const OWN_KEYS: [&str; 6] =
    ["options", "files", "plan", "certificate", "fleetbound_day", "planner"];

/// Files in place of a JSON problem, as the command takes them.
#[derive(Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Files {
    problem: Option<File>,
    stops: Option<File>,
    fleet: Option<File>,
}

/// Its content is given as text, or in base64.
#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
struct File {
    /// Only for messages.
    name: Option<String>,
    text: Option<String>,
    base64: Option<String>,
}

pub(crate) struct Envelope {
    pub(crate) problem: Origin,
    pub(crate) options: Keywords,
    pub(crate) plan: Option<Origin>,
    pub(crate) certificate: Option<Origin>,
}

/// An object's entries, unread.
struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect()
    }
}

fn in_memory(name: &str, text: &str) -> Origin {
    Origin::Memory(name.into(), text.as_bytes().into())
}

impl File {
    fn origin(self, key: &str) -> Result<Origin, Error> {
        let bytes = match (
            self.text,
            self.base64.map(|it| base64::engine::general_purpose::STANDARD.decode(it)),
        ) {
            (Some(text), None) => text.into_bytes(),
            // Packed, it could be far larger than the body may be.
            (None, Some(Ok(bytes))) if !bytes.starts_with(&GZIP_MAGIC) => bytes,
            _ => {
                return Err(Error::bad_input("it needs either text or valid base64, and no gzip")
                    .at(format!("files.{key}")));
            }
        };
        Ok(Origin::Memory(self.name.unwrap_or_else(|| format!("files.{key}")), bytes.into()))
    }
}

impl Envelope {
    /// Its options may have only the `known` keys.
    pub(crate) fn read(text: &[u8], known: &[&str]) -> Result<Self, Error> {
        let malformed = |error: serde_json::Error| Error::bad_input(error.to_string());
        let mut reader = serde_json::Deserializer::from_slice(text);
        let entries = serde::Deserializer::deserialize_map(&mut reader, Entries)
            .and_then(|it| reader.end().map(|()| it))
            .map_err(malformed)?;
        let (own, rest): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(|it| OWN_KEYS.contains(&&*it.0));
        let part = |key: &str| {
            own.iter().find(|it| it.0 == key).map(|it| it.1.get()).filter(|it| *it != "null")
        };
        if let Some(version) = part("fleetbound_day").filter(|it| it.parse() != Ok(VERSION)) {
            let cause = format!(
                "the day is in version {version} of the format, but only {VERSION} is known"
            );
            return Err(Error::bad_input(cause).fix("open it with a newer fleetbound"));
        }
        let options: Json = serde_json::from_str(part("options").unwrap_or("{}"))
            .map_err(|it| malformed(it).at("options"))?;
        let values = Field::named("options", &options).object()?.only(known)?.entries().to_vec();
        let files: Files = part("files")
            .map_or(Ok(Files::default()), serde_json::from_str)
            .map_err(|it| malformed(it).at("files"))?;
        let lists = [("stops", files.stops), ("fleet", files.fleet)]
            .into_iter()
            .filter_map(|(key, file)| Some(file?.origin(key).map(|it| (key.into(), it))));
        let problem = match (files.problem, rest.first()) {
            (Some(_), Some((key, _))) => {
                return Err(super::settings::conflict(
                    &crate::model::wording::quoted(key),
                    "files.problem",
                ));
            }
            (Some(file), None) => file.origin("problem")?,
            (None, _) => {
                let entries = Vec::from_iter(
                    rest.iter()
                        .map(|(key, value)| format!("{}:{}", Json::from(&**key), value.get())),
                );
                in_memory("", &format!("{{{}}}", entries.join(",")))
            }
        };
        let [plan, certificate] =
            ["plan", "certificate"].map(|key| Some(in_memory(key, part(key)?)));
        Ok(Self {
            problem,
            options: Keywords {
                prefix: "options.",
                values,
                files: lists.collect::<Result<_, _>>()?,
            },
            plan,
            certificate,
        })
    }

    pub(crate) fn initial(&self) -> Result<Option<StatedPlan>, Error> {
        self.options.get("initial", |it| {
            it.clone()
                .object()
                .and_then(|_| read_plan_from(&in_memory("options.initial", &it.value.to_string())))
        })
    }
}
