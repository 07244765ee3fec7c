//! A* over the mesh, for one edge. A state is a slot on the arm by which a vertex is reached.
//!
//! Guarantees: a path leads from a start to a goal along the arms of the mesh, costs less than the bound, and crosses
//! exactly as many of the laid routes as its cost says.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::exits::{CROWD, Exit, ExitFinder};
use super::mesh::{Mesh, NO_VERTEX, axis_of, is_forwards, opposite};
use super::roles::{SOURCE, TARGET};
use super::scene::Scene;
use super::terminals::Terminal;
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
/// An end on a side that is full: if it may merge with the end beside it, and if it may not.
const MERGED: f32 = 60.0;
const CROWDED: f32 = 1500.0;

/// Half of what coordinates are rounded to, so that a box with this margin holds the points that it was made from.
const ROUNDING: f64 = 0.005;

pub struct PathQuery<'a> {
    pub edge: usize,
    pub starts: &'a [Terminal],
    pub goals: &'a [Terminal],
    /// A path that costs this much is of no use.
    pub bound: u32,
    /// Above 1, the search is quicker and its path may cost that much more.
    pub haste: f32,
}

pub struct FoundPath {
    pub path: MeshPath,
    /// With its crossings.
    pub cost: u32,
}

#[derive(Clone, Copy)]
struct PathState {
    cost: f32,
    crossings: u32,
    /// The number of the state before it.
    parent: u32,
    vertex: u32,
    arm: u8,
    /// It is on the first segment from a port.
    is_rigid: bool,
    is_done: bool,
    slot: u32,
}

const NO_STATE: u32 = u32::MAX;
const UNSEEN: PathState = PathState {
    cost: f32::MAX,
    crossings: 0,
    parent: NO_STATE,
    vertex: 0,
    arm: 0,
    is_rigid: false,
    is_done: false,
    slot: 0,
};

/// Where the states of one arm are. They follow each other, one for each slot.
#[derive(Clone, Copy, Default)]
struct ArmStates {
    /// The search that reached the arm last. For any other, it has no states.
    search: u32,
    first: u32,
}

/// A state in the queue, as one integer that sorts by its estimated cost. Of equal ones the latest comes first, since
/// it is nearest to the target.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct QueuedState(u64);

impl QueuedState {
    fn new(estimate: f32, state: u32) -> Self {
        // Floats that are not negative order like their bits.
        Self(u64::from(estimate.to_bits()) << 32 | u64::from(!state))
    }

    fn estimate(self) -> f32 {
        f32::from_bits((self.0 >> 32) as u32)
    }

    fn state(self) -> u32 {
        !(self.0 as u32)
    }
}

/// The end of a path: the step from its last state to the target.
struct Arrival {
    state: u32,
    step: Step,
    side: Side,
    crossings: u32,
}

/// It keeps its tables from one search to the next.
pub struct PathFinder<'a> {
    scene: &'a Scene,
    mesh: &'a Mesh,
    /// For each vertex and arm.
    arm_states: Vec<[ArmStates; 4]>,
    /// How many searches have begun.
    searches: u32,
    states: Vec<PathState>,
    queue: BinaryHeap<Reverse<QueuedState>>,
    exit_finder: ExitFinder,
    /// Steps in all searches.
    pub work: usize,
}

impl<'a> PathFinder<'a> {
    pub fn new(scene: &'a Scene, mesh: &'a Mesh) -> Self {
        Self {
            scene,
            mesh,
            arm_states: vec![Default::default(); mesh.vertices.len()],
            searches: 0,
            states: Vec::new(),
            queue: BinaryHeap::new(),
            exit_finder: ExitFinder::new(scene.ends.len()),
            work: 0,
        }
    }

