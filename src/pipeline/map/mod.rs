//! Lays a map flat: from degrees or projected coordinates to a plane with y downwards, at no particular scale.

mod antimeridian;
mod site;

use crate::formats::reading::document::Document;
use crate::geometry::{Point, Rect};
use crate::model::footprint::Footprint;

/// Keeps a map of a pole from having no width.
const LEAST_NARROWING: f64 = 0.01;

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
    flatten(&mut footprints, is_in_degrees);
    for (node, footprint) in nodes.into_iter().zip(footprints) {
        let [x, y] = site::of(&footprint);
        node.x = Some(x);
        node.y = Some(y);
        if !footprint.is_one_point() {
            node.extras.footprint = Some(footprint);
        }
    }
}

/// Degrees get the equirectangular projection, true to scale at the middle latitude.
fn flatten(footprints: &mut [Footprint], is_in_degrees: bool) {
    let mut narrowing = 1.0;
    if is_in_degrees {
        antimeridian::join(footprints);
        narrowing = extent(footprints).centre()[1].to_radians().cos().max(LEAST_NARROWING);
    }
    move_all(footprints, &|[east, north]| [narrowing * east, -north]);
}

fn extent(footprints: &[Footprint]) -> Rect {
    Rect::around(footprints.iter().flat_map(Footprint::vertices))
}

fn move_all(footprints: &mut [Footprint], moved: &dyn Fn(Point) -> Point) {
    for vertex in footprints.iter_mut().flat_map(Footprint::vertices_mut) {
        *vertex = moved(*vertex);
    }
}
