//! The legs between a problem's sites, laid out for a search.

use crate::model::{Leg, Node};

/// The cost and the time from each site to each other.
pub(crate) trait Table: Sync {
    fn out_of(&self, from: Node) -> impl Fn(Node) -> Leg;

    fn towards(&self, to: Node) -> impl Fn(Node) -> Leg;

    #[inline(always)]
    fn leg(&self, from: Node, to: Node) -> Leg {
        self.out_of(from)(to)
    }
}

/// How a [`Dense`] table holds a leg.
pub(crate) trait Cell: Copy + Default + Sync {
    /// `None` if it cannot hold `leg`.
    fn holding(leg: Leg) -> Option<Self>;

    fn leg(self) -> Leg;
}

impl Cell for Leg {
    fn holding(leg: Leg) -> Option<Self> {
        Some(leg)
    }

    #[inline(always)]
    fn leg(self) -> Leg {
        self
    }
}

/// Where the costs are the times.
impl Cell for u32 {
    fn holding(leg: Leg) -> Option<Self> {
        leg.time.try_into().ok().filter(|_| leg.cost == leg.time && leg.distance == 0)
    }

    #[inline(always)]
    fn leg(self) -> Leg {
        Leg { cost: self.into(), time: self.into(), distance: 0 }
    }
}

/// Every leg twice, by rows and by columns, so that placing a stop reads two short runs of memory.
pub(crate) struct Dense<C> {
    size: usize,
    rows: Vec<C>,
    columns: Vec<C>,
}

impl<C: Cell> Dense<C> {
    /// A copy of the legs between `size` sites, unless its cells cannot hold them.
    pub(crate) fn of(legs: &impl Table, size: usize) -> Option<Self> {
        /// The rows that are mirrored together, so that each column gets a cache line at once.
        const BAND: usize = 16;
        let mut rows = Vec::with_capacity(size * size);
        for from in (0..size).map(Node::new) {
            let leg = legs.out_of(from);
            for to in (0..size).map(Node::new) {
                rows.push(C::holding(leg(to))?);
            }
        }
        let mut columns = vec![C::default(); size * size];
        for top in (0..size).step_by(BAND) {
            for to in 0..size {
                for from in top..size.min(top + BAND) {
                    columns[to * size + from] = rows[from * size + to];
                }
            }
        }
        Some(Self { size, rows, columns })
    }
}

impl<C: Cell> Table for Dense<C> {
    #[inline(always)]
    fn out_of(&self, from: Node) -> impl Fn(Node) -> Leg {
        let row = &self.rows[from.index() * self.size..][..self.size];
        move |to| row[to].leg()
    }

    #[inline(always)]
    fn towards(&self, to: Node) -> impl Fn(Node) -> Leg {
        let column = &self.columns[to.index() * self.size..][..self.size];
        move |from| column[from].leg()
    }
}
