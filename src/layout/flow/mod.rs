//! Directed graphs whose flow reads at a glance, after Tayama and Miura, "Best-suited Arrangement of Graphs by Plane
//! Partition".

mod bundles;
mod chart;
mod cycles;
mod draw;
mod ladder;
mod partition;
mod precedence;
mod strands;

use chart::Chart;

use crate::model::budget::Budget;
use crate::model::check;
use crate::model::drawing::Drawing;
use crate::model::error::Error;
use crate::model::geometry::Size;
use crate::model::indexed::IndexedGraph;
use crate::model::options::{FlowOptions, Style};
use crate::model::request::Graph;
use crate::model::stats::FlowStats;
use crate::model::warning::{Warning, WarningCode};

/// What a method is asked for, beyond the graph.
struct Brief<'a> {
    style: Style,
    /// Turned, like all sizes.
    canvas: Option<Size>,
    bundle: bool,
    budget: &'a Budget,
}

pub fn layout(graph: &Graph, options: &FlowOptions, budget: &Budget) -> Result<Drawing<FlowStats>, Error> {
    let style = options.style()?;
    let canvas = options.canvas.map(|canvas| check::positive_size(canvas, "/options/canvas")).transpose()?;
    let mut graph = IndexedGraph::new(graph)?;
    let chart = Chart::new(&graph, options)?;
    let turned_canvas = canvas.map(|canvas| style.direction.turn_size(canvas));
    let brief = Brief { style, canvas: turned_canvas, bundle: options.bundle.unwrap_or(true), budget };
    let piece = partition::layout(&chart, &brief)?;

    if let Some(&edge) = piece.overruled.iter().min() {
        let (source, target) = (graph.name(graph.edges[edge].source), graph.name(graph.edges[edge].target));
        let message = format!(
            "the order of the edge from {source} to {target} (/edges/{edge}) contradicts that of earlier edges and was \
             not kept; in all, {} such wishes were dropped",
            piece.overruled.len()
        );
        graph.warnings.push(Warning::new(WarningCode::OrderConflict, message));
    }
    let stats = FlowStats {
        method: options.method,
        budget_exhausted: budget.exhausted(),
        crossings: piece.crossings,
        scale: None,
    };
    let mut drawing = piece.sketch.finish(graph, style.direction, stats)?;
    drawing.stats.scale = canvas.map(|canvas| drawing.bounds.size().zoom_to_fit(canvas));
    Ok(drawing)
}
