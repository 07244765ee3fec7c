//! Mends what stress is blind to, by moving one node at a time a short way: it takes nodes off edges that are not
//! theirs, and edges off the titles of groups. In a small drawing it also undoes crossings.
//!
//! Needs: a valid drawing.
//! Guarantees: it is valid after every move. Only free nodes move, and no group grows.

use super::buckets::Buckets;
use super::model::{Hold, Network, NetworkLink, NetworkNode, NetworkSettings};
use super::push::gap_for_edge;
use super::segments;
use super::settle::LEAST_GAP;
use crate::geometry::spatial::cuts;
use crate::geometry::{Point, Rect, Size, between};
use crate::layout::group_box;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::{Lists, NONE};
use crate::support::random::Random;
use crate::support::sort::SharedSort;

/// An edge that passes a node more closely than this may be taken to end there.
const CLEARANCE: f64 = 6.0;
/// The places that are tried for a node in each round, and the most rounds.
const TRIES: usize = 12;
const ROUNDS: usize = 30;
/// The work that this phase is worth: so much for any graph, and so much more for each node.
const WORK: usize = 400_000;
const WORK_PER_NODE: usize = 1500;
/// Where links pass more nodes than this on average, moving a node off one only moves it onto another.
const MOST_PASSED_PER_LINK: usize = 40;

// What each flaw costs. An edge through a node costs 1, and up to `COST_OF_DEPTH` more.
const COST_OF_DEPTH: f64 = 0.3;
const COST_OF_GRAZE: f64 = 0.4;
const COST_OF_CROSSING: f64 = 0.3;
const COST_OF_SHORT_EDGE: f64 = 0.7;
/// For a move of the whole reach. It grows as the square, as stress does.
const COST_OF_MOVE: f64 = 0.3;

/// `all_nodes` counts those of all components, which share the work that any graph is worth.
pub fn clear(
    network: &Network,
    centres: &mut [Point],
    settings: &NetworkSettings,
    all_nodes: usize,
    random: &mut Random,
    budget: &Budget,
) {
    let allowance = centres.len() * (WORK / all_nodes + WORK_PER_NODE);
    // Wherever the search stops, the drawing is valid.
    let _ = budget.allowing(allowance as u64, |budget| {
        budget.spend(network.nodes.len() + network.links.len())?;
        Clearing::new(network, centres, settings).ok_or(Stop)?.search(random, budget)
    });
}

struct Clearing<'a> {
    network: &'a Network,
    settings: &'a NetworkSettings,
    centres: &'a mut [Point],
    /// Where the nodes were at first. None goes further from there than the reach.
    homes: Vec<Point>,
    reach: f64,
    rooms: Vec<Rect>,
    /// What edges should keep off: the box of a node, or the title of a group.
    obstacles: Vec<Rect>,
    /// For each group, what its members must stay within.
    insides: Vec<Option<Rect>>,
    /// For each node: the nodes and groups that it could come too near to, its own links, and those that could pass it.
    rivals: Lists,
    own_links: Lists,
    passing_links: Lists,
    /// For each link, the nodes that it could pass.
    passed_nodes: Lists,
    /// The work that is not yet booked.
    work: usize,
}

