//! Lays the routes one by one, the short ones first. Then those with crossings are taken up and laid again.

use std::cmp::Reverse;

use super::clashes::{self, EdgeEnd};
use super::ends::{End, Place};
use super::keep::{self, Kept};
use super::mesh::{Mesh, axis_of, opposite};
use super::nudge;
use super::scene::{INSET, Scene, level_of};
use super::search::{CROSSING, Query, Search, Terminal};
use super::tracks::{MeshPath, Tracks};
use crate::geometry::{Point, Side, distance, round2};
use crate::layout::pin_pitch::PIN_PITCH;
use crate::model::options::EdgeStyle;
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::{check, limits};

/// Rounds of laying again. Later ones seldom gain.
const ROUNDS: usize = 2;
/// Rounds in which ends that nudging could not part look for another way.
const REPAIRS: usize = 6;
/// See `Query::haste`: while there is budget, and after that.
const HASTE: f32 = 1.15;
const HASTE_WITHOUT_BUDGET: f32 = 1.5;
// What an end costs, in units of length.
/// For each unit from the middle of a straight side, and of a round one.
const OFF_CENTRE: [f32; 2] = [0.7, 2.0];
/// For each end that its side has already.
const SHARED_SIDE: f32 = 12.0;
/// For the first end on its side that points the other way.
const TWO_WAY_SIDE: f32 = 25.0;
/// On a side that is full: for merging with the edge beside it, and for crowding it.
const MERGED: f32 = 60.0;
const CROWDED: f32 = 1500.0;

struct Router<'a> {
    scene: &'a Scene,
    mesh: &'a Mesh,
    tracks: Tracks,
    search: Search<'a>,
    /// For each body and side: how many ends leave there, and how many arrive.
    loads: Vec<[[u32; 2]; 4]>,
    /// The sides and vertices at which an end has clashed with another.
    shunned: foldhash::HashMap<EdgeEnd, Vec<(Side, u32)>>,
    /// The kept routes that have given way to better ones, by their edges.
    replaced: foldhash::HashMap<usize, MeshPath>,
}

/// Each edge's points, and the edges that found no way. A route that is replaced is taken out of `kept`.
pub fn route_all(
    scene: &Scene,
    kept: &mut [Option<Kept>],
    budget: &Budget,
) -> Result<(Vec<Vec<Point>>, Vec<usize>), Error> {
    if scene.ends.is_empty() {
        return Ok(Default::default());
    }
    // Slanted routes are not in the mesh.
    let kept = if scene.style == EdgeStyle::Straight { &mut [] } else { kept };
    let mesh = Mesh::new(scene, kept.iter().flatten().map(|kept| &kept.points[..]))?;
    let (tracks, search) = (Tracks::new(&mesh, scene.ends.len()), Search::new(scene, &mesh));
    let mut router = Router {
        scene,
        mesh: &mesh,
        tracks,
        search,
        loads: vec![[[0; 2]; 4]; scene.bodies.len()],
        shunned: Default::default(),
        replaced: Default::default(),
    };
    for (edge, path) in
        kept.iter().enumerate().filter_map(|(edge, kept)| Some((edge, keep::path(&mesh, kept.as_ref()?)?)))
    {
        router.lay(edge, path, true);
    }

    let length = |edge: usize| {
        let [source, target] = scene.ends[edge].each_ref().map(|end| scene.bodies[end.body].rect.centre());
        // Loops fit in wherever a corner is left.
        if scene.ends[edge][0].body == scene.ends[edge][1].body { f64::MAX } else { distance(source, target) }
    };
    let mut order: Vec<usize> = (0..scene.ends.len()).filter(|&edge| router.tracks.routes[edge].is_none()).collect();
    order.sort_by(|&a, &b| length(a).total_cmp(&length(b)));
    let mut spent = 0;
    let mut has_budget = |work: usize| budget.spend(4 * (work - std::mem::replace(&mut spent, work))).is_ok();
    for &edge in &order {
        let haste = if has_budget(router.search.work) { HASTE } else { HASTE_WITHOUT_BUDGET };
        if let Some((path, _)) = router.find(edge, u32::MAX, haste) {
            router.lay(edge, path, false);
        }
        // Nobody waits for the answer to a cancelled request.
        let work = if budget.is_cancelled() { usize::MAX } else { router.search.work };
        check::count(work, limits::ROUTING_STEPS, "steps in the search for its routes", "/edges")?;
    }
    for (edge, slot) in kept.iter().enumerate() {
        let Some(route) = slot.as_ref().filter(|route| !route.vacated.is_empty()) else { continue };
        if router.search.work >= limits::ROUTING_STEPS || budget.is_cancelled() {
            break;
        }
        router.replace_detour(edge, route);
    }
    for _ in 0..ROUNDS {
        let mut has_gained = false;
        for &edge in &order {
            if !has_budget(router.search.work) {
                break;
            }
            has_gained |= router.lay_again(edge);
        }
        if !has_gained {
            break;
        }
    }

    for body in router.small_hubs() {
        if !has_budget(router.search.work) {
            break;
        }
        router.lay_all_again(&body);
    }

    let mut lines = nudge::apart(scene, &router.tracks);
    for _ in 0..REPAIRS {
        let (clashes, mut is_moved) = (clashes::find(scene, &router.tracks, &lines), foldhash::HashSet::default());
        for pair in clashes {
            if !pair.iter().any(|(edge, _)| is_moved.contains(edge))
                && router.search.work < limits::ROUTING_STEPS
                && !budget.is_cancelled()
            {
                is_moved.extend(router.part(pair));
            }
        }
        if is_moved.is_empty() {
            break;
        }
        lines = nudge::apart(scene, &router.tracks);
    }
    for &edge in router.replaced.keys() {
        kept[edge] = None;
    }
    let blocked: Vec<usize> = order.into_iter().filter(|&edge| router.tracks.routes[edge].is_none()).collect();
    blocked.iter().for_each(|&edge| lines[edge] = regardless(scene, &scene.ends[edge]));
    Ok((lines, blocked))
}

