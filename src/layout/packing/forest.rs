//! An ordered forest under a hidden root.

use crate::support::lists::Lists;

/// Nodes are numbered from 0, and the hidden root comes after them.
pub struct Forest {
    pub children: Lists,
    /// The hidden root is its own parent.
    pub parent: Vec<usize>,
    /// Starts with the hidden root.
    pub preorder: Vec<usize>,
}

impl Forest {
    /// A forest of `count` nodes from acyclic `(parent, child)` pairs in the children's order. Nodes that are no
    /// child are roots, in their own order.
    pub fn new(count: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut parent = vec![count; count + 1];
        for (above, child) in pairs.clone() {
            parent[child] = above;
        }
        let roots = (0..count).filter(|&node| parent[node] == count).map(|root| (count, root));
        let children = Lists::group(count + 1, pairs.chain(roots));
        let mut forest = Self { children, parent, preorder: Vec::with_capacity(count + 1) };
        forest.update_preorder();
        forest
    }

    pub fn root(&self) -> usize {
        self.parent.len() - 1
    }

    /// The nodes in preorder, without the hidden root.
    pub fn nodes(&self) -> &[usize] {
        &self.preorder[1..]
    }

    /// To be called after children have been reordered.
    pub fn update_preorder(&mut self) {
        self.preorder.clear();
        let mut stack = vec![self.root()];
        while let Some(node) = stack.pop() {
            self.preorder.push(node);
            stack.extend(self.children[node].iter().rev());
        }
    }

    /// Roots are at depth 1, below the hidden root.
    pub fn depths(&self) -> Vec<usize> {
        let mut depths = vec![0; self.parent.len()];
        for &node in self.nodes().iter() {
            depths[node] = depths[self.parent[node]] + 1;
        }
        depths
    }
}
