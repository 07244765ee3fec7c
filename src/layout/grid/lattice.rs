//! The grid's lines.

use crate::geometry::{Point, Size, round2};
use crate::model::options::GridOptions;
use crate::support::check;
use crate::support::error::Error;

#[derive(Clone, Copy)]
pub struct Lattice {
    pub cell: Size,
    pub origin: Point,
}

impl Lattice {
    /// Checks the `cell`, if one is given, and the `origin`.
    pub fn check(options: &GridOptions) -> Result<(), Error> {
        let cell = options.cell.unwrap_or(Size::new(1.0, 1.0));
        for (extent, name) in [(cell.width, "/width"), (cell.height, "/height")] {
            check::positive_length(
                extent,
                format_args!("/options/cell{}", if cell.width == cell.height { "" } else { name }),
            )?;
        }
        for (axis, &at) in options.origin.iter().enumerate() {
            check::coordinate(at, format_args!("/options/origin/{axis}"))?;
        }
        Ok(())
    }

    /// A point measured from the origin, with y scaled so that cells are square.
    pub fn squared(&self, [x, y]: Point) -> Point {
        [x - self.origin[0], (y - self.origin[1]) * (self.cell.width / self.cell.height)]
    }

    pub fn point(&self, [column, row]: GridCell) -> Point {
        [self.origin[0] + column as f64 * self.cell.width, self.origin[1] + row as f64 * self.cell.height].map(round2)
    }
}

/// A column and a row.
pub type GridCell = [i64; 2];
