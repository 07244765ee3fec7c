//! Lays the routes one by one, the short ones first. Then those with crossings are taken up and laid again.
//!
//! Guarantees: wherever the budget ends, each edge that is not blocked gets an orthogonal route from its source to its
//! target that enters no node. Laying routes again never adds to their cost.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::ends::Place;
use super::keep::{self, Kept};
use super::mesh::{Mesh, axis_of};
use super::roles::{EndId, SOURCE, TARGET};
use super::scene::{Scene, level_of};
use super::search::{CROSSING, FoundPath, PathFinder, PathQuery};
use super::terminals::{SideUse, Terminal};
use super::tracks::{MeshPath, Tracks};
use super::{blocked, clashes, nudge};
use crate::geometry::{Point, Side, distance};
use crate::model::options::EdgeStyle;
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::sort::SharedSort;
use crate::support::{check, limits};

/// Rounds of laying again. Later ones seldom gain.
const ROUNDS: usize = 2;
/// Rounds in which ends that nudging could not part look for another way.
const REPAIRS: usize = 6;
/// See `PathQuery::haste`: while there is budget, and after that.
const HASTE: f32 = 1.15;
const HASTE_WITHOUT_BUDGET: f32 = 1.5;
/// What one step of a search counts for in the budget.
const WORK_PER_STEP: usize = 4;
/// What laying again must save, so that ways which are as good do not replace each other: for one route, and for all
/// those of a node.
const LEAST_SAVING: u32 = CROSSING / 8;
const LEAST_SAVING_AT_NODE: u64 = 5;
/// The sides that a loop may leave by, the best first.
const LOOP_SIDES: [Side; 4] = [Side::Right, Side::Top, Side::Left, Side::Bottom];

#[derive(Default)]
pub struct Routed {
    /// Each edge's points.
    pub lines: Vec<Vec<Point>>,
    /// The edges that found no way.
    pub blocked: Vec<usize>,
}

/// A route that is replaced is taken out of `kept`.
pub fn route_all(scene: &Scene, kept: &mut [Option<Kept>], budget: &Budget) -> Result<Routed, Error> {
    if scene.ends.is_empty() {
        return Ok(Routed::default());
    }
    // Slanted routes are not in the mesh.
    let kept = if scene.style == EdgeStyle::Straight { &mut [] } else { kept };
    let mesh = Mesh::new(scene, kept.iter().flatten().map(|kept| &kept.points[..]))?;
    let mut router = MeshRouter::new(scene, &mesh, budget);
    router.lay_kept(kept);
    let order = router.unlaid_by_length();
    router.lay_new(&order)?;
    router.replace_detours(kept);
    router.reduce_crossings(&order);
    router.spread_over_sides();
    let mut lines = router.nudge_and_repair();

    for &edge in router.replaced.keys() {
        kept[edge] = None;
    }
    let blocked: Vec<usize> = order.into_iter().filter(|&edge| router.tracks.routes[edge].is_none()).collect();
    for &edge in &blocked {
        lines[edge] = blocked::route(scene, edge);
    }
    Ok(Routed { lines, blocked })
}

struct MeshRouter<'a> {
    scene: &'a Scene,
    mesh: &'a Mesh,
    budget: &'a Budget,
    tracks: Tracks,
    sides: SideUse<'a>,
    finder: PathFinder<'a>,
    /// The finder's steps that the budget has been told of.
    booked_work: usize,
    /// The kept routes that have given way to better ones, by their edges.
    replaced: HashMap<usize, MeshPath>,
}

/// A route that has been taken up, and what it cost with its crossings.
struct LiftedRoute {
    edge: usize,
    path: MeshPath,
    cost: u32,
}

impl<'a> MeshRouter<'a> {
    fn new(scene: &'a Scene, mesh: &'a Mesh, budget: &'a Budget) -> Self {
        Self {
            scene,
            mesh,
            budget,
            tracks: Tracks::new(mesh, scene.ends.len()),
            sides: SideUse::new(scene),
            finder: PathFinder::new(scene, mesh),
            booked_work: 0,
            replaced: HashMap::default(),
        }
    }

