//! Projects latitudes and longitudes, north up, to a size at which the picture reads.
//!
//! The projection is equirectangular, true to scale at the middle latitude. It suits a country or a continent.

use serde_json::Value;

use crate::formats::reading::document::{Document, OptionMap};
use crate::geometry::{Point, Rect, Size, round2};
use crate::model::options::{GridMethod, GridOptions};
use crate::model::request::Node;
use crate::text::Holder;

/// A figure is so high for each label, and at least so high in all. A flat one may be this much wider.
const HEIGHT_PER_LABEL: f64 = 22.0;
const LEAST_HEIGHT: f64 = 400.0;
const MOST_ASPECT: f64 = 1.6;
/// The cells of a tile map's bounding box, for each tile. Fewer would hide its shape, and more would scatter it.
const CELLS_PER_TILE: f64 = 2.0;
const TILE_GAP: f64 = 4.0;
const TILE_SIDES: [f64; 2] = [44.0, 120.0];

/// What a grid of such nodes takes unless told otherwise: a tile map whose cells hold the longest word.
pub fn tile_options(document: &Document) -> [(&'static str, Value); 2] {
    let names = document.graph.nodes.iter().flatten().map(|node| node.label.as_deref().unwrap_or(node.id.as_str()));
    let widest = names.flat_map(str::split_whitespace).map(|word| Holder::Site.font().width(word)).fold(0.0, f64::max);
    let side = (2.0 * (widest / 2.0 + 2.0 * TILE_GAP).ceil()).clamp(TILE_SIDES[0], TILE_SIDES[1]);
    [("method", "nearest".into()), ("cell", side.into())]
}

/// `options` are those of a grid, if they have a `cell`.
pub fn project(document: &mut Document, options: &OptionMap) {
    let (Some(degrees), Some(nodes)) = (document.degrees, document.graph.nodes.as_deref_mut()) else { return };
    let mut longitudes: Vec<f64> = nodes.iter().filter_map(|node| node.x).map(|east| east.rem_euclid(360.0)).collect();
    longitudes.sort_by(f64::total_cmp);
    // The map is cut at the widest gap, unless it shows most of the world.
    let gaps = longitudes
        .iter()
        .zip(longitudes.iter().cycle().skip(1))
        .map(|(west, &east)| ((east - west).rem_euclid(360.0), east));
    let is_world = |&(gap, _): &(f64, f64)| gap > 0.0 && gap < 90.0;
    let west = gaps.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|gap| !is_world(gap)).map_or(180.0, |(_, east)| east);
    let latitudes = Rect::around(nodes.iter().filter_map(|node| Some([0.0, node.y?])));
    let narrowing = latitudes.centre()[1].to_radians().cos().max(0.01);
    let flat = |node: &Node| Some([narrowing * (node.x?.rem_euclid(360.0) - west).rem_euclid(360.0), -node.y?]);
    let extent = Rect::around(nodes.iter().filter_map(flat));

    let of_grid = ["method", "cell", "origin", "gridSize"]
        .into_iter()
        .filter_map(|name| Some((name.to_owned(), options.get(name)?.clone())));
    let grid =
        serde_json::from_value::<GridOptions>(Value::Object(of_grid.collect())).ok().filter(|grid| grid.cell.is_some());
    let room = grid
        .as_ref()
        .map_or_else(|| figure(extent.size(), nodes.len()), |grid| board(extent.size(), nodes.len(), grid));
    let place = |point: Point| {
        [0, 1].map(|axis| {
            let ([from, to], [start, end]) =
                (extent.corners().map(|own| own[axis]), room.corners().map(|own| own[axis]));
            round2(start + (end - start) * if to > from { (point[axis] - from) / (to - from) } else { 0.5 })
        })
    };
    let tile = grid
        .and_then(|grid| grid.cell)
        .filter(|cell| degrees.have_names && cell.width.min(cell.height) > 4.0 * TILE_GAP);
    for node in nodes {
        (node.x, node.y) = flat(node).map(place).map(|[x, y]| (x, y)).unzip();
        if let Some(cell) = tile {
            (node.width, node.height) =
                (node.width.or(Some(cell.width - TILE_GAP)), node.height.or(Some(cell.height - TILE_GAP)));
        }
    }
}

fn scaled(extent: Size, zoom: f64) -> Size {
    if zoom.is_finite() { Size::new(zoom * extent.width, zoom * extent.height) } else { Size::default() }
}

fn figure(extent: Size, sites: usize) -> Rect {
    let height = (HEIGHT_PER_LABEL * sites as f64).max(LEAST_HEIGHT);
    let size = scaled(extent, (height / extent.height).min(MOST_ASPECT * height / extent.width));
    Rect::new(0.0, 0.0, size.width, size.height)
}

/// From the first grid point that the map takes to the last. A given board is filled.
fn board(extent: Size, tiles: usize, grid: &GridOptions) -> Rect {
    let (cell, cells) = (grid.cell.unwrap_or_default(), CELLS_PER_TILE * tiles.saturating_sub(1) as f64);
    let size = match grid.grid_size.filter(|_| grid.method == GridMethod::Nearest) {
        Some(board) => {
            Size::new(cell.width * (f64::from(board.columns) - 1.0), cell.height * (f64::from(board.rows) - 1.0))
        }
        None => {
            // Places in a line have no area.
            let in_line = (cells * cell.width / extent.width).min(cells * cell.height / extent.height) / CELLS_PER_TILE;
            scaled(extent, (cells * cell.width * cell.height / (extent.width * extent.height)).sqrt().min(in_line))
        }
    };
    Rect::new(grid.origin[0], grid.origin[1], size.width, size.height)
}
