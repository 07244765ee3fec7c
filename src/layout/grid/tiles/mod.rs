//! The method `tiles`: a map in which every place is one cell, and neighbours touch.
//!
//! `geography.rs` settles which places are neighbours, `cartogram.rs` gives each of them the same room, `nearest` puts them
//! on cells, and `annealing.rs` lowers the cost that `mosaic.rs` defines.
//! Guarantees: the cells are distinct at any budget, and start at column 0 and row 0.

mod annealing;
mod borders;
mod cartogram;
mod geography;
mod mosaic;
pub mod size;
mod triangulation;

use std::f64::consts::PI;

use borders::RegionOutline;
use geography::{Geography, Territory, TieKind};
use mosaic::Mosaic;

use super::lattice::{GridCell, Lattice};
use super::nearest;
use super::points::Points;
use crate::geometry::{Point, Rect, Size, distance};
use crate::graph::{ResolvedGraph, ResolvedNode};
use crate::model::footprint::Footprint;
use crate::support::budget::Budget;
use crate::support::error::Error;

/// A part of a region is overseas, and makes no neighbours, from so many radii of its largest part. France's tile cannot
/// touch Brazil's.
const OVERSEAS: f64 = 8.0;
/// The shares of the time that is left for finding borders, for the cartogram, and for putting that on cells.
const BORDERS_SHARE: f64 = 0.7;
const CARTOGRAM_SHARE: f64 = 0.4;
const SNAPPING_SHARE: f64 = 0.5;

pub struct TileMap {
    pub cells: Vec<GridCell>,
    /// The share of the pairs of neighbours whose tiles share a side or a corner.
    pub touching: f64,
}

/// Nodes are neighbours if an edge joins them or their regions share a border. If none are, nearness decides.
pub fn arrange(graph: &ResolvedGraph, positions: &[Point], budget: &Budget) -> Result<TileMap, Error> {
    if positions.len() < 2 {
        return Ok(TileMap { cells: vec![[0, 0]; positions.len()], touching: 1.0 });
    }
    let geography = budget.sharing(BORDERS_SHARE, |budget| geography_of(graph, positions, budget))?;
    let targets = budget.sharing(CARTOGRAM_SHARE, |budget| cartogram::targets(&geography, budget));
    let points = Points::merge(&targets, Lattice { cell: Size::new(1.0, 1.0), origin: [0.0; 2] });
    let (mut cells, _) = budget.sharing(SNAPPING_SHARE, |budget| nearest::snap(&points, 1.0, None, budget));
    if let Some(mosaic) = Mosaic::around(&cells, &targets, &geography) {
        annealing::improve(mosaic, &mut cells, budget);
    }
    for axis in 0..2 {
        let first = cells.iter().map(|cell| cell[axis]).min().unwrap_or(0);
        for cell in &mut cells {
            cell[axis] -= first;
        }
    }
    Ok(TileMap { touching: share_touching(&geography, &cells), cells })
}

impl TileMap {
    /// The true positions, stretched over the map. A tile map has no scale, so movement is measured from these.
    pub fn stretched(&self, positions: &[Point], lattice: Lattice) -> Vec<Point> {
        let from = Rect::around(positions.iter().copied());
        let to = Rect::around(self.cells.iter().map(|&cell| lattice.point(cell)));
        let share = |offset: f64, extent: f64| if extent > 0.0 { offset / extent } else { 0.5 };
        let mut stretched = Vec::with_capacity(positions.len());
        for &[x, y] in positions {
            stretched.push([
                to.x + to.width * share(x - from.x, from.width),
                to.y + to.height * share(y - from.y, from.height),
            ]);
        }
        stretched
    }
}

fn geography_of(graph: &ResolvedGraph, positions: &[Point], budget: &Budget) -> Result<Geography, Error> {
    let mut places = Vec::with_capacity(positions.len());
    let mut outlines = Vec::with_capacity(positions.len());
    for (node, &position) in graph.nodes.iter().zip(positions) {
        let place = mainland(node).unwrap_or(Territory { centre: position, radius: 0.0 });
        outlines.push(RegionOutline { rings: rings_near(node, place), radius: place.radius });
        places.push(place);
    }
    let mut neighbours = borders::shared(&outlines, budget)?;
    for edge in graph.edges.iter().filter(|edge| edge.source != edge.target) {
        neighbours.push([edge.source.min(edge.target), edge.source.max(edge.target)]);
    }
    Ok(Geography::new(places, neighbours))
}

fn footprint<'a>(node: &ResolvedNode<'a>) -> Option<&'a Footprint> {
    node.extras()?.footprint.as_ref()
}

/// The largest part of a node's region, if it has one.
fn mainland(node: &ResolvedNode) -> Option<Territory> {
    let polygon = footprint(node)?.largest_polygon()?;
    Some(Territory { centre: polygon.centroid(), radius: (polygon.area().max(0.0) / PI).sqrt() })
}

/// The rings of all parts that are not overseas.
fn rings_near<'a>(node: &ResolvedNode<'a>, mainland: Territory) -> Vec<&'a [Point]> {
    let mut rings = Vec::new();
    for polygon in footprint(node).iter().flat_map(|footprint| &footprint.polygons) {
        if distance(polygon.centroid(), mainland.centre) < OVERSEAS * mainland.radius {
            rings.extend(polygon.rings.iter().map(Vec::as_slice));
        }
    }
    rings
}

fn share_touching(geography: &Geography, cells: &[GridCell]) -> f64 {
    let mut pairs = 0;
    let mut touching = 0;
    for tie in geography.ties.iter().filter(|tie| tie.kind == TieKind::Border) {
        let [a, b] = tie.ends.map(|tile| cells[tile]);
        pairs += 1;
        if a[0].abs_diff(b[0]) <= 1 && a[1].abs_diff(b[1]) <= 1 {
            touching += 1;
        }
    }
    if pairs == 0 { 1.0 } else { f64::from(touching) / f64::from(pairs) }
}
