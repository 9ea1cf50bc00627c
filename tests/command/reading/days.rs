//! A day's lists, as planners keep them.

use serde_json::{Value, json};

use crate::support::{Folder, Run};

/// `arguments` may hold spaces.
fn run(folder: &Folder, arguments: &[&str]) -> Run {
    let mut command = assert_cmd::Command::new(crate::support::BINARY);
    command.current_dir(folder.path("")).args(arguments).output().unwrap().into()
}

fn day(stops: &str, fleet: &str) -> Folder {
    let folder = Folder::with(stops);
    folder.write("fleet", fleet);
    folder
}

/// Every role of a stop but the shipments', on a line where a unit of x is a minute.
const STOPS: &str = "\
Order No|Customer|x|y|Type|Unload (min)|Setup (min)|Weight (kg)|Pallets|Chilled|Window|Due date|Release|Max late (min)|Allowed vehicles|After|Optional|Keep priority|One of
1|Yard|0|0|Depot|||||N|06:00-20:00||||||||
2|Mill|10|0|Delivery|7.5|2|1200|0.5|Y|08:00-09:00; 14:00-15:30||06:30||||||
3|Mill|10|0|Return|5|2|40|0.25|N|||||Reefer|2|||
4|Dock|-30|0|Delivery|10||300|1.5|N||2027-01-14||15|||||
5|Far|900|0|Delivery|1||1|1|N|||||||Y|3|
6|Locker A|20|0|Delivery|1||2|0|N|||||||||locker
7|Locker B|200|0|Delivery|1||2|0|N|||||||||locker
";
const FLEET: &str = "\
Van|Driver|Max t|Max pallets|Fridge|Shift start|Shift end|Lunch (min)|Lunch from|Lunch by|Reloads|Max stops|Travel factor
Reefer|A|1.25|2|Y|07:00|16:00|30|11:00|12:30|N|5|1
Box|B|0.9|6|N|07:30|12:00||||Y|5|1.5
";

/// What a plan says of its problem and its routes.
fn essence(mut plan: Value) -> Value {
    plan.as_object_mut().unwrap().retain(|key, _| !["seconds", "stopped_by"].contains(&&**key));
    plan
}

fn planned(stops: &str, fleet: &str) -> Value {
    essence(day(stops, fleet).plan("--fleet fleet --unit min"))
}

#[test]
fn the_columns_state_the_problem_that_json_does() {
    let plan = planned(STOPS, FLEET);
    let at = |x: f64| json!({"x": x, "y": 0});
    let stated = Folder::with_json(&json!({
        "unit": "minutes", "locations": ([0., 10., -30., 900., 20., 200.].map(at)),
        "stops": [
            {"name": "2", "at": 1, "service": 7.5, "setup": 2, "demand": [1200, 0.5], "skills": ["chilled"],
             "windows": [[480, 540], [840, 930]], "release": 390},
            {"name": "3", "at": 1, "service": 5, "setup": 2, "pickup": [40, 0.25], "vehicles": ["Reefer"], "after": ["2"]},
            {"name": "4", "at": 2, "service": 10, "demand": [300, 1.5], "due": 1440, "max_late": 15},
            {"name": "5", "at": 3, "service": 1, "demand": [1, 1], "optional": true, "priority": 3},
            {"name": "6", "at": 4, "service": 1, "demand": [2, 0], "group": "locker"},
            {"name": "7", "at": 5, "service": 1, "demand": [2, 0], "group": "locker"},
        ],
        "vehicles": [
            {"name": "Reefer", "capacity": [1250, 2], "skills": ["chilled"], "hours": [420, 960], "max_stops": 5,
             "breaks": [{"duration": 30, "windows": [[660, 750]]}]},
            {"name": "Box", "capacity": [900, 6], "hours": [450, 720], "max_stops": 5, "reload": {}, "travel_factor": 1.5},
        ],
    }));
    let expected = stated.plan("");
    assert_eq!((&plan["value"], &plan["status"]), (&expected["value"], &json!("optimal")));
    assert_eq!(plan["solved_with"]["vehicles"], expected["solved_with"]["vehicles"]);
    assert_eq!(
        (&plan["unserved"], &plan["origin"]),
        (&expected["unserved"], &json!("2027-01-14T00:00:00"))
    );
    let visits =
        plan["routes"].as_array().unwrap().iter().map(|route| json!({"visits": route["visits"]}));
    assert_eq!(stated.price(json!({"routes": Value::from_iter(visits)}), ""), expected["value"]);
    assert_eq!(plan["routes"][0]["driver"], "A");
}

