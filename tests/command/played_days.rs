//! Days that are planned again as they go, and a simulation that knows only the JSON.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::Folder;

const QUICK: &str = "--iterations 1500 --threads 1";
const CAPACITY: i64 = 12;
const SHIFT_ENDS: i64 = 420;

fn whole(value: &Value) -> i64 {
    value.as_i64().unwrap_or(0)
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Each order has the time from which it is known.
struct Day {
    costs: Vec<Vec<i64>>,
    vans: Value,
    orders: Vec<(i64, Value)>,
}

impl Day {
    fn new(rng: &mut Rng, moments: &[i64]) -> Self {
        let at: Vec<[i64; 2]> = (0..15).map(|_| [rng.i64(0..25), rng.i64(0..15)]).collect();
        let cost =
            |from: &[i64; 2], to: &[i64; 2]| (from[0] - to[0]).abs() + 2 * (to[1] - from[1]).max(0);
        let end = |rng: &mut Rng, opens: i64| json!({"at": rng.usize(1..15), "service": rng.i64(3..12), "windows": [[opens, opens + rng.i64(100..250)]]});
        let order = |number: usize| {
            let (known, opens) =
                (if number < 16 { -1 } else { moments[number % moments.len()] }, rng.i64(0..160));
            let mut order = match number % 4 {
                0 => {
                    json!({"amount": rng.i64(1..4), "pickup": end(rng, opens / 2), "delivery": end(rng, opens + 60)})
                }
                kind => {
                    let mut stop = end(rng, opens);
                    stop[if kind == 1 { "pickup" } else { "demand" }] = rng.i64(1..5).into();
                    stop
                }
            };
            order["name"] = format!("order {number}").into();
            (known, order)
        };
        let orders = (0..22).map(order).collect();
        let mut van =
            json!({"start": 0, "capacity": CAPACITY, "hours": [0, SHIFT_ENDS], "fixed_cost": 9});
        if rng.bool() {
            van["reload"] = json!({"service": 6});
        }
        if rng.bool() {
            van["breaks"] = json!([{"duration": 15, "windows": [[120, 180]]}]);
        }
        Self {
            costs: at.iter().map(|from| at.iter().map(|to| cost(from, to)).collect()).collect(),
            vans: json!(vec![van; 4]),
            orders,
        }
    }

    fn as_known(&self, now: i64) -> Value {
        let known = |is_shipment| {
            Vec::from_iter(
                self.orders
                    .iter()
                    .filter(|it| it.0 <= now && it.1.get("delivery").is_some() == is_shipment)
                    .map(|it| &it.1),
            )
        };
        json!({"costs": self.costs, "vehicles": self.vans, "stops": known(false), "shipments": known(true), "optional": now < 0})
    }

    /// That of a shipment which was handed on is the whole shipment.
    fn order(&self, visit: &Value) -> &(i64, Value) {
        let name = visit["name"].as_str().unwrap().split(" (from").next().unwrap();
        self.orders.iter().find(|it| it.1["name"] == name).unwrap()
    }

    /// Drives a route, and gives the orders that it completes.
    fn drive(&self, route: &Value, lost_at: Option<i64>) -> Vec<String> {
        let (visits, mut done) = (items(&route["visits"]), Vec::new());
        let (mut here, mut ready, mut free) = (0, whole(&visits[0]["departure"]), 0);
        for trip in visits.chunk_by(|_, next| next["kind"] != "reload") {
            let stops = trip.iter().filter(|it| it["kind"] == "stop").map(|it| self.order(it));
            let loaded = stops.filter(|it| it.1.get("demand").is_some());
            assert!(
                loaded.clone().all(|it| it.0 <= whole(&trip[0]["begin"])),
                "goods were loaded before their order came"
            );
            let (mut load, mut riding) =
                (loaded.map(|it| whole(&it.1["demand"])).sum::<i64>(), BTreeSet::new());
            for visit in trip {
                let (kind, begin, departure) = (
                    visit["kind"].as_str().unwrap(),
                    whole(&visit["begin"]),
                    whole(&visit["departure"]),
                );
                assert!(load <= CAPACITY && begin >= free, "{visit}");
                free = departure;
                if kind == "break" {
                    assert!((120..=180).contains(&begin) && departure == begin + 15, "{visit}");
                    ready += 15;
                    continue;
                }
                let there = visit["at"].as_u64().map_or(here, |at| at as usize);
                assert!(begin >= ready + self.costs[here][there], "{visit}");
                (here, ready) = (there, departure);
                let Some(name) = visit["name"].as_str() else { continue };
                let (known, order) = self.order(visit);
                let terms = if kind == "stop" { order } else { &order[kind] };
                let is_handover = kind == "pickup" && name.contains("(from")
                    || kind == "delivery" && lost_at.is_some() && departure == begin;
                let window = whole(&terms["windows"][0][0])..=whole(&terms["windows"][0][1]);
                assert!(
                    is_handover
                        || window.contains(&begin)
                            && departure == begin + whole(&terms["service"])
                            && terms["at"] == there,
                    "{visit}"
                );
                assert!(
                    begin >= *known && (is_handover || lost_at.is_none_or(|lost| begin <= lost)),
                    "{visit}"
                );
                load += match kind {
                    "stop" => whole(&order["pickup"]) - whole(&order["demand"]),
                    "pickup" => i64::from(riding.insert(name)) * whole(&order["amount"]),
                    _ => {
                        riding.take(name).map(|_| -whole(&order["amount"])).expect("it is on board")
                    }
                };
                done.extend(
                    (kind != "pickup" && !is_handover)
                        .then(|| order["name"].as_str().unwrap().into()),
                );
            }
            assert!(load <= CAPACITY && riding.is_empty());
        }
        let (left, rests) = (
            whole(&visits[0]["departure"]),
            visits.iter().filter(|it| it["kind"] == "break").count(),
        );
        let owes_break =
            self.vans[0].get("breaks").is_some() && left < 180 && free > 180 && lost_at.is_none();
        assert!(
            free <= SHIFT_ENDS
                && (usize::from(owes_break)..=1).contains(&rests)
                && (here == 0 || lost_at.is_some())
        );
        done
    }
}

/// The tasks that have begun, with their times.
fn past(route: &Value, now: i64) -> Vec<[&Value; 3]> {
    let begun = items(&route["visits"])
        .iter()
        .filter(|it| it["name"].is_string() && whole(&it["begin"]) < now);
    begun
        .filter(|it| it["begin"] != it["departure"])
        .map(|it| [&it["kind"], &it["name"], &it["begin"]])
        .collect()
}

/// The stops whose goods are on board.
fn on_board<'a>(day: &Day, route: &'a Value, now: i64) -> Vec<&'a Value> {
    let trips = items(&route["visits"]).chunk_by(|_, next| next["kind"] != "reload");
    let loaded = trips.filter(|trip| whole(&trip[0]["departure"]) < now).flatten();
    loaded
        .filter(|it| it["kind"] == "stop" && day.order(it).1.get("demand").is_some())
        .map(|it| &it["name"])
        .collect()
}

