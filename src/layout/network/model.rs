//! A network as the phases see it: boxes, and the links between them. It knows nothing of the request.

use crate::geometry::{Point, Rect, Size, round2};
use crate::layout::group_box;
use crate::support::lists::{Lists, NONE};
use crate::support::sort::SharedSort;

/// Bounds on the length of a link, in edge lengths. Beyond them, some edges would be too short to see.
pub const SHORTEST_LINK: f64 = 0.01;
pub const LONGEST_LINK: f64 = 1000.0;

/// How firmly a node is held in its place. Of two that meet, the firmer stays.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hold {
    #[default]
    Free,
    /// It was in the earlier drawing, and moves only to make way.
    Kept,
    Pinned,
}

#[derive(Clone, Copy)]
pub struct NetworkNode {
    /// Of its own box. That of a group is the size of its title.
    pub size: Size,
    /// What it takes with its loops and its outer label, round the same centre.
    pub room: Size,
    /// The group that it is in, or `NONE`.
    pub parent: usize,
    /// How many groups it is in.
    pub depth: usize,
    /// It is a group that has members. An empty one is placed like any node.
    pub is_group: bool,
    /// That of a group is the firmest among its members.
    pub hold: Hold,
    /// Where its centre is held. It means nothing for a group, or for a node that is free.
    pub anchor: Point,
}

impl NetworkNode {
    pub fn is_anchored(&self) -> bool {
        self.hold != Hold::Free && !self.is_group
    }

    /// The nearest centre at which its corner has only the two decimals of a drawing.
    pub fn snapped(&self, [x, y]: Point) -> Point {
        let Size { width, height } = self.size;
        [round2(x - width / 2.0) + width / 2.0, round2(y - height / 2.0) + height / 2.0]
    }
}

/// All the edges between two different nodes, whichever way they point.
#[derive(Clone, Copy, Default)]
pub struct NetworkLink {
    pub from: usize,
    pub to: usize,
    /// As a multiple of the edge length.
    pub length: f64,
    /// What the labels of its edges take between the two nodes.
    pub labels: Size,
}

impl NetworkLink {
    pub fn other_end(&self, node: usize) -> usize {
        if node == self.from { self.to } else { self.from }
    }
}

#[derive(Clone, Copy)]
pub struct NetworkSettings {
    pub node_gap: f64,
    /// `None` leaves it to the layout.
    pub edge_length: Option<f64>,
    pub canvas: Option<Size>,
    /// Edges will be routed along the axes.
    pub is_orthogonal: bool,
}

impl NetworkSettings {
    /// The shape that a drawing should have. Without a canvas it is that of a figure on a page or a slide.
    pub fn shape(&self) -> Size {
        self.canvas.unwrap_or(Size::new(4.0, 3.0))
    }
}

pub struct Network {
    pub nodes: Vec<NetworkNode>,
    pub links: Vec<NetworkLink>,
    /// The nodes that are in a group or are one, with the most deeply nested first.
    nested: Vec<usize>,
}

impl Network {
    pub fn new(nodes: Vec<NetworkNode>, links: Vec<NetworkLink>) -> Self {
        let is_nested = |node: &usize| nodes[*node].is_group || nodes[*node].parent != NONE;
        let mut nested: Vec<usize> = (0..nodes.len()).filter(is_nested).collect();
        nested.shared_sort_by(|&a, &b| nodes[b].depth.cmp(&nodes[a].depth));
        let mut network = Self { nodes, links, nested };
        for &node in &network.nested {
            let NetworkNode { parent, hold, .. } = network.nodes[node];
            if parent != NONE {
                network.nodes[parent].hold = network.nodes[parent].hold.max(hold);
            }
        }
        network
    }

    /// Whether it is small enough to be read edge by edge, so that single crossings and slants matter.
    pub fn is_small(&self) -> bool {
        const MOST_LINKS: usize = 150;
        self.links.len() <= MOST_LINKS
    }

    /// Each before the group that it is in.
    pub fn groups(&self) -> impl Iterator<Item = usize> {
        self.nested.iter().copied().filter(|&node| self.nodes[node].is_group)
    }

    /// Each node's room, and each group's box round its members.
    pub fn rooms(&self, centres: &[Point]) -> Vec<Rect> {
        let mut rooms: Vec<Rect> =
            self.nodes.iter().zip(centres).map(|(node, &centre)| Rect::centred(centre, node.room)).collect();
        if self.nested.is_empty() {
            return rooms;
        }
        let mut around_members: Vec<Option<Rect>> = vec![None; rooms.len()];
        for &index in &self.nested {
            let node = &self.nodes[index];
            if let Some(inside) = around_members[index] {
                rooms[index] = group_box::around(inside, node.size);
            }
            if node.parent != NONE {
                widen(&mut around_members[node.parent], &rooms[index]);
            }
        }
        rooms
    }

    /// For each group, the least box that holds the rooms of its members.
    pub fn around_members(&self, rooms: &[Rect]) -> Vec<Option<Rect>> {
        let mut around_members = vec![None; rooms.len()];
        for (node, room) in self.nodes.iter().zip(rooms).filter(|(node, _)| node.parent != NONE) {
            widen(&mut around_members[node.parent], room);
        }
        around_members
    }

    /// Moves each node by its own shift, and by those of all groups that it is in.
    pub fn shift(&self, centres: &mut [Point], mut shifts: Vec<Point>) {
        for &node in self.nested.iter().rev() {
            let parent = self.nodes[node].parent;
            if parent != NONE {
                shifts[node] = [shifts[node][0] + shifts[parent][0], shifts[node][1] + shifts[parent][1]];
            }
        }
        for (centre, [right, down]) in centres.iter_mut().zip(shifts) {
            *centre = [centre[0] + right, centre[1] + down];
        }
    }

    /// For each node, the numbers of its links.
    pub fn links_by_node(&self) -> Lists {
        let ends = self.links.iter().enumerate().flat_map(|(index, link)| [(link.from, index), (link.to, index)]);
        Lists::group(self.nodes.len(), ends)
    }
}

fn widen(around: &mut Option<Rect>, room: &Rect) {
    *around = Some(around.map_or(*room, |around| around.union(room)));
}