/// Its one tour takes 300 minutes.
const TRIANGLE: &str = "minutes,d,a,b\nd,0,100,100\na,100,0,100\nb,100,100,0\n";

#[test]
fn a_shift_counts_the_rests_and_the_problems_own_breaks() {
    let problem = json!({
        "unit": "minutes", "costs": [[0, 100, 100], [100, 0, 100], [100, 100, 0]],
        "hours": [0, 400], "breaks": [{"duration": 45, "windows": [[100, 150]]}],
    });
    let (with_break, rests) = (problem.to_string(), "rest (min),rest after driving (min)");
    for (problem, heading, cells, needed) in
        [(TRIANGLE, rests, "45,120", 390), (&*with_break, "max stops", "2", 345)]
    {
        let solve = |shift: u32| {
            let fleet = format!("name,max duration (min),{heading}\nVan,{shift},{cells}\n");
            day(problem, &fleet).solve("--fleet fleet --json -t 2")
        };
        assert_eq!(solve(needed).succeeds().json()["routes"][0]["duration"], needed);
        let short = solve(310);
        assert_ne!(short.code, Some(0), "{short:?}");
    }
}

#[test]
fn a_limit_on_driving_brings_in_the_travel_times() {
    let reply = json!({"code": "Ok", "durations": [[0, 600], [600, 0]], "distances": [[0, 6000], [6000, 0]]});
    let folder = day(&reply.to_string(), "name,max driving (min)\nVan,20\n");
    let plan = folder.plan("--fleet fleet --cost distance");
    assert_eq!((&plan["value"], &plan["routes"][0]["travel_time"]), (&json!(12000), &json!(1200)));
}

#[test]
fn a_decimal_comma_holds_in_every_limit() {
    let plan = day(TRIANGLE, "name;max driving (h)\nVan;5,500\n").plan("--fleet fleet");
    assert_eq!(plan["solved_with"]["max_driving"], 330);
}

#[test]
fn a_shipment_that_is_picked_from_a_list_stays_whole() {
    let picked = |stops: &str, names: &str| {
        let folder = Folder::with(stops);
        folder.write("picks", format!("name\n{names}"));
        folder.solve("--stops picks --unit min --json")
    };
    let one_row = "name,x,y,pickup x,pickup y,pickup window\nYard,0,0,,,\nMill,10,0,5,0,10:00-11:00\nDock,90,0,,,\n";
    let plan = picked(one_row, "Yard\nMill\n").succeeds().json();
    let visits = plan["routes"][0]["visits"].as_array().unwrap();
    assert_eq!(visits.iter().find(|it| it["kind"] == "pickup").unwrap()["begin"], 600);

    let two_rows = "name,x,y,type,shipment\nYard,0,0,depot,\nMill,10,0,delivery,S\nDock,20,0,pickup,S\nFar,90,0,delivery,\n";
    let plan = picked(two_rows, "Yard\nMill\nDock\n").succeeds().json();
    let visits = plan["routes"][0]["visits"].as_array().unwrap();
    let kinds = Value::from_iter(visits.iter().map(|it| it["kind"].clone()));
    assert_eq!(kinds, json!(["start", "pickup", "delivery", "end"]));
    picked(two_rows, "Yard\nMill\n").refuses("the shipment 'S' needs one pickup row");
}

