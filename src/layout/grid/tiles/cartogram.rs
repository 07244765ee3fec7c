//! Redraws the map so that every place takes about one cell, however large it is.
//!
//! Each tie is a spring that wants its two places a cell or so apart, in their true direction. The least energy is the
//! solution of a linear system with the graph's Laplacian, which conjugate gradients find for each axis.

use super::geography::{Geography, Tie, TieKind};
use crate::geometry::{Point, distance};
use crate::support::budget::Budget;

/// In cells. On a full grid, two of three neighbours are 1 apart, and the third lies on a diagonal.
const BORDER_LENGTH: f64 = 1.06;
/// A border between large regions is a little longer, by this power of its true length, which keeps more of the outline.
const SIZE_EXPONENT: f64 = 0.15;
/// In cells. However far out an island lies, it comes this near.
const LONGEST_FERRY: f64 = 2.2;
/// In cells. Places that only face each other are at least a diagonal apart.
const VIEW_SLACK: f64 = 0.4;
/// A border's is 1. Where the map is strained, the sea should give way and not the land.
const FERRY_STIFFNESS: f64 = 0.1;
/// Of a view that is one cell long. It falls with the square of the length.
const VIEW_STIFFNESS: f64 = 0.2;
/// The same across a sea, where it falls only with the length. The many views between two continents then keep an ocean
/// open, while the few of an island yield to its ferry.
const SEA_STIFFNESS: f64 = 0.04;
/// The search ends when the forces that are left are about this small, in cells.
const TOLERANCE: f64 = 1e-4;
/// Maps of many thousand places get no nearer than these steps take them.
const MOST_STEPS: usize = 500;

struct TileSpring {
    ends: [usize; 2],
    /// From the first end to the second, at rest.
    offset: Point,
    stiffness: f64,
}

impl TileSpring {
    fn of(tie: Tie, geography: &Geography) -> Self {
        let true_offset = geography.offset(tie.ends);
        let true_length = distance([0.0; 2], true_offset);
        let across = BORDER_LENGTH + geography.gap(tie.ends).max(0.0);
        let length = match tie.kind {
            TieKind::Border => BORDER_LENGTH * true_length.clamp(0.25, 4.0).powf(SIZE_EXPONENT),
            TieKind::Ferry => (across + 0.5).min(LONGEST_FERRY),
            TieKind::View => across + VIEW_SLACK,
        };
        let stiffness = match tie.kind {
            TieKind::Border => 1.0,
            TieKind::Ferry => FERRY_STIFFNESS,
            TieKind::View if geography.lands[tie.ends[0]] != geography.lands[tie.ends[1]] => SEA_STIFFNESS / length,
            TieKind::View => VIEW_STIFFNESS / (length * length),
        };
        let zoom = if true_length > 0.0 { length / true_length } else { 0.0 };
        Self { ends: tie.ends, offset: true_offset.map(|part| zoom * part), stiffness }
    }
}

/// Where each place belongs, in cells. Several may be nearest to one cell.
pub fn targets(geography: &Geography, budget: &Budget) -> Vec<Point> {
    let springs: Vec<TileSpring> = geography.ties.iter().map(|&tie| TileSpring::of(tie, geography)).collect();
    let mut targets = true_map(geography);
    for axis in 0..2 {
        let mut coordinates: Vec<f64> = targets.iter().map(|target| target[axis]).collect();
        budget.sharing(if axis == 0 { 0.5 } else { 1.0 }, |budget| relax(&mut coordinates, &springs, axis, budget));
        for (target, coordinate) in targets.iter_mut().zip(coordinates) {
            target[axis] = coordinate;
        }
    }
    targets
}

/// The true map in cells, which is where the search starts.
fn true_map(geography: &Geography) -> Vec<Point> {
    let count = geography.places.len();
    // No map of tiles is wider than all of them in a row, with a cell between each two.
    let reach = 2.0 * count as f64;
    (0..count).map(|place| geography.offset([0, place]).map(|part| part.clamp(-reach, reach))).collect()
}

/// Conjugate gradients. Each step lowers the energy, so the budget may end them anywhere.
fn relax(coordinates: &mut [f64], springs: &[TileSpring], axis: usize, budget: &Budget) {
    let count = coordinates.len();
    let mut forces = vec![0.0; count];
    for &TileSpring { ends: [a, b], offset, stiffness } in springs {
        let pull = stiffness * (coordinates[b] - coordinates[a] - offset[axis]);
        forces[a] += pull;
        forces[b] -= pull;
    }
    let mut direction = forces.clone();
    let mut resistance = vec![0.0; count];
    let mut residual = dot_product(&forces, &forces);
    for _ in 0..MOST_STEPS {
        if residual <= count as f64 * TOLERANCE * TOLERANCE || budget.spend(springs.len() + count).is_err() {
            return;
        }
        resistance.fill(0.0);
        for &TileSpring { ends: [a, b], stiffness, .. } in springs {
            let pull = stiffness * (direction[b] - direction[a]);
            resistance[a] -= pull;
            resistance[b] += pull;
        }
        let step = residual / dot_product(&direction, &resistance);
        if !step.is_finite() {
            return;
        }
        for place in 0..count {
            coordinates[place] += step * direction[place];
            forces[place] -= step * resistance[place];
        }
        let earlier = std::mem::replace(&mut residual, dot_product(&forces, &forces));
        for place in 0..count {
            direction[place] = forces[place] + residual / earlier * direction[place];
        }
    }
}

fn dot_product(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
