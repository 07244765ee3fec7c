//! Turns nodes in rows into boxes, and routes every edge through the gaps between the rows.

mod bars;
mod edge_wires;
mod fans;
mod link_ports;
mod passes;
mod placement;
mod sharing;

use edge_wires::{EdgeWires, Heading};
use foldhash::HashMap;

use super::measures::Measures;
use super::spanning::SpanningForest;
use crate::geometry::Rect;
use crate::geometry::axes::UpDown;
use crate::geometry::path::Path;
use crate::graph::ResolvedGraph;
use crate::layout::channels::{Gap, Wires, trunk};
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::drawing::EdgeKind;
use crate::model::options::Style;
use crate::support::error::Error;

pub use placement::Placement;

const TRACK_PITCH: f64 = 6.0;
/// Beyond this height a gap's tracks move closer together.
const ROOMY_GAP: f64 = 120.0;
const TIGHT_TRACK_PITCH: f64 = 4.0;
const LOWEST_FUNNEL: f64 = 12.0;

pub fn sketch(
    graph: &ResolvedGraph,
    spanning: &SpanningForest,
    measures: &Measures,
    mut placement: Placement,
    style: Style,
) -> Result<Sketch, Error> {
    // A link within a row runs in the gap above it.
    if spanning.links.iter().any(|link| placement.rows[link.source] == 0 && placement.rows[link.target] == 0) {
        for row in placement.rows.iter_mut() {
            *row += 1;
        }
    }
    let row_count = placement.rows.iter().max().map_or(0, |last| last + 1);
    let EdgeWires { wires, of_edge, fanned } = EdgeWires::new(graph, spanning, measures, &placement, style.edges)?;
    let wires = wires.plan(row_count, style.edges);
    // In a fan, edges get from their columns to their ports in a funnel between the labels and the node.
    let mut funnels = Wires::new();
    let fanned: HashMap<(usize, usize), usize> = fanned
        .into_iter()
        .map(|end| ((end.edge, end.node), funnels.add(placement.rows[end.node], [end.column, end.port], [None; 2])))
        .collect();
    let funnels = funnels.plan(row_count + 1, style.edges);
    let funnel_height = |row: usize| {
        if funnels.widest_run(row) > 0.0 { funnels.gap_height(row, TRACK_PITCH).max(LOWEST_FUNNEL) } else { 0.0 }
    };

    let mut heights = measures.row_heights(&placement.rows, row_count);
    let mut bands: Vec<UpDown<f64>> = Vec::with_capacity(row_count);
    for (row, [headroom, height]) in heights.iter_mut().enumerate() {
        let tracks = |pitch: f64| wires.gap_height(row - 1, pitch);
        let top = bands.last().map_or(0.0, |above| {
            above.down + tracks(TRACK_PITCH).min(ROOMY_GAP).max(tracks(TIGHT_TRACK_PITCH)).max(style.level_gap)
        });
        *headroom += funnel_height(row);
        bands.push(UpDown::new(top, top + *headroom + *height));
    }
    let boxed = |(node, &row): (usize, &usize)| {
        let size = measures.sizes[node];
        Rect::new(placement.sides(measures, node)[0], bands[row].up + heights[row][0], size.width, size.height)
    };
    let boxes: Vec<Rect> = placement.rows.iter().enumerate().map(boxed).collect();
    let funnel_heights: Vec<f64> = (0..row_count).map(funnel_height).collect();

    let edges = graph.edges.iter().zip(of_edge).enumerate().map(|(index, (edge, (wire, heading)))| {
        let source = edge.source;
        let target = edge.target;
        let kind = Some(if spanning.tree_edges[target] == index { EdgeKind::Tree } else { EdgeKind::Link });
        if source == target {
            return SketchedEdge { kind, ..SketchedEdge::default() };
        }
        let rise = |node: usize| fanned.get(&(index, node)).map_or(0.0, |_| funnel_heights[placement.rows[node]]);
        // The way from the row of labels, at `x`, to a node's top.
        let descent = |node: usize, x: f64| {
            let top = |x: f64| graph.outline(node).top_at(&boxes[node], x);
            let Some(&funnel) = fanned.get(&(index, node)) else { return Path::through([top(x)]) };
            let bottom = boxes[node].y - measures.lift(node, 0.0);
            funnels.across(funnel, Gap { top: bottom - rise(node), bottom }, top(funnels.ends(funnel)[1]))
        };
        let bottom = |node: usize, x: f64| graph.outline(node).bottom_at(&boxes[node], x);
        let [upper, lower] = wires.ends(wire);
        let lower_end = if heading == Heading::Up { source } else { target };
        let mut last = descent(lower_end, lower);
        let mut route: Path = match heading {
            Heading::Down | Heading::Up => {
                wires.route(wire, &bands, &[bottom(source + target - lower_end, upper)], last.start())
            }
            Heading::Level => {
                let mut first = descent(source, upper).reversed();
                first.append(&wires.arch(wire, &bands, first.end(), last.start()));
                first
            }
            Heading::Trunk => {
                let mut route =
                    wires.route(wire, &bands, &[bottom(source, upper)], [lower, bands[placement.rows[source] + 1].up]);
                let above = edge.labels.as_ref().map(|_| bands[placement.rows[target]].up);
                if let Some((y, _)) = above.zip(fanned.get(&(index, target))) {
                    for point in [[lower, y], [last.start()[0], y]] {
                        route.line_to(point);
                    }
                    route
                } else {
                    last = Path::default();
                    trunk::branch(route, lower, above, (graph.outline(target), &boxes[target]), style.edges)
                }
            }
        };
        route.append(&last);
        let label_centre = graph.turned_labels(index).map(|size| {
            let [left, right] = placement.extent(measures, lower_end).map(|side| side as f64);
            let x = if last.steps().next().is_some() { last.start()[0] } else { boxes[target].centre()[0] };
            let y = boxes[lower_end].y - rise(lower_end) - measures.lift(lower_end, size.height);
            [x.max(left + size.width / 2.0).min(right - size.width / 2.0), y]
        });
        let route = if heading == Heading::Up { route.reversed() } else { route };
        SketchedEdge { route, kind, label_centre, ..SketchedEdge::default() }
    });
    let edges = edges.collect();
    let mut sketch = Sketch::of_rooms(graph, boxes, edges);
    if let Some(loops) = &measures.loops {
        loops.draw(graph, &sketch.boxes, |_| None, &mut sketch.edges);
    }
    Ok(sketch)
}
