//! A share of the service's memory, and what each request holds of it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use tokio::sync::Notify;

use crate::support::error::{Error, ErrorCode};

pub struct Memory {
    total: usize,
    held: AtomicUsize,
    freed: Notify,
    has_favourite: AtomicBool,
}

/// It is given back when dropped.
pub struct Holding {
    memory: Arc<Memory>,
    bytes: usize,
    is_favourite: bool,
}

impl Memory {
    pub fn new(total: usize) -> Arc<Self> {
        Arc::new(Self { total, held: AtomicUsize::new(0), freed: Notify::new(), has_favourite: AtomicBool::new(false) })
    }

    pub fn held(&self) -> usize {
        self.held.load(Ordering::Relaxed)
    }

    pub fn holding(self: &Arc<Self>) -> Holding {
        Holding { memory: self.clone(), bytes: 0, is_favourite: false }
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
        let taken = self.memory.held.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |held| {
            Some(held + more).filter(|&sum| sum <= total || more == 0)
        });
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

    /// Like `grow_to`, for a running job. Jobs that outgrow the memory together could all fail, or all wait for each
    /// other. So the first one to run short becomes the favourite: it books what it needs, and blocks until the others
    /// have finished or failed, or until it `gives_up`.
    pub fn insist_on(&mut self, bytes: usize, gives_up: impl Fn() -> bool) -> Result<(), Error> {
        let Err(refusal) = self.grow_to(bytes) else { return Ok(()) };
        if refusal.code == ErrorCode::MemoryFull {
            self.is_favourite = self.is_favourite || !self.memory.has_favourite.swap(true, Ordering::Relaxed);
        }
        if refusal.code != ErrorCode::MemoryFull || !self.is_favourite {
            return Err(refusal);
        }
        self.memory.held.fetch_add(bytes - self.bytes, Ordering::Relaxed);
        self.bytes = bytes;
        while self.memory.held() > self.memory.total {
            if gives_up() {
                return Err(refusal);
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        Ok(())
    }

    /// Once its job is done.
    pub fn shrink_to(&mut self, bytes: usize) {
        if std::mem::take(&mut self.is_favourite) {
            self.memory.has_favourite.store(false, Ordering::Relaxed);
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn of_two_jobs_that_outgrow_the_memory_one_goes_on() {
        let memory = Memory::new(100);
        let [mut first, mut second] = [(); 2].map(|()| memory.holding());
        assert_eq!((first.grow_to(40), second.grow_to(40)), (Ok(()), Ok(())));
        let waiting = std::thread::spawn(move || first.insist_on(70, || false).map(|()| first));
        while memory.held() == 80 {
            std::thread::yield_now();
        }
        assert_eq!(second.insist_on(41, || false).unwrap_err().code, ErrorCode::MemoryFull);
        assert_eq!(memory.holding().grow_to(0), Ok(()));
        drop(second);
        let first = waiting.join().unwrap().unwrap();
        assert_eq!(memory.held(), 70);
        assert_eq!(memory.holding().insist_on(101, || false).unwrap_err().code, ErrorCode::TooLarge);
        drop(first);
        assert_eq!((memory.held(), memory.has_favourite.load(Ordering::Relaxed)), (0, false));
    }

    #[test]
    fn a_job_that_gives_up_leaves_nothing_booked() {
        let memory = Memory::new(100);
        let mut other = memory.holding();
        other.grow_to(60).unwrap();
        assert_eq!(memory.holding().insist_on(60, || true).unwrap_err().code, ErrorCode::MemoryFull);
        assert_eq!(memory.held(), 60);
    }
}
