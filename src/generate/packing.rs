//! Theorem 1.2: Tripartite Triangle Packing as paired routes, and the way back.
//!
//! The locations are four layers of k, copies of the graph's parts U, V, W and U again. An edge is
//! a free arc to the next layer, and where no free path leads the cost is 1. Vehicle i drives from
//! one copy of uᵢ to the other. A plan is then free just if its routes are k disjoint triangles.
//!
//! To plant an answer, each vertex gets a hidden bit, and the graph only gets triangles whose bits
//! add up to an even number. If all bits together are odd, no packing exists, however large k is.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::Instance;
use crate::model::{Error, Problem, StatedPlan, Tripartite};

pub(super) const LAYERS: usize = 4;
const PARTS: usize = 3;

/// Random triangles that are offered per vehicle, of which up to half are taken: more dead ends for
/// a search, against more packings to stumble on.
const DECOYS_PER_VEHICLE: usize = 4;

/// A smaller ladder would close odd triangles.
const FEWEST_FOR_LADDER: usize = 4;

/// One vertex of each of U, V and W.
type Triangle = [usize; PARTS];

/// For each part and each of its vertices, the neighbours in the next part, around to U.
type Edges = [Vec<BTreeSet<usize>>; PARTS];

struct Graph {
    onward: Edges,
    bits: [Vec<bool>; PARTS],
}

pub(super) fn planted(rng: &mut Rng, size: usize, k: usize, is_packable: bool) -> Instance {
    reduction(Graph::planted(rng, k, is_packable).onward, size)
}

/// The second copy of a vertex of U has a prime, and the padding has numbers with one.
pub(super) fn of_graph(graph: Tripartite, size: usize) -> Instance {
    let k = graph.part_size();
    let mut onward: Edges = [(); PARTS].map(|()| vec![BTreeSet::new(); k]);
    for [one, other] in graph.edges {
        let [from, to] =
            if (one / k + 1) % PARTS == other / k { [one, other] } else { [other, one] };
        onward[from / k][from % k].insert(to % k);
    }
    let mut names = graph.names;
    let mut taken: BTreeSet<String> = names.iter().cloned().collect();
    for row in PARTS * k..size {
        let mut name =
            if row < LAYERS * k { names[row % k].clone() } else { row.to_string() } + "'";
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        names.push(name);
    }
    Instance { names, ..reduction(onward, size) }
}

/// Claim 3.5: the names of the triangles that a plan of cost 0 drives, one for each vehicle.
///
/// # Errors
/// If the plan is invalid or costs anything, or the problem is no such reduction.
pub(crate) fn triangles(
    problem: &Problem,
    plan: &StatedPlan,
) -> Result<Vec<[String; PARTS]>, Error> {
    let (plan, k) = (&*plan.in_rows_of(problem)?, problem.vehicles.len());
    let total = crate::proof::verify(problem, plan)?.total;
    if total.to_f64() > 0.0 {
        return Err(Error::bad_input(format!("the plan costs {total}, so it shows no packing"))
            .fix("only a plan of cost 0 is made of triangles"));
    }
    let triangle = |(vehicle, path): (usize, &[usize])| {
        let corners @ [u, v, w] = *path.first_chunk()?;
        let is_in_layers = u == vehicle && [u / k, v / k, w / k] == [0, 1, 2];
        let is_closed =
            || problem.names.len() >= LAYERS * k && problem.cost(w, PARTS * k + u) == 0.0;
        (is_in_layers && is_closed()).then(|| corners.map(|row| problem.names[row].clone()))
    };
    let paths = plan.routes.iter().map(|route| &route.path[..]);
    paths.enumerate().map(triangle).collect::<Option<_>>().ok_or_else(|| {
        Error::bad_input("the routes are not triangles")
            .fix("plan one route for each vehicle, on a packing as it was generated")
    })
}

/// Locations beyond the first 4k pad the first vehicle's route with a free path, which makes k
/// small beside n (Theorems A.3 and A.4).
fn reduction(onward: Edges, size: usize) -> Instance {
    let k = onward[0].len();
    let (first_end, padding) = (PARTS * k, LAYERS * k..size);
    let mut vehicles: Vec<_> = (0..k).map(|u| (u, first_end + u)).collect();
    vehicles[0].1 = padding.clone().last().unwrap_or(first_end);

    // Free arcs only lead to higher locations, so one sweep finds all free paths.
    let rows = move |from: usize| {
        let mut costs = vec![1; size];
        costs[from] = 0;
        for at in from..first_end {
            let (layer, cost) = (at / k, costs[at]);
            for next in &onward[layer][at % k] {
                costs[(layer + 1) * k + next] &= cost;
            }
        }
        if costs[first_end] == 0 || padding.contains(&from) {
            costs[padding.start.max(from)..].fill(0);
        }
        costs
    };
    Instance::new(size, vehicles, Box::new(rows))
}

