//! What GraphML and GML share: nodes and edges with named properties, and yEd's words for their looks.

mod properties;
mod yed;

use foldhash::HashSet;

pub use properties::{Properties, Property};

use super::reading::builder::Builder;
use super::reading::document::{Content, Degrees, Document};
use super::reading::notes::Note;
use super::reading::undirected;
use super::table::{ColumnRole, Mapping};
use crate::geometry::{Point, Size};
use crate::model::colors::Colors;
use crate::model::extras::Extras;
use crate::model::group::Group;
use crate::model::id::Id;
use crate::model::look::{EdgeExtras, NodeExtras};
use crate::model::request::{Edge, Node};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, quoted};
use crate::support::{check, limits};

/// Collects a file's nodes and edges, and makes a document of them.
pub struct PropertyGraph<'a> {
    pub builder: Builder<'a>,
    /// It holds for the edges that do not say.
    pub is_directed: bool,
    content: Content,
    choices: Vec<PropertyChoice>,
    /// For each edge, whether it is directed, if it says.
    directions: Vec<Option<bool>>,
    /// For each node, its degrees east and north.
    degrees: Vec<Option<Point>>,
}

/// A property that the caller has named in `columns`.
struct PropertyChoice {
    name: String,
    property: Property,
    is_found: bool,
}

impl<'a> PropertyGraph<'a> {
    pub fn new(text: &'a str, columns: Option<&str>, content: Content) -> Result<Self, Error> {
        let mut builder = Builder::new(text);
        let mapping = Mapping::parse(columns.unwrap_or_default())?;
        let mut is_for_a_table = mapping.levels.is_some() || mapping.sheet.is_some();
        let mut choices: Vec<PropertyChoice> = Vec::new();
        for column in mapping.columns {
            let property = match column.role {
                ColumnRole::Label => Property::ChosenLabel,
                ColumnRole::Length => Property::Length,
                ColumnRole::Value => {
                    builder.document.graph.extras.value_title = Some(column.name.clone());
                    Property::Value
                }
                _ => {
                    is_for_a_table = true;
                    continue;
                }
            };
            choices.retain(|earlier| earlier.property != property);
            choices.push(PropertyChoice { name: column.name, property, is_found: false });
        }
        if is_for_a_table {
            let message = "in this format `columns` chooses only `label`, `value` and `length`; leave the rest out";
            builder.document.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
        }
        Ok(Self { builder, is_directed: false, content, choices, directions: Vec::new(), degrees: Vec::new() })
    }

    /// What a property of this name means.
    pub fn property_named(&mut self, name: &str) -> Option<Property> {
        for choice in &mut self.choices {
            if choice.name.eq_ignore_ascii_case(name) {
                choice.is_found = true;
                return Some(choice.property);
            }
        }
        Property::named(name)
    }

    /// Returns its place, at which it is yet to be described. So a group comes before its members.
    pub fn add_node(&mut self, id: Id, at: usize) -> Result<usize, Error> {
        self.degrees.push(None);
        self.builder.push(Node::new(id), at)
    }

    pub fn describe_node(&mut self, place: usize, properties: Properties, at: usize) -> Result<(), Error> {
        self.builder.spend_text(properties.text_bytes(), at)?;
        self.builder.document.graph.extras.has_own_line_styles |= properties.has_graphics;
        if let (Some(east), Some(north)) = (properties.longitude, properties.latitude) {
            self.degrees[place] = Some([east, north]);
        }
        if let Some(group) = &properties.group
            && !self.content.has_structure()
        {
            self.builder.notes.add(Note::Groups, group.as_str());
        }
        let fill = properties.fill.or(properties.color());
        let node = &mut self.builder.nodes[place];
        let mut extras = NodeExtras {
            parent_id: if self.content.has_structure() { properties.group } else { None },
            font_size: properties.font_size,
            stroke_width: properties.stroke_width,
            tooltip: properties.tooltip,
            href: properties.href,
            value: properties.value,
            ..NodeExtras::default()
        };
        // Editors let a label stick out of its node. Where nodes are placed anew, they may grow to hold it.
        if self.content.needs_positions() {
            node.width = properties.width;
            node.height = properties.height;
        } else {
            extras.least_size = Size::new(properties.width.unwrap_or(0.0), properties.height.unwrap_or(0.0));
        }
        if self.content.needs_positions() && properties.x.is_some() && properties.y.is_some() {
            node.x = properties.x;
            node.y = properties.y;
            node.is_centred = !properties.is_at_corner;
        }
        node.label = properties.chosen_label.or(properties.drawn_label).or(properties.label).or(properties.name);
        node.shape = properties.shape;
        node.class = properties.line_class.map(str::to_owned);
        node.colors = Colors { fill, stroke: properties.stroke, text: properties.text_color }.unless_empty();
        node.extras = Extras::unless_empty(extras);
        let has_extras = node.extras.is_set();
        self.builder.spend_extras(has_extras.into())
    }

