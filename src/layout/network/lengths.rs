//! How long edges should be: each as a multiple of the edge length, and that length itself.

use super::buckets::Buckets;
use super::distances::NetworkSpring;
use super::model::{LONGEST_LINK, Network, NetworkLink, NetworkNode, NetworkSettings};
use crate::geometry::{Point, Rect, distance};
use crate::support::lists::NONE;
use crate::support::sort::SharedSort;

/// How much of an edge shows between its nodes, unless the caller sets the length. It is room for two arrowheads and a
/// line that can be followed.
const VISIBLE: f64 = 60.0;
/// The edge length suits this share of the edges. Those between larger boxes are made longer one by one.
const SUITED_SHARE: f64 = 0.75;
/// It suits no edge whose `length` is a smaller share of the usual one. That would make all others very long.
const SHORTEST_SUITED: f64 = 0.2;
/// An edge is made longer only if it needs this many times the edge length. Unequal lengths bend a drawing, and an edge
/// that lacks little can turn to where its boxes are narrow.
const TOLERATED_NEED: f64 = 1.3;
/// An edge is longer by this many edge lengths for each border of a group that it crosses, of the first few.
const LENGTH_OF_BORDER: f64 = 0.5;
const MOST_BORDERS: usize = 6;
/// The members of a group gather at this many edge lengths from its middle, times the root of their number. With less,
/// they are too cramped for their own edges to show.
const GROUP_RADIUS: f64 = 0.45;

/// How crowded a drawing may be before its boxes are parted. With more, it is smaller but has more stress, and more
/// edges pass behind nodes. A small drawing can afford room, so the limit grows with each node.
const CROWDING_PER_NODE: f64 = 0.0033;
/// The limit for large drawings, and for those that the caller wants smaller. Beyond it, parting boxes jumbles them.
const TIGHT: f64 = 0.5;

pub struct EdgeLengths {
    pub springs: Vec<NetworkSpring>,
    /// The edge length, unless the drawing is too crowded at it.
    least: f64,
}

impl EdgeLengths {
    /// Each group is a point with a spring to each of its members, which keeps them together.
    pub fn new(network: &Network, settings: &NetworkSettings) -> Self {
        let visible = if settings.edge_length.is_some() { settings.node_gap } else { settings.node_gap.max(VISIBLE) };
        let need = |link: &NetworkLink| {
            let labels = link.labels.width.midpoint(link.labels.height);
            radius(&network.nodes[link.from]) + radius(&network.nodes[link.to]) + visible + labels
        };
        let least = settings.edge_length.unwrap_or_else(|| {
            if network.links.is_empty() {
                return quantile(network.nodes.iter().map(|node| 2.0 * radius(node) + visible).collect(), SUITED_SHARE);
            }
            let shortest =
                SHORTEST_SUITED * quantile(network.links.iter().map(|link| link.length).collect(), SUITED_SHARE);
            let needs = network.links.iter().map(|link| need(link) / link.length.max(shortest).min(1.0));
            quantile(needs.collect(), SUITED_SHARE)
        });

        let mut springs = Vec::with_capacity(network.links.len());
        for link in &network.links {
            let length = link.length.max(need(link) / (TOLERATED_NEED * least)).min(LONGEST_LINK);
            let borders = LENGTH_OF_BORDER * borders_between(network, link.from, link.to) as f64;
            springs.push(NetworkSpring { from: link.from, to: link.to, length: length + borders });
        }
        let mut members = vec![0.0_f64; network.nodes.len()];
        for node in network.nodes.iter().filter(|node| node.parent != NONE && !node.is_group) {
            members[node.parent] += 1.0;
        }
        for group in network.groups().filter(|&group| network.nodes[group].parent != NONE) {
            members[network.nodes[group].parent] += members[group];
        }
        for (index, node) in network.nodes.iter().enumerate().filter(|(_, node)| node.parent != NONE) {
            springs.push(NetworkSpring {
                from: index,
                to: node.parent,
                length: GROUP_RADIUS * members[node.parent].sqrt(),
            });
        }
        Self { springs, least }
    }

    /// The edge length at which to draw `places`.
    pub fn scale(&self, network: &Network, places: &[Point], settings: &NetworkSettings) -> f64 {
        let uncrowded = |limit: f64| uncrowded_scale(network, places, settings.node_gap, self.least, limit);
        if settings.edge_length.is_some() {
            return uncrowded(TIGHT);
        }
        if let Some(scale) = self.earlier_scale(network) {
            return scale.max(self.least);
        }
        let airy = uncrowded((places.len() as f64 * CROWDING_PER_NODE).min(TIGHT));
        let Some(canvas) = settings.canvas else { return airy };
        let extent = Rect::around(places.iter().copied());
        let at_centres = Rect::around(network.nodes.iter().map(|node| [node.room.width, node.room.height]));
        let across = (canvas.width - at_centres.right()).max(0.0) / extent.width.max(1.0);
        let down = (canvas.height - at_centres.bottom()).max(0.0) / extent.height.max(1.0);
        if across.min(down) >= airy { airy } else { across.min(down).max(uncrowded(TIGHT)) }
    }