impl Graph {
    /// A yes has k disjoint triangles, and a no all but one.
    fn planted(rng: &mut Rng, k: usize, is_packable: bool) -> Self {
        let [us, vs, ws] = [(); PARTS].map(|()| {
            let mut part: Vec<usize> = (0..k).collect();
            rng.shuffle(&mut part);
            part
        });
        let mut graph = Self {
            onward: [(); PARTS].map(|()| vec![BTreeSet::new(); k]),
            bits: [(); PARTS].map(|()| (0..k).map(|_| rng.bool()).collect()),
        };
        let planted: Vec<Triangle> =
            (0..k).map(|place| [us[place], vs[place], ws[place]]).collect();
        for &[u, v, w] in &planted {
            graph.bits[2][w] = graph.bits[0][u] ^ graph.bits[1][v];
        }
        let spoilt = match k {
            _ if is_packable => 0,
            ..FEWEST_FOR_LADDER => graph.add_small_miss(&planted),
            _ => graph.add_ladder(&planted[..k - k % 2]),
        };
        planted[spoilt..].iter().for_each(|&triangle| graph.add_triangle(triangle));
        let has_decoys = is_packable || k >= FEWEST_FOR_LADDER;
        for _ in 0..usize::from(has_decoys) * DECOYS_PER_VEHICLE * k {
            let decoy: Triangle = [(); PARTS].map(|()| rng.usize(..k));
            if !graph.is_odd(decoy) {
                graph.add_triangle(decoy);
            }
        }
        graph
    }

    /// Joins the vertices of an even number g of `triples` into 2g triangles, each vertex into two.
    /// Half of each triangle is then a perfect packing, so a linear program sees nothing amiss.
    ///
    /// The triangles are the nodes of a Möbius ladder, whose edges are the vertices: U and V by turns
    /// around its rim, and W across. The bits mark a cycle of odd length, along half the rim and back
    /// across. Returns how many triples it used.
    fn add_ladder(&mut self, triples: &[Triangle]) -> usize {
        let g = triples.len();
        for (place, &[u, v, w]) in triples.iter().enumerate() {
            [self.bits[0][u], self.bits[1][v]] = [place < g / 2; 2];
            self.bits[2][w] = place == 0;
        }
        for node in 0..2 * g {
            let places = [node / 2, (node + 2 * g - 1) / 2 % g, node % g];
            self.add_triangle(std::array::from_fn(|part| triples[places[part]][part]));
        }
        g
    }

    /// A near miss without parity. One triple lacks an edge. Of two, each vertex of the first stands
    /// in for one corner of the second, so that any two triangles meet. Returns how many it used.
    fn add_small_miss(&mut self, triples: &[Triangle]) -> usize {
        self.bits.iter_mut().for_each(|bits| bits.fill(false));
        let [spare, host, ..] = *triples else {
            (0..PARTS - 1).for_each(|part| self.add_edge(part, 0, 0));
            return 1;
        };
        for part in 0..PARTS {
            let mut corners = host;
            corners[part] = spare[part];
            self.add_triangle(corners);
        }
        2
    }

    fn add_triangle(&mut self, corners: Triangle) {
        (0..PARTS).for_each(|part| self.add_edge(part, corners[part], corners[(part + 1) % PARTS]));
    }

    fn is_odd(&self, triangle: Triangle) -> bool {
        self.bits.iter().zip(triangle).fold(false, |sum, (bits, vertex)| sum ^ bits[vertex])
    }

    /// Joins a vertex of `part` to one of the next part, unless that closes an odd triangle.
    fn add_edge(&mut self, part: usize, from: usize, to: usize) {
        let closes_odd_triangle = |&third: &usize| {
            let mut triangle = [from, to, third];
            triangle.rotate_right(part);
            self.onward[(part + 2) % PARTS][third].contains(&from) && self.is_odd(triangle)
        };
        if !self.onward[(part + 1) % PARTS][to].iter().any(closes_odd_triangle) {
            self.onward[part][from].insert(to);
        }
    }
}
