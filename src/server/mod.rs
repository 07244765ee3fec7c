//! The HTTP service.

mod config;
mod docs;
mod failure;
mod layout;
mod metrics;
pub mod openapi;
mod pool;
mod routes;

use std::io::{self, IsTerminal};
use std::sync::Arc;

use axum::serve::ListenerExt;
pub use config::Config;
use metrics::Metrics;
use pool::Pool;
use tokio::net::TcpListener;
use tracing_subscriber::EnvFilter;

/// What all requests share.
struct Service {
    config: Config,
    pool: Pool,
    metrics: Metrics,
}

/// Serves until SIGTERM or Ctrl-C, then finishes the requests that it has taken.
pub fn run(config: Config) -> io::Result<()> {
    let filter = EnvFilter::try_new(&config.log).map_err(|error| io::Error::other(format!("--log: {error}")))?;
    tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_writer(io::stderr)
        .with_ansi(io::stderr().is_terminal())
        .init();
    tokio::runtime::Builder::new_multi_thread().enable_all().build()?.block_on(serve(config))
}

async fn serve(config: Config) -> io::Result<()> {
    let listener = TcpListener::bind(&config.listen).await.map_err(|error| {
        io::Error::new(
            error.kind(),
            format!("cannot listen on {}: {error}; choose another address with --listen", config.listen),
        )
    })?;
    let stop = stop_signal()?;
    let service =
        Arc::new(Service { pool: Pool::new(config.workers(), config.queue as usize), metrics: Metrics::new(), config });
    let router = routes::router(service.clone());
    tracing::info!("listening on http://{}", listener.local_addr()?);

    // A refusal to disable Nagle's algorithm costs only latency.
    let listener = listener.tap_io(|stream| _ = stream.set_nodelay(true));
    let draining = async move {
        stop.await;
        tracing::info!("draining");
        service.pool.drain();
    };
    axum::serve(listener, router).with_graceful_shutdown(draining).await
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
