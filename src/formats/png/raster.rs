//! resvg draws the SVG. It cannot be interrupted, so all that it would cost is bounded beforehand.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree};

use super::fonts::Fonts;
use super::typeset::{self, FallbackTypesetter};
use super::{lines, missing, origin, work};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::limits;
use crate::support::memory::{self, Use};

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

/// resvg keeps a copy of a layered glyph's shapes for each use, which takes about as much as so many plain letters.
const LETTERS_PER_LAYERED_GLYPH: usize = 20;

fn too_large(what: &str) -> Error {
    Error::new(ErrorCode::TooLarge, format!("the picture {what} for PNG; ask for `svg`, or split the drawing"))
}

pub fn draw(svg: &str, scale: Option<Scale>, fonts: &Fonts, warnings: &mut Vec<Warning>) -> Result<Vec<u8>, Error> {
    let tree = parse(svg, fonts)?;
    warnings.extend(missing::warning(&tree));

    let asked = scale.map_or(1.0, |scale| scale.0);
    let size = [tree.size().width(), tree.size().height()].map(f64::from);
    let scale = largest_scale(size).min(asked);
    let [width, height] = size.map(|extent| ((scale * extent).round() as u32).max(1));
    if scale < asked {
        let message =
            format!("at a `scale` of {asked} the picture has too many pixels, so it was drawn {width} by {height}");
        warnings.push(Warning::new(WarningCode::ScaleClamped, message));
    }
    let work = work::of_picture(&tree, scale);
    if work.is_nan() || work > limits::PIXELS_PAINTED {
        return Err(too_large("has too many long lines, fine dashes, or large shapes and letters at this `scale`"));
    }
    memory::claim(Use::Pixels, width as usize * height as usize)?;
    let mut pixmap = Pixmap::new(width, height).ok_or_else(|| too_large("is too large"))?;
    let stretch = [f64::from(width) / size[0], f64::from(height) / size[1]];
    resvg::render(&tree, Transform::from_scale(stretch[0] as f32, stretch[1] as f32), &mut pixmap.as_mut());
    drop(tree);
    pixmap.encode_png().map_err(|_| too_large("is too large"))
}

/// Has resvg read the picture and turn its letters into shapes.
fn parse(svg: &str, fonts: &Fonts) -> Result<Tree, Error> {
    const TOO_MUCH: &str = "has too many parts or too much text";
    if svg.len() > limits::RASTER_SVG_BYTES {
        return Err(too_large(TOO_MUCH));
    }
    memory::claim(Use::RasterSource, svg.len())?;
    let svg = origin::moved_near(svg);
    let lines = lines::find(&svg);
    let mut letters = 0;
    for line in &lines {
        let length = line.letters().count();
        if length > limits::RASTER_LINE {
            return Err(too_large("has a line of text that is too long"));
        }
        letters += length;
    }
    let book = |letters: usize| {
        if letters > limits::RASTER_LETTERS { Err(too_large(TOO_MUCH)) } else { memory::claim(Use::Letters, letters) }
    };
    book(letters)?;

    let fonts = fonts.for_picture(&typeset::letters_to_find(&lines), svg.contains("font-style=\"italic\""));
    let typesetter = FallbackTypesetter::new(&svg, &lines, &fonts.fallbacks);
    for run in typesetter.runs() {
        if run.fallback.is_some_and(|font| fonts.fallbacks[font].has_layered_glyphs) {
            letters += (LETTERS_PER_LAYERED_GLYPH - 1) * run.text.chars().count();
        }
    }
    book(letters)?;

    let options = Options {
        fontdb: fonts.database.clone(),
        font_resolver: fonts.resolver(),
        style_sheet: Some(LEFT_TO_RIGHT.to_owned()),
        ..Options::default()
    };
    typesetter.parse(&options).ok_or_else(|| too_large("is too large"))
}

/// It leaves a pixel on each side for rounding.
fn largest_scale([width, height]: [f64; 2]) -> f64 {
    let (side, area) = (limits::PIXELS_A_SIDE as f64, (limits::PIXELS - 2 * limits::PIXELS_A_SIDE) as f64);
    (side / width.max(height)).min((area / (width * height)).sqrt())
}
