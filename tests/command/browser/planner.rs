//! The planner's page, against the real server.

use serde_json::{Value, json};

use super::DESKTOP;
use super::chromium::Chromium;
use crate::serving::Server;
use crate::support::Folder;

const TOWN: &str = "--osm examples/town.osm.pbf";
/// What a user does. Each waits for what it acts on.
const HANDS: &str = r#"
    window.until = async (test) => {
        for (let tries = 0; tries < 2400; tries++) {
            const found = test();
            if (found) return found;
            await new Promise((done) => setTimeout(done, 25));
        }
        throw Error(`${test} on: ${document.body.innerText.slice(0, 900)}`);
    };
    window.all = (selector) => [...document.querySelectorAll(selector)];
    window.one = (selector, text = "") => until(() => all(selector).find((it) => !it.disabled && it.textContent.includes(text)));
    window.drawn = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 20)));
    window.press = async (...what) => ((await one(...what)).click(), drawn());
    window.enter = async (selector, value) => (Object.assign(await one(selector), {value}).dispatchEvent(new Event("change", {bubbles: true})), drawn());
    window.drop = (files) => {
        const dataTransfer = new DataTransfer();
        Object.entries(files).forEach(([name, text]) => dataTransfer.items.add(new File([text], name)));
        dispatchEvent(new DragEvent("drop", {dataTransfer}));
    };
    window.finish = async () => { await one(".route"); all("\#stop")[0]?.click(); await one("\#plan"); await one(".replan") };
    window.lists = () => all(".route").map((route) => [...route.querySelectorAll(".call b")].map((it) => it.textContent));
    window.saved = async (selector) => {
        const file = new Promise((done) => (URL.createObjectURL = (blob) => (done(blob.text()), "data:,")));
        return (await press(selector), file);
    };
"#;
const STOPS: &str = "name,x,y,weight\nyard,0,0,\na,10,0,1\nb,20,0,1\n<img src=x onerror=boom()>,0,10,1\nd,0,20,1\nanvil,5,5,9\n";
const VANS: &str = "van,capacity\nred,2\nblue,2\n";

struct Page(Chromium);

impl Page {
    fn at(server: &Server) -> Self {
        let mut page = Self(Chromium::start());
        page.load(server);
        page
    }

    fn load(&mut self, server: &Server) {
        self.0.visit(&format!("http://{}/", server.address), DESKTOP);
        self.0.evaluate(&HANDS.replace("\\#", "#"));
        self.does("await one('main'); await drawn()");
    }

    fn does(&mut self, script: &str) -> Value {
        self.0.evaluate(&format!("(async () => {{ {script} }})()"))
    }

    fn is_open_to_all(&mut self) {
        for scheme in ["dark", "light"] {
            self.0.prefer(scheme);
            assert_eq!(self.0.barriers(), json!([]), "{scheme}");
        }
    }

