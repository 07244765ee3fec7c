//! Collects the nodes and edges of a text within the size limits.

use foldhash::HashMap;

use super::document::Document;
use super::notes::{Note, Notes};
use super::places::{Offsets, Places};
use super::scanner::located;
use crate::model::id::Id;
use crate::model::request::{Edge, Graph, Node};
use crate::support::error::Error;
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

pub struct Builder<'a> {
    text: &'a str,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub notes: Notes,
    pub document: Document,
    index: HashMap<Id, usize>,
    offsets: Offsets,
    // What has been counted against the limits so far.
    text_bytes: usize,
    cells: usize,
    extras: usize,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            nodes: Vec::new(),
            edges: Vec::new(),
            notes: Notes::default(),
            document: Document::default(),
            index: HashMap::default(),
            offsets: Offsets::default(),
            text_bytes: 0,
            cells: 0,
            extras: 0,
        }
    }

    pub fn find(&self, id: &Id) -> Option<usize> {
        self.index.get(id).copied()
    }

    /// The node `1` for the id `1.0`. Data frames write a column of integers with gaps in that way.
    pub fn find_as_integer(&self, id: &Id) -> Option<usize> {
        self.find(&id.as_str().strip_suffix(".0")?.into())
    }

    /// Refuses more than `limit` of the things called `what`, at a byte of the text.
    pub fn check(&self, count: usize, limit: usize, what: &str, offset: usize) -> Result<(), Error> {
        check::count(count, limit, what, "").map_err(|error| located(error, self.text, offset))
    }

    /// Counts text that is about to be copied. Defaults and sets of nodes can repeat it without bound.
    pub fn spend_text(&mut self, bytes: usize, offset: usize) -> Result<(), Error> {
        self.text_bytes = self.text_bytes.saturating_add(bytes);
        self.check(
            self.text_bytes,
            limits::REPEATED_TEXT.max(self.text.len().saturating_mul(2)),
            "bytes of ids and labels once they are spelt out",
            offset,
        )?;
        memory::claim(Use::RepeatedText, self.text_bytes)
    }

    /// Counts the cells of a table that is about to be read.
    pub fn spend_cells(&mut self, count: usize, offset: usize) -> Result<(), Error> {
        self.cells = self.cells.saturating_add(count);
        self.check(self.cells, limits::CELLS, "cells in its tables", offset)?;
        self.spend_extras(count)
    }

    /// Counts nodes and edges that have rare fields.
    pub fn spend_extras(&mut self, count: usize) -> Result<(), Error> {
        self.extras = self.extras.saturating_add(count);
        memory::claim(Use::Extras, self.extras)
    }

    /// Adds a node even if its id is taken.
    pub fn push(&mut self, node: Node, offset: usize) -> Result<usize, Error> {
        self.check(self.nodes.len() + 1, limits::NODES, "nodes", offset)?;
        memory::claim(Use::Nodes, self.nodes.len() + 1)?;
        self.index.entry(node.id.clone()).or_insert(self.nodes.len());
        self.nodes.push(node);
        self.offsets.nodes.push(offset);
        Ok(self.nodes.len() - 1)
    }

    /// The node with this id, which is added if it is new.
    pub fn node(&mut self, id: impl Into<Id>, offset: usize) -> Result<usize, Error> {
        let id = id.into();
        match self.find(&id) {
            Some(node) => Ok(node),
            None => self.push(Node::new(id), offset),
        }
    }

    /// No node can be found by its id afterwards.
    pub fn remove_nodes(&mut self, is_removed: &[bool]) {
        retain_by_place(&mut self.nodes, |place| !is_removed[place]);
        retain_by_place(&mut self.offsets.nodes, |place| !is_removed[place]);
        self.index.clear();
    }

    /// Refuses a set of edges before any is made.
    pub fn reserve_edges(&self, count: usize, offset: usize) -> Result<(), Error> {
        self.check(self.edges.len().saturating_add(count), limits::EDGES, "edges", offset)?;
        memory::claim(Use::Edges, self.edges.len() + count)
    }

    pub fn push_edge(&mut self, edge: Edge, offset: usize) -> Result<&mut Edge, Error> {
        self.reserve_edges(1, offset)?;
        self.spend_text(edge.source.as_str().len() + edge.target.as_str().len(), offset)?;
        self.offsets.edges.push(offset);
        let place = self.edges.len();
        self.edges.push(edge);
        Ok(&mut self.edges[place])
    }

    pub fn edge(&mut self, source: usize, target: usize, offset: usize) -> Result<&mut Edge, Error> {
        self.push_edge(Edge::new(self.nodes[source].id.clone(), self.nodes[target].id.clone()), offset)
    }

    pub fn keep_edges(&mut self, is_kept: &[bool]) {
        retain_by_place(&mut self.edges, |place| is_kept[place]);
        retain_by_place(&mut self.offsets.edges, |place| is_kept[place]);
    }

    /// Adds the nodes that only edges mention.
    pub fn add_missing_ends(&mut self) -> Result<(), Error> {
        let lists_nodes = !self.nodes.is_empty();
        for place in 0..self.edges.len() {
            let offset = self.offsets.edges[place];
            if self.find(&self.edges[place].source).is_none() {
                self.edges[place].source = self.add_end(self.edges[place].source.clone(), lists_nodes, offset)?;
            }
            if self.find(&self.edges[place].target).is_none() {
                self.edges[place].target = self.add_end(self.edges[place].target.clone(), lists_nodes, offset)?;
            }
        }
        Ok(())
    }

    /// Returns the id of the node that the unknown `id` stands for. If the text `lists_nodes`, a new one may be a slip.
    fn add_end(&mut self, id: Id, lists_nodes: bool, offset: usize) -> Result<Id, Error> {
        if lists_nodes {
            if let Some(node) = self.find_as_integer(&id) {
                return Ok(self.nodes[node].id.clone());
            }
            self.notes.add(Note::Assumed, id.as_str());
        }
        self.push(Node::new(id.clone()), offset)?;
        Ok(id)
    }

    pub fn finish(self) -> Document {
        let mut document = self.document;
        document.warnings.extend(self.notes.into_warnings());
        let graph = Graph { extras: std::mem::take(&mut document.graph.extras), ..Graph::new(self.nodes, self.edges) };
        Document { graph, places: Places::at(self.offsets), ..document }
    }
}

fn retain_by_place<T>(items: &mut Vec<T>, is_kept: impl Fn(usize) -> bool) {
    let mut place = 0;
    items.retain(|_| {
        place += 1;
        is_kept(place - 1)
    });
}
