//! Many short lists in one allocation, such as each node's edges.

use std::ops::{Index, IndexMut, Range};

/// No index.
pub const NONE: usize = usize::MAX;

#[derive(Debug, Clone)]
pub struct Lists<T = usize> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts `(list, item)` pairs into `count` lists, keeping their order.
    pub fn group(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        // Shifted by one, so that filling turns each list's cursor into the next list's start.
        let mut starts = vec![0; count + 2];
        // Callers pass chained and flattened iterators, on which `for_each` is much quicker than `for`.
        pairs.clone().for_each(|(list, _)| starts[list + 2] += 1);
        for list in 2..starts.len() {
            starts[list] += starts[list - 1];
        }
        let mut items = vec![T::default(); starts[count + 1]];
        pairs.for_each(|(list, item)| {
            items[starts[list + 1]] = item;
            starts[list + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }
}

impl<T> Lists<T> {
    pub fn new() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where a list lies among all items.
    pub fn range(&self, list: usize) -> Range<usize> {
        self.starts[list]..self.starts[list + 1]
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator + Clone {
        (0..self.len()).map(|list| &self[list])
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }
}

impl<T> IndexMut<usize> for Lists<T> {
    #[inline]
    fn index_mut(&mut self, list: usize) -> &mut [T] {
        let range = self.range(list);
        &mut self.items[range]
    }
}

/// For each item, how many before it are kept: its new number, if it is kept itself.
pub fn renumbering(is_kept: &[bool]) -> Vec<usize> {
    let mut numbers = Vec::with_capacity(is_kept.len());
    let mut kept_so_far = 0;
    for &kept in is_kept {
        numbers.push(kept_so_far);
        kept_so_far += usize::from(kept);
    }
    numbers
}

impl Lists {
    /// Taking each list as a node's successors: the nodes with every arc pointing to a later one.
    /// Those on or after a cycle are left out.
    pub fn topological_order(&self) -> Vec<usize> {
        let mut waiting = vec![0u32; self.len()];
        for &node in self.items() {
            waiting[node] += 1;
        }
        let mut order: Vec<usize> = (0..waiting.len()).filter(|&node| waiting[node] == 0).collect();
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            done += 1;
            for &next in &self[node] {
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    order.push(next);
                }
            }
        }
        order
    }
}
