//! Boxes and routes for a tree that is stacked to fit a canvas.
//!
//! A node is stacked in one block with its assistants and their staff, who keep the places that they have in the plain
//! drawing. The two sides of a mind map are stacked separately, each for half the canvas.

use std::ops::Range;

use super::depths::levels_spanned;
use super::draw::{PlacedTree, SeenNode};
use super::shape::Tree;
use crate::geometry::path::Path;
use crate::geometry::{Rect, Size};
use crate::graph::ResolvedGraph;
use crate::layout::channels::{Gap, Turn, trunk};
use crate::layout::packing::stacking::{self, StackRoom, Stacked};
use crate::layout::packing::{Forest, LABEL_MARGIN, Packing};
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::options::Style;
use crate::support::budget::Budget;
use crate::support::lists::NONE;

/// What is stacked as one box.
#[derive(Clone, Copy)]
struct StackedBlock {
    /// That of its node.
    cell: usize,
    /// How far the staff reaches beyond that cell. Both sides get it, so that the node stays in the middle.
    margin: i64,
    /// From the block's top to the node's.
    lead: i64,
    /// The part of that which is for the label of its edge.
    headroom: i64,
    height: i64,
}

/// The near or the far side of a tree, stacked.
struct StackedSide {
    cells: Range<usize>,
    /// For each of those cells, the block that it is in.
    block_numbers: Vec<usize>,
    blocks: Vec<StackedBlock>,
    forest: Forest,
    stacked: Stacked,
}

/// `None` unless stacking is worth it beside the `plain` drawing.
pub fn sketch(
    graph: &ResolvedGraph,
    tree: &Tree,
    plain: &Packing,
    canvas: Size,
    style: Style,
    budget: &Budget,
) -> Option<Sketch> {
    let plan = &tree.plan;
    let plain_zoom = tree.plain_size(plain.breadth).zoom_to_fit(canvas);
    let is_too_wide = plain_zoom < 1.0 && plain_zoom * plain.breadth as f64 + 0.5 >= canvas.width;
    // Stacks would take leaves off their lines, and roots away from their copies.
    if !is_too_wide || tree.lists_leaves || plan.roots_and_copies().1.len() > 1 {
        return None;
    }
    let share = if plan.has_two_sides() { Size::new(canvas.width, canvas.height / 2.0) } else { canvas };
    let mut sides = vec![StackedSide::new(graph, tree, plain, 0..plan.first_mirrored, share, budget)?];
    let mut size = sides[0].stacked.size;
    if plan.has_two_sides() {
        let mut far = StackedSide::new(graph, tree, plain, plan.first_mirrored..plan.count(), share, budget)?;
        let shift = sides[0].left_of_node(0) - far.left_of_node(0);
        far.stacked.move_right(shift);
        let far_extent = Rect::new(shift as f64, size.height, far.stacked.size.width, far.stacked.size.height);
        size = far_extent.union(&Rect::new(0.0, 0.0, size.width, size.height)).size();
        sides.push(far);
    }
    if !stacking::is_worthwhile(size.zoom_to_fit(canvas), plain_zoom) {
        return None;
    }

    let mut lefts = Vec::with_capacity(plan.count());
    let mut tops = Vec::with_capacity(plan.count());
    for side in &sides {
        for (cell, &number) in side.cells.clone().zip(&side.block_numbers) {
            let block = side.blocks[number];
            lefts.push(side.left_of_node(number) + plain.lefts[cell] - plain.lefts[block.cell]);
            tops.push(side.stacked.tops[number] + block.lead + tree.tops[cell] - tree.tops[block.cell]);
        }
    }
    Some(PlacedTree::new(graph, tree, &lefts, &tops, style).into_sketch(|placed, cell| {
        if plan.roles[cell].is_staff {
            placed.edge_to(cell)
        } else {
            sides[plan.side(cell)].edge_to(cell, placed, graph, tree, style)
        }
    }))
}

impl StackedBlock {
    /// With its node alone.
    fn new(graph: &ResolvedGraph, tree: &Tree, cell: usize) -> Self {
        let label = match tree.plan.edges[cell] {
            NONE => None,
            edge => graph.turned_labels(edge),
        };
        let headroom = label.map_or(0, |label| (label.height + LABEL_MARGIN).ceil() as i64);
        let height = tree.heights[cell].max(1);
        let lead = headroom + (levels_spanned(graph, &tree.plan, cell) - 1) * (height + tree.level_gap);
        Self { cell, margin: 0, lead, headroom, height: lead + height }
    }

