//! Every node on its own grid point, after a thesis on grid layout by sequences of expanding bounding rectangles.

mod cell;
mod detours;
mod draw;
mod edges;
mod expansion;
mod figures;
mod lattice;
mod nearest;
mod ordered;
mod overlap;
mod points;
mod start;
mod ticks;
pub mod tiles;
mod values;

use draw::SnappedNodes;
use lattice::{GridCell, Lattice};
use points::Points;
use start::StartingDrawing;

use crate::geometry::direction::Direction;
use crate::geometry::{Point, round2};
use crate::graph::unused::{self, Feature};
use crate::graph::{ResolvedGraph, Selection, restore};
use crate::model::drawing::GridDrawing;
use crate::model::options::{GridMethod, GridOptions, GridSize};
use crate::model::request::Graph;
use crate::model::stats::GridStats;
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorCode};

/// When `ordered` has boxes to keep apart, snapping their corners gets this share of the time.
const SNAPPING_SHARE: f64 = 0.5;

/// What a method has found.
#[derive(Default)]
struct Snapping {
    cells: Vec<GridCell>,
    optimal: Option<bool>,
    edit_distance: Option<f64>,
    touching: Option<f64>,
}

pub fn layout(request: &Graph, options: &GridOptions, budget: &Budget) -> Result<GridDrawing, Error> {
    let selection = Selection::flat(request)?;
    Lattice::check(options)?;
    let mut graph = ResolvedGraph::new(&selection, options.appearance()?, Direction::Down)?;
    let mut start = StartingDrawing::new(&mut graph, options, budget)?;
    warn_of_unused(&mut graph, &start, options);
    let board = board(options, graph.nodes.len())?;
    let cell = options.cell.unwrap_or_else(|| cell::choose(&graph, &start, options));
    let lattice = Lattice { cell, origin: options.origin };

    let mut tiled = Snapping::default();
    if options.method == GridMethod::Tiles {
        graph.fill(tiles::size::tile_in(cell, !graph.edges.is_empty()))?;
        let map = tiles::arrange(&graph, &start.positions, budget)?;
        start.positions = map.stretched(&start.positions, lattice);
        tiled = Snapping { cells: map.cells, optimal: Some(false), touching: Some(round2(map.touching)), ..tiled };
    }
    let points = Points::merge(&start.positions, lattice);
    let Snapping { cells, optimal, edit_distance, touching } = match options.method {
        GridMethod::Ordered => snap_in_order(&graph, &start, &points, lattice, budget),
        GridMethod::Nearest => snap_to_nearest(&mut graph, &points, lattice, board, budget),
        GridMethod::Expansion => expand(&mut graph, &points, options.fold, budget),
        GridMethod::Tiles => tiled,
    };

    let stats =
        GridStats { optimal, edit_distance, touching, ..figures::stats(options.method, &points, &cells, lattice) };
    let snapped = SnappedNodes { start: &start, cells: &cells, lattice };
    let mut drawing = draw::drawing(graph, &snapped, options, stats, budget)?;
    values::color(&mut drawing, request.extras.value_title.as_deref());
    restore::grid_drawing(&selection, &mut drawing);
    Ok(drawing)
}

fn warn_of_unused(graph: &mut ResolvedGraph, start: &StartingDrawing, options: &GridOptions) {
    let mut honoured = vec![Feature::Positions, Feature::Values];
    if options.edge_style.is_some() {
        honoured.push(Feature::Ports);
    }
    if start.is_placed_anew {
        honoured.push(Feature::Lengths);
    }
    unused::warn(graph, &honoured);
    if !options.fold && options.method != GridMethod::Expansion {
        graph.warn(WarningCode::OptionIgnored, "`fold` is an option of the method `expansion` alone");
    }
}

/// The method `ordered`, which also keeps boxes from overlapping.
fn snap_in_order(
    graph: &ResolvedGraph,
    start: &StartingDrawing,
    points: &Points,
    lattice: Lattice,
    budget: &Budget,
) -> Snapping {
    if !start.has_boxes() {
        return Snapping { cells: ordered::snap(points, budget), ..Snapping::default() };
    }
    let mut cells = budget.sharing(SNAPPING_SHARE, |budget| ordered::snap(points, budget));
    ordered::boxes::keep_apart(start, &start.sizes(graph), lattice, &mut cells, budget);
    Snapping { cells, ..Snapping::default() }
}

fn snap_to_nearest(
    graph: &mut ResolvedGraph,
    points: &Points,
    lattice: Lattice,
    board: Option<[i64; 2]>,
    budget: &Budget,
) -> Snapping {
    if board.is_some_and(|board| all_miss_board(points, board)) {
        let message = "no point is on the board of `gridSize`, so all were moved far; choose an `origin` and a `cell` with which it covers them";
        graph.warn_at("/options/gridSize", WarningCode::BoardMissed, message);
    }
    let (cells, is_proved) = nearest::snap(points, (lattice.cell.height / lattice.cell.width).powi(2), board, budget);
    Snapping { cells, optimal: Some(is_proved), ..Snapping::default() }
}

fn expand(graph: &mut ResolvedGraph, points: &Points, fold: bool, budget: &Budget) -> Snapping {
    let expansion = expansion::snap(points, fold, budget);
    if !expansion.is_cheapest && !budget.exhausted() {
        let message = "there are too many points for a full search, so those furthest right were added in order of x";
        graph.warn(WarningCode::SearchLimit, message);
    }
    Snapping { cells: expansion.cells, edit_distance: Some(round2(expansion.edit_distance)), ..Snapping::default() }
}

/// The columns and rows to which `count` nodes are confined.
fn board(options: &GridOptions, count: usize) -> Result<Option<[i64; 2]>, Error> {
    let Some(GridSize { columns, rows }) = options.grid_size else { return Ok(None) };
    let cells = u64::from(columns) * u64::from(rows);
    let detail = if options.method != GridMethod::Nearest {
        "only the method `nearest` can keep to a board; choose it, or leave `gridSize` out".to_owned()
    } else if cells < count.max(1) as u64 {
        format!("{columns} columns and {rows} rows are {cells} cells, too few for {count} nodes; enlarge `gridSize`")
    } else {
        return Ok(Some([columns, rows].map(i64::from)));
    };
    Err(Error::new(ErrorCode::InvalidValue, detail).at("/options/gridSize"))
}

/// Points that all lie off the board are pressed against its side, which is hardly what was meant.
fn all_miss_board(points: &Points, board: [i64; 2]) -> bool {
    let is_near = |at: &Point| (0..2).all(|axis| (-1..=board[axis]).contains(&points.round(at[axis])));
    !points.at.is_empty() && !points.at.iter().any(is_near)
}
