//! ELK JSON. Besides the graph it notes where the answer's coordinates go, so that all else comes back as it was.

use foldhash::HashMap;
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::cursor::{Cursor, Members};
use super::wire::{Number, Text, loosely};
use crate::input::builder::{Builder, Note};
use crate::input::document::{Content, Document};
use crate::input::options;
use crate::model::elk::{ElkEdge, ElkNode, Field, Label, Object, Template};
use crate::model::error::{Error, ErrorCode, quoted};
use crate::model::extras::Extras;
use crate::model::geometry::Size;
use crate::model::id::Id;
use crate::model::limits;
use crate::model::look::EdgeExtras;
use crate::model::request::{Edge, Node};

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
    /// For each of the template's nodes: what would be laid out, and whether it has children.
    nodes: Vec<(Node, bool)>,
    /// The node of each port.
    ports: HashMap<Id, usize>,
}

pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    let mut reader = Reader {
        cursor: Cursor::new(text)?,
        builder: Builder::new(text),
        template: Template::default(),
        nodes: Vec::new(),
        ports: HashMap::default(),
    };
    reader.walk()?;
    let Reader { mut builder, mut template, nodes, ports, .. } = reader;
    let ids: foldhash::HashSet<&Id> = nodes.iter().map(|(node, _)| &node.id).collect();
    for place in 0..builder.edges.len() {
        let edge = &mut builder.edges[place];
        for end in [&mut edge.source, &mut edge.target] {
            if let Some(&node) = ports.get(end).filter(|_| !ids.contains(&*end)) {
                builder.notes.add(Note::Ports, end.as_str());
                *end = nodes[node].0.id.clone();
            }
        }
        template.edges[place].ends = [edge.source.clone(), edge.target.clone()];
        builder.spend_text(
            template.edges[place].ends.iter().map(|end| end.as_str().len()).sum(),
            template.edges[place].object.at,
        )?;
    }
    // Where groups are not drawn, one that an edge names stays, as a plain node.
    let named: foldhash::HashSet<&Id> = template.edges.iter().flat_map(|edge| &edge.ends).collect();
    // A position counts from the parent's corner. Parents come first.
    let mut corners = vec![[0.0; 2]];
    for ((mut node, is_group), own) in nodes.into_iter().zip(&template.nodes).skip(1) {
        if content == Content::Placed {
            let [left, top] = corners[own.parent];
            (node.x, node.y) = (node.x.map(|x| left + x), node.y.map(|y| top + y));
            corners.push([node.x.unwrap_or(left), node.y.unwrap_or(top)]);
        }
        if content.has_structure() {
            if let Some(parent) = &template.nodes[own.parent].id {
                builder.spend_text(parent.as_str().len(), own.object.at)?;
                builder.spend_extras(1)?;
                node.extras.parent_id = Some(parent.clone());
            }
            builder.push(node, own.object.at)?;
            continue;
        } else if is_group {
            builder.notes.add(Note::Groups, node.id.as_str());
        }
        if !is_group || named.contains(&node.id) {
            builder.push(node, own.object.at)?;
        }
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
                    self.nodes.push((Node::new(""), false));
                    self.nodes[parent].1 = true;
                    self.template.nodes.push(ElkNode {
                        id: None,
                        parent,
                        object: Object::default(),
                        labels: Vec::new(),
                    });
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
        let fields: Fields = self.cursor.read(members)?;
        let missing =
            || self.cursor.scanner.error_at(members.at, ErrorCode::InvalidValue, "this node has no `id`; add one");
        let id = fields.id.or((number == 0).then(|| "".into())).ok_or_else(missing)?;
        let (label, labels) = self.labels(members)?;
        let [x, y, width, height] =
            [fields.x, fields.y, fields.width, fields.height].map(|number| number.map(|number| number.0));
        let object = self.object(members, &[Field::X, Field::Y, Field::Width, Field::Height]);
        self.template.nodes[number] =
            ElkNode { id: (number > 0).then(|| id.clone()), object, labels, ..self.template.nodes[number] };
        self.nodes[number].0 = Node { label, x, y, width, height, ..Node::new(id) };
        self.each(members, "ports", |reader, port| {
            reader.builder.check(reader.ports.len(), limits::EDGES, "ports", port.at)?;
            reader.ports.extend(loosely::<Id>(port.get("id")).map(|id| (id, number)));
            Ok(())
        })?;
        self.each(members, "edges", |reader, edge| reader.edge(number, &edge))?;
        if let Some(own) = members.get("options").filter(|_| number == 0) {
            self.builder.document.options = options::from_json(own.get())?;
        }
        self.options(members, number == 0)
    }

    fn edge(&mut self, holder: usize, members: &Members<'a>) -> Result<(), Error> {
        let Ends { id, mut sources, mut targets, source, target } = self.cursor.read(members)?;
        sources.extend(source);
        targets.extend(target);
        let ([source], [target]) = (&sources[..], &targets[..]) else {
            let detail = "an edge needs one id in `sources` and one in `targets`; split a hyperedge into several edges";
            return Err(self.cursor.scanner.error_at(members.at, ErrorCode::InvalidValue, detail));
        };
        let (label, labels) = self.labels(members)?;
        let size = labels.iter().fold(Size::default(), |all, label| {
            Size::new(all.width.max(label.size.width), all.height + label.size.height)
        });
        let label_size = Some(size).filter(|size| size.width > 0.0 && size.height > 0.0);
        let extras = Extras::unless_empty(EdgeExtras { label_size, ..EdgeExtras::default() });
        self.builder.push_edge(Edge { id, label, extras, ..Edge::new(source.clone(), target.clone()) }, members.at)?;
        let object = self.object(members, &[Field::Sections]);
        self.template.edges.push(ElkEdge { ends: [source.clone(), target.clone()], holder, object, labels });
        self.options(members, false)
    }

    /// Their texts, one below the other.
    fn labels(&mut self, members: &Members<'a>) -> Result<(Option<String>, Vec<Label>), Error> {
        let (mut texts, mut labels) = (Vec::new(), Vec::new());
        self.each(members, "labels", |reader, label| {
            reader.builder.spend_text(size_of::<Label>(), label.at)?;
            let fields: Fields = reader.cursor.read(&label)?;
            let [width, height] = [fields.width, fields.height].map(|extent| extent.map_or(0.0, |number| number.0));
            texts.extend(fields.text.map(|text| text.0));
            labels.push(Label { size: Size::new(width, height), object: reader.object(&label, &[Field::X, Field::Y]) });
            Ok(())
        })?;
        Ok(((!texts.is_empty()).then(|| texts.join("\n")), labels))
    }

    /// Only the root's are honoured.
    fn options(&mut self, members: &Members<'a>, is_root: bool) -> Result<(), Error> {
        for raw in ["properties", "layoutOptions"]
            .into_iter()
            .filter_map(|key| members.get(key))
            .filter(|raw| raw.get().starts_with('{'))
        {
            for (key, value) in self.cursor.at(raw).object()?.pairs {
                let name =
                    key.trim_start_matches("org.eclipse.").trim_start_matches("elk.").trim_start_matches("layered.");
                let word = loosely::<String>(Some(value)).unwrap_or_default().to_ascii_lowercase();
                match name {
                    "direction" | "spacing.nodeNode" | "spacing.nodeNodeBetweenLayers" | "edgeRouting"
                        if is_root && word != "undefined" =>
                    {
                        let option = option(name, &word, value).ok_or_else(|| {
                            let detail = format!(
                                "{} is no value for {}; see ELK's reference",
                                quoted(value.get()),
                                quoted(&key)
                            );
                            self.cursor.scanner.error_at(
                                self.cursor.range(value).start,
                                ErrorCode::InvalidValue,
                                detail,
                            )
                        })?;
                        self.builder.document.format_options.push(option);
                    }
                    "algorithm" if word.ends_with("layered") || word.ends_with("mrtree") => {}
                    _ if word == "undefined" => {}
                    _ => self.builder.notes.add(Note::Styles, &key),
                }
            }
        }
        Ok(())
    }
}

fn option(name: &str, word: &str, value: &RawValue) -> Option<(&'static str, Value)> {
    let number = || loosely::<Number>(Some(value)).map(|number| number.0).filter(|number| number.is_finite());
    Some(match (name, word) {
        ("direction", "down" | "up" | "right" | "left") => ("direction", word.into()),
        ("spacing.nodeNode", _) => ("nodeGap", number()?.into()),
        ("spacing.nodeNodeBetweenLayers", _) => ("levelGap", number()?.into()),
        ("edgeRouting", "orthogonal") => ("edgeStyle", word.into()),
        ("edgeRouting", "polyline") => ("edgeStyle", "straight".into()),
        ("edgeRouting", "splines") => ("edgeStyle", "curved".into()),
        _ => return None,
    })
}