    /// Makes room for a stem, or one of the staff.
    fn hold(&mut self, cell: usize, tree: &Tree, plain: &Packing) {
        let right_of = |cell: usize| plain.lefts[cell] + tree.cells.widths[cell];
        let beyond = (plain.lefts[self.cell] - plain.lefts[cell]).max(right_of(cell) - right_of(self.cell));
        self.margin = self.margin.max(beyond);
        // Below the staff, the stem may have to step aside to a trunk.
        let bottom = tree.tops[cell] + tree.heights[cell] + (tree.level_gap / 2).max(1);
        self.height = self.height.max(self.lead + bottom - tree.tops[self.cell]);
    }
}

impl StackedSide {
    fn new(
        graph: &ResolvedGraph,
        tree: &Tree,
        plain: &Packing,
        cells: Range<usize>,
        canvas: Size,
        budget: &Budget,
    ) -> Option<Self> {
        let plan = &tree.plan;
        let mut blocks: Vec<StackedBlock> = Vec::new();
        let mut block_numbers = Vec::with_capacity(cells.len());
        let mut pairs = Vec::new();
        for cell in cells.clone() {
            let above = if plan.is_root(cell) { NONE } else { block_numbers[plan.forest.parent[cell] - cells.start] };
            if !plan.is_on_a_level(cell) {
                blocks[above].hold(cell, tree, plain);
                block_numbers.push(above);
                continue;
            }
            if above != NONE {
                pairs.push((above, blocks.len()));
            }
            block_numbers.push(blocks.len());
            blocks.push(StackedBlock::new(graph, tree, cell));
        }

        let forest = Forest::new(blocks.len(), pairs.iter().copied());
        let width = |block: &StackedBlock| tree.cells.widths[block.cell] + 2 * block.margin;
        let widths: Vec<i64> = blocks.iter().map(width).chain([0]).collect();
        let heights: Vec<i64> = blocks.iter().map(|block| block.height).chain([0]).collect();
        let room = StackRoom {
            forest: &forest,
            widths: &widths,
            heights: &heights,
            node_gap: tree.cells.gap,
            level_gap: tree.level_gap,
            stack_gap: tree.cells.gap,
            has_rows: true,
        };
        let stacked = stacking::fit(&room, canvas, budget)?;
        Some(Self { cells, block_numbers, blocks, forest, stacked })
    }

    /// The left side of the cell of a block's node.
    fn left_of_node(&self, block: usize) -> i64 {
        self.stacked.lefts[block] + self.blocks[block].margin
    }

    fn edge_to(
        &self,
        cell: usize,
        placed: &PlacedTree,
        graph: &ResolvedGraph,
        tree: &Tree,
        style: Style,
    ) -> SketchedEdge {
        let stacked = &self.stacked;
        let block = self.block_numbers[cell - self.cells.start];
        let parent = self.forest.parent[block];
        let source = placed.node_of(self.blocks[parent].cell);
        let SeenNode { room, outline } = placed.node_of(cell);
        let is_labelled = graph.edges[tree.plan.edges[cell]].labels.is_some();
        let below = (stacked.tops[parent] + self.blocks[parent].height) as f64;

        let stem = source.room.centre()[0];
        let mut upper = stacked.outlets[parent].map_or(stem, |x| x as f64);
        let mut route = if tree.plan.forest.is_stem(tree.plan.forest.parent[cell]) {
            Path::through([source.outline.bottom_at(&source.room, stem), [stem, below], [upper, below]])
        } else {
            let [left, right] = source.outline.span([source.room.x, source.room.right()]);
            upper = upper.clamp(left, right);
            Path::through([source.outline.bottom_at(&source.room, upper)])
        };

        let row_trunk = stacked.row_trunks[block];
        let trunk = stacked.trunks[block].or(row_trunk).map(|x| x as f64);
        let is_only = self.forest.children[parent].len() == 1;
        let centre = match is_labelled || trunk.is_some() {
            false if is_only && (upper - room.centre()[0]).abs() < 0.4 * outline.own_box(&room).width => upper,
            is_fixed => outline.aligned(room.centre()[0], room.width, upper, is_fixed),
        };
        let gap = Gap { top: below, bottom: below + tree.level_gap as f64 };
        gap.cross(&mut route, upper, trunk.unwrap_or(centre), style.edges, Turn::MIDDLE);

        let StackedBlock { lead, headroom, .. } = self.blocks[block];
        let label_top = (stacked.tops[block] + lead - headroom) as f64;
        match trunk {
            Some(x) => {
                let row_bar = row_trunk.map(|_| (stacked.tops[block] - tree.cells.gap / 2) as f64);
                let above = row_bar.or(is_labelled.then_some(label_top));
                route = trunk::branch(route, x, above, (outline, &room), style.edges);
            }
            None => route.line_to(outline.top_at(&room, centre)),
        }
        let label_y = label_top + (headroom as f64 - LABEL_MARGIN / 2.0) / 2.0;
        SketchedEdge {
            route,
            label_centre: is_labelled.then(|| [placed.middle(cell), label_y]),
            ..SketchedEdge::default()
        }
    }
}
