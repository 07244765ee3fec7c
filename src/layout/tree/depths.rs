//! Fixes every y before any x is chosen: by the paper's rule B1, or by branch lengths.
//!
//! A cell's band reaches from its parent's bottom to its own. Guarantees: each box is followed by the level gap within
//! its band. That keeps the gap below a parent free over the whole span of its children.

use std::collections::BTreeMap;

use super::cell_forest::{CellForest, CellKind};
use super::lengths::BranchLengths;
use super::sizes::CellSizes;
use crate::graph::ResolvedGraph;
use crate::model::look::LONGEST_MIN_LENGTH;
use crate::support::lists::NONE;

/// Each list has the hidden root last.
pub struct Depths {
    /// Of the node itself, below the label of its edge.
    pub tops: Vec<i64>,
    pub bottoms: Vec<i64>,
}

/// What the cells on one level need.
#[derive(Clone, Copy, Default)]
struct LevelRoom {
    headroom: i64,
    tallest: i64,
    /// For the rows of assistants below it.
    stems: i64,
    top: i64,
    bottom: i64,
}

/// How many levels a cell is below its parent.
pub fn levels_spanned(graph: &ResolvedGraph, plan: &CellForest, cell: usize) -> i64 {
    match plan.edges[cell] {
        NONE => 1,
        edge => graph.edges[edge].min_length().clamp(1, LONGEST_MIN_LENGTH).into(),
    }
}

impl Depths {
    /// B1a: a child is `gap` below its parent. `spanned` tells by how many levels, and a level that a child skips is as
    /// tall as the tallest of its family. A junction has no gap in its band, so its children have `branch` above them.
    pub fn below_parents(
        plan: &CellForest,
        sizes: &CellSizes,
        gap: i64,
        branch: impl Fn(usize) -> i64,
        spanned: impl Fn(usize) -> i64,
    ) -> Self {
        let forest = &plan.forest;
        // At first both are counted from the parent's bottom.
        let mut tops = vec![0; plan.count() + 1];
        let mut bottoms = vec![0; plan.count() + 1];
        // From a cell's bottom to the lowest one below it.
        let mut reaches = vec![0; plan.count() + 1];
        for &parent in forest.preorder.iter().rev() {
            let family = &forest.children[parent];
            let level = family.iter().map(|&child| sizes.heights[child]).max().unwrap_or(0) + gap;
            for &child in family.iter().filter(|&&child| !forest.is_stem(child)) {
                let kind = plan.roles[child].kind;
                // An assistant has no bar above it, so it needs only half the gap.
                let start = if kind == CellKind::Assistant { -(gap / 2) } else { branch(child) };
                tops[child] = start + (spanned(child) - 1) * level + sizes.headroom[child];
                bottoms[child] = tops[child];
                if kind != CellKind::Junction {
                    bottoms[child] += (sizes.heights[child] + gap).max(1);
                }
                reaches[parent] = reaches[parent].max(bottoms[child] + reaches[child]);
            }
            if let Some(stem) = forest.stem_below(parent) {
                bottoms[stem] = reaches[parent];
                reaches[parent] += reaches[stem];
            }
        }
        for cell in 0..plan.count() {
            let start = bottoms[forest.parent[cell]];
            tops[cell] += start;
            bottoms[cell] += start;
        }
        Self { tops, bottoms }
    }

    /// Moves each cell that is on a level to its distance from the root, or as near as its parent allows. Stems and staff go along with
    /// their node.
    pub fn at_lengths(&self, plan: &CellForest, lengths: &BranchLengths) -> Self {
        let mut moves = vec![0; plan.count() + 1];
        for cell in 0..plan.count() {
            moves[cell] = moves[plan.forest.parent[cell]];
            if plan.is_on_a_level(cell) {
                moves[cell] = moves[cell].max(lengths.depth(cell) - self.tops[cell]);
            }
        }
        let moved = |values: &[i64]| values.iter().zip(&moves).map(|(value, by)| value + by).collect();
        Self { tops: moved(&self.tops), bottoms: moved(&self.bottoms) }
    }

