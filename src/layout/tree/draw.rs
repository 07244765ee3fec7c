//! Boxes and routes for a packed tree. The gap below a parent is free over its children's whole span, so each family's
//! edges stay in it and meet nothing.
//!
//! The far side of a mind map is drawn downwards too, and then mirrored in the line y = 0, which is the roots' top.

use super::cell_forest::CellKind;
use super::shape::Tree;
use crate::geometry::direction::Direction;
use crate::geometry::outline::Outline;
use crate::geometry::path::{ARC_CONTROL, Path};
use crate::geometry::{Point, Rect, Size, between};
use crate::graph::ResolvedGraph;
use crate::layout::channels::{Gap, Turn, trunk};
use crate::layout::packing::LABEL_MARGIN;
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::options::{EdgeStyle, Style};
use crate::support::lists::NONE;

/// A curve out of a junction is no deeper, so that the rest of a long branch is a line whose length can be judged.
const DEEPEST_CURVE: i64 = 24;

/// A node as the side that is being drawn sees it.
pub struct SeenNode {
    pub room: Rect,
    pub outline: Outline,
}

/// A tree with a place for each cell.
pub struct PlacedTree<'a> {
    graph: &'a ResolvedGraph<'a>,
    tree: &'a Tree,
    style: Style,
    lefts: &'a [i64],
    tops: &'a [i64],
    /// For each node.
    rooms: Vec<Rect>,
    /// For each junction, how deep its edges may slant. Empty if none does.
    fork_depths: Vec<i64>,
}

pub fn sketch(graph: &ResolvedGraph, tree: &Tree, lefts: &[i64], style: Style) -> Sketch {
    PlacedTree::new(graph, tree, lefts, &tree.tops, style).into_sketch(PlacedTree::edge_to)
}

fn mirrored([x, y]: Point) -> Point {
    [x, -y]
}

impl<'a> PlacedTree<'a> {
    pub fn new(graph: &'a ResolvedGraph, tree: &'a Tree, lefts: &'a [i64], tops: &'a [i64], style: Style) -> Self {
        let rooms = vec![Rect::default(); graph.nodes.len()];
        let mut placed = Self { graph, tree, style, lefts, tops, rooms, fork_depths: fork_depths(tree, style) };
        let sizes = graph.turned_rooms();
        for cell in (0..tree.plan.count()).filter(|&cell| tree.plan.holds_its_node(cell)) {
            let node = tree.plan.nodes[cell];
            let room = placed.room(cell, sizes[node]);
            placed.rooms[node] = if tree.plan.is_mirrored(cell) { room.mapped(mirrored) } else { room };
        }
        placed
    }

    /// `edge_to` draws the edge that leads to a cell.
    pub fn into_sketch(self, edge_to: impl Fn(&Self, usize) -> SketchedEdge) -> Sketch {
        let plan = &self.tree.plan;
        let mut edges = vec![SketchedEdge::default(); self.graph.edges.len()];
        for cell in (0..plan.count()).filter(|&cell| plan.edges[cell] != NONE) {
            let mut edge = edge_to(&self, cell);
            if plan.is_mirrored(cell) {
                edge.route = edge.route.mapped(mirrored);
                edge = edge.with_marks_moved(mirrored);
            }
            edges[plan.edges[cell]] = edge;
        }
        Sketch::of_rooms(self.graph, self.rooms, edges)
    }

    /// Where the cell's side points in the finished drawing.
    fn direction(&self, cell: usize) -> Direction {
        if self.tree.plan.is_mirrored(cell) { self.style.direction.opposite() } else { self.style.direction }
    }

    /// In the middle of the cell's width.
    fn room(&self, cell: usize, size: Size) -> Rect {
        let width = self.tree.cells.widths[cell];
        let top = self.tops[cell] as f64;
        if self.tree.plan.is_junction(cell) {
            return Rect::centred([(self.lefts[cell] + width / 2) as f64, top], size);
        }
        let x = self.lefts[cell] + (width - (size.width.ceil() as i64).max(1)) / 2;
        // The side that will be the top or left has to be the one on a whole coordinate.
        let spare =
            if self.direction(cell).is_backwards() { self.tree.heights[cell] as f64 - size.height } else { 0.0 };
        Rect::new(x as f64, top + spare, size.width, size.height)
    }

