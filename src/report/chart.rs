//! A chart of a value above its bound, as SVG.

use std::fmt;

use crate::model::{Measure, Unit};

/// The room for the key above the plot and for a line of labels, and the width of one character.
const TOP: f64 = 28.0;
const LINE: f64 = 18.0;
const CHARACTER: f64 = 6.2;

/// About how many steps an axis has.
const STEPS: f64 = 4.0;

pub(super) struct Axis {
    low: f64,
    high: f64,
    /// Between ticks.
    step: f64,
    /// Labels count in this many of the data's unit, and end in `suffix`.
    scale: f64,
    suffix: String,
    /// What it counts, where the labels do not say.
    title: Option<&'static str>,
}

impl Axis {
    /// Labelled in the unit that suits the range.
    pub(super) fn measuring(low: f64, high: f64, unit: Option<Unit>) -> Self {
        let shown = unit.map(|unit| match (unit.measure(), high * unit.size()) {
            (Measure::Time, ..180.0) => Unit::Seconds,
            (Measure::Time, ..18_000.0) => Unit::Minutes,
            (Measure::Time, _) => Unit::Hours,
            _ if unit == Unit::Miles => unit,
            (Measure::Distance, ..2000.0) => Unit::Metres,
            (Measure::Distance, _) => Unit::Kilometres,
            (Measure::Money, _) => Unit::Money,
        });
        let scale = shown.zip(unit).map_or(1.0, |(shown, unit)| shown.size() / unit.size());
        let suffix = shown
            .filter(|&unit| unit != Unit::Money)
            .map(|unit| format!(" {}", unit.symbol()))
            .unwrap_or_default();
        // A flat line still gets some height.
        let span = Some((high - low).max(high / 500.0)).filter(|&span| span > 0.0).unwrap_or(1.0);
        let step = round_step(span / scale / STEPS) * scale;
        Self { low, high: low + span, step, scale, suffix, title: None }
    }

    /// Whole numbers, with half a step of room at each end.
    pub(super) fn counting(first: usize, last: usize, title: &'static str) -> Self {
        let (low, high) = (first as f64 - 0.5, last as f64 + 0.5);
        let step = round_step((high - low) / (3.0 * STEPS)).max(1.0);
        Self { low, high, step, scale: 1.0, suffix: String::new(), title: Some(title) }
    }

    /// From tick to tick.
    pub(super) fn widened(self) -> Self {
        let (low, high) = ((self.low / self.step).floor(), (self.high / self.step).ceil());
        Self { low: low * self.step, high: high * self.step, ..self }
    }

    /// Each tick with its label.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        const SLACK: f64 = 1e-6;
        let first = (self.low / self.step - SLACK).ceil() as i64;
        let last = (self.high / self.step + SLACK).floor() as i64;
        let decimals = (-(self.step / self.scale).log10() - SLACK).ceil().max(0.0) as usize;
        let labelled = |at: f64| (at, format!("{:.decimals$}{}", at / self.scale, self.suffix));
        (first..=last).map(|count| labelled(count as f64 * self.step)).collect()
    }

    /// From 0 to 1. What lies beyond the axis stays at its end.
    fn share(&self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }
}

/// The first of 1, 2, 5, 10 and so on that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].map(|it| it * power).into_iter().find(|&it| it >= least).unwrap_or(10.0 * power)
}

pub(super) struct Series {
    pub(super) label: &'static str,
    pub(super) points: Vec<[f64; 2]>,
}

pub(super) struct Chart {
    /// For those who cannot see it.
    pub(super) summary: &'static str,
    pub(super) size: [f64; 2],
    pub(super) across: Axis,
    pub(super) up: Axis,
    pub(super) value: Series,
    pub(super) bound: Series,
    /// Whether each point holds until the next. Else they are dots, joined by straight lines.
    pub(super) is_stepped: bool,
}

