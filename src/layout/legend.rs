//! Sets a legend under a finished drawing, in rows that are no wider than the drawing where that is possible.

use crate::geometry::{Point, Rect, Size};
use crate::layout::plain_caption::plain_caption;
use crate::model::appearance::Appearance;
use crate::model::colors::Color;
use crate::model::details::Caption;
use crate::model::legend::{Legend, LegendEntry, LegendSymbol};

// All lengths are those at the usual font size.
/// It is larger than any gap within the legend, which so reads as one thing.
const GAP_ABOVE: f64 = 24.0;
const GAP_BETWEEN_ENTRIES: f64 = 18.0;
const ROW_HEIGHT: f64 = 22.0;
/// A line is long enough to show its pattern of dashes twice.
const LINE: Size = Size::new(36.0, 14.0);
const SWATCH: Size = Size::new(14.0, 14.0);
/// Between two stops of a ramp, and the height of its bar.
const LEAST_STOP_PITCH: f64 = 64.0;
const RAMP_HEIGHT: f64 = 14.0;
/// Under a narrow drawing a row may be this wide, or the legend would be taller than what it explains.
const LEAST_ROW_WIDTH: f64 = 320.0;
/// A caption has one line, so a longer text is cut.
const MOST_LETTERS: usize = 60;

/// A look and its meaning, not yet placed.
pub struct LegendKey {
    pub label: String,
    pub symbol: LegendSymbol,
    pub color: Option<Color>,
    pub dashes: Vec<f64>,
}

/// Places the legend under `bounds`, which grow to hold it. The stops of a ramp come first, and have a row of their own.
pub fn below(bounds: &mut Rect, heading: Option<&str>, mut keys: Vec<LegendKey>, appearance: Appearance) -> Legend {
    let zoom = appearance.zoom();
    let row_height = zoom * ROW_HEIGHT;
    let row_end = bounds.x + bounds.width.max(zoom * LEAST_ROW_WIDTH);
    let top = (bounds.bottom() + zoom * GAP_ABOVE).ceil();
    let mut middle = top + row_height / 2.0;
    let mut right = bounds.x;

    let title = heading.map(|heading| starting_at(caption(heading, zoom), [bounds.x, middle]));
    if let Some(title) = &title {
        right = title.rect().right();
        middle += row_height;
    }
    let stops: Vec<LegendKey> = keys.extract_if(.., |key| key.symbol == LegendSymbol::Stop).collect();
    let mut entries = ramp(stops, [bounds.x, middle], zoom);
    if let Some(last) = entries.last() {
        right = right.max(last.caption.rect().right());
        middle += if keys.is_empty() { row_height } else { 2.0 * row_height };
    }
    let mut x = bounds.x;
    for LegendKey { label, symbol, color, dashes } in keys {
        let size = if symbol == LegendSymbol::Line { LINE } else { SWATCH };
        let size = Size::new(zoom * size.width, zoom * size.height);
        let caption = caption(&label, zoom);
        if x > bounds.x && x + size.width + caption.width > row_end {
            x = bounds.x;
            middle += row_height;
        }
        let symbol_box = Rect::new(x, middle - size.height / 2.0, size.width, size.height).rounded();
        let caption = starting_at(caption, [symbol_box.right(), middle]);
        right = right.max(caption.rect().right());
        x = caption.rect().right() + zoom * GAP_BETWEEN_ENTRIES;
        entries.push(LegendEntry { caption, symbol, symbol_box, color, dashes });
    }

    let own_bounds = Rect::around([[bounds.x, top], [right, middle + row_height / 2.0]]).rounded();
    *bounds = Rect::around(bounds.corners().into_iter().chain(own_bounds.corners())).rounded();
    Legend { bounds: own_bounds, title, entries }
}

/// The stops at even distances along a bar, with their captions under them. The first caption starts at `left`.
fn ramp(stops: Vec<LegendKey>, [left, middle]: Point, zoom: f64) -> Vec<LegendEntry> {
    let captions: Vec<Caption> = stops.iter().map(|stop| caption(&stop.label, zoom)).collect();
    let pitch = captions.iter().map(|caption| caption.width).fold(zoom * LEAST_STOP_PITCH, f64::max);
    let mut x = left + captions.first().map_or(0.0, |first| first.width / 2.0);
    let mut entries = Vec::with_capacity(stops.len());
    for (LegendKey { symbol, color, dashes, .. }, caption) in stops.into_iter().zip(captions) {
        let symbol_box = Rect::centred([x, middle], Size::new(0.0, zoom * RAMP_HEIGHT)).rounded();
        let caption = caption.centred([x, middle + zoom * ROW_HEIGHT]);
        entries.push(LegendEntry { caption, symbol, symbol_box, color, dashes });
        x += pitch;
    }
    entries
}

/// Its padding keeps the text off the symbol.
fn caption(label: &str, zoom: f64) -> Caption {
    let mut line = label.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = line.char_indices().nth(MOST_LETTERS) {
        line.replace_range(end.., "…");
    }
    plain_caption(label, line, zoom)
}

/// With the middle of its left side at this point.
fn starting_at(caption: Caption, [left, middle]: Point) -> Caption {
    let centre = [left + caption.width / 2.0, middle];
    caption.centred(centre)
}
