//! A tree in whole units, with every y fixed. Only x is left to choose.

use foldhash::{HashMap, HashMapExt};

use super::cell_forest::CellForest;
use super::depths::{Depths, levels_spanned};
use super::lengths::{self, BranchLengths};
use super::sizes::CellSizes;
use super::{junction_labels, overlay, scale_bar};
use crate::geometry::Size;
use crate::graph::ResolvedGraph;
use crate::layout::packing::{Cells, Packing};
use crate::model::options::{Style, TreeOptions};
use crate::model::warning::WarningCode;
use crate::support::budget::{Budget, Stop};
use crate::support::error::{Error, and_more};
use crate::support::lists::{Lists, NONE};

/// With branch lengths, the gap below a box is only for its bar. A wider one would push more branches out of scale, and
/// with none the bar would merge with that of a junction below it.
const WIDEST_GAP_TO_SCALE: i64 = 16;

/// A node's cell holds the node and, above it, its edge with its label. Each list has the hidden root last.
pub struct Tree {
    pub plan: CellForest,
    pub cells: Cells,
    pub heights: Vec<i64>,
    /// Of each node itself.
    pub tops: Vec<i64>,
    /// The room for a label above each node.
    pub headroom: Vec<i64>,
    pub level_gap: i64,
    pub lengths: Option<BranchLengths>,
    /// Where tips are aligned although their branches have lengths: the tops that they would have had. Otherwise empty.
    pub branch_ends: Vec<i64>,
    /// Nothing stands under a leaf, so the leaves can be read as a list.
    pub lists_leaves: bool,
    /// Each band is one whole level.
    has_plain_levels: bool,
}

impl Tree {
    pub fn new(graph: &mut ResolvedGraph, options: &TreeOptions, style: Style) -> Result<Self, Error> {
        let plan = CellForest::new(graph, options)?;
        junction_labels::trim(graph, &plan);
        let mut sizes = CellSizes::new(graph, &plan);
        let mut lengths = BranchLengths::new(graph, &plan);
        warn_of_unused_levels(graph, options, lengths.is_some());
        let node_gap = style.node_gap.ceil() as i64;
        let mut level_gap = style.level_gap.ceil() as i64;

        let mut depths = match &mut lengths {
            Some(lengths) => {
                level_gap = level_gap.clamp(1, WIDEST_GAP_TO_SCALE);
                let wished_depth = match options.canvas {
                    Some(canvas) => {
                        lengths::depth_on(scale_bar::rest_of(canvas, graph), graph, &plan, &sizes, node_gap)
                    }
                    None => lengths.usual_depth(graph, &plan),
                };
                let least = Depths::below_parents(&plan, &sizes, level_gap, |_| 0, |_| 1);
                lengths.choose_scale(&plan, wished_depth, &least.tops);
                let depths = least.at_lengths(&plan, lengths);
                warn_of_long_branches(graph, &plan, lengths, &depths);
                depths
            }
            None => depths_by_levels(graph, &plan, &mut sizes, level_gap, options.align_levels),
        };
        let mut branch_ends = Vec::new();
        if options.align_leaves {
            let before = depths.tops.clone();
            depths.align_tips(&plan);
            if lengths.is_some() {
                branch_ends = before;
            } else if !options.align_levels {
                depths.lower_junctions(&plan, &before);
            }
        }
        let has_junctions = (0..plan.count()).any(|cell| plan.is_junction(cell));
        let lists_leaves = options.align_leaves || lengths.is_some() || has_junctions;
        if lists_leaves {
            depths.free_below_leaves(&plan);
        }
        let has_plain_levels = options.align_levels
            && !lists_leaves
            && plan.forest.stems.is_empty()
            && graph.edges.iter().all(|edge| edge.min_length() <= 1);

        let CellSizes { widths, heights, headroom } = sizes;
        let Depths { tops, bottoms } = depths;
        let cells = Cells { widths, bottoms, gap: node_gap };
        Ok(Self {
            plan,
            cells,
            heights,
            tops,
            headroom,
            level_gap,
            lengths,
            branch_ends,
            lists_leaves,
            has_plain_levels,
        })
    }

    /// The size of the drawing in rows, given its breadth.
    pub fn plain_size(&self, breadth: i64) -> Size {
        let mut depths = [0; 2];
        for cell in 0..self.plan.count() {
            let side = self.plan.side(cell);
            depths[side] = depths[side].max(self.cells.bottoms[cell] - self.level_gap);
        }
        Size::new(breadth as f64, (depths[0] + depths[1]) as f64)
    }

    /// As `Packing::new`, but with the two sides of each root in line.
    pub fn pack(
        &self,
        least_span: impl Fn(usize, usize) -> i64,
        mut on_neighbours: impl FnMut(usize, usize),
    ) -> Packing {
        let mut neighbours = Vec::new();
        let mut packing = Packing::new(&self.plan.forest, &self.cells, least_span, |left, right| {
            if self.plan.side(left) == self.plan.side(right) {
                on_neighbours(left, right);
                if self.plan.has_two_sides() {
                    neighbours.push([left, right]);
                }
            }
        });
        if self.plan.has_two_sides() {
            overlay::join_sides(&self.plan, &self.cells, &neighbours, &mut packing);
        }
        packing
    }

