//! What every reader produces.

use serde_json::{Map, Value};

use super::places::Places;
use crate::formats::elk::template::Template;
use crate::model::request::{Figure, Graph, Node, Site};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};

pub type OptionMap = Map<String, Value>;

/// One of our options, as a format has set it in its own words.
pub struct FormatOption {
    pub name: &'static str,
    pub value: Value,
}

impl FormatOption {
    pub fn new(name: &'static str, value: impl Into<Value>) -> Self {
        Self { name, value: value.into() }
    }
}

/// Says that the nodes' `x` and `y` are degrees east and north, and yet to be projected.
#[derive(Clone, Copy)]
pub struct Degrees {
    pub have_names: bool,
}

/// The figures of a thesaurus or an ontology from which its default options are chosen.
#[derive(Clone, Copy)]
pub struct VocabularyShape {
    pub terms: usize,
    pub leaves: usize,
    pub levels: usize,
    /// Each term's parents but one, summed.
    pub further_parents: usize,
}

/// What a problem draws.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Content {
    /// With its groups, ports and constraints on levels.
    Graph,
    /// The same, with a position for each node.
    Placed,
    /// A graph with its groups and ports, whose edges need no direction.
    Network,
    /// A graph whose edges lead from parents to children.
    Descent,
    Points,
    Sites,
}

impl Content {
    pub fn is_graph(self) -> bool {
        self.has_structure() || self == Self::Descent
    }

    pub fn needs_positions(self) -> bool {
        matches!(self, Self::Placed | Self::Points | Self::Sites)
    }

    /// Whether groups and ports are drawn.
    pub fn has_structure(self) -> bool {
        matches!(self, Self::Graph | Self::Placed | Self::Network)
    }
}

#[derive(Default)]
pub struct Document {
    pub graph: Graph,
    /// Only a native request has one. Otherwise the nodes are the sites.
    pub figure: Option<Figure>,
    pub options: OptionMap,
    /// A later one wins over an earlier one of the same name, and the caller's options win over all.
    pub format_options: Vec<FormatOption>,
    /// A node's width runs along its level, whatever the direction.
    pub has_turned_sizes: bool,
    pub degrees: Option<Degrees>,
    /// The nodes' `x` and `y` are those of a projected map, such as metres east and north.
    pub has_map_units: bool,
    /// It was read from rows and columns, and so is data and no drawing.
    pub is_table: bool,
    pub vocabulary: Option<VocabularyShape>,
    pub warnings: Vec<Warning>,
    pub places: Places,
    pub elk: Option<Template>,
}

impl Document {
    /// Whether positions are places on the ground, and have yet to be scaled to a picture.
    pub fn is_map(&self) -> bool {
        self.degrees.is_some() || self.has_map_units
    }

    pub fn is_empty(&self) -> bool {
        let has_sites = self.figure.as_ref().is_some_and(|figure| !figure.sites.is_empty());
        !has_sites && self.graph.edges.is_empty() && self.graph.nodes.as_ref().is_none_or(Vec::is_empty)
    }

    /// For a format that gives every node a position, even before its first layout. Such a position asks for nothing,
    /// so a layout that replaces it has nothing to warn of. A pinned node does ask to stay there.
    pub fn drop_unused_positions(&mut self, content: Content) {
        if !content.needs_positions() {
            for node in self.graph.nodes.iter_mut().flatten().filter(|node| !node.is_pinned()) {
                (node.x, node.y) = (None, None);
            }
        }
    }
}

/// A problem's input.
pub trait FromDocument: Sized {
    /// `is_sideways` if levels run from top to bottom.
    fn take(document: &mut Document, is_sideways: bool) -> Result<Self, Error>;
}

impl FromDocument for Graph {
    fn take(document: &mut Document, is_sideways: bool) -> Result<Self, Error> {
        let mut graph = std::mem::take(&mut document.graph);
        if document.has_turned_sizes && is_sideways {
            for node in graph.nodes.iter_mut().flatten() {
                std::mem::swap(&mut node.width, &mut node.height);
            }
        }
        Ok(graph)
    }
}

impl FromDocument for Figure {
    fn take(document: &mut Document, _: bool) -> Result<Self, Error> {
        if let Some(figure) = document.figure.take() {
            return Ok(figure);
        }
        document.warnings.extend(not_in_a_figure(&document.graph));
        let nodes = document.graph.nodes.take().unwrap_or_default();
        let mut sites = Vec::with_capacity(nodes.len());
        for (place, node) in nodes.into_iter().enumerate() {
            let (Some(x), Some(y)) = (node.x, node.y) else {
                let error = Error::new(ErrorCode::InvalidValue, "this site has no position; give it `x` and `y`");
                return Err(error.at(format_args!("/sites/{place}")));
            };
            sites.push(Site { label: node.label, width: node.width, height: node.height, ..Site::new(node.id, x, y) });
        }
        Ok(Self::new(None, sites))
    }
}

/// Names what a graph has beyond the text, sizes and positions that sites have.
fn not_in_a_figure(graph: &Graph) -> Option<Warning> {
    let nodes = graph.nodes.as_deref().unwrap_or_default();
    let has_look = |node: &Node| {
        node.shape.is_some() || node.class.is_some() || node.colors.is_some() || node.hidden || node.extras.is_set()
    };
    let mut skipped = Vec::new();
    if graph.extras.title.is_some() {
        skipped.push("the title");
    }
    if !graph.edges.is_empty() {
        skipped.push("the edges");
    }
    if nodes.iter().any(has_look) {
        skipped.push("the look of the nodes");
    }
    if skipped.is_empty() {
        return None;
    }
    let message = format!("`labels` draws only the text of sites, and skipped {}", skipped.join(" and "));
    Some(Warning::new(WarningCode::InputSkipped, message))
}
