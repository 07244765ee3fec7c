//! What routes must get round, and where they may begin and end.

use super::bodies::Body;
use super::ends::{self, End};
use crate::geometry::spatial::{BoxIndex, cuts};
use crate::geometry::{Point, Rect, Side, round2};
use crate::graph::nesting::Nesting;
use crate::layout::flow::FlowGraph;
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

/// Something that routes keep away from.
pub struct Obstacle {
    pub rect: Rect,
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
    /// Each port that was sent: its node, its number there, and its point from the node's centre.
    pub sent_ports: Vec<(usize, usize, Point)>,
    pub clearance: f64,
    pub edge_gap: f64,
    pub style: EdgeStyle,
}

impl Scene {
    pub fn new(
        graph: &FlowGraph,
        rects: &[Rect],
        titles: &[(usize, Rect)],
        (nesting, lanes): (Option<&Nesting>, &[usize]),
        options: &RouteOptions,
    ) -> Result<Self, Error> {
        let clearance = check::length(options.clearance, "/options/clearance")?.max(LEAST_PAD);
        let edge_gap = check::length(options.edge_gap, "/options/edgeGap")?.max(LEAST_PAD);
        let mut is_lane = vec![false; rects.len()];
        lanes.iter().for_each(|&lane| is_lane[lane] = true);
        let bodies = rects.iter().zip(&graph.nodes).enumerate().map(|(index, (&rect, node))| {
            let (is_group, parent, depth) = nesting.map_or((false, NONE, 0), |nesting| {
                (nesting.is_group[index], nesting.parents[index], nesting.depths[index])
            });
            let parent = if is_lane.get(parent) == Some(&true) { NONE } else { parent };
            Body {
                rect,
                outline: node.outline,
                ring: rect,
                is_group,
                parent,
                depth,
                is_closed: is_group && !is_lane[index],
            }
        });
        let mut bodies: Vec<Body> = bodies.collect();

        let mut obstacles = Vec::with_capacity(bodies.len() + titles.len());
        for (body, Body { rect, is_group, .. }) in bodies.iter().enumerate() {
            let borders =
                Side::ALL.into_iter().filter(|_| *is_group).map(|side| (side_of(rect, side), Some(side.axis())));
            let parts = borders.chain((!is_group).then_some((*rect, None)));
            obstacles.extend(parts.map(|(rect, border)| Obstacle { rect, ring: rect, body, border }));
        }
        obstacles.extend(titles.iter().map(|&(body, rect)| Obstacle { rect, ring: rect, body, border: None }));
        let bare = BoxIndex::new(obstacles.iter().map(|obstacle| obstacle.rect).zip(0..));
        for (index, body) in bodies.iter_mut().enumerate() {
            body.ring = ring_of(index, &body.rect, clearance, &obstacles, &bare);
            if body.is_group {
                body.ring = body.ring.union(&body.rect.padded(INSET / 2.0, INSET / 2.0)).rounded();
            }
        }
        for obstacle in &mut obstacles {
            let body = &bodies[obstacle.body];
            obstacle.ring =
                if body.is_group { obstacle.rect.padded(INSET / 2.0, INSET / 2.0).rounded() } else { body.ring };
        }
        let index = BoxIndex::new(obstacles.iter().map(|obstacle| obstacle.ring).zip(0..));
        let (ends, sent_ports) = ends::of(graph, &bodies)?;
        Ok(Self { bodies, obstacles, index, ends, sent_ports, clearance, edge_gap, style: options.edge_style })
    }

    pub fn near(&self, corners: [Point; 2]) -> impl Iterator<Item = &Obstacle> {
        self.index.meeting(corners).map(|&obstacle| &self.obstacles[obstacle])
    }

    /// Whether a segment keeps `margin` from all nodes and titles. It may touch the nodes that are its `own`.
    pub fn is_clear(&self, segment: [Point; 2], margin: f64, own: [usize; 2]) -> bool {
        let around = Rect::around(segment).padded(margin, margin).corners();
        !self.near(around).filter(|obstacle| obstacle.border.is_none()).any(|obstacle| {
            let is_own = own.contains(&obstacle.body) && !self.bodies[obstacle.body].is_group;
            !is_own && cuts(segment, &obstacle.rect.padded(margin, margin))
        })
    }

    /// How often a polyline crosses the borders of groups.
    pub fn border_crossings(&self, points: &[Point]) -> usize {
        let crossed = |pair: &[Point]| {
            let borders = self.near([pair[0], pair[1]]).filter(|obstacle| obstacle.border.is_some());
            borders
                .filter(|border| {
                    self.bodies[border.body].is_closed && cuts([pair[0], pair[1]], &border.rect.padded(0.01, 0.01))
                })
                .count()
        };
        points.windows(2).map(crossed).sum()
    }

    /// The groups that an edge is in, in turn from its source to its target. `NONE` stands for the outside.
    pub fn regions(&self, edge: usize) -> Vec<usize> {
        let mut paths = self.ends[edge]
            .each_ref()
            .map(|end| vec![if end.is_inside { end.body } else { self.bodies[end.body].parent }]);
        let depth = |region: usize| self.bodies.get(region).map_or(0, |group| group.depth + 1);
        loop {
            let lasts = paths.each_ref().map(|path| path[path.len() - 1]);
            if lasts[0] == lasts[1] {
                let [mut from_source, from_target] = paths;
                from_source.extend(from_target.into_iter().rev().skip(1));
                return from_source;
            }
            let deeper = usize::from(depth(lasts[1]) > depth(lasts[0]));
            paths[deeper].push(self.bodies[lasts[deeper]].parent);
        }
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

fn ring_of(body: usize, rect: &Rect, clearance: f64, obstacles: &[Obstacle], index: &BoxIndex<usize>) -> Rect {
    let [top, right, bottom, left] = Side::ALL.map(|side| {
        let (across, own) = (1 - side.axis(), side_of(rect, side));
        let (sign, level) = (side.outwards()[across], own.corners()[0][across]);
        let strip = own.union(&own.moved(side.outwards().map(|share| 2.0 * clearance * share)));
        let gaps = index.meeting(strip.corners()).map(|&other| &obstacles[other]).take(LOOKED_AT).filter_map(|other| {
            let [near, far] = [-sign, sign].map(|sign| other.rect.corners()[usize::from(sign > 0.0)][across]);
            let is_beyond = other.body != body && other.border != Some(across) && sign * (far - level) > 0.0;
            is_beyond.then_some(sign * (near - level))
        });
        round2(level + sign * (gaps.fold(2.0 * clearance, f64::min) / 2.0).max(LEAST_PAD))
    });
    Rect::around([[left, top], [right, bottom]])
}
