//! Sites, leaders and labels, in the figure's own coordinates.

use super::notice;
use super::text::{TextBlock, TextFrame};
use super::writer::{MARGIN, SvgWriter};
use crate::geometry::path::Path;
use crate::geometry::{Rect, Side, round2};
use crate::model::drawing::LabelsDrawing;
use crate::text::Holder;

const SITE_RADIUS: f64 = 2.2;

impl LabelsDrawing {
    /// The drawing as a self-contained SVG document. Without a `background`, the frame's inside is transparent, to lie
    /// over the figure.
    pub fn to_svg(&self) -> String {
        if self.labels.is_empty()
            && let Some(svg) = notice::of_empty_drawing(&self.warnings, self.appearance)
        {
            return svg;
        }
        let view = self.bounds.padded(MARGIN, MARGIN);
        let mut svg =
            SvgWriter::new(view, &format!("Figure with {} labels", self.labels.len()), self.appearance, &self.warnings);
        if self.appearance.background.is_some() {
            svg.background(view);
        } else {
            svg.open("path", "background")
                .attribute("d", &(ring(view) + &ring(self.frame)))
                .raw(" fill-rule=\"evenodd\"/>\n");
        }
        svg.rect("frame", self.frame).raw("/>\n");
        for label in &self.labels {
            let rect = label.rect();
            let inset = self.appearance.zoom() * Holder::Site.padding().width / 2.0;
            let (class, anchor) = match label.side {
                Side::Right => ("label right", rect.x + inset),
                Side::Left => ("label left", rect.right() - inset),
                Side::Top => ("label top", rect.centre()[0]),
                Side::Bottom => ("label bottom", rect.centre()[0]),
            };
            svg.open("g", class).attribute("data-id", label.id.as_str()).raw(">");
            svg.open("path", "leader").attribute("d", &label.path).raw("/>");
            if let Some(&site) = label.points.first() {
                svg.dot("dot site", site, SITE_RADIUS).raw("/>");
            }
            let block = TextBlock::plain(Holder::Site, &label.lines);
            let zoom = svg.zoom_for(&block, rect.size());
            let frame = TextFrame { middle: rect.centre()[1], left: anchor, centre: anchor, right: anchor, zoom };
            svg.text_in(block, frame).raw("</g>\n");
        }
        svg.finish()
    }
}

fn ring(rect: Rect) -> String {
    let [[left, top], [right, bottom]] = rect.corners().map(|corner| corner.map(round2));
    Path::through([[left, top], [right, top], [right, bottom], [left, bottom]]).path() + "Z"
}
