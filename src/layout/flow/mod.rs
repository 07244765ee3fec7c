//! Any directed graph, drawn in levels so that its flow reads at a glance.
//!
//! Start at `layered.rs`, which lists the phases of the default method. `partition.rs` is the paper's method, and
//! shares most of them. This file reads the options, and turns what was not honoured into warnings.

mod bundles;
mod components;
mod dominators;
mod drawing;
mod edges;
mod end_labels;
mod fit;
#[cfg(test)]
mod fixtures;
mod flat;
mod graph;
mod groups;
mod heights;
mod layered;
mod layered_graph;
mod looks;
mod loops;
mod margins;
mod named_ends;
mod order;
mod orient;
mod outer;
mod pack;
mod partition;
mod place;
mod ports;
mod proper;
mod rank;
mod read;
mod settings;
mod update;

use drawing::ComponentDrawing;
use groups::Grouped;
use settings::Settings;

pub(super) use graph::FlowGraph;

use super::sketch::Origin;
use crate::geometry::Size;
use crate::graph::ResolvedGraph;
use crate::graph::hidden::Visible;
use crate::graph::nesting::{Nested, Nesting};
use crate::graph::unused::{self, Feature};
use crate::graph::{lanes, previous};
use crate::model::drawing::Drawing;
use crate::model::id::Id;
use crate::model::options::{BackEdges, EdgeStyle, Effort, FlowMethod, FlowOptions, Merge};
use crate::model::request::Graph;
use crate::model::stats::FlowStats;
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::Error;

pub fn layout(graph: &Graph, options: &FlowOptions, budget: &Budget) -> Result<Drawing<FlowStats>, Error> {
    let mut drawing = draw_visible(graph, options, budget)?;
    if let Some(previous) = &graph.previous {
        let draw = |request: &Graph| draw_visible(request, options, budget);
        drawing = update::settle::settled(drawing, graph, options, budget, draw);
        previous::compare(previous, &mut drawing);
    }
    Ok(drawing)
}

fn draw_visible(graph: &Graph, options: &FlowOptions, budget: &Budget) -> Result<Drawing<FlowStats>, Error> {
    let Some(visible) = Visible::of(graph)? else { return draw(graph, options, budget) };
    let main_path = options.main_path[..visible.length_of(&options.main_path)].to_vec();
    let is_cut = main_path.len() < options.main_path.len();
    let mut options = FlowOptions { main_path, ..options.clone() };
    for ids in
        options.same_level.iter_mut().chain([&mut options.first_level, &mut options.last_level, &mut options.lanes])
    {
        ids.retain(|id| !visible.hides(id));
    }
    let mut drawing = visible.restored(draw(&visible.graph, &options, budget))?;
    let message = "`mainPath` was cut at its first hidden node or edge";
    drawing.warnings.extend(is_cut.then(|| Warning::new(WarningCode::OptionIgnored, message)));
    Ok(drawing)
}

fn draw(request: &Graph, options: &FlowOptions, budget: &Budget) -> Result<Drawing<FlowStats>, Error> {
    let Some(nested) = Nested::of(request)? else { return draw_nested(request, None, options, budget) };
    let outcome = draw_nested(&nested.graph, Some(&nested.nesting), options, budget);
    nested.restored(outcome)
}

fn draw_nested(
    request: &Graph,
    nesting: Option<&Nesting>,
    options: &FlowOptions,
    budget: &Budget,
) -> Result<Drawing<FlowStats>, Error> {
    let (style, canvas) = (options.style()?, check::canvas(options.canvas)?);
    let mut resolved = ResolvedGraph::with_previous(request, options.appearance()?, style.direction)?;
    let mut graph = read::read(&mut resolved, options)?;
    let lanes = lanes::find(&options.lanes, &resolved, nesting)?;
    let is_partition = options.method == FlowMethod::Partition && lanes.is_empty();
    let mut honoured =
        vec![Feature::Groups, Feature::GroupDirections, Feature::Ports, Feature::Levels, Feature::EdgeOrder];
    if !is_partition {
        honoured.push(Feature::Weights);
    }
    resolved.warnings.extend(unused::warnings(request, &honoured));
    let settings = Settings {
        style,
        canvas: canvas.map(|canvas| resolved.turned_canvas(canvas)),
        bundle: options.bundle.unwrap_or(is_partition),
        merge: options.merge,
        outer_back_edges: (is_partition || options.back_edges == Some(BackEdges::Outside)) && lanes.is_empty(),
        effort: options.effort,
        seed: 1,
        is_group: false,
        interior: request.extras.interior,
        update: None,
        levels_passed: 0,
    };
    let method = if is_partition { partition::draw } else { layered::draw };
    let mut is_resized: Vec<bool> = graph.nodes.iter().map(|node| node.may_grow.contains(&true)).collect();
    if let Some(nesting) = nesting {
        named_ends::resolve(&mut graph, &mut resolved, nesting, &lanes)?;
        named_ends::mark_ends(&mut graph, &lanes, nesting);
        nesting.groups.iter().for_each(|&group| is_resized[group] = true);
    }
    read::mark_own_levels(&mut graph);
    looks::mark(&mut graph, &resolved, options.merge);
    let draw = |graph: FlowGraph, settings: &Settings| match nesting {
        None => margins::draw_with(&graph.turned(style.direction), |graph| method(graph, settings, budget)),
        Some(nesting) => {
            Grouped { resolved: &resolved, whole: &graph, nesting, lanes: &lanes, method, settings }.draw(budget)
        }
    };
    let update = match &request.previous {
        None => Err(None),
        Some(_) if is_partition => Err(Some("has no say in the method `partition`")),
        Some(previous) => update::attempt::draw(previous, (&resolved, nesting), &graph, &settings, draw)?.map_err(Some),
    };
    let (mut drawn, origin, unused) = match update {
        Ok(drawn) => (drawn, Origin::Kept, None),
        Err(reason) => (draw(graph, &settings)?, Origin::Corner, reason),
    };
    resolved.warnings.extend(unused.map(|reason| Warning {
        pointer: Some("/previous".to_owned()),
        ..Warning::new(WarningCode::PreviousIgnored, format!("`previous` {reason}, so the drawing was made afresh"))
    }));
    take_sizes(&mut resolved, &drawn, &is_resized);
    if style.edges == EdgeStyle::Curved {
        drawn.round_corners();
    }
    end_labels::move_to_ends(&mut drawn.sketch, &resolved, nesting, budget)?;

    let unhonoured = warnings(&resolved, options, &drawn);
    resolved.warnings.extend(unhonoured);
    let stats = FlowStats {
        method: if is_partition { FlowMethod::Partition } else { FlowMethod::Layered },
        budget_exhausted: budget.exhausted(),
        crossings: drawn.crossings,
        scale: None,
    };
    let mut drawing = drawn.sketch.finish_in(origin, resolved, stats)?;
    drawing.stats.scale = drawing.scale_on(canvas);
    Ok(drawing)
}

