//! A picture that says why there is nothing to draw. Whoever opens an image sees neither headers nor descriptions.

use super::text::{TextBlock, TextFrame};
use super::writer::{MARGIN, SvgWriter};
use crate::geometry::Rect;
use crate::model::appearance::Appearance;
use crate::model::warning::{Warning, WarningCode};
use crate::text::{Font, Holder};

/// About 70 letters at the usual font size, which reads well.
const LINE_WIDTH: f64 = 460.0;

/// `None` unless a warning says why the drawing is empty.
pub fn of_empty_drawing(warnings: &[Warning], appearance: Appearance) -> Option<String> {
    let reason = warnings.iter().find(|warning| warning.code == WarningCode::NothingToDraw)?;
    let lines = wrap_at_spaces(&reason.message, Holder::Site.font());
    let block = TextBlock::plain(Holder::Site, &lines);
    let zoom = appearance.zoom();
    let area = Rect::new(0.0, 0.0, zoom * block.size().width, zoom * block.size().height);
    let view = area.padded(MARGIN, MARGIN);

    let mut svg = SvgWriter::new(view, "Nothing to draw", appearance, warnings);
    svg.background(view);
    svg.open("g", "notice").raw(">");
    svg.text_in(block, TextFrame::within(area, 0.0, zoom)).raw("</g>\n");
    Some(svg.finish())
}

fn wrap_at_spaces(message: &str, font: Font) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in message.split_whitespace() {
        match lines.last_mut() {
            Some(line) if font.width(&format!("{line} {word}")) <= LINE_WIDTH => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
