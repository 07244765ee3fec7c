//! Accepts connections, up to a limit, and ends those that stall or that hold a place while others wait for one.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::Request;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Notify, OwnedSemaphorePermit, Semaphore, watch};
use tokio::time::{sleep, timeout};
use tokio_io_timeout::TimeoutStream;

use super::config::Config;
use super::discard::{Bounds, SelfDiscarding};

/// Bounds a request's head, and what a connection buffers.
const BUFFER_BYTES: usize = 128 << 10;
/// A connection gives up its place only after this long without a request. Less would cut off requests that are on
/// their way; more would keep a health check waiting.
const LEAST_IDLE_TIME: Duration = Duration::from_millis(200);
/// Between attempts to get a place or a file: long enough not to spin, and too short to notice.
const RETRY_DELAY: Duration = Duration::from_millis(50);

/// What all connections share.
struct Connections {
    http: http1::Builder,
    router: TowerToHyperService<Router>,
    write_timeout: Duration,
    discard_bounds: Bounds,
    places: Arc<Semaphore>,
    /// Idle connections wait on it, the longest idle first. The one that is woken closes.
    place_wanted: Notify,
    /// Each open connection has a receiver.
    is_stopping: watch::Sender<bool>,
}

#[derive(Clone, Copy, PartialEq)]
enum Activity {
    /// No whole request head has come yet.
    Unused,
    Busy,
    BetweenRequests,
}

/// Once `drained`, it closes the port and waits for the answers that are still being sent.
pub async fn serve(listener: TcpListener, router: Router, config: &Config, drained: impl Future<Output = ()>) {
    let mut http = http1::Builder::new();
    // The wait for a head is also the wait between requests.
    http.timer(TokioTimer::new()).header_read_timeout(config.client_timeout()).max_buf_size(BUFFER_BYTES);
    let connections = Arc::new(Connections {
        http,
        router: TowerToHyperService::new(router),
        write_timeout: config.client_timeout(),
        discard_bounds: Bounds::new(config),
        places: Arc::new(Semaphore::new(config.max_connections as usize)),
        place_wanted: Notify::new(),
        is_stopping: watch::Sender::new(false),
    });
    tokio::select! {
        () = connections.accept(&listener) => {}
        () = drained => {}
    }
    drop(listener);
    connections.is_stopping.send_replace(true);
    _ = timeout(config.client_timeout(), connections.is_stopping.closed()).await;
}

impl Connections {
    async fn accept(self: &Arc<Self>, listener: &TcpListener) {
        loop {
            match listener.accept().await {
                Ok((stream, _)) => {
                    let place = self.take_place().await;
                    tokio::spawn(self.clone().run(stream, place, self.is_stopping.subscribe()));
                }
                Err(error) => {
                    // Most likely the process is out of files, so an idle connection has to give one back.
                    tracing::warn!(%error, "cannot accept a connection");
                    self.place_wanted.notify_one();
                    sleep(RETRY_DELAY).await;
                }
            }
        }
    }

    async fn take_place(&self) -> OwnedSemaphorePermit {
        loop {
            if self.places.available_permits() == 0 {
                self.place_wanted.notify_one();
            }
            // The connection that was asked may still be sending an answer, and then another is asked.
            if let Ok(Ok(place)) = timeout(RETRY_DELAY, self.places.clone().acquire_owned()).await {
                return place;
            }
        }
    }

    async fn run(self: Arc<Self>, stream: TcpStream, _place: OwnedSemaphorePermit, mut stop: watch::Receiver<bool>) {
        // A refusal to disable Nagle's algorithm costs only latency.
        _ = stream.set_nodelay(true);
        let mut stream = TimeoutStream::new(stream);
        stream.set_write_timeout(Some(self.write_timeout));
        let activity = watch::Sender::new(Activity::Unused);
        let service = service_fn(|request: Request<Incoming>| {
            let activity = activity.clone();
            activity.send_replace(Activity::Busy);
            let answer = self.router.call(request.map(|body| SelfDiscarding::new(body, self.discard_bounds)));
            async move {
                let response = answer.await;
                activity.send_replace(Activity::BetweenRequests);
                response
            }
        });
        let mut connection = pin!(self.http.serve_connection(TokioIo::new(Box::pin(stream)), service));
        tokio::select! {
            biased;
            _ = &mut connection => return,
            _ = stop.wait_for(|&is_stopping| is_stopping) => {}
            () = self.idle_and_wanted(activity.subscribe()) => {}
        }
        // hyper would wait for the rest of half a head.
        if *activity.borrow() != Activity::Unused {
            connection.as_mut().graceful_shutdown();
            _ = connection.await;
        }
    }

    /// Returns when this connection is idle and another wants its place.
    async fn idle_and_wanted(&self, mut activity: watch::Receiver<Activity>) {
        loop {
            let is_idle = *activity.borrow_and_update() != Activity::Busy;
            let wanted = async {
                sleep(LEAST_IDLE_TIME).await;
                self.place_wanted.notified().await;
            };
            tokio::select! {
                biased;
                _ = activity.changed() => {}
                () = wanted, if is_idle => return,
            }
        }
    }
}
