//! The y of every row. A row's *band* is the height that it takes; routes run sideways in the gaps between bands.

use super::strips::Strips;
use crate::geometry::axes::{UpDown, UpOrDown};
use crate::geometry::round2;
use crate::layout::channels::{PlannedWires, TRACK_MARGIN};
use crate::layout::flow::heights::{KeptHeights, PinnedHeight};
use crate::layout::flow::ports::Assigned;
use crate::layout::flow::settings::Settings;
use crate::model::framing::Interior;
use crate::model::options::EdgeStyle;

/// Between the horizontal runs in a gap. More is easier to follow, and costs height.
const TRACK_PITCH: f64 = 7.0;
/// Beyond this height a gap's tracks move closer together, down to the tight pitch.
const ROOMY_GAP: f64 = 110.0;
const TIGHT_TRACK_PITCH: f64 = 3.5;
/// A label hides its edge, so an arrowhead needs this much beside it, whatever the `levelGap`.
const LEAST_GAP_AT_LABELS: f64 = 14.0;
/// A pinned node squeezes a gap in which edges bend to no less, so that their arrowheads still have a straight piece.
const SQUEEZED_GAP_WITH_BENDS: f64 = 20.0;
/// Edges with labels at their ends mostly have large arrowheads, which need a straight piece after the last bend.
const GAP_AT_END_LABELS: f64 = 36.0;
/// No gap with an edge between ports, or with a sidestep, is lower: the edge needs some length to turn at a right angle.
const LEAST_GAP_FOR_TURNS: f64 = 2.0;

/// Slanted routes that share an arrowhead run together for this long.
const SHARED_TIP: f64 = 9.0;
/// A gap grows until slanted routes go no further sideways than this for each unit down, up to so many `levelGap`s.
const FLATTEST: f64 = 4.0;
const MOST_STRETCH: f64 = 2.0;

/// Added before rounding to hundredths, so that rounding makes no gap smaller.
const ROUND_UP: f64 = 0.004;
/// The search for an even pitch stops at a tenth of what an answer shows.
const PITCH_PRECISION: f64 = 0.001;

#[derive(Debug, Clone, Copy)]
pub enum Spacing<'a> {
    /// Each gap as low as its edges allow.
    Tight,
    /// Equal distances between the levels of nodes, filling at least this height.
    Even(f64),
    /// Like `Tight`, but rows are at these heights where their edges allow.
    Kept(&'a KeptHeights),
}

pub struct Bands {
    /// The line on which each row's entries are centred.
    pub middles: Vec<f64>,
    /// How far below that line each entry is, if any is. Only a pinned node can be.
    pub offsets: Vec<f64>,
    /// Each row's top and bottom, with its strips for outer routes.
    pub extents: Vec<UpDown<f64>>,
    /// The same, with the clearance beside them in which no orthogonal route runs sideways.
    pub with_clearances: Vec<UpDown<f64>>,
    /// Whether an outer route runs sideways in each row, or beside it.
    pub has_strips: Vec<bool>,
}

impl Bands {
    pub fn new(
        assigned: &Assigned,
        wires: &PlannedWires,
        strips: &Strips,
        settings: &Settings,
        spacing: Spacing,
    ) -> Self {
        let level_gap = settings.style.level_gap;
        let pinned = if let Spacing::Kept(heights) = spacing { &heights.pinned[..] } else { &[] };
        let rows = measure_rows(assigned, strips, pinned, settings.style.edges);
        let gaps = GapMeasurer {
            wires,
            strips,
            settings,
            rows: &rows,
            has_ports: !assigned.sides.fixed.ends.is_empty(),
            holds_all_tracks: matches!(spacing, Spacing::Kept(heights) if heights.holds_all_tracks),
        };

        // A step is the distance from a row's middle to that of the next.
        let mut steps = Vec::with_capacity(rows.len());
        let mut least_steps = Vec::with_capacity(rows.len());
        let mut clearances = Vec::with_capacity(rows.len());
        for lower in 1..rows.len() {
            let gap = gaps.below(lower - 1);
            let in_bands = rows[lower - 1].reach.down + rows[lower].reach.up;
            steps.push(in_bands + gap.wanted);
            let is_squeezed = matches!(spacing, Spacing::Kept(heights) if heights.may_squeeze(lower - 1));
            least_steps.push(in_bands + if is_squeezed { gap.squeezed } else { gap.least });
            clearances.push(gap.clearances);
        }

        if let Spacing::Kept(heights) = spacing {
            heights.keep_distances(&mut steps, &least_steps);
        }
        if let Spacing::Even(height) = spacing {
            even_out(&mut steps, &rows, level_gap, height);
        }

        let mut middles = vec![0.0; rows.len()];
        for row in 1..rows.len() {
            middles[row] = round2(middles[row - 1] + steps[row - 1] + ROUND_UP);
        }
        if let Spacing::Kept(heights) = spacing {
            let shift = heights.shift(&middles);
            for middle in &mut middles {
                *middle = round2(*middle + shift);
            }
        }

        let mut extents = Vec::with_capacity(rows.len());
        for (middle, row) in middles.iter().zip(&rows) {
            extents.push(UpDown::new(middle - row.reach.up, middle + row.reach.down));
        }
        let mut with_clearances = extents.clone();
        for (upper, clearance) in clearances.iter().enumerate() {
            with_clearances[upper].down += clearance.up;
            with_clearances[upper + 1].up -= clearance.down;
        }
        let mut offsets = Vec::new();
        for height in pinned {
            offsets.resize(assigned.layering.entries().len(), 0.0);
            offsets[height.entry] = height.offset;
        }
        Self { middles, offsets, extents, with_clearances, has_strips: strips.has_turns.clone() }
    }
}

