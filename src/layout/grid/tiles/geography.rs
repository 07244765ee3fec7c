//! What a tile map should keep of the real one: where the places are, which are neighbours, and what lies between.

use super::triangulation::{self, TriangleSide};
use crate::geometry::{Point, distance};
use crate::support::disjoint_sets::DisjointSets;
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

/// A side of the triangulation joins no neighbours if it is this many times as long as is usual at its ends.
const LONG_SIDE: f64 = 1.5;
/// The same, compared with the whole map's median side. Two far islands would otherwise be each other's neighbours.
const VERY_LONG_SIDE: f64 = 6.0;
/// An island that is nearer to its coast than this share of the spacing may as well touch it.
const STRAIT: f64 = 0.25;

/// A region or a point.
#[derive(Clone, Copy)]
pub struct Territory {
    pub centre: Point,
    /// That of a disc with its area. For a point it is 0.
    pub radius: f64,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum TieKind {
    /// The two are neighbours, and should touch.
    #[default]
    Border,
    /// The shortest way from an island to other land. One cell may stay empty between them.
    Ferry,
    /// They only face each other, as across a bay.
    View,
}

/// What holds two places together.
#[derive(Clone, Copy)]
pub struct Tie {
    pub ends: [usize; 2],
    pub kind: TieKind,
}

pub struct Geography {
    /// A point has the radius that its neighbours leave it.
    pub places: Vec<Territory>,
    /// The borders and ferries alone connect all places.
    pub ties: Vec<Tie>,
    /// For each place, the one that stands for all that borders lead to from there.
    pub lands: Vec<usize>,
    /// The median distance between neighbours. It is positive.
    pub spacing: f64,
}

impl Geography {
    /// Without any `borders`, points are neighbours along the sides of their triangulation that are not long.
    pub fn new(mut places: Vec<Territory>, mut borders: Vec<[usize; 2]>) -> Self {
        let centres: Vec<Point> = places.iter().map(|place| place.centre).collect();
        let length = |[a, b]: [usize; 2]| distance(centres[a], centres[b]);
        let sides = triangulation::sides(&centres);
        let usual = usual_lengths(&sides, &centres);
        let median_side = positive_median(sides.iter().map(|side| length(side.ends)).collect());
        if borders.is_empty() {
            let longest = VERY_LONG_SIDE * median_side.unwrap_or(0.0);
            for &TriangleSide { ends: ends @ [a, b], passes_a_place } in &sides {
                if !passes_a_place && length(ends) <= longest.min(LONG_SIDE * (usual[a] * usual[b]).sqrt()) {
                    borders.push([a.min(b), a.max(b)]);
                }
            }
        }
        borders.sort_unstable();
        borders.dedup();

        let median_border = positive_median(borders.iter().map(|&ends| length(ends)).collect());
        let spacing = median_border.or(median_side).unwrap_or(1.0);
        for (place, usual) in places.iter_mut().zip(usual) {
            if place.radius == 0.0 {
                place.radius = usual.min(spacing) / 2.0;
            }
        }
        let ties = borders.iter().map(|&ends| Tie { ends, kind: TieKind::Border }).collect();
        let mut geography = Self { places, ties, lands: Vec::new(), spacing };
        geography.add_ferries_and_views(&sides, &borders);
        geography
    }

    /// Kruskal's algorithm on the sides that are no borders, by the gaps that they span.
    fn add_ferries_and_views(&mut self, sides: &[TriangleSide], borders: &[[usize; 2]]) {
        let mut lands = DisjointSets::new(self.places.len());
        for &[a, b] in borders {
            lands.join(a, b);
        }
        let mut others = Vec::new();
        for &TriangleSide { ends: [a, b], .. } in sides {
            if borders.binary_search(&[a.min(b), a.max(b)]).is_err() {
                others.push([a, b]);
            }
        }
        others.shared_sort_by(|&one, &other| self.gap(one).total_cmp(&self.gap(other)));
        let mut joined = lands.clone();
        for ends @ [a, b] in others {
            let kind = if !joined.join(a, b) {
                TieKind::View
            } else if self.gap(ends) < STRAIT {
                lands.join(a, b);
                TieKind::Border
            } else {
                TieKind::Ferry
            };
            self.ties.push(Tie { ends, kind });
        }
        self.lands = (0..self.places.len()).map(|place| lands.find(place)).collect();
    }

    /// From the first place's centre to the second's, in spacings.
    pub fn offset(&self, ends: [usize; 2]) -> Point {
        let [from, to] = ends.map(|place| self.places[place].centre);
        [(to[0] - from[0]) / self.spacing, (to[1] - from[1]) / self.spacing]
    }

    /// What lies between two places if both are discs, in spacings. It is negative where those overlap.
    pub fn gap(&self, ends: [usize; 2]) -> f64 {
        let [from, to] = ends.map(|place| self.places[place]);
        (distance(from.centre, to.centre) - from.radius - to.radius) / self.spacing
    }
}

/// For each place, the median length of its sides.
fn usual_lengths(sides: &[TriangleSide], centres: &[Point]) -> Vec<f64> {
    let mut lengths_at_ends = Vec::with_capacity(2 * sides.len());
    for &TriangleSide { ends: [a, b], .. } in sides {
        let length = distance(centres[a], centres[b]);
        lengths_at_ends.extend([(a, length), (b, length)]);
    }
    let mut lengths = Lists::group(centres.len(), lengths_at_ends.iter().copied());
    (0..centres.len()).map(|place| median(&mut lengths[place]).unwrap_or(0.0)).collect()
}

/// Places that coincide say nothing of a map's scale.
fn positive_median(mut lengths: Vec<f64>) -> Option<f64> {
    lengths.retain(|&length| length > 0.0);
    median(&mut lengths)
}

/// Of an even number, the lower of the two in the middle.
fn median(values: &mut [f64]) -> Option<f64> {
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
