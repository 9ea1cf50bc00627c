//! Rounds for what depends on whole routes: `longest`, limits and fixed costs.
//!
//! No one style suits all problems: a cut tour is best left nearly as it is, unless the best routes
//! lie quite otherwise. So rounds try new styles, and go back to the last that gave a best plan.

use fastrand::Rng;

use super::breeding::{Breeding, Style};
use super::guide::Guide;
use super::penalties::Penalties;
use super::run::Run;
use super::winners::Winners;

/// The style of the first rounds, and the furthest that later ones go from it.
const COOL_HEAT: f64 = 1.0;
const MOST_HEAT: f64 = 12.0;
const FIRST_DEPTH: f64 = 0.4;
const LEAST_DEPTH: f64 = 0.02;
/// The share of a round's effort that goes to the winners after it.
const WINNERS_SHARE: f64 = 0.04;

/// What one round hands on to the next.
pub(super) struct RouteRounds {
    winners: Winners,
    penalties: Penalties,
    best_style: Style,
    tries_new_style: bool,
}

impl RouteRounds {
    pub(super) fn new(guide: &Guide) -> Self {
        Self {
            winners: Winners::default(),
            penalties: Penalties::new(guide),
            best_style: Style { heat: COOL_HEAT, depth: FIRST_DEPTH },
            tries_new_style: false,
        }
    }

    /// Breeds a new plan, and crosses it with the winners before it. The last round takes no risk.
    pub(super) fn breed(
        &mut self,
        guide: &Guide,
        effort: f64,
        is_last: bool,
        run: &Run,
        rng: &mut Rng,
    ) {
        let mut between = |one: f64, other: f64| one * (other / one).powf(rng.f64());
        let style = match self.tries_new_style && !is_last {
            true => Style {
                heat: between(COOL_HEAT, MOST_HEAT),
                depth: between(FIRST_DEPTH, LEAST_DEPTH),
            },
            false => self.best_style,
        };
        let before = run.best_score();
        let mut breeding = Breeding::new(guide, effort, style, self.penalties, run);
        let Some(winner) = breeding.breed_anew(rng) else { return };
        let is_better = run.best_score() < before;
        if is_better {
            self.best_style = style;
        }
        self.tries_new_style = effort > 1.0 && !(is_better && self.tries_new_style);
        self.penalties = breeding.penalties();
        self.winners.add(guide, winner);
        self.refine(guide, WINNERS_SHARE * effort, run, rng);
    }

    /// Crosses the winners and the run's best plan, and anneals the outcome.
    pub(super) fn refine(&mut self, guide: &Guide, effort: f64, run: &Run, rng: &mut Rng) {
        let mut breeding = Breeding::new(guide, effort, self.best_style, self.penalties, run);
        breeding.refine(self.winners.with_best(guide, run), rng);
        self.penalties = breeding.penalties();
    }
}
