//! Collects the nodes and edges of a text within the size limits, and one warning for each kind of thing left out.

use foldhash::HashMap;

use super::document::{Document, Places};
use super::placeholders;
use super::scanner::located;
use crate::model::id::Id;
use crate::model::request::{Edge, Graph, Node};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, quoted};
use crate::support::lists::Lists;
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

/// How many different things one warning names.
const MOST_NAMED: usize = 8;

/// A kind of thing that is not taken as it was written.
#[derive(Clone, Copy, PartialEq)]
pub enum Note {
    Groups,
    Ports,
    Constraints,
    Styles,
    Skipped,
    Assumed,
    Lookalikes,
    Placeholders,
    ParentsByLabel,
    OwnParents,
    WrappedLines,
    Totals,
    UnknownFields,
}

#[derive(Default)]
pub struct Notes(Vec<(Note, Vec<String>)>);

impl Notes {
    pub fn add(&mut self, note: Note, what: &str) {
        let place = self.0.iter().position(|&(known, _)| known == note).unwrap_or(self.0.len());
        self.0.extend((place == self.0.len()).then(|| (note, Vec::new())));
        let named = &mut self.0[place].1;
        // A message shows no more of it.
        let what = what.char_indices().nth(200).map_or(what, |(end, _)| &what[..end]);
        if named.len() <= MOST_NAMED && !named.iter().any(|known| known == what) {
            named.push(what.to_owned());
        }
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Warning> {
        self.0.into_iter().map(|(note, named)| {
            let (code, text) = match note {
                Note::Groups => (
                    WarningCode::GroupsFlattened,
                    "only `flow` and `route` draw groups; here their members are laid out with the rest",
                ),
                Note::Ports => (
                    WarningCode::PortsIgnored,
                    "ports are ignored; each edge meets its nodes where the layout sees fit",
                ),
                Note::Constraints => (WarningCode::ConstraintsIgnored, "these wishes about placement are not honoured"),
                Note::Styles => (WarningCode::StylesIgnored, "these styles and settings are not honoured"),
                Note::Skipped => (WarningCode::InputSkipped, "this is not part of the drawing, and was skipped"),
                Note::Lookalikes => {
                    (WarningCode::InputGuessed, "these ids look alike, but were taken as different nodes")
                }
                Note::Placeholders => {
                    (WarningCode::InputGuessed, "these look like missing values, but were taken as nodes")
                }
                Note::ParentsByLabel => {
                    (WarningCode::InputGuessed, "these parents are no row's id, and were taken as the rows so named")
                }
                Note::OwnParents => {
                    (WarningCode::InputGuessed, "these rows are their own parents, and were taken as roots")
                }
                Note::WrappedLines => (
                    WarningCode::InputGuessed,
                    "these lines were taken as the rest of the item above; give one a bullet to make it a node",
                ),
                Note::Totals => (
                    WarningCode::InputGuessed,
                    "this looks like a row of totals, but was drawn; remove it if it is one",
                ),
                Note::UnknownFields => (
                    WarningCode::InputSkipped,
                    "records have no `id` or `name`, nor `source` and `target`, so they were drawn as numbered nodes; \
                    rename the fields that were skipped",
                ),
                Note::Assumed => {
                    (WarningCode::InputGuessed, "these are mentioned but not described, and were taken as plain nodes")
                }
            };
            let shown = named
                .iter()
                .enumerate()
                .map(|(place, name)| if place < MOST_NAMED { quoted(name) } else { "and more".to_owned() });
            Warning::new(code, format!("{text}: {}", shown.collect::<Vec<_>>().join(", ")))
        })
    }
}

pub struct Builder<'a> {
    text: &'a str,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub notes: Notes,
    pub document: Document,
    index: HashMap<Id, usize>,
    offsets: [Vec<usize>; 2],
    text_bytes: usize,
    cells: usize,
    extras: usize,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str) -> Self {
        let (nodes, edges, notes, document, index, offsets) = Default::default();
        Self { text, nodes, edges, notes, document, index, offsets, text_bytes: 0, cells: 0, extras: 0 }
    }

    pub fn find(&self, id: &Id) -> Option<usize> {
        self.index.get(id).copied()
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
            limits::REPEATED_TEXT.max(2 * self.text.len()),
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
        self.extras += count;
        memory::claim(Use::Extras, self.extras)
    }

    /// Adds a node even if its id is taken.
    pub fn push(&mut self, node: Node, offset: usize) -> Result<usize, Error> {
        self.check(self.nodes.len() + 1, limits::NODES, "nodes", offset)?;
        memory::claim(Use::Nodes, self.nodes.len() + 1)?;
        self.index.entry(node.id.clone()).or_insert(self.nodes.len());
        self.nodes.push(node);
        self.offsets[0].push(offset);
        Ok(self.nodes.len() - 1)
    }

    /// The node with this id, which is added if it is new.
    pub fn node(&mut self, id: impl Into<Id>, offset: usize) -> Result<usize, Error> {
        let id = id.into();
        self.find(&id).map_or_else(|| self.push(Node::new(id), offset), Ok)
    }

    /// No node can be found by its id afterwards.
    pub fn remove_nodes(&mut self, is_removed: &[bool]) {
        let (mut for_nodes, mut for_offsets) = (is_removed.iter(), is_removed.iter());
        self.nodes.retain(|_| for_nodes.next() == Some(&false));
        self.offsets[0].retain(|_| for_offsets.next() == Some(&false));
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
        self.offsets[1].push(offset);
        let place = self.edges.len();
        self.edges.push(edge);
        Ok(&mut self.edges[place])
    }

    pub fn edge(&mut self, [source, target]: [usize; 2], offset: usize) -> Result<&mut Edge, Error> {
        self.push_edge(Edge::new(self.nodes[source].id.clone(), self.nodes[target].id.clone()), offset)
    }

    /// For edges that come from a column of parents. A parent that is no row's id may be a placeholder such as `NULL`,
    /// which makes its row a root, or the label of one row. A row that is its own parent is a root too.
    pub fn resolve_parents(&mut self) {
        if self.edges.iter().all(|edge| edge.source != edge.target && self.index.contains_key(&edge.source)) {
            return;
        }
        // `None` where several rows have the label.
        let mut by_label: HashMap<&str, Option<usize>> = HashMap::default();
        for (place, node) in self.nodes.iter().enumerate() {
            if let Some(label) = &node.label {
                by_label.entry(label).and_modify(|only| *only = None).or_insert(Some(place));
            }
        }
        let mut is_kept = Vec::with_capacity(self.edges.len());
        for edge in &mut self.edges {
            if !self.index.contains_key(&edge.source) {
                let parent = edge.source.as_str();
                if placeholders::is_placeholder(parent) {
                    is_kept.push(false);
                    continue;
                } else if let Some(&Some(node)) = by_label.get(parent) {
                    self.notes.add(Note::ParentsByLabel, parent);
                    edge.source = self.nodes[node].id.clone();
                } else if let Some(node) = find_as_integer(&self.index, parent) {
                    edge.source = self.nodes[node].id.clone();
                }
            }
            if edge.source == edge.target {
                self.notes.add(Note::OwnParents, edge.target.as_str());
            }
            is_kept.push(edge.source != edge.target);
        }
        self.keep_edges(&is_kept);
    }

    /// For rows that are places. A parent that has no row, such as a shop's manager, has no position to be drawn at.
    pub fn skip_unknown_parents(&mut self) {
        let mut is_kept = Vec::with_capacity(self.edges.len());
        for edge in &self.edges {
            let is_known = self.index.contains_key(&edge.source);
            if !is_known {
                self.notes.add(Note::Skipped, &format!("the parent {}", edge.source));
            }
            is_kept.push(is_known);
        }
        self.keep_edges(&is_kept);
    }

    fn keep_edges(&mut self, is_kept: &[bool]) {
        let edges = std::mem::take(&mut self.edges);
        let offsets = std::mem::take(&mut self.offsets[1]);
        for (place, edge) in edges.into_iter().enumerate() {
            if is_kept[place] {
                self.edges.push(edge);
                self.offsets[1].push(offsets[place]);
            }
        }
    }

    /// Adds the nodes that only edges mention.
    pub fn add_missing_ends(&mut self) -> Result<(), Error> {
        let has_nodes = !self.nodes.is_empty();
        for (place, end) in (0..self.edges.len()).flat_map(|place| [(place, 0), (place, 1)]) {
            let edge = &mut self.edges[place];
            let id = if end == 0 { &mut edge.source } else { &mut edge.target };
            if self.index.contains_key(id) {
                continue;
            }
            if has_nodes && let Some(node) = find_as_integer(&self.index, id.as_str()) {
                *id = self.nodes[node].id.clone();
                continue;
            }
            let id = id.clone();
            if has_nodes {
                self.notes.add(Note::Assumed, id.as_str());
            }
            self.push(Node::new(id), self.offsets[1][place])?;
        }
        Ok(())
    }

    pub fn finish(self) -> Document {
        let (mut document, [nodes, edges]) = (self.document, self.offsets);
        document.warnings.extend(self.notes.into_warnings());
        let graph = Graph { extras: std::mem::take(&mut document.graph.extras), ..Graph::new(self.nodes, self.edges) };
        Document { graph, places: Places::at(nodes, edges), ..document }
    }
}

