//! Cuts an edge's previous route at the borders of groups, so that each piece of the edge follows only its own part.
//!
//! The whole route would mislead a piece: outside its container, and above all beyond a group with a direction of its
//! own, the route may run any way.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::geometry::{Point, Rect, between};
use crate::layout::flow::graph::PreviousRoute;

/// What is left of a previous route, as the pieces at its ends are taken off.
pub struct RouteCutter {
    route: Option<Rc<PreviousRoute>>,
    /// `None` until something has been taken.
    rest: Option<VecDeque<Point>>,
}

impl RouteCutter {
    pub fn new(route: Option<Rc<PreviousRoute>>) -> Self {
        Self { route, rest: None }
    }

    /// Takes the part from the source (`end` 0) or the target (1) to the border of a group's `previous` box. It has no
    /// points if the route did not cross that border.
    pub fn take(&mut self, end: usize, previous: Option<Rect>) -> Option<Rc<PreviousRoute>> {
        let route = self.route.as_ref()?;
        let rest = self.rest.get_or_insert_with(|| route.points.iter().copied().collect());
        let mut points = previous.map_or(Vec::new(), |group| take_inside(rest, end, group));
        if end == 1 {
            points.reverse();
        }
        Some(Rc::new(PreviousRoute { points, label: None }))
    }

    /// The part between all that were taken, which has the label.
    pub fn into_middle(self) -> Option<Rc<PreviousRoute>> {
        let route = self.route?;
        let Some(rest) = self.rest else { return Some(route) };
        Some(Rc::new(PreviousRoute { points: rest.into(), label: route.label }))
    }
}

/// The points from one end of `rest` to where it leaves `group`. That last point also stays in `rest`.
fn take_inside(rest: &mut VecDeque<Point>, end: usize, group: Rect) -> Vec<Point> {
    let from_end = |place: usize| rest[if end == 0 { place } else { rest.len() - 1 - place }];
    let count = (0..rest.len()).take_while(|&place| group.contains(from_end(place))).count();
    if count == 0 || count == rest.len() {
        return Vec::new();
    }
    let mut points: Vec<Point> = (0..count).map(from_end).collect();
    let exit = exit_point(from_end(count - 1), from_end(count), group);
    points.push(exit);
    if end == 0 {
        rest.drain(..count);
        rest.push_front(exit);
    } else {
        rest.truncate(rest.len() - count);
        rest.push_back(exit);
    }
    points
}

/// Where the line from a point inside a box to one outside crosses its border.
fn exit_point(inside: Point, outside: Point, rect: Rect) -> Point {
    let [low, high] = rect.corners();
    let mut share: f64 = 1.0;
    for axis in 0..2 {
        let border = outside[axis].clamp(low[axis], high[axis]);
        if border != outside[axis] {
            share = share.min((border - inside[axis]) / (outside[axis] - inside[axis]));
        }
    }
    between(inside, outside, share)
}
