//! A bounded pool for blocking work, so that the async threads only ever move bytes.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{Semaphore, TryAcquireError};

use crate::{Error, ErrorCode};

pub struct Pool {
    /// One permit for each job that may run or wait.
    places: Arc<Semaphore>,
    workers: Arc<Semaphore>,
}

impl Pool {
    pub fn new(workers: usize, queue: usize) -> Self {
        Self { places: Arc::new(Semaphore::new(workers + queue)), workers: Arc::new(Semaphore::new(workers)) }
    }

    /// Runs `work` on a blocking thread, after waiting at most `patience` for a worker.
    pub async fn run<T: Send + 'static>(
        &self,
        patience: Duration,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Error> {
        let place = self.places.clone().try_acquire_owned().map_err(|error| match error {
            TryAcquireError::Closed => draining(),
            TryAcquireError::NoPermits => {
                Error::new(ErrorCode::QueueFull, "all workers are busy and the queue is full; try again shortly")
            }
        })?;
        let worker = tokio::time::timeout(patience, self.workers.clone().acquire_owned()).await.map_err(|_| {
            Error::new(ErrorCode::TimeLimit, "no worker was free within the service's time limit; try again shortly")
        })?;
        // The thread holds the permits, because it runs on for a moment after a client has hung up.
        let task = tokio::task::spawn_blocking(move || {
            let _permits = (place, worker);
            work()
        });
        task.await.map_err(|_| {
            Error::new(ErrorCode::Internal, "the layout failed through a fault in haichi; please report this request")
        })
    }

    /// Takes no more jobs. Those that run or wait are finished.
    pub fn drain(&self) {
        self.places.close();
    }

    pub fn ready(&self) -> Result<(), Error> {
        if self.places.is_closed() { Err(draining()) } else { Ok(()) }
    }
}

fn draining() -> Error {
    Error::new(ErrorCode::Draining, "the service is shutting down; send the request again")
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    const LONG: Duration = Duration::from_secs(600);

    #[tokio::test]
    async fn refuses_what_it_has_no_room_or_time_for() {
        let pool = Pool::new(1, 1);
        let (release, held) = mpsc::channel::<()>();
        let code = |result: Result<(), Error>| result.unwrap_err().code;
        let (running, timed_out, full) = tokio::join!(
            biased;
            pool.run(LONG, move || held.recv().is_err()),
            async {
                let result = pool.run(Duration::from_millis(1), || ()).await;
                drop(release);
                result
            },
            pool.run(LONG, || ()),
        );
        assert_eq!((running, code(timed_out), code(full)), (Ok(true), ErrorCode::TimeLimit, ErrorCode::QueueFull));
        pool.drain();
        assert_eq!((code(pool.run(LONG, || ()).await), code(pool.ready())), (ErrorCode::Draining, ErrorCode::Draining));
    }

    #[tokio::test]
    async fn a_panic_frees_its_worker() {
        let pool = Pool::new(1, 0);
        assert_eq!(pool.run(LONG, || panic!("on purpose")).await.map(|()| 0).unwrap_err().code, ErrorCode::Internal);
        assert_eq!(pool.run(LONG, || 7).await, Ok(7));
    }
}
