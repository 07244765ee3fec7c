//! Lays a map flat: from degrees or projected coordinates to a plane with y downwards, at no particular scale.

mod antimeridian;
mod globe;
mod site;

use globe::Projection;

use crate::formats::reading::document::Document;
use crate::geometry::{Point, Rect};
use crate::model::footprint::Footprint;
use crate::model::request::Figure;

/// Flattens the positions and footprints of a map's nodes, and moves each node to the middle of its footprint. What is
/// west or north of something else stays so, and points that were equal stay equal.
pub fn flatten_nodes(document: &mut Document) {
    let is_in_degrees = document.degrees.is_some();
    let mut nodes = Vec::new();
    let mut footprints = Vec::new();
    for node in document.graph.nodes.iter_mut().flatten() {
        if let (Some(x), Some(y)) = (node.x, node.y) {
            let footprint = if node.extras.footprint.is_some() { node.extras.footprint.take() } else { None };
            footprints.push(footprint.unwrap_or_else(|| Footprint::of_point([x, y])));
            nodes.push(node);
        }
    }
    flatten(&mut footprints, is_in_degrees, false);
    for (node, footprint) in nodes.into_iter().zip(footprints) {
        let [x, y] = site::of(&footprint);
        node.x = Some(x);
        node.y = Some(y);
        if !footprint.is_one_point() {
            node.extras.footprint = Some(footprint);
        }
    }
}

/// The same for a figure's sites and its base map. Outlines get the projection in which they look best.
pub fn flatten_figure(figure: &mut Figure, is_in_degrees: bool) {
    let mut footprints = Vec::new();
    for site in &mut figure.sites {
        let footprint = if site.extras.is_set() { site.extras.footprint.take() } else { None };
        footprints.push(footprint.unwrap_or_else(|| Footprint::of_point([site.x, site.y])));
    }
    for feature in &mut figure.extras.base_map {
        footprints.push(std::mem::take(&mut feature.footprint));
    }
    let has_outlines = footprints.iter().any(|footprint| !footprint.polygons.is_empty() || !footprint.lines.is_empty());
    flatten(&mut footprints, is_in_degrees, has_outlines);

    let of_base_map = footprints.split_off(figure.sites.len());
    for (feature, footprint) in figure.extras.base_map.iter_mut().zip(of_base_map) {
        feature.footprint = footprint;
    }
    for (site, footprint) in figure.sites.iter_mut().zip(footprints) {
        [site.x, site.y] = site::of(&footprint);
        if !footprint.is_one_point() {
            site.extras.footprint = Some(footprint);
        }
    }
}

/// Without `may_bend`, meridians and parallels stay straight.
fn flatten(footprints: &mut [Footprint], is_in_degrees: bool, may_bend: bool) {
    if !is_in_degrees {
        return move_all(footprints, &|[east, north]| [east, -north]);
    }
    antimeridian::join(footprints);
    let extent = extent(footprints);
    let projection =
        if may_bend { Projection::for_outlines(extent, footprints) } else { Projection::equirectangular(extent) };
    projection.subdivide(footprints);
    move_all(footprints, &|point| projection.apply(point));
}

fn extent(footprints: &[Footprint]) -> Rect {
    Rect::around(footprints.iter().flat_map(Footprint::vertices))
}

fn move_all(footprints: &mut [Footprint], moved: &dyn Fn(Point) -> Point) {
    for vertex in footprints.iter_mut().flat_map(Footprint::vertices_mut) {
        *vertex = moved(*vertex);
    }
}
