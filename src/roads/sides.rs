//! On which side of the road traffic keeps.

use crate::model::LatLon;

/// South, north, west and east, in degrees. They are coarse along land borders, and lack small islands.
const LEFT: [[f64; 4]; 23] = [
    [50.5, 61.0, -11.0, 1.5],     // Britain and Ireland
    [49.1, 50.5, -6.5, -2.0],     // Cornwall and the Channel Islands
    [51.3, 53.0, 1.5, 1.9],       // East Anglia
    [35.7, 36.1, 14.1, 14.6],     // Malta
    [34.5, 35.8, 32.2, 34.7],     // Cyprus
    [24.0, 34.0, 127.0, 142.0],   // southern Japan
    [34.0, 41.6, 130.8, 142.5],   // Honshu
    [41.6, 45.6, 139.3, 146.0],   // Hokkaido
    [22.1, 22.52, 113.8, 114.5],  // Hong Kong
    [5.5, 29.5, 61.5, 92.3],      // South Asia
    [29.5, 34.3, 69.5, 81.0],     // Punjab and Kashmir
    [5.5, 17.5, 98.8, 102.3],     // Thailand
    [17.5, 20.0, 98.0, 100.5],    // its north
    [14.5, 17.5, 102.3, 104.8],   // its east
    [-11.0, 7.0, 95.0, 120.0],    // Malaysia, Singapore and western Indonesia
    [-48.0, 4.5, 112.0, 162.0],   // eastern Indonesia and Australia
    [-48.0, -33.0, 166.0, 179.0], // New Zealand
    [-35.0, -17.5, 11.5, 41.0],   // southern Africa
    [-17.5, -12.2, 22.0, 41.0],   // Zambia and Malawi
    [-12.2, 3.5, 30.9, 41.0],     // East Africa
    [-20.6, -19.9, 57.2, 57.9],   // Mauritius
    [17.6, 18.6, -78.4, -76.1],   // Jamaica
    [10.0, 11.4, -61.7, -60.4],   // Trinidad and Tobago
];

pub(crate) fn keeps_left(place: LatLon) -> bool {
    LEFT.iter().any(|&[south, north, west, east]| {
        (south..north).contains(&place.lat) && (west..east).contains(&place.lon)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cities_on_both_sides_are_told_apart() {
        let left = [
            [51.5, -0.1],
            [53.3, -6.3],
            [35.7, 139.7],
            [28.6, 77.2],
            [-33.9, 151.2],
            [-26.2, 28.0],
            [13.8, 100.5],
            [-1.3, 36.8],
        ];
        let right = [
            [48.9, 2.35],
            [50.95, 1.85],
            [39.3, -76.6],
            [35.2, 129.1],
            [14.6, 121.0],
            [11.6, 104.9],
            [-1.95, 30.1],
            [34.5, 69.2],
        ];
        assert_eq!(
            [left, right].map(|all| all.map(|[lat, lon]| keeps_left(LatLon { lat, lon }))),
            [[true; 8], [false; 8]]
        );
    }
}
