//! An edge's section and labels, as ELK gives them.

use serde::Serialize;

use crate::formats::elk::template::ElkEdge;
use crate::formats::elk::template::labels::{ElkLabel, stack_size, stacked};
use crate::formats::elk::template::settings::{EdgeLabelPlace, Third};
use crate::formats::svg::branches::{Parting, RouteEnd, partings};
use crate::geometry::{Point, Rect, Side, Size, between, hundredths, round2};
use crate::model::details::Caption;
use crate::model::drawing::RoutedEdge;
use crate::model::id::Id;

/// Coordinates are rounded to hundredths. Two that differ by no more than one of those steps are the same.
const SAME_COORDINATE: f64 = 0.011;
/// A room's position and its size have each been rounded to hundredths, so its sides may be off by this much.
const ROUNDING_OF_ROOM: f64 = 0.02;

#[derive(Serialize)]
pub struct ElkPoint {
    x: f64,
    y: f64,
}

impl ElkPoint {
    pub fn new([x, y]: Point, origin: Point) -> Self {
        Self { x: round2(x - origin[0]), y: round2(y - origin[1]) }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Section<'a> {
    id: String,
    start_point: ElkPoint,
    end_point: ElkPoint,
    incoming_shape: &'a Id,
    outgoing_shape: &'a Id,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    bend_points: Vec<ElkPoint>,
}

impl<'a> Section<'a> {
    /// The shapes are the nodes or ports at which it starts and ends.
    pub fn new(id: String, points: &[Point], origin: Point, incoming_shape: &'a Id, outgoing_shape: &'a Id) -> Self {
        let point = |&point: &Point| ElkPoint::new(point, origin);
        let bend_points = points.get(1..points.len() - 1).unwrap_or_default().iter().map(point).collect();
        let start_point = point(&points[0]);
        let end_point = point(&points[points.len() - 1]);
        Self { id, start_point, end_point, incoming_shape, outgoing_shape, bend_points }
    }
}

/// For each edge, the points at which it turns away from others with the same end. Each point is listed once.
pub fn junctions(edges: &[RoutedEdge]) -> Vec<Vec<Point>> {
    let mut ends = Vec::with_capacity(2 * edges.len());
    for edge in 0..edges.len() {
        ends.extend([RouteEnd { edge, is_target: false }, RouteEnd { edge, is_target: true }]);
    }
    let mut junctions = vec![Vec::new(); edges.len()];
    let mut seen = foldhash::HashSet::default();
    for Parting { left, right, point, passed } in partings(&ends, |edge| &edges[edge].points) {
        let right_turns = right.point_of(&edges[right.edge].points, passed) == point;
        if seen.insert(point.map(hundredths)) {
            let turning = if right_turns { right.edge } else { left.edge };
            junctions[turning].push(point);
        }
    }
    junctions
}

/// Makes a route that starts on its node's border start at a port's `anchor`, which it leaves by `side`.
pub fn attach(points: &mut Vec<Point>, anchor: Point, side: Side) {
    let along = side.axis();
    let across = 1 - side.axis();
    let is_beyond = |point: &Point| (point[across] - anchor[across]) * side.outwards()[across] > 0.0;
    let [start, next, ..] = points[..] else { return };
    if start[along] != next[along] {
        // It leaves at a slant. The anchor replaces all its points that are not yet past the port.
        let behind = points[1..points.len() - 1].iter().take_while(|point| !is_beyond(point)).count();
        points.splice(..=behind, [anchor]);
    } else if is_beyond(&next) {
        points[0][across] = anchor[across];
        // A port may be beyond the corner of its node.
        if (anchor[along] - start[along]).abs() > SAME_COORDINATE {
            points.insert(0, anchor);
        }
    }
}

pub struct LabelInAnswer<'a> {
    pub label: &'a ElkLabel,
    pub rect: Rect,
}

/// Each label with its box. One that is not inline stands `gap` beside the route.
pub fn label_boxes<'a>(edge: &'a ElkEdge, routed: &RoutedEdge, gap: f64) -> Vec<LabelInAnswer<'a>> {
    let mut boxes = Vec::new();
    if edge.labels.is_empty() {
        return boxes;
    }
    for place in [EdgeLabelPlace::Tail, EdgeLabelPlace::Center, EdgeLabelPlace::Head] {
        let labels = edge.labels_at(place);
        let stack = stack_size(labels.iter().copied());
        let size = Size::new(stack.width, stack.height.max(0.0));
        let centre = match room_at(routed, place) {
            Some(room) => centre_in(room, size, &routed.points, gap),
            None => point_at(&routed.points, place),
        };
        let rects = stacked(labels.iter().copied(), Rect::centred(centre, size), Third::Middle.share());
        for (label, rect) in labels.into_iter().zip(rects) {
            boxes.push(LabelInAnswer { label, rect });
        }
    }
    boxes
}

/// The room that the layout has kept. A label with neither text nor size has got none.
fn room_at(routed: &RoutedEdge, place: EdgeLabelPlace) -> Option<Rect> {
    match place {
        EdgeLabelPlace::Tail => routed.extras.source_label_box.as_ref().map(Caption::rect),
        EdgeLabelPlace::Center => routed.label_box,
        EdgeLabelPlace::Head => routed.extras.target_label_box.as_ref().map(Caption::rect),
    }
}

fn point_at(route: &[Point], place: EdgeLabelPlace) -> Point {
    let last = route.len() - 1;
    match place {
        EdgeLabelPlace::Tail => route[0],
        EdgeLabelPlace::Center => between(route[last / 2], route[last.div_ceil(2)], 0.5),
        EdgeLabelPlace::Head => route[last],
    }
}

/// The middle of a label's room. If the route runs through that, and there is room for it, the label steps aside.
fn centre_in(room: Rect, label: Size, route: &[Point], gap: f64) -> Point {
    let mut centre = room.centre();
    let inside = room.padded(-ROUNDING_OF_ROOM, -ROUNDING_OF_ROOM);
    if !route.windows(2).any(|pair| Rect::around([pair[0], pair[1]]).overlaps(&inside)) {
        return centre;
    }
    if label.width > 0.0 && room.width >= 2.0 * (label.width + gap) - ROUNDING_OF_ROOM {
        centre[0] += gap + label.width / 2.0;
    }
    if label.height > 0.0 && room.height >= 2.0 * (label.height + gap) - ROUNDING_OF_ROOM {
        centre[1] += gap + label.height / 2.0;
    }
    centre
}
