//! Hands the arcs to `channels/` as wires. The arcs at a junction share a track, and so do those of one port or trunk.

use foldhash::HashMap;

use crate::geometry::axes::UpOrDown;
use crate::layout::channels::{Bus, PlannedWires, Wires};
use crate::layout::flow::ports::{Assigned, PortPositions, PortSides};
use crate::layout::flow::proper::ProperLayering;
use crate::model::options::EdgeStyle;

/// Each arc's wire has the number of that arc.
pub fn plan(assigned: &Assigned, ports: &PortPositions, xs: &[f64], style: EdgeStyle) -> PlannedWires {
    let layering = &assigned.layering;
    let buses = BusFinder::new(layering, &assigned.sides);
    let mut wires = Wires::new();
    for (arc, path) in layering.paths.iter().enumerate() {
        let ports = ports.of_arc(arc);
        let dummy_xs = layering.dummies_of(arc).iter().map(|&entry| xs[entry]);
        let wire_xs = [ports.up.x].into_iter().chain(dummy_xs).chain([ports.down.x]);
        let wire = wires.add(layering.row_of(path[0]), wire_xs, [None; 2]);
        for (step, pair) in path.windows(2).enumerate() {
            if let Some(bus) = buses.between(arc, pair[0], pair[1]) {
                wires.set_bus(wire, step, bus);
            }
        }
    }
    wires.plan(layering.rows.len(), style)
}

struct BusFinder<'a> {
    layering: &'a ProperLayering<'a>,
    sides: &'a PortSides,
    /// How many ends each trunk at a node with ports has.
    trunk_sizes: HashMap<usize, usize>,
}

impl<'a> BusFinder<'a> {
    fn new(layering: &'a ProperLayering, sides: &'a PortSides) -> Self {
        let mut trunk_sizes = HashMap::default();
        for end in sides.fixed.ends.values() {
            *trunk_sizes.entry(end.trunk).or_default() += 1;
        }
        Self { layering, sides, trunk_sizes }
    }

    /// The bus of an arc's segment between two of its entries.
    fn between(&self, arc: usize, upper: usize, lower: usize) -> Option<Bus> {
        match (self.at(arc, upper, UpOrDown::Up), self.at(arc, lower, UpOrDown::Down)) {
            (Some(junction @ Bus::Whole(_)), _) | (_, Some(junction @ Bus::Whole(_))) => Some(junction),
            // From one trunk to another it needs a separate track, or it would seem to join their other edges.
            (Some(_), Some(_)) if !self.starts_at_sent_port(arc) => None,
            (above, below) => above.or(below),
        }
    }

    /// The bus by which a segment joins others at `entry`, which is its upper or lower `end`.
    fn at(&self, arc: usize, entry: usize, end: UpOrDown) -> Option<Bus> {
        let Self { layering, sides, .. } = self;
        let vertex = layering.layered.arcs[arc].ends[end];
        if entry != layering.vertex_entries[vertex] {
            // The buses of dummy vertices are numbered after those of pins.
            let is_in_trunk = layering.entries()[entry].trunk == Some(end);
            return is_in_trunk.then_some(Bus::EachWay(sides.pins.len() + entry));
        }
        if vertex >= layering.graph.nodes.len() {
            let is_junction = layering.layered.arch_of(vertex).is_none();
            return is_junction.then_some(Bus::Whole(vertex));
        }
        if let Some(fixed) = sides.fixed_end(arc, end)
            && self.trunk_sizes[&fixed.trunk] > 1
        {
            return Some(Bus::EachWay(fixed.trunk));
        }
        let number = sides.ends.of_arcs[arc][end];
        sides.is_shared[number].then_some(Bus::EachWay(sides.pins[number]))
    }

    /// The edges of a port that was sent are one net, whose lines may join anywhere.
    fn starts_at_sent_port(&self, arc: usize) -> bool {
        let upper_end = self.layering.layered.edge_end(arc, UpOrDown::Up);
        self.layering.graph.port(self.layering.edge_of(arc), upper_end).is_some_and(|port| port.is_sent)
    }
}
