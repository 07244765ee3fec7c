//! GML, the Graph Modelling Language, as networkx, igraph, Gephi and yEd write it.

mod lexer;

use lexer::{GmlEvent, GmlLexer};

use super::property_graph::{Properties, Property, PropertyGraph};
use super::reading::document::{Content, Document};
use super::reading::notes::Note;
use crate::model::id::Id;
use crate::model::request::Edge;
use crate::support::error::{Error, ErrorCode};

/// Only these keys stand above the graph.
const HEADINGS: [&str; 3] = ["creator", "version", "comment"];

/// A list may begin with a name such as `graph[1].png`, so more than the bracket is looked for.
pub fn is_likely(text: &str) -> bool {
    let mut lexer = GmlLexer::new(text);
    loop {
        match lexer.next_event() {
            Ok(GmlEvent::Pair { key, .. }) if HEADINGS.iter().any(|heading| heading.eq_ignore_ascii_case(key)) => {}
            Ok(GmlEvent::Open { key: "graph" }) => {
                let rest = lexer.scanner.rest();
                return rest.starts_with(char::is_whitespace)
                    || rest.starts_with("node")
                    || rest.starts_with("directed");
            }
            _ => return false,
        }
    }
}

pub fn read(text: &str, columns: Option<&str>, content: Content) -> Result<Document, Error> {
    let mut reader = GmlReader { lexer: GmlLexer::new(text), graph: PropertyGraph::new(text, columns, content)? };
    let mut has_graph = false;
    loop {
        match reader.lexer.next_event()? {
            GmlEvent::Open { key: "graph" } if !has_graph => {
                has_graph = true;
                reader.read_graph()?;
            }
            GmlEvent::Open { key } => {
                let what = if key == "graph" { "the graphs after the first" } else { key };
                reader.graph.builder.notes.add(Note::Skipped, what);
                reader.skip_list()?;
            }
            GmlEvent::Pair { .. } => {}
            GmlEvent::Close => return Err(reader.refusal(ErrorCode::Syntax, "this `]` closes nothing; remove it")),
            GmlEvent::End if has_graph => return reader.graph.finish(),
            GmlEvent::End => return Err(reader.refusal(ErrorCode::Syntax, "the text has no `graph [ … ]`; add one")),
        }
    }
}

struct GmlReader<'a> {
    lexer: GmlLexer<'a>,
    graph: PropertyGraph<'a>,
}

/// A node or an edge.
#[derive(Default)]
struct GmlItem {
    is_edge: bool,
    id: Option<Id>,
    source: Option<Id>,
    target: Option<Id>,
    properties: Properties,
}

