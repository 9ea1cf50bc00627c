//! Pickups and deliveries with windows, in Li and Lim's layout and in Sartori and Buriol's. Both have
//! a row for each node, of which the first is the depot.

use super::{check_end, check_fleet, check_node, from_depot, in_plane, numbers, row};
use crate::formats::ceilings::{check_place_count, check_table_size};
use crate::formats::tsplib::{Scanner, figure, read_full_table};
use crate::model::wording::quoted;
use crate::model::{Error, LatLon, Positions, Problem, ProblemBuilder, Shipment, Stop, Unit};

const COLUMNS: &str = "its number, two coordinates, load, window, service, and the numbers of its pickup and its delivery";

/// Keywords of Sartori and Buriol's that only describe the file.
const REMARKS: [&str; 8] =
    ["NAME", "LOCATION", "COMMENT", "TYPE", "SIZE", "DISTRIBUTION", "DEPOT", "TIME"];

struct Node {
    point: [f64; 2],
    load: f64,
    window: [f64; 2],
    service: f64,
    /// The rows of its pickup and its delivery, with 0 for the one that it is.
    partners: [f64; 2],
    line: usize,
}

/// A line for the fleet, and then the first two nodes.
pub(super) fn is_li_and_lim(lines: &[&[u8]]) -> bool {
    let shape = |line: &&[u8]| numbers(line).map(|it| (it.len(), it[0]));
    matches!(
        lines.iter().take(3).map(shape).collect::<Vec<_>>()[..],
        [Some((3, _)), Some((9, 0.0)), Some((9, 1.0))]
    )
}

pub(super) fn is_sartori(lines: &[&[u8]]) -> bool {
    lines.contains(&&b"NODES"[..]) && lines.iter().any(|line| line.starts_with(b"ROUTE-TIME"))
}

pub(super) fn read_li_and_lim(scanner: &mut Scanner) -> Result<ProblemBuilder, Error> {
    let fleet = row(scanner, "the number of vehicles, their capacity and their speed")?;
    let [count, capacity, speed] = fleet.unwrap_or_default();
    let count = check_fleet(count, capacity).map_err(|error| scanner.locate(error))?;
    // Some copies of the set write 0.
    if speed != 0.0 && speed != 1.0 {
        let error = Error::bad_input(format!("the speed is {speed}"));
        return Err(scanner.locate(error.fix("make it 1, and divide the coordinates by it")));
    }
    let nodes = nodes(scanner)?;
    check_end(scanner, "a node's row", COLUMNS)?;
    let builder = in_plane(nodes.iter().map(|node| node.point).collect()).default_vehicles(count);
    Ok(from_depot(builder.shipments(shipments(&nodes)?), nodes[0].window, Some(capacity)))
}

pub(super) fn read_sartori(scanner: &mut Scanner) -> Result<ProblemBuilder, Error> {
    let (mut capacity, mut longest) = (None, f64::INFINITY);
    while let Some(keyword) = scanner.keyword()?.filter(|keyword| keyword != "NODES") {
        match keyword.as_str() {
            "CAPACITY" => capacity = Some(figure(scanner, &keyword)?),
            "ROUTE" => {
                scanner.skip_past(b':')?;
                longest = figure(scanner, "ROUTE-TIME")?;
            }
            remark if REMARKS.contains(&remark) => drop(scanner.rest_of_line()?),
            other => {
                let error = Error::bad_input(format!("unknown keyword {}", quoted(other)));
                return Err(scanner.locate(error.fix("if it binds no route, make it a COMMENT")));
            }
        }
    }
    let nodes = nodes(scanner)?;
    if scanner.keyword()?.is_none_or(|keyword| keyword != "EDGES") {
        let error = Error::bad_input("expected EDGES, and the travel times");
        return Err(scanner.locate(error.fix("the file may be cut short")));
    }
    let costs = read_full_table(scanner, check_table_size(nodes.len())?)?;
    check_end(scanner, "EOF", "nothing after the travel times")?;
    let mut builder = Problem::builder(costs).shipments(shipments(&nodes)?).default_auto_vehicles();
    let place = |&Node { point: [lat, lon], .. }: &Node| {
        (lat.abs() <= 90.0 && lon.abs() <= 180.0).then_some(LatLon { lat, lon })
    };
    builder.context.sites.positions =
        nodes.iter().map(place).collect::<Option<_>>().map(Positions::Earth);
    builder.context.unit = Some(Unit::Minutes);
    let [opens, closes] = nodes[0].window;
    builder.fleet.default_limits.max_duration = Some(longest).filter(|&it| it < closes - opens);
    Ok(from_depot(builder, nodes[0].window, capacity))
}

/// At least one.
fn nodes(scanner: &mut Scanner) -> Result<Vec<Node>, Error> {
    let mut nodes = Vec::new();
    while let Some([number, x, y, load, opens, closes, service, pickup, delivery]) =
        row(scanner, COLUMNS)?
    {
        let (point, window, line) = ([x, y], [opens, closes], scanner.line());
        let checked = match number == nodes.len() as f64 {
            true => check_node(point, window, [load.abs(), service]),
            false => Err(Error::bad_input(format!("node {} should come here", nodes.len()))
                .fix("number the nodes in order, from 0")),
        };
        let checked = checked.and(check_place_count(nodes.len() + 1));
        checked.map_err(|error| scanner.locate(error.at(format!("node {number}"))))?;
        nodes.push(Node { point, load, window, service, partners: [pickup, delivery], line });
    }
    match nodes.is_empty() {
        true => {
            Err(scanner
                .locate(Error::bad_input("the file has no nodes").fix("it may be cut short")))
        }
        false => Ok(nodes),
    }
}

/// Each has the name of its pickup.
fn shipments(nodes: &[Node]) -> Result<Vec<Shipment>, Error> {
    let end = |row: usize| {
        let Node { window: [opens, closes], service, .. } = nodes[row];
        Stop::at(row).window(opens, closes).service(service)
    };
    let mut shipments = Vec::new();
    for (row, node) in nodes.iter().enumerate().skip(1) {
        let (is_pickup, own) = (node.partners[0] == 0.0, row as f64);
        let other = node.partners[usize::from(is_pickup)];
        let is_match = |partner: &Node| {
            partner.partners == (if is_pickup { [own, 0.0] } else { [0.0, own] })
                && partner.load == -node.load
        };
        let is_sound = other >= 1.0 && (!is_pickup || node.load >= 0.0);
        if !(is_sound && nodes.get(other as usize).is_some_and(is_match)) {
            let lacks = if is_pickup { "delivery" } else { "pickup" };
            return Err(Error::bad_input(format!("node {row} has no {lacks} to match it"))
                .at(format!("line {}", node.line))
                .fix("each names the other, and the delivery's load is the pickup's below 0"));
        }
        let shipment = || Shipment::new(end(row), end(other as usize)).amount([node.load]);
        shipments.extend(is_pickup.then(|| shipment().name(row.to_string())));
    }
    Ok(shipments)
}