/// Data frames write a column of integers with gaps as `1.0`.
fn find_as_integer(index: &HashMap<Id, usize>, id: &str) -> Option<usize> {
    index.get(&id.strip_suffix(".0")?.into()).copied()
}

/// Takes the arrowheads off the edges of an undirected graph, and turns them.
pub fn orient(document: &mut Document) {
    for edge in &mut document.graph.edges {
        edge.class = Some(edge.class.take().map_or("open".to_owned(), |class| class + " open"));
    }
    turn_from_first_node(document);
}

/// Turns the edges of an undirected graph away from its first node.
pub fn turn_from_first_node(document: &mut Document) {
    let Graph { nodes, edges, .. } = &mut document.graph;
    let mut index: HashMap<&Id, usize> = HashMap::default();
    let mut number = |id| {
        let next = index.len();
        *index.entry(id).or_insert(next)
    };
    nodes.iter().flatten().for_each(|node| _ = number(&node.id));
    let ends: Vec<[usize; 2]> = edges.iter().map(|edge| [&edge.source, &edge.target].map(&mut number)).collect();
    let neighbours = Lists::group(index.len(), ends.iter().flat_map(|&[a, b]| [(a, b), (b, a)]));
    let (mut ranks, mut queue) = (vec![usize::MAX; index.len()], Vec::with_capacity(index.len()));
    let mut starts = 0..ranks.len();
    for done in 0..ranks.len() {
        if done == queue.len() {
            let start = starts.find(|&node| ranks[node] == usize::MAX);
            queue.extend(start.inspect(|&start| ranks[start] = done));
        }
        for &next in &neighbours[queue[done]] {
            if ranks[next] == usize::MAX {
                ranks[next] = queue.len();
                queue.push(next);
            }
        }
    }
    let mut turned = 0;
    for (edge, [source, target]) in edges.iter_mut().zip(ends) {
        if ranks[source] > ranks[target] {
            reverse(edge);
            turned += 1;
        }
    }
    let message =
        format!("the graph is undirected, so {turned} of its edges were turned to lead away from its first node");
    document.warnings.extend((turned > 0).then(|| Warning::new(WarningCode::InputGuessed, message)));
}

/// Swaps an edge's ends, with all that belongs to each.
fn reverse(edge: &mut Edge) {
    use std::mem::swap;

    swap(&mut edge.source, &mut edge.target);
    swap(&mut edge.leaves_port, &mut edge.enters_port);
    if edge.extras.is_set() {
        let extras = &mut *edge.extras;
        swap(&mut extras.source_arrow, &mut extras.target_arrow);
        swap(&mut extras.source_label, &mut extras.target_label);
        swap(&mut extras.source_markup, &mut extras.target_markup);
        swap(&mut extras.source_port, &mut extras.target_port);
        swap(&mut extras.source_side, &mut extras.target_side);
        swap(&mut extras.source_group, &mut extras.target_group);
        extras.end_label_sizes.reverse();
    }
}
