//! What lies behind a figure's sites: an image, a map, or the axes of a plot.

use super::paint::Paint;
use super::writer::{SvgWriter, path_data};
use crate::geometry::path::Path;
use crate::geometry::{Point, Side};
use crate::model::appearance::Theme;
use crate::model::colors::Colors;
use crate::model::drawing::PlacedLabel;
use crate::model::figure::{PlacedImage, PlacedOutline, Plot, PlotAxis};
use crate::text::Holder;

impl SvgWriter {
    /// An SVG that is shown as an image can run no script and load nothing, and its styles stay within it.
    pub fn image(&mut self, image: &PlacedImage) {
        // A drawing's fields are public, so the address may not be the one that the layout checked.
        if !image.image.starts_with("data:image/") {
            return;
        }
        let bounds = image.bounds;
        // Where a figure is transparent, its author saw white.
        if self.appearance.theme == Theme::Dark && self.appearance.background.is_none() {
            self.rect("paper", bounds).raw("/>\n");
        }
        self.open("image", "figure");
        self.numbers([("x", bounds.x), ("y", bounds.y), ("width", bounds.width), ("height", bounds.height)]);
        self.raw(" preserveAspectRatio=\"none\"").attribute("href", &image.image).raw("/>\n");
    }

    /// All regions lie under all lines, so that no river is hidden.
    pub fn map(&mut self, base_map: &[PlacedOutline], labels: &[PlacedLabel]) {
        self.open("g", "map").raw(">\n");
        for parts in [OutlineParts::Regions, OutlineParts::Lines, OutlineParts::Points] {
            if base_map.iter().any(|outline| !parts.path(outline).is_empty()) {
                self.open("g", "base").raw(">\n");
                for outline in base_map.iter().filter(|outline| !parts.path(outline).is_empty()) {
                    self.open_outline(outline, parts, outline.colors, None).raw("/>\n");
                }
                self.raw("</g>\n");
            }
            for label in labels {
                let details = &*label.extras;
                if let Some(outline) = details.outline.as_ref().filter(|outline| !parts.path(outline).is_empty()) {
                    self.linked(details.href.as_deref(), |svg| {
                        svg.open_outline(outline, parts, details.colors, details.class.as_deref());
                        svg.attribute("data-site", label.id.as_str()).close("path", details.tooltip.as_deref());
                    });
                }
            }
        }
        self.raw("</g>\n");
    }

    fn open_outline(
        &mut self,
        outline: &PlacedOutline,
        parts: OutlineParts,
        colors: Option<Colors>,
        callers_class: Option<&str>,
    ) -> &mut Self {
        let Colors { fill, stroke, .. } = colors.unwrap_or_default();
        let fill = if parts == OutlineParts::Regions { fill } else { None };
        let paint = Paint { fill, stroke, ..Paint::default() };
        self.open_as("path", parts.class(), callers_class).attribute("d", parts.path(outline)).paint(paint)
    }

    pub fn axes(&mut self, plot: &Plot) {
        let [[left, top], [right, bottom]] = plot.area.corners();
        let line = |from: Point, to: Point| path_data(Path::through([from, to]));
        let mut grid = String::new();
        for tick in &plot.x.ticks {
            grid += &line([tick.at, top], [tick.at, bottom]);
        }
        for tick in &plot.y.ticks {
            grid += &line([left, tick.at], [right, tick.at]);
        }
        let x = if plot.y.side == Side::Right { right } else { left };
        let y = if plot.x.side == Side::Top { top } else { bottom };
        self.open("g", "axes").raw(">");
        self.open("path", "grid").attribute("d", &grid).raw("/>");
        self.open("path", "axis").attribute("d", &(line([left, y], [right, y]) + &line([x, top], [x, bottom])));
        self.raw("/></g>\n");
    }

    /// It is written last, on patches as high as its digits, since leaders cross an axis that has labels on its side.
    pub fn axis_text(&mut self, axis: &PlotAxis) {
        let numbers = axis.ticks.iter().map(|tick| ("edge-label tick", &tick.caption));
        for (class, caption) in numbers.chain(axis.title.iter().map(|title| ("axis-title", title))) {
            let paint = Paint::fill(self.patch_color());
            self.rect("patch", caption.rect().padded(0.0, -caption.height / 5.0)).paint(paint).raw("/>");
            self.caption(class, None, caption, Holder::Edge);
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum OutlineParts {
    Regions,
    Lines,
    Points,
}

impl OutlineParts {
    fn class(self) -> &'static str {
        match self {
            Self::Regions => "outline",
            Self::Lines => "outline lines",
            Self::Points => "outline points",
        }
    }

    fn path(self, outline: &PlacedOutline) -> &str {
        match self {
            Self::Regions => &outline.regions,
            Self::Lines => &outline.lines,
            Self::Points => &outline.points,
        }
    }
}
