//! The way from a trunk to a child that is stacked along it.

use crate::geometry::Rect;
use crate::geometry::outline::Outline;
use crate::geometry::path::Path;
use crate::model::options::EdgeStyle;

const CORNER_RADIUS: f64 = 12.0;

/// Extends `route`, which ends on the trunk at `x`, to the child's nearer side; or along the y `above` and down to its
/// top, for a child with a label or with others before it in its row.
pub fn branch(
    mut route: Path,
    x: f64,
    above: Option<f64>,
    (outline, child): (Outline, &Rect),
    style: EdgeStyle,
) -> Path {
    let [centre, middle] = child.centre();
    route.line_to([x, above.unwrap_or(middle)]);
    if let Some(y) = above {
        route.line_to([centre, y]);
    }
    let side = if x > centre { 1.0 } else { -1.0 };
    route.line_to(if above.is_some() { outline.top_at(child, centre) } else { outline.side_at(child, side, middle) });
    if style == EdgeStyle::Curved { route.with_round_corners(|_| CORNER_RADIUS) } else { route }
}