    /// B1b: equal depth, equal y. Each side has levels of its own, and a level that is empty is as tall as the one
    /// above it. `sizes` gets the headroom of the levels.
    pub fn in_levels(
        &self,
        plan: &CellForest,
        sizes: &mut CellSizes,
        gap: i64,
        spanned: impl Fn(usize) -> i64,
    ) -> Self {
        let forest = &plan.forest;
        let mut numbers = vec![0; plan.count() + 1];
        let mut sides: [BTreeMap<i64, LevelRoom>; 2] = Default::default();
        // From the bottom of a node to that of its last stem so far.
        let mut stems = vec![0; plan.count() + 1];
        for cell in (0..plan.count()).filter(|&cell| !plan.roles[cell].is_staff) {
            let parent = forest.parent[cell];
            numbers[cell] = numbers[parent];
            if forest.is_stem(cell) {
                stems[cell] = stems[parent] + self.bottoms[cell] - self.bottoms[parent];
            } else {
                numbers[cell] += spanned(cell);
            }
            let level = sides[plan.side(cell)].entry(numbers[cell]).or_default();
            level.headroom = level.headroom.max(sizes.headroom[cell]);
            level.tallest = level.tallest.max(sizes.heights[cell]);
            level.stems = level.stems.max(stems[cell]);
        }
        for levels in &mut sides {
            let mut above = LevelRoom::default();
            let mut next_number = 1;
            for (&number, level) in levels {
                level.top = above.bottom + (number - next_number) * (above.tallest + gap) + level.headroom;
                level.bottom = level.top + (level.tallest + gap).max(1) + level.stems;
                above = *level;
                next_number = number + 1;
            }
        }

        let mut tops = vec![0; plan.count() + 1];
        let mut bottoms = vec![0; plan.count() + 1];
        for cell in 0..plan.count() {
            let parent = forest.parent[cell];
            let moved_by = bottoms[parent] - self.bottoms[parent];
            tops[cell] = self.tops[cell] + moved_by;
            bottoms[cell] = self.bottoms[cell] + moved_by;
            if plan.roles[cell].is_staff {
                continue;
            }
            let level = sides[plan.side(cell)][&numbers[cell]];
            if !forest.is_stem(cell) {
                tops[cell] = level.top;
                sizes.headroom[cell] = level.headroom;
            }
            if plan.is_junction(cell) {
                bottoms[cell] = level.top;
            } else if forest.stem_below(cell).is_none() {
                bottoms[cell] = level.bottom;
            } else if !forest.is_stem(cell) {
                bottoms[cell] = level.bottom - level.stems;
            }
        }
        Self { tops, bottoms }
    }

    /// Moves the tips of each side down to the lowest of them.
    pub fn align_tips(&mut self, plan: &CellForest) {
        let tips = || (0..plan.count()).filter(|&cell| plan.is_tip(cell));
        let mut lines = [0; 2];
        for tip in tips() {
            lines[plan.side(tip)] = self.tops[tip].max(lines[plan.side(tip)]);
        }
        for tip in tips() {
            self.bottoms[tip] += lines[plan.side(tip)] - self.tops[tip];
            self.tops[tip] = lines[plan.side(tip)];
        }
    }

    /// Moves each junction down as far as its children have gone since `before`, so that forks stay near their tips.
    pub fn lower_junctions(&mut self, plan: &CellForest, before: &[i64]) {
        for cell in (0..plan.count()).rev().filter(|&cell| plan.is_junction(cell) && !plan.is_root(cell)) {
            let moves = plan.forest.children[cell].iter().map(|&child| self.tops[child] - before[child]);
            let least = moves.min().unwrap_or(0);
            self.tops[cell] += least;
            self.bottoms[cell] += least;
        }
    }

    /// Lets the band of each leaf but the staff reach below all others, so that nothing stands under a leaf.
    pub fn free_below_leaves(&mut self, plan: &CellForest) {
        let end = self.bottoms.iter().copied().max().unwrap_or(0) + 1;
        for cell in 0..plan.count() {
            if plan.forest.children[cell].is_empty() && !plan.roles[cell].is_staff {
                self.bottoms[cell] = end;
            }
        }
    }
}