    /// Spends the work that has been done since the last call.
    fn has_budget(&mut self) -> bool {
        let steps = self.finder.work - self.booked_work;
        self.booked_work = self.finder.work;
        self.budget.spend(WORK_PER_STEP * steps).is_ok()
    }

    /// For work that is done also without budget, since the drawing would be wrong without it.
    fn may_go_on(&self) -> bool {
        self.finder.work < limits::ROUTING_STEPS && !self.budget.is_cancelled()
    }

    fn lay(&mut self, edge: usize, path: MeshPath, is_kept: bool) {
        self.sides.add(edge, path.sides);
        let is_fixed = |role: usize| self.scene.ends[edge][role].place(path.sides[role]) != Some(Place::Anywhere);
        let fixed_ends = [is_fixed(SOURCE), is_fixed(TARGET)];
        self.tracks.lay(self.mesh, edge, path, fixed_ends, is_kept);
    }

    fn lift(&mut self, edge: usize) -> Option<MeshPath> {
        let path = self.tracks.lift(edge)?;
        self.sides.remove(edge, path.sides);
        Some(path)
    }

    fn lay_kept(&mut self, kept: &[Option<Kept>]) {
        for (edge, route) in kept.iter().enumerate() {
            if let Some(path) = route.as_ref().and_then(|route| keep::path(self.mesh, route)) {
                self.lay(edge, path, true);
            }
        }
    }

    /// The edges that have no route, the short ones first. Loops come last, since they fit wherever a corner is left.
    fn unlaid_by_length(&self) -> Vec<usize> {
        let scene = self.scene;
        let centre = |edge: usize, role: usize| scene.bodies[scene.ends[edge][role].body].rect.centre();
        let length = |edge: usize| {
            if scene.is_loop(edge) { f64::MAX } else { distance(centre(edge, SOURCE), centre(edge, TARGET)) }
        };
        let mut order: Vec<usize> = (0..scene.ends.len()).filter(|&edge| self.tracks.routes[edge].is_none()).collect();
        order.shared_sort_by(|&a, &b| length(a).total_cmp(&length(b)));
        order
    }

    fn lay_new(&mut self, edges: &[usize]) -> Result<(), Error> {
        for &edge in edges {
            let haste = if self.has_budget() { HASTE } else { HASTE_WITHOUT_BUDGET };
            if let Some(found) = self.find(edge, u32::MAX, haste) {
                self.lay(edge, found.path, false);
            }
            // Nobody waits for the answer to a cancelled request.
            let work = if self.budget.is_cancelled() { usize::MAX } else { self.finder.work };
            check::count(work, limits::ROUTING_STEPS, "steps in the search for its routes", "/edges")?;
        }
        Ok(())
    }

    fn replace_detours(&mut self, kept: &[Option<Kept>]) {
        for (edge, route) in kept.iter().enumerate() {
            let Some(route) = route else { continue };
            if !route.vacated.is_empty() && self.tracks.is_kept(edge) && self.may_go_on() {
                self.replace_detour(edge, route);
            }
        }
    }

    /// Replaces a kept route if vacated room offers a better one with no more crossings.
    fn replace_detour(&mut self, edge: usize, kept: &Kept) {
        let crossings = self.tracks.crossings_of(edge);
        let Some(detour) = self.lift(edge) else { return };
        let found = self.find(edge, u32::MAX, HASTE);
        if let Some(better) = found.filter(|found| kept.is_outdone_by(&self.corners(edge, &found.path))) {
            self.lay(edge, better.path, false);
            if self.tracks.crossings_of(edge) <= crossings {
                self.replaced.insert(edge, detour);
                return;
            }
            self.lift(edge);
        }
        self.lay(edge, detour, true);
    }