    /// The usual edge length between nodes that are held, if there are enough such edges to tell.
    fn earlier_scale(&self, network: &Network) -> Option<f64> {
        /// One node that was dragged far away must not set the length of all edges.
        const FEWEST: usize = 3;
        let mut scales = Vec::new();
        for spring in &self.springs {
            let (from, to) = (&network.nodes[spring.from], &network.nodes[spring.to]);
            if from.is_anchored() && to.is_anchored() {
                scales.push(distance(from.anchor, to.anchor) / spring.length);
            }
        }
        (scales.len() >= FEWEST).then(|| quantile(scales, 0.5))
    }
}

/// How far an edge runs within a node's room, on average over all directions.
fn radius(node: &NetworkNode) -> f64 {
    (node.room.width + node.room.height) / 4.0
}

/// There must be at least one value, and the share must be less than 1.
fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.shared_sort_by(f64::total_cmp);
    values[(share * values.len() as f64) as usize]
}

fn borders_between(network: &Network, mut from: usize, mut to: usize) -> usize {
    let nodes = &network.nodes;
    let mut borders = 0;
    while nodes[from].parent != nodes[to].parent && borders < MOST_BORDERS {
        if nodes[from].depth >= nodes[to].depth {
            from = nodes[from].parent;
        } else {
            to = nodes[to].parent;
        }
        borders += 1;
    }
    borders
}

/// The least scale, from `least` upwards, at which the drawing's crowding is within `limit`.
fn uncrowded_scale(network: &Network, places: &[Point], gap: f64, least: f64, limit: f64) -> f64 {
    let plain: Vec<usize> = (0..places.len()).filter(|&node| !network.nodes[node].is_group).collect();
    let rooms_at = |scale: f64| -> Vec<Rect> {
        let room = |node: usize| Rect::centred(places[node].map(|at| at * scale), network.nodes[node].room);
        plain.iter().map(|&node| room(node).padded(gap / 2.0, gap / 2.0)).collect()
    };
    // At this scale all nodes would fit round one. Those that overlap even then share a place, and no scale parts them.
    let area: f64 = rooms_at(0.0).iter().map(|room| room.width * room.height).sum();
    let largest = least.max(area.sqrt());

    let mut scale = least;
    let mut pairs = Vec::new();
    // Once all the pairs that overlap are known, a larger scale adds none.
    let mut has_all_pairs = false;
    while scale < largest {
        let rooms = rooms_at(scale);
        if !has_all_pairs {
            pairs.clear();
            has_all_pairs = Buckets::new(&rooms).overlapping(|a, b| pairs.push([a, b]));
        }
        let crowding = crowding(&rooms, &pairs);
        if crowding <= limit {
            return scale;
        }
        scale *= growth(crowding, limit, has_all_pairs);
    }
    largest
}

/// The factor to the next scale that is tried. Steps are small only near the end, where a large one would overshoot.
fn growth(crowding: f64, limit: f64, has_all_pairs: bool) -> f64 {
    /// Rooms that are covered this many times are still too crowded at twice the scale.
    const HEAPED: f64 = 6.0;
    if crowding > HEAPED {
        2.0
    } else if crowding > 4.0 * limit || !has_all_pairs {
        1.25
    } else {
        1.05
    }
}

/// How many times a room is covered by others. It is the root of the mean square, so that a dense core counts for more
/// than its share of the nodes: there it is that boxes get jammed.
fn crowding(rooms: &[Rect], overlapping: &[[usize; 2]]) -> f64 {
    let mut covers = vec![0.0; rooms.len()];
    for &[a, b] in overlapping {
        let common = common_area(&rooms[a], &rooms[b]);
        if common > 0.0 {
            for node in [a, b] {
                covers[node] += common / (rooms[node].width * rooms[node].height);
            }
        }
    }
    (covers.iter().map(|cover| cover * cover).sum::<f64>() / rooms.len() as f64).sqrt()
}

fn common_area(a: &Rect, b: &Rect) -> f64 {
    let width = a.right().min(b.right()) - a.x.max(b.x);
    let height = a.bottom().min(b.bottom()) - a.y.max(b.y);
    width.max(0.0) * height.max(0.0)
}
