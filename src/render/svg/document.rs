//! Writes SVG elements. All of a user's text goes through `escaped`.

use crate::model::geometry::{Point, Rect, round2};
use crate::model::number::push_number;
use crate::model::warning::Warning;
use crate::text::Holder;

pub const MARGIN: f64 = 20.0;

pub struct Document {
    svg: String,
}

impl Document {
    /// Starts a picture of `view`. The warnings go into its description.
    pub fn new(view: Rect, title: &str, warnings: &[Warning]) -> Self {
        let mut document = Self { svg: String::with_capacity(8192) };
        let Rect { x, y, width, height } = view.rounded();
        document.open("svg", "haichi").attribute("xmlns", "http://www.w3.org/2000/svg").attribute("role", "img");
        document
            .attribute("viewBox", &format!("{x} {y} {width} {height}"))
            .numbers([("width", width), ("height", height)]);
        document.raw(" xml:space=\"preserve\">\n<title>").escaped(title).raw("</title>\n");
        for warning in warnings {
            document.open("desc", "warning").raw(">").escaped(&warning.message).raw("</desc>\n");
        }
        document.raw(concat!("<style>\n", include_str!("style.css"), "</style>\n"));
        document
    }

    pub fn finish(mut self) -> String {
        self.raw("</svg>\n");
        self.svg
    }

    pub fn raw(&mut self, markup: &str) -> &mut Self {
        self.svg.push_str(markup);
        self
    }

    pub fn open(&mut self, element: &str, class: &str) -> &mut Self {
        self.raw("<").raw(element).raw(" class=\"").raw(class).raw("\"")
    }

    pub fn attribute(&mut self, name: &str, value: &str) -> &mut Self {
        self.raw(" ").raw(name).raw("=\"").escaped(value).raw("\"")
    }

    pub fn numbers<const N: usize>(&mut self, attributes: [(&str, f64); N]) -> &mut Self {
        for (name, value) in attributes {
            push_number(&mut self.raw(" ").raw(name).raw("=\"").svg, round2(value));
            self.raw("\"");
        }
        self
    }

    /// Leaves the element open for more attributes.
    pub fn rect(&mut self, class: &str, rect: Rect) -> &mut Self {
        self.open("rect", class).numbers([("x", rect.x), ("y", rect.y), ("width", rect.width), ("height", rect.height)])
    }

    /// Leaves the element open for more attributes.
    pub fn dot(&mut self, class: &str, [x, y]: Point, radius: f64) -> &mut Self {
        self.open("circle", class).numbers([("cx", x), ("cy", y), ("r", radius)])
    }

    /// Writes `lines` in the middle of `rect`'s height, anchored at `x`. Text too large for a given size is shrunk.
    pub fn text(&mut self, lines: &[String], holder: Holder, rect: Rect, x: f64) -> &mut Self {
        const BASELINE_BELOW_MIDDLE: f64 = 0.35;
        const BREATHING_ROOM: f64 = 0.97;
        let (font, block) = (holder.font(), holder.font().block(lines));
        let fit = holder.fit(block, rect.size());
        let zoom = if fit < 1.0 { fit * BREATHING_ROOM } else { 1.0 };
        let top = rect.centre()[1] - zoom * block.height / 2.0;
        for (line, place) in lines.iter().zip(0..).filter(|(line, _)| !line.is_empty()) {
            let y = top + zoom * ((f64::from(place) + 0.5) * font.line_height() + BASELINE_BELOW_MIDDLE * font.size);
            self.raw("<text").numbers([("x", x), ("y", y)]);
            if zoom < 1.0 {
                self.numbers([("font-size", zoom * font.size)]);
            }
            self.raw(">").escaped(line).raw("</text>");
        }
        self
    }

    pub fn escaped(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            match character {
                '<' => self.svg.push_str("&lt;"),
                '>' => self.svg.push_str("&gt;"),
                '&' => self.svg.push_str("&amp;"),
                '"' => self.svg.push_str("&quot;"),
                '\t' => self.svg.push_str("&#9;"),
                '\n' => self.svg.push_str("&#10;"),
                '\r' => self.svg.push_str("&#13;"),
                // XML cannot hold these, not even escaped.
                '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => self.svg.push(char::REPLACEMENT_CHARACTER),
                _ => self.svg.push(character),
            }
        }
        self
    }
}