/// What a row holds, and how far that reaches from its middle.
struct RowContents {
    /// Half the height of its tallest entry.
    half_height: f64,
    /// How far detours, shared arrowheads and pinned nodes reach.
    detours: UpDown<f64>,
    /// How far its band reaches.
    reach: UpDown<f64>,
    has_nodes: bool,
    has_labels: bool,
    has_end_labels: bool,
    /// It stands for the top or the bottom of the group that is being drawn.
    is_border: bool,
}

impl RowContents {
    /// How far its detours stick out beyond its entries.
    fn overhang(&self, way: UpOrDown) -> f64 {
        (self.detours[way] - self.half_height).max(0.0)
    }
}

fn measure_rows(assigned: &Assigned, strips: &Strips, pinned: &[PinnedHeight], style: EdgeStyle) -> Vec<RowContents> {
    let Assigned { layering, sides, .. } = assigned;
    let mut detours = layering.detours.clone();
    if style != EdgeStyle::Orthogonal {
        for (end, &is_shared) in sides.ends.all.iter().zip(&sides.is_shared) {
            if end.is_incoming && is_shared {
                let entry = &layering.entries()[layering.vertex_entries[end.vertex]];
                detours[entry.row][end.way] = detours[entry.row][end.way].max(entry.height / 2.0 + SHARED_TIP);
            }
        }
    }
    for in_row in pinned.chunk_by(|a, b| a.row == b.row) {
        let row = in_row[0].row;
        let centred = detours[row];
        for height in in_row {
            for way in UpOrDown::BOTH {
                let reach = centred[way].max(layering.entries()[height.entry].height / 2.0);
                detours[row][way] = detours[row][way].max(reach + way.sign() * height.offset);
            }
        }
    }
    let mut rows = Vec::with_capacity(layering.rows.len());
    for (row, entries) in layering.rows.iter().enumerate() {
        let half_height = entries.iter().map(|entry| entry.height / 2.0).fold(0.0, f64::max);
        rows.push(RowContents {
            half_height,
            detours: detours[row],
            reach: UpDown::from_fn(|way| half_height.max(detours[row][way]) + strips.heights(row)[way]),
            has_nodes: entries.iter().any(|entry| entry.is_node),
            has_labels: entries.iter().any(|entry| entry.is_label),
            // The label of an end stands to the right of its line.
            has_end_labels: entries.iter().any(|entry| entry.is_label && entry.reach.left == 0.0),
            is_border: !entries.is_empty() && layering.is_border(layering.rows.range(row).start),
        });
    }
    rows
}

/// The height of the gap between two bands.
struct GapHeight {
    wanted: f64,
    /// It may be squeezed to this, to keep the heights of rows.
    least: f64,
    /// Pinned nodes may squeeze it further, to this.
    squeezed: f64,
    clearances: UpDown<f64>,
}

struct GapMeasurer<'a> {
    wires: &'a PlannedWires,
    strips: &'a Strips,
    settings: &'a Settings,
    rows: &'a [RowContents],
    has_ports: bool,
    /// The heights to keep are known to leave room for the tracks.
    holds_all_tracks: bool,
}

