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
    pub left: f64,
    pub centre: f64,
    pub right: f64,
    pub zoom: f64,
}

impl TextFrame {
    /// Aligned lines keep `inset` from the sides.
    pub fn within(rect: Rect, inset: f64, zoom: f64) -> Self {
        let [centre, middle] = rect.centre();
        Self { middle, left: rect.x + inset, centre, right: rect.right() - inset, zoom }
    }
}

/// What all the lines of one block have in common.
#[derive(Clone, Copy)]
struct LineSetting {
    font: Font,
    frame: TextFrame,
    ink: Ink,
    is_right_to_left: bool,
}

/// All lines take the direction of the label's first strong character.
fn is_right_to_left(lines: &[String]) -> bool {
    let mut directions = lines.iter().map(|line| get_base_direction_full(line.as_str()));
    directions.find(|direction| *direction != Direction::Mixed) == Some(Direction::Rtl)
}

impl SvgWriter {
    /// Text too large for a given size is shrunk.
    pub fn zoom_for(&self, block: &TextBlock, area: Size) -> f64 {
        /// Shrunk text stays a little clear of the outline.
        const BREATHING_ROOM: f64 = 0.97;
        let wanted = block.holder.zoom(block.font_size, self.appearance);
        let fit = block.holder.fit(block.size(), area);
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

    pub fn caption(&mut self, class: &str, callers_class: Option<&str>, caption: &Caption, holder: Holder) {
        let block = TextBlock { styled: &caption.styled_lines, ..TextBlock::plain(holder, &caption.lines) };
        self.open_as("g", class, callers_class).raw(">");
        self.text(block, caption.rect()).raw("</g>\n");
    }

    pub fn text_in(&mut self, block: TextBlock, frame: TextFrame) -> &mut Self {
        let font = block.holder.font();
        let setting = LineSetting { font, frame, ink: block.ink, is_right_to_left: is_right_to_left(block.lines) };
        let mut top = frame.middle - frame.zoom * block.size().height / 2.0;
        if block.styled.is_empty() {
            for (place, line) in block.lines.iter().enumerate() {
                if !line.is_empty() {
                    let middle = top + frame.zoom * (place as f64 + 0.5) * font.line_height();
                    self.open_line(None, [frame.centre, middle], font.size, &setting);
                    self.escaped(line).raw("</text>");
                }
            }
        }
        for line in block.styled {
            let size = line_size(line, font);
            self.styled_line(line, size.width, top + frame.zoom * size.height / 2.0, &setting);
            top += frame.zoom * size.height;
        }
        self
    }

    /// `width` is the line's at the usual font size, with its icon.
    fn styled_line(&mut self, line: &StyledLine, width: f64, middle: f64, setting: &LineSetting) {
        let LineSetting { font, frame, ink, .. } = *setting;
        let zoom = frame.zoom;
        // The anchor, and the share of the line that lies left of it.
        let (mut x, share) = match line.align {
            Align::Left => (frame.left, 0.0),
            Align::Center => (frame.centre, 0.5),
            Align::Right => (frame.right, 1.0),
        };
        if let Some(icon) = line.icon {
            let left = x - zoom * width * share;
            self.icon(Rect::new(left, middle - zoom * icon.height / 2.0, zoom * icon.width, zoom * icon.height), ink);
            x += zoom * (icon.width + ICON_GAP) * (1.0 - share);
        }
        let Some(largest_size) = line.runs.iter().map(|run| font.styled(run.style).size).reduce(f64::max) else {
            return;
        };
        let class = match (line.align, setting.is_right_to_left) {
            (Align::Center, _) => None,
            (Align::Left, false) | (Align::Right, true) => Some("start"),
            (Align::Left, true) | (Align::Right, false) => Some("end"),
        };
        self.open_line(class, [x, middle], largest_size, setting);
        for run in &line.runs {
            self.run(run, zoom * font.size, ink);
        }
        self.raw("</text>");
    }

    /// Starts a `text` element. `largest_size` is that of its largest letters, before the zoom.
    fn open_line(&mut self, class: Option<&str>, [x, middle]: Point, largest_size: f64, setting: &LineSetting) {
        /// In ems. It is half the height of a capital letter.
        const BASELINE_BELOW_MIDDLE: f64 = 0.35;
        let zoom = setting.frame.zoom;
        self.raw("<text").numbers([("x", x), ("y", middle + zoom * BASELINE_BELOW_MIDDLE * largest_size)]);
        if let Some(class) = class {
            self.attribute("class", class);
        }
        if setting.is_right_to_left {
            self.raw(" direction=\"rtl\"");
        }
        if zoom != self.appearance.zoom() {
            self.numbers([("font-size", zoom * setting.font.size)]);
        }
        self.paint(Paint::fill(self.text_color(setting.ink))).raw(">");
    }

    /// It only marks the room, since nothing is fetched.
    fn icon(&mut self, rect: Rect, ink: Ink) {
        self.rect("icon", rect.padded(-0.1 * rect.width, -0.1 * rect.height)).raw(" rx=\"2\"");
        if let Some(stroke) = self.text_color(ink) {
            self.attribute("style", &format!("stroke:{stroke}"));
        }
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
        if let Some(scale) = style.scale {
            self.numbers([("font-size", scale * font_size)]);
        }
        let color = if style.color.is_some() { self.text_color(Ink { text: style.color, ..ink }) } else { None };
        self.paint(Paint::fill(color)).raw(">").escaped(text).raw("</tspan>");
    }
}
