//! Where several edges meet a node's top and any has a label, they fan out above it, each into a column of its own.
//!
//! Guarantees: a label lies on its own edge and on no other. The columns are in the order of the ports, so nothing crosses.

use super::placement::Placement;
use crate::layout::channels::keep_apart;
use crate::layout::hierarchy::measures::Measures;
use crate::support::sort::SharedSort;

pub const PORT_PITCH: f64 = 14.0;
/// Arrowheads that are nearer than this fuse.
pub const LEAST_PITCH: f64 = 8.0;

/// An edge at a node's top.
#[derive(Clone, Copy)]
pub struct TopEnd {
    pub edge: usize,
    pub node: usize,
    /// Where it meets the node, and where it runs through the labels' row.
    pub port: f64,
    pub column: f64,
    /// The x that it comes from.
    pub heading: f64,
    /// It has no label, and should stay straight.
    pub is_plain_tree_edge: bool,
}

/// Gives the `ends` of one node their columns, and ports that are as near to those as its `sides` allow.
pub fn spread(ends: &mut [TopEnd], sides: [f64; 2], measures: &Measures, placement: &Placement) {
    ends.shared_sort_by(|a, b| a.port.total_cmp(&b.port).then(a.heading.total_cmp(&b.heading)));
    let (mut before, weights): (f64, Vec<f64>) =
        (0.0, ends.iter().map(|end| if end.is_plain_tree_edge { 1e6 } else { 1.0 }).collect());
    let offsets: Vec<f64> = ends
        .iter()
        .map(|end| {
            before += measures.columns[end.edge];
            before - measures.columns[end.edge] / 2.0
        })
        .collect();
    // Without the room before them, columns need only keep their order.
    let mut shifts: Vec<f64> = ends.iter().zip(&offsets).map(|(end, offset)| end.port - offset).collect();
    let [left, right] = placement.extent(measures, ends[0].node).map(|side| side as f64);
    keep_apart(&mut shifts, &weights, 0.0, [left, right - before]);
    let columns: Vec<f64> = shifts.iter().zip(offsets).map(|(shift, offset)| (shift + offset).round()).collect();

    let mut ports = columns.clone();
    let room = [sides[0] + LEAST_PITCH / 2.0, sides[1] - LEAST_PITCH / 2.0];
    let pitch = ((room[1] - room[0]) / (ends.len() - 1) as f64).min(PORT_PITCH);
    if pitch >= LEAST_PITCH {
        for port in ports.iter_mut() {
            *port = port.clamp(room[0], room[1]);
        }
        keep_apart(&mut ports, &weights, pitch.floor(), room);
        for (end, port) in ends.iter_mut().zip(ports) {
            end.port = port;
        }
    }
    for (end, column) in ends.iter_mut().zip(columns) {
        end.column = column;
    }
}
