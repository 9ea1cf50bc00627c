//! The `NODE_COORD_SECTION`, and the distance functions that go with it.

use super::scanner::Scanner;
use crate::formats::keyword::Keyword;
use crate::model::{Distance, Error, Location};

/// An `EDGE_WEIGHT_TYPE`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum WeightType {
    Explicit,
    /// With the number of coordinates per node.
    Function(Distance, usize),
}

impl Keyword for WeightType {
    const WORDS: &[(&str, Self)] = &[
        ("EXPLICIT", Self::Explicit),
        ("EUC_2D", Self::Function(Distance::Euclidean, 2)),
        ("CEIL_2D", Self::Function(Distance::EuclideanRoundedUp, 2)),
        ("GEO", Self::Function(Distance::Geographical, 2)),
        ("ATT", Self::Function(Distance::PseudoEuclidean, 2)),
        ("MAN_2D", Self::Function(Distance::Manhattan, 2)),
        ("MAX_2D", Self::Function(Distance::Maximum, 2)),
        ("EUC_3D", Self::Function(Distance::Euclidean, 3)),
        ("MAN_3D", Self::Function(Distance::Manhattan, 3)),
        ("MAX_3D", Self::Function(Distance::Maximum, 3)),
        ("XRAY1", Self::Function(Distance::Xray1, 3)),
        ("XRAY2", Self::Function(Distance::Xray2, 3)),
    ];
}

/// Beyond this, a coordinate's square or its angle in radians could overflow.
pub(in crate::formats) const LARGEST_COORDINATE: f64 = 1e100;

/// The location of the node that a file calls `number`.
pub(super) fn node(number: f64, size: usize) -> Result<Location, Error> {
    if number.fract() == 0.0 && (1.0..=size as f64).contains(&number) {
        return Ok(Location::new(number as usize - 1));
    }
    Err(Error::bad_input(format!("there is no node {number}"))
        .fix(format!("nodes count from 1 to the DIMENSION, {size}")))
}

/// The nodes' numbers and their points. Where those count from 0 or 1 they are in that order,
/// whatever the order of the lines.
pub(super) fn read(
    scanner: &mut Scanner,
    axes: usize,
    size: usize,
) -> Result<(Vec<f64>, Vec<[f64; 3]>), Error> {
    let (mut nodes, mut lines) = (Vec::new(), std::collections::HashMap::new());
    while let Some(number) = scanner.number()? {
        if let Some(first) = lines.insert(number.to_bits(), scanner.line()) {
            let cause = format!("node {number} is a duplicate of line {first}");
            return Err(scanner.locate(Error::bad_input(cause).fix("list each node once")));
        } else if nodes.len() == size || number.fract() != 0.0 || number < 0.0 {
            node(number, size)
                .and(node(size as f64 + 1.0, size))
                .map_err(|error| scanner.locate(error))?;
        }
        nodes.push((number, read_point(scanner, axes)?));
    }
    if nodes.iter().all(|&(number, _)| number <= size as f64) {
        nodes.sort_by(|one, other| one.0.total_cmp(&other.0));
    }
    if nodes.len() < size {
        let (count, next) = (nodes.len(), scanner.upcoming());
        let cause =
            format!("NODE_COORD_SECTION needs {size} nodes, but {next} comes after {count}");
        return Err(scanner.locate(Error::bad_input(cause).fix("check DIMENSION and the list")));
    }
    Ok(nodes.into_iter().unzip())
}

fn read_point(scanner: &mut Scanner, axes: usize) -> Result<[f64; 3], Error> {
    let (mut point, mut count) = ([0.0; 3], 0);
    while let Some(coordinate) = scanner.number_in_line()? {
        if !(-LARGEST_COORDINATE..=LARGEST_COORDINATE).contains(&coordinate) {
            let cause = format!("the coordinate {coordinate:e} is out of range");
            return Err(scanner.locate(Error::bad_input(cause)));
        }
        if let Some(slot) = point.get_mut(count) {
            *slot = coordinate;
        }
        count += 1;
    }
    if count != axes {
        let cause =
            format!("the EDGE_WEIGHT_TYPE takes {axes} coordinates, but the node has {count}");
        let fix = "give each node a line: its number, then its coordinates";
        return Err(scanner.locate(Error::bad_input(cause).fix(fix)));
    }
    Ok(point)
}
