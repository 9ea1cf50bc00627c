//! How a snapshot spells plain values and choices. Every number comes back bit for bit.

use std::sync::Arc;
use std::time::Duration;

use super::{Kept, entry};
use crate::formats::json::field::Field;
use crate::formats::json::{Json, certificate, terms};
use crate::formats::keyword::Keyword;
use crate::model::{
    Algorithm, Amount, Certificate, Distance, Ends, Error, ErrorKind, Factor, Guarantee, Keep,
    Keys, LatLon, LeftOut, Limits, Loads, Location, Method, Objective, PackedPlan, PerStop, Place,
    Plan, Positions, Role, Size, Slot, Status, Step, StoppedBy, Terms, Unit, each_slot,
};

/// Each line is a type, how a value of it is kept, and how it is restored.
macro_rules! spelled {
    ($($type:ty: |$value:pat_param| $keep:expr, |$field:ident| $restore:expr;)+) => {$(
        impl Kept for $type {
            fn keep(&self) -> Json {
                let $value = self;
                $keep
            }

            fn restore($field: Field) -> Result<Self, Error> {
                $restore
            }
        }
    )+};
}

spelled! {
    String: |text| text.as_str().into(), |field| field.text();
    u8: |&count| u64::from(count).into(), |field| field.whole();
    u64: |&count| count.into(), |field| field.whole();
    u128: |count| count.to_string().keep(),
        |field| field.clone().text()?.parse().map_err(|_| field.mismatch("a count"));
    usize: |&count| count.into(), |field| field.whole();
    Location: |location| location.index().into(), |field| field.whole().map(Location::new);
    Duration: |time| (time.as_nanos() as u64).into(), |field| field.whole().map(Self::from_nanos);
    LatLon: |place| [place.lat, place.lon].keep(),
        |field| Kept::restore(field).map(|[lat, lon]: [f64; 2]| LatLon { lat, lon });
    PerStop: |figures| terms::write_per_stop(figures), |field| terms::read_per_stop(field);
}

macro_rules! by_word {
    ($($type:ty),+) => {
        spelled! { $($type: |choice| choice.word().into(), |field| field.keyword();)+ }
    };
}

by_word!(Algorithm, Distance, Ends, ErrorKind, Keep, Method, Objective, Status, StoppedBy, Unit);

impl Keyword for Distance {
    const WORDS: &[(&str, Self)] = &[
        ("euclidean", Self::Euclidean),
        ("euclidean rounded up", Self::EuclideanRoundedUp),
        ("manhattan", Self::Manhattan),
        ("maximum", Self::Maximum),
        ("pseudo-euclidean", Self::PseudoEuclidean),
        ("geographical", Self::Geographical),
        ("xray1", Self::Xray1),
        ("xray2", Self::Xray2),
        ("great circle", Self::GreatCircle),
    ];
}

impl Keyword for ErrorKind {
    const WORDS: &[(&str, Self)] = &[
        ("bad input", Self::BadInput),
        ("impossible", Self::Impossible),
        ("no plan found", Self::NoPlanFound),
        ("rejected", Self::Rejected),
        ("internal", Self::Internal),
    ];
}

impl Kept for bool {
    fn keep(&self) -> Json {
        (*self).into()
    }

    fn restore(field: Field) -> Result<Self, Error> {
        field.flag()
    }

    fn absent() -> Option<Self> {
        Some(false)
    }
}

/// An infinite limit lifts one from a file, and JSON has no number for it.
impl Kept for f64 {
    fn keep(&self) -> Json {
        if self.is_finite() { (*self).into() } else { Json::Text(self.to_string()) }
    }

    fn restore(field: Field) -> Result<Self, Error> {
        match field.value {
            Json::Text(word) => word.parse().map_err(|_| field.mismatch("a number")),
            _ => field.number(),
        }
    }
}

/// An exact amount is text such as `755e-1`, since it may have more digits than a float.
impl Kept for Amount {
    fn keep(&self) -> Json {
        match self {
            Self::Exact { units, decimals } => Json::Text(format!("{units}e-{decimals}")),
            Self::Real(value) => (*value).into(),
        }
    }

    fn restore(field: Field) -> Result<Self, Error> {
        let Json::Text(text) = field.value else { return field.number().map(Self::Real) };
        let exact = text.split_once("e-").and_then(|(units, decimals)| {
            Some(Self::Exact { units: units.parse().ok()?, decimals: decimals.parse().ok()? })
        });
        exact.ok_or_else(|| field.mismatch("an amount"))
    }
}

