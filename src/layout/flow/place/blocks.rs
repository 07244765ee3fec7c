//! Blocks: entries that share one x, such as a long edge's dummy vertices or the main path.

use super::auxiliary::AuxiliaryEdge;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpOrDown};
use crate::geometry::round2;
use crate::layout::flow::ports::PortSides;
use crate::layout::flow::proper::ProperLayering;
use crate::support::lists::{Lists, NONE};
use crate::support::network_simplex::NetworkSimplex;

/// Between a column's wall and what is in it.
const COLUMN_PADDING: f64 = 12.0;

/// The least distance between two blocks.
#[derive(Clone, Copy)]
pub struct BlockSeparation {
    pub left: usize,
    pub right: usize,
    pub length: i64,
}

/// A block beside another, and their least distance.
#[derive(Clone, Copy, Default)]
pub struct BlockBeside {
    pub block: usize,
    pub distance: i64,
}

/// A block would like to be at `x`, and each unit away from there costs `weight`.
pub struct BlockGoal {
    pub block: usize,
    pub x: i64,
    pub weight: i64,
}

/// Blocks are whole units apart.
pub struct PlacedBlocks {
    pub xs: Vec<i64>,
    /// It is added to each.
    pub offset: f64,
}

impl PlacedBlocks {
    pub fn x(&self, block: usize) -> f64 {
        self.xs[block] as f64 + self.offset
    }
}

pub struct Blocks {
    /// Blocks are numbered from the top.
    pub of_entry: Vec<usize>,
    /// How far each entry is from its block's x, if any is. It lines up ports.
    shifts: Vec<f64>,
    /// The walls of the columns, from the left: those that bound the drawing, and blocks without entries between them.
    pub column_walls: Vec<usize>,
    /// Without the two walls, which bound the drawing.
    pub count: usize,
    pub separations: Vec<BlockSeparation>,
    /// Between blocks.
    pub edges: Vec<AuxiliaryEdge>,
}

impl Blocks {
    /// `above` gives for each entry the one that it is in line with, and `edges` are between entries.
    pub fn new(layering: &ProperLayering, sides: &PortSides, above: &[Option<usize>], edges: &[AuxiliaryEdge]) -> Self {
        let mut of_entry = Vec::with_capacity(above.len());
        let mut count = 0;
        for &above in above {
            of_entry.push(above.map_or(count, |upper| of_entry[upper]));
            count += usize::from(above.is_none());
        }
        let inner_walls = count..count + layering.graph.columns.len().saturating_sub(1);
        let mut blocks = Self {
            of_entry,
            shifts: shifts(layering, sides, above),
            column_walls: Vec::new(),
            count: inner_walls.end,
            separations: Vec::new(),
            edges: Vec::new(),
        };
        if !layering.columns.is_empty() {
            let outer = blocks.walls();
            blocks.column_walls.push(outer.left);
            blocks.column_walls.extend(inner_walls);
            blocks.column_walls.push(outer.right);
        }
        let edges = edges.iter().map(|edge| AuxiliaryEdge {
            upper: blocks.of_entry[edge.upper],
            lower: blocks.of_entry[edge.lower],
            offset: (edge.offset + blocks.shift(edge.upper) - blocks.shift(edge.lower)).round(),
            ..*edge
        });
        blocks.edges = edges.filter(|edge| edge.upper != edge.lower).collect();
        blocks.separations = blocks.separate(layering);
        blocks
    }

    #[inline]
    pub fn shift(&self, entry: usize) -> f64 {
        self.shifts.get(entry).copied().unwrap_or(0.0)
    }

    pub fn walls(&self) -> LeftRight<usize> {
        LeftRight::new(self.count, self.count + 1)
    }

    /// The blocks and the two walls.
    pub fn points(&self) -> usize {
        self.count + 2
    }

