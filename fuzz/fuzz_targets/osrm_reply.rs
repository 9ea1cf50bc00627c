//! An OSRM server's answers to the table and the route service, from a mock in this process.
#![no_main]

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::PathBuf;
use std::sync::{LazyLock, Mutex};

use fleetbound::{Options, Source};
use fleetbound_fuzz::{file, read};

static ANSWER: Mutex<Vec<u8>> = Mutex::new(Vec::new());

static PLACES: LazyLock<PathBuf> =
    LazyLock::new(|| file("places", b"name,lat,lon\na,43,7\nb,43.1,7"));

static URL: LazyLock<String> = LazyLock::new(|| {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut client in listener.incoming().flatten() {
            let request = BufReader::new(&client).lines().map_while(Result::ok);
            request.take_while(|line| !line.is_empty()).for_each(drop);
            let body = ANSWER.lock().unwrap().clone();
            let head = format!(
                "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {}\r\n\r\n",
                body.len()
            );
            let _ = client.write_all(&[head.as_bytes(), &body].concat());
        }
    });
    url
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    *ANSWER.lock().unwrap() = data.into();
    if let Some(problem) = read(Source::new(&*PLACES).osrm(&*URL))
        && let Ok(plan) = fleetbound::solve(&problem, &Options::new().threads(1))
    {
        // Drawing the plan asks for its routes.
        plan.save(PLACES.with_extension("geojson")).unwrap();
    }
});
