//! A DOT graph as it is written, before its attributes have any meaning.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use foldhash::HashSet;

use super::attributes::Attributes;

#[derive(Default)]
pub struct Parsed<'a> {
    pub name: Cow<'a, str>,
    pub is_directed: bool,
    pub attributes: Rc<Attributes<'a>>,
    /// In the order of the builder's nodes and edges.
    pub nodes: Vec<DotElement<'a>>,
    pub edges: Vec<DotElement<'a>>,
    /// All named ones, and the others that are more than a pair of braces.
    pub subgraphs: Vec<Subgraph<'a>>,
    pub mentions: Mentions,
}

/// A node or an edge.
pub struct DotElement<'a> {
    pub attributes: Rc<Attributes<'a>>,
    /// The byte at which it first appears.
    pub at: usize,
}

#[derive(Default)]
pub struct Subgraph<'a> {
    pub name: Option<Cow<'a, str>>,
    /// With those that it inherits.
    pub attributes: Rc<Attributes<'a>>,
    /// The byte at which it is first opened.
    pub at: usize,
    /// One with a name can be opened again.
    pub bodies: Vec<SubgraphBody>,
}

/// What stands between a subgraph's braces.
pub struct SubgraphBody {
    pub bytes: Range<usize>,
    pub mentions: Range<usize>,
}

impl Subgraph<'_> {
    pub fn is_cluster(&self) -> bool {
        const PREFIX: &str = "cluster";
        let start = self.name.as_ref().and_then(|name| name.get(..PREFIX.len()));
        start.is_some_and(|start| start.eq_ignore_ascii_case(PREFIX)) || self.attributes.is_true("cluster")
    }

    pub fn mentions(&self) -> Vec<Range<usize>> {
        self.bodies.iter().map(|body| body.mentions.clone()).collect()
    }
}

/// Every use of a node's name, in the order of the text. So the nodes of a subgraph are ranges of these.
#[derive(Default)]
pub struct Mentions(Vec<u32>);

impl Mentions {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Returns the mention's number.
    pub fn push(&mut self, node: usize) -> usize {
        self.0.push(node as u32);
        self.0.len() - 1
    }

    pub fn node(&self, mention: usize) -> usize {
        self.0[mention] as usize
    }

    /// Each node once, in order of first mention.
    pub fn nodes_in(&self, ranges: &[Range<usize>]) -> Vec<usize> {
        let mut nodes: Vec<usize> = ranges.iter().cloned().flatten().map(|mention| self.node(mention)).collect();
        if nodes.len() > 1 {
            let mut seen = HashSet::default();
            nodes.retain(|&node| seen.insert(node));
        }
        nodes
    }
}
