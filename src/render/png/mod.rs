//! A picture as PNG: resvg draws its SVG. It cannot be interrupted, so all that it would cost is bounded beforehand.

mod fonts;
mod work;

use std::borrow::Cow;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree};

pub use fonts::Fonts;

use crate::model::error::{Error, ErrorCode, quoted};
use crate::model::limits;
use crate::model::memory::{self, Use};
use crate::model::warning::{Warning, WarningCode};

/// Pixels for each unit of the drawing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scale(f64);

impl Scale {
    pub const RANGE: [f64; 2] = [0.01, 100.0];

    pub fn parse(text: &str) -> Result<Self, Error> {
        let [least, most] = Self::RANGE;
        text.parse().ok().filter(|scale| (least..=most).contains(scale)).map(Self).ok_or_else(|| {
            let detail = format!("{} is no `scale`; send a number from {least} to {most}", quoted(text));
            Error::new(ErrorCode::InvalidValue, detail)
        })
    }
}

/// resvg knows no `direction`, so the start of a line is always its left end.
const LEFT_TO_RIGHT: &str =
    ".haichi text.start[direction], .haichi .label.left text[direction] { text-anchor: end !important; }
.haichi text.end[direction], .haichi .label.right text[direction] { text-anchor: start !important; }";

pub fn draw(svg: &str, scale: Option<Scale>, fonts: &Fonts, warnings: &mut Vec<Warning>) -> Result<Vec<u8>, Error> {
    let too_large = |what: &str| {
        Error::new(ErrorCode::TooLarge, format!("the picture {what} for PNG; ask for `svg`, or split the drawing"))
    };
    if work::line_lengths(svg).any(|length| length > limits::RASTER_LINE) {
        return Err(too_large("has a line of text that is too long"));
    }
    let letters = work::line_lengths(svg).sum();
    if svg.len() > limits::RASTER_SVG_BYTES || letters > limits::RASTER_LETTERS {
        return Err(too_large("has too many parts or too much text"));
    }
    memory::claim(Use::Letters, letters)?;
    memory::claim(Use::RasterSource, svg.len())?;
    // resvg mixes fonts in a line only if all give it as many glyphs, and an emoji font swallows this selector.
    let svg = &svg.replace('\u{fe0f}', "");
    let (fontdb, font_resolver) = fonts.for_text(svg);
    let options = Options { fontdb, font_resolver, style_sheet: Some(LEFT_TO_RIGHT.to_owned()), ..Options::default() };
    let tree = Tree::from_str(&with_embedded_directions(svg), &options).map_err(|_| too_large("is too large"))?;
    warnings.extend(fonts::shortfall(&tree));

    let (asked, size) =
        (scale.map_or(1.0, |scale| scale.0), [tree.size().width(), tree.size().height()].map(f64::from));
    let scale = largest_scale(size).min(asked);
    let [width, height] = size.map(|extent| ((scale * extent).round() as u32).max(1));
    if scale < asked {
        let message =
            format!("at a `scale` of {asked} the picture has too many pixels, so it was drawn {width} by {height}");
        warnings.push(Warning::new(WarningCode::ScaleClamped, message));
    }
    if work::pixels_painted(tree.root(), scale) > limits::PIXELS_PAINTED {
        return Err(too_large("has too many long lines or overlapping shapes at this `scale`"));
    }
    memory::claim(Use::Pixels, width as usize * height as usize)?;
    let mut pixmap = Pixmap::new(width, height).ok_or_else(|| too_large("is too large"))?;
    let stretch = [f64::from(width) / size[0], f64::from(height) / size[1]];
    resvg::render(&tree, Transform::from_scale(stretch[0] as f32, stretch[1] as f32), &mut pixmap.as_mut());
    drop(tree);
    pixmap.encode_png().map_err(|_| too_large("is too large"))
}

/// It leaves a pixel on each side for rounding.
fn largest_scale([width, height]: [f64; 2]) -> f64 {
    let (side, area) = (limits::PIXELS_A_SIDE as f64, (limits::PIXELS - 2 * limits::PIXELS_A_SIDE) as f64);
    (side / width.max(height)).min((area / (width * height)).sqrt())
}

/// Says with a control character what the attribute `direction` says. Users' text cannot hold its quotes.
fn with_embedded_directions(svg: &str) -> Cow<'_, str> {
    const ATTRIBUTE: &str = " direction=\"rtl\"";
    let Some((first, rest)) = svg.split_once(ATTRIBUTE) else { return svg.into() };
    let embedded = rest.split(ATTRIBUTE).map(|part| part.replacen('>', ">\u{202b}", 1));
    [first.to_owned()].into_iter().chain(embedded).collect::<Vec<_>>().join(ATTRIBUTE).into()
}
