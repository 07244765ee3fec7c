//! The order of the earlier drawing, as a seed for ordering.

use super::rows::PreviousRows;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::LayeredGraph;
use crate::layout::flow::order::Seed;
use crate::layout::flow::settings::Settings;
use crate::support::lists::Lists;

/// `None` unless the graph was in the earlier drawing.
pub fn of(graph: &FlowGraph, layered: &LayeredGraph, settings: &Settings) -> Option<Seed> {
    if !graph.is_update() {
        return None;
    }
    let previous = PreviousRows::new(graph, layered.level_count(), |node| layered.levels[node]);
    // Only an answer has routes, so only there does an edge without one have to be new.
    let is_answer = settings.update.is_some_and(|update| update.is_answer);
    let node_xs = graph.nodes.iter().map(|node| Some(node.previous?.rect.centre()[0])).collect();
    let mut seed = Seed { node_xs, arc_xs: Lists::new(), added: Vec::new() };
    for (index, arc) in layered.arcs.iter().enumerate() {
        let edge = &graph.edges[arc.edge];
        match previous.course(edge, settings.style.direction) {
            Some(mut course) => {
                seed.arc_xs.push(layered.dummy_levels(index).map(|level| Some(course.at(previous.of_row[level]?.y)?.x)))
            }
            None => seed.arc_xs.push([]),
        }
        if is_answer && edge.previous.is_none() {
            seed.added.push(index as u32);
        }
    }
    Some(seed)
}
