//! Moves the numbers of an axis out of the way of the leaders that cross it. A leader would read as a minus sign.

use crate::geometry::Rect;
use crate::geometry::spatial::{cuts, point_at};
use crate::model::drawing::PlacedLabel;
use crate::model::figure::PlotAxis;

/// How far a number may move along its axis, at the usual font size. At the farthest it sits on its grid line.
const SHIFTS: [f64; 9] = [0.0, -2.0, 2.0, -4.0, 4.0, -6.0, 6.0, -8.0, 8.0];
/// The share of a caption's height, at its top and at its bottom, that digits do not reach into.
const BLANK_SHARE: f64 = 0.12;

/// A number with no free place stays where it is. `zoom` is that of the text.
pub fn dodge_leaders(axis: &mut PlotAxis, labels: &[PlacedLabel], zoom: f64) {
    let crossing: Vec<&PlacedLabel> = labels.iter().filter(|label| label.side == axis.side).collect();
    let is_free = |rect: Rect| {
        let mut segments = crossing.iter().flat_map(|label| label.points.windows(2));
        !segments.any(|pair| cuts([pair[0], pair[1]], &rect))
    };
    for tick in &mut axis.ticks {
        let rect = tick.caption.rect();
        let digits = rect.padded(0.0, -BLANK_SHARE * rect.height);
        let mut moves = SHIFTS.into_iter().map(|shift| point_at(axis.side.axis(), zoom * shift, 0.0));
        if let Some(by) = moves.find(|&by| is_free(digits.moved(by))) {
            tick.caption = tick.caption.clone().centred(rect.moved(by).centre());
        }
    }
}
