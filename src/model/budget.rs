//! What a search may spend: time, counted work, and the caller's patience.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A unit of work is a few nanoseconds, so the clock is read about every 0.1 ms.
const WORK_BETWEEN_CHECKS: u64 = 20_000;

/// Tells a layout when to stop searching. A stopped layout returns the best valid drawing it holds, and sets
/// `budget_exhausted` in its stats. The default is one second from now.
#[derive(Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    work_limit: u64,
    cancelled: Option<Arc<AtomicBool>>,
    spent: Cell<u64>,
    next_check: Cell<u64>,
    exhausted: Cell<bool>,
}

/// The search has to stop here.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Stop;

impl Budget {
    pub(crate) const DEFAULT_MS: u64 = 1000;

    /// Stops once `time` has passed, counted from now. Zero asks for the first valid drawing.
    pub fn time(time: Duration) -> Self {
        Self::new(Instant::now().checked_add(time), u64::MAX)
    }

    /// Stops after this many elementary steps. Unlike a time limit, it gives the same drawing on every run.
    pub fn work(steps: u64) -> Self {
        Self::new(None, steps)
    }

    /// Also stops as soon as `flag` is set.
    #[must_use]
    pub fn cancelled_by(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancelled: Some(flag), ..self }
    }

    fn new(deadline: Option<Instant>, work_limit: u64) -> Self {
        Self { deadline, work_limit, cancelled: None, spent: 0.into(), next_check: 0.into(), exhausted: false.into() }
    }

    /// Counts `work` steps. Once this has failed it always fails.
    #[inline]
    pub(crate) fn spend(&self, work: usize) -> Result<(), Stop> {
        let spent = self.spent.get() + work as u64;
        self.spent.set(spent);
        if spent < self.next_check.get() { Ok(()) } else { self.check() }
    }

    #[cold]
    fn check(&self) -> Result<(), Stop> {
        let over = self.exhausted.get()
            || self.spent.get() >= self.work_limit
            || self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if over {
            self.exhausted.set(true);
            return Err(Stop);
        }
        self.next_check.set((self.spent.get() + WORK_BETWEEN_CHECKS).min(self.work_limit));
        Ok(())
    }

    /// Whether some search was cut short.
    pub(crate) fn exhausted(&self) -> bool {
        self.exhausted.get()
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::time(Duration::from_millis(Self::DEFAULT_MS))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_time_stops_at_the_first_step() {
        let budget = Budget::time(Duration::ZERO);
        assert!(!budget.exhausted());
        assert_eq!(budget.spend(0), Err(Stop));
        assert!(budget.exhausted());
    }

    #[test]
    fn work_is_counted_exactly() {
        let budget = Budget::work(100);
        assert_eq!((0..1000).take_while(|_| budget.spend(1).is_ok()).count(), 99);
    }

    #[test]
    fn cancellation_is_noticed_and_final() {
        let flag = Arc::new(AtomicBool::new(false));
        let budget = Budget::time(Duration::MAX).cancelled_by(flag.clone());
        assert_eq!(budget.spend(1), Ok(()));
        flag.store(true, Ordering::Relaxed);
        assert_eq!(budget.spend(WORK_BETWEEN_CHECKS as usize), Err(Stop));
        flag.store(false, Ordering::Relaxed);
        assert_eq!(budget.spend(0), Err(Stop));
    }
}
