//! A Fenwick tree: it combines all values before an index in logarithmic time.

use std::marker::PhantomData;

pub trait Operation {
    fn combine(a: i64, b: i64) -> i64;
}

pub struct Sum;
pub struct Maximum;

impl Operation for Sum {
    #[inline]
    fn combine(a: i64, b: i64) -> i64 {
        a + b
    }
}

impl Operation for Maximum {
    #[inline]
    fn combine(a: i64, b: i64) -> i64 {
        a.max(b)
    }
}

pub struct FenwickTree<Op> {
    cells: Vec<i64>,
    neutral: i64,
    operation: PhantomData<Op>,
}

impl FenwickTree<Sum> {
    pub fn sums(len: usize) -> Self {
        Self { cells: vec![0; len], neutral: 0, operation: PhantomData }
    }
}

impl FenwickTree<Maximum> {
    pub fn maxima(len: usize, least: i64) -> Self {
        Self { cells: vec![least; len], neutral: least, operation: PhantomData }
    }
}

impl<Op: Operation> FenwickTree<Op> {
    /// Empties it, for `len` values.
    pub fn reset(&mut self, len: usize) {
        self.cells.clear();
        self.cells.resize(len, self.neutral);
    }

    #[inline]
    pub fn add(&mut self, mut index: usize, value: i64) {
        while let Some(cell) = self.cells.get_mut(index) {
            *cell = Op::combine(*cell, value);
            index |= index + 1;
        }
    }

    #[inline]
    pub fn before(&self, mut end: usize) -> i64 {
        let mut result = self.neutral;
        while end > 0 {
            result = Op::combine(result, self.cells[end - 1]);
            end &= end - 1;
        }
        result
    }
}
