//! The forest that is packed. It has a cell for each node, and some more that turn assistants and the two sides of a
//! mind map into an ordinary ordered forest.
//!
//! ```text
//!            boss                       far children
//!     aide   stem   aide                 root's copy      (this side is mirrored in the end)
//!        other children                     root
//!                                       near children
//! ```

use super::sides;
use crate::geometry::Size;
use crate::geometry::shape::Shape;
use crate::graph::{ResolvedGraph, ResolvedNode};
use crate::layout::earlier::PreviousDrawing;
use crate::layout::packing::Forest;
use crate::model::options::TreeOptions;
use crate::model::warning::WarningCode;
use crate::support::error::{Error, ErrorCode};
use crate::support::lists::NONE;
use crate::support::sort::SharedSort;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum CellKind {
    Node,
    /// A point without a size, at which branches part.
    Junction,
    Assistant,
    /// The line that leads past a row of assistants. It is the parent of whatever hangs below that row.
    Stem,
}

#[derive(Debug, Clone, Copy)]
pub struct CellRole {
    pub kind: CellKind,
    /// It is an assistant or hangs below one. Such a cell is on no level, and has no branch length.
    pub is_staff: bool,
}

/// Cells are numbered in preorder, in which walks stay within the cache.
pub struct CellForest {
    pub forest: Forest,
    /// Each cell's node. A stem has that from which it hangs, and a root's copy has the root.
    pub nodes: Vec<usize>,
    /// The edge that leads to each cell's node, or `NONE` for a root or a stem.
    pub edges: Vec<usize>,
    pub roles: Vec<CellRole>,
    /// The cells from here on are on the far side, where each root has a copy.
    pub first_mirrored: usize,
}

/// A cell that is yet to get its number.
struct PendingCell<'a> {
    node: usize,
    parent: usize,
    role: CellRole,
    /// The nodes that hang below it, with the assistants first.
    children: &'a [usize],
}

impl CellForest {
    pub fn new(graph: &mut ResolvedGraph, options: &TreeOptions) -> Result<Self, Error> {
        let incoming = incoming_edges(graph)?;
        let families = ordered_families(graph, &incoming, options)?;
        if let Some(&root) = families.children[families.root()].iter().find(|&&root| is_assistant(&graph.nodes[root])) {
            let pointer = format!("{}/assistant", graph.nodes[root].sent_at);
            let message = format!("{} has no parent to assist, and is drawn as any root", graph.name(root));
            graph.warn_at(pointer, WarningCode::ConstraintsIgnored, message);
        }
        Ok(Self::of_families(graph, families, &incoming, options))
    }

    fn of_families(graph: &ResolvedGraph, mut families: Forest, incoming: &[usize], options: &TreeOptions) -> Self {
        let roots = families.children[families.root()].to_vec();
        let assistants: Vec<bool> = graph.nodes.iter().map(is_assistant).collect();
        let near_counts = if options.both_sides {
            sides::share_out(graph, &mut families, &assistants, options.node_gap)
        } else {
            None
        };

        let root_cell = |root: usize, children| {
            let role = role_of(&graph.nodes[root], &families.children[root], &assistants, false);
            PendingCell { node: root, parent: NONE, role, children }
        };
        let mut near_roots = Vec::new();
        let mut far_roots = Vec::new();
        for (place, &root) in roots.iter().enumerate() {
            let children = &families.children[root];
            let (near, far) = children.split_at(near_counts.as_ref().map_or(children.len(), |counts| counts[place]));
            near_roots.push(root_cell(root, near));
            if near_counts.is_some() {
                far_roots.push(root_cell(root, far));
            }
        }

        let mut nodes = Vec::with_capacity(graph.nodes.len());
        let mut edges = Vec::with_capacity(graph.nodes.len());
        let mut roles = Vec::with_capacity(graph.nodes.len());
        let mut parents = Vec::with_capacity(graph.nodes.len());
        let mut first_mirrored = 0;
        for mut pending in [near_roots, far_roots] {
            first_mirrored = nodes.len();
            pending.reverse();
            while let Some(cell) = pending.pop() {
                let first_new = pending.len();
                hang_children(&cell, nodes.len(), graph, &families, &assistants, &mut pending);
                pending[first_new..].reverse();
                nodes.push(cell.node);
                edges.push(if cell.role.kind == CellKind::Stem { NONE } else { incoming[cell.node] });
                roles.push(cell.role);
                parents.push(cell.parent);
            }
        }
        let pairs = parents.iter().copied().zip(0..).filter(|&(parent, _)| parent != NONE);
        let mut forest = Forest::new(nodes.len(), pairs);
        if roles.iter().any(|role| role.kind == CellKind::Stem) {
            forest.stems = roles.iter().map(|role| role.kind == CellKind::Stem).collect();
        }
        Self { forest, nodes, edges, roles, first_mirrored }
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn has_two_sides(&self) -> bool {
        self.first_mirrored < self.count()
    }

    pub fn is_mirrored(&self, cell: usize) -> bool {
        cell >= self.first_mirrored
    }

    /// 0 for the near side, and 1 for the far one.
    pub fn side(&self, cell: usize) -> usize {
        usize::from(self.is_mirrored(cell))
    }

    /// The roots, and their copies in the same order if there are two sides.
    pub fn roots_and_copies(&self) -> (&[usize], &[usize]) {
        let all = &self.forest.children[self.forest.root()];
        all.split_at(if self.has_two_sides() { all.len() / 2 } else { all.len() })
    }

    pub fn is_root(&self, cell: usize) -> bool {
        self.forest.parent[cell] == self.forest.root()
    }

    /// The hidden root is none.
    pub fn is_junction(&self, cell: usize) -> bool {
        self.roles.get(cell).is_some_and(|role| role.kind == CellKind::Junction)
    }

    /// Whether it is neither a stem nor a root's copy.
    pub fn holds_its_node(&self, cell: usize) -> bool {
        !(self.forest.is_stem(cell) || self.is_mirrored(cell) && self.is_root(cell))
    }

    /// Whether it is neither a stem nor one of an assistant's staff.
    pub fn is_on_a_level(&self, cell: usize) -> bool {
        !self.roles[cell].is_staff && !self.forest.is_stem(cell)
    }

    /// Whether it is a leaf that `alignLeaves` puts on the line.
    pub fn is_tip(&self, cell: usize) -> bool {
        self.forest.children[cell].is_empty() && self.is_on_a_level(cell) && !self.is_root(cell)
    }
}

/// Adds the children of the cell `number`, from left to right. Assistants stand two to a row, the first on the right.
fn hang_children<'a>(
    cell: &PendingCell<'a>,
    number: usize,
    graph: &ResolvedGraph,
    families: &'a Forest,
    assistants: &[bool],
    pending: &mut Vec<PendingCell<'a>>,
) {
    let is_staff = cell.role.is_staff;
    let child = |node: usize| {
        let children = &families.children[node];
        let role = if assistants[node] {
            CellRole { kind: CellKind::Assistant, is_staff: true }
        } else {
            role_of(&graph.nodes[node], children, assistants, is_staff)
        };
        PendingCell { node, parent: number, role, children }
    };
    let in_row = cell.children.iter().take(2).take_while(|&&node| assistants[node]).count();
    if in_row == 0 {
        pending.extend(cell.children.iter().copied().map(child));
        return;
    }
    if in_row == 2 {
        pending.push(child(cell.children[1]));
    }
    let role = CellRole { kind: CellKind::Stem, is_staff };
    pending.push(PendingCell { node: cell.node, parent: number, role, children: &cell.children[in_row..] });
    pending.push(child(cell.children[0]));
}

