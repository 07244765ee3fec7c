//! The narrowest drawing of a tree, after Adachi, Tsuchida and Yaku, "Tree Drawing by Using Constraint Programming".

mod canvas;
mod draw;
mod exact;
mod incumbent;
mod program;
mod shape;

use incumbent::Incumbent;
#[cfg(feature = "server")]
pub use program::{Program, Relation, Rule};
use shape::Tree;

use crate::geometry::Rect;
use crate::graph::hidden::Visible;
use crate::graph::{ResolvedGraph, unused};
use crate::model::drawing::Drawing;
use crate::model::options::{TreeMethod, TreeOptions};
use crate::model::request::Graph;
use crate::model::stats::TreeStats;
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::Error;

/// About as much work as the rest of a request. A tree of much over 1,000 nodes is either regular, and needs little, or needs
/// far more than that.
const AUTO_WORK_PER_NODE: u64 = 1500;
const MOST_AUTO_WORK: u64 = 1_000_000;
const MOST_AUTO_NODES: usize = 6000;

pub fn layout(graph: &Graph, options: &TreeOptions, budget: &Budget) -> Result<Drawing<TreeStats>, Error> {
    if let Some(visible) = Visible::of(graph)? {
        return visible.restored(layout(&visible.graph, options, budget));
    }
    let style = options.style()?;
    let canvas = check::canvas(options.canvas)?;
    let (sent, mut graph) = (graph, ResolvedGraph::new(graph, options.appearance()?, style.direction)?);
    graph.warnings.extend(unused::warnings(sent, &[]));
    if !options.congruent && options.method == TreeMethod::Tidy {
        let message =
            "`tidy` always draws identical subtrees identically; use the method `exact` for `congruent: false`";
        graph.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    let tree = Tree::new(&graph, style, options.align_levels)?;

    let (ordered, numbers) = tree.in_preorder();
    let (packing, neighbours) = ordered.tidy();
    let mut best = Incumbent { lower_bound: ordered.longest_chain(&neighbours), packing };
    let turned = canvas.map(|canvas| (graph.turned_canvas(canvas), style));
    let stacked = turned.and_then(|turned| canvas::sketch(&graph, &tree, best.packing.breadth, turned, budget));
    let allowance = match options.method {
        TreeMethod::Auto if graph.nodes.len() > MOST_AUTO_NODES => None,
        TreeMethod::Auto => Some((AUTO_WORK_PER_NODE * graph.nodes.len().max(100) as u64).min(MOST_AUTO_WORK)),
        TreeMethod::Exact => Some(u64::MAX),
        TreeMethod::Tidy => None,
    };
    if let Some(work) = allowance.filter(|_| stacked.is_none() && !best.is_optimal()) {
        budget.allowing(work, |budget| exact::improve(&ordered, &neighbours, options.congruent, &mut best, budget));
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
        stats.breadth = Rect::around(sketch.boxes.iter().flat_map(Rect::corners)).width.ceil();
        (stats.lower_bound, stats.optimal) = (sketch.boxes.iter().map(|rect| rect.width).fold(0.0, f64::max), false);
        let message =
            "children were stacked to fit the canvas, so `alignLevels` does not hold; leave one of the two out";
        graph.warnings.extend(options.align_levels.then(|| Warning::new(WarningCode::OptionIgnored, message)));
    }
    let lefts: Vec<i64> = numbers[..graph.nodes.len()].iter().map(|&number| best.packing.lefts[number]).collect();
    drop((ordered, numbers, neighbours, best));
    let sketch = stacked.unwrap_or_else(|| draw::sketch(&graph, &tree, &lefts, style));
    drop((tree, lefts));
    let mut drawing = sketch.finish(graph, stats)?;
    drawing.stats.scale = drawing.scale_on(canvas);
    Ok(drawing)
}

/// The integer program whose optimum is the least breadth.
#[cfg(feature = "server")]
pub fn program(graph: &Graph, options: &TreeOptions) -> Result<Program, Error> {
    if let Some(visible) = Visible::of(graph)? {
        return program(&visible.graph, options);
    }
    let style = options.style()?;
    let tree =
        Tree::new(&ResolvedGraph::new(graph, options.appearance()?, style.direction)?, style, options.align_levels)?;
    let (packing, neighbours) = tree.tidy();
    let program = Program::generate(&tree, &neighbours, &packing.contours, options.congruent, &Budget::work(u64::MAX));
    Ok(program.expect("this budget never ends"))
}
