//! Makes the flow's graph from a request, in the picture's frame. What cannot be honoured becomes a warning.

use foldhash::{HashMap, HashMapExt};

use super::graph::{EdgeConstraints, FlowEdge, FlowGraph, FlowNode, Level};
use crate::geometry::direction::Direction;
use crate::geometry::outline::Outline;
use crate::geometry::shape::Shape;
use crate::geometry::{Rect, Side};
use crate::graph::ports::{Anchor, NodePort, Position, declared};
use crate::graph::{ResolvedGraph, ResolvedNode};
use crate::model::extras::Extras;
use crate::model::look::LONGEST_MIN_LENGTH;
use crate::model::options::FlowOptions;
use crate::model::port::{PlacedPort, Port};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::lists::Lists;
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

/// A heavier edge counts as this heavy, so that costs stay far from overflow.
const HEAVIEST: f64 = 1000.0;

pub fn read(resolved: &mut ResolvedGraph, options: &FlowOptions) -> Result<FlowGraph, Error> {
    let nodes = resolved.nodes.iter().map(|node| FlowNode {
        size: node.size,
        outline: Outline::new(node.shape, Direction::Down),
        outer_label: node.outer_label_size(),
        may_grow: may_grow(node),
        framing: node
            .sent
            .filter(|sent| sent.extras.is_set())
            .map(|sent| sent.extras.framing.clone())
            .unwrap_or_default(),
        ..FlowNode::default()
    });
    let mut graph =
        FlowGraph { nodes: nodes.collect(), edges: Vec::with_capacity(resolved.edges.len()), ..FlowGraph::default() };
    let mut extra_levels = 0;
    for (index, edge) in resolved.edges.iter().enumerate() {
        let mut constraints = Extras::default();
        if edge.labels.is_some() || edge.sent.extras.is_set() {
            let sent = &*edge.sent.extras;
            let (min_length, weight) = (sent.min_length.unwrap_or(1), sent.weight.unwrap_or(1.0));
            check::between(
                min_length.into(),
                [0.0, LONGEST_MIN_LENGTH.into()],
                format_args!("/edges/{index}/minLength"),
            )?;
            check::between(weight, [0.0, f64::MAX], format_args!("/edges/{index}/weight"))?;
            extra_levels += min_length.saturating_sub(1) as usize;
            constraints = Extras::unless_empty(EdgeConstraints {
                labels: edge.label_sizes(Direction::Down),
                ports: [None; 2],
                min_length: min_length as usize,
                weight: weight.min(HEAVIEST),
                is_constraint: sent.constraint.unwrap_or(true),
            });
        }
        let order = edge.sent.order.or(options.keep_order.then_some(index as i64));
        graph.edges.push(FlowEdge {
            source: edge.source,
            target: edge.target,
            order,
            main: false,
            looks: [None; 2],
            previous: None,
            constraints,
        });
    }
    check::passes(extra_levels)?;
    if !options.main_path.is_empty() {
        mark_main_path(&mut graph, resolved, options)?;
    }
    if !(options.same_level.is_empty() && options.first_level.is_empty() && options.last_level.is_empty()) {
        mark_levels(&mut graph, resolved, options)?;
    }
    add_ports(&mut graph, resolved)?;
    Ok(graph)
}

/// Cells, ports at given points and symbols have their places at the size that they were set for. A regular node would
/// lose its proportions.
fn may_grow(node: &ResolvedNode) -> [bool; 2] {
    let Some(sent) = node.sent else { return [true; 2] };
    let has_places = sent.extras.is_set()
        && (sent.extras.is_group
            || sent.extras.is_regular
            || !node.details.cells.is_empty()
            || sent.extras.ports.iter().flatten().any(|port| port.x.is_some()));
    let is_symbol = node.shape.size_without_text().is_some() && node.shape != Shape::Bar;
    let is_measured = [sent.width, sent.height].map(|extent| extent.is_none() && !has_places && !is_symbol);
    if Outline::new(node.shape, Direction::Down).is_round() { [is_measured == [true; 2]; 2] } else { is_measured }
}

fn mark_main_path(flow: &mut FlowGraph, graph: &ResolvedGraph, options: &FlowOptions) -> Result<(), Error> {
    let outgoing = graph.outgoing();
    let mut is_on_path = vec![false; flow.nodes.len()];
    for (place, id) in options.main_path.iter().enumerate() {
        let pointer = format!("/options/mainPath/{place}");
        let node = graph.find(id, &pointer)?;
        let broken = |detail: String| Error::new(ErrorCode::BrokenMainPath, detail).at(&pointer);
        if is_on_path[node] {
            return Err(broken(format!(
                "the main path visits {} twice; end it before it comes round",
                graph.name(node)
            )));
        }
        if let Some(&before) = flow.main_path.last() {
            let edge = outgoing[before].iter().find(|&&edge| flow.edges[edge].target == node).ok_or_else(|| {
                let (from, to) = (graph.name(before), graph.name(node));
                broken(format!("no edge leads from {from} to {to}; list every node of the main path, along edges"))
            })?;
            flow.edges[*edge].main = true;
        }
        is_on_path[node] = true;
        flow.main_path.push(node);
    }
    Ok(())
}

