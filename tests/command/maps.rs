//! GeoJSON, GPX and the report's markup.

use serde_json::{Value, json};

use crate::support::{Folder, PROBLEM_V1};

const HOSTILE: &str = "</script><img src=x onerror=alert(1)>&\u{1b}";

fn places() -> Folder {
    Folder::with(format!(
        "name,lat,lon,<i>note\nyard,43.7,7.4,\n{HOSTILE},43.71,7.42,<b>]]>\nquay,43.72,7.41,\n"
    ))
}

const FLAGS: &str = "--start yard --end quay --speed 36 --depart 08:00";

#[test]
fn geojson_has_a_line_for_the_route_and_a_point_for_each_call() {
    let folder = places();
    let plan = folder.plan(&format!("{FLAGS} -o plan.geojson"));
    let text = folder.read("plan.geojson");
    assert!(!text.contains(['<', '\u{1b}']), "{text}");
    let features = &serde_json::from_str::<Value>(&text).unwrap()["features"];
    let line = json!([[7.4, 43.7], [7.42, 43.71], [7.41, 43.72]]);
    assert_eq!(features[0]["geometry"], json!({"type": "LineString", "coordinates": line}));
    assert_eq!(features[0]["properties"]["cost"], plan["value"]);
    assert_eq!(features[2]["geometry"], json!({"type": "Point", "coordinates": line[1]}));
    // The stop is 1,955 m from the yard, at 10 m/s.
    let stop = ["name", "order", "arrival", "<i>note"].map(|key| &features[2]["properties"][key]);
    assert_eq!(json!(stop), json!([HOSTILE, 1, "08:03", "<b>]]>"]));
    assert_eq!(features.as_array().unwrap().len(), 4);
}

#[test]
fn gpx_has_the_calls_in_order_and_names_as_text() {
    let folder = places();
    folder.solve(&format!("{FLAGS} -o plan.gpx")).succeeds();
    let text = folder.read("plan.gpx");
    let calls: Vec<_> = text.lines().map(str::trim).filter(|it| it.starts_with("<rtept")).collect();
    assert_eq!(
        calls,
        [
            r#"<rtept lat="43.7" lon="7.4"><name>yard</name></rtept>"#,
            "<rtept lat=\"43.71\" lon=\"7.42\">\
             <name>&lt;/script&gt;&lt;img src=x onerror=alert(1)&gt;&amp;\\u{1b}</name>\
             <desc>Vehicle 1, stop 1, at 08:03; &lt;i&gt;note: &lt;b&gt;]]&gt;</desc></rtept>",
            r#"<rtept lat="43.72" lon="7.41"><name>quay</name></rtept>"#,
        ]
    );
}

#[test]
fn a_map_format_is_refused_before_solving_where_places_are_unknown() {
    // Solving would exit 3.
    let folder = Folder::with(r#"{"costs": [[0, null], [1, 0]]}"#);
    for file in ["plan.gpx", "plan.geojson"] {
        folder.solve(&format!("-o {file}")).refuses("needs latitudes and longitudes");
    }
}

#[test]
fn a_report_holds_no_markup_of_the_users() {
    let folder = places();
    folder.solve("-o plan.html").succeeds();
    let page = folder.read("plan.html");
    assert_eq!(page.matches("</script").count(), 1);
    assert!(!["<img", "<i>", "<b>]]", "\u{1b}"].iter().any(|markup| page.contains(markup)));
    assert!(page.contains("&lt;/script&gt;"));
}

#[test]
fn a_report_plots_plain_coordinates_and_does_without_any() {
    let report = |problem: &str| {
        let folder = Folder::with(problem);
        folder.solve("-o plan.html").succeeds();
        folder.read("plan.html")
    };
    let nodes = "1 0 0\n2 40 0\n3 40 30\n";
    let table = "EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\nDISPLAY_DATA";
    for costs in ["EUC_2D\nNODE_COORD", table] {
        let page = report(&format!("DIMENSION: 3\nEDGE_WEIGHT_TYPE: {costs}_SECTION\n{nodes}"));
        // y points up.
        assert!(page.contains(r#"transform="translate(40000 5000)"><title>3"#), "{costs}");
    }
    let page = report(PROBLEM_V1);
    assert!(
        page.contains("<title>Total 19.5, proven optimal</title>") && page.contains(">farm</b>")
    );
    assert!(!page.contains("<figure") && !page.contains("OpenStreetMap"));
}

#[test]
fn a_sweep_is_saved_as_a_curve_and_as_csv() {
    let folder = Folder::with_json(&json!({"costs": [[0, 1, 2], [1, 0, 3], [2, 3, 0]]}));
    let flags = "-k 1..3 --objective longest --min-stops 1 -o sweep.html -o sweep.csv";
    folder.run(&format!("sweep problem {flags}")).succeeds();
    let table = "vehicles,status,value,lower_bound,gap,total,longest,working,reason\n\
                 1,optimal,6,6,0,6,6,1,\n2,optimal,4,4,0,6,4,2,\n3,impossible,,,,,,,";
    assert!(folder.read("sweep.csv").starts_with(table));
    // The axis runs from 0 at y = 220 to 6 at y = 28.
    let page = folder.read("sweep.html");
    let dots: Vec<_> = page.lines().filter(|it| it.starts_with("<circle class=\"value")).collect();
    assert!(matches!(dots[..], [one, two] if one.contains("\"28.0") && two.contains("\"92.0")));
    assert!(page.contains("impossible: "));
}
