//! Writes SVG elements. All of a user's text goes through `escaped`.

use super::style_sheet::STYLE_SHEET;
use crate::geometry::number::push_number;
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, round2};
use crate::model::appearance::{Appearance, Theme};
use crate::model::look::is_safe_link;
use crate::model::warning::Warning;

pub const MARGIN: f64 = 20.0;

/// The classes that would change the look of a node, a group or a label. Making the selectors of `style.css` more
/// specific would avoid renaming, but they would then win over the style sheets that callers have written.
const RESERVED_ON_CONTAINERS: &[&str] = &[
    "badge",
    "drawing-title",
    "edge",
    "edge-label",
    "end-label",
    "group-box",
    "haichi",
    "halos",
    "label",
    "leader",
    "map",
    "matched",
    "outer-label",
    "outline",
    "trail",
];
/// The same for an edge, its arrowheads, and a node that is a bare point.
const RESERVED_ON_SHAPES: &[&str] = &[
    "accent",
    "accented",
    "arrowhead",
    "background",
    "detail",
    "edge",
    "grid",
    "hollow",
    "leader",
    "legend-line",
    "main",
    "outline",
    "patch",
    "pill",
    "stroked",
    "tip-guide",
    "trail",
];

pub fn path_data(path: Path) -> String {
    path.mapped(|point| point.map(round2)).path()
}

pub struct SvgWriter {
    text: String,
    pub appearance: Appearance,
}

impl SvgWriter {
    /// Starts a picture of `view`. The warnings go into its description.
    pub fn new(view: Rect, title: &str, appearance: Appearance, warnings: &[Warning]) -> Self {
        let mut svg = Self { text: String::with_capacity(8192), appearance };
        let Rect { x, y, width, height } = view.rounded();
        svg.open("svg", if appearance.theme == Theme::Dark { "haichi dark" } else { "haichi" })
            .attribute("xmlns", "http://www.w3.org/2000/svg")
            // An image's links are hidden from screen readers.
            .attribute("role", if appearance.links { "group" } else { "img" });
        svg.attribute("viewBox", &format!("{x} {y} {width} {height}")).numbers([
            ("width", width),
            ("height", height),
            ("font-size", appearance.font_size),
        ]);
        svg.raw(" xml:space=\"preserve\">\n<title>").escaped(title).raw("</title>\n");
        for warning in warnings {
            svg.open("desc", "warning").raw(">").escaped(&warning.message).raw("</desc>\n");
        }
        svg.raw("<style>\n").raw(&STYLE_SHEET).raw("</style>\n");
        svg
    }

    pub fn finish(mut self) -> String {
        self.raw("</svg>\n");
        self.text
    }

    pub fn raw(&mut self, markup: &str) -> &mut Self {
        self.text.push_str(markup);
        self
    }

    pub fn open(&mut self, element: &str, class: &str) -> &mut Self {
        self.open_as(element, class, None)
    }

    /// With the caller's classes after ours. One that our style sheet would take for a part of the picture is renamed.
    pub fn open_as(&mut self, element: &str, class: &str, callers: Option<&str>) -> &mut Self {
        self.raw("<").raw(element).raw(" class=\"").raw(class);
        let reserved = if element == "g" { RESERVED_ON_CONTAINERS } else { RESERVED_ON_SHAPES };
        for name in callers.unwrap_or_default().split_ascii_whitespace() {
            self.raw(if reserved.contains(&name) { " user-" } else { " " }).escaped(name);
        }
        self.raw("\"")
    }

    pub fn tooltip(&mut self, tooltip: Option<&str>) {
        if let Some(tooltip) = tooltip {
            self.raw("<title>").escaped(tooltip).raw("</title>");
        }
    }

    /// Ends an element that is still open for attributes.
    pub fn close(&mut self, element: &str, tooltip: Option<&str>) {
        if tooltip.is_some() {
            self.raw(">").tooltip(tooltip);
            self.raw("</").raw(element).raw(">\n");
        } else {
            self.raw("/>\n");
        }
    }

    /// What `draw` draws is a link, if links are asked for and this one is safe.
    pub fn linked(&mut self, href: Option<&str>, draw: impl FnOnce(&mut Self)) {
        let Some(href) = href.filter(|href| self.appearance.links && is_safe_link(href)) else { return draw(self) };
        draw(self.raw("<a").attribute("href", href).raw(">"));
        self.raw("</a>\n");
    }

    pub fn attribute(&mut self, name: &str, value: &str) -> &mut Self {
        self.raw(" ").raw(name).raw("=\"").escaped(value).raw("\"")
    }

    pub fn numbers<const N: usize>(&mut self, attributes: [(&str, f64); N]) -> &mut Self {
        for (name, value) in attributes {
            push_number(&mut self.raw(" ").raw(name).raw("=\"").text, round2(value));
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

    pub fn escaped(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            match character {
                '<' => self.text.push_str("&lt;"),
                '>' => self.text.push_str("&gt;"),
                '&' => self.text.push_str("&amp;"),
                '"' => self.text.push_str("&quot;"),
                '\t' => self.text.push_str("&#9;"),
                '\n' => self.text.push_str("&#10;"),
                '\r' => self.text.push_str("&#13;"),
                // XML cannot hold these, not even escaped.
                '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => self.text.push(char::REPLACEMENT_CHARACTER),
                _ => self.text.push(character),
            }
        }
        self
    }
}
