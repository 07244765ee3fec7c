//! The y of every row. A row's *band* is the height that it takes; routes run sideways in the gaps between bands.

use super::strips::Strips;
use crate::geometry::axes::UpDown;
use crate::geometry::round2;
use crate::layout::channels::{PlannedWires, TRACK_MARGIN};
use crate::layout::flow::ports::Assigned;
use crate::layout::flow::proper::ProperLayering;
use crate::layout::flow::settings::Settings;
use crate::layout::flow::update::rows::PreviousRows;
use crate::model::framing::Interior;
use crate::model::options::{EdgeStyle, Style};

/// Between the horizontal runs in a gap. More is easier to follow, and costs height.
const TRACK_PITCH: f64 = 7.0;
/// Beyond this height a gap's tracks move closer together, down to the tight pitch.
const ROOMY_GAP: f64 = 110.0;
const TIGHT_TRACK_PITCH: f64 = 3.5;
/// A label hides its edge, so an arrowhead needs this much beside it, whatever the `levelGap`.
const LEAST_GAP_AT_LABELS: f64 = 14.0;
/// Edges with labels at their ends mostly have large arrowheads, which need a straight piece after the last bend.
const GAP_AT_END_LABELS: f64 = 36.0;

/// Slanted routes that share an arrowhead run together for this long.
const SHARED_TIP: f64 = 9.0;
/// A gap grows until slanted routes go no further sideways than this for each unit down, up to so many `levelGap`s.
const FLATTEST: f64 = 4.0;
const MOST_STRETCH: f64 = 2.0;

#[derive(Debug, Clone, Copy)]
pub enum Spacing {
    /// Each gap as low as its edges allow.
    Tight,
    /// Equal distances between the levels of nodes, filling at least this height.
    Even(f64),
}

pub struct Bands {
    /// The line on which each row's entries are centred.
    pub middles: Vec<f64>,
    /// Each row's top and bottom, with its strips for outer routes.
    pub extents: Vec<UpDown<f64>>,
    /// The same, with the clearance beside them in which no orthogonal route runs sideways.
    pub with_clearances: Vec<UpDown<f64>>,
    /// Whether an outer route runs sideways in each row, or beside it.
    pub has_strips: Vec<bool>,
}

impl Bands {
    pub fn new(
        Assigned { layering, sides, .. }: &Assigned,
        wires: &PlannedWires,
        strips: &Strips,
        &Settings { style: Style { level_gap, edges, .. }, update, interior, .. }: &Settings,
        spacing: Spacing,
    ) -> Self {
        let halves: Vec<f64> =
            layering.rows.iter().map(|row| row.iter().map(|entry| entry.height / 2.0).fold(0.0, f64::max)).collect();
        let (is_slanted, mut detours) = (edges != EdgeStyle::Orthogonal, layering.detours.clone());
        for (own, _) in sides
            .ends
            .all
            .iter()
            .zip(&sides.is_shared)
            .filter(|(own, shared)| is_slanted && own.is_incoming && **shared)
        {
            let entry = &layering.entries()[layering.vertex_entries[own.vertex]];
            detours[entry.row][own.way] = detours[entry.row][own.way].max(entry.height / 2.0 + SHARED_TIP);
        }
        let reaches: Vec<UpDown<f64>> = (0..halves.len())
            .map(|row| UpDown::from_fn(|way| halves[row].max(detours[row][way]) + strips.heights(row)[way]))
            .collect();
        let has_nodes: Vec<bool> = layering.rows.iter().map(|row| row.iter().any(|entry| entry.is_node)).collect();
        let has_labels: Vec<bool> = layering.rows.iter().map(|row| row.iter().any(|entry| entry.is_label)).collect();
        let has_end_labels =
            |row: usize| layering.rows[row].iter().any(|entry| entry.is_label && entry.reach.left == 0.0);
        let asked: Vec<AskedGap> = (1..halves.len())
            .map(|lower| AskedGap::new(wires, lower - 1, UpDown::new(has_nodes[lower - 1], has_nodes[lower]), interior))
            .collect();
        // From each row's middle to the next. A row of labels or junctions shares the gap between its levels.
        let (mut steps, least_steps): (Vec<f64>, Vec<f64>) = (1..halves.len())
            .map(|lower| {
                let upper = lower - 1;
                let least = if has_nodes[upper] && has_nodes[lower] { level_gap } else { level_gap / 2.0 };
                // Detours take their room from the gap.
                let detours =
                    (detours[upper].down - halves[upper]).max(0.0) + (detours[lower].up - halves[lower]).max(0.0);
                let least = (least - detours).max(least.min(LEAST_GAP_AT_LABELS));
                let least = if has_labels[upper] || has_labels[lower] { least.max(LEAST_GAP_AT_LABELS) } else { least };
                let is_at_ends = has_nodes[upper] && has_end_labels(lower) || has_nodes[lower] && has_end_labels(upper);
                let for_ends =
                    if is_at_ends && wires.gap_height(upper, TRACK_PITCH) > 0.0 { GAP_AT_END_LABELS } else { 0.0 };
                let for_slope =
                    if is_slanted { (wires.widest_run(upper) / FLATTEST).min(MOST_STRETCH * level_gap) } else { 0.0 };
                // An edge between ports needs some length to leave them at a right angle.
                let least = least.max(if sides.fixed.ends.is_empty() { 0.0 } else { 2.0 });
                let is_border = |row: usize| layering.rows.range(row).take(1).any(|entry| layering.is_border(entry));
                let [least, wanted] =
                    if is_border(upper) || is_border(lower) { [0.0; 2] } else { [least, for_ends.max(for_slope)] };
                let tight = wires.gap_height(upper, TIGHT_TRACK_PITCH);
                let least = least.max(strips.label_heights[upper]).max(
                    if is_slanted || update.is_some_and(|update| update.is_unchanged) { tight.min(2.0) } else { tight },
                );
                let least = least.max(asked[upper].height);
                let wanted = least.max(wanted).max(tight).max(wires.gap_height(upper, TRACK_PITCH).min(ROOMY_GAP));
                let bands = reaches[upper].down + reaches[lower].up;
                (bands + wanted, bands + least)
            })
            .unzip();
        let previous = update.map(|update| {
            let previous =
                PreviousRows::new(layering.graph, halves.len(), |node| layering.row_of(layering.vertex_entries[node]));
            keep_distances(&mut steps, &least_steps, &previous, if update.keeps_gaps { f64::MAX } else { level_gap });
            previous
        });

        if let Spacing::Even(height) = spacing {
            let levels: Vec<usize> = (0..halves.len()).filter(|&row| has_nodes[row]).collect();
            let least = levels.windows(2).map(|pair| halves[pair[0]] + halves[pair[1]] + level_gap).fold(0.0, f64::max);
            let ends = reaches.first().zip(reaches.last()).map_or(0.0, |(first, last)| first.up + last.down);
            even_out(&mut steps, &levels, least, height, ends);
        }

        // Rounding must not make a gap smaller.
        let mut middles = vec![0.0; halves.len()];
        (1..middles.len()).for_each(|row| middles[row] = round2(middles[row - 1] + steps[row - 1] + 0.004));
        if let Some(previous) = previous {
            let shift = shift_to_previous(layering, &previous, &middles);
            middles.iter_mut().for_each(|middle| *middle = round2(*middle + shift));
        }
        let extents: Vec<UpDown<f64>> = middles
            .iter()
            .zip(reaches)
            .map(|(middle, reach)| UpDown::new(middle - reach.up, middle + reach.down))
            .collect();
        let mut with_clearances = extents.clone();
        for (upper, gap) in asked.iter().enumerate() {
            with_clearances[upper].down += gap.clearances.up;
            with_clearances[upper + 1].up -= gap.clearances.down;
        }
        Self { middles, extents, with_clearances, has_strips: strips.has_turns.clone() }
    }
}

