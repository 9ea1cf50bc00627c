//! The tuning values of branch, cut and price. None of them can make a bound false.

use std::time::Duration;

// Whether it runs, and towards what.

/// With less for each arc, of time or of counted work, not even the relaxation is made.
pub(super) const LEAST_TIME: Duration = Duration::from_nanos(400);
pub(super) const LEAST_WORK: u64 = 20;
/// In a counted run, the work that takes about as long as one of the search's iterations.
pub(super) const WORK_PER_ITERATION: u64 = 500;
/// It gives up if its prices promise less than a known bound after this share of the time: a late
/// lead, against time for the search.
pub(super) const LAST_CHANCE: f64 = 0.4;
/// Without a valid plan, it first aims at so many times the value of the nearest, and then at multiples
/// of what it has proven: few ascents, against prices that swing.
pub(super) const FIRST_AIM: f64 = 1.2;
pub(super) const AIM_GROWTH: i64 = 3;
/// Routes keep to a resource only if the plan's use this share of it: a tighter bound, against labels.
pub(super) const LEAST_USE: f64 = 0.6;
/// Windows count so many times the share of the day that they close, since no toll stands in for them.
pub(super) const WINDOW_WEIGHT: f64 = 4.0;

// The tree.

/// The calm spells in a row that end an ascent: a tighter bound, against more nodes. The last is for
/// a node whose routes look whole, where the prices must meet their cost exactly.
pub(super) const ROOT_PATIENCE: usize = 5;
pub(super) const NODE_PATIENCE: usize = 2;
pub(super) const WHOLE_PATIENCE: usize = 20;
/// It goes on while each growth of the tree by this factor closes this share of the gap: proofs,
/// against time for the search.
pub(super) const TREE_GROWTH: usize = 4;
pub(super) const LEAST_CLOSED: f64 = 0.03;
/// A tally that is nearer than this to a whole number is not split, as its fraction may be noise.
pub(super) const LEAST_FRACTION: f64 = 0.08;

// The prices.

/// A task's first price, as a share of what it costs in the plan: few rounds, against slow first passes.
pub(super) const FIRST_PRICE: f64 = 0.7;
/// How far the prices move in a round, as a share of themselves: a quick rise, against swings.
pub(super) const FIRST_STEP: f64 = 0.1;
pub(super) const LEAST_STEP: f64 = 0.03;
pub(super) const MOST_STEP: f64 = 2.0;
/// The step grows while the prices rise unhindered, and shrinks where they fall.
pub(super) const STEP_GROWTH: f64 = 1.5;
pub(super) const STEP_SHRINKAGE: f64 = 0.8;
/// The step is reached after so many rounds, since prices far too high make slow passes. It fades over
/// the last share of the time.
pub(super) const FIRST_ROUNDS: f64 = 12.0;
pub(super) const LAST_SHARE: f64 = 0.3;
/// The step of a count's price, beside those of the tasks that it stands for: a quick rise, against
/// swings of overlapping sets together.
pub(super) const COUNT_PACE: f64 = 0.3;
/// The rounds between two tightenings: settled prices, against late cuts.
pub(super) const SPELL: usize = 6;
/// A spell is calm if the prices rise by less than the first share of the gap, and routes beat them by
/// less than the second: an early end, against a tighter bound.
pub(super) const CALM_RISE: f64 = 0.005;
pub(super) const CALM_LOSS: f64 = 0.3;
/// The prices are at rest once routes beat them by less than this share of the gap, or after so many
/// rounds: the same trade.
pub(super) const AT_REST: f64 = 0.02;
pub(super) const MOST_RESTING_ROUNDS: usize = 60;
/// Over the columns, in each step: prices that no known route beats, against time for pricing.
pub(super) const SWEEPS: usize = 80;
/// A column without use is dropped after so many steps, and sooner where there are more than so many
/// for each row: quick sweeps, against pricing it again.
pub(super) const FEWEST_IDLE_STEPS: u8 = 6;
pub(super) const MOST_IDLE_STEPS: u8 = 60;
pub(super) const COLUMNS_PER_ROW: usize = 8;

// Pricing. The arrays are by `Pass`.

/// A pass's least share of the time: routes that the others miss, against more rounds.
pub(super) const PASS_SHARES: [f64; 4] = [0.1, 0.25, 0.15, 0.1];
/// Until it is timed, how long it is thought to take beside a rough one.
pub(super) const PASS_LENGTHS: [f64; 4] = [1.0, 2.0, 3.0, 6.0];
/// How many must fit at the end: a proof of the last prices, against more rounds.
pub(super) const PASS_RESERVES: [f64; 4] = [0.0, 0.0, 5.0, 2.0];
/// The arcs out of and into each site that the first passes try: better routes, against slower passes.
pub(super) const NEAR_ARCS: usize = 8;
/// How far a rough pass follows a route, beside the plan's longest: the same trade.
pub(super) const REACH: f64 = 1.5;
/// In a rough pass, a label must be cheaper than an earlier one by this share of a task's price: fewer
/// labels, against missed routes.
pub(super) const ROUGH_MARGIN: f64 = 0.05;
/// Those that one pass may queue, which take 24 bytes each.
pub(super) const MOST_LABELS: usize = 10_000_000;

// Memories. Each of these trades a tighter bound against labels.

/// The tasks that a site remembers at first, and at most. A certificate may have a few more.
pub(super) const FIRST_MEMORIES: usize = 4;
pub(super) const MOST_MEMORIES: usize = 10;
/// Each tightening adds at most so many for each task, against cycles of up to so many other sites.
pub(super) const NEW_MEMORIES: f64 = 0.5;
pub(super) const LONGEST_CYCLE: usize = 8;
/// Routes remember more only while a pass on near arcs takes less than this share of the time.
pub(super) const QUICK_PASS: f64 = 0.02;

// Capacity cuts. Each of these trades a tighter bound against long columns.

/// A tightening grows sets from so many tasks, and adds at most so many for each task.
pub(super) const SEEDS: usize = 100;
pub(super) const NEW_SETS: f64 = 0.2;
/// A set is wanted if it lacks so many entries. Its worth is its lack over its size to this power.
pub(super) const LEAST_LACK: f64 = 0.1;
pub(super) const SIZE_POWER: f64 = 0.3;
/// One set in so many grows without end, and the others until they need up to so many trips.
pub(super) const LARGE_SETS: usize = 8;
pub(super) const MOST_TRIPS: usize = 4;
/// Sets that have this much in common would only share one price.
pub(super) const ALIKE: f64 = 0.8;
