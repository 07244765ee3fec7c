//! Phase 6, route: gives each row its y, and each edge its route.
//!
//! Source: orthogonal routes get tracks by channel routing, as in Sander (1996) and ELK. Straight and curved ones are
//! pulled taut through the room between their neighbours, where Gansner and others (1993), section 5, fit splines
//! into boxes.
//! Needs: entries that are at least their separation apart.
//! Guarantees: no route passes through a node, or runs along an unrelated one.

mod bands;
mod controls;
mod curves;
mod funnel;
mod strips;
mod taut;
mod wiring;

use bands::Bands;
use curves::Curves;
use strips::Strips;

use super::drawing::ComponentDrawing;
use super::layered_graph::EdgeArcs;
use super::outer::OuterRoutes;
use super::ports::{self, Assigned, PortLead, PortPosition, PortPositions};
use super::proper::{END_LABEL_GAP, ProperLayering};
use super::settings::Settings;
use crate::geometry::axes::{UpDown, UpOrDown};
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Size, round2};
use crate::layout::channels::{PlannedWires, crossings};
use crate::layout::sketch::{Sketch, SketchedBundle, SketchedEdge, SketchedLabel, beside};
use crate::model::drawing::EdgeKind;
use crate::model::options::EdgeStyle;

pub use bands::Spacing;

pub fn draw(assigned: &Assigned, xs: &[f64], settings: &Settings, spacing: Spacing) -> ComponentDrawing {
    let style = settings.style;
    let Assigned { layering, outer_routes: outer, sides } = assigned;
    let rounded_xs: Vec<f64> = xs.iter().map(|&x| round2(x)).collect();
    let xs = rounded_xs.as_slice();
    let mut ports = ports::locate(assigned, xs, settings);
    let wires = wiring::plan(assigned, &ports, xs, style.edges);
    let strips = Strips::new(layering.rows.len(), outer, &ports);
    let bands = Bands::new(assigned, &wires, &strips, settings, spacing);
    let mut curves = None;
    if style.edges != EdgeStyle::Orthogonal {
        let turn = |ports: &PortPositions, arc: usize, end: UpOrDown| {
            FlowRouter { layering, ports, bands: &bands, xs }.lead_of_arc(arc, end).turn
        };
        curves = Some(Curves::new(layering, &bands, &mut ports, turn, style.edges));
    }
    let router = FlowRouter { layering, ports: &ports, bands: &bands, xs };

    let boxes: Vec<Rect> = (0..layering.graph.nodes.len()).map(|node| router.rect(node)).collect();
    let routes = router.arc_routes(&wires, curves.as_ref());
    let mut edges = vec![SketchedEdge::default(); layering.graph.edges.len()];
    let pins = |edge: usize| sides.fixed.loops.get(&edge).copied();
    layering.loops.draw(layering.graph, &boxes, pins, &mut edges);
    for bridge in &layering.layered.bridges {
        bridge.draw(layering.graph, &boxes, &mut edges);
    }
    router.draw_outer_routes(outer, &strips, &mut edges);
    let mut crossings = crossings::upright(routes.iter().chain(edges.iter().map(|edge| &edge.route)));
    if style.edges != EdgeStyle::Orthogonal {
        crossings += wires.gaps().map(crossings::slanted).sum::<u64>();
    }
    router.join_arcs(routes, &mut edges);

    let mut outer_labels = Vec::new();
    for (node, rect) in boxes.iter().enumerate() {
        if let Some(label) = layering.outer_label(node) {
            outer_labels.push(SketchedLabel { node, rect: beside(rect, label.side, label.size) });
        }
    }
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

/// Draws the routes, once everything has its x and y.
struct FlowRouter<'a> {
    layering: &'a ProperLayering<'a>,
    ports: &'a PortPositions<'a>,
    bands: &'a Bands,
    xs: &'a [f64],
}

