//! A* over the mesh, for one edge. A state is a slot on the arm by which a vertex is reached.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ends::End;
use super::mesh::{Mesh, NO_VERTEX, axis_of, opposite};
use super::scene::Scene;
use super::tracks::{MeshPath, Step, Tracks};
use crate::geometry::{Point, Rect, Side};

// What each costs, in units of length.
const BEND: f32 = 45.0;
pub const CROSSING: u32 = 220;
/// A bend right before an arrowhead, among other edges.
const LATE_TURN: f32 = 35.0;
/// For each unit along each other route. It spreads routes over the channels that are free.
const COMPANY: f32 = 0.02;
/// A group's border that the edge has no reason to cross.
const TRESPASS: f32 = 3000.0;
/// Running along an unrelated route where neither can be nudged aside.
const OVERLAP: f32 = 3000.0;
/// At a vertex with more segments than this, slots are not compared, and a route stays on the outside.
const CROWD: usize = 96;

/// A way to meet a node: a vertex on its ring, and the arm that leads from there to the node.
#[derive(Clone, Copy)]
pub struct Terminal {
    pub vertex: u32,
    pub arm: usize,
    pub side: Side,
    pub cost: f32,
    /// What it costs more if the side is full: beside an end that it may merge with, and otherwise.
    pub crowding: [f32; 2],
    pub is_fixed: bool,
    /// Its side has other ends.
    pub is_shared: bool,
}

pub struct Query<'a> {
    pub edge: usize,
    pub terminals: [&'a [Terminal]; 2],
    /// A path that costs this much is of no use.
    pub bound: u32,
    /// Above 1, the search is quicker and its path may cost that much more.
    pub haste: f32,
}

#[derive(Clone, Copy)]
struct State {
    cost: f32,
    crossings: u32,
    parent: u32,
    vertex: u32,
    arm: u8,
    /// It is on the first segment from a port.
    is_rigid: bool,
    is_done: bool,
    slot: u32,
}

const UNSEEN: State = State {
    cost: f32::MAX,
    crossings: 0,
    parent: NO_VERTEX,
    vertex: 0,
    arm: 0,
    is_rigid: false,
    is_done: false,
    slot: 0,
};

pub struct Search<'a> {
    scene: &'a Scene,
    mesh: &'a Mesh,
    /// For each vertex and arm: the search that reached it last, and its first state in that.
    first_states: Vec<[(u32, u32); 4]>,
    number: u32,
    states: Vec<State>,
    queue: BinaryHeap<Reverse<u64>>,
    /// For each edge, at the vertex in side: the last walk that met it, and the arms that it is on.
    marks: Vec<(u32, u8, bool)>,
    walk: u32,
    moves: Vec<(usize, u32, u32)>,
    /// Steps in all searches.
    pub work: usize,
}

impl<'a> Search<'a> {
    pub fn new(scene: &'a Scene, mesh: &'a Mesh) -> Self {
        let (first_states, marks) = (vec![[(0, 0); 4]; mesh.vertices.len()], vec![(0, 0, false); scene.ends.len()]);
        Self {
            scene,
            mesh,
            first_states,
            number: 0,
            states: Vec::new(),
            queue: BinaryHeap::new(),
            marks,
            walk: 0,
            moves: Vec::new(),
            work: 0,
        }
    }

