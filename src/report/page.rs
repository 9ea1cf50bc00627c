//! The document around a report: its head, its styles and its scripts.

use std::fmt;

use crate::model::wording::markup;

/// Whatever a name may hold, the browser loads nothing.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

const STYLE: &str = concat!(include_str!("map.css"), include_str!("page.css"));
const SCRIPT: &str =
    concat!(include_str!("map.js"), include_str!("gestures.js"), include_str!("page.js"));

pub(super) const OSM_CREDIT: &str = "© <a href=\"https://www.openstreetmap.org/copyright\" \
    target=\"_blank\" rel=\"noreferrer\">OpenStreetMap</a> contributors";

pub(super) struct Page {
    pub(super) title: String,
    pub(super) subtitle: String,
    /// As HTML.
    pub(super) body: String,
    pub(super) has_routes: bool,
    pub(super) uses_osm: bool,
}

impl fmt::Display for Page {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (title, subtitle, body) = (markup(&self.title), markup(&self.subtitle), &self.body);
        // What follows the first comma qualifies the headline.
        let heading = match title.split_once(", ") {
            Some((headline, rest)) => format!("{headline}<span>, {rest}</span>"),
            None => title.clone(),
        };
        write!(
            out,
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<header>
<div><h1>{heading}</h1><p>{subtitle}</p></div>
<button id="print" class="button" hidden>Print</button>
</header>
<main>
{body}</main>
<footer>Planned with fleetbound {}."#,
            env!("CARGO_PKG_VERSION"),
        )?;
        if self.uses_osm {
            write!(out, " Roads {OSM_CREDIT}, under the Open Database License.")?;
        }
        writeln!(out, "</footer>")?;
        if self.has_routes {
            writeln!(out, "<script type=\"module\">\n{SCRIPT}</script>")?;
        }
        write!(out, "</body>\n</html>")
    }
}

/// A figure such as `1 h 12 min`, with spaces at which no line breaks.
pub(super) fn unbroken(figure: &str) -> String {
    figure.replace(' ', "\u{a0}")
}
