//! A tree with a few extra parents, after Ichimaru, "Evaluation of an Algorithm to Draw DAG Structure Used in the
//! Thesaurus Browser 'xthes'".

mod cluster;
mod draw;
mod merge;
mod passes;
mod spine;

use spine::Spine;

use crate::model::budget::Budget;
use crate::model::drawing::Drawing;
use crate::model::error::Error;
use crate::model::geometry::{distance, round2};
use crate::model::indexed::IndexedGraph;
use crate::model::options::{HierarchyMethod, HierarchyOptions};
use crate::model::request::Graph;
use crate::model::stats::HierarchyStats;

pub fn layout(graph: &Graph, options: &HierarchyOptions, budget: &Budget) -> Result<Drawing<HierarchyStats>, Error> {
    let style = options.style()?;
    let graph = IndexedGraph::new(graph)?;
    let mut spine = Spine::new(&graph)?;
    if options.method == HierarchyMethod::Cluster {
        cluster::reorder(&mut spine, budget);
    }
    let sketch = draw::sketch(&graph, &spine, style);

    let lengths = spine.links.iter().map(|link| {
        let (parent, child) = (&sketch.boxes[link.source], &sketch.boxes[link.target]);
        distance([parent.centre()[0], parent.bottom()], [child.centre()[0], child.y])
    });
    let link_length = round2(lengths.sum());
    let stats = HierarchyStats { method: options.method, budget_exhausted: budget.exhausted(), link_length };
    sketch.finish(graph, style.direction, stats)
}
