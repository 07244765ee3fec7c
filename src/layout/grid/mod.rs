//! Every node on its own grid point, after a thesis on grid layout by sequences of expanding bounding rectangles.

mod blocks;
mod draw;
mod fold;
mod place;
mod points;
mod sequence;

use points::Points;

use crate::model::budget::Budget;
use crate::model::check;
use crate::model::drawing::GridDrawing;
use crate::model::error::{Error, ErrorCode};
use crate::model::geometry::{Point, round2};
use crate::model::indexed::IndexedGraph;
use crate::model::options::GridOptions;
use crate::model::request::Graph;
use crate::model::stats::GridStats;
use crate::model::warning::{Warning, WarningCode};

/// A column and a row.
type Cell = [i64; 2];

pub fn layout(request: &Graph, options: &GridOptions, budget: &Budget) -> Result<GridDrawing, Error> {
    let missing = || Error::new(ErrorCode::InvalidValue, "set the option `cell`, the distance between grid lines");
    let cell = check::positive_length(options.cell.ok_or_else(|| missing().at("/options/cell"))?, "/options/cell")?;
    let mut graph = IndexedGraph::new(request)?;
    let positions = positions(request)?;

    let points = Points::merge(&positions);
    let sequence = sequence::cheapest(&points, cell, budget);
    if !sequence.is_cheapest && !budget.exhausted() {
        let message = "there are too many points for a full search, so those furthest right were added in order of x";
        graph.warnings.push(Warning::new(WarningCode::SearchLimit, message));
    }
    let (cells, edit_distance) = place::in_sequence(&points, &sequence.steps, cell);
    let mut cells = blocks::open(&points, cells);
    if options.fold {
        (0..2).for_each(|axis| fold::along(axis, &mut cells, &positions, cell));
    }

    let edit_distance = Some(round2(edit_distance));
    let stats = GridStats { method: options.method, budget_exhausted: budget.exhausted(), edit_distance };
    draw::drawing(request, graph, &cells, cell, stats)
}

fn positions(request: &Graph) -> Result<Vec<Point>, Error> {
    if request.nodes.is_none() && !request.edges.is_empty() {
        return Err(Error::new(ErrorCode::InvalidValue, "send `nodes`, each with the `x` and `y` to snap").at("/nodes"));
    }
    let read = |place: usize, name: &str, value: Option<f64>| {
        let pointer = format_args!("/nodes/{place}/{name}");
        let missing =
            || Error::new(ErrorCode::InvalidValue, format!("the node has no `{name}`; send the point to snap"));
        check::coordinate(value.ok_or_else(|| missing().at(pointer))?, pointer)
    };
    let nodes = request.nodes.iter().flatten().enumerate();
    // Adding zero makes -0 and 0 one point.
    nodes.map(|(place, node)| Ok([read(place, "x", node.x)? + 0.0, read(place, "y", node.y)? + 0.0])).collect()
}
