//! GraphML, as networkx, Gephi, igraph and yEd write it. Nothing that a file names, such as an image, is opened.

mod graphics;
mod keys;

use keys::Keys;

use super::property_graph::{Properties, Property, PropertyGraph};
use super::reading::document::{Content, Document};
use super::reading::notes::Note;
use super::reading::scanner::located;
use super::reading::xml::{self, XmlElement, XmlReader};
use crate::model::id::Id;
use crate::model::request::Edge;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};

pub fn is_likely(text: &str) -> bool {
    xml::root_tag(text).is_some_and(|root| root.name == "graphml")
}

pub fn read(text: &str, columns: Option<&str>, content: Content) -> Result<Document, Error> {
    let graph = PropertyGraph::new(text, columns, content)?;
    let mut reader = GraphMlReader { text, xml: XmlReader::new(text), keys: Keys::default(), graph };
    let root = reader.xml.root()?;
    if root.name != "graphml" {
        return Err(reader.refusal(&root, ErrorCode::Syntax, "this is not GraphML, whose root is `<graphml>`"));
    }
    let mut has_graph = false;
    while let Some(child) = reader.xml.next_child(&root)? {
        match child.name {
            "key" => reader.keys.declare(&mut reader.xml, &child, &mut reader.graph)?,
            "graph" if has_graph => reader.graph.builder.notes.add(Note::Skipped, "the graphs after the first"),
            "graph" => {
                has_graph = true;
                reader.read_graph(child)?;
            }
            _ => {}
        }
    }
    let mut document = reader.graph.finish()?;
    if !has_graph {
        let message = "the file has no `<graph>`, so there is nothing to draw";
        document.warnings.push(Warning::new(WarningCode::NothingToDraw, message));
    }
    Ok(document)
}

struct GraphMlReader<'a> {
    text: &'a str,
    xml: XmlReader<'a>,
    keys: Keys,
    graph: PropertyGraph<'a>,
}

/// A `<graph>` whose closing tag is yet to come.
struct OpenGraphElement<'a> {
    element: XmlElement<'a>,
    is_directed: bool,
    /// The node that it is in, which is thereby a group.
    holder: Option<OpenNodeElement<'a>>,
}

/// The same for a `<node>`.
struct OpenNodeElement<'a> {
    element: XmlElement<'a>,
    place: usize,
    properties: Properties,
}

impl<'a> GraphMlReader<'a> {
    /// Reads the outermost graph, with all that are nested in its nodes.
    fn read_graph(&mut self, element: XmlElement<'a>) -> Result<(), Error> {
        let mut open = vec![OpenGraphElement { is_directed: is_directed(&element, true), element, holder: None }];
        while let Some(graph) = open.last() {
            let is_graph_directed = graph.is_directed;
            let node = match self.xml.next_child(&graph.element)? {
                Some(child) if child.name == "node" => Some(self.open_node(child, graph)?),
                Some(child) => {
                    self.read_other_child(&child, graph)?;
                    None
                }
                // The rest of the node that holds this graph is yet to be read.
                None => open.pop().and_then(|graph| graph.holder),
            };
            let Some(mut node) = node else { continue };
            match self.read_up_to_graph(&node.element, &mut node.properties)? {
                Some(element) => {
                    let is_directed = is_directed(&element, is_graph_directed);
                    open.push(OpenGraphElement { element, is_directed, holder: Some(node) });
                }
                None => self.graph.describe_node(node.place, node.properties, node.element.at)?,
            }
        }
        Ok(())
    }

    fn open_node(&mut self, element: XmlElement<'a>, graph: &OpenGraphElement) -> Result<OpenNodeElement<'a>, Error> {
        let place = self.graph.add_node(self.required(&element, "id")?, element.at)?;
        let mut properties = self.keys.node_defaults.clone();
        properties.group = graph.holder.as_ref().map(|holder| self.graph.builder.nodes[holder.place].id.clone());
        // Open groups hold their copies all at once.
        self.graph.builder.spend_text(properties.text_bytes(), element.at)?;
        Ok(OpenNodeElement { element, place, properties })
    }

    fn read_other_child(&mut self, child: &XmlElement, graph: &OpenGraphElement) -> Result<(), Error> {
        match child.name {
            "edge" => self.read_edge(child, graph)?,
            // A graph's other properties only describe the file.
            "data" if graph.holder.is_none() && self.keys.property_of(child) == Some(Property::Label) => {
                let title = self.xml.text_of(child)?.trim().to_owned();
                self.graph.builder.document.graph.extras.title = Some(title).filter(|title| !title.is_empty());
            }
            "hyperedge" => self.graph.builder.notes.add(Note::Skipped, "hyperedges"),
            "locator" => self.graph.builder.notes.add(Note::Skipped, "a graph in another file"),
            _ => {}
        }
        Ok(())
    }

    fn read_edge(&mut self, element: &XmlElement, graph: &OpenGraphElement) -> Result<(), Error> {
        let edge = Edge {
            id: element.attribute("id").map(Id::from),
            ..Edge::new(self.required(element, "source")?, self.required(element, "target")?)
        };
        let mut properties = self.keys.edge_defaults.clone();
        properties.is_directed = Some(match element.attribute("directed") {
            Some(value) => matches!(value, "true" | "1"),
            None => graph.is_directed,
        });
        while self.read_up_to_graph(element, &mut properties)?.is_some() {
            self.graph.builder.notes.add(Note::Skipped, "a graph within an edge");
        }
        for port in ["sourceport", "targetport"].into_iter().filter_map(|name| element.attribute(name)) {
            self.graph.builder.notes.add(Note::Ports, port);
        }
        self.graph.add_edge(edge, properties, element.at)
    }

    /// Reads on in a node or an edge: to its end, or to a `<graph>` within it, which is returned.
    fn read_up_to_graph(
        &mut self,
        owner: &XmlElement,
        properties: &mut Properties,
    ) -> Result<Option<XmlElement<'a>>, Error> {
        let notes = &mut self.graph.builder.notes;
        while let Some(child) = self.xml.next_child(owner)? {
            match child.name {
                "graph" => return Ok(Some(child)),
                "data" => self.keys.read_data(&mut self.xml, &child, properties, notes)?,
                "desc" => properties.set(Property::Tooltip, "desc", &self.xml.text_of(&child)?, notes),
                "locator" => notes.add(Note::Skipped, "a graph in another file"),
                _ => {}
            }
        }
        Ok(None)
    }

    fn required(&self, element: &XmlElement, name: &str) -> Result<Id, Error> {
        element.attribute(name).map(Id::from).ok_or_else(|| {
            let detail = format!("this {} has no `{name}`; give it one", element.name);
            self.refusal(element, ErrorCode::InvalidValue, &detail)
        })
    }

    fn refusal(&self, element: &XmlElement, code: ErrorCode, detail: &str) -> Error {
        located(Error::new(code, detail), self.text, element.at)
    }
}

fn is_directed(graph: &XmlElement, by_default: bool) -> bool {
    graph.attribute("edgedefault").map_or(by_default, |value| value != "undirected")
}
