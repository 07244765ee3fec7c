//! Scales a flat map so that its labels fit along the sides that are on offer, and traces its outlines.

use super::room;
use super::stage::FigureStage;
use crate::geometry::number::push_command;
use crate::geometry::{Point, Rect, Size, distance, round2};
use crate::model::figure::PlacedOutline;
use crate::model::footprint::Footprint;
use crate::model::request::Figure;
use crate::support::limits::MAGNITUDE;

/// A map with few labels fills this, at the usual font size, so that it is still seen as a map.
const LEAST_SIZE: Size = Size::new(720.0, 520.0);
/// Labels with so much room to spare can stay near their sites.
const SLACK: f64 = 1.1;
/// Across the labelled sides, a map is at most this many times as long as they need to be. A longer one would gain
/// little but longer leaders.
const MOST_ASPECT: f64 = 1.6;
/// A point that is nearer than this to the last one is left out of an outline.
const FINEST_DETAIL: f64 = 0.5;

/// `zoom` is that of the text.
pub fn stage(figure: &Figure, needed: Size, zoom: f64) -> FigureStage {
    let base_map = &figure.extras.base_map;
    let of_sites = figure.sites.iter().filter_map(|site| site.extras.footprint.as_ref());
    let vertices = of_sites.chain(base_map.iter().map(|feature| &feature.footprint)).flat_map(Footprint::vertices);
    let extent = Rect::around(vertices.chain(figure.sites.iter().map(|site| [site.x, site.y])));
    let scale = scale(extent.size(), needed, zoom);
    let place = |[x, y]: Point| [round2(scale * (x - extent.x)), round2(scale * (y - extent.y))];

    let mut stage = FigureStage { frame: room::frame_around(extent.mapped(place), needed), ..FigureStage::default() };
    for site in &figure.sites {
        stage.points.push(place([site.x, site.y]));
        stage.outlines.push(site.extras.footprint.as_ref().map(|footprint| outline(footprint, &place)));
    }
    for feature in base_map {
        stage.base_map.push(PlacedOutline { colors: feature.colors, ..outline(&feature.footprint, &place) });
    }
    stage
}

fn scale(extent: Size, needed: Size, zoom: f64) -> f64 {
    let to_fit = |size: Size| (size.width / extent.width).min(size.height / extent.height);
    let for_labels = if needed.height > 0.0 {
        Size::new(MOST_ASPECT * needed.height, needed.height)
    } else {
        Size::new(needed.width, needed.width / MOST_ASPECT)
    };
    // `max` passes over the quotient of nothing by nothing. A map of one point has no scale.
    let scale =
        (zoom * to_fit(LEAST_SIZE)).max(SLACK * to_fit(for_labels)).min(to_fit(Size::new(MAGNITUDE, MAGNITUDE)));
    if scale.is_finite() { scale } else { 0.0 }
}

fn outline(footprint: &Footprint, place: &dyn Fn(Point) -> Point) -> PlacedOutline {
    let mut outline = PlacedOutline::default();
    for ring in footprint.polygons.iter().flat_map(|polygon| &polygon.rings) {
        trace(ring, place, &mut outline.regions);
        outline.regions.push('Z');
    }
    for line in &footprint.lines {
        trace(line, place, &mut outline.lines);
    }
    for &point in &footprint.points {
        push_command(&mut outline.points, 'M', &place(point));
        // Not all renderers give a line of no length its round ends.
        outline.points.push_str("h0.01");
    }
    outline
}

fn trace(points: &[Point], place: &dyn Fn(Point) -> Point, path: &mut String) {
    let mut last = place(points[0]);
    push_command(path, 'M', &last);
    for (number, &point) in points.iter().enumerate().skip(1) {
        let point = place(point);
        if distance(last, point) >= FINEST_DETAIL || number + 1 == points.len() {
            push_command(path, 'L', &point);
            last = point;
        }
    }
}
