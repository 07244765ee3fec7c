//! Phase 7, fit: rearranges a drawing that overflows its canvas. Wide levels wrap into several, and tall drawings fold
//! into columns.
//!
//! Source: our own; ELK's graph wrapping (Rüegg and von Hanxleden, 2018) folds alike.
//! Needs: the plain drawing, and a way to run the phases after ranking again.
//! Guarantees: all that the plain drawing has, but that folded edges turn upwards. The zoom is never lower.

mod fold;
mod wrap;

use std::time::Duration;

use wrap::Wrapper;

use super::drawing::ComponentDrawing;
use super::graph::FlowGraph;
use super::orient::Orientation;
use super::settings::{Aim, Settings};
use crate::geometry::Size;
use crate::model::options::{EdgeStyle, Effort};
use crate::support::budget::Budget;
use crate::support::error::Error;

/// Widths to try. Each is a whole quick drawing, and the zoom seldom gains after these.
const TRIES: usize = 7;
/// What each try may use of the budget that is left.
const TRY_SHARE: f64 = 0.4;
/// About what placing and routing take for each segment. They cannot be cut short, and wrapping can multiply segments.
const TIME_PER_SEGMENT: Duration = Duration::from_nanos(800);
/// Straight and curved edges take this many times as long.
const SLANTED_SLOWNESS: f64 = 3.0;
/// Until a width has been too narrow, each is at most this share of the last.
const LEAST_NARROWING: f64 = 0.92;
/// Wrapping lengthens edges, so it has to gain this much zoom unless it makes the drawing fit.
const LEAST_GAIN: f64 = 1.1;
/// The share of the zoom that must stay when a more careful order saves crossings.
const ZOOM_KEPT: f64 = 0.97;

/// `draw` makes a drawing with the given ranks. Returns `None` if there is no canvas, or the plain drawing is best.
pub fn to_canvas(
    graph: &FlowGraph,
    orientation: &Orientation,
    ranks: &[usize],
    plain: &ComponentDrawing,
    draw: impl Fn(&[usize], Aim, &Budget) -> Result<ComponentDrawing, Error>,
    settings: &Settings,
    budget: &Budget,
) -> Option<ComponentDrawing> {
    let canvas = settings.canvas?;
    let wrapper = Wrapper::new(graph, orientation, ranks, settings.style.node_gap);
    let fitter = Fitter { graph, canvas, wrapper, draw: &draw, settings, budget };
    let unwrapped = fitter.folded(plain);
    let unwrapped_zoom = unwrapped.as_ref().unwrap_or(plain).zoom_on(canvas);
    if unwrapped_zoom >= 1.0 || plain.extent.width <= canvas.width || !graph.columns.is_empty() {
        return unwrapped;
    }
    match fitter.search_width(plain.extent.size()) {
        Some(quick) if quick.zoom > unwrapped_zoom && quick.zoom >= (LEAST_GAIN * unwrapped_zoom).min(1.0) => {
            Some(fitter.refine(quick, unwrapped_zoom))
        }
        _ => unwrapped,
    }
}

type DrawRanked<'a> = &'a dyn Fn(&[usize], Aim, &Budget) -> Result<ComponentDrawing, Error>;

struct Fitter<'a> {
    graph: &'a FlowGraph,
    canvas: Size,
    wrapper: Wrapper<'a>,
    draw: DrawRanked<'a>,
    settings: &'a Settings,
    budget: &'a Budget,
}

/// A drawing whose levels were wrapped at a width, and which was then folded if that helped.
struct WrappedDrawing {
    width: f64,
    unfolded_size: Size,
    drawing: ComponentDrawing,
    zoom: f64,
}

