//! Which node is in which group.

use foldhash::HashMap;

use crate::geometry::direction::Direction;
use crate::support::lists::{Lists, NONE};

/// A forest over the nodes of a resolved graph. Groups are among those nodes.
pub struct Nesting {
    /// `NONE` outside all groups.
    pub parents: Vec<usize>,
    /// How many groups each node is in.
    pub depths: Vec<usize>,
    /// Each after its parent.
    pub groups: Vec<usize>,
    pub is_group: Vec<bool>,
    /// By group, for those that have one.
    pub directions: HashMap<usize, GroupDirection>,
}

#[derive(Clone, Copy)]
pub struct GroupDirection {
    pub direction: Direction,
    /// The format's own program ignores it once an edge crosses the group's border.
    pub is_tentative: bool,
}

impl Nesting {
    /// `parents` must have no cycle.
    pub(super) fn new(parents: Vec<usize>, is_group: Vec<bool>, directions: HashMap<usize, GroupDirection>) -> Self {
        // One more list holds the nodes outside all groups.
        let outside = parents.len();
        let members =
            Lists::group(outside + 1, parents.iter().enumerate().map(|(node, &parent)| (parent.min(outside), node)));
        let mut depths = vec![0; parents.len()];
        let mut groups = Vec::new();
        let mut stack: Vec<usize> = members[outside].iter().rev().copied().collect();
        while let Some(node) = stack.pop() {
            if parents[node] != NONE {
                depths[node] = depths[parents[node]] + 1;
            }
            if is_group[node] {
                groups.push(node);
            }
            stack.extend(members[node].iter().rev());
        }
        Self { parents, depths, groups, is_group, directions }
    }

    /// A node's groups, from the innermost.
    pub fn around(&self, node: usize) -> impl Iterator<Item = usize> {
        let parent = |node: usize| self.parents.get(node).copied().filter(|&parent| parent != NONE);
        std::iter::successors(parent(node), move |&group| parent(group))
    }

    /// Whether `node` is in `group`, at any depth.
    pub fn holds(&self, group: usize, node: usize) -> bool {
        self.around(node).any(|around| around == group)
    }
}

/// The nodes that are their own ancestors. They are those that remain when leaves are removed for as long as there are any.
pub(super) fn on_cycles(parents: &[usize]) -> Vec<usize> {
    let mut children = vec![0; parents.len()];
    for &parent in parents {
        if parent != NONE {
            children[parent] += 1;
        }
    }
    let mut leaves: Vec<usize> = (0..parents.len()).filter(|&node| children[node] == 0).collect();
    while let Some(leaf) = leaves.pop() {
        let parent = parents[leaf];
        if parent != NONE {
            children[parent] -= 1;
            if children[parent] == 0 {
                leaves.push(parent);
            }
        }
    }
    (0..parents.len()).filter(|&node| children[node] > 0).collect()
}
