//! What a grid makes of places: a tile map, unless the caller asks for another method.

use serde_json::json;

use super::map;
use crate::formats::reading::document::{Document, OptionMap};
use crate::geometry::{Point, Rect, Size, round2};
use crate::layout::grid::tiles::size::{gap, side_for, tile_in};
use crate::model::options::{GridMethod, GridOptions};
use crate::model::request::Node;
use crate::model::warning::{Warning, WarningCode};

/// For the methods that snap: the cells of a map's bounding box, for each tile. Fewer would hide its shape, and more
/// would scatter it.
const CELLS_PER_TILE: f64 = 2.0;
/// A smaller cell holds no text.
const LEAST_CELL_WITH_TEXT: f64 = 16.0;
/// No picture has coordinates this large, while a national grid in metres or feet has little else.
const LEAST_MAP_COORDINATE: f64 = 50_000.0;

/// Lays a map flat, and settles the `options` that follow from its being one.
pub fn prepare(document: &mut Document, options: &mut OptionMap) {
    if !document.is_map() {
        let leaves_all_open = ["method", "cell", "gridSize"].iter().all(|&name| !options.contains_key(name));
        if leaves_all_open && is_table_of_places(document) {
            options.insert("method".to_owned(), json!(GridMethod::Tiles));
            turn_north_up(document);
        }
        return;
    }
    map::flatten_nodes(document);
    let has_edges = !document.graph.edges.is_empty();
    // `tiles` keeps to no board, and would take edges, such as flights, for borders.
    let suits_tiles = !options.contains_key("gridSize") && !has_edges;
    let method = if suits_tiles { GridMethod::Tiles } else { GridMethod::Nearest };
    let is_tiled = *options.entry("method").or_insert(json!(method)) == json!(GridMethod::Tiles);
    let have_names = document.degrees.is_none_or(|degrees| degrees.have_names);
    let nodes = document.graph.nodes.as_deref_mut().unwrap_or_default();
    if !is_tiled {
        scale_for_snapping(nodes, have_names, has_edges, options);
    } else if !have_names {
        // The numbers of their rows would say nothing.
        for node in nodes {
            node.label.get_or_insert_default();
        }
    }
}

/// Named points, and no sketch of boxes or edges.
fn is_table_of_places(document: &Document) -> bool {
    let is_place = |node: &Node| node.x.and(node.y).is_some() && node.width.or(node.height).is_none();
    let nodes = document.graph.nodes.as_deref().unwrap_or_default();
    let has_names = document.has_names_for_ids || nodes.iter().any(|node| node.label.is_some());
    document.is_table && document.graph.edges.is_empty() && has_names && nodes.iter().all(is_place)
}

/// If `x` and `y` seem to be eastings and northings.
fn turn_north_up(document: &mut Document) {
    let nodes = document.graph.nodes.as_deref_mut().unwrap_or_default();
    let is_far_out = |node: &Node| node.x.unwrap_or(0.0).hypot(node.y.unwrap_or(0.0)) >= LEAST_MAP_COORDINATE;
    if !nodes.iter().all(is_far_out) {
        return;
    }
    for node in nodes {
        node.y = node.y.map(|north| -north);
    }
    let message = "`x` and `y` are so large that they were read as a map's, with y pointing north; to have it point \
        down, pass `method=tiles`";
    document.warnings.push(Warning::new(WarningCode::InputGuessed, message));
}

/// The other methods need the map at the scale of their grid, and tiles that have a size.
fn scale_for_snapping(nodes: &mut [Node], have_names: bool, has_edges: bool, options: &mut OptionMap) {
    let names = nodes.iter().map(|node| node.label.as_deref().unwrap_or(node.id.as_str()));
    options.entry("cell").or_insert_with(|| json!(side_for(names) + gap(has_edges)));
    let Some(grid) = grid_options(options) else { return };
    let cell = grid.cell.unwrap_or_default();

    let position = |node: &Node| Some([node.x?, node.y?]);
    let extent = Rect::around(nodes.iter().filter_map(position));
    let room = board(extent.size(), nodes.len(), &grid);
    let tile = tile_in(cell, has_edges);
    let is_tile = have_names && cell.width.min(cell.height) > LEAST_CELL_WITH_TEXT;
    for node in nodes {
        let position = position(node).map(|point| stretched(point, extent, room));
        node.x = position.map(|[x, _]| x);
        node.y = position.map(|[_, y]| y);
        // Whichever point of its tile is snapped, it is the place.
        node.is_centred = true;
        if is_tile {
            node.width.get_or_insert(tile.width);
            node.height.get_or_insert(tile.height);
        }
    }
}

/// Those that decide a board's size. `None` if they are wrong, which is reported later.
fn grid_options(options: &OptionMap) -> Option<GridOptions> {
    let mut of_grid = OptionMap::new();
    for name in ["method", "cell", "origin", "gridSize"] {
        if let Some(value) = options.get(name) {
            of_grid.insert(name.to_owned(), value.clone());
        }
    }
    super::options::resolve(of_grid).ok()
}

/// Takes a point of one box to the same place in another. Along an axis with no extent, that is the middle.
pub fn stretched(point: Point, from: Rect, to: Rect) -> Point {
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

pub fn scaled(extent: Size, zoom: f64) -> Size {
    if zoom.is_finite() { Size::new(zoom * extent.width, zoom * extent.height) } else { Size::default() }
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
