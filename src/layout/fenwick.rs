//! A Fenwick tree.

/// Combines the values before an index, in logarithmic time.
pub struct FenwickTree {
    cells: Vec<i64>,
    neutral: i64,
    combine: fn(i64, i64) -> i64,
}

impl FenwickTree {
    pub fn sums(len: usize) -> Self {
        Self { cells: vec![0; len], neutral: 0, combine: |a, b| a + b }
    }

    pub fn maxima(len: usize, least: i64) -> Self {
        Self { cells: vec![least; len], neutral: least, combine: i64::max }
    }

    pub fn add(&mut self, mut index: usize, value: i64) {
        while let Some(cell) = self.cells.get_mut(index) {
            *cell = (self.combine)(*cell, value);
            index |= index + 1;
        }
    }

    pub fn before(&self, mut end: usize) -> i64 {
        let mut result = self.neutral;
        while end > 0 {
            result = (self.combine)(result, self.cells[end - 1]);
            end &= end - 1;
        }
        result
    }
}
