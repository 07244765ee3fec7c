//! Phase 6, route: gives each row its y, and each edge its route.
//!
//! Source: orthogonal routes get tracks by channel routing, as in Sander (1996) and ELK. Straight and curved ones are
//! pulled taut through the room between their neighbours, where Gansner and others (1993), section 5, fit splines
//! into boxes.
//! Needs: entries that are at least their separation apart.
//! Guarantees: no route passes through a node, or runs along an unrelated one.

mod bands;
mod curves;
mod funnel;
mod leads;
mod strips;
mod taut;

use bands::Bands;
use curves::Curves;
use foldhash::HashMap;
use strips::Strips;

use super::drawing::ComponentDrawing;
use super::layered_graph::EdgeArcs;
use super::outer::OuterRoutes;
use super::ports::{self, Assigned, Lead, PortPosition, PortPositions, PortSides};
use super::proper::{END_LABEL_GAP, ProperLayering};
use super::settings::Settings;
use crate::geometry::axes::{UpDown, UpOrDown};
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Size, round2};
use crate::layout::channels::{Bus, PlannedWires, Wires, crossings};
use crate::layout::sketch::{Sketch, SketchedEdge, beside};
use crate::model::drawing::EdgeKind;
use crate::model::options::EdgeStyle;

pub use bands::Spacing;

pub fn draw(assigned: &Assigned, xs: &[f64], settings: &Settings, spacing: Spacing) -> ComponentDrawing {
    let style = settings.style;
    let Assigned { layering, outer_routes: outer, sides } = assigned;
    let xs: &[f64] = &xs.iter().map(|&x| round2(x)).collect::<Vec<_>>();
    let mut ports = ports::locate(assigned, xs, settings);
    let wires = plan_tracks(layering, sides, &ports, xs, style.edges);
    let strips = Strips::new(layering.rows.len(), outer, &ports);
    let bands = Bands::new(assigned, &wires, &strips, settings, spacing);
    let turn = |ports: &PortPositions, arc: usize, end: UpOrDown| {
        FlowRouter { layering, ports, bands: &bands, xs }
            .lead(layering.layered.arcs[arc].ends[end], ports.of_arc(arc)[end])
            .turn
    };
    let curves =
        (style.edges != EdgeStyle::Orthogonal).then(|| Curves::new(layering, &bands, &mut ports, turn, style.edges));
    let router = FlowRouter { layering, ports: &ports, bands: &bands, xs };

    let boxes: Vec<Rect> = (0..layering.graph.nodes.len()).map(|node| router.rect(node)).collect();
    let routes = router.arc_routes(&wires, curves.as_ref());
    let mut edges = vec![SketchedEdge::default(); layering.graph.edges.len()];
    let pins = |edge: usize| sides.fixed.loops.get(&edge).map(|pins| pins.map(|pin| (pin.side, pin.point)));
    layering.loops.draw(layering.graph, &boxes, pins, &mut edges);
    layering.layered.bridges.iter().for_each(|bridge| bridge.draw(layering.graph, &boxes, &mut edges));
    router.draw_outer_routes(outer, &strips, &mut edges);
    let mut crossings = crossings::upright(routes.iter().chain(edges.iter().map(|edge| &edge.route)));
    if style.edges != EdgeStyle::Orthogonal {
        crossings += wires.gaps().map(crossings::slanted).sum::<u64>();
    }
    router.join_arcs(routes, &mut edges);

    let outer_label = |(node, rect)| layering.outer_label(node).map(|(side, label)| (node, beside(rect, side, label)));
    let outer_labels = boxes.iter().enumerate().filter_map(outer_label).collect();
    let sketch = Sketch { outer_labels, ports: sides.fixed.sent.clone(), boxes, edges };
    ComponentDrawing {
        extent: sketch.extent(|edge| layering.graph.edges[edge].labels()),
        sketch,
        seams: router.seams(),
        crossings,
        bends_main_path: layering.layered.bends_main_path,
        headings: if sides.fixed.ends.is_empty() { Vec::new() } else { router.headings() },
        dummy_count: (0..layering.paths.len()).map(|arc| layering.layered.dummy_levels(arc).len()).sum(),
        ..ComponentDrawing::default()
    }
}

