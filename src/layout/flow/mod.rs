//! Directed graphs whose flow reads at a glance, after Tayama and Miura, "Best-suited Arrangement of Graphs by Plane
//! Partition".

mod bundles;
mod components;
mod dominators;
mod fit;
mod graph;
mod layered;
mod layered_graph;
mod network_simplex;
mod order;
mod orient;
mod partition;
mod place;
mod ports;
mod proper;
mod rank;
mod route;

use graph::FlowGraph;

use super::hidden::Visible;
use crate::indexed::IndexedGraph;
use crate::model::budget::Budget;
use crate::model::check;
use crate::model::drawing::Drawing;
use crate::model::error::Error;
use crate::model::geometry::Size;
use crate::model::options::{BackEdges, EdgeStyle, Effort, FlowMethod, FlowOptions, Style};
use crate::model::request::Graph;
use crate::model::stats::FlowStats;
use crate::model::warning::{Warning, WarningCode};

/// What a method is asked for, beyond the graph.
#[derive(Clone, Copy)]
struct Settings<'a> {
    style: Style,
    /// Turned, like all sizes.
    canvas: Option<Size>,
    bundle: bool,
    /// Back edges run along the flanks.
    flanks: bool,
    effort: Effort,
    budget: &'a Budget,
}

pub fn layout(graph: &Graph, options: &FlowOptions, budget: &Budget) -> Result<Drawing<FlowStats>, Error> {
    let Some(visible) = Visible::of(graph)? else { return draw(graph, options, budget) };
    let main_path = options.main_path[..visible.length_of(&options.main_path)].to_vec();
    let is_cut = main_path.len() < options.main_path.len();
    let mut drawing = visible.restored(draw(&visible.graph, &FlowOptions { main_path, ..options.clone() }, budget))?;
    let message = "`mainPath` was cut at its first hidden node or edge";
    drawing.warnings.extend(is_cut.then(|| Warning::new(WarningCode::OptionIgnored, message)));
    Ok(drawing)
}

fn draw(graph: &Graph, options: &FlowOptions, budget: &Budget) -> Result<Drawing<FlowStats>, Error> {
    let style = options.style()?;
    let canvas = check::canvas(options.canvas)?;
    let mut graph = IndexedGraph::new(graph, options.appearance()?)?;
    let chart = FlowGraph::new(&graph, options)?;
    let turned_canvas = canvas.map(|canvas| style.direction.turn_size(canvas));
    let is_partition = options.method == FlowMethod::Partition;
    let (bundle, flanks) = (options.bundle.unwrap_or(is_partition), options.back_edges == Some(BackEdges::Outside));
    let brief = Settings { style, canvas: turned_canvas, bundle, flanks, effort: options.effort, budget };
    let mut piece = if is_partition { partition::layout(&chart, &brief)? } else { layered::layout(&chart, &brief)? };

    if style.edges == EdgeStyle::Curved {
        piece.round_corners();
    }

    if is_partition && options.back_edges == Some(BackEdges::Near) {
        let message =
            "`partition` always runs back edges along the flanks; use the method `layered` for `backEdges: near`";
        graph.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    if piece.folds_main_path {
        let message = "the drawing was folded to fit the canvas, so the main path is straight only within each column";
        graph.warnings.push(Warning::new(WarningCode::MainPathFolded, message));
    }
    if let Some(&edge) = piece.overruled.iter().min() {
        let (source, target) = (graph.name(graph.edges[edge].source), graph.name(graph.edges[edge].target));
        let message = format!(
            "the order of the edge from {source} to {target} contradicts that of earlier edges and was \
             not kept; in all, {} such wishes were dropped",
            piece.overruled.len()
        );
        graph.warnings.push(Warning {
            pointer: Some(format!("/edges/{edge}")),
            ..Warning::new(WarningCode::OrderConflict, message)
        });
    }
    let stats = FlowStats {
        method: options.method,
        budget_exhausted: budget.exhausted(),
        crossings: piece.crossings,
        scale: None,
    };
    let mut drawing = piece.sketch.finish(graph, style.direction, stats)?;
    drawing.stats.scale = drawing.scale_on(canvas);
    Ok(drawing)
}
