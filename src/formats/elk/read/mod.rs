//! ELK JSON. Besides the graph it notes where the answer's coordinates go, so that all else comes back as it was.
//!
//! `read` walks the text (`reader.rs`, `options.rs`) and resolves ids (`link.rs`). Once the direction and the answer's
//! format are known, `arrange` puts what the options say into the graph.

mod arrange;
mod interiors;
mod link;
mod names;
mod network;
mod options;
mod ports;
mod reader;
mod values;

pub use arrange::arrange;

use super::template::settings::{CoordinateOrigin, ElkSettings};
use super::template::{ROOT, Template};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::{Content, Document, FormatOption};
use crate::formats::reading::notes::Note;
use crate::geometry::Point;
use crate::model::id::Id;
use crate::model::request::Node;
use crate::support::error::Error;
use reader::ElkReader;

pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    let ElkReader { mut builder, mut template, mut nodes, .. } = ElkReader::read(text, content)?;
    link::link(&mut template, &mut builder)?;
    builder.document.format_options.extend(root_options(&template.nodes[ROOT].settings));
    if content == Content::Network {
        network::add_options(&template, &mut nodes, &mut builder);
    }
    if template.keeps_positions || nodes.iter().any(Node::is_pinned) {
        make_positions_absolute(&mut template, &mut nodes);
    }
    add_nodes(&mut template, nodes, &mut builder)?;
    let mut document = Document { elk: Some(template), ..builder.finish() };
    document.drop_unused_positions(content);
    Ok(document)
}

/// The options of ours that the root's stand for.
fn root_options(root: &ElkSettings) -> Vec<FormatOption> {
    let mut options = vec![
        FormatOption::new("direction", serde_json::json!(root.direction)),
        FormatOption::new("nodeGap", root.node_gap()),
        FormatOption::new("levelGap", root.level_gap()),
        FormatOption::new("edgeStyle", serde_json::json!(root.edge_style)),
    ];
    options.retain(|option| !option.value.is_null());
    if root.merges_edges {
        options.push(FormatOption::new("merge", "always"));
    }
    options
}

/// What the positions within a node count from.
#[derive(Clone, Copy)]
struct InnerOrigin {
    /// `json.shapeCoords`, set or inherited.
    option: Option<CoordinateOrigin>,
    /// From the root's corner.
    point: Point,
}

/// Makes the position of each of `nodes` count from the root's corner.
fn make_positions_absolute(template: &mut Template, nodes: &mut [Node]) {
    let root = &template.nodes[ROOT];
    // `json.shapeCoords: ROOT` counts from where the root's position does.
    let root_origin = root.position.map(|at| -at);
    let option = root.settings.shape_origin;
    let point = if option == Some(CoordinateOrigin::Root) { root_origin } else { [0.0; 2] };
    let mut origins = vec![InnerOrigin { option, point }];
    // Parents come first.
    for (elk_node, node) in template.nodes.iter_mut().zip(nodes).skip(1) {
        let outer = origins[elk_node.parent];
        let [left, top] = outer.point;
        node.x = node.x.map(|x| left + x);
        node.y = node.y.map(|y| top + y);
        let corner = [node.x.unwrap_or(left), node.y.unwrap_or(top)];
        let option = elk_node.settings.shape_origin.or(outer.option);
        if option == Some(CoordinateOrigin::Root) {
            elk_node.make_positions_relative([corner[0] - root_origin[0], corner[1] - root_origin[1]]);
            origins.push(InnerOrigin { option, point: root_origin });
        } else {
            origins.push(InnerOrigin { option, point: corner });
        }
    }
}

/// Adds those of `nodes` to the graph that are laid out.
fn add_nodes(template: &mut Template, nodes: Vec<Node>, builder: &mut Builder) -> Result<(), Error> {
    let named_by_edges: foldhash::HashSet<&Id> =
        template.edges.iter().flat_map(|edge| [&edge.source.node, &edge.target.node]).collect();
    for (number, mut node) in nodes.into_iter().enumerate().skip(1) {
        let elk_node = &template.nodes[number];
        let is_member = elk_node.parent != ROOT;
        if template.has_structure && is_member {
            node.extras.parent_id = template.nodes[elk_node.parent].id.clone();
            builder.spend_text(node.extras.parent_id.as_ref().map_or(0, |id| id.as_str().len()), elk_node.object.at)?;
        }
        let has_extras =
            is_member || elk_node.settings.is_set() || !elk_node.labels.is_empty() || !elk_node.ports.is_empty();
        if has_extras {
            builder.spend_extras(1)?;
        }
        if elk_node.is_group && !template.has_structure {
            builder.notes.add(Note::Groups, node.id.as_str());
            // Where groups are not drawn, one that an edge names stays, as a plain node.
            if !named_by_edges.contains(&node.id) {
                continue;
            }
        }
        template.nodes[number].place = Some(builder.push(node, elk_node.object.at)?);
    }
    Ok(())
}
