//! A drawing in levels, and nodes of any drawing.

use foldhash::HashMap;

use super::nodes::NodeLook;
use super::notice;
use super::paint::{Ink, Paint};
use super::text::TextBlock;
use super::writer::{MARGIN, SvgWriter};
use crate::geometry::{Rect, Size};
use crate::model::details::Caption;
use crate::model::drawing::{Drawing, EdgeKind, PlacedGroup, PlacedNode, RoutedEdge};
use crate::text::Holder;

const BADGE_HEIGHT: f64 = 16.0;
/// Beside its text, over both sides.
const BADGE_PADDING: f64 = 10.0;
/// How far it reaches beyond its node's right side.
const BADGE_OVERHANG: f64 = 8.0;

impl<Stats> Drawing<Stats> {
    /// The drawing as a self-contained SVG document.
    pub fn to_svg(&self) -> String {
        if self.nodes.is_empty()
            && let Some(svg) = notice::of_empty_drawing(&self.warnings, self.appearance)
        {
            return svg;
        }
        let margin = MARGIN * self.appearance.zoom().max(1.0);
        let view = self.bounds.padded(margin, margin);
        let nodes = self.nodes.iter().filter(|node| !node.hidden && node.extras.is_group.is_none());
        let edge_count = self.edges.iter().filter(|edge| !edge.hidden).count();
        let counts = || format!("Diagram of {} nodes and {edge_count} edges", nodes.clone().count());
        let title = self.title.as_ref().map_or_else(counts, |title| title.label.clone());
        let mut svg = SvgWriter::new(view, &title, self.appearance, &self.warnings);
        svg.background(view);
        svg.title(self.title.as_ref());
        svg.groups(&self.groups);
        svg.edges(&self.edges, 1.0, shows_its_direction);
        for node in nodes {
            let class = node.class.as_deref();
            let colors = node.colors.unwrap_or_default();
            svg.node(&NodeLook {
                id: &node.id,
                shape: node.shape,
                rect: node.rect(),
                lines: &node.lines,
                class,
                colors,
                details: &node.extras,
            });
        }
        for node in &self.nodes {
            svg.badge(node);
        }
        svg.edge_labels(&self.edges);
        svg.scale_bar(self.scale_bar.as_ref());
        svg.legend(self.legend.as_ref());
        svg.finish()
    }
}

/// Below a parent the direction goes without saying, and all of a node's parents are drawn alike.
fn shows_its_direction(edge: &RoutedEdge) -> bool {
    match edge.kind {
        None | Some(EdgeKind::Tree) => false,
        Some(EdgeKind::Link) => edge.extras.dotted == Some(true) || edge.extras.astray == Some(true),
        Some(_) => true,
    }
}

impl SvgWriter {
    fn groups(&mut self, groups: &[PlacedGroup]) {
        /// Lanes touch, so corners are barely round.
        const RADIUS: f64 = 3.0;
        let mut grounds = HashMap::default();
        for group in groups {
            let colors = group.colors.unwrap_or_default();
            let details = &*group.extras;
            let around = details.parent_id.as_ref().and_then(|parent| grounds.get(parent).copied()).flatten();
            let ink = self.ink(Ink { ground: around, text: None }, colors);
            grounds.insert(&group.id, ink.ground);
            self.linked(details.href.as_deref(), |svg| {
                svg.open_as("g", "group group-box", group.class.as_deref())
                    .attribute("data-id", group.id.as_str())
                    .raw(">");
                svg.tooltip(details.tooltip.as_deref());
                svg.rect("outline", group.rect()).numbers([("rx", RADIUS)]);
                svg.paint(Paint::of_outline(colors, details)).raw("/>");
                let block = TextBlock {
                    holder: Holder::Site,
                    lines: &group.lines,
                    styled: &details.styled_lines,
                    font_size: details.font_size,
                    ink,
                };
                if let Some(rect) = group.label_box {
                    svg.text(block, rect);
                }
                svg.raw("</g>\n");
            });
        }
    }

    pub fn title(&mut self, title: Option<&Caption>) {
        if let Some(title) = title {
            self.caption("drawing-title", None, title, Holder::Title);
        }
    }

    /// The number of hidden children, on the node's lower right corner.
    fn badge(&mut self, node: &PlacedNode) {
        let Some(count) = node.hidden_children.filter(|&count| count > 0) else { return };
        let text = [format!("+{count}")];
        let font = Holder::Edge.font();
        let zoom = self.appearance.zoom();
        let size = Size::new(zoom * (font.block(&text).width + BADGE_PADDING), zoom * BADGE_HEIGHT);
        let rect = Rect::centred([node.rect().right() + BADGE_OVERHANG - size.width / 2.0, node.rect().bottom()], size);
        self.open("g", "badge").attribute("data-id", node.id.as_str()).raw(">");
        self.rect("pill", rect).numbers([("rx", size.height / 2.0)]).raw("/>");
        self.text(TextBlock::plain(Holder::Edge, &text), rect).raw("</g>\n");
    }
}
