//! Draws an update in which the phases hold the pinned nodes in their places, as far as they can.

use super::nodes::PinnedNode;
use crate::geometry::direction::Direction;
use crate::geometry::distance;
use crate::graph::ResolvedGraph;
use crate::graph::previous::{self, ROUNDING};
use crate::layout::flow::components;
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::{FlowGraph, PreviousPlace};
use crate::layout::flow::settings::Settings;
use crate::layout::flow::update::read::{nodes_that_follow_the_direction, read};
use crate::model::options::Effort;
use crate::model::previous::Previous;
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::lists::Lists;

/// After a drag of up to this length a node's edges keep their course, since their ends can slide about as far.
const SHORT_DRAG: f64 = 20.0;
/// The least length of an edge that points down. It holds an arrowhead.
const SHORTEST_EDGE: f64 = 14.0;

/// What an update starts from.
pub struct PinnedUpdate<'a> {
    pub pinned: &'a [PinnedNode],
    pub previous: &'a Previous,
    pub resolved: &'a ResolvedGraph<'a>,
    /// In the picture's frame.
    pub plain: &'a FlowGraph,
    pub settings: &'a Settings,
}

impl PinnedUpdate<'_> {
    /// The drawing is in the frame of `previous`.
    pub fn draw(
        &self,
        budget: &Budget,
        draw: impl Fn(FlowGraph, &Settings) -> Result<ComponentDrawing, Error>,
    ) -> Result<ComponentDrawing, Error> {
        let mut graph = self.plain.clone();
        let Ok(mut update) = read(self.previous, self.resolved, &mut graph) else {
            // The phases cannot update a drawing that is folded, so it is made again, and left to `displace`.
            return Ok(self.in_previous_frame(draw(graph, self.settings)?));
        };
        let is_any_dragged = self.put_into_places(&mut graph);
        update.is_unchanged &= !is_any_dragged;
        if self.pinned.len() > 1 {
            self.release_contradicted_edges(&mut graph, budget);
        }
        // The first drawing has had the time for the best effort.
        let effort = if self.settings.effort == Effort::Best { Effort::Normal } else { self.settings.effort };
        let mut drawn = draw(graph, &Settings { canvas: None, update: Some(update), effort, ..*self.settings })?;
        for (sketched, edge) in drawn.sketch.edges.iter_mut().zip(&self.plain.edges) {
            sketched.main = edge.main;
        }
        Ok(drawn)
    }

    fn direction(&self) -> Direction {
        self.settings.style.direction
    }

    fn in_previous_frame(&self, drawn: ComponentDrawing) -> ComponentDrawing {
        let before = previous::nodes(self.previous, self.resolved);
        let Some(node) = before.iter().position(Option::is_some) else { return drawn };
        let now = drawn.sketch.boxes[node].mapped(|point| self.direction().turn(point));
        let shift = before[node].map_or([0.0; 2], |before| [before.x - now.x, before.y - now.y]);
        let [right, down] = self.direction().unturn(shift);
        ComponentDrawing { sketch: drawn.sketch.mapped(|[x, y]| [x + right, y + down]), ..drawn }
    }

    /// Makes each pinned node's box its previous one. Returns whether any was elsewhere.
    fn put_into_places(&self, graph: &mut FlowGraph) -> bool {
        let mut drags = vec![0.0; graph.nodes.len()];
        for &PinnedNode { node: index, rect, .. } in self.pinned {
            let node = &mut graph.nodes[index];
            drags[index] = node.previous.map_or(f64::INFINITY, |previous| distance(previous.goal, rect.centre()));
            node.is_pinned = true;
            node.previous = Some(PreviousPlace::dragged(node.previous, rect));
            // It has grown as far as it had to in the first drawing. Any more would move its corner.
            node.size = rect.size();
            node.may_grow = [false; 2];
        }
        for edge in &mut graph.edges {
            if drags[edge.source].max(drags[edge.target]) > SHORT_DRAG {
                edge.previous = None;
            }
        }
        drags.into_iter().any(|drag| drag > ROUNDING)
    }

    /// A way along edges from one pinned node to another may not fit between their heights. Its last edge then loses its
    /// say in the levels, and may run flat or back.
    fn release_contradicted_edges(&self, graph: &mut FlowGraph, budget: &Budget) {
        let turned = graph.clone().turned(self.direction());
        let is_back = components::back_edges(&turned, budget);
        let follows_direction = nodes_that_follow_the_direction(self.resolved);
        let upper_end = |edge: usize| turned.edges[edge].ends()[usize::from(is_back[edge])];
        let lower_end = |edge: usize| turned.edges[edge].ends()[usize::from(!is_back[edge])];
        let mut edges = Vec::new();
        for (index, edge) in turned.proper_edges() {
            if edge.constraints.is_constraint && follows_direction[edge.source] && follows_direction[edge.target] {
                edges.push(index);
            }
        }
        let count = turned.nodes.len();
        let leaving = Lists::group(count, edges.iter().map(|&edge| (upper_end(edge), edge)));
        let order =
            Lists::group(count, edges.iter().map(|&edge| (upper_end(edge), lower_end(edge)))).topological_order();
        let gap = SHORTEST_EDGE.min(self.settings.style.level_gap) - ROUNDING;

        let pinned_top =
            |node: usize| Some(turned.nodes[node].pinned_centre()?[1] - turned.nodes[node].size.height / 2.0);
        // How high the pinned nodes above it let each node's top be.
        let mut tops = vec![f64::NEG_INFINITY; count];
        let mut released = Vec::new();
        for node in order {
            let next_top = pinned_top(node).unwrap_or(tops[node]) + turned.nodes[node].size.height + gap;
            for &edge in &leaving[node] {
                let lower = lower_end(edge);
                tops[lower] = tops[lower].max(next_top);
                if pinned_top(lower).is_some_and(|top| top < next_top) {
                    released.push(edge);
                }
            }
        }
        if !released.is_empty() {
            // A back edge whose cycle has been opened would turn forward, and pull its nodes far away.
            released.extend((0..is_back.len()).filter(|&edge| is_back[edge]));
        }
        for &edge in &released {
            graph.edges[edge].constraints.is_constraint = false;
        }
        // The phases would make a main path point down even so.
        if released.iter().any(|&edge| graph.edges[edge].main) {
            graph.main_path.clear();
            for edge in &mut graph.edges {
                edge.main = false;
            }
        }
    }
}
