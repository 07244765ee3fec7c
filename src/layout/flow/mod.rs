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
mod loops;
mod margins;
mod order;
mod orient;
mod outer;
mod pack;
mod partition;
mod pinned;
mod place;
mod ports;
mod proper;
mod rank;
mod read;
mod settings;
mod update;

use std::borrow::Cow;

use drawing::ComponentDrawing;
use graph::FlowGraph;
use groups::Grouped;
use pinned::displace::Displacer;
use pinned::hold::PinnedUpdate;
use pinned::nodes::PinnedNode;
use read::FlowInput;
use settings::Settings;
use update::attempt::UpdateAttempt;

use super::sketch::Origin;
use crate::geometry::Size;
use crate::graph::pinned::restore_positions;
use crate::graph::previous::{self, ROUNDING};
use crate::graph::unused::Feature;
use crate::graph::{ResolvedGraph, Selection, restore};
use crate::model::drawing::Drawing;
use crate::model::options::{BackEdges, EdgeStyle, Effort, FlowMethod, FlowOptions};
use crate::model::previous::Previous;
use crate::model::request::{Graph, Node};
use crate::model::stats::FlowStats;
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::Error;

/// What the drawing that ignores pinned nodes may use of the budget at the best effort. The update after it is quick.
const UNPINNED_SHARE: f64 = 0.8;

pub fn layout(request: &Graph, options: &FlowOptions, budget: &Budget) -> Result<Drawing<FlowStats>, Error> {
    let mut drawing = draw_request(request, request.previous.as_ref(), options, budget)?;
    let draw_again = |answer: &Previous| draw_request(request, Some(answer), options, budget);
    if let Some(previous) = &request.previous {
        drawing = update::settle::settled(drawing, request, options, budget, draw_again);
        previous::compare(previous, &mut drawing);
    } else if has_pinned_nodes(request) {
        // Such a drawing is an update too, of the one that ignores them.
        drawing = Drawing {
            changed: None,
            removed: None,
            ..update::settle::settled(drawing, request, options, budget, draw_again)
        };
    }
    restore_positions(request, &mut drawing);
    Ok(drawing)
}

fn has_pinned_nodes(request: &Graph) -> bool {
    request.nodes.iter().flatten().any(Node::is_pinned)
}

/// `previous` stands in for the request's.
fn draw_request(
    request: &Graph,
    previous: Option<&Previous>,
    options: &FlowOptions,
    budget: &Budget,
) -> Result<Drawing<FlowStats>, Error> {
    let mut selection = Selection::with_groups(request)?;
    selection.previous = previous;
    let visible_options = without_hidden(options, &selection);
    // The best effort uses up all that it is given, and pinned nodes need a second drawing.
    let must_share = options.effort == Effort::Best && has_pinned_nodes(request);
    let draw_unpinned = |budget: &Budget| draw(&selection, &visible_options, &[], budget);
    let FlowDrawing { mut drawing, pinned } =
        if must_share { budget.sharing(UNPINNED_SHARE, draw_unpinned)? } else { draw_unpinned(budget)? };
    if !pinned.is_empty() {
        drawing = pinned::draw_around(&pinned, drawing, previous, |earlier| {
            let mut selection = Selection::with_groups(request)?;
            selection.previous = Some(earlier);
            Ok(draw(&selection, &visible_options, &pinned, budget)?.drawing)
        })?;
    }
    if visible_options.main_path.len() < options.main_path.len() {
        let message = "`mainPath` was cut at its first hidden node or edge";
        drawing.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    Ok(drawing)
}

/// Cuts `mainPath` where it is hidden, and drops `lanes` if all are. Other hidden ids are skipped where they are looked
/// up, so that the ids after them keep their pointers.
fn without_hidden<'a>(options: &'a FlowOptions, selection: &Selection) -> Cow<'a, FlowOptions> {
    if !selection.hides_anything() {
        return Cow::Borrowed(options);
    }
    let mut options = options.clone();
    options.main_path.truncate(selection.visible_length(&options.main_path));
    if options.lanes.iter().all(|lane| selection.is_hidden(lane)) {
        options.lanes.clear();
    }
    Cow::Owned(options)
}

