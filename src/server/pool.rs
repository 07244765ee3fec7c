//! A bounded pool for blocking work, so that the async threads only ever move bytes.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::support::error::{Error, ErrorCode};

pub struct Pool {
    /// One permit for each job that may run or wait.
    places: Arc<Semaphore>,
    workers: Arc<Semaphore>,
    worker_count: usize,
    place_count: usize,
}

/// The right to run one job.
pub struct Worker {
    _permits: [OwnedSemaphorePermit; 2],
}

impl Pool {
    pub fn new(workers: usize, queue: usize) -> Self {
        let [places, permits] = [workers + queue, workers].map(|count| Arc::new(Semaphore::new(count)));
        Self { places, workers: permits, worker_count: workers, place_count: workers + queue }
    }

    pub fn free_worker(&self) -> Option<Worker> {
        Some(Worker {
            _permits: [self.places.clone().try_acquire_owned().ok()?, self.workers.clone().try_acquire_owned().ok()?],
        })
    }

    /// Waits its turn, if the queue has room.
    pub async fn worker(&self) -> Result<Worker, Error> {
        let full = || Error::new(ErrorCode::QueueFull, "all workers are busy and the queue is full; try again shortly");
        let place = self.places.clone().try_acquire_owned().map_err(|_| full())?;
        Ok(Worker { _permits: [place, self.workers.clone().acquire_owned().await.map_err(|_| full())?] })
    }

    pub fn busy(&self) -> usize {
        self.worker_count - self.workers.available_permits()
    }

    pub fn waiting(&self) -> usize {
        (self.place_count - self.places.available_permits()).saturating_sub(self.busy())
    }
}

impl Worker {
    /// Runs `work` on a blocking thread.
    pub async fn run<T: Send + 'static>(self, work: impl FnOnce() -> T + Send + 'static) -> Result<T, Error> {
        // The thread holds the permits, because it runs on for a moment after a client has hung up.
        let span = tracing::Span::current();
        let task = tokio::task::spawn_blocking(move || {
            let _held = (self, span.entered());
            work()
        });
        task.await.map_err(|_| {
            Error::new(ErrorCode::Internal, "the layout failed through a fault in haichi; please report this request")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn refuses_what_it_has_no_room_for() {
        let pool = Pool::new(1, 1);
        let running = pool.free_worker();
        let (waited, refused) = tokio::join!(biased; pool.worker(), async {
            let refusal = pool.worker().await.err().map(|error| (error.code, pool.busy(), pool.waiting()));
            drop(running);
            refusal
        });
        assert_eq!((waited.is_ok(), refused), (true, Some((ErrorCode::QueueFull, 1, 1))));
    }

    #[tokio::test]
    async fn a_panic_frees_its_worker() {
        let pool = Pool::new(1, 0);
        let fault = pool.free_worker().unwrap().run(|| panic!("on purpose")).await.map(|()| 0).unwrap_err();
        assert_eq!(fault.code, ErrorCode::Internal);
        assert_eq!(pool.free_worker().unwrap().run(|| 7).await, Ok(7));
    }
}
