//! React Flow's handles, as ports and sides.

use foldhash::HashMap;
use serde::Deserialize;

use crate::model::geometry::Side;
use crate::model::id::Id;
use crate::model::port::Port;
use crate::model::request::{Edge, Node};

/// One of a node's `handles`.
#[derive(Deserialize)]
pub struct Handle {
    id: Option<Id>,
    #[serde(rename = "type")]
    role: Option<String>,
    position: Side,
    x: Option<f64>,
    y: Option<f64>,
    width: Option<f64>,
    height: Option<f64>,
}

/// Where a node's edges go that name no handle: those that leave it, and those that arrive.
#[derive(Default)]
pub struct Defaults {
    pub sides: [Option<Side>; 2],
    pub ports: [Option<Id>; 2],
}

/// A handle with no id is called by its `type`. Its port is on its node's side, level with the handle's middle.
pub fn into_ports(handles: Vec<Handle>, size: [Option<f64>; 2], defaults: &mut Defaults) -> Vec<Port> {
    let port = |handle: Handle| {
        let (role, side) = (handle.role.as_deref().unwrap_or("source"), handle.position);
        let id = handle.id.unwrap_or_else(|| role.into());
        defaults.ports[usize::from(role == "target")].get_or_insert_with(|| id.clone());
        let middle = [(handle.x, handle.width), (handle.y, handle.height)]
            .map(|(start, extent)| Some(start? + extent.unwrap_or(0.0) / 2.0));
        let across = if side.outwards().contains(&1.0) { size[1 - side.axis()].unwrap_or(f64::MAX) } else { 0.0 };
        let [x, y] =
            [0, 1].map(|axis| middle[side.axis()].map(|along| if axis == side.axis() { along } else { across }));
        Port { x, y, ..Port::new(id, side) }
    };
    handles.into_iter().map(port).collect()
}

/// `named` has the handles that some edges name, with their places in `edges`.
pub fn attach(
    edges: &mut [Edge],
    named: Vec<(usize, [Option<Id>; 2])>,
    nodes: &[Node],
    defaults: &HashMap<Id, Box<Defaults>>,
) {
    let mut known = foldhash::HashSet::default();
    for node in nodes.iter().filter(|node| node.extras.is_set()) {
        let rows = node.extras.rows.iter().flatten().filter_map(|row| row.id.as_ref());
        known.extend(node.extras.ports.iter().flatten().map(|port| &port.id).chain(rows).map(|id| (&node.id, id)));
    }
    for (place, [source, target]) in named {
        let edge = &mut edges[place];
        if let Some(handle) = source.filter(|handle| known.contains(&(&edge.source, handle))) {
            (edge.extras.source_port, edge.leaves_port) = (edge.extras.source_port.take().or(Some(handle)), false);
        }
        if let Some(handle) = target.filter(|handle| known.contains(&(&edge.target, handle))) {
            (edge.extras.target_port, edge.enters_port) = (edge.extras.target_port.take().or(Some(handle)), false);
        }
    }
    for edge in edges.iter_mut().filter(|_| !defaults.is_empty()) {
        if let Some(own) = defaults
            .get(&edge.source)
            .filter(|_| edge.extras.source_port.is_none() && edge.extras.source_side.is_none())
        {
            (edge.extras.source_port, edge.extras.source_side) =
                (own.ports[0].clone(), own.sides[0].filter(|_| own.ports[0].is_none()));
        }
        if let Some(own) = defaults
            .get(&edge.target)
            .filter(|_| edge.extras.target_port.is_none() && edge.extras.target_side.is_none())
        {
            (edge.extras.target_port, edge.extras.target_side) =
                (own.ports[1].clone(), own.sides[1].filter(|_| own.ports[1].is_none()));
        }
    }
}
