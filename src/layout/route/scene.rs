//! What routes must get round, and where they may begin and end.

use super::bodies::{Body, PlacedBoxes};
use super::ends::{self, End};
use super::port_points;
use crate::geometry::direction::Direction;
use crate::geometry::outline::Outline;
use crate::geometry::spatial::{BoxIndex, cuts};
use crate::geometry::{Point, Rect, Side, round2};
use crate::graph::{Attachments, ResolvedGraph};
use crate::layout::sketch::{SketchedLabel, SketchedPort};
use crate::model::options::{EdgeStyle, RouteOptions};
use crate::support::check;
use crate::support::error::Error;
use crate::support::lists::NONE;

/// Routes keep this far from nodes even if those touch.
const LEAST_PAD: f64 = 1.0;
/// From a group's border to the line that runs inside it.
pub const INSET: f64 = 4.0;
/// Of a heap of nodes, this many tell all that there is to know.
pub const LOOKED_AT: usize = 64;

/// A border has no thickness, so it is given this much to tell whether a route cuts it.
const HAIR: f64 = 0.01;

/// Something that routes keep away from.
pub struct Obstacle {
    pub rect: Rect,
    /// The lines on which routes pass it.
    pub ring: Rect,
    /// The node, or the group whose title or border it is.
    pub body: usize,
    /// For a border: the axis along which it runs. Routes may cross it.
    pub border: Option<usize>,
}

pub struct Scene {
    pub bodies: Vec<Body>,
    pub obstacles: Vec<Obstacle>,
    /// Of the obstacles, by their rings.
    pub index: BoxIndex<usize>,
    /// For each edge, at its source and its target.
    pub ends: Vec<[End; 2]>,
    /// Each port that was sent.
    pub sent_ports: Vec<SketchedPort>,
    pub clearance: f64,
    pub edge_gap: f64,
    pub style: EdgeStyle,
}

impl Scene {
    pub fn new(
        graph: &ResolvedGraph,
        attachments: &Attachments,
        boxes: &PlacedBoxes,
        lanes: &[usize],
        options: &RouteOptions,
    ) -> Result<Self, Error> {
        let clearance = check::length(options.clearance, "/options/clearance")?.max(LEAST_PAD);
        let edge_gap = check::length(options.edge_gap, "/options/edgeGap")?.max(LEAST_PAD);
        let mut bodies = bodies_of(graph, &boxes.of_nodes, lanes);
        let mut obstacles = obstacles_of(&bodies, &boxes.titles);
        find_rings(&mut bodies, &mut obstacles, clearance);
        let index = BoxIndex::new(obstacles.iter().map(|obstacle| obstacle.ring).zip(0..));
        let port_points = port_points::of(attachments, &bodies);
        let ends = ends::of(attachments, &bodies, &port_points)?;
        let sent_ports = port_points::from_centres(&port_points, &bodies);
        Ok(Self { bodies, obstacles, index, ends, sent_ports, clearance, edge_gap, style: options.edge_style })
    }

    pub fn near(&self, corners: [Point; 2]) -> impl Iterator<Item = &Obstacle> {
        self.index.meeting(corners).map(|&obstacle| &self.obstacles[obstacle])
    }

    /// Whether a segment keeps `margin` from all nodes and titles. It may touch the nodes at its `ends`.
    pub fn is_clear(&self, segment: [Point; 2], margin: f64, ends: [usize; 2]) -> bool {
        let around = Rect::around(segment).padded(margin, margin).corners();
        !self.near(around).filter(|obstacle| obstacle.border.is_none()).any(|obstacle| {
            let may_touch = ends.contains(&obstacle.body) && !self.bodies[obstacle.body].is_group;
            !may_touch && cuts(segment, &obstacle.rect.padded(margin, margin))
        })
    }

    /// How often a polyline crosses the borders of groups.
    pub fn border_crossings(&self, points: &[Point]) -> usize {
        let mut count = 0;
        for pair in points.windows(2) {
            let segment = [pair[0], pair[1]];
            for obstacle in self.near(segment) {
                let is_closed_border = obstacle.border.is_some() && self.bodies[obstacle.body].is_closed;
                if is_closed_border && cuts(segment, &obstacle.rect.padded(HAIR, HAIR)) {
                    count += 1;
                }
            }
        }
        count
    }

    /// The groups that an edge is in, in turn from its source to its target. `NONE` stands for the outside.
    pub fn regions(&self, edge: usize) -> Vec<usize> {
        let region_of = |end: &End| if end.is_inside { end.body } else { self.bodies[end.body].parent };
        let depth = |region: usize| if region == NONE { 0 } else { self.bodies[region].depth + 1 };
        // Both ends climb, the deeper one first, until they meet.
        let [source, target] = &self.ends[edge];
        let (mut at_source, mut at_target) = (region_of(source), region_of(target));
        let mut left = Vec::new();
        let mut entered = Vec::new();
        while at_source != at_target {
            if depth(at_target) > depth(at_source) {
                entered.push(at_target);
                at_target = self.bodies[at_target].parent;
            } else {
                left.push(at_source);
                at_source = self.bodies[at_source].parent;
            }
        }
        left.push(at_source);
        left.extend(entered.into_iter().rev());
        left
    }
}

