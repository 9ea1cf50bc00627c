//! `--osrm`, against a mock.

use serde_json::json;

use super::mock::{Mock, http, places, table_answer};
use super::town::route_line;
use super::{list, table};
use crate::support::{Folder, Run};

fn in_a_row(count: usize) -> Folder {
    Folder::with(list(&(0..count).map(|place| [100.0 * place as f64, 0.0]).collect::<Vec<_>>()))
}

fn matrix(folder: &Folder, mock: &Mock, flags: &str) -> Run {
    folder.run(&format!("matrix problem --json --osrm http://{} {flags}", mock.host()))
}

fn working() -> Mock {
    Mock::start(|_, head| Some(table_answer(head)))
}

#[track_caller]
fn assert_whole(run: Run, size: usize, factor: f64) {
    let cell = |from, to| match (from, to) {
        (1, 2) => f64::INFINITY,
        _ if from == to => 0.0,
        _ => factor * ((1000 * from + to) as f64 + 0.5),
    };
    let expected = (0..size).map(|from| (0..size).map(|to| cell(from, to)).collect());
    assert_eq!(table(&run.succeeds().json()), expected.collect::<Vec<Vec<f64>>>());
}

#[test]
fn tiles_are_put_together_and_null_is_forbidden() {
    let mock = working();
    assert_whole(matrix(&in_a_row(201), &mock, ""), 201, 1.0);
    assert_eq!(mock.requests().len(), 9);
    assert_whole(matrix(&in_a_row(3), &mock, "--cost distance --profile foot"), 3, 2.0);
    assert!(mock.requests()[9].starts_with("GET /table/v1/walking/30.000000,0.000000;"));
}

#[test]
fn tiles_shrink_to_the_limit_of_the_server() {
    for refusal in [http("400 Bad Request", json!({"code": "TooBig"})), http("414 Too Long", "")] {
        let too_big = refusal.clone();
        let mock = Mock::start(move |_, head| {
            let cells = places(head, "sources").len() * places(head, "destinations").len();
            Some(if cells > 49 { too_big.clone() } else { table_answer(head) })
        });
        assert_whole(matrix(&in_a_row(30), &mock, ""), 30, 1.0);
        assert_eq!(mock.requests().len(), 2 + 25);
        matrix(&in_a_row(30), &Mock::always(refusal), "").refuses("raise its --max-table-size");
    }
}

#[test]
fn a_passing_failure_is_tried_again() {
    let mock = Mock::start(|number, head| match number {
        0 => Some(http("503 Unavailable", "")),
        1 => Some(table_answer(head)[..90].into()),
        _ => Some(table_answer(head)),
    });
    assert_whole(matrix(&in_a_row(3), &mock, ""), 3, 1.0);
}

#[test]
fn retries_end() {
    let mock = Mock::always(http("500 Oops", ""));
    matrix(&in_a_row(3), &mock, "").refuses("the server answered HTTP 500");
    assert_eq!(mock.requests().len(), 3);
    let mock = Mock::always(http("429 Slow Down\r\nRetry-After: 3600", ""));
    matrix(&in_a_row(3), &mock, "").refuses("HTTP 429 Too Many Requests; try later");
    assert_eq!(mock.requests().len(), 1);
}

#[test]
fn a_server_that_hangs_up_is_named() {
    let mock = Mock::always(String::new());
    let message = format!("http://{}: the connection to the server failed", mock.host());
    matrix(&in_a_row(3), &mock, "").refuses(&message);
}

#[test]
fn a_slow_server_meets_the_time_out_or_the_time_limit() {
    let (mock, folder) = (Mock::start(|_, _| None), in_a_row(3));
    matrix(&folder, &mock, "--osrm-timeout 200ms").refuses("timed out: no answer in 200ms");
    let run = folder.solve(&format!("--osrm http://{} -t 1 --json", mock.host()));
    let run = run.exits(4, "the time limit ended before the road costs were known");
    assert_eq!(run.json()["status"], "unknown");
}