    /// A path's ends and bends, before any nudging.
    fn corners(&self, edge: usize, path: &MeshPath) -> Vec<Point> {
        let end_point = |role: usize| {
            let side = path.sides[role];
            let mut point = self.mesh.point(path.end_vertex(role));
            point[1 - side.axis()] = level_of(&self.scene.bodies[self.scene.ends[edge][role].body].rect, side);
            point
        };
        let mut corners = vec![end_point(SOURCE)];
        for steps in path.steps.windows(2) {
            if axis_of(steps[0].arm) != axis_of(steps[1].arm) {
                corners.push(self.mesh.point(steps[1].vertex));
            }
        }
        corners.push(end_point(TARGET));
        corners
    }

    fn reduce_crossings(&mut self, edges: &[usize]) {
        for _ in 0..ROUNDS {
            let mut has_gained = false;
            for &edge in edges {
                if !self.has_budget() {
                    break;
                }
                has_gained |= self.lay_again(edge);
            }
            if !has_gained {
                break;
            }
        }
    }

    /// Looks for a better way for a route that has crossings. Returns whether it found one.
    fn lay_again(&mut self, edge: usize) -> bool {
        let crossings = self.tracks.crossings_of(edge);
        self.finder.work += self.tracks.routes[edge].as_ref().map_or(0, |laid| laid.path.steps.len());
        if crossings == 0 {
            return false;
        }
        let Some(path) = self.lift(edge) else { return false };
        let better = self.find(edge, (path.cost + crossings * CROSSING).saturating_sub(LEAST_SAVING), HASTE);
        let has_gained = better.is_some();
        self.lay(edge, better.map_or(path, |better| better.path), false);
        has_gained
    }

    /// Lays the edges of each node again that has sides enough for all of them, and yet has two on one side.
    fn spread_over_sides(&mut self) {
        let mut edges_by_body: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (edge, laid) in self.tracks.laid() {
            for end in &self.scene.ends[edge] {
                if !laid.is_kept && !self.scene.is_loop(edge) && self.sides.shares_needlessly(end.body) {
                    edges_by_body.entry(end.body).or_default().push(edge);
                }
            }
        }
        for edges in edges_by_body.values().filter(|edges| edges.len() > 1) {
            if !self.has_budget() {
                break;
            }
            self.lay_all_again(edges);
        }
    }

    /// Lays some edges again, the costliest first, and keeps that if they cost less together.
    fn lay_all_again(&mut self, edges: &[usize]) {
        let mut lifted = Vec::new();
        for &edge in edges {
            let crossings = self.tracks.crossings_of(edge);
            if let Some(path) = self.lift(edge) {
                lifted.push(LiftedRoute { edge, cost: path.cost + crossings * CROSSING, path });
            }
        }
        let mut spare =
            lifted.iter().map(|route| u64::from(route.cost)).sum::<u64>().saturating_sub(LEAST_SAVING_AT_NODE);
        let mut order: Vec<&LiftedRoute> = lifted.iter().collect();
        order.sort_unstable_by_key(|route| Reverse((route.cost, route.edge)));
        let mut laid = Vec::new();
        for &LiftedRoute { edge, .. } in order {
            let Some(found) = self.find(edge, u32::try_from(spare).unwrap_or(u32::MAX), HASTE) else { break };
            spare -= u64::from(found.cost);
            self.lay(edge, found.path, false);
            laid.push(edge);
        }
        if laid.len() < lifted.len() {
            for edge in laid {
                self.lift(edge);
            }
            // The slots of a lifted path hold for the routes that were there when it was lifted.
            for route in lifted.into_iter().rev() {
                self.lay(route.edge, route.path, false);
            }
        }
    }

