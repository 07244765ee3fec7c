//! Sites, leaders and labels, in the figure's own coordinates.

use super::notice;
use super::paint::{Ink, Paint};
use super::text::{TextBlock, TextFrame};
use super::writer::{MARGIN, SvgWriter};
use crate::geometry::path::Path;
use crate::geometry::{Rect, Side, round2};
use crate::model::colors::Colors;
use crate::model::drawing::{LabelsDrawing, PlacedLabel};
use crate::text::Holder;

const SITE_RADIUS: f64 = 2.2;
/// In a plot the sites are the data, and must stand out from their leaders.
const PLOT_RADIUS: f64 = 3.0;
/// On an image they have more to stand out from.
const WEIGHT_ON_IMAGE: f64 = 1.6;
/// How far a halo reaches beyond its leader or dot, in widths of the leader.
const HALO: f64 = 0.9;
/// Of the patch behind a label.
const CORNER_RADIUS: f64 = 3.0;

/// How large sites and leaders are drawn.
#[derive(Clone, Copy)]
struct LeaderWeight {
    radius: f64,
    /// In place of the usual width, which is 1.
    width: Option<f64>,
}

impl LabelsDrawing {
    /// The drawing as a self-contained SVG document. If it has no image, map or axes and no `background`, the frame's
    /// inside is transparent, to lie over the figure.
    pub fn to_svg(&self) -> String {
        let has_backdrop = self.is_map || self.figure.is_some() || self.plot.is_some();
        if self.labels.is_empty()
            && !has_backdrop
            && let Some(svg) = notice::of_empty_drawing(&self.warnings, self.appearance)
        {
            return svg;
        }
        let view = self.bounds.padded(MARGIN, MARGIN);
        let count = || format!("Figure with {} labels", self.labels.len());
        let title = self.title.as_ref().map_or_else(count, |title| title.label.clone());
        let mut svg = SvgWriter::new(view, &title, self.appearance, &self.warnings);
        if has_backdrop || !self.frame_shape.is_box() {
            svg.raw("<style>\n").raw(include_str!("figure.css")).raw("</style>\n");
        }
        if has_backdrop {
            svg.background(view);
        } else {
            self.draw_bare_frame(view, &mut svg);
        }
        svg.title(self.title.as_ref());

        let weight = self.leader_weight();
        if let Some(image) = &self.figure {
            svg.image(image);
        } else if let Some(plot) = &self.plot {
            svg.axes(plot);
        } else if self.is_map {
            svg.map(&self.base_map, &self.labels);
            // Regions and lines show a map's extent. A base map may be cut off at it.
            if !self.base_map.is_empty() || self.labels.iter().all(|label| label.extras.outline.is_none()) {
                svg.rect("frame", self.frame).raw("/>\n");
            }
        }
        if self.has_unknown_ground() {
            svg.halos(&self.labels, weight);
        }
        for label in &self.labels {
            svg.linked(label.extras.href.as_deref(), |svg| svg.site_label(label, weight));
        }
        if let Some(plot) = &self.plot {
            svg.axis_text(&plot.x);
            svg.axis_text(&plot.y);
        }
        svg.finish()
    }

    fn draw_bare_frame(&self, view: Rect, svg: &mut SvgWriter) {
        if self.appearance.background.is_some() {
            svg.background(view);
        } else {
            svg.open("path", "background")
                .attribute("d", &(ring(view) + &ring(self.frame)))
                .raw(" fill-rule=\"evenodd\"/>\n");
        }
        if self.frame_shape.is_box() {
            svg.rect("frame", self.frame).raw("/>\n");
        } else {
            let [x, y] = self.frame.centre();
            let numbers = [("cx", x), ("cy", y), ("rx", self.frame.width / 2.0), ("ry", self.frame.height / 2.0)];
            svg.open("ellipse", "frame").numbers(numbers).raw("/>\n");
        }
    }

