//! No output takes the place of an input or of another output, however either is named.

use std::fs;

use crate::reading::workbooks::xlsx;
use crate::support::{BINARY, Folder, Run};

const PLACES: &str = "name,x,y\nyard,0,0\nmill,3,4\ndock,3,0\n";
const IS_READ: &str = "would overwrite a file that this run reads";

#[test]
fn a_workbook_that_is_read_by_its_sheet_is_kept() {
    let folder = Folder::with(PLACES);
    let week = xlsx(&[("Friday", "name\nmill"), ("Vans", "name,start\nAnn,yard")]);
    for (file, line) in [
        ("week.xlsx", "solve problem --stops week.xlsx#Friday"),
        ("week.xlsx", "solve problem --fleet week.xlsx#Vans"),
        ("week.csv", "sweep problem -k 1..2 --stops week.csv#Friday"),
        ("week.csv", "matrix problem --stops week.csv#Friday"),
    ] {
        folder.write(file, &week);
        folder.run(&format!("{line} -o {file}")).refuses(IS_READ);
        assert_eq!(fs::read(folder.path(file)).unwrap(), week);
    }
}

#[test]
fn only_a_plan_may_replace_the_initial_plan() {
    let folder = Folder::with(PLACES);
    folder.solve("-o y.json").succeeds();
    let yesterday = folder.read("y.json");
    folder.solve("--initial y.json --certificate y.json").refuses(IS_READ);
    folder.solve("--initial y.json -o y.json --certificate y.json").refuses("a file of its own");
    folder.run("sweep problem -k 1..2 --initial y.json -o y.json").refuses(IS_READ);
    assert_eq!(folder.read("y.json"), yesterday);
    folder.solve("--initial y.json -o y.json --open-end").succeeds();
    assert_eq!(folder.price(folder.read("y.json"), ""), 7.0);
}

#[cfg(unix)]
#[test]
fn a_file_is_known_by_any_link_and_as_standard_input() {
    let folder = Folder::with(PLACES);
    fs::hard_link(folder.path("problem"), folder.path("hard.csv")).unwrap();
    folder.solve("-o hard.csv").refuses("would overwrite the problem");
    let mut command = std::process::Command::new(BINARY);
    command.args(["solve", "-", "-o"]).arg(folder.path("hard.csv"));
    command.stdin(fs::File::open(folder.path("problem")).unwrap());
    Run::from(command.output().unwrap()).refuses("would overwrite the problem");

    std::os::unix::fs::symlink("new.json", folder.path("link.csv")).unwrap();
    for line in ["solve problem", "sweep problem -k 1..2", "matrix problem"] {
        folder.run(&format!("{line} -o new.json -o link.csv")).refuses("new.json is the same");
    }
    folder.solve("-o new.json --certificate link.csv").refuses("new.json is the same");
    folder.solve("-o new.json -o new.json").succeeds();
}

#[test]
fn every_output_that_is_refused_is_named() {
    let folder = Folder::with(PLACES);
    for line in ["solve problem", "sweep problem -k 1..2", "matrix problem"] {
        for files in [["a.doc", "b.doc"], ["no/a.csv", "no/b.json"]] {
            let run = folder.run(&format!("{line} -o {}", files.join(" -o ")));
            files.iter().fold(run, |run, file| run.exits(2, &format!("error: {file}: ")));
        }
    }
}

#[test]
fn an_address_book_a_map_and_a_list_are_kept_by_every_command() {
    let folder = Folder::with(PLACES);
    for line in [
        "solve problem --address-book kept.csv",
        "matrix problem --address-book kept.csv",
        "geocode problem --fleet kept.csv",
        "geocode problem --osm map --prepared-map kept.csv",
        "vroom -i problem --osm kept.csv",
    ] {
        folder.write("kept.csv", "address,lat,lon\n");
        folder.run(&format!("{line} -o kept.csv")).exits(2, IS_READ);
        assert_eq!(folder.read("kept.csv"), "address,lat,lon\n", "{line}");
    }
}
