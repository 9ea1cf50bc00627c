//! The flags that choose a method, and one of the paper's algorithms.

use std::path::PathBuf;

use super::values;
use crate::model::{Algorithm, Method, Options};

#[derive(clap::Args)]
#[command(next_help_heading = "Method")]
pub(super) struct MethodArguments {
    /// How to plan [default: auto]
    ///   auto          search, bound and proof together: the best plans
    ///   approx        the paper's algorithm of the best factor for the fleet
    ///   orienteering  a cover for --objective longest, which may add routes
    ///   stroll        another such cover
    ///   regret        such a cover with no route above the optimum, at any size
    ///   split         such a cover with few routes and a factor, at any size
    #[arg(long, value_parser = values::keyword::<Method>(), hide_possible_values = true, verbatim_doc_comment)]
    method: Option<Method>,

    /// Force one of the paper's algorithms
    ///   path-covers            shared, open or unpaired ends (Algorithm 1)
    ///   splice                 two paired routes
    ///   doubled-forest         paired ends on symmetric costs
    ///   cycle-covers           routes that return to their start
    ///   orienteering           as the method, with both ends fixed
    ///   orienteering-free-end  the same with the end left free
    ///   stroll, regret, split  as the methods
    #[arg(long, value_name = "NAME", value_parser = values::keyword::<Algorithm>(), hide_possible_values = true, verbatim_doc_comment)]
    algorithm: Option<Algorithm>,

    /// Use Algorithm 1, with up to k/N extra routes for a factor of (N + 1) log2 n [default: k + 1,
    /// which adds none]
    #[arg(short, value_name = "N", value_parser = values::count::<u64>, allow_negative_numbers = true)]
    b: Option<u64>,

    /// Use the method split, with up to 2k + E routes for a factor of 1 + 2k log2 n / (E + 1)
    /// [default: k]
    #[arg(long, value_name = "E", value_parser = values::count::<usize>)]
    extra_routes: Option<usize>,

    /// Use Algorithm 1, and save each of its rounds as JSON. It also follows splice and split
    #[arg(long, value_name = "FILE")]
    pub(super) trace: Option<PathBuf>,
}

impl MethodArguments {
    pub(super) fn applied_to(&self, options: Options) -> Options {
        let Self { method, algorithm, b, extra_routes, .. } = *self;
        Options { method, algorithm, b, extra_routes, trace: self.trace.is_some(), ..options }
    }
}
