//! What the route search can be tuned by.

use Order::*;

/// Which of the stops that are out goes back first.
#[derive(Clone, Copy)]
pub(super) enum Order {
    Random,
    Heaviest,
    Farthest,
    Nearest,
    Narrowest,
    FirstToOpen,
    LastToClose,
    /// Only where not all fit.
    Smallest,
}

pub(super) struct Params {
    /// The stops that each knows: ruins that reach more routes, against memory and set-up time.
    pub(super) ruin_neighbours: usize,
    /// Of those, the ones whose routes a stop is tried in: better places, against fewer trials.
    pub(super) insertion_neighbours: usize,
    /// Of those, the ones that a tail may be joined to.
    pub(super) tail_neighbours: usize,
    /// In stops: larger changes, against fewer trials.
    pub(super) longest_string: f64,
    /// Without shipments, with them, since each end takes the other along, and with `max_ride` too.
    pub(super) mean_ruins: [f64; 3],
    /// The strings that spare a stretch, and the chance at each stop that this ends.
    pub(super) split_share: f64,
    pub(super) split_end: f64,
    /// How often stops go back in each order.
    pub(super) orders: [(Order, u8); 8],
    /// The types of idle vehicle that a stop is tried in: choice, against time.
    pub(super) most_idle_types: usize,
    /// Where segments do not tell all, the places for a job that get a closer look: fewer misses,
    /// against fewer trials.
    pub(super) shortlist: usize,
    /// The absent jobs that a trial takes up at most, likewise.
    pub(super) most_recalled: usize,
    /// The trials that serve a job though it does not pay or fit alone, since with others it may.
    pub(super) daring_share: f64,
    /// The strings that take with them all that `after` ties to their stops.
    pub(super) bundle_share: f64,
    /// Of 256 better places, those that are overlooked.
    pub(super) blinks: u8,
    /// A penalty's weight, in exchange rates.
    pub(super) lightest: f64,
    pub(super) first_weight: f64,
    pub(super) heaviest: f64,
    /// The mean number of routes that break each rule, without `max_ride` and with: short cuts between valid plans,
    /// against meeting few of them. It falls to 0 over the last part of a round.
    pub(super) broken_routes: [f64; 2],
    pub(super) last_part: f64,
    /// Once a valid plan is known, a round begins with so many times that for each route, and is back there after its
    /// lenient part.
    pub(super) leniency: f64,
    pub(super) lenient_part: f64,
    /// How fast the weights move towards that in one stride.
    pub(super) adaptation: f64,
    /// From so many tasks on, a weight on loads that moves faster than the plan can follow shakes it apart. It then moves
    /// by so much over the trials of the round, and at least by the last.
    pub(super) large_plan: usize,
    pub(super) load_adaptation: [f64; 2],
    /// There, a unit of excess load costs at least so many times what a unit of room costs on the dearest route. With less,
    /// that route is spread over the others, and must then be built anew.
    pub(super) room_weight: f64,
    /// The parts of a round over which [spread](crate::eval::Penalties::spread) fixed costs bend, and over which they
    /// come to be paid at once.
    pub(super) bending: [f64; 2],
    pub(super) gathering: [f64; 2],
    /// Under `longest`, the share of the best value from which a route is dearer, and by how much:
    /// level routes, against a low total, which makes room for them.
    pub(super) knee: f64,
    pub(super) steepness: f64,
    /// The trials that swap two tails, that do so before a ruin, that trade two vehicles, and that ruin
    /// in two places: changes that no plain ruin finds, against ruins.
    pub(super) tail_share: f64,
    pub(super) tail_ruin_share: f64,
    pub(super) trade_share: f64,
    pub(super) scatter_share: f64,
    /// Likewise those that swap two strings of the only route, that exchange strings of two routes, and that open a
    /// route for prizes.
    pub(super) string_share: f64,
    pub(super) cross_share: f64,
    pub(super) opening_share: f64,
    /// A new route is done after so many misses in a row: fuller routes, against time.
    pub(super) opening_patience: usize,
    /// The trials in which a job is tried in every route, since the near ones may be full or pass at the
    /// wrong time.
    pub(super) everywhere_share: f64,
    /// While rules may be broken, an optional task is worth so many times what a served one costs, and
    /// a unit of priority so many tasks: more work served, against a search that cannot move.
    pub(super) absence: f64,
    pub(super) priority: f64,
    /// The last part of a round, in which optional work outweighs any cost.
    pub(super) strict_share: f64,
    /// After so much of a round without a valid plan, it goes back to the best.
    pub(super) astray: f64,
    /// Fixed costs of so many times the travel make a round begin by giving up vehicles. That takes at
    /// most the first share of it, and the second for one vehicle: fewer, against shorter routes.
    pub(super) dear_vehicle: f64,
    pub(super) shrinking_shares: [f64; 2],
    /// Of those trials, the ones that ruin near a job of the pool, that place the longest waiting
    /// first, and that try the pool in every route.
    pub(super) pool_focus: f64,
    pub(super) pool_first: f64,
    pub(super) pool_thorough: f64,
    /// In mean legs, the temperatures at which a round begins and ends: without windows, with, and with `max_ride` too.
    pub(super) temperatures: [[f64; 2]; 3],
    /// With fewer trials for each stop than this, a round begins colder, or it would not recover.
    pub(super) trials_for_heat: f64,
    /// With at least so many, it begins hotter by this factor after each fruitless round, twice at most.
    pub(super) reheat: (u64, f64),
    /// A plan is annealed by parts of about the second number of tasks, and by smaller ones down to the first so that
    /// each thread has one: trials that stay in the cache, against changes across the parts' borders.
    pub(super) part_tasks: [usize; 2],
    /// No part has fewer routes.
    pub(super) part_routes: usize,
    /// The borders are drawn anew so many times in a round, with a number of trials for each task in this range between.
    pub(super) divisions: u64,
    pub(super) part_trials: [usize; 2],
}

