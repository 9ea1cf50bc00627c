//! The JSON Schemas and the shells' completions. `tests/interop` validates files against the former.

use crate::support::Folder;

#[test]
fn the_saved_schemas_are_current() {
    for (document, saved) in [
        ("problem", include_str!("../../schema/problem.schema.json")),
        ("plan", include_str!("../../schema/plan.schema.json")),
    ] {
        let printed = Folder::with("").run(&format!("schema {document}")).succeeds().stdout;
        assert!(
            printed == saved,
            "run: fleetbound schema {document} > schema/{document}.schema.json"
        );
    }
}

#[test]
fn each_shell_learns_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Folder::with("").run(&format!("completions {shell}")).succeeds().stdout;
        assert!(["matrix", "time-limit", "depart"].iter().all(|it| script.contains(it)), "{shell}");
    }
    Folder::with("").run("completions dos").refuses("bash");
}
