//! Turns nodes in rows into boxes, and routes every edge through the gaps between the rows.

mod edge_wires;
mod passes;
mod placement;

use edge_wires::{EdgeWires, Heading};

use super::measures::Measures;
use super::spanning::SpanningForest;
use crate::indexed::IndexedGraph;
use crate::layout::axes::UpDown;
use crate::layout::routing::trunk;
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::drawing::EdgeKind;
use crate::model::error::Error;
use crate::model::geometry::Rect;
use crate::model::options::Style;
use crate::model::route::Route;

pub use placement::Placement;

const TRACK_PITCH: f64 = 6.0;
/// Beyond this height a gap's tracks move closer together.
const ROOMY_GAP: f64 = 120.0;
const TIGHT_TRACK_PITCH: f64 = 4.0;

pub fn sketch(
    graph: &IndexedGraph,
    spanning: &SpanningForest,
    measures: &Measures,
    mut placement: Placement,
    style: Style,
) -> Result<Sketch, Error> {
    // A link within a row runs in the gap above it.
    if spanning.links.iter().any(|link| placement.rows[link.source] == 0 && placement.rows[link.target] == 0) {
        placement.rows.iter_mut().for_each(|row| *row += 1);
    }
    let row_count = placement.rows.iter().max().map_or(0, |last| last + 1);
    let EdgeWires { wires, of_edge } = EdgeWires::new(graph, spanning, measures, &placement)?;
    let wires = wires.plan(row_count, style.edges);

    let heights = measures.row_heights(&placement.rows, row_count);
    let mut bands: Vec<UpDown<f64>> = Vec::with_capacity(row_count);
    for (row, [headroom, height]) in heights.iter().enumerate() {
        let tracks = |pitch: f64| wires.gap_height(row - 1, pitch);
        let top = bands.last().map_or(0.0, |above| {
            above.down + tracks(TRACK_PITCH).min(ROOMY_GAP).max(tracks(TIGHT_TRACK_PITCH)).max(style.level_gap)
        });
        bands.push(UpDown::new(top, top + headroom + height));
    }
    let boxed = |(node, &row): (usize, &usize)| {
        let size = measures.sizes[node];
        Rect::new(placement.sides(measures, node)[0], bands[row].up + heights[row][0], size.width, size.height)
    };
    let boxes: Vec<Rect> = placement.rows.iter().enumerate().map(boxed).collect();

    let edges = graph.edges.iter().zip(of_edge).enumerate().map(|(index, (edge, (wire, heading)))| {
        let top = |node: usize, x: f64| graph.outline(node).top_at(&boxes[node], x);
        let bottom = |node: usize, x: f64| graph.outline(node).bottom_at(&boxes[node], x);
        let ([upper, lower], (source, target)) = (wires.ends(wire), (edge.source, edge.target));
        let route: Route = match heading {
            Heading::Down => wires.route(wire, &bands, &[bottom(source, upper)], top(target, lower)),
            Heading::Up => wires.route(wire, &bands, &[bottom(target, upper)], top(source, lower)).reversed(),
            Heading::Level => wires.arch(wire, &bands, top(source, upper), top(target, lower)),
            Heading::Trunk => {
                let route =
                    wires.route(wire, &bands, &[bottom(source, upper)], [lower, bands[placement.rows[source] + 1].up]);
                let above = edge.labels.as_ref().map(|_| bands[placement.rows[target]].up);
                trunk::branch(route, lower, above, (graph.outline(target), &boxes[target]), style.edges)
            }
        };
        let label_centre = graph.turned_labels(index).map(|size| {
            let [left, right] = placement.extent(measures, target).map(|side| side as f64);
            let x = if matches!(heading, Heading::Down | Heading::Level) { lower } else { boxes[target].centre()[0] };
            [x.max(left + size.width / 2.0).min(right - size.width / 2.0), boxes[target].y - measures.lifts[index]]
        });
        let kind = Some(if spanning.tree_edges[target] == index { EdgeKind::Tree } else { EdgeKind::Link });
        SketchedEdge { route, kind, label_centre, ..SketchedEdge::default() }
    });
    let edges = edges.collect();
    Ok(Sketch::of_rooms(graph, boxes, edges))
}
