//! The legs between a problem's sites, laid out for a search.

use crate::model::{Cost, Leg, Node};

/// The cost and the time from each site to each other.
pub(crate) trait Table: Sync {
    fn out_of(&self, from: Node) -> impl Fn(Node) -> Leg;

    fn towards(&self, to: Node) -> impl Fn(Node) -> Leg;

    #[inline(always)]
    fn leg(&self, from: Node, to: Node) -> Leg {
        self.out_of(from)(to)
    }

    /// From one site to another by way of `stop`, at most what that costs.
    #[inline(always)]
    fn cost_via(&self, stop: Node) -> impl Fn(Node, Node) -> Cost {
        let (into, out) = (self.towards(stop), self.out_of(stop));
        move |from, to| into(from).cost + out(to).cost
    }
}

/// One figure of each leg, by rows and by columns, so that placing a stop reads two short runs of memory.
struct Grid<Cell> {
    size: usize,
    /// The rows and then, unless they are the same, the columns.
    cells: Vec<Cell>,
    first_column: usize,
}

impl<Cell: Copy + Default + PartialEq> Grid<Cell> {
    fn new(mut cells: Vec<Cell>, size: usize) -> Self {
        /// The rows that are mirrored together, so that each column gets a cache line at once.
        const BAND: usize = 16;
        let pairs = (0..size).step_by(BAND).flat_map(|top| {
            (0..size).flat_map(move |to| (top..size.min(top + BAND)).map(move |from| (from, to)))
        });
        if pairs.clone().all(|(from, to)| cells[from * size + to] == cells[to * size + from]) {
            return Self { size, cells, first_column: 0 };
        }
        cells.reserve_exact(size * size);
        cells.resize(2 * size * size, Cell::default());
        pairs.for_each(|(from, to)| cells[(size + to) * size + from] = cells[from * size + to]);
        Self { size, cells, first_column: size }
    }

    #[inline(always)]
    fn line(&self, site: Node, is_column: bool) -> &[Cell] {
        let line = site.index() + if is_column { self.first_column } else { 0 };
        &self.cells[line * self.size..][..self.size]
    }
}

/// Tells `add` of each leg between `size` sites, row by row, until it gives `None`.
fn each_leg(legs: &impl Table, size: usize, mut add: impl FnMut(Leg) -> Option<()>) -> Option<()> {
    let sites = || (0..size).map(Node::new);
    sites().try_for_each(|from| sites().map(legs.out_of(from)).try_for_each(&mut add))
}

/// A copy of legs whose costs are their times, and are small.
pub(crate) struct Narrow(Grid<u32>);

impl Narrow {
    pub(crate) const MOST_BYTES_PER_LEG: usize = 2 * size_of::<u32>();

    /// `None` unless the legs between `size` sites are such.
    pub(crate) fn of(legs: &impl Table, size: usize) -> Option<Self> {
        let mut cells = Vec::with_capacity(size * size);
        each_leg(legs, size, |leg| {
            let is_plain = leg.cost == leg.time && leg.distance == 0;
            u32::try_from(leg.time).ok().filter(|_| is_plain).map(|time| cells.push(time))
        })?;
        Some(Self(Grid::new(cells, size)))
    }

    #[inline(always)]
    fn along(&self, site: Node, is_column: bool) -> impl Fn(Node) -> Leg {
        let line = self.0.line(site, is_column);
        move |other| Leg { cost: line[other].into(), time: line[other].into(), distance: 0 }
    }
}

impl Table for Narrow {
    #[inline(always)]
    fn out_of(&self, from: Node) -> impl Fn(Node) -> Leg {
        self.along(from, false)
    }

    #[inline(always)]
    fn towards(&self, to: Node) -> impl Fn(Node) -> Leg {
        self.along(to, true)
    }
}

/// A copy of any legs. Most places are ruled out by their costs, so those lie apart from the rest.
pub(crate) struct Wide {
    costs: Grid<Cost>,
    /// Unless they are the costs.
    times: Option<Grid<Cost>>,
    /// Unless all are 0.
    distances: Option<Grid<Cost>>,
}

impl Wide {
    pub(crate) const MOST_BYTES_PER_FIGURE: usize = 2 * size_of::<Cost>();

    pub(crate) fn of(legs: &impl Table, size: usize) -> Self {
        let mut costs = Vec::with_capacity(size * size);
        let (mut times, mut distances) = (None::<Vec<Cost>>, None::<Vec<Cost>>);
        each_leg(legs, size, |leg| {
            if times.is_some() || leg.time != leg.cost {
                times.get_or_insert_with(|| costs.clone()).push(leg.time);
            }
            if distances.is_some() || leg.distance != 0 {
                distances.get_or_insert_with(|| vec![0; costs.len()]).push(leg.distance);
            }
            costs.push(leg.cost);
            Some(())
        });
        let grid = |cells| Grid::new(cells, size);
        Self { costs: grid(costs), times: times.map(grid), distances: distances.map(grid) }
    }

    #[inline(always)]
    fn along(&self, site: Node, is_column: bool) -> impl Fn(Node) -> Leg {
        let costs = self.costs.line(site, is_column);
        let line =
            |grid| &Option::unwrap_or(grid, &self.costs).line(site, is_column)[..costs.len()];
        let (times, distances) = (line(self.times.as_ref()), line(self.distances.as_ref()));
        let counts = Cost::from(self.distances.is_some());
        move |it| Leg { cost: costs[it], time: times[it], distance: counts * distances[it] }
    }
}

impl Table for Wide {
    #[inline(always)]
    fn out_of(&self, from: Node) -> impl Fn(Node) -> Leg {
        self.along(from, false)
    }

    #[inline(always)]
    fn towards(&self, to: Node) -> impl Fn(Node) -> Leg {
        self.along(to, true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Figures = fn(Cost, Cost) -> [Cost; 3];

    struct Formula(Figures);

    impl Table for Formula {
        fn out_of(&self, from: Node) -> impl Fn(Node) -> Leg {
            move |to| {
                let [cost, time, distance] = self.0(from.index() as Cost, to.index() as Cost);
                Leg { cost, time, distance }
            }
        }

        fn towards(&self, to: Node) -> impl Fn(Node) -> Leg {
            move |from| self.leg(from, to)
        }
    }

    const SIZE: usize = 37;

    fn agrees(copy: &impl Table, legs: &Formula) -> bool {
        let mut pairs = (0..SIZE * SIZE).map(|it| (Node::new(it / SIZE), Node::new(it % SIZE)));
        pairs.all(|(from, to)| {
            [copy.leg(from, to), copy.towards(to)(from)] == [legs.leg(from, to); 2]
        })
    }

    #[test]
    fn a_copy_has_every_leg_by_rows_and_by_columns() {
        let cases: [(Figures, bool); 5] = [
            (|from, to| [from * to, from * to, 0], true),
            (|from, to| [99 * from + to, 99 * from + to, 0], true),
            (|from, to| [from << 30 | to, from << 30 | to, 0], false),
            (|from, to| [from + to, from + to + from / 20, 0], false),
            (|from, to| [to, to, from / 20 * to], false),
        ];
        for (legs, is_narrow) in cases.map(|(legs, is_narrow)| (Formula(legs), is_narrow)) {
            assert!(agrees(&Wide::of(&legs, SIZE), &legs));
            assert_eq!(
                Narrow::of(&legs, SIZE).map(|it| agrees(&it, &legs)),
                is_narrow.then_some(true)
            );
        }
    }
}
