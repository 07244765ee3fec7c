//! Splits a chart into its connected parts, and puts their drawings side by side.

use super::Settings;
use super::graph::{Edge, FlowGraph};
use super::route::ComponentDrawing;
use crate::layout::NONE;
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::geometry::{Point, Rect, Size};
use crate::model::lists::Lists;

/// Without a canvas, parts wrap into rows only beyond this width, and this many times their height.
const WIDEST_ROW: f64 = 2400.0;
const WIDEST_ASPECT: f64 = 4.0;

#[derive(Default)]
pub struct Component {
    pub chart: FlowGraph,
    /// Its nodes' and edges' numbers in the whole chart.
    nodes: Vec<usize>,
    edges: Vec<usize>,
}

/// In the order of their first nodes.
pub fn split(chart: &FlowGraph) -> Vec<Component> {
    let neighbours = Lists::group(
        chart.nodes.len(),
        chart.edges.iter().flat_map(|edge| [(edge.source, edge.target), (edge.target, edge.source)]),
    );
    let (mut owners, mut places) = (vec![NONE; chart.nodes.len()], Vec::with_capacity(chart.nodes.len()));
    let mut components: Vec<Component> = Vec::new();
    let mut stack = Vec::new();
    for (index, &node) in chart.nodes.iter().enumerate() {
        if owners[index] == NONE {
            stack.push(index);
            components.push(Component::default());
        }
        while let Some(reached) = stack.pop() {
            owners[reached] = components.len() - 1;
            for &next in &neighbours[reached] {
                stack.extend((std::mem::replace(&mut owners[next], components.len() - 1) == NONE).then_some(next));
            }
        }
        let component = &mut components[owners[index]];
        places.push(component.nodes.len());
        component.nodes.push(index);
        component.chart.nodes.push(node);
    }
    for (index, edge) in chart.edges.iter().enumerate() {
        let component = &mut components[owners[edge.source]];
        component.edges.push(index);
        component.chart.edges.push(Edge { source: places[edge.source], target: places[edge.target], ..*edge });
    }
    chart.main_path.iter().for_each(|&node| components[owners[node]].chart.main_path.push(places[node]));
    components
}

pub fn pack(
    chart: &FlowGraph,
    components: &[Component],
    pieces: Vec<ComponentDrawing>,
    brief: &Settings,
) -> ComponentDrawing {
    let gaps = Size::new((1.5 * brief.style.node_gap).max(4.0).ceil(), brief.style.level_gap.max(4.0).ceil());
    let sizes: Vec<Size> =
        pieces.iter().map(|piece| Size::new(piece.extent.width.ceil(), piece.extent.height.ceil())).collect();
    let area: f64 = sizes.iter().map(|size| (size.width + gaps.width) * (size.height + gaps.height)).sum();
    let tallest = sizes.iter().map(|size| size.height).fold(0.0, f64::max);
    let width = match brief.canvas {
        None => WIDEST_ROW.max(WIDEST_ASPECT * tallest).max((WIDEST_ASPECT * area).sqrt()),
        Some(canvas) => {
            let likely = canvas.width.max((area * canvas.width / canvas.height).sqrt());
            let widths = (0..24).map(|step| likely * 1.06f64.powi(step)).rev().chain([canvas.width]);
            let zoom = |&width: &f64| shelve(&sizes, gaps, width).1.zoom_to_fit(canvas);
            widths.max_by(|a, b| zoom(a).total_cmp(&zoom(b))).unwrap_or(likely)
        }
    };
    let (corners, size) = shelve(&sizes, gaps, width);

    let sketch = Sketch {
        boxes: vec![Rect::default(); chart.nodes.len()],
        edges: vec![SketchedEdge::default(); chart.edges.len()],
    };
    let mut whole = ComponentDrawing {
        sketch,
        extent: Rect::new(0.0, 0.0, size.width, size.height),
        ..ComponentDrawing::default()
    };
    let mut bundles = 0;
    for ((component, piece), [x, y]) in components.iter().zip(pieces).zip(corners) {
        let offset = [x - piece.extent.x, y - piece.extent.y];
        component
            .nodes
            .iter()
            .zip(piece.sketch.boxes)
            .for_each(|(&node, rect)| whole.sketch.boxes[node] = rect.moved(offset));
        let first_bundle = bundles;
        for (&index, mut edge) in component.edges.iter().zip(piece.sketch.edges) {
            if let Some((number, _)) = &mut edge.bundle {
                *number += first_bundle;
                bundles = bundles.max(*number + 1);
            }
            whole.sketch.edges[index] = edge.moved(offset);
        }
        whole.crossings += piece.crossings;
        whole.overruled.extend(piece.overruled.into_iter().map(|edge| component.edges[edge]));
        whole.folds_main_path |= piece.folds_main_path;
    }
    whole
}

/// The corners of boxes set in rows of up to `width`, and the size of them all.
fn shelve(sizes: &[Size], gaps: Size, width: f64) -> (Vec<Point>, Size) {
    let (mut whole, [mut x, mut y]) = (Size::default(), [0.0; 2]);
    let corners = sizes.iter().map(|size| {
        if x > 0.0 && x + size.width > width {
            [x, y] = [0.0, whole.height + gaps.height];
        }
        whole = Size::new(whole.width.max(x + size.width), whole.height.max(y + size.height));
        x += size.width + gaps.width;
        [x - size.width - gaps.width, y]
    });
    (corners.collect(), whole)
}
