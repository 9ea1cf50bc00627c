//! A sweep's page: cost against the size of the fleet, as a curve and as a table.

use super::chart::{Axis, Chart, Series};
use super::page::Page;
use crate::model::wording::markup;
use crate::model::{Plan, Sweep, SweepRow};

impl Sweep {
    /// The sweep as one HTML page that works offline, with a curve of the value and its bound.
    pub fn to_html(&self) -> String {
        let headings =
            String::from_iter(self.headings().iter().map(|heading| format!("<th>{heading}</th>")));
        let body = format!(
            "<div class=\"curve\">\n{}<div class=\"sizes\"><table>\n\
             <thead><tr><th>vehicles</th>{headings}</tr></thead><tbody>\n{}</tbody></table></div>\n</div>\n",
            curve(self).map(|chart| chart.to_string()).unwrap_or_default(),
            self.rows.iter().map(|it| row(self, it)).collect::<String>(),
        );
        Page {
            title: format!(
                "{} by size of the fleet",
                self.objective.choose("Total", "Longest route")
            ),
            subtitle: self.conclusion(),
            body,
            has_routes: false,
            uses_osm: self.outlines().any(|(_, plan)| plan.context.streets.is_some()),
        }
        .to_string()
    }
}

fn row(sweep: &Sweep, row: &SweepRow) -> String {
    let cells = match sweep.cells(row) {
        Ok(cells) => cells.iter().map(|cell| format!("<td>{cell}</td>")).collect(),
        Err(reason) => {
            let (status, reason) = (row.status_word(), markup(&reason.to_string()));
            format!(
                "<td class=\"reason\" colspan=\"{}\">{status}: {reason}</td>",
                sweep.headings().len()
            )
        }
    };
    format!("<tr><td><b>{}</b></td>{cells}</tr>\n", row.vehicles)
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
