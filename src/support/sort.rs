//! Stable sorts that share one compiled copy of the standard library's.
//!
//! `slice::sort_by` is compiled anew for each closure, at about 8 kB of machine code. These give the same order, and
//! are as quick on short lists. The standard methods remain right for a long list in an inner loop.

use std::cmp::Ordering;

/// Up to this length the standard library sorts by insertion too.
const LONGEST_FOR_INSERTION: usize = 20;

pub(crate) trait SharedSort<T> {
    /// As `slice::sort_by`.
    fn shared_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// As `slice::sort_by_key`.
    fn shared_sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.shared_sort_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> SharedSort<T> for [T] {
    fn shared_sort_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > LONGEST_FOR_INSERTION {
            let sources = sorted_positions(self.len(), &mut |a, b| compare(&self[a], &self[b]));
            permute(sources, &mut |a, b| self.swap(a, b));
            return;
        }
        for next in 1..self.len() {
            let mut at = next;
            while at > 0 && compare(&self[at], &self[at - 1]) == Ordering::Less {
                self.swap(at, at - 1);
                at -= 1;
            }
        }
    }
}

#[inline(never)]
fn sorted_positions(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..count).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings the item at `sources[k]` to `k`, one cycle of the permutation at a time.
#[inline(never)]
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        loop {
            // A position that is its own source is done.
            let source = std::mem::replace(&mut sources[at], at);
            if source == start {
                break;
            }
            swap(at, source);
            at = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_standard_sort_also_among_equals() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            // The hundreds are the key, so there are many ties.
            let mut items: Vec<u32> = (0..length).map(|_| random.u32(..1000)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item / 100);
            items.shared_sort_by_key(|item| item / 100);
            assert_eq!(items, expected);
        }
    }
}