    /// The cheapest path, and its cost with its crossings.
    pub fn run(&mut self, tracks: &Tracks, query: &Query) -> Option<(MeshPath, u32)> {
        let (mesh, ends, [starts, goals]) = (self.mesh, &self.scene.ends[query.edge], query.terminals);
        let regions = if mesh.regions.is_empty() { Vec::new() } else { self.scene.regions(query.edge) };
        let target =
            Rect::around(goals.iter().map(|goal| mesh.vertices[goal.vertex as usize].point)).padded(0.005, 0.005);
        let rigid_goals: Vec<&Terminal> = goals.iter().filter(|goal| goal.is_fixed).collect();
        self.number += 1;
        self.states.clear();
        self.queue.clear();
        for start in starts {
            let list = tracks.on(start.vertex, start.arm);
            for slot in slots(list).filter(|&slot| start.is_fixed || !is_walled(tracks, list, slot)) {
                let cost = start.cost + self.crowding(tracks, start, slot, &ends[0]);
                let state = State {
                    cost,
                    vertex: start.vertex,
                    arm: start.arm as u8,
                    slot: slot as u32,
                    is_rigid: start.is_fixed,
                    ..UNSEEN
                };
                self.offer(tracks, state, &target, query);
            }
        }

        // The cheapest way to the target so far: its cost, its crossings, its last state and its last step.
        let (mut best, mut bound): (Option<(u32, u32, Step, Side)>, f32) = (None, query.bound as f32);
        while let Some(Reverse(key)) = self.queue.pop() {
            let number = !(key as u32);
            let state = self.states[number as usize];
            if f32::from_bits((key >> 32) as u32) >= bound {
                break;
            } else if std::mem::replace(&mut self.states[number as usize].is_done, true) {
                continue;
            }
            let (vertex, entry) = (mesh.vertices[state.vertex as usize], usize::from(state.arm));
            self.find_moves(tracks, &state);
            self.work += 1 + self.moves.len();
            let is_near = target.contains(vertex.point);
            for place in 0..self.moves.len() {
                let (arm, slot, crossed) = self.moves[place];
                let (is_straight, list) = (arm == opposite(entry), tracks.on(state.vertex, arm));
                let mut cost = state.cost + (crossed * CROSSING) as f32 + if is_straight { 0.0 } else { BEND };
                let (is_rigid, crossings) = (state.is_rigid && is_straight, state.crossings + crossed);
                let is_walled = is_walled(tracks, list, slot as usize);
                if let Some(goal) =
                    goals.iter().filter(|_| is_near).find(|goal| (goal.vertex, goal.arm) == (state.vertex, arm))
                {
                    let cost = cost + goal.cost + self.crowding(tracks, goal, slot as usize, &ends[1]);
                    let cost = cost + if goal.is_shared && !is_straight { LATE_TURN } else { 0.0 };
                    if cost < bound && (goal.is_fixed || !is_walled) {
                        (best, bound) = (
                            Some((
                                crossings,
                                number,
                                Step { vertex: state.vertex, arm, slot: slot as usize },
                                goal.side,
                            )),
                            cost,
                        );
                    }
                }
                let Some(next) = mesh.vertices.get(vertex.next[arm] as usize).filter(|_| !is_walled) else { continue };
                let axis = axis_of(arm);
                cost += (next.point[axis] - vertex.point[axis]).abs() as f32 * (1.0 + COMPANY * list.len() as f32);
                if !list.is_empty() {
                    let leads_to_port = |goal: &&Terminal| {
                        goal.arm == arm && mesh.vertices[goal.vertex as usize].point[1 - axis] == vertex.point[1 - axis]
                    };
                    if (is_rigid || rigid_goals.iter().any(leads_to_port))
                        && self.has_rigid_stranger(tracks, list, ends)
                    {
                        cost += OVERLAP;
                    }
                }
                if let Some((&here, &there)) =
                    mesh.regions.get(state.vertex as usize).zip(mesh.regions.get(vertex.next[arm] as usize))
                {
                    let place = |region: usize| regions.iter().position(|&own| own == region);
                    if here != there && (place(there).is_none() || place(there) < place(here)) {
                        cost += TRESPASS;
                    }
                }
                let reached = State {
                    cost,
                    crossings,
                    parent: number,
                    vertex: vertex.next[arm],
                    arm: opposite(arm) as u8,
                    slot,
                    is_rigid,
                    is_done: false,
                };
                self.offer(tracks, reached, &target, query);
            }
        }
        let (crossings, last, step, side) = best?;
        Some((self.path(last, (step, side), starts, bound as u32 - crossings * CROSSING), bound as u32))
    }

    #[inline]
    fn offer(&mut self, tracks: &Tracks, state: State, target: &Rect, query: &Query) {
        let rest = rest(self.mesh.vertices[state.vertex as usize].point, opposite(state.arm.into()), target);
        if state.cost + rest >= query.bound as f32 {
            return;
        }
        let first = &mut self.first_states[state.vertex as usize][usize::from(state.arm)];
        let count = tracks.on(state.vertex, state.arm.into()).len() + 1;
        if first.0 != self.number {
            *first = (self.number, self.states.len() as u32);
            self.states.resize(self.states.len() + count.min(CROWD + 1), UNSEEN);
        }
        let number = first.1 + state.slot.min(CROWD as u32);
        let known = &mut self.states[number as usize];
        if state.cost < known.cost && !known.is_done {
            *known = state;
            // Floats that are not negative order like their bits. Of equal ones, the latest is nearest to the target.
            self.queue.push(Reverse(u64::from((state.cost + query.haste * rest).to_bits()) << 32 | u64::from(!number)));
        }
    }

