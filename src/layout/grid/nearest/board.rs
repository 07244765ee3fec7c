//! The cells that are taken, in tiles, so that a board of any size costs memory only where it is used.

use std::ops::RangeInclusive;

use foldhash::{HashMap, HashMapExt};

use crate::layout::grid::lattice::GridCell;

const TILE_BITS: u32 = 3;
const TILE: i64 = 1 << TILE_BITS;
pub const FREE: u32 = u32::MAX;

#[derive(Clone)]
pub struct Board {
    /// The last column and row, if it has any. The first are then 0.
    last: Option<GridCell>,
    numbers: HashMap<GridCell, usize>,
    /// For each cell, its lot or `FREE`.
    tiles: Vec<[[u32; TILE as usize]; TILE as usize]>,
}

impl Board {
    pub fn new(size: Option<[i64; 2]>) -> Self {
        Self { last: size.map(|size| size.map(|count| count - 1)), numbers: HashMap::new(), tiles: Vec::new() }
    }

    pub fn nearest(&self, cell: GridCell) -> GridCell {
        self.last.map_or(cell, |last| [0, 1].map(|axis| cell[axis].clamp(0, last[axis])))
    }

    pub fn holds_at_most(&self, axis: usize, lines: i64) -> bool {
        self.last.is_some_and(|last| last[axis] < lines)
    }

    /// The lines of an axis within `reach` of `centre`.
    pub fn lines(&self, axis: usize, centre: f64, reach: f64) -> RangeInclusive<i64> {
        let (first, last) = ((centre - reach).ceil() as i64, (centre + reach).floor() as i64);
        self.last.map_or(first..=last, |end| first.max(0)..=last.min(end[axis]))
    }

    /// Gives a cell its lot, unless it has one. Returns whether it did.
    pub fn take(&mut self, [column, row]: GridCell, lot: usize) -> bool {
        let number = *self.numbers.entry([column >> TILE_BITS, row >> TILE_BITS]).or_insert(self.tiles.len());
        self.tiles.resize(self.tiles.len().max(number + 1), [[FREE; TILE as usize]; TILE as usize]);
        let cell = &mut self.tiles[number][row.rem_euclid(TILE) as usize][column.rem_euclid(TILE) as usize];
        *cell == FREE && std::mem::replace(cell, lot as u32) == FREE
    }

    /// Calls `visit` with each column's lot in one row.
    #[inline]
    pub fn scan(&self, row: i64, columns: RangeInclusive<i64>, mut visit: impl FnMut(i64, u32)) {
        let mut column = *columns.start();
        let end = *columns.end();
        while column <= end {
            let tile = self.numbers.get(&[column >> TILE_BITS, row >> TILE_BITS]);
            let lots =
                tile.map_or(&[FREE; TILE as usize], |&number| &self.tiles[number][row.rem_euclid(TILE) as usize]);
            for &lot in lots[column.rem_euclid(TILE) as usize..].iter().take((end + 1 - column) as usize) {
                visit(column, lot);
                column += 1;
            }
        }
    }
}
