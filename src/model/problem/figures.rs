//! Settles a figure that each stop has, such as its service.

use crate::model::text::wording::{counted, listed, quoted};
use crate::model::{Error, ListedStops, Location, PerStop, Terms, check_figure};

pub(super) struct Figures<'a> {
    pub(super) stops: &'a [Location],
    pub(super) listed: Option<&'a ListedStops>,
    pub(super) names: &'a [String],
}

impl Figures<'_> {
    /// One per task: its `own`, or else for a stop the one that is `given` for its location. Empty
    /// if all are 0.
    pub(super) fn settle(
        &self,
        key: &str,
        own: fn(&Terms) -> Option<f64>,
        given: Option<&PerStop>,
        notes: &mut Vec<String>,
    ) -> Result<Vec<f64>, Error> {
        match given {
            None => {}
            Some(PerStop::All(figure)) => check_figure(*figure).map_err(|error| error.at(key))?,
            Some(PerStop::Each(given)) => {
                self.check(given, key)?;
                notes.extend(self.note_on_unused(given, key));
            }
        }
        let figure = |(task, &at): (usize, &Location)| {
            let default = given.filter(|_| task < self.stop_count()).map(|given| given.at(at));
            self.listed.and_then(|it| own(&it.terms[task])).or(default).map_or(0.0, f64::abs)
        };
        let figures = self.stops.iter().enumerate().map(figure);
        Ok(if figures.clone().any(|figure| figure > 0.0) { figures.collect() } else { Vec::new() })
    }

    fn stop_count(&self) -> usize {
        self.listed.map_or(self.stops.len(), |listed| listed.stop_count)
    }

    fn note_on_unused(&self, given: &[f64], key: &str) -> Option<String> {
        let mut unused = given.to_vec();
        self.stops[..self.stop_count()].iter().for_each(|&stop| unused[stop] = 0.0);
        let unused = self.names.iter().zip(unused).filter(|&(_, figure)| figure > 0.0);
        let unused: Vec<_> = unused.map(|(name, _)| quoted(name)).collect();
        (!unused.is_empty()).then(|| {
            format!("only stops have a {key}: that of {} is not counted", listed(unused, "and"))
        })
    }

    fn check(&self, given: &[f64], key: &str) -> Result<(), Error> {
        if given.len() != self.names.len() {
            let (numbers, rows) = (counted(given.len(), "number"), self.names.len());
            return Err(Error::bad_input(format!("{numbers} for {}", counted(rows, "location")))
                .at(key)
                .fix("give one per row of the costs, with 0 for starts and ends"));
        }
        given.iter().enumerate().try_for_each(|(row, &figure)| {
            check_figure(figure).map_err(|error| error.at(format!("{key}[{row}]")))
        })
    }
}
