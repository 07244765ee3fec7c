//! An edge's section and labels, as ELK gives them.

use serde::Serialize;

use crate::model::drawing::RoutedEdge;
use crate::model::elk::ElkEdge;
use crate::model::elk::labels::{Label, stack_size, stacked};
use crate::model::geometry::{Point, Rect, Side, round2};
use crate::model::id::Id;
use crate::render::branches::{Parting, in_hundredths, partings};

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
    pub fn new(id: String, points: &[Point], origin: Point, [incoming_shape, outgoing_shape]: [&'a Id; 2]) -> Self {
        let point = |&point: &Point| ElkPoint::new(point, origin);
        let bend_points = points.get(1..points.len() - 1).unwrap_or_default().iter().map(point).collect();
        let (start_point, end_point) = (point(&points[0]), point(&points[points.len() - 1]));
        Self { id, start_point, end_point, incoming_shape, outgoing_shape, bend_points }
    }
}

/// For each edge, the points at which it turns away from others with the same end. Each point is listed once.
pub fn junctions(edges: &[RoutedEdge]) -> Vec<Vec<Point>> {
    let (mut junctions, mut seen) = (vec![Vec::new(); edges.len()], foldhash::HashSet::default());
    let ends = (0..edges.len()).flat_map(|edge| [(edge, false), (edge, true)]);
    for Parting { point, turning, .. } in partings(ends, |edge| &edges[edge].points) {
        junctions[turning].extend(seen.insert(in_hundredths(point)).then_some(point));
    }
    junctions
}

/// Makes a route that starts on its node's border start at a port's `anchor`, which it leaves by `side`.
pub fn attach(points: &mut Vec<Point>, anchor: Point, side: Side) {
    let (along, across) = (side.axis(), 1 - side.axis());
    let is_beyond = |point: &Point| (point[across] - anchor[across]) * side.outwards()[across] > 0.0;
    let [start, next, ..] = points[..] else { return };
    if start[along] != next[along] {
        let behind = points[1..points.len() - 1].iter().take_while(|point| !is_beyond(point)).count();
        points.splice(..=behind, [anchor]);
    } else if is_beyond(&next) {
        points[0][across] = anchor[across];
        // A port may be beyond the corner of its node.
        points.splice(..0, ((anchor[along] - start[along]).abs() > 0.011).then_some(anchor));
    }
}

/// Each label that has got room, with its box. One that is not inline stands `gap` beside the route.
pub fn label_boxes<'a>(edge: &'a ElkEdge, routed: &RoutedEdge, gap: f64) -> Vec<(&'a Label, Rect)> {
    let [source, target] = [&routed.extras.source_label_box, &routed.extras.target_label_box]
        .map(|own| own.as_ref().map(|own| own.rect()));
    let mut boxes = Vec::new();
    for (slot, room) in [source, routed.label_box, target].into_iter().enumerate() {
        let labels = edge.labels.iter().filter(move |label| edge.slot_of(label) == slot);
        let size = stack_size(labels.clone());
        let room = room.unwrap_or_else(|| Rect::around([routed.points[slot * (routed.points.len() - 1) / 2]]));
        let (mut centre, inside) = (room.centre(), room.padded(-0.5, -0.5));
        if routed.points.windows(2).any(|pair| Rect::around([pair[0], pair[1]]).overlaps(&inside)) {
            for (axis, [spare, extent]) in
                [[room.width, size.width], [room.height, size.height]].into_iter().enumerate()
            {
                centre[axis] +=
                    if extent > 0.0 && spare >= 2.0 * (extent + gap) - 0.02 { gap + extent / 2.0 } else { 0.0 };
            }
        }
        boxes.extend(labels.clone().zip(stacked(labels, Rect::centred(centre, size), 0.5)));
    }
    boxes
}
