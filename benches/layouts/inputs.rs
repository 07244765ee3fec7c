//! Seeded input, shaped like what users send.

use fastrand::Rng;
use haichi::{Edge, Figure, Graph, Node, Point, Rect, Site};
use serde::de::DeserializeOwned;

pub fn options<T: DeserializeOwned>(json: serde_json::Value) -> T {
    serde_json::from_value(json).expect("the options are valid")
}

/// Boxes as wide as short names.
fn graph(count: usize, pairs: Vec<(usize, usize)>, random: &mut Rng) -> Graph {
    let nodes = (0..count as i64).map(|id| {
        let mut node = Node::new(id);
        (node.width, node.height) = (Some(random.u32(40..140).into()), Some(30.0));
        node
    });
    let edges = pairs.into_iter().map(|(source, target)| Edge::new(source as i64, target as i64));
    Graph::new(nodes.collect(), edges.collect())
}

/// Nested branches and loops, with a few jumps ahead.
pub fn control_flow(count: usize) -> Graph {
    let mut random = Rng::with_seed(1);
    let (mut forward, mut others) = (vec![(0, 1)], Vec::new());
    let mut ranks = vec![0.0f64, 1.0];
    for node in 2..count {
        let place = random.usize(..forward.len());
        let (from, to) = forward[place];
        ranks.push(ranks[from].midpoint(ranks[to]));
        forward.push((node, to));
        match random.u32(..10) {
            0..3 => forward.push((from, node)),
            kind => {
                forward[place].1 = node;
                others.extend((kind == 3).then_some((node, from)));
                let later = |&other: &usize| ranks[other] > ranks[node] && kind == 4;
                others.extend((0..node).filter(later).min_by_key(|_| random.u32(..)).map(|other| (node, other)));
            }
        }
    }
    forward.extend(others);
    graph(count, forward, &mut random)
}

/// Each node depends on one or two of the forty before it.
pub fn dependencies(count: usize) -> Graph {
    let mut random = Rng::with_seed(2);
    let needs = (1..count).flat_map(|node| std::iter::repeat_n(node, 1 + node % 2));
    let pairs = needs.map(|node| (random.usize(node.saturating_sub(40)..node), node)).collect();
    graph(count, pairs, &mut random)
}

/// Most nodes are leaves, and large families grow larger, as in a file tree.
fn parents(count: usize, random: &mut Rng) -> Vec<(usize, usize)> {
    let mut pairs: Vec<(usize, usize)> = vec![(0, 1)];
    for node in 2..count {
        let (parent, child) = pairs[random.usize(..pairs.len())];
        pairs.push((if random.u32(..4) == 0 { child } else { parent }, node));
    }
    pairs
}

pub fn tree(count: usize) -> Graph {
    let mut random = Rng::with_seed(4);
    graph(count, parents(count, &mut random), &mut random)
}

/// A tree in which one node in twenty has a second parent, most often an uncle or the like.
pub fn thesaurus(count: usize) -> Graph {
    let mut random = Rng::with_seed(6);
    let mut pairs = parents(count, &mut random);
    for node in (10..count).step_by(20) {
        let above = |node: usize| node.checked_sub(1).map_or(0, |edge| pairs[edge].0);
        let tries = (0..200).map(|_| random.usize(..node)).filter(|&other| other != above(node));
        let second = tries.min_by_key(|&other| above(above(other)) != above(above(above(node))));
        pairs.extend(second.map(|second| (second, node)));
    }
    graph(count, pairs, &mut random)
}

pub fn chain(count: usize) -> Graph {
    graph(count, (1..count).map(|node| (node - 1, node)).collect(), &mut Rng::with_seed(5))
}

/// A square of nodes, each joined to those beside, above and below it.
pub fn mesh(side: usize) -> Graph {
    let across = (0..side * side).filter(|node| (node + 1) % side > 0).map(|node| (node, node + 1));
    let down = (side..side * side).map(|node| (node - side, node));
    graph(side * side, across.chain(down).collect(), &mut Rng::with_seed(7))
}

/// Points in the unit square: spread evenly, or in four crowds.
pub fn points(count: usize, is_crowded: bool) -> Vec<Point> {
    let mut random = Rng::with_seed(3);
    let centres = [(); 4].map(|()| [(); 2].map(|()| 0.25 + random.f64() / 2.0));
    let mut near = |centre: f64| match is_crowded {
        true => centre + ((0..4).map(|_| random.f64()).sum::<f64>() - 2.0) / 8.0,
        false => random.f64(),
    };
    (0..count).map(|place| centres[place % 4].map(&mut near)).collect()
}

/// A square map whose side has 15% more room than the labels need.
pub fn map(count: usize, is_crowded: bool) -> Figure {
    let side = 23.0 * count as f64;
    let sites = points(count, is_crowded).into_iter().zip(0..).map(|([x, y], id): (_, i64)| {
        let mut site = Site::new(id, x * side, y * side);
        (site.width, site.height) = (Some(60.0), Some(18.0));
        site
    });
    Figure::new(Some(Rect::new(0.0, 0.0, side, side)), sites.collect())
}