struct FlowDrawing {
    drawing: Drawing<FlowStats>,
    /// The request's pinned nodes, whether or not they were honoured.
    pinned: Vec<PinnedNode>,
}

/// Only the nodes that are `held` count as pinned. If there are any, the selection has a `previous` to update.
fn draw(
    selection: &Selection,
    options: &FlowOptions,
    held: &[PinnedNode],
    budget: &Budget,
) -> Result<FlowDrawing, Error> {
    let style = options.style()?;
    let canvas = check::canvas(options.canvas)?;
    let mut resolved = ResolvedGraph::with_previous(selection, options.appearance()?, style.direction)?;
    // Only `layered` can draw lanes.
    let is_partition = options.method == FlowMethod::Partition && options.lanes.is_empty();
    let FlowInput { graph, lanes } = read::read(&mut resolved, options, &honoured_features(is_partition))?;
    let settings = Settings {
        style,
        canvas: canvas.map(|canvas| resolved.turned_canvas(canvas)),
        bundle: options.bundle.unwrap_or(is_partition),
        merge: options.merge,
        outer_back_edges: (is_partition || options.back_edges == Some(BackEdges::Outside)) && lanes.is_empty(),
        effort: options.effort,
        seed: 1,
        is_group: false,
        interior: selection.request.extras.interior,
        update: None,
        levels_passed: 0,
    };
    let resizable: Vec<usize> = (0..graph.nodes.len())
        .filter(|&node| graph.nodes[node].may_grow.contains(&true) || resolved.is_group(node))
        .collect();

    let arranger = Arranger { lanes: &lanes, resolved: &resolved, settings: &settings, is_partition, budget };
    let plain_graph = if held.is_empty() { None } else { Some(graph.clone()) };
    let Arranged { mut drawn, origin, why_afresh } = arranger.arrange(graph, held)?;
    if let Some(reason) = why_afresh {
        let message = format!("`previous` {reason}, so the drawing was made afresh");
        resolved.warn_at("/previous", WarningCode::PreviousIgnored, message);
    }
    if style.edges == EdgeStyle::Curved {
        drawn.round_corners();
    }
    if let Some(graph) = &plain_graph {
        Displacer { pinned: held, graph, lanes: &lanes, style }.finish(&mut drawn, &mut resolved, budget)?;
    }
    take_sizes(&mut resolved, &drawn, &resizable);
    end_labels::move_to_ends(&mut drawn.sketch, &resolved, resolved.nesting(), budget)?;
    warn_of_ignored_options(&mut resolved, options);
    warn_of_broken_constraints(&mut resolved, &drawn);

    let stats = FlowStats {
        method: if is_partition { FlowMethod::Partition } else { FlowMethod::Layered },
        budget_exhausted: budget.exhausted(),
        crossings: drawn.crossings,
        scale: None,
    };
    let mut pinned = PinnedNode::all_of(&resolved);
    let mut drawing = drawn.sketch.finish_in(origin, resolved, stats)?;
    drawing.stats.scale = drawing.scale_on(canvas);
    for node in &mut pinned {
        node.measure_drag(&drawing.nodes);
    }
    restore::drawing(selection, &mut drawing);
    Ok(FlowDrawing { drawing, pinned })
}

fn honoured_features(is_partition: bool) -> Vec<Feature> {
    let mut honoured = vec![
        Feature::Groups,
        Feature::GroupDirections,
        Feature::Ports,
        Feature::Pinned,
        Feature::Levels,
        Feature::EdgeOrder,
    ];
    if !is_partition {
        honoured.push(Feature::Weights);
    }
    honoured
}

struct Arranged {
    drawn: ComponentDrawing,
    origin: Origin,
    /// What is wrong with `previous`, if it was sent but not used.
    why_afresh: Option<&'static str>,
}

struct Arranger<'a> {
    lanes: &'a [usize],
    resolved: &'a ResolvedGraph<'a>,
    settings: &'a Settings,
    is_partition: bool,
    budget: &'a Budget,
}

