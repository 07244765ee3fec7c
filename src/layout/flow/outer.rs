//! Outer routes: back edges that run up beside the whole drawing, each on a vertical track of its own.
//!
//! Guarantees: of two nested cycles on one side, the shorter has the inner track, so they do not cross.

use super::layered_graph::EdgeArcs;
use super::proper::ProperLayering;
use crate::geometry::Size;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown};

/// From the drawing to the first track, and between tracks. More is easier to follow, and costs width.
const FIRST_TRACK: f64 = 14.0;
const TRACK_PITCH: f64 = 10.0;
const LABEL_MARGIN: f64 = 4.0;

#[derive(Debug, Clone, Copy)]
pub struct OuterRoute {
    pub edge: usize,
    pub side: LeftOrRight,
    /// How far its track is beyond everything else.
    pub distance: f64,
    /// Its target, which is the upper end, and its source.
    pub ends: UpDown<usize>,
    pub rows: UpDown<usize>,
    /// With a margin; 0 without a label.
    pub label: Size,
}

pub struct OuterRoutes {
    pub routes: Vec<OuterRoute>,
    widths: LeftRight<f64>,
}

impl OuterRoutes {
    /// Each takes the side with less between it and its ends.
    pub fn on_nearer_sides(layering: &ProperLayering) -> Self {
        let (mut lefts, mut widths) = (Vec::new(), Vec::new());
        if layering.layered.edge_arcs.contains(&EdgeArcs::Outer) {
            for row in layering.rows.iter() {
                let mut filled = 0.0;
                for width in row.iter().map(|entry| entry.reach.left + entry.reach.right + TRACK_PITCH) {
                    lefts.push(filled + width / 2.0);
                    filled += width;
                }
                widths.push(filled);
            }
        }
        Self::new(layering, |entry| lefts[entry] - widths[layering.row_of(entry)] / 2.0)
    }

    /// `off_centre` is negative for entries on the left.
    pub fn new(layering: &ProperLayering, off_centre: impl Fn(usize) -> f64) -> Self {
        let edges = layering.graph.edges.iter().enumerate();
        let routes =
            edges.filter(|&(edge, _)| layering.layered.edge_arcs[edge] == EdgeArcs::Outer).map(|(edge, sent)| {
                let ends = UpDown::new(sent.target, sent.source);
                let rows = ends.map(|node| layering.row_of(layering.vertex_entries[node]));
                let label = sent
                    .label_stack()
                    .map_or(Size::default(), |size| Size::new(size.width + LABEL_MARGIN, size.height + LABEL_MARGIN));
                OuterRoute { edge, side: LeftOrRight::Left, distance: 0.0, ends, rows, label }
            });
        let mut routes: Vec<OuterRoute> = routes.collect();
        routes.sort_by_key(|route| route.rows.down - route.rows.up);

        let mut tracks_in_use = vec![LeftRight::both(0); layering.rows.len()];
        let mut track_widths: LeftRight<Vec<f64>> = LeftRight::default();
        let mut tracks = Vec::with_capacity(routes.len());
        for route in &mut routes {
            let beside = &mut tracks_in_use[route.rows.up..=route.rows.down];
            let free = LeftRight::from_fn(|side| beside.iter().map(|used| used[side]).max().unwrap_or(0));
            let lean = route.ends.map(|node| off_centre(layering.vertex_entries[node]));
            let lean = lean.down + lean.up;
            let goes_right = if lean.abs() > 1e-9 { lean > 0.0 } else { free.right < free.left };
            route.side = if goes_right { LeftOrRight::Right } else { LeftOrRight::Left };
            let (track, widths) = (free[route.side], &mut track_widths[route.side]);
            beside.iter_mut().for_each(|used| used[route.side] = track + 1);
            widths.resize(widths.len().max(track + 1), TRACK_PITCH);
            widths[track] = widths[track].max(route.label.width);
            tracks.push(track);
        }
        let mut widths = LeftRight::both(0.0);
        let distances = LeftRight::from_fn(|side| {
            let mut distances = Vec::with_capacity(track_widths[side].len());
            for width in &track_widths[side] {
                let inner = if distances.is_empty() { FIRST_TRACK } else { widths[side] };
                distances.push(inner + width / 2.0);
                widths[side] = inner + width;
            }
            distances
        });
        routes.iter_mut().zip(tracks).for_each(|(route, track)| route.distance = distances[route.side][track]);
        Self { routes, widths }
    }

    /// The room that the tracks take on the side with more.
    pub fn widest(&self) -> f64 {
        self.widths.left.max(self.widths.right)
    }
}
