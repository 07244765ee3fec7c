//! The drawing of nodes that have their cells.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::lattice::{GridCell, Lattice};
use crate::geometry::axes::LeftOrRight;
use crate::geometry::direction::Direction;
use crate::geometry::hundredths;
use crate::geometry::outline::Outline;
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Size, between, distance, round2};
use crate::graph::{ResolvedGraph, ResolvedNode};
use crate::layout::sketch::{SketchedEdge, beside, finish_edges, stack_size, title_box};
use crate::model::details::Caption;
use crate::model::drawing::{GridDrawing, GridNode};
use crate::model::id::Id;
use crate::model::request::Node;
use crate::model::stats::GridStats;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, quoted};

/// How far a self-loop stands out from its node.
const LOOP_REACH: f64 = 16.0;
/// Between a bare point and its outer label, for the dot that is drawn there.
const DOT_ROOM: f64 = 3.0;

/// Any other node is a bare point.
pub fn is_box(node: &ResolvedNode) -> bool {
    let has_look = |sent: &Node| sent.label.is_some() || sent.width.or(sent.height).is_some() || sent.shape.is_some();
    node.sent.is_some_and(has_look) || !node.details.cells.is_empty()
}

pub fn drawing(
    graph: ResolvedGraph,
    cells: &[GridCell],
    lattice: Lattice,
    sent: Option<&Vec<Point>>,
    stats: GridStats,
) -> Result<GridDrawing, Error> {
    let has_loop: HashSet<&Id> =
        graph.edges.iter().filter(|edge| edge.source == edge.target).map(|edge| &edge.sent.source).collect();
    let nodes = graph.nodes.into_iter().zip(cells).map(|(node, &[column, row])| {
        let sent = node.sent.expect("a node that has a position was sent");
        let is_box = is_box(&node);
        let [x, y] = lattice.point([column, row]);
        let size = if is_box { node.size } else { Size::default() };
        // Loops are on the right. A bare point is drawn as a dot.
        let side = if has_loop.contains(node.id) { LeftOrRight::Left } else { LeftOrRight::Right };
        let taken = Rect::new(x, y, size.width, size.height).padded(if is_box { 0.0 } else { DOT_ROOM }, 0.0);
        let outer_label = node.outer_label_size().map(|label| beside(&taken, side, label).centre());
        GridNode {
            x,
            y,
            column,
            row,
            width: is_box.then_some(size.width),
            height: is_box.then_some(size.height),
            shape: is_box.then_some(node.shape),
            label: is_box.then(|| node.label.to_owned()),
            lines: if is_box { node.lines } else { Vec::new() },
            extras: node.details.placed([x, y], outer_label),
            ..GridNode::echoing(sent)
        }
    });
    let mut nodes: Vec<GridNode> = nodes.collect();
    for (node, from) in nodes.iter_mut().zip(sent.into_iter().flatten()) {
        node.from = Some(from.map(round2));
    }
    let sketched = graph.edges.iter().map(|edge| match edge.source == edge.target {
        true => self_loop(&nodes[edge.source], stack_size(edge.label_sizes(Direction::Down)).unwrap_or_default()),
        false => straight(&nodes[edge.source], &nodes[edge.target], edge.label_sizes(Direction::Down)),
    });
    let edges = finish_edges(sketched.collect(), graph.edges, Direction::Down, |point| point.map(round2))?;

    let end_labels = edges.iter().flat_map(|edge| [&edge.extras.source_label_box, &edge.extras.target_label_box]);
    let captions = end_labels.chain(nodes.iter().map(|node| &node.extras.outer_label_box)).flatten().map(Caption::rect);
    let rects = nodes.iter().map(GridNode::rect).chain(edges.iter().filter_map(|edge| edge.label_box)).chain(captions);
    let points =
        edges.iter().flat_map(|edge| edge.points.iter().copied()).chain(nodes.iter().filter_map(|node| node.from));
    let bounds = Rect::around(rects.flat_map(|rect| rect.corners()).chain(points));
    let title = graph
        .title
        .map(|title| (title_box(&title, &bounds).centre(), title))
        .map(|(centre, title)| title.centred(centre));
    let bounds = Rect::around(title.iter().flat_map(|title| title.rect().corners()).chain(bounds.corners())).rounded();
    let mut warnings = graph.warnings;
    if let Some(pair) = overlapping_pair(&nodes) {
        let [a, b] = pair.map(|node| quoted(nodes[node].id.as_str()));
        let message =
            format!("the boxes of {a} and {b} overlap, and perhaps others; use a `cell` as large as the boxes");
        warnings.push(Warning::new(WarningCode::BoxesOverlap, message));
    }
    Ok(GridDrawing {
        bounds,
        cell: lattice.cell,
        origin: lattice.origin,
        title,
        nodes,
        edges,
        appearance: graph.appearance,
        stats,
        warnings,
    })
}

