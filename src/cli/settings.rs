//! `--save-settings` and `--settings`: the flags that say how a day is read and planned, in a file.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command};
use serde_json::Value;

use crate::formats::{Json, Output};
use crate::model::Error;
use crate::model::wording::{did_you_mean, quoted};

const VERSION: u64 = 1;

/// These belong to one day or one run.
const PASSING: [&str; 14] = [
    "settings",
    "save-settings",
    "stops",
    "initial",
    "output",
    "certificate",
    "trace",
    "json",
    "quiet",
    "now",
    "without",
    "keep",
    "change-cost",
    "lp-solution",
];
/// These name files, which are kept relative to the settings.
const PATHS: [&str; 5] = ["fleet", "nodes", "osm", "prepared-map", "address-book"];
/// These add to what the file says. Any other replaces it.
const ADDING: [&str; 2] = ["column", "ignore"];

#[derive(clap::Args)]
#[command(next_help_heading = "Settings")]
pub(super) struct SettingsArguments {
    /// Take flags from a file that --save-settings wrote. Those given here override them
    #[arg(long, value_name = "FILE")]
    pub(super) settings: Option<PathBuf>,

    /// Save this run's flags, other than its stops, its outputs and its initial plan
    #[arg(long, value_name = "FILE")]
    pub(super) save_settings: Option<PathBuf>,
}

/// Its name in the file, if it is a flag that is saved.
fn key_of(flag: &Arg) -> Option<&str> {
    let key = flag.get_long().or_else(|| flag.get_short().map(|_| flag.get_id().as_str()));
    key.filter(|key| !PASSING.contains(key))
}

fn is_given(matches: &ArgMatches, flag: &Arg) -> bool {
    matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine)
}

fn path_in<'a>(matches: &'a ArgMatches, id: &str) -> Option<&'a PathBuf> {
    matches.try_get_one(id).ok().flatten()
}

/// The flags of the file that the `arguments` name, as far as their subcommand has them and they
/// say nothing else.
pub(super) fn saved_flags(
    command: Command,
    arguments: &[OsString],
) -> Result<Vec<OsString>, Error> {
    let Ok(matches) = command.clone().ignore_errors(true).try_get_matches_from(arguments) else {
        return Ok(Vec::new());
    };
    let Some((own, matches, path)) = matches.subcommand().and_then(|(name, matches)| {
        Some((command.find_subcommand(name)?, matches, path_in(matches, "settings")?))
    }) else {
        return Ok(Vec::new());
    };
    let in_file = |error: Error| error.in_file(path.display().to_string());
    let known = command.get_subcommands().flat_map(Command::get_arguments).filter_map(key_of);
    let known = Vec::from_iter(known);
    let mut flags = Vec::new();
    for (key, value) in read(path).map_err(in_file)? {
        if !known.contains(&&*key) {
            let fix = did_you_mean(&key, known).unwrap_or("remove it".into());
            let cause = format!("no setting is named {}", quoted(&key));
            return Err(in_file(Error::bad_input(cause).fix(fix)));
        }
        let Some(flag) = own.get_arguments().find(|flag| key_of(flag) == Some(&key)) else {
            continue;
        };
        if ADDING.contains(&&*key) || !is_overridden(flag, own, matches) {
            let values = value.as_array().cloned().unwrap_or(vec![value]);
            flags.extend(values.into_iter().filter_map(|value| as_typed(flag, value, path)));
        }
    }
    Ok(flags)
}

/// Whether the command line has the same flag, or one that excludes it.
fn is_overridden(flag: &Arg, command: &Command, matches: &ArgMatches) -> bool {
    let excludes = |one: &Arg, other: &Arg| command.get_arg_conflicts_with(one).contains(&other);
    let mut given = command.get_arguments().filter(|other| is_given(matches, other));
    given.any(|other| other == flag || excludes(other, flag) || excludes(flag, other))
}

/// A `value` from the file at `path`, as an argument.
fn as_typed(flag: &Arg, value: Value, path: &Path) -> Option<OsString> {
    let key = key_of(flag)?;
    let mut text = OsString::from(if flag.get_long().is_some() { "--" } else { "-" });
    text.push(key);
    match value {
        Value::Bool(true) => {}
        Value::Bool(false) | Value::Null => return None,
        Value::String(name) if PATHS.contains(&key) => {
            text.extend(["=".as_ref(), path.with_file_name("").join(name).as_os_str()]);
        }
        Value::String(value) => text.push(format!("={value}")),
        other => text.push(format!("={other}")),
    }
    Some(text)
}

fn read(path: &Path) -> Result<serde_json::Map<String, Value>, Error> {
    let text = std::fs::read(path)
        .map_err(|it| Error::bad_input(format!("cannot read the file: {it}")))?;
    let not_ours =
        |cause: String| Error::bad_input(cause).fix("give a file that --save-settings wrote");
    let mut all: Value =
        serde_json::from_slice(&text).map_err(|it| not_ours(format!("malformed JSON: {it}")))?;
    match (all["version"].as_u64(), all.get_mut("settings").map(Value::take)) {
        (Some(VERSION), Some(Value::Object(settings))) => Ok(settings),
        (Some(newer), Some(_)) if newer > VERSION => {
            Err(Error::bad_input("the settings are of a newer fleetbound"))
        }
        _ => Err(not_ours("the file holds no settings".into())),
    }
}

/// Writes the file that `--save-settings` names, if it does.
pub(super) fn save(command: &Command, matches: &ArgMatches) -> Result<(), Error> {
    let Some((name, matches)) = matches.subcommand() else { return Ok(()) };
    let (Some(path), Some(own)) =
        (path_in(matches, "save_settings"), command.find_subcommand(name))
    else {
        return Ok(());
    };
    let output = Output::new(path);
    if path.exists() && read(path).is_err() {
        let error = Error::bad_input("the file exists, and holds something other than settings");
        return Err(error.in_file(output.name()).fix("choose another name"));
    }
    let folder = std::path::absolute(path).unwrap_or_default().with_file_name("");
    let mut settings = Vec::new();
    for flag in own.get_arguments().filter(|flag| is_given(matches, flag)) {
        let Some(key) = key_of(flag) else { continue };
        let shown = |value: &std::ffi::OsStr| match std::path::absolute(value) {
            Ok(whole) if PATHS.contains(&key) => {
                whole.strip_prefix(&folder).unwrap_or(&whole).display().to_string()
            }
            _ => value.to_string_lossy().into_owned(),
        };
        let mut values: Vec<String> =
            matches.get_raw(flag.get_id().as_str()).into_iter().flatten().map(shown).collect();
        if values.iter().any(|value| value.contains("://") && value.contains('@')) {
            super::console::remark(
                "note",
                &format!("--{key} is not saved, since it holds a password"),
            );
            continue;
        }
        settings.push((
            key,
            match values.len() {
                _ if !flag.get_action().takes_values() => true.into(),
                1 => Json::Text(values.remove(0)),
                _ => Json::list(values.into_iter().map(Json::Text)),
            },
        ));
    }
    output.write_text(Json::object([
        ("version", VERSION.into()),
        ("settings", Json::object(settings)),
    ]))
}
