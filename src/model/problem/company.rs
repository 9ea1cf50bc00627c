//! Who rides with whom, and for how long: `together`, `cargo`, `apart` and `max_ride`.

use std::collections::BTreeMap;

use crate::model::text::wording::quoted;
use crate::model::{
    Error, Halt, Location, Node, Problem, ProblemBuilder, Role, Terms, check_figure,
};

impl ProblemBuilder {
    /// The longest time on board, for each shipment and each stop with a load that does not say.
    pub fn max_ride(mut self, time: f64) -> Self {
        self.max_ride = Some(time);
        self
    }

    /// Adds two labels of [cargo](crate::Stop::cargo) that never share a trip.
    pub fn apart(mut self, one: impl Into<String>, other: impl Into<String>) -> Self {
        self.apart.push([one.into(), other.into()]);
        self
    }
}

impl Problem {
    /// The pairs of cargo that never share a trip.
    pub(crate) fn apart(&self) -> &[[String; 2]] {
        self.listed.as_ref().map_or(&[], |listed| &listed.apart)
    }

    pub(crate) fn are_apart(&self, one: Node, other: Node) -> bool {
        let Some(labels) = self.terms(one).cargo.as_ref().zip(self.terms(other).cargo.as_ref())
        else {
            return false;
        };
        self.job_of(one) != self.job_of(other)
            && self
                .apart()
                .iter()
                .any(|[first, second]| labels == (first, second) || labels == (second, first))
    }

    /// For each trip that holds cargo which is apart, the first two such tasks.
    pub(crate) fn clashes(&self, halts: &[Halt]) -> impl Iterator<Item = [Node; 2]> {
        let trips = halts.split(|halt| halt.task.is_none()).filter(|_| !self.apart().is_empty());
        trips.filter_map(|trip| {
            let tasks = || trip.iter().filter_map(|halt| halt.task);
            let mut pairs = tasks().flat_map(|one| tasks().map(move |other| [one, other]));
            pairs.find(|&[one, other]| self.are_apart(one, other))
        })
    }

    /// The tasks of each `together` label.
    pub(crate) fn parties(&self) -> BTreeMap<&String, Vec<Node>> {
        let mut parties = BTreeMap::<_, Vec<_>>::new();
        for task in self.each_stop() {
            if let Some(label) = &self.terms(task).together {
                parties.entry(label).or_default().push(task);
            }
        }
        parties
    }

    /// Keeps `max_ride` only where something rides, and refuses what has no meaning.
    pub(super) fn settle_company(
        &mut self,
        default: Option<f64>,
        apart: Vec<[String; 2]>,
    ) -> Result<(), Error> {
        default.map_or(Ok(()), check_figure).map_err(|error| error.at("max_ride"))?;
        let has_ride = Vec::from_iter(
            self.each_stop()
                .map(|it| self.role(it) != Role::Stop || self.rides_of(it) != [false; 2]),
        );
        let Some(listed) = &mut self.listed else { return Ok(()) };
        for (task, has_ride) in (0..).map(Node::new).zip(has_ride) {
            let terms = &mut listed.terms[task];
            terms.max_ride.take_if(|_| !has_ride);
            if terms.together.is_some() && terms.group.is_some() {
                let error = Error::bad_input("a stop of a group cannot go together with others");
                return Err(error
                    .at(listed.place(task, "together"))
                    .fix("leave out one of the two keys"));
            }
        }
        let was_asked = listed.rules.max_ride || default.is_some();
        listed.rules.max_ride = listed.terms.iter().any(|it| it.max_ride.is_some());
        let idle = (was_asked && !listed.rules.max_ride)
            .then(|| "no stop has a demand or a pickup to ride, so max_ride binds nothing".into());
        let is_unused =
            |label: &&String| listed.terms.iter().all(|it| it.cargo.as_ref() != Some(label));
        let unused = apart
            .iter()
            .flatten()
            .find(is_unused)
            .map(|it| format!("nothing has the cargo {}, which apart names", quoted(it)));
        let loose = (listed.rules.cargo && apart.is_empty())
            .then(|| "no pair of cargo is apart, so cargo binds nothing".into());
        let is_lost = |(terms, at): &(&Terms, &Location)| {
            terms.kerbside == Some(true) && !self.context.kerbside.contains(&at.index())
        };
        let kerbs = listed.terms.iter().zip(&self.stops).find(is_lost).map(|_| {
            "kerbside binds only the costs that --osm or --osrm make for these stops: \
             a table must hold it itself"
                .into()
        });
        self.notes.extend([idle, unused, loose, kerbs].into_iter().flatten());
        listed.rules.cargo &= !apart.is_empty();
        listed.apart = apart;
        Ok(())
    }
}
