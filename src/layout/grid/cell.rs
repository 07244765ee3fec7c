//! Chooses the cell where none is given.
//!
//! A cell near the usual distance between neighbouring points parts most of them and leaves few lines empty. Among those,
//! the one whose lines pass nearest to the points wins, which finds the grid that a drawing already follows.

use rstar::RTree;

use super::overlap::overlapping_pair;
use super::start::{StartingDrawing, largest_size};
use super::tiles;
use crate::geometry::{Point, Rect, Size, distance, hundredths};
use crate::graph::ResolvedGraph;
use crate::model::options::{GridMethod, GridOptions, GridSize};
use crate::support::limits::MAGNITUDE;

/// The least that a drawing's two decimals can show.
const LEAST_CELL: f64 = 0.01;
/// For points that all coincide, and so have no scale.
const USUAL_CELL: f64 = 20.0;
/// Between boxes that have a cell each. It holds an arrowhead, and an edge that passes.
const BOX_GAP: f64 = 30.0;
/// The cells that are tried, as shares of the spacing. A sketch's nodes are nearest where they are a little off.
const SMALLEST_SHARE: f64 = 0.5;
const LARGEST_SHARE: f64 = 1.2;
/// Points that are exactly on a grid keep it, unless its cell is less than this share of their spacing.
const SMALLEST_EXACT_SHARE: f64 = 0.25;
/// What a cell has to gain to be preferred, in the mean distance to a line, which by chance is 0.25 cells: for being
/// smaller than the spacing by a factor of e, and for being no round number.
const COST_OF_SMALLNESS: f64 = 0.08;
const COST_OF_ODDNESS: f64 = 0.02;
/// Of many points, only about so many are asked.
const MOST_SAMPLES: usize = 1000;

pub fn choose(graph: &ResolvedGraph, start: &StartingDrawing, options: &GridOptions) -> Size {
    if options.method == GridMethod::Tiles {
        return tiles::size::cell_for(graph);
    }
    let sizes = start.sizes(graph);
    let largest_box = largest_size(sizes.iter().copied());
    let mut cell = match (options.grid_size, spacing(&start.positions)) {
        (Some(board), _) => covering(&start.positions, options.origin, board),
        (None, Some(spacing)) => fitting(&start.positions, options.origin, spacing),
        (None, None) => square(USUAL_CELL),
    };
    // Only `ordered` keeps boxes apart in cells that are smaller than they are, and only those that were apart.
    if start.has_boxes() && (options.method != GridMethod::Ordered || do_boxes_overlap(start, &sizes)) {
        let holding = |extent: f64| 10.0 * ((extent + BOX_GAP) / 10.0).ceil();
        cell = Size::new(cell.width.max(holding(largest_box.width)), cell.height.max(holding(largest_box.height)));
    }
    Size::new(cell.width.clamp(LEAST_CELL, MAGNITUDE), cell.height.clamp(LEAST_CELL, MAGNITUDE))
}

fn square(side: f64) -> Size {
    Size::new(side, side)
}

fn do_boxes_overlap(start: &StartingDrawing, sizes: &[Size]) -> bool {
    let boxes: Vec<Rect> = start.positions.iter().zip(sizes).map(|(&point, &size)| start.box_at(point, size)).collect();
    overlapping_pair(&boxes).is_some()
}

fn samples(points: &[Point]) -> impl Iterator<Item = &Point> {
    points.iter().step_by(points.len().div_ceil(MOST_SAMPLES).max(1))
}

/// The median distance from a point to the nearest other. `None` if there is no other.
fn spacing(positions: &[Point]) -> Option<f64> {
    let mut distinct = positions.to_vec();
    distinct.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    distinct.dedup();
    let tree = RTree::bulk_load(distinct.clone());
    let mut distances = Vec::new();
    for &point in samples(&distinct) {
        // The nearest of all is the point itself.
        let &nearest = tree.nearest_neighbor_iter(point).nth(1)?;
        distances.push(distance(point, nearest));
    }
    distances.sort_unstable_by(f64::total_cmp);
    distances.get(distances.len() / 2).map(|&median| median.max(LEAST_CELL))
}

/// The cell with which a board reaches from the origin to the last point.
fn covering(positions: &[Point], origin: Point, board: GridSize) -> Size {
    let points = Rect::around(positions.iter().copied());
    let pitch = |extent: f64, lines: u32| {
        if extent > 0.0 { (100.0 * extent / f64::from(lines.max(2) - 1)).ceil() / 100.0 } else { USUAL_CELL }
    };
    Size::new(pitch(points.right() - origin[0], board.columns), pitch(points.bottom() - origin[1], board.rows))
}

fn fitting(positions: &[Point], origin: Point, spacing: f64) -> Size {
    let exact = exact_cell(positions, origin);
    if exact >= SMALLEST_EXACT_SHARE * spacing {
        return square(exact);
    }
    // The candidates have two digits, or three where the first is small.
    let step = 10.0_f64.powf((spacing / 2.0).log10().floor() - 1.0).max(LEAST_CELL);
    let first = (SMALLEST_SHARE * spacing / step).ceil() as u32;
    let last = (LARGEST_SHARE * spacing / step).floor() as u32;
    let mut best = spacing;
    let mut least_cost = f64::INFINITY;
    for steps in first..=last {
        let cell = hundredths(f64::from(steps) * step) as f64 / 100.0;
        let oddness = f64::from(u8::from(!steps.is_multiple_of(5)) + u8::from(!steps.is_multiple_of(10)));
        let smallness = (spacing / cell).ln().max(0.0);
        let cost = mean_offset(positions, origin, cell) + COST_OF_SMALLNESS * smallness + COST_OF_ODDNESS * oddness;
        if cost < least_cost {
            least_cost = cost;
            best = cell;
        }
    }
    square(best)
}

/// The largest square cell that has all points on its grid: the greatest common divisor of their coordinates.
fn exact_cell(positions: &[Point], origin: Point) -> f64 {
    let mut divisor = 0;
    for &[x, y] in positions {
        for offset in [x - origin[0], y - origin[1]] {
            let mut rest = hundredths(offset).abs();
            while rest != 0 {
                (divisor, rest) = (rest, divisor % rest);
            }
        }
    }
    divisor as f64 / 100.0
}

/// How far coordinates are from their nearest lines on average, in cells.
fn mean_offset(positions: &[Point], origin: Point, cell: f64) -> f64 {
    let mut sum = 0.0;
    let mut count = 0.0;
    for &[x, y] in samples(positions) {
        for lines in [(x - origin[0]) / cell, (y - origin[1]) / cell] {
            sum += (lines - lines.round()).abs();
            count += 1.0;
        }
    }
    sum / count
}
