//! Costs that dwarf the others, as people write them for no way.

use serde_json::{Value, json};

use crate::support::{Folder, random_costs};

const FLAGS: &str = "--iterations 3000 --threads 1 --certificate proof";

/// Seeded costs over `divisor`, with `huge` in the cells for which `is_huge` holds.
fn costs(divisor: f64, huge: Value, is_huge: fn(usize, usize) -> bool) -> Folder {
    let mut rows = random_costs(300);
    for (from, row) in rows.as_array_mut().unwrap().iter_mut().enumerate() {
        for (to, cell) in row.as_array_mut().unwrap().iter_mut().enumerate() {
            let own = json!(cell.as_f64().unwrap() / divisor);
            *cell = if is_huge(from, to) { huge.clone() } else { own };
        }
    }
    Folder::with_json(&json!({"costs": rows}))
}

#[test]
fn a_huge_cost_serves_as_well_as_a_forbidden_arc() {
    let one: fn(usize, usize) -> bool = |from, to| (from, to) == (5, 9);
    let most: fn(usize, usize) -> bool =
        |from, to| to != (from + 1) % 300 && (from + 3 * to) % 7 > 0;
    let into_start: fn(usize, usize) -> bool = |from, to| to == 0 || from == 1;
    for (divisor, huge, is_huge, flags) in [
        (1.0, 1e15, one, ""),
        (100.0, 1e15, one, ""),
        (1000.0, 1e15, into_start, "--end 1"),
        (3600.0, 1e15, one, "--open-start --open-end"),
        (3600.0, 1e14, most, "--revisit"),
    ] {
        let flags = format!("{FLAGS} {flags}");
        let (folder, ideal) =
            (costs(divisor, json!(huge), is_huge), costs(divisor, json!(null), is_huge));
        let (plan, ideal) = (folder.plan(&flags), ideal.plan(&flags));
        let figure = |plan: &Value, key: &str| plan[key].as_f64().unwrap();
        assert!(figure(&plan, "value") <= 1.03 * figure(&ideal, "value"), "{divisor} {flags}");
        assert!(figure(&plan, "lower_bound") >= 0.98 * figure(&ideal, "lower_bound"), "{divisor}");
        assert!(figure(&plan, "lower_bound") <= figure(&ideal, "value") * (1.0 + 1e-12));
        folder.verify(&plan, "--certificate proof").succeeds();
    }
}

#[test]
fn a_plan_that_cannot_avoid_one_has_its_true_cost_and_claims_no_proof() {
    // Three stops hang on the first location, and a route passes that only once.
    let (near, far) = (0.25, 1e15);
    let rows = [
        [0.0, near, near, near],
        [near, 0.0, far, far],
        [near, far, 0.0, far],
        [near, far, far, 0.0],
    ];
    let folder = Folder::with_json(&json!({"costs": rows}));
    let plan = folder.solve("--json").exits(0, "so far above the others").json();
    assert_eq!((&plan["value"], &plan["status"]), (&json!(2e15 + 0.5), &json!("feasible")));
    let run = folder.solve("--max-route 1e14 --iterations 500");
    assert!(matches!(run.code, Some(3 | 4)), "{run:?}");
}
