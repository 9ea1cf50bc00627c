//! A directed graph that stays sparse. A problem on it holds only the locations in use, and the
//! shortest paths between them.

mod arc_list;
mod lists;
mod nodes;
mod paths;
mod search;
mod weights;

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

pub(crate) use arc_list::ArcList;
pub(crate) use lists::Lists;
pub(crate) use nodes::Nodes;
pub(crate) use paths::Paths;
#[cfg(feature = "osm")]
pub(crate) use search::{Search, Weight};
pub(crate) use weights::Weights;

use crate::model::wording::{counted, quoted};
use crate::model::{
    CostSource, Costs, CostsBuilder, Directory, Error, Measure, Place, Positions, ProblemBuilder,
    Selection, Spare, Unit, check_cost,
};

/// Arcs are counted in 32 bits, and may be mirrored.
const MOST_ARCS: usize = 1_000_000_000;

/// A network of one-way arcs between named nodes, prepared once for many problems.
///
/// Routes may pass through any node, so each leg is a shortest path. A clone is cheap, and any
/// number of threads can share one. [`Source::read_graph`](crate::Source::read_graph) reads one.
///
/// ```
/// use fleetbound::{Graph, Options, solve};
///
/// let ring = [("dock", "a", 2.0), ("a", "b", 1.5), ("b", "c", 1.0), ("c", "dock", 3.0)];
/// let graph = Graph::from_arcs(ring)?;
/// let plan = solve(&graph.visiting(["b"])?.start_at(["dock"]).build()?, &Options::new())?;
/// assert_eq!(plan.walk(&plan.routes()[0]), ["dock", "a", "b", "c", "dock"]);
/// # Ok::<(), fleetbound::Error>(())
/// ```
#[derive(Clone)]
pub struct Graph {
    names: Arc<[String]>,
    /// By tail, in ascending order.
    heads: Arc<Lists<u32>>,
    pub(crate) costs: Weights,
    /// The durations and the distances.
    pub(crate) beside: [Option<Weights>; 2],
    /// One of those that waits until a rule asks for it, as a [`Spare`] table does.
    pub(crate) spare: Option<(Measure, Option<Unit>, Weights)>,
    pub(crate) unit: Option<Unit>,
    pub(crate) positions: Option<Arc<Positions>>,
}

impl Graph {
    /// A graph from each arc's tail, head and cost. Of parallel arcs the cheapest counts.
    ///
    /// # Errors
    /// If there is no arc, or a cost is negative, NaN or above 10¹⁵.
    pub fn from_arcs<Name: Into<String>>(
        arcs: impl IntoIterator<Item = (Name, Name, f64)>,
    ) -> Result<Self, Error> {
        let (mut names, mut known) = (Vec::new(), HashMap::new());
        let mut node = |name: Name| {
            *known.entry(name.into()).or_insert_with_key(|name: &String| {
                names.push(name.clone());
                names.len() as u32 - 1
            })
        };
        let (ends, costs) = arcs.into_iter().map(|it| ([node(it.0), node(it.1)], it.2)).unzip();
        Ok(Self::new(ArcList { nodes: names.len(), ends, columns: vec![costs] }, names)?.0)
    }

    /// With the weights of the further columns. An arc that is infinite in any of them is no way.
    pub(crate) fn new(
        mut arcs: ArcList,
        names: Vec<String>,
    ) -> Result<(Self, Vec<Weights>), Error> {
        if names.is_empty() || arcs.ends.len() > MOST_ARCS {
            let cause = format!("a graph needs a node, and can have up to {MOST_ARCS} arcs");
            return Err(Error::bad_input(cause));
        }
        let ArcList { ends, columns, .. } = &mut arcs;
        for (figure, ends) in columns.iter_mut().flat_map(|it| it.iter_mut().zip(&*ends)) {
            let named = |error: Error| {
                let [from, to] = ends.map(|node| quoted(&names[node as usize]));
                error.at(format!("the arc from {from} to {to}"))
            };
            (*figure != f64::INFINITY).then(|| check_cost(*figure).map_err(named)).transpose()?;
            *figure = figure.abs();
        }
        let mut order = arcs.order();
        order.retain(|&place| {
            let [from, to] = arcs.ends[place as usize];
            from != to && arcs.columns.iter().all(|it| it[place as usize].is_finite())
        });
        order.dedup_by_key(|place| arcs.ends[*place as usize]);
        arcs.keep(&order);
        let heads = Lists::grouping(names.len(), arcs.ends.iter().map(|&[from, to]| (from, to)));
        let mut weights = arcs.columns.into_iter().map(|it| Weights::new(&it));
        let costs = weights.next().expect("the first column is the costs");
        let (names, heads, (beside, spare, unit, positions)) =
            (names.into(), heads.into(), Default::default());
        Ok((Self { names, heads, costs, beside, spare, unit, positions }, weights.collect()))
    }

