//! A request's problem. Where its costs took work, it is kept for the next request with the same.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Mutex, PoisonError};

use super::Server;
use crate::load::Source;
use crate::model::{Error, Options, ProblemBuilder};
use crate::request::{Envelope, reading, settings};
use crate::roads::Watch;

const MOST_KEPT: usize = 4;
const LARGEST_KEPT: usize = 2500;

#[derive(Default)]
pub(super) struct Cache {
    /// Two, so that no two requests meet by chance. Their keys are random, so none can be made to.
    hashers: [RandomState; 2],
    problems: Mutex<VecDeque<([u64; 2], ProblemBuilder)>>,
}

impl Server {
    pub(super) fn source(&self, envelope: &Envelope, options: &Options) -> Result<Source, Error> {
        let source =
            self.settings.source.served(envelope.problem.clone(), self.settings.most_tasks);
        // The costs of a problem that is kept do not count against a short limit.
        let watch = Watch::new(
            &Options { time_limit: Some(self.settings.most_time), ..options.clone() },
            None,
        );
        Ok(reading::apply(&envelope.options, source)?.watched_by(watch))
    }

    /// With the options laid over it.
    pub(super) fn problem(
        &self,
        envelope: &Envelope,
        options: &Options,
    ) -> Result<ProblemBuilder, Error> {
        let source = self.source(envelope, options)?;
        let problems = || self.problems.problems.lock().unwrap_or_else(PoisonError::into_inner);
        let key = self.problems.hashers.each_ref().map(|it| it.hash_one(source.identity()));
        let known = problems().iter().find(|it| it.0 == key).map(|it| it.1.clone());
        let builder = match known {
            Some(builder) => builder,
            None => {
                let builder = source.read()?;
                if builder.context.streets.is_some() && builder.size() <= LARGEST_KEPT {
                    // Its watch is this request's, so it must not be left for another.
                    builder.spare.iter().try_for_each(|spare| spare.make())?;
                    let mut problems = problems();
                    problems.truncate(MOST_KEPT - 1);
                    problems.push_front((key, builder.clone()));
                }
                builder
            }
        };
        self.sized(settings::apply(&envelope.options, builder)?)
    }

    pub(super) fn sized(&self, builder: ProblemBuilder) -> Result<ProblemBuilder, Error> {
        let listed = builder.stops.as_ref().map_or(0, Vec::len)
            + 2 * builder.shipments.as_ref().map_or(0, Vec::len);
        let (size, most) =
            (builder.size().max(listed).max(builder.fleet.largest()), self.settings.most_tasks);
        match size <= most {
            true => Ok(builder),
            false => Err(Error::bad_input(format!(
                "there are {size} places, tasks or vehicles, but this server takes {most}"
            ))
            .fix("split the problem")),
        }
    }
}
