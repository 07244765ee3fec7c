//! What an ELK graph means to `network`, which stands in for the algorithms `stress` and `force`.

use crate::formats::elk::template::settings::EDGE_LENGTH;
use crate::formats::elk::template::{ROOT, Template};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::FormatOption;
use crate::model::request::Node;

/// `nodes` has one for each of the template's.
pub fn add_options(template: &Template, nodes: &mut [Node], builder: &mut Builder) {
    for (elk_node, node) in template.nodes.iter().zip(nodes).skip(1) {
        if elk_node.settings.is_pinned {
            node.extras.pinned = Some(true);
            node.x.get_or_insert(0.0);
            node.y.get_or_insert(0.0);
        }
    }

    let root = &template.nodes[ROOT].settings;
    let mut edge_length = root.edge_length;
    for (elk_edge, edge) in template.edges.iter().zip(&mut builder.edges) {
        if let Some(length) = elk_edge.settings.edge_length {
            edge.extras.length = Some(length / *edge_length.get_or_insert(EDGE_LENGTH));
        }
    }
    let options = &mut builder.document.format_options;
    options.extend(edge_length.map(|length| FormatOption::new("edgeLength", length)));

    // Only an edge that is routed can reach a port.
    let names_port = template.edges.iter().any(|edge| edge.source.port.is_some() || edge.target.port.is_some());
    if names_port && root.edge_style.is_none() {
        options.push(FormatOption::new("edgeStyle", "straight"));
    }
}