impl fmt::Display for Chart {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([width, height], levels) = (self.size, self.up.ticks());
        let longest_label = levels.iter().map(|(_, label)| label.len()).max().unwrap_or(0);
        let (left, right) = (CHARACTER * longest_label as f64 + 8.0, width - 14.0);
        let x = |value| left + self.across.share(value) * (right - left);
        let bottom = height - 4.0 - LINE * if self.across.title.is_some() { 2.0 } else { 1.0 };
        let y = |value| bottom - self.up.share(value) * (bottom - TOP);
        writeln!(
            out,
            r#"<svg class="chart" viewBox="0 0 {width} {height}" role="img" aria-label="{}">"#,
            self.summary
        )?;
        for (level, label) in &levels {
            let (y, end) = (y(*level), left - 6.0);
            write!(out, r#"<path class="grid" d="M{left:.1} {y:.1}H{right}"/>"#)?;
            writeln!(
                out,
                r#"<text x="{end:.1}" y="{y:.1}" dy="4" text-anchor="end">{label}</text>"#
            )?;
        }
        let ticks =
            self.across.ticks().into_iter().map(|(at, label)| (x(at), bottom + LINE, label));
        let title =
            self.across.title.map(|it| (left.midpoint(right), bottom + 2.0 * LINE, it.into()));
        for (x, y, label) in ticks.chain(title) {
            writeln!(out, r#"<text x="{x:.1}" y="{y}" text-anchor="middle">{label}</text>"#)?;
        }
        let mut key = left;
        for (class, series) in [("value", &self.value), ("bound", &self.bound)] {
            write!(out, r#"<path class="{class}" d="M{key:.1} 8h20"/>"#)?;
            writeln!(out, r#"<text x="{:.1}" y="12">{}</text>"#, key + 26.0, series.label)?;
            key += 32.0 + CHARACTER * series.label.len() as f64;

            // Of the points beyond the axis, only the one from which the line enters is drawn.
            let is_beyond = |point: &[f64; 2]| !(self.up.low..=self.up.high).contains(&point[1]);
            let entry = series.points.iter().take_while(|point| is_beyond(point)).count();
            write!(out, r#"<path class="{class}" d=""#)?;
            for (index, &[across, up]) in series.points.iter().enumerate().skip(entry) {
                let (x, before, y) = (x(across), y(series.points[index.max(1) - 1][1]), y(up));
                match (index == entry, self.is_stepped) {
                    (true, true) => write!(out, "M{x:.1} {before:.1}V{y:.1}")?,
                    (true, false) => write!(out, "M{x:.1} {y:.1}")?,
                    (false, true) => write!(out, "H{x:.1}V{y:.1}")?,
                    (false, false) => write!(out, "L{x:.1} {y:.1}")?,
                }
            }
            writeln!(out, r#""/>"#)?;
            let undotted = if self.is_stepped { series.points.len().saturating_sub(1) } else { 0 };
            let radius = if class == "value" { 5.0 } else { 2.5 };
            for &[across, up] in &series.points[undotted..] {
                let (x, y) = (x(across), y(up));
                writeln!(out, r#"<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#)?;
            }
        }
        writeln!(out, "</svg>")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(low: f64, high: f64, unit: Option<Unit>) -> Vec<String> {
        Axis::measuring(low, high, unit).widened().ticks().into_iter().map(|it| it.1).collect()
    }

    #[test]
    fn ticks_are_round_and_enclose_the_range() {
        assert_eq!(
            labels(3700.0, 4400.0, Some(Unit::Seconds)),
            ["60 min", "65 min", "70 min", "75 min"]
        );
        assert_eq!(labels(0.31, 0.66, None), ["0.3", "0.4", "0.5", "0.6", "0.7"]);
        assert_eq!(labels(0.0, 0.0, None), ["0.0", "0.5", "1.0"]);
        assert_eq!(labels(9000.0, 9000.0, None), ["9000", "9005", "9010", "9015", "9020"]);
    }
}
