//! Packs the ordered forest into levels and routes every edge through the gaps between them.

use super::{Spine, passes};
use crate::layout::NONE;
use crate::layout::packing::{Cells, LABEL_MARGIN, Packing, whole_units};
use crate::layout::routing::{Wires, outline};
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::drawing::EdgeKind;
use crate::model::geometry::{Rect, Size};
use crate::model::indexed::IndexedGraph;
use crate::model::lists::Lists;
use crate::model::options::Style;

const TRACK_PITCH: f64 = 4.5;
const PORT_PITCH: f64 = 14.0;

pub fn sketch(graph: &IndexedGraph, spine: &Spine, style: Style) -> Sketch {
    let sizes = graph.turned_sizes(style.direction);
    let labels = Labels::new(graph, style);
    let widths =
        sizes.iter().zip(&labels.stacks).map(|(&size, &stack)| whole_units(size)[0].max(whole_units(stack)[0]));
    let bottoms = spine.levels.iter().map(|&level| level as i64 + 1).chain([0]).collect();
    let cells = Cells { widths: widths.chain([0]).collect(), bottoms, gap: style.node_gap.ceil() as i64 };
    let lefts = Packing::tidy(&spine.forest, &cells).lefts;
    let extents: Vec<[i64; 2]> = lefts.iter().zip(&cells.widths).map(|(&left, width)| [left, left + width]).collect();
    let centres: Vec<f64> = extents.iter().map(|[left, right]| (left + right) as f64 / 2.0).collect();

    let level_count = spine.levels.iter().max().map_or(0, |deepest| deepest + 1);
    let (mut headroom, mut heights) = (vec![0.0f64; level_count], vec![0.0f64; level_count]);
    for (node, &level) in spine.levels.iter().enumerate() {
        headroom[level] = headroom[level].max(labels.stacks[node].height);
        heights[level] = heights[level].max(sizes[node].height);
    }
    let wires =
        lay_wires(graph, spine, &passes::find(spine, &extents), &centres, &sizes).plan(level_count, style.edges);
    let mut bands: Vec<[f64; 2]> = Vec::with_capacity(level_count);
    for level in 0..level_count {
        let top =
            bands.last().map_or(0.0, |above| above[1] + style.level_gap.max(wires.gap_height(level - 1, TRACK_PITCH)));
        bands.push([top, top + headroom[level] + heights[level]]);
    }
    let boxes: Vec<Rect> = (spine.levels.iter().zip(&sizes).zip(&centres))
        .map(|((&level, size), x)| {
            Rect::new(x - size.width / 2.0, bands[level][0] + headroom[level], size.width, size.height)
        })
        .collect();

    let edges = graph.edges.iter().enumerate().map(|(index, edge)| {
        let [upper, lower] = wires.ends(index);
        let start = outline::bottom_at(graph.nodes[edge.source].shape, &boxes[edge.source], upper);
        let end = outline::top_at(graph.nodes[edge.target].shape, &boxes[edge.target], lower);
        let label_centre = graph.turned_label(index, style.direction).map(|size| {
            let [left, right] = extents[edge.target].map(|side| side as f64);
            [
                lower.max(left + size.width / 2.0).min(right - size.width / 2.0),
                boxes[edge.target].y - labels.lifts[index],
            ]
        });
        let kind = Some(if spine.tree_edges[edge.target] == index { EdgeKind::Tree } else { EdgeKind::Link });
        SketchedEdge { route: wires.route(index, &bands, &[start], end), kind, label_centre, ..SketchedEdge::default() }
    });
    Sketch { edges: edges.collect(), boxes }
}

/// The labels of a node's incoming edges stand in a stack above it.
struct Labels {
    stacks: Vec<Size>,
    /// For each edge, how far its label's centre is above its target.
    lifts: Vec<f64>,
}

impl Labels {
    fn new(graph: &IndexedGraph, style: Style) -> Self {
        let (mut stacks, mut lifts) = (vec![Size::default(); graph.nodes.len()], vec![0.0; graph.edges.len()]);
        for (index, edge) in graph.edges.iter().enumerate() {
            if let Some(label) = graph.turned_label(index, style.direction) {
                let stack = &mut stacks[edge.target];
                let below = stack.height.max(LABEL_MARGIN);
                lifts[index] = below + label.height / 2.0;
                *stack = Size::new(stack.width.max(label.width), below + label.height + 2.0);
            }
        }
        Self { stacks, lifts }
    }
}

/// One wire for each edge. Tree edges run from centre to centre on their parent's bus.
fn lay_wires(graph: &IndexedGraph, spine: &Spine, passes: &[Vec<i64>], centres: &[f64], sizes: &[Size]) -> Wires {
    let next_to = |pass: Option<&i64>, otherwise: usize| pass.map_or(centres[otherwise], |&x| x as f64);
    let links = spine.links.iter().zip(passes);
    let exits = ports(
        links.clone().map(|(link, xs)| (link.source, next_to(xs.first(), link.target))).collect(),
        centres,
        sizes,
    );
    let entries =
        ports(links.map(|(link, xs)| (link.target, next_to(xs.last(), link.source))).collect(), centres, sizes);

    let mut links_by_edge = vec![NONE; graph.edges.len()];
    spine.links.iter().enumerate().for_each(|(index, link)| links_by_edge[link.edge] = index);
    let mut is_linked = vec![false; centres.len()];
    spine.links.iter().for_each(|link| is_linked[link.target] = true);
    let mut wires = Wires::new();
    for (edge, link) in graph.edges.iter().zip(links_by_edge) {
        let level = spine.levels[edge.source];
        if link == NONE {
            let (upper, centre, shape) = (centres[edge.source], centres[edge.target], graph.nodes[edge.target].shape);
            // A link's port may be right beside the centre.
            let lower = if is_linked[edge.target] {
                centre
            } else {
                outline::aligned(shape, centre, sizes[edge.target].width, upper, edge.label.is_some())
            };
            wires.add(level, [upper, lower], [Some(edge.source), None]);
        } else {
            let between = passes[link].iter().map(|&x| x as f64);
            wires.add(level, [exits[link]].into_iter().chain(between).chain([entries[link]]), [None; 2]);
        }
    }
    wires
}

/// For each `(node, x it heads for)`, a port beside the node's centre, which belongs to the tree edge.
fn ports(wishes: Vec<(usize, f64)>, centres: &[f64], sizes: &[Size]) -> Vec<f64> {
    let side = |&(node, x): &(usize, f64)| 2 * node + usize::from(x >= centres[node]);
    let mut order: Vec<usize> = (0..wishes.len()).collect();
    let reach = |link: usize| (wishes[link].1 - centres[wishes[link].0]).abs();
    order.sort_by(|&a, &b| reach(a).total_cmp(&reach(b)));
    let mut ports = vec![0.0; wishes.len()];
    let sides = Lists::group(2 * centres.len(), order.iter().map(|&link| (side(&wishes[link]), link)));
    for (index, links) in sides.iter().enumerate() {
        let (node, sign) = (index / 2, if index % 2 == 0 { -1.0 } else { 1.0 });
        let pitch = PORT_PITCH.min(sizes[node].width / 2.0 / (links.len() as f64 + 0.5));
        links.iter().zip(1..).for_each(|(&link, rank)| ports[link] = centres[node] + sign * pitch * f64::from(rank));
    }
    ports
}
