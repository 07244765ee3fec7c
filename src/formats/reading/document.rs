//! What every reader produces.

use serde_json::{Map, Value};

use super::places::Places;
use crate::formats::elk::template::Template;
use crate::model::extras::Extras;
use crate::model::figure::{AxisNames, Backdrop, MapFeature, SiteExtras};
use crate::model::look::NodeExtras;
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

/// The GeoJSON that is drawn behind a figure's sites, in its own coordinates.
pub struct BaseMap {
    pub features: Vec<MapFeature>,
    pub is_in_degrees: bool,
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
    pub is_geojson: bool,
    /// The columns of a table that `x` and `y` are from.
    pub axis_names: Option<AxisNames>,
    /// An image that came as a file of its own.
    pub backdrop: Option<Backdrop>,
    /// A request's `figure` that may be GeoJSON, until it is read as the `base_map`.
    pub base_map_text: Option<String>,
    pub base_map: Option<BaseMap>,
    /// It was read from rows and columns, and so is data and no drawing.
    pub is_table: bool,
    /// Its ids come from a column of names, and so are worth showing.
    pub has_names_for_ids: bool,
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
        let nodes = document.graph.nodes.take().unwrap_or_default();
        let mut sites = Vec::with_capacity(nodes.len());
        let mut loses_looks = false;
        for (place, mut node) in nodes.into_iter().enumerate() {
            let (Some(x), Some(y)) = (node.x, node.y) else {
                let error = Error::new(ErrorCode::InvalidValue, "this site has no position; give it `x` and `y`");
                return Err(error.at(format_args!("/sites/{place}")));
            };
            let extras = take_look_of_site(&mut node);
            loses_looks |= node.shape.is_some() || node.hidden || *node.extras != NodeExtras::default();
            let Node { id, label, width, height, .. } = node;
            sites.push(Site { label, width, height, extras, ..Site::new(id, x, y) });
        }
        document.warnings.extend(not_in_a_figure(!document.graph.edges.is_empty(), loses_looks));
        let mut figure = Self::new(None, sites);
        if let Some(title) = &document.graph.extras.title {
            figure.extras.title = Some(title.clone());
        }
        Ok(figure)
    }
}

fn take_look_of_site(node: &mut Node) -> Extras<SiteExtras> {
    let mut look = SiteExtras { class: node.class.take(), colors: node.colors, ..SiteExtras::default() };
    if node.extras.is_set() {
        look.tooltip = node.extras.tooltip.take();
        look.href = node.extras.href.take();
        look.footprint = node.extras.footprint.take();
    }
    Extras::unless_empty(look)
}

/// Names what a graph has that a figure has not.
fn not_in_a_figure(has_edges: bool, loses_looks: bool) -> Option<Warning> {
    let mut skipped = Vec::new();
    if has_edges {
        skipped.push("the edges");
    }
    if loses_looks {
        skipped.push("the shapes, styles or values of the nodes");
    }
    if skipped.is_empty() {
        return None;
    }
    let message = format!("`labels` draws only the text and colours of sites, and skipped {}", skipped.join(" and "));
    Some(Warning::new(WarningCode::InputSkipped, message))
}
