//! What an earlier drawing says about this one: who hung below whom, in which order, and where.

use crate::geometry::Point;
use crate::geometry::direction::Direction;
use crate::graph::ResolvedGraph;
use crate::graph::previous::{self, MatchedEdge};
use crate::layout::packing::Forest;
use crate::model::previous::{Previous, PreviousKind};
use crate::support::lists::NONE;
use crate::support::sort::SharedSort;

pub struct PreviousDrawing {
    /// Each node's previous corner.
    corners: Vec<Option<Point>>,
    /// Each node's previous tree parent: `NONE` if it is new, and itself if it had none that is still there.
    pub parents: Vec<usize>,
    /// Where that drawing pointed.
    direction: Direction,
}

impl PreviousDrawing {
    pub fn new(previous: &Previous, graph: &ResolvedGraph) -> Self {
        let direction = graph.direction;
        let mut corners = vec![None; graph.nodes.len()];
        let mut parents = vec![NONE; graph.nodes.len()];
        for (node, was) in previous::nodes(previous, graph).into_iter().enumerate() {
            if let Some(was) = was {
                corners[node] = Some([was.x, was.y]);
                parents[node] = node;
            }
        }

        // The drawing may have pointed another way. Its tree edges tell which.
        let mut directions = vec![direction, Direction::Down, Direction::Right, Direction::Up, Direction::Left];
        for MatchedEdge { source: parent, target: child, was } in previous::shown_edges(previous, graph) {
            if was.kind == PreviousKind::Link {
                continue;
            }
            parents[child] = parent;
            if let Some((above, below)) = corners[parent].zip(corners[child]) {
                directions.retain(|direction| direction.unturn(above)[1] < direction.unturn(below)[1]);
            }
        }
        Self { corners, parents, direction: directions.first().copied().unwrap_or(direction) }
    }

    /// For a drawing whose edges do not tell where it pointed.
    pub fn pointing(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    pub fn knows_any_node(&self) -> bool {
        self.corners.iter().any(Option::is_some)
    }

    pub fn is_known(&self, node: usize) -> bool {
        self.corners.get(node).is_some_and(Option::is_some)
    }

    /// Puts each family's known children in their previous order, in the places that they have now.
    pub fn restore_order(&self, forest: &mut Forest) {
        let place = |node: usize| self.direction.unturn(self.corners[node].unwrap_or_default());
        let mut known = Vec::new();
        for parent in 0..forest.parent.len() {
            let family = &mut forest.children[parent];
            known.clear();
            known.extend(family.iter().copied().filter(|&child| self.is_known(child)));
            known
                .shared_sort_by(|&a, &b| place(a)[0].total_cmp(&place(b)[0]).then(place(a)[1].total_cmp(&place(b)[1])));
            let slots = family.iter_mut().filter(|child| self.is_known(**child));
            for (slot, &child) in slots.zip(&known) {
                *slot = child;
            }
        }
        forest.update_preorder();
    }
}
