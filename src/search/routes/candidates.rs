//! Each stop's nearest others, by the cheaper of the two ways between them.

use super::params::PARAMS;
use crate::eval::{Instance, Table};
use crate::model::{Budget, Node};

pub(super) struct Candidates(Vec<Vec<Node>>);

impl Candidates {
    /// `among` has, for each stop, the others to choose from, where all would be too many. Stops
    /// for which the budget runs out get none.
    pub(super) fn new(
        instance: &Instance,
        tables: &[impl Table],
        among: Option<&[Vec<Node>]>,
        budget: &Budget,
    ) -> Self {
        let (all, mut ranked) = (Vec::from_iter(instance.tasks()), Vec::new());
        let mut nearest = |stop: Node| {
            let table = &tables[instance.type_for(stop).tariff];
            let (out, back) = (table.out_of(stop), table.towards(stop));
            let rank = |&other: &Node| {
                // Floats that are not negative are in the order of their bits.
                let distance = out(other).cost.min(back(other).cost) as f32;
                u64::from(distance.to_bits()) << 32 | other.index() as u64
            };
            let others = among.map_or(&all, |among| &among[stop]).iter();
            ranked.clear();
            ranked.extend(others.filter(|&&other| other != stop).map(rank));
            if ranked.len() > PARAMS.ruin_neighbours {
                ranked.select_nth_unstable(PARAMS.ruin_neighbours);
                ranked.truncate(PARAMS.ruin_neighbours);
            }
            ranked.sort_unstable();
            ranked.iter().map(|&rank| Node::new(rank as u32 as usize)).collect()
        };
        let lists =
            instance.tasks().map(|it| if budget.is_halted() { Vec::new() } else { nearest(it) });
        Self(lists.collect())
    }

    /// At most `count`, nearest first.
    #[inline(always)]
    pub(super) fn of(&self, stop: Node, count: usize) -> &[Node] {
        let all = &self.0[stop];
        &all[..count.min(all.len())]
    }
}
