//! ELK JSON. Besides the graph it notes where the answer's coordinates go, so that all else comes back as it was.

mod arrange;
mod link;
mod options;

use serde::Deserialize;

pub use arrange::arrange;

use super::cursor::{Cursor, Members};
use super::wire::{Number, Text, loosely};
use crate::input::builder::{Builder, Note};
use crate::input::document::{Content, Document};
use crate::model::elk::labels::Label;
use crate::model::elk::object::{Field, Object};
use crate::model::elk::ports::ElkPort;
use crate::model::elk::settings::{Origin, Settings};
use crate::model::elk::{ElkEdge, ElkNode, Template};
use crate::model::error::{Error, ErrorCode, quoted};
use crate::model::extras::Extras;
use crate::model::geometry::{Point, Side, Size};
use crate::model::id::Id;
use crate::model::limits::{self, MAGNITUDE};
use crate::model::look::EdgeExtras;
use crate::model::request::{Edge, Node};

const BOX: [Field; 4] = [Field::X, Field::Y, Field::Width, Field::Height];

const FIELDS: [&str; 6] = ["id", "text", "x", "y", "width", "height"];

#[derive(Deserialize)]
struct Fields {
    id: Option<Id>,
    text: Option<Text>,
    x: Option<Number>,
    y: Option<Number>,
    width: Option<Number>,
    height: Option<Number>,
}

#[derive(Deserialize)]
struct Ends {
    id: Option<Id>,
    #[serde(default)]
    sources: Vec<Id>,
    #[serde(default)]
    targets: Vec<Id>,
    source: Option<Id>,
    target: Option<Id>,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    builder: Builder<'a>,
    template: Template,
    /// What would be laid out for each of the template's nodes.
    nodes: Vec<Node>,
    ports: usize,
}

pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    let (has_structure, keeps_positions) = (content.has_structure(), content == Content::Placed);
    let mut reader = Reader {
        cursor: Cursor::new(text)?,
        builder: Builder::new(text),
        template: Template { has_structure, keeps_positions, ..Template::default() },
        nodes: Vec::new(),
        ports: 0,
    };
    reader.walk()?;
    let Reader { mut builder, mut template, nodes, .. } = reader;
    link::link(&mut template, &mut builder)?;
    if let Some(gap) = template.nodes[0].settings.base_gap {
        builder.document.format_options.splice(..0, [("nodeGap", gap.into()), ("levelGap", gap.into())]);
    }
    // Where groups are not drawn, one that an edge names stays, as a plain node.
    let named: foldhash::HashSet<&Id> = template.edges.iter().flat_map(|edge| &edge.ends).collect();
    // What the positions of each node's children count from. Parents come first.
    let mut origins = vec![([0.0; 2], template.nodes[0].settings.shape_origin)];
    for (number, mut node) in nodes.into_iter().enumerate().skip(1) {
        let own = &template.nodes[number];
        if keeps_positions {
            let ([left, top], inherited) = origins[own.parent];
            (node.x, node.y) = (node.x.map(|x| left + x), node.y.map(|y| top + y));
            let (corner, origin) =
                ([node.x.unwrap_or(left), node.y.unwrap_or(top)], own.settings.shape_origin.or(inherited));
            origins.push((if origin == Some(Origin::Root) { [0.0; 2] } else { corner }, origin));
        }
        if let Some(parent) = template.nodes[own.parent].id.as_ref().filter(|_| has_structure && own.parent > 0) {
            builder.spend_text(parent.as_str().len(), own.object.at)?;
            node.extras.parent_id = Some(parent.clone());
        } else if own.is_group && !has_structure {
            builder.notes.add(Note::Groups, node.id.as_str());
        }
        builder.spend_extras(usize::from(own.parent > 0 || !own.labels.is_empty() || !own.ports.is_empty()))?;
        let is_drawn = has_structure || !own.is_group || named.contains(&node.id);
        let place = is_drawn.then(|| builder.push(node, own.object.at)).transpose()?;
        if let Some(place) = origins.get(number).filter(|own| own.1 == Some(Origin::Root)).and(place) {
            let Node { x, y, .. } = builder.nodes[place];
            template.nodes[number].count_from([x.unwrap_or(0.0), y.unwrap_or(0.0)]);
        }
        template.nodes[number].place = place;
    }
    Ok(Document { elk: Some(template), ..builder.finish() })
}

