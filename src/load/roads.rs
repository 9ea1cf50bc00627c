//! Costs between places along roads.

use std::fmt;
use std::time::Duration;

use super::{Source, Speed};
use crate::formats::{Spots, Traveller};
use crate::model::{
    CostSource, CostsBuilder, Error, Measure, Positions, ProblemBuilder, Spare, Unit,
};
#[cfg(feature = "osm")]
use crate::roads::osm::{Atlas, PreparedMap};
use crate::roads::{Bulk, Profile, Request, Roads, RowSink, Step, Watch};

/// How many metres a place may lie from its road, unless the user says otherwise.
const USUAL_MAX_SNAP: f64 = 500.0;

/// Their table takes up to 1.6 GB.
const MOST_PLACES: usize = 20_000;

#[derive(Clone)]
#[cfg_attr(not(all(feature = "osm", feature = "osrm")), allow(dead_code))]
enum Origin {
    #[cfg(feature = "osm")]
    Extract(std::sync::Arc<Atlas>),
    Server(String),
}

/// A URL may hold a password.
impl fmt::Debug for Origin {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            #[cfg(feature = "osm")]
            Self::Extract(atlas) => out.debug_tuple("Extract").field(&atlas.path).finish(),
            Self::Server(_) => out.debug_tuple("Server").finish_non_exhaustive(),
        }
    }
}

const PROFILES: &[(&str, Profile)] = &[
    (Profile::Car.name(), Profile::Car),
    (Profile::Bicycle.name(), Profile::Bicycle),
    (Profile::Foot.name(), Profile::Foot),
    (Profile::Lorry.name(), Profile::Lorry),
];

#[cfg(feature = "cli")]
impl crate::formats::Keyword for Profile {
    const WORDS: &[(&str, Self)] = PROFILES;
}

#[derive(Clone, Debug, Default)]
pub(super) struct RoadSettings {
    origin: Option<Origin>,
    #[cfg(feature = "osm")]
    prepared_map: Option<std::path::PathBuf>,
    profile: Option<Profile>,
    /// As a [`Traveller`] has it.
    size: [Option<f64>; 4],
    pace: Duration,
    /// Whether the costs are straight lines, though a map gives the addresses.
    is_unused: bool,
    max_snap: Option<f64>,
    snaps_to_streets: bool,
    drives_on_left: Option<bool>,
    #[cfg_attr(not(feature = "osrm"), allow(dead_code))]
    timeout: Option<Duration>,
    pub(super) watch: Watch,
}

impl RoadSettings {
    pub(super) fn has_extract(&self) -> bool {
        !matches!(self.origin, None | Some(Origin::Server(_)))
    }

    pub(super) fn find_on_map(
        &self,
        addresses: &[String],
    ) -> Result<Vec<crate::model::Found>, Error> {
        match &self.origin {
            #[cfg(feature = "osm")]
            Some(Origin::Extract(atlas)) if !addresses.is_empty() => {
                atlas.find(addresses, &self.watch)
            }
            _ => Ok(vec![Default::default(); addresses.len()]),
        }
    }

    #[cfg(feature = "cli")]
    pub(super) fn override_by(&mut self, flags: &Self) {
        self.profile = flags.profile.or(self.profile);
        self.max_snap = flags.max_snap.or(self.max_snap);
        self.drives_on_left = flags.drives_on_left.or(self.drives_on_left);
        self.snaps_to_streets |= flags.snaps_to_streets;
    }

    /// Those that a request can make.
    #[cfg(feature = "cli")]
    pub(super) fn choices(&self) -> impl fmt::Debug {
        (self.profile, self.max_snap, self.snaps_to_streets, self.drives_on_left, self.is_unused)
    }
}

impl Source {
    /// Takes the costs between a list's places from an OpenStreetMap extract, an `.osm.pbf` or `.osm` file,
    /// which also places its addresses.
    /// They are whole seconds or, by [`cost`](Self::cost), whole metres.
    #[cfg(feature = "osm")]
    pub fn osm(mut self, path: impl AsRef<std::path::Path>) -> Self {
        let write = |path: &std::path::Path, bytes: &[u8]| {
            crate::formats::Output::new(path).write(|out| std::io::Write::write_all(out, bytes))
        };
        let saved = self.roads.prepared_map.clone().map(|path| PreparedMap { path, write });
        self.roads.origin = Some(Origin::Extract(Atlas::new(path.as_ref(), saved).into()));
        self
    }

    /// A file that keeps the roads around the places, so that later runs need not read the extract.
    /// It is made anew whenever it does not fit.
    #[cfg(feature = "osm")]
    pub fn prepared_map(mut self, path: impl AsRef<std::path::Path>) -> Self {
        self.roads.prepared_map = Some(path.as_ref().into());
        match self.roads.origin.take_if(|it| matches!(it, Origin::Extract(_))) {
            Some(Origin::Extract(atlas)) => self.osm(&atlas.path),
            _ => self,
        }
    }

