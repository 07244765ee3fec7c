//! React Flow's handles, as ports and sides.
//!
//! React Flow keeps a node's source handles apart from its target handles, so an id need only be unique among those of
//! one type. Ports have one set of ids.

use foldhash::{HashMap, HashSet};
use serde::de::MapAccess;

use crate::geometry::Side;
use crate::model::deserialize::lenient::{Lenient, LenientItem, LenientObject, Scalar};
use crate::model::id::Id;
use crate::model::port::Port;
use crate::model::request::{Edge, Node};
use crate::support::sort::SharedSort;

pub const SIDES: &str = "`top`, `right`, `bottom` or `left`";

/// A handle's `type`: the end of an edge that it is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum HandleRole {
    Source,
    Target,
}

impl HandleRole {
    fn name(self) -> &'static str {
        match self {
            Self::Source => "source",
            Self::Target => "target",
        }
    }
}

impl Lenient for HandleRole {
    fn from_scalar(scalar: Scalar) -> Option<Self> {
        match scalar {
            Scalar::Text("source") => Some(Self::Source),
            Scalar::Text("target") => Some(Self::Target),
            _ => None,
        }
    }
}

/// One of a node's `handles`.
pub struct Handle {
    key: HandleKey,
    side: Side,
    /// The distance of its middle from the start of that side.
    along: Option<f64>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct HandleKey {
    role: HandleRole,
    id: Option<Id>,
}

impl Lenient for Handle {
    fn from_object<'de, A: MapAccess<'de>>(mut object: LenientObject<A>) -> Result<Option<Self>, A::Error> {
        let mut id: Option<Id> = None;
        let mut role = None;
        let mut side: Option<Side> = None;
        let mut corner: [Option<f64>; 2] = [None; 2];
        let mut size: [Option<f64>; 2] = [None; 2];
        while let Some(key) = object.next_key()? {
            match &*key {
                "id" => id = object.value("id", "a string")?,
                "type" => role = object.value("type", "`source` or `target`")?,
                "position" => side = object.value("position", SIDES)?,
                "x" => corner[0] = object.value("x", "a number")?,
                "y" => corner[1] = object.value("y", "a number")?,
                "width" => size[0] = object.value("width", "a number")?,
                "height" => size[1] = object.value("height", "a number")?,
                _ => object.ignore_value()?,
            }
        }
        let Some(side) = side else { return Ok(None) };
        let key = HandleKey { role: role.unwrap_or(HandleRole::Source), id: id.filter(|id| !id.as_str().is_empty()) };
        let along = corner[side.axis()].map(|start| start + size[side.axis()].unwrap_or(0.0) / 2.0);
        Ok(Some(Self { key, side, along }))
    }
}

impl LenientItem for Handle {
    const SEND: &'static str = "an object with a `position`";
}

impl Handle {
    /// The port is on its node's side, level with the handle's middle.
    fn port(&self, id: Id, width: Option<f64>, height: Option<f64>) -> Port {
        // Where the size is yet to be measured, a point beyond the node counts as the nearest one on it.
        let far = |extent: Option<f64>| extent.unwrap_or(f64::MAX);
        let point = self.along.map(|along| match self.side {
            Side::Top => [along, 0.0],
            Side::Right => [far(width), along],
            Side::Bottom => [along, far(height)],
            Side::Left => [0.0, along],
        });
        Port { x: point.map(|[x, _]| x), y: point.map(|[_, y]| y), ..Port::new(id, self.side) }
    }
}

/// What a node's edges need to know of its handles.
#[derive(Default)]
pub struct NodeHandles {
    /// `sourcePosition` and `targetPosition`.
    pub source_side: Option<Side>,
    pub target_side: Option<Side>,
    /// The ports of its first handle of each type.
    first_source: Option<Id>,
    first_target: Option<Id>,
    /// The ports of the handles whose id another has too.
    renamed: HashMap<HandleKey, Id>,
}

impl NodeHandles {
    pub fn is_empty(&self) -> bool {
        self.source_side.or(self.target_side).is_none() && self.first_source.is_none() && self.first_target.is_none()
    }

