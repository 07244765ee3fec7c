//! What a search may spend: time, counted work, and the caller's patience.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A unit of work is a few nanoseconds, so the clock is read about every 0.1 ms.
const WORK_BETWEEN_CHECKS: u64 = 20_000;

/// The library's only look at the clock. It is taken only for a deadline, since some targets have no clock.
fn now() -> Instant {
    #[cfg(test)]
    tests::CLOCK_READINGS.set(tests::CLOCK_READINGS.get() + 1);
    Instant::now()
}

/// Tells a layout when to stop searching. A stopped layout returns the best valid drawing it holds, and sets
/// `budget_exhausted` in its stats. The default is one second from now.
#[derive(Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    work_limit: u64,
    cancelled: Option<Arc<AtomicBool>>,
    spent: Cell<u64>,
    next_check: Cell<u64>,
    /// The work after which a search has done enough. Unlike the limit, reaching it cuts nothing short.
    allowance: u64,
    is_over: Cell<bool>,
    exhausted: Cell<bool>,
}

/// The search has to stop here.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Stop;

impl Budget {
    pub(crate) const DEFAULT_MS: u64 = 1000;

    /// Stops once `time` has passed, counted from now. Zero asks for the first valid drawing.
    pub fn time(time: Duration) -> Self {
        Self::new(now().checked_add(time), u64::MAX)
    }

    /// Stops after this many elementary steps. Unlike a time limit, it gives the same drawing on every run, and
    /// never reads a clock.
    pub fn work(steps: u64) -> Self {
        Self::new(None, steps)
    }

    /// Also stops as soon as `flag` is set.
    #[must_use]
    pub fn cancelled_by(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancelled: Some(flag), ..self }
    }

    fn new(deadline: Option<Instant>, work_limit: u64) -> Self {
        Self {
            deadline,
            work_limit,
            cancelled: None,
            spent: Cell::new(0),
            next_check: Cell::new(0),
            allowance: u64::MAX,
            is_over: Cell::new(false),
            exhausted: Cell::new(false),
        }
    }

    /// Runs a search that is meant to stop after `work` steps, so that its result repeats.
    pub(crate) fn allowing<T>(&self, work: u64, search: impl FnOnce(&Self) -> T) -> T {
        self.lend(1.0, work, search)
    }

    /// Runs a search on a `share` of what is left, so that later phases get theirs.
    pub(crate) fn sharing<T>(&self, share: f64, search: impl FnOnce(&Self) -> T) -> T {
        self.lend(share, u64::MAX, search)
    }

    /// Like `sharing`, for an attempt that needs `finish` after its search has stopped. Without that much left, none is made.
    pub(crate) fn attempting<T>(&self, share: f64, finish: Duration, search: impl FnOnce(&Self) -> T) -> Option<T> {
        let left = self.deadline.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(now()));
        if left <= finish {
            self.exhausted.set(true);
            return None;
        }
        Some(self.sharing(share * (1.0 - finish.div_duration_f64(left)), search))
    }

    fn lend<T>(&self, share: f64, allowance: u64, search: impl FnOnce(&Self) -> T) -> T {
        let part = self.part(share, allowance);
        let result = search(&part);
        self.take_back(&part);
        result
    }

    fn part(&self, share: f64, allowance: u64) -> Self {
        let deadline = self.deadline.map(|deadline| {
            let now = now();
            now + deadline.saturating_duration_since(now).mul_f64(share)
        });
        let work_limit = (self.work_limit.saturating_sub(self.spent()) as f64 * share) as u64;
        let allowance = allowance.min(self.allowance.saturating_sub(self.spent()));
        Self { cancelled: self.cancelled.clone(), allowance, ..Self::new(deadline, work_limit) }
    }

    fn take_back(&self, part: &Self) {
        self.spent.set(self.spent() + part.spent());
        self.exhausted.set(self.exhausted() || part.exhausted());
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent.get()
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
        if self.is_over.get() || self.spent() >= self.allowance {
            return Err(Stop);
        }
        let is_over = self.spent() >= self.work_limit
            || self.is_cancelled()
            || self.deadline.is_some_and(|deadline| now() >= deadline);
        if is_over {
            self.is_over.set(true);
            self.exhausted.set(true);
            return Err(Stop);
        }
        self.next_check.set((self.spent() + WORK_BETWEEN_CHECKS).min(self.work_limit).min(self.allowance));
        Ok(())
    }

    /// Whether even the first drawing is no longer wanted.
    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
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

    thread_local! {
        pub static CLOCK_READINGS: Cell<usize> = const { Cell::new(0) };
    }

    #[test]
    fn no_clock_is_read_without_a_deadline() {
        let search = |budget: &Budget| budget.spend(2 * WORK_BETWEEN_CHECKS as usize);
        let readings = |budget: Budget| {
            let before = CLOCK_READINGS.get();
            assert_eq!(budget.sharing(0.5, search), Ok(()));
            assert_eq!(budget.allowing(u64::MAX, search), Ok(()));
            assert_eq!(budget.attempting(0.5, Duration::ZERO, search), Some(Ok(())));
            CLOCK_READINGS.get() - before
        };
        assert_eq!(readings(Budget::work(u64::MAX)), 0);
        assert!(readings(Budget::time(Duration::from_secs(3600))) > 0);
    }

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
    fn an_allowance_ends_a_search_without_exhausting_the_budget() {
        let budget = Budget::work(1000);
        let steps = |budget: &Budget| (0..5000).take_while(|_| budget.spend(1).is_ok()).count();
        assert_eq!((budget.allowing(200, steps), budget.exhausted()), (199, false));
        assert_eq!((budget.sharing(0.25, steps), budget.exhausted()), (199, true));
        assert_eq!(steps(&budget), 599);
    }

    #[test]
    fn no_attempt_is_made_that_could_not_finish() {
        let (hour, budget) = (Duration::from_secs(3600), Budget::time(Duration::from_secs(3600)));
        assert_eq!((budget.attempting(1.0, hour / 2, |_| 7), budget.exhausted()), (Some(7), false));
        assert_eq!((budget.attempting(1.0, hour, |_| 7), budget.exhausted()), (None, true));
        assert_eq!(Budget::work(10).attempting(1.0, hour, |_| 7), Some(7));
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
