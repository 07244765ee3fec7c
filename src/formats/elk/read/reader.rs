//! Walks through the text of an ELK graph, and makes a template of its nodes, ports, edges and labels.

use serde::Deserialize;

use super::names::Element;
use super::options::OptionReader;
use crate::formats::elk::template::ignored::WhyIgnored;
use crate::formats::elk::template::labels::ElkLabel;
use crate::formats::elk::template::object::{AnswerField, SentField, SentObject};
use crate::formats::elk::template::ports::ElkPort;
use crate::formats::elk::template::settings::ElkSettings;
use crate::formats::elk::template::{ElkEdge, ElkEdgeEnd, ElkNode, ROOT, Template};
use crate::formats::json::cursor::Cursor;
use crate::formats::json::members::Members;
use crate::formats::json::raw::{loose_number, loosely};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::Content;
use crate::formats::reading::option_map;
use crate::geometry::{Point, Side, Size};
use crate::model::deserialize::scalars::{Number, TextOrNumber};
use crate::model::extras::Extras;
use crate::model::id::Id;
use crate::model::look::EdgeExtras;
use crate::model::request::{Edge, Node};
use crate::support::error::{Error, ErrorCode};
use crate::support::limits::{self, MAGNITUDE};

// What the answer writes into each kind of element.
const LABEL_FIELDS: [AnswerField; 2] = [AnswerField::X, AnswerField::Y];
const BOX_FIELDS: [AnswerField; 4] = [AnswerField::X, AnswerField::Y, AnswerField::Width, AnswerField::Height];
const ROOT_FIELDS: [AnswerField; 5] =
    [AnswerField::X, AnswerField::Y, AnswerField::Width, AnswerField::Height, AnswerField::Warnings];
const EDGE_FIELDS: [AnswerField; 3] = [AnswerField::Sections, AnswerField::Container, AnswerField::JunctionPoints];

#[derive(Deserialize)]
struct ElkNodeFields {
    id: Option<Id>,
    x: Option<Number>,
    y: Option<Number>,
    width: Option<Number>,
    height: Option<Number>,
}

#[derive(Deserialize)]
struct ElkEdgeFields {
    id: Option<Id>,
    sources: Option<Vec<Id>>,
    targets: Option<Vec<Id>>,
}

#[derive(Deserialize)]
struct ElkLabelFields {
    text: Option<TextOrNumber>,
}

/// What one end of an edge names.
struct NamedEnd {
    /// A node or a port.
    id: Id,
    /// In the older form, the port of that node.
    port: Option<Id>,
}

/// The position and the size of a port or a label.
struct SentBox {
    position: Option<Point>,
    size: Size,
}

/// A node whose `children` are being read.
struct OpenNode<'a> {
    number: usize,
    members: Members<'a>,
}

pub struct ElkReader<'a> {
    cursor: Cursor<'a>,
    content: Content,
    port_count: usize,
    pub builder: Builder<'a>,
    pub template: Template,
    /// What would be laid out for each of the template's nodes.
    pub nodes: Vec<Node>,
}

impl<'a> ElkReader<'a> {
    pub fn read(text: &'a str, content: Content) -> Result<Self, Error> {
        let template = Template {
            has_structure: content.has_structure(),
            keeps_positions: content == Content::Placed,
            ..Template::default()
        };
        let cursor = Cursor::new(text)?;
        let mut reader =
            Self { cursor, content, port_count: 0, builder: Builder::new(text), template, nodes: Vec::new() };
        reader.walk()?;
        Ok(reader)
    }

    /// A node's members are gathered up to its `children`, and the rest of them once those have been read.
    fn walk(&mut self) -> Result<(), Error> {
        let mut ancestors: Vec<OpenNode> = Vec::new();
        let mut current = self.open_node(&ancestors)?;
        loop {
            let has_reached_children = self.cursor.gather_until_children(&mut current.members)?;
            if has_reached_children {
                ancestors.push(current);
            } else {
                self.finish_node(current.number, &current.members)?;
            }
            let Some(parent) = ancestors.pop() else { return Ok(()) };
            if self.cursor.eat("]") {
                current = parent;
            } else {
                ancestors.push(parent);
                current = self.open_node(&ancestors)?;
            }
        }
    }

