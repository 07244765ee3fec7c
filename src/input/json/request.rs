//! An object with `nodes` and `edges`, or `sites`: our own request, React Flow's, and networkx's and d3's node-link data.

use foldhash::HashMap;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::wire::{Draft, Text, WireEdge, WireSite, loosely};
use super::{adjacency, handles};
use crate::input::builder::orient;
use crate::input::document::{Content, Document};
use crate::input::serde_errors;
use crate::model::error::{Error, ErrorCode};
use crate::model::extras::Extras;
use crate::model::geometry::Rect;
use crate::model::id::Id;
use crate::model::look::GraphExtras;
use crate::model::previous::Previous;
use crate::model::remarks::{Remark, Remarks};
use crate::model::request::{Edge, Figure, Graph, Node};
use crate::model::warning::{Warning, WarningCode};
use crate::model::{limits, strict};

pub trait Request<'a>: Deserialize<'a> {
    /// If not, it may be in another dialect.
    fn has_ids(&self) -> bool;
    fn into_document(self, content: Content) -> Result<Document, Error>;
}

#[derive(Deserialize)]
pub struct GraphRequest<'a> {
    #[serde(borrow, default, deserialize_with = "strict::optional_objects::<_, _, { limits::NODES }>")]
    nodes: Option<Vec<Draft<'a>>>,
    #[serde(default, deserialize_with = "strict::optional_objects::<_, _, { limits::EDGES }>")]
    edges: Option<Vec<WireEdge>>,
    /// Beside `edges`, it is the caller's own.
    links: Option<&'a RawValue>,
    adjacency: Option<&'a RawValue>,
    directed: Option<&'a RawValue>,
    #[serde(default, deserialize_with = "strict::optional_object")]
    previous: Option<Previous>,
    title: Option<&'a RawValue>,
    groups: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct Links(#[serde(deserialize_with = "strict::objects::<_, _, { limits::EDGES }>")] Vec<WireEdge>);

impl<'a> Request<'a> for GraphRequest<'a> {
    fn has_ids(&self) -> bool {
        self.nodes.iter().flatten().next().is_none_or(|draft| draft.has_id)
    }

    fn into_document(mut self, content: Content) -> Result<Document, Error> {
        let (mut document, mut remarks) = (Document::default(), Remarks::default());
        let links = self.links.filter(|_| self.edges.is_none());
        document.places.has_links = links.is_some();
        let adjacency = self.adjacency.filter(|_| self.edges.is_none() && links.is_none());
        let linked = links.map(|links| serde_errors::parse::<Links>(links.get(), "/links")).transpose()?;
        let mut wires = self.edges.or(linked.map(|links| links.0)).unwrap_or_default();
        for (place, draft) in self.nodes.iter().flatten().enumerate() {
            remarks.add(&draft.remarks, || Some(format!("/nodes/{place}")));
            remarks.add(draft.origin_remark(content).as_slice(), || Some(format!("/nodes/{place}")));
        }
        for (place, wire) in wires.iter().enumerate() {
            remarks
                .add(&wire.remarks, || Some(format!("/{}/{place}", if links.is_some() { "links" } else { "edges" })));
        }
        let mut extras = Extras::<GraphExtras>::default();
        match self.title.map(|title| loosely(Some(title))) {
            Some(Some(Text(title))) => extras.title = Some(title),
            Some(None) => {
                remarks.add(&[Remark { field: "title", message: "was skipped; send a string" }], || Some(String::new()))
            }
            None => {}
        }
        if let Some(groups) = self.groups {
            match serde_errors::parse(groups.get(), "/groups") {
                Ok(groups) => extras.groups = Some(groups),
                Err(error) => {
                    let message = format!("`groups` was skipped: {}", error.detail);
                    document
                        .warnings
                        .push(Warning { pointer: error.pointer, ..Warning::new(WarningCode::InputSkipped, message) });
                }
            }
        }
        document.warnings.extend(remarks.into_warnings());
        let named =
            wires.iter_mut().enumerate().filter_map(|(place, wire)| Some((place, *wire.handles.take()?))).collect();
        let defaults = self
            .nodes
            .iter_mut()
            .flatten()
            .filter_map(|draft| draft.handles.take().map(|own| (draft.node.id.clone(), own)))
            .collect();
        let mut edges: Vec<Edge> = wires.into_iter().map(|wire| wire.edge).collect();
        let is_node_link = links.is_some() || self.directed.is_some();
        let nodes =
            self.nodes.map(|drafts| nodes(drafts, &mut edges, is_node_link, &mut document.warnings)).transpose()?;
        if let Some(nodes) = nodes.as_deref().filter(|_| content.has_structure()) {
            handles::attach(&mut edges, named, nodes, &defaults);
        }
        if let Some((adjacency, nodes)) = adjacency.zip(nodes.as_deref()) {
            edges = adjacency::edges(adjacency, nodes, loosely(self.directed) != Some(false))?.unwrap_or_default();
            document.places.has_adjacency = true;
            let message =
                "`adjacency` was skipped; send networkx's `adjacency_data`, or `edges` with `source` and `target`";
            let is_unread = edges.is_empty() && adjacency.get().contains(|letter: char| letter.is_alphanumeric());
            document.warnings.extend(is_unread.then(|| Warning::new(WarningCode::InputSkipped, message)));
        }
        document.graph = Graph { nodes, edges, previous: self.previous, extras };
        if loosely(self.directed) == Some(false) {
            orient(&mut document);
        }
        Ok(document)
    }
}

