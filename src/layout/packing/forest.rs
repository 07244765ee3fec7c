//! An ordered forest under a hidden root.

use crate::support::lists::Lists;

/// Nodes are numbered from 0, and the hidden root comes after them.
pub struct Forest {
    pub children: Lists,
    /// The hidden root is its own parent.
    pub parent: Vec<usize>,
    /// Starts with the hidden root.
    pub preorder: Vec<usize>,
    /// Whether each node is a stem, or empty if none is. A parent is centred over its stem alone. That is its first or
    /// second child, and its band reaches at least as far down as the subtrees of the others.
    pub stems: Vec<bool>,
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
        let mut forest = Self { children, parent, preorder: Vec::with_capacity(count + 1), stems: Vec::new() };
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

    pub fn is_stem(&self, node: usize) -> bool {
        self.stems.get(node) == Some(&true)
    }

    pub fn stem_below(&self, parent: usize) -> Option<usize> {
        self.children[parent].iter().take(2).copied().find(|&child| self.is_stem(child))
    }

    /// The first and the last of the children over which a parent is centred.
    pub fn centred_over(&self, parent: usize) -> Option<[usize; 2]> {
        let children = &self.children[parent];
        match self.stem_below(parent) {
            Some(stem) => Some([stem, stem]),
            None => Some([*children.first()?, *children.last()?]),
        }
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
