//! The algorithms of Zachary Friggstad, *Multiple Traveling Salesmen in Asymmetric Metrics*.
//!
//! Theorems are numbered as in arXiv:1112.2930. Every algorithm runs on any costs. Its factor
//! holds only where they obey the triangle inequality, which [`Recipe::check_costs`] tests.

mod circuits;
mod cycle_covers;
mod doubled_forest;
mod insertion;
mod integral_point;
mod longest;
mod metric;
mod path_covers;
mod premises;
#[cfg(test)]
mod premises_tests;
mod recipe;
mod recorder;
mod reduction;
mod splice;
#[cfg(test)]
mod tests;

pub(crate) use premises::refuse_forbidden_arcs;
pub(crate) use recipe::Recipe;