impl<'a> Reader<'a> {
    fn walk(&mut self) -> Result<(), Error> {
        let mut open: Vec<(usize, Members)> = Vec::new();
        while self.nodes.is_empty() || !open.is_empty() {
            let (number, mut members) = match open.pop_if(|_| self.cursor.eat("]")) {
                Some(resumed) => resumed,
                None => {
                    let (members, parent) = (self.cursor.open_object()?, open.last().map_or(0, |&(parent, _)| parent));
                    self.builder.check(self.nodes.len(), limits::NODES, "nodes", members.at)?;
                    self.builder.check(open.len(), limits::NESTING, "levels of nested `children`", members.at)?;
                    self.nodes.push(Node::new(""));
                    self.template.nodes.push(ElkNode { parent, ..ElkNode::default() });
                    self.template.nodes[parent].is_group = true;
                    (self.nodes.len() - 1, members)
                }
            };
            match self.cursor.gather(&mut members, &["children"])? {
                Some(_) => open.push((number, members)),
                None => self.node(number, &members)?,
            }
        }
        Ok(())
    }

    /// Calls `visit` with each object in one of an object's arrays.
    fn each(
        &mut self,
        members: &Members<'a>,
        key: &str,
        mut visit: impl FnMut(&mut Self, Members<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let cursor = self.cursor;
        cursor.each(members.get(key), |item| visit(self, item))
    }

    fn object(&self, members: &Members, fields: &[Field]) -> Object {
        let present = fields.iter().filter_map(|&field| Some((field, self.cursor.range(members.get(field.name())?))));
        Object {
            at: members.at,
            is_empty: self.cursor.scanner.text[members.at + 1..].trim_start().starts_with('}'),
            present: present.collect(),
        }
    }

    fn node(&mut self, number: usize, members: &Members<'a>) -> Result<(), Error> {
        let fields: Fields = self.cursor.read_only(members, &FIELDS)?;
        if fields.id.is_none() && number > 0 {
            return Err(self.cursor.scanner.error_at(
                members.at,
                ErrorCode::InvalidValue,
                "this node has no `id`; add one",
            ));
        }
        let [x, y, width, height] =
            [fields.x, fields.y, fields.width, fields.height].map(|number| number.map(|number| number.0));
        self.nodes[number] = Node { x, y, width, height, ..Node::new(fields.id.clone().unwrap_or("".into())) };
        let (labels, ports) = (self.labels(members)?, self.ports(members)?);
        self.each(members, "edges", |reader, edge| reader.edge(number, &edge))?;
        if let Some(own) = members.get("options").filter(|_| number == 0) {
            self.builder.document.options = crate::input::options::from_json(own.get())?;
        }
        let (object, settings) = (self.object(members, &BOX), self.settings(members, number == 0)?);
        let ElkNode { parent, is_group, .. } = self.template.nodes[number];
        self.template.nodes[number] =
            ElkNode { id: fields.id, parent, is_group, place: None, object, settings, labels, ports };
        Ok(())
    }

    fn edge(&mut self, holder: usize, members: &Members<'a>) -> Result<(), Error> {
        let Ends { id, mut sources, mut targets, source, target } = self.cursor.read(members)?;
        sources.extend(source);
        targets.extend(target);
        let ([source], [target]) = (&sources[..], &targets[..]) else {
            let detail = "an edge needs one id in `sources` and one in `targets`; split a hyperedge into several edges";
            return Err(self.cursor.scanner.error_at(members.at, ErrorCode::InvalidValue, detail));
        };
        let [source_port, target_port] = ["sourcePort", "targetPort"].map(|key| loosely(members.get(key)));
        let extras = Extras::unless_empty(EdgeExtras { source_port, target_port, ..EdgeExtras::default() });
        self.builder.push_edge(Edge { id, extras, ..Edge::new(source.clone(), target.clone()) }, members.at)?;
        let (labels, settings) = (self.labels(members)?, self.settings(members, false)?);
        self.builder.spend_extras(usize::from(!labels.is_empty()))?;
        let object = self.object(members, &[Field::Sections, Field::Container, Field::JunctionPoints]);
        let ends = [source.clone(), target.clone()];
        self.template.edges.push(ElkEdge { ends, ports: [None; 2], holder, container: 0, object, settings, labels });
        Ok(())
    }

    /// The position and the size of a port or a label.
    fn shape(&self, members: &Members<'a>) -> Result<(Option<Point>, Size), Error> {
        let [x, y, width, height] = BOX.map(|field| loosely(members.get(field.name())).map(|Number(number)| number));
        let is_wrong =
            |(number, least): (Option<f64>, f64)| number.is_some_and(|own| !(least..=MAGNITUDE).contains(&own));
        if [(x, -MAGNITUDE), (y, -MAGNITUDE), (width, 0.0), (height, 0.0)].into_iter().any(is_wrong) {
            let detail =
                format!("this position or size is out of range; send numbers up to {MAGNITUDE}, and no size below 0");
            return Err(self.cursor.scanner.error_at(members.at, ErrorCode::InvalidValue, detail));
        }
        let position = x.or(y).map(|_| [x.unwrap_or(0.0), y.unwrap_or(0.0)]);
        Ok((position, Size::new(width.unwrap_or(0.0), height.unwrap_or(0.0))))
    }

    fn ports(&mut self, members: &Members<'a>) -> Result<Vec<ElkPort>, Error> {
        let mut ports = Vec::new();
        self.each(members, "ports", |reader, port| {
            reader.ports += 1;
            reader.builder.check(reader.ports, limits::EDGES, "ports", port.at)?;
            reader.builder.spend_extras(1)?;
            let (position, size) = reader.shape(&port)?;
            ports.push(ElkPort {
                id: loosely(port.get("id")).unwrap_or_else(|| format!("#{}", reader.ports).into()),
                size,
                position,
                object: reader.object(&port, &BOX),
                settings: reader.settings(&port, false)?,
                labels: reader.labels(&port)?,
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

    fn labels(&mut self, members: &Members<'a>) -> Result<Vec<Label>, Error> {
        let mut labels = Vec::new();
        self.each(members, "labels", |reader, label| {
            reader.builder.spend_text(size_of::<Label>(), label.at)?;
            let ((position, size), fields) =
                (reader.shape(&label)?, reader.cursor.read_only::<Fields>(&label, &FIELDS)?);
            let (object, settings) = (reader.object(&label, &BOX[..2]), reader.settings(&label, false)?);
            labels.push(Label { text: fields.text.map(|text| text.0), size, position, object, settings });
            Ok(())
        })?;
        Ok(labels)
    }

    fn settings(&mut self, members: &Members<'a>, is_root: bool) -> Result<Extras<Settings>, Error> {
        let mut settings = Settings::default();
        let lists = ["properties", "layoutOptions"].into_iter().filter_map(|key| members.get(key));
        for list in lists.filter(|list| list.get().starts_with('{')) {
            for (key, value) in self.cursor.at(list).object()?.pairs {
                let text = loosely::<String>(Some(value)).unwrap_or_else(|| value.get().to_owned());
                let (word, id) = (text.trim().to_ascii_lowercase(), options::id_of(&key));
                if word == "undefined" {
                    continue;
                }
                let of_root = id.filter(|_| is_root).and_then(|id| options::of_root(id, &word));
                if of_root == Some(None) {
                    let detail =
                        format!("{} is no value for {}; see ELK's reference", quoted(value.get()), quoted(&key));
                    return Err(self.cursor.scanner.error_at(
                        self.cursor.range(value).start,
                        ErrorCode::InvalidValue,
                        detail,
                    ));
                } else if id.and_then(|id| options::set(&mut settings, id, &word)).is_none() && of_root.is_none() {
                    self.builder.notes.add(Note::Styles, &key);
                }
                self.builder.document.format_options.extend(of_root.flatten());
            }
        }
        let settings = Extras::unless_empty(settings);
        self.builder.spend_extras(settings.is_set().into())?;
        Ok(settings)
    }
}