    /// Takes the costs between a list's places from the OSRM server at `url`, such as
    /// `http://localhost:5000`. Only this and a geocoder make fleetbound open a connection.
    #[cfg(feature = "osrm")]
    pub fn osrm(mut self, url: impl Into<String>) -> Self {
        self.roads.origin = Some(Origin::Server(url.into()));
        self
    }

    /// How long the OSRM server may take over one request. Default: 15 seconds.
    #[cfg(feature = "osrm")]
    pub fn osrm_timeout(mut self, timeout: Duration) -> Self {
        self.roads.timeout = Some(timeout);
        self
    }

    /// The least time between two requests to the OSRM server, as a public one asks. Default: none.
    #[cfg(feature = "osrm")]
    pub fn osrm_pace(mut self, pace: Duration) -> Self {
        self.roads.pace = pace;
        self
    }

    pub(super) fn for_traveller(&self, traveller: &Traveller) -> Self {
        let own = PROFILES.iter().find(|it| Some(it.0) == traveller.profile).map(|it| it.1);
        let roads = RoadSettings {
            profile: own.or(self.roads.profile),
            size: traveller.size,
            ..self.roads.clone()
        };
        Self { roads, ..self.clone() }
    }

    /// Who travels on the roads. Default: a car.
    pub fn profile(mut self, profile: Profile) -> Self {
        self.roads.profile = Some(profile);
        self
    }

    /// How many metres a place may lie from the nearest usable road. Default: 500.
    pub fn max_snap(mut self, metres: f64) -> Self {
        self.roads.max_snap = Some(metres);
        self
    }

    /// Whether places are kept off an extract's motorways and tunnels, even where one of those is
    /// the nearest road. Default: no.
    pub fn snap_to_streets(mut self, only_streets: bool) -> Self {
        self.roads.snaps_to_streets = only_streets;
        self
    }

    /// For [kerbside](crate::Stop::kerbside) stops, whether traffic keeps to the left. Default: as in
    /// the country of the first place.
    pub fn drive_on_left(mut self, on_left: bool) -> Self {
        self.roads.drives_on_left = Some(on_left);
        self
    }

    /// Reads an extract now, for all the sources that are cloned from this.
    #[cfg(feature = "cli")]
    pub(crate) fn prepare_roads(&self) -> Result<(), Error> {
        match &self.roads.origin {
            Some(Origin::Extract(atlas)) => {
                atlas.prepare(self.roads.profile.unwrap_or_default(), &self.roads.watch)
            }
            _ => Ok(()),
        }
    }