    /// Each allowed cell of the `costs` as an arc, with its duration and its distance.
    pub(crate) fn of_tables(
        costs: &Costs,
        beside: [Option<Costs>; 2],
        names: Vec<String>,
    ) -> Result<Self, Error> {
        let nodes = costs.size();
        let cell = |table: &Costs, [from, to]: [u32; 2]| table.between(from as usize, to as usize);
        let pairs = (0..nodes as u32).flat_map(|from| (0..nodes as u32).map(move |to| [from, to]));
        let ends: Vec<_> = pairs.filter(|&ends| cell(costs, ends).is_finite()).collect();
        let tables = [costs].into_iter().chain(beside.iter().flatten());
        let columns = tables.map(|it| ends.iter().map(|&ends| cell(it, ends)).collect()).collect();
        let (graph, further) = Self::new(ArcList { nodes, ends, columns }, names)?;
        let mut further = further.into_iter();
        Ok(Self { beside: beside.map(|it| it.and_then(|_| further.next())), ..graph })
    }

    /// The nodes' names, in the order in which they first came up.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Begins a problem with a stop at each of these nodes. By default one vehicle makes a round
    /// trip from the first node of the graph.
    ///
    /// The [built problem](crate::Problem::names) has a row only for each location in use.
    ///
    /// # Errors
    /// If the graph lacks one of them.
    pub fn visiting(
        &self,
        stops: impl IntoIterator<Item = impl Into<Place>>,
    ) -> Result<ProblemBuilder, Error> {
        let (directory, mut is_listed) =
            (Directory::new(&self.names, self.size())?, vec![false; self.size()]);
        for (place, stop) in stops.into_iter().enumerate() {
            let at = directory.locate(&stop.into()).map_err(|it| it.at(format!("stops[{place}]")));
            at?.into_iter().for_each(|at| is_listed[at] = true);
        }
        let selection = Some(Selection { is_listed, lacks_positions: false });
        Ok(ProblemBuilder { selection, ..self.clone().into_builder() }.revisit(true))
    }

    pub(crate) fn into_builder(self) -> ProblemBuilder {
        let (names, unit, positions) = (self.names.to_vec(), self.unit, self.positions.clone());
        let spare = self.spare.as_ref().map(|it| Spare::of_graph(it.0, it.1));
        let mut builder = ProblemBuilder::new(CostSource::Graph(self));
        (builder.context.unit, builder.context.sites.positions) =
            (unit, positions.map(Arc::unwrap_or_clone));
        ProblemBuilder { spare, ..builder.names(names) }
    }

    /// The same under the names that a problem has given its nodes.
    pub(crate) fn named(self, names: Vec<String>) -> Self {
        if *self.names == names { self } else { Self { names: names.into(), ..self } }
    }

    pub(crate) fn size(&self) -> usize {
        self.names.len()
    }

    /// Each with its place among the [`Weights`].
    pub(crate) fn arcs_from(&self, node: usize) -> impl Iterator<Item = (usize, usize)> {
        let heads = self.heads.of(node as u32).iter().map(|&head| head as usize);
        heads.zip(self.heads.places(node as u32))
    }

    /// Every tail and head, in the order of the [`Weights`].
    pub(crate) fn ends(&self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.size()).flat_map(|from| self.arcs_from(from).map(move |(to, _)| [from, to]))
    }

    /// Its place among the [`Weights`].
    pub(crate) fn arc(&self, from: usize, to: usize) -> Option<usize> {
        let among = self.heads.of(from as u32).binary_search(&(to as u32)).ok()?;
        Some(self.heads.places(from as u32).start + among)
    }

    /// The costs, the durations and the distances, as far as it has them.
    pub(crate) fn each_weights(&self) -> [Option<&Weights>; 3] {
        [Some(&self.costs), self.beside[0].as_ref(), self.beside[1].as_ref()]
    }

    /// The arcs themselves, with a cell for each pair of nodes.
    pub(crate) fn table(&self, weights: &Weights) -> Result<Costs, Error> {
        let mut table = CostsBuilder::new(self.size());
        for from in 0..self.size() {
            let mut arcs = self.arcs_from(from).peekable();
            for to in 0..self.size() {
                let arc = arcs.next_if(|arc| arc.0 == to);
                table.push(arc.map_or(f64::INFINITY, |arc| weights.units[arc.1] / weights.one))?;
            }
        }
        Ok(table.finish())
    }

    pub(crate) fn summary(&self) -> String {
        format!("{}, {}", counted(self.size(), "node"), counted(self.costs.units.len(), "arc"))
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Graph({})", self.summary())
    }
}