impl GapMeasurer<'_> {
    fn below(&self, upper: usize) -> GapHeight {
        let beside = UpDown::new(&self.rows[upper], &self.rows[upper + 1]);
        let asked = AskedGap::new(self.wires, upper, beside.map(|row| row.has_nodes), self.settings.interior);
        let tight = self.wires.gap_height(upper, TIGHT_TRACK_PITCH);
        let roomy = self.wires.gap_height(upper, TRACK_PITCH);

        // A group's padding lies between its border and its first row, so that gap only has to hold its tracks.
        let mut least = 0.0_f64;
        let mut wanted = 0.0;
        if !beside.up.is_border && !beside.down.is_border {
            least = self.least_between(beside);
            wanted = self.wanted_for_slopes(upper);
            let has_end_labels =
                beside.up.has_nodes && beside.down.has_end_labels || beside.down.has_nodes && beside.up.has_end_labels;
            if has_end_labels && roomy > 0.0 {
                wanted = wanted.max(GAP_AT_END_LABELS);
            }
        }
        let for_tracks =
            if self.is_slanted() || self.holds_all_tracks { tight.min(LEAST_GAP_FOR_TURNS) } else { tight };
        let for_routes = self.strips.label_heights[upper].max(for_tracks).max(asked.height);
        let for_arrowheads = if tight > 0.0 { SQUEEZED_GAP_WITH_BENDS } else { LEAST_GAP_AT_LABELS };
        let squeezed = least.min((least / 2.0).max(for_arrowheads)).max(for_routes);
        let least = least.max(for_routes);
        let wanted = least.max(wanted).max(tight).max(roomy.min(ROOMY_GAP));
        GapHeight { wanted, least, squeezed, clearances: asked.clearances }
    }

    fn is_slanted(&self) -> bool {
        self.settings.style.edges != EdgeStyle::Orthogonal
    }

    /// The height that two rows need between them, whatever routes pass there.
    fn least_between(&self, rows: UpDown<&RowContents>) -> f64 {
        let level_gap = self.settings.style.level_gap;
        // A row of labels or junctions shares the gap between its levels.
        let share = if rows.up.has_nodes && rows.down.has_nodes { level_gap } else { level_gap / 2.0 };
        // Detours take their room from the gap.
        let detours = rows.up.overhang(UpOrDown::Down) + rows.down.overhang(UpOrDown::Up);
        let mut least = (share - detours).max(share.min(LEAST_GAP_AT_LABELS));
        if rows.up.has_labels || rows.down.has_labels {
            least = least.max(LEAST_GAP_AT_LABELS);
        }
        least.max(if self.has_ports { LEAST_GAP_FOR_TURNS } else { 0.0 })
    }

    fn wanted_for_slopes(&self, upper: usize) -> f64 {
        if !self.is_slanted() {
            return 0.0;
        }
        (self.wires.widest_run(upper) / FLATTEST).min(MOST_STRETCH * self.settings.style.level_gap)
    }
}

/// What the spacings of a format ask of the gap between two rows.
struct AskedGap {
    /// At the gap's top and bottom: the part that its tracks are not spread over.
    clearances: UpDown<f64>,
    height: f64,
}

impl AskedGap {
    /// For the gap below the row `upper`, given whether there are nodes above and below it.
    fn new(wires: &PlannedWires, upper: usize, has_nodes: UpDown<bool>, interior: Interior) -> Self {
        let tracks = wires.orthogonal_tracks(upper);
        if tracks == 0 || interior.bend_gap.is_none() && interior.track_gap.is_none() {
            return Self { clearances: UpDown::both(0.0), height: 0.0 };
        }
        let pitch = interior.track_gap.unwrap_or(TRACK_PITCH).max(TIGHT_TRACK_PITCH);
        // Tracks are spread evenly, so the first and the last keep this far from the ends of their room.
        let inset = if tracks == 1 { TRACK_MARGIN } else { TRACK_MARGIN + pitch };
        let lacking = (interior.bend_gap.unwrap_or(0.0) - inset).max(0.0);
        let clearances = has_nodes.map(|has_nodes| if has_nodes { lacking } else { 0.0 });
        Self { clearances, height: clearances.up + 2.0 * inset + (tracks - 1) as f64 * pitch + clearances.down }
    }
}

/// Stretches the steps so that the levels of nodes are one pitch apart, where they need no more. The pitch is as large
/// as `height` allows when each level has the middle of its share.
fn even_out(steps: &mut [f64], rows: &[RowContents], level_gap: f64, height: f64) {
    let levels: Vec<usize> = (0..rows.len()).filter(|&row| rows[row].has_nodes).collect();
    let mut spans: Vec<f64> = Vec::with_capacity(levels.len());
    let mut pitch = 0.0_f64;
    for pair in levels.windows(2) {
        spans.push(steps[pair[0]..pair[1]].iter().sum());
        pitch = pitch.max(rows[pair[0]].half_height + rows[pair[1]].half_height + level_gap);
    }
    let beyond_middles = match (rows.first(), rows.last()) {
        (Some(first), Some(last)) => first.reach.up + last.reach.down,
        _ => 0.0,
    };

    let mut too_much = height;
    while too_much - pitch > PITCH_PRECISION {
        let middle = pitch.midpoint(too_much);
        let total = spans.iter().map(|span| span.max(middle)).sum::<f64>() + beyond_middles.max(middle);
        if total <= height {
            pitch = middle;
        } else {
            too_much = middle;
        }
    }
    let pitch = (pitch * 100.0).floor() / 100.0;
    for (pair, span) in levels.windows(2).zip(spans) {
        let extra = (pitch - span).max(0.0) / (pair[1] - pair[0]) as f64;
        for step in &mut steps[pair[0]..pair[1]] {
            *step += extra;
        }
    }
}
