//! One line of plain text, as legends and scale bars have it.

use crate::geometry::Size;
use crate::model::details::Caption;
use crate::text::Holder;

/// `line` is what is shown of `label`, and `zoom` is that of the text.
pub fn plain_caption(label: &str, line: String, zoom: f64) -> Caption {
    let lines = vec![line];
    let text = Holder::Site.font().block(&lines);
    let width = text.width + Holder::Site.padding().width;
    Caption::new(label, Size::new((zoom * width).ceil(), (zoom * text.height).ceil()), lines, Vec::new())
}
