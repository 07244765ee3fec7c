//! Back edges along the drawing's flanks. One leaves its source's side if nothing stands between it and the flank, and
//! otherwise runs there in a strip below the source's row. It comes back to its target likewise, from above.

use super::bands::Bands;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::{EdgeArcs, LayeredGraph};
use crate::layout::flow::ports::{Port, Ports};
use crate::layout::flow::proper::ProperLayering;
use crate::layout::sketch::SketchedEdge;
use crate::model::geometry::Rect;
use crate::model::route::Route;

const FIRST_LANE: f64 = 14.0;
const LANE_PITCH: f64 = 10.0;
const FIRST_TRACK: f64 = 16.0;
const TRACK_PITCH: f64 = 7.0;

#[derive(Debug, Clone, Copy)]
pub struct OuterRoute {
    pub edge: usize,
    /// 0 for the left flank, 1 for the right.
    pub side: usize,
    /// How far its lane is beyond everything else.
    pub distance: f64,
    /// Its source's and its target's row.
    rows: [usize; 2],
    label_height: f64,
}

pub struct OuterRoutes {
    pub edges: Vec<OuterRoute>,
    widths: [f64; 2],
}

/// The tracks above and below each row.
pub struct Strips {
    counts: Vec<[usize; 2]>,
    /// For each flank edge, its track at the source and the target, counted away from the row.
    tracks: Vec<[usize; 2]>,
    /// The height that the gap below each row needs for labels on the flanks.
    pub label_heights: Vec<f64>,
    /// Whether a flank edge starts or ends in each row.
    pub has_turns: Vec<bool>,
}

impl OuterRoutes {
    /// `off_centre` is negative for slots on the left.
    pub fn new(
        chart: &FlowGraph,
        strands: &LayeredGraph,
        ladder: &ProperLayering,
        off_centre: impl Fn(usize) -> f64,
    ) -> Self {
        let on_flanks =
            chart.edges.iter().enumerate().filter(|&(index, _)| strands.courses[index] == EdgeArcs::OuterRoute);
        let ends =
            |edge: usize| [chart.edges[edge].source, chart.edges[edge].target].map(|node| ladder.vertex_slots[node]);
        let edges = on_flanks.map(|(edge, sent)| {
            let rows = ends(edge).map(|slot| ladder.slots()[slot].row);
            OuterRoute {
                edge,
                side: 0,
                distance: 0.0,
                rows,
                label_height: sent.label.map_or(0.0, |label| label.height + 4.0),
            }
        });
        let mut edges: Vec<OuterRoute> = edges.collect();
        edges.sort_by_key(|flank| flank.rows[0] - flank.rows[1]);

        // Short edges take the inner lanes, so that nested cycles do not cross.
        let mut lanes_in_use = vec![[0; 2]; ladder.rows.len()];
        let mut lane_widths = [Vec::new(), Vec::new()];
        let mut lanes = Vec::with_capacity(edges.len());
        for flank in &mut edges {
            let beside = &mut lanes_in_use[flank.rows[1]..=flank.rows[0]];
            let free = [0, 1].map(|side| beside.iter().map(|used| used[side]).max().unwrap_or(0));
            let lean: f64 = ends(flank.edge).map(&off_centre).iter().sum();
            flank.side = usize::from(if lean.abs() > 1e-9 { lean > 0.0 } else { free[1] < free[0] });
            let (lane, widths) = (free[flank.side], &mut lane_widths[flank.side]);
            beside.iter_mut().for_each(|used| used[flank.side] = lane + 1);
            widths.resize(widths.len().max(lane + 1), LANE_PITCH);
            widths[lane] = widths[lane].max(chart.edges[flank.edge].label.map_or(0.0, |label| label.width + 4.0));
            lanes.push(lane);
        }
        let mut widths = [0.0; 2];
        for (total, lane_widths) in widths.iter_mut().zip(&mut lane_widths).filter(|(_, lanes)| !lanes.is_empty()) {
            *total = FIRST_LANE;
            for width in lane_widths {
                (*width, *total) = (*total + *width / 2.0, *total + *width);
            }
        }
        edges.iter_mut().zip(lanes).for_each(|(flank, lane)| flank.distance = lane_widths[flank.side][lane]);
        Self { edges, widths }
    }

    pub fn widest(&self) -> f64 {
        self.widths[0].max(self.widths[1])
    }

    pub fn strips(&self, ladder: &ProperLayering, ports: &Ports) -> Strips {
        let rows = ladder.rows.len();
        let mut strips = Strips {
            counts: vec![[0; 2]; rows],
            tracks: vec![[0; 2]; self.edges.len()],
            label_heights: vec![0.0; rows],
            has_turns: vec![false; rows],
        };
        let mut turns = Vec::new();
        for (index, flank) in self.edges.iter().enumerate() {
            let height = &mut strips.label_heights[flank.rows[0] - 1];
            *height = height.max(flank.label_height);
            flank.rows.iter().for_each(|&row| strips.has_turns[row] = true);
            let ends = ports.of_flank(index).into_iter().enumerate().filter(|(_, port)| !port.is_on_lane);
            turns.extend(ends.map(|(end, port)| (index, end, if flank.side == 0 { port.x } else { -port.x })));
        }
        // The port nearest to the flank turns first.
        turns.sort_by(|a, b| a.2.total_cmp(&b.2));
        for (index, end, _) in turns {
            let count = &mut strips.counts[self.edges[index].rows[end]][1 - end];
            strips.tracks[index][end] = *count;
            *count += 1;
        }
        strips
    }

    pub fn draw(
        &self,
        chart: &FlowGraph,
        ports: &Ports,
        strips: &Strips,
        bands: &Bands,
        boxes: &[Rect],
        edges: &mut [SketchedEdge],
    ) {
        for (index, flank) in self.edges.iter().enumerate() {
            let (sent, lane) = (&chart.edges[flank.edge], ports.lane(flank));
            let way = |end: usize, node: usize, port: Port| {
                let [on_outline, beside] = port.lead(chart.nodes[node].shape, &boxes[node]);
                let (row, face) = (flank.rows[end], 1 - end);
                let inwards = TRACK_PITCH * (strips.counts[row][face] as f64 - 1.0 - strips.tracks[index][end] as f64);
                let y = if port.is_on_lane { beside[1] } else { bands.extents[row][face] + [inwards, -inwards][face] };
                [on_outline, beside, [port.x, y], [lane, y]]
            };
            let [out, back] = ports.of_flank(index);
            let points = way(0, sent.source, out).into_iter().chain(way(1, sent.target, back).into_iter().rev());
            let label_y = bands.extents[flank.rows[0] - 1][1].midpoint(bands.extents[flank.rows[0]][0]);
            edges[flank.edge].route = Route::through(points);
            edges[flank.edge].label_centre = sent.label.map(|_| [lane, label_y]);
        }
    }
}

impl Strips {
    /// The heights of the strips above and below a row.
    pub fn heights(&self, row: usize) -> [f64; 2] {
        self.counts[row].map(|count| if count == 0 { 0.0 } else { FIRST_TRACK + TRACK_PITCH * (count - 1) as f64 })
    }
}
