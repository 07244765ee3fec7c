//! A tree in whole units, with every y fixed by the paper's rule B1. Only x is left to choose.

use foldhash::{HashMap, HashMapExt};

use crate::graph::ResolvedGraph;
use crate::layout::packing::{Cells, Forest, LABEL_MARGIN, Packing, whole_units};
use crate::model::options::Style;
use crate::support::budget::{Budget, Stop};
use crate::support::error::{Error, ErrorCode};
use crate::support::lists::Lists;
use crate::support::lists::NONE;

/// A node's cell holds the node and, above it, the label of its edge.
pub struct Tree {
    pub forest: Forest,
    pub cells: Cells,
    pub heights: Vec<i64>,
    /// Each cell's top.
    pub tops: Vec<i64>,
    /// The room for labels in the cells of each node's children.
    pub headroom: Vec<i64>,
    pub level_gap: i64,
}

impl Tree {
    pub fn new(graph: &ResolvedGraph, style: Style, align_levels: bool) -> Result<Self, Error> {
        let count = graph.nodes.len();
        refuse_second_parents(graph)?;
        let forest = Forest::new(count, graph.edges.iter().map(|edge| (edge.source, edge.target)));
        if forest.nodes().len() < count {
            graph.refuse_cycles()?;
        }

        let sizes = graph.turned_rooms().into_iter().map(whole_units);
        let (mut widths, heights): (Vec<_>, Vec<_>) = sizes.chain([[0, 0]]).map(Into::into).unzip();
        let mut headroom = vec![0; count + 1];
        for (index, edge) in graph.edges.iter().enumerate() {
            if let Some([width, height]) = graph.turned_labels(index).map(whole_units) {
                widths[edge.target] = width.max(widths[edge.target]);
                headroom[edge.source] = (height + LABEL_MARGIN as i64).max(headroom[edge.source]);
            }
        }
        let cells = Cells { widths, bottoms: vec![0; count + 1], gap: style.node_gap.ceil() as i64 };
        let level_gap = style.level_gap.ceil() as i64;
        let mut tree = Self { forest, cells, heights, tops: vec![0; count + 1], headroom, level_gap };
        if align_levels {
            tree.stack_levels();
        } else {
            tree.stack_on_parents();
        }
        Ok(tree)
    }

    /// B1a: a child is `level_gap` below its parent.
    fn stack_on_parents(&mut self) {
        for &node in self.forest.nodes() {
            let parent = self.forest.parent[node];
            self.tops[node] = self.cells.bottoms[parent];
            self.cells.bottoms[node] = self.tops[node] + self.headroom[parent] + self.heights[node] + self.level_gap;
        }
    }

    /// B1b: equal depth, equal y.
    fn stack_levels(&mut self) {
        let depths = self.forest.depths();
        let levels = depths.iter().max().map_or(0, |deepest| deepest + 2);
        let mut tallest = vec![0; levels];
        let mut headroom = vec![0; levels];
        for (node, &depth) in depths.iter().enumerate() {
            tallest[depth] = self.heights[node].max(tallest[depth]);
            headroom[depth + 1] = self.headroom[node].max(headroom[depth + 1]);
        }
        let mut bottoms = vec![0; levels];
        for level in 1..levels {
            bottoms[level] = bottoms[level - 1] + headroom[level] + tallest[level] + self.level_gap;
        }
        for &node in self.forest.nodes() {
            let depth = depths[node];
            (self.tops[node], self.cells.bottoms[node]) = (bottoms[depth - 1], bottoms[depth]);
            self.headroom[node] = headroom[depth + 1];
        }
    }

    /// The same tree numbered in preorder, in which walks stay within the cache; and each node's new number.
    pub fn in_preorder(&self) -> (Self, Vec<usize>) {
        let nodes = self.forest.nodes();
        let count = self.forest.root();
        let mut numbers = vec![count; count + 1];
        for (number, &node) in nodes.iter().enumerate() {
            numbers[node] = number;
        }
        let parents: Vec<usize> = nodes.iter().map(|&node| numbers[self.forest.parent[node]]).collect();
        let forest = Forest::new(count, parents.iter().copied().zip(0..).filter(|&(parent, _)| parent != count));
        let gather = |values: &[i64]| nodes.iter().chain([&count]).map(|&node| values[node]).collect();
        let cells = Cells { widths: gather(&self.cells.widths), bottoms: gather(&self.cells.bottoms), ..self.cells };
        let [heights, tops, headroom] = [&self.heights, &self.tops, &self.headroom].map(|values| gather(values));
        (Self { forest, cells, heights, tops, headroom, ..*self }, numbers)
    }

    /// The tidy packing, and the pairs of nodes that are adjacent in some band, bottom up.
    pub fn tidy(&self) -> (Packing, Vec<[usize; 2]>) {
        let mut neighbours = Vec::with_capacity(self.heights.len());
        (Packing::new(&self.forest, &self.cells, |_, _| 0, |left, right| neighbours.push([left, right])), neighbours)
    }

    /// The least breadth if no parent had to be centred.
    pub fn longest_chain(&self, neighbours: &[[usize; 2]]) -> i64 {
        let before = Lists::group(self.heights.len(), neighbours.iter().map(|&[a, b]| (b, a)));
        let mut rights = vec![0; self.heights.len()];
        for &node in self.forest.nodes() {
            let left = before[node].iter().map(|&other| rights[other] + self.cells.gap).max().unwrap_or(0);
            rights[node] = left + self.cells.widths[node];
        }
        rights.into_iter().max().unwrap_or(0)
    }

    /// For each node, one chosen root among the subtrees that equal its own in shape and sizes.
    pub fn twins(&self, budget: &Budget) -> Result<Vec<usize>, Stop> {
        let mut twins = vec![NONE; self.heights.len()];
        // A subtree is interned a child at a time, so no key is longer than two numbers.
        let mut cells = HashMap::new();
        let mut extensions = HashMap::new();
        let mut chosen = Vec::new();
        for &node in self.forest.nodes().iter().rev() {
            budget.spend(20)?;
            let fresh = cells.len() + extensions.len();
            let mut shape = *cells.entry((self.cells.widths[node], self.heights[node])).or_insert(fresh);
            for &child in &self.forest.children[node] {
                let fresh = cells.len() + extensions.len();
                shape = *extensions.entry((shape, twins[child])).or_insert(fresh);
            }
            chosen.resize(cells.len() + extensions.len(), NONE);
            if chosen[shape] == NONE {
                chosen[shape] = node;
            }
            twins[node] = chosen[shape];
        }
        Ok(twins)
    }
}

fn refuse_second_parents(graph: &ResolvedGraph) -> Result<(), Error> {
    let mut parents = vec![NONE; graph.nodes.len()];
    for (index, edge) in graph.edges.iter().enumerate() {
        let earlier = std::mem::replace(&mut parents[edge.target], edge.source);
        if earlier == NONE {
            continue;
        }
        // `hierarchy` would refuse a cycle too, so it is no remedy then.
        graph.refuse_cycles()?;
        let child = graph.name(edge.target);
        let first = graph.name(earlier);
        let second = graph.name(edge.source);
        let detail = if earlier == edge.source {
            format!("the edge from {first} to {child} is there twice; remove one, or send the graph to `hierarchy`")
        } else {
            format!("{child} has two parents, {first} and {second}; remove one edge, or send the graph to `hierarchy`")
        };
        return Err(Error::new(ErrorCode::SeveralParents, detail).at(graph.edge_pointer(index)));
    }
    Ok(())
}
