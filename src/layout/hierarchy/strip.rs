//! The warning for a drawing that is too long and thin to read.

use crate::geometry::Size;
use crate::model::warning::{Warning, WarningCode};

/// A drawing is a strip if one side is this many times the other, and its text is under 7 pixels high on a screen.
const STRIP_PROPORTION: f64 = 4.0;
const LEAST_LEGIBLE_ZOOM: f64 = 0.5;
const SCREEN: Size = Size::new(1600.0, 900.0);

pub fn warning(size: Size, canvas: Option<Size>) -> Option<Warning> {
    let is_thin = size.width.max(size.height) > STRIP_PROPORTION * size.width.min(size.height);
    if !is_thin || size.zoom_to_fit(canvas.unwrap_or(SCREEN)) >= LEAST_LEGIBLE_ZOOM {
        return None;
    }
    let message = format!(
        "the drawing is a strip of {:.0} by {:.0}, too small to read when all of it is shown; stack it with a `canvas` \
        such as 1600x900, or show a part with a `view` such as {{\"depth\": 1}}",
        size.width, size.height
    );
    Some(Warning::new(WarningCode::HardToRead, message))
}