pub(super) const PARAMS: Params = Params {
    ruin_neighbours: 64,
    insertion_neighbours: 32,
    tail_neighbours: 8,
    longest_string: 10.0,
    mean_ruins: [10.0, 6.0, 4.0],
    split_share: 0.5,
    split_end: 0.1,
    orders: [
        (Random, 4),
        (Heaviest, 2),
        (Farthest, 2),
        (Nearest, 1),
        (Narrowest, 6),
        (FirstToOpen, 1),
        (LastToClose, 1),
        (Smallest, 12),
    ],
    most_idle_types: 8,
    shortlist: 8,
    most_recalled: 8,
    daring_share: 0.1,
    bundle_share: 0.5,
    blinks: 3,
    lightest: 0.01,
    first_weight: 10.0,
    heaviest: 100_000.0,
    broken_routes: [0.5, 0.1],
    last_part: 0.2,
    leniency: 0.6,
    lenient_part: 0.7,
    adaptation: 0.15,
    large_plan: 150,
    load_adaptation: [10_000.0, 0.02],
    room_weight: 1.5,
    bending: [0.1, 0.25],
    gathering: [0.25, 0.55],
    knee: 0.97,
    steepness: 10.0,
    tail_share: 0.3,
    tail_ruin_share: 0.1,
    trade_share: 0.12,
    scatter_share: 0.01,
    string_share: 0.6,
    cross_share: 0.2,
    opening_share: 0.01,
    opening_patience: 100,
    everywhere_share: 0.02,
    absence: 10.0,
    priority: 10.0,
    strict_share: 0.1,
    astray: 0.1,
    dear_vehicle: 2.0,
    shrinking_shares: [0.7, 0.45],
    pool_focus: 0.7,
    pool_first: 0.5,
    pool_thorough: 0.05,
    temperatures: [[1.3, 0.005], [4.5, 0.015], [0.6, 0.08]],
    trials_for_heat: 150.0,
    reheat: (5000, 4.0),
    part_tasks: [120, 1000],
    part_routes: 6,
    divisions: 64,
    part_trials: [2, 20],
};
