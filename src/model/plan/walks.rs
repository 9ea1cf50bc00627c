//! The nodes of a graph that a plan's routes pass.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::model::{Paths, Plan, Problem, Route, SolvedWith};

impl Plan {
    /// The name of every location that `route` passes. Unless routes may revisit, that is its path.
    ///
    /// The route must be one of this plan's. If it passes a row that this plan lacks, the walk is empty.
    pub fn walk(&self, route: &Route) -> Vec<&str> {
        let rows = route.walk().unwrap_or(&route.path).iter();
        let names = rows.map(|&row| self.location_names.get(row).map(String::as_str));
        names.collect::<Option<_>>().unwrap_or_default()
    }

    /// Gives each route on a graph its walk, and the plan a row for each node that is only passed.
    pub(crate) fn follow_graph(&mut self, problem: &Problem) {
        let Some((graph, own)) = problem.graph() else { return };
        let (mut paths, mut nodes) = (Paths::new(graph), own.clone());
        let mut rows: HashMap<_, _> = nodes.of_rows.iter().copied().zip(0..).collect();
        for (place, route) in self.routes.iter_mut().enumerate() {
            let vehicle = problem.vehicle_of_route(place);
            let stays = route.is_idle() && problem.stays_if_idle(vehicle);
            let mut walk = Vec::from_iter(route.path.first().copied());
            for leg in route.path.windows(2) {
                let [from, to] = [leg[0], leg[1]].map(|row| own.of_rows[row]);
                let way = if stays || from == to { vec![to] } else { paths.walk(from, to) };
                walk.extend(way.into_iter().map(|node| {
                    *rows.entry(node).or_insert_with(|| {
                        nodes.of_rows.push(node);
                        nodes.of_rows.len() - 1
                    })
                }));
            }
            route.walk = Some(walk);
        }
        let passed = nodes.of_rows[nodes.in_use..].iter();
        self.location_names.extend(passed.map(|&node| graph.names()[node].clone()));
        let sites = &mut self.context.sites;
        sites.positions = graph.positions.as_ref().map(|it| it.of(&nodes.of_rows));
        self.context.nodes = Some(nodes);
    }

    /// What files call `row`.
    pub(crate) fn number(&self, row: usize) -> usize {
        self.context.nodes.as_ref().map_or(row, |nodes| nodes.of_rows[row])
    }

    /// Its settings as files have them.
    pub(crate) fn recorded(&self) -> Cow<'_, SolvedWith> {
        let by_node = self.context.nodes.as_ref().map(|nodes| nodes.widened(&self.solved_with));
        by_node.map_or(Cow::Borrowed(&self.solved_with), Cow::Owned)
    }
}
