//! Projects latitudes and longitudes, north up, to a size at which the picture reads.
//!
//! The projection is equirectangular, true to scale at the middle latitude. It suits a country or a continent.

use crate::formats::reading::document::{Document, FormatOption, OptionMap};
use crate::geometry::{Point, Rect, Size, round2};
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
/// Places that leave no wider gap in longitude, in degrees, span the world.
const WIDEST_GAP_OF_WORLD: f64 = 90.0;
/// Keeps a map of a pole from having no width.
const LEAST_NARROWING: f64 = 0.01;

/// What a grid of such nodes takes unless told otherwise: a tile map whose cells hold the longest word.
pub fn tile_options(document: &Document) -> [FormatOption; 2] {
    let names = document.graph.nodes.iter().flatten().map(|node| node.label.as_deref().unwrap_or(node.id.as_str()));
    let widest = names.flat_map(str::split_whitespace).map(|word| Holder::Site.font().width(word)).fold(0.0, f64::max);
    let side = (2.0 * (widest / 2.0 + 2.0 * TILE_GAP).ceil()).clamp(LEAST_TILE, LARGEST_TILE);
    [FormatOption::new("method", "nearest"), FormatOption::new("cell", side)]
}

/// `options` are those of a grid, if they have a `cell`.
pub fn project(document: &mut Document, options: &OptionMap) {
    let Some(degrees) = document.degrees else { return };
    let Some(nodes) = document.graph.nodes.as_deref_mut() else { return };
    let west = western_edge(nodes);
    let latitudes = Rect::around(nodes.iter().filter_map(|node| Some([0.0, node.y?])));
    let narrowing = latitudes.centre()[1].to_radians().cos().max(LEAST_NARROWING);
    let flat = |node: &Node| Some([narrowing * (node.x?.rem_euclid(360.0) - west).rem_euclid(360.0), -node.y?]);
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
        // In a smaller cell, a tile would be mostly gap.
        if let Some(cell) = cell
            && degrees.have_names
            && cell.width.min(cell.height) > 4.0 * TILE_GAP
        {
            node.width.get_or_insert(cell.width - TILE_GAP);
            node.height.get_or_insert(cell.height - TILE_GAP);
        }
    }
}

/// The longitude at which the map is cut: after the widest gap, or at the date line if it shows most of the world.
fn western_edge(nodes: &[Node]) -> f64 {
    const DATE_LINE: f64 = 180.0;
    let mut longitudes: Vec<f64> = nodes.iter().filter_map(|node| node.x).map(|east| east.rem_euclid(360.0)).collect();
    longitudes.sort_by(f64::total_cmp);
    let mut widest_gap = 0.0;
    let mut edge = DATE_LINE;
    for (place, west) in longitudes.iter().enumerate() {
        let east = longitudes[(place + 1) % longitudes.len()];
        let gap = (east - west).rem_euclid(360.0);
        if gap >= widest_gap {
            widest_gap = gap;
            edge = east;
        }
    }
    if widest_gap > 0.0 && widest_gap < WIDEST_GAP_OF_WORLD { DATE_LINE } else { edge }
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
