//! How large tiles are.

use crate::geometry::{Size, round2};
use crate::graph::{ResolvedGraph, ResolvedNode};
use crate::layout::grid::start::largest_size;
use crate::text::{Holder, Label};

/// Enough to tell two tiles apart.
const TILE_GAP: f64 = 4.0;
/// Between tiles that edges join. It holds an arrowhead, and an edge that passes.
const GAP_FOR_EDGES: f64 = 32.0;
/// In a small cell the gap takes no more than this share, or a tile would be mostly gap.
const LARGEST_GAP_SHARE: f64 = 0.1;
const LARGEST_GAP_SHARE_FOR_EDGES: f64 = 0.45;
/// Round a tile's text, over both sides.
const PADDING: f64 = 12.0;
/// The least holds a code of three letters. Beyond the greatest, a long word is better shrunk.
const LEAST_SIDE: f64 = 40.0;
const LARGEST_SIDE: f64 = 116.0;
/// For the sake of the longest labels, a tile grows to no more than so many times what this share of them need. All tiles
/// would otherwise be half empty.
const MOST_GROWTH: f64 = 1.5;
const USUAL_SHARE: f64 = 0.9;
/// More lines than these fit no tile.
const MOST_LINES: usize = 12;
/// Of a large map, only about so many labels are measured.
const MOST_MEASURED: usize = 2000;

/// The side of a square that holds these labels, at the usual font size.
pub fn side_for<'a>(labels: impl ExactSizeIterator<Item = &'a str>) -> f64 {
    let stride = labels.len().div_ceil(MOST_MEASURED).max(1);
    let mut sides: Vec<f64> = labels.step_by(stride).map(side_for_one).collect();
    sides.sort_unstable_by(f64::total_cmp);
    let Some(&largest) = sides.last() else { return LEAST_SIDE };
    let usual = sides[(USUAL_SHARE * sides.len() as f64) as usize];
    let side = largest.min(MOST_GROWTH * usual).clamp(LEAST_SIDE, LARGEST_SIDE);
    // An even side puts centres on whole coordinates.
    2.0 * (side / 2.0).ceil()
}

/// The label is wrapped into about a square, with no word cut.
fn side_for_one(text: &str) -> f64 {
    /// Lines end where words do, so they need to be this much longer than a square's side.
    const RAGGEDNESS: f64 = 1.2;
    let font = Holder::Site.font();
    let line_width = RAGGEDNESS * (font.width(text) * font.line_height()).sqrt();
    let block = Label::plain(text).wrapped(font, line_width, f64::INFINITY, MOST_LINES).block(font);
    block.width.max(block.height) + PADDING
}

/// A cell that holds the labels, and any node that has a size of its own.
pub fn cell_for(graph: &ResolvedGraph) -> Size {
    let side = (graph.appearance.zoom() * side_for(graph.nodes.iter().map(|node| node.label))).ceil();
    let size = |node: &ResolvedNode| if node.can_be_filled() { Size::new(side, side) } else { node.size };
    let tile = largest_size(graph.nodes.iter().map(size));
    let gap = gap(!graph.edges.is_empty());
    Size::new(tile.width.ceil() + gap, tile.height.ceil() + gap)
}

/// Between tiles whose cell is chosen.
pub fn gap(has_edges: bool) -> f64 {
    if has_edges { GAP_FOR_EDGES } else { TILE_GAP }
}

/// The size of a tile in this cell.
pub fn tile_in(cell: Size, has_edges: bool) -> Size {
    let largest_share = if has_edges { LARGEST_GAP_SHARE_FOR_EDGES } else { LARGEST_GAP_SHARE };
    let gap = gap(has_edges).min(largest_share * cell.width.min(cell.height));
    Size::new(round2(cell.width - gap), round2(cell.height - gap))
}