/// Sets that have a node in common become one.
fn mark_levels(graph: &mut FlowGraph, resolved: &mut ResolvedGraph, options: &FlowOptions) -> Result<(), Error> {
    let (count, mut pairs) = (graph.nodes.len(), Vec::new());
    for (number, set) in options.same_level.iter().enumerate() {
        for (place, id) in set.iter().enumerate() {
            let node = resolved.find(id, format_args!("/options/sameLevel/{number}/{place}"))?;
            pairs.extend([(node, count + number), (count + number, node)]);
        }
    }
    let joined = Lists::group(count + options.same_level.len(), pairs.into_iter());
    let mut levels = vec![Level::Any; joined.len()];
    let mut spread = |start: usize, level: Level| {
        let mut stack = vec![start];
        while let Some(reached) = stack.pop() {
            if levels[reached] == Level::Any {
                levels[reached] = level;
                stack.extend(&joined[reached]);
            }
        }
        levels[start]
    };
    let mut conflicts = Vec::new();
    for (name, ids, level) in
        [("firstLevel", &options.first_level, Level::First), ("lastLevel", &options.last_level, Level::Last)]
    {
        for (place, id) in ids.iter().enumerate() {
            let node = resolved.find(id, format_args!("/options/{name}/{place}"))?;
            if spread(node, level) != level && conflicts.is_empty() {
                let message = format!(
                    "{} is in `lastLevel`, but `firstLevel` holds it or a node of its `sameLevel`; it stays first",
                    resolved.name(node)
                );
                conflicts.push((format!("/options/{name}/{place}"), message));
            }
        }
    }
    (0..options.same_level.len()).for_each(|number| _ = spread(count + number, Level::Shared(number as u32)));
    graph.nodes.iter_mut().zip(levels).for_each(|(node, level)| node.level = level);

    let is_overruled = |edge: &FlowEdge| {
        let [source, target] = edge.ends().map(|end| graph.nodes[end].level);
        let is_flat = source == target && source != Level::Any;
        (is_flat || target == Level::First || source == Level::Last)
            && edge.constraints.min_length > 1
            && edge.constraints.is_constraint
    };
    if let Some((index, edge)) = graph.proper_edges().find(|(_, edge)| is_overruled(edge)) {
        let (source, target) = (resolved.name(edge.source), resolved.name(edge.target));
        let message = format!(
            "the `minLength` of the edge from {source} to {target} contradicts `sameLevel`, `firstLevel` or `lastLevel`, which win"
        );
        conflicts.push((format!("/edges/{index}/minLength"), message));
    }
    let warning =
        |(pointer, message)| Warning { pointer: Some(pointer), ..Warning::new(WarningCode::LevelConflict, message) };
    resolved.warnings.extend(conflicts.into_iter().map(warning));
    Ok(())
}

/// Unlike `firstLevel` and `lastLevel`, these say nothing about the groups around a node.
pub fn mark_own_levels(graph: &mut FlowGraph) {
    for node in graph.nodes.iter_mut().filter(|node| node.framing.is_set() && node.level == Level::Any) {
        node.level = match (node.framing.is_first, node.framing.is_last) {
            (true, _) => Level::First,
            (_, true) => Level::Last,
            _ => Level::Any,
        };
    }
}