    /// Each edge's points. Ends that nudging cannot part are sent another way, and all is nudged again.
    fn nudge_and_repair(&mut self) -> Vec<Vec<Point>> {
        let mut lines = nudge::apart(self.scene, &self.tracks);
        for _ in 0..REPAIRS {
            let mut moved_edges = HashSet::default();
            for pair in clashes::find(self.scene, &self.tracks, &lines) {
                if pair.iter().any(|end| moved_edges.contains(&end.edge)) || !self.may_go_on() {
                    continue;
                }
                if let Some(edge) = self.part(pair) {
                    moved_edges.insert(edge);
                }
            }
            if moved_edges.is_empty() {
                break;
            }
            lines = nudge::apart(self.scene, &self.tracks);
        }
        lines
    }

    /// Sends one of two ends that clash another way, and returns its edge.
    fn part(&mut self, pair: [EndId; 2]) -> Option<usize> {
        let end = pair.into_iter().max_by_key(|&end| self.willingness(end))?;
        let EndId { edge, role } = end;
        if self.tracks.is_kept(edge) {
            return None;
        }
        let path = self.lift(edge)?;
        // Any third way could be worse than the one that the edge had.
        if let Some(detour) = self.replaced.remove(&edge) {
            self.lay(edge, detour, true);
            return Some(edge);
        }
        self.sides.note_clash(end, path.sides[role], path.end_vertex(role));
        let other = self.find(edge, u32::MAX, HASTE).map(|found| found.path);
        let is_moved = other.as_ref().is_some_and(|other| !other.takes_same_slots(&path));
        self.lay(edge, other.unwrap_or(path), false);
        // If an end finds no other way at its first try, the other of the pair needs a round for its try.
        let is_first_try = self.sides.clash_count(end) == 1;
        (is_moved || is_first_try).then_some(edge)
    }

    fn willingness(&self, end: EndId) -> Option<Willingness> {
        let laid = self.tracks.routes[end.edge].as_ref()?;
        Some(Willingness {
            is_new: !laid.is_kept,
            has_other_sides: self.scene.end(end).sides().count() > 1,
            tries: Reverse(self.sides.clash_count(end)),
            is_one_segment: laid.segments.len() == 1,
            is_outnumbered: self.sides.is_outnumbered(end, laid.path.sides[end.role]),
        })
    }

    /// The cheapest path for an edge that costs less than `bound`.
    fn find(&mut self, edge: usize, bound: u32, haste: f32) -> Option<FoundPath> {
        let mut starts = self.sides.terminals(self.mesh, EndId { edge, role: SOURCE });
        let goals = self.sides.terminals(self.mesh, EndId { edge, role: TARGET });
        // Without this, an edge to a node that is walled in would search the whole mesh.
        let component = |terminal: &Terminal| self.mesh.components[terminal.vertex as usize];
        let reached: HashSet<u32> = goals.iter().map(component).collect();
        starts.retain(|start| reached.contains(&component(start)));
        let query = PathQuery { edge, starts: &starts, goals: &goals, bound, haste };
        if self.scene.is_loop(edge) { self.find_loop(&query) } else { self.finder.run(&self.tracks, &query) }
    }

    /// A loop goes round a corner if it may, or else from one half of a side to the other.
    fn find_loop(&mut self, query: &PathQuery) -> Option<FoundPath> {
        let mut best: Option<FoundPath> = None;
        for (rank, side) in LOOP_SIDES.into_iter().enumerate() {
            let mut starts: Vec<Terminal> = query.starts.iter().copied().filter(|start| start.side == side).collect();
            let mut goals: Vec<Terminal> = query.goals.iter().copied().filter(|goal| goal.side != side).collect();
            if goals.is_empty() {
                goals.extend(query.goals.iter().rev().take(query.goals.len().div_ceil(2)));
                let is_goal = |start: &Terminal| goals.iter().any(|goal| goal.vertex == start.vertex);
                if !starts.iter().all(is_goal) {
                    starts.retain(|start| !is_goal(start));
                }
            }
            for start in &mut starts {
                start.cost += rank as f32;
            }
            let bound = best.as_ref().map_or(query.bound, |best| best.cost);
            best =
                self.finder.run(&self.tracks, &PathQuery { starts: &starts, goals: &goals, bound, ..*query }).or(best);
        }
        best
    }
}

