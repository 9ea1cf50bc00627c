//! Settles the services and demands of the stops.

use super::wording::{counted, listed, quoted};
use super::{Error, Location, PerStop, check_figure};

/// Who is a stop, and what everyone is called.
pub(super) struct Stops<'a> {
    pub(super) stops: &'a [Location],
    pub(super) names: &'a [String],
}

impl Stops<'_> {
    /// One figure per location, 0 for all but the stops. Empty if all are 0.
    pub(super) fn settle(
        &self,
        given: Option<PerStop>,
        key: &str,
        notes: &mut Vec<String>,
    ) -> Result<Vec<f64>, Error> {
        let mut figures = vec![0.0; self.names.len()];
        match given {
            None => {}
            Some(PerStop::All(figure)) => {
                check_figure(figure).map_err(|error| error.at(key))?;
                self.stops.iter().for_each(|&stop| figures[stop] = figure.abs());
            }
            Some(PerStop::Each(mut given)) => {
                self.check(&given, key)?;
                for &stop in self.stops {
                    figures[stop] = std::mem::take(&mut given[stop]).abs();
                }
                let unused = self.names.iter().zip(given).filter(|&(_, figure)| figure > 0.0);
                let unused: Vec<_> = unused.map(|(name, _)| quoted(name)).collect();
                if !unused.is_empty() {
                    let places = listed(unused, "and");
                    notes.push(format!("only stops have a {key}: that of {places} is not counted"));
                }
            }
        }
        Ok(if figures.iter().any(|&figure| figure > 0.0) { figures } else { Vec::new() })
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