fn nodes(
    mut drafts: Vec<Draft>,
    edges: &mut [Edge],
    is_node_link: bool,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Node>, Error> {
    // Older node-link data names a link's ends by their places in `nodes`.
    let place = |id: &Id| id.as_integer().and_then(|place| usize::try_from(place).ok());
    let by_place = is_node_link && edges.iter().all(|edge| place(&edge.source).and(place(&edge.target)).is_some());
    for (number, draft) in drafts.iter_mut().enumerate() {
        if !draft.has_id {
            let id = if by_place { Some((number as i64).into()) } else { loosely(draft.name) };
            draft.node.id = id.ok_or_else(|| {
                Error::new(ErrorCode::InvalidValue, "`id` is missing; add it").at(format_args!("/nodes/{number}/id"))
            })?;
        }
        if draft.has_group {
            loosely(draft.parent).into_iter().for_each(|parent| draft.node.extras.parent_id = Some(parent));
        }
        if is_node_link && draft.node.label.is_none() {
            draft.node.label = loosely::<Text>(draft.name).map(|text| text.0);
        }
    }
    if by_place && !edges.is_empty() && drafts.iter().all(|draft| draft.node.id.as_str().parse::<i64>().is_err()) {
        for end in edges.iter_mut().flat_map(|edge| [&mut edge.source, &mut edge.target]) {
            place(end).and_then(|place| drafts.get(place)).into_iter().for_each(|draft| *end = draft.node.id.clone());
        }
        warnings.push(Warning::new(
            WarningCode::InputGuessed,
            "no node has a number for an id, so the links' numbers were taken as places in `nodes`",
        ));
    }
    if drafts.iter().any(|draft| draft.is_relative) {
        add_groups_positions(&mut drafts);
    }
    Ok(drafts.into_iter().map(|draft| draft.node).collect())
}

/// React Flow lists a group before its members.
fn add_groups_positions(drafts: &mut [Draft]) {
    let mut positions: HashMap<Id, (f64, f64)> = HashMap::default();
    for Draft { node, parent, is_relative, .. } in drafts {
        if let Some(&(x, y)) = loosely::<Id>(*parent).and_then(|group| positions.get(&group)).filter(|_| *is_relative) {
            (node.x, node.y) = (node.x.map(|own| own + x), node.y.map(|own| own + y));
        }
        positions.extend(node.x.zip(node.y).map(|position| (node.id.clone(), position)));
    }
}

#[derive(Deserialize)]
pub struct FigureRequest {
    #[serde(default, deserialize_with = "strict::optional_object")]
    frame: Option<Rect>,
    #[serde(default, deserialize_with = "strict::objects::<_, _, { limits::SITES }>")]
    sites: Vec<WireSite>,
    #[serde(default, deserialize_with = "strict::is_set")]
    previous: bool,
}

impl Request<'_> for FigureRequest {
    fn has_ids(&self) -> bool {
        true
    }

    fn into_document(self, _: Content) -> Result<Document, Error> {
        let figure = Figure {
            frame: self.frame,
            sites: self.sites.into_iter().map(Into::into).collect(),
            has_previous: self.previous,
        };
        Ok(Document { figure: Some(figure), ..Document::default() })
    }
}