    /// A port has its handle's id, or else its type as its id. If that is taken, `-source` or `-target` is added.
    pub fn make_ports(&mut self, handles: &[Handle], width: Option<f64>, height: Option<f64>) -> Vec<Port> {
        let usual_id = |key: &HandleKey| key.id.clone().unwrap_or_else(|| key.role.name().into());
        // Written ids have the first claim, and of those the sources'.
        let mut keys: Vec<&HandleKey> = handles.iter().map(|handle| &handle.key).collect();
        keys.shared_sort_by_key(|key| (key.id.is_none(), key.role == HandleRole::Target));
        let mut owners: HashMap<Id, &HandleKey> = HashMap::default();
        for key in keys {
            owners.entry(usual_id(key)).or_insert(key);
        }

        let mut ports = Vec::with_capacity(handles.len());
        for (place, handle) in handles.iter().enumerate() {
            let key = &handle.key;
            let mut id = self.renamed.get(key).cloned().unwrap_or_else(|| usual_id(key));
            let mut suffix = key.role.name().to_owned();
            while *owners.entry(id.clone()).or_insert(key) != key {
                id = format!("{id}-{suffix}").into();
                self.renamed.insert(key.clone(), id.clone());
                // Even that may be another handle's id.
                suffix = place.to_string();
            }
            let first = if key.role == HandleRole::Source { &mut self.first_source } else { &mut self.first_target };
            first.get_or_insert_with(|| id.clone());
            ports.push(handle.port(id, width, height));
        }
        ports
    }
}

/// An edge's `sourceHandle` and `targetHandle`.
pub struct NamedHandles {
    pub source: Option<Id>,
    pub target: Option<Id>,
}

/// Finds the ports and sides at which edges meet their nodes.
pub struct Attacher<'a> {
    handles: HashMap<Id, Box<NodeHandles>>,
    /// Each port and row, after the id of its node.
    ports: HashSet<(&'a Id, &'a Id)>,
}

impl<'a> Attacher<'a> {
    pub fn new(nodes: &'a [Node], handles: HashMap<Id, Box<NodeHandles>>) -> Self {
        let mut ports = HashSet::default();
        for node in nodes.iter().filter(|node| node.extras.is_set()) {
            ports.extend(node.extras.ports.iter().flatten().map(|port| (&node.id, &port.id)));
            ports.extend(node.extras.rows.iter().flatten().filter_map(|row| Some((&node.id, row.id.as_ref()?))));
        }
        Self { handles, ports }
    }

    /// A port that the edge names itself wins over a handle.
    pub fn attach(&self, edge: &mut Edge, named: Option<&NamedHandles>) {
        if let Some(NamedHandles { source, target }) = named {
            if let Some(port) = source.as_ref().and_then(|id| self.port_of(&edge.source, HandleRole::Source, id)) {
                edge.extras.source_port.get_or_insert(port);
                edge.leaves_port = false;
            }
            if let Some(port) = target.as_ref().and_then(|id| self.port_of(&edge.target, HandleRole::Target, id)) {
                edge.extras.target_port.get_or_insert(port);
                edge.enters_port = false;
            }
        }
        if let Some(node) = self.handles.get(&edge.source)
            && edge.extras.source_port.is_none()
            && edge.extras.source_side.is_none()
        {
            match &node.first_source {
                Some(port) => edge.extras.source_port = Some(port.clone()),
                None => edge.extras.source_side = node.source_side,
            }
        }
        if let Some(node) = self.handles.get(&edge.target)
            && edge.extras.target_port.is_none()
            && edge.extras.target_side.is_none()
        {
            match (&node.first_target, node.target_side) {
                (Some(port), _) => edge.extras.target_port = Some(port.clone()),
                (None, Some(side)) => edge.extras.target_side = Some(side),
                // In its loose connection mode, React Flow ends an edge at a source handle.
                (None, None) => edge.extras.target_port.clone_from(&node.first_source),
            }
        }
    }

    /// A handle of the right type comes first, and then any port or row with that id.
    fn port_of(&self, node: &Id, role: HandleRole, id: &Id) -> Option<Id> {
        let key = HandleKey { role, id: Some(id.clone()) };
        let port = self.handles.get(node).and_then(|handles| handles.renamed.get(&key)).unwrap_or(id);
        self.ports.contains(&(node, port)).then(|| port.clone())
    }
}
