//! Draws each connected component alone, and packs the drawings.
//!
//! Guarantees: components are in the order of their first nodes, and keep the gaps that nodes do, unless the format
//! gives them one of their own. A canvas never lowers the zoom.

use foldhash::HashMap;

use super::drawing::{Alternatives, ComponentDrawing, DrawingJoiner};
use super::graph::FlowGraph;
use super::graph::{FlowEdge, FlowNode, Level};
use super::pack::{self, Packing};
use super::settings::Settings;
use super::update::pack::MOST_COMPONENTS;
use super::{orient, rank, update};
use crate::geometry::{Rect, Size};
use crate::model::options::{Effort, Style};
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::lists::Lists;
use crate::support::lists::NONE;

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
    draw: impl Fn(&FlowGraph, &Settings, &Budget) -> Result<Alternatives, Error>,
) -> Result<ComponentDrawing, Error> {
    // A tiny component's fair share could run out during any pause of the thread. Only `best` would use more up.
    let least_share = if settings.effort == Effort::Best { 0.0 } else { 0.5 };
    if !graph.columns.is_empty() && graph.nodes.is_empty() {
        let sides = graph.columns.iter().scan(0.0, |x, width| Some(std::mem::replace(x, *x + width.ceil())));
        return Ok(ComponentDrawing { column_walls: sides.collect(), ..ComponentDrawing::default() });
    } else if !graph.columns.is_empty() {
        return draw(graph, settings, budget).map(|alternatives| alternatives.plain);
    }
    let mut components = split(graph, &[]);
    let is_update = settings.update.is_some() && can_stay_in_place(components.len(), settings, budget);
    if is_update {
        components = join_interleaved(graph, components, settings.style);
    }
    let mut drawings = Vec::with_capacity(components.len());
    let mut edges_left = graph.edges.len();
    let mut levels_passed = settings.levels_passed;
    for component in &components {
        let edges = component.graph.edges.len();
        let share = (edges as f64 / edges_left.max(1) as f64).max(least_share);
        edges_left -= edges;
        let drawing = match &component.graph.nodes[..] {
            [node] if edges == 0 && node.ports.is_empty() => {
                Alternatives { plain: ComponentDrawing::of_node(node), fitted: None }
            }
            _ => budget
                .sharing(share, |budget| draw(&component.graph, &Settings { levels_passed, ..*settings }, budget))?,
        };
        levels_passed += drawing.fitted.as_ref().unwrap_or(&drawing.plain).dummy_count;
        drawings.push(drawing);
    }

    // What suits one component on the whole canvas may be the worse shape among others.
    let packed = |choose: fn(&Alternatives) -> &ComponentDrawing| {
        let extents = drawings.iter().map(|alternatives| choose(alternatives).extent);
        let sizes: Vec<Size> = extents.map(|extent| Size::new(extent.width.ceil(), extent.height.ceil())).collect();
        let anchored = components.iter().position(|component| component.graph.nodes.iter().any(FlowNode::is_border));
        if is_update && graph.is_update() {
            let extents = drawings
                .iter()
                .zip(&components)
                .map(|(one, component)| (one.plain.extent, component.graph.is_update()));
            return update::pack::in_place(&extents.collect::<Vec<_>>(), anchored, settings.style);
        } else if let (Some(packing), None) = (settings.interior.packing, settings.canvas) {
            return pack::as_asked(&sizes, anchored, packing, settings.style);
        } else if settings.is_group {
            return pack::in_block(&sizes, anchored, settings.style);
        }
        pack::pack(&sizes, settings.style, settings.canvas)
    };
    let plain = packed(|alternatives| &alternatives.plain);
    let fitted = settings.canvas.filter(|_| drawings.iter().any(|one| one.fitted.is_some())).and_then(|canvas| {
        let fitted = packed(|alternatives| alternatives.fitted.as_ref().unwrap_or(&alternatives.plain));
        (fitted.size.zoom_to_fit(canvas) > plain.size.zoom_to_fit(canvas)).then_some(fitted)
    });
    let chosen = drawings.into_iter().map(|one| one.fitted.filter(|_| fitted.is_some()).unwrap_or(one.plain)).collect();
    Ok(join(graph, &components, chosen, fitted.unwrap_or(plain)))
}

/// Keeping components in their places compares all pairs of them. `MOST_COMPONENTS` bounds that for one container, but
/// a request may have many groups, so large ones also draw on the budget.
fn can_stay_in_place(components: usize, settings: &Settings, budget: &Budget) -> bool {
    /// So few cost less to compare than to draw.
    const FEW_COMPONENTS: usize = 200;
    if components > MOST_COMPONENTS {
        return false;
    }
    !settings.is_group || components <= FEW_COMPONENTS || budget.spend(components * components).is_ok()
}