    /// The tidy packing, and the pairs of cells that are adjacent in some band, bottom up.
    pub fn tidy(&self) -> (Packing, Vec<[usize; 2]>) {
        let mut neighbours = Vec::with_capacity(self.heights.len());
        (self.pack(|_, _| 0, |left, right| neighbours.push([left, right])), neighbours)
    }

    /// The least breadth if no parent had to be centred.
    pub fn longest_chain(&self, neighbours: &[[usize; 2]]) -> i64 {
        let before = Lists::group(self.heights.len(), neighbours.iter().map(|&[a, b]| (b, a)));
        let mut rights = vec![0; self.heights.len()];
        for cell in 0..self.plan.count() {
            let left = before[cell].iter().map(|&other| rights[other] + self.cells.gap).max().unwrap_or(0);
            rights[cell] = left + self.cells.widths[cell];
        }
        rights.into_iter().max().unwrap_or(0)
    }

    /// For each cell, one chosen root among the subtrees that equal its own in shape, sizes and bands.
    pub fn twins(&self, budget: &Budget) -> Result<Vec<usize>, Stop> {
        let forest = &self.plan.forest;
        let mut twins = vec![NONE; self.heights.len()];
        // A subtree is interned a child at a time, so no key is longer than three values.
        let mut cells = HashMap::new();
        let mut extensions = HashMap::new();
        let mut chosen = Vec::new();
        for cell in (0..self.plan.count()).rev() {
            budget.spend(20)?;
            let fresh = cells.len() + extensions.len();
            let alone = (self.cells.widths[cell], self.heights[cell], forest.is_stem(cell));
            let mut shape = *cells.entry(alone).or_insert(fresh);
            for &child in &forest.children[cell] {
                let fresh = cells.len() + extensions.len();
                shape = *extensions.entry((shape, twins[child], self.own_band(child))).or_insert(fresh);
            }
            chosen.resize(cells.len() + extensions.len(), NONE);
            if chosen[shape] == NONE {
                chosen[shape] = cell;
            }
            twins[cell] = chosen[shape];
        }
        Ok(twins)
    }

    /// The height of a cell's band. `None` where that has no bearing on which cells of a subtree meet.
    fn own_band(&self, cell: usize) -> Option<i64> {
        let forest = &self.plan.forest;
        let is_endless = self.lists_leaves && forest.children[cell].is_empty() && !self.plan.roles[cell].is_staff;
        let band = self.cells.bottoms[cell] - self.cells.bottoms[forest.parent[cell]];
        if is_endless || self.has_plain_levels { None } else { Some(band) }
    }
}

fn depths_by_levels(
    graph: &ResolvedGraph,
    plan: &CellForest,
    sizes: &mut CellSizes,
    gap: i64,
    is_aligned: bool,
) -> Depths {
    let branch = |cell: usize| if plan.is_junction(plan.forest.parent[cell]) { gap } else { 0 };
    // A branch without a length can be as long as the label that stands on it. Even with no gap it has some length, or
    // the bar of a junction would merge with that of its parent.
    let shortest = i64::from(gap == 0);
    for cell in (0..plan.count()).filter(|&cell| plan.is_junction(cell) && !plan.is_root(cell)) {
        let lacking = junction_labels::branch_for(graph, plan.nodes[cell]).max(shortest) - branch(cell);
        sizes.headroom[cell] = sizes.headroom[cell].max(lacking);
    }
    let spanned = |cell: usize| levels_spanned(graph, plan, cell);
    let depths = Depths::below_parents(plan, sizes, gap, branch, spanned);
    if is_aligned { depths.in_levels(plan, sizes, gap, spanned) } else { depths }
}

fn warn_of_unused_levels(graph: &mut ResolvedGraph, options: &TreeOptions, has_lengths: bool) {
    if has_lengths && options.align_levels {
        graph.warn(WarningCode::OptionIgnored, "the branches have lengths, so `alignLevels` does not hold");
    }
    let is_unused = |min_length: u32| min_length == 0 || has_lengths && min_length != 1;
    if let Some(edge) = graph.edges.iter().position(|edge| is_unused(edge.min_length())) {
        let message = if has_lengths {
            "the branches have lengths, so `minLength` has no effect"
        } else {
            "a child is always below its parent in a tree, so a `minLength` of 0 was taken as 1"
        };
        graph.warn_at(graph.edge_pointer(edge) + "/minLength", WarningCode::ConstraintsIgnored, message);
    }
}

fn warn_of_long_branches(graph: &mut ResolvedGraph, plan: &CellForest, lengths: &BranchLengths, depths: &Depths) {
    // Both ends of a branch are rounded, which may make it a unit too short.
    let is_pushed = |&cell: &usize| plan.is_on_a_level(cell) && depths.tops[cell] > lengths.depth(cell) + 1;
    let mut pushed = (0..plan.count()).filter(is_pushed);
    let Some(cell) = pushed.next() else { return };
    let others = and_more(1 + pushed.count());
    let message = format!(
        "{}{others} is further from the root than its length, to clear the box or label above it; give inner nodes \
        the shape `point` and a width of 0",
        graph.name(plan.nodes[cell])
    );
    graph.warn_at(graph.edge_pointer(plan.edges[cell]), WarningCode::ConstraintsIgnored, message);
}
