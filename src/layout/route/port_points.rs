//! The points of the ports that were sent. Those without one share their side evenly: in their order, or else in that
//! of the nodes that they lead to.

use foldhash::HashMap;

use super::bodies::Body;
use super::ends::Place;
use crate::geometry::{Point, Side, round2};
use crate::graph::ports::{NodePort, Position};
use crate::graph::{AttachedEnd, Attachments, WhichEnd};
use crate::layout::sketch::SketchedPort;
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

/// A port on the side that is being filled.
struct PortOnSide {
    number: usize,
    /// From the middle of the side. Until a loose port has its place, this is its order.
    offset: f64,
    /// The coordinate along the side of the first node that it leads to.
    heading: f64,
}

/// For each node, the point of each port that was sent.
pub fn of(attachments: &Attachments, bodies: &[Body]) -> Lists<Point> {
    let headings = headings(attachments, bodies);
    let mut all = Lists::new();
    for (node, (ports, body)) in attachments.ports.iter().zip(bodies).enumerate() {
        let sent = &ports[..ports.partition_point(|port| port.is_sent)];
        let mut points = vec![[0.0; 2]; sent.len()];
        if !sent.is_empty() {
            let heading = |port: usize| headings.get(&(node, port)).copied().unwrap_or(body.rect.centre());
            for side in Side::ALL {
                for port in spread_on_side(sent, side, body.length_of(side), heading) {
                    points[port.number] = point_of(&sent[port.number], body, side, port.offset);
                }
            }
        }
        all.push(points);
    }
    all
}

pub fn from_centres(points: &Lists<Point>, bodies: &[Body]) -> Vec<SketchedPort> {
    let mut ports = Vec::with_capacity(points.items().len());
    for (node, (points, body)) in points.iter().zip(bodies).enumerate() {
        let [centre_x, centre_y] = body.rect.centre();
        for (number, &[x, y]) in points.iter().enumerate() {
            ports.push(SketchedPort { node, port: number, point: [x - centre_x, y - centre_y] });
        }
    }
    ports
}

/// By node and port, the centre of the node at the other end of the port's first edge.
fn headings(attachments: &Attachments, bodies: &[Body]) -> HashMap<(usize, usize), Point> {
    let mut headings = HashMap::default();
    for edge in &attachments.edges {
        for end in WhichEnd::BOTH {
            if let AttachedEnd { node, port: Some(port), .. } = edge.at(end) {
                headings.entry((node, port)).or_insert(bodies[edge.at(end.other()).node].rect.centre());
            }
        }
    }
    headings
}

/// The ports on one side, with their offsets. The loose ones share the widest stretch that the fixed ones leave.
fn spread_on_side(sent: &[NodePort], side: Side, length: f64, heading: impl Fn(usize) -> Point) -> Vec<PortOnSide> {
    let mut fixed = Vec::new();
    let mut loose = Vec::new();
    for (number, port) in sent.iter().enumerate() {
        let Some(anchor) = port.anchor_on(side) else { continue };
        let list = if matches!(anchor.position, Position::At(_)) { &mut fixed } else { &mut loose };
        list.push(PortOnSide { number, offset: anchor.position.offset(), heading: heading(number)[side.axis()] });
    }
    loose.shared_sort_by(|a, b| a.offset.total_cmp(&b.offset).then(a.heading.total_cmp(&b.heading)));
    let [from, to] = widest_stretch(&fixed, length);
    let pitch = (to - from) / (loose.len() + 1) as f64;
    for (before, port) in loose.iter_mut().enumerate() {
        port.offset = from + pitch * (before + 1) as f64;
    }
    fixed.append(&mut loose);
    fixed
}

/// Of equal ones, the last.
fn widest_stretch(fixed: &[PortOnSide], length: f64) -> [f64; 2] {
    let mut bounds: Vec<f64> = fixed.iter().map(|port| port.offset).collect();
    bounds.extend([-length / 2.0, length / 2.0]);
    bounds.sort_by(f64::total_cmp);
    let stretches = bounds.windows(2).map(|pair| [pair[0], pair[1]]);
    stretches.max_by(|[a_from, a_to], [b_from, b_to]| (a_to - a_from).total_cmp(&(b_to - b_from))).unwrap_or_default()
}

/// It is on the outline, unless the port has a depth.
fn point_of(port: &NodePort, body: &Body, side: Side, offset: f64) -> Point {
    let centre = body.rect.centre();
    let mut point = body.point(side, Place::Anywhere, centre[side.axis()] + offset);
    if let Some(depth) = port.depth {
        let across = 1 - side.axis();
        point[across] = round2(centre[across] + depth * side.outwards()[across]);
    }
    point
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loose_ports_share_the_widest_stretch_in_their_order() {
        let ports = [Position::Ordered(1), Position::At(-10.0), Position::Ordered(-1)];
        let mut spread =
            spread_on_side(&ports.map(|position| NodePort::on(Side::Top, position)), Side::Top, 100.0, |_| [0.0; 2]);
        spread.shared_sort_by_key(|port| port.number);
        assert_eq!(spread.iter().map(|port| port.offset).collect::<Vec<_>>(), [30.0, -10.0, 10.0]);
    }
}