/// Of two ends that clash, the greater gives way. The fields count in their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Willingness {
    is_new: bool,
    has_other_sides: bool,
    tries: Reverse<usize>,
    /// Such a route is held by both its nodes, so it is the likeliest cause.
    is_one_segment: bool,
    is_outnumbered: bool,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::route::fixtures::{enters_a_node, for_random_scenes};

    #[test]
    fn each_edge_gets_a_route_round_the_nodes_wherever_the_budget_ends() {
        for_random_scenes(|seed, scene| {
            let work = [0, 2_000, 20_000, u64::MAX][seed as usize % 4];
            let Routed { lines, blocked } = route_all(scene, &mut [], &Budget::work(work)).unwrap();
            assert!(blocked.is_empty(), "seed {seed}");
            for (line, [source, target]) in lines.iter().zip(&scene.ends) {
                assert!(scene.bodies[source.body].rect.padded(0.01, 0.01).contains(line[0]), "seed {seed}");
                assert!(
                    scene.bodies[target.body].rect.padded(0.01, 0.01).contains(line[line.len() - 1]),
                    "seed {seed}"
                );
                assert!(
                    line.windows(2).all(|pair| pair[0][0] == pair[1][0] || pair[0][1] == pair[1][1]),
                    "seed {seed}"
                );
                assert!(!enters_a_node(line, scene), "seed {seed}");
            }
        });
    }

    #[test]
    fn laying_again_never_adds_to_the_cost() {
        // Each crossing is met from both its routes.
        let cost = |tracks: &Tracks| -> u32 {
            tracks.laid().map(|(edge, laid)| laid.path.cost + tracks.crossings_of(edge) * CROSSING / 2).sum()
        };
        let mut saved = 0;
        for_random_scenes(|seed, scene| {
            let mesh = Mesh::new(scene, std::iter::empty()).unwrap();
            let budget = Budget::work(u64::MAX);
            let mut router = MeshRouter::new(scene, &mesh, &budget);
            let order = router.unlaid_by_length();
            router.lay_new(&order).unwrap();
            let first = cost(&router.tracks);
            router.reduce_crossings(&order);
            let second = cost(&router.tracks);
            router.spread_over_sides();
            assert!(cost(&router.tracks) <= second && second <= first, "seed {seed}");
            saved += first - second;
        });
        assert!(saved > 0);
    }

    #[test]
    fn routes_share_a_track_or_an_end_only_where_they_merge() {
        for_random_scenes(|seed, scene| {
            let lines = route_all(scene, &mut [], &Budget::work(0)).unwrap().lines;
            let tip = |edge: usize| lines[edge][lines[edge].len() - 1];
            for a in 0..lines.len() {
                for b in (0..lines.len()).filter(|&b| b != a) {
                    assert!(tip(a) == tip(b) || distance(tip(a), tip(b)) > 6.9, "seed {seed}: the tips of {a} and {b}");
                    assert!(distance(tip(a), lines[b][0]) > 6.9, "seed {seed}: {a} ends where {b} starts");
                    let do_merge = tip(a) == tip(b) || lines[a][0] == lines[b][0];
                    assert!(do_merge || !share_a_track(&lines[a], &lines[b]), "seed {seed}: {a} runs along {b}");
                }
            }
        });
    }

    fn share_a_track(a: &[Point], b: &[Point]) -> bool {
        let overlap = |p: &[Point], q: &[Point], axis: usize| {
            let is_in_line = [p[1], q[0], q[1]].iter().all(|point| point[1 - axis] == p[0][1 - axis]);
            let from = p[0][axis].min(p[1][axis]).max(q[0][axis].min(q[1][axis]));
            let to = p[0][axis].max(p[1][axis]).min(q[0][axis].max(q[1][axis]));
            is_in_line && to - from > 1.0
        };
        a.windows(2).any(|p| b.windows(2).any(|q| overlap(p, q, 0) || overlap(p, q, 1)))
    }
}
