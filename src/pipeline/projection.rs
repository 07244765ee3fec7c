//! Projects latitudes and longitudes, north up, to a size at which the picture reads.
//!
//! The projection is equirectangular, true to scale at the middle latitude. It suits a country or a continent.

use crate::formats::reading::document::{Document, FormatOption, OptionMap};
use crate::geometry::{Point, Rect, Size, round2};
use crate::model::footprint::Footprint;
use crate::model::options::{GridMethod, GridOptions};
use crate::model::request::Node;
use crate::text::Holder;

/// A figure is so high for each label, which is a line of text and a gap.
const HEIGHT_PER_LABEL: f64 = 22.0;
/// A map with few labels must still be seen as a map.
const LEAST_HEIGHT: f64 = 400.0;
/// A flat map may be this much wider than it would be high, which suits a screen.
const MOST_ASPECT: f64 = 1.6;
/// The cells of a tile map's bounding box, for each tile. Fewer would hide its shape, and more would scatter it.
const CELLS_PER_TILE: f64 = 2.0;
/// Enough to tell two tiles apart.
const TILE_GAP: f64 = 4.0;
/// The least holds a code of three letters. Beyond the greatest, a long word is better shrunk.
const LEAST_TILE: f64 = 44.0;
const LARGEST_TILE: f64 = 120.0;

/// What a grid of such nodes takes unless told otherwise: a tile map whose cells hold the longest word.
pub fn tile_options(document: &Document) -> [FormatOption; 2] {
    let names = document.graph.nodes.iter().flatten().map(|node| node.label.as_deref().unwrap_or(node.id.as_str()));
    let widest = names.flat_map(str::split_whitespace).map(|word| Holder::Site.font().width(word)).fold(0.0, f64::max);
    let side = (2.0 * (widest / 2.0 + 2.0 * TILE_GAP).ceil()).clamp(LEAST_TILE, LARGEST_TILE);
    [FormatOption::new("method", "nearest"), FormatOption::new("cell", side)]
}

/// `options` are those of a grid, if they have a `cell`.
pub fn project(document: &mut Document, options: &OptionMap) {
    if !document.is_map() {
        return;
    }
    super::map::flatten_nodes(document);
    let have_names = document.degrees.is_none_or(|degrees| degrees.have_names);
    let Some(nodes) = document.graph.nodes.as_deref_mut() else { return };
    let flat = |node: &Node| Some([node.x?, node.y?]);
    let extent = Rect::around(nodes.iter().filter_map(flat));

    let grid = grid_options(options);
    let room = match &grid {
        Some(grid) => board(extent.size(), nodes.len(), grid),
        None => figure(extent.size(), nodes.len()),
    };
    let cell = grid.and_then(|grid| grid.cell);
    for node in nodes {
        let position = flat(node).map(|point| stretched(point, extent, room));
        node.x = position.map(|[x, _]| x);
        node.y = position.map(|[_, y]| y);
        if node.extras.footprint.is_some() {
            for vertex in node.extras.footprint.iter_mut().flat_map(Footprint::vertices_mut) {
                *vertex = stretched(*vertex, extent, room);
            }
        }
        // In a smaller cell, a tile would be mostly gap.
        if let Some(cell) = cell
            && have_names
            && cell.width.min(cell.height) > 4.0 * TILE_GAP
        {
            node.width.get_or_insert(cell.width - TILE_GAP);
            node.height.get_or_insert(cell.height - TILE_GAP);
        }
    }
}

/// Those that decide a board's size. `None` without a `cell`, or if they are wrong, which is reported later.
fn grid_options(options: &OptionMap) -> Option<GridOptions> {
    let mut of_grid = OptionMap::new();
    for name in ["method", "cell", "origin", "gridSize"] {
        if let Some(value) = options.get(name) {
            of_grid.insert(name.to_owned(), value.clone());
        }
    }
    super::options::resolve::<GridOptions>(of_grid).ok().filter(|grid| grid.cell.is_some())
}

/// Takes a point of one box to the same place in another. Along an axis with no extent, that is the middle.
fn stretched(point: Point, from: Rect, to: Rect) -> Point {
    let [from_start, from_end] = from.corners();
    let [to_start, to_end] = to.corners();
    let along = |axis: usize| {
        let has_extent = from_end[axis] > from_start[axis];
        let share =
            if has_extent { (point[axis] - from_start[axis]) / (from_end[axis] - from_start[axis]) } else { 0.5 };
        round2(to_start[axis] + (to_end[axis] - to_start[axis]) * share)
    };
    [along(0), along(1)]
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
    let size = match grid.grid_size {
        Some(board) if grid.method == GridMethod::Nearest => {
            Size::new(cell.width * (f64::from(board.columns) - 1.0), cell.height * (f64::from(board.rows) - 1.0))
        }
        _ => {
            // Places in a line have no area.
            let in_line = (cells * cell.width / extent.width).min(cells * cell.height / extent.height) / CELLS_PER_TILE;
            scaled(extent, (cells * cell.width * cell.height / (extent.width * extent.height)).sqrt().min(in_line))
        }
    };
    Rect::new(grid.origin[0], grid.origin[1], size.width, size.height)
}
