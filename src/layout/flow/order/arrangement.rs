//! An order that is being improved. Changes are made on trial, and then kept or taken back.

use super::ordering_graph::OrderingGraph;
use super::two_layer::TwoLayerArrangement;
use crate::geometry::axes::UpDown;
use crate::layout::flow::layered_graph::Rows;
use crate::support::budget::{Budget, Stop};

#[derive(Clone)]
pub struct Order {
    pub rows: Rows,
    pub levels: Vec<usize>,
    pub crossings: u64,
}

impl Order {
    /// The vertices and dummy vertices in all rows.
    pub fn item_count(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }
}

/// The level that a vertex had before a trial.
struct SavedLevel {
    vertex: usize,
    level: usize,
}

/// A crossing is as bad as edges that are this many levels longer. More gives fewer crossings and longer edges.
pub const CROSSING_COST: i64 = 8;

/// What a trial added.
#[derive(Debug, Clone, Copy, Default)]
pub struct Change {
    pub crossings: i64,
    /// Of all arcs, in levels.
    pub length: i64,
    /// Over the side limit, in all rows.
    pub excess: i64,
}

pub struct Arrangement<'a> {
    pub graph: &'a OrderingGraph<'a>,
    pub budget: &'a Budget,
    /// Its crossings are those before the trial.
    pub order: Order,
    /// Which vertices and arcs are in the rows. During a trial, some may be lifted out.
    pub has_vertex: Vec<bool>,
    pub is_drawn: Vec<bool>,
    /// Each gap's crossings before the trial.
    pub gap_crossings: Vec<u64>,
    /// How wide either side of the main path should be at most.
    pub side_limit: Option<i64>,
    gaps: Vec<TwoLayerArrangement>,
    is_stale: Vec<bool>,
    saved_rows: Rows,
    is_saved: Vec<bool>,
    touched: Vec<usize>,
    saved_levels: Vec<SavedLevel>,
    recounted: Vec<usize>,
    places: Vec<u32>,
}

impl<'a> Arrangement<'a> {
    pub fn new(graph: &'a OrderingGraph, order: Order, budget: &'a Budget) -> Self {
        let levels = order.rows.len();
        let gaps = levels - 1;
        Self {
            graph,
            budget,
            order,
            has_vertex: vec![true; graph.vertices],
            is_drawn: vec![true; graph.ends.len()],
            gap_crossings: vec![0; gaps],
            side_limit: None,
            gaps: std::iter::repeat_with(TwoLayerArrangement::default).take(gaps).collect(),
            is_stale: vec![true; gaps],
            saved_rows: vec![Vec::new(); levels],
            is_saved: vec![false; levels],
            touched: Vec::new(),
            saved_levels: Vec::new(),
            recounted: Vec::new(),
            places: vec![0; graph.ends.len()],
        }
    }

    /// Starts again from another order of the same levels.
    pub fn load(&mut self, order: &Order) -> Result<(), Stop> {
        self.order.rows.clone_from(&order.rows);
        self.order.levels.clone_from(&order.levels);
        self.order.crossings = order.crossings;
        self.is_stale.fill(true);
        for gap in 0..self.gaps.len() {
            self.gap_crossings[gap] = self.refresh(gap)?.crossings;
        }
        Ok(())
    }

    /// Brings a gap's two-layer arrangement up to date, and charges for one pass through it.
    #[inline]
    pub fn refresh(&mut self, gap: usize) -> Result<&TwoLayerArrangement, Stop> {
        let two_layer = &mut self.gaps[gap];
        let is_stale = std::mem::take(&mut self.is_stale[gap]);
        if is_stale {
            let rows = &self.order.rows;
            two_layer.build(self.graph, &rows[gap], &rows[gap + 1], &self.is_drawn, &mut self.places);
        }
        self.budget.spend(two_layer.work() * if is_stale { 2 } else { 1 })?;
        Ok(two_layer)
    }

    /// A vertex's place in its row.
    pub fn place_of(&self, vertex: usize) -> usize {
        self.order.rows[self.order.levels[vertex]].iter().position(|&key| key as usize == vertex).unwrap_or(0)
    }

    /// The levels of an arc's ends.
    #[inline]
    pub fn levels_of(&self, arc: u32) -> UpDown<usize> {
        self.graph.ends[arc as usize].map(|end| self.order.levels[end])
    }

    pub fn is_near_crossing(&self, vertex: usize) -> bool {
        self.gap_crossings[self.gaps_beside(self.order.levels[vertex])].iter().any(|&crossings| crossings > 0)
    }