impl FlowRouter<'_> {
    fn centre(&self, entry: usize) -> Point {
        let offset = self.bands.offsets.get(entry).copied().unwrap_or(0.0);
        [self.xs[entry], self.bands.middles[self.layering.row_of(entry)] + offset]
    }

    fn rect(&self, vertex: usize) -> Rect {
        Rect::centred(self.centre(self.layering.vertex_entries[vertex]), self.layering.size_of(vertex))
    }

    fn lead(&self, vertex: usize, port: PortPosition) -> PortLead {
        port.lead(self.layering.graph.outline(vertex), &self.rect(vertex))
    }

    fn lead_of_arc(&self, arc: usize, end: UpOrDown) -> PortLead {
        self.lead(self.layering.layered.arcs[arc].ends[end], self.ports.of_arc(arc)[end])
    }

    /// The route of each arc, from the top down.
    fn arc_routes(&self, wires: &PlannedWires, curves: Option<&Curves>) -> Vec<Path> {
        let mut routes = Vec::with_capacity(self.layering.paths.len());
        for arc in 0..self.layering.paths.len() {
            let start = self.lead_of_arc(arc, UpOrDown::Up).points();
            let end = self.lead_of_arc(arc, UpOrDown::Down);
            let mut route = match curves {
                Some(curves) => curves.route(arc, &start),
                None => wires.route(arc, &self.bands.with_clearances, &start, end.turn),
            };
            route.line_to(end.stub);
            route.line_to(end.on_outline);
            routes.push(route);
        }
        routes
    }

    fn draw_outer_routes(&self, outer: &OuterRoutes, strips: &Strips, edges: &mut [SketchedEdge]) {
        for (index, route) in outer.routes.iter().enumerate() {
            let track = self.ports.track_x(route);
            let extents = &self.bands.extents;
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
                    edge.bundle = Some(SketchedBundle {
                        number: junction - graph.nodes.len(),
                        junction: self.centre(self.layering.vertex_entries[junction]),
                    });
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
        // Each label that the edge has takes the next of those entries.
        let mut entries = entries.into_iter();
        let [source_size, middle_size, target_size] = sizes;
        let mut end_labels = [None; 2];
        if let Some(size) = source_size {
            end_labels[0] = entries.next().map(|entry| self.beside_line(entry, size));
        }
        if middle_size.is_some() {
            edge.label_centre = entries.next().map(|entry| self.centre(entry));
        }
        if let Some(size) = target_size {
            end_labels[1] = entries.next().map(|entry| self.beside_line(entry, size));
        }
        if end_labels.iter().any(Option::is_some) {
            edge.end_labels = Some(Box::new(end_labels));
        }
    }

    /// The box of an end's label, on the side on which its entry has room.
    fn beside_line(&self, entry: usize, size: Size) -> Rect {
        let [x, y] = self.centre(entry);
        let reach = self.layering.entries()[entry].reach;
        Rect::centred([x + (reach.right - reach.left).signum() * (END_LABEL_GAP + size.width / 2.0), y], size)
    }

    /// See `ComponentDrawing::headings`.
    fn headings(&self) -> Vec<[f64; 2]> {
        let layered = self.layering.layered;
        let mut headings = vec![[0.0; 2]; self.layering.graph.edges.len()];
        for (index, arc) in layered.arcs.iter().enumerate() {
            for end in UpOrDown::BOTH {
                headings[arc.edge][layered.edge_end(index, end)] = self.ports.headings(index)[end];
            }
        }
        headings
    }

    /// See `ComponentDrawing::seams`.
    fn seams(&self) -> Vec<f64> {
        /// In a lower gap, a cut would touch the nodes.
        const LEAST_GAP: f64 = 1.0;
        let layering = self.layering;
        let mut is_under_arch = vec![false; layering.rows.len()];
        for &edge in &layering.layered.arches {
            let source = layering.graph.edges[edge].source;
            is_under_arch[layering.row_of(layering.vertex_entries[source])] = true;
        }
        let extents = &self.bands.extents;
        let mut seams = Vec::new();
        for row in 1..layering.rows.len() {
            let has_gap_above = extents[row].up - extents[row - 1].down >= LEAST_GAP;
            if has_gap_above && !is_under_arch[row] && layering.rows[row].iter().any(|entry| entry.is_node) {
                seams.push(extents[row - 1].down);
            }
        }
        seams
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::spatial::cuts;
    use crate::geometry::{distance, distance_to_segment};
    use crate::layout::flow::fixtures::{Case, cases};

    /// Calls `check` with the boxes of each case, and a polyline along each of its routes. Half of the cases have ports.
    fn for_each_case(check: impl Fn(&Case, &Sketch, &[Vec<Point>])) {
        for mut case in cases() {
            if case.seed % 2 == 1 {
                case.add_ports();
            }
            case.placed(|assigned, xs| {
                let sketch = draw(assigned, xs, &case.settings, Spacing::Tight).sketch;
                let lines: Vec<Vec<Point>> = sketch.edges.iter().map(|edge| edge.route.sampled()).collect();
                check(&case, &sketch, &lines);
            });
        }
    }

    /// Whether more than a touch of one segment lies on the other.
    fn run_together(a: &[Point], b: &[Point]) -> bool {
        let is_on = |point: Point, segment: &[Point]| distance_to_segment(point, segment[0], segment[1]) < 0.004;
        let mut first_common = None;
        for (point, other) in [(a[0], b), (a[1], b), (b[0], a), (b[1], a)] {
            if is_on(point, other) && distance(point, *first_common.get_or_insert(point)) > 1.0 {
                return true;
            }
        }
        false
    }

    #[test]
    fn a_route_leads_from_its_source_to_its_target_and_through_no_node() {
        for_each_case(|case, sketch, lines| {
            for (edge, line) in case.graph.edges.iter().zip(lines) {
                let name = format!("case {}, edge from {} to {}", case.seed, edge.source, edge.target);
                assert!(sketch.boxes[edge.source].padded(0.1, 0.1).contains(line[0]), "{name}");
                assert!(sketch.boxes[edge.target].padded(0.1, 0.1).contains(line[line.len() - 1]), "{name}");
                for rect in &sketch.boxes {
                    let inside = rect.padded(-0.1, -0.1);
                    assert!(!line.windows(2).any(|pair| cuts([pair[0], pair[1]], &inside)), "{name} cuts {rect:?}");
                }
            }
        });
    }

    #[test]
    fn routes_run_together_only_if_they_share_a_pin_or_a_bundle() {
        for_each_case(|case, sketch, lines| {
            let bundle = |edge: usize| sketch.edges[edge].bundle.map(|bundle| bundle.number);
            for a in 0..lines.len() {
                for b in 0..a {
                    let share_a_pin = lines[a].first() == lines[b].first() || lines[a].last() == lines[b].last();
                    let share_a_bundle = bundle(a).is_some() && bundle(a) == bundle(b);
                    let are_near = Rect::around(lines[a].iter().copied())
                        .padded(1.0, 1.0)
                        .overlaps(&Rect::around(lines[b].iter().copied()).padded(1.0, 1.0));
                    if share_a_pin || share_a_bundle || !are_near {
                        continue;
                    }
                    for segment in lines[a].windows(2) {
                        let is_shared = lines[b].windows(2).any(|other| run_together(segment, other));
                        assert!(!is_shared, "case {}, edges {a} and {b} at {segment:?}", case.seed);
                    }
                }
            }
        });
    }

    #[test]
    fn horizontal_runs_that_overlap_can_be_told_apart() {
        for_each_case(|case, _, lines| {
            if case.settings.style.edges != EdgeStyle::Orthogonal {
                return;
            }
            let segments = lines.iter().flat_map(|line| line.windows(2)).filter(|pair| pair[0][1] == pair[1][1]);
            let runs: Vec<Rect> = segments.map(|pair| Rect::around([pair[0], pair[1]])).collect();
            for (place, a) in runs.iter().enumerate() {
                for b in runs[..place].iter().filter(|b| a.right().min(b.right()) - a.x.max(b.x) > 1.0) {
                    assert!(!(0.01..2.5).contains(&(a.y - b.y).abs()), "case {}: {a:?} and {b:?}", case.seed);
                }
            }
        });
    }
}
