//! Writes SVG elements. All of a user's text goes through `escaped`.

use unicode_bidi::{Direction, get_base_direction_full};

use crate::model::appearance::{Appearance, Theme};
use crate::model::colors::{Color, Colors};
use crate::model::geometry::{Point, Rect, round2};
use crate::model::number::push_number;
use crate::model::warning::Warning;
use crate::text::Holder;

pub const MARGIN: f64 = 20.0;

pub struct Document {
    svg: String,
    pub appearance: Appearance,
}

impl Document {
    /// Starts a picture of `view`. The warnings go into its description.
    pub fn new(view: Rect, title: &str, appearance: Appearance, warnings: &[Warning]) -> Self {
        let mut document = Self { svg: String::with_capacity(8192), appearance };
        let Rect { x, y, width, height } = view.rounded();
        document
            .open("svg", if appearance.theme == Theme::Dark { "haichi dark" } else { "haichi" })
            .attribute("xmlns", "http://www.w3.org/2000/svg")
            .attribute("role", "img");
        document.attribute("viewBox", &format!("{x} {y} {width} {height}")).numbers([
            ("width", width),
            ("height", height),
            ("font-size", appearance.font_size),
        ]);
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
        self.open_as(element, class, None)
    }

    /// With the caller's own classes after ours.
    pub fn open_as(&mut self, element: &str, class: &str, own: Option<&str>) -> &mut Self {
        self.raw("<").raw(element).raw(" class=\"").raw(class);
        own.into_iter().for_each(|own| _ = self.raw(" ").escaped(own));
        self.raw("\"")
    }

    /// As a style, since the sheet would win over attributes.
    pub fn paint(&mut self, fill: Option<Color>, stroke: Option<Color>) -> &mut Self {
        let rules: String = [("fill", fill), ("stroke", stroke)]
            .into_iter()
            .filter_map(|(name, color)| Some(format!("{name}:{};", color?)))
            .collect();
        if rules.is_empty() { self } else { self.attribute("style", &rules) }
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
    pub fn text(&mut self, lines: &[String], holder: Holder, rect: Rect, x: f64, colors: Colors) -> &mut Self {
        const BASELINE_BELOW_MIDDLE: f64 = 0.35;
        const BREATHING_ROOM: f64 = 0.97;
        let (font, block) = (holder.font(), holder.font().block(lines));
        let fit = holder.fit(block, rect.size());
        let is_shrunk = fit < self.appearance.zoom();
        let zoom = if is_shrunk { fit * BREATHING_ROOM } else { self.appearance.zoom() };
        let color = colors.text.or_else(|| colors.fill?.contrast());
        let top = rect.centre()[1] - zoom * block.height / 2.0;
        // All lines take the direction of the label's first strong character.
        let mut directions = lines.iter().map(|line| get_base_direction_full(line.as_str()));
        let is_right_to_left = directions.find(|own| *own != Direction::Mixed) == Some(Direction::Rtl);
        for (line, place) in lines.iter().zip(0..).filter(|(line, _)| !line.is_empty()) {
            let y = top + zoom * ((f64::from(place) + 0.5) * font.line_height() + BASELINE_BELOW_MIDDLE * font.size);
            self.raw("<text").numbers([("x", x), ("y", y)]);
            if is_right_to_left {
                self.raw(" direction=\"rtl\"");
            }
            if is_shrunk {
                self.numbers([("font-size", zoom * font.size)]);
            }
            self.paint(color, None).raw(">").escaped(line).raw("</text>");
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