    /// The cheapest path.
    pub fn run(&mut self, tracks: &Tracks, query: &PathQuery) -> Option<FoundPath> {
        let costs = PathCosts::new(self.scene, self.mesh, tracks, query);
        self.searches += 1;
        self.states.clear();
        self.queue.clear();
        self.offer_starts(&costs);

        let mut best = None;
        let mut bound = query.bound as f32;
        while let Some(Reverse(queued)) = self.queue.pop() {
            if queued.estimate() >= bound {
                break;
            }
            let number = queued.state();
            let state = self.states[number as usize];
            if state.is_done {
                continue;
            }
            self.states[number as usize].is_done = true;
            self.exit_finder.find(tracks, state.vertex, state.arm.into(), state.slot as usize);
            self.work += 1 + self.exit_finder.exits.len();
            let vertex = self.mesh.vertices[state.vertex as usize];
            let goals = if costs.target.contains(vertex.point) { query.goals } else { &[] };
            for place in 0..self.exit_finder.exits.len() {
                let Exit { arm, slot, crossings } = self.exit_finder.exits[place];
                let step = Step { vertex: state.vertex, arm, slot: slot as usize };
                let is_straight = arm == opposite(state.arm.into());
                let is_walled = is_walled(tracks, tracks.on(step.vertex, arm), step.slot);
                let cost = state.cost + (crossings * CROSSING) as f32 + if is_straight { 0.0 } else { BEND };
                let crossings = state.crossings + crossings;
                if let Some(goal) = goals.iter().find(|goal| goal.vertex == step.vertex && goal.arm == arm) {
                    let cost = costs.after_arriving(cost, goal, step.slot, is_straight);
                    if cost < bound && (goal.is_fixed || !is_walled) {
                        best = Some(Arrival { state: number, step, side: goal.side, crossings });
                        bound = cost;
                    }
                }
                if vertex.next[arm] != NO_VERTEX && !is_walled {
                    let is_rigid = state.is_rigid && is_straight;
                    let reached = PathState {
                        cost: costs.after_step(cost, step, is_rigid),
                        crossings,
                        parent: number,
                        vertex: vertex.next[arm],
                        arm: opposite(arm) as u8,
                        slot,
                        is_rigid,
                        is_done: false,
                    };
                    self.offer(reached, &costs);
                }
            }
        }
        Some(self.trace_back(best?, query.starts, bound as u32))
    }

    fn offer_starts(&mut self, costs: &PathCosts) {
        for start in costs.query.starts {
            let list = costs.tracks.on(start.vertex, start.arm);
            let last_slot = if list.len() > CROWD / 2 { 0 } else { list.len() };
            for slot in 0..=last_slot {
                if start.is_fixed || !is_walled(costs.tracks, list, slot) {
                    let state = PathState {
                        cost: start.cost + costs.crowding(start, slot, SOURCE),
                        vertex: start.vertex,
                        arm: start.arm as u8,
                        slot: slot as u32,
                        is_rigid: start.is_fixed,
                        ..UNSEEN
                    };
                    self.offer(state, costs);
                }
            }
        }
    }

    /// Queues a state, unless it is hopeless or has been reached as cheaply.
    #[inline]
    fn offer(&mut self, state: PathState, costs: &PathCosts) {
        let arm = usize::from(state.arm);
        let rest = least_rest(self.mesh.point(state.vertex), opposite(arm), &costs.target);
        if state.cost + rest >= costs.query.bound as f32 {
            return;
        }
        let arm_states = &mut self.arm_states[state.vertex as usize][arm];
        if arm_states.search != self.searches {
            *arm_states = ArmStates { search: self.searches, first: self.states.len() as u32 };
            let slots = costs.tracks.on(state.vertex, arm).len().min(CROWD) + 1;
            self.states.resize(self.states.len() + slots, UNSEEN);
        }
        let number = arm_states.first + state.slot.min(CROWD as u32);
        let known = &mut self.states[number as usize];
        if state.cost < known.cost && !known.is_done {
            *known = state;
            self.queue.push(Reverse(QueuedState::new(state.cost + costs.query.haste * rest, number)));
        }
    }

