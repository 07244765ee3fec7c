//! The HTTP service.

mod accept;
mod access;
mod body;
mod cgroup;
mod config;
mod connections;
mod discard;
mod docs;
mod failure;
mod headers;
pub mod health;
mod jobs;
mod layout;
mod log;
mod log_queue;
mod memory;
mod metrics;
mod open_schemas;
pub mod openapi;
mod parameters;
mod playground;
mod pool;
mod routes;
mod service;
mod upload;

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use jobs::Jobs;
use memory::Memory;
use metrics::Metrics;
use service::Service;
use tokio::net::TcpListener;

pub use config::Config;

/// Serves until SIGTERM or Ctrl-C, then finishes the requests that it has taken.
pub fn run(config: Config) -> io::Result<()> {
    let log = log::start(&config)?;
    // Each job that may run has a thread.
    let outcome = tokio::runtime::Builder::new_multi_thread()
        .enable_all()
        .max_blocking_threads(2 * config.workers() + 1)
        .build()?
        .block_on(serve(config, Metrics::new(log.dropped.clone())));
    log.wait_until_written();
    outcome
}

async fn serve(config: Config, metrics: Metrics) -> io::Result<()> {
    let listener = TcpListener::bind(&config.listen).await.map_err(|error| {
        io::Error::new(
            error.kind(),
            format!("cannot listen on {}: {error}; choose another address with --listen", config.listen),
        )
    })?;
    let stop = stop_signal()?;
    let memory = config.max_memory();
    // Waiting bodies have a share of their own, so that they never keep the job ahead of them from running.
    let for_bodies = memory / 4;
    let bodies = Memory::new(for_bodies);
    let jobs = Jobs::new(config.workers(), config.queue.into(), Memory::new(memory - for_bodies));
    let fonts = Arc::new(crate::formats::png::Fonts::new(config.fonts.clone()));
    let service = Arc::new(Service { config, jobs, bodies, metrics, fonts, is_ready: AtomicBool::new(true) });
    tracing::info!("listening on http://{}", listener.local_addr()?);

    let drained = async {
        stop.await;
        tracing::info!("draining");
        service.is_ready.store(false, Ordering::Relaxed);
        tokio::time::sleep(service.config.drain_delay()).await;
        service.jobs.drain().await;
    };
    connections::serve(listener, routes::router(service.clone()), &service.config, drained).await;
    Ok(())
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
