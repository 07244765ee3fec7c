//! Tiles on a board, and what it costs to lay one among the others.
//!
//! The cost of a map is a sum over tiles, over pairs of tiles, and over the map's holes. It does not depend on the order
//! in which the tiles were laid, so a move costs what laying its tiles does, less what lifting them saves.

use super::geography::{Geography, TieKind};
use crate::geometry::{Point, Rect};
use crate::layout::grid::lattice::GridCell;
use crate::support::disjoint_sets::DisjointSets;
use crate::support::lists::{Lists, NONE};

// The weights are in the cost of two neighbours that just fail to touch.
/// For each further cell between two neighbours.
const FURTHER_CELL: f32 = 0.35;
/// Two neighbours with no third in common are all that holds the map together there, so they count this much.
const ISTHMUS: f32 = 3.0;
/// For two neighbours whose direction is turned by a right angle.
const TURN: f32 = 0.25;
/// For two neighbours that only meet at a corner.
const CORNER: f32 = 0.04;
/// For two tiles that share a side although a sea parts their lands. A shared corner costs half.
const FALSE_CONTACT: f32 = 0.6;
/// The share of that for two tiles of one land, if a whole spacing or more lies between their places.
const STRANGENESS_OF_GAP: f32 = 0.4;
/// For a hole. As much is gained by each piece that stands free, which is right for an island.
const HOLE: f32 = 1.5;
/// For a piece that has come off its land. It takes back that gain, and as much again.
pub const TEAR: f32 = 2.0 * HOLE;
/// For a side of a tile that has no tile beside it, although its place has a neighbour that way. This keeps inland places
/// inland, and the outline with them.
const FALSE_COAST: f32 = 0.25;
/// For any other such side.
const COAST: f32 = 0.02;
/// For each squared cell between a tile and its target.
const DRIFT: f32 = 0.06;
/// For a tile that is on the wrong side of all others. The number of pairs grows faster than that of neighbours, so a
/// pair's share of this falls with the size of the map.
const REVERSAL: f32 = 12.0;
/// In spacings. A place is clearly left of another, or above it, from this distance.
const CLEAR: f32 = 0.45;
/// Every move looks at all tiles for reversed pairs. A larger map is kept in order by its targets and turns alone.
const MOST_COMPARED: usize = 600;

/// No real region has more neighbours, so no more are searched for a common one.
const MOST_NEIGHBOURS: usize = 32;

/// The empty cells round the first arrangement, into which tiles may move. The outermost stay empty.
const MARGIN: i64 = 4;
/// A board with more cells for each tile is nearly empty, as under places along a line, and is not worth its memory.
const MOST_CELLS_PER_TILE: f64 = 100.0;

/// The eight cells round a cell, clockwise from the one above it. Those at even places share a side with it.
pub const AROUND: [GridCell; 8] = [[0, -1], [1, -1], [1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1]];

/// A border or a ferry, as one of its tiles sees it.
#[derive(Clone, Copy, Default)]
struct Bond {
    other: usize,
    /// Towards the other, of length 1.
    direction: [f32; 2],
    /// How many cells away the other may be at no cost.
    reach: f32,
    weight: f32,
}

pub struct Mosaic<'a> {
    geography: &'a Geography,
    targets: &'a [Point],
    bonds: Lists<Bond>,
    land_count: usize,
    /// What it costs to leave each tile open at the top, the right, the bottom and the left.
    coasts: Vec<[f32; 4]>,
    /// Each place's centre, in spacings.
    eastings: Vec<f32>,
    southings: Vec<f32>,
    /// Each tile's cell. They are NaN while it is lifted, so that it is on no side of any other. Floats in plain lists
    /// let the processor compare several pairs at once.
    columns: Vec<f32>,
    rows: Vec<f32>,
    /// The tile on each cell, row by row, or `NONE`.
    board: Vec<usize>,
    first_cell: GridCell,
    width: i64,
    height: i64,
}

impl<'a> Mosaic<'a> {
    /// An empty board with room round these `cells`. `None` if it would be too large.
    pub fn around(cells: &[GridCell], targets: &'a [Point], geography: &'a Geography) -> Option<Self> {
        let count = cells.len();
        let taken = Rect::around(cells.iter().map(|cell| cell.map(|line| line as f64)));
        if taken.width * taken.height > MOST_CELLS_PER_TILE * count as f64 {
            return None;
        }
        let width = taken.width as i64 + 1 + 2 * MARGIN;
        let height = taken.height as i64 + 1 + 2 * MARGIN;
        let coordinates = |axis: usize| (0..count).map(|place| geography.offset([0, place])[axis] as f32).collect();
        let bonds = bonds(geography);
        Some(Self {
            geography,
            targets,
            coasts: bonds.iter().map(coasts).collect(),
            bonds,
            land_count: (0..count).filter(|&place| geography.lands[place] == place).count(),
            eastings: coordinates(0),
            southings: coordinates(1),
            columns: vec![f32::NAN; count],
            rows: vec![f32::NAN; count],
            board: vec![NONE; (width * height) as usize],
            first_cell: [taken.x as i64 - MARGIN, taken.y as i64 - MARGIN],
            width,
            height,
        })
    }

