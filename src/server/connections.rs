//! Accepts connections, up to a limit, and ends those that stall.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_io_timeout::TimeoutStream;

use super::Config;

/// Bounds a request's head, and what a connection buffers.
const BUFFER_BYTES: usize = 128 << 10;

/// Once `drained`, it closes the port and waits for the answers that are still being sent.
pub async fn serve(listener: TcpListener, router: Router, config: &Config, drained: impl Future<Output = ()>) {
    let (graceful, places) = (GracefulShutdown::new(), Arc::new(Semaphore::new(config.max_connections as usize)));
    let mut http = http1::Builder::new();
    // The wait for a head is also the wait between requests.
    http.timer(TokioTimer::new()).header_read_timeout(config.client_timeout()).max_buf_size(BUFFER_BYTES);
    let accepting = async {
        while let Ok(place) = places.clone().acquire_owned().await {
            let stream = match listener.accept().await {
                Ok((stream, _)) => stream,
                Err(error) => {
                    // Most likely the process is out of files, which only time can mend.
                    tracing::warn!(%error, "cannot accept a connection");
                    tokio::time::sleep(Duration::from_millis(50)).await;
                    continue;
                }
            };
            // A refusal to disable Nagle's algorithm costs only latency.
            _ = stream.set_nodelay(true);
            let mut stream = TimeoutStream::new(stream);
            stream.set_write_timeout(Some(config.client_timeout()));
            let connection = graceful
                .watch(http.serve_connection(TokioIo::new(Box::pin(stream)), TowerToHyperService::new(router.clone())));
            tokio::spawn(async move { (connection.await.is_ok(), place) });
        }
    };
    tokio::select! {
        () = accepting => {}
        () = drained => {}
    }
    drop(listener);
    _ = tokio::time::timeout(config.client_timeout(), graceful.shutdown()).await;
}
