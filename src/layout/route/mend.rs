//! Mends the drawing of another layout, some of whose nodes have been moved.
//!
//! Guarantees: an edge keeps its route unless that is stale, meets a node or a title, crosses a border that it need
//! not, or could be taken for a route that is new or stretched.

use super::bodies::PlacedBoxes;
use super::keep::{self, Kept};
use super::router::{self, Routed};
use super::scene::{LOOKED_AT, Scene};
use super::{blocked, curved, labels, straight};
use crate::geometry::spatial::BoxIndex;
use crate::geometry::{Point, Rect, distance, distance_to_segment, round2};
use crate::graph::{Attachments, ResolvedGraph};
use crate::layout::channels::crossings;
use crate::layout::sketch::Sketch;
use crate::model::options::{EdgeStyle, RouteOptions};
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::memory::{self, Use};

/// The router does not see slanted routes, so those that its own come too near to are routed in a further round. Most
/// drawings need one or two.
const ROUNDS: usize = 6;
/// Lines that are nearer than this look like one, if they stay so for longer than `LONGEST_TOUCH`.
const LEAST_LINE_GAP: f64 = 2.5;
const LONGEST_TOUCH: f64 = 4.0;
/// The width of an arrowhead. Ends that are nearer fuse.
const LEAST_END_GAP: f64 = 7.0;
/// A route may reach this far into a node's box, which covers rounding.
const GRAZE: f64 = 0.1;

pub struct Mending<'a> {
    pub attachments: &'a Attachments,
    pub lanes: &'a [usize],
    pub style: EdgeStyle,
    /// For each edge.
    pub states: Vec<RouteState>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RouteState {
    /// Its layout drew it so.
    AsDrawn,
    /// It has been stretched to follow its nodes, and so may have come to lie on another.
    Stretched,
    /// It no longer leads from its source to its target.
    Stale,
}

pub struct Mended {
    /// The edges that found no way, and those with a label that found no free place.
    pub blocked: Vec<usize>,
    pub crowded: Vec<usize>,
    pub crossings: u64,
}

pub fn routes(graph: &ResolvedGraph, mending: Mending, sketch: &mut Sketch, budget: &Budget) -> Result<Mended, Error> {
    let Mending { attachments, lanes, style, states } = mending;
    let mut is_stale: Vec<bool> = states.iter().map(|&state| state == RouteState::Stale).collect();
    let boxes = PlacedBoxes {
        of_nodes: sketch.boxes.iter().map(Rect::rounded).collect(),
        titles: sketch.outer_labels.iter().copied().filter(|label| graph.is_group(label.node)).collect(),
    };
    let options = RouteOptions { edge_style: style, ..RouteOptions::default() };
    let mut scene = Scene::new(graph, attachments, &boxes, lanes, &options)?;
    sketch.ports.clone_from(&scene.sent_ports);

    let mut lines: Vec<Vec<Point>> = Vec::with_capacity(sketch.edges.len());
    let mut point_count = 0;
    for (edge, drawn) in sketch.edges.iter().enumerate() {
        lines.push(drawn.route.sampled().into_iter().map(|point| point.map(round2)).collect());
        is_stale[edge] = is_stale[edge] || !is_sound(&scene, edge, &lines[edge]);
        // With its place in an index, a point takes about as much memory as two of an answer.
        point_count += lines[edge].len();
        memory::claim(Use::Points, 2 * point_count)?;
    }

    let is_stretched = |edge: usize| states[edge] == RouteState::Stretched && !is_stale[edge];
    for edge in mistakable(&scene, &lines, is_stretched, |other| !is_stale[other]) {
        is_stale[edge] = true;
    }
    let mut blocked = Vec::new();
    for round in 1..=ROUNDS {
        blocked = route_stale(&mut scene, &is_stale, &mut lines, budget);
        let mistakable = mistakable(&scene, &lines, |edge| !is_stale[edge], |other| is_stale[other]);
        if mistakable.is_empty() || round == ROUNDS {
            break;
        }
        for edge in mistakable {
            is_stale[edge] = true;
        }
    }
    for (edge, drawn) in sketch.edges.iter_mut().enumerate() {
        if is_stale[edge] {
            drawn.route = curved::in_style(&scene, &lines[edge]);
            drawn.label_centre = None;
            drawn.end_labels = None;
            drawn.bundle = None;
        }
    }
    let crossings = if style == EdgeStyle::Orthogonal {
        crossings::upright(sketch.edges.iter().map(|edge| &edge.route))
    } else {
        straight::crossings(&lines)
    };
    Ok(Mended { blocked, crowded: labels::place(&scene, graph, sketch), crossings })
}

fn is_sound(scene: &Scene, edge: usize, line: &[Point]) -> bool {
    let ends = scene.ends[edge].each_ref().map(|end| end.body);
    line.len() >= 2
        && line.windows(2).all(|pair| scene.is_clear([pair[0], pair[1]], -GRAZE, ends))
        && !keep::trespasses(scene, edge, line)
}