/// A point that has a stem, or is one of a staff, is spaced as a box is.
fn role_of(node: &ResolvedNode, children: &[usize], assistants: &[bool], is_staff: bool) -> CellRole {
    let is_point = node.shape == Shape::Point && node.size == Size::default();
    let is_junction = is_point && !is_staff && !children.first().is_some_and(|&child| assistants[child]);
    CellRole { kind: if is_junction { CellKind::Junction } else { CellKind::Node }, is_staff }
}

fn is_assistant(node: &ResolvedNode) -> bool {
    node.extras().is_some_and(|extras| extras.assistant == Some(true))
}

/// Each node's children: the assistants, and then the others in the order of the earlier drawing or of their edges.
fn ordered_families(graph: &ResolvedGraph, incoming: &[usize], options: &TreeOptions) -> Result<Forest, Error> {
    let count = graph.nodes.len();
    let mut families = Forest::new(count, graph.edges.iter().map(|edge| (edge.source, edge.target)));
    if families.nodes().len() < count {
        graph.refuse_cycles()?;
    }
    // Children that were stacked to fit a canvas do not show their order by their places along a level.
    if options.canvas.is_none()
        && let Some(previous) = graph.previous()
    {
        let mut earlier = PreviousDrawing::new(previous, graph);
        if options.both_sides {
            earlier = earlier.pointing(graph.direction);
        }
        earlier.restore_order(&mut families);
    }
    if graph.nodes.iter().any(is_assistant) {
        for parent in 0..count {
            let rank = |&child: &usize| if is_assistant(&graph.nodes[child]) { incoming[child] } else { usize::MAX };
            families.children[parent].shared_sort_by_key(rank);
        }
    }
    Ok(families)
}

/// The edge that leads to each node. A second one is refused.
fn incoming_edges(graph: &ResolvedGraph) -> Result<Vec<usize>, Error> {
    let mut incoming = vec![NONE; graph.nodes.len()];
    for (index, edge) in graph.edges.iter().enumerate() {
        let earlier = std::mem::replace(&mut incoming[edge.target], index);
        if earlier == NONE {
            continue;
        }
        // `hierarchy` would refuse a cycle too, so it is no remedy then.
        graph.refuse_cycles()?;
        let first_parent = graph.edges[earlier].source;
        let child = graph.name(edge.target);
        let first = graph.name(first_parent);
        let second = graph.name(edge.source);
        let detail = if first_parent == edge.source {
            format!("the edge from {first} to {child} is there twice; remove one, or send the graph to `hierarchy`")
        } else {
            format!("{child} has two parents, {first} and {second}; remove one edge, or send the graph to `hierarchy`")
        };
        return Err(Error::new(ErrorCode::SeveralParents, detail).at(graph.edge_pointer(index)));
    }
    Ok(incoming)
}