    fn trace_back(&self, arrival: Arrival, starts: &[Terminal], cost: u32) -> FoundPath {
        let mut steps = vec![arrival.step];
        let mut state = self.states[arrival.state as usize];
        while state.parent != NO_STATE {
            let parent = self.states[state.parent as usize];
            steps.push(Step { vertex: parent.vertex, arm: opposite(state.arm.into()), slot: state.slot as usize });
            state = parent;
        }
        let first = Step { vertex: state.vertex, arm: state.arm.into(), slot: state.slot as usize };
        steps.push(first);
        steps.reverse();
        let start = starts.iter().find(|start| start.vertex == first.vertex && start.arm == first.arm);
        let sides = [start.map_or(arrival.side, |start| start.side), arrival.side];
        FoundPath { path: MeshPath { steps, sides, cost: cost - arrival.crossings * CROSSING }, cost }
    }
}

/// What the parts of a path cost in one search.
struct PathCosts<'a> {
    scene: &'a Scene,
    mesh: &'a Mesh,
    tracks: &'a Tracks,
    query: &'a PathQuery<'a>,
    /// The groups that the edge has to pass, in their order.
    regions: Vec<usize>,
    /// The box round the goals.
    target: Rect,
    fixed_goals: Vec<&'a Terminal>,
}

impl<'a> PathCosts<'a> {
    fn new(scene: &'a Scene, mesh: &'a Mesh, tracks: &'a Tracks, query: &'a PathQuery) -> Self {
        Self {
            scene,
            mesh,
            tracks,
            query,
            regions: if mesh.regions.is_empty() { Vec::new() } else { scene.regions(query.edge) },
            target: Rect::around(query.goals.iter().map(|goal| mesh.point(goal.vertex))).padded(ROUNDING, ROUNDING),
            fixed_goals: query.goals.iter().filter(|goal| goal.is_fixed).collect(),
        }
    }

    /// What a path of this `cost` costs once it has gone on to the next vertex.
    #[inline]
    fn after_step(&self, mut cost: f32, step: Step, is_rigid: bool) -> f32 {
        let vertex = &self.mesh.vertices[step.vertex as usize];
        let next = vertex.next[step.arm];
        let axis = axis_of(step.arm);
        let company = self.tracks.on(step.vertex, step.arm);
        cost +=
            (self.mesh.point(next)[axis] - vertex.point[axis]).abs() as f32 * (1.0 + COMPANY * company.len() as f32);
        if !company.is_empty() && (is_rigid || self.leads_to_port(step)) && self.has_rigid_stranger(company) {
            cost += OVERLAP;
        }
        if !self.mesh.regions.is_empty() && self.trespasses(step.vertex, next) {
            cost += TRESPASS;
        }
        cost
    }

    /// What a path of this `cost` costs once it has met its target.
    fn after_arriving(&self, cost: f32, goal: &Terminal, slot: usize, is_straight: bool) -> f32 {
        let cost = cost + goal.cost + self.crowding(goal, slot, TARGET);
        if goal.is_shared && !is_straight { cost + LATE_TURN } else { cost }
    }

    /// What it costs that a terminal's side is full.
    fn crowding(&self, terminal: &Terminal, slot: usize, role: usize) -> f32 {
        if !terminal.is_full {
            return 0.0;
        }
        let end = &self.scene.ends[self.query.edge][role];
        let list = self.tracks.on(terminal.vertex, terminal.arm);
        for &beside in &list[slot.saturating_sub(1)..(slot + 1).min(list.len())] {
            let beside = &self.tracks.segments[beside as usize];
            let mut others = self.scene.ends[beside.edge as usize].iter().zip(beside.is_end);
            if others.any(|(other, is_met)| is_met && end.may_join(other)) {
                return MERGED;
            }
        }
        CROWDED
    }

    /// Whether a step heads straight for a goal that cannot slide.
    fn leads_to_port(&self, step: Step) -> bool {
        let across = 1 - axis_of(step.arm);
        let at = self.mesh.point(step.vertex)[across];
        self.fixed_goals.iter().any(|goal| goal.arm == step.arm && self.mesh.point(goal.vertex)[across] == at)
    }