    /// `edge` has its ends and its id.
    pub fn add_edge(&mut self, edge: Edge, properties: Properties, at: usize) -> Result<(), Error> {
        self.builder.spend_text(properties.text_bytes(), at)?;
        self.directions.push(properties.is_directed);
        let stroke = properties.stroke.or(properties.color()).or(properties.fill.filter(|&fill| fill != yed::INK));
        let extras = Extras::unless_empty(EdgeExtras {
            source_arrow: properties.source_arrow,
            target_arrow: properties.target_arrow,
            font_size: properties.font_size,
            stroke_width: properties.stroke_width,
            tooltip: properties.tooltip,
            href: properties.href,
            weight: properties.weight,
            length: properties.length,
            ..EdgeExtras::default()
        });
        self.builder.spend_extras(extras.is_set().into())?;
        // An edge's `name` only repeats its ends, where Cytoscape has written it.
        let label = properties.chosen_label.or(properties.drawn_label).or(properties.label);
        let edge = Edge {
            label: label.filter(|label| !label.is_empty()),
            class: properties.line_class.map(str::to_owned),
            colors: Colors { fill: None, stroke, text: properties.text_color }.unless_empty(),
            extras,
            ..edge
        };
        self.builder.push_edge(edge, at)?;
        Ok(())
    }

    pub fn finish(mut self) -> Result<Document, Error> {
        self.builder.add_missing_ends()?;
        if self.content.needs_positions() {
            self.settle_positions();
        }
        self.take_out_groups()?;
        let mut undirected_edges = 0;
        for (edge, direction) in self.builder.edges.iter_mut().zip(&self.directions) {
            if !direction.unwrap_or(self.is_directed) {
                undirected::open(edge);
                undirected_edges += 1;
            }
        }
        let mut document = self.builder.finish();
        if undirected_edges == self.directions.len() && matches!(self.content, Content::Graph | Content::Descent) {
            undirected::turn_from_first_node(&mut document);
        }
        for choice in self.choices.iter().filter(|choice| !choice.is_found) {
            let message = format!("`columns` names {}, but the file has no such property", quoted(&choice.name));
            document.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
        }
        Ok(document)
    }

    /// Makes groups of the nodes that hold others. A group is drawn around its members, whatever box the file has.
    fn take_out_groups(&mut self) -> Result<(), Error> {
        let nodes = &self.builder.nodes;
        let holders: HashSet<&Id> = nodes.iter().filter_map(|node| node.extras.parent_id.as_ref()).collect();
        check::count(holders.len(), limits::GROUPS, "groups", "")?;
        let is_group: Vec<bool> = nodes.iter().map(|node| holders.contains(&node.id)).collect();
        let groups: Vec<Group> = nodes.iter().filter(|node| holders.contains(&node.id)).map(group_of).collect();
        if !groups.is_empty() {
            self.builder.remove_nodes(&is_group);
            self.builder.document.graph.extras.groups = Some(groups);
        }
        Ok(())
    }

    /// `x` and `y` win over degrees. A grid can do without any positions, but not without some.
    fn settle_positions(&mut self) {
        let nodes = &mut self.builder.nodes;
        if nodes.iter().all(|node| node.x.is_none()) && self.degrees.iter().any(Option::is_some) {
            for (node, degrees) in nodes.iter_mut().zip(&self.degrees) {
                node.x = degrees.map(|[east, _]| east);
                node.y = degrees.map(|[_, north]| north);
            }
            self.builder.document.degrees = Some(Degrees { have_names: true });
        }
        let placed = nodes.iter().filter(|node| node.x.is_some()).count();
        if self.content == Content::Points && 0 < placed && placed < nodes.len() {
            for node in nodes {
                node.x = None;
                node.y = None;
            }
            self.builder.document.degrees = None;
            self.builder.notes.add(Note::Skipped, "the positions, as some nodes have none");
        }
    }
}

fn group_of(node: &Node) -> Group {
    let mut colors = node.colors.unwrap_or_default();
    // The theme's own ground suits the edges that are drawn on it, also in the dark.
    colors.fill = colors.fill.filter(|&fill| fill != yed::GROUP_FILL);
    Group {
        label: node.label.clone().filter(|label| !label.is_empty()),
        parent_id: node.extras.parent_id.clone(),
        class: node.class.clone(),
        colors: colors.unless_empty(),
        font_size: node.extras.font_size,
        stroke_width: node.extras.stroke_width,
        tooltip: node.extras.tooltip.clone(),
        href: node.extras.href.clone(),
        ..Group::new(node.id.clone())
    }
}
