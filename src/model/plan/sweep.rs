//! One problem, solved for each size of its fleet.

use crate::model::{Error, Objective, PackedPlan, Plan, Unit};

/// What [`sweep`](crate::sweep()) finds. Its `Display` form is a table.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub(crate) objective: Objective,
    pub(crate) unit: Option<Unit>,
    /// Never empty.
    pub(crate) rows: Vec<SweepRow>,
    /// Whether it matters which of the vehicles work.
    pub(crate) is_unlike: bool,
    pub(crate) seconds: f64,
    pub(crate) notes: Vec<String>,
}

/// The result for one size of the fleet.
#[derive(Clone, Debug, PartialEq)]
pub struct SweepRow {
    pub(crate) vehicles: usize,
    pub(crate) outcome: Result<PackedPlan, Error>,
}

impl Sweep {
    /// One for each size, in ascending order.
    pub fn rows(&self) -> &[SweepRow] {
        &self.rows
    }

    /// How long the whole run took.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Remarks on how the input was understood, one line each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The sizes that have a plan, each with it.
    pub(crate) fn packed_plans(&self) -> impl Iterator<Item = (usize, &PackedPlan)> {
        self.rows.iter().filter_map(|row| Some((row.vehicles, row.outcome.as_ref().ok()?)))
    }

    /// The same, each with the plan's [outline](PackedPlan::outline).
    pub(crate) fn outlines(&self) -> impl Iterator<Item = (usize, &Plan)> {
        self.packed_plans().map(|(size, plan)| (size, plan.outline()))
    }
}

impl SweepRow {
    /// The size of the fleet.
    pub fn vehicles(&self) -> usize {
        self.vehicles
    }

    /// The plan for this size.
    ///
    /// # Errors
    /// Why there is none: [`Impossible`](crate::ErrorKind::Impossible) or
    /// [`NoPlanFound`](crate::ErrorKind::NoPlanFound).
    pub fn plan(&self) -> Result<&Plan, &Error> {
        self.outcome.as_ref().map(PackedPlan::whole)
    }

    /// The plan's [outline](PackedPlan::outline), or why there is none.
    pub(crate) fn outline(&self) -> Result<&Plan, &Error> {
        self.outcome.as_ref().map(PackedPlan::outline)
    }
}