#[test]
fn what_was_driven_keeps_every_rule_and_each_order_is_served_once_or_reported() {
    let (mut rng, mut handovers, mut served_late_orders) = (Rng::with_seed(21), 0, 0);
    for case in 0..40 {
        let moments = [rng.i64(10..90), rng.i64(90..170), rng.i64(170..260)];
        let day = Day::new(&mut rng, &moments);
        let folder = Folder::with_json(&day.as_known(-1));
        let (mut plan, mut lost) = (folder.plan(QUICK), BTreeMap::new());
        for now in moments {
            if rng.u8(..3) == 0 {
                lost.entry(rng.usize(..3)).or_insert(now);
            }
            folder.write("problem", day.as_known(now).to_string());
            folder.write("old", plan.to_string());
            let without = String::from_iter(lost.keys().map(|van| {
                format!(" --without={}", plan["routes"][van]["vehicle"].as_str().unwrap())
            }));
            let keep = ["", "--keep vehicles", "--keep order", "--change-cost 5"][case % 4];
            let next = folder.plan(&format!("{QUICK} --initial old --now {now} {keep}{without}"));
            for (van, (old, new)) in
                items(&plan["routes"]).iter().zip(items(&next["routes"])).enumerate()
            {
                assert_eq!(past(old, now), past(new, now), "case {case} at {now}");
                let others = items(&next["routes"])
                    .iter()
                    .filter(|it| it["vehicle"] != old["vehicle"])
                    .flat_map(|it| items(&it["visits"]));
                let goods = on_board(&day, old, now);
                assert!(
                    lost.contains_key(&van)
                        || others.clone().all(|it| !goods.contains(&&it["name"])),
                    "case {case}: goods jumped at {now}"
                );
            }
            plan = next;
        }
        let routes =
            items(&plan["routes"]).iter().enumerate().filter(|it| items(&it.1["visits"]).len() > 2);
        println!("case {case}: {moments:?} {lost:?}");
        let mut names: Vec<String> =
            routes.flat_map(|(van, route)| day.drive(route, lost.get(&van).copied())).collect();
        served_late_orders += day
            .orders
            .iter()
            .filter(|it| it.0 > 0 && names.iter().any(|name| it.1["name"] == **name))
            .count();
        names.extend(
            items(&plan["unserved"])
                .iter()
                .map(|it| day.order(it).1["name"].as_str().unwrap().into()),
        );
        assert_eq!(
            (names.len(), BTreeSet::from_iter(&names).len()),
            (22, 22),
            "case {case}: {names:?}"
        );
        handovers += usize::from(plan.to_string().contains("(from"));
    }
    assert!(handovers > 2 && served_late_orders > 100, "{handovers} {served_late_orders}");
}