fn straight(source: &GridNode, target: &GridNode, [at_source, _, at_target]: [Option<Size>; 3]) -> SketchedEdge {
    let end = |from: &GridNode, to: &GridNode| {
        Outline::new(from.shape.unwrap_or_default(), Direction::Down).towards(&from.rect(), to.rect().centre())
    };
    let (start, finish) = (end(source, target), end(target, source));
    SketchedEdge {
        route: Path::through([start, finish]),
        label_centre: Some(between(start, finish, 0.5)),
        end_labels: at_source.or(at_target).map(|_| {
            Box::new([
                at_source.map(|size| near_end(start, finish, size)),
                at_target.map(|size| near_end(finish, start, size)),
            ])
        }),
        ..Default::default()
    }
}

/// The box of a label beside the line from `end` to `other`, clear of the line and of an arrowhead.
fn near_end(end: Point, other: Point, label: Size) -> Rect {
    const CLEARANCE: f64 = 6.0;
    let length = distance(end, other);
    let [x, y] = if length > 0.0 { [0, 1].map(|axis| (other[axis] - end[axis]) / length) } else { [0.0, 1.0] };
    let reach = |x: f64, y: f64| (x.abs() * label.width).midpoint(y.abs() * label.height);
    let (along, aside) = (CLEARANCE + reach(x, y), CLEARANCE / 2.0 + reach(y, x));
    Rect::centred([end[0] + along * x + aside * y, end[1] + along * y - aside * x], label)
}

fn self_loop(node: &GridNode, label: Size) -> SketchedEdge {
    let shape = node.shape.unwrap_or_default();
    let rect = node.rect();
    let y = rect.centre()[1];
    let far = rect.right() + LOOP_REACH;
    let [start, end] =
        [-1.0, 1.0].map(|sign| Outline::new(shape, Direction::Down).side_at(&rect, 1.0, y + sign * rect.height / 6.0));
    let half = (rect.height / 6.0).max(LOOP_REACH / 3.0);
    let route = Path::through([start, [far, y - half], [far, y + half], end]);
    SketchedEdge { route, label_centre: Some([far + label.width / 2.0, y]), ..Default::default() }
}

/// Sweeps from the left. Until the first overlap, the open boxes are disjoint in y, so one neighbour tells.
fn overlapping_pair(nodes: &[GridNode]) -> Option<[usize; 2]> {
    let corners: Vec<_> = nodes.iter().map(|node| node.rect().corners().map(|corner| corner.map(hundredths))).collect();
    let solid = (0..nodes.len()).filter(|&node| (0..2).all(|axis| corners[node][0][axis] < corners[node][1][axis]));
    let mut events: Vec<_> =
        solid.flat_map(|node| [(corners[node][0][0], true, node), (corners[node][1][0], false, node)]).collect();
    events.sort_unstable();
    let mut open: BTreeMap<i64, usize> = BTreeMap::new();
    for (_, opens, node) in events {
        let [[_, top], [_, bottom]] = corners[node];
        if !opens {
            open.remove(&top);
        } else if let Some((_, &other)) =
            open.range(..bottom).next_back().filter(|&(_, &other)| corners[other][1][1] > top)
        {
            return Some([other.min(node), other.max(node)]);
        } else {
            open.insert(top, node);
        }
    }
    None
}