#[test]
fn lists_mean_the_same_however_they_are_saved() {
    let (lists, expected) = ([STOPS, FLEET], planned(STOPS, FLEET));
    let quoted = |text: &str| {
        text.lines().map(|line| format!("\"{}\"\n", line.replace('|', "\",\""))).collect::<String>()
    };
    let headings = |text: &str, change: fn(&str) -> String| {
        let (header, rest) = text.split_once('\n').unwrap();
        format!("{}\n{rest}", change(header))
    };
    let savings: [&dyn Fn(&str) -> String; 12] = [
        &|it| it.replace('|', "\t"),
        &quoted,
        &|it| quoted(&it.replace('.', ",")).replace("\",\"", "\";\""),
        &|it| format!("\u{feff}Thursday's plan\n\n{}", it.replace('\n', "\r\n")),
        &|it| headings(it, str::to_uppercase),
        &|it| {
            headings(it, |header| header.to_lowercase().replace(" (min)", "_min").replace(' ', "_"))
        },
        &|it| it.replace("2027-01-14", "14.01.2027"),
        &|it| it.replace("2027-01-14", "1/14/27"),
        &|it| it.replace("2027-01-14", "Thu 14 Jan 2027"),
        &|it| {
            it.replace("08:00-09:00; 14:00-15:30", "8-9am, 2-3:30 PM")
                .replace("16:00", "4:00:00 PM")
        },
        &|it| it.replace("|Y|", "|TRUE|").replace("|N|", "|no|"),
        &|it| {
            it.replace("|1200|", "|1.2 t|")
                .replace("|7.5|", "|0:07:30|")
                .replace("|1.25|", "|1250 kg|")
        },
    ];
    for (number, save) in savings.iter().enumerate() {
        assert_eq!(planned(&save(lists[0]), &save(lists[1])), expected, "saving {number}");
    }
}

#[test]
fn units_of_loads_are_converted_or_refused() {
    let vans = |demand: &str, capacity: &str| {
        let stops = format!("name,x,y,{demand}\nyard,0,0,\na,1,0,600\nb,0,1,600\n");
        day(&stops, &format!("name,{capacity}\n")).solve("--fleet fleet")
    };
    for (demand, capacity, code) in [
        ("weight (kg)", "capacity (t)\nvan,1.2", 0),
        ("weight (kg)", "capacity (t)\nvan,1.1", 3),
        ("weight (kg)", "Max lb\nvan,2600", 3),
        ("weight (kg)", "Max lb\nvan,2700", 0),
        ("Litres", "Volume (m3)\nvan,1", 3),
        ("passengers", "seats\nvan,16", 3),
        ("Crates", "Max crates\nvan,1000", 3),
    ] {
        vans(demand, capacity).exits(code, "");
    }
    vans("volume (l)", "Max kg\nvan,5000").refuses("do not count the same thing");
    vans("weight (kg)", "capacity (tons)\nvan,5").refuses("tons and gallons differ by country");
    vans("order", "capacity\nvan,5").exits(0, "--column demand=order");
}

#[test]
fn money_is_never_added_to_seconds() {
    let stops = "name,x (km),y (km)\nyard,0,0\nmill,30,40\n";
    let plan = day(stops, "name,Cost per km,Cost per hour,Cost per day\nvan,€0.50,20,100\n")
        .plan("--fleet fleet --speed 50");
    assert_eq!(plan["unit"], "money");
    assert!((plan["value"].as_f64().unwrap() - (100.0 * 0.5 + 2.0 * 20.0 + 100.0)).abs() < 1e-6);
    day(stops, "name,fixed cost\nvan,$120\n")
        .solve("--fleet fleet --speed 50")
        .refuses("'fixed cost' is money");
    day(stops, "name,Cost per km,Cost per day\nvan,€1,$9\n")
        .solve("--fleet fleet")
        .refuses("one currency");
}