/// A wire for each arc. The arcs at a junction share a track, and so do those of one port or trunk.
fn plan_tracks(
    layering: &ProperLayering,
    sides: &PortSides,
    ports: &PortPositions,
    xs: &[f64],
    style: EdgeStyle,
) -> PlannedWires {
    let (mut wires, mut trunk_sizes) = (Wires::new(), HashMap::<usize, usize>::default());
    sides.fixed.ends.values().for_each(|end| *trunk_sizes.entry(end.trunk).or_default() += 1);
    for (index, arc) in layering.layered.arcs.iter().enumerate() {
        let (ports, dummies) = (ports.of_arc(index), layering.dummies_of(index).iter().map(|&entry| xs[entry]));
        let (path, xs) = (&layering.paths[index], [ports.up.x].into_iter().chain(dummies).chain([ports.down.x]));
        let wire = wires.add(layering.row_of(path[0]), xs, [None; 2]);
        // The bus by which a segment joins others at its upper or lower entry.
        let bus_at = |entry: usize, end: UpOrDown| {
            let (vertex, own) = (arc.ends[end], sides.ends.of_arcs[index][end]);
            if entry != layering.vertex_entries[vertex] {
                return (layering.entries()[entry].trunk == Some(end))
                    .then_some(Bus::EachWay(sides.pins.len() + entry));
            } else if vertex >= layering.graph.nodes.len() {
                return layering.layered.arch_of(vertex).is_none().then_some(Bus::Whole(vertex));
            }
            let fixed = sides.fixed_end(index, end).map(|fixed| fixed.trunk).filter(|trunk| trunk_sizes[trunk] > 1);
            fixed.or(sides.is_shared[own].then_some(sides.pins[own])).map(Bus::EachWay)
        };
        for (step, pair) in path.windows(2).enumerate() {
            let is_net = || {
                layering
                    .graph
                    .port(layering.edge_of(index), layering.layered.edge_end(index, UpOrDown::Up))
                    .is_some_and(|port| port.is_sent)
            };
            let bus = match (bus_at(pair[0], UpOrDown::Up), bus_at(pair[1], UpOrDown::Down)) {
                (Some(bus @ Bus::Whole(_)), _) | (_, Some(bus @ Bus::Whole(_))) => Some(bus),
                // From one trunk to another it needs a track of its own, or it would seem to join their other edges.
                (Some(_), Some(_)) if !is_net() => None,
                (upper, lower) => upper.or(lower),
            };
            bus.into_iter().for_each(|bus| wires.set_bus(wire, step, bus));
        }
    }
    wires.plan(layering.rows.len(), style)
}

/// Everything has its x and y.
struct FlowRouter<'a> {
    layering: &'a ProperLayering<'a>,
    ports: &'a PortPositions<'a>,
    bands: &'a Bands,
    xs: &'a [f64],
}

