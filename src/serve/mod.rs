//! The service: HTTP in front of the solver. It keeps nothing of a request but a cache.

mod answer;
mod call;
mod gate;
mod messages;
mod metrics;
mod openapi;
mod planner;
mod problems;
mod reply;
mod routes;
mod stream;
mod work;

use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::sync::{Semaphore, watch};
use tokio::time::{sleep, timeout};

use crate::load::Source;
use crate::model::{Error, ErrorKind};

const MOST_CONNECTIONS: usize = 1024;
/// A connection takes no further request after this, so that one who never reads is let go.
const CONNECTION_LIFE: Duration = Duration::from_secs(600);
/// For the runs to hand in their plans, once the server is to stop.
const WIND_DOWN: Duration = Duration::from_secs(20);
/// As much as a program's main thread has.
const STACK_BYTES: usize = 8 << 20;

pub(crate) struct Settings {
    /// Only its roads are used.
    pub(crate) source: Source,
    pub(crate) token: Option<String>,
    /// Those of other sites whose pages may call. `*` is all.
    pub(crate) origins: Vec<String>,
    /// Names besides the loopback's by which it may be called there.
    pub(crate) hosts: Vec<String>,
    pub(crate) most_bytes: usize,
    pub(crate) most_tasks: usize,
    pub(crate) most_time: Duration,
    pub(crate) runs: usize,
    pub(crate) queue: usize,
    /// For a client to send its headers, and again its body.
    pub(crate) patience: Duration,
    pub(crate) log: fn(&str),
}

struct Server {
    settings: Settings,
    is_on_loopback: bool,
    /// A permit for each request that runs or waits, and one for each that runs.
    admitted: Arc<Semaphore>,
    running: Arc<Semaphore>,
    stopping: watch::Receiver<bool>,
    metrics: metrics::Metrics,
    problems: problems::Cache,
}

/// Answers until `stop` is set, and then gives each running request its best plan.
pub(crate) fn run(
    listener: TcpListener,
    settings: Settings,
    stop: &AtomicBool,
) -> Result<(), Error> {
    let fault = |error: std::io::Error| {
        Error::new(ErrorKind::Internal, format!("the server cannot run: {error}"))
    };
    let (halt, stopping) = watch::channel(false);
    let server = Arc::new(Server {
        is_on_loopback: listener
            .local_addr()
            .map_err(fault)
            .map(|it: SocketAddr| it.ip().is_loopback())?,
        admitted: Semaphore::new(settings.runs + settings.queue).into(),
        running: Semaphore::new(settings.runs).into(),
        settings,
        stopping,
        metrics: Default::default(),
        problems: Default::default(),
    });
    // One thread moves the bytes. Each request works on a thread of its own.
    let runtime = tokio::runtime::Builder::new_current_thread()
        .thread_stack_size(STACK_BYTES)
        .enable_all()
        .build()
        .map_err(fault)?;
    let connections = Arc::new(Semaphore::new(MOST_CONNECTIONS));
    let served = runtime.block_on(async {
        listener.set_nonblocking(true)?;
        let listener = tokio::net::TcpListener::from_std(listener)?;
        let accepting = async {
            while let Ok(permit) = Arc::clone(&connections).acquire_owned().await {
                match listener.accept().await {
                    Ok((stream, _)) => {
                        drop(tokio::spawn(converse(Arc::clone(&server), stream, permit)))
                    }
                    // No descriptor is left, or the client has gone.
                    Err(_) => sleep(Duration::from_millis(20)).await,
                }
            }
        };
        let stopped = async {
            while !stop.load(Relaxed) {
                sleep(Duration::from_millis(50)).await;
            }
        };
        tokio::select! { () = accepting => {}, () = stopped => {} }
        drop(listener);
        halt.send_replace(true);
        let _ = timeout(WIND_DOWN, connections.acquire_many(MOST_CONNECTIONS as u32)).await;
        Ok(())
    });
    runtime.shutdown_background();
    served.map_err(fault)
}

async fn converse(
    server: Arc<Server>,
    stream: tokio::net::TcpStream,
    _permit: tokio::sync::OwnedSemaphorePermit,
) {
    let _ = stream.set_nodelay(true);
    let service = service_fn(|request| answer::answer(Arc::clone(&server), request));
    let mut builder = http1::Builder::new();
    builder.timer(TokioTimer::new()).header_read_timeout(server.settings.patience);
    let mut connection = std::pin::pin!(builder.serve_connection(TokioIo::new(stream), service));
    tokio::select! {
        _ = &mut connection => return,
        () = server.stopped() => {}
        () = sleep(CONNECTION_LIFE) => {}
    }
    connection.as_mut().graceful_shutdown();
    let _ =
        timeout(server.settings.most_time.saturating_add(3 * server.settings.patience), connection)
            .await;
}

impl Server {
    async fn stopped(&self) {
        let _ = self.stopping.clone().wait_for(|&is_stopping| is_stopping).await;
    }
}