impl<'a> GmlReader<'a> {
    /// The next pair or list in the list that began at the byte `opened`, or `None` at its closing bracket.
    fn next_in_list(&mut self, opened: usize) -> Result<Option<GmlEvent<'a>>, Error> {
        match self.lexer.next_event()? {
            GmlEvent::Close => Ok(None),
            GmlEvent::End => Err(self.lexer.scanner.unclosed("]", opened)),
            event => Ok(Some(event)),
        }
    }

    /// Passes the list that has just been opened.
    fn skip_list(&mut self) -> Result<(), Error> {
        let opened = self.lexer.at;
        let mut depth: usize = 1;
        while depth > 0 {
            match self.next_in_list(opened)? {
                Some(GmlEvent::Open { .. }) => depth += 1,
                Some(_) => {}
                None => depth -= 1,
            }
        }
        Ok(())
    }

    /// A graph's other properties only describe the file.
    fn read_graph(&mut self) -> Result<(), Error> {
        let opened = self.lexer.at;
        while let Some(event) = self.next_in_list(opened)? {
            match event {
                GmlEvent::Open { key: "node" } => self.read_node()?,
                GmlEvent::Open { key: "edge" } => self.read_edge()?,
                GmlEvent::Open { .. } => self.skip_list()?,
                GmlEvent::Pair { key: "directed", value } => self.graph.is_directed = is_true(&value),
                GmlEvent::Pair { key: "label", value } if !value.trim().is_empty() => {
                    self.graph.builder.document.graph.extras.title = Some(value.into_owned());
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn read_node(&mut self) -> Result<(), Error> {
        let at = self.lexer.at;
        let GmlItem { id, properties, .. } = self.read_item(GmlItem::default())?;
        let Some(id) = id.or_else(|| properties.label.as_deref().map(Id::from)) else {
            return Err(self.lexer.scanner.error_at(at, ErrorCode::InvalidValue, "this node has no `id`; give it one"));
        };
        let place = self.graph.add_node(id, at)?;
        self.graph.describe_node(place, properties, at)
    }

    fn read_edge(&mut self) -> Result<(), Error> {
        let at = self.lexer.at;
        let item = self.read_item(GmlItem { is_edge: true, ..GmlItem::default() })?;
        let (Some(source), Some(target)) = (item.source, item.target) else {
            let detail = "this edge lacks its `source` or its `target`; give it both";
            return Err(self.lexer.scanner.error_at(at, ErrorCode::InvalidValue, detail));
        };
        self.graph.add_edge(Edge { id: item.id, ..Edge::new(source, target) }, item.properties, at)
    }

    fn read_item(&mut self, mut item: GmlItem) -> Result<GmlItem, Error> {
        let opened = self.lexer.at;
        while let Some(event) = self.next_in_list(opened)? {
            match event {
                GmlEvent::Open { key: "graphics" } => self.read_look(&mut item, graphics_property)?,
                GmlEvent::Open { key: "LabelGraphics" } => self.read_look(&mut item, label_property)?,
                GmlEvent::Open { key } => {
                    self.graph.builder.notes.add(Note::Properties, key);
                    self.skip_list()?;
                }
                GmlEvent::Pair { key, value } => self.read_pair(key, &value, &mut item),
                _ => {}
            }
        }
        Ok(item)
    }

    fn read_pair(&mut self, key: &str, value: &str, item: &mut GmlItem) {
        match key {
            "id" => item.id = Some(value.into()),
            "source" if item.is_edge => item.source = Some(value.into()),
            "target" if item.is_edge => item.target = Some(value.into()),
            "directed" if item.is_edge => item.properties.is_directed = Some(is_true(value)),
            "gid" if !item.is_edge => item.properties.group = Some(value.into()),
            // A group is known by its members, and networkx only numbers parallel edges with `key`.
            "isGroup" | "key" => {}
            _ => match self.graph.property_named(key) {
                Some(property) => item.properties.set(property, key, value, &mut self.graph.builder.notes),
                None => self.graph.builder.notes.add(Note::Properties, key),
            },
        }
    }

    /// The lists within a look hold an edge's bends and the like, which a layout makes anew.
    fn read_look(&mut self, item: &mut GmlItem, property_of: fn(&str) -> Option<Property>) -> Result<(), Error> {
        let opened = self.lexer.at;
        item.properties.has_graphics = true;
        while let Some(event) = self.next_in_list(opened)? {
            let GmlEvent::Pair { key, value } = event else {
                self.skip_list()?;
                continue;
            };
            // An edge's `type` is `line` or `arc`, which is no shape.
            if let Some(property) = property_of(key)
                && !(item.is_edge && property == Property::Shape)
            {
                item.properties.set(property, key, &value, &mut self.graph.builder.notes);
            }
        }
        Ok(())
    }

    fn refusal(&self, code: ErrorCode, detail: &str) -> Error {
        self.lexer.scanner.error_at(self.lexer.at, code, detail)
    }
}

fn is_true(value: &str) -> bool {
    matches!(value, "1" | "true")
}

/// For a key in `graphics`, whose `x` and `y` are a node's centre.
fn graphics_property(key: &str) -> Option<Property> {
    Some(match key {
        "x" => Property::X,
        "y" => Property::Y,
        "w" => Property::Width,
        "h" => Property::Height,
        "type" | "customconfiguration" => Property::Shape,
        "fill" => Property::Fill,
        "outline" => Property::Stroke,
        "width" | "outlineWidth" => Property::StrokeWidth,
        "style" | "outlineStyle" => Property::LineStyle,
        "sourceArrow" => Property::SourceArrow,
        "targetArrow" => Property::TargetArrow,
        _ => return None,
    })
}

/// For a key in `LabelGraphics`.
fn label_property(key: &str) -> Option<Property> {
    match key {
        "text" => Some(Property::DrawnLabel),
        "color" => Some(Property::TextColor),
        "fontSize" => Some(Property::FontSize),
        _ => None,
    }
}