/// Gives each stale edge a new line, among the orthogonal ones that stay. Returns the edges that found no way.
fn route_stale(scene: &mut Scene, is_stale: &[bool], lines: &mut [Vec<Point>], budget: &Budget) -> Vec<usize> {
    // The router gets a scene with only these edges.
    let mut edges = Vec::new();
    let mut kept = Vec::new();
    for (edge, line) in lines.iter().enumerate() {
        if is_stale[edge] {
            edges.push(edge);
            kept.push(None);
        } else if scene.style != EdgeStyle::Straight
            && keep::is_orthogonal(line)
            && let Some(sides) = keep::sides(scene, edge, line)
        {
            edges.push(edge);
            kept.push(Some(Kept { points: line.clone(), sides, label: None, vacated: Vec::new() }));
        }
    }
    let ends = edges.iter().map(|&edge| scene.ends[edge].clone()).collect();
    let all_ends = std::mem::replace(&mut scene.ends, ends);
    // A drawing that is too large for the search is still answered, with plain routes and a warning.
    let mut routed = router::route_all(scene, &mut kept, budget).unwrap_or_else(|_| Routed {
        lines: (0..edges.len()).map(|edge| blocked::route(scene, edge)).collect(),
        blocked: (0..edges.len()).collect(),
    });
    if scene.style == EdgeStyle::Straight {
        straight::shorten_all(scene, &mut kept, &mut routed.lines);
    }
    scene.ends = all_ends;

    for (&edge, line) in edges.iter().zip(routed.lines) {
        if is_stale[edge] {
            lines[edge] = line;
        }
    }
    routed.blocked.into_iter().map(|number| edges[number]).filter(|&edge| is_stale[edge]).collect()
}

#[derive(Clone, Copy)]
struct IndexedSegment {
    edge: usize,
    points: [Point; 2],
}

/// Those of the edges in doubt that run along one of the others, or end too near to one.
fn mistakable(
    scene: &Scene,
    lines: &[Vec<Point>],
    is_in_doubt: impl Fn(usize) -> bool,
    is_other: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let mut segments = Vec::new();
    for (edge, line) in lines.iter().enumerate().filter(|&(edge, _)| is_other(edge)) {
        for pair in line.windows(2) {
            let points = [pair[0], pair[1]];
            segments.push((Rect::around(points).padded(LEAST_END_GAP, LEAST_END_GAP), IndexedSegment { edge, points }));
        }
    }
    let index = BoxIndex::new(segments.into_iter());
    let mut found = Vec::new();
    for (edge, line) in lines.iter().enumerate().filter(|&(edge, _)| is_in_doubt(edge)) {
        let is_mistakable = line.windows(2).any(|pair| {
            let segment = [pair[0], pair[1]];
            let near = index.meeting(segment).filter(|other| other.edge != edge);
            near.take(LOOKED_AT).any(|other| match how_ends_meet(scene, lines, edge, other.edge) {
                EndsMeet::AtOnePoint => false,
                EndsMeet::TooNear => true,
                EndsMeet::Never => run_together(segment, other.points),
            })
        });
        if is_mistakable {
            found.push(edge);
        }
    }
    found
}

enum EndsMeet {
    Never,
    /// They merge there, or share a port.
    AtOnePoint,
    TooNear,
}

fn how_ends_meet(scene: &Scene, lines: &[Vec<Point>], edge: usize, other_edge: usize) -> EndsMeet {
    let end_points = |edge: usize| [lines[edge][0], lines[edge][lines[edge].len() - 1]];
    let mut meeting = EndsMeet::Never;
    for (end, point) in scene.ends[edge].iter().zip(end_points(edge)) {
        for (other, other_point) in scene.ends[other_edge].iter().zip(end_points(other_edge)) {
            if end.body != other.body || distance(point, other_point) >= LEAST_END_GAP {
                continue;
            }
            let are_at_ports = end.is_at_port() && other.is_at_port();
            if point == other_point && (are_at_ports || end.may_join(other)) {
                meeting = EndsMeet::AtOnePoint;
            } else if !are_at_ports {
                return EndsMeet::TooNear;
            }
        }
    }
    meeting
}

/// Whether two segments have more than a touch in common.
fn run_together(a: [Point; 2], b: [Point; 2]) -> bool {
    let is_near = |point: &Point, [from, to]: [Point; 2]| distance_to_segment(*point, from, to) < LEAST_LINE_GAP;
    let near_b = a.into_iter().filter(|point| is_near(point, b));
    let common = Rect::around(near_b.chain(b.into_iter().filter(|point| is_near(point, a))));
    common.width.hypot(common.height) > LONGEST_TOUCH
}
