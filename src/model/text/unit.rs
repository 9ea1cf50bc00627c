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
    /// What the way costs in money.
    Money,
}

/// The unit of a problem's costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `s`.
    Seconds,
    /// `min`.
    Minutes,
    /// `h`.
    Hours,
    /// `m`.
    Metres,
    /// `km`.
    Kilometres,
    /// `mi`: the international mile of 1,609.344 m.
    Miles,
    /// Of any one currency.
    Money,
}

impl Unit {
    pub(crate) const ALL: [Self; 6] =
        [Self::Seconds, Self::Minutes, Self::Hours, Self::Metres, Self::Kilometres, Self::Miles];

    /// Its name, its symbol, and other ways in which people write it.
    const fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Seconds => &["seconds", "s", "sec", "secs", "second"],
            Self::Minutes => &["minutes", "min", "m", "mins", "minute"],
            Self::Hours => &["hours", "h", "hr", "hrs", "hour"],
            Self::Metres => &["metres", "m", "metre", "meter", "meters"],
            Self::Kilometres => &["kilometres", "km", "kilometre", "kilometer", "kilometers"],
            Self::Miles => &["miles", "mi", "mile"],
            Self::Money => &["money", "money"],
        }
    }

    pub(crate) const fn name(self) -> &'static str {
        self.spellings()[0]
    }

    pub(crate) fn symbol(self) -> &'static str {
        self.spellings()[1]
    }

    /// The unit of `measure` that `word` stands for, in any case. Only `m` has two meanings.
    pub(crate) fn spelled(word: &str, measure: Measure) -> Option<Self> {
        let fits = |unit: &Self| unit.spellings().iter().any(|it| it.eq_ignore_ascii_case(word));
        Self::ALL.into_iter().filter(|unit| unit.measure() == measure).find(fits)
    }

    pub(crate) fn measure(self) -> Measure {
        match self {
            Self::Seconds | Self::Minutes | Self::Hours => Measure::Time,
            Self::Metres | Self::Kilometres | Self::Miles => Measure::Distance,
            Self::Money => Measure::Money,
        }
    }

    /// In seconds or metres.
    pub(crate) fn size(self) -> f64 {
        match self {
            Self::Seconds | Self::Metres | Self::Money => 1.0,
            Self::Minutes => 60.0,
            Self::Hours => 3600.0,
            Self::Kilometres => 1000.0,
            Self::Miles => 1609.344,
        }
    }
}