/// For a layout whose nodes have their places: the graph with its ports and looks, and the groups that are lanes.
pub(super) fn read_fixed(
    resolved: &mut ResolvedGraph,
    nesting: Option<&Nesting>,
    lanes: &[Id],
) -> Result<(FlowGraph, Vec<usize>), Error> {
    let (mut graph, lanes) = (read::read(resolved, &FlowOptions::default())?, lanes::find(lanes, resolved, nesting)?);
    if let Some(nesting) = nesting {
        named_ends::resolve(&mut graph, resolved, nesting, &lanes)?;
    }
    graph.nodes.iter_mut().for_each(|node| node.may_grow = [false; 2]);
    looks::mark(&mut graph, resolved, Merge::Auto);
    Ok((graph, lanes))
}

/// Groups get their size from the drawing, and so do nodes that may have grown.
fn take_sizes(resolved: &mut ResolvedGraph, drawn: &ComponentDrawing, is_resized: &[bool]) {
    for (index, node) in resolved.nodes.iter_mut().enumerate().filter(|&(index, _)| is_resized[index]) {
        let (own, drawn) = (node.size, resolved.direction.turn_size(drawn.sketch.boxes[index].rounded().size()));
        // A given extent stays exactly as it was sent.
        let changed = |own: f64, drawn: f64| if (own - drawn).abs() < 0.011 { own } else { drawn };
        node.size = Size::new(changed(own.width, drawn.width), changed(own.height, drawn.height));
    }
}

fn warnings(graph: &ResolvedGraph, options: &FlowOptions, drawn: &ComponentDrawing) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if options.method == FlowMethod::Partition && options.back_edges == Some(BackEdges::Near) {
        let message =
            "`partition` always runs back edges along the flanks; use the method `layered` for `backEdges: near`";
        warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    if options.method == FlowMethod::Partition && options.effort != Effort::Normal && options.lanes.is_empty() {
        warnings.push(Warning::new(WarningCode::OptionIgnored, "`effort` is an option of the method `layered` alone"));
    }
    if !options.lanes.is_empty()
        && (options.method == FlowMethod::Partition || options.back_edges == Some(BackEdges::Outside))
    {
        let message = "`lanes` are drawn by the method `layered`, with back edges between the nodes";
        warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    if drawn.folds_main_path {
        let message = "the drawing was folded to fit the canvas, so the main path is straight only within each column";
        warnings.push(Warning::new(WarningCode::MainPathFolded, message));
    }
    if drawn.bends_main_path {
        let message = "`sameLevel`, `firstLevel` or `lastLevel` makes an edge of `mainPath` flat or turns it back, so the main path is not one line";
        warnings.push(Warning {
            pointer: Some("/options/mainPath".to_owned()),
            ..Warning::new(WarningCode::LevelConflict, message)
        });
    }
    if let Some(&edge) = drawn.overruled.iter().min() {
        let (source, target) = (graph.name(graph.edges[edge].source), graph.name(graph.edges[edge].target));
        let message = format!(
            "the order of the edge from {source} to {target} contradicts that of earlier edges and was \
             not kept; in all, {} such wishes were dropped",
            drawn.overruled.len()
        );
        let pointer = Some(format!("/edges/{edge}"));
        warnings.push(Warning { pointer, ..Warning::new(WarningCode::OrderConflict, message) });
    }
    warnings
}