    pub fn tile_count(&self) -> usize {
        self.columns.len()
    }

    /// The work of one call of `cost`, in the budget's units.
    pub fn work_of_cost(&self) -> usize {
        let compared = if self.tile_count() <= MOST_COMPARED { self.tile_count() } else { 0 };
        20 + compared / 8 + 2 * self.bonds.items().len() / self.tile_count()
    }

    pub fn cell(&self, tile: usize) -> GridCell {
        [self.columns[tile] as i64, self.rows[tile] as i64]
    }

    /// Whether a tile may lie here, so that all cells round it are on the board.
    pub fn is_inside(&self, [column, row]: GridCell) -> bool {
        (1..self.width - 1).contains(&(column - self.first_cell[0]))
            && (1..self.height - 1).contains(&(row - self.first_cell[1]))
    }

    fn place_on_board(&self, [column, row]: GridCell) -> usize {
        ((row - self.first_cell[1]) * self.width + column - self.first_cell[0]) as usize
    }

    /// `NONE` if the cell is empty.
    pub fn tile_at(&self, cell: GridCell) -> usize {
        self.board[self.place_on_board(cell)]
    }

    pub fn lay(&mut self, tile: usize, cell: GridCell) {
        let place = self.place_on_board(cell);
        self.board[place] = tile;
        self.columns[tile] = cell[0] as f32;
        self.rows[tile] = cell[1] as f32;
    }

    pub fn lift(&mut self, tile: usize) {
        let place = self.place_on_board(self.cell(tile));
        self.board[place] = NONE;
        self.columns[tile] = f32::NAN;
        self.rows[tile] = f32::NAN;
    }

    /// What it adds to lay a lifted tile on an empty cell.
    pub fn cost(&self, tile: usize, cell: GridCell) -> f32 {
        let [column, row] = cell.map(|line| line as f32);
        let [right, down] = [column - self.targets[tile][0] as f32, row - self.targets[tile][1] as f32];
        DRIFT * (right * right + down * down)
            + self.cost_of_bonds(tile, column, row)
            + self.cost_of_reversals(tile, column, row)
            + self.cost_of_surroundings(tile, cell)
    }

    fn cost_of_bonds(&self, tile: usize, column: f32, row: f32) -> f32 {
        let mut cost = 0.0;
        for bond in &self.bonds[tile] {
            let [right, down] = [self.columns[bond.other] - column, self.rows[bond.other] - row];
            if right.is_nan() {
                continue;
            }
            let cells_between = right.abs().max(down.abs()) - bond.reach;
            if cells_between > 0.0 {
                cost += bond.weight * (1.0 + FURTHER_CELL * (cells_between - 1.0));
            }
            if right != 0.0 && down != 0.0 {
                cost += CORNER * bond.weight;
            }
            let cosine = (right * bond.direction[0] + down * bond.direction[1]) / (right * right + down * down).sqrt();
            cost += TURN * (1.0 - cosine);
        }
        cost
    }

    fn cost_of_reversals(&self, tile: usize, column: f32, row: f32) -> f32 {
        if self.tile_count() > MOST_COMPARED {
            return 0.0;
        }
        let count = reversals(self.eastings[tile], column, &self.eastings, &self.columns)
            + reversals(self.southings[tile], row, &self.southings, &self.rows);
        REVERSAL * count as f32 / self.tile_count() as f32
    }

    /// False contacts, the coast and the holes.
    fn cost_of_surroundings(&self, tile: usize, cell: GridCell) -> f32 {
        let around = self.tiles_around(cell);
        let mut cost = 0.0;
        for side in 0..4 {
            let [beside, diagonal] = [around[2 * side], around[2 * side + 1]];
            if beside == NONE {
                cost += self.coasts[tile][side];
            } else {
                cost += FALSE_CONTACT * self.strangeness(tile, beside) - self.coasts[beside][(side + 2) % 4];
            }
            if diagonal != NONE {
                cost += FALSE_CONTACT / 2.0 * self.strangeness(tile, diagonal);
            }
        }
        cost - HOLE * euler_change(around) as f32
    }

