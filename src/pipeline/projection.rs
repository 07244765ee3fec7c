//! For `route`: projects latitudes and longitudes, north up, to a size at which the picture reads.
//!
//! The projection is equirectangular, true to scale at the middle latitude. It suits a country or a continent.

use super::tile_map::{scaled, stretched};
use crate::formats::reading::document::Document;
use crate::geometry::{Rect, Size};
use crate::model::request::Node;

/// A map is so high for each node, which is a line of text and a gap.
const HEIGHT_PER_NODE: f64 = 22.0;
/// A map with few nodes must still be seen as a map.
const LEAST_HEIGHT: f64 = 400.0;
/// A flat map may be this much wider than it would be high, which suits a screen.
const MOST_ASPECT: f64 = 1.6;

pub fn project(document: &mut Document) {
    if !document.is_map() {
        return;
    }
    super::map::flatten_nodes(document);
    let Some(nodes) = document.graph.nodes.as_deref_mut() else { return };
    let flat = |node: &Node| Some([node.x?, node.y?]);
    let extent = Rect::around(nodes.iter().filter_map(flat));
    let room = room(extent.size(), nodes.len());
    for node in nodes {
        let position = flat(node).map(|point| stretched(point, extent, room));
        node.x = position.map(|[x, _]| x);
        node.y = position.map(|[_, y]| y);
    }
}

fn room(extent: Size, nodes: usize) -> Rect {
    let height = (HEIGHT_PER_NODE * nodes as f64).max(LEAST_HEIGHT);
    let size = scaled(extent, (height / extent.height).min(MOST_ASPECT * height / extent.width));
    Rect::new(0.0, 0.0, size.width, size.height)
}
