//! Packs the boxes of components, in their order: into rows, into a block, or into the shape of a canvas.

use crate::geometry::direction::Direction;
use crate::geometry::{Point, Size};
use crate::model::framing::ComponentPacking;
use crate::model::options::Style;

/// Without a canvas, boxes wrap into rows only beyond this width, and this many times their height. One row reads
/// most easily, but needs scrolling.
const WIDEST_ROW: f64 = 2400.0;
const WIDEST_ASPECT: f64 = 4.0;
/// Components stand this many times `nodeGap` apart, so that they read as separate, unless a canvas lacks the room.
const AIRINESS: f64 = 1.5;
const LEAST_GAP: f64 = 4.0;
/// Filling the holes beside tall boxes takes quadratic time.
const MOST_IN_SKYLINE: usize = 1000;

#[derive(Default)]
pub struct Packing {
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

pub fn pack(sizes: &[Size], style: Style, canvas: Option<Size>) -> Packing {
    let (airy, tight) = (gaps(style, true), gaps(style, false));
    let area: f64 = sizes.iter().map(|size| (size.width + airy.width) * (size.height + airy.height)).sum();
    let tallest = sizes.iter().map(|size| size.height).fold(0.0, f64::max);
    let plain_width = WIDEST_ROW.max(WIDEST_ASPECT * tallest).max((WIDEST_ASPECT * area).sqrt());
    let Some(canvas) = canvas.filter(|_| sizes.len() > 1) else { return in_rows(sizes, airy, plain_width) };

    let likely = canvas.width.max((area * canvas.width / canvas.height).sqrt());
    let widths =
        || [canvas.width].into_iter().chain((-3..24).map(|step| likely * 1.06f64.powi(step))).chain([plain_width]);
    let rows = widths().map(|width| in_rows(sizes, airy, width));
    let skylines = [airy, tight].into_iter().filter(|_| sizes.len() <= MOST_IN_SKYLINE);
    let skylines = skylines.flat_map(|gaps| widths().map(move |width| on_skyline(sizes, gaps, width)));
    // The tidier packings come first, and keep their place unless another needs less shrinking.
    let mut best = in_rows(sizes, airy, canvas.width);
    for packing in rows.chain(skylines) {
        if best.size.zoom_to_fit(canvas) >= 1.0 {
            break;
        } else if packing.size.zoom_to_fit(canvas) > best.size.zoom_to_fit(canvas) {
            best = packing;
        }
    }
    best
}

/// The members of a group, in a block about twice as wide as high.
pub fn in_block(sizes: &[Size], anchored: Option<usize>, style: Style) -> Packing {
    /// So few read best in one row.
    const FEW: usize = 3;
    let gaps = gaps(style, false);
    let tallest = sizes.iter().map(|size| size.height + gaps.height).fold(0.0, f64::max);
    beside_anchored(sizes, anchored, gaps.width, |others| {
        let area: f64 = others.iter().map(|size| (size.width + gaps.width) * (size.height + gaps.height)).sum();
        let height = tallest.max((area / 2.0).sqrt());
        within_width(others, gaps, if sizes.len() <= FEW { f64::MAX } else { 1.2 * area / height })
    })
}

/// As the request's format asks.
pub fn as_asked(sizes: &[Size], anchored: Option<usize>, asked: ComponentPacking, style: Style) -> Packing {
    let ComponentPacking::Block { aspect_ratio, gap } = asked else {
        return in_rows(sizes, gaps(style, false), f64::MAX);
    };
    let gap = gap.unwrap_or(style.node_gap).ceil();
    beside_anchored(sizes, anchored, gap, |others| {
        let in_picture: Vec<Size> = others.iter().map(|&size| style.direction.turn_size(size)).collect();
        let area: f64 = in_picture.iter().map(|size| size.width * size.height).sum();
        let widest = in_picture.iter().map(|size| size.width).fold(0.0, f64::max);
        let mut packing = within_width(&in_picture, Size::new(gap, gap), widest.max(aspect_ratio * area.sqrt()));
        if matches!(style.direction, Direction::Right | Direction::Left) {
            packing.corners.iter_mut().for_each(|corner| corner.reverse());
            packing.size = style.direction.turn_size(packing.size);
        }
        packing
    })
}

/// Nothing is above or below the box that is `anchored`, whose edges run to its group's border. It comes first, and
/// `pack` arranges the others.
fn beside_anchored(sizes: &[Size], anchored: Option<usize>, gap: f64, pack: impl Fn(&[Size]) -> Packing) -> Packing {
    let Some(anchored) = anchored else { return pack(sizes) };
    let mut others = sizes.to_vec();
    let first = others.remove(anchored);
    let mut packing = pack(&others);
    let shift = if others.is_empty() { first.width } else { first.width + gap };
    packing.corners.iter_mut().for_each(|corner| corner[0] += shift);
    packing.corners.insert(anchored, [0.0; 2]);
    packing.size = Size::new(packing.size.width + shift, packing.size.height.max(first.height));
    packing
}

fn within_width(sizes: &[Size], gaps: Size, width: f64) -> Packing {
    if sizes.len() <= MOST_IN_SKYLINE { on_skyline(sizes, gaps, width) } else { in_rows(sizes, gaps, width) }
}

fn in_rows(sizes: &[Size], gaps: Size, width: f64) -> Packing {
    let (mut packing, [mut x, mut y]) = (Packing::default(), [0.0; 2]);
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
fn on_skyline(sizes: &[Size], gaps: Size, width: f64) -> Packing {
    let mut packing = Packing::default();
    // From each x to the next, the first free y.
    let mut skyline: Vec<Point> = vec![[0.0, 0.0]];
    for size in sizes {
        let reach = size.width + gaps.width;
        let resting = |step: usize| {
            let x = skyline[step][0];
            [x, skyline[step..].iter().take_while(|over| over[0] < x + reach).map(|over| over[1]).fold(0.0, f64::max)]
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

impl Packing {
    fn add(&mut self, [x, y]: Point, size: Size) {
        self.corners.push([x, y]);
        self.size = Size::new(self.size.width.max(x + size.width), self.size.height.max(y + size.height));
    }
}
