//! Every node on its own grid point, after a thesis on grid layout by sequences of expanding bounding rectangles.

mod draw;
mod expansion;
mod figures;
mod lattice;
mod nearest;
mod ordered;
mod points;
mod routed;

use lattice::{GridCell, Lattice};
use points::Points;

use crate::geometry::direction::Direction;
use crate::geometry::{Point, Size, round2};
use crate::graph::unused::{self, Feature};
use crate::graph::{ResolvedGraph, Selection, SentAt, restore};
use crate::model::drawing::GridDrawing;
use crate::model::options::{GridMethod, GridOptions, GridSize};
use crate::model::request::Graph;
use crate::model::stats::GridStats;
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::{Error, ErrorCode};

/// When `ordered` has boxes to keep apart, snapping their corners gets this share of the time.
const SNAPPING_SHARE: f64 = 0.5;

pub fn layout(request: &Graph, options: &GridOptions, budget: &Budget) -> Result<GridDrawing, Error> {
    let selection = Selection::flat(request)?;
    let lattice = Lattice::new(options)?;
    let mut graph = ResolvedGraph::new(&selection, options.appearance()?, Direction::Down)?;
    let honoured: &[Feature] =
        if options.edge_style.is_some() { &[Feature::Positions, Feature::Ports] } else { &[Feature::Positions] };
    unused::warn(&mut graph, honoured);
    let positions = positions(&graph)?;
    let board = board(options, positions.len())?;
    let points = Points::merge(&positions, lattice);

    let mut optimal = None;
    let mut edit_distance = None;
    let cells = match options.method {
        GridMethod::Ordered => snap_in_order(&graph, &positions, &points, lattice, budget),
        GridMethod::Nearest => {
            let (cells, is_proved) =
                nearest::snap(&points, (lattice.cell.height / lattice.cell.width).powi(2), board, budget);
            optimal = Some(is_proved);
            cells
        }
        GridMethod::Expansion => {
            let expansion = expansion::snap(&points, options.fold, budget);
            if !expansion.is_cheapest && !budget.exhausted() {
                let message =
                    "there are too many points for a full search, so those furthest right were added in order of x";
                graph.warn(WarningCode::SearchLimit, message);
            }
            edit_distance = Some(round2(expansion.edit_distance));
            expansion.cells
        }
    };
    if board.is_some_and(|board| all_miss_board(&points, board)) {
        let message = "no point is on the board of `gridSize`, so all were moved far; choose an `origin` and a `cell` with which it covers them";
        graph.warn_at("/options/gridSize", WarningCode::BoardMissed, message);
    }
    if !options.fold && options.method != GridMethod::Expansion {
        graph.warn(WarningCode::OptionIgnored, "`fold` is an option of the method `expansion` alone");
    }

    let stats = figures::stats(options.method, &points, &cells, lattice);
    let stats = GridStats { budget_exhausted: budget.exhausted(), optimal, edit_distance, ..stats };
    let mut drawing = draw::drawing(graph, &cells, lattice, options.show_moves.then_some(&positions), stats)?;
    if let Some(style) = options.edge_style {
        routed::route_edges(&selection, &mut drawing, options, style, budget)?;
    }
    restore::grid_drawing(&selection, &mut drawing);
    Ok(drawing)
}

/// The method `ordered`, which also keeps boxes from overlapping.
fn snap_in_order(
    graph: &ResolvedGraph,
    positions: &[Point],
    points: &Points,
    lattice: Lattice,
    budget: &Budget,
) -> Vec<GridCell> {
    if !graph.nodes.iter().any(draw::is_box) {
        return ordered::snap(points, budget);
    }
    let mut cells = budget.sharing(SNAPPING_SHARE, |budget| ordered::snap(points, budget));
    let sizes: Vec<Size> =
        graph.nodes.iter().map(|node| if draw::is_box(node) { node.size } else { Size::default() }).collect();
    ordered::boxes::keep_apart(positions, &sizes, lattice, &mut cells, budget);
    cells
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

fn positions(graph: &ResolvedGraph) -> Result<Vec<Point>, Error> {
    if graph.selection.lacks_nodes() {
        return Err(Error::new(ErrorCode::InvalidValue, "send `nodes`, each with the `x` and `y` to snap").at("/nodes"));
    }
    let mut positions = Vec::with_capacity(graph.nodes.len());
    for node in &graph.nodes {
        let x = coordinate(node.sent.and_then(|sent| sent.x), node.sent_at, "x")?;
        let y = coordinate(node.sent.and_then(|sent| sent.y), node.sent_at, "y")?;
        // Adding zero makes -0 and 0 one point.
        positions.push([x + 0.0, y + 0.0]);
    }
    Ok(positions)
}

fn coordinate(value: Option<f64>, node: SentAt, name: &str) -> Result<f64, Error> {
    let Some(value) = value else {
        let detail = format!("the node has no `{name}`; send the point to snap");
        return Err(Error::new(ErrorCode::InvalidValue, detail).at(format_args!("{node}/{name}")));
    };
    check::coordinate(value, format_args!("{node}/{name}"))
}