    /// The same roads for others, with no limit on a place's way to them but `max_snap`'s own.
    pub(super) fn for_profile(
        &self,
        profile: Profile,
        usual_snap: f64,
        server: Option<&str>,
    ) -> Option<Self> {
        let origin = server.map(|url| Origin::Server(url.into())).or(self.roads.origin.clone());
        let roads = RoadSettings {
            origin,
            profile: Some(profile),
            max_snap: self.roads.max_snap.or(Some(usual_snap)),
            ..self.roads.clone()
        };
        roads.origin.is_some().then(|| Self { roads, reading: Default::default(), ..self.clone() })
    }

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) fn watched_by(mut self, watch: Watch) -> Self {
        self.roads.watch = watch;
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn in_straight_lines(mut self, is_straight: bool) -> Self {
        self.roads.is_unused = is_straight;
        self
    }

    pub(crate) fn wants_roads(&self) -> bool {
        let RoadSettings { origin, profile, max_snap, is_unused, .. } = &self.roads;
        !is_unused && (origin.is_some() || profile.is_some() || max_snap.is_some())
    }

    /// For a file that states its own costs.
    pub(super) fn refuse_roads(&self) -> Result<(), Error> {
        match self.wants_roads() && self.reading.most_places.is_none() {
            true => {
                Err(Error::bad_input("road costs need a list of places, but this file has costs")
                    .fix("give a list with name, lat and lon, or leave out the flags for roads"))
            }
            false => Ok(()),
        }
    }

    /// A problem with only the road costs between the places, their unit, and notes on them.
    pub(super) fn road_costs(
        &self,
        Spots { names, positions, kerbside, travellers, .. }: &Spots,
        speed: Option<Speed>,
    ) -> Result<ProblemBuilder, Error> {
        let RoadSettings { origin, profile, max_snap, watch, .. } = &self.roads;
        let origin = origin.as_ref().ok_or_else(|| {
            Error::bad_input("--profile and --max-snap are for road costs")
                .fix("add --osm or --osrm")
        })?;
        let Some(Positions::Earth(places)) = positions else {
            return Err(Error::bad_input("road costs need each place's latitude and longitude")
                .fix("add columns named lat and lon"));
        };
        if !(1..=MOST_PLACES).contains(&places.len()) {
            let cause =
                format!("road costs are for 1 to {MOST_PLACES} places, not {}", places.len());
            return Err(Error::bad_input(cause).fix("split the list by district"));
        }
        let max_snap = Some(max_snap.unwrap_or(USUAL_MAX_SNAP)).filter(|&metres| metres >= 0.0);
        let max_snap = max_snap.ok_or_else(|| Error::bad_input("--max-snap must be 0 or more"))?;
        let scale = Scale::new(self.reading.cost, speed, self.reading.unit)?;
        let (profile, measure) = (profile.unwrap_or_default(), scale.measured);
        let snaps_to_streets = self.roads.snaps_to_streets;
        let drives_on_left =
            self.roads.drives_on_left.unwrap_or_else(|| crate::roads::keeps_left(places[0]));
        let (usual, size) = (Bulk::of(profile), |which: usize, usual| {
            self.roads.size[which].map_or(usual, |it| it as f32)
        });
        let bulk = Bulk {
            height: size(0, usual.height),
            width: size(1, usual.width),
            length: size(2, usual.length),
            tonnes: size(3, usual.tonnes),
        };
        let request = Request {
            bulk,
            bars_far: !travellers.is_empty(),
            pace: self.roads.pace,
            places,
            names,
            profile,
            measure,
            max_snap,
            snaps_to_streets,
            kerbside,
            drives_on_left,
            watch,
        };

        let mut costs = CostsBuilder::new(places.len());
        let mut lengths = speed.map(|_| CostsBuilder::new(places.len()));
        let mut take = |row: &[f64]| {
            row.iter().try_for_each(|&cost| {
                lengths.iter_mut().try_for_each(|lengths| lengths.push(cost))?;
                costs.push(scale.apply(cost))
            })
        };
        let roads = self.ask(origin, &request, &mut take);
        watch.tell(Step::Ended);
        let Roads { streets, notes, other } = roads?;
        let mut builder = ProblemBuilder::new(CostSource::Table(costs.finish()));
        let (size, watch) = (places.len(), watch.clone());
        let unit = if scale.unit.measure() == Measure::Time { Unit::Metres } else { Unit::Seconds };
        builder.spare = Some(match lengths {
            Some(lengths) => Spare::new(unit, move || Ok(lengths.finish())),
            None => Spare::new(unit, move || {
                let mut table = CostsBuilder::new(size);
                let made = other(&mut |row| row.iter().try_for_each(|&cost| table.push(cost)));
                watch.tell(Step::Ended);
                made.map(|()| table.finish())
            }),
        });
        builder.context.unit = Some(scale.unit);
        (builder.context.streets, builder.context.kerbside) = (Some(streets), kerbside.clone());
        Ok(notes.into_iter().chain(self.roads.watch.note()).fold(builder, ProblemBuilder::note))
    }

    #[cfg_attr(not(any(feature = "osm", feature = "osrm")), allow(unused_variables))]
    fn ask(&self, origin: &Origin, request: &Request, take: &mut RowSink) -> Result<Roads, Error> {
        match origin {
            #[cfg(feature = "osm")]
            Origin::Extract(atlas) => atlas.costs(request, take),
            #[cfg(feature = "osrm")]
            Origin::Server(url) => {
                crate::roads::osrm::costs(url, self.roads.timeout, request, take)
            }
            #[cfg(not(all(feature = "osm", feature = "osrm")))]
            _ => unreachable!("only its feature sets an origin"),
        }
    }
}

/// The way from the roads' seconds or metres to the costs that the user asked for.
struct Scale {
    measured: Measure,
    unit: Unit,
    factor: f64,
    /// A power of ten, which keeps the costs exact decimals.
    steps_per_unit: f64,
}

impl Scale {
    fn new(cost: Option<Measure>, speed: Option<Speed>, unit: Option<Unit>) -> Result<Self, Error> {
        let wanted = match speed {
            Some(_) => Measure::Time,
            None => cost.or(unit.map(Unit::measure)).unwrap_or_default(),
        };
        let usual = if wanted == Measure::Time { Unit::Seconds } else { Unit::Metres };
        let unit = unit.unwrap_or(usual);
        if unit.measure() != wanted {
            let cause =
                format!("road costs in {} cannot be given in {}", usual.name(), unit.name());
            return Err(Error::bad_input(cause).fix("make --unit agree with --cost and --speed"));
        }
        Ok(Self {
            measured: if speed.is_some() { Measure::Distance } else { wanted },
            unit,
            factor: 1.0 / (unit.size() * speed.map_or(1.0, Speed::metres_per_second)),
            steps_per_unit: 10f64.powi(unit.size().log10().ceil() as i32),
        })
    }

    fn apply(&self, cost: f64) -> f64 {
        match self.factor {
            1.0 => cost,
            factor => (cost * factor * self.steps_per_unit).round() / self.steps_per_unit,
        }
    }
}
