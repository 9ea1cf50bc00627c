//! Extracts that are odd, cut off or no extracts at all.

use super::{EAST, LONG, SHORT, STREET, WEST, shortcut, table};
use crate::support::Run;

fn blocks() -> [Vec<u8>; 4] {
    shortcut("highway=residential, oneway=yes").extract.blocks()
}

fn run_on(extract: impl AsRef<[u8]>) -> Run {
    let folder = shortcut(STREET).folder(&[WEST, EAST]);
    folder.write("map", extract);
    folder.run("matrix problem --osm map --json --cost distance --threads 1")
}

#[test]
fn blocks_may_come_in_any_order_and_more_than_once() {
    let blocks = blocks();
    for order in [
        &[0, 2, 3, 1][..],
        &[0, 2, 1, 1, 1, 3, 1, 1],
        &[0, 1, 2, 3, 0, 1, 2, 3],
        &[0, 1, 3, 3, 3, 2],
    ] {
        let extract: Vec<u8> = order.iter().flat_map(|&block| blocks[block].clone()).collect();
        assert_eq!(
            table(&run_on(extract).succeeds().json()),
            [[0.0, SHORT], [LONG, 0.0]],
            "{order:?}"
        );
    }
}

#[test]
fn a_way_that_leaves_the_extract_is_not_joined_across_the_gap() {
    let mut sketch = shortcut("highway=footway");
    let [fork, merge] = [[0.0, 0.0], [1000.0, 0.0]].map(|spot| sketch.node(spot));
    let [out, back] = [[200.0, 0.0], [800.0, 0.0]].map(|spot| sketch.node(spot));
    sketch.extract.way(&[fork, out, out, 9999, back, merge], STREET);
    sketch.extract.way(&[fork], STREET);
    sketch.extract.way(&[], STREET);
    assert_eq!(sketch.metres([WEST, EAST], "car"), [LONG; 2]);
    assert_eq!(sketch.metres([WEST, [150.0, 0.0]], "car"), [250.0; 2]);
}

#[test]
fn a_cut_off_extract_is_refused() {
    let (blocks, mut start) = (blocks(), 0);
    let whole = blocks.concat();
    for pair in blocks.windows(2) {
        start += pair[0].len();
        for kept in [1, 4, 9, 17, 19, pair[1].len() / 2, pair[1].len() - 1] {
            let message = format!("map: the extract is cut off or damaged after byte {start};");
            run_on(&whole[..start + kept]).refuses(&message);
        }
    }
    run_on(blocks[..2].concat()).refuses("map: the extract holds no road for the profile 'car'");
}

#[test]
fn damage_is_refused_or_harmless() {
    let (whole, mut refused) = (blocks().concat(), 0);
    for place in (0..whole.len()).step_by(3) {
        let mut damaged = whole.clone();
        damaged[place] ^= 0x55;
        let run = run_on(damaged);
        if run.code == Some(0) {
            assert_eq!(table(&run.json()), [[0.0, SHORT], [LONG, 0.0]], "byte {place}");
        } else {
            run.refuses("error: map: ");
            refused += 1;
        }
    }
    assert!(refused > whole.len() / 4);
}

#[test]
fn another_kind_of_file_is_named() {
    run_on("").refuses("map: this is no extract: the file is empty");
    run_on("<?xml version='1.0'?>\n<osm version='0.6'>").refuses("is cut off or damaged");
    run_on("<!DOCTYPE html><html>Not found").refuses("is a web page; download");
    run_on("BZh91AY").refuses("is an archive; unpack it");
    run_on("name,lat,lon").refuses("is of another kind");
    let folder = shortcut(STREET).folder(&[WEST, EAST]);
    folder.solve("--osm absent.pbf").refuses("absent.pbf: cannot read the extract");
    folder.solve("--osm .").refuses("is a folder or a pipe");
}
