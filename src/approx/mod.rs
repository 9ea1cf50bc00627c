//! The algorithms of Zachary Friggstad, *Multiple Traveling Salesmen in Asymmetric Metrics*.
//!
//! Theorems are numbered as in arXiv:1112.2930. Every algorithm runs on any costs. Its factor
//! holds only where they obey the triangle inequality, which the caller must check.

mod circuits;
mod cycle_covers;
mod doubled_forest;
mod insertion;
mod integral_point;
mod longest;
mod metric;
mod path_covers;
mod recipe;
mod reduction;
mod splice;
#[cfg(test)]
mod tests;

pub(crate) use recipe::Recipe;
