//! Where the rows of an update were, and where the edges passed them.

use super::levels::PreviousLevels;
use crate::geometry::direction::Direction;
use crate::geometry::{Point, between};
use crate::layout::flow::graph::{FlowEdge, FlowGraph};
use crate::layout::flow::heights::{KeptHeights, KeptRow};
use crate::layout::flow::proper::ProperLayering;
use crate::layout::flow::settings::Settings;

/// The heights that the rows had in the earlier drawing. `None` unless this is an update.
pub fn heights_to_keep(layering: &ProperLayering, settings: &Settings) -> Option<KeptHeights> {
    let update = settings.update?;
    let row_of = |node: usize| layering.row_of(layering.vertex_entries[node]);
    let previous = PreviousRows::new(layering.graph, layering.rows.len(), row_of);
    Some(KeptHeights {
        rows: previous.of_row.iter().map(|row| row.map(|(y, level)| KeptRow { y, level })).collect(),
        anchors: (0..previous.stays.len()).filter(|&node| previous.stays[node]).map(row_of).collect(),
        slack: if update.keeps_gaps { f64::MAX } else { settings.style.level_gap },
        holds_all_tracks: update.is_unchanged,
    })
}

pub struct PreviousRows {
    /// For each row that stands for a previous level: its y, and that level.
    pub of_row: Vec<Option<(f64, usize)>>,
    /// For each node: it is in the row that stands for its previous level.
    pub stays: Vec<bool>,
}

impl PreviousRows {
    /// A row stands for the level that most of its known nodes had.
    pub fn new(graph: &FlowGraph, count: usize, row_of: impl Fn(usize) -> usize) -> Self {
        let levels = PreviousLevels::of(graph);
        let known =
            graph.nodes.iter().enumerate().filter_map(|(index, node)| {
                Some((row_of(index), levels.of_node[index]?, node.previous?.rect.centre()[1]))
            });
        let mut known: Vec<(usize, usize, f64)> = known.collect();
        known.sort_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2.total_cmp(&b.2)));
        let mut runs: Vec<_> = known.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).collect();
        runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
        let (mut of_row, mut is_taken) = (vec![None; count], vec![false; levels.count]);
        for (row, level, y) in runs.into_iter().map(|run| run[run.len() / 2]) {
            if of_row[row].is_none() && !std::mem::replace(&mut is_taken[level], true) {
                of_row[row] = Some((y, level));
            }
        }
        let stays = |node: usize| {
            let own = levels.of_node[node];
            graph.is_border(node) || own.is_some() && own == of_row[row_of(node)].map(|(_, level)| level)
        };
        Self { stays: (0..graph.nodes.len()).map(stays).collect(), of_row }
    }

    /// An edge's previous route, unless one of its ends has changed its level.
    pub fn course<'a>(&self, edge: &'a FlowEdge, direction: Direction) -> Option<Course<'a>> {
        Course::of(edge, direction).filter(|_| edge.ends().iter().all(|&end| self.stays[end]))
    }
}

/// A previous route, to be read from the top down.
pub struct Course<'a> {
    points: &'a [Point],
    direction: Direction,
    is_upwards: bool,
    passed: usize,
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

    /// Its x at a y that is not above the last one, and whether it is vertical there.
    pub fn at(&mut self, y: f64) -> Option<(f64, bool)> {
        while self.passed + 2 < self.points.len() && self.point(self.passed + 1)[1] < y {
            self.passed += 1;
        }
        let [from, to] = [0, 1].map(|next| self.point(self.passed + next));
        let share = (y - from[1]) / (to[1] - from[1]);
        (0.0..=1.0).contains(&share).then(|| (between(from, to, share)[0], from[0] == to[0]))
    }
}