/// Their rings are still to be found.
fn bodies_of(graph: &ResolvedGraph, boxes: &[Rect], lanes: &[usize]) -> Vec<Body> {
    let mut is_lane = vec![false; boxes.len()];
    for &lane in lanes {
        is_lane[lane] = true;
    }
    let mut bodies = Vec::with_capacity(boxes.len());
    for (index, (&rect, node)) in boxes.iter().zip(&graph.nodes).enumerate() {
        let is_group = graph.is_group(index);
        let parent = graph.nesting().map_or(NONE, |nesting| nesting.parents[index]);
        bodies.push(Body {
            rect,
            outline: Outline::new(node.shape, Direction::Down),
            ring: rect,
            is_group,
            parent: if parent != NONE && is_lane[parent] { NONE } else { parent },
            depth: graph.nesting().map_or(0, |nesting| nesting.depths[index]),
            is_closed: is_group && !is_lane[index],
            is_overlapped: false,
        });
    }
    bodies
}

/// Each node, the four borders of each group, and each title. Their rings are still to be found.
fn obstacles_of(bodies: &[Body], titles: &[SketchedLabel]) -> Vec<Obstacle> {
    let mut obstacles = Vec::with_capacity(bodies.len() + titles.len());
    let mut add = |rect: Rect, body: usize, border: Option<usize>| {
        obstacles.push(Obstacle { rect, ring: rect, body, border });
    };
    for (index, body) in bodies.iter().enumerate() {
        if body.is_group {
            for side in Side::ALL {
                add(side_of(&body.rect, side), index, Some(side.axis()));
            }
        } else {
            add(body.rect, index, None);
        }
    }
    for title in titles {
        add(title.rect, title.node, None);
    }
    obstacles
}

fn find_rings(bodies: &mut [Body], obstacles: &mut [Obstacle], clearance: f64) {
    let by_box = BoxIndex::new(obstacles.iter().map(|obstacle| obstacle.rect).zip(0..));
    for (index, body) in bodies.iter_mut().enumerate() {
        let [top, right, bottom, left] =
            Side::ALL.map(|side| ring_line(index, &body.rect, side, clearance, obstacles, &by_box));
        body.ring = Rect::around([[left, top], [right, bottom]]);
        if body.is_group {
            body.ring = body.ring.union(&body.rect.padded(INSET / 2.0, INSET / 2.0)).rounded();
        } else {
            let mut near = by_box.meeting(body.rect.corners()).take(LOOKED_AT).map(|&other| &obstacles[other]);
            body.is_overlapped =
                near.any(|other| other.body != index && other.border.is_none() && other.rect.overlaps(&body.rect));
        }
    }
    for obstacle in obstacles {
        let body = &bodies[obstacle.body];
        obstacle.ring =
            if body.is_group { obstacle.rect.padded(INSET / 2.0, INSET / 2.0).rounded() } else { body.ring };
    }
}

/// A side as a box of no thickness.
pub fn side_of(rect: &Rect, side: Side) -> Rect {
    match side {
        Side::Top => Rect { height: 0.0, ..*rect },
        Side::Bottom => Rect { y: rect.bottom(), height: 0.0, ..*rect },
        Side::Left => Rect { width: 0.0, ..*rect },
        Side::Right => Rect { x: rect.right(), width: 0.0, ..*rect },
    }
}

/// The x of a left or right side, or the y of a top or a bottom.
pub fn level_of(rect: &Rect, side: Side) -> f64 {
    round2(side_of(rect, side).corners()[0][1 - side.axis()])
}

/// The x or y on which routes pass one side of a body: at the clearance, or midway to the nearest obstacle beyond.
fn ring_line(
    body: usize,
    rect: &Rect,
    side: Side,
    clearance: f64,
    obstacles: &[Obstacle],
    by_box: &BoxIndex<usize>,
) -> f64 {
    let across = 1 - side.axis();
    let sign = side.outwards()[across];
    let edge = side_of(rect, side);
    let level = edge.corners()[0][across];
    let strip = edge.union(&edge.moved(side.outwards().map(|share| 2.0 * clearance * share)));
    let mut gap = 2.0 * clearance;
    for &index in by_box.meeting(strip.corners()).take(LOOKED_AT) {
        let other = &obstacles[index];
        let [low, high] = other.rect.corners().map(|corner| corner[across]);
        let (near, far) = if sign > 0.0 { (low, high) } else { (high, low) };
        if other.body != body && other.border != Some(across) && sign * (far - level) > 0.0 {
            gap = gap.min(sign * (near - level));
        }
    }
    round2(level + sign * (gap / 2.0).max(LEAST_PAD))
}
