//! Holds the modules to the layers that docs/architecture.md describes.

use std::path::{Path, PathBuf};

/// Lowest first. A module may use only those in earlier layers.
const LAYERS: [&[&str]; 9] = [
    &["model"],
    &["eval", "graph", "proof"],
    &["approx", "bound", "search"],
    &["solve"],
    &["formats", "generate", "report", "roads"],
    &["load", "save"],
    &["request"],
    &["serve"],
    &["cli", "python"],
];

fn source_files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { source_files(&path) } else { vec![path] }).collect()
}

/// The first name after each `crate::`, and each name in a group that follows one.
fn modules_used(source: &str) -> Vec<String> {
    let first_name = |path: &str| {
        path.trim()
            .chars()
            .take_while(|&letter| letter.is_alphanumeric() || letter == '_')
            .collect()
    };
    let code: Vec<&str> =
        source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.join("\n");
    let product = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let names = |rest: &str| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').map(first_name).collect(),
        None => vec![first_name(rest)],
    };
    product.split("crate::").skip(1).flat_map(names).collect()
}

#[test]
fn a_module_uses_only_lower_layers() {
    let layer_of = |module: &str| LAYERS.iter().position(|layer| layer.contains(&module));
    let mut uses = 0;
    for folder in Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap() {
        let folder = folder.unwrap().path();
        if !folder.is_dir() {
            continue;
        }
        let module = folder.file_name().unwrap().to_str().unwrap();
        let layer = layer_of(module).unwrap_or_else(|| panic!("{module} has no layer"));
        let is_product = |file: &&PathBuf| {
            !["tests.rs", "rule_tests"].iter().any(|it| file.to_string_lossy().contains(it))
        };
        for file in source_files(&folder).iter().filter(is_product) {
            for used in modules_used(&std::fs::read_to_string(file).unwrap()) {
                let is_too_high =
                    used != module && layer_of(&used).is_some_and(|other| other >= layer);
                assert!(!is_too_high, "{} uses {used}", file.display());
                uses += 1;
            }
        }
    }
    assert!(uses > 50, "only {uses} uses were found");
}
