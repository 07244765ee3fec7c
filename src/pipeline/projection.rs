//! Projects latitudes and longitudes, north up, to a size at which the picture reads.
//!
//! The projection is equirectangular, true to scale at the middle latitude. It suits a country or a continent.

use super::tile_map::{scaled, stretched};
use crate::formats::reading::document::Document;
use crate::geometry::{Rect, Size};
use crate::model::footprint::Footprint;
use crate::model::request::Node;

/// A figure is so high for each label, which is a line of text and a gap.
const HEIGHT_PER_LABEL: f64 = 22.0;
/// A map with few labels must still be seen as a map.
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
    let room = figure(extent.size(), nodes.len());
    for node in nodes {
        let position = flat(node).map(|point| stretched(point, extent, room));
        node.x = position.map(|[x, _]| x);
        node.y = position.map(|[_, y]| y);
        if node.extras.footprint.is_some() {
            for vertex in node.extras.footprint.iter_mut().flat_map(Footprint::vertices_mut) {
                *vertex = stretched(*vertex, extent, room);
            }
        }
    }
}

fn figure(extent: Size, sites: usize) -> Rect {
    let height = (HEIGHT_PER_LABEL * sites as f64).max(LEAST_HEIGHT);
    let size = scaled(extent, (height / extent.height).min(MOST_ASPECT * height / extent.width));
    Rect::new(0.0, 0.0, size.width, size.height)
}