impl Arranger<'_> {
    /// Runs the method: as an update of `previous` if that can be done, or else afresh.
    fn arrange(&self, graph: FlowGraph, pinned: &[PinnedNode]) -> Result<Arranged, Error> {
        let Self { resolved, settings, budget, .. } = *self;
        let draw = |graph: FlowGraph, settings: &Settings| self.run_method(graph, settings);
        let why_afresh = match resolved.previous() {
            None => None,
            Some(previous) if !pinned.is_empty() => {
                let drawn = PinnedUpdate { pinned, previous, resolved, plain: &graph, settings }.draw(budget, draw)?;
                return Ok(Arranged { drawn, origin: Origin::Kept, why_afresh: None });
            }
            Some(_) if self.is_partition => Some("has no say in the method `partition`"),
            Some(previous) => match update::attempt::draw(previous, resolved, &graph, settings, draw)? {
                UpdateAttempt::Drawn(drawn) => {
                    return Ok(Arranged { drawn: *drawn, origin: Origin::Kept, why_afresh: None });
                }
                UpdateAttempt::Refused(reason) => Some(reason),
            },
        };
        Ok(Arranged { drawn: draw(graph, settings)?, origin: Origin::Corner, why_afresh })
    }

    fn run_method(&self, graph: FlowGraph, settings: &Settings) -> Result<ComponentDrawing, Error> {
        let Self { lanes, resolved, budget, .. } = *self;
        // Only `layered` can update a drawing, so it also fits that of `partition` round pinned nodes.
        let method = if self.is_partition && settings.update.is_none() { partition::draw } else { layered::draw };
        match resolved.nesting() {
            None => margins::draw_with(&graph.turned(resolved.direction), |graph| method(graph, settings, budget)),
            Some(nesting) => Grouped { resolved, whole: &graph, nesting, lanes, method, settings }.draw(budget),
        }
    }
}

/// Groups get their size from the drawing, and so do nodes that may have grown.
fn take_sizes(resolved: &mut ResolvedGraph, drawn: &ComponentDrawing, resizable: &[usize]) {
    // An extent that differs only by rounding stays exactly as it was sent.
    let extent = |before: f64, drawn: f64| if (before - drawn).abs() < ROUNDING { before } else { drawn };
    for &node in resizable {
        let drawn = resolved.direction.turn_size(drawn.sketch.boxes[node].rounded().size());
        let size = &mut resolved.nodes[node].size;
        *size = Size::new(extent(size.width, drawn.width), extent(size.height, drawn.height));
    }
}

fn warn_of_ignored_options(resolved: &mut ResolvedGraph, options: &FlowOptions) {
    let wants_partition = options.method == FlowMethod::Partition;
    if wants_partition && options.back_edges == Some(BackEdges::Near) {
        let message =
            "`partition` always runs back edges along the flanks; use the method `layered` for `backEdges: near`";
        resolved.warn(WarningCode::OptionIgnored, message);
    }
    if wants_partition && options.effort != Effort::Normal && options.lanes.is_empty() {
        resolved.warn(WarningCode::OptionIgnored, "`effort` is an option of the method `layered` alone");
    }
    if !options.lanes.is_empty() && (wants_partition || options.back_edges == Some(BackEdges::Outside)) {
        let message = "`lanes` are drawn by the method `layered`, with back edges between the nodes";
        resolved.warn(WarningCode::OptionIgnored, message);
    }
}

fn warn_of_broken_constraints(resolved: &mut ResolvedGraph, drawn: &ComponentDrawing) {
    if drawn.folds_main_path {
        let message = "the drawing was folded to fit the canvas, so the main path is straight only within each column";
        resolved.warn(WarningCode::MainPathFolded, message);
    }
    if drawn.bends_main_path {
        let message = "`sameLevel`, `firstLevel` or `lastLevel` makes an edge of `mainPath` flat or turns it back, so the main path is not one line";
        resolved.warn_at("/options/mainPath", WarningCode::LevelConflict, message);
    }
    if let Some(&edge) = drawn.overruled.iter().min() {
        let message = format!(
            "the order of {} contradicts that of earlier edges and was not kept; in all, {} such wishes were dropped",
            resolved.edge_name(edge),
            drawn.overruled.len()
        );
        resolved.warn_at(resolved.edge_pointer(edge), WarningCode::OrderConflict, message);
    }
}