fn add_ports(graph: &mut FlowGraph, resolved: &mut ResolvedGraph) -> Result<(), Error> {
    let sent_nodes = resolved.nodes.iter().filter_map(|node| node.sent);
    let port_count = sent_nodes.filter_map(|node| node.extras.ports.as_ref()).map(Vec::len).sum();
    check::count(port_count, limits::EDGES, "ports", "/nodes")?;
    memory::claim(Use::Ports, port_count)?;

    let named_by = |edge: usize, end: usize| {
        let sent = &*resolved.edges[edge].sent.extras;
        [(sent.source_port.as_ref(), sent.source_side), (sent.target_port.as_ref(), sent.target_side)][end]
    };
    let ends = || {
        (0..resolved.edges.len())
            .filter(|&edge| resolved.edges[edge].sent.extras.is_set())
            .flat_map(|edge| [(edge, 0), (edge, 1)])
    };
    // A port with no side takes the one by which its first edge would leave or arrive.
    let mut first_ends = HashMap::new();
    for (edge, end) in ends() {
        named_by(edge, end)
            .0
            .into_iter()
            .for_each(|id| _ = first_ends.entry((graph.edges[edge].ends()[end], id)).or_insert(end));
    }
    let (mut numbers, mut cells, mut placed) = (HashMap::new(), HashMap::new(), Vec::new());
    for (index, node) in
        resolved.nodes.iter().enumerate().filter(|(_, node)| node.sent.is_some_and(|sent| sent.extras.is_set()))
    {
        let sent = node.sent.and_then(|sent| sent.extras.ports.as_deref()).unwrap_or_default();
        let usual = |port: &Port| {
            let side = if first_ends.get(&(index, &port.id)) == Some(&1) { Side::Top } else { Side::Bottom };
            side.mapped(|point| resolved.direction.turn(point))
        };
        graph.nodes[index].ports = declared(sent, node.size, usual);
        sent.iter().zip(0..).for_each(|(port, number)| _ = numbers.entry((index, &port.id)).or_insert(number));
        let answered = sent.iter().zip(&graph.nodes[index].ports).map(|(port, own)| PlacedPort {
            id: port.id.clone(),
            side: own.anchors[0].side,
            x: 0.0,
            y: 0.0,
        });
        placed.extend((!sent.is_empty()).then(|| (index, answered.collect::<Vec<_>>())));
        for (id, cell) in node.details.cells.iter().filter_map(|cell| Some((cell.id.as_ref()?, cell.rect()))) {
            let row: &mut Rect = cells.entry((index, id)).or_insert(cell);
            *row = Rect::around(row.corners().into_iter().chain(cell.corners()));
        }
    }

    let handle = resolved.edges.iter().position(|edge| edge.sent.leaves_port || edge.sent.enters_port);
    let mut unknown = handle.map(|edge| {
        let key = if resolved.edges[edge].sent.leaves_port { "sourceHandle" } else { "targetHandle" };
        unknown_port("a handle", edge, key)
    });
    let (mut of_cells, mut of_sides) = (HashMap::new(), HashMap::new());
    for (edge, end) in ends() {
        let (node, (id, side)) = (graph.edges[edge].ends()[end], named_by(edge, end));
        let ports = &mut graph.nodes[node].ports;
        let mut add = |port: NodePort| {
            ports.push(port);
            ports.len() - 1
        };
        let port = match id.map(|id| (numbers.get(&(node, id)), cells.get(&(node, id)))) {
            Some((Some(&number), _)) => Some(number),
            // A port that is the whole table says nothing.
            Some((_, Some(cell))) if side.is_none() && touched_sides(cell, &resolved.nodes[node]) == [true; 4] => None,
            Some((_, Some(cell))) => Some(
                *of_cells.entry((node, id, side)).or_insert_with(|| add(of_cell(cell, &resolved.nodes[node], side))),
            ),
            _ => {
                if let (Some(id), None) = (id, &unknown) {
                    let name = format!("the port {}", quoted(id.as_str()));
                    unknown = Some(unknown_port(&name, edge, ["sourcePort", "targetPort"][end]));
                }
                let sharer = if resolved.edges[edge].sent.extras.shares_sides { None } else { Some(edge) };
                side.map(|side| {
                    *of_sides
                        .entry((node, side, end, sharer))
                        .or_insert_with(|| add(NodePort::on(side, Position::Free)))
                })
            }
        };
        port.into_iter().for_each(|port| graph.edges[edge].constraints.ports[end] = Some(port));
    }
    resolved.warnings.extend(unknown);
    placed.into_iter().for_each(|(node, ports)| resolved.nodes[node].details.ports = ports);
    Ok(())
}

/// `key` is the field of the edge that has this `name`.
fn unknown_port(name: &str, edge: usize, key: &str) -> Warning {
    let message = format!(
        "an edge names {name}, which its node does not have, and perhaps others do; add it to the node's `ports` or `handles`"
    );
    Warning { pointer: Some(format!("/edges/{edge}/{key}")), ..Warning::new(WarningCode::PortsIgnored, message) }
}

/// The sides of its table that a cell touches, clockwise from the top.
fn touched_sides(cell: &Rect, node: &ResolvedNode) -> [bool; 4] {
    /// The frame and the spacing of an HTML table.
    const NEAR: f64 = 8.0;
    // The first and the last cell are in opposite corners, or the first is the whole table.
    let cells = &node.details.cells;
    let table = Rect::around(cells.first().into_iter().chain(cells.last()).flat_map(|cell| cell.rect().corners()));
    [cell.y - table.y, table.right() - cell.right(), table.bottom() - cell.bottom(), cell.x - table.x]
        .map(|gap| gap <= NEAR)
}

/// A cell is met on the sides that it touches. A whole row is met only at its ends.
fn of_cell(cell: &Rect, node: &ResolvedNode, side: Option<Side>) -> NodePort {
    let gaps = touched_sides(cell, node);
    let is_row = gaps[1] && gaps[3] && !(gaps[0] && gaps[2]) || !gaps.contains(&true);
    let allows = |&(own, touches): &(Side, bool)| {
        side.map_or(if is_row { own.axis() == 1 } else { touches }, |side| side == own)
    };
    let offset = [cell.centre()[0] - node.size.width / 2.0, cell.centre()[1] - node.size.height / 2.0].map(f64::round);
    let anchors = Side::ALL
        .into_iter()
        .zip(gaps)
        .filter(allows)
        .map(|(side, _)| Anchor { side, position: Position::At(offset[side.axis()]) });
    NodePort { anchors: anchors.collect(), depth: None, is_binding: true, is_sent: false }
}
