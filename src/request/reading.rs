//! The keywords that say how files are read. None of them names a file or a server.

use super::keywords::{Keywords, choice, label, one_or_more, typed};
use crate::formats::typed::{metres, unit};
use crate::formats::{Field, departure};
use crate::load::Source;
use crate::model::Error;

pub(crate) const KEYS: &[&str] = &[
    "unit",
    "sheet",
    "directed",
    "labels",
    "decimal",
    "ignore",
    "columns",
    "dates",
    "cost",
    "speed",
    "profile",
    "max_snap",
    "snap_to_streets",
    "drive_on",
    "loose_addresses",
    "straight_lines",
];

pub(crate) fn apply(keywords: &Keywords, mut source: Source) -> Result<Source, Error> {
    macro_rules! set {
            ($($key:literal: $read:expr => $setter:ident),+ $(,)?) => {
                $(source = keywords.get($key, $read)?.into_iter().fold(source, Source::$setter);)+
            };
        }

    set! {
        "unit": typed(unit) => unit,
        "sheet": label => sheet,
        "directed": |it: Field| it.flag() => directed,
        "drive_on": |it| choice(it, &[("left", true), ("right", false)]) => drive_on_left,
        "loose_addresses": |it: Field| it.flag() => loose_addresses,
        "straight_lines": |it: Field| it.flag() => in_straight_lines,
        "labels": |it: Field| it.flag() => labels,
        "decimal": |it| choice(it, &[("comma", true), ("point", false)]) => decimal_comma,
        "dates": |it| choice(it, &[("mdy", true), ("dmy", false)]) => month_first,
        "cost": |it: Field| it.keyword() => cost,
        "speed": typed(str::parse) => travel_at,
        "profile": |it: Field| it.keyword() => profile,
        "max_snap": typed(metres) => max_snap,
        "snap_to_streets": |it: Field| it.flag() => snap_to_streets,
    }
    let ignored = keywords.get("ignore", one_or_more(label))?;
    source = ignored.into_iter().flatten().fold(source, Source::ignore);
    for (role, headings) in
        keywords.get("columns", |it| Ok(it.object()?.entries().to_vec()))?.unwrap_or_default()
    {
        let headings = one_or_more(label)(Field::named("columns", &headings))?;
        source = headings.into_iter().fold(source, |source, heading| source.column(&role, heading));
    }
    let sides = ["start", "end"]
        .into_iter()
        .filter_map(|key| keywords.get(key, one_or_more(label)).ok()?);
    let is_timed = [
        "depart",
        "max_ride",
        "max_driving",
        "rest",
        "max_duration",
        "hours",
        "breaks",
        "leave_by",
    ]
    .iter()
    .any(|key| keywords.field(key).is_some());
    let (revisits, date) =
        (keywords.get("revisit", |it| it.flag())?, keywords.get("depart", typed(departure))?);
    source = source.expecting(
        sides.flatten().collect(),
        [is_timed, revisits == Some(true)],
        date.and_then(|it| it.0),
    );
    if keywords.field("now").is_some() {
        source = source.under_way(true);
    }
    source = keywords.file("stops").into_iter().fold(source, Source::stops_in);
    source = keywords.file("fleet").into_iter().fold(source, Source::fleet_in);
    Ok(keywords.file("nodes").into_iter().fold(source, Source::nodes_in))
}
