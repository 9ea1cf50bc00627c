//! Who travels, and how large the vehicle is.

/// Who travels. It decides which roads are open, and how fast they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Profile {
    /// A car or a van.
    #[default]
    Car,
    /// A bicycle, which is pushed where it may not be ridden.
    Bicycle,
    /// Someone who walks.
    Foot,
    /// A lorry: 3.8 m high, 2.55 m wide, 10 m long and of 18 t, unless the fleet's list says.
    Lorry,
}

/// In metres and tonnes.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Bulk {
    pub(crate) height: f32,
    pub(crate) width: f32,
    pub(crate) length: f32,
    pub(crate) tonnes: f32,
}

impl Bulk {
    pub(crate) fn of(profile: Profile) -> Self {
        match profile {
            Profile::Lorry => Self { height: 3.8, width: 2.55, length: 10.0, tonnes: 18.0 },
            _ => Self { height: 2.0, width: 1.9, length: 4.8, tonnes: 2.0 },
        }
    }
}

impl Profile {
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Car => "car",
            Self::Bicycle => "bicycle",
            Self::Foot => "foot",
            Self::Lorry => "lorry",
        }
    }

    pub(super) fn is_motor(self) -> bool {
        matches!(self, Self::Car | Self::Lorry)
    }
}