/// What a format's own spacings ask of the gap between two rows.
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

/// Levels that were neighbours keep their distance, if their edges fit and it is at most `slack` more than they want.
fn keep_distances(steps: &mut [f64], least_steps: &[f64], previous: &PreviousRows, slack: f64) {
    let known: Vec<_> = previous.of_row.iter().enumerate().filter_map(|(row, own)| Some((row, (*own)?))).collect();
    for (&(upper, (top, level)), &(lower, (bottom, next))) in known.iter().zip(known.iter().skip(1)) {
        let [wanted, least] = [&steps[upper..lower], &least_steps[upper..lower]].map(|steps| steps.iter().sum::<f64>());
        let distance = round2(bottom - top);
        if next != level + 1 || distance < least - 0.011 || distance - wanted > slack {
            continue;
        }
        let mut passed = 0.0;
        for row in upper..lower {
            let change = if distance >= wanted {
                1.0 / (lower - upper) as f64
            } else {
                (steps[row] - least_steps[row]) / (wanted - least).max(1e-9)
            };
            steps[row] =
                round2(if row + 1 == lower { distance - passed } else { steps[row] + change * (distance - wanted) });
            passed += steps[row];
        }
    }
}

/// The shift that leaves most nodes at their previous y.
fn shift_to_previous(layering: &ProperLayering, previous: &PreviousRows, middles: &[f64]) -> f64 {
    let rows = (0..previous.stays.len())
        .filter(|&node| previous.stays[node])
        .map(|node| layering.row_of(layering.vertex_entries[node]));
    let mut shifts: Vec<f64> = rows.filter_map(|row| Some(previous.of_row[row]?.0 - middles[row])).collect();
    shifts.sort_by(f64::total_cmp);
    // Of two halves, the upper one stays.
    shifts.get(shifts.len() / 2).copied().unwrap_or(0.0)
}

/// Stretches the steps so that `levels` are one pitch apart where they need no more: at least `least`, and as much as
/// `height` allows when each level has the middle of its share. `ends` is the height beyond the outermost middles.
fn even_out(steps: &mut [f64], levels: &[usize], least: f64, height: f64, ends: f64) {
    let spans: Vec<f64> = levels.windows(2).map(|pair| steps[pair[0]..pair[1]].iter().sum()).collect();
    let (mut pitch, mut too_much) = (least, height);
    while too_much - pitch > 0.001 {
        let middle = pitch.midpoint(too_much);
        let total = spans.iter().map(|span| span.max(middle)).sum::<f64>() + ends.max(middle);
        if total <= height { pitch = middle } else { too_much = middle }
    }
    for (pair, span) in levels.windows(2).zip(spans) {
        let extra = ((pitch * 100.0).floor() / 100.0 - span).max(0.0) / (pair[1] - pair[0]) as f64;
        steps[pair[0]..pair[1]].iter_mut().for_each(|step| *step += extra);
    }
}