    /// Each slot that a state can go on to, as its arm, its number and the routes that are crossed on the way.
    #[inline]
    fn find_moves(&mut self, tracks: &Tracks, state: &State) {
        let (vertex, entry) = (state.vertex, usize::from(state.arm));
        self.moves.clear();
        let lists =
            if tracks.is_unused(vertex) { [&[][..]; 4] } else { [0, 1, 2, 3].map(|arm| tracks.on(vertex, arm)) };
        let count: usize = lists.iter().map(|list| list.len()).sum();
        if count == 0 || count > CROWD {
            return self.moves.extend((1..4).map(|turn| ((entry + turn) % 4, 0, 0)));
        }
        self.walk += 1;
        let edge_of = |segment: u32| tracks.segments[segment as usize].edge as usize;
        for (arm, list) in lists.iter().enumerate() {
            for mark in list.iter().map(|&segment| edge_of(segment)) {
                let arms = if self.marks[mark].0 == self.walk { self.marks[mark].1 } else { 0 };
                self.marks[mark] = (self.walk, arms | 1 << arm, false);
            }
        }
        // Going clockwise from the state's slot, a route is crossed while one of its two arms has been passed.
        let (mut crossed, mut parallel, alongside) = (0_i32, 0_i32, 1 << entry | 1 << opposite(entry));
        for turn in 0..4 {
            let (arm, list) = ((entry + turn) % 4, lists[(entry + turn) % 4]);
            let slot_at = |place: usize| if arm < 2 { place } else { list.len() - place };
            for place in (if turn == 0 { slot_at(state.slot as usize) } else { 0 })..=list.len() {
                // Routes that run side by side cannot change places without a bend.
                if turn > 0 && (turn != 2 || parallel == 0) {
                    self.moves.push((arm, slot_at(place) as u32, crossed as u32));
                }
                let Some(&segment) = list.get(if arm < 2 { place } else { slot_at(place).wrapping_sub(1) }) else {
                    break;
                };
                let (_, arms, is_open) = &mut self.marks[edge_of(segment)];
                let change = if arms.count_ones() < 2 {
                    0
                } else if *is_open {
                    -1
                } else {
                    1
                };
                (*is_open, crossed) = (!*is_open, crossed + change);
                parallel += if *arms == alongside { change } else { 0 };
            }
        }
    }

    fn crowding(&self, tracks: &Tracks, terminal: &Terminal, slot: usize, own: &End) -> f32 {
        let list = tracks.on(terminal.vertex, terminal.arm);
        let beside = list[slot.saturating_sub(1)..(slot + 1).min(list.len())]
            .iter()
            .map(|&segment| &tracks.segments[segment as usize]);
        let mut ends = beside.flat_map(|segment| self.scene.ends[segment.edge as usize].iter().zip(segment.is_end));
        terminal.crowding[usize::from(!ends.any(|(other, is_end)| is_end && own.may_join(other)))]
    }

    fn has_rigid_stranger(&self, tracks: &Tracks, list: &[u32], own: &[End; 2]) -> bool {
        let mut segments = list.iter().take(CROWD).map(|&segment| &tracks.segments[segment as usize]);
        segments.any(|segment| {
            segment.is_rigid
                && !self.scene.ends[segment.edge as usize].iter().any(|end| own.iter().any(|own| own.body == end.body))
        })
    }

    fn path(&self, last: u32, (step, side): (Step, Side), starts: &[Terminal], cost: u32) -> MeshPath {
        let (mut steps, mut state) = (vec![step], self.states[last as usize]);
        while let Some(&parent) = self.states.get(state.parent as usize) {
            steps.push(Step { vertex: parent.vertex, arm: opposite(state.arm.into()), slot: state.slot as usize });
            state = parent;
        }
        let first = Step { vertex: state.vertex, arm: state.arm.into(), slot: state.slot as usize };
        steps.push(first);
        steps.reverse();
        let start = starts.iter().find(|start| (start.vertex, start.arm) == (first.vertex, first.arm));
        MeshPath { steps, sides: [start.map_or(side, |start| start.side), side], cost }
    }
}

fn slots(list: &[u32]) -> std::ops::RangeInclusive<usize> {
    0..=if list.len() > CROWD / 2 { 0 } else { list.len() }
}

/// Between two segments on one line that cannot move, there is no room.
#[inline]
fn is_walled(tracks: &Tracks, list: &[u32], slot: usize) -> bool {
    let is_rigid = |&segment: &u32| tracks.segments[segment as usize].is_rigid;
    slot > 0 && slot < list.len() && list[..slot].iter().any(is_rigid) && list[slot..].iter().any(is_rigid)
}

/// The least that the way on to `target` can cost, for a route that is going along `arm`.
#[inline]
fn rest(point: Point, arm: usize, target: &Rect) -> f32 {
    let ([low, high], axis) = (target.corners(), axis_of(arm));
    let gaps = [0, 1].map(|axis| point[axis].clamp(low[axis], high[axis]) - point[axis]);
    let ahead = if arm == 1 || arm == 2 { gaps[axis] } else { -gaps[axis] };
    let bends = if ahead < 0.0 { 2.0 } else { f32::from(gaps[1 - axis] != 0.0) };
    (gaps[0].abs() + gaps[1].abs()) as f32 + bends * BEND
}
