//! Outer routes: back edges that run up beside the whole drawing, each on a vertical track of its own.
//!
//! Guarantees: of two nested cycles on one side, the shorter has the inner track, so they do not cross.

use super::layered_graph::EdgeArcs;
use super::proper::ProperLayering;
use crate::geometry::Size;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown};
use crate::support::sort::SharedSort;

/// From the drawing to the first track, and between tracks. More is easier to follow, and costs width.
const FIRST_TRACK: f64 = 14.0;
const TRACK_PITCH: f64 = 10.0;
/// Added to the width and the height of a label on a track.
const LABEL_MARGIN: f64 = 4.0;
/// A route whose ends are no further than this off the centre is on neither side, but for rounding.
const CENTRED: f64 = 1e-9;

#[derive(Debug, Clone, Copy)]
pub struct OuterRoute {
    pub edge: usize,
    pub side: LeftOrRight,
    /// How far its track is beyond everything else.
    pub distance: f64,
    /// Its target, which is the upper end, and its source.
    pub ends: UpDown<usize>,
    pub rows: UpDown<usize>,
    /// The size of its labels with a margin, or nothing.
    pub label: Size,
}

impl OuterRoute {
    fn without_track(layering: &ProperLayering, edge: usize) -> Self {
        let sent = &layering.graph.edges[edge];
        let ends = UpDown::new(sent.target, sent.source);
        let rows = ends.map(|node| layering.row_of(layering.vertex_entries[node]));
        let label = match sent.label_stack() {
            Some(size) => Size::new(size.width + LABEL_MARGIN, size.height + LABEL_MARGIN),
            None => Size::default(),
        };
        Self { edge, side: LeftOrRight::Left, distance: 0.0, ends, rows, label }
    }
}

pub struct OuterRoutes {
    pub routes: Vec<OuterRoute>,
    widths: LeftRight<f64>,
}

impl OuterRoutes {
    /// Each takes the side with less between it and its ends.
    pub fn on_nearer_sides(layering: &ProperLayering) -> Self {
        // Entries have no x yet, so this packs each row tightly.
        let mut packed_xs = Vec::new();
        let mut row_widths = Vec::new();
        if layering.layered.edge_arcs.contains(&EdgeArcs::Outer) {
            for row in layering.rows.iter() {
                let mut filled = 0.0;
                for entry in row {
                    let width = entry.reach.left + entry.reach.right + TRACK_PITCH;
                    packed_xs.push(filled + width / 2.0);
                    filled += width;
                }
                row_widths.push(filled);
            }
        }
        Self::new(layering, |entry| packed_xs[entry] - row_widths[layering.row_of(entry)] / 2.0)
    }

    /// `off_centre` is negative for entries on the left.
    pub fn new(layering: &ProperLayering, off_centre: impl Fn(usize) -> f64) -> Self {
        let mut routes = Vec::new();
        for (edge, &arcs) in layering.layered.edge_arcs.iter().enumerate() {
            if arcs == EdgeArcs::Outer {
                routes.push(OuterRoute::without_track(layering, edge));
            }
        }
        // The shortest routes come first, and so get the inner tracks.
        routes.shared_sort_by_key(|route| route.rows.down - route.rows.up);

        let mut tracks_in_use = vec![LeftRight::both(0); layering.rows.len()];
        let mut track_widths: LeftRight<Vec<f64>> = LeftRight::default();
        let mut tracks = Vec::with_capacity(routes.len());
        for route in &mut routes {
            let beside = &mut tracks_in_use[route.rows.up..=route.rows.down];
            let first_free = LeftRight::from_fn(|side| beside.iter().map(|used| used[side]).max().unwrap_or(0));
            let offsets = route.ends.map(|node| off_centre(layering.vertex_entries[node]));
            let offset = offsets.down + offsets.up;
            let goes_right = if offset.abs() > CENTRED { offset > 0.0 } else { first_free.right < first_free.left };
            route.side = if goes_right { LeftOrRight::Right } else { LeftOrRight::Left };

            let track = first_free[route.side];
            for used in beside {
                used[route.side] = track + 1;
            }
            let widths = &mut track_widths[route.side];
            widths.resize(widths.len().max(track + 1), TRACK_PITCH);
            widths[track] = widths[track].max(route.label.width);
            tracks.push(track);
        }

        let mut widths = LeftRight::both(0.0);
        let mut distances: LeftRight<Vec<f64>> = LeftRight::default();
        for side in LeftOrRight::BOTH {
            let mut filled = FIRST_TRACK;
            for width in &track_widths[side] {
                distances[side].push(filled + width / 2.0);
                filled += width;
                widths[side] = filled;
            }
        }
        for (route, track) in routes.iter_mut().zip(tracks) {
            route.distance = distances[route.side][track];
        }
        Self { routes, widths }
    }

    /// The room that the tracks take on the side with more.
    pub fn widest(&self) -> f64 {
        self.widths.left.max(self.widths.right)
    }
}
