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
    flatten(&mut footprints, nodes.len(), is_in_degrees, false);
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
    let (of_sites, of_base_map) = footprints.split_at(figure.sites.len());
    let crops_base_map = !of_base_map.is_empty() && are_lost_on(of_sites, of_base_map, is_in_degrees);
    let shown = if crops_base_map { of_sites.len() } else { footprints.len() };
    let has_outlines = footprints.iter().any(|footprint| !footprint.polygons.is_empty() || !footprint.lines.is_empty());
    flatten(&mut footprints, shown, is_in_degrees, has_outlines);
    figure.extras.crops_base_map = crops_base_map;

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

/// Whether the sites would be a blot on the whole base map, as the capitals of Europe are on a map of the world.
fn are_lost_on(sites: &[Footprint], base_map: &[Footprint], is_in_degrees: bool) -> bool {
    /// So few can be told apart wherever they are, and the whole map shows best where that is.
    const MOST_THAT_NEED_NO_ROOM: usize = 3;
    /// Each site should have a square whose side is this share of the map, which is about two lines of text.
    const ROOM_OF_SITE: f64 = 0.05;
    /// Sites that span more would gain too little.
    const LARGEST_SHARE: f64 = 0.4;
    let longest = |footprints: &[Footprint]| {
        let mut joined = footprints.to_vec();
        if is_in_degrees {
            antimeridian::join(&mut joined, footprints.len());
        }
        let Rect { width, height, .. } = extent(&joined);
        width.max(height)
    };
    let share = longest(sites) / longest(base_map);
    let wanted_share = (ROOM_OF_SITE * (sites.len() as f64).sqrt()).min(LARGEST_SHARE);
    sites.len() > MOST_THAT_NEED_NO_ROOM && 0.0 < share && share < wanted_share
}

/// The projection suits the first footprints, of which there are `shown`. Without `may_bend`, meridians and parallels stay
/// straight.
fn flatten(footprints: &mut [Footprint], shown: usize, is_in_degrees: bool, may_bend: bool) {
    if !is_in_degrees {
        return move_all(footprints, &|[east, north]| [east, -north]);
    }
    antimeridian::join(footprints, shown);
    let shown = &footprints[..shown];
    let extent = extent(shown);
    let projection =
        if may_bend { Projection::for_outlines(extent, shown) } else { Projection::equirectangular(extent) };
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