    /// The node of a cell. For a stem, that is the one from which it hangs.
    pub fn node_of(&self, cell: usize) -> SeenNode {
        let node = self.tree.plan.nodes[cell];
        let room = if self.tree.plan.is_mirrored(cell) { self.rooms[node].mapped(mirrored) } else { self.rooms[node] };
        SeenNode { room, outline: self.graph.outline(node).pointing(self.direction(cell)) }
    }

    pub fn edge_to(&self, cell: usize) -> SketchedEdge {
        let tree = self.tree;
        let edge = tree.plan.edges[cell];
        let parent = tree.plan.forest.parent[cell];
        let source = self.node_of(parent);
        let SeenNode { room, outline } = self.node_of(cell);
        let outlet = source.outline.bottom_at(&source.room, source.room.centre()[0]);
        let upper = outlet[0];
        let is_labelled = self.graph.edges[edge].labels.is_some();
        let label_top = (self.tops[cell] - tree.headroom[cell]) as f64;

        let mut route = Path::through([outlet]);
        if tree.plan.roles[cell].kind == CellKind::Assistant {
            // A label is reached from above, in the half of the gap that the assistant leaves free.
            let has_label = is_labelled || self.graph.nodes[tree.plan.nodes[cell]].outer_label_size().is_some();
            let above = has_label.then_some(label_top - tree.level_gap as f64 / 4.0);
            route = trunk::branch(route, upper, above, (outline, &room), self.style.edges);
        } else if tree.plan.is_junction(parent) {
            let lower = outline.aligned(room.centre()[0], room.width, upper, true);
            self.fork(&mut route, parent, lower);
            route.line_to(outline.top_at(&room, lower));
        } else {
            let lower = outline.aligned(room.centre()[0], room.width, upper, is_labelled);
            let bottom = (self.tops[parent] + tree.cells.bottoms[parent] - tree.tops[parent]) as f64;
            let gap = Gap { top: bottom - tree.level_gap as f64, bottom };
            gap.cross(&mut route, upper, lower, self.style.edges, Turn::MIDDLE);
            route.line_to(outline.top_at(&room, lower));
        }
        let label_y = label_top + (tree.headroom[cell] as f64 - LABEL_MARGIN) / 2.0;
        let label_centre = self.graph.turned_labels(edge).map(|_| [self.middle(cell), label_y]);
        SketchedEdge { route, label_centre, ..SketchedEdge::default() }
    }

    pub fn middle(&self, cell: usize) -> f64 {
        self.lefts[cell] as f64 + self.tree.cells.widths[cell] as f64 / 2.0
    }

    /// Extends a route from a junction to x = `lower`. An orthogonal one goes sideways at once, so that all of its way
    /// down shows the length of the branch.
    fn fork(&self, route: &mut Path, junction: usize, lower: f64) {
        let start = route.end();
        let corner = [lower, start[1]];
        let end = [lower, start[1] + self.fork_depths.get(junction).copied().unwrap_or(0) as f64];
        if self.style.edges == EdgeStyle::Curved && corner != start && corner != end {
            route.curve_to([between(start, corner, ARC_CONTROL), between(end, corner, ARC_CONTROL)], end);
        } else {
            route.line_to(end);
        }
    }
}

/// Down to its highest child, nothing but its own edges is below a junction.
fn fork_depths(tree: &Tree, style: Style) -> Vec<i64> {
    if !tree.lists_leaves || style.edges == EdgeStyle::Orthogonal {
        return Vec::new();
    }
    let ends = if tree.branch_ends.is_empty() { &tree.tops } else { &tree.branch_ends };
    let mut depths = Vec::with_capacity(tree.plan.count());
    for cell in 0..tree.plan.count() {
        let highest = tree.plan.forest.children[cell].iter().map(|&child| ends[child] - tree.headroom[child]).min();
        let depth = highest.map_or(0, |top| top - tree.tops[cell]);
        depths.push(if style.edges == EdgeStyle::Curved { depth.min(DEEPEST_CURVE) } else { depth });
    }
    depths
}