    fn open_node(&mut self, ancestors: &[OpenNode]) -> Result<OpenNode<'a>, Error> {
        let members = self.cursor.open_object()?;
        let parent = ancestors.last().map_or(ROOT, |parent| parent.number);
        self.builder.check(self.nodes.len(), limits::NODES, "nodes", members.at)?;
        self.builder.check(ancestors.len(), limits::NESTING, "levels of nested `children`", members.at)?;
        self.nodes.push(Node::new(""));
        self.template.nodes.push(ElkNode { parent, ..ElkNode::default() });
        self.template.nodes[parent].is_group = true;
        Ok(OpenNode { number: self.nodes.len() - 1, members })
    }

    fn finish_node(&mut self, number: usize, members: &Members<'a>) -> Result<(), Error> {
        let fields: ElkNodeFields = self.cursor.read(members)?;
        if fields.id.is_none() && number != ROOT {
            return Err(self.invalid(members, "this node has no `id`; add one"));
        }
        let [x, y, width, height] = [fields.x, fields.y, fields.width, fields.height].map(|field| field.map(f64::from));
        self.nodes[number] = Node { x, y, width, height, ..Node::new(fields.id.clone().unwrap_or("".into())) };

        let labels = self.labels(members)?;
        let ports = self.ports(members)?;
        let cursor = self.cursor;
        cursor.each(members.get("edges"), |edge| self.edge(number, &edge))?;
        if number == ROOT
            && let Some(options) = members.get("options")
        {
            self.builder.document.options = option_map::from_json(options.get())?;
        }
        // A layout refuses a number out of range only where it uses it.
        let usable = |value: Option<f64>| value.filter(|value| value.abs() <= MAGNITUDE).unwrap_or(0.0);
        self.template.nodes[number] = ElkNode {
            id: fields.id,
            position: [usable(x), usable(y)],
            size: Size::new(usable(width).max(0.0), usable(height).max(0.0)),
            object: self.object(members, if number == ROOT { &ROOT_FIELDS } else { &BOX_FIELDS }),
            settings: self.settings(members, Element::Node)?,
            labels,
            ports,
            ..self.template.nodes[number]
        };
        Ok(())
    }

    fn edge(&mut self, holder: usize, members: &Members<'a>) -> Result<(), Error> {
        let fields: ElkEdgeFields = self.cursor.read(members)?;
        let source = self.end(members, fields.sources, "source", "sourcePort")?;
        let target = self.end(members, fields.targets, "target", "targetPort")?;
        let extras = EdgeExtras { source_port: source.port, target_port: target.port, ..EdgeExtras::default() };
        let edge = Edge::new(source.id.clone(), target.id.clone());
        self.builder.push_edge(Edge { id: fields.id, extras: Extras::unless_empty(extras), ..edge }, members.at)?;
        let labels = self.labels(members)?;
        if !labels.is_empty() {
            self.builder.spend_extras(1)?;
        }
        let edge = ElkEdge {
            source: ElkEdgeEnd { node: source.id, port: None },
            target: ElkEdgeEnd { node: target.id, port: None },
            holder,
            container: ROOT,
            object: self.object(members, &EDGE_FIELDS),
            settings: self.settings(members, Element::Edge)?,
            labels,
        };
        self.template.edges.push(edge);
        Ok(())
    }

    /// The `list` wins over the older keys. Apps for React Flow send both, since their edges have `source` anyway.
    fn end(
        &mut self,
        edge: &Members<'a>,
        list: Option<Vec<Id>>,
        node_key: &str,
        port_key: &str,
    ) -> Result<NamedEnd, Error> {
        const DETAIL: &str =
            "an edge needs one id in `sources` and one in `targets`; split a hyperedge into several edges";
        let port: Option<Id> = loosely(edge.get(port_key));
        match &list.unwrap_or_default()[..] {
            [] => match loosely(edge.get(node_key)) {
                Some(id) => Ok(NamedEnd { id, port }),
                None => Err(self.invalid(edge, DETAIL)),
            },
            [id] => {
                if port.is_some_and(|port| port != *id) {
                    self.template.ignored.add(port_key, WhyIgnored::BesideLists);
                }
                Ok(NamedEnd { id: id.clone(), port: None })
            }
            _ => Err(self.invalid(edge, DETAIL)),
        }
    }

    fn ports(&mut self, node: &Members<'a>) -> Result<Vec<ElkPort>, Error> {
        let mut ports = Vec::new();
        let cursor = self.cursor;
        cursor.each(node.get("ports"), |port| {
            self.port_count += 1;
            self.builder.check(self.port_count, limits::EDGES, "ports", port.at)?;
            self.builder.spend_extras(1)?;
            let SentBox { position, size } = self.sent_box(&port)?;
            if size.width < 0.0 || size.height < 0.0 {
                return Err(self.invalid(&port, "this port's size is negative; send 0 or more"));
            }
            let settings = self.settings(&port, Element::Port)?;
            ports.push(ElkPort {
                id: loosely(port.get("id")).unwrap_or_else(|| format!("#{}", self.port_count).into()),
                size,
                position,
                object: self.object(&port, &BOX_FIELDS),
                border_offset: settings.border_offset.unwrap_or(0.0),
                settings,
                labels: self.labels(&port)?,
                leaving: 0,
                arriving: 0,
                leads_inside: false,
                side: Side::Left,
                is_fixed: false,
            });
            Ok(())
        })?;
        Ok(ports)
    }

    fn labels(&mut self, owner: &Members<'a>) -> Result<Vec<ElkLabel>, Error> {
        let mut labels = Vec::new();
        let cursor = self.cursor;
        cursor.each(owner.get("labels"), |label| {
            self.builder.spend_text(size_of::<ElkLabel>(), label.at)?;
            let SentBox { position, size } = self.sent_box(&label)?;
            let fields: ElkLabelFields = cursor.read(&label)?;
            labels.push(ElkLabel {
                text: fields.text.map(String::from),
                size,
                position,
                object: self.object(&label, &LABEL_FIELDS),
                settings: self.settings(&label, Element::Label)?,
            });
            Ok(())
        })?;
        Ok(labels)
    }

    fn sent_box(&self, members: &Members<'a>) -> Result<SentBox, Error> {
        let numbers = BOX_FIELDS.map(|field| loose_number(members.get(field.name())));
        if numbers.iter().flatten().any(|number| !(-MAGNITUDE..=MAGNITUDE).contains(number)) {
            let detail = format!("this position or size is out of range; send numbers up to {MAGNITUDE}");
            return Err(self.invalid(members, &detail));
        }
        let [x, y, ..] = numbers;
        let has_position = x.is_some() || y.is_some();
        let [x, y, width, height] = numbers.map(|number| number.unwrap_or(0.0));
        Ok(SentBox { position: has_position.then_some([x, y]), size: Size::new(width, height) })
    }

    fn settings(&mut self, members: &Members<'a>, element: Element) -> Result<Extras<ElkSettings>, Error> {
        let mut reader =
            OptionReader { cursor: self.cursor, content: self.content, ignored: &mut self.template.ignored };
        let settings = Extras::unless_empty(reader.read(members, element)?);
        if settings.is_set() {
            self.builder.spend_extras(1)?;
        }
        Ok(settings)
    }

    /// Where an element stands in the text, and those of `fields` that it has.
    fn object(&self, members: &Members, fields: &[AnswerField]) -> SentObject {
        let mut present = Vec::new();
        for &field in fields {
            if let Some(value) = members.get(field.name()) {
                present.push(SentField { field, range: self.cursor.range(value) });
            }
        }
        let is_empty = self.cursor.scanner.text[members.at + 1..].trim_start().starts_with('}');
        SentObject { at: members.at, is_empty, present }
    }

    fn invalid(&self, members: &Members, detail: &str) -> Error {
        self.cursor.scanner.error_at(members.at, ErrorCode::InvalidValue, detail)
    }
}
