//! A tree with a few extra parents, after Ichimaru, "Evaluation of an Algorithm to Draw DAG Structure Used in the
//! Thesaurus Browser 'xthes'".

mod canvas;
mod cluster;
mod draw;
mod measures;
mod merge;
mod search;
mod spanning;
mod update;
mod view;

use draw::Placement;
use measures::Measures;
use spanning::{Levels, SpanningForest};
use update::PreviousDrawing;

use crate::geometry::{distance, round2};
use crate::graph::ResolvedGraph;
use crate::graph::hidden::Visible;
use crate::graph::unused::{self, Feature};
use crate::model::drawing::Drawing;
use crate::model::options::{Effort, HierarchyMethod, HierarchyOptions};
use crate::model::request::Graph;
use crate::model::stats::HierarchyStats;
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::Error;

pub fn layout(sent: &Graph, options: &HierarchyOptions, budget: &Budget) -> Result<Drawing<HierarchyStats>, Error> {
    if let Some(visible) = Visible::of(sent)? {
        let mut options = options.clone();
        let Some(view) = &mut options.view else { return visible.restored(layout(&visible.graph, &options, budget)) };
        // A view answers only with what it shows.
        view.focus.retain(|id| !visible.hides(id));
        view.expand.retain(|id| !visible.hides(id));
        return visible.translated(layout(&visible.graph, &options, budget));
    }
    let (style, canvas) = (options.style()?, check::canvas(options.canvas)?);
    let mut graph = ResolvedGraph::with_previous(sent, options.appearance()?, style.direction)?;
    graph.warnings.extend(unused::warnings(sent, &[Feature::Links]));
    if options.effort != Effort::Normal && options.method != HierarchyMethod::Search {
        let message = "`effort` is an option of the method `search` alone";
        graph.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    let hidden = options.view.as_ref().map(|view| view::apply(&mut graph, view)).transpose()?;
    let earlier = sent.previous.as_ref().map(|previous| PreviousDrawing::new(previous, &graph, style.direction));
    let mut spanning =
        SpanningForest::new(&graph, Levels::new(&graph)?, earlier.as_ref().map_or(&[], |earlier| &earlier.parents));
    let measures = Measures::new(&graph, &spanning, style, canvas.is_some());

    // Stacking needs a share of the time.
    let ordered = budget.sharing(if canvas.is_some() { 0.6 } else { 1.0 }, |budget| {
        order(&mut spanning, &measures, earlier.as_ref(), options, budget)
    });
    if ordered.is_err() {
        let message = "the hierarchy is too deep to search, so it has the order of the method `cluster`";
        graph.warnings.push(Warning::new(WarningCode::SearchLimit, message));
    }
    let mut sketch = draw::sketch(&graph, &spanning, &measures, Placement::tidy(&spanning, &measures), style)?;
    if let Some(canvas) = canvas {
        sketch = canvas::fit(&graph, &spanning, &measures, sketch, (graph.turned_canvas(canvas), style), budget);
    }

    let lengths = spanning.links.iter().map(|link| {
        let (parent, child) = (&sketch.boxes[link.source], &sketch.boxes[link.target]);
        distance([parent.centre()[0], parent.bottom()], [child.centre()[0], child.y])
    });
    let link_length = round2(lengths.sum());
    let stats =
        HierarchyStats { method: options.method, budget_exhausted: budget.exhausted(), link_length, scale: None };
    let mut drawing = sketch.finish(graph, stats)?;
    drawing.stats.scale = drawing.scale_on(canvas);
    drawing
        .nodes
        .iter_mut()
        .zip(hidden.into_iter().flatten())
        .for_each(|(node, count)| node.hidden_children = Some(count));
    sent.previous.iter().for_each(|previous| crate::graph::previous::compare(previous, &mut drawing));
    Ok(drawing)
}

fn order(
    spanning: &mut SpanningForest,
    measures: &Measures,
    previous: Option<&PreviousDrawing>,
    options: &HierarchyOptions,
    budget: &Budget,
) -> Result<(), search::TooDeep> {
    let previous = previous.filter(|previous| (0..spanning.levels.len()).any(|node| previous.is_known(node)));
    if options.method == HierarchyMethod::Cluster || options.method == HierarchyMethod::Search && previous.is_none() {
        cluster::reorder(spanning, budget);
    }
    previous.inspect(|previous| previous.restore_order(&mut spanning.forest));
    if options.method != HierarchyMethod::Search {
        return Ok(());
    }
    let is_new = previous.map(|previous| |node: usize| !previous.is_known(node));
    search::shorten_links(
        spanning,
        measures,
        options.level_gap,
        options.effort,
        is_new.as_ref().map(|is_new| is_new as _),
        budget,
    )
}