fn vehicles_by_name(plan: &Value) -> BTreeMap<&str, &Value> {
    let each = items(&plan["routes"]).iter().flat_map(|route| {
        items(&route["visits"])
            .iter()
            .filter_map(move |it| Some((it["name"].as_str()?, &route["vehicle"])))
    });
    each.collect()
}

#[test]
fn kept_stops_stay_on_their_vehicles_and_in_their_order() {
    let mut rng = Rng::with_seed(22);
    for _ in 0..8 {
        let day = Day::new(&mut rng, &[0]);
        let folder = Folder::with_json(&day.as_known(-1));
        let old = folder.plan("--iterations 0");
        folder.write("old", old.to_string());
        folder.write("problem", day.as_known(0).to_string());
        for flags in ["--keep vehicles", "--keep order", "--change-cost 100000"] {
            let new = folder.plan(&format!("{QUICK} --allow-unserved --initial old {flags}"));
            let (before, after) = (vehicles_by_name(&old), vehicles_by_name(&new));
            assert!(
                flags.contains("cost") || before.iter().all(|(name, van)| after[name] == *van),
                "{flags}"
            );
            let moved = before
                .iter()
                .filter(|(name, van)| after.get(*name).is_some_and(|it| it != *van))
                .count();
            assert_eq!(
                [items(&new["changes"]["moved"]).len(), items(&new["changes"]["added"]).len()],
                [moved, after.keys().filter(|it| !before.contains_key(*it)).count()]
            );
            let order = |plan: &Value| {
                let visits = items(&plan["routes"]).iter().flat_map(|it| items(&it["visits"]));
                Vec::from_iter(
                    visits
                        .filter(|it| it["name"].as_str().is_some_and(|it| before.contains_key(it)))
                        .map(|it| format!("{}{}", it["kind"], it["name"])),
                )
            };
            assert!(flags != "--keep order" || order(&old) == order(&new));
            folder.verify(&new, "--allow-unserved").succeeds();
        }
    }
}
