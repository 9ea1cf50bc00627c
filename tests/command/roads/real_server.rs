//! `--osrm`, against a real `osrm-routed` on loopback. `FLEETBOUND_OSRM` names the folder that
//! holds OSRM's `bin/` and `share/`, as PyPI's `osrm-bindings` installs it.

use std::io::{BufRead, BufReader, Lines};
use std::net::TcpListener;
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};

use super::table;
use super::town::{STOPS, length, route_line, town};
use crate::support::Folder;

fn osrm(file: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("FLEETBOUND_OSRM").expect("FLEETBOUND_OSRM is not set"))
        .join(file)
}

struct Server {
    process: Child,
    log: Lines<BufReader<ChildStdout>>,
    flag: String,
}

impl Server {
    fn start(folder: &Folder, table_limit: u32) -> Self {
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let flags =
            format!("--ip 127.0.0.1 --port {port} --threads 1 --max-table-size {table_limit}");
        let mut command = Command::new(osrm("bin/osrm-routed"));
        command.arg(folder.path("town.osrm")).args(flags.split(' ')).stdout(Stdio::piped());
        let mut process = command.env("DISABLE_ACCESS_LOGGING", "1").spawn().unwrap();
        let log = BufReader::new(process.stdout.take().unwrap()).lines();
        let mut server = Self { process, log, flag: format!("--osrm http://127.0.0.1:{port}") };
        assert!(server.log.any(|line| line.unwrap().contains("running and waiting")));
        server
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

fn correlation(one: &[f64], other: &[f64]) -> f64 {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let covariance = |one: &[f64], other: &[f64]| {
        let products: Vec<f64> = one.iter().zip(other).map(|(one, other)| one * other).collect();
        mean(&products) - mean(one) * mean(other)
    };
    covariance(one, other) / (covariance(one, one) * covariance(other, other)).sqrt()
}

#[test]
#[ignore = "needs FLEETBOUND_OSRM"]
fn a_real_server_gives_costs_and_lines() {
    let folder = town();
    let mut extract = Command::new(osrm("bin/osrm-extract"));
    extract.arg("-p").arg(osrm("share/profiles/car.lua")).arg(folder.path("town.osm.pbf"));
    let mut contract = Command::new(osrm("bin/osrm-contract"));
    contract.arg(folder.path("town.osrm"));
    for mut step in [extract, contract] {
        let output = step.output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
    let costs = |flags: &str| {
        table(&folder.run(&format!("matrix problem --json {flags}")).succeeds().json()).concat()
    };
    let (roomy, tight) = (Server::start(&folder, 100), Server::start(&folder, 16));
    let whole = costs(&roomy.flag);
    assert_eq!(whole, costs(&tight.flag));
    let agreement = correlation(&whole, &costs("--osm town.osm.pbf"));
    assert!(agreement >= 0.97, "{agreement}");

    let plan =
        folder.plan(&format!("{} --cost distance --iterations 1 -o plan.geojson", tight.flag));
    // The drawing adds the way from the street to each door and back, of some 13 m.
    let extra = length(&route_line(&folder.read("plan.geojson"))) - plan["value"].as_f64().unwrap();
    assert!((61.0 * 20.0..61.0 * 30.0).contains(&extra), "{extra}");

    folder.write("problem", format!("{STOPS}Buoy,-20,47,\n"));
    folder.solve(&roomy.flag).exits(2, "'Buoy'").refuses("latitude and longitude swapped");
}
