//! Rearranges a drawing that overflows its canvas: wide levels wrap into several, and tall drawings fold into columns.

mod fold;

use std::time::Duration;

use super::layered::Connected;
use super::route::ComponentDrawing;
use crate::model::geometry::Size;
use crate::model::lists::Lists;
use crate::model::options::{EdgeStyle, Effort};

const TRIES: usize = 7;
/// About what placing and routing take for each level that an edge descends. They cannot be cut short, and wrapping can
/// multiply the levels.
const TIME_PER_HOP: Duration = Duration::from_nanos(800);
/// Wrapping lengthens edges, so it has to gain this much zoom unless it makes the drawing fit.
const LEAST_GAIN: f64 = 1.1;

/// `plain` is the drawing without a canvas.
pub fn fit(connected: &Connected, plain: ComponentDrawing, canvas: Size) -> ComponentDrawing {
    let (chart, brief) = (connected.chart, connected.brief);
    let zoom = |piece: &ComponentDrawing| piece.extent.size().zoom_to_fit(canvas);
    let mut size = plain.extent.size();
    let unwrapped = fold::to_fit(chart, plain, canvas);
    // A wrapped drawing that is past a size limit is simply no candidate.
    let wrapped = |width: f64, effort: Effort, share: f64| {
        let ranks = wrap(connected, width);
        let hops: usize = chart.edges.iter().map(|edge| ranks[edge.source].abs_diff(ranks[edge.target])).sum();
        let finish =
            TIME_PER_HOP.mul_f64(hops as f64 * if brief.style.edges == EdgeStyle::Orthogonal { 1.0 } else { 3.0 });
        brief.budget.attempting(share, finish, |budget| connected.draw(&ranks, true, effort, budget).ok()).flatten()
    };

    // Bisects between a width that left the drawing too tall and one that left it too wide.
    let (mut too_tall, mut too_wide, mut width) = (None, size.width, size.width);
    let mut best: Option<(f64, ComponentDrawing)> = None;
    for _ in 0..TRIES {
        let flatness = (size.width / canvas.width) / (size.height / canvas.height);
        let is_enough = best.as_ref().map_or(zoom(&unwrapped), |(_, piece)| zoom(piece)) >= 1.0;
        if is_enough || best.is_none() && size.width <= canvas.width || brief.budget.spend(chart.edges.len()).is_err() {
            break;
        }
        if flatness >= 1.0 || best.is_none() {
            too_wide = width
        } else {
            too_tall = Some(width)
        }
        width = match too_tall {
            Some(too_tall) => f64::sqrt(too_tall * too_wide),
            None if best.is_none() => (width / flatness.max(1.0).sqrt()).max(canvas.width),
            None => width * (1.0 / flatness.sqrt()).max(canvas.width / size.width).min(0.92),
        };
        let Some(piece) = wrapped(width, Effort::Fast, 0.4) else { break };
        size = piece.extent.size();
        let piece = fold::to_fit(chart, piece, canvas);
        if best.as_ref().is_none_or(|(_, best)| zoom(&piece) > zoom(best)) {
            best = Some((width, piece));
        }
    }

    let Some((width, quick)) = best
        .filter(|(_, piece)| zoom(piece) > zoom(&unwrapped) && zoom(piece) >= (LEAST_GAIN * zoom(&unwrapped)).min(1.0))
    else {
        return unwrapped;
    };
    let careful =
        (brief.effort != Effort::Fast && quick.crossings > 0).then(|| wrapped(width, brief.effort, 1.0)).flatten();
    let least = if zoom(&quick) < 1.0 { 0.97 * zoom(&quick) } else { 1.0 };
    careful
        .map(|piece| fold::to_fit(chart, piece, canvas))
        .filter(|piece| zoom(piece) >= least && piece.crossings < quick.crossings)
        .unwrap_or(quick)
}

/// Ranks in which each level is split into rows of about `width`, counting the edges that have to pass them.
fn wrap(connected: &Connected, width: f64) -> Vec<usize> {
    let (chart, ranks, gap) = (connected.chart, &connected.ranks, connected.brief.style.node_gap);
    let mut degrees = vec![[0i64; 2]; chart.nodes.len()];
    for (edge, _) in chart.proper_edges() {
        let [upper, lower] = connected.orientation.ends(chart, edge);
        degrees[lower][0] += 1;
        degrees[upper][1] += 1;
    }
    let mut levels = Lists::group(ranks.iter().max().map_or(0, |lowest| lowest + 1), ranks.iter().copied().zip(0..));
    let mut wrapped = vec![0; ranks.len()];
    // The edges that have left their upper end and not yet reached their lower one.
    let (mut row, mut open) = (0, 0);
    for level in 0..levels.len() {
        levels[level].sort_by_key(|&node| degrees[node][1] - degrees[node][0]);
        let (mut filled, mut leaving) = (0.0, 0);
        for &node in &levels[level] {
            let own = chart.nodes[node].size.width + gap;
            let lanes = (open - degrees[node][0]) as f64 * 0.6 * gap;
            // Where edges alone fill the width, rows of single nodes would only add height.
            if filled > 0.0 && filled + own - gap > (width - lanes).max(width / 3.0) {
                (row, filled, open, leaving) = (row + 1, 0.0, open + leaving, 0);
            }
            (wrapped[node], filled, open, leaving) =
                (row, filled + own, open - degrees[node][0], leaving + degrees[node][1]);
        }
        (row, open) = (row + 1, open + leaving);
    }
    wrapped
}