#[test]
fn nonsense_is_refused_at_once() {
    let ok = |durations| http("200 OK", json!({"code": "Ok", "durations": durations}));
    let cases = [
        (http("200 OK", "<html>Welcome</html>"), "it is not OSRM's JSON"),
        (http("404 Not Found", "no"), "HTTP 404 Not Found; check that the URL"),
        ("220 ready for mail\r\n\r\n".into(), "it is not well-formed HTTP"),
        (ok(json!(null)), "it holds no durations"),
        (ok(json!([[0, 1]])), "its table is not 2 by 2"),
        (ok(json!([[0, 1], [1]])), "its table is not 2 by 2"),
        (ok(json!([[0, "1"], [1, 0]])), "it is no answer of the table service"),
        (ok(json!([[0, -7], [1, 0]])), "it holds a duration of -7"),
        (ok(json!([[0, 1e300], [1, 0]])), "it holds a duration of 1e300"),
        (
            http("400 No", json!({"code": "NoTable", "message": "\u{1b}[2J"})),
            r"'NoTable': '\u{1b}[2J'",
        ),
    ];
    for (answer, message) in cases {
        let mock = Mock::always(answer);
        matrix(&in_a_row(2), &mock, "").refuses(message);
        assert_eq!(mock.requests().len(), 1, "{message}");
    }
}

#[test]
fn a_far_place_is_named() {
    let folder = Folder::with("name,lat,lon\nyard,0,30\nmill,0.01,30\n");
    let run = matrix(&folder, &working(), "");
    run.refuses(
        "'mill' (latitude 0.01, longitude 30) lies 1.1 km from the nearest usable road; correct",
    );
    folder.write("problem", "name,lat,lon\nyard,0,30\nmill,30,0\n");
    matrix(&folder, &working(), "").refuses("it would fit with latitude and longitude swapped");

    let strict = Mock::start(|_, head| match head.contains(",30.0") {
        true => Some(http("400 Bad Request", json!({"code": "NoSegment"}))),
        false => Some(table_answer(head)),
    });
    matrix(&folder, &strict, "").exits(2, "'mill'").refuses("than the server looks; it would fit");
}

#[test]
fn credentials_are_sent_and_never_shown() {
    let echo = Mock::start(|_, head| {
        Some(http("400 Bad Request", json!({"code": "InvalidUrl", "message": head})))
    });
    let (folder, host) = (in_a_row(2), echo.host());
    let urls = [
        (format!("http://ann:sesame@{host}/sesame/table/v1/van/?key=sesame"), "'InvalidUrl'"),
        (format!("ann:sesame@{host}"), "malformed"),
        (format!("ftp://ann:sesame@{host}"), "malformed"),
        (format!("http://{host}/sesame@{host}"), "malformed"),
        ("http://127.0.0.1:sesame".into(), "malformed"),
    ];
    for (url, message) in urls {
        let run = folder.solve(&format!("--osrm {url}")).exits(2, message);
        assert!(!run.stderr.contains("sesame"), "{run:?}");
    }
    let [request] = &echo.requests()[..] else { panic!("{:?}", echo.requests()) };
    assert!(request.starts_with("GET /sesame/table/v1/van/30.0"), "{request}");
    assert!(request.contains("&key=sesame ") && request.contains("Basic YW5uOnNlc2FtZQ=="));
}

#[test]
fn only_the_named_server_is_asked() {
    let other = working();
    let mock = Mock::always(http(&format!("302 Found\r\nLocation: http://{}/", other.host()), ""));
    let folder = in_a_row(2);
    let mut command = std::process::Command::new(crate::support::BINARY);
    command.arg("solve").arg(folder.path("problem")).arg(format!("--osrm=http://{}", mock.host()));
    command
        .env("ALL_PROXY", format!("http://{}", other.host()))
        .env("NO_PROXY", "")
        .env("no_proxy", "");
    Run::from(command.output().unwrap()).refuses("no redirect is followed");
    assert_eq!((mock.requests().len(), other.requests().len()), (1, 0));
}

#[test]
fn lines_are_fetched_only_for_a_map_and_their_failure_costs_no_plan() {
    let mock = Mock::start(|_, head| match head.starts_with("GET /table") {
        true => Some(table_answer(head)),
        false => Some(http("404 Not Found", "")),
    });
    let (folder, flags) = (in_a_row(2), format!("--osrm http://{}", mock.host()));
    folder.plan(&flags);
    assert_eq!(mock.requests().len(), 1);
    folder.plan(&format!("{flags} -o plan.geojson -o plan.gpx"));
    assert_eq!(mock.requests().len(), 3);
    assert_eq!(route_line(&folder.read("plan.geojson")).as_array().unwrap().len(), 3);
}
