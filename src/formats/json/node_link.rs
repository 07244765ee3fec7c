//! An object with `nodes` and `edges`: our own request, React Flow's, and networkx's and d3's node-link data.

use foldhash::{HashMap, HashSet};
use serde::Deserialize;
use serde::de::MapAccess;
use serde_json::value::RawValue;

use super::adjacency;
use super::edge::EdgeDraft;
use super::envelope::RequestContent;
use super::handles::{Attacher, NodeHandles};
use super::node::NodeDraft;
use super::raw::{RawField, loose_text, loosely, read_rare, usable};
use crate::formats::reading::document::{Content, Document};
use crate::formats::reading::places::EdgeList;
use crate::formats::reading::{serde_errors, undirected};
use crate::geometry::Point;
use crate::model::deserialize::fields::GraphFields;
use crate::model::deserialize::remarks::{Remark, Remarks};
use crate::model::deserialize::split::{PickedFields, SplitObject};
use crate::model::deserialize::strict;
use crate::model::extras::Extras;
use crate::model::id::Id;
use crate::model::look::GraphExtras;
use crate::model::request::{Edge, Graph, Node};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};
use crate::support::limits;

pub type GraphRequest<'a> = SplitObject<GraphFields<NodeDraft<'a>, EdgeDraft>, ForeignGraphFields<'a>>;

#[derive(Default)]
pub struct ForeignGraphFields<'a> {
    /// These two are ours, but are read from their text.
    title: RawField<'a>,
    groups: RawField<'a>,
    /// Beside `edges`, it is the caller's own.
    links: RawField<'a>,
    adjacency: RawField<'a>,
    directed: RawField<'a>,
    /// See `carrier.rs`, which reads these two if there is nothing else to draw.
    text: RawField<'a>,
    from: RawField<'a>,
}

impl<'de> PickedFields<'de> for ForeignGraphFields<'de> {
    fn pick<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<bool, A::Error> {
        let field = match key {
            "title" => &mut self.title,
            "groups" => &mut self.groups,
            "links" => &mut self.links,
            "adjacency" => &mut self.adjacency,
            "directed" => &mut self.directed,
            "text" => &mut self.text,
            "from" => &mut self.from,
            _ => return Ok(false),
        };
        field.fill(key, map)?;
        Ok(true)
    }
}

impl ForeignGraphFields<'_> {
    fn extras(&self) -> Extras<GraphExtras> {
        let mut extras = Extras::default();
        if let Some(title) = self.title.get() {
            read_rare(&mut extras, "title", title);
        }
        if let Some(groups) = self.groups.get() {
            read_rare(&mut extras, "groups", groups);
        }
        extras
    }

    /// For a request that has nodes or edges.
    fn unused_text(&self) -> Vec<Remark> {
        let mut remarks = Vec::new();
        for (key, field) in [("text", self.text), ("from", self.from)] {
            if field.get().is_some() {
                remarks.push(Remark::skipped(key, "either a diagram as `text`, or `nodes` and `edges`"));
            }
        }
        remarks
    }
}

#[derive(Deserialize)]
struct SentLinks(#[serde(deserialize_with = "strict::objects::<_, _, { limits::EDGES }>")] Vec<EdgeDraft>);

impl<'a> RequestContent<'a> for GraphRequest<'a> {
    fn has_ids(&self) -> bool {
        self.main.nodes.iter().flatten().next().is_none_or(|draft| draft.has_id)
    }

    fn into_document(self, content: Content) -> Result<Document, Error> {
        let GraphFields { nodes: mut node_drafts, edges: sent_edges, previous } = self.main;
        let foreign = self.picked;
        let mut document = Document::default();

        let has_edge_list = sent_edges.is_some() || foreign.links.get().is_some();
        let mut edge_drafts = match (sent_edges, foreign.links.get()) {
            (Some(edges), _) => edges,
            (None, Some(links)) => {
                document.places.edge_list = EdgeList::Links;
                let SentLinks(links) = serde_errors::parse(links.get(), "/links")?;
                links
            }
            (None, None) => Vec::new(),
        };
        let has_links = document.places.edge_list == EdgeList::Links;
        let is_directed = loosely(foreign.directed.get()) != Some(false);

        let mut remarks = Remarks::default();
        if let Some(drafts) = &mut node_drafts {
            read_memberships(drafts, &mut remarks);
            add_remarks_on_nodes(drafts, content, &mut remarks);
        }
        let edges_key = if has_links { "links" } else { "edges" };
        for (place, draft) in edge_drafts.iter().enumerate() {
            remarks.add(&draft.remarks, || Some(format!("/{edges_key}/{place}")));
        }
        let mut extras = foreign.extras();
        remarks.add(&extras.take_remarks(), || Some(String::new()));
        if node_drafts.is_some() || !edge_drafts.is_empty() {
            remarks.add(&foreign.unused_text(), || Some(String::new()));
        }
        document.warnings.extend(remarks.into_warnings());

        let is_react_flow = node_drafts.iter().flatten().any(|draft| draft.has_react_flow_position);
        let mut nodes = None;
        if let Some(mut drafts) = node_drafts {
            let handles = take_handles(&mut drafts);
            let is_node_link = has_links || foreign.directed.get().is_some();
            settle_ids(&mut drafts, &mut edge_drafts, is_node_link, &mut document.warnings)?;
            if drafts.iter().any(|draft| draft.is_relative) {
                make_positions_absolute(&mut drafts);
            }
            let finished: Vec<Node> = drafts.into_iter().map(|draft| draft.node).collect();
            if content.has_structure() {
                attach_edges(&mut edge_drafts, &finished, handles);
            }
            nodes = Some(finished);
        }
        let edges = match (&nodes, foreign.adjacency.get()) {
            (Some(nodes), Some(lists)) if !has_edge_list => {
                edges_in_adjacency(lists, nodes, is_directed, &mut document)?
            }
            _ => edge_drafts.into_iter().map(|draft| draft.edge).collect(),
        };

        document.graph = Graph { nodes, edges, previous, extras };
        if is_react_flow {
            document.drop_unused_positions(content);
        }
        if !is_directed {
            undirected::orient(&mut document, content);
        }
        Ok(document)
    }
}

