//! A hashed grid that finds the boxes near a box or a line.
//!
//! It is built many times over while nodes move, which would take ten times as long with an R-tree. Its time is linear
//! whatever the boxes are, since it gives up on heaps.

use crate::geometry::{Point, Rect, Size};
use crate::support::lists::Lists;

/// Cells are this many times the mean box, so that most boxes are in one to four.
const CELL_IN_BOXES: f64 = 1.5;
/// Cells grow until the boxes cover no more than this many each, on average.
const MOST_CELLS_PER_BOX: f64 = 6.0;
/// A box is compared with at most this many others in each cell.
const MOST_LOOKS: usize = 40;
/// A line through more cells is not followed.
const LONGEST_LINE: i64 = 400;

#[derive(Clone, Copy, Default)]
struct BoxInCell {
    cell: [i64; 2],
    item: usize,
}

pub struct Buckets<'a> {
    boxes: &'a [Rect],
    tiling: BucketTiling,
    lists: Lists<BoxInCell>,
}

#[derive(Clone, Copy)]
struct BucketTiling {
    origin: Point,
    cell: Size,
    /// A power of two.
    bucket_count: usize,
}

impl BucketTiling {
    fn cell_of(&self, [x, y]: Point) -> [i64; 2] {
        [((x - self.origin[0]) / self.cell.width) as i64, ((y - self.origin[1]) / self.cell.height) as i64]
    }

    fn bucket_of(&self, [column, row]: [i64; 2]) -> usize {
        /// Any large odd number spreads the rows over the buckets.
        const ROW_STRIDE: i64 = 0x9e37_79b1;
        (row.wrapping_mul(ROW_STRIDE).wrapping_add(column) & (self.bucket_count as i64 - 1)) as usize
    }
}

impl<'a> Buckets<'a> {
    pub fn new(boxes: &'a [Rect]) -> Self {
        let count = boxes.len() as f64;
        let side = |extent: fn(&Rect) -> f64| (CELL_IN_BOXES * boxes.iter().map(extent).sum::<f64>() / count).max(1.0);
        let mut cell = Size::new(side(|rect| rect.width), side(|rect| rect.height));
        let covered = |cell: Size| -> f64 {
            boxes.iter().map(|rect| (rect.width / cell.width + 1.0) * (rect.height / cell.height + 1.0)).sum()
        };
        while covered(cell) > MOST_CELLS_PER_BOX * count {
            cell = Size::new(2.0 * cell.width, 2.0 * cell.height);
        }
        let [origin, _] = Rect::around(boxes.iter().map(|rect| [rect.x, rect.y])).corners();
        let tiling = BucketTiling { origin, cell, bucket_count: (2 * boxes.len()).next_power_of_two() };

        let mut entries = Vec::with_capacity(3 * boxes.len());
        for (item, rect) in boxes.iter().enumerate() {
            let [first, last] = rect.corners().map(|corner| tiling.cell_of(corner));
            for row in first[1]..=last[1] {
                for column in first[0]..=last[0] {
                    entries.push(BoxInCell { cell: [column, row], item });
                }
            }
        }
        let lists =
            Lists::group(tiling.bucket_count, entries.iter().map(|&entry| (tiling.bucket_of(entry.cell), entry)));
        Self { boxes, tiling, lists }
    }

    /// Visits each pair of boxes that overlap, once. Returns false if there is a heap, in which some may be missed.
    pub fn overlapping(&self, mut visit: impl FnMut(usize, usize)) -> bool {
        let mut is_complete = true;
        for bucket in self.lists.iter() {
            is_complete &= bucket.len() <= MOST_LOOKS;
            for (place, first) in bucket.iter().enumerate() {
                for second in bucket[place + 1..].iter().take(MOST_LOOKS) {
                    let (a, b) = (&self.boxes[first.item], &self.boxes[second.item]);
                    // Two boxes may share several cells, but only one has the corner of their common part.
                    if first.cell == second.cell
                        && a.overlaps(b)
                        && self.tiling.cell_of([a.x.max(b.x), a.y.max(b.y)]) == first.cell
                    {
                        visit(first.item, second.item);
                    }
                }
            }
        }
        is_complete
    }

    /// Visits the boxes in the cells that a line passes, some of them several times.
    pub fn along(&self, [from, to]: [Point; 2], mut visit: impl FnMut(usize)) {
        let (top, bottom) = if from[1] <= to[1] { (from, to) } else { (to, from) };
        let (first, last) = (self.tiling.cell_of(top), self.tiling.cell_of(bottom));
        if (last[0] - first[0]).abs() + last[1] - first[1] > LONGEST_LINE {
            return;
        }
        let mut entered = first[0];
        for row in first[1]..=last[1] {
            let mut left = last[0];
            if row < last[1] {
                let y = self.tiling.origin[1] + (row + 1) as f64 * self.tiling.cell.height;
                let share = ((y - top[1]) / (bottom[1] - top[1])).clamp(0.0, 1.0);
                left = self.tiling.cell_of([top[0] + share * (bottom[0] - top[0]), y])[0];
            }
            for column in entered.min(left)..=entered.max(left) {
                for entry in &self.lists[self.tiling.bucket_of([column, row])] {
                    if entry.cell == [column, row] {
                        visit(entry.item);
                    }
                }
            }
            entered = left;
        }
    }
}