impl<'a> Clearing<'a> {
    /// `None` if the drawing is too dense to be helped.
    fn new(network: &'a Network, centres: &'a mut [Point], settings: &'a NetworkSettings) -> Option<Self> {
        let nodes = &network.nodes;
        let plain = nodes.iter().filter(|node| !node.is_group);
        let sides: f64 = plain.clone().map(|node| node.room.width.min(node.room.height)).sum();
        // That is enough to get round a typical node.
        let reach = sides / plain.count() as f64 + settings.node_gap.max(CLEARANCE);
        let rooms = network.rooms(centres);
        // The 1 covers the rounding of places.
        let margin = reach + settings.node_gap / 2.0 + 1.0;
        let ranges: Vec<Rect> = rooms.iter().map(|room| room.padded(margin, margin)).collect();
        let buckets = Buckets::new(&ranges);

        let mut pairs = Vec::new();
        if !buckets.overlapping(|a, b| pairs.extend([(a, b), (b, a)])) {
            return None;
        }
        let is_rival = |&(a, b): &(usize, usize)| nodes[a].parent == nodes[b].parent || !nodes[b].is_group;
        let rivals = Lists::group(nodes.len(), pairs.into_iter().filter(is_rival));

        let mut obstacles = Vec::with_capacity(nodes.len());
        for (index, node) in nodes.iter().enumerate() {
            let title = group_box::title_of(&rooms[index], node.size);
            obstacles.push(if node.is_group { title } else { Rect::centred(centres[index], node.size) });
        }
        let mut passed_nodes = Lists::new();
        let mut last_link = vec![NONE; nodes.len()];
        let mut passed = Vec::new();
        for (index, link) in network.links.iter().enumerate() {
            let line = [centres[link.from], centres[link.to]];
            if !ends_at_group(network, link) {
                buckets.along(line, |node| {
                    let is_new = std::mem::replace(&mut last_link[node], index) != index;
                    let is_other = node != link.from && node != link.to;
                    let is_seen = obstacles[node].width > 0.0 || !nodes[node].is_group;
                    if is_new && is_other && is_seen && cuts(line, &obstacles[node].padded(margin, margin)) {
                        passed.push(node);
                    }
                });
            }
            passed_nodes.push(passed.drain(..));
            if passed_nodes.items().len() > MOST_PASSED_PER_LINK * network.links.len() {
                return None;
            }
        }
        let passes =
            passed_nodes.iter().enumerate().flat_map(|(link, nodes)| nodes.iter().map(move |&node| (node, link)));
        let passing_links = Lists::group(nodes.len(), passes);

        Some(Self {
            network,
            settings,
            homes: centres.to_vec(),
            centres,
            reach,
            insides: network.around_members(&rooms),
            rooms,
            obstacles,
            rivals,
            own_links: network.links_by_node(),
            passing_links,
            passed_nodes,
            work: 0,
        })
    }

    fn search(&mut self, random: &mut Random, budget: &Budget) -> Result<(), Stop> {
        /// Places are tried at random, so a round without a move does not yet mean that there is none.
        const IDLE_ROUNDS: usize = 4;
        let nodes = &self.network.nodes;
        let mut movable: Vec<usize> =
            (0..nodes.len()).filter(|&node| nodes[node].hold == Hold::Free && !nodes[node].is_group).collect();
        // Nodes with few links are the quickest to move and disturb least, so they go first.
        movable.shared_sort_by_key(|&node| self.own_links[node].len());
        let mut idle_rounds = 0;
        for _ in 0..ROUNDS {
            idle_rounds += 1;
            for &node in &movable {
                if self.improve(node, random) {
                    idle_rounds = 0;
                }
                budget.spend(std::mem::take(&mut self.work))?;
            }
            if idle_rounds == IDLE_ROUNDS {
                break;
            }
        }
        Ok(())
    }

    /// Moves the node to the best of a few places, if that is better. Returns whether it has moved.
    fn improve(&mut self, node: usize, random: &mut Random) -> bool {
        let (start, home) = (self.centres[node], self.homes[node]);
        let mut least = self.cost(node, start, f64::INFINITY);
        let flaws = least - self.cost_of_move(node, start);
        let mut places = Vec::new();
        if flaws > 0.0 {
            for attempt in 1..=TRIES {
                let radius = self.reach * attempt as f64 / TRIES as f64;
                places.push(start.map(|at| at + radius * (2.0 * random.fraction() - 1.0)));
            }
        }
        if start != home {
            places.extend([home, between(start, home, random.fraction())]);
        }

        let mut best = start;
        for place in places {
            let place = self.network.nodes[node].snapped(place);
            if self.cost_of_move(node, place) < least && self.is_allowed(node, place) {
                let cost = self.cost(node, place, least);
                if cost < least {
                    least = cost;
                    best = place;
                }
            }
        }
        self.centres[node] = best;
        self.rooms[node] = Rect::centred(best, self.network.nodes[node].room);
        self.obstacles[node] = Rect::centred(best, self.network.nodes[node].size);
        best != start
    }

