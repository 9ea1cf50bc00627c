//! A sweep's page: cost against the size of the fleet, as a curve and as a table.

use askama::Template;

use super::chart::{Axis, Chart, Series};
use super::page::Page;
use crate::model::{Plan, Sweep};

#[derive(Template)]
#[template(path = "sweep.html")]
struct Sizes<'a> {
    sweep: &'a Sweep,
    curve: Option<Chart>,
}

impl Sweep {
    /// The sweep as one HTML page that works offline, with a curve of the value and its bound.
    pub fn to_html(&self) -> String {
        Page {
            title: format!(
                "{} by size of the fleet",
                self.objective.choose("Total", "Longest route")
            ),
            subtitle: self.conclusion(),
            body: Sizes { sweep: self, curve: curve(self) }.to_string(),
            has_routes: false,
            uses_osm: self.outlines().any(|(_, plan)| plan.context.streets.is_some()),
        }
        .to_string()
    }
}

/// `None` where no size has a plan.
fn curve(sweep: &Sweep) -> Option<Chart> {
    let points = |figure: fn(&Plan) -> f64| -> Vec<[f64; 2]> {
        sweep.outlines().map(|(size, plan)| [size as f64, figure(plan)]).collect()
    };
    let (values, bounds) = (points(Plan::value), points(Plan::lower_bound));
    let highest = values.iter().chain(&bounds).map(|point| point[1]).reduce(f64::max)?;
    Some(Chart {
        summary: "The best plan's value and the proven bound for each size of the fleet",
        size: [400.0, 260.0],
        across: Axis::counting(
            sweep.rows.first()?.vehicles,
            sweep.rows.last()?.vehicles,
            "vehicles",
        ),
        // From 0, so that the eye sees what share of the cost another vehicle saves.
        up: Axis::measuring(0.0, highest, sweep.unit).widened(),
        value: Series { label: "best plan found", points: values },
        bound: Series { label: "proven bound", points: bounds },
        is_stepped: false,
    })
}
