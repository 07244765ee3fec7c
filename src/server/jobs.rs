//! Gets each job a worker and its memory.
//!
//! While all workers are busy, a small request runs in a quick lane beside them. Its size does not tell how long it
//! will search, or how large its drawing is. So it gets a moment and a little memory there, and if that is not enough,
//! waits its turn like any other.

use std::cell::RefCell;
use std::io::Write;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use tokio::sync::watch;
use tokio::time::{timeout, timeout_at};

use super::memory::{Holding, Memory};
use super::pool::{Pool, Worker};
use crate::pipeline::endpoint::Endpoint;
use crate::pipeline::job::{Format, Job, Output};
use crate::support::error::{Error, ErrorCode};
use crate::support::memory;

pub const SMALL_BODY: usize = 64 << 10;
const QUICK_TURN: Duration = Duration::from_millis(100);
/// What each running job may use unasked, so that small ones never wait for memory.
const FREE_BYTES: usize = 8 << 20;
/// Less fits a packet as it is.
const LEAST_TO_COMPRESS: usize = 1400;

pub struct Jobs {
    pub workers: Pool,
    pub quick: Pool,
    pub memory: Arc<Memory>,
    is_draining: AtomicBool,
    /// Each request in flight has a receiver.
    in_flight: watch::Sender<()>,
}

pub struct FinishedJob {
    pub output: Output,
    pub is_gzipped: bool,
    pub waited: Duration,
    /// For the bytes, until they are sent.
    _holding: Holding,
}

/// The memory that a job starts with, and the most that it may ask for.
struct MemoryGrant {
    holding: Holding,
    most: usize,
}

/// Stops a job when its future is dropped: the client has hung up, or its turn is over.
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

pub fn draining() -> Error {
    Error::new(ErrorCode::Draining, "the service is shutting down; send the request again")
}

impl Jobs {
    pub fn new(workers: usize, queue: usize, memory: Arc<Memory>) -> Self {
        let (is_draining, in_flight) = Default::default();
        Self { workers: Pool::new(workers, queue), quick: Pool::new(workers, queue), memory, is_draining, in_flight }
    }

    /// Draining waits until what this returns is dropped.
    pub fn admit(&self) -> Result<watch::Receiver<()>, Error> {
        let ticket = self.in_flight.subscribe();
        if self.is_draining.load(Ordering::SeqCst) { Err(draining()) } else { Ok(ticket) }
    }

    /// Admits no more requests, and waits for those in flight.
    pub async fn drain(&self) {
        self.is_draining.store(true, Ordering::SeqCst);
        self.in_flight.closed().await;
    }

    pub async fn run(&self, endpoint: &'static Endpoint, job: Job, gzip: bool) -> Result<FinishedJob, Error> {
        let (queued, deadline) = (Instant::now(), (job.arrival + job.max_time).into());
        let late = |_| {
            Error::new(
                ErrorCode::TimeLimit,
                "there was no room to run within the service's time limit; try again shortly",
            )
        };
        let mut worker = self.workers.free_worker();
        if worker.is_none() && job.sent_bytes() <= SMALL_BODY {
            let quick = timeout_at(deadline, self.quick.worker()).await.map_err(late)??;
            let room = MemoryGrant { holding: self.memory.holding(), most: FREE_BYTES };
            match timeout(QUICK_TURN, work(quick, endpoint, job.clone(), gzip, room, queued)).await {
                Ok(Err(Error { code: ErrorCode::MemoryFull, .. })) | Err(_) => {}
                Ok(answer) => return answer,
            }
        }
        let mut holding = self.memory.holding();
        let turn = async {
            let worker = if let Some(worker) = worker.take() { worker } else { self.workers.worker().await? };
            holding.wait_for(memory::for_body(job.sent_bytes()).saturating_sub(FREE_BYTES)).await.map(|()| worker)
        };
        let worker = timeout_at(deadline, turn).await.map_err(late)??;
        work(worker, endpoint, job, gzip, MemoryGrant { holding, most: usize::MAX }, queued).await
    }
}

async fn work(
    worker: Worker,
    endpoint: &'static Endpoint,
    job: Job,
    gzip: bool,
    MemoryGrant { holding, most }: MemoryGrant,
    queued: Instant,
) -> Result<FinishedJob, Error> {
    let (guard, waited) = (CancelOnDrop(Arc::default()), queued.elapsed());
    let job = Job { cancelled: guard.0.clone(), ..job };
    let run = move || {
        let holding = Rc::new(RefCell::new(holding));
        let (account, cancelled, deadline) = (holding.clone(), job.cancelled.clone(), job.arrival + job.max_time);
        let grant = move |bytes: usize| {
            // The stages before a search have no budget, so this is where they are stopped.
            if bytes > most || cancelled.load(Ordering::Relaxed) {
                return Err(Error::new(ErrorCode::MemoryFull, "the job was stopped"));
            }
            let gives_up = || cancelled.load(Ordering::Relaxed) || Instant::now() >= deadline;
            account.borrow_mut().insist_on(bytes.saturating_sub(FREE_BYTES), gives_up).map(|()| bytes.max(FREE_BYTES))
        };
        let mut output = memory::accounting(Box::new(grant), || endpoint.run(job))?;
        let is_gzipped = gzip && output.format != Format::Png && output.bytes.len() >= LEAST_TO_COMPRESS;
        if is_gzipped {
            let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
            output.bytes =
                encoder.write_all(&output.bytes).and_then(|()| encoder.finish()).expect("a vector takes any bytes");
        }
        let mut holding = Rc::into_inner(holding).expect("the account is closed").into_inner();
        let unsent = output.bytes.len().saturating_sub(SMALL_BODY);
        holding.grow_to(unsent)?;
        holding.shrink_to(unsent);
        Ok(FinishedJob { output, is_gzipped, waited, _holding: holding })
    };
    worker.run(run).await?
}
