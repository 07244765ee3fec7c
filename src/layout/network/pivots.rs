//! Pivots, which are a few nodes whose distances to all others are known, and the first drawing that is made of them.
//!
//! Source: pivot MDS (Brandes and Pich, 2006). The weights are those of the sparse stress model (Ortmann, Klimenta and
//! Brandes, 2016).
//! Needs: a connected graph.

use super::distances::ShortestPaths;
use crate::geometry::{Point, distance};
use crate::support::random::Random;

/// One pivot in so many is the node that is furthest from all others. Without any, the corners of a mesh would crumple;
/// with only those, a tree would have all its pivots at its tips.
const FURTHEST_EVERY: usize = 3;
/// The power iteration need not converge: where it is slow, two directions are about as good as each other.
const POWER_STEPS: usize = 40;
/// An axis whose eigenvalue is a smaller share of the first holds only rounding errors, as that across a path does.
const LEAST_EIGENVALUE_SHARE: f64 = 1e-10;

pub struct PivotNode {
    pub node: usize,
    /// To each node. Single precision is plenty, and halves the largest table of the layout.
    pub distances: Vec<f32>,
}

impl PivotNode {
    pub fn new(node: usize, paths: &mut ShortestPaths) -> Self {
        let mut distances = vec![0.0; paths.node_count()];
        for reached in paths.search(node) {
            distances[reached.node] = reached.distance as f32;
        }
        Self { node, distances }
    }
}

pub struct Pivots {
    pub chosen: Vec<PivotNode>,
    /// For each node, the number of its nearest pivot, and how far that is.
    nearest: Vec<usize>,
    nearest_distances: Vec<f32>,
}

impl Pivots {
    pub fn new(node_count: usize) -> Self {
        Self { chosen: Vec::new(), nearest: vec![0; node_count], nearest_distances: vec![f32::MAX; node_count] }
    }

    /// Some node must be no pivot yet.
    pub fn add(&mut self, paths: &mut ShortestPaths, random: &mut Random) {
        let node = if self.chosen.len() % FURTHEST_EVERY == 1 { self.furthest_node() } else { self.far_node(random) };
        let pivot = PivotNode::new(node, paths);
        for (other, &distance) in pivot.distances.iter().enumerate() {
            if distance < self.nearest_distances[other] {
                self.nearest_distances[other] = distance;
                self.nearest[other] = self.chosen.len();
            }
        }
        self.chosen.push(pivot);
    }

    fn furthest_node(&self) -> usize {
        let distances = &self.nearest_distances;
        (0..distances.len()).max_by(|&a, &b| distances[a].total_cmp(&distances[b])).unwrap_or_default()
    }

    /// A node is the likelier the further it is from all pivots.
    fn far_node(&self, random: &mut Random) -> usize {
        let total: f64 = self.nearest_distances.iter().copied().map(f64::from).sum();
        let mut left = total * random.fraction();
        let mut node = 0;
        for (candidate, &distance) in self.nearest_distances.iter().enumerate() {
            if distance > 0.0 && left >= 0.0 {
                node = candidate;
                left -= f64::from(distance);
            }
        }
        node
    }

    /// For each node, the weight of its distance to a pivot. The pivot stands for those nodes of its region that are
    /// nearer to it than half that distance.
    pub fn weights(&self, pivot: usize) -> Vec<f32> {
        /// Distances are counted in this many classes, which saves a search for each node.
        const CLASSES: usize = 256;
        let distances = &self.chosen[pivot].distances;
        let furthest = distances.iter().copied().fold(0.0, f32::max);
        let class_of = |distance: f32| (distance / furthest * CLASSES as f32) as usize;
        let mut within = [0.0_f32; CLASSES + 1];
        for (&nearest, &distance) in self.nearest.iter().zip(distances) {
            if nearest == pivot {
                within[class_of(distance)] += 1.0;
            }
        }
        for class in 1..=CLASSES {
            within[class] += within[class - 1];
        }
        let weight = |distance: f32| within[class_of(distance / 2.0)] / (distance * distance);
        distances.iter().map(|&distance| if distance > 0.0 { weight(distance) } else { 0.0 }).collect()
    }