    fn tiles_around(&self, [column, row]: GridCell) -> [usize; 8] {
        AROUND.map(|[right, down]| self.tile_at([column + right, row + down]))
    }

    /// Whether filling or emptying this cell leaves as many pieces and holes as there were.
    pub fn keeps_topology(&self, cell: GridCell) -> bool {
        euler_change(self.tiles_around(cell)) == 0
    }

    /// How many more pieces there are than lands. Unlike the costs, this takes a look at every tile.
    pub fn tears(&self) -> usize {
        let lands = &self.geography.lands;
        let mut pieces = DisjointSets::new(self.tile_count());
        let mut joins = 0;
        for tile in 0..self.tile_count() {
            for other in self.tiles_around(self.cell(tile)) {
                if other < tile && lands[other] == lands[tile] && pieces.join(tile, other) {
                    joins += 1;
                }
            }
        }
        self.tile_count() - joins - self.land_count
    }

    /// From 0 for two tiles that may well touch, to 1 for two that have a sea or another place between them.
    fn strangeness(&self, tile: usize, other: usize) -> f32 {
        if self.geography.lands[tile] != self.geography.lands[other] {
            return 1.0;
        }
        if self.bonds[tile].iter().any(|bond| bond.other == other) {
            return 0.0;
        }
        STRANGENESS_OF_GAP * (self.geography.gap([tile, other]) as f32).clamp(0.0, 1.0)
    }
}

/// What a tile among these adds to the map's Euler number. That is its pieces less its holes, and can be counted on the
/// spot as its corners less its sides plus its tiles.
fn euler_change(around: [usize; 8]) -> i32 {
    let mut change = 1;
    for side in [0, 2, 4, 6] {
        let is_new_side = around[side] == NONE;
        let is_new_corner = is_new_side && around[side + 1] == NONE && around[(side + 2) % 8] == NONE;
        change += i32::from(is_new_corner) - i32::from(is_new_side);
    }
    change
}

/// Along one axis: how many places are clearly on one side of `at`, and have their tiles on the other side of `line`.
fn reversals(at: f32, line: f32, coordinates: &[f32], lines: &[f32]) -> u32 {
    let mut count = 0;
    for (&other_at, &other_line) in coordinates.iter().zip(lines) {
        // Without short cuts in the logic, the loop has no branch.
        let is_reversed = (other_at - at > CLEAR) & (other_line < line) | (at - other_at > CLEAR) & (other_line > line);
        count += u32::from(is_reversed);
    }
    count
}

/// A side is the more surely inland, the more squarely a neighbour lies before it.
fn coasts(bonds: &[Bond]) -> [f32; 4] {
    let mut coasts = [COAST; 4];
    for bond in bonds.iter().filter(|bond| bond.reach == 1.0) {
        let [right, down] = bond.direction;
        for (coast, cosine) in coasts.iter_mut().zip([-down, right, down, -right]) {
            *coast = coast.max(FALSE_COAST * (2.0 * cosine - 1.0));
        }
    }
    coasts
}

fn bonds(geography: &Geography) -> Lists<Bond> {
    let ties = || geography.ties.iter().filter(|tie| tie.kind != TieKind::View);
    let borders = || ties().filter(|tie| tie.kind == TieKind::Border).map(|tie| tie.ends);
    let both_ways: Vec<(usize, usize)> = borders().flat_map(|[a, b]| [(a, b), (b, a)]).collect();
    let neighbours = Lists::group(geography.places.len(), both_ways.iter().copied());
    let have_common_neighbour = |a: usize, b: usize| {
        neighbours[a]
            .iter()
            .take(MOST_NEIGHBOURS)
            .any(|one| neighbours[b].iter().take(MOST_NEIGHBOURS).any(|other| one == other))
    };
    let mut bonds = Vec::new();
    for tie in ties() {
        let [a, b] = tie.ends;
        let [right, down] = geography.offset(tie.ends);
        let length = right.hypot(down).max(f64::MIN_POSITIVE);
        let direction = [(right / length) as f32, (down / length) as f32];
        let reach = if tie.kind == TieKind::Ferry { 2.0 } else { 1.0 };
        let weight = if tie.kind == TieKind::Border && !have_common_neighbour(a, b) { ISTHMUS } else { 1.0 };
        bonds.push((a, Bond { other: b, direction, reach, weight }));
        bonds.push((b, Bond { other: a, direction: direction.map(|part| -part), reach, weight }));
    }
    Lists::group(geography.places.len(), bonds.iter().copied())
}