/// Makes one component of those that reached into each other in the earlier drawing.
fn join_interleaved(graph: &FlowGraph, mut components: Vec<Component>, style: Style) -> Vec<Component> {
    /// A component that has grown by joining may reach into yet another. Any that are left make way for each other.
    const ROUNDS: usize = 3;
    for _ in 0..ROUNDS {
        let pairs = interleaved(&components, style);
        if pairs.is_empty() {
            break;
        }
        let known = components.iter().flat_map(|component| component.nodes.windows(2).map(|pair| [pair[0], pair[1]]));
        components = split(graph, &known.chain(pairs).collect::<Vec<_>>());
    }
    components
}

/// For each edge, whether it will be a back edge.
pub fn back_edges(graph: &FlowGraph, budget: &Budget) -> Vec<bool> {
    let mut is_back = vec![false; graph.edges.len()];
    for Component { graph: own, edges, .. } in
        split(graph, &[]).into_iter().filter(|component| !component.edges.is_empty())
    {
        let has_constraints = own.has_level_constraints() || !graph.columns.is_empty();
        let orientation =
            if has_constraints { rank::with_constraints(&own, budget).0 } else { orient::break_cycles(&own) };
        edges.into_iter().zip(orientation.is_back).for_each(|(edge, own)| is_back[edge] = own);
    }
    is_back
}

/// A node of each of two components that were less than a gap apart in an earlier drawing, for all such pairs. They were
/// one, and can keep their places only if they are still drawn as one.
fn interleaved(components: &[Component], style: Style) -> Vec<[usize; 2]> {
    let components = if (2..=MOST_COMPONENTS).contains(&components.len()) { components } else { &[] };
    let extents =
        components.iter().filter_map(|one| Some((one.nodes[0], update::pack::previous_extent(&one.graph, style)?)));
    let extents: Vec<(usize, Rect)> = extents.collect();
    let pairs = extents.iter().enumerate().flat_map(|(place, a)| extents[..place].iter().map(move |b| (a, b)));
    pairs.filter(|(a, b)| update::pack::room_around(a.1, style).overlaps(&b.1)).map(|(a, b)| [a.0, b.0]).collect()
}

/// In the order of their first nodes. A constraint about levels joins nodes as an edge does, and so do `joined` pairs.
fn split(graph: &FlowGraph, joined: &[[usize; 2]]) -> Vec<Component> {
    let (is_one_piece, mut leaders) = (graph.is_one_piece(), HashMap::default());
    let wished = graph.nodes.iter().enumerate().filter(|(_, node)| is_one_piece || node.level != Level::Any).map(
        |(index, node)| {
            let shared = if is_one_piece || node.is_border() { Level::Any } else { node.level };
            [*leaders.entry(shared).or_insert(index), index]
        },
    );
    let wished: Vec<[usize; 2]> = wished.collect();
    let pairs = graph.edges.iter().map(FlowEdge::ends).chain(wished.iter().chain(joined).copied());
    let neighbours = Lists::group(graph.nodes.len(), pairs.flat_map(|[a, b]| [(a, b), (b, a)]));
    let (mut owners, mut places) = (vec![NONE; graph.nodes.len()], Vec::with_capacity(graph.nodes.len()));
    let mut components: Vec<Component> = Vec::new();
    let mut stack = Vec::new();
    for (index, node) in graph.nodes.iter().enumerate() {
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
        component.graph.nodes.push(node.clone());
    }
    for (index, edge) in graph.edges.iter().enumerate() {
        let component = &mut components[owners[edge.source]];
        component.edges.push(index);
        component.graph.edges.push(edge.between(places[edge.source], places[edge.target]));
    }
    graph.main_path.iter().for_each(|&node| components[owners[node]].graph.main_path.push(places[node]));
    components
}

fn join(
    graph: &FlowGraph,
    components: &[Component],
    drawings: Vec<ComponentDrawing>,
    packing: Packing,
) -> ComponentDrawing {
    let Packing { corners, origin, size } = packing;
    let mut joiner = DrawingJoiner::new(graph.nodes.len(), graph.edges.len());
    for ((component, mut drawing), [x, y]) in components.iter().zip(drawings).zip(corners) {
        let offset = [x - drawing.extent.x, y - drawing.extent.y];
        for rect in &mut drawing.sketch.boxes {
            *rect = rect.moved(offset);
        }
        for (_, rect) in &mut drawing.sketch.outer_labels {
            *rect = rect.moved(offset);
        }
        for (&edge, &headings) in component.edges.iter().zip(&drawing.headings) {
            joiner.whole.headings.resize(graph.edges.len(), [0.0; 2]);
            joiner.whole.headings[edge] = headings;
        }
        let edges = joiner.add(drawing, &component.nodes, &component.edges);
        for (&index, edge) in component.edges.iter().zip(edges) {
            joiner.whole.sketch.edges[index] = edge.moved(offset);
        }
    }
    ComponentDrawing { extent: Rect::new(origin[0], origin[1], size.width, size.height), ..joiner.whole }
}
