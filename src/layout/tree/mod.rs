//! The narrowest drawing of a tree, after Adachi, Tsuchida and Yaku, "Tree Drawing by Using Constraint Programming".

mod canvas;
mod cell_forest;
mod depths;
mod draw;
mod exact;
mod incumbent;
mod junction_labels;
mod lengths;
mod overlay;
mod program;
mod scale_bar;
mod shape;
mod sides;
mod sizes;

use incumbent::Incumbent;
#[cfg(feature = "server")]
pub use program::{Program, Relation, Rule};
use scale_bar::ScaleMarks;
use shape::Tree;

use super::sketch::Sketch;
use super::view;
use crate::geometry::Rect;
use crate::graph::unused::{self, Feature};
use crate::graph::{ResolvedGraph, Selection, previous, restore};
use crate::model::drawing::Drawing;
use crate::model::options::{TreeMethod, TreeOptions};
use crate::model::request::Graph;
use crate::model::stats::TreeStats;
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::Error;

/// The method `auto` searches for about as long as the rest of a request takes.
const AUTO_WORK_PER_NODE: u64 = 1500;
/// A small tree gets the work of this many nodes, which no caller notices.
const LEAST_AUTO_NODES: usize = 100;
/// A tree of much over 1,000 nodes is either regular, and needs little work, or needs far more than it could be given.
const MOST_AUTO_WORK: u64 = 1_000_000;
const MOST_AUTO_NODES: usize = 6000;

pub fn layout(request: &Graph, options: &TreeOptions, budget: &Budget) -> Result<Drawing<TreeStats>, Error> {
    let selection = Selection::flat(request)?;
    let style = options.style()?;
    let canvas = check::canvas(options.canvas)?;
    let mut graph = ResolvedGraph::with_previous(&selection, options.appearance()?, style.direction)?;
    unused::warn(&mut graph, &[Feature::Assistants, Feature::Lengths, Feature::MinLengths]);
    if !options.congruent && options.method == TreeMethod::Tidy {
        let message =
            "`tidy` always draws identical subtrees identically; use the method `exact` for `congruent: false`";
        graph.warn(WarningCode::OptionIgnored, message);
    }
    let hidden_children = match &options.view {
        Some(view) => view::apply(&mut graph, view)?,
        None => Vec::new(),
    };
    let tree = Tree::new(&mut graph, options, style)?;

    let (packing, neighbours) = tree.tidy();
    let mut best = Incumbent { lower_bound: tree.longest_chain(&neighbours), packing };
    let stacked = canvas
        .and_then(|canvas| canvas::sketch(&graph, &tree, &best.packing, graph.turned_canvas(canvas), style, budget));
    if stacked.is_none()
        && !best.is_optimal()
        && let Some(work) = search_work(options.method, graph.nodes.len())
    {
        budget.allowing(work, |budget| exact::improve(&tree, &neighbours, options.congruent, &mut best, budget));
    }

    let mut stats = TreeStats {
        method: options.method,
        budget_exhausted: budget.exhausted(),
        breadth: best.packing.breadth as f64,
        lower_bound: best.lower_bound as f64,
        optimal: best.is_optimal(),
        scale: None,
    };
    if let Some(sketch) = &stacked {
        stats = stats_of_stacked(sketch, stats);
        if options.align_levels {
            let message =
                "children were stacked to fit the canvas, so `alignLevels` does not hold; leave one of the two out";
            graph.warn(WarningCode::OptionIgnored, message);
        }
    }
    // Each stage frees what the next does not need, which lowers the peak of memory.
    drop(neighbours);
    let mut sketch = stacked.unwrap_or_else(|| draw::sketch(&graph, &tree, &best.packing.lefts, style));
    junction_labels::place(&mut graph, &tree.plan, &mut sketch)?;
    let scale_marks =
        tree.lengths.as_ref().map(|lengths| ScaleMarks::new(lengths, &tree.plan, &tree.branch_ends, &tree.tops));
    drop((tree, best));

    let expanded = options.view.as_ref().map_or(&[][..], |view| &view.expand);
    let mut drawing = sketch.finish_in_earlier_frame(expanded, graph, stats)?;
    if let Some(marks) = scale_marks {
        marks.add_to(&mut drawing, style.direction);
    }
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

/// How much work the exact search may do. `None` if there is to be no search.
fn search_work(method: TreeMethod, node_count: usize) -> Option<u64> {
    match method {
        TreeMethod::Auto if node_count > MOST_AUTO_NODES => None,
        TreeMethod::Auto => Some((AUTO_WORK_PER_NODE * node_count.max(LEAST_AUTO_NODES) as u64).min(MOST_AUTO_WORK)),
        TreeMethod::Exact => Some(u64::MAX),
        TreeMethod::Tidy => None,
    }
}

/// With stacks, only the widest node bounds the breadth.
fn stats_of_stacked(sketch: &Sketch, stats: TreeStats) -> TreeStats {
    TreeStats {
        breadth: Rect::around(sketch.boxes.iter().flat_map(Rect::corners)).width.ceil(),
        lower_bound: sketch.boxes.iter().map(|rect| rect.width).fold(0.0, f64::max),
        optimal: false,
        ..stats
    }
}

/// The integer program whose optimum is the least breadth.
#[cfg(feature = "server")]
pub fn program(request: &Graph, options: &TreeOptions) -> Result<Program, Error> {
    let selection = Selection::flat(request)?;
    let style = options.style()?;
    // A canvas sets the scale of branch lengths, so an unusable one is left out.
    let options = &TreeOptions { canvas: check::canvas(options.canvas).unwrap_or(None), ..options.clone() };
    let mut graph = ResolvedGraph::with_previous(&selection, options.appearance()?, style.direction)?;
    if let Some(view) = &options.view {
        view::apply(&mut graph, view)?;
    }
    let tree = Tree::new(&mut graph, options, style)?;
    let (packing, neighbours) = tree.tidy();
    let program = Program::generate(&tree, &neighbours, &packing.contours, options.congruent, &Budget::work(u64::MAX));
    Ok(program.expect("this budget never ends").in_request_order(&tree.plan))
}