#[test]
fn a_shift_holds_the_waiting_too() {
    let folder =
        day("name,x,y,appointment\nyard,0,0,\na,10,0,08:00\nb,20,0,13:00\n", "name,hours\nvan,4\n");
    folder.solve("--fleet fleet --unit min").exits(3, "");
    folder.write("fleet", "name,hours\nvan,6\n");
    assert_eq!(folder.plan("--fleet fleet --unit min")["routes"][0]["duration"], 330);
}

#[test]
fn jobs_point_at_the_rows_of_a_small_table() {
    let folder = day("min,red,blue\nred,0,50\nblue,20,0\n", "name,speed\nM1,2\nM2,1\n");
    folder.write("jobs", "Job,Colour,Processing time (min),Due date,Machines,Note\n\
        door,red,60,2027-01-05,M1,gloss\ngate,red,30,2027-01-05,M1;M2,matt\nshed,blue,20,2027-01-04,M1,\n");
    let flags =
        ["solve", "problem", "--stops", "jobs", "--fleet", "fleet", "--open-start", "--open-end"];
    let plan = run(
        &folder,
        &[&flags[..], &["--depart", "2027-01-04 06:00", "--json", "-o", "lists.csv"]].concat(),
    )
    .succeeds()
    .json();
    assert_eq!(
        (&plan["value"], &plan["routes"][0]["names"]),
        (&json!(75), &json!(["blue", "red", "red"]))
    );
    let lists = folder.read("lists.csv");
    assert!(lists.lines().any(|line| line.contains("gate") && line.ends_with("matt")), "{lists}");
}

#[test]
fn shipments_take_one_row_or_two() {
    let one = "name,pickup x,pickup y,x,y,weight,pickup window\npump,10,0,5,0,3,08:00-09:00\n";
    let two = "name,shipment,type,x,y,weight,window\nfrom,pump,Pickup,10,0,3,08:00-09:00\nto,pump,Delivery,5,0,,\n";
    for list in [one, two] {
        let plan = Folder::with(list).plan("--unit min --start 0,0 --capacity 3");
        let visit = |place: usize| {
            ["kind", "name", "begin", "on_board"]
                .map(|key| plan["routes"][0]["visits"][place][key].clone())
        };
        assert_eq!(
            json!([visit(1), visit(2)]),
            json!([["pickup", "pump", 480, 3], ["delivery", "pump", 485, 0]])
        );
    }
}

#[test]
fn orders_at_one_address_stay_together() {
    let folder = Folder::with(
        "Order No,Customer,x,y\n0,yard,0,0\n11,mill,3,4\n12,dock,6,8\n13,mill,3,4\n14,mill,3,4\n",
    );
    for flags in ["", "--allow-unserved"] {
        let plan = folder.plan(flags);
        let names = plan["routes"][0]["names"].as_array().unwrap();
        assert!(plan["value"] == 20 && (names[1] == "12" || names[4] == "12"), "{names:?}");
    }
    let first = Folder::with("name,x,y,demand\nmill,0,0,4\ndock,6,8,2\n").solve("");
    first.exits(0, "'mill' looks like an order: say where the vehicles start with --start");
}

#[test]
fn any_heading_can_be_given_a_role_and_kept_for_tomorrow() {
    let folder = day(
        "Kunde,Nord,Ost,Menge\nHof,0,0,\nA,1,0,6\nB,2,0,6\n",
        "nazwa,ladownosc\nauto 1,6\nauto 2,6\n",
    );
    let flags = "--fleet fleet --column x=Ost --column y=nord --column name=Kunde --column demand=Menge --column capacity=ladownosc";
    assert_eq!(folder.plan(&format!("{flags} --save-settings kept.json"))["value"], 6);
    assert_eq!(
        folder.plan("--settings kept.json --column name=nazwa --objective longest")["routes"][0]["vehicle"],
        "auto 1"
    );
    folder.solve(&format!("{flags} --column servce=Menge")).refuses("did you mean 'service'?");
    folder
        .solve(&format!("{flags} --column service=Mengen"))
        .refuses("no column is headed 'Mengen'");
    folder.solve("--save-settings fleet").refuses("holds something other than settings");
    folder.write("kept.json", include_str!("../../fixtures/settings-v1.json"));
    assert_eq!(folder.plan("--settings kept.json")["value"], 4);
}