    /// Whether one of these segments cannot move, and belongs to an unrelated edge.
    fn has_rigid_stranger(&self, list: &[u32]) -> bool {
        let mut segments = list.iter().take(CROWD).map(|&segment| &self.tracks.segments[segment as usize]);
        segments.any(|segment| segment.is_rigid && !self.scene.are_related(segment.edge as usize, self.query.edge))
    }

    /// Whether the way between two vertices enters a group that the edge need not pass, or one that it has left.
    fn trespasses(&self, from: u32, to: u32) -> bool {
        let (here, there) = (self.mesh.regions[from as usize], self.mesh.regions[to as usize]);
        let place = |region: usize| self.regions.iter().position(|&passed| passed == region);
        here != there && (place(there).is_none() || place(there) < place(here))
    }
}

/// Between two segments on one line that cannot move, there is no room.
#[inline]
fn is_walled(tracks: &Tracks, list: &[u32], slot: usize) -> bool {
    let is_rigid = |&segment: &u32| tracks.segments[segment as usize].is_rigid;
    slot > 0 && slot < list.len() && list[..slot].iter().any(is_rigid) && list[slot..].iter().any(is_rigid)
}

/// The least that the way on to `target` can cost, for a route that is going along `arm`.
#[inline]
fn least_rest(point: Point, arm: usize, target: &Rect) -> f32 {
    let [low, high] = target.corners();
    let gaps = [0, 1].map(|axis| point[axis].clamp(low[axis], high[axis]) - point[axis]);
    let axis = axis_of(arm);
    let ahead = if is_forwards(arm) { gaps[axis] } else { -gaps[axis] };
    let bends = if ahead < 0.0 { 2.0 } else { f32::from(gaps[1 - axis] != 0.0) };
    (gaps[0].abs() + gaps[1].abs()) as f32 + bends * BEND
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::route::fixtures::for_random_scenes;
    use crate::layout::route::roles::EndId;
    use crate::layout::route::terminals::SideUse;

    #[test]
    fn a_path_joins_its_terminals_and_knows_its_crossings() {
        let mut all_crossings = 0;
        for_random_scenes(|seed, scene| {
            let mesh = Mesh::new(scene, std::iter::empty()).unwrap();
            let mut tracks = Tracks::new(&mesh, scene.ends.len());
            let mut finder = PathFinder::new(scene, &mesh);
            let sides = SideUse::new(scene);
            for edge in 0..scene.ends.len() {
                let starts = sides.terminals(&mesh, EndId { edge, role: SOURCE });
                let goals = sides.terminals(&mesh, EndId { edge, role: TARGET });
                let query = PathQuery { edge, starts: &starts, goals: &goals, bound: u32::MAX, haste: 1.0 };
                let FoundPath { path, cost } = finder.run(&tracks, &query).unwrap();
                let cheaper = finder.run(&tracks, &PathQuery { bound: cost, ..query });
                assert!(cheaper.is_none_or(|cheaper| cheaper.cost < cost), "seed {seed}");

                let is_among = |step: &Step, terminals: &[Terminal]| {
                    terminals.iter().any(|terminal| terminal.vertex == step.vertex && terminal.arm == step.arm)
                };
                assert!(
                    is_among(&path.steps[0], &starts) && is_among(path.steps.last().unwrap(), &goals),
                    "seed {seed}"
                );
                assert_eq!(path.steps[0].vertex, path.steps[1].vertex, "seed {seed}");
                for pair in path.steps[1..].windows(2) {
                    assert_eq!(mesh.vertices[pair[0].vertex as usize].next[pair[0].arm], pair[1].vertex, "seed {seed}");
                }

                let cost_of_crossings = cost - path.cost;
                tracks.lay(&mesh, edge, path, [false; 2], false);
                assert_eq!(cost_of_crossings, CROSSING * tracks.crossings_of(edge), "seed {seed}");
                all_crossings += tracks.crossings_of(edge);
            }
        });
        assert!(all_crossings > 0);
    }
}