impl Kept for Place {
    fn keep(&self) -> Json {
        match self {
            Self::Row(row) => row.keep(),
            Self::Named(name) => name.keep(),
            // `null` would be no place at all.
            Self::Open => false.into(),
        }
    }

    fn restore(field: Field) -> Result<Self, Error> {
        match field.value {
            Json::Bool(false) => Ok(Self::Open),
            Json::Text(name) => Ok(name.as_str().into()),
            _ => field.whole().map(Self::Row),
        }
    }
}

macro_rules! by_key {
    ($($type:ty),+) => {
        spelled! { $($type: |keys| keep_keys(keys), |field| restore_keys(field);)+ }
    };
}

by_key!(Limits, Terms);

fn keep_keys(keys: &impl Keys) -> Json {
    let mut keys = keys.clone();
    let entries =
        keys.slots().into_iter().map(|(key, slot)| (key, each_slot!(slot, it => it.keep())));
    Json::object(entries.filter(|(_, it)| !matches!(it, Json::Null)))
}

fn restore_keys<K: Keys>(field: Field) -> Result<K, Error> {
    let (object, mut keys) = (field.object()?.only(K::KEYS)?, K::default());
    for (key, slot) in keys.slots() {
        each_slot!(slot, it => *it = entry(&object, key)?);
    }
    Ok(keys)
}

/// One kind is a plain number.
impl Kept for Loads {
    fn keep(&self) -> Json {
        terms::write_loads(self.0.iter().map(f64::keep))
    }

    fn restore(field: Field) -> Result<Self, Error> {
        match field.value {
            Json::List(_) => Kept::restore(field).map(Self),
            _ => f64::restore(field).map(Self::from),
        }
    }
}

impl Kept for Role {
    fn keep(&self) -> Json {
        self.word().into()
    }

    fn restore(field: Field) -> Result<Self, Error> {
        field.keyword()
    }

    fn absent() -> Option<Self> {
        Some(Self::Stop)
    }
}

impl Kept for LeftOut {
    fn keep(&self) -> Json {
        Json::object([("priority", self.priority.keep()), ("tasks", self.tasks.keep())])
    }

    fn restore(field: Field) -> Result<Self, Error> {
        let figures = field.object()?;
        Ok(Self { priority: entry(&figures, "priority")?, tasks: entry(&figures, "tasks")? })
    }

    fn absent() -> Option<Self> {
        Some(Self::default())
    }
}

impl Kept for Step {
    fn keep(&self) -> Json {
        Json::object([(self.key(), self.size().keep())])
    }

    fn restore(field: Field) -> Result<Self, Error> {
        let kinds = field.object()?;
        match entry(&kinds, "round_to")? {
            Some(size) => Ok(Self::Nearest(size)),
            None => entry(&kinds, "truncate_to").map(Self::Down),
        }
    }
}

impl Kept for Size {
    fn keep(&self) -> Json {
        match self {
            Self::Count(count) => count.keep(),
            Self::Auto => "auto".into(),
        }
    }

    fn restore(field: Field) -> Result<Self, Error> {
        match field.value {
            Json::Text(word) if word == "auto" => Ok(Self::Auto),
            _ => field.whole().map(Self::Count),
        }
    }
}

impl Kept for Positions {
    fn keep(&self) -> Json {
        Json::object([match self {
            Self::Earth(places) => ("earth", places.keep()),
            Self::Plane(places) => ("plane", places.keep()),
        }])
    }

    fn restore(field: Field) -> Result<Self, Error> {
        let kinds = field.object()?;
        match entry(&kinds, "earth")? {
            Some(places) => Ok(Self::Earth(places)),
            None => entry(&kinds, "plane").map(Self::Plane),
        }
    }
}

/// The certificate's own format reads its bound as a float.
impl Kept for Certificate {
    fn keep(&self) -> Json {
        Json::object([("file", certificate::write(self)), ("lower_bound", self.lower_bound.keep())])
    }

    fn restore(field: Field) -> Result<Self, Error> {
        let kept = field.object()?;
        let file = certificate::from_json(kept.required("file")?.value)?;
        Ok(Self { lower_bound: entry(&kept, "lower_bound")?, ..file })
    }
}

