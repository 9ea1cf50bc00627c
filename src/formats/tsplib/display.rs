//! Where a drawing puts the nodes. No cost depends on it, so what makes no sense is passed over.

use super::scanner::Scanner;
use crate::model::{CostSource, Distance, Error, LatLon, Positions};

/// Reads a section that is only for drawing: for each node in turn its number, x and y.
pub(super) fn read(scanner: &mut Scanner) -> Result<Option<Vec<[f64; 2]>>, Error> {
    let (mut points, mut is_sound) = (Vec::new(), true);
    while let Some(node) = scanner.number()? {
        let point = [scanner.number()?, scanner.number()?].map(|it| it.unwrap_or(f64::NAN));
        is_sound &= node == (points.len() + 1) as f64 && point.iter().all(|it| it.is_finite());
        points.extend(is_sound.then_some(point));
    }
    Ok(is_sound.then_some(points))
}

/// The coordinates that give the costs, or else those `shown` for all `size` nodes.
pub(super) fn positions(
    costs: &CostSource,
    shown: Option<Vec<[f64; 2]>>,
    size: usize,
) -> Option<Positions> {
    let CostSource::Coordinates(points, distance) = costs else {
        return shown.filter(|points| points.len() == size).map(Positions::Plane);
    };
    if *distance != Distance::Geographical {
        return Some(Positions::Plane(points.iter().map(|&[x, y, _]| [x, y]).collect()));
    }
    // The digits after the point are minutes.
    let degrees = |angle: f64| ((angle.trunc() + angle.fract() / 0.6) * 1e6).round() / 1e6;
    let places =
        points.iter().map(|&[lat, lon, _]| LatLon { lat: degrees(lat), lon: degrees(lon) });
    let on_earth = places.map(|it| (it.lat.abs() <= 90.0 && it.lon.abs() <= 180.0).then_some(it));
    on_earth.collect::<Option<_>>().map(Positions::Earth)
}