impl FlowRouter<'_> {
    fn centre(&self, entry: usize) -> Point {
        [self.xs[entry], self.bands.middles[self.layering.row_of(entry)]]
    }

    fn rect(&self, vertex: usize) -> Rect {
        Rect::centred(self.centre(self.layering.vertex_entries[vertex]), self.layering.size_of(vertex))
    }

    fn lead(&self, vertex: usize, port: PortPosition) -> Lead {
        port.lead(self.layering.graph.outline(vertex), &self.rect(vertex))
    }

    /// Each from the top down.
    fn arc_routes(&self, wires: &PlannedWires, curves: Option<&Curves>) -> Vec<Path> {
        let routes = self.layering.layered.arcs.iter().enumerate().map(|(index, arc)| {
            let leads = UpDown::from_fn(|end| self.lead(arc.ends[end], self.ports.of_arc(index)[end]));
            let start = leads.up.points();
            let mut route = match curves {
                Some(curves) => curves.route(index, &start),
                None => wires.route(index, &self.bands.with_clearances, &start, leads.down.turn),
            };
            [leads.down.stub, leads.down.on_outline].into_iter().for_each(|point| route.line_to(point));
            route
        });
        routes.collect()
    }

    fn draw_outer_routes(&self, outer: &OuterRoutes, strips: &Strips, edges: &mut [SketchedEdge]) {
        for (index, route) in outer.routes.iter().enumerate() {
            let (track, extents) = (self.ports.track_x(route), &self.bands.extents);
            let to_track = UpDown::from_fn(|end| {
                let port = self.ports.of_outer_route(index)[end];
                let lead = self.lead(route.ends[end], port);
                let in_strip = extents[route.rows[end]][end] - end.sign() * strips.inset(index, route, end);
                let y = if port.is_on_track { lead.turn[1] } else { in_strip };
                [lead.on_outline, lead.turn, [port.x, y], [track, y]]
            });
            let label_y = extents[route.rows.down - 1].down.midpoint(extents[route.rows.down].up);
            edges[route.edge].route = Path::through(to_track.down.into_iter().chain(to_track.up.into_iter().rev()));
            edges[route.edge].label_centre =
                self.layering.graph.edges[route.edge].label_stack().map(|_| [track, label_y]);
        }
    }

    /// Gives each edge its kind, and the routes of its arcs.
    fn join_arcs(&self, mut routes: Vec<Path>, edges: &mut [SketchedEdge]) {
        let ProperLayering { graph, layered, .. } = self.layering;
        for ((edge, &edge_arcs), sent) in edges.iter_mut().zip(&layered.edge_arcs).zip(&graph.edges) {
            match edge_arcs {
                EdgeArcs::Forward(arc) | EdgeArcs::Reversed(arc) => {
                    let route = std::mem::take(&mut routes[arc]);
                    edge.route = if edge_arcs == EdgeArcs::Reversed(arc) { route.reversed() } else { route };
                    if sent.has_labels() {
                        self.place_labels(arc, sent.labels(), edge);
                    }
                }
                EdgeArcs::Bundled(arcs) => {
                    let junction = layered.arcs[arcs.up].ends.down;
                    edge.route = routes[arcs.up].clone();
                    edge.route.append(&routes[arcs.down]);
                    edge.bundle =
                        Some((junction - graph.nodes.len(), self.centre(self.layering.vertex_entries[junction])));
                }
                EdgeArcs::Arch([to_source, to_target]) => {
                    edge.route = std::mem::take(&mut routes[to_source]).reversed();
                    edge.route.append(&routes[to_target]);
                    edge.label_centre = sent.label_stack().map(|_| self.centre(self.layering.ends_of(to_source).up));
                }
                EdgeArcs::Bridge | EdgeArcs::Outer | EdgeArcs::Loop => {}
            }
            edge.main = sent.main;
            edge.kind = Some(match edge_arcs {
                EdgeArcs::Forward(_) | EdgeArcs::Bundled(_) => EdgeKind::Forward,
                EdgeArcs::Reversed(_) | EdgeArcs::Outer => EdgeKind::Back,
                EdgeArcs::Arch(_) | EdgeArcs::Bridge => EdgeKind::Flat,
                EdgeArcs::Loop => EdgeKind::Loop,
            });
        }
    }

    fn place_labels(&self, arc: usize, sizes: [Option<Size>; 3], edge: &mut SketchedEdge) {
        let mut entries: Vec<usize> = self.layering.dummies_of(arc).to_vec();
        entries.retain(|&entry| self.layering.entries()[entry].is_label);
        if self.layering.is_reversed(arc) {
            entries.reverse();
        }
        let mut entries = entries.into_iter();
        let [source, middle, target] = sizes.map(|size| size.and_then(|size| Some((entries.next()?, size))));
        edge.label_centre = middle.map(|(entry, _)| self.centre(entry));
        let beside_line = |(entry, size): (usize, Size)| {
            let ([x, y], reach) = (self.centre(entry), self.layering.entries()[entry].reach);
            Rect::centred([x + (reach.right - reach.left).signum() * (END_LABEL_GAP + size.width / 2.0), y], size)
        };
        edge.end_labels = source.or(target).map(|_| Box::new([source, target].map(|label| label.map(beside_line))));
    }

    fn headings(&self) -> Vec<[f64; 2]> {
        let (layered, mut headings) = (self.layering.layered, vec![[0.0; 2]; self.layering.graph.edges.len()]);
        for (index, end) in (0..layered.arcs.len()).flat_map(|arc| UpOrDown::BOTH.map(|end| (arc, end))) {
            headings[layered.arcs[index].edge][layered.edge_end(index, end)] = self.ports.headings(index)[end];
        }
        headings
    }

    fn seams(&self) -> Vec<f64> {
        let layered = self.layering.layered;
        let mut is_under_arch = vec![false; self.layering.rows.len()];
        layered.arches.iter().for_each(|&edge| {
            is_under_arch[self.layering.row_of(self.layering.vertex_entries[self.layering.graph.edges[edge].source])] =
                true
        });
        let (rows, extents) = (&self.layering.rows, &self.bands.extents);
        let has_gap_above = |row: usize| extents[row].up - extents[row - 1].down >= 1.0 && !is_under_arch[row];
        let levels = (1..rows.len()).filter(|&row| rows[row].iter().any(|entry| entry.is_node) && has_gap_above(row));
        levels.map(|row| extents[row - 1].down).collect()
    }
}
