//! A span of time, such as a stop's window or a vehicle's hours.

use crate::model::{Amount, Error, Moment, Unit, check_figure};

/// Both ends are included. `None` leaves a side open.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Window {
    pub(crate) opens: Option<f64>,
    pub(crate) closes: Option<f64>,
}

impl Window {
    pub(crate) fn between(opens: f64, closes: f64) -> Self {
        Self { opens: Some(opens), closes: Some(closes) }
    }

    pub(crate) fn is_open(self) -> bool {
        self == Self::default()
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
        Self { opens: self.opens.map(|opens| opens + 0.0), closes: closes.map(|it| it + 0.0) }
    }

    pub(crate) fn check(self) -> Result<(), Error> {
        let Self { opens, closes } = self.binding();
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
