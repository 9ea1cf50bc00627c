//! Writes the made-up town and its stops: `cargo run --example make_town -- examples`.

mod pbf;
mod streets;

use std::path::PathBuf;

use fastrand::Rng;

const STOPS: usize = 60;
const OWNERS: [&str; 12] = [
    "Alder", "Bridge", "Copper", "Elm", "Ferry", "Heron", "Lantern", "Meadow", "Otter", "Quarry",
    "Rook", "Willow",
];
const TRADES: [&str; 9] =
    ["Bakery", "Books", "Café", "Clinic", "Florist", "Grocer", "Inn", "Pharmacy", "School"];

fn main() -> std::io::Result<()> {
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or_else(|| ".".into()));
    let mut rng = Rng::with_seed(7);
    let town = streets::lay_out(&mut rng);
    std::fs::write(folder.join("town.osm.pbf"), town.extract.blocks().concat())?;

    let mut names: Vec<_> =
        OWNERS.iter().flat_map(|owner| TRADES.map(|trade| format!("{owner} {trade}"))).collect();
    let mut doors = town.doors;
    rng.shuffle(&mut names);
    rng.shuffle(&mut doors);
    let row = |name: &str, door: &streets::Door| {
        format!("{name},{:.6},{:.6},{}\n", door.position[0], door.position[1], door.address)
    };
    let stops: String =
        names.iter().zip(&doors).take(STOPS).map(|(name, door)| row(name, door)).collect();
    let list = format!("name,lat,lon,address\n{}{stops}", row("Depot", &town.depot));
    std::fs::write(folder.join("stops.csv"), list)
}
