//! Turns a drawing of points, which stress does not notice: to fit a shape, or to meet the nodes that are held.
//!
//! Angles are unit vectors, which are multiplied as complex numbers. That needs no sine or cosine, whose last digits
//! differ between platforms.

use super::model::Network;
use crate::geometry::{Point, Rect, Size, distance};

/// A turn of 5 degrees, and how many of them make half a circle.
const STEP: Point = [0.996_194_698_091_745_5, 0.087_155_742_747_658_17];
const STEPS: usize = 36;
/// To have all edges level or upright, a drawing may fit its shape worse by this share. A canvas was asked for, so
/// fitting it counts for more.
const WORTH_OF_LEVEL_EDGES: f64 = 0.5;
const WORTH_ON_CANVAS: f64 = 0.2;

pub fn turned([x, y]: Point, [cosine, sine]: Point) -> Point {
    [x * cosine - y * sine, x * sine + y * cosine]
}

/// The vector at a length of 1. One with no length points right.
fn unit(vector: Point) -> Point {
    let length = distance(vector, [0.0; 2]);
    if length > 0.0 { vector.map(|part| part / length) } else { [1.0, 0.0] }
}

fn doubled(angle: Point) -> Point {
    turned(angle, angle)
}

fn halved([cosine, sine]: Point) -> Point {
    let root = |square: f64| square.max(0.0).sqrt();
    [root((1.0 + cosine) / 2.0), root((1.0 - cosine) / 2.0).copysign(sine)]
}

/// Turns the drawing so that it fills `shape` well and many edges are level or upright. It is then mirrored so that its
/// first node is towards the top left, where reading starts.
pub fn to_fit(network: &Network, places: &mut [Point], shape: Size, is_canvas: bool) {
    // Four times its angle is the same for an edge that is level and one that is upright.
    let mut mean = [0.0; 2];
    for link in &network.links {
        let (from, to) = (places[link.from], places[link.to]);
        let [x, y] = doubled(doubled(unit([to[0] - from[0], to[1] - from[1]])));
        mean = [mean[0] + x / network.links.len() as f64, mean[1] + y / network.links.len() as f64];
    }
    let worth = if is_canvas { WORTH_ON_CANVAS } else { WORTH_OF_LEVEL_EDGES };

    let mut angle = halved(halved(unit([mean[0], -mean[1]])));
    let mut best = angle;
    let mut best_score = 0.0;
    for _ in 0..STEPS {
        // Half an edge all round stands for the boxes.
        let extent = Rect::around(places.iter().map(|&place| turned(place, angle))).padded(0.5, 0.5);
        let zoom = (shape.width / extent.width).min(shape.height / extent.height);
        let levelness = turned(mean, doubled(doubled(angle)))[0];
        let score = zoom * (1.0 + worth * levelness);
        if score > best_score {
            best_score = score;
            best = angle;
        }
        angle = turned(angle, STEP);
    }

    for place in places.iter_mut() {
        *place = turned(*place, best);
    }
    let centre = Rect::around(places.iter().copied()).centre();
    let signs = [0, 1].map(|axis| if places[0][axis] > centre[axis] { -1.0 } else { 1.0 });
    for place in places {
        *place = [0, 1].map(|axis| signs[axis] * (place[axis] - centre[axis]));
    }
}

/// Turns, mirrors and moves the drawing so that the nodes that are held come as near to their anchors as they can,
/// and then puts them there. This is Procrustes' problem, without scaling.
pub fn to_anchors(network: &Network, centres: &mut [Point]) {
    let held: Vec<usize> = (0..centres.len()).filter(|&node| network.nodes[node].is_anchored()).collect();
    let mean = |of: &dyn Fn(usize) -> Point| {
        [0, 1].map(|axis| held.iter().map(|&node| of(node)[axis]).sum::<f64>() / held.len() as f64)
    };
    let drawn_mean = mean(&|node| centres[node]);
    let anchor_mean = mean(&|node| network.nodes[node].anchor);

    // The best angle for the drawing as it is, and for its mirror image. The longer sum fits better.
    let mut plain = [0.0; 2];
    let mut mirrored = [0.0; 2];
    for &node in &held {
        let [x, y] = [0, 1].map(|axis| centres[node][axis] - drawn_mean[axis]);
        let anchor = [0, 1].map(|axis| network.nodes[node].anchor[axis] - anchor_mean[axis]);
        for axis in 0..2 {
            plain[axis] += turned(anchor, [x, -y])[axis];
            mirrored[axis] += turned(anchor, [x, y])[axis];
        }
    }
    let is_mirrored = held.len() > 2 && distance(mirrored, [0.0; 2]) > distance(plain, [0.0; 2]);
    let angle = unit(if is_mirrored { mirrored } else { plain });

    for (centre, node) in centres.iter_mut().zip(&network.nodes) {
        let [x, y] = [centre[0] - drawn_mean[0], centre[1] - drawn_mean[1]];
        let [x, y] = turned([x, if is_mirrored { -y } else { y }], angle);
        *centre = if node.is_anchored() { node.anchor } else { [anchor_mean[0] + x, anchor_mean[1] + y] };
    }
}
