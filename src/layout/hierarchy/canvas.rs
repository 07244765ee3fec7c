//! Stacks a hierarchy to fit a canvas, in whole rows, so that links can still run in the gaps between them.

use super::draw::{self, Placement};
use super::measures::Measures;
use super::spanning::SpanningForest;
use crate::geometry::Size;
use crate::graph::ResolvedGraph;
use crate::layout::packing::stacking::{self, StackRoom};
use crate::layout::sketch::Sketch;
use crate::model::options::Style;
use crate::support::budget::Budget;

const TRIES: usize = 3;

/// The `plain` drawing, or a stacked one if that is worth it.
pub fn fit(
    graph: &ResolvedGraph,
    spanning: &SpanningForest,
    measures: &Measures,
    plain: Sketch,
    (canvas, style): (Size, Style),
    budget: &Budget,
) -> Sketch {
    let size = |sketch: &Sketch| sketch.extent(|edge| graph.edges[edge].label_sizes(style.direction)).size();
    let plain_size = size(&plain);
    if plain_size.width <= canvas.width || plain_size.width * canvas.height < plain_size.height * canvas.width {
        return plain;
    }
    let count = measures.sizes.len();
    let gap = (style.level_gap.ceil() as i64).max(1);
    let mut height = (measures.sizes.iter().map(|size| size.height).sum::<f64>() / count as f64).ceil() as i64 + 1;
    // The cell of a child with a `minLength` includes the empty rows above it.
    let is_root = |node: usize| spanning.forest.parent[node] == spanning.forest.root();
    let skipped: Vec<i64> =
        (0..count).map(|node| if is_root(node) { 0 } else { spanning.levels_skipped(node) as i64 }).collect();
    let mut best: Option<(f64, Sketch)> = None;
    for _ in 0..TRIES {
        let heights: Vec<i64> = skipped.iter().map(|rows| height + rows * (height + gap)).chain([0]).collect();
        let room = StackRoom {
            forest: &spanning.forest,
            widths: &measures.cells.widths,
            heights: &heights,
            node_gap: measures.cells.gap,
            level_gap: gap,
            stack_gap: gap,
            has_rows: false,
        };
        let Some(stacked) = stacking::fit(&room, canvas, budget) else { break };
        let rows: Vec<usize> =
            (0..count).map(|node| (stacked.tops[node] / (height + gap) + skipped[node]) as usize).collect();
        let row_count = rows.iter().max().map_or(1, |last| last + 1);
        let placement = Placement { rows, lefts: stacked.lefts, trunks: stacked.trunks, outlets: stacked.outlets };
        // One that is past a size limit is simply no candidate.
        let Ok(sketch) = draw::sketch(graph, spanning, measures, placement, style) else { break };
        let drawn = size(&sketch);
        let zoom = drawn.zoom_to_fit(canvas);
        best = best.filter(|&(best, _)| best >= zoom).or(Some((zoom, sketch)));
        // Tall nodes and the tracks of links make rows higher than was assumed.
        let real = ((drawn.height + gap as f64) / row_count as f64).ceil() as i64 - gap;
        if zoom >= 1.0 || real <= height {
            break;
        }
        height = real;
    }
    best.filter(|&(zoom, _)| stacking::is_worthwhile(zoom, plain_size.zoom_to_fit(canvas)))
        .map_or(plain, |(_, sketch)| sketch)
}