    /// Its points are the blocks, the walls, and then some `more`.
    pub fn problem(&self, more: usize, width_cost: i64) -> NetworkSimplex {
        let mut simplex = NetworkSimplex::new(self.points() + more);
        let walls = self.walls();
        for apart in &self.separations {
            simplex.separate(apart.left, apart.right, apart.length);
        }
        for edge in &self.edges {
            simplex.align(edge.upper, edge.lower, edge.offset as i64, edge.weight);
        }
        simplex.shorten(walls.left, walls.right, width_cost);
        simplex
    }

    fn separate(&self, layering: &ProperLayering) -> Vec<BlockSeparation> {
        let walls = self.walls();
        let mut separations: Vec<BlockSeparation> = Vec::new();
        // The last separation after each block. Neighbouring blocks mostly stay neighbours for many rows.
        let mut latest = vec![NONE; self.count + 1];
        let mut add = |left: usize, right: usize, length: f64| match separations.get_mut(latest[left]) {
            Some(known) if known.right == right => known.length = known.length.max(length.ceil() as i64),
            _ => {
                latest[left] = separations.len();
                separations.push(BlockSeparation { left, right, length: length.ceil() as i64 });
            }
        };
        for (index, (entry, &block)) in layering.entries().iter().zip(&self.of_entry).enumerate() {
            let reach = LeftRight::new(entry.reach.left - self.shift(index), entry.reach.right + self.shift(index));
            if layering.beside(index, LeftOrRight::Left).is_none() {
                add(walls.left, block, reach.left);
            }
            match layering.beside(index, LeftOrRight::Right) {
                Some(next) => {
                    add(block, self.of_entry[next], layering.separation(index) + self.shift(index) - self.shift(next))
                }
                None => add(block, walls.right, reach.right),
            }
            if let Some(&column) = layering.columns.get(index) {
                add(self.column_walls[column], block, COLUMN_PADDING + reach.left);
                add(block, self.column_walls[column + 1], reach.right + COLUMN_PADDING);
            }
        }
        for (column, &width) in layering.graph.columns.iter().enumerate() {
            add(self.column_walls[column], self.column_walls[column + 1], width);
        }
        separations
    }

    /// For each block, its neighbours on one side.
    pub fn neighbours(&self, side: LeftOrRight) -> Lists<BlockBeside> {
        let neighbours = self.separations.iter().map(|apart| {
            let pair = LeftRight::new(apart.left, apart.right);
            (pair[side.opposite()], BlockBeside { block: pair[side], distance: apart.length })
        });
        Lists::group(self.points(), neighbours)
    }

    /// The blocks and the walls, each after all that must be left of it.
    pub fn left_to_right(&self) -> Vec<usize> {
        Lists::group(self.points(), self.separations.iter().map(|apart| (apart.left, apart.right))).topological_order()
    }
}

/// Each node with ports is shifted so that its first one is at a whole x. Along the main path, ports are in line.
fn shifts(layering: &ProperLayering, sides: &PortSides, above: &[Option<usize>]) -> Vec<f64> {
    if sides.fixed.ends.is_empty() {
        return Vec::new();
    }
    let mut shifts = vec![0.0; above.len()];
    // How far right of the entry above it each entry of the main path is.
    let mut steps = vec![0.0; above.len()];
    for (arc, path) in layering.paths.iter().enumerate().rev() {
        for end in UpOrDown::BOTH {
            let Some(fixed) = sides.fixed_end(arc, end) else { continue };
            shifts[layering.ends_of(arc)[end]] = round2(fixed.x.round() - fixed.x);
            if layering.layered.arcs[arc].main {
                steps[if end == UpOrDown::Up { path[1] } else { path[path.len() - 1] }] -= end.sign() * fixed.x;
            }
        }
    }
    for (entry, above) in above.iter().enumerate() {
        if let Some(upper) = *above {
            shifts[entry] = shifts[upper] + steps[entry];
        }
    }
    shifts
}
