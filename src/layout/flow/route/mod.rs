//! Turns a ladder whose slots have their x into boxes and routes.
//!
//! Needs: slots at least their separation apart. Guarantees: no route passes through a node or runs along an
//! unrelated one.

mod bands;
mod crossings;
mod curves;
pub mod loops;
pub mod outer;

use bands::Bands;
use curves::Curves;
use outer::OuterRoutes;

use super::graph::FlowGraph;
use super::layered_graph::{EdgeArcs, LayeredGraph};
use super::ports::Ports;
use super::proper::ProperLayering;
use crate::layout::NONE;
use crate::layout::routing::Wires;
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::drawing::EdgeKind;
use crate::model::geometry::{Rect, Size, round2};
use crate::model::options::{EdgeStyle, Style};
use crate::model::route::Route;

pub use bands::Spacing;

/// For corners in the curved style.
const CORNER_RADIUS: f64 = 16.0;

/// The drawing of one chart.
#[derive(Default, Clone)]
pub struct ComponentDrawing {
    pub sketch: Sketch,
    /// Holds all of the sketch.
    pub extent: Rect,
    /// The bottom of each row above a level of nodes. No curve goes across it.
    pub seams: Vec<f64>,
    pub folds_main_path: bool,
    /// The levels that its edges pass, in all.
    pub passes: usize,
    pub crossings: u64,
    /// Edges whose `order` was not kept.
    pub overruled: Vec<usize>,
}

impl ComponentDrawing {
    pub fn of_box(size: Size) -> Self {
        let extent = Rect::new(0.0, 0.0, size.width, size.height);
        Self { sketch: Sketch { boxes: vec![extent], edges: Vec::new() }, extent, ..Self::default() }
    }

    /// The last step of the curved style.
    pub fn round_corners(&mut self) {
        self.sketch.edges.iter_mut().for_each(|edge| edge.route = edge.route.with_round_corners(|_| CORNER_RADIUS));
    }
}

pub fn piece(
    chart: &FlowGraph,
    strands: &LayeredGraph,
    ladder: &ProperLayering,
    flanks: &OuterRoutes,
    xs: &[f64],
    style: Style,
    spacing: Spacing,
) -> ComponentDrawing {
    let xs: &[f64] = &xs.iter().map(|&x| round2(x)).collect::<Vec<_>>();
    let ports = Ports::new(chart, strands, ladder, flanks, xs, style.edges);
    let mut wires = Wires::new();
    for (index, (strand, path)) in strands.strands.iter().zip(ladder.paths.iter()).enumerate() {
        let [upper, lower] = ports.of_strand(index);
        let passes = path[1..path.len() - 1].iter().map(|&slot| xs[slot]);
        let buses =
            [strand.upper, strand.lower].map(|vertex| Some(vertex).filter(|&vertex| vertex >= chart.nodes.len()));
        wires.add(ladder.slots()[path[0]].row, [upper.x].into_iter().chain(passes).chain([lower.x]), buses);
    }
    let wires = wires.plan(ladder.rows.len(), style.edges);
    let strips = flanks.strips(ladder, &ports);
    let bands = Bands::new(ladder, &wires, &strips, style.level_gap, spacing);

    let centre = |slot: usize| [xs[slot], bands.middles[ladder.slots()[slot].row]];
    let rect = |vertex: usize| {
        Rect::centred(
            centre(ladder.vertex_slots[vertex]),
            chart.nodes.get(vertex).map_or(Size::default(), |node| node.size),
        )
    };
    let shape = |vertex: usize| chart.nodes.get(vertex).map(|node| node.shape).unwrap_or_default();
    let curves = (style.edges != EdgeStyle::Orthogonal)
        .then(|| Curves::new(chart, strands, ladder, &bands, &ports, xs, style.edges));
    let mut routes: Vec<Route> = strands
        .strands
        .iter()
        .enumerate()
        .map(|(index, strand)| {
            let [upper, lower] = ports.of_strand(index);
            let start = upper.lead(shape(strand.upper), &rect(strand.upper));
            let [end, before_end] = lower.lead(shape(strand.lower), &rect(strand.lower));
            let mut route = match &curves {
                Some(curves) => curves.route(index, &start, before_end),
                None => wires.route(index, &bands.extents, &start, before_end),
            };
            route.line_to(end);
            route
        })
        .collect();
    let boxes: Vec<Rect> = (0..chart.nodes.len()).map(rect).collect();

    let mut edges = vec![SketchedEdge::default(); chart.edges.len()];
    ladder.loops.draw(chart, &boxes, &mut edges);
    flanks.draw(chart, &ports, &strips, &bands, &boxes, &mut edges);
    let mut crossings = crossings::upright(routes.iter().chain(edges.iter().map(|edge| &edge.route)));
    if style.edges != EdgeStyle::Orthogonal {
        crossings += wires.gaps().map(crossings::slanted).sum::<u64>();
    }

    for ((edge, course), sent) in edges.iter_mut().zip(&strands.courses).zip(&chart.edges) {
        match *course {
            EdgeArcs::Down(strand) | EdgeArcs::Up(strand) => {
                let route = std::mem::take(&mut routes[strand]);
                edge.route = if *course == EdgeArcs::Up(strand) { route.reversed() } else { route };
                edge.label_centre = Some(ladder.label_slots[strand]).filter(|&slot| slot != NONE).map(centre);
            }
            EdgeArcs::Bundled([first, second]) => {
                let junction = strands.strands[first].lower;
                edge.route = routes[first].clone();
                edge.route.append(&routes[second]);
                edge.bundle = Some((junction - chart.nodes.len(), centre(ladder.vertex_slots[junction])));
            }
            EdgeArcs::OuterRoute | EdgeArcs::Loop => {}
        }
        edge.main = sent.main;
        edge.kind = Some(match course {
            EdgeArcs::Down(_) | EdgeArcs::Bundled(_) => EdgeKind::Forward,
            EdgeArcs::Up(_) | EdgeArcs::OuterRoute => EdgeKind::Back,
            EdgeArcs::Loop => EdgeKind::Loop,
        });
    }
    let sketch = Sketch { boxes, edges };
    let seams = (1..ladder.rows.len()).filter(|&row| ladder.rows[row].iter().any(|slot| slot.is_node));
    let seams =
        seams.map(|row| [bands.extents[row - 1][1], bands.extents[row][0]]).filter(|[top, bottom]| bottom - top >= 1.0);
    let seams = seams.map(|[top, _]| top).collect();
    let passes = (0..strands.strands.len()).map(|strand| strands.passed(strand).len()).sum();
    ComponentDrawing {
        extent: sketch.extent(|edge| chart.edges[edge].label),
        sketch,
        seams,
        crossings,
        passes,
        ..ComponentDrawing::default()
    }
}
