//! Two ways to fill a width with boxes in their order: row by row, and on a skyline.

use crate::geometry::{Point, Size};
use crate::model::options::Style;

/// Components stand this many times `nodeGap` apart, so that they read as separate, unless a canvas lacks the room.
const AIRINESS: f64 = 1.5;
/// Boxes that are any closer read as one.
const LEAST_GAP: f64 = 4.0;
/// Filling the holes beside tall boxes takes quadratic time.
pub const MOST_IN_SKYLINE: usize = 1000;

#[derive(Default)]
pub struct PackedBoxes {
    pub corners: Vec<Point>,
    /// Of the box round all.
    pub origin: Point,
    pub size: Size,
}

/// Between components.
pub fn gaps(style: Style, is_airy: bool) -> Size {
    let across = if is_airy { AIRINESS * style.node_gap } else { style.node_gap };
    Size::new(across.max(LEAST_GAP).ceil(), style.level_gap.max(LEAST_GAP).ceil())
}

pub fn within_width(sizes: &[Size], gaps: Size, width: f64) -> PackedBoxes {
    if sizes.len() <= MOST_IN_SKYLINE { on_skyline(sizes, gaps, width) } else { in_rows(sizes, gaps, width) }
}

pub fn in_rows(sizes: &[Size], gaps: Size, width: f64) -> PackedBoxes {
    let mut packing = PackedBoxes::default();
    let [mut x, mut y] = [0.0; 2];
    for size in sizes {
        if x > 0.0 && x + size.width > width {
            [x, y] = [0.0, packing.size.height + gaps.height];
        }
        packing.add([x, y], *size);
        x += size.width + gaps.width;
    }
    packing
}

/// Each box goes as high as it can, and then as far left.
pub fn on_skyline(sizes: &[Size], gaps: Size, width: f64) -> PackedBoxes {
    let mut packing = PackedBoxes::default();
    // From each x to the next, the first free y.
    let mut skyline: Vec<Point> = vec![[0.0, 0.0]];
    for size in sizes {
        let reach = size.width + gaps.width;
        // The corner of the box, if it begins at this step.
        let resting = |step: usize| {
            let x = skyline[step][0];
            let beneath = skyline[step..].iter().take_while(|other| other[0] < x + reach);
            [x, beneath.map(|other| other[1]).fold(0.0, f64::max)]
        };
        let steps = (0..skyline.len()).take_while(|&step| step == 0 || skyline[step][0] + size.width <= width);
        let [x, y] = steps.map(resting).min_by(|a, b| a[1].total_cmp(&b[1])).unwrap_or_default();
        packing.add([x, y], *size);
        let covered = skyline.partition_point(|step| step[0] < x)..skyline.partition_point(|step| step[0] <= x + reach);
        let beyond = [x + reach, skyline[covered.end - 1][1]];
        skyline.splice(covered, [[x, y + size.height + gaps.height], beyond]);
        skyline.dedup_by_key(|step| step[1]);
    }
    packing
}

impl PackedBoxes {
    fn add(&mut self, [x, y]: Point, size: Size) {
        self.corners.push([x, y]);
        self.size = Size::new(self.size.width.max(x + size.width), self.size.height.max(y + size.height));
    }
}