    fn with_small_day(server: &Server) -> Self {
        let mut page = Self::at(server);
        page.does(&format!("await until(() => all('.welcome > p')[0].innerText.includes('no map')); drop({}); await press('#plan'); await finish()", json!({"orders.csv": STOPS, "vans.csv": VANS})));
        page
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_example_goes_from_the_first_screen_to_sheets_and_a_file_for_the_command() {
    let server = Server::start(TOWN, "");
    let mut page = Page::at(&server);
    page.is_open_to_all();
    page.does("await press('#example'); await one('h2', 'Ready to plan')");
    page.is_open_to_all();
    assert_eq!(page.does("await press('#plan'); await finish(); await press('.call'); return lists().flat().length"), 60);
    page.is_open_to_all();
    let sheets = page.does(
        "await press('#step-handout'); await press('#print'); return (await one('iframe')).srcdoc",
    );
    assert!(sheets.as_str().unwrap().contains("Otter Inn"));
    page.does("all('iframe')[0].remove()");
    page.is_open_to_all();
    assert!(page.does("return saved('#save-gpx')").as_str().unwrap().contains("<gpx"));
    let (day, folder) = (page.does("return saved('#save')"), Folder::with(""));
    folder.write("problem", day.as_str().unwrap());
    folder.write("town.osm.pbf", include_bytes!("../../../examples/town.osm.pbf"));
    assert_eq!(folder.plan("--osm town.osm.pbf --iterations 100")["unit"], "money");
    assert_eq!(page.does(&format!("await press('#new'); drop({{'day.json': {day}}}); await one('.route'); return lists().flat().length")), 60);
}

#[test]
#[ignore = "needs Chromium"]
fn a_bad_cell_and_a_doubtful_address_are_mended_where_they_stand() {
    let server = Server::start(TOWN, "");
    let mut page = Page::at(&server);
    let list = "Wer,Address,Dauer\nyard,1 North Quay,\ninn,81 Market St,five\nfar,999 Market St,5 min\nlost,1 Nowhere Road,5 min\n";
    page.does(&format!("drop({}); await one('h2', '2 things to mend')", json!({"a.csv": list})));
    page.is_open_to_all();
    page.does("await press('button', 'Use Market'); await one('h2', '1 thing')");
    // The map must be alive before any frame is drawn.
    let pin =
        "(await one('button', 'Pin on')).click(); await new Promise((done) => setTimeout(done))";
    assert_eq!(page.does(&format!("{pin}; return all('.map.leaflet-container').length")), 1);
    page.0.press(".map", 0.0);
    page.does("await one('h2', 'Ready'); await enter('[data-cell=\"-1,2\"]', 'service'); await enter('input[aria-invalid=true]', '5 min'); await one('h2', 'Ready')");
    page.does("await press('[aria-label=\"Row 4 is on\"]'); await one('p', '2 stops')");
    let role = page.does(&format!(
        "await press('#new'); drop({}); return (await one('[data-cell=\"-1,2\"]')).value",
        json!({"b.csv": "Wer,Address,Dauer,lat,lon\nyard,1 North Quay,,,\n"})
    ));
    assert_eq!(role, "service");
}

#[test]
#[ignore = "needs Chromium"]
fn a_move_shows_what_it_breaks_and_can_be_undone_or_locked() {
    let server = Server::start("", "");
    let mut page = Page::with_small_day(&server);
    let planned = page.does("await one('.unserved', 'anvil'); return lists()");
    assert!(planned.to_string().contains("<img src=x"));
    page.does("await press('.call'); await enter('.chosen select', '1'); await one('.verdict .alarm', 'capacity'); await one('.load.alarm')");
    assert_eq!(
        page.does(
            "await press('#undo'); await until(() => !all('.load.alarm').length); return lists()"
        ),
        planned
    );
    let drag = "const [from, to] = [all('.stop')[1], all('.stop')[0]]; from.dispatchEvent(new DragEvent('dragstart')); to.dispatchEvent(new DragEvent('drop'))";
    page.does(&format!("{drag}; await until(() => lists()[0][0] == {})", planned[0][1]));
    let locked = page.does("await press('button', 'Lock route'); await press('#plan', 'the rest'); await one('.proof', 'Proven'); await finish(); return lists()[0]");
    assert_eq!(locked, json!([planned[0][1], planned[0][0]]));
    page.does("await press('#step-compare'); await press('#set-aside'); await press('#sweep'); await one('.chart')");
    page.is_open_to_all();
    let mended = "await press('#step-routes'); await enter('[name=without]', 'blue'); await press('button', 'Mend'); await one('.unserved', 'Not planned: 3'); await finish()";
    page.does(&format!("{mended}; await press('#step-compare'); await press('#take-back'); await one('.unserved', 'Not planned: 1')"));
    assert!(
        page.0.complaints().iter().all(|it| it["params"]["request"]["url"]
            .as_str()
            .or(it["request"]["url"].as_str())
            .is_some_and(|url| url.contains(&server.address) || url.starts_with("data:"))),
        "{:?}",
        page.0.complaints()
    );
}

#[test]
#[ignore = "needs Chromium"]
fn work_outlasts_a_reload_another_tab_and_the_server() {
    let server = Server::start("", "");
    let mut page = Page::with_small_day(&server);
    let planned = page.does("return lists()");
    page.load(&server);
    assert_eq!(page.does("await one('.route'); return lists()"), planned);
    // A new tab has no session.
    page.does("sessionStorage.clear()");
    page.load(&server);
    page.does("await press('.kept'); await one('.route'); await enter('#objective', 'longest')");
    assert_eq!(page.does("await press('#new'); return all('.kept').length"), 2);
    page.does("await press('#undo'); await press('#step-routes'); await one('.route')");
    let port = format!("--port {}", server.address.rsplit(':').next().unwrap());
    drop(server);
    page.does("await press('#plan'); await one('.banner', 'does not answer')");
    page.is_open_to_all();
    let _again = Server::start(&port, "");
    page.does("await press('#retry'); await press('#plan'); await one('.proof', 'Proven'); await until(() => !all('.banner').length)");
}
