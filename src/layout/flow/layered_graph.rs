//! The graph that is really drawn between the levels. Its vertices are the nodes, then the junctions; its strands all
//! point down.

use foldhash::{HashMap, HashMapExt};

use super::graph::FlowGraph;
use super::orient::Orientation;
use crate::layout::NONE;
use crate::model::check;
use crate::model::error::Error;
use crate::model::lists::Lists;

/// The two ways along a strand, as indices.
pub const UP: usize = 0;
pub const DOWN: usize = 1;

/// Each level's items from the left, by key: the vertices are numbered first, then the strands.
pub type Rows = Vec<Vec<u32>>;

#[derive(Debug, Clone, Copy)]
pub struct Arc {
    pub upper: usize,
    pub lower: usize,
    /// The first edge that runs along it.
    pub edge: usize,
    pub main: bool,
}

impl Arc {
    /// The end that lies in direction `way`.
    pub fn end(&self, way: usize) -> usize {
        [self.upper, self.lower][way]
    }
}

/// How an edge is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum EdgeArcs {
    Down(usize),
    Up(usize),
    /// The strands into and out of a junction.
    Bundled([usize; 2]),
    OuterRoute,
    Loop,
}

/// What takes a place in a level.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Item {
    Vertex(usize),
    /// A strand that passes the level.
    Arc(usize),
}

#[derive(Clone)]
pub struct LayeredGraph {
    /// Each vertex's level.
    pub levels: Vec<usize>,
    pub strands: Vec<Arc>,
    pub courses: Vec<EdgeArcs>,
}

impl LayeredGraph {
    /// `ranks` must put every edge's upper end above its lower end. Junctions get levels of their own between them.
    pub fn new(
        chart: &FlowGraph,
        orientation: &Orientation,
        ranks: &[usize],
        bundles: &[Vec<usize>],
        flanks: bool,
    ) -> Result<Self, Error> {
        let mut levels: Vec<usize> = ranks.iter().map(|rank| 2 * rank).collect();
        let mut junctions = vec![NONE; chart.edges.len()];
        for bundle in bundles {
            bundle.iter().for_each(|&edge| junctions[edge] = levels.len());
            levels.push(bundle.iter().map(|&edge| levels[chart.edges[edge].source] + 1).max().unwrap_or(0));
        }
        close_up(&mut levels);

        let mut strands = Vec::with_capacity(chart.edges.len());
        let mut shared = HashMap::new();
        let courses = chart.edges.iter().enumerate().map(|(index, edge)| {
            let [upper, lower] = orientation.ends(chart, index);
            match (junctions[index], orientation.is_back[index]) {
                _ if edge.is_loop() => EdgeArcs::Loop,
                (_, true) if flanks => EdgeArcs::OuterRoute,
                (NONE, is_back) => {
                    strands.push(Arc { upper, lower, edge: index, main: edge.main });
                    if is_back { EdgeArcs::Up(strands.len() - 1) } else { EdgeArcs::Down(strands.len() - 1) }
                }
                (junction, _) => EdgeArcs::Bundled([(upper, junction), (junction, lower)].map(|(upper, lower)| {
                    let strand = *shared.entry((upper, lower)).or_insert(strands.len());
                    strands.resize(strands.len().max(strand + 1), Arc { upper, lower, edge: index, main: false });
                    strands[strand].main |= edge.main;
                    strand
                })),
            }
        });
        let courses = courses.collect();
        let passed = chart.proper_edges().map(|(_, edge)| levels[edge.source].abs_diff(levels[edge.target]) - 1).sum();
        check::passes(passed)?;
        Ok(Self { levels, strands, courses })
    }

    pub fn item(&self, key: u32) -> Item {
        (key as usize).checked_sub(self.levels.len()).map_or(Item::Vertex(key as usize), Item::Arc)
    }

    pub fn key(&self, item: Item) -> u32 {
        match item {
            Item::Vertex(vertex) => vertex as u32,
            Item::Arc(strand) => (self.levels.len() + strand) as u32,
        }
    }

    pub fn level_count(&self) -> usize {
        self.levels.iter().max().map_or(0, |lowest| lowest + 1)
    }

    /// The levels strictly between a strand's ends.
    pub fn passed(&self, strand: usize) -> std::ops::Range<usize> {
        self.levels[self.strands[strand].upper] + 1..self.levels[self.strands[strand].lower]
    }

    /// The strands that leave each vertex downwards.
    pub fn below(&self) -> Lists {
        Lists::group(self.levels.len(), self.strands.iter().enumerate().map(|(index, strand)| (strand.upper, index)))
    }

    /// The strands that reach each vertex from above.
    pub fn above(&self) -> Lists {
        Lists::group(self.levels.len(), self.strands.iter().enumerate().map(|(index, strand)| (strand.lower, index)))
    }
}

/// Renumbers levels so that none is empty.
pub fn close_up(levels: &mut [usize]) {
    let mut numbers = vec![0; levels.iter().max().map_or(0, |lowest| lowest + 2)];
    levels.iter().for_each(|&level| numbers[level + 1] = 1);
    (1..numbers.len()).for_each(|level| numbers[level] += numbers[level - 1]);
    levels.iter_mut().for_each(|level| *level = numbers[*level]);
}
