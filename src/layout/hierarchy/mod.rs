//! A tree with a few extra parents, after Ichimaru, "Evaluation of an Algorithm to Draw DAG Structure Used in the
//! Thesaurus Browser 'xthes'".

mod canvas;
mod cluster;
mod draw;
mod marks;
mod measures;
mod merge;
mod relations;
mod search;
mod spanning;
mod strip;

use draw::Placement;
use measures::Measures;
use spanning::SpanningForest;

use super::earlier::PreviousDrawing;
use super::levels::Levels;
use super::sketch::Sketch;
use super::view;
use crate::geometry::{distance, round2};
use crate::graph::unused::{self, Feature};
use crate::graph::{ResolvedEdge, ResolvedGraph, Selection, previous, restore};
use crate::model::drawing::Drawing;
use crate::model::options::{Effort, HierarchyMethod, HierarchyOptions};
use crate::model::request::Graph;
use crate::model::stats::HierarchyStats;
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::Error;

/// With a canvas, ordering gets this share of the time, and stacking the rest.
const ORDERING_SHARE: f64 = 0.6;

pub fn layout(request: &Graph, options: &HierarchyOptions, budget: &Budget) -> Result<Drawing<HierarchyStats>, Error> {
    let selection = Selection::flat(request)?;
    let style = options.style()?;
    let canvas = check::canvas(options.canvas)?;
    let mut graph = ResolvedGraph::with_previous(&selection, options.appearance()?, style.direction)?;
    unused::warn(&mut graph, &[Feature::Links, Feature::MinLengths, Feature::Relations]);
    check_min_lengths(&mut graph)?;
    if options.effort != Effort::Normal && options.method != HierarchyMethod::Search {
        graph.warn(WarningCode::OptionIgnored, "`effort` is an option of the method `search` alone");
    }
    let hidden_children = match &options.view {
        Some(view) => view::apply(&mut graph, view)?,
        None => Vec::new(),
    };
    let earlier = graph.previous().map(|previous| PreviousDrawing::new(previous, &graph));
    let earlier_parents = earlier.as_ref().map_or(&[][..], |earlier| &earlier.parents);
    let mut spanning = SpanningForest::new(&graph, Levels::new(&graph)?, earlier_parents);
    let measures = Measures::new(&graph, &spanning, style, canvas.is_some());

    let share = if canvas.is_some() { ORDERING_SHARE } else { 1.0 };
    let ordered = budget.sharing(share, |budget| order(&mut spanning, &measures, earlier.as_ref(), options, budget));
    if ordered.is_err() {
        let message = "the hierarchy is too deep to search, so it has the order of the method `cluster`";
        graph.warn(WarningCode::SearchLimit, message);
    }
    let mut sketch = draw::sketch(&graph, &spanning, &measures, Placement::tidy(&spanning, &measures), style)?;
    if let Some(canvas) = canvas {
        sketch = canvas::fit(&graph, &spanning, &measures, sketch, (graph.turned_canvas(canvas), style), budget);
    }

    let link_length = link_length(&spanning, &sketch);
    let stats =
        HierarchyStats { method: options.method, budget_exhausted: budget.exhausted(), link_length, scale: None };
    let marks = marks::of_links(&graph, &sketch);
    let expanded = options.view.as_ref().map_or(&[][..], |view| &view.expand);
    let mut drawing = sketch.finish_in_earlier_frame(expanded, graph, stats)?;
    marks::echo(marks, &mut drawing.edges);
    relations::show(&request.edges, &mut drawing);
    drawing.warnings.extend(strip::warning(drawing.bounds.size(), canvas));
    drawing.stats.scale = drawing.scale_on(canvas);
    for (node, count) in drawing.nodes.iter_mut().zip(hidden_children) {
        node.hidden_children = Some(count);
    }
    if let Some(previous) = &request.previous {
        previous::compare(previous, &mut drawing);
    }
    // A view answers only with what it shows.
    if options.view.is_none() {
        restore::drawing(&selection, &mut drawing);
    }
    Ok(drawing)
}

/// Warns of the first `minLength` that cannot be honoured.
fn check_min_lengths(graph: &mut ResolvedGraph) -> Result<(), Error> {
    graph.check_lengths_and_weights()?;
    let is_unusable = |edge: &ResolvedEdge| edge.min_length() == 0 || edge.min_length() > 1 && edge.sent.is_link;
    if let Some(edge) = graph.edges.iter().position(is_unusable) {
        let message = "in a hierarchy a child is at least one level down, and a dotted line beside another parent has no \
            say in how many; for more control, use `flow`";
        graph.warn_at(format!("{}/minLength", graph.edge_pointer(edge)), WarningCode::ConstraintsIgnored, message);
    }
    Ok(())
}

/// Orders each family. An earlier drawing's order stays, and then the search moves only the new nodes.
fn order(
    spanning: &mut SpanningForest,
    measures: &Measures,
    previous: Option<&PreviousDrawing>,
    options: &HierarchyOptions,
    budget: &Budget,
) -> Result<(), search::TooDeep> {
    let previous = previous.filter(|previous| previous.knows_any_node());
    if options.method == HierarchyMethod::Cluster || options.method == HierarchyMethod::Search && previous.is_none() {
        cluster::reorder(spanning, budget);
    }
    if let Some(previous) = previous {
        previous.restore_order(&mut spanning.forest);
    }
    if options.method != HierarchyMethod::Search {
        return Ok(());
    }
    let is_new = |node| previous.is_some_and(|previous| !previous.is_known(node));
    let is_free: Option<&dyn Fn(usize) -> bool> = if previous.is_some() { Some(&is_new) } else { None };
    search::shorten_links(spanning, measures, options.level_gap, options.effort, is_free, budget)
}

/// The sum of the straight distances from each link's parent to its child.
fn link_length(spanning: &SpanningForest, sketch: &Sketch) -> f64 {
    let lengths = spanning.links.iter().map(|link| {
        let (parent, child) = (&sketch.boxes[link.source], &sketch.boxes[link.target]);
        distance([parent.centre()[0], parent.bottom()], [child.centre()[0], child.y])
    });
    round2(lengths.sum())
}
