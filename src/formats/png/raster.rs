//! resvg draws the SVG. It cannot be interrupted, so all that it would cost is bounded beforehand.

use png::{ColorType, Compression, Encoder, EncodingError};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree};

use super::fonts::Fonts;
use super::lines::{self, TextElement};
use super::typeset::{self, FallbackTypesetter};
use super::user_image::{self, UserImage};
use super::{missing, origin, work};
use crate::geometry::Size;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::limits;
use crate::support::memory::{self, Use};

/// Pixels for each unit of the drawing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scale(f64);

impl Scale {
    /// From a thumbnail of a very large drawing to a poster of a very small one.
    pub const LEAST: f64 = 0.01;
    pub const MOST: f64 = 100.0;

    pub fn parse(text: &str) -> Result<Self, Error> {
        match text.parse() {
            Ok(scale) if (Self::LEAST..=Self::MOST).contains(&scale) => Ok(Self(scale)),
            _ => {
                let (least, most) = (Self::LEAST, Self::MOST);
                let detail = format!("{} is no `scale`; send a number from {least} to {most}", quoted(text));
                Err(Error::new(ErrorCode::InvalidValue, detail))
            }
        }
    }
}

/// resvg knows no `direction`, so the start of a line is always its left end.
const LEFT_TO_RIGHT: &str =
    ".haichi text.start[direction], .haichi .label.left text[direction] { text-anchor: end !important; }
.haichi text.end[direction], .haichi .label.right text[direction] { text-anchor: start !important; }";

/// resvg keeps a copy of a layered glyph's shapes for each use, which takes about as much as so many plain letters.
const LETTERS_PER_LAYERED_GLYPH: usize = 20;

const TOO_MUCH: &str = "has too many parts or too much text";

fn too_large(what: &str) -> Error {
    Error::new(ErrorCode::TooLarge, format!("the picture {what} for PNG; ask for `svg`, or split the drawing"))
}

pub fn draw(svg: &str, scale: Option<Scale>, fonts: &Fonts, warnings: &mut Vec<Warning>) -> Result<Vec<u8>, Error> {
    let (svg, address) = user_image::take_out(svg);
    let image = match address {
        Some(address) => UserImage::load(address, fonts, warnings)?,
        None => None,
    };
    let mut tree = parse(&svg, image.as_ref(), fonts)?;
    warnings.extend(missing::warning(&tree));

    let asked = scale.map_or(1.0, |scale| scale.0);
    let size = Size::new(f64::from(tree.size().width()), f64::from(tree.size().height()));
    let scale = largest_scale(size).min(asked);
    let width = ((scale * size.width).round() as u32).max(1);
    let height = ((scale * size.height).round() as u32).max(1);
    if scale < asked {
        let message =
            format!("at a `scale` of {asked} the picture has too many pixels, so it was drawn {width} by {height}");
        warnings.push(Warning::new(WarningCode::ScaleClamped, message));
    }
    let mut cost = work::of_picture(&tree, scale);
    if image.is_some() && !cost.is_within_limits() {
        warnings.push(user_image::left_out("would take too long to paint at this `scale`"));
        tree = parse(&svg, None, fonts)?;
        cost = work::of_picture(&tree, scale);
    }
    if !cost.is_within_limits() {
        return Err(too_large("has too many long lines, fine dashes, or large shapes and letters at this `scale`"));
    }
    memory::claim(Use::Pixels, width as usize * height as usize + cost.held_pixels as usize)?;
    let mut pixmap = Pixmap::new(width, height).ok_or_else(|| too_large("is too large"))?;
    // Each side was rounded to whole pixels, so each has a scale of its own.
    let scale_x = f64::from(width) / size.width;
    let scale_y = f64::from(height) / size.height;
    resvg::render(&tree, Transform::from_scale(scale_x as f32, scale_y as f32), &mut pixmap.as_mut());
    // Encoding needs memory too.
    drop(tree);
    // The usual search for repeats takes half a microsecond for each pixel of a photograph, and finds few.
    let compression = if image.is_some() { Compression::Fast } else { Compression::Balanced };
    encode(pixmap, compression).map_err(|_| too_large("is too large"))
}

fn encode(pixmap: Pixmap, compression: Compression) -> Result<Vec<u8>, EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
    encoder.set_color(ColorType::Rgba);
    encoder.set_compression(compression);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixmap.take_demultiplied())?;
    writer.finish()?;
    Ok(bytes)
}

/// Has resvg read the picture and turn its letters into shapes.
fn parse(svg: &str, image: Option<&UserImage>, fonts: &Fonts) -> Result<Tree, Error> {
    if svg.len() > limits::RASTER_SVG_BYTES {
        return Err(too_large(TOO_MUCH));
    }
    memory::claim(Use::RasterSource, svg.len())?;
    let mut svg = origin::moved_near(svg);
    if let Some(image) = image {
        svg = image.turn(svg);
    }
    let lines = lines::find(&svg);
    let mut letters = count_letters(&lines)?;
    book_letters(letters)?;

    let has_italics = svg.contains("font-style=\"italic\"");
    let fonts = fonts.for_picture(typeset::letters_to_find(&lines), has_italics);
    let typesetter = FallbackTypesetter::new(&svg, &lines, &fonts);
    for run in typesetter.runs() {
        if let Some(place) = run.fallback
            && fonts.fallback(place).is_some_and(|font| font.has_layered_glyphs)
        {
            letters += (LETTERS_PER_LAYERED_GLYPH - 1) * run.text.chars().count();
        }
    }
    book_letters(letters)?;

    let options = Options {
        fontdb: fonts.database.clone(),
        font_resolver: fonts.resolver(),
        image_href_resolver: user_image::resolver(image),
        style_sheet: Some(LEFT_TO_RIGHT.to_owned()),
        ..Options::default()
    };
    typesetter.parse(&options).ok_or_else(|| too_large("is too large"))
}

fn count_letters(lines: &[TextElement]) -> Result<usize, Error> {
    let mut letters = 0;
    for line in lines {
        let length = line.letters().count();
        if length > limits::RASTER_LINE {
            return Err(too_large("has a line of text that is too long"));
        }
        letters += length;
    }
    Ok(letters)
}

fn book_letters(letters: usize) -> Result<(), Error> {
    if letters > limits::RASTER_LETTERS {
        return Err(too_large(TOO_MUCH));
    }
    memory::claim(Use::Letters, letters)
}

/// The largest scale that keeps the limits on pixels.
fn largest_scale(size: Size) -> f64 {
    let longest_side = limits::PIXELS_A_SIDE as f64;
    // Rounding may add a row and a column.
    let largest_area = (limits::PIXELS - 2 * limits::PIXELS_A_SIDE) as f64;
    let by_side = longest_side / size.width.max(size.height);
    let by_area = (largest_area / (size.width * size.height)).sqrt();
    by_side.min(by_area)
}
