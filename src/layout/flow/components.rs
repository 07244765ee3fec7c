//! Draws each connected component alone, and packs the drawings side by side in rows.
//!
//! Guarantees: components are in the order of their first nodes, and further apart than nodes are.

use super::drawing::ComponentDrawing;
use super::graph::{Edge, FlowGraph};
use super::settings::Settings;
use crate::layout::NONE;
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::budget::Budget;
use crate::model::check;
use crate::model::error::Error;
use crate::model::geometry::{Point, Rect, Size};
use crate::model::lists::Lists;
use crate::model::options::Effort;

/// Without a canvas, components wrap into rows only beyond this width, and this many times their height. One row reads
/// most easily, but needs scrolling.
const WIDEST_ROW: f64 = 2400.0;
const WIDEST_ASPECT: f64 = 4.0;

#[derive(Default)]
struct Component {
    graph: FlowGraph,
    /// Its nodes' and edges' numbers in the whole graph.
    nodes: Vec<usize>,
    edges: Vec<usize>,
}

pub fn draw_each(
    graph: &FlowGraph,
    settings: &Settings,
    budget: &Budget,
    draw: impl Fn(&FlowGraph, &Budget) -> Result<ComponentDrawing, Error>,
) -> Result<ComponentDrawing, Error> {
    // A tiny component's fair share could run out during any pause of the thread. Only `best` would use more up.
    let least_share = if settings.effort == Effort::Best { 0.0 } else { 0.5 };
    let components = split(graph);
    let (mut drawings, mut edges_left, mut dummies) = (Vec::with_capacity(components.len()), graph.edges.len(), 0);
    for component in &components {
        let edges = component.graph.edges.len();
        let share = (edges as f64 / edges_left.max(1) as f64).max(least_share);
        edges_left -= edges;
        let drawing = match component.graph.nodes[..] {
            [node] if edges == 0 => ComponentDrawing::of_box(node.size),
            _ => budget.sharing(share, |budget| draw(&component.graph, budget))?,
        };
        dummies += drawing.dummy_count;
        check::passes(dummies)?;
        drawings.push(drawing);
    }
    Ok(pack(graph, &components, drawings, settings))
}

/// In the order of their first nodes.
fn split(graph: &FlowGraph) -> Vec<Component> {
    let neighbours = Lists::group(
        graph.nodes.len(),
        graph.edges.iter().flat_map(|edge| [(edge.source, edge.target), (edge.target, edge.source)]),
    );
    let (mut owners, mut places) = (vec![NONE; graph.nodes.len()], Vec::with_capacity(graph.nodes.len()));
    let mut components: Vec<Component> = Vec::new();
    let mut stack = Vec::new();
    for (index, &node) in graph.nodes.iter().enumerate() {
        if owners[index] == NONE {
            stack.push(index);
            components.push(Component::default());
        }
        while let Some(reached) = stack.pop() {
            owners[reached] = components.len() - 1;
            for &next in &neighbours[reached] {
                if owners[next] == NONE {
                    owners[next] = components.len() - 1;
                    stack.push(next);
                }
            }
        }
        let component = &mut components[owners[index]];
        places.push(component.nodes.len());
        component.nodes.push(index);
        component.graph.nodes.push(node);
    }
    for (index, edge) in graph.edges.iter().enumerate() {
        let component = &mut components[owners[edge.source]];
        component.edges.push(index);
        component.graph.edges.push(Edge { source: places[edge.source], target: places[edge.target], ..*edge });
    }
    graph.main_path.iter().for_each(|&node| components[owners[node]].graph.main_path.push(places[node]));
    components
}

fn pack(
    graph: &FlowGraph,
    components: &[Component],
    drawings: Vec<ComponentDrawing>,
    settings: &Settings,
) -> ComponentDrawing {
    let gaps = Size::new((1.5 * settings.style.node_gap).max(4.0).ceil(), settings.style.level_gap.max(4.0).ceil());
    let sizes: Vec<Size> =
        drawings.iter().map(|drawing| Size::new(drawing.extent.width.ceil(), drawing.extent.height.ceil())).collect();
    let area: f64 = sizes.iter().map(|size| (size.width + gaps.width) * (size.height + gaps.height)).sum();
    let tallest = sizes.iter().map(|size| size.height).fold(0.0, f64::max);
    let width = match settings.canvas {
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
        boxes: vec![Rect::default(); graph.nodes.len()],
        edges: vec![SketchedEdge::default(); graph.edges.len()],
    };
    let mut whole = ComponentDrawing {
        sketch,
        extent: Rect::new(0.0, 0.0, size.width, size.height),
        ..ComponentDrawing::default()
    };
    let mut bundles = 0;
    for ((component, drawing), [x, y]) in components.iter().zip(drawings).zip(corners) {
        let offset = [x - drawing.extent.x, y - drawing.extent.y];
        component
            .nodes
            .iter()
            .zip(drawing.sketch.boxes)
            .for_each(|(&node, rect)| whole.sketch.boxes[node] = rect.moved(offset));
        let first_bundle = bundles;
        for (&index, mut edge) in component.edges.iter().zip(drawing.sketch.edges) {
            if let Some((number, _)) = &mut edge.bundle {
                *number += first_bundle;
                bundles = bundles.max(*number + 1);
            }
            whole.sketch.edges[index] = edge.moved(offset);
        }
        whole.crossings += drawing.crossings;
        whole.overruled.extend(drawing.overruled.into_iter().map(|edge| component.edges[edge]));
        whole.folds_main_path |= drawing.folds_main_path;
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
