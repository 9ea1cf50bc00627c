//! Published files, in the folder that `FLEETBOUND_DATA` names.

use std::fs;

use fleetbound::{Measure, Source};

use crate::outside_data::data;

/// The cost from the first location to the second and back, or part of the error.
type Outcome = Result<[f64; 2], &'static str>;

const NO_WAY: f64 = f64::INFINITY;
const NO_DISTANCES: Outcome = Err("the reply has no distances");

/// With the outcomes for times and for distances, as they stand in each file.
const REPLIES: [(&str, Outcome, Outcome); 13] = [
    ("google-distancematrix-10x10", Ok([145589.0, 145282.0]), Ok([4489862.0, 4501326.0])),
    ("google-routes-2x2", Ok([712.0, 361.0]), Ok([7259.0, 2919.0])),
    ("google-routes-not-found-2x2-mock", Ok([NO_WAY; 2]), Ok([NO_WAY; 2])),
    ("graphhopper-matrix-connection-not-found-fail-fast", Ok([NO_WAY; 2]), Ok([NO_WAY; 2])),
    ("graphhopper-matrix-error", Err("Cannot find from_points: 7, 8"), Err("Cannot find")),
    ("graphhopper-matrix", Ok([886.0, 848.0]), Ok([9475.0, 8939.0])),
    ("mapbox-2x3", Err("2 origins and 3 destinations"), NO_DISTANCES),
    ("mapbox-3x3", Ok([1836.0, 2181.6]), NO_DISTANCES),
    ("ors-4x4", Ok([5778.09, 5713.41]), NO_DISTANCES),
    ("ors-distances-only-2x2", Err("the reply has no times"), Ok([382.56, 383.1])),
    ("osrm-3x3", Ok([192.6, 199.0]), Ok([1886.89, 1824.0])),
    ("osrm-null-distances-4x4-mock", Ok([3454.6, 3364.9]), Ok([73588.0, 72014.6])),
    ("valhalla-concise-2x2", Ok([105.0, 108.0]), Ok([0.147, 0.147])),
];

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn every_reply_is_read_rightly_or_refused_for_its_reason() {
    assert_eq!(data("matrix-replies").read_dir().unwrap().count(), REPLIES.len());
    for (name, times, distances) in REPLIES {
        for (measure, expected) in [(Measure::Time, times), (Measure::Distance, distances)] {
            let source = Source::new(data(&format!("matrix-replies/{name}.json"))).cost(measure);
            match (source.read().and_then(|it| it.build()), expected) {
                (Ok(problem), Ok(costs)) => {
                    assert_eq!([problem.cost(0, 1), problem.cost(1, 0)], costs, "{name}")
                }
                (Err(error), Err(cause)) => assert!(error.to_string().contains(cause), "{error}"),
                (found, _) => panic!("{name}, {measure:?}: {:?}", found.err()),
            }
        }
    }
}

/// What the files cost is checked against their published tours elsewhere.
#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn every_tsplib_file_is_told_from_a_table() {
    let mut problems = 0;
    for path in data("tsplib-formats").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let read = fleetbound::read_problem(&path).and_then(|it| it.build());
        match path.extension().unwrap().to_str().unwrap() {
            "tour" => assert!(read.unwrap_err().to_string().contains("a tour, not a problem")),
            "csv" => assert!(read.is_err(), "the list of optima is no problem"),
            _ => {
                let text = fs::read_to_string(&path).unwrap();
                let size = text.lines().find_map(|line| line.strip_prefix("DIMENSION")).unwrap();
                assert_eq!(read.unwrap().names().len().to_string(), size.trim_matches([' ', ':']));
                problems += 1;
            }
        }
    }
    assert!(problems > 0);
}
