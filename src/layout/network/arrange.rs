//! Places each component by itself, and packs them.
//!
//! Guarantees: those of `settle`, for the whole network. Components with a node that is held stay in its coordinates,
//! and the others are packed beside them.

use super::component::Placer;
use super::distances::{NetworkSpring, ShortestPaths};
use super::model::{Hold, Network, NetworkLink, NetworkNode, NetworkSettings};
use crate::geometry::{Point, Rect, Size};
use crate::layout::box_rows::{PackedBoxes, within_width};
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::lists::{Lists, NONE};
use crate::support::sort::SharedSort;

/// Components stand this many times `nodeGap` apart, and at least this far, so that they read as separate.
const AIRINESS: f64 = 2.0;
const LEAST_GAP: f64 = 4.0;
/// Widths are tried for the packing that grow by this factor, from that at which it would have its shape with no waste.
const WIDTH_STEP: f64 = 1.08;
const WIDTH_STEPS: usize = 12;

/// Each node's centre.
pub fn arrange(network: &Network, settings: NetworkSettings, budget: &Budget) -> Result<Vec<Point>, Error> {
    let placer = Placer { settings, all_nodes: network.nodes.len(), budget };
    let mut cutter = NetworkCutter::new(network);
    let mut centres = vec![[0.0; 2]; network.nodes.len()];
    let mut held = Vec::new();
    let mut loose = Vec::new();
    for members in components(network) {
        let component = cutter.part(&members);
        let mut placed = placer.rough(&component)?;
        let is_held = component.nodes.iter().any(|node| node.hold != Hold::Free);
        if !is_held {
            placer.finish(&component, &mut placed);
        }
        for (&node, &centre) in members.iter().zip(&placed) {
            centres[node] = centre;
        }
        if is_held {
            held.extend(members);
        } else {
            loose.push(LooseComponent { members, extent: extent(&component, &placed) });
        }
    }

    let gap = (AIRINESS * settings.node_gap).max(LEAST_GAP).ceil();
    let mut corner = [0.0; 2];
    // Components that are held may reach into each other, so they are finished together.
    if !held.is_empty() {
        let together = cutter.part(&held);
        let mut placed: Vec<Point> = held.iter().map(|&node| centres[node]).collect();
        placer.finish(&together, &mut placed);
        for (&node, &centre) in held.iter().zip(&placed) {
            centres[node] = centre;
        }
        let extent = extent(&together, &placed);
        corner = [extent.right() + gap, extent.y];
    }

    let sizes: Vec<Size> = loose.iter().map(|component| component.extent.size()).collect();
    for (LooseComponent { members, extent }, [x, y]) in
        loose.into_iter().zip(pack(&sizes, gap, settings.shape()).corners)
    {
        for node in members {
            centres[node][0] += corner[0] + x - extent.x;
            centres[node][1] += corner[1] + y - extent.y;
        }
    }
    Ok(centres)
}

struct LooseComponent {
    members: Vec<usize>,
    extent: Rect,
}

/// The nodes of each, in their order. The largest come first, so that they get the budget and the best places.
fn components(network: &Network) -> Vec<Vec<usize>> {
    let mut springs: Vec<NetworkSpring> =
        network.links.iter().map(|link| NetworkSpring { from: link.from, to: link.to, length: 1.0 }).collect();
    for (index, node) in network.nodes.iter().enumerate().filter(|(_, node)| node.parent != NONE) {
        springs.push(NetworkSpring { from: index, to: node.parent, length: 1.0 });
    }
    let mut components = ShortestPaths::new(network.nodes.len(), &springs).components();
    components.shared_sort_by(|a, b| b.len().cmp(&a.len()));
    components
}

/// Makes networks of whole components, each in time that depends only on its size.
struct NetworkCutter<'a> {
    whole: &'a Network,
    links_by_node: Lists,
    /// Each node's number in the last part that it was in.
    numbers: Vec<usize>,
}

impl<'a> NetworkCutter<'a> {
    fn new(whole: &'a Network) -> Self {
        Self { whole, links_by_node: whole.links_by_node(), numbers: vec![NONE; whole.nodes.len()] }
    }

    fn part(&mut self, members: &[usize]) -> Network {
        for (number, &node) in members.iter().enumerate() {
            self.numbers[node] = number;
        }
        let mut nodes = Vec::with_capacity(members.len());
        let mut links = Vec::new();
        for &index in members {
            let node = self.whole.nodes[index];
            let parent = if node.parent == NONE { NONE } else { self.numbers[node.parent] };
            nodes.push(NetworkNode { parent, ..node });
            for link in self.links_by_node[index].iter().map(|&link| self.whole.links[link]) {
                if link.from == index {
                    links.push(NetworkLink { from: self.numbers[link.from], to: self.numbers[link.to], ..link });
                }
            }
        }
        Network::new(nodes, links)
    }
}

/// In whole units, so that moving a component keeps its two decimals.
fn extent(network: &Network, centres: &[Point]) -> Rect {
    let [low, high] = Rect::around(network.rooms(centres).iter().flat_map(Rect::corners)).corners();
    Rect::around([low.map(f64::floor), high.map(f64::ceil)])
}

/// The packing that fills `shape` best.
fn pack(sizes: &[Size], gap: f64, shape: Size) -> PackedBoxes {
    let gaps = Size::new(gap, gap);
    let area: f64 = sizes.iter().map(|size| (size.width + gap) * (size.height + gap)).sum();
    let widest = sizes.iter().map(|size| size.width).fold(0.0, f64::max);
    let shrinking = |packed: &PackedBoxes| (packed.size.width / shape.width).max(packed.size.height / shape.height);
    let mut width = widest.max((area * shape.width / shape.height).sqrt() - gap);
    let mut best = within_width(sizes, gaps, width);
    for _ in 0..WIDTH_STEPS {
        width *= WIDTH_STEP;
        let packed = within_width(sizes, gaps, width);
        if shrinking(&packed) < shrinking(&best) {
            best = packed;
        }
    }
    best
}
