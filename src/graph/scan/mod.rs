//! Passes over a dense row of costs. `cargo bench` times them beside their plain forms.

mod kernels;
#[cfg(test)]
mod plain;
#[cfg(test)]
mod tests;

pub(crate) use kernels::*;
