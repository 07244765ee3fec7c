//! Rows that sum up the others, as spreadsheets add them.

use super::names::key;
use crate::geometry::Point;

const WORDS: [&str; 22] = [
    "total",
    "totals",
    "grandtotal",
    "subtotal",
    "sum",
    "average",
    "mean",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "totale",
    "totalgénéral",
    "totalgeneral",
    "totaal",
    "suma",
    "итого",
    "合計",
    "合计",
    "总计",
    "総計",
    "小計",
    "합계",
];

pub fn is_total_word(cell: &str) -> bool {
    /// In bytes. It spares the longer cells, which are most, from being normalised.
    const LONGEST: usize = 24;
    cell.len() <= LONGEST && WORDS.contains(&key(cell).as_str())
}

/// The sums of the points so far.
#[derive(Default)]
pub struct Sums {
    sums: Point,
    count: usize,
}

impl Sums {
    pub fn add(&mut self, [x, y]: Point) {
        self.sums = [self.sums[0] + x, self.sums[1] + y];
        self.count += 1;
    }

    /// Whether `point` is the sum or the mean of at least two points, as far as rounded cells can tell.
    pub fn sum_up_to(&self, point: Point) -> bool {
        /// Cells that show three digits may be off by this share.
        const TOLERANCE: f64 = 0.002;
        let is_near = |divisor: f64| {
            (0..2).all(|axis| (self.sums[axis] / divisor - point[axis]).abs() <= TOLERANCE * point[axis].abs().max(1.0))
        };
        self.count >= 2 && (is_near(1.0) || is_near(self.count as f64))
    }
}
