//! Which node of its graph each row is. Files count the graph's nodes, so that a plan means the
//! same whatever else is visited. In memory there are rows only for the locations in use.

use crate::model::{FleetVehicle, Location, PerStop, Place, SolvedWith, StatedPlan};

/// A plan on a larger graph does not list the nodes that it leaves out.
const MOST_LISTED_AS_LEFT_OUT: usize = 5_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Nodes {
    /// First those in use, in ascending order. A plan adds those that its routes pass.
    pub(crate) of_rows: Vec<usize>,
    pub(crate) in_use: usize,
    /// How many the graph has.
    pub(crate) count: usize,
}

impl Nodes {
    /// A node that is not in use gets a row beyond the problem's.
    pub(crate) fn row(&self, node: usize) -> usize {
        let in_use = &self.of_rows[..self.in_use];
        in_use.binary_search(&node).unwrap_or(self.in_use.saturating_add(node))
    }

    pub(crate) fn left_out(&self) -> Vec<Location> {
        (0..self.count).filter(|&node| self.row(node) >= self.in_use).map(Location::new).collect()
    }

    /// The `settings`, by node.
    pub(crate) fn widened(&self, settings: &SolvedWith) -> SolvedWith {
        let mut settings = settings.clone();
        settings.vehicles.iter_mut().for_each(|it| it.renumber(|row| self.of_rows[row]));
        for figures in [&mut settings.service, &mut settings.demand] {
            if let Some(PerStop::Each(by_row)) = figures {
                let mut by_node = vec![0.0; self.count];
                self.of_rows.iter().zip(&*by_row).for_each(|(&node, &it)| by_node[node] = it);
                *by_row = by_node;
            }
        }
        if self.count <= MOST_LISTED_AS_LEFT_OUT {
            settings.left_out = self.left_out();
        }
        settings
    }
}

impl FleetVehicle {
    pub(crate) fn renumber(&mut self, new: impl Fn(usize) -> usize) {
        for side in self.start.iter_mut().chain(&mut self.end) {
            *side = Location::new(new(side.index()));
        }
        for place in self.limits.reload.iter_mut().flat_map(|reload| &mut reload.at) {
            if let Place::Row(row) = place {
                *row = new(*row);
            }
        }
    }
}

impl StatedPlan {
    /// Changes the paths and the visits. Walks always count nodes.
    pub(crate) fn renumber(&mut self, new: impl Fn(usize) -> usize) {
        for route in &mut self.routes {
            let visits = route.visits.iter_mut().flatten().filter_map(|visit| visit.at.as_mut());
            route.path.iter_mut().chain(visits).for_each(|row| *row = new(*row));
        }
    }
}
