//! What the tasks take of the summed resources, against what the vehicles have.

use super::gauge::most_within;
use super::{Arc, NO_WAY, RouteRelaxation};
use crate::model::Cost;
use crate::model::certificate::Resource;

/// One resource, for one kind of vehicle.
pub(crate) struct Room {
    pub(crate) resource: Resource,
    /// Of one trip.
    pub(crate) size: Cost,
    /// By site, without the legs.
    pub(crate) uses: Vec<Cost>,
}

impl Room {
    /// So much of `whole` as is `used` of the room, rounded down.
    pub(crate) fn share(&self, used: Cost, whole: Cost) -> Cost {
        (i128::from(whole) * i128::from(used.min(self.size)) / i128::from(self.size.max(1))) as Cost
    }
}

/// One resource, for the whole fleet.
struct Supply {
    /// By lead, the least that any vehicle uses for it, with its quickest leg in. 0 unless every plan serves it.
    uses: Vec<Cost>,
    /// What so many of the roomiest trips have, from none on.
    sums: Vec<Cost>,
    is_renewed: bool,
}

pub(crate) struct Needs {
    /// By kind of vehicle, one for each summed resource.
    pub(crate) rooms: Vec<Vec<Room>>,
    supplies: Vec<Supply>,
}

impl Needs {
    pub(crate) fn of(relaxed: &RouteRelaxation) -> Self {
        let (resources, sites) = (relaxed.summed_resources(), relaxed.places.len());
        let quickest = |table: &Vec<Arc>| {
            let mut least = vec![NO_WAY; sites];
            for row in table.chunks(sites) {
                least.iter_mut().zip(row).for_each(|(least, arc)| *least = arc.time.min(*least));
            }
            least
        };
        let entries = Vec::from_iter(relaxed.tables.iter().map(quickest));
        let rooms = Vec::from_iter(relaxed.kinds.iter().map(|kind| {
            Vec::from_iter(resources.iter().map(|&resource| {
                let gauge = relaxed.trip_gauge(kind, resource);
                Room {
                    resource,
                    size: gauge.last,
                    uses: gauge.by_site.iter().map(|it| it.own).collect(),
                }
            }))
        }));
        let supply = |(index, &resource): (usize, &Resource)| {
            let (mut uses, mut sizes) = (vec![NO_WAY; relaxed.size], Vec::new());
            for (kind, room) in relaxed.kinds.iter().zip(rooms.iter().map(|it| &it[index])) {
                for task in (0..relaxed.size).filter(|&it| relaxed.is_served[it] && kind.allows[it])
                {
                    let entry = entries[kind.table][task].min(kind.starts[task].time);
                    let used = room.uses[task] + if resource == Resource::Work { entry } else { 0 };
                    if used <= room.size {
                        uses[relaxed.leads[task]] = uses[relaxed.leads[task]].min(used);
                    }
                }
                sizes.extend(vec![
                    room.size;
                    if kind.is_renewed(resource) { relaxed.size } else { kind.count }
                ]);
            }
            uses.iter_mut().filter(|it| **it == NO_WAY).for_each(|it| *it = 0);
            sizes.sort_unstable();
            let mut sums = vec![0 as Cost];
            sizes
                .iter()
                .rev()
                .for_each(|&size| sums.push(sums[sums.len() - 1].saturating_add(size)));
            Supply {
                uses,
                sums,
                is_renewed: relaxed.kinds.iter().any(|it| it.is_renewed(resource)),
            }
        };
        Self { supplies: resources.iter().enumerate().map(supply).collect(), rooms }
    }

    /// What no task uses, to be [added](Self::add) to.
    pub(crate) fn nothing(&self) -> Vec<Cost> {
        vec![0; self.supplies.len()]
    }

    pub(crate) fn add(&self, used: &mut [Cost], lead: usize) {
        used.iter_mut()
            .zip(&self.supplies)
            .for_each(|(sum, it)| *sum = sum.saturating_add(it.uses[lead]));
    }

    /// How many trips it takes to have all that is `used`.
    pub(crate) fn trips(&self, used: &[Cost]) -> usize {
        self.supplies.iter().zip(used).map(|(supply, &used)| supply.trips(used)).max().unwrap_or(0)
    }

    /// No plan has fewer vehicles at work.
    pub(crate) fn fewest_routes(&self) -> usize {
        let lasting = self.supplies.iter().filter(|it| !it.is_renewed);
        lasting
            .map(|it| it.trips(it.uses.iter().copied().fold(0, Cost::saturating_add)))
            .max()
            .unwrap_or(0)
    }

    /// No plan serves more of the tasks.
    pub(crate) fn most_served(&self) -> Option<usize> {
        self.supplies
            .iter()
            .map(|it| most_within(it.uses.clone(), it.sums[it.sums.len() - 1]))
            .min()
    }
}

impl Supply {
    /// All of them, where they are too few.
    fn trips(&self, used: Cost) -> usize {
        self.sums.partition_point(|&sum| sum < used).min(self.sums.len() - 1)
    }
}