/// Puts the nodes in their groups.
fn read_memberships(drafts: &mut [NodeDraft], remarks: &mut Remarks) {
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

fn add_remarks_on_nodes(drafts: &[NodeDraft], content: Content, remarks: &mut Remarks) {
    for (place, draft) in drafts.iter().enumerate() {
        let pointer = || Some(format!("/nodes/{place}"));
        remarks.add(&draft.remarks, pointer);
        remarks.add(draft.origin_remark(content).as_slice(), pointer);
    }
}

/// The handles of each node that has some, by its id.
fn take_handles(drafts: &mut [NodeDraft]) -> HashMap<Id, Box<NodeHandles>> {
    let mut handles = HashMap::default();
    for draft in drafts {
        if let Some(of_node) = draft.handles.take() {
            handles.insert(draft.node.id.clone(), of_node);
        }
    }
    handles
}

fn attach_edges(drafts: &mut [EdgeDraft], nodes: &[Node], handles: HashMap<Id, Box<NodeHandles>>) {
    if handles.is_empty() && drafts.iter().all(|draft| draft.handles.is_none()) {
        return;
    }
    let attacher = Attacher::new(nodes, handles);
    for draft in drafts {
        attacher.attach(&mut draft.edge, draft.handles.as_deref());
    }
}

fn edges_in_adjacency(
    lists: &RawValue,
    nodes: &[Node],
    is_directed: bool,
    document: &mut Document,
) -> Result<Vec<Edge>, Error> {
    let edges = adjacency::edges(lists, nodes, is_directed)?.unwrap_or_default();
    document.places.edge_list = EdgeList::Adjacency;
    if edges.is_empty() && lists.get().contains(char::is_alphanumeric) {
        let message =
            "`adjacency` was skipped; send networkx's `adjacency_data`, or `edges` with `source` and `target`";
        document.warnings.push(Warning::new(WarningCode::InputSkipped, message));
    }
    Ok(edges)
}

/// Gives an id to each node that lacks one. Older node-link data has none, and names a link's ends by their places in
/// `nodes`.
fn settle_ids(
    nodes: &mut [NodeDraft],
    edges: &mut [EdgeDraft],
    is_node_link: bool,
    warnings: &mut Vec<Warning>,
) -> Result<(), Error> {
    let may_name_places =
        |draft: &EdgeDraft| as_place(&draft.edge.source).is_some() && as_place(&draft.edge.target).is_some();
    let ends_are_places = is_node_link && edges.iter().all(may_name_places);
    for (place, draft) in nodes.iter_mut().enumerate() {
        if !draft.has_id {
            let id = if ends_are_places { Some((place as i64).into()) } else { loosely(draft.name) };
            draft.node.id = id.ok_or_else(|| {
                Error::new(ErrorCode::InvalidValue, "`id` is missing; add it").at(format_args!("/nodes/{place}/id"))
            })?;
        }
        if is_node_link && draft.node.label.is_none() {
            draft.node.label = loose_text(draft.name);
        }
    }

    let has_numeric_id = |draft: &NodeDraft| draft.node.id.as_str().parse::<i64>().is_ok();
    if ends_are_places && !edges.is_empty() && !nodes.iter().any(has_numeric_id) {
        for EdgeDraft { edge, .. } in edges {
            for end in [&mut edge.source, &mut edge.target] {
                if let Some(draft) = as_place(end).and_then(|place| nodes.get(place)) {
                    *end = draft.node.id.clone();
                }
            }
        }
        let message = "no node has a number for an id, so the links' numbers were taken as places in `nodes`";
        warnings.push(Warning::new(WarningCode::InputGuessed, message));
    }
    Ok(())
}

fn as_place(id: &Id) -> Option<usize> {
    usize::try_from(id.as_integer()?).ok()
}

/// Adds the position of its group to each one that counts from there. React Flow lists a group before its members.
fn make_positions_absolute(drafts: &mut [NodeDraft]) {
    let mut positions: HashMap<Id, Point> = HashMap::default();
    for NodeDraft { node, parent, is_relative, .. } in drafts {
        if *is_relative
            && let Some(group) = loosely::<Id>(*parent)
            && let Some(&[group_x, group_y]) = positions.get(&group)
        {
            node.x = node.x.map(|x| x + group_x);
            node.y = node.y.map(|y| y + group_y);
        }
        if let (Some(x), Some(y)) = (node.x, node.y) {
            positions.insert(node.id.clone(), [x, y]);
        }
    }
}
