//! What the costs' numbers stand for.

/// What a cost measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// How long the way takes.
    #[default]
    Time,
    /// How long the way is.
    Distance,
}

/// The unit of a problem's costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Unit {
    Seconds,
    Minutes,
    Hours,
    Metres,
    Kilometres,
    Miles,
}

impl Unit {
    pub(crate) fn measure(self) -> Measure {
        match self {
            Self::Seconds | Self::Minutes | Self::Hours => Measure::Time,
            Self::Metres | Self::Kilometres | Self::Miles => Measure::Distance,
        }
    }

    /// In seconds or metres.
    pub(crate) fn size(self) -> f64 {
        match self {
            Self::Seconds | Self::Metres => 1.0,
            Self::Minutes => 60.0,
            Self::Hours => 3600.0,
            Self::Kilometres => 1000.0,
            Self::Miles => 1609.344,
        }
    }
}
