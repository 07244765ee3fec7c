//! Phase 7, fit: rearranges a drawing that overflows its canvas. Wide levels wrap into several, and tall drawings fold
//! into columns.
//!
//! Source: our own; ELK's graph wrapping (Rüegg and von Hanxleden, 2018) folds alike.
//! Needs: the plain drawing, and a way to run the phases after ranking again.
//! Guarantees: all that the plain drawing has, but that folded edges turn upwards. The zoom is never lower.

mod fold;
mod wrap;

use std::time::Duration;

use super::drawing::ComponentDrawing;
use super::settings::{Aim, Settings};
use crate::geometry::Size;
use crate::model::options::{EdgeStyle, Effort};
use crate::support::budget::Budget;
use crate::support::error::Error;

pub use wrap::Wrapper;

/// Widths to try. Each is a whole quick drawing, and the zoom seldom gains after these.
const TRIES: usize = 7;
/// What each try may use of the budget that is left.
const TRY_SHARE: f64 = 0.4;
/// About what placing and routing take for each segment. They cannot be cut short, and wrapping can multiply segments.
const TIME_PER_SEGMENT: Duration = Duration::from_nanos(800);
/// Wrapping lengthens edges, so it has to gain this much zoom unless it makes the drawing fit.
const LEAST_GAIN: f64 = 1.1;
/// The share of the zoom that must stay when a more careful order saves crossings.
const ZOOM_KEPT: f64 = 0.97;

/// `draw` makes a drawing with the given ranks. Returns `None` if the plain drawing is best.
pub fn to_canvas(
    plain: &ComponentDrawing,
    canvas: Size,
    wrapper: &Wrapper,
    draw: impl Fn(&[usize], Aim, &Budget) -> Result<ComponentDrawing, Error>,
    settings: &Settings,
    budget: &Budget,
) -> Option<ComponentDrawing> {
    let (graph, plain_size) = (wrapper.graph, plain.extent.size());
    let may_fold = !graph.is_one_piece();
    let folded = |drawing: &ComponentDrawing| {
        if may_fold { fold::to_fit(graph, drawing, canvas, settings.style.node_gap) } else { None }
    };
    let fold = |drawing: ComponentDrawing| folded(&drawing).unwrap_or(drawing);
    // A wrapped drawing that is past a size limit is simply no candidate.
    let wrapped = |width: f64, effort: Effort, share: f64| {
        let ranks = wrapper.ranks_within(width);
        let segments: usize = graph.edges.iter().map(|edge| ranks[edge.source].abs_diff(ranks[edge.target])).sum();
        let slowness = if settings.style.edges == EdgeStyle::Orthogonal { 1.0 } else { 3.0 };
        let finish = TIME_PER_SEGMENT.mul_f64(segments as f64 * slowness);
        budget.attempting(share, finish, |budget| draw(&ranks, Aim { effort, is_narrow: true }, budget).ok()).flatten()
    };
    let unwrapped = folded(plain);
    let unwrapped_zoom = unwrapped.as_ref().unwrap_or(plain).zoom_on(canvas);
    if unwrapped_zoom >= 1.0 || plain_size.width <= canvas.width || !graph.columns.is_empty() {
        return unwrapped;
    }

    let best = search_width(plain_size, canvas, |width| {
        budget.spend(graph.edges.len()).ok()?;
        let drawing = wrapped(width, Effort::Fast, TRY_SHARE)?;
        Some((drawing.extent.size(), fold(drawing)))
    });
    let is_worthwhile = |zoom: f64| zoom > unwrapped_zoom && zoom >= (LEAST_GAIN * unwrapped_zoom).min(1.0);
    let Some((width, quick)) = best.filter(|(_, drawing)| is_worthwhile(drawing.zoom_on(canvas))) else {
        return unwrapped;
    };
    if settings.effort == Effort::Fast || quick.crossings == 0 {
        return Some(quick);
    }
    let least_zoom =
        if quick.zoom_on(canvas) < 1.0 { unwrapped_zoom.max(ZOOM_KEPT * quick.zoom_on(canvas)) } else { 1.0 };
    let careful = wrapped(width, settings.effort, 1.0).map(fold);
    careful
        .filter(|drawing| drawing.zoom_on(canvas) >= least_zoom && drawing.crossings < quick.crossings)
        .or(Some(quick))
}

/// Bisects between a width that left the drawing too tall and one that left it too wide. `attempt` gives the size of
/// the drawing that is wrapped at a width, and that drawing once folded. Returns the best, with its width.
fn search_width(
    plain: Size,
    canvas: Size,
    attempt: impl Fn(f64) -> Option<(Size, ComponentDrawing)>,
) -> Option<(f64, ComponentDrawing)> {
    let flatness = |size: Size| (size.width / canvas.width) / (size.height / canvas.height);
    let (mut too_tall, mut too_wide) = (None, plain.width);
    let mut width = (plain.width / flatness(plain).max(1.0).sqrt()).max(canvas.width);
    let mut best: Option<(f64, ComponentDrawing)> = None;
    for _ in 0..TRIES {
        let Some((size, drawing)) = attempt(width) else { break };
        let zoom = drawing.zoom_on(canvas);
        if best.as_ref().is_none_or(|(_, best)| zoom > best.zoom_on(canvas)) {
            best = Some((width, drawing));
        }
        if zoom >= 1.0 {
            break;
        } else if flatness(size) >= 1.0 {
            too_wide = width;
        } else {
            too_tall = Some(width);
        }
        width = match too_tall {
            Some(too_tall) => f64::sqrt(too_tall * too_wide),
            None => width * (1.0 / flatness(size).sqrt()).max(canvas.width / size.width).min(0.92),
        };
    }
    best
}
