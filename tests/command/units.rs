//! Units in what people read, and times of arrival.

use serde_json::json;

use crate::support::Folder;

fn round_trip() -> Folder {
    Folder::with_json(&json!({
        "names": ["yard", "mill", "dock"],
        "costs": [[0, 12, 99], [99, 0, 45], [15, 99, 0]],
    }))
}

#[test]
fn costs_are_worded_in_their_unit() {
    for (unit, cost) in [("min", "1 h 12 min"), ("s", "1 min 12 s"), ("km", "72 km")] {
        let expected = format!(
            "Vehicle 1: 2 stops, {cost}\n  yard -> mill -> dock -> yard\n\n\
             Total {cost}, proven optimal\n"
        );
        assert_eq!(round_trip().solve(&format!("--unit {unit}")).succeeds().stdout, expected);
    }
    let bound = round_trip().run("bound problem --unit min").succeeds().stdout;
    assert!(bound.starts_with("No plan has a total below 1 h 12 min."), "{bound}");
    let plan = round_trip().plan("--unit min");
    assert_eq!((&plan["value"], &plan["unit"]), (&json!(72), &json!("minutes")));
}

#[test]
fn arrivals_count_the_service_before_them_and_pass_midnight() {
    let flags = "--unit min --service 5m --depart 23:00";
    let expected = "\
Vehicle 1: 2 stops, 1 h 22 min, done at 00:22+1
  23:00  yard
  23:12  mill
  00:02+1  dock
  00:22+1  yard

Total 1 h 22 min, proven optimal
";
    assert_eq!(round_trip().solve(flags).succeeds().stdout, expected);
    let arrivals = &round_trip().plan(flags)["routes"][0]["arrivals"];
    assert_eq!(*arrivals, json!(["23:00", "23:12", "00:02+1", "00:22+1"]));
}

#[test]
fn a_departure_needs_costs_that_are_times() {
    round_trip().solve("--depart 08:00").refuses("--unit");
    round_trip().solve("--depart 08:00 --unit km").refuses("are in kilometres");
    round_trip().solve("--depart 25:00 --unit s").refuses("a time of day such as 08:00");
}

#[test]
fn fixed_costs_and_an_open_fleet_are_explained() {
    let text = round_trip().solve("-k auto --fixed-cost 100").succeeds().stdout;
    let ending = "The plan uses 1 vehicle.\nThe total includes 100 of fixed costs.\nTotal 172, ";
    assert!(text.contains(ending), "{text}");
}
