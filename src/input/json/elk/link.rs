//! Finds the nodes and ports that the edges of an ELK graph name, and each edge's container.

use foldhash::HashMap;

use crate::input::builder::{Builder, Note};
use crate::model::elk::{ElkNode, Template};
use crate::model::error::Error;
use crate::model::id::Id;

/// Afterwards each edge's ends are nodes, and its ports are known.
pub fn link(template: &mut Template, builder: &mut Builder) -> Result<(), Error> {
    let Template { nodes, edges, has_structure, .. } = template;
    let (mut numbers, mut ports, mut own_ports) = (HashMap::default(), HashMap::default(), HashMap::default());
    for (number, node) in nodes.iter().enumerate().skip(1) {
        node.id.iter().for_each(|id| _ = numbers.entry(id).or_insert(number));
        for (place, port) in node.ports.iter().enumerate() {
            ports.entry(&port.id).or_insert([number, place]);
            own_ports.entry((number, &port.id)).or_insert([number, place]);
        }
    }
    let ancestry = Ancestry::new(nodes);
    for (place, own) in edges.iter_mut().enumerate() {
        let (edge, mut found) = (&mut builder.edges[place], [0; 2]);
        for end in 0..2 {
            let id: &mut Id = if end == 0 { &mut edge.source } else { &mut edge.target };
            // An older form of edge names a node, and one of its ports beside that.
            let named = [&edge.extras.source_port, &edge.extras.target_port][end].as_ref();
            own.ports[end] = match numbers.get(&*id) {
                Some(&node) => named.and_then(|port| own_ports.get(&(node, port))).copied(),
                None => ports.get(&*id).copied(),
            };
            found[end] = own.ports[end].map(|[node, _]| node).or(numbers.get(&*id).copied()).unwrap_or(0);
            let Some([node, port]) = own.ports[end] else { continue };
            let port = &nodes[node].ports[port].id;
            nodes[node].id.iter().for_each(|node| id.clone_from(node));
            if !*has_structure {
                builder.notes.add(Note::Ports, port.as_str());
            }
            let extras = &mut *edge.extras;
            *[&mut extras.source_port, &mut extras.target_port][end] = has_structure.then(|| port.clone());
        }
        own.ends = [edge.source.clone(), edge.target.clone()];
        own.container = if found[0] == found[1] { nodes[found[0]].parent } else { ancestry.lowest_common(found) };
        let has_extras = edge.extras.is_set();
        builder.spend_extras(has_extras.into())?;
        builder.spend_text(own.ends.iter().map(|end| 2 * end.as_str().len()).sum(), own.object.at)?;
    }
    for (edge, end) in edges.iter().flat_map(|edge| [(edge, 0), (edge, 1)]) {
        let Some([node, port]) = edge.ports[end] else { continue };
        let (port, is_inside) = (&mut nodes[node].ports[port], edge.container == node);
        *if (end == 0) != is_inside { &mut port.leaving } else { &mut port.arriving } += 1;
        port.leads_inside |= is_inside;
    }
    Ok(())
}

/// Lowest common ancestors in logarithmic time, by the jump pointers of Myers (1983).
struct Ancestry {
    parents: Vec<usize>,
    jumps: Vec<usize>,
    /// Each node's last descendant in preorder.
    lasts: Vec<usize>,
}

impl Ancestry {
    fn new(nodes: &[ElkNode]) -> Self {
        let parents: Vec<usize> = nodes.iter().map(|node| node.parent).collect();
        let (mut jumps, mut depths) = (vec![0; nodes.len()], vec![0; nodes.len()]);
        for (node, &parent) in parents.iter().enumerate().skip(1) {
            let (first, second) = (jumps[parent], jumps[jumps[parent]]);
            depths[node] = depths[parent] + 1;
            jumps[node] =
                if depths[parent] - depths[first] == depths[first] - depths[second] { second } else { parent };
        }
        let mut lasts: Vec<usize> = (0..nodes.len()).collect();
        (1..nodes.len()).rev().for_each(|node| lasts[parents[node]] = lasts[parents[node]].max(lasts[node]));
        Self { parents, jumps, lasts }
    }

    fn lowest_common(&self, [mut node, other]: [usize; 2]) -> usize {
        let holds = |node: usize| (node..=self.lasts[node]).contains(&other);
        while !holds(node) {
            node = if holds(self.jumps[node]) { self.parents[node] } else { self.jumps[node] };
        }
        node
    }
}