    /// Each node's place by classical scaling of its distances to the pivots. Nodes that the pivots cannot tell apart
    /// share a place.
    pub fn classical_scaling(&self, random: &mut Random) -> Vec<Point> {
        let centred = DoubleCentred::new(&self.chosen);
        let mut product = centred.product();
        let first = take_eigenvector(&mut product, random);
        let second = take_eigenvector(&mut product, random);
        let mut places = vec![[0.0; 2]; self.nearest.len()];
        let mut row = vec![0.0; self.chosen.len()];
        for (node, place) in places.iter_mut().enumerate() {
            centred.fill_row(node, &mut row);
            place[0] = first.coordinate(&row);
            if second.value > LEAST_EIGENVALUE_SHARE * first.value {
                place[1] = second.coordinate(&row);
            }
        }

        let (mut wished, mut drawn) = (0.0, 0.0);
        for pivot in &self.chosen {
            for other in &self.chosen {
                wished += f64::from(pivot.distances[other.node]);
                drawn += distance(places[pivot.node], places[other.node]);
            }
        }
        let scale = if drawn > 0.0 { wished / drawn } else { 0.0 };
        places.into_iter().map(|[x, y]| [scale * x, scale * y]).collect()
    }
}

/// The squared distances, with a row for each node and a column for each pivot, less the means of rows and columns.
struct DoubleCentred<'a> {
    pivots: &'a [PivotNode],
    column_means: Vec<f64>,
}

impl<'a> DoubleCentred<'a> {
    fn new(pivots: &'a [PivotNode]) -> Self {
        let mean_square = |pivot: &PivotNode| {
            let sum: f64 = pivot.distances.iter().map(|&distance| f64::from(distance) * f64::from(distance)).sum();
            sum / pivot.distances.len() as f64
        };
        Self { pivots, column_means: pivots.iter().map(mean_square).collect() }
    }

    fn fill_row(&self, node: usize, row: &mut [f64]) {
        for (column, pivot) in self.pivots.iter().enumerate() {
            let distance = f64::from(pivot.distances[node]);
            row[column] = distance * distance - self.column_means[column];
        }
        let mean = row.iter().sum::<f64>() / row.len() as f64;
        for entry in row {
            *entry -= mean;
        }
    }

    /// Its transpose times itself.
    fn product(&self) -> Vec<Vec<f64>> {
        let count = self.pivots.len();
        let mut product = vec![vec![0.0; count]; count];
        let mut row = vec![0.0; count];
        for node in 0..self.pivots[0].distances.len() {
            self.fill_row(node, &mut row);
            add_outer_product(&mut product, &row, 1.0);
        }
        product
    }
}

struct Eigenvector {
    value: f64,
    /// Of length 1.
    direction: Vec<f64>,
}

impl Eigenvector {
    /// The eigenvalue grows as the fourth power of the extent along this axis, and the projection as its square.
    fn coordinate(&self, row: &[f64]) -> f64 {
        if self.value > 0.0 { dot(row, &self.direction) / self.value.sqrt().sqrt() } else { 0.0 }
    }
}

/// Finds that of the largest eigenvalue by power iteration, and subtracts its part from the matrix.
fn take_eigenvector(matrix: &mut [Vec<f64>], random: &mut Random) -> Eigenvector {
    let mut direction: Vec<f64> = matrix.iter().map(|_| random.fraction() - 0.5).collect();
    let mut image = direction.clone();
    let mut value = 0.0;
    for _ in 0..POWER_STEPS {
        for (entry, row) in image.iter_mut().zip(&*matrix) {
            *entry = dot(row, &direction);
        }
        value = dot(&image, &image).sqrt();
        if value == 0.0 {
            break;
        }
        for (entry, mapped) in direction.iter_mut().zip(&image) {
            *entry = mapped / value;
        }
    }
    add_outer_product(matrix, &direction, -value);
    Eigenvector { value, direction }
}

fn add_outer_product(matrix: &mut [Vec<f64>], vector: &[f64], factor: f64) {
    for (row, first) in matrix.iter_mut().zip(vector) {
        for (entry, second) in row.iter_mut().zip(vector) {
            *entry += factor * first * second;
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
