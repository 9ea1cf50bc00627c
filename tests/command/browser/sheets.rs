//! The report of a large working day, as its readers use it: on paper, on a phone, and in the dark.

use serde_json::{Value, json};

use super::chromium::Chromium;
use super::{DESKTOP, PHONE, visible};
use crate::support::Folder;

/// Three orders share the first address, one is too heavy, and some names are hard to lay out.
fn day(vans: usize, stops_each: usize) -> Folder {
    let mut rng = fastrand::Rng::with_seed(8);
    let mut list = "name,lat,lon,address,mobile,note,weight,window,service\ndepot,48.05,11.05,1 Yard Road,,,,,\n".to_owned();
    for row in 0..=vans * stops_each {
        let name = ["W".repeat(70), "مخبز الشرق 12".into()]
            .get(row)
            .cloned()
            .unwrap_or(format!("Customer {row}"));
        let [lat, lon] =
            [48.0, 11.0].map(|degrees| degrees + if row < 3 { 0.01 } else { rng.f64() / 10.0 });
        let weight = if row == vans * stops_each { 999 } else { 1 };
        list += &format!(
            "{name},{lat:.5},{lon:.5},{row} Long Lane at the End of Town,+44 (0)20 7946 0000,ring twice,{weight},08:00-17:00,5 min\n"
        );
    }
    let folder = Folder::with(list);
    let flags = format!(
        "-k {vans} --capacity {stops_each} --speed 30 --depart 8:00 --allow-unserved --iterations 2000 -o plan.html"
    );
    assert_eq!(folder.plan(&flags)["unserved"].as_array().unwrap().len(), 1);
    folder
}

#[test]
#[ignore = "needs Chromium"]
fn each_driver_gets_one_sheet_with_or_without_scripts() {
    let mut browser = Chromium::start();
    for (vans, stops_each) in [(25, 20), (6, 30)] {
        let folder = day(vans, stops_each);
        for is_off in [true, false] {
            browser.call("Emulation.setScriptExecutionDisabled", json!({"value": is_off}));
            browser.open(&folder.path("plan.html"), DESKTOP);
            let whole = browser.printed_pages();
            browser.call("Emulation.setEmulatedMedia", json!({"media": "print"}));
            let addresses = visible(
                &mut browser,
                ".list tr[data-pin] small > :first-child",
                "it.textContent.includes('Long Lane')",
            );
            assert_eq!(
                addresses.as_array().unwrap().iter().filter(|it| **it == true).count(),
                vans * stops_each
            );
            browser.call("Emulation.setEmulatedMedia", json!({"media": ""}));
            browser.evaluate("document.querySelector('.lists').remove()");
            assert_eq!(whole - browser.printed_pages(), vans);
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_report_suits_a_phone_a_keyboard_and_the_dark() {
    let (mut browser, folder) = (Chromium::start(), day(25, 20));
    for (width, scheme) in [(DESKTOP, "light"), (PHONE, "dark")] {
        browser.prefer(scheme);
        browser.open(&folder.path("plan.html"), width);
        assert_eq!(
            browser.evaluate(
                "getComputedStyle(document.documentElement).backgroundColor == 'rgb(255, 255, 255)'"
            ),
            scheme == "light"
        );
        assert_eq!(browser.barriers(), json!([]));
        assert_eq!(visible(&mut browser, ".missed, .unserved li", "1"), json!([1, 1]));
        assert_eq!(
            visible(&mut browser, ".lane[data-route] .travel", "1").as_array().unwrap().len(),
            25
        );

        let route = browser.evaluate("[...document.querySelectorAll('.list')].find((it) => it.textContent.includes('WWW')).dataset.route");
        browser.press(&format!(".legend [data-route={route}]"), 0.0);
        assert_eq!(browser.barriers(), json!([]));
        assert_eq!(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);
        let places = visible(
            &mut browser,
            ".stops .pin[style] use",
            "JSON.stringify(it.getBoundingClientRect())",
        );
        let places = places.as_array().unwrap();
        assert!(
            !places.is_empty()
                && std::collections::HashSet::<&Value>::from_iter(places).len() == places.len()
        );
        let links = visible(&mut browser, ".list tr:nth-child(2) a", "it.href.slice(0, 17)");
        assert_eq!(
            (&links[0], &links[2]),
            (&json!("tel:+442079460000"), &json!("https://maps.appl"))
        );
        let sizes =
            visible(&mut browser, "button, .list a", "Math.min(it.offsetWidth, it.offsetHeight)");
        assert!(
            width == DESKTOP || sizes.as_array().unwrap().iter().all(|it| it.as_u64() >= Some(44)),
            "{sizes}"
        );

        browser.press("#show-all", 0.0);
        assert_eq!(browser.evaluate("document.activeElement.dataset.route"), route);
        let back = "new Promise((done) => { addEventListener('popstate', () => done(document.body.className), {once: true}); history.back() })";
        assert_eq!([browser.evaluate(back), browser.evaluate(back)], ["isolated", ""]);
    }
}