impl Router<'_> {
    fn lay(&mut self, edge: usize, path: MeshPath, is_kept: bool) {
        let (ends, sides) = (&self.scene.ends[edge], path.sides);
        (0..2).for_each(|end| self.loads[ends[end].body][sides[end].number()][end] += 1);
        let is_fixed = [0, 1].map(|end| ends[end].place(sides[end]) != Some(Place::Anywhere));
        self.tracks.lay(self.mesh, edge, path, is_fixed, is_kept);
    }

    fn lift(&mut self, edge: usize) -> Option<MeshPath> {
        let path = self.tracks.lift(edge)?;
        (0..2).for_each(|end| self.loads[self.scene.ends[edge][end].body][path.sides[end].number()][end] -= 1);
        Some(path)
    }

    /// The edges of each node that has sides enough for all of them, and yet has two on one side.
    fn small_hubs(&self) -> Vec<Vec<usize>> {
        let is_hub = |sides: &[[u32; 2]; 4]| {
            sides.as_flattened().iter().sum::<u32>() <= 4 && sides.iter().any(|load| load[0] + load[1] > 1)
        };
        let mut edges: std::collections::BTreeMap<usize, Vec<usize>> = Default::default();
        for (edge, laid) in self.tracks.routes.iter().enumerate() {
            let bodies = self.scene.ends[edge].each_ref().map(|end| end.body);
            for body in bodies.into_iter().filter(|&body| bodies[0] != bodies[1] && is_hub(&self.loads[body])) {
                edges.entry(body).or_default().extend(laid.as_ref().filter(|laid| !laid.is_kept).map(|_| edge));
            }
        }
        edges.into_values().filter(|edges| edges.len() > 1).collect()
    }

    /// Lays some edges again, the costliest first, and keeps that if they cost less together.
    fn lay_all_again(&mut self, edges: &[usize]) {
        let mut lifted = Vec::new();
        for &edge in edges {
            let crossings = self.tracks.crossings_of(edge);
            lifted.extend(self.lift(edge).map(|path| (path.cost + crossings * CROSSING, edge, path)));
        }
        let mut order: Vec<(u32, usize)> = lifted.iter().map(|&(cost, edge, _)| (cost, edge)).collect();
        order.sort_unstable_by(|a, b| b.cmp(a));
        let (mut spare, mut laid) =
            (order.iter().map(|&(cost, _)| u64::from(cost)).sum::<u64>().saturating_sub(5), Vec::new());
        for &(_, edge) in &order {
            let Some((path, cost)) = self.find(edge, spare.min(u32::MAX.into()) as u32, HASTE) else { break };
            spare -= u64::from(cost);
            self.lay(edge, path, false);
            laid.push(edge);
        }
        if laid.len() < order.len() {
            laid.into_iter().for_each(|edge| _ = self.lift(edge));
            lifted.into_iter().rev().for_each(|(_, edge, path)| self.lay(edge, path, false));
        }
    }

    /// Sends one of two ends that clash another way, and returns its edge.
    fn part(&mut self, pair: [EdgeEnd; 2]) -> Option<usize> {
        let willingness = |&(edge, role): &EdgeEnd| {
            let (laid, end) = (self.tracks.routes[edge].as_ref()?, &self.scene.ends[edge][role]);
            let load = self.loads[end.body][laid.path.sides[role].number()];
            let tries = self.shunned.get(&(edge, role)).map_or(0, Vec::len);
            // A route of one segment is held by both its nodes, so it is the likeliest cause.
            Some((
                !laid.is_kept,
                end.sides().count() > 1,
                Reverse(tries),
                laid.segments.len() == 1,
                load[role] < load[1 - role],
            ))
        };
        let (edge, role) = pair.into_iter().max_by_key(willingness)?;
        let path = self.tracks.routes[edge].as_ref().is_some_and(|laid| !laid.is_kept).then(|| self.lift(edge))??;
        // Any third way could be worse than the one that the edge had.
        if let Some(detour) = self.replaced.remove(&edge) {
            self.lay(edge, detour, true);
            return Some(edge);
        }
        let vertex = path.steps[role * (path.steps.len() - 1)].vertex;
        self.shunned.entry((edge, role)).or_default().push((path.sides[role], vertex));
        let other = self.find(edge, u32::MAX, HASTE).map(|(other, _)| other);
        let vertices = |path: &MeshPath| path.steps.iter().map(|step| (step.vertex, step.slot)).collect::<Vec<_>>();
        let is_moved = other.as_ref().is_some_and(|other| vertices(other) != vertices(&path));
        // An end that has no other way gets its turn again only after the other of the pair.
        let has_partner = self.shunned[&(edge, role)].len() == 1;
        self.lay(edge, other.unwrap_or(path), false);
        (is_moved || has_partner).then_some(edge)
    }

    /// Replaces a kept route if vacated room offers a better one with no more crossings.
    fn replace_detour(&mut self, edge: usize, kept: &Kept) {
        if !self.tracks.routes[edge].as_ref().is_some_and(|laid| laid.is_kept) {
            return;
        }
        let crossings = self.tracks.crossings_of(edge);
        let Some(detour) = self.lift(edge) else { return };
        let found = self.find(edge, u32::MAX, HASTE);
        if let Some((path, _)) = found.filter(|(path, _)| kept.is_outdone_by(&self.corners(edge, path))) {
            self.lay(edge, path, false);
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
        let vertices: Vec<Point> =
            path.steps.iter().map(|step| self.mesh.vertices[step.vertex as usize].point).collect();
        let end_point = |role: usize, mut point: Point| {
            let side = path.sides[role];
            point[1 - side.axis()] = level_of(&self.scene.bodies[self.scene.ends[edge][role].body].rect, side);
            point
        };
        let mut corners = vec![end_point(0, vertices[0])];
        for (steps, &vertex) in path.steps.windows(2).zip(&vertices[1..]) {
            if axis_of(steps[0].arm) != axis_of(steps[1].arm) {
                corners.push(vertex);
            }
        }
        corners.push(end_point(1, vertices[vertices.len() - 1]));
        corners
    }

    /// Returns whether it found a better way.
    fn lay_again(&mut self, edge: usize) -> bool {
        let crossings = self.tracks.crossings_of(edge);
        self.search.work += self.tracks.routes[edge].as_ref().map_or(0, |laid| laid.path.steps.len());
        let Some(path) = (crossings > 0).then(|| self.lift(edge)).flatten() else { return false };
        let better = self.find(edge, (path.cost + crossings * CROSSING).saturating_sub(CROSSING / 8), HASTE);
        let has_gained = better.is_some();
        self.lay(edge, better.map_or(path, |(path, _)| path), false);
        has_gained
    }

    fn find(&mut self, edge: usize, mut bound: u32, haste: f32) -> Option<(MeshPath, u32)> {
        let ends = &self.scene.ends[edge];
        let [mut starts, mut goals] = [0, 1].map(|end| self.terminals((edge, end)));
        // Without this, an edge to a node that is walled in would search the whole mesh.
        let component = |terminal: &Terminal| self.mesh.components[terminal.vertex as usize];
        let reached: foldhash::HashSet<u32> = goals.iter().map(component).collect();
        starts.retain(|start| reached.contains(&component(start)));
        if ends[0].body != ends[1].body {
            return self.search.run(&self.tracks, &Query { edge, terminals: [&starts, &goals], bound, haste });
        }
        // A loop goes round a corner if it may, or else from one half of a side to the other.
        let (mut best, all_goals) = (None, std::mem::take(&mut goals));
        for (side, rank) in [Side::Right, Side::Top, Side::Left, Side::Bottom].into_iter().zip(0..) {
            let mut starts: Vec<Terminal> = starts.iter().copied().filter(|start| start.side == side).collect();
            let mut goals: Vec<Terminal> = all_goals.iter().copied().filter(|goal| goal.side != side).collect();
            if goals.is_empty() {
                goals.extend(all_goals.iter().rev().take(all_goals.len().div_ceil(2)));
                let is_goal = |start: &Terminal| goals.iter().any(|goal| goal.vertex == start.vertex);
                let is_apart = !starts.iter().all(is_goal);
                starts.retain(|start| !is_apart || !is_goal(start));
            }
            starts.iter_mut().for_each(|start| start.cost += rank as f32);
            let found = self.search.run(&self.tracks, &Query { edge, terminals: [&starts, &goals], bound, haste });
            (bound, best) = (found.as_ref().map_or(bound, |(_, cost)| *cost), found.or(best));
        }
        best
    }

    fn terminals(&self, (edge, role): EdgeEnd) -> Vec<Terminal> {
        let (end, shunned) =
            (&self.scene.ends[edge][role], self.shunned.get(&(edge, role)).map_or(&[][..], Vec::as_slice));
        let (body, mut terminals) = (&self.scene.bodies[end.body], Vec::new());
        let ring = if end.is_inside { body.rect.padded(-INSET, -INSET) } else { body.ring };
        for (side, place) in end.sides() {
            let (span @ [from, to], load) = (body.span(side, place), self.loads[end.body][side.number()]);
            let is_full = f64::from(load[0] + load[1]) * PIN_PITCH > to - from && !matches!(place, Place::At(_));
            let usual =
                SHARED_SIDE * (load[0] + load[1]).min(3) as f32 + if load[1 - role] > 0 { TWO_WAY_SIDE } else { 0.0 };
            let arm = if end.is_inside { side.number() } else { opposite(side.number()) };
            for vertex in self.mesh.on_line(side.axis(), level_of(&ring, side), span) {
                let offset = (self.mesh.vertices[vertex as usize].point[side.axis()] - from.midpoint(to)).abs() as f32;
                let cost = usual + offset * OFF_CENTRE[usize::from(!body.outline.fills_its_box())];
                let clashes = shunned.iter().map(|own| u8::from(own.0 == side) + u8::from(own.1 == vertex));
                let cost = cost + CROWDED * f32::from(clashes.sum::<u8>());
                let crowding = if is_full { [MERGED, CROWDED] } else { [0.0; 2] };
                terminals.push(Terminal {
                    vertex,
                    arm,
                    side,
                    cost,
                    crowding,
                    is_shared: load != [0; 2],
                    is_fixed: place != Place::Anywhere,
                });
            }
        }
        terminals
    }
}

