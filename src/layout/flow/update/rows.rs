//! Where the rows of an update were, and where the edges passed them.

use std::cmp::Reverse;

use super::levels;
use crate::geometry::direction::Direction;
use crate::geometry::{Point, between};
use crate::layout::flow::graph::{FlowEdge, FlowGraph};
use crate::layout::flow::heights::{KeptHeights, KeptRow, PinnedHeight};
use crate::layout::flow::proper::ProperLayering;
use crate::layout::flow::rank::HeldLevels;
use crate::layout::flow::settings::Settings;
use crate::support::sort::SharedSort;

/// The heights that the rows had in the earlier drawing. `None` unless this is an update.
pub fn heights_to_keep(layering: &ProperLayering, settings: &Settings) -> Option<KeptHeights> {
    let update = settings.update?;
    let row_of = |node: usize| layering.row_of(layering.vertex_entries[node]);
    let previous = PreviousRows::new(layering.graph, layering.rows.len(), row_of);
    let mut rows = previous.of_row;
    let pinned = pinned_heights(layering, &previous.held, &mut rows);
    Some(KeptHeights {
        anchors: (0..previous.stays.len()).filter(|&node| previous.stays[node]).map(row_of).collect(),
        rows,
        slack: if update.keeps_gaps || !pinned.is_empty() { f64::MAX } else { settings.style.level_gap },
        holds_all_tracks: update.is_unchanged,
        pinned,
    })
}

/// A row that has pinned nodes and stands for no level of theirs gets the height of the first.
fn pinned_heights(layering: &ProperLayering, held: &HeldLevels, rows: &mut [Option<KeptRow>]) -> Vec<PinnedHeight> {
    let mut pinned: Vec<PinnedHeight> = Vec::new();
    for (index, entry) in layering.entries().iter().enumerate() {
        let Some(node) = layering.pinned_node(index) else { continue };
        let Some([_, y]) = layering.graph.nodes[node].pinned_centre() else { continue };
        let Some(level) = held.of_node(node) else { continue };
        let is_first = pinned.last().is_none_or(|last| last.row != entry.row);
        let row = rows[entry.row].get_or_insert(KeptRow { y, level });
        if is_first && row.level != level {
            *row = KeptRow { y, level };
        }
        pinned.push(PinnedHeight { entry: index, row: entry.row, row_y: row.y, offset: y - row.y });
    }
    pinned
}

pub struct PreviousRows {
    /// For each row that stands for a previous level.
    pub of_row: Vec<Option<KeptRow>>,
    /// For each node: it is in the row that stands for its previous level.
    pub stays: Vec<bool>,
    held: HeldLevels,
}

/// A known node: the row that it is in now, and its level and y before.
#[derive(Clone, Copy)]
struct Vote {
    row: usize,
    level: usize,
    is_pinned: bool,
    y: f64,
}

impl PreviousRows {
    /// A row stands for the level that most of its known nodes had.
    pub fn new(graph: &FlowGraph, count: usize, row_of: impl Fn(usize) -> usize) -> Self {
        let held = levels::to_hold(graph);
        let mut votes = Vec::new();
        for (index, node) in graph.nodes.iter().enumerate() {
            if let (Some(level), Some(previous)) = (held.of_node(index), node.previous) {
                votes.push(Vote { row: row_of(index), level, is_pinned: node.is_pinned, y: previous.rect.centre()[1] });
            }
        }
        votes.shared_sort_by(|a, b| {
            a.row.cmp(&b.row).then(a.level.cmp(&b.level)).then(a.is_pinned.cmp(&b.is_pinned)).then(a.y.total_cmp(&b.y))
        });
        let mut parties: Vec<&[Vote]> = votes.chunk_by(|a, b| a.row == b.row && a.level == b.level).collect();
        parties.shared_sort_by_key(|party| Reverse(party.len()));

        let mut of_row: Vec<Option<KeptRow>> = vec![None; count];
        let mut is_taken = vec![false; held.count];
        for party in parties {
            // Pinned nodes need not be in line with their level.
            let unpinned = party.partition_point(|vote| !vote.is_pinned);
            let Vote { row, level, y, .. } = party[unpinned / 2];
            if of_row[row].is_none() && !is_taken[level] {
                is_taken[level] = true;
                of_row[row] = Some(KeptRow { y, level });
            }
        }
        let stays = |node: usize| {
            graph.is_border(node) || of_row[row_of(node)].is_some_and(|row| held.of_node(node) == Some(row.level))
        };
        Self { stays: (0..graph.nodes.len()).map(stays).collect(), of_row, held }
    }

    /// An edge's previous route, unless one of its ends has changed its level.
    pub fn course<'a>(&self, edge: &'a FlowEdge, direction: Direction) -> Option<Course<'a>> {
        if self.stays[edge.source] && self.stays[edge.target] { Course::of(edge, direction) } else { None }
    }
}

/// A previous route, to be read from the top down.
pub struct Course<'a> {
    points: &'a [Point],
    direction: Direction,
    is_upwards: bool,
    passed: usize,
}

pub struct CoursePoint {
    pub x: f64,
    pub is_vertical: bool,
}

impl<'a> Course<'a> {
    pub fn of(edge: &'a FlowEdge, direction: Direction) -> Option<Self> {
        let points = &edge.previous.as_ref()?.points;
        let is_upwards = direction.unturn(*points.first()?)[1] > direction.unturn(*points.last()?)[1];
        Some(Self { points, direction, is_upwards, passed: 0 })
    }

    fn point(&self, place: usize) -> Point {
        self.direction.unturn(self.points[if self.is_upwards { self.points.len() - 1 - place } else { place }])
    }

    /// Where it passes a y that is not above the last one.
    pub fn at(&mut self, y: f64) -> Option<CoursePoint> {
        while self.passed + 2 < self.points.len() && self.point(self.passed + 1)[1] < y {
            self.passed += 1;
        }
        let (from, to) = (self.point(self.passed), self.point(self.passed + 1));
        let share = (y - from[1]) / (to[1] - from[1]);
        (0.0..=1.0)
            .contains(&share)
            .then(|| CoursePoint { x: between(from, to, share)[0], is_vertical: from[0] == to[0] })
    }
}
