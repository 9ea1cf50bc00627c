//! Map services' replies, made up after their documentation.

use fleetbound::Measure;
use serde_json::{Value, json};

use super::{check, read_with, reads, refuses};
use crate::support::Folder;

const TIMES: &str = "0 1 2 | 0 40 inf | 60 0 20 | 50 30 0";
const NO_ROUTE: &str = "no route was found for 1 pair";

/// The seconds of each pair. Its distance is a tenth of that.
const SECONDS: [[Option<u32>; 3]; 3] =
    [[Some(0), Some(40), None], [Some(60), Some(0), Some(20)], [Some(50), Some(30), Some(0)]];

fn rows(cell: impl Fn(usize, usize, Option<u32>) -> Value) -> Vec<Vec<Value>> {
    (0..3).map(|from| (0..3).map(|to| cell(from, to, SECONDS[from][to])).collect()).collect()
}

/// Each with the unit of its distances.
fn replies() -> Vec<(Value, &'static str)> {
    let (times, lengths) =
        (rows(|_, _, it| json!(it)), rows(|_, _, it| json!(it.map(|it| it / 10))));
    let points: Value = (0..3).map(|at| json!({"name": "", "location": [7.4, 43 + at]})).collect();
    let valhalla = rows(
        |from, to, it| json!({"from_index": from, "to_index": to, "time": it, "distance": it.map(|it| it / 10)}),
    );
    let google = rows(|_, _, seconds| match seconds {
        Some(it) => {
            json!({"status": "OK", "duration": {"text": "", "value": it}, "distance": {"value": it / 10}})
        }
        None => json!({"status": "ZERO_RESULTS"}),
    });
    let google: Value = google.iter().map(|row| json!({"elements": row})).collect();
    let routes = rows(|from, to, seconds| {
        let condition = if seconds.is_some() { "ROUTE_EXISTS" } else { "ROUTE_NOT_FOUND" };
        let mut element = json!({"originIndex": from, "destinationIndex": to, "status": {}, "condition": condition,
            "duration": format!("{}s", seconds.unwrap_or(0)), "distanceMeters": seconds.unwrap_or(0) / 10});
        element.as_object_mut().unwrap().retain(|_, value| *value != 0);
        element
    });
    vec![
        (
            json!({"code": "Ok", "durations": times, "distances": lengths, "sources": points, "destinations": points}),
            "metres",
        ),
        (
            json!({"durations": times, "distances": lengths, "metadata": {"query": {"units": "mi"}}}),
            "miles",
        ),
        (
            json!({"times": times, "distances": lengths, "weights": lengths, "info": {"took": 1}}),
            "metres",
        ),
        (
            json!({"status": "finished", "solution": {"times": times, "distances": lengths}}),
            "metres",
        ),
        (json!({"sources_to_targets": valhalla, "units": "miles"}), "miles"),
        (
            json!({"sources_to_targets": {"durations": times, "distances": lengths}, "units": "kilometers"}),
            "kilometres",
        ),
        (
            json!({"status": "OK", "rows": google, "origin_addresses": ["0", "1", "2"], "destination_addresses": ["0", "1", "2"]}),
            "metres",
        ),
        (routes.concat().into_iter().rev().collect(), "metres"),
    ]
}

#[test]
fn every_service_gives_times_or_distances_with_their_unit() {
    for (reply, unit) in replies() {
        let text = reply.to_string();
        reads(&text, TIMES, NO_ROUTE);
        let lengths = "0 1 2 | 0 4 inf | 6 0 2 | 5 3 0";
        check(read_with(&text, |it| it.cost(Measure::Distance)), lengths, NO_ROUTE, &text);
        let table = Folder::with(&text).run("matrix problem --cost distance --json").succeeds();
        assert_eq!(table.json()["unit"], unit, "{text}");
    }
}

#[test]
fn only_the_chosen_table_must_be_sound() {
    let reply = r#"{"distances": [[0, -2], [1, 0]], "durations": [[0, 4], [6, 0]], "code": "Ok"}"#;
    reads(reply, "0 1 | 0 4 | 6 0", "");
    Folder::with(reply)
        .solve("--cost distance")
        .refuses("distances[0][1]: the cost -2 is negative");
    let lengths = r#"{"distances": [[0, 4], [6, 0]], "colours": []}"#;
    reads(
        lengths,
        "0 1 | 0 4 | 6 0",
        "the costs are distances; not read, and binding nothing: 'colours'",
    );
    Folder::with(lengths).solve("--cost time").refuses("the reply has no times");
}

#[test]
fn an_error_shows_the_services_own_message() {
    for reply in [
        json!({"code": "TooBig", "message": "Too many points"}),
        json!({"message": "Too many points", "hints": []}),
        json!({"error_code": 150, "error": "Too many points", "status_code": 400, "status": "Bad Request"}),
        json!({"error": {"code": 6004, "message": "Too many points"}, "info": {}}),
        json!({"status": "MAX_ELEMENTS_EXCEEDED", "error_message": "Too many points", "rows": []}),
        json!([{"error": {"code": 400, "message": "Too many points", "status": "INVALID_ARGUMENT"}}]),
    ] {
        refuses(reply.to_string(), "the service replied with an error: Too many points");
    }
    refuses(r#"{"status": "REQUEST_DENIED", "rows": []}"#, "an error: REQUEST_DENIED");
    refuses(r#"{"status": "processing"}"#, "had not finished");
}

#[test]
fn origins_must_be_the_destinations() {
    refuses(
        r#"{"durations": [[0, 4, 9], [6, 0, 2]]}"#,
        "not square: it has 2 origins and 3 destinations",
    );
    let [here, there] = [43, 44].map(|lat| json!({"location": [7, lat]}));
    let swapped = json!({"durations": [[4, 0], [0, 6]], "sources": [here, there], "destinations": [there, here]});
    refuses(swapped.to_string(), "origin 0 and destination 0 are different places");
    reads(r#"{"durations": [[90, 4], [6, 0]]}"#, "0 1 | 0 4 | 6 0", "a place is 90 from itself");
    let (mut routes, _) = replies().pop().unwrap();
    routes.as_array_mut().unwrap().remove(1);
    refuses(routes.to_string(), "the element from 2 to 1 is missing");
}
