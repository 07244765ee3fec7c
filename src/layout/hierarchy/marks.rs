//! The links that are not drawn as tree edges are: dotted lines, and those whose direction does not go without saying.

use crate::graph::ResolvedGraph;
use crate::layout::sketch::Sketch;
use crate::model::drawing::{EdgeKind, RoutedEdge};

pub struct LinkMark {
    edge: usize,
    is_dotted: bool,
    is_astray: bool,
}

pub fn of_links(graph: &ResolvedGraph, sketch: &Sketch) -> Vec<LinkMark> {
    let mut marks = Vec::new();
    for (edge, ends) in graph.edges.iter().enumerate() {
        let is_dotted = ends.sent.is_link;
        let is_astray = sketch.boxes[ends.target].y < sketch.boxes[ends.source].bottom();
        if sketch.edges[edge].kind == Some(EdgeKind::Link) && (is_dotted || is_astray) {
            marks.push(LinkMark { edge, is_dotted, is_astray });
        }
    }
    marks
}

pub fn echo(marks: Vec<LinkMark>, edges: &mut [RoutedEdge]) {
    for LinkMark { edge, is_dotted, is_astray } in marks {
        edges[edge].extras.dotted = is_dotted.then_some(true);
        edges[edge].extras.astray = is_astray.then_some(true);
    }
}