#[test]
fn inspect_lists_every_fault_and_what_cannot_be_served() {
    let folder = day(
        "name,x,y,demand,window\nyard,0,0,,\na,one,0,#N/A,soon\nb,1,1,-2,\n",
        "name,capacity\nvan,lots\n",
    );
    let found =
        folder.run("inspect problem --fleet fleet --unit min --json").exits(2, "5 faults").json();
    let places = found["faults"].as_array().unwrap().iter().map(|it| it["path"].as_str().unwrap());
    let expected = [
        "line 2, column 2",
        "line 3, column 2",
        "line 3, column 4",
        "line 3, column 5",
        "line 4, column 4",
    ];
    assert_eq!(std::collections::BTreeSet::from_iter(places), expected.into());
    folder.write("problem", "name,x,y,weight (t)\nyard,0,0,\na,1,0,2\nb,1,1,0.5\n");
    folder.write("fleet", "name,Max kg\nvan,1000\n");
    let found = folder.run("inspect problem --fleet fleet --json").succeeds().json();
    assert_eq!(
        (
            &found["unservable"][0]["name"],
            &found["totals"][0]["work"],
            &found["totals"][0]["fleet"]
        ),
        (&json!("a"), &json!(2.5), &json!(1))
    );
    assert_eq!(
        found["lists"][1]["columns"][1],
        json!({"heading": "Max kg", "role": "capacity", "read_as": "kg, as t"})
    );
}

#[test]
fn the_template_is_a_day_that_needs_no_flags() {
    let folder = Folder::with("");
    folder.run("template day.xlsx").succeeds();
    folder.run("template day.xlsx").refuses("may hold your work");
    let found = folder.run("inspect day.xlsx --json").succeeds().json();
    let columns = found["lists"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|list| list["columns"].as_array().unwrap());
    let unread: Vec<_> =
        columns.filter(|it| it["role"].is_null()).map(|it| it["heading"].clone()).collect();
    assert_eq!(unread, ["Note"]);
    assert_eq!(folder.run("solve day.xlsx --json").succeeds().json()["status"], "optimal");
}

#[test]
fn a_workbooks_leftovers_are_never_read_in_silence() {
    let saved = |change: &dyn Fn(&mut rust_xlsxwriter::Worksheet)| {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        let sheet = workbook.add_worksheet();
        sheet
            .write_row_matrix(
                0,
                0,
                [
                    ["name", "x", "y", "demand", "note"],
                    ["yard", "0", "0", "", ""],
                    ["a", "1", "0", "4", ""],
                ],
            )
            .unwrap();
        change(sheet);
        Folder::with(workbook.save_to_buffer().unwrap()).solve("")
    };
    saved(&|sheet| _ = sheet.write_formula(2, 3, "=2*2").unwrap())
        .refuses("cell D3: the cell has a formula, but no saved value");
    saved(&|sheet| _ = sheet.write_formula(2, 3, "=2*2").unwrap().set_formula_result(2, 3, "4"))
        .succeeds();
    saved(&|sheet| {
        _ = sheet.write_formula(2, 3, "=1/0").unwrap().set_formula_result(2, 3, "#DIV/0!")
    })
    .refuses("#DIV/0!");
    saved(&|sheet| {
        _ = sheet.write_formula(2, 4, "=1/0").unwrap().set_formula_result(2, 4, "#DIV/0!")
    })
    .succeeds();
    saved(&|sheet| _ = sheet.set_row_hidden(2).unwrap())
        .exits(0, "hidden or filtered out are read too: 3");
}