    /// A row to change as part of the trial.
    pub fn row_mut(&mut self, level: usize) -> &mut Vec<u32> {
        if !self.is_saved[level] {
            self.is_saved[level] = true;
            self.saved_rows[level].clone_from(&self.order.rows[level]);
            self.touched.push(level);
        }
        self.mark_stale(level);
        &mut self.order.rows[level]
    }

    fn gaps_beside(&self, level: usize) -> std::ops::Range<usize> {
        level.saturating_sub(1)..(level + 1).min(self.gaps.len())
    }

    fn mark_stale(&mut self, level: usize) {
        for gap in self.gaps_beside(level) {
            self.is_stale[gap] = true;
        }
    }

    pub fn set_level(&mut self, vertex: usize, level: usize) {
        self.saved_levels.push(SavedLevel { vertex, level: self.order.levels[vertex] });
        self.order.levels[vertex] = level;
    }

    /// Takes a vertex and its arcs out of the rows.
    pub fn lift(&mut self, vertex: usize) {
        let graph = self.graph;
        let mut top = self.order.levels[vertex];
        let mut bottom = top;
        self.has_vertex[vertex] = false;
        for &arc in graph.arcs.up[vertex].iter().chain(&graph.arcs.down[vertex]) {
            if self.is_drawn[arc as usize] {
                self.is_drawn[arc as usize] = false;
                let levels = self.levels_of(arc);
                top = top.min(levels.up + 1);
                bottom = bottom.max(levels.down - 1);
            }
        }
        let is_drawn = std::mem::take(&mut self.is_drawn);
        for level in top..=bottom {
            self.row_mut(level)
                .retain(|&key| graph.arc_of_key(key).map_or(key as usize != vertex, |arc| is_drawn[arc]));
        }
        self.is_drawn = is_drawn;
    }

    /// Takes an arc's dummy vertices out of the rows.
    pub fn lift_arc(&mut self, arc: u32) {
        let key = self.graph.key_of_arc(arc);
        let levels = self.levels_of(arc);
        self.is_drawn[arc as usize] = false;
        for level in levels.up + 1..levels.down {
            self.row_mut(level).retain(|&other| other != key);
        }
    }

    /// Runs `change` on trial, and keeps it unless it does harm.
    pub fn improve(&mut self, change: impl FnOnce(&mut Self) -> Result<(), Stop>) -> Result<(), Stop> {
        self.attempt(change, |_, change| change.excess <= 0 && change.crossings * CROSSING_COST + change.length <= 0)?;
        Ok(())
    }

    /// Runs `change` on trial, and keeps it if `accept` likes the result. Returns whether it did. If the budget ends
    /// meanwhile, the order is as before, and nothing else is of further use.
    pub fn attempt(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), Stop>,
        accept: impl FnOnce(&Order, Change) -> bool,
    ) -> Result<bool, Stop> {
        let changes = change(self).and_then(|()| self.recount());
        let kept = changes.ok().filter(|&change| accept(&self.order, change));
        if let Some(change) = kept {
            self.order.crossings = self.order.crossings.saturating_add_signed(change.crossings);
            for &gap in &self.recounted {
                self.gap_crossings[gap] = self.gaps[gap].crossings;
            }
            self.saved_levels.clear();
        }
        while let Some(level) = self.touched.pop() {
            self.is_saved[level] = false;
            if kept.is_none() {
                std::mem::swap(&mut self.order.rows[level], &mut self.saved_rows[level]);
                self.mark_stale(level);
            }
        }
        while let Some(SavedLevel { vertex, level }) = self.saved_levels.pop() {
            self.order.levels[vertex] = level;
        }
        changes.map(|_| kept.is_some())
    }

    fn recount(&mut self) -> Result<Change, Stop> {
        self.recounted.clear();
        let mut change = Change::default();
        for &level in &self.touched {
            self.graph.constraints.enforce(level, &mut self.order.rows[level]);
            let (row, before) = (&self.order.rows[level], &self.saved_rows[level]);
            if row != before {
                change.length += row.len() as i64 - before.len() as i64;
                change.excess +=
                    self.side_limit.map_or(0, |limit| self.graph.excess(row, limit) - self.graph.excess(before, limit));
                self.recounted.extend(self.gaps_beside(level));
            }
        }
        self.recounted.sort_unstable();
        self.recounted.dedup();
        for place in 0..self.recounted.len() {
            let gap = self.recounted[place];
            self.is_stale[gap] = true;
            change.crossings += self.refresh(gap)?.crossings as i64 - self.gap_crossings[gap] as i64;
        }
        self.budget.spend(10)?;
        Ok(change)
    }
}
