//! The keys of a vehicle or a task. Each is listed once, with its kind. Its setters, its JSON, its
//! schema, its Python keyword, its check and its place in a pickle all follow from that line.

use super::checks::check_figure;
use super::values::{Break, Extras, Loads, Rates, Reload, RestRule, check_breaks};
use super::window::{Window, check_windows};
use crate::model::Error;

/// A key's value, by its kind.
pub(crate) enum Slot<'a> {
    Count(&'a mut Option<usize>),
    Load(&'a mut Option<Loads>),
    Cost(&'a mut Option<f64>),
    Length(&'a mut Option<f64>),
    /// A length of time.
    Time(&'a mut Option<f64>),
    /// The moment from which something may happen, and that by which it must.
    Opening(&'a mut Option<f64>),
    Closing(&'a mut Option<f64>),
    Factor(&'a mut Option<f64>),
    Span(&'a mut Option<Window>),
    Spans(&'a mut Option<Vec<Window>>),
    Flag(&'a mut Option<bool>),
    Name(&'a mut Option<String>),
    Names(&'a mut Option<Vec<String>>),
    Rates(&'a mut Option<Rates>),
    Breaks(&'a mut Option<Vec<Break>>),
    Reload(&'a mut Option<Reload>),
    Rest(&'a mut Option<RestRule>),
    Extras(&'a mut Option<Extras>),
}

/// Matches each kind of [`Slot`] that holds one figure.
macro_rules! figure_slot {
    ($figure:pat) => {
        Slot::Cost($figure)
            | Slot::Length($figure)
            | Slot::Time($figure)
            | Slot::Opening($figure)
            | Slot::Closing($figure)
            | Slot::Factor($figure)
    };
}

/// Does the same with the value of a [`Slot`] of any kind.
macro_rules! each_slot {
    ($slot:expr, $value:ident => $act:expr) => {
        $crate::model::each_slot!(
            $slot, $value => $act;
            Count Load Cost Length Time Opening Closing Factor Span Spans Flag Name Names Rates Breaks Reload Rest Extras
        )
    };
    ($slot:expr, $value:ident => $act:expr; $($kind:ident)+) => {
        match $slot { $(Slot::$kind($value) => $act,)+ }
    };
}
pub(crate) use each_slot;

/// These limit nothing if they are infinite.
const CEILINGS: [&str; 8] = [
    "max_ride",
    "max_driving",
    "max_route",
    "max_duration",
    "max_distance",
    "max_late",
    "leave_by",
    "due",
];

/// A set of keys, each of which may be given.
pub(crate) trait Keys: Clone + Default {
    const KEYS: &[&str];

    fn slots(&mut self) -> Vec<(&'static str, Slot<'_>)>;

    /// Each key's value, in a form that sorts and hashes. It is empty for one that is not given.
    fn words(&self) -> Vec<Vec<u64>> {
        self.clone().slots().into_iter().map(|(_, slot)| slot.words()).collect()
    }

    /// The keys that are given.
    fn given(&self) -> Vec<&'static str> {
        let words = Self::KEYS.iter().zip(self.words());
        words.filter_map(|(&key, words)| (!words.is_empty()).then_some(key)).collect()
    }

    /// Without all but these `keys`.
    fn only(mut self, keys: &[&str]) -> Self {
        self.slots().into_iter().filter(|it| !keys.contains(&it.0)).for_each(|it| it.1.clear());
        self
    }

    /// Without the values that ask nothing.
    fn tidied(mut self) -> Self {
        self.slots().into_iter().for_each(|(_, slot)| slot.tidy());
        self
    }

    /// `place` turns a key into its place in an error.
    fn check(&self, place: impl Fn(&str) -> String) -> Result<(), Error> {
        let check = |(key, slot): (&str, Slot)| slot.check(key).map_err(|it| it.at(place(key)));
        self.clone().slots().into_iter().try_for_each(check)
    }

    /// Every figure that is a time, or a length of time.
    fn times(&self) -> Vec<f64> {
        self.clone().slots().into_iter().flat_map(|(_, slot)| slot.times()).collect()
    }
}

impl Slot<'_> {
    /// By bits, so that even a NaN, which is only refused later, equals itself.
    fn words(self) -> Vec<u64> {
        fn of<T>(value: &Option<T>, words: impl Fn(&T) -> Vec<u64>) -> Vec<u64> {
            value.as_ref().map(|it| [vec![1], words(it)].concat()).unwrap_or_default()
        }
        fn each<T>(items: &[T], words: impl Fn(&T) -> Vec<u64>) -> Vec<u64> {
            items.iter().map(words).flat_map(|it| [vec![it.len() as u64], it].concat()).collect()
        }
        let figures = |all: &[Option<f64>]| -> Vec<u64> {
            all.iter().map(|it| it.map_or(u64::MAX, f64::to_bits)).collect()
        };
        let span = |it: &Window| figures(&[it.opens, it.closes]);
        let text = |it: &String| it.bytes().map(u64::from).collect();
        match self {
            Self::Count(count) => of(count, |&it| vec![it as u64]),
            Self::Load(loads) => of(loads, |it| it.0.iter().map(|it| it.to_bits()).collect()),
            figure_slot!(figure) => of(figure, |it| vec![it.to_bits()]),
            Self::Span(window) => of(window, span),
            Self::Spans(windows) => of(windows, |it| each(it, span)),
            Self::Flag(flag) => of(flag, |&it| vec![it.into()]),
            Self::Name(name) => of(name, text),
            Self::Names(names) => of(names, |it| each(it, text)),
            Self::Rates(rates) => of(rates, |it| figures(&it.each())),
            Self::Breaks(breaks) => of(breaks, |it| {
                each(it, |it| {
                    let most = it.max_load.iter().flat_map(|it| &it.0).map(|it| it.to_bits());
                    [
                        vec![it.duration.to_bits()],
                        each(&it.windows, span),
                        most.chain(it.always.then_some(1)).collect(),
                    ]
                    .concat()
                })
            }),
            Self::Rest(rest) => of(rest, |it| {
                it.times()
                    .into_iter()
                    .map(f64::to_bits)
                    .chain([it.after_driving.is_some().into()])
                    .collect()
            }),
            Self::Extras(extras) => of(extras, |it| {
                each(&Vec::from_iter(it), |(skill, time)| {
                    [text(skill), vec![time.to_bits()]].concat()
                })
            }),
            Self::Reload(reload) => of(reload, |it| {
                let places = each(&it.at, |place| text(&format!("{place:?}")));
                [figures(&[it.service, it.most.map(|most| most as f64)]), places].concat()
            }),
        }
    }

    pub(super) fn clear(self) {
        each_slot!(self, value => *value = None);
    }

    fn tidy(self) {
        match self {
            Self::Count(_) | Self::Flag(_) | Self::Name(_) | Self::Rest(_) => {}
            Self::Extras(extras) => drop(extras.take_if(|it| it.values().all(|&time| time == 0.0))),
            Self::Load(loads) => drop(loads.take_if(|it| it.0.iter().all(|it| it.is_infinite()))),
            figure_slot!(figure) => *figure = figure.filter(|it| it.is_finite()).map(f64::abs),
            Self::Span(span) => *span = span.map(Window::binding).filter(|it| !it.is_open()),
            Self::Spans(windows) => {
                windows.iter_mut().flatten().for_each(|it| *it = it.binding());
                windows.take_if(|all| all.iter().all(|it| it.is_open()));
            }
            Self::Names(names) => drop(names.take_if(|it| it.is_empty())),
            Self::Rates(rates) => *rates = rates.filter(|it| *it != Rates::default()),
            Self::Breaks(breaks) => drop(breaks.take_if(|it| it.is_empty())),
            Self::Reload(reload) => drop(reload.take_if(|it| it.most == Some(0))),
        }
    }

    fn check(self, key: &str) -> Result<(), Error> {
        let is_lifted = |figure: &f64| *figure == f64::INFINITY;
        match self {
            Self::Count(_) | Self::Flag(_) | Self::Name(_) | Self::Names(_) => Ok(()),
            Self::Load(loads) => loads.iter().try_for_each(|it| it.check(key == "capacity")),
            figure_slot!(figure) => figure
                .filter(|it| !(is_lifted(it) && CEILINGS.contains(&key)))
                .map_or(Ok(()), check_figure),
            Self::Span(span) => span.map_or(Ok(()), Window::check),
            Self::Spans(windows) => windows.iter().try_for_each(|it| check_windows(it)),
            Self::Rates(rates) => {
                rates.iter().flat_map(Rates::each).flatten().try_for_each(check_figure)
            }
            Self::Rest(rest) => rest.iter().try_for_each(RestRule::check),
            Self::Extras(extras) => {
                extras.iter().flat_map(|it| it.values().copied()).try_for_each(check_figure)
            }
            Self::Breaks(breaks) => breaks.iter().try_for_each(|it| check_breaks(it)),
            Self::Reload(reload) => {
                reload.iter().flat_map(|it| it.service).try_for_each(check_figure)
            }
        }
    }

    fn times(self) -> Vec<f64> {
        let sides = |windows: &[Window]| -> Vec<f64> {
            windows.iter().flat_map(|it| [it.opens, it.closes]).flatten().collect()
        };
        match self {
            Self::Time(time) | Self::Opening(time) | Self::Closing(time) => Vec::from_iter(*time),
            Self::Span(span) => sides(span.as_slice()),
            Self::Spans(windows) => sides(windows.as_deref().unwrap_or_default()),
            Self::Breaks(breaks) => {
                let times = |it: &Break| [vec![it.duration], sides(&it.windows)].concat();
                breaks.iter().flatten().flat_map(times).collect()
            }
            Self::Reload(reload) => reload.iter().flat_map(|it| it.service).collect(),
            Self::Rest(rest) => rest.iter().flat_map(RestRule::times).collect(),
            Self::Extras(extras) => extras.iter().flat_map(|it| it.values().copied()).collect(),
            _ => Vec::new(),
        }
    }
}

/// Makes a type that holds the keys, and one that says which of them are used. Where a key has a
/// setter, the macro `$setters` is called with it.
macro_rules! keys {
    (
        $(#[$about:meta])* $keys:ident, $used:ident, $setters:ident;
        $($doc:literal $key:ident: $kind:ident($type:ty) $(, set by $setter:ident)?;)+
    ) => {
        $(#[$about])*
        #[derive(Clone, Debug, Default)]
        #[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
        pub(crate) struct $keys {
            $(
                #[doc = $doc]
                #[cfg_attr(feature = "cli", schemars(transform = super::shape::$kind))]
                pub(crate) $key: Option<$type>,
            )+
        }

        /// Which keys are given anywhere.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub(crate) struct $used {
            $(pub(crate) $key: bool,)+
        }

        impl $used {
            pub(super) fn of<'a>(all: impl Iterator<Item = &'a $keys>) -> Self {
                all.fold(Self::default(), |used, it| Self { $($key: used.$key || it.$key.is_some()),+ })
            }

            pub(crate) fn keys(self) -> impl Iterator<Item = &'static str> {
                [$(self.$key.then_some(stringify!($key))),+].into_iter().flatten()
            }
        }

        impl Keys for $keys {
            const KEYS: &[&str] = &[$(stringify!($key)),+];

            fn slots(&mut self) -> Vec<(&'static str, Slot<'_>)> {
                vec![$((stringify!($key), Slot::$kind(&mut self.$key))),+]
            }
        }

        impl $keys {
            pub(crate) fn or(self, fallback: &Self) -> Self {
                Self { $($key: self.$key.or_else(|| Clone::clone(&fallback.$key))),+ }
            }
        }

        impl PartialEq for $keys {
            fn eq(&self, other: &Self) -> bool {
                ($(self.$key == other.$key)&&+) || self.words() == other.words()
            }
        }

        impl Eq for $keys {}

        $($($setters!($doc $key $setter $type);)?)+
    };
}
pub(super) use keys;