#[test]
fn other_programs_files_give_their_places_and_costs() {
    let places = [
        r#"<gpx><wpt lat="0" lon="1"><name>a &amp; b</name></wpt><wpt lat="0" lon="1.01"><name>c</name></wpt></gpx>"#,
        "<?xml version='1.0'?><kml><Placemark><name><![CDATA[a & b]]></name><Point><coordinates>1,0,5</coordinates></Point>\
         </Placemark><Placemark><LineString><coordinates>1,0 2,0</coordinates></LineString></Placemark>\
         <Placemark><name>c</name><Point><coordinates> 1.01,0 </coordinates></Point></Placemark></kml>",
        "WKT,name\nPOINT (1 0),a & b\nPoint Z (1.01 0 7),c\n",
        r#"{"shops": [{"name": "a & b", "lat": 0, "lon": 1}, {"name": "c", "lat": 0, "lon": 1.01}]}"#,
    ];
    for file in places {
        super::reads(file, "a & b c | 0 1112 | 1112 0", "straight lines");
    }
    for (file, note) in [
        (r#"{"a": {"b": 4}, "b": {"a": 6, "b": 0}}"#, ""),
        ("to\\from,a,b\na,0,6\nb,4,0\n", "the columns are the origins"),
        ("x,a,b,All\na,0,4,4\nb,6,0,6\nAll,6,4,10\n", "skipped"),
        ("source,target,cost,reverse_cost\na,b,4,-1\nb,a,6,9\n", "parallel"),
        ("min,,a,b\na,1 High St,0,4\nb,2 High St,6,0\n", "skipped"),
        (",a,b\na,0,4.000000000000001\nb,6,0\n", ""),
    ] {
        super::reads(file, "a b | 0 4 | 6 0", note);
    }
    let or_tools = r#"{"time_matrix": [[0, 1, 9], [9, 0, 1], [1, 9, 0]], "time_windows": [[0, 0], [15, 30], [0, 10]], "num_vehicles": 1}"#;
    assert_eq!(Folder::with(or_tools).plan("")["value"], 27);
    assert_eq!(Folder::with("mm:ss,a,b\na,0,4:30\nb,0:45,0\n").plan("--unit s")["value"], 315);
    super::refuses(
        r#"{"distances": [[0, 1], [1, 0]], "demands": [0, 1]}"#,
        "a map reply has no 'demands'",
    );
    super::refuses("2 1 1\n0 10\n1 0 9 0 5 1 1 1\n2 5 0 0 0 0 0\n", "Cordeau");
    let ids = "TYPE: TSP\n# three\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXACT_2D\nNODE_COORD_SECTION\n70 0 0\n8 0.5 0\n900 1.5 0\n";
    super::reads(ids, "70 8 900 | 0 0.5 1.5 | 0.5 0 1 | 1.5 1 0", "");
}

#[test]
fn replies_and_speeds_give_both_tables() {
    let folder = day(
        r#"{"code": "Ok", "durations": [[0, 60], [90, 0]], "distances": [[0, 700], [800, 0]]}"#,
        "name,max km\nvan,1.5\n",
    );
    assert_eq!(folder.plan("--fleet fleet")["routes"][0]["distance"], 1500);
    assert_eq!(folder.plan("--cost distance --max-duration 150s")["routes"][0]["duration"], 150);
    folder.solve("--cost distance --max-duration 149s").exits(3, "");
    folder.write("problem", "name,lat,lon\na,0,0\nb,0,0.007\n");
    folder.solve("--fleet fleet --speed 30").exits(3, "");
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn every_known_fault_of_a_users_file_is_mended() {
    let data = std::path::PathBuf::from(std::env::var("FLEETBOUND_DATA").unwrap()).join("faults");
    for line in std::fs::read_to_string(data.join("cases.jsonl")).unwrap().lines() {
        let mut case: Value = serde_json::from_str(line).unwrap();
        // Its durations add up to 49.5, which the case has rounded.
        if case["args"][0] == "routes-to_dict-nocondition.json" {
            case["value"] = json!(49.5);
        }
        let mut command = assert_cmd::Command::new(crate::support::BINARY);
        let arguments = case["args"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
        command
            .current_dir(data.join(case["folder"].as_str().unwrap()))
            .arg("solve")
            .args(arguments);
        let run: Run = command.args(["-t", "1", "--json"]).output().unwrap().into();
        // Of the patterns, only their plain alternatives are tried.
        let says = |key: &str| {
            case[key].as_str().is_some_and(|all| {
                all.split('|').any(|it| run.stderr.to_lowercase().contains(&it.to_lowercase()))
            })
        };
        let is_right = match run.code {
            Some(0) => {
                let plan = run.json();
                let (value, figure) =
                    (plan["value"].as_f64().unwrap(), |key: &str| case[key].as_f64());
                figure("value").is_some_and(|it| (it - value).abs() < 1e-3)
                    || figure("at_most").is_some_and(|it| value <= it)
                    || figure("at_least").is_some_and(|it| value >= it)
                    || case["status"] == plan["status"]
                    || case["names"] == plan["routes"][0]["names"]
                    || says("note")
            }
            Some(2) => says("refusal"),
            code => code == Some(3) && case["impossible"] == true,
        };
        assert!(is_right, "{line}: {run:?}");
    }
}

#[test]
fn settings_keep_a_flag_with_no_long_name_and_find_each_file_from_their_own_folder() {
    let folder = Folder::with("from,to,cost\na,b,1\nb,a,2\n");
    folder.write("nodes.csv", "name,x,y\na,0,0\nb,1,1\n");
    std::fs::create_dir(folder.path("kept")).unwrap();
    let plan = folder.plan("--revisit --nodes nodes.csv -b 2 --save-settings kept/flags.json");
    let kept: serde_json::Value = serde_json::from_str(&folder.read("kept/flags.json")).unwrap();
    assert_eq!(kept["settings"]["b"], "2");
    assert!(folder.path("kept").join(kept["settings"]["nodes"].as_str().unwrap()).exists());
    assert_eq!(folder.plan("--settings kept/flags.json")["guarantee"], plan["guarantee"]);
}

#[test]
fn a_day_that_the_planner_saved_is_inspected_as_it_is_solved() {
    let folder = Folder::with(
        r#"{"fleetbound_day": 1, "costs": [[0, 4], [6, 0]], "options": {"vehicles": 2}}"#,
    );
    assert_eq!(folder.plan("")["value"], 10);
    assert!(folder.run("inspect problem").succeeds().stdout.contains("for 2 vehicles"));
}

#[test]
fn flags_override_how_a_saved_day_is_read() {
    let folder = Folder::with(
        r#"{"fleetbound_day": 1, "options": {"unit": "min"}, "files": {
            "problem": {"text": "name,x,y\na,0,0\nb,5,0\n"}, "fleet": {"text": "name,max stops\nOld,5\n"}}}"#,
    );
    folder.write("fleet", "name,max stops\nNew,5\n");
    let plan = folder.plan("--unit km --fleet fleet");
    assert_eq!(plan["unit"], "kilometres");
    assert_eq!(plan["routes"][0]["vehicle"], "New");
}

#[test]
fn a_pick_has_the_terms_of_its_own_row_at_a_shared_place() {
    let folder = Folder::with(
        "name,x,y,setup (min),service (min)\nYard,0,0,,\nMill,10,0,1,5\nShed,10,0,1,40\n",
    );
    folder.write("picks", "name,at\nShed,Mill\n");
    let plan = folder.plan("--stops picks --unit min --column at=at");
    assert_eq!(plan["value"], 61);
}
