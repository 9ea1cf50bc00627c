//! Narrows a problem on a graph to the locations in use, with their shortest paths for costs.

use std::sync::Arc;

use super::compile::{MOST_LISTED_STOPS, MOST_REVISITED_LOCATIONS, Work};
use crate::model::watch::Step;
use crate::model::{
    CostSource, Error, FleetVehicle, Graph, Location, Nodes, PerStop, Problem, ProblemBuilder,
};

impl ProblemBuilder {
    pub(crate) fn graph(&self) -> Result<&Graph, Error> {
        match &self.source {
            CostSource::Graph(graph) => Ok(graph),
            _ => {
                Err(Error::bad_input("it is no list of arcs")
                    .fix("give the columns from, to and cost"))
            }
        }
    }

    /// The graph to search, unless the problem is one of a single table.
    fn graph_to_search(&mut self, names: &[String], in_use: usize) -> Result<Option<Graph>, Error> {
        let has_others = self.has_durations() || self.has_distances();
        let is_whole = in_use == names.len() && in_use <= MOST_REVISITED_LOCATIONS;
        match &self.source {
            _ if self.settings.revisit != Some(true) => Ok(None),
            CostSource::Graph(graph) => Ok((has_others || !is_whole).then(|| graph.clone())),
            _ if has_others => {
                let beside = [self.durations.take(), self.distances.take()];
                Graph::of_tables(&self.cost_table()?, beside, names.to_vec()).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Gives the names of the rows that remain.
    pub(super) fn narrow(
        &mut self,
        names: Vec<String>,
        vehicles: &mut [FleetVehicle],
        work: &mut Work,
    ) -> Result<Vec<String>, Error> {
        let sides = vehicles.iter().flat_map(|it| it.places().chain(it.limits.reload_places()));
        let mut of_rows: Vec<_> = sides.chain(work.stops.clone()).map(Location::index).collect();
        // A table needs a row, even where nothing happens anywhere.
        work.left_out
            .extend((of_rows.is_empty() && work.left_out.is_empty()).then(Location::default));
        let stand_in = of_rows.is_empty().then(|| work.left_out[0].index());
        of_rows.extend(stand_in);
        of_rows.sort_unstable();
        of_rows.dedup();
        let Some(graph) = self.graph_to_search(&names, of_rows.len())? else {
            if let CostSource::Graph(graph) = &self.source {
                let [durations, distances] =
                    graph.beside.each_ref().map(|it| it.as_ref().map(|it| graph.table(it)));
                self.durations = self.durations.take().or(durations.transpose()?);
                self.distances = self.distances.take().or(distances.transpose()?);
            }
            return Ok(names);
        };
        if of_rows.len() > MOST_LISTED_STOPS {
            let (most, count) = (MOST_LISTED_STOPS, of_rows.len());
            let cause = format!("routes can visit up to {most} nodes of a graph, not {count}");
            return Err(Error::bad_input(cause).fix("say which to visit with --stops"));
        }
        let [costs, durations, distances] = graph.between(&of_rows, &self.watch)?;
        self.watch.tell(Step::Ended);
        self.source = CostSource::Table(costs.expect("a graph has costs"));
        (self.durations, self.distances, self.settings.revisit) = (durations, distances, None);

        let nodes = Nodes { in_use: of_rows.len(), count: names.len(), of_rows };
        vehicles.iter_mut().for_each(|vehicle| vehicle.renumber(|node| nodes.row(node)));
        work.stops.iter_mut().for_each(|stop| *stop = Location::new(nodes.row(stop.index())));
        work.left_out = stand_in.map(|_| Location::default()).into_iter().collect();
        let defaults = work.listed.iter_mut().flat_map(|listed| &mut listed.defaults);
        for figures in defaults.chain([&mut self.settings.service, &mut self.settings.demand]) {
            // One of another length is refused later.
            if let Some(PerStop::Each(each)) = figures
                && each.len() == nodes.count
            {
                *each = gathered(each, &nodes.of_rows);
            }
        }
        let sites = &mut self.context.sites;
        sites.columns.iter_mut().for_each(|it| it.cells = gathered(&it.cells, &nodes.of_rows));
        let positions = sites.positions.take().map(Arc::new);
        sites.positions = positions.as_ref().map(|it| it.of(&nodes.of_rows));
        let own_names = gathered(&names, &nodes.of_rows);
        let mut graph = graph.named(names);
        graph.positions = positions;
        (self.context.graph, self.context.nodes) = (Some(graph), Some(nodes));
        Ok(own_names)
    }
}

fn gathered<T: Clone>(all: &[T], places: &[usize]) -> Vec<T> {
    places.iter().map(|&place| all[place].clone()).collect()
}

impl Problem {
    /// Whether routes may pass through any location. On a graph the costs are shortest paths already.
    pub(crate) fn may_revisit(&self) -> bool {
        self.revisit || self.context.nodes.is_some()
    }

    pub(crate) fn graph(&self) -> Option<(&Graph, &Nodes)> {
        self.context.graph.as_ref().zip(self.context.nodes.as_ref())
    }

    /// What files call `location`.
    pub(crate) fn number(&self, location: Location) -> usize {
        self.context.nodes.as_ref().map_or(location.index(), |nodes| nodes.of_rows[location])
    }

    /// The problem with its whole graph for a table. Certificates of version 1 speak of that.
    pub(crate) fn on_whole_table(&self) -> Option<Self> {
        let (graph, nodes) = self.graph().filter(|(graph, _)| {
            graph.size() <= MOST_REVISITED_LOCATIONS && self.rules().are_on_arcs()
        })?;
        let mut whole = Self {
            costs: graph.table(&graph.costs).ok()?,
            names: graph.names().to_vec(),
            stops: self.stops.iter().map(|&stop| Location::new(nodes.of_rows[stop])).collect(),
            left_out: nodes.left_out(),
            revisit: true,
            ..self.clone()
        };
        whole.vehicles.iter_mut().for_each(|it| it.renumber(|row| nodes.of_rows[row]));
        (whole.context.graph, whole.context.nodes) = (None, None);
        whole.with_units().ok()
    }
}
