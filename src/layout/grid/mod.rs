//! Every node on its own grid point, after a thesis on grid layout by sequences of expanding bounding rectangles.

mod draw;
mod expansion;
mod figures;
mod lattice;
mod nearest;
mod ordered;
mod points;
mod routed;

use lattice::Lattice;
use points::Points;

use crate::geometry::direction::Direction;
use crate::geometry::{Point, Size, round2};
use crate::graph::ResolvedGraph;
use crate::graph::hidden::Visible;
use crate::graph::unused::{self, Feature};
use crate::model::drawing::GridDrawing;
use crate::model::options::{GridMethod, GridOptions, GridSize};
use crate::model::request::Graph;
use crate::model::stats::GridStats;
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::{Error, ErrorCode};

pub fn layout(request: &Graph, options: &GridOptions, budget: &Budget) -> Result<GridDrawing, Error> {
    if let Some(visible) = Visible::of(request)? {
        return visible.restored(layout(&visible.graph, options, budget));
    }
    let lattice = Lattice::new(options)?;
    let mut graph = ResolvedGraph::new(request, options.appearance()?, Direction::Down)?;
    let honoured: &[Feature] =
        if options.edge_style.is_some() { &[Feature::Positions, Feature::Ports] } else { &[Feature::Positions] };
    graph.warnings.extend(unused::warnings(request, honoured));
    let positions = positions(request)?;
    let (board, points) = (board(options, positions.len())?, Points::merge(&positions, lattice));

    let (mut optimal, mut edit_distance) = (None, None);
    let cells = match options.method {
        GridMethod::Ordered if graph.nodes.iter().any(draw::is_box) => {
            let mut cells = budget.sharing(0.5, |budget| ordered::snap(&points, budget));
            let sizes: Vec<Size> =
                graph.nodes.iter().map(|node| if draw::is_box(node) { node.size } else { Size::default() }).collect();
            ordered::boxes::keep_apart(&positions, &sizes, lattice, &mut cells, budget);
            cells
        }
        GridMethod::Ordered => ordered::snap(&points, budget),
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
                graph.warnings.push(Warning::new(WarningCode::SearchLimit, message));
            }
            edit_distance = Some(round2(expansion.edit_distance));
            expansion.cells
        }
    };
    graph.warnings.extend(board.and_then(|board| missed_board(&points, board)));
    if !options.fold && options.method != GridMethod::Expansion {
        graph
            .warnings
            .push(Warning::new(WarningCode::OptionIgnored, "`fold` is an option of the method `expansion` alone"));
    }

    let stats = figures::stats(options.method, &points, &cells, lattice);
    let stats = GridStats { budget_exhausted: budget.exhausted(), optimal, edit_distance, ..stats };
    let mut drawing = draw::drawing(graph, &cells, lattice, options.show_moves.then_some(&positions), stats)?;
    if let Some(style) = options.edge_style {
        routed::route_edges(request, &mut drawing, (options, style), budget)?;
    }
    Ok(drawing)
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
fn missed_board(points: &Points, board: [i64; 2]) -> Option<Warning> {
    let is_near = |at: &Point| (0..2).all(|axis| (-1..=board[axis]).contains(&points.round(at[axis])));
    let message = "no point is on the board of `gridSize`, so all were moved far; choose an `origin` and a `cell` with which it covers them";
    (!points.at.is_empty() && !points.at.iter().any(is_near)).then(|| Warning {
        pointer: Some("/options/gridSize".to_owned()),
        ..Warning::new(WarningCode::BoardMissed, message)
    })
}

fn positions(request: &Graph) -> Result<Vec<Point>, Error> {
    if request.nodes.is_none() && !request.edges.is_empty() {
        return Err(Error::new(ErrorCode::InvalidValue, "send `nodes`, each with the `x` and `y` to snap").at("/nodes"));
    }
    let read = |place: usize, name: &str, value: Option<f64>| {
        let Some(value) = value else {
            let detail = format!("the node has no `{name}`; send the point to snap");
            return Err(Error::new(ErrorCode::InvalidValue, detail).at(format_args!("/nodes/{place}/{name}")));
        };
        check::coordinate(value, format_args!("/nodes/{place}/{name}"))
    };
    let nodes = request.nodes.iter().flatten().enumerate();
    // Adding zero makes -0 and 0 one point.
    nodes.map(|(place, node)| Ok([read(place, "x", node.x)? + 0.0, read(place, "y", node.y)? + 0.0])).collect()
}