    /// Whether leaders run over colours that are not the theme's.
    fn has_unknown_ground(&self) -> bool {
        let has_fill = |colors: Option<Colors>| colors.is_some_and(|colors| colors.fill.is_some());
        self.figure.is_some()
            || self.base_map.iter().any(|outline| has_fill(outline.colors))
            || self.labels.iter().any(|label| label.extras.outline.is_some() && has_fill(label.extras.colors))
    }

    /// A large image has large text, and is seen scaled down. Its leaders must not fade then.
    fn leader_weight(&self) -> LeaderWeight {
        if self.figure.is_some() {
            let width = WEIGHT_ON_IMAGE * self.appearance.zoom().max(1.0);
            LeaderWeight { radius: width * SITE_RADIUS, width: Some(width) }
        } else {
            LeaderWeight { radius: if self.plot.is_some() { PLOT_RADIUS } else { SITE_RADIUS }, width: None }
        }
    }
}

impl SvgWriter {
    /// A border in the opposite colour round each leader and dot, so that one of the two shows on any ground. All lie
    /// under all leaders, so that none cuts a neighbour.
    fn halos(&mut self, labels: &[PlacedLabel], weight: LeaderWeight) {
        let width = weight.width.unwrap_or(1.0);
        self.open("g", "halos").numbers([("stroke-width", width * (1.0 + 2.0 * HALO))]).raw(">\n");
        for label in labels {
            let stroke = self.line_color(label.extras.colors.and_then(|colors| colors.stroke));
            if stroke.is_some_and(|stroke| stroke.is_transparent()) {
                continue;
            }
            let color = stroke.map(|stroke| stroke.contrasting());
            let paint = Paint { stroke: color, ..Paint::default() };
            self.open("path", "halo").attribute("d", &label.path).paint(paint).raw("/>");
            if let Some(&site) = label.points.first() {
                self.dot("halo", site, weight.radius + width * HALO).paint(Paint::fill(color)).raw("/>\n");
            }
        }
        self.raw("</g>\n");
    }

    fn site_label(&mut self, label: &PlacedLabel, weight: LeaderWeight) {
        let details = &*label.extras;
        let mut colors = details.colors.unwrap_or_default();
        if details.outline.as_ref().is_some_and(|outline| !outline.regions.is_empty()) {
            colors.fill = None;
        }
        let rect = label.rect();
        let inset = self.appearance.zoom() * Holder::Site.padding().width / 2.0;
        let (class, anchor) = match label.side {
            Side::Right => ("label right", rect.x + inset),
            Side::Left => ("label left", rect.right() - inset),
            Side::Top => ("label top", rect.centre()[0]),
            Side::Bottom => ("label bottom", rect.centre()[0]),
        };
        self.open_as("g", class, details.class.as_deref()).attribute("data-id", label.id.as_str()).raw(">");
        self.tooltip(details.tooltip.as_deref());
        let paint = Paint { stroke: colors.stroke, width: weight.width, ..Paint::default() };
        self.open("path", "leader").attribute("d", &label.path).paint(paint).raw("/>");
        if let Some(&site) = label.points.first() {
            let paint = Paint::fill(self.line_color(colors.stroke));
            self.dot("dot site", site, weight.radius).paint(paint).raw("/>");
        }
        if colors.fill.is_some() {
            self.rect("patch", rect).numbers([("rx", CORNER_RADIUS)]).paint(Paint::fill(colors.fill)).raw("/>");
        }
        let block = TextBlock { ink: self.ink(Ink::default(), colors), ..TextBlock::plain(Holder::Site, &label.lines) };
        let zoom = self.zoom_for(&block, rect.size());
        let frame = TextFrame { middle: rect.centre()[1], left: anchor, centre: anchor, right: anchor, zoom };
        self.text_in(block, frame).raw("</g>\n");
    }
}

fn ring(rect: Rect) -> String {
    let [[left, top], [right, bottom]] = rect.corners().map(|corner| corner.map(round2));
    Path::through([[left, top], [right, top], [right, bottom], [left, bottom]]).path() + "Z"
}
