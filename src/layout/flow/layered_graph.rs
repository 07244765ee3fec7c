//! The layered graph: what is really drawn between the levels. Its vertices are the nodes, then the bundles'
//! junctions. Its arcs all point down.
//!
//! An arc that passes a level has a dummy vertex there. Dummies are not stored: the arc stands for them.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::graph::FlowGraph;
use super::orient::Orientation;
use super::settings::Settings;
use crate::layout::axes::{UpDown, Way};
use crate::model::check;
use crate::model::error::Error;
use crate::model::lists::Lists;

/// Each level's items from the left, by key: the vertices are numbered first, then the arcs.
pub type Rows = Vec<Vec<u32>>;

#[derive(Debug, Clone, Copy)]
pub struct Arc {
    pub ends: UpDown<usize>,
    /// The first edge that runs along it.
    pub edge: usize,
    pub main: bool,
}

/// The arcs along which an edge is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum EdgeArcs {
    Forward(usize),
    /// A back edge, which runs against its arc.
    Reversed(usize),
    /// The arcs into and out of a junction.
    Bundled(UpDown<usize>),
    /// None: a back edge that goes round the outside of the drawing.
    Outer,
    /// None: a self-loop.
    Loop,
}

/// What takes a place in a level.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Item {
    Vertex(usize),
    /// The dummy vertex of this arc.
    Dummy(usize),
}

impl Item {
    /// The arcs on one side of this item, given those of the vertices.
    pub fn arcs<'a>(&'a self, of_vertices: &'a Lists) -> &'a [usize] {
        match self {
            Self::Vertex(vertex) => &of_vertices[*vertex],
            Self::Dummy(arc) => std::slice::from_ref(arc),
        }
    }
}

#[derive(Clone)]
pub struct LayeredGraph {
    /// Each vertex's level.
    pub levels: Vec<usize>,
    pub arcs: Vec<Arc>,
    /// For each edge.
    pub edge_arcs: Vec<EdgeArcs>,
}

impl LayeredGraph {
    /// `ranks` must put every edge's upper end above its lower end. Junctions get levels of their own between them.
    pub fn new(
        graph: &FlowGraph,
        orientation: &Orientation,
        ranks: &[usize],
        bundles: &[Vec<usize>],
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut levels: Vec<usize> = ranks.iter().map(|rank| 2 * rank).collect();
        let mut junctions = vec![None; graph.edges.len()];
        for bundle in bundles {
            bundle.iter().for_each(|&edge| junctions[edge] = Some(levels.len()));
            levels.push(bundle.iter().map(|&edge| levels[graph.edges[edge].source] + 1).max().unwrap_or(0));
        }
        remove_empty_levels(&mut levels);
        let dummies = graph.proper_edges().map(|(_, edge)| levels[edge.source].abs_diff(levels[edge.target]) - 1).sum();
        check::passes(dummies)?;

        let mut layered = Self { levels, arcs: Vec::with_capacity(graph.edges.len()), edge_arcs: Vec::new() };
        let mut shared = HashMap::new();
        for (index, edge) in graph.edges.iter().enumerate() {
            let arc = Arc { ends: orientation.ends(graph, index), edge: index, main: edge.main };
            let edge_arcs = match (junctions[index], orientation.is_back[index]) {
                _ if edge.is_loop() => EdgeArcs::Loop,
                (_, true) if settings.outer_back_edges => EdgeArcs::Outer,
                (_, true) => EdgeArcs::Reversed(layered.add(arc)),
                (None, false) => EdgeArcs::Forward(layered.add(arc)),
                (Some(junction), false) => EdgeArcs::Bundled(UpDown::from_fn(|way| {
                    let mut ends = arc.ends;
                    ends[way.opposite()] = junction;
                    let half = *shared.entry((ends.up, ends.down)).or_insert_with(|| layered.add(Arc { ends, ..arc }));
                    layered.arcs[half].main |= edge.main;
                    half
                })),
            };
            layered.edge_arcs.push(edge_arcs);
        }
        Ok(layered)
    }

    fn add(&mut self, arc: Arc) -> usize {
        self.arcs.push(arc);
        self.arcs.len() - 1
    }

    pub fn item(&self, key: u32) -> Item {
        (key as usize).checked_sub(self.levels.len()).map_or(Item::Vertex(key as usize), Item::Dummy)
    }

    pub fn level_count(&self) -> usize {
        self.levels.iter().max().map_or(0, |lowest| lowest + 1)
    }

    /// The levels on which an arc has a dummy vertex.
    pub fn dummy_levels(&self, arc: usize) -> Range<usize> {
        self.levels[self.arcs[arc].ends.up] + 1..self.levels[self.arcs[arc].ends.down]
    }

    /// The arcs that leave each vertex going `way`.
    pub fn arcs_going(&self, way: Way) -> Lists {
        Lists::group(
            self.levels.len(),
            self.arcs.iter().enumerate().map(|(index, arc)| (arc.ends[way.opposite()], index)),
        )
    }
}

/// Renumbers levels so that none is empty.
pub fn remove_empty_levels(levels: &mut [usize]) {
    let mut numbers = vec![0; levels.iter().max().map_or(0, |lowest| lowest + 2)];
    levels.iter().for_each(|&level| numbers[level + 1] = 1);
    (1..numbers.len()).for_each(|level| numbers[level] += numbers[level - 1]);
    levels.iter_mut().for_each(|level| *level = numbers[*level]);
}