    fn is_allowed(&mut self, node: usize, place: Point) -> bool {
        self.work += self.rivals[node].len();
        let NetworkNode { room, parent, .. } = self.network.nodes[node];
        let room = Rect::centred(place, room);
        let is_in_reach = (0..2).all(|axis| (place[axis] - self.homes[node][axis]).abs() <= self.reach);
        let is_in_group = parent == NONE
            || self.insides[parent].is_some_and(|inside| room.corners().into_iter().all(|at| inside.contains(at)));
        let gap = self.settings.node_gap.max(LEAST_GAP);
        let with_gap = room.padded(gap, gap);
        is_in_reach && is_in_group && !self.rivals[node].iter().any(|&rival| with_gap.overlaps(&self.rooms[rival]))
    }

    fn cost_of_move(&self, node: usize, [x, y]: Point) -> f64 {
        let [right, down] = [x - self.homes[node][0], y - self.homes[node][1]];
        COST_OF_MOVE * (right * right + down * down) / (self.reach * self.reach)
    }

    /// All that depends on where the node is. Counting stops once the cost is `enough`.
    fn cost(&mut self, node: usize, place: Point, enough: f64) -> f64 {
        let Network { nodes, links, .. } = self.network;
        let mut cost = self.cost_of_move(node, place);
        self.work += self.passing_links[node].len();
        for &link in &self.passing_links[node] {
            let line = [self.centres[links[link].from], self.centres[links[link].to]];
            cost += cost_of_passing(line, place, nodes[node].size);
        }
        for &link in self.own_links[node].iter().filter(|&&link| !ends_at_group(self.network, &links[link])) {
            if cost >= enough {
                return cost;
            }
            self.work += 1 + self.passed_nodes[link].len();
            let other = links[link].other_end(node);
            let line = [place, self.centres[other]];
            for &passed in &self.passed_nodes[link] {
                cost += cost_of_passing(line, self.obstacles[passed].centre(), self.obstacles[passed].size());
            }
            let gap = gap_for_edge(links[link].labels, self.settings);
            if Rect::centred(place, nodes[node].room).padded(gap.width, gap.height).overlaps(&self.rooms[other]) {
                cost += COST_OF_SHORT_EDGE;
            }
        }
        if self.network.is_small() && cost < enough {
            cost += COST_OF_CROSSING * self.crossings(node, place) as f64;
        }
        cost
    }

    /// Of the node's links with all others.
    fn crossings(&mut self, node: usize, place: Point) -> usize {
        let links = &self.network.links;
        let mut count = 0;
        for &own in &self.own_links[node] {
            self.work += links.len() / 2;
            let other = links[own].other_end(node);
            for link in links {
                let is_unrelated = link.from != node && link.to != node && link.from != other && link.to != other;
                let line = [self.centres[link.from], self.centres[link.to]];
                count += usize::from(is_unrelated && segments::cross([place, self.centres[other]], line));
            }
        }
        count
    }
}

fn ends_at_group(network: &Network, link: &NetworkLink) -> bool {
    network.nodes[link.from].is_group || network.nodes[link.to].is_group
}

/// What it costs that a line runs through or close by a box.
#[inline(always)]
fn cost_of_passing([from, to]: [Point; 2], centre: Point, size: Size) -> f64 {
    let [half_width, half_height] = [size.width / 2.0, size.height / 2.0];
    let [x, y] = [to[0] - from[0], to[1] - from[1]];
    // Both are distances at a right angle to the line, times its length.
    let aside = (x * (centre[1] - from[1]) - y * (centre[0] - from[0])).abs();
    let covered = x.abs() * half_height + y.abs() * half_width;
    let beyond = aside - covered;
    let squared_length = x * x + y * y;
    if beyond > 0.0 && beyond * beyond >= CLEARANCE * CLEARANCE * squared_length {
        return 0.0;
    }
    let along = x * (centre[0] - from[0]) + y * (centre[1] - from[1]);
    if along <= 0.0 || along >= squared_length {
        0.0
    } else if beyond >= 0.0 {
        COST_OF_GRAZE * (1.0 - beyond / (CLEARANCE * squared_length.sqrt()))
    } else {
        1.0 - COST_OF_DEPTH * beyond / covered
    }
}