/// The plainest route between the sides that face each other best, through whatever is in the way.
fn regardless(scene: &Scene, ends: &[End; 2]) -> Vec<Point> {
    let [[start, from], [end, to]] = [0, 1].map(|role| {
        let (own, body, other) =
            (&ends[role], &scene.bodies[ends[role].body], scene.bodies[ends[1 - role].body].rect.centre());
        let facing = |side: Side| {
            (0..2).map(|axis| side.outwards()[axis] * (other[axis] - body.rect.centre()[axis])).sum::<f64>()
        };
        let turned = |side: Side| (side.number() + role) % 4;
        let best = own.sides().max_by(|a, b| facing(a.0).total_cmp(&facing(b.0)).then(turned(b.0).cmp(&turned(a.0))));
        let (side, place) = best.unwrap_or((Side::Right, Place::Middle));
        let span = body.span(side, place);
        let point = body.point(side, place, round2(span[0].midpoint(span[1])));
        let mut stub = point;
        stub[1 - side.axis()] = round2(level_of(&body.rect, side) + scene.clearance * side.outwards()[1 - side.axis()]);
        [point, stub]
    });
    let corner = if start[0] == from[0] { [to[0], from[1]] } else { [from[0], to[1]] };
    vec![start, from, corner, to, end]
}