/// Text such as `42` or `15.4`.
impl Kept for Factor {
    fn keep(&self) -> Json {
        self.amount().to_string().keep()
    }

    fn restore(field: Field) -> Result<Self, Error> {
        let (text, width) = (field.clone().text()?, Self::DECIMALS.into());
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        let steps = format!("{whole}{fraction:0<width$}").parse().ok();
        steps
            .filter(|_| fraction.len() <= width)
            .map(Self)
            .ok_or_else(|| field.mismatch("a factor"))
    }
}

impl Kept for Guarantee {
    fn keep(&self) -> Json {
        Json::object([
            ("algorithm", self.algorithm.into()),
            ("factor", self.factor.keep()),
            ("against_lp", self.against_lp.keep()),
            ("most_routes", self.most_routes.keep()),
        ])
    }

    fn restore(field: Field) -> Result<Self, Error> {
        let guarantee = field.object()?;
        Ok(Self {
            algorithm: entry::<Algorithm>(&guarantee, "algorithm")?.name(),
            factor: entry(&guarantee, "factor")?,
            against_lp: entry(&guarantee, "against_lp")?,
            most_routes: entry(&guarantee, "most_routes")?,
        })
    }
}

/// As the whole plan.
impl Kept for PackedPlan {
    fn keep(&self) -> Json {
        self.unpacked().keep()
    }

    fn restore(field: Field) -> Result<Self, Error> {
        let plan = Plan::restore(field)?;
        let is_sound = plan.routes.iter().all(|route| {
            route.visits.iter().map(|visit| &visit.row).eq(&route.path)
                && route.path.iter().all(|&row| row < plan.location_names.len())
        });
        let misfit = || Error::bad_input("a route does not fit the plan's locations");
        is_sound.then(|| Self::new(plan, None)).ok_or_else(misfit)
    }
}

impl<T: Kept> Kept for Result<T, Error> {
    fn keep(&self) -> Json {
        match self {
            Ok(result) => Json::object([("result", result.keep())]),
            Err(error) => {
                Json::object([("error", error.kind().keep()), ("text", error.to_string().keep())])
            }
        }
    }

    fn restore(field: Field) -> Result<Self, Error> {
        let outcome = field.object()?;
        Ok(match entry(&outcome, "error")? {
            Some(kind) => Err(Error::new(kind, entry::<String>(&outcome, "text")?)),
            None => Ok(entry(&outcome, "result")?),
        })
    }
}

impl<T: Kept> Kept for Option<T> {
    fn keep(&self) -> Json {
        self.as_ref().map(T::keep).into()
    }

    fn restore(field: Field) -> Result<Self, Error> {
        if matches!(field.value, Json::Null) { Ok(None) } else { T::restore(field).map(Some) }
    }

    fn absent() -> Option<Self> {
        Some(None)
    }
}

impl<T: Kept> Kept for Vec<T> {
    fn keep(&self) -> Json {
        Json::list(self.iter().map(T::keep))
    }

    fn restore(field: Field) -> Result<Self, Error> {
        field.list(T::restore)
    }

    fn absent() -> Option<Self> {
        Some(Vec::new())
    }
}

impl<T: Kept, const N: usize> Kept for [T; N] {
    fn keep(&self) -> Json {
        Json::list(self.iter().map(T::keep))
    }

    fn restore(field: Field) -> Result<Self, Error> {
        let misfit = |_| Error::bad_input(format!("the list needs {N} items"));
        Vec::<T>::restore(field)?.try_into().map_err(misfit)
    }
}

impl<T: Kept> Kept for Arc<T> {
    fn keep(&self) -> Json {
        T::keep(self)
    }

    fn restore(field: Field) -> Result<Self, Error> {
        T::restore(field).map(Arc::new)
    }
}

impl<T: Kept> Kept for std::collections::BTreeMap<String, T> {
    fn keep(&self) -> Json {
        let entries = self.iter().map(|(name, row)| (name.as_str(), row.keep()));
        if self.is_empty() { Json::Null } else { Json::object(entries) }
    }

    fn restore(field: Field) -> Result<Self, Error> {
        let entries = field.object()?.entries().iter();
        entries.map(|(name, row)| Ok((name.clone(), T::restore(Field::root(row))?))).collect()
    }

    fn absent() -> Option<Self> {
        Some(Self::new())
    }
}
