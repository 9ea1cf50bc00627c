//! What people read, and the files that `-o` writes.

use std::fs;

use serde_json::json;

use crate::support::{Folder, PROBLEM_V1, random_costs, small_tsplib};

#[test]
fn people_get_routes_by_name_and_one_sentence() {
    let run = Folder::with(PROBLEM_V1).solve("").succeeds();
    let expected = "\
Vehicle 1: 2 stops, cost 7.5
  yard -> mill -> school -> dock
van: 1 stop, cost 12
  yard -> farm

Total 19.5, proven optimal
";
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), (expected, ""));
}

#[test]
fn an_unproven_plan_never_sounds_closer_than_it_is() {
    let folder = Folder::with_json(&json!({"costs": random_costs(80)}));
    let run = folder.solve("-k 7 --objective longest --iterations 1 -o plan.json").succeeds();
    let plan: serde_json::Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
    let sentence = run.stdout.lines().last().unwrap();
    let percent = sentence.strip_prefix(&format!("Longest route {}, at most ", plan["value"]));
    let percent: f64 = percent
        .and_then(|rest| rest.strip_suffix("% above the best possible"))
        .expect(sentence)
        .parse()
        .unwrap();
    assert!(
        (-1e-9..0.1).contains(&(percent - 100.0 * plan["gap"].as_f64().unwrap())),
        "{sentence}"
    );
    assert!(run.stdout.lines().all(|line| line.len() <= 100));
}

#[test]
fn idle_vehicles_are_explained() {
    let text = |flags| Folder::with(small_tsplib("")).solve(flags).succeeds().stdout;
    assert!(
        text("-k 2")
            .contains("1 vehicle stays idle: using more would not lower the total.\n--min-stops 1")
    );
    assert!(text("-k 2 --objective longest").contains("would not shorten the longest route"));
    assert!(text("-k 4").contains("3 vehicles stay idle: the fleet has only 2 stops"));
    assert!(!text("-k 2 --min-stops 1").contains("idle"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let name = "a\u{1b}[2J\u{7}\r\u{9b}\u{202e}\"\\";
    let problem =
        json!({"names": [name, "b"], "costs": [[0, 1], [1, 0]], "vehicles": [{"name": name}]});
    let folder = Folder::with_json(&problem);
    assert_eq!(folder.plan("")["routes"][0]["names"][0], name);
    let unknown_key = Folder::with_json(&json!({name: 1})).solve("");
    let rejection = folder.verify(json!({"routes": [{"path": [1]}]}), "");
    for run in [
        folder.solve(""),
        folder.solve("--json"),
        folder.solve("--start c"),
        unknown_key,
        rejection,
    ] {
        let printed = run.stdout + &run.stderr;
        assert!(printed.contains("[2J") && printed.is_ascii(), "{printed}");
        assert!(!printed.contains(|character: char| character.is_control() && character != '\n'));
    }
}

#[test]
fn each_file_gets_the_format_of_its_extension() {
    let folder = Folder::with(small_tsplib(""));
    folder.write("plan.txt", "an older and much longer text".repeat(100));
    let text = folder.solve("-o plan.JSON -o plan.txt -o plan.tour").succeeds().stdout;
    assert_eq!(folder.read("plan.txt"), text);
    assert_eq!(folder.price(folder.read("plan.JSON"), ""), 6.0);
    assert_eq!(folder.price(folder.read("plan.tour"), ""), 6.0);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 5, "a draft was left behind");
}

#[test]
fn bad_destinations_are_found_before_solving() {
    // Solving would exit 3.
    let impossible = r#"{"costs": [[0, null], [1, 0]]}"#;
    let folder = Folder::with(impossible);
    folder.write("input.json", impossible);
    folder.write("today.csv", "name\n0\n1\n");
    fs::create_dir(folder.path("folder.json")).unwrap();
    for (flags, message) in [
        ("-o plan.xml", "plan.xml: the extension names no output format"),
        ("-o nowhere/plan.json", "its folder does not exist"),
        ("-o folder.json", "not a regular file"),
        ("-o ./folder.json/../input.json", "would overwrite the problem"),
        ("--stops today.csv -o today.csv", "would overwrite a file that this run reads"),
        ("--fleet today.csv -o today.csv", "would overwrite a file that this run reads"),
        ("-o plan.tour -k 2", "the fleet has 2 vehicles"),
        ("-o plan.tour --open-end", "does not return to its start"),
    ] {
        folder.run(&format!("solve input.json {flags}")).refuses(message);
    }
    folder.write("plan.json", "precious");
    folder.solve("-o plan.json").exits(3, "");
    assert_eq!([folder.read("plan.json"), folder.read("input.json")], ["precious", impossible]);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_a_private_file_stays_private() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(PROBLEM_V1);
    folder.write("real.txt", "");
    fs::set_permissions(folder.path("real.txt"), fs::Permissions::from_mode(0o600)).unwrap();
    symlink("real.txt", folder.path("link.txt")).unwrap();
    assert_eq!(folder.solve("-o link.txt").succeeds().stdout, folder.read("real.txt"));
    assert_eq!(fs::metadata(folder.path("real.txt")).unwrap().permissions().mode() & 0o777, 0o600);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file_whole() {
    let folder = Folder::with_json(&json!({"costs": random_costs(200)}));
    let files = ["plan.html", "plan.csv", "plan.xlsx"];
    files.iter().for_each(|file| folder.write(file, "precious"));
    // No file may grow past one block, as on a full disk.
    let script = "trap '' XFSZ; ulimit -f 1; \
                  exec \"$0\" solve problem --iterations 1 -o plan.html -o plan.csv -o plan.xlsx";
    let mut command = std::process::Command::new("sh");
    command.args(["-c", script, crate::support::BINARY]).current_dir(folder.path(""));
    let run = crate::support::Run::from(command.output().unwrap()).exits(2, "cannot write");
    assert!(run.stdout.contains("Total"), "the plan is still printed");
    let is_named = |file: &str, line: &str| line.contains(file) && line.contains("still holds");
    assert!(files.iter().all(|file| run.stderr.lines().any(|it| is_named(file, it))), "{run:?}");
    assert_eq!(files.map(|file| folder.read(file)), ["precious"; 3]);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 4, "a draft was left behind");
}
