//! Labels, line by line.

use unicode_bidi::{Direction, get_base_direction_full};

use super::paint::{Ink, Paint};
use super::writer::SvgWriter;
use crate::geometry::contour::TextFit;
use crate::geometry::{Point, Rect, Size};
use crate::model::details::Caption;
use crate::model::markup::{Align, Run, StyledLine, TextStyle};
use crate::text::{Font, Holder, ICON_GAP, line_size};

/// A label's lines.
#[derive(Clone, Copy)]
pub struct TextBlock<'a> {
    pub holder: Holder,
    pub lines: &'a [String],
    /// Drawn in place of `lines`, if there are any.
    pub styled: &'a [StyledLine],
    pub font_size: Option<f64>,
    pub ink: Ink,
}

impl<'a> TextBlock<'a> {
    pub fn plain(holder: Holder, lines: &'a [String]) -> Self {
        Self { holder, lines, styled: &[], font_size: None, ink: Ink::default() }
    }

    /// At the usual font size.
    pub fn size(&self) -> Size {
        self.holder.font().block_of(self.lines, self.styled)
    }
}

/// Where a block is written, and how large.
#[derive(Clone, Copy)]
pub struct TextFrame {
    pub middle: f64,
    /// The x of left-aligned, centred and right-aligned lines.
    pub anchors: [f64; 3],
    pub zoom: f64,
}

impl TextFrame {
    /// Aligned lines keep `inset` from the sides.
    pub fn within(rect: Rect, inset: f64, zoom: f64) -> Self {
        Self { middle: rect.centre()[1], anchors: [rect.x + inset, rect.centre()[0], rect.right() - inset], zoom }
    }
}

impl SvgWriter {
    /// Text too large for a given size is shrunk.
    pub fn zoom_for(&self, block: &TextBlock, area: Size) -> f64 {
        const BREATHING_ROOM: f64 = 0.97;
        let (wanted, fit) = (block.holder.zoom(block.font_size, self.appearance), block.holder.fit(block.size(), area));
        if fit < wanted { fit * BREATHING_ROOM } else { wanted }
    }

    /// In the middle of its holder's text area.
    pub fn text(&mut self, block: TextBlock, holder: Rect) -> &mut Self {
        let area = block.holder.text_area(holder.size()).moved([holder.x, holder.y]);
        let zoom = self.zoom_for(&block, area.size());
        let mut inset = 0.0;
        if !block.styled.is_empty() {
            inset = (area.width - zoom * block.size().width) / 2.0;
            if block.holder.text_fit() == TextFit::Upright {
                inset = inset.min(zoom * block.holder.padding().width / 2.0);
            }
        }
        self.text_in(block, TextFrame::within(area, inset, zoom))
    }

    pub fn caption(&mut self, class: (&str, Option<&str>), caption: &Caption, like: TextBlock) {
        self.open_as("g", class.0, class.1).raw(">");
        self.text(TextBlock { lines: &caption.lines, styled: &caption.styled_lines, ..like }, caption.rect())
            .raw("</g>\n");
    }

    pub fn text_in(&mut self, block: TextBlock, frame: TextFrame) -> &mut Self {
        let (font, zoom) = (block.holder.font(), frame.zoom);
        let mut top = frame.middle - zoom * block.size().height / 2.0;
        // All lines take the direction of the label's first strong character.
        let mut directions = block.lines.iter().map(|line| get_base_direction_full(line.as_str()));
        let is_right_to_left = directions.find(|own| *own != Direction::Mixed) == Some(Direction::Rtl);
        let open = |document: &mut Self, class: Option<&str>, [x, middle]: Point, own: Font| {
            const BASELINE_BELOW_MIDDLE: f64 = 0.35;
            document.raw("<text").numbers([("x", x), ("y", middle + zoom * BASELINE_BELOW_MIDDLE * own.size)]);
            class.into_iter().for_each(|class| _ = document.attribute("class", class));
            if is_right_to_left {
                document.raw(" direction=\"rtl\"");
            }
            if zoom != document.appearance.zoom() {
                document.numbers([("font-size", zoom * font.size)]);
            }
            document.paint(Paint::fill(document.text_color(block.ink))).raw(">");
        };
        for (line, place) in block.lines.iter().zip(0..).filter(|(line, _)| !line.is_empty() && block.styled.is_empty())
        {
            open(self, None, [frame.anchors[1], top + zoom * (f64::from(place) + 0.5) * font.line_height()], font);
            self.escaped(line).raw("</text>");
        }
        for line in block.styled {
            let size = line_size(line, font);
            let middle = top + zoom * size.height / 2.0;
            top += zoom * size.height;
            let side = match line.align {
                Align::Left => 0,
                Align::Center => 1,
                Align::Right => 2,
            };
            let mut x = frame.anchors[side];
            if let Some(icon) = line.icon {
                let left = x - zoom * size.width * side as f64 / 2.0;
                self.icon(
                    Rect::new(left, middle - zoom * icon.height / 2.0, zoom * icon.width, zoom * icon.height),
                    block.ink,
                );
                x += zoom * (icon.width + ICON_GAP) * (2 - side) as f64 / 2.0;
            }
            if !line.runs.is_empty() {
                let class = [Some("start"), None, Some("end")][if is_right_to_left { 2 - side } else { side }];
                let largest =
                    line.runs.iter().map(|run| font.styled(run.style)).max_by(|a, b| a.size.total_cmp(&b.size));
                open(self, class, [x, middle], largest.unwrap_or(font));
                line.runs.iter().for_each(|run| self.run(run, zoom * font.size, block.ink));
                self.raw("</text>");
            }
        }
        self
    }

    /// It only marks the room, since nothing is fetched.
    fn icon(&mut self, rect: Rect, ink: Ink) {
        let stroke = self.text_color(ink);
        self.rect("icon", rect.padded(-0.1 * rect.width, -0.1 * rect.height)).raw(" rx=\"2\"");
        stroke.into_iter().for_each(|stroke| _ = self.attribute("style", &format!("stroke:{stroke}")));
        self.raw("/>");
    }

    fn run(&mut self, Run { text, style }: &Run, font_size: f64, ink: Ink) {
        if *style == TextStyle::default() {
            self.escaped(text);
            return;
        }
        self.raw("<tspan");
        if style.bold {
            self.attribute("font-weight", "bold");
        }
        if style.italic {
            self.attribute("font-style", "italic");
        }
        let mut decorations = Vec::new();
        for (is_on, name) in
            [(style.underline, "underline"), (style.overline, "overline"), (style.strike, "line-through")]
        {
            if is_on {
                decorations.push(name);
            }
        }
        if !decorations.is_empty() {
            self.attribute("text-decoration", &decorations.join(" "));
        }
        style.scale.into_iter().for_each(|scale| _ = self.numbers([("font-size", scale * font_size)]));
        let color = style.color.and_then(|_| self.text_color(Ink { text: style.color, ..ink }));
        self.paint(Paint::fill(color)).raw(">").escaped(text).raw("</tspan>");
    }
}
