//! A map that is cut to the places must give what the whole one gives.

use std::fmt::Write;

use fastrand::Rng;

use super::*;
use crate::model::LatLon;

const SIDE: usize = 41;
/// About two kilometres.
const PITCH: f64 = 0.02;

fn place(node: usize) -> LatLon {
    LatLon { lat: (node / SIDE) as f64 * PITCH, lon: (node % SIDE) as f64 * PITCH }
}

/// A grid of slow and fast roads, some one-way, parted by a river with one bridge.
fn country(rng: &mut Rng) -> String {
    let (mut text, bridge) = ("<osm version=\"0.6\">".to_owned(), rng.usize(..SIDE));
    for node in 0..SIDE * SIDE {
        let LatLon { lat, lon } = place(node);
        write!(text, r#"<node id="{node}" lat="{lat}" lon="{lon}"/>"#).unwrap();
    }
    for (line, stride) in (0..SIDE).flat_map(|line| [(line, 1), (line, SIDE)]) {
        let (first, speed) = (line * (SIDE + 1 - stride), [5, 5, 20, 50, 120][rng.usize(..5)]);
        for step in
            (0..SIDE - 1).step_by(4).filter(|&it| stride == SIDE || it != 20 || line == bridge)
        {
            let nodes: String = (step..=step + 4)
                .map(|it| format!(r#"<nd ref="{}"/>"#, first + it * stride))
                .collect();
            let oneway = if stride == SIDE && line % 3 == 1 { "yes" } else { "no" };
            let tags =
                [("highway", "primary"), ("maxspeed", &speed.to_string()), ("oneway", oneway)];
            let tags = tags.map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#)).concat();
            write!(text, r#"<way id="{}">{nodes}{tags}</way>"#, text.len()).unwrap();
        }
    }
    text + "</osm>"
}

fn table(atlas: &Atlas, places: &[LatLon]) -> Result<Vec<f64>, Error> {
    let (names, mut cells) = (vec![String::new(); places.len()], Vec::new());
    let request = Request {
        places,
        names: &names,
        profile: Profile::Car,
        bulk: Bulk::of(Profile::Car),
        bars_far: false,
        pace: Default::default(),
        measure: Measure::Time,
        max_snap: 500.0,
        snaps_to_streets: false,
        kerbside: &[],
        drives_on_left: false,
        watch: &Watch::default(),
    };
    atlas.costs(&request, &mut |row| {
        cells.extend(row);
        Ok(())
    })?;
    Ok(cells)
}

fn town(rng: &mut Rng) -> Vec<LatLon> {
    let corner = rng.usize(1..SIDE - 5) * SIDE + rng.usize(14..26);
    (0..4).map(|_| place(corner + rng.usize(..3) * SIDE + rng.usize(..4))).collect()
}

#[test]
fn a_cut_map_gives_the_costs_of_the_whole() {
    let (mut rng, folder, mut cut) = (Rng::with_seed(24), tempfile::tempdir().unwrap(), 0);
    let path = folder.path().join("country.osm");
    for _ in 0..10 {
        std::fs::write(&path, country(&mut rng)).unwrap();
        let whole = Atlas::new(&path, None);
        for places in (0..6).map(|_| town(&mut rng)) {
            let large = Atlas { is_large: true, ..Atlas::new(&path, None) };
            assert_eq!(table(&large, &places).ok(), table(&whole, &places).ok(), "{places:?}");
            cut += large
                .prepared
                .lock()
                .unwrap()
                .iter()
                .filter(|it| !it.map.border.is_empty())
                .count();
        }
    }
    assert!(cut > 30, "{cut}");
}

#[test]
fn a_prepared_map_is_used_until_it_is_stale_or_damaged_and_replaces_no_other_file() {
    let (mut rng, folder) = (Rng::with_seed(5), tempfile::tempdir().unwrap());
    let [path, saved] = ["country.osm", "town.map"].map(|name| folder.path().join(name));
    let places = [0, 2, 2 * SIDE].map(|node| place(node + 5 * SIDE + 5));
    let run = |write| {
        let saved = Some(PreparedMap { path: saved.clone(), write });
        table(&Atlas { is_large: true, ..Atlas::new(&path, saved) }, &places)
    };
    let write =
        |path: &Path, bytes: &[u8]| std::fs::write(path, bytes).map_err(|_| Error::bad_input(""));
    let refuse = |_: &Path, _: &[u8]| Err(Error::bad_input("made anew"));
    for _ in 0..2 {
        std::fs::write(&path, country(&mut rng)).unwrap();
        assert!(run(refuse).unwrap_err().to_string().contains("made anew"));
        let expected = table(&Atlas::new(&path, None), &places).unwrap();
        assert_eq!([run(write).unwrap(), run(refuse).unwrap()], [expected.clone(), expected]);
    }
    let mut bytes = std::fs::read(&saved).unwrap();
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    std::fs::write(&saved, bytes).unwrap();
    assert!(run(refuse).unwrap_err().to_string().contains("made anew"));
    std::fs::write(&saved, "name,lat,lon").unwrap();
    assert!(run(write).unwrap_err().to_string().contains("no prepared map"));
}

#[test]
fn the_doors_of_the_streets_that_are_typed_are_enough() {
    let path = Path::new("examples/town.osm.pbf");
    let orders = std::fs::read_to_string("examples/orders.csv").unwrap();
    let typed = Vec::from_iter(
        orders.lines().skip(1).take(6).map(|row| row.split(',').nth(1).unwrap().to_owned()),
    );
    let [whole, large] = [false, true].map(|is_large| {
        Atlas { is_large, ..Atlas::new(path, None) }.find(&typed, &Watch::default()).unwrap()
    });
    assert!(whole.iter().all(|found| found.quality.is_sure()), "{typed:?}");
    assert_eq!(format!("{whole:?}"), format!("{large:?}"));
}
