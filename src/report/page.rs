//! The document around a report: its head, its styles and its scripts.

use std::fmt;

use askama::Template;

use crate::model::wording::markup;

pub(super) const OSM_CREDIT: &str = "© <a href=\"https://www.openstreetmap.org/copyright\" \
    target=\"_blank\" rel=\"noreferrer\">OpenStreetMap</a> contributors";

/// How every template escapes its text.
#[derive(Clone, Copy)]
pub(super) struct Markup;

impl askama::filters::Escaper for Markup {
    fn write_escaped_str<W: fmt::Write>(&self, mut out: W, text: &str) -> fmt::Result {
        out.write_str(&markup(text))
    }
}

#[derive(Template)]
#[template(path = "page.html")]
pub(super) struct Page {
    pub(super) title: String,
    pub(super) subtitle: String,
    /// As HTML.
    pub(super) body: String,
    pub(super) has_routes: bool,
    pub(super) uses_osm: bool,
}

impl Page {
    /// Whatever a name may hold, the browser loads nothing.
    const POLICY: &str =
        "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";
    const STYLE: &str = concat!(
        include_str!("assets/map.css"),
        include_str!("assets/timeline.css"),
        include_str!("assets/page.css")
    );
    const SCRIPT: &str = concat!(
        include_str!("assets/map.js"),
        include_str!("assets/gestures.js"),
        include_str!("assets/page.js")
    );
}

/// A figure such as `1 h 12 min`, with spaces at which no line breaks.
pub(super) fn unbroken(figure: &str) -> String {
    figure.replace(' ', "\u{a0}")
}
