//! A list of where the nodes of a graph lie.

use super::Sheet;
use super::locations::positions;
use crate::formats::reading::Reading;
use crate::formats::table::Names;
use crate::model::wording::quoted;
use crate::model::{Error, Positions};

impl Sheet {
    /// One for each of the `known` nodes. Rows for others are passed over.
    pub(crate) fn node_positions(
        &self,
        known: &Names,
        reading: &Reading,
    ) -> Result<Positions, Error> {
        let names = self.required(if self.column("at").is_some() { "at" } else { "name" });
        let Some(names) = names.filter(|_| self.axes("").is_some()) else {
            let error = Error::bad_input("the list does not say where each node lies");
            return Err(self
                .at_header(error.fix("give it the columns name, x and y, or name, lat and lon")));
        };
        let mut points = vec![None; known.as_slice().len()];
        for (name, point) in names.iter().zip(self.points("", &|_| false, reading)) {
            if let Some(node) = known.find(name) {
                points[node] = point;
            }
        }
        self.check_faults()?;
        if let Some(node) = points.iter().position(Option::is_none) {
            let cause = format!("the list lacks the node {}", quoted(&known.as_slice()[node]));
            return Err(Error::bad_input(cause).fix("add it, or leave out --nodes"));
        }
        Ok(positions(&Vec::from_iter(points.into_iter().flatten())).expect("they are of one kind"))
    }
}
