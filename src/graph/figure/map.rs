//! Scales a flat map so that its labels fit along the sides that are on offer, and traces its outlines.

use super::stage::FigureStage;
use super::{crop, room};
use crate::geometry::number::push_command;
use crate::geometry::{Point, Rect, Size, distance, round2};
use crate::model::figure::{FigureExtras, MapFeature, PlacedOutline};
use crate::model::footprint::Footprint;
use crate::model::request::{Figure, Site};
use crate::support::limits::MAGNITUDE;

/// A map with few labels fills this, at the usual font size, so that it is still seen as a map.
const LEAST_SIZE: Size = Size::new(720.0, 520.0);
/// Labels with so much room to spare can stay near their sites.
const SLACK: f64 = 1.1;
/// Across the labelled sides, a map is at most this many times as long as they need to be. A longer one would gain
/// little but longer leaders.
const MOST_ASPECT: f64 = 1.6;
/// A map grows until most of its sites span this share of what their labels need, so that an outlier such as Alaska does
/// not squeeze the rest. Most are all but a tenth at each end.
const CORE_SHARE: f64 = 0.55;
const OUTLIER_SHARE: f64 = 0.1;
/// For that it grows only while it fits this, at the usual font size.
const LARGEST_FOR_CORE: Size = Size::new(1300.0, 900.0);
/// The share of the sites' extent that a cropped base map shows around them.
const SURROUNDINGS: f64 = 0.08;
/// A point that is nearer than this to the last one is left out of an outline.
const FINEST_DETAIL: f64 = 0.5;

/// `zoom` is that of the text.
pub fn stage(figure: &Figure, needed: Size, zoom: f64) -> FigureStage {
    let FigureExtras { base_map, crops_base_map, .. } = &*figure.extras;
    let of_sites = figure.sites.iter().filter_map(|site| site.extras.footprint.as_ref()).flat_map(Footprint::vertices);
    let of_sites = of_sites.chain(figure.sites.iter().map(|site| [site.x, site.y]));
    let extent = if *crops_base_map {
        with_surroundings(Rect::around(of_sites))
    } else {
        Rect::around(of_sites.chain(base_map.iter().flat_map(|feature| feature.footprint.vertices())))
    };
    let scale = scale(extent.size(), core(figure), needed, zoom);
    let place = |[x, y]: Point| [round2(scale * (x - extent.x)), round2(scale * (y - extent.y))];

    let frame = room::frame_around(extent.mapped(place), needed);
    let mut stage = FigureStage { frame, is_map: true, ..FigureStage::default() };
    for site in &figure.sites {
        stage.points.push(place([site.x, site.y]));
        stage.outlines.push(site.extras.footprint.as_ref().map(|footprint| outline(footprint, &place)));
    }
    for MapFeature { footprint, colors } in base_map {
        let traced = if *crops_base_map {
            let window = frame.mapped(|[x, y]| [extent.x + x / scale, extent.y + y / scale]);
            outline(&crop::within(footprint, window), &place)
        } else {
            outline(footprint, &place)
        };
        if traced != PlacedOutline::default() {
            stage.base_map.push(PlacedOutline { colors: *colors, ..traced });
        }
    }
    stage
}

/// Sites in a line get at least half as much room across it as along it.
fn with_surroundings(sites: Rect) -> Rect {
    let longest = sites.width.max(sites.height);
    let padding = |extent: f64| (SURROUNDINGS * longest).max((longest / 2.0 - extent) / 2.0);
    sites.padded(padding(sites.width), padding(sites.height))
}

/// The extents of the sites without their outliers.
fn core(figure: &Figure) -> Size {
    let extent = |coordinate: fn(&Site) -> f64| {
        let mut values: Vec<f64> = figure.sites.iter().map(coordinate).collect();
        values.sort_by(f64::total_cmp);
        let outliers = (OUTLIER_SHARE * values.len() as f64) as usize;
        if values.is_empty() { 0.0 } else { values[values.len() - 1 - outliers] - values[outliers] }
    };
    Size::new(extent(|site| site.x), extent(|site| site.y))
}

fn scale(extent: Size, core: Size, needed: Size, zoom: f64) -> f64 {
    let to_fit = |size: Size| (size.width / extent.width).min(size.height / extent.height);
    let for_labels = if needed.height > 0.0 {
        Size::new(MOST_ASPECT * needed.height, needed.height)
    } else {
        Size::new(needed.width, needed.width / MOST_ASPECT)
    };
    // `max` and `min` pass over a quotient of nothing by nothing.
    let for_core = CORE_SHARE * (needed.width / core.width).max(needed.height / core.height);
    let scale = (zoom * to_fit(LEAST_SIZE)).max(SLACK * to_fit(for_labels));
    let scale = scale.max(for_core.min(zoom * to_fit(LARGEST_FOR_CORE))).min(to_fit(Size::new(MAGNITUDE, MAGNITUDE)));
    // A map of one point has no scale.
    if scale.is_finite() { scale } else { 1.0 }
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
