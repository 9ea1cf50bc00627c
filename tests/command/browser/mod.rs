//! The report in a real browser: `chromium` on the path, or the one that `CHROMIUM` names.

mod chromium;
mod planner;
mod sheets;

use serde_json::{Value, json};

use crate::support::{Folder, PROBLEM_V1};
use chromium::Chromium;

const DESKTOP: u32 = 1280;
const PHONE: u32 = 360;

/// A depot and so many stops. One name would raise an error if it became markup.
fn town(stops: usize) -> Folder {
    let mut rng = fastrand::Rng::with_seed(7);
    let rows = (0..=stops).map(|row| {
        let name = if row == 1 { "</script><img src=x onerror=boom()>" } else { "stop" };
        let [lat, lon] = [48.0, 11.0].map(|degrees| degrees + rng.f64() / 10.0);
        format!("{name} {row},{lat:.6},{lon:.6},{row} Long Lane at the Far End of the Town\n")
    });
    Folder::with(format!("name,lat,lon,address\n{}", rows.collect::<String>()))
}

/// `value` for each element `it` that matches `selector` and can be seen.
fn visible(browser: &mut Chromium, selector: &str, value: &str) -> Value {
    browser.evaluate(&format!(
        "[...document.querySelectorAll('{selector}')]
            .filter((it) => it.checkVisibility() && it.getClientRects().length > 0)
            .map((it) => {value})"
    ))
}

/// The map's left edge and width, once it is drawn anew.
fn view(browser: &mut Chromium) -> [f64; 2] {
    let view = browser.evaluate(
        "(async () => {
            const map = document.getElementById('map');
            do await new Promise(requestAnimationFrame); while (map.matches('.moving'));
            return [map.viewBox.baseVal.x, map.viewBox.baseVal.width];
        })()",
    );
    serde_json::from_value(view).unwrap()
}

fn check_routes(browser: &mut Chromium, routes: &[Value]) {
    const STOPS: &str = "[...it.querySelectorAll('.pin')]
        .sort((one, other) => one.lastChild.textContent - other.lastChild.textContent)
        .map((pin) => pin.firstChild.textContent)";
    const ROWS: &str = "[...it.querySelectorAll('td.place b')].map((name) => name.textContent)";
    let names = routes.iter().map(|route| route["names"].as_array().unwrap());
    let stops: Vec<_> = names.clone().map(|names| &names[1..names.len() - 1]).collect();
    assert_eq!(visible(browser, ".stops", STOPS), json!(stops));
    assert_eq!(visible(browser, ".list", ROWS), json!(names.collect::<Vec<_>>()));
    let drawn = visible(browser, ".route:not(.faded) .line", "it.getTotalLength() > 0");
    assert_eq!(drawn, json!(vec![true; routes.len()]));
}

#[test]
#[ignore = "needs Chromium"]
fn a_report_shows_every_route_and_stop_and_asks_for_nothing() {
    let mut browser = Chromium::start();
    for (stops, vehicles) in [(20, 3), (2000, 50)] {
        let folder = town(stops);
        let flags = "--min-stops 1 --objective longest --speed 30 --depart 8:00 -t 1 -o plan.html";
        let plan = folder.plan(&format!("-k {vehicles} {flags}"));
        let routes = plan["routes"].as_array().unwrap();
        for width in [DESKTOP, PHONE] {
            browser.open(&folder.path("plan.html"), width);
            check_routes(&mut browser, routes);

            browser.press(".legend [data-route='2']", 0.0);
            check_routes(&mut browser, &routes[1..2]);
            assert_eq!(browser.evaluate("location.hash"), "#route-2");
            let fits = "document.documentElement.scrollWidth <= innerWidth";
            assert_eq!(browser.evaluate(fits), true);
            browser.press(".list[data-route='2'] .locate", 0.0);
            let told = visible(&mut browser, ".callout b", "it.textContent");
            assert_eq!(told, json!([routes[1]["names"][1]]));
            browser.press("#show-all", 0.0);
            check_routes(&mut browser, routes);

            let [_, whole] = view(&mut browser);
            browser.press("#zoom-in", 0.0);
            let [left, half] = view(&mut browser);
            assert!((whole / half - 2.0).abs() < 0.01, "{whole} {half}");
            browser.press(".frame", 50.0);
            assert!(view(&mut browser)[0] < left - half / 50.0);
            assert_eq!(browser.complaints(), [&Value::Null; 0]);
        }
    }

    let folder = Folder::with(include_str!("../../../examples/stops.csv"));
    folder.write("town.pbf", include_bytes!("../../../examples/town.osm.pbf"));
    let plan = folder.plan("--osm town.pbf -k 2 --min-stops 1 --iterations 1 -o plan.html");
    browser.open(&folder.path("plan.html"), DESKTOP);
    check_routes(&mut browser, plan["routes"].as_array().unwrap());
    assert_eq!(visible(&mut browser, ".street", "it.getTotalLength() > 0"), json!([true, true]));
    assert_eq!(visible(&mut browser, ".credit a", "it.textContent"), json!(["OpenStreetMap"]));
    assert_eq!(browser.complaints(), [&Value::Null; 0]);

    let folder = Folder::with(PROBLEM_V1);
    folder.solve("-o plan.html").succeeds();
    browser.open(&folder.path("plan.html"), PHONE);
    browser.press(".legend [data-route='2']", 0.0);
    assert_eq!(visible(&mut browser, "td.place", "it.textContent"), json!(["yard", "farm"]));
    assert_eq!(browser.complaints(), [&Value::Null; 0]);

    // The watch itself must see an error and a request.
    folder.write("faulty.html", "<img src='missing.png'><script>boom()</script>");
    browser.open(&folder.path("faulty.html"), PHONE);
    let complaints = json!(browser.complaints()).to_string();
    assert!(complaints.contains("boom is not defined") && complaints.contains("requestId"));
}
