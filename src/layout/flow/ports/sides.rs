//! Which arcs will leave a diamond's side corner.

use crate::layout::axes::Way;
use crate::layout::flow::proper::{CORNER_STUB, ProperLayering};

pub struct PortSides {
    /// For each arc, how far beside its upper end's centre it will run down.
    pub offsets: Vec<i64>,
}

pub fn choose_sides(layering: &ProperLayering, is_straight: &[bool]) -> PortSides {
    let arcs = &layering.layered.arcs;
    let (mut below, mut offsets) = (layering.layered.arcs_going(Way::Down), vec![0; arcs.len()]);
    for (vertex, node) in layering.graph.nodes.iter().enumerate().filter(|(_, node)| node.outline.has_corner_ports()) {
        let branches = &mut below[vertex];
        branches.sort_by_key(|&arc| layering.next_to_end(arc, Way::Up));
        let is_main = |&arc: &usize| arcs[arc].main || is_straight[arc];
        // Twice the place of the branch that goes straight on; between two, they fork.
        let middle = branches.iter().position(is_main).zip(branches.iter().rposition(is_main));
        let middle = middle.map_or(branches.len().saturating_sub(1), |(first, last)| first + last);
        let reach = (node.size.width / 2.0 + CORNER_STUB).floor() as i64;
        for (place, &arc) in branches.iter().enumerate() {
            offsets[arc] = reach * (2 * place).cmp(&middle) as i64;
        }
    }
    PortSides { offsets }
}
