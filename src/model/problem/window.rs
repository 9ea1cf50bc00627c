//! A span of time, such as a stop's window or a vehicle's hours.

use super::checks::{check_count, check_figure};
use crate::model::{Amount, Error, Moment, Unit};

const MOST_WINDOWS: usize = 1000;

/// Both ends are included. `None` leaves a side open.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Window {
    pub(crate) opens: Option<f64>,
    pub(crate) closes: Option<f64>,
    /// Whether it was given as times of day, with no word of the day. Only until it is settled.
    pub(crate) is_daily: bool,
}

impl Window {
    pub(crate) fn between(opens: f64, closes: f64) -> Self {
        Self { opens: Some(opens), closes: Some(closes), is_daily: false }
    }

    pub(crate) fn is_open(self) -> bool {
        self.opens.is_none() && self.closes.is_none()
    }

    pub(crate) fn holds(self, time: f64) -> bool {
        self.opens.is_none_or(|opens| opens <= time)
            && self.closes.is_none_or(|closes| time <= closes)
    }

    /// "08:00 to 09:30", "from 08:00" or "by 09:30". `unit` is that of the times.
    pub(crate) fn worded(self, unit: Option<Unit>) -> Option<String> {
        Some(match [self.opens, self.closes].map(|it| Some(Moment::new(Amount::of(it?), unit))) {
            [Some(opens), Some(closes)] => format!("{opens} to {closes}"),
            [Some(opens), None] => format!("from {opens}"),
            [None, closes] => format!("by {}", closes?),
        })
    }

    /// Without a close that never comes.
    pub(super) fn binding(self) -> Self {
        let closes = self.closes.filter(|&closes| closes != f64::INFINITY);
        Self { opens: self.opens.map(|it| it + 0.0), closes: closes.map(|it| it + 0.0), ..self }
    }

    pub(crate) fn check(self) -> Result<(), Error> {
        let Self { opens, closes, .. } = self.binding();
        opens.into_iter().chain(closes).try_for_each(check_figure)?;
        match opens.zip(closes).filter(|(opens, closes)| closes < opens) {
            Some((opens, closes)) => {
                Err(Error::bad_input(format!("it closes at {closes}, before it opens at {opens}"))
                    .fix("give the earlier time first"))
            }
            None => Ok(()),
        }
    }
}

/// Refuses windows that do not ascend. Times of day wait until their [day](settle_days) is known.
pub(super) fn check_windows(windows: &[Window]) -> Result<(), Error> {
    check_count(windows.len(), MOST_WINDOWS, "windows")?;
    windows.iter().try_for_each(|window| window.check())?;
    let overlaps =
        |pair: &[Window]| pair[0].closes.is_none_or(|closes| closes > pair[1].opens.unwrap_or(0.0));
    match windows.windows(2).position(overlaps).filter(|_| !windows.iter().any(|it| it.is_daily)) {
        Some(first) => Err(Error::bad_input(format!(
            "window {} opens before window {} closes",
            first + 2,
            first + 1
        ))
        .fix("list them from the earliest, and merge those that overlap")),
        None => Ok(()),
    }
}

/// Moves each window of times of day to the next `day` if it closes before all of the `hours` begin,
/// and fits some of them then. Says whether any moved.
pub(super) fn settle_days(
    windows: &mut [Window],
    hours: &[Window],
    day: f64,
) -> Result<bool, Error> {
    let mut has_moved = false;
    for window in windows.iter_mut() {
        let (opens, closes) = (window.opens.unwrap_or(0.0), window.closes.unwrap_or(f64::INFINITY));
        let fits = |it: &Window| {
            it.opens <= Some(closes + day) && it.closes.is_none_or(|until| opens + day <= until)
        };
        if std::mem::take(&mut window.is_daily)
            && hours.iter().all(|it| Some(closes) < it.opens)
            && hours.iter().any(fits)
        {
            (*window, has_moved) = (Window::between(opens + day, closes + day), true);
        }
    }
    if has_moved {
        windows
            .sort_by(|one, other| one.opens.partial_cmp(&other.opens).expect("they are checked"));
    }
    check_windows(windows).map(|()| has_moved)
}

/// In JSON it is a pair of times.
#[cfg(feature = "cli")]
impl schemars::JsonSchema for Window {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Window".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "description": "From when and until when: numbers, or text such as 08:00. null leaves a side open.",
            "type": "array",
            "items": {"type": ["number", "string", "null"], "minimum": 0},
            "minItems": 2,
            "maxItems": 2,
        })
    }
}
