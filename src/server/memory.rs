//! A share of the service's memory, and what each request holds of it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tokio::sync::Notify;

use crate::{Error, ErrorCode};

pub struct Memory {
    total: usize,
    held: AtomicUsize,
    freed: Notify,
}

/// It is given back when dropped.
pub struct Holding {
    memory: Arc<Memory>,
    bytes: usize,
}

impl Memory {
    pub fn new(total: usize) -> Arc<Self> {
        Arc::new(Self { total, held: AtomicUsize::new(0), freed: Notify::new() })
    }

    pub fn held(&self) -> usize {
        self.held.load(Ordering::Relaxed)
    }

    pub fn holding(self: &Arc<Self>) -> Holding {
        Holding { memory: self.clone(), bytes: 0 }
    }
}

impl Holding {
    /// Holds at least this much, or says why not.
    pub fn grow_to(&mut self, bytes: usize) -> Result<(), Error> {
        let (total, more) = (self.memory.total, bytes.saturating_sub(self.bytes));
        if bytes > total {
            let detail = "the request needs more memory than this service has; split it, or raise the service's --max-memory-mib";
            return Err(Error::new(ErrorCode::TooLarge, detail));
        }
        let taken = self
            .memory
            .held
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |held| Some(held + more).filter(|&sum| sum <= total));
        taken.map_err(|_| {
            Error::new(
                ErrorCode::MemoryFull,
                "the requests in flight take all of the service's memory; try again shortly",
            )
        })?;
        self.bytes += more;
        Ok(())
    }

    /// Waits for others to give memory back. A waiter holds none, so running jobs can still grow.
    pub async fn wait_for(&mut self, bytes: usize) -> Result<(), Error> {
        let memory = self.memory.clone();
        loop {
            let freed = memory.freed.notified();
            match self.grow_to(bytes) {
                Err(error) if error.code == ErrorCode::MemoryFull => freed.await,
                outcome => return outcome,
            }
        }
    }

    pub fn shrink_to(&mut self, bytes: usize) {
        let less = self.bytes.saturating_sub(bytes);
        if less > 0 {
            self.bytes -= less;
            self.memory.held.fetch_sub(less, Ordering::Relaxed);
            self.memory.freed.notify_waiters();
        }
    }
}

impl Drop for Holding {
    fn drop(&mut self) {
        self.shrink_to(0);
    }
}
