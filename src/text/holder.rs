//! What a label is written in, and how much room that takes around it.

use std::f64::consts::SQRT_2;

use super::metrics::Font;
use crate::geometry::contour::TextFit;
use crate::geometry::shape::Shape;
use crate::geometry::{Rect, Size};
use crate::model::appearance::Appearance;

const NODE_FONT: Font = Font::regular(14.0);
const EDGE_FONT: Font = Font::regular(12.0);
const TITLE_FONT: Font = Font { size: 16.0, is_bold: true };

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Holder {
    Node(Shape),
    /// Also the labels at an edge's ends, and beside a node.
    Edge,
    Site,
    Cell,
    Title,
}

impl Holder {
    /// At the usual `fontSize`.
    pub fn font(self) -> Font {
        match self {
            Self::Edge => EDGE_FONT,
            Self::Title => TITLE_FONT,
            _ => NODE_FONT,
        }
    }

    /// How much larger than usual its text is, given the `fontSize` of its node or edge.
    pub fn zoom(self, font_size: Option<f64>, appearance: Appearance) -> f64 {
        font_size.map_or(appearance.zoom(), |size| size / self.font().size)
    }

    pub fn text_fit(self) -> TextFit {
        if let Self::Node(shape) = self { shape.text_fit() } else { TextFit::Upright }
    }

    /// The space around the text, over both sides.
    pub fn padding(self) -> Size {
        match (self, self.text_fit()) {
            (Self::Node(Shape::Plain | Shape::Underline), _) => Size::new(12.0, 8.0),
            (Self::Node(Shape::Triangle | Shape::InvertedTriangle | Shape::Star | Shape::Cloud), _) => {
                Size::new(16.0, 10.0)
            }
            (Self::Node(_), TextFit::Upright) => Size::new(24.0, 18.0),
            (_, TextFit::Oval) => Size::new(12.0, 10.0),
            (_, TextFit::Round | TextFit::Pointed) => Size::new(8.0, 8.0),
            (Self::Edge, _) => Size::new(8.0, 2.0),
            (Self::Site, _) => Size::new(8.0, 0.0),
            _ => Size::default(),
        }
    }

    /// The part of a holder of this size that is for text, from its top-left corner.
    #[inline]
    pub fn text_area(self, size: Size) -> Rect {
        match self {
            Self::Node(shape) if shape != Shape::Box => shape.text_area(size),
            _ => Rect::new(0.0, 0.0, size.width, size.height),
        }
    }

    /// The zoom at which a block of text just fits inside a text area of this size.
    pub fn fit(self, block: Size, area: Size) -> f64 {
        /// The share of a line's height that no letter reaches into.
        const LEADING: f64 = 0.2;
        let inked = (block.height - LEADING * self.font().line_height()) / area.height;
        // A site's text starts after its padding.
        let indent = if self == Self::Site { self.padding().width / 2.0 } else { 0.0 };
        let across = (block.width + indent) / area.width;
        1.0 / match self.text_fit() {
            TextFit::Oval | TextFit::Round => across.hypot(inked),
            TextFit::Pointed => across + inked,
            TextFit::Upright => across.max(inked),
        }
    }

    /// How much larger the text area is than the largest rectangle of the same proportions that may be written in.
    pub fn inflation(self) -> f64 {
        match self.text_fit() {
            TextFit::Oval | TextFit::Round => SQRT_2,
            TextFit::Pointed => 2.0,
            TextFit::Upright => 1.0,
        }
    }

    /// The size that holds a padded block, given any extents that are fixed.
    pub fn size_around(self, padded: Size, [width, height]: [Option<f64>; 2]) -> Size {
        /// A shape's features grow with its size, by less than half as much, so each round halves the error.
        const ROUNDS: usize = 12;
        let area = match self.text_fit() {
            TextFit::Round => Size::new(padded.width.hypot(padded.height), padded.width.hypot(padded.height)),
            _ => Size::new(padded.width * self.inflation(), padded.height * self.inflation()),
        };
        let mut size = Size::new(width.unwrap_or(area.width), height.unwrap_or(area.height));
        for _ in 0..ROUNDS {
            let held = self.text_area(size);
            if held.size() == size {
                break;
            }
            size.width = width.unwrap_or(size.width + area.width - held.width);
            size.height = height.unwrap_or(size.height + area.height - held.height);
        }
        size
    }

    /// Where lines break when no width is given, in ems.
    pub fn line_length(self) -> f64 {
        match (self, self.text_fit()) {
            (_, TextFit::Pointed | TextFit::Round)
            | (Self::Node(Shape::Triangle | Shape::InvertedTriangle | Shape::Star), _) => 7.5,
            (_, TextFit::Oval) | (Self::Edge, _) => 11.0,
            (Self::Node(_), _) => 14.0,
            (Self::Site, _) => 18.0,
            (Self::Cell, _) => 24.0,
            (Self::Title, _) => 45.0,
        }
    }
}