impl Fitter<'_> {
    fn folded(&self, drawing: &ComponentDrawing) -> Option<ComponentDrawing> {
        if self.graph.is_one_piece() {
            return None;
        }
        fold::to_fit(self.graph, drawing, self.canvas, self.settings.style.node_gap)
    }

    /// `None` if there is no time for it, or it is past a size limit.
    fn wrapped(&self, width: f64, effort: Effort, share: f64) -> Option<WrappedDrawing> {
        let ranks = self.wrapper.ranks_within(width);
        let segments: usize = self.graph.edges.iter().map(|edge| ranks[edge.source].abs_diff(ranks[edge.target])).sum();
        let slowness = if self.settings.style.edges == EdgeStyle::Orthogonal { 1.0 } else { SLANTED_SLOWNESS };
        let finish = TIME_PER_SEGMENT.mul_f64(segments as f64 * slowness);
        let aim = Aim { effort, is_narrow: true };
        let unfolded = self.budget.attempting(share, finish, |budget| (self.draw)(&ranks, aim, budget))?.ok()?;
        let unfolded_size = unfolded.extent.size();
        let drawing = self.folded(&unfolded).unwrap_or(unfolded);
        Some(WrappedDrawing { width, unfolded_size, zoom: drawing.zoom_on(self.canvas), drawing })
    }

    /// The best of a few quick drawings. It bisects between a width that left the drawing too tall and one that left it
    /// too wide.
    fn search_width(&self, plain: Size) -> Option<WrappedDrawing> {
        let canvas = self.canvas;
        let flatness = |size: Size| (size.width / canvas.width) / (size.height / canvas.height);
        let mut too_tall = None;
        let mut too_wide = plain.width;
        let mut width = (plain.width / flatness(plain).max(1.0).sqrt()).max(canvas.width);
        let mut best: Option<WrappedDrawing> = None;
        for _ in 0..TRIES {
            if self.budget.spend(self.graph.edges.len()).is_err() {
                break;
            }
            let Some(wrapped) = self.wrapped(width, Effort::Fast, TRY_SHARE) else { break };
            let WrappedDrawing { unfolded_size: size, zoom, .. } = wrapped;
            if best.as_ref().is_none_or(|best| zoom > best.zoom) {
                best = Some(wrapped);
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
                None => width * (1.0 / flatness(size).sqrt()).max(canvas.width / size.width).min(LEAST_NARROWING),
            };
        }
        best
    }

    /// Draws at the same width with the effort that was asked for, and takes that if it saves crossings.
    fn refine(&self, quick: WrappedDrawing, unwrapped_zoom: f64) -> ComponentDrawing {
        if self.settings.effort == Effort::Fast || quick.drawing.crossings == 0 {
            return quick.drawing;
        }
        let least_zoom = if quick.zoom < 1.0 { unwrapped_zoom.max(ZOOM_KEPT * quick.zoom) } else { 1.0 };
        match self.wrapped(quick.width, self.settings.effort, 1.0) {
            Some(careful) if careful.zoom >= least_zoom && careful.drawing.crossings < quick.drawing.crossings => {
                careful.drawing
            }
            _ => quick.drawing,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::geometry::Size;
    use crate::layout::flow::drawing::Alternatives;
    use crate::layout::flow::fixtures::cases;
    use crate::layout::flow::layered::draw_connected;

    #[test]
    fn the_zoom_is_never_lower_and_nodes_stay_apart() {
        let mut gains = 0;
        for mut case in cases().filter(|case| case.work == u64::MAX && case.graph.edges.len() < 40) {
            let canvas = if case.seed % 2 == 0 { Size::new(1500.0, 200.0) } else { Size::new(200.0, 1500.0) };
            case.settings.canvas = Some(canvas);
            let Alternatives { plain, fitted } = draw_connected(&case.graph, &case.settings, &case.budget()).unwrap();
            let Some(fitted) = fitted else { continue };
            assert!(fitted.zoom_on(canvas) > plain.zoom_on(canvas), "case {}", case.seed);
            gains += 1;
            let boxes = &fitted.sketch.boxes;
            for (node, rect) in boxes.iter().enumerate() {
                let room = rect.padded(case.settings.style.node_gap - 1.0, case.settings.style.level_gap - 1.0);
                assert!(!boxes[..node].iter().any(|other| room.overlaps(other)), "case {}, node {node}", case.seed);
            }
        }
        assert!(gains > 10, "only {gains} drawings were fitted");
    }
}
