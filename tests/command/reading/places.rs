//! Lists of places.

use serde_json::json;

use super::{check, read_with, reads, refuses};
use crate::support::Folder;

/// Half a degree of a meridian is 6,371,008.8 m × π / 360.
const HALF_A_DEGREE: &str = "a b | 0 55598 | 55598 0";
const STRAIGHT: &str = "the costs are straight lines";

#[test]
fn headers_in_any_case_or_usual_spelling() {
    for text in [
        "name,lat,lon\na,43,7\nb,43.5,7",
        "Longitude,Latitude,Stop Name\n7,43,a\n7,43.5,b",
        " ID , Lat , lng \na,43,7\nb,43.500,7",
        "Customer;LAT (deg);Long\na;43,000;7\nb;43,500;7",
        "Deliveries\n\nstop_name\tstop_lat\tstop_lon\na\t43°N\t7°W\nb\t43°30'N\t-7",
        "name,lat,lon\n,deg,deg\na,43,7\nb,43.5,7\nTotal,86.5,14",
        "name lat lon\na 43 7\nb 43.5 7",
        "name,lat/lng\na,\"43, 7\"\nb,\"43.5, 7\"",
        r#"[{"name": "a", "lat": 43, "lon": 7}, {"lon": "7", "lat": 43.5, "name": "b"}]"#,
    ] {
        reads(text, HALF_A_DEGREE, STRAIGHT);
    }
    reads("name,lat,lon\na,43,7\nTotal,43.5,7", &HALF_A_DEGREE.replace('b', "Total"), STRAIGHT);
    reads("lat,lon\n43,7\n43.5,7", "0 1 | 0 55598 | 55598 0", "numbered from 0");
}

#[test]
fn x_and_y_are_not_rounded() {
    reads("name,X,Y\na,0,0\nb,-1.5,2", "a b | 0 2.5 | 2.5 0", STRAIGHT);
    reads("x;y;name\n7,25;43,5;a\n7,25;43,75;b", "a b | 0 0.25 | 0.25 0", "if they are degrees");
}

#[test]
fn a_speed_turns_lines_into_times() {
    let earth = "name,lat,lon\na,43,7\nb,43.5,7";
    check(read_with(earth, |it| it.speed(36.0)), "a b | 0 5560 | 5560 0", STRAIGHT, earth);
    let plane = "name,x (km),y (km)\na,0,0\nb,3,4";
    check(read_with(plane, |it| it.speed(36.0)), "a b | 0 500 | 500 0", STRAIGHT, plane);
    Folder::with(earth).solve("--cost time").refuses("add --speed");
    assert!(read_with(earth, |it| it.speed(0.0)).unwrap_err().contains("above 0"));
}

#[test]
fn services_and_demands_count() {
    let list =
        "name,lat,lon,Service (min),Demand\na,43,7,,\nb,43.5,7,5,\"1,200\"\nc,43.5,7,0:10,3 kg";
    let plan = Folder::with(list).plan("--speed 36");
    assert_eq!(
        (&plan["value"], &plan["routes"][0]["load"]),
        (&json!(2 * 5560 + 900), &json!(1203))
    );
    let by_distance = Folder::with(list).solve("--json").exits(0, "'Service (min)' does not count");
    assert_eq!(by_distance.json()["value"], 2 * 55598);
    Folder::with(list.replace(" (min)", ""))
        .solve("--speed 36")
        .exits(0, "'Service' is read as seconds");
}

#[test]
fn no_constraint_is_dropped_in_silence() {
    let list = |heading: &str| format!("name,lat,lon,{heading}\na,43,7,8:00\nb,43.5,7,9:00");
    for heading in ["Time Window", "tw_start", "Earliest", "ready time", "Opens", "due_date"] {
        refuses(list(heading), "line 2, column 4: it is a time, but the travel costs are no times");
        check(read_with(list(heading), |it| it.ignore(heading)), HALF_A_DEGREE, STRAIGHT, heading);
    }
    refuses(
        list("Latest pickup or drop"),
        "--column closes='Latest pickup or drop'. Only if it binds no route",
    );
    reads(list("Lieferzeit"), HALF_A_DEGREE, "binding nothing: 'Lieferzeit'");
    reads("name,lat,lon,time window\na,43,7,\nb,43.5,7,", HALF_A_DEGREE, STRAIGHT);
}

#[test]
fn bad_places_name_their_cell() {
    for (rows, message) in [
        (
            "a,43,7\nb,93,7",
            "line 3, column 2: the latitude 93 is beyond 90°; latitude and longitude may be swapped",
        ),
        ("a,43,190", "column 3: the longitude 190 is beyond 180°"),
        ("a,43,7\nb,,", "line 3, column 2: the latitude is missing; geocode"),
        ("a,north,7", "expected a latitude, found 'north'"),
        ("a,43,7\n,44,7", "line 3, column 1: the name is missing"),
        ("a,43,5,7,4", "line 2, column 5: the row has 5 cells, but the list has 3 columns"),
        ("", "no place follows the header"),
    ] {
        refuses(format!("name,lat,lon\n{rows}"), message);
    }
    refuses("name,lat,ln\na,43,7", "the list has 'lat', but no longitude");
    refuses("Name,Address\nAnn,1 Mill Lane\nBo,2 Dock Road", "to geocode them");
    refuses("Address\n1 Mill Lane\n2 Dock Road", "to geocode them");
}

#[test]
fn geojson_points_are_places() {
    let feature = |name: &str, kind: &str, coordinates| json!({"type": "Feature", "properties": {"name": name}, "geometry": {"type": kind, "coordinates": coordinates}});
    let with = |last| {
        json!({"type": "FeatureCollection", "features": [feature("a", "Point", json!([7, 43, 120])), last]}).to_string()
    };
    reads(with(feature("b", "Point", json!([7, 43.5]))), HALF_A_DEGREE, STRAIGHT);
    reads(with(feature("b", "LineString", json!([[7, 43], [7, 44]]))), "a | 0", "skipped 1 line");
    refuses(
        with(feature("b", "Point", json!([7, 143]))),
        "features[1], latitude: the latitude 143",
    );
    refuses(with(feature("b", "Polygon", json!([]))), "features[1]: expected a Point");
    refuses(with(json!({"geometry": null})), "geocode it first");
    reads(with(feature("a", "Point", json!([7, 43]))), "a a 2 | 0 0 | 0 0", "are numbered: 'a'");
}
