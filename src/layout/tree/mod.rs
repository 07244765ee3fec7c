//! The narrowest drawing of a tree, after Adachi, Tsuchida and Yaku, "Tree Drawing by Using Constraint Programming".

mod draw;
mod exact;
mod program;
mod shape;

#[cfg(feature = "server")]
pub use program::{Program, Relation, Rule};
use shape::Tree;

use super::packing::Packing;
use crate::model::budget::Budget;
use crate::model::drawing::Drawing;
use crate::model::error::Error;
use crate::model::indexed::IndexedGraph;
use crate::model::options::{TreeMethod, TreeOptions};
use crate::model::request::Graph;
use crate::model::stats::TreeStats;

/// The best drawing so far, and what is proved about it.
struct Incumbent {
    packing: Packing,
    lower_bound: i64,
}

pub fn layout(graph: &Graph, options: &TreeOptions, budget: &Budget) -> Result<Drawing<TreeStats>, Error> {
    let style = options.style()?;
    let graph = IndexedGraph::new(graph)?;
    let tree = Tree::new(&graph, style, options.align_levels)?;

    let (packing, neighbours) = tree.tidy();
    let mut best = Incumbent { lower_bound: tree.longest_chain(&neighbours), packing };
    if options.method == TreeMethod::Exact && !best.is_optimal() {
        exact::improve(&tree, &neighbours, options.congruent, &mut best, budget);
    }

    let stats = TreeStats {
        method: options.method,
        budget_exhausted: budget.exhausted(),
        breadth: best.packing.breadth as f64,
        lower_bound: best.lower_bound as f64,
        optimal: best.is_optimal(),
    };
    draw::sketch(&graph, &tree, &best.packing.lefts, style).finish(graph, style.direction, stats)
}

/// The integer program whose optimum is the least breadth.
#[cfg(feature = "server")]
pub fn program(graph: &Graph, options: &TreeOptions) -> Result<Program, Error> {
    let style = options.style()?;
    let tree = Tree::new(&IndexedGraph::new(graph)?, style, options.align_levels)?;
    let (packing, neighbours) = tree.tidy();
    let program = Program::generate(&tree, &neighbours, &packing.contours, options.congruent, &Budget::work(u64::MAX));
    Ok(program.expect("this budget never ends"))
}

impl Incumbent {
    fn is_optimal(&self) -> bool {
        self.lower_bound >= self.packing.breadth
    }
}
