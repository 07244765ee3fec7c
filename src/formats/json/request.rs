//! An object with `nodes` and `edges`, or `sites`: our own request, React Flow's, and networkx's and d3's node-link data.

use foldhash::{HashMap, HashSet};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::adjacency;
use super::handles::Attacher;
use super::wire::{Draft, NodeOnlyFields, TextOrNumber, WireEdge, WireFrame, WireSite, loosely, usable};
use crate::formats::reading::builder::orient;
use crate::formats::reading::document::{Content, Document};
use crate::formats::reading::serde_errors;
use crate::model::deserialize::remarks::{Remark, Remarks};
use crate::model::deserialize::strict;
use crate::model::extras::{Extras, Readable, WithExtras};
use crate::model::id::Id;
use crate::model::look::GraphExtras;
use crate::model::previous::Previous;
use crate::model::request::{Edge, Figure, Graph, Node};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};
use crate::support::limits;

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
    /// See `carrier.rs`, which reads these if there is nothing else to draw.
    text: Option<&'a RawValue>,
    from: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct Links(#[serde(deserialize_with = "strict::objects::<_, _, { limits::EDGES }>")] Vec<WireEdge>);

impl<'a> Request<'a> for GraphRequest<'a> {
    fn has_ids(&self) -> bool {
        self.nodes.iter().flatten().next().is_none_or(|draft| draft.has_id)
    }

    fn into_document(mut self, content: Content) -> Result<Document, Error> {
        let mut document = Document::default();
        let has_edges = self.edges.is_some();
        let mut wires = self.edges.take().unwrap_or_default();
        if let Some(links) = self.links
            && !has_edges
        {
            wires = serde_errors::parse::<Links>(links.get(), "/links")?.0;
            document.places.has_links = true;
        }
        let has_links = document.places.has_links;
        let is_directed = loosely(self.directed) != Some(false);

        let mut remarks = Remarks::default();
        if let Some(drafts) = &mut self.nodes {
            read_memberships(drafts, &mut remarks);
            for (place, draft) in drafts.iter().enumerate() {
                remarks.add(&draft.remarks, || Some(format!("/nodes/{place}")));
                remarks.add(draft.origin_remark(content).as_slice(), || Some(format!("/nodes/{place}")));
            }
        }
        for (place, wire) in wires.iter().enumerate() {
            remarks.add(&wire.remarks, || Some(format!("/{}/{place}", if has_links { "links" } else { "edges" })));
        }
        let mut extras = self.rare_fields();
        remarks.add(&extras.take_remarks(), || Some(String::new()));
        if self.nodes.is_some() || !wires.is_empty() {
            remarks.add(&self.unused_text(), || Some(String::new()));
        }
        document.warnings.extend(remarks.into_warnings());

        let named_handles: Vec<_> = wires.iter_mut().map(|wire| wire.handles.take()).collect();
        let mut edges: Vec<Edge> = wires.into_iter().map(|wire| wire.edge).collect();
        let is_react_flow = self.nodes.iter().flatten().any(|draft| draft.has_react_flow_position);
        let mut all_nodes = None;
        if let Some(mut drafts) = self.nodes {
            let mut handles = HashMap::default();
            for draft in &mut drafts {
                if let Some(of_node) = draft.handles.take() {
                    handles.insert(draft.node.id.clone(), of_node);
                }
            }
            let is_node_link = has_links || self.directed.is_some();
            let nodes = nodes(drafts, &mut edges, is_node_link, &mut document.warnings)?;
            if content.has_structure() && (!handles.is_empty() || named_handles.iter().any(Option::is_some)) {
                let attacher = Attacher::new(&nodes, handles);
                for (edge, named) in edges.iter_mut().zip(&named_handles) {
                    attacher.attach(edge, named.as_deref());
                }
            }
            if let Some(lists) = self.adjacency
                && !has_edges
                && !has_links
            {
                edges = edges_in_adjacency(lists, &nodes, is_directed, &mut document)?;
            }
            all_nodes = Some(nodes);
        }
        document.graph = Graph { nodes: all_nodes, edges, previous: self.previous, extras };
        if is_react_flow {
            document.drop_unused_positions(content);
        }
        if !is_directed {
            orient(&mut document);
        }
        Ok(document)
    }
}

impl GraphRequest<'_> {
    fn rare_fields(&self) -> Extras<GraphExtras> {
        let mut extras = Extras::default();
        for (key, value) in [("title", self.title), ("groups", self.groups)] {
            if let Some(value) = value {
                // A failure has left its remark.
                _ = GraphExtras::read(&mut extras, key, value);
            }
        }
        extras
    }

    /// For a request that has nodes or edges.
    fn unused_text(&self) -> Vec<Remark> {
        let mut remarks = Vec::new();
        for (key, value) in [("text", self.text), ("from", self.from)] {
            if value.is_some() {
                remarks.push(Remark::skipped(key, "either a diagram as `text`, or `nodes` and `edges`"));
            }
        }
        remarks
    }
}

/// Puts the nodes in their groups.
fn read_memberships(drafts: &mut [Draft], remarks: &mut Remarks) {
    let hidden: HashSet<Id> =
        drafts.iter().filter(|draft| draft.node.hidden).map(|draft| draft.node.id.clone()).collect();
    for (place, draft) in drafts.iter_mut().enumerate() {
        let Some(key) = draft.group_key else { continue };
        let mut on_node = Vec::new();
        if let Some(group) = usable::<Id>(draft.parent, key, "the id of a group", &mut on_node) {
            // Only React Flow's nodes have a position within their group.
            if draft.is_relative && !draft.node.hidden && hidden.contains(&group) {
                let message =
                    "names a hidden node, so this one is hidden too; React Flow would draw it, so hide it there";
                on_node.push(Remark::new(key, message));
            }
            draft.node.extras.parent_id = Some(group);
        }
        remarks.add(&on_node, || Some(format!("/nodes/{place}")));
    }
}

fn edges_in_adjacency(
    lists: &RawValue,
    nodes: &[Node],
    is_directed: bool,
    document: &mut Document,
) -> Result<Vec<Edge>, Error> {
    let edges = adjacency::edges(lists, nodes, is_directed)?.unwrap_or_default();
    document.places.has_adjacency = true;
    if edges.is_empty() && lists.get().contains(char::is_alphanumeric) {
        let message =
            "`adjacency` was skipped; send networkx's `adjacency_data`, or `edges` with `source` and `target`";
        document.warnings.push(Warning::new(WarningCode::InputSkipped, message));
    }
    Ok(edges)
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
        if is_node_link && draft.node.label.is_none() {
            draft.node.label = loosely::<TextOrNumber>(draft.name).map(|text| text.0);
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
    frame: Option<WireFrame>,
    #[serde(default, deserialize_with = "strict::objects::<_, _, { limits::SITES }>")]
    sites: Vec<WithExtras<WireSite, NodeOnlyFields>>,
    #[serde(default, deserialize_with = "strict::is_set")]
    previous: bool,
}

impl Request<'_> for FigureRequest {
    fn has_ids(&self) -> bool {
        true
    }

    fn into_document(self, _: Content) -> Result<Document, Error> {
        let mut remarks = Remarks::default();
        for (place, site) in self.sites.iter().enumerate() {
            remarks.add(&site.extras.0, || Some(format!("/sites/{place}")));
        }
        let figure = Figure {
            frame: self.frame.map(Into::into),
            sites: self.sites.into_iter().map(|site| site.usual.into()).collect(),
            has_previous: self.previous,
        };
        Ok(Document { figure: Some(figure), warnings: remarks.into_warnings().collect(), ..Document::default() })
    }
}
