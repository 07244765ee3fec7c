//! Draws an update, unless a fresh drawing is called for.

use super::components::previous_extent;
use super::read::read;
use crate::geometry::{Point, distance, round2};
use crate::graph::ResolvedGraph;
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::settings::Settings;
use crate::model::previous::Previous;
use crate::support::error::Error;

/// An update that keeps less of its earlier zoom than this gives way to a drawing that is fitted to the canvas.
const ZOOM_KEPT: f64 = 0.8;
/// Centres are rounded to hundredths, so two that have moved alike may differ by up to this much.
const SAME_SHIFT: f64 = 0.02;

pub enum UpdateAttempt {
    Drawn(Box<ComponentDrawing>),
    /// With what is wrong with `previous`.
    Refused(&'static str),
}

/// `plain` is in the picture's frame.
pub fn draw(
    previous: &Previous,
    resolved: &ResolvedGraph,
    plain: &FlowGraph,
    settings: &Settings,
    draw: impl Fn(FlowGraph, &Settings) -> Result<ComponentDrawing, Error>,
) -> Result<UpdateAttempt, Error> {
    let mut graph = plain.clone();
    let update = match read(previous, resolved, &mut graph) {
        Ok(update) => update,
        Err(reason) => return Ok(UpdateAttempt::Refused(reason)),
    };
    let zoom_before = settings.canvas.map(|canvas| {
        let extent = previous_extent(&graph.clone().turned(settings.style.direction), settings.style);
        (canvas, extent.unwrap_or_default().size().zoom_to_fit(canvas))
    });
    let centres: Vec<Option<Point>> =
        graph.nodes.iter().map(|node| Some(settings.style.direction.unturn(node.previous?.rect.centre()))).collect();
    let drawn = draw(graph, &Settings { canvas: None, update: Some(update), ..*settings })?;
    // Routes do not show all that the phases decided about ports. If that has moved a node of an unchanged graph, a
    // fresh drawing may be the earlier one again.
    if update.is_unchanged && common_shift(&centres, &drawn) != Some([0.0; 2]) {
        let fresh = draw(plain.clone(), settings)?;
        if let Some([right, down]) = common_shift(&centres, &fresh) {
            let sketch = fresh.sketch.mapped(|[x, y]| [x + right, y + down]);
            return Ok(UpdateAttempt::Drawn(Box::new(ComponentDrawing { sketch, ..fresh })));
        }
    }
    let is_lost = zoom_before.is_some_and(|(canvas, zoom)| drawn.zoom_on(canvas) < ZOOM_KEPT * zoom);
    Ok(if is_lost {
        UpdateAttempt::Refused("no longer fits the canvas")
    } else {
        UpdateAttempt::Drawn(Box::new(drawn))
    })
}

/// The shift that takes every known node of a drawing to its previous centre, if one does.
fn common_shift(centres: &[Option<Point>], drawing: &ComponentDrawing) -> Option<Point> {
    let pairs =
        centres.iter().zip(&drawing.sketch.boxes).filter_map(|(previous, now)| Some(((*previous)?, now.centre())));
    let mut shifts = pairs.map(|(previous, now)| [previous[0] - now[0], previous[1] - now[1]]);
    let first = shifts.next().unwrap_or_default();
    shifts.all(|shift| distance(shift, first) < SAME_SHIFT).then(|| first.map(round2))
}
